"""Excess-of-loss layers, and the parts of a claim inside and outside them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.losses.severities import as_severity
from actuarial_lib.losses.severity import Severity


@dataclass(frozen=True, kw_only=True)
class Layer:
    r"""The cover "``limit`` xs ``retention``", which pays :math:`\min((X - r)_+, l)`.

    Examples
    --------
    >>> from scipy import stats
    >>> layer = Layer(limit=4, retention=2)
    >>> layer.payment([1, 5, 9])
    array([0., 3., 4.])
    >>> round(layer.ceded(stats.pareto(2)).mean(), 4)
    0.3333
    """

    limit: float = np.inf
    retention: float = 0.0

    def __post_init__(self) -> None:
        limit = check.one.positive("limit", self.limit, allow_infinite=True)
        retention = check.one.non_negative("retention", self.retention)
        check.store(self, limit=limit, retention=retention)

    def payment(self, claim: Values) -> Values:
        """What the layer pays for a claim of this size."""
        excess = check.non_negative("claim", claim) - self.retention
        return check.unwrap(np.clip(excess, 0, self.limit))

    def ceded(self, severity: Any) -> Severity:
        """The distribution of the layer's payment for one claim, zeros included."""
        return _Slices(as_severity(severity), ((self.retention, self.limit),))

    def retained(self, severity: Any) -> Severity:
        """The distribution of what is left of one claim after the layer has paid."""
        above = () if self.limit == np.inf else ((self.retention + self.limit, np.inf),)
        return _Slices(as_severity(severity), ((0.0, self.retention), *above))


@dataclass(frozen=True, eq=False)
class _Slices(Severity):
    """The total of some slices of a claim, each a start and a width, from the bottom up."""

    claim: Severity
    slices: tuple[tuple[float, float], ...]

    def _paid(self, claim: Array) -> Array:
        return np.sum([np.clip(claim - start, 0, width) for start, width in self.slices], axis=0)

    @cached_property
    def _totals(self) -> Array:
        return np.cumsum([0.0, *(width for _, width in self.slices)])

    def _sf(self, amount: Array) -> Array:
        shifts = np.array([start for start, _ in self.slices]) - self._totals[:-1]
        piece = np.searchsorted(self._totals, amount, side="right") - 1
        survival = self.claim._sf(amount + shifts[np.clip(piece, 0, len(shifts) - 1)])
        return np.where(piece < 0, 1.0, np.where(piece >= len(shifts), 0.0, survival))

    def _quantile(self, level: Array) -> Array:
        return self._paid(self.claim._quantile(level))

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        return self._paid(self.claim.sample(size, rng))

    def _image(self, amounts: Array) -> Array:
        return np.union1d(self._paid(amounts), self._totals[np.isfinite(self._totals)])

    @cached_property
    def _knots(self) -> Array:
        return self._image(self.claim._knots)

    @property
    def tail_index(self) -> float:
        return self.claim.tail_index if self._totals[-1] == np.inf else np.inf

    @property
    def atoms(self) -> Array:
        return self._image(self.claim.atoms)

    @property
    def is_discrete(self) -> bool:
        return self.claim.is_discrete
