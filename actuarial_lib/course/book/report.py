"""What the executed chapters recorded, which is published as ``reproduction.json``."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, TypeVar

from actuarial_lib.course.book.pages import Chapter
from actuarial_lib.course.book.register import Accounted
from actuarial_lib.course.chapter import records
from actuarial_lib.course.chapter.answers import Solved
from actuarial_lib.course.chapter.records import Record

FORMAT = 1
Kind = TypeVar("Kind", bound=Record)


def records_in(notebook: Mapping[str, Any]) -> Iterator[Record]:
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            yield from map(records.unpack, output.get("metadata", {}).get(records.METADATA_KEY, ()))


@dataclass(frozen=True, eq=False)
class Executed:
    """A chapter, and its code cells with their outputs."""

    chapter: Chapter
    notebook: Mapping[str, Any]

    @cached_property
    def records(self) -> list[Record]:
        return list(records_in(self.notebook))

    @cached_property
    def computed_answers(self) -> dict[str, Solved]:
        return {r.id: r.answer for r in self.records if isinstance(r, records.AnswerRecord)}

    @property
    def answers(self) -> dict[str, Solved]:
        """Those that its cells computed, and those of its questions."""
        return {**self.computed_answers, **self.chapter.question_answers}

    @cached_property
    def digest(self) -> str:
        """It changes when the outputs do."""
        outputs = [cell["outputs"] for cell in self.notebook["cells"]]
        return hashlib.sha256(json.dumps(outputs, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Report:
    """The records of a course, in reading order."""

    executed: Sequence[Executed]

    def of(self, kind: type[Kind], source: str | None = None) -> list[Kind]:
        found = [r for run in self.executed for r in run.records if isinstance(r, kind)]
        return [record for record in found if source in (None, record.source)]

    def chapters_with(self, wanted: Sequence[Record]) -> list[Chapter]:
        """The chapters that made these records of the report."""
        theirs = set(map(id, wanted))
        return [run.chapter for run in self.executed if theirs.intersection(map(id, run.records))]

    @property
    def answers(self) -> dict[str, Solved]:
        return {label: answer for run in self.executed for label, answer in run.answers.items()}

    def as_json(self, results: Sequence[Accounted]) -> str:
        """docs/architecture.md has the format."""
        kinds = ("numbers", "figures", "identities", "exercises", "misprints")
        lists: dict[str, list[dict[str, object]]] = {kind: [] for kind in kinds}
        for run in self.executed:
            page: dict[str, object] = {"page": run.chapter.page}
            for record in run.records:
                if record.kind in lists:
                    lists[record.kind].append(asdict(record) | page)
            source = run.records[0].source if run.records else None
            for label in (exercise.label for exercise in run.chapter.exercises):
                exercise = {"source": source, "id": label, "checked": label in run.answers}
                exercise["anchor"] = label
                lists["exercises"].append({**exercise, **page})
        whole = {"format": FORMAT, **lists, "results": [r.as_record() for r in results]}
        return json.dumps(whole, indent=1, ensure_ascii=False, allow_nan=False) + "\n"
