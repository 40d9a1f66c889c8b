"""A student's file as cells that can be run, whatever has been done to it.

Only the text of the cells is used. So their metadata, ids, outputs and kernel do not matter, nor
whether the handout's cells have been copied, moved or deleted.
"""

import ast
import json
import re
from dataclasses import dataclass

from actuarial_lib._tables.text import decode
from actuarial_lib.course.assignments.handouts import addressee
from actuarial_lib.course.assignments.marking.files import File

ANSWER = r"answer_\d+[a-z]?"
_BLANK = re.compile(rf"^{ANSWER} *= *(None|\.\.\.)? *(#.*)?$")
_GIVEN = re.compile(rf"^({ANSWER}) *= *([^#]+?) *(#.*)?$")
#: A number as it is written on paper, such as 30,6 or £12,200 or 6.93%.
_ON_PAPER = re.compile(r"[-−–]?[£$€]? *\d[\d.,' ]*[%£$€A-Za-z ]*")
_OUR_TEST = re.compile(
    rf"^(check_form\(.*\)|assert {ANSWER} is not None.*|raise NotImplementedError\(\))$"
)
_INSTALLER = r"(pip3?|conda|(micro)?mamba|uv|apt(-get)?)"
# IPython also takes "pip install" without a sign in front.
_INSTALL = re.compile(rf"^(\s*)([%!].*\b{_INSTALLER}\b.*|{_INSTALLER} [-\w ]*)\b(un)?install\b.*")
_COLAB = re.compile(r"^(\s*)(from google\.colab\b.*|import google\.colab\b.*|drive\.mount\(.*\))$")
_SOLVER = re.compile(
    r"\bQUESTIONS\b|actuarial_lib\.course(\.| import .*)(assignments|questions|book)"
    r"|_questions\.py|keys[/\\]"
)


@dataclass(frozen=True)
class Work:
    """A notebook's mended ``code``, its ``prose``, and what was done to it, in ``mended``."""

    file: File
    code: list[str]
    prose: list[str]
    mended: list[str]

    @property
    def addressee(self) -> list[str]:
        return next(filter(None, map(addressee, self.prose)), [])

    @property
    def title(self) -> str:
        """That of the assignment, from the cell that says whose the handout is."""
        first = next((text for text in self.prose if addressee(text)), "")
        found = re.match(r"# (.+)", first)
        return found[1].strip() if found else ""

    @property
    def has_answers(self) -> bool:
        return any(re.search(ANSWER, line) for line in self._lines_without_comments)

    @property
    def calls_solver(self) -> bool:
        return any(map(_SOLVER.search, self._lines_without_comments))

    @property
    def _lines_without_comments(self) -> list[str]:
        return [line.partition("#")[0] for cell in self.code for line in cell.split("\n")]


def read_work(file: File) -> Work | None:
    """None if it is no notebook. One that is renamed, or exported as Python, still counts."""
    cells = _cells(file)
    if cells is None:
        return None
    code, prose, mended = [], [], list[str]()
    for kind, text in cells:
        # In Jupyter, one key turns a code cell into text.
        is_stray = kind != "code" and re.search(rf"(?m)^{ANSWER} *=", text) and _is_python(text)
        if is_stray:
            mended.append("An answer stood in a text cell, and was run as code.")
        if kind == "code" or is_stray:
            code.append("\n".join(_mended(line, mended) for line in text.splitlines()))
        else:
            prose.append(text)
    return Work(file, [cell for cell in code if cell.strip()], prose, mended)


def _cells(file: File) -> list[tuple[str, str]] | None:
    try:
        text = decode(file.content)
        if file.path.endswith(".py") and re.search(rf"(?m)^{ANSWER} *=", text):
            comments = "\n".join(line[2:] for line in text.splitlines() if line.startswith("# "))
            pieces = re.split(r"(?m)^# (?:In\[.*\]:|%%.*)$", text)
            return [("markdown", comments), *(("code", piece) for piece in pieces)]
        cells = json.loads(text)["cells"]
        return [
            (cell.get("cell_type", "code"), "".join(cell.get("source") or "")) for cell in cells
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None


def _mended(line: str, notes: list[str]) -> str:
    # A copy of a blank answer cell must not wipe out the answer above it.
    if _BLANK.match(line) or _OUR_TEST.match(line):
        return ""
    # An install would change the Python in which everybody is marked.
    if found := _INSTALL.match(line) or _COLAB.match(line):
        notes.append(f"This line was not run: {line.strip():.80}")
        return f"{found[1]}pass"
    given = _GIVEN.match(line)
    if given and _ON_PAPER.fullmatch(given[2]) and ("," in given[2] or not _is_python(given[2])):
        notes.append(f"{given[1]} = {given[2]} is no number in Python, and was read as on paper.")
        return f"{given[1]} = {given[2]!r}"
    return line


def _is_python(text: str) -> bool:
    try:
        ast.parse(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True
