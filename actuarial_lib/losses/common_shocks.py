"""Losses of several types, made dependent by the Poisson events that cause them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import Any, Literal

import numpy as np
from scipy import stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.losses.compound import Compound
from actuarial_lib.losses.copulas import Copula, IndependenceCopula
from actuarial_lib.losses.counts import Poisson
from actuarial_lib.losses.dependent_sum import DependentSum
from actuarial_lib.losses.severities import Discrete, Mixture

MAX_FATAL_TYPES = 16


@dataclass(frozen=True, eq=False)
class CommonShockModel:
    r"""Independent Poisson shocks, each of which may cause losses of several types.

    Losses of type :math:`j` arrive at rate :math:`\sum_e \lambda^{(e)} p_j^{(e)}`.

    Parameters
    ----------
    intensities : array_like
        Shocks of each kind per year.
    loss_probabilities : array_like
        One row for each kind of shock and one column for each type: the chance that the shock
        causes a loss of that type.
    indicators : {"independent", "comonotonic"}
        How the losses of one shock depend on each other. If comonotonic, a shock that causes
        an unlikely loss also causes all likelier ones.
    group_sizes : array_like, optional
        Makes each type a group of that many identical risks, such as the loans of one rating.
    idiosyncratic_intensities : array_like, optional
        For each type, the rate of losses that strike one of its risks alone.

    Examples
    --------
    >>> storms = CommonShockModel([4, 2], [[0.5, 0.25], [0.5, 1]])
    >>> storms.loss_intensities()
    array([3., 3.])
    >>> round(storms.total_count(years=1).var(), 6)
    9.0
    """

    intensities: Values
    loss_probabilities: Values
    indicators: Literal["independent", "comonotonic"] = "independent"
    group_sizes: Values = 1
    idiosyncratic_intensities: Values = 0.0

    def __post_init__(self) -> None:
        check.one_of("indicators", self.indicators, ("independent", "comonotonic"))
        rates = check.vector("intensities", check.non_negative("intensities", self.intensities))
        chances = check.probability("loss_probabilities", self.loss_probabilities)
        if chances.ndim != 2 or len(chances) != rates.size or chances.size == 0:
            raise ValueError(
                f"loss_probabilities must have one row for each of the {rates.size} intensities "
                f"and a column for each type of loss, but has shape {chances.shape}."
            )
        own = "idiosyncratic_intensities"
        by_type = {
            "group_sizes": check.whole("group_sizes", self.group_sizes, minimum=1),
            own: check.non_negative(own, self.idiosyncratic_intensities),
        }
        for name, values in by_type.items():
            if np.shape(values) not in ((), chances.shape[1:]):
                raise ValueError(f"{name} must be one number, or {chances.shape[1]} of them.")
            check.store(self, **{name: np.broadcast_to(values, chances.shape[1:]).copy()})
        check.store(self, intensities=rates, loss_probabilities=chances)

    def loss_intensities(self) -> Array:
        """The yearly rate of losses of one risk of each type."""
        return self.intensities @ self.loss_probabilities + self.idiosyncratic_intensities

    def covariance(self, years: float = 1) -> Array:
        r"""The covariances :math:`t \sum_e \lambda^{(e)} p_{jk}^{(e)}(1, 1)` of the counts."""
        p, sizes = self.loss_probabilities, self.group_sizes
        join = np.multiply if self.indicators == "independent" else np.minimum
        pair = np.tensordot(self.intensities, join(p[:, :, None], p[:, None, :]), axes=1)
        with_itself = np.diag(sizes * (self.loss_intensities() - np.diag(pair)))
        return check.one.non_negative("years", years) * (
            np.outer(sizes, sizes) * pair + with_itself
        )

    def fatal_intensities(self) -> dict[tuple[int, ...], float]:
        """The equivalent fatal-shock model: the rate of shocks that hit exactly these types."""
        types = range(self.group_sizes.size)
        if np.any(self.group_sizes > 1) or len(types) > MAX_FATAL_TYPES:
            raise ValueError(
                f"The fatal-shock model lists every set of risks, so it takes {MAX_FATAL_TYPES} "
                "types at most, with group_sizes of 1. Use total_count for a larger portfolio."
            )
        rates = {}
        for hit in (chosen for size in types for chosen in combinations(types, size + 1)):
            inside = self.loss_probabilities[:, hit]
            outside = np.delete(self.loss_probabilities, hit, axis=1)
            if self.indicators == "independent":
                chance = inside.prod(axis=1) * (1 - outside).prod(axis=1)
            else:
                chance = np.maximum(inside.min(axis=1) - outside.max(axis=1, initial=0), 0)
            alone = self.idiosyncratic_intensities[hit[0]] if len(hit) == 1 else 0
            rates[hit] = float(self.intensities @ chance + alone)
        return rates

    def first_loss_survival(self, times: Values) -> float:
        """The probability that each type has no loss up to its own time (Marshall and Olkin)."""
        times = check.non_negative("times", times)
        if times.shape != self.group_sizes.shape:
            raise ValueError(f"times must have {self.group_sizes.size} entries, one for each type.")
        rates = self.fatal_intensities().items()
        return float(np.exp(-sum(rate * times[list(hit)].max() for hit, rate in rates)))

    def _losses_of_one_shock(self, chances: Array) -> Array:
        if self.indicators == "comonotonic":
            order = np.argsort(-chances)
            totals = np.r_[0, np.cumsum(self.group_sizes[order])]
            return np.bincount(totals, -np.diff(np.r_[1, chances[order], 0]))
        groups = [stats.binom(n, p) for n, p in zip(self.group_sizes, chances, strict=True)]
        # Twelve standard deviations and 40 more leave out less than 1e-30.
        ends = [min(g.support()[1], int(g.mean() + 12 * g.std()) + 40) for g in groups]
        return reduce(
            np.convolve, [g.pmf(np.arange(end + 1)) for g, end in zip(groups, ends, strict=True)]
        )

    def total_count(self, years: float = 1) -> Compound:
        """The number of losses of all types: Poisson many shocks, each with a batch of losses."""
        batches = [self._losses_of_one_shock(row) for row in self.loss_probabilities]
        rates = np.zeros(max(2, *map(len, batches)))
        for intensity, batch in zip(self.intensities, batches, strict=True):
            rates[: batch.size] += intensity * batch
        rates[0] = 0
        rates[1] += self.group_sizes @ self.idiosyncratic_intensities
        count = Poisson(check.one.non_negative("years", years) * rates.sum())
        if rates.sum() == 0:
            return Compound(count, [1])
        return Compound(count, Discrete(np.arange(rates.size), rates / rates.sum()))

    def total_loss(
        self, severities: Sequence[Any], copula: Copula | None = None, years: float = 1
    ) -> Compound:
        """The total amount of two types, whose losses in one shock depend through ``copula``."""
        if len(severities) != 2 or self.group_sizes.size != 2:
            raise ValueError("total_loss takes a model of two types of loss, and two severities.")
        rates = np.array(list(self.fatal_intensities().values()))
        both = DependentSum(severities[0], severities[1], copula or IndependenceCopula())
        weights = rates / rates.sum() if rates.sum() else [1, 0, 0]
        count = Poisson(check.one.non_negative("years", years) * rates.sum())
        return Compound(count, Mixture([*severities, both], weights))

    def sample(
        self, size: int, rng: np.random.Generator, years: float = 1, at_most_once: bool = False
    ) -> Values:
        """Simulate the number of losses of each type, one row a scenario.

        With ``at_most_once`` a risk that is hit again, such as a defaulted loan, counts once.
        """
        size, years = (
            check.runs("size", size, sum(self.loss_probabilities.shape), minimum=0),
            check.one.non_negative("years", years),
        )
        shocks = rng.poisson(years * self.intensities, (size, self.intensities.size))
        sizes, own = self.group_sizes, years * self.idiosyncratic_intensities
        if self.indicators == "comonotonic":
            return self._sample_comonotonic(shocks, own, rng, at_most_once)
        pairs = list(zip(shocks.T[:, :, None], self.loss_probabilities, strict=True))
        if at_most_once:
            spared = reduce(np.multiply, ((1 - p) ** count for count, p in pairs), np.exp(-own))
            return rng.binomial(sizes, 1 - spared)
        common = sum(rng.binomial(count * sizes, p) for count, p in pairs)
        return common + rng.poisson(sizes * own, (size, sizes.size))

    def _sample_comonotonic(
        self, shocks: Values, own: Array, rng: np.random.Generator, at_most_once: bool
    ) -> Values:
        hits = np.zeros((len(shocks), own.size), dtype=int)
        for count, chances in zip(shocks.T, self.loss_probabilities, strict=True):
            # Each type, from the likeliest down, is hit by a share of the shocks that hit the last.
            last = 1.0
            for j in np.argsort(-chances):
                count = rng.binomial(count, chances[j] / last if last else 0)
                hits[:, j] += count
                last = chances[j]
        if at_most_once:
            return rng.binomial(self.group_sizes, np.where(hits > 0, 1, -np.expm1(-own)))
        return hits * self.group_sizes + rng.poisson(self.group_sizes * own, hits.shape)
