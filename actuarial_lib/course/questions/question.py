"""An exercise of the book whose numbers can be changed."""

import hashlib
import inspect
import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from actuarial_lib._types import Values
from actuarial_lib.course.chapter.answers import Answer
from actuarial_lib.course.questions.filling import fill

Numbers = dict[str, float]
PRACTICE_SETS = 24


class Vary(NamedTuple):
    """The number in the book, and the range and step of those for students."""

    book: float
    low: float
    high: float
    step: float = 1

    @property
    def size(self) -> int:
        return round((self.high - self.low) / self.step) + 1

    def value(self, place: int) -> float:
        exact = Decimal(str(self.low)) + place * Decimal(str(self.step))
        return int(exact) if exact == int(exact) else float(exact)


class Worked:
    """A question worked out: its answer, what the usual slips give, and its solution's steps."""

    def __init__(
        self, answer: float, slips: Mapping[str, float] | None = None, /, **steps: float
    ) -> None:
        self.answer, self.slips, self.steps = answer, slips or {}, steps


@dataclass(frozen=True)
class Variant:
    """A question in one set of numbers. The texts are Markdown."""

    numbers: Numbers
    statement: str
    solution: str
    answer: Answer


@dataclass(frozen=True)
class Question:
    """``text`` has ``<name>`` where each number goes, and ``solve`` takes them by name."""

    label: str
    chapter: str
    title: str
    text: str
    numbers: Mapping[str, Vary]
    solve: Callable[..., Values]
    unit: str = ""
    digits: int = 3
    #: It is for all numbers alike, and may refer to the chapter's formulas and boxes.
    hint: str = ""
    #: Like ``text``, it may also name the steps that ``work`` gives.
    solution: str = ""
    work: Callable[..., Worked] | None = None

    @property
    def book_numbers(self) -> Numbers:
        return {name: vary.book for name, vary in self.numbers.items()}

    @property
    def variants(self) -> int:
        return math.prod(vary.size for vary in self.numbers.values())

    def statement(self, numbers: Numbers) -> str:
        return self.variant(numbers).statement

    def variant(self, numbers: Numbers) -> Variant:
        worked = self.work(**numbers) if self.work else Worked(float(self.solve(**numbers)))
        steps = {"answer": worked.answer, **worked.steps}
        # In some numbers a slip happens to give the right answer, and is then not worth naming.
        plain = Answer.of(worked.answer, self.unit, self.digits, {}).key
        slips = {fill(text, numbers, steps): wrong for text, wrong in worked.slips.items()}
        slips = {text: x for text, x in slips.items() if math.isfinite(x) and not plain.judge(x)}
        answer = Answer.of(worked.answer, self.unit, self.digits, slips)
        statement, solution = (fill(text, numbers, steps) for text in (self.text, self.solution))
        return Variant(numbers, statement, solution, answer)

    def practice(self) -> list[Variant]:
        """Sets of other numbers, in which every slip shows and no answer comes soon again."""
        found = [self.variant(self.book_numbers)]
        for numbers in itertools.islice(self.draws("practice"), 40 * PRACTICE_SETS):
            variant = self.variant(numbers)
            is_new = not any(v.answer.key.judge(variant.answer.value) for v in found[-8:])
            is_new &= all(v.numbers != numbers for v in found)
            if is_new and len(variant.answer.slips) >= len(found[0].answer.slips):
                found.append(variant)
            if len(found) > PRACTICE_SETS:
                break
        return found[1:]

    def draws(self, seed: str) -> Iterator[Numbers]:
        """A hash does the drawing, so that no library's version can change the numbers."""
        for attempt in itertools.count():
            digest = hashlib.sha256(f"{seed}/{self.label}/{attempt}".encode()).digest()
            rest, numbers = int.from_bytes(digest), {}
            for name, vary in self.numbers.items():
                rest, place = divmod(rest, vary.size)
                numbers[name] = vary.value(place)
            yield numbers


def question(
    label: str,
    title: str,
    text: str,
    *,
    hint: str = "",
    solution: str = "",
    unit: str = "",
    digits: int = 3,
    **numbers: Vary,
) -> Callable[[Callable[..., Worked]], Question]:
    """Makes a question of the function that works it out from the ``numbers``.

    The order of the numbers decides who is given which, so it must never change.
    """

    def make(work: Callable[..., Worked]) -> Question:
        def solve(**given: float) -> float:
            return work(**given).answer

        if unused := [name for name in numbers if f"<{name}" not in text]:
            raise ValueError(f"the text of {label} has no place <{unused[0]}> for that number")
        statement, help_, steps = map(inspect.cleandoc, (text, hint, solution))
        made = Question(
            label, "", title, statement, numbers, solve, unit, digits, help_, steps, work
        )
        made.variant(made.book_numbers)  # so that a mistake is found at its own line
        return made

    return make
