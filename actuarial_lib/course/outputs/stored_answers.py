"""The exercises' answers as the last build computed them, in ``chapters/answers.json``.

With them the class notebooks are written without running a chapter. Every build of a checkout
brings the file up to date, and CI fails if that changes it.
"""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

from actuarial_lib.course.book import Course
from actuarial_lib.course.book.report import Executed, Report
from actuarial_lib.course.chapter.answers import Solved, solved_from
from actuarial_lib.course.errors import require_extra
from actuarial_lib.course.writing import write_whole

FILE = "chapters/answers.json"
#: Machines differ in the last digits of a fit, which is no reason to write the file anew.
SAME_WITHIN = 1e-5


def answers_of(course: Course, say: Callable[[str], None]) -> dict[str, Solved]:
    """The answers by label. Only a chapter whose code has changed since is executed."""
    stored, changed = _read(course), []
    found: dict[str, Solved] = {}
    for chapter in course.chapters:
        entry = stored.get(chapter.name, {})
        found |= chapter.question_answers
        if entry.get("code") == chapter.code_digest and not chapter.withheld:
            found |= {label: solved_from(fields) for label, fields in entry["answers"].items()}
        elif any(".answer" in cell.source for cell in chapter.cells):
            changed.append(chapter)
    if changed:
        say(f"executing {', '.join(c.name for c in changed)} for the answers, as the code is new")
        require_extra("lab", "nbclient", "ipykernel")
        from actuarial_lib.course.book.execution import run_chapters

        for run in run_chapters(changed, course.shelf):
            found |= Executed(run.chapter, run.notebook).answers
    return found


def update(course: Course, report: Report) -> None:
    """Store what a build has computed, and keep the entries of the chapters that it left out."""
    stored = _read(course)
    fresh = dict(stored)
    for run in report.executed:
        answers = {label: asdict(answer) for label, answer in run.computed_answers.items()}
        entry = {"code": run.chapter.code_digest, "answers": answers}
        if not _same(entry, stored.get(run.chapter.name)):
            fresh[run.chapter.name] = entry
    fresh = {c.name: fresh[c.name] for c in course.book_chapters if c.name in fresh}
    if fresh != stored:
        write_whole(course.root / FILE, json.dumps(fresh, indent=1, ensure_ascii=False) + "\n")


def _read(course: Course) -> dict[str, Any]:
    try:
        return dict(json.loads((course.root / FILE).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):  # it can all be computed again
        return {}


def _same(new: object, old: object) -> bool:
    if isinstance(new, Mapping) and isinstance(old, Mapping):
        return list(new) == list(old) and all(_same(new[key], old[key]) for key in new)
    if isinstance(new, list | tuple) and isinstance(old, list | tuple):
        return len(new) == len(old) and all(map(_same, new, old))
    if isinstance(new, float) and isinstance(old, float):
        return math.isclose(new, old, rel_tol=SAME_WITHIN, abs_tol=1e-12)
    return type(new) is type(old) and new == old
