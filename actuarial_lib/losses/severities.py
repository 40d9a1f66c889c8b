"""Claim sizes from scipy, from a table or a sample, and mixtures of these."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.losses.quantiles import quantile_index
from actuarial_lib.losses.severity import Severity

MAX_ATOMS = 2**22


def as_severity(severity: Any) -> Severity:
    """Accept a frozen ``scipy.stats`` distribution, a list of losses, or a :class:`Severity`.

    Every function that takes a severity calls this.

    Examples
    --------
    >>> from scipy import stats
    >>> claim = as_severity(stats.pareto(1.5))
    >>> round(claim.mean(), 6), claim.var()
    (3.0, inf)
    >>> as_severity([10, 20, 60]).mean()
    30.0
    """
    if isinstance(severity, Severity):
        return severity
    family = getattr(severity, "dist", severity)
    if not isinstance(family, stats.rv_continuous | stats.rv_discrete):
        if np.ndim(severity) != 1:
            raise ValueError(
                "severity must be a frozen scipy.stats distribution such as stats.gamma(2), or "
                f"a list of losses, but got {severity!r:.60}."
            )
        return Discrete(check.non_negative("severity", severity))
    if family is severity and family.numargs:
        raise ValueError(f"severity needs its parameters: write stats.{family.name}(...).")
    low, _ = severity.support()
    if np.ndim(low) or np.isnan(low):
        raise ValueError(f"severity has parameters that {family.name} does not allow.")
    if low < 0:
        raise ValueError(
            f"severity must not be negative, but this {family.name} distribution starts at "
            f"{low:g}. Shift it, or truncate it at zero."
        )
    return _tabulate(severity) if isinstance(family, stats.rv_discrete) else _Continuous(severity)


def _tabulate(frozen: Any) -> "Discrete":
    family = getattr(frozen, "dist", frozen)
    low, high = frozen.support()
    if hasattr(family, "xk"):
        return Discrete(family.xk + (low - family.xk[0]), family.pk)
    for size in 4 ** np.arange(4, 12):
        amounts = low + np.arange(min(size, high - low + 1))
        masses = frozen.pmf(amounts)
        if amounts[-1] == high or (masses.sum() > 1 - 1e-9 and masses[-1] * size < 1e-20):
            return Discrete(amounts, masses)
    raise ValueError(
        f"severity is discrete with more than {MAX_ATOMS:,} likely values, and cutting it short "
        "would falsify its moments. Use a continuous distribution with the same tail."
    )


@dataclass(frozen=True, eq=False)
class _Continuous(Severity):
    frozen: Any

    def _sf(self, amount: Array) -> Array:
        with np.errstate(over="ignore", divide="ignore"):
            return self.frozen.sf(amount)

    def _quantile(self, level: Array) -> Array:
        return self.frozen.ppf(level)

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        return self.frozen.rvs(size=check.runs("size", size, minimum=0), random_state=rng)

    @cached_property
    def _knots(self) -> Array:
        low, high = self.frozen.support()
        rare = np.logspace(-8, -2, 13)
        body = self.frozen.ppf(np.r_[rare, np.linspace(0.02, 0.98, 25), 1 - rare])
        ladder = low + (self.frozen.ppf(0.99) - low) * 1.2 ** np.arange(-150.0, 500.0)
        if np.isfinite(high):
            return np.unique(np.r_[low, body, ladder[ladder < high], high])
        with np.errstate(all="ignore"):
            survival = self.frozen.sf(ladder)
        usable = np.minimum.accumulate(np.nan_to_num(survival)) > 1e-120
        # Some families give 1 - cdf, which is noise below 1e-11 and then drops to zero.
        if self.tail_index < np.inf and not usable.all() and survival[usable][-1] > 1e-20:
            return np.unique(np.r_[low, body, ladder[usable & (survival > 1e-11)]])
        return np.unique(np.r_[low, body, ladder[: usable.sum() + (self.tail_index == np.inf)]])

    @cached_property
    def tail_index(self) -> float:
        low, high = self.frozen.support()
        if np.isfinite(high):
            return np.inf
        far = low + (self.frozen.ppf(0.99) - low) * 10.0 ** np.arange(41)
        with np.errstate(all="ignore"):
            density = self.frozen.logpdf(far)
        density = density[np.minimum.accumulate(np.nan_to_num(density, nan=-np.inf)) > -650]
        slopes = -np.diff(density) / np.log(10) - 1
        # A power tail has a steady slope on log-log paper; any lighter one keeps bending.
        if slopes.size < 4 or slopes[-1] > 1.05 * slopes[slopes.size // 2]:
            return np.inf
        return float(slopes[-1])


@dataclass(frozen=True, eq=False)
class Discrete(Severity):
    """A claim that takes one of some ``amounts``; without ``probabilities``, a sample.

    Examples
    --------
    >>> claim = Discrete([0, 100], [0.98, 0.02])
    >>> claim.quantile(0.95), round(claim.expected_shortfall(0.95), 6)
    (0.0, 40.0)
    """

    amounts: Values
    probabilities: Values | None = None

    def __post_init__(self) -> None:
        amounts = check.vector("amounts", check.non_negative("amounts", self.amounts))
        given = self.probabilities
        masses = None if given is None else check.weights("probabilities", given, amounts.size)
        distinct, position = np.unique(amounts, return_inverse=True)
        merged = np.bincount(position, masses) / (amounts.size if masses is None else 1)
        check.store(self, amounts=distinct[merged > 0], probabilities=merged[merged > 0])

    @cached_property
    def _above(self) -> Array:
        return np.r_[1, np.cumsum(np.asarray(self.probabilities)[:0:-1])[::-1], 0]

    def _sf(self, amount: Array) -> Array:
        return self._above[np.searchsorted(self.amounts, amount, side="right")]

    def _quantile(self, level: Array) -> Array:
        index = quantile_index(1 - self._above[1:], level)
        return self.amounts[np.where(level == 1, -1, index)]

    def layer_moment(self, order: float, retention: float = 0, limit: float = np.inf) -> float:
        excess = self.amounts - check.one.non_negative("retention", retention)
        paid = np.clip(excess, 0, check.one.non_negative("limit", limit, allow_infinite=True))
        return float(paid ** check.one.positive("order", order) @ self.probabilities)

    @property
    def _knots(self) -> Array:
        return self.amounts

    @property
    def atoms(self) -> Array:
        return self.amounts

    @property
    def is_discrete(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Mixture(Severity):
    """A claim that comes from one of the ``components``, chosen with the given ``weights``.

    Examples
    --------
    >>> from scipy import stats
    >>> round(Mixture([stats.expon(), stats.expon(scale=11)], [0.9, 0.1]).mean(), 6)
    2.0
    """

    components: Sequence[Any]
    weights: Values

    def __post_init__(self) -> None:
        weights = check.weights("weights", self.weights, len(self.components))
        parts = [as_severity(part) for part in self.components]
        used = tuple(part for part, weight in zip(parts, weights, strict=True) if weight > 0)
        check.store(self, components=used, weights=weights[weights > 0])

    def _average(self, values: Sequence[Values]) -> Values:
        return sum(weight * value for weight, value in zip(self.weights, values, strict=True))

    def _sf(self, amount: Array) -> Array:
        return self._average([part._sf(amount) for part in self.components])

    def _quantile(self, level: Array) -> Array:
        bounds = np.array([part._quantile(level) for part in self.components])
        low, high = bounds.min(axis=0), bounds.max(axis=0)
        inside = self._bisect_quantile(level, np.minimum(low, 1e300), np.minimum(high, 1e300))
        return np.where(level == 1, high, inside)

    def layer_moment(self, order: float, retention: float = 0, limit: float = np.inf) -> float:
        moments = [part.layer_moment(order, retention, limit) for part in self.components]
        return float(self._average(moments))

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        counts = rng.multinomial(check.runs("size", size, minimum=0), self.weights)
        draws = [
            part.sample(count, rng) for part, count in zip(self.components, counts, strict=True)
        ]
        return rng.permutation(np.concatenate(draws))

    @cached_property
    def _knots(self) -> Array:
        return np.unique(np.concatenate([part._knots for part in self.components]))

    @property
    def tail_index(self) -> float:
        return min(part.tail_index for part in self.components)

    @property
    def atoms(self) -> Array:
        return np.unique(np.concatenate([part.atoms for part in self.components]))

    @property
    def is_discrete(self) -> bool:
        return all(part.is_discrete for part in self.components)
