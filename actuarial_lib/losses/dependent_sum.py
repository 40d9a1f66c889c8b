"""The sum of two claims that a copula ties together, without simulation."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special
from scipy.interpolate import PchipInterpolator

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array
from actuarial_lib._quadrature import unit_interval
from actuarial_lib.losses.copulas import Copula
from actuarial_lib.losses.severities import as_severity
from actuarial_lib.losses.severity import Severity


@dataclass(frozen=True, eq=False)
class DependentSum(Severity):
    r"""The sum of two continuous claims, itself a severity.

    .. math:: P(X + Y > s) = \int_0^1 P(Y > s - F_X^{-1}(u) \mid U = u)\, du

    The integral is tabulated where the probability lies between 1e-10 and 1 - 1e-8, and carried
    on from there at the tail's last slope.

    Examples
    --------
    >>> from scipy import stats
    >>> from actuarial_lib.losses import IndependenceCopula
    >>> both = DependentSum(stats.expon(), stats.expon(), IndependenceCopula())
    >>> round(both.sf(3), 5), round(float(stats.gamma(2).sf(3)), 5)
    (0.19915, 0.19915)
    """

    first: Any
    second: Any
    copula: Copula

    def __post_init__(self) -> None:
        check.store(self, first=as_severity(self.first), second=as_severity(self.second))
        if self.first.atoms.size or self.second.atoms.size:
            raise ValueError("first and second must be continuous. Simulate claims with atoms.")

    def _exceedance(self, total: Array, split: Array) -> Array:
        """P(X + Y > total), where either X is below ``split``, or Y is small, or neither is."""
        nodes, weights = unit_interval()
        total, result = total[:, None], np.zeros(total.size)
        ends = (split[:, None], total - split[:, None])
        pairs = ((self.first, self.second), (self.second, self.first))
        for (small, large), end in zip(pairs, ends, strict=True):
            width = small.cdf(end)
            rank = width * nodes
            needed = large.cdf(total - small.quantile(rank))
            result += (width * (1 - self.copula.conditional(needed, rank))) @ weights
        width = self.first.sf(ends[0])
        neither = 1 - self.copula.conditional(self.second.cdf(ends[1]), 1 - width * nodes)
        return result + (width * neither) @ weights

    @cached_property
    def _lowest(self) -> float:
        return float(self.first.quantile(0) + self.second.quantile(0))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """The log odds of the distribution against the logarithm of the amount: nearly a line."""
        dense = np.r_[np.linspace(-19, 24, 500), np.linspace(-5.01, 7.01, 400)]
        levels = special.expit(np.unique(dense))
        split = self.first.quantile(levels)
        total = split + self.second.quantile(levels)
        above = self._exceedance(total, split)
        keep = (above > 1e-10) & (above < 1 - 1e-8) & (np.diff(total, prepend=self._lowest) > 0)
        x, odds = np.log(total[keep] - self._lowest), -special.logit(above[keep])
        rising = odds > np.maximum.accumulate(np.r_[-np.inf, odds[:-1]])
        if rising.sum() < 50:
            raise ValueError("copula leaves the sum almost constant. Simulate it instead.")
        x, odds = x[rising], odds[rising]
        first_slope, last_slope = np.diff(odds)[[0, -1]] / np.diff(x)[[0, -1]]
        last_slope = self.tail_index if self.tail_index < np.inf else last_slope
        more = np.r_[0.1, 0.2, 0.4, 0.8, np.arange(1.5, 60, 1.5)]
        return (
            np.r_[x[0] - more[::-1] / first_slope, x, x[-1] + more / last_slope],
            np.r_[odds[0] - more[::-1], odds, odds[-1] + more],
        )

    @cached_property
    def _log_odds(self) -> Any:
        return PchipInterpolator(*self._table)

    def _sf(self, amount: Array) -> Array:
        x, odds = self._table
        position = np.log(np.maximum(amount - self._lowest, 1e-300))
        slope = (odds[-1] - odds[-2]) / (x[-1] - x[-2])
        beyond = slope * np.maximum(position - x[-1], 0)
        return special.expit(-self._log_odds(np.clip(position, x[0], x[-1])) - beyond)

    def _quantile(self, level: Array) -> Array:
        x, odds = self._table
        wanted = np.clip(special.logit(level), odds[0], odds[-1])
        inside = self._lowest + np.exp(PchipInterpolator(odds, x)(wanted))
        ends = self.first._quantile(level) + self.second._quantile(level)
        return np.where((level == 0) | (level == 1), ends, inside)

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        u, v = self.copula.sample(size, rng).T
        return self.first.quantile(u) + self.second.quantile(v)

    @cached_property
    def _knots(self) -> Array:
        return np.unique(np.r_[self._lowest, self._lowest + np.exp(self._table[0])])

    @property
    def tail_index(self) -> float:
        return min(self.first.tail_index, self.second.tail_index)
