"""Estimators of a Pareto tail's index, from the most efficient to the most robust."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations

import numpy as np
from scipy import fft, integrate, special, stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._optimise import minimise_scalar

# 100 × 0.13 is a hair above 13 in floating point, and must not be rounded up to 14.
_HAIR = 1e-9


def log_excesses(losses: Values, threshold: float) -> Array:
    """The logarithms of the losses over the threshold, in order. They are exponential."""
    losses = check.vector("losses", check.positive("losses", losses))
    floor = check.one.positive("threshold", threshold)
    advice = "Leave out the smaller losses, or lower the threshold."
    check.require("losses", losses, losses >= floor, f"at least the threshold {floor:g}", advice)
    if losses.size < 2:
        raise ValueError("losses must hold two values or more.")
    return np.sort(np.log(losses / floor))


class ParetoEstimator(ABC):
    r"""An estimator of :math:`\alpha` in :math:`P(X > x) = (\sigma / x)^\alpha`."""

    @abstractmethod
    def _mean(self, z: Array) -> Array:
        """Estimate 1/α from ordered log excesses, along the last axis."""

    @abstractmethod
    def breakdown_point(self) -> float:
        """The share of a large sample that can be made huge before the estimate goes to zero."""

    @abstractmethod
    def variance_factor(self) -> float:
        r"""The variance in a large sample, over that of maximum likelihood, :math:`\alpha^2/n`."""

    def estimate(self, losses: Values, threshold: float) -> float:
        """The index of the ``losses``, none of which is below the known ``threshold``."""
        mean = float(self._mean(log_excesses(losses, threshold)))
        if not mean > 1e-12:
            raise ValueError("Too many losses are equal, so the index is infinite. Use degroup.")
        return 1 / mean


@dataclass(frozen=True)
class MaximumLikelihood(ParetoEstimator):
    r""":math:`n / \sum \ln(x_i / \sigma)`, or with :math:`n - 1` if ``unbiased``.

    Examples
    --------
    >>> round(MaximumLikelihood().estimate(np.exp([1, 2, 3]), threshold=1), 6)
    0.5
    """

    unbiased: bool = False

    def _mean(self, z: Array) -> Array:
        return z.sum(axis=-1) / (z.shape[-1] - self.unbiased)

    def breakdown_point(self) -> float:
        return 0.0

    def variance_factor(self) -> float:
        return 1.0


def _information(u: Array) -> float:
    return float(np.sum(np.diff(u) ** 2 / np.diff(np.exp(u))))


def _from_quantiles(z: Array, levels: Array) -> Array:
    u, ranks = -np.log1p(-levels), np.ceil(z.shape[-1] * levels - _HAIR).astype(int)
    weights = np.diff(u) / np.diff(np.exp(u))
    return np.diff(z[..., np.maximum(ranks, 1) - 1], axis=-1) @ weights / _information(u)


@dataclass(frozen=True, eq=False)
class QuantileMatching(ParetoEstimator):
    """The best linear combination of the logarithms of the sample's quantiles at ``levels``.

    Examples
    --------
    >>> round(QuantileMatching([0.25, 0.75]).estimate([1, 2, 3, 9], threshold=1), 6)
    1.0
    """

    levels: Values

    def __post_init__(self) -> None:
        levels = check.vector("levels", check.probability("levels", self.levels, strict=True))
        if levels.size < 2 or np.any(np.diff(levels) <= 0):
            raise ValueError("levels must be two or more increasing probabilities.")
        check.store(self, levels=levels)

    def _mean(self, z: Array) -> Array:
        return _from_quantiles(z, self.levels)

    def breakdown_point(self) -> float:
        return float(1 - self.levels[-1])

    def variance_factor(self) -> float:
        return 1 / _information(-np.log1p(-self.levels))


@cache
def _best_spacings(count: int) -> Array:
    """Each gap solves a problem in one variable, because the exponential has no memory."""
    gaps, rest = [], 0.0

    def loss(gap: float) -> float:
        return -(gap**2) / np.expm1(gap) - np.exp(-gap) * rest

    for _ in range(count - 1):
        gaps.append(minimise_scalar("the spacing", loss, 1e-3, 3))
        rest = -loss(gaps[-1])
    return np.r_[0, np.cumsum(gaps[::-1])]


@dataclass(frozen=True)
class OptimalQuantiles(ParetoEstimator):
    """Quantile matching at the ``count`` levels that give the least variance (Koutrouvelis).

    Examples
    --------
    >>> OptimalQuantiles(2).spacings().round(4)
    array([0.    , 1.5936])
    """

    count: int

    def __post_init__(self) -> None:
        check.store(self, count=check.one.whole("count", self.count, 2, 100))

    def spacings(self) -> Array:
        """The distances of the quantiles from the first, on the standard exponential scale."""
        return _best_spacings(self.count).copy()

    def levels(self, sample_size: float) -> Array:
        """The levels for a sample of this size. The first picks its smallest loss."""
        first = 1 / (check.one.positive("sample_size", sample_size, allow_infinite=True) + 0.5)
        return 1 - (1 - first) * np.exp(-self.spacings())

    def _mean(self, z: Array) -> Array:
        return _from_quantiles(z, self.levels(z.shape[-1]))

    def breakdown_point(self) -> float:
        return float(np.exp(-self.spacings()[-1]))

    def variance_factor(self) -> float:
        return 1 / _information(self.spacings())


@dataclass(frozen=True)
class TrimmedMean(ParetoEstimator):
    """The mean log excess without the ``upper`` and ``lower`` shares, scaled to be unbiased.

    Examples
    --------
    >>> estimator = TrimmedMean(upper=0.25)
    >>> estimator.estimate([2, 3, 4, 5], 1) == estimator.estimate([2, 3, 4, 5000], 1)
    True
    """

    upper: float
    lower: float = 0.0

    def __post_init__(self) -> None:
        check.single_fields(self)
        for name, share in {"upper": self.upper, "lower": self.lower}.items():
            check.require(name, share, check.probability(name, share) < 0.5, "below one half")

    def _mean(self, z: Array) -> Array:
        n = z.shape[-1]
        kept = slice(int(n * self.lower + _HAIR), n - int(n * self.upper + _HAIR))
        return z[..., kept].sum(axis=-1) / np.cumsum(1 / np.arange(n, 0, -1))[kept].sum()

    def breakdown_point(self) -> float:
        return self.upper

    def variance_factor(self) -> float:
        # The variance of the winsorised exponential, over the square of its trimmed mean.
        a, b = 1 - self.lower, self.upper
        gap = special.xlogy(b, b / a)
        spread = 2 * (a - b + gap) - (a - b) ** 2
        return float(spread / (a - b - special.xlogy(a, a) + special.xlogy(b, b)) ** 2)


@dataclass(frozen=True)
class GeneralisedMedian(ParetoEstimator):
    """The median of the maximum likelihood estimates of all subsets of ``size`` losses.

    Each is first scaled so that its median is the true index. No subsets are sampled.

    Examples
    --------
    >>> triples = GeneralisedMedian(3)
    >>> round(triples.breakdown_point(), 3), round(triples.correction(), 4)
    (0.206, 1.1219)
    """

    size: int

    def __post_init__(self) -> None:
        check.single_fields(self)
        size = check.whole("size", self.size, minimum=1)
        check.require("size", size, size <= 20, "at most 20", "Larger subsets protect too little.")

    def correction(self) -> float:
        """The factor by which a subset's estimate is too large, in the median."""
        return float(self.size / special.gammaincinv(self.size, 0.5))

    def _mean(self, z: Array) -> Array:
        n, k = z.shape[-1], self.size
        if n < k:
            raise ValueError(f"size = {k} needs at least {k} losses, but there are {n}.")
        if math.comb(n, k) <= 200_000:
            subsets = _subsets(n, k)
            median = np.apply_along_axis(lambda row: np.median(row[subsets].sum(axis=0)), -1, z)
        else:
            median = np.apply_along_axis(_median_subset_sum, -1, z, k)
        return median * self.correction() / k

    def breakdown_point(self) -> float:
        return 1 - 0.5 ** (1 / self.size)

    def variance_factor(self) -> float:
        k, median = self.size, self.size / self.correction()

        def squared(x: float) -> float:
            return (special.gammainc(k - 1, median - x) if k > 1 else 1) ** 2 * np.exp(-x)

        influence = integrate.quad(squared, 0, median)[0] - 0.25
        return float(k**2 * influence / (median * stats.gamma.pdf(median, k)) ** 2)


@lru_cache(maxsize=4)
def _subsets(n: int, k: int) -> Array:
    return np.array(list(combinations(range(n), k))).T.copy()


def _median_subset_sum(z: Array, k: int, cells: int = 2**19) -> float:
    """Count the subsets by their sum on a grid, with Newton's identities on the transforms."""
    # Over half of the subsets avoid the values above this rank, which bounds the median.
    rank = min(int(z.size * 0.5 ** (1 / k)) + k + 1, z.size)
    z = np.minimum(z, 2 * k * z[rank - 1])
    if z[-1] == 0:
        return 0.0
    step = k * z[-1] / (cells - k - 1)
    places = np.round(z / step).astype(int)
    powers = [fft.rfft(np.bincount(j * places, minlength=cells)) for j in range(1, k + 1)]
    subsets: list[Values] = [1.0]
    for size in range(1, k + 1):
        terms = ((-1) ** j * powers[j] * subsets[size - 1 - j] for j in range(size))
        subsets.append(sum(terms) / size)
    below = np.cumsum(fft.irfft(subsets[k], cells)) / math.comb(z.size, k)
    return float(step * np.argmax(below >= 0.5))
