"""One run of ``actuarial-course mark``. It adds to the earlier runs, and loses nothing of them."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tqdm import tqdm

from actuarial_lib.course.assignments import keys
from actuarial_lib.course.assignments.marking import feedback, grade_sheets, gradebook
from actuarial_lib.course.assignments.marking.files import is_zip, read_files
from actuarial_lib.course.assignments.marking.grade_sheets import GradeSheet
from actuarial_lib.course.assignments.marking.gradebook import TOTAL, Marks, Row
from actuarial_lib.course.assignments.marking.owners import Roster
from actuarial_lib.course.assignments.marking.results import Sorting, Submission, judge, sort_files
from actuarial_lib.course.assignments.marking.running import run_all
from actuarial_lib.course.book.kernels import SECONDS_A_NOTEBOOK
from actuarial_lib.course.errors import unknown_name
from actuarial_lib.course.questions.sheets import Item
from actuarial_lib.course.writing import write_whole, write_zip

FORMAT = 1


@dataclass(frozen=True)
class Options:
    seconds: float = SECONDS_A_NOTEBOOK
    grade_sheet: Path | None = None
    column: str | None = None
    with_solutions: bool = True


@dataclass
class Memory:
    """What the earlier runs found, what they last wrote, and which marks are the lecturer's."""

    submissions: dict[str, Submission] = field(default_factory=dict)
    written: Marks = field(default_factory=dict)
    changed: Marks = field(default_factory=dict)
    column: str | None = None

    @classmethod
    def load(cls, path: Path) -> Memory:
        if not path.exists():
            return cls()
        try:
            fields = json.loads(path.read_text(encoding="utf-8"))
            if fields.pop("format") != FORMAT:
                raise ValueError
            found = {k: Submission.from_fields(v) for k, v in fields.pop("submissions").items()}
            return cls(found, **fields)
        except (ValueError, KeyError, TypeError, AttributeError):
            raise ValueError(f"{path} is damaged, or from a later version. Move it away.") from None

    def save(self, path: Path) -> None:
        submissions = {folder: each.as_fields() for folder, each in self.submissions.items()}
        write_whole(path, json.dumps({"format": FORMAT, **vars(self), "submissions": submissions}))


def mark(
    course: Path, name: str, handed_in: Path, options: Options, say: Callable[[str], None]
) -> None:
    if not keys.key_path(course, name).is_file():
        known = [path.stem for path in sorted(course.glob("keys/*.json"))]
        raise unknown_name(f"assignment in {course} named", name, known)
    record, out = keys.load(keys.key_path(course, name)), course / "marks"
    sheets, roster = _sheets(record), Roster(record)
    memory_path, marks_path = out / f".{name}.json", out / f"{name}.csv"
    memory = Memory.load(memory_path)
    memory.column = options.column or memory.column

    # All that can be wrong with the lecturer's own files is found before the long wait.
    columns = [*map(gradebook.column_of, next(iter(sheets.values()))), TOTAL]
    if marks_path.exists():
        gradebook.read_sheet(marks_path, record, columns)
    platform_sheet = _platform_sheet(course, name, options.grade_sheet, roster)
    sorting = sort_files(read_files(handed_in), record, roster, options.seconds)
    try:
        _run(sorting, memory, say, is_chosen=handed_in.is_file() and not is_zip(handed_in))
    finally:
        memory.save(memory_path)

    rows = {}
    for folder, student in record["students"].items():
        submission, items = memory.submissions.get(folder), sheets[folder]
        is_run = submission is not None and submission.code is not None
        judged = [judge(item, submission) for item in items] if submission and is_run else []
        rows[folder] = Row(student["id"], student["name"], items, submission, judged)
    if marks_path.exists():  # it is read again, since it may have been edited in the meantime
        _take_changes(rows, memory, *gradebook.read_sheet(marks_path, record, columns))
    write_whole(marks_path, gradebook.as_csv(list(rows.values())))
    memory.written = {folder: row.marks for folder, row in rows.items()}
    memory.changed = {folder: row.changed for folder, row in rows.items()}
    memory.save(memory_path)

    notes = _write_uploads(out, name, rows, roster, platform_sheet, memory.column, options)
    attention = _attention(name, rows, sorting.unmatched, notes)
    write_whole(out / f"{name}-attention.txt", attention)
    say(attention)
    say("Written: " + ", ".join(str(p) for p in [marks_path, *sorted(out.glob(f"{name}-*"))]))


def _sheets(record: keys.Record) -> dict[str, list[Item]]:
    questions = {}
    if record["students"].keys() - record.get("sheets", {}).keys():
        from actuarial_lib.course.assignments.catalogue import QUESTIONS

        questions = QUESTIONS
    return {folder: keys.items_of(record, folder, questions) for folder in record["students"]}


def _platform_sheet(
    course: Path, name: str, given: Path | None, roster: Roster
) -> GradeSheet | None:
    """The roster learns from it what the platform calls each student."""
    if given and not grade_sheets.keep_if_grade_sheet(given, course, name):
        raise ValueError(
            f"{given.name} is neither Moodle's grading worksheet, in English or German, nor "
            "Canvas's gradebook."
        )
    sheet = grade_sheets.kept_sheet(course, name)
    for cells in sheet.rows[1:] if sheet else ():
        if sheet and (folder := sheet.owner(cells, roster)):
            roster.add_id(sheet.platform_id(cells), folder)
    return sheet


def _run(sorting: Sorting, memory: Memory, say: Callable[[str], None], is_chosen: bool) -> None:
    """Work that a later file replaced stays replaced, unless it ``is_chosen`` by itself."""
    pending = {}
    for folder, submission in sorting.submissions.items():
        if earlier := memory.submissions.get(folder):
            if submission.fingerprint in earlier.replaced and not is_chosen:
                continue
            submission.follow(earlier)
        if earlier and earlier.digest == submission.digest and not earlier.run.stopped:
            submission.run = earlier.run
        elif folder in sorting.jobs:
            pending[folder] = sorting.jobs[folder]
            continue
        elif earlier and earlier.code is not None:
            earlier.doubts = list(dict.fromkeys([*earlier.doubts, *submission.doubts]))
            continue
        memory.submissions[folder] = submission
    say(f"Files from {len(sorting.submissions)} students, of which {len(pending)} are new to run.")
    for folder, run in tqdm(run_all(pending), "marking", len(pending), leave=False, mininterval=1):
        sorting.submissions[folder].run = run
        memory.submissions[folder] = sorting.submissions[folder]


def _take_changes(
    rows: Mapping[str, Row], memory: Memory, marks: Marks, texts: gradebook.Texts
) -> None:
    for folder, row in rows.items():
        before = memory.changed.get(folder, {})
        if folder in marks:
            written = memory.written.get(folder, row.marks)
            row.changed = gradebook.lecturers_marks(marks[folder], written, before)
            row.added = texts[folder]
        else:
            row.changed = before


def _write_uploads(
    out: Path,
    name: str,
    rows: Mapping[str, Row],
    roster: Roster,
    sheet: GradeSheet | None,
    column: str | None,
    options: Options,
) -> list[str]:
    """The feedback and the grade sheet. Returns what the lecturer should know of them."""
    senders = {f: s for f, row in rows.items() if row.submission and (s := row.submission.sender)}
    pages = {
        feedback.place_in_zip(folder, row): feedback.students_page(
            name, row, options.with_solutions
        )
        for folder, row in rows.items()
        if row.submission
    }
    write_zip(out / f"{name}-feedback.zip", pages)
    if any(item.task.answer is None for item in next(iter(rows.values())).items):
        write_whole(out / f"{name}-written.html", feedback.written_page(name, rows))

    notes, platforms = [], Counter(sender.platform for sender in senders.values())
    if sheet and sheet.platform == "moodle" and platforms["moodle"]:
        listed = {re.sub(r"\D", "", cells[0]) for cells in sheet.rows[1:]}
        if not listed & {sender.id for sender in senders.values()}:
            notes.append("The grading worksheet is another assignment's, and was not used.")
            sheet = None
    if sheet is None and platforms:
        sheet = grade_sheets.blank_sheet(platforms.most_common(1)[0][0], rows)
        for folder, sender in senders.items():
            roster.add_id(sender.listed_id, folder)
        if sheet.platform == "moodle":
            notes.append(
                "The grade sheet is for Moodle in English, with the marks as they are. For another "
                "language or maximum, pass the assignment's grading worksheet as --grade-sheet."
            )
    if sheet:
        text, more = grade_sheets.fill(sheet, rows, roster, name, column)
        write_whole(out / f"{name}-{sheet.platform}.csv", text)
        notes += more
    return notes


def _attention(name: str, rows: Mapping[str, Row], unmatched: list[str], notes: list[str]) -> str:
    counts = Counter(row.status for row in rows.values())
    waiting = sum(bool(row.waiting) for row in rows.values())
    absent = [f"{row.name} ({row.id})" for row in rows.values() if row.status == "absent"]
    lists = {
        "Unmatched. Put each in a folder named by the student's id, and mark it:": unmatched,
        "To look at:": [
            f"{row.name} ({row.id}), {row.submission.path}: {' '.join(row.doubts)}"
            for row in rows.values()
            if row.submission and row.doubts
        ],
        "Written parts:": [
            f"{waiting} students have no grade to upload until you have marked theirs. Read "
            f"{name}-written.html, put the marks into {name}.csv, and run this command again."
        ]
        * bool(waiting),
        "Absent, and left without a mark:": [", ".join(absent)] * bool(absent),
        "The grade sheet:": notes,
    }
    lines = [f"{name}: " + ", ".join(f"{count} {status}" for status, count in counts.items()) + "."]
    for heading, entries in lists.items():
        lines += ["", heading, *(f"- {entry}" for entry in entries)] if entries else []
    # A file's name or an error is a student's text, and must not steer the lecturer's terminal.
    return "".join("".join(c if c.isprintable() else "?" for c in line) + "\n" for line in lines)
