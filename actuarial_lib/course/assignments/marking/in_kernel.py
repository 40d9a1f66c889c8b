"""What runs in a student's kernel before their cells. It is sent as text, and imports none of ours.

It guards the other submissions against accidents, and is no sandbox.
"""

import builtins
import contextlib
import json
import os
import re
import sys
from typing import Any

MOST_MEMORY = 8 * 2**30
SOLVERS = ("assignments", "questions", "book")
REPORT = "application/x.actuarial-answers"


class _NoSolver:
    def find_spec(self, name: str, *_: object) -> None:
        if name in (f"actuarial_lib.course.{part}" for part in SOLVERS):
            raise ImportError("The book's own solver may not be used in an assignment.")


def prepare(shell: Any) -> None:
    sys.meta_path.insert(0, _NoSolver())
    # Nobody reads what is printed, and a loop could print without end.
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    with contextlib.suppress(ImportError, ValueError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    change_directory = os.chdir

    def change_if_there(path: Any) -> None:
        """The student's own folders are not on this machine."""
        with contextlib.suppress(OSError):
            change_directory(path)

    os.chdir = change_if_there
    shell.user_ns["exit"] = shell.user_ns["quit"] = lambda *_: None
    publish = shell.display_pub.publish
    builtins.report_answers = lambda: publish({REPORT: _answers(shell.user_ns)})  # type: ignore[attr-defined]


def _answers(names: dict[str, Any]) -> str:
    answers = {k: _plain(v) for k, v in list(names.items()) if re.fullmatch(r"answer_\w+", k)}
    return json.dumps(answers)


def _plain(answer: Any) -> Any:
    """A number or text as it is. Anything else gives a list with the name of its type."""
    if answer is None or isinstance(answer, str):
        return answer and answer[:300]
    try:
        number = answer
        if hasattr(answer, "__len__") or hasattr(answer, "dtype"):
            import numpy

            number = numpy.asarray(answer).item()
        if not isinstance(number, bool | bytes):
            return float(number)
    except Exception:  # a student's object may raise anything
        pass
    return [type(answer).__name__]
