"""Claim numbers of Panjer's class, for which P(N = k) = (a + b/k) P(N = k - 1)."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special, stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values

#: Factorials overflow soon after this.
MAX_ORDER = 100


def _points(z: Values) -> Array:
    """The argument of a generating function, which may be complex."""
    if np.iscomplexobj(z):
        check.real("z", np.sum(z).real)
        return np.asarray(z)
    return check.real("z", z)


def _order(order: int) -> int:
    return check.one.whole("order", order, maximum=MAX_ORDER)


class Count(ABC):
    """A distribution of the number of claims."""

    @property
    @abstractmethod
    def _frozen(self) -> Any: ...

    @abstractmethod
    def panjer_coefficients(self) -> tuple[float, float]:
        """The pair :math:`(a, b)` of the recursion."""

    @abstractmethod
    def log_pgf(self, z: Values) -> Values:
        r"""The logarithm of :math:`E[z^N]`, which does not underflow in a large portfolio."""

    @abstractmethod
    def factorial_moment(self, order: int) -> float:
        r""":math:`E[N (N-1) \cdots (N - k + 1)]` for order :math:`k`."""

    def pgf(self, z: Values) -> Values:
        """The generating function :math:`E[z^N]`, for real or complex :math:`z`."""
        return np.exp(self.log_pgf(z))

    def pmf(self, count: Values) -> Values:
        """The probability of exactly ``count`` claims."""
        return check.unwrap(self._frozen.pmf(check.whole("count", count)))

    def mean(self) -> float:
        """The expected number of claims."""
        return self.factorial_moment(1)

    def var(self) -> float:
        """The variance of the number of claims."""
        return float(self._frozen.var())

    def sample(self, size: int, rng: np.random.Generator) -> Values:
        """Draw ``size`` claim numbers."""
        return self._frozen.rvs(size=check.runs("size", size, minimum=0), random_state=rng)


@dataclass(frozen=True)
class Poisson(Count):
    """Claims that arrive independently, ``rate`` of them on average.

    Examples
    --------
    >>> round(Poisson(2).pmf(0), 4)
    0.1353
    """

    rate: float

    def __post_init__(self) -> None:
        check.store(self, rate=check.one.non_negative("rate", self.rate))

    @property
    def _frozen(self) -> Any:
        return stats.poisson(self.rate)

    def panjer_coefficients(self) -> tuple[float, float]:
        return 0.0, self.rate

    def log_pgf(self, z: Values) -> Values:
        return self.rate * (_points(z) - 1)

    def factorial_moment(self, order: int) -> float:
        return self.rate ** _order(order)


@dataclass(frozen=True)
class NegativeBinomial(Count):
    """A Poisson count whose rate is gamma distributed, with mean ``rate`` and shape ``shape``.

    The variance is ``rate + rate**2 / shape``. Shape 1 is the geometric distribution.

    Examples
    --------
    >>> round(NegativeBinomial(rate=2, shape=4).var(), 4)
    3.0
    """

    rate: float
    shape: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.non_negative("rate", self.rate)
        check.positive("shape", self.shape)

    @property
    def _frozen(self) -> Any:
        return stats.nbinom(self.shape, self.shape / (self.shape + self.rate))

    def panjer_coefficients(self) -> tuple[float, float]:
        a = self.rate / (self.shape + self.rate)
        return a, (self.shape - 1) * a

    def log_pgf(self, z: Values) -> Values:
        return -self.shape * special.log1p(self.rate / self.shape * (1 - _points(z)))

    def factorial_moment(self, order: int) -> float:
        return float(np.prod(self.rate * (1 + np.arange(_order(order)) / self.shape)))

    def var(self) -> float:
        """The variance, which exceeds the mean."""
        return self.rate * (1 + self.rate / self.shape)


@dataclass(frozen=True)
class Binomial(Count):
    """At most one claim from each of ``trials`` risks, each with ``probability``.

    Examples
    --------
    >>> Binomial(trials=10, probability=0.5).var()
    2.5
    """

    trials: int
    probability: float

    def __post_init__(self) -> None:
        trials = check.one.whole("trials", self.trials, minimum=1)
        probability = check.one.probability("probability", self.probability)
        check.store(self, trials=trials, probability=probability)

    @property
    def _frozen(self) -> Any:
        return stats.binom(self.trials, self.probability)

    def panjer_coefficients(self) -> tuple[float, float]:
        if self.probability == 1:
            raise ValueError("Panjer's recursion needs a probability below 1. Use method='fft'.")
        odds = self.probability / (1 - self.probability)
        return -odds, (self.trials + 1) * odds

    def log_pgf(self, z: Values) -> Values:
        return special.xlog1py(self.trials, self.probability * (_points(z) - 1))

    def pgf(self, z: Values) -> Values:
        # The base can be zero or negative, where it has no real logarithm.
        return (1 + self.probability * (_points(z) - 1)) ** self.trials

    def factorial_moment(self, order: int) -> float:
        return float(
            np.prod(self.probability * np.maximum(self.trials - np.arange(_order(order)), 0))
        )
