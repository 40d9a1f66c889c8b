"""Pages to read: one for each student, and one of the written answers for the lecturer."""

import re
from collections.abc import Mapping
from html import escape

from actuarial_lib.course.assignments.marking.gradebook import COMMENT, TOTAL, Row, column_of
from actuarial_lib.course.assignments.marking.results import Judged
from actuarial_lib.course.html_text import as_plain_html, document


def place_in_zip(folder: str, row: Row) -> str:
    """Where the platform looks for a student's feedback, when the zip is uploaded to it."""
    sender = row.submission.sender if row.submission else None
    if sender is None:
        return f"{folder}/feedback.html"
    if sender.platform == "moodle":
        return f"{folder.replace('_', '-')}_{sender.id}_assignsubmission_file/feedback.html"
    # Canvas goes by the first two numbers in the name: the student's, and the file's.
    numbers = re.search(r"(_\d+){1,2}_$", sender.start)
    return f"{re.sub('[^a-z]', '', folder)}{numbers[0] if numbers else '_'}feedback.html"


def students_page(name: str, row: Row, with_solutions: bool) -> str:
    total, submission = row.marks[TOTAL], row.submission
    parts = [f"<h1>{escape(name)}: feedback for {escape(row.name)}</h1>"]
    if total is not None:
        waiting = " Your written answers are still to be marked." * bool(row.waiting)
        parts.append(f"<p><strong>{total:g} of {row.out_of:g} marks.</strong>{waiting}</p>")
    if comment := row.added.get(COMMENT):
        parts.append(f"<p>From your lecturer: {escape(comment)}</p>")
    if submission is None or submission.code is None:
        cause = (
            "Nothing was found" if submission is None else "No notebook could be read in what came"
        )
        parts.append(f"<p>{cause} under your name. If that is a surprise, ask your lecturer.</p>")
    else:
        parts += [_item(judged, row, with_solutions) for judged in row.judged]
        stopped = [f"The run was stopped, as {submission.run.stopped}."] * bool(
            submission.run.stopped
        )
        if notes := [*submission.mended, *submission.run.errors[:5], *stopped]:
            parts.append("<h2>When your notebook was run from the top</h2>")
            parts.append("<ul>" + "".join(f"<li>{escape(note)}</li>" for note in notes) + "</ul>")
    return document(f"{name}: feedback", "\n".join(parts))


def _item(judged: Judged, row: Row, with_solutions: bool) -> str:
    item, column = judged.item, column_of(judged.item)
    marks = row.marks[column]
    earned = "" if marks is None else f"{marks:g} of "
    given = f"You gave <code>{escape(judged.given)}</code>. " if judged.given else ""
    reply = "Your lecturer gave this mark." if column in row.changed else ""
    if item.task.answer or not reply:
        reply = f"{judged.reply} {reply}"
    looks = "right" if judged.marks else "wrong" if judged.marks == 0 else ""
    parts = [
        f'<h2>{escape(item.heading)} <span class="marks">{earned}{item.worth}</span></h2>',
        as_plain_html(item.task.text),
        f'<p>{given}<strong class="{looks}">{escape(reply)}</strong></p>',
    ]
    if with_solutions and marks is not None and marks < item.task.marks and item.task.worked:
        parts.append(f"<h3>Solution</h3>{as_plain_html(item.task.worked)}")
    return f"<section>{''.join(parts)}</section>"


def written_page(name: str, rows: Mapping[str, Row]) -> str:
    """All that each student wrote in text cells, under the questions that asked for it."""
    parts = [f"<h1>{escape(name)}: the written answers</h1>"]
    for item in next(iter(rows.values())).items:
        if item.task.answer is None:
            parts.append(f"<h2>{escape(item.heading)}, column {column_of(item)}, {item.worth}</h2>")
            parts.append(as_plain_html(f"{item.task.text}\n\n{item.task.solution}"))
    for row in rows.values():
        if row.submission and row.submission.words:
            texts = "".join(f"<pre>{escape(text)}</pre>" for text in row.submission.words)
            parts.append(f"<section><h2>{escape(row.name)}, {escape(row.id)}</h2>{texts}</section>")
    return document(f"{name}: the written answers", "\n".join(parts))
