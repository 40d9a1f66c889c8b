"""Next year's loss ratio, allowing for doubt about the parameters and about the model."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy import special, stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values

Family = Literal["normal", "lognormal"]


def _history(ratios: Values, family: str) -> Array:
    """The ratios, or their logarithms. The last axis is time, so many histories go at once."""
    check.one_of("family", family, ("normal", "lognormal"))
    x = (
        check.real("ratios", ratios)
        if family == "normal"
        else np.log(check.positive("ratios", ratios))
    )
    if x.ndim == 0 or x.size == 0 or x.shape[-1] < 2 or np.any(np.ptp(x, axis=-1) == 0):
        raise ValueError("ratios must hold two years or more, not all equal.")
    return x


@dataclass(frozen=True)
class NormalGamma:
    """A belief about a normal distribution's mean and precision. The default is ignorance.

    The precision is gamma with ``shape`` and ``rate``. Given the precision, the mean is normal
    round ``centre``, and as certain as the average of ``weight`` observations.

    Examples
    --------
    >>> NormalGamma().updated([1, 3])
    NormalGamma(shape=0.5, rate=1.0, centre=2.0, weight=2.0)
    """

    shape: float = -0.5
    rate: Values = 0.0
    centre: Values = 0.0
    weight: float = 0.0

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.require("shape", self.shape, check.real("shape", self.shape) >= -0.5, "at least -0.5")
        rate, centre = check.non_negative("rate", self.rate), check.real("centre", self.centre)
        check.alike(rate=rate, centre=centre)
        check.whole("the number of rates and centres", min(rate.size, centre.size), minimum=1)
        check.store(self, rate=check.unwrap(rate), centre=check.unwrap(centre))
        check.non_negative("weight", self.weight)

    def updated(self, observations: Values) -> "NormalGamma":
        """The belief after these observations."""
        x = np.atleast_1d(check.real("observations", observations))
        check.whole("the number of observations", x.size, minimum=1)
        check.alike(rate=self.rate, centre=self.centre, observations=x[..., 0])
        n, mean, weight = x.shape[-1], x.mean(axis=-1), self.weight + x.shape[-1]
        surprise = self.weight * n * (mean - self.centre) ** 2 / weight
        rate = check.unwrap(self.rate + (n * x.var(axis=-1) + surprise) / 2)
        centre = check.unwrap((self.weight * self.centre + n * mean) / weight)
        return NormalGamma(self.shape + n / 2, rate, centre, weight)

    def predictive(self) -> Any:
        """The Student distribution of the next observation, frozen."""
        if self.shape <= 0 or self.weight == 0 or np.any(np.asarray(self.rate) == 0):
            raise ValueError("This belief is improper. Update it with two different observations.")
        scale = np.sqrt(self.rate * (self.weight + 1) / (self.shape * self.weight))
        return stats.t(2 * self.shape, self.centre, scale)


@dataclass(frozen=True, eq=False)
class LossRatioForecast:
    """A distribution for the ratio and one for its logarithm, mixed.

    Attributes
    ----------
    normal_probability : float or ndarray
        The weight of the first.
    """

    _direct: Any
    _logarithm: Any
    normal_probability: Values

    def cdf(self, ratio: Values) -> Values:
        """The probability of at most ``ratio``."""
        x, p = check.real("ratio", ratio), self.normal_probability
        logs = np.where(x > 0, np.log(np.where(x > 0, x, 1)), -np.inf)
        return check.unwrap(p * self._direct.cdf(x) + (1 - p) * self._logarithm.cdf(logs))

    def pdf(self, ratio: Values) -> Values:
        """The density."""
        x, p = check.real("ratio", ratio), self.normal_probability
        safe = np.where(x > 0, x, 1)
        other = (x > 0) * self._logarithm.pdf(np.log(safe)) / safe
        return check.unwrap(p * self._direct.pdf(x) + (1 - p) * other)

    def quantile(self, level: Values) -> Values:
        """The value at risk. That of a mixture lies between those of its two parts."""
        level, p = check.probability("level", level, strict=True), self.normal_probability
        direct, other = self._direct.ppf(level), np.exp(np.minimum(self._logarithm.ppf(level), 700))
        ends = np.arcsinh([np.where(p == 0, other, direct), np.where(p == 1, direct, other)])
        low, high = ends.min(axis=0), ends.max(axis=0)
        for _ in range(70 if np.any(low < high) else 0):
            middle = (low + high) / 2
            reached = self.cdf(np.sinh(middle)) >= level
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return check.unwrap(np.sinh(high))


def plug_in_forecast(ratios: Values, family: Family = "normal") -> LossRatioForecast:
    """The distribution with the maximum likelihood parameters, as if they were the truth.

    Examples
    --------
    >>> round(plug_in_forecast([0.6, 0.8]).quantile(0.975), 3)
    0.896
    """
    x = _history(ratios, family)
    fitted = stats.norm(x.mean(axis=-1), x.std(axis=-1))
    return LossRatioForecast(fitted, fitted, float(family == "normal"))


def bayesian_forecast(
    ratios: Values, family: Family = "normal", prior: NormalGamma | None = None
) -> LossRatioForecast:
    """The posterior predictive distribution. For the lognormal the prior is on the logarithm.

    Examples
    --------
    >>> round(bayesian_forecast([0.6, 0.8]).quantile(0.975), 3)
    2.901
    """
    student = (prior or NormalGamma()).updated(_history(ratios, family)).predictive()
    return LossRatioForecast(student, student, float(family == "normal"))


def model_averaged_forecast(ratios: Values, prior_normal: float = 0.5) -> LossRatioForecast:
    r"""Kondo and Saito's mixture of the normal and the lognormal predictive distributions.

    The odds on the normal are the prior odds times :math:`(s_{\ln x} / s_x)^{n-1} \prod_i x_i`.
    They depend on the unit of the ratios: the method is stated for fractions, not percentages.

    Examples
    --------
    >>> round(model_averaged_forecast([0.6, 0.8, 0.7]).normal_probability, 3)
    0.411
    """
    x, logs = _history(ratios, "normal"), _history(ratios, "lognormal")
    evidence = (x.shape[-1] - 1) * np.log(logs.std(axis=-1) / x.std(axis=-1)) + logs.sum(axis=-1)
    p = special.expit(special.logit(check.one.probability("prior_normal", prior_normal)) + evidence)
    parts = (NormalGamma().updated(values).predictive() for values in (x, logs))
    return LossRatioForecast(next(parts), next(parts), check.unwrap(p))
