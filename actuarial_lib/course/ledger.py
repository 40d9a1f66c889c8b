"""The rules that give each printed number its status."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, ClassVar

import pandas as pd

from actuarial_lib.course.printed_values import LedgerError, PrintedItem, cell_label, last_digit

STATUSES = {
    "match": "within one unit of the last printed digit",
    "simulation": "the paper simulated; within four standard errors for its sample size",
    "rounded-input": "within the range that the rounding of the printed inputs allows",
    "fitted": "used to infer an input that the paper does not give; counts as no evidence",
    "inferred": "predicted from such an input without being used to fit it; the error is shown",
    "erratum": "the paper is wrong, as two independent routes show",
    "unavailable": "needs data that were never published",
    "unexplained": "differs, and we do not know why",
}


@dataclass(frozen=True)
class Entry:
    """One line of the ledger."""

    label: str
    printed: str
    computed: float | None
    status: str
    note: str


@dataclass(frozen=True)
class Cell:
    """A printed value beside the computed one, before it has a status."""

    label: str
    printed: str
    computed: float

    @property
    def gap(self) -> float:
        return abs(self.computed - float(self.printed))

    @property
    def unit(self) -> float:
        # The excess keeps a gap of exactly one unit from failing on binary round-off.
        return last_digit(self.printed) * (1 + 1e-9)

    @property
    def matches(self) -> bool:
        return self.gap <= self.unit

    def pick(self, name: str, values: Any) -> float:
        """This cell's entry of a rule's argument, which is one number or a labelled table."""
        value = float(values) if isinstance(values, Real) else by_label(values).get(self.label)
        if value is None or not math.isfinite(value):
            raise LedgerError(f"{name} has no finite value for this cell")
        return value


def by_label(values: Any) -> dict[str, float]:
    """Flatten a DataFrame, Series or dict to the ledger's labels."""
    if isinstance(values, pd.DataFrame):
        pairs = [
            (cell_label(row, column), value)
            for row, line in values.iterrows()
            for column, value in line.items()
        ]
    else:
        pairs = [(str(label), value) for label, value in values.items()]
    flat = {label: float(value) for label, value in pairs}
    if len(flat) < len(pairs):
        raise LedgerError("the computed values repeat a label")
    return flat


@dataclass(frozen=True)
class Rule:
    """A declared reason why some cells are not plain matches."""

    status: ClassVar[str]
    note: str
    cells: Iterable[str] | None = field(default=None, kw_only=True)

    def judge(self, cell: Cell) -> str:
        """Return the cell's status, or raise if the declaration is untrue."""
        raise NotImplementedError


@dataclass(frozen=True)
class Simulation(Rule):
    """The paper simulated: accept four of its standard errors, plus its rounding.

    ``standard_error`` is one number or a labelled table, for the paper's sample size.
    """

    status = "simulation"
    standard_error: Any

    def judge(self, cell: Cell) -> str:
        error = cell.pick("standard_error", self.standard_error)
        if cell.gap > 4 * error + cell.unit / 2:
            raise LedgerError(f"more than four standard errors of {error:.4g} apart")
        return self.status


@dataclass(frozen=True)
class RoundedInput(Rule):
    """The inputs were printed rounded: accept the range from ``low`` to ``high`` they allow."""

    status = "rounded-input"
    low: Any
    high: Any

    def judge(self, cell: Cell) -> str:
        if cell.matches:
            return "match"
        low, high = cell.pick("low", self.low), cell.pick("high", self.high)
        if not low <= cell.computed <= high:
            raise LedgerError(f"the computed value is outside its own range {low:g} to {high:g}")
        if not low - cell.unit / 2 <= float(cell.printed) <= high + cell.unit / 2:
            raise LedgerError(f"outside the range {low:.8g} to {high:.8g} that rounding allows")
        return self.status


@dataclass(frozen=True)
class Fitted(Rule):
    """The value was used to infer a missing input, so its agreement is no evidence."""

    status = "fitted"

    def judge(self, cell: Cell) -> str:
        if not cell.matches:
            raise LedgerError("declared fitted, but the fit misses it")
        return self.status


@dataclass(frozen=True)
class Inferred(Rule):
    """The value is predicted from an inferred input.

    ``within`` is the largest error that the chapter owns up to, by default one unit of the last
    printed digit. It never turns a value into a match: it keeps the chapter's claim true.
    """

    status = "inferred"
    within: Any = None

    def judge(self, cell: Cell) -> str:
        limit = cell.unit if self.within is None else cell.pick("within", self.within)
        if cell.gap > limit:
            raise LedgerError(f"the error {cell.gap:.4g} exceeds the declared {limit:.4g}")
        return self.status


@dataclass(frozen=True)
class Erratum(Rule):
    """The paper is wrong: ``second_route`` must agree with us, and disagree with the paper."""

    status = "erratum"
    second_route: Any

    def judge(self, cell: Cell) -> str:
        second = Cell(cell.label, cell.printed, cell.pick("second_route", self.second_route))
        if cell.matches or second.matches:
            raise LedgerError("declared an erratum, but a route matches the paper")
        # Two routes from rounded inputs need not share the last digit, but they must be far
        # closer to each other than to the printed value.
        if abs(second.computed - cell.computed) > max(cell.unit, cell.gap / 10):
            raise LedgerError(f"the second route gives {second.computed:.8g}, so it is no support")
        return self.status


@dataclass(frozen=True)
class Unavailable(Rule):
    """The value needs data that were never published; the note names the substitute."""

    status = "unavailable"

    def judge(self, cell: Cell) -> str:
        if not math.isnan(cell.computed):
            raise LedgerError("declared unavailable, but a value was computed")
        return self.status


@dataclass(frozen=True)
class Unexplained(Rule):
    """The value differs for a reason that we could not establish; the note says what was tried."""

    status = "unexplained"

    def judge(self, cell: Cell) -> str:
        if cell.matches:
            raise LedgerError("declared unexplained, but it matches")
        return self.status


def reconcile(where: str, item: PrintedItem, computed: Any, rules: Sequence[Rule]) -> list[Entry]:
    """Give every printed value of ``item`` a status, or raise with all that have none."""
    try:
        values = by_label(computed)
        rule_for = _assign(item, rules)
    except LedgerError as error:
        raise LedgerError(f"{where}: {error}.") from None
    entries, faults = [], []
    for label, printed in item.values.items():
        cell = Cell(label, printed, values.get(label, math.nan))
        try:
            entries.append(_entry(cell, rule_for.get(label)))
        except LedgerError as error:
            faults.append(
                f"{where}, {label}: printed {printed}, computed {cell.computed:.8g}: {error}."
            )
    if faults:
        raise LedgerError("\n".join(faults))
    return entries


def _assign(item: PrintedItem, rules: Sequence[Rule]) -> dict[str, Rule]:
    """A rule that names cells takes those; one rule without cells takes the rest."""
    if any(not rule.note.strip() for rule in rules):
        raise LedgerError("every declaration needs a note that gives its reason")
    general = [rule for rule in rules if rule.cells is None]
    if len(general) > 1:
        raise LedgerError("only one declaration may leave out its cells")
    named: dict[str, Rule] = {}
    for rule in rules:
        cells = () if rule.cells is None else rule.cells
        for label in [cells] if isinstance(cells, str) else cells:
            if label not in item.values or label in named:
                raise LedgerError(f"the declared cell {label!r} is not printed, or declared twice")
            named[label] = rule
    return (dict.fromkeys(item.values, general[0]) if general else {}) | named


def _entry(cell: Cell, rule: Rule | None) -> Entry:
    if not math.isfinite(cell.computed) and not isinstance(rule, Unavailable):
        raise LedgerError("no finite value was computed under this label")
    if rule is None and not cell.matches:
        raise LedgerError("they differ, and the chapter declares no reason")
    status = rule.judge(cell) if rule else "match"
    computed = None if math.isnan(cell.computed) else cell.computed
    note = rule.note if rule and status != "match" else ""
    return Entry(cell.label, cell.printed, computed, status, note)
