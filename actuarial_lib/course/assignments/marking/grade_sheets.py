"""The platform's own grade sheet, filled in.

What each platform needs is from Moodle's ``mod/assign/feedback/offline/importgradeslib.php`` and
Canvas's ``lib/gradebook_importer.rb``.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from actuarial_lib._tables.files import read_table
from actuarial_lib._tables.sheets import words
from actuarial_lib.course.assignments.class_lists import CANVAS_POINTS, PARTICIPANT
from actuarial_lib.course.assignments.marking.gradebook import Row, as_text, csv_text
from actuarial_lib.course.assignments.marking.owners import Roster
from actuarial_lib.course.errors import nearest
from actuarial_lib.course.writing import copy_whole

_GRADE, _MOST = ("grade", "bewertung"), ("maximum grade", "bestwertung", "maximale bewertung")
_NAMES = ("full name", "vollständiger name", "student", "lastname", "firstname")
_IDS = re.compile(r"id|identifier|.*\bid( number| nummer)?|e ?mail.*|matri\w+( nr)?|username")


@dataclass
class GradeSheet:
    """``rows`` begins with the headings."""

    platform: str
    rows: list[list[str]]
    delimiter: str = ","

    @property
    def headings(self) -> list[str]:
        return list(map(words, self.rows[0]))

    def owner(self, cells: list[str], roster: Roster) -> str | None:
        pairs = list(zip(self.headings, cells, strict=True))
        name = " ".join(cell for heading, cell in pairs if heading in _NAMES)
        found = roster.called(name, [cell for heading, cell in pairs if _IDS.fullmatch(heading)])
        return min(found) if len(found) == 1 else None

    def platform_id(self, cells: list[str]) -> str:
        return cells[0] if self.platform == "moodle" else cells[self.headings.index("id")]


def keep_if_grade_sheet(path: Path, course: Path, name: str) -> bool:
    """A class list may be the platform's sheet as well, and need then not be given again."""
    if is_sheet := _read(path) is not None:
        copy_whole(path, _kept(course, name))
    return is_sheet


def kept_sheet(course: Path, name: str) -> GradeSheet | None:
    return _read(_kept(course, name)) if _kept(course, name).exists() else None


def _kept(course: Path, name: str) -> Path:
    return course / "keys" / f"{name}-platform.csv"


def _read(path: Path) -> GradeSheet | None:
    """None if it is neither Moodle's grading worksheet nor Canvas's gradebook."""
    if path.suffix.lower() == ".xlsx":  # both platforms give and take CSV
        return None
    sheet = read_table(path, None, lambda sheet: sheet)
    rows = [["" if cell is None else str(cell) for cell in row] for row in sheet.rows]
    headings, delimiter = list(map(words, rows[0])), sheet.delimiter.strip() or ","
    if len(rows) > 1 and PARTICIPANT.fullmatch(rows[1][0]) and set(headings) & set(_GRADE):
        return GradeSheet("moodle", rows, delimiter)
    if headings[0] in ("student", "lastname") and {"id", "section"} <= set(headings):
        return GradeSheet("canvas", rows, delimiter)
    return None


def blank_sheet(platform: str, rows: Mapping[str, Row]) -> GradeSheet:
    """The least that the platform takes, for those who handed in through it."""
    senders = [(r, s) for r in rows.values() if r.submission and (s := r.submission.sender)]
    if platform == "moodle":
        lines = [[s.listed_id, row.name, "", "-"] for row, s in senders]
        return GradeSheet(
            platform, [["Identifier", "Full name", "Grade", "Last modified (grade)"], *lines]
        )
    return GradeSheet(
        platform, [["Student", "ID", "Section"], *([r.name, s.id, ""] for r, s in senders)]
    )


def fill(
    sheet: GradeSheet, rows: Mapping[str, Row], roster: Roster, name: str, column: str | None
) -> tuple[str, list[str]]:
    """The file, and what the lecturer should know of it. Unfinished marks are left out."""
    out_of = next(iter(rows.values())).out_of
    notes: list[str] = []
    if sheet.platform == "canvas":
        sheet = _one_assignment(sheet, name, column, out_of, notes)
    headings, lines, seen = sheet.headings, [sheet.rows[0]], set()
    place = next((k for k, h in enumerate(headings) if h in _GRADE), len(headings) - 1)
    points = next((cells[place] for cells in sheet.rows if cells[0] == CANVAS_POINTS), "")
    scales = set()
    for cells in map(list, sheet.rows[1:]):
        most = next((cell for h, cell in zip(headings, cells, strict=True) if h in _MOST), points)
        if (folder := sheet.owner(cells, roster)) is not None:
            seen.add(folder)
            if (total := rows[folder].marks["total"]) is not None and not rows[folder].waiting:
                scales.add(scale := _number(most) or out_of)
                grade = f"{total * scale / out_of:.2f}"
                cells[place] = grade.replace(".", ",") if re.search(r",\d\d$", most) else grade
        lines.append([cell if cell == "-" else as_text(cell) for cell in cells])
    notes += [
        f"The grades are scaled from {out_of:g} to the platform's {s:g}." for s in scales - {out_of}
    ]
    if {"scale", "skala"} & set(headings):
        notes.append("Moodle grades this on a scale, and will refuse points. Change that there.")
    for folder, row in rows.items():
        if folder not in seen and row.marks["total"] is not None:
            notes.append(f"{row.name} ({row.id}) has a mark, but no row in the grade sheet.")
    return csv_text(lines, sheet.delimiter), notes


def _number(text: str) -> float | None:
    found = re.fullmatch(r"([\d.,]+?)(?:[.,](\d{1,2}|0+))?", text)
    return float(f"{re.sub('[.,]', '', found[1]) or 0}.{found[2] or 0}") if found else None


def _one_assignment(
    sheet: GradeSheet, name: str, column: str | None, out_of: float, notes: list[str]
) -> GradeSheet:
    """Canvas's sheet without the other assignments, whose old grades would overwrite newer ones."""
    first = sheet.headings.index("section") + 1
    titles = {
        re.sub(r" \(\d+\)$", "", h): k
        for k, h in enumerate(sheet.rows[0])
        if re.search(r" \(\d+\)$", h)
    }
    wanted = re.sub(r"[\W_]| \(\d+\)$", "", (column or name).casefold())
    found = [k for title, k in titles.items() if re.sub(r"[\W_]", "", title.casefold()) == wanted]
    if found:
        rows = [[*cells[:first], cells[found[0]]] for cells in sheet.rows]
        return GradeSheet("canvas", rows, sheet.delimiter)
    if column:
        raise ValueError(f"The grade sheet has no assignment {column!r}. {nearest(column, titles)}")
    notes.append(
        f"Canvas will ask which assignment the column {name} is. To fill in one that it has, pass "
        "its gradebook as --grade-sheet, and the assignment's title as --column."
    )
    students = [
        [*cells[:first], ""] for cells in sheet.rows[1:] if cells[0] not in ("", CANVAS_POINTS)
    ]
    points = [CANVAS_POINTS, *[""] * (first - 1), f"{out_of:g}"]
    return GradeSheet(
        "canvas", [[*sheet.rows[0][:first], name], points, *students], sheet.delimiter
    )
