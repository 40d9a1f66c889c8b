"""Gather what the executed chapters recorded, and check that nothing printed is left out."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from actuarial_lib.course import printed_values
from actuarial_lib.course.book import Chapter
from actuarial_lib.course.exercises import AnswerKey
from actuarial_lib.course.printed_values import LedgerError
from actuarial_lib.course.source import RECORD_KEY

FORMAT = 1
Report = dict[str, Any]


def records_of(chapter: Chapter) -> list[dict[str, Any]]:
    return [
        dict(record)
        for cell in chapter.notebook.cells
        for output in cell.get("outputs", ())
        for record in output.get("metadata", {}).get(RECORD_KEY, ())
    ]


def answer_keys(chapter: Chapter) -> dict[str, AnswerKey]:
    return {r["id"]: AnswerKey(**r["key"]) for r in records_of(chapter) if r["kind"] == "answers"}


def gather(chapters: Sequence[Chapter]) -> Report:
    """The contents of ``reproduction.json``."""
    report: Report = {"format": FORMAT}
    report |= {kind: [] for kind in ("numbers", "figures", "identities", "exercises", "misprints")}
    for chapter in chapters:
        records, keys = records_of(chapter), answer_keys(chapter)
        for record in records:
            kind = record.pop("kind")
            if kind != "answers":
                report[kind].append(record | {"page": chapter.page})
        if stray := set(keys) - set(chapter.exercises):
            raise LedgerError(
                f"{chapter.docname} answers {sorted(stray)} but has no such exercise."
            )
        source = records[0]["source"] if records else None
        report["exercises"] += [
            {"source": source, "id": label, "checked": label in keys, "page": chapter.page}
            for label in chapter.exercises
        ]
    return report


def audit(report: Report) -> None:
    """Raise unless each printed value was compared once, and each figure was redrawn."""
    compared = Counter((r["source"], r["item"], r["label"]) for r in report["numbers"])
    drawn = {(r["source"], r["item"]) for r in report["figures"]}
    faults = []
    for source in printed_values.source_ids():
        printed = printed_values.load(source)
        for name, item in printed.items.items():
            times = {compared[source, name, label] for label in item.values}
            if 0 in times:
                faults.append(f"{source}, {name}: printed, but no chapter compared it.")
            elif times != {1}:
                faults.append(f"{source}, {name}: compared more than once.")
        faults += [
            f"{source}, {figure}: printed, but no chapter redrew it."
            for figure in printed.figures
            if (source, figure) not in drawn
        ]
    if faults:
        raise LedgerError("\n".join(faults))
