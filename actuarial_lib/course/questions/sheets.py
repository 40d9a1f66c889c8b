"""The questions of one paper, in one student's numbers, for a handout or an exam."""

from __future__ import annotations

import itertools
import math
import re
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from actuarial_lib.course.chapter.answers import Answer
from actuarial_lib.course.errors import unknown_name
from actuarial_lib.course.questions.question import Numbers, Question, Task, Written

#: After so many draws that were all taken, a question's sets are given out a second time.
MOST_DRAWS = 200


@dataclass(frozen=True)
class Item:
    """A task with its ``name`` on the paper, such as ``2`` or ``2b``."""

    name: str
    title: str
    task: Task

    @property
    def variable(self) -> str:
        return f"answer_{self.name}"

    @property
    def heading(self) -> str:
        return f"{self.name}. {self.title}"

    @property
    def worth(self) -> str:
        return f"{self.task.marks:g} mark{'s' * (self.task.marks != 1)}"

    @classmethod
    def from_fields(cls, fields: Mapping[str, Any]) -> Item:
        answer = fields["task"]["answer"] and Answer(**fields["task"]["answer"])
        return cls(fields["name"], fields["title"], Task(**fields["task"] | {"answer": answer}))


def check_name(name: str) -> None:
    """That of an assignment or an exam, which names its files."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}", name):
        raise ValueError(f"name must be up to 60 letters, digits, - and _, but got {name!r}.")


def choose(wanted: Sequence[str], known: Mapping[str, Question]) -> list[Question]:
    """The questions with these labels. One that is written ``label:3`` is worth 3 marks in all."""
    chosen = []
    for label, colon, weight in (text.partition(":") for text in wanted):
        if label not in known:
            raise unknown_name("assignable exercise", label, known)
        chosen.append(_weighted(known[label], as_marks(weight, label)) if colon else known[label])
    if not chosen or len({question.label for question in chosen}) < len(chosen):
        raise ValueError("Choose at least one exercise, and each only once.")
    return chosen


def as_marks(text: str, what: str) -> float:
    try:
        marks = float(text)
    except ValueError:
        marks = math.nan
    if not 0 < marks < math.inf:
        raise ValueError(f"The marks of {what} must be a number above zero, not {text!r}.")
    return marks


def _weighted(question: Question, total: float) -> Question:
    factor = total / sum([question.marks, *(part.marks for part in question.parts)])
    parts = [replace(part, marks=round(part.marks * factor, 2)) for part in question.parts]
    return replace(question, marks=round(total - sum(part.marks for part in parts), 2), parts=parts)


def draw(question: Question, seed: str, taken: set[tuple[object, ...]]) -> Numbers:
    """Numbers that are not yet ``taken``, while the question has enough. They are added to it."""
    draws = itertools.islice(question.draws(seed), MOST_DRAWS)
    fresh = (numbers for numbers in draws if (question.label, *numbers.values()) not in taken)
    numbers = next(fresh, None) or next(question.draws(seed))
    taken.add((question.label, *numbers.values()))
    return numbers


def sheet(asked: Sequence[tuple[Question, Numbers]], written: Sequence[Written] = ()) -> list[Item]:
    """The questions' tasks in order, and then the ``written`` ones that stand alone."""
    items = []
    for number, (question, numbers) in enumerate(asked, start=1):
        variant = question.variant(numbers)
        first = Task(variant.statement, question.marks, variant.solution, variant.answer)
        letters = string.ascii_lowercase if variant.parts else [""]
        for letter, task in zip(letters, [first, *variant.parts], strict=False):
            items.append(Item(f"{number}{letter}", question.title, task))
    for number, part in enumerate(written, start=len(asked) + 1):
        items.append(
            Item(str(number), "In words", Task(part.text, part.marks, part.solution, None))
        )
    return items
