"""Dependence between two risks, apart from the distribution of each."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import integrate, optimize, special

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._quadrature import unit_interval


def _inside(u: Values) -> Array:
    return np.clip(u, 1e-100, 1 - 1e-16)


def _positive_tau(tau: float) -> float:
    return check.one.probability("tau", tau, strict=True)


class Copula(ABC):
    """The joint distribution of two uniform variables, the ranks of two risks.

    All the families here are symmetric in their two arguments.
    """

    @abstractmethod
    def _conditional(self, v: Array, u: Array) -> Array: ...

    @abstractmethod
    def _invert(self, level: Array, u: Array) -> Array: ...

    def _cdf(self, u: Array, v: Array) -> Array:
        nodes, weights = unit_interval()
        low, high = np.minimum(u, v)[..., None], np.maximum(u, v)[..., None]
        # Under negative dependence the integrand turns sharply near 1 - high, so split there.
        turn = np.minimum(low, 1 - high)
        parts = ((0, turn), (turn, low - turn))
        return np.sum(
            [(w * self._conditional(high, _inside(a + w * nodes))) @ weights for a, w in parts], 0
        )

    @abstractmethod
    def kendall_tau(self) -> float:
        """The probability that two draws are ordered alike, less that they are not."""

    def tail_dependence(self) -> tuple[float, float]:
        """The limiting chance that one risk is extreme if the other is: (lower, upper)."""
        return 0.0, 0.0

    def cdf(self, u: Values, v: Values) -> Values:
        r""":math:`C(u, v) = P(U \le u, V \le v)`."""
        check.alike(u=u, v=v)
        u, v = np.broadcast_arrays(check.probability("u", u), check.probability("v", v))
        value = self._cdf(_inside(u), _inside(v))
        return check.unwrap(np.clip(value, np.maximum(u + v - 1, 0), np.minimum(u, v)))

    def survival(self, u: Values, v: Values) -> Values:
        """:math:`P(U > u, V > v)`."""
        both_below = self.cdf(u, v)
        return check.unwrap(np.maximum(1 - np.asarray(u) - np.asarray(v) + both_below, 0))

    def conditional(self, v: Values, given: Values) -> Values:
        r""":math:`P(V \le v \mid U = u)`, with :math:`u` passed as ``given``."""
        check.alike(v=v, given=given)
        v, u = np.broadcast_arrays(check.probability("v", v), check.probability("given", given))
        value = self._conditional(_inside(v), _inside(u))
        return check.unwrap(np.where((v == 0) | (v == 1), v, np.clip(value, 0, 1)))

    def spearman_rho(self) -> float:
        r"""The correlation of the ranks, :math:`3 - 12 \iint u\, P(V \le v \mid u)\,du\,dv`."""
        nodes, weights = unit_interval(601)
        below = self._conditional(nodes[None, :], nodes[:, None]) @ weights
        return float(3 - 12 * (nodes * below) @ weights)

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        """Draw ``size`` pairs of ranks, one pair a row."""
        u, level = _inside(rng.random((2, check.runs("size", size, 2, minimum=0))))
        return np.column_stack([u, _inside(self._invert(level, u))])


@dataclass(frozen=True)
class IndependenceCopula(Copula):
    """:math:`C(u, v) = uv`.

    Examples
    --------
    >>> IndependenceCopula().cdf(0.5, 0.5)
    0.25
    """

    def _cdf(self, u: Array, v: Array) -> Array:
        return u * v

    def _conditional(self, v: Array, u: Array) -> Array:
        return v + 0 * u

    def _invert(self, level: Array, u: Array) -> Array:
        return level

    def kendall_tau(self) -> float:
        return 0.0


def _check_correlation(correlation: float) -> None:
    value = check.real("correlation", correlation)
    check.require("correlation", value, np.abs(value) < 1, "strictly between -1 and 1")


def _correlation_for(tau: float) -> float:
    value = check.one.real("tau", tau)
    check.require("tau", value, np.abs(value) < 1, "strictly between -1 and 1")
    return float(np.sin(np.pi * value / 2))


@dataclass(frozen=True)
class GaussCopula(Copula):
    """The ranks of a bivariate normal distribution. Its extremes are independent in the limit.

    Examples
    --------
    >>> round(GaussCopula(correlation=0.5).cdf(0.5, 0.5), 6)
    0.333333
    """

    correlation: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        _check_correlation(self.correlation)

    @classmethod
    def from_kendall_tau(cls, tau: float) -> "GaussCopula":
        r"""The copula with correlation :math:`\sin(\pi \tau / 2)`."""
        return cls(_correlation_for(tau))

    def _conditional(self, v: Array, u: Array) -> Array:
        rho = self.correlation
        return special.ndtr((special.ndtri(v) - rho * special.ndtri(u)) / np.sqrt(1 - rho**2))

    def _invert(self, level: Array, u: Array) -> Array:
        rho = self.correlation
        return special.ndtr(rho * special.ndtri(u) + np.sqrt(1 - rho**2) * special.ndtri(level))

    def kendall_tau(self) -> float:
        return float(2 / np.pi * np.arcsin(self.correlation))


@dataclass(frozen=True)
class StudentCopula(Copula):
    """The ranks of a bivariate t distribution, dependent in both tails.

    Examples
    --------
    >>> round(StudentCopula(correlation=0.5, degrees_of_freedom=4).tail_dependence()[1], 4)
    0.2532
    """

    correlation: float
    degrees_of_freedom: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        _check_correlation(self.correlation)
        freedom = check.real("degrees_of_freedom", self.degrees_of_freedom)
        check.require("degrees_of_freedom", freedom, freedom >= 1, "at least 1")

    @classmethod
    def from_kendall_tau(cls, tau: float, degrees_of_freedom: float) -> "StudentCopula":
        r"""The copula with correlation :math:`\sin(\pi \tau / 2)`."""
        return cls(_correlation_for(tau), degrees_of_freedom)

    def _centre_and_spread(self, u: Array) -> tuple[Array, Array]:
        nu, rho = self.degrees_of_freedom, self.correlation
        x = special.stdtrit(nu, u)
        return rho * x, np.sqrt((nu + x**2) * (1 - rho**2) / (nu + 1))

    def _conditional(self, v: Array, u: Array) -> Array:
        nu, (centre, spread) = self.degrees_of_freedom, self._centre_and_spread(u)
        return special.stdtr(nu + 1, (special.stdtrit(nu, v) - centre) / spread)

    def _invert(self, level: Array, u: Array) -> Array:
        nu, (centre, spread) = self.degrees_of_freedom, self._centre_and_spread(u)
        return special.stdtr(nu, centre + spread * special.stdtrit(nu + 1, level))

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        nu, rho, size = (
            self.degrees_of_freedom,
            self.correlation,
            check.runs("size", size, 2, minimum=0),
        )
        normal = rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], size, method="cholesky")
        return _inside(special.stdtr(nu, normal / np.sqrt(rng.chisquare(nu, (size, 1)) / nu)))

    def kendall_tau(self) -> float:
        return float(2 / np.pi * np.arcsin(self.correlation))

    def tail_dependence(self) -> tuple[float, float]:
        nu, rho = self.degrees_of_freedom, self.correlation
        both = float(2 * special.stdtr(nu + 1, -np.sqrt((nu + 1) * (1 - rho) / (1 + rho))))
        return both, both


@dataclass(frozen=True)
class ClaytonCopula(Copula):
    r""":math:`C(u, v) = (u^{-\theta} + v^{-\theta} - 1)^{-1/\theta}`: small values go together.

    Examples
    --------
    >>> ClaytonCopula(theta=2).kendall_tau()
    0.5
    """

    theta: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.positive("theta", self.theta)

    @classmethod
    def from_kendall_tau(cls, tau: float) -> "ClaytonCopula":
        r"""The copula with :math:`\theta = 2 \tau / (1 - \tau)`."""
        return cls(2 * _positive_tau(tau) / (1 - tau))

    def _cdf(self, u: Array, v: Array) -> Array:
        low, high = np.minimum(u, v), np.maximum(u, v)
        excess = (low / high) ** self.theta * -np.expm1(self.theta * np.log(high))
        return low * np.exp(-np.log1p(excess) / self.theta)

    def _conditional(self, v: Array, u: Array) -> Array:
        return (self._cdf(u, v) / u) ** (1 + self.theta)

    def _invert(self, level: Array, u: Array) -> Array:
        gap = np.expm1(-self.theta / (1 + self.theta) * np.log(level))
        return u * (u**self.theta + gap) ** (-1 / self.theta)

    def kendall_tau(self) -> float:
        return self.theta / (self.theta + 2)

    def tail_dependence(self) -> tuple[float, float]:
        return 2 ** (-1 / self.theta), 0.0


@dataclass(frozen=True)
class GumbelCopula(Copula):
    r""":math:`-\ln C = ((-\ln u)^\theta + (-\ln v)^\theta)^{1/\theta}`: large values go together.

    Examples
    --------
    >>> round(GumbelCopula.from_kendall_tau(0.5).tail_dependence()[1], 4)
    0.5858
    """

    theta: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        theta = check.real("theta", self.theta)
        check.require("theta", theta, theta >= 1, "at least 1", "Pass 1 for independence.")

    @classmethod
    def from_kendall_tau(cls, tau: float) -> "GumbelCopula":
        r"""The copula with :math:`\theta = 1 / (1 - \tau)`."""
        return cls(1 / (1 - _positive_tau(tau)))

    def _norm(self, x: Array, y: Array) -> Array:
        low, high = np.minimum(x, y), np.maximum(x, y)
        return high * (1 + (low / high) ** self.theta) ** (1 / self.theta)

    def _cdf(self, u: Array, v: Array) -> Array:
        return np.exp(-self._norm(-np.log(u), -np.log(v)))

    def _conditional(self, v: Array, u: Array) -> Array:
        x = -np.log(u)
        norm = self._norm(x, -np.log(v))
        return np.exp(x - norm) * (x / norm) ** (self.theta - 1)

    def _invert(self, level: Array, u: Array) -> Array:
        if self.theta == 1:
            return level
        # The norm z solves z + k ln z = x + k ln x - ln(level), which is Wright's omega.
        x, k = -np.log(u), self.theta - 1
        norm = k * special.wrightomega((x - np.log(level)) / k + np.log(x / k))
        return np.exp(-norm * (1 - np.minimum(x / norm, 1) ** self.theta) ** (1 / self.theta))

    def kendall_tau(self) -> float:
        return 1 - 1 / self.theta

    def tail_dependence(self) -> tuple[float, float]:
        return 0.0, 2 - 2 ** (1 / self.theta)


@dataclass(frozen=True)
class FrankCopula(Copula):
    r"""A copula that is dependent in the middle, and in neither tail.

    .. math:: C(u, v) = -\frac1\theta \ln\Big(1 +
              \frac{(e^{-\theta u} - 1)(e^{-\theta v} - 1)}{e^{-\theta} - 1}\Big)

    Examples
    --------
    >>> round(FrankCopula.from_kendall_tau(0.5).theta, 3)
    5.736
    """

    theta: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        theta = check.real("theta", self.theta)
        holds = (np.abs(theta) >= 1e-6) & (np.abs(theta) <= 300)
        advice = "For no dependence use IndependenceCopula."
        check.require("theta", theta, holds, "between 1e-6 and 300 in size", advice)

    @classmethod
    def from_kendall_tau(cls, tau: float) -> "FrankCopula":
        """The copula with this Kendall's tau, found numerically."""
        size = abs(check.one.real("tau", tau))
        check.require("tau", size, (size > 1e-3) & (size < 0.98), "between 0.001 and 0.98 in size")
        theta = optimize.brentq(lambda t: cls(t).kendall_tau() - size, 1e-3, 300)
        return cls(float(np.copysign(theta, tau)))

    def _terms(self, u: Array, v: Array) -> tuple[Array, Array]:
        """Two terms of one sign, whose sum is the usual denominator without its cancellation."""
        t = self.theta
        return np.exp(-t * u) * np.expm1(-t * v), np.exp(-t * v) * np.expm1(-t * (1 - v))

    def _cdf(self, u: Array, v: Array) -> Array:
        first, second = self._terms(u, v)
        return -np.log((first + second) / np.expm1(-self.theta)) / self.theta

    def _conditional(self, v: Array, u: Array) -> Array:
        first, second = self._terms(u, v)
        return first / (first + second)

    def _invert(self, level: Array, u: Array) -> Array:
        rest = (1 - level) * np.exp(-self.theta * u)
        return np.log((rest + level) / (rest + level * np.exp(-self.theta))) / self.theta

    def kendall_tau(self) -> float:
        size = abs(self.theta)
        area = integrate.quad(lambda t: 1 / special.exprel(t) - 1 + t / 2, 0, size)[0]
        return float(np.copysign(4 * area / size**2, self.theta))


def match_spearman_rho(family: Callable[[float], Copula], rho: float) -> Copula:
    """The member of a family that has rank correlation ``rho``, between 0.01 and 0.99.

    ``family`` makes a copula from Kendall's tau, as each ``from_kendall_tau`` does.

    Examples
    --------
    >>> round(match_spearman_rho(GaussCopula.from_kendall_tau, 0.8).correlation, 4)
    0.8135
    """
    value = check.one.real("rho", rho)
    check.require("rho", value, (value >= 0.01) & (value <= 0.99), "between 0.01 and 0.99")
    return family(optimize.brentq(lambda tau: family(tau).spearman_rho() - rho, 2e-3, 0.97))
