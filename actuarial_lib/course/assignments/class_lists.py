"""A class list from a CSV, TSV or xlsx file."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

from actuarial_lib._tables.files import read_table
from actuarial_lib._tables.sheets import Sheet, words
from actuarial_lib._types import FilePath

MAX_STUDENTS = 2000
_HEADINGS = {
    "id": r"((student|sis|user|sis user|login|candidate) ?)?(id|id number|id nummer)|(student|"
    r"candidate|matric\w*|registration) ?(number|no|nr)|matri\w+( ?nr)?|user ?name|login|"
    r"anmeldename|benutzername",
    "email": r"(student )?e ?mail( address| adresse)?|mail",
    "first": r"(first|given|fore) ?names?|first|vorname|prénom",
    "last": r"(last|family|sur) ?name|last|nachname|familienname|nom",
    "name": r"(full |student )?names?|students?|participants?|vollständiger name",
}
#: How Moodle's grading worksheet names a student in one assignment, in English and in German.
PARTICIPANT = re.compile(r"(?:Participant|Teilnehmer\S*?) ?(\d+)")
CANVAS_POINTS = "Points Possible"
_CANVAS_TEST_STUDENT = {"student, test", "test student", "teststudent"}
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


@dataclass(frozen=True)
class Student:
    """A member of the class.

    Parameters
    ----------
    name : str
        As it is shown on the handout.
    id : str
        What no one else in the class has, such as a student number.
    known_as : tuple of str
        What else a platform may call the student, such as an e-mail address.

    Examples
    --------
    >>> from actuarial_lib.course.assignments import Student
    >>> Student("Zoë O'Neill", id="s0042").folder
    's0042'
    """

    name: str
    id: str
    known_as: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    @property
    def folder(self) -> str:
        """The id as a folder's name that is safe on every system, and is nbgrader's id too."""
        if re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,39}", self.id) and not _DEVICE.fullmatch(self.id):
            return self.id
        plain = unicodedata.normalize("NFKD", self.id).encode("ascii", "ignore").decode().lower()
        words = "-".join(re.findall(r"[a-z0-9]+", plain))[:30].rstrip("-") or "student"
        return f"{words}-{hashlib.sha256(self.id.encode()).hexdigest()[:8]}"


def read_class_list(path: FilePath, *, sheet: str | None = None) -> list[Student]:
    """Read one student from each row.

    Columns are found by their headings: a name, or a first and a last name, and an id or an
    e-mail address. With no headings, a row's cells together are the name. Moodle's and Canvas's
    exports are read as they are.

    Parameters
    ----------
    path : str or Path
        A CSV, TSV or xlsx file.
    sheet : str, optional
        Needed only if several sheets of a workbook hold a list.

    Returns
    -------
    list of Student
        In the order of the file.
    """
    return read_table(path, sheet, _students)


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = "" if cell is None else unicodedata.normalize("NFC", str(cell))
    return " ".join(re.sub(r"[\x00-\x1f\x7f\ufffe\uffff]", " ", text).split())


def _columns(row: list[Any]) -> dict[str, int]:
    headings = [words(_text(cell)) for cell in row]
    found = [
        (k, i)
        for k, pattern in _HEADINGS.items()
        for i, w in enumerate(headings)
        if re.fullmatch(pattern, w)
    ]
    return dict(reversed(found))


def _identities(sheet: Sheet, top: int, is_canvas: bool) -> tuple[list[int], list[int]]:
    """The columns that may give a student's id, the best first, and all that tell who it is."""
    headings = [words(cell) for cell in sheet.rows[top]]
    ids, emails = (
        [k for k, heading in enumerate(headings) if re.fullmatch(_HEADINGS[kind], heading)]
        for kind in ("id", "email")
    )
    first = sheet.rows[min(top + 1, len(sheet.rows) - 1)]
    platforms = [k for k, cell in enumerate(first) if PARTICIPANT.fullmatch(_text(cell))]
    logins = [k for k, heading in enumerate(headings) if heading == "sis login id"]
    own = [k for k in ids if k not in platforms]
    # Canvas's column "ID" holds a number of its own, which the student does not know.
    best = [*own[1:], *logins, *own[:1]] if is_canvas else [*own[:1], *emails[:1]]
    return best, sorted({*ids, *emails, *logins, *platforms})


def _students(sheet: Sheet) -> list[Student]:
    # The fullest of the first lines is the heading: a title may also read "Students".
    top = max(range(min(len(sheet.rows), 10)), key=lambda r: len(_columns(sheet.rows[r])))
    columns = _columns(sheet.rows[top])
    single = not columns or sum(cell is not None for cell in sheet.rows[top]) == 1
    students, seen = [], dict[str, int]()
    # Canvas has rows about the assignments below its headings, and these end with their points.
    points = [r for r, row in enumerate(sheet.rows[:10]) if CANVAS_POINTS in row]
    best, all_ids = _identities(sheet, top, is_canvas=bool(points))
    for r in range(max([top, *points]) + 1 if columns else 0, len(sheet.rows)):
        row = [_text(cell) for cell in sheet.rows[r]]
        if columns and sheet.rows[r] == sheet.rows[top]:
            continue
        if single:
            name = identity = (" " if sheet.delimiter == " " else ", ").join(filter(None, row))
            place = 0
        else:
            name, place = _name(row, columns), next((k for k in best if row[k]), [*best, -1][0])
            identity = row[place] if place >= 0 else name
        if points and name.casefold() in _CANVAS_TEST_STUDENT:
            continue
        if not identity:
            raise ValueError(
                f"{sheet.cell(r, max(place, 0))} names no student. Fill it in, or remove the row"
            )
        if (earlier := seen.setdefault(identity.casefold(), r)) != r:
            raise ValueError(
                f"{sheet.cell(r, max(place, 0))} is the same student as row "
                f"{sheet.numbers[earlier]}. "
                "Remove one, or add a column headed id"
            )
        others = () if single else tuple(row[k] for k in all_ids if row[k] not in ("", identity))
        students.append(Student(name or identity, identity, known_as=others))
    if not 0 < len(students) <= MAX_STUDENTS:
        raise ValueError(
            f"found {len(students):,} students, and a class may have 1 to {MAX_STUDENTS:,}"
        )
    return students


def _name(row: list[str], columns: dict[str, int]) -> str:
    if "name" in columns and ("last" in columns or "first" not in columns):
        return row[columns["name"]]
    # Beside a first name, a column headed just "name" holds the last name.
    return " ".join(
        filter(None, (row[columns[k]] for k in ("first", "last", "name") if k in columns))
    )
