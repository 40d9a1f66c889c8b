"""The classical surplus process, and the probability that it ever falls below zero."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values
from actuarial_lib.losses import Layer, NegativeBinomial, as_severity, compound_fft


@dataclass(frozen=True, eq=False)
class SurplusProcess:
    r"""Premiums come in steadily and Poisson claims go out: :math:`s + ct - \sum_i U_i`.

    Parameters
    ----------
    claim_rate : float
        Claims per unit of time, :math:`\lambda`.
    severity : frozen scipy.stats distribution, list of losses or Severity
    premium_rate : float
        Premium per unit of time, :math:`c`. It must exceed the expected claims.

    Examples
    --------
    >>> from scipy import stats
    >>> insurer = SurplusProcess(claim_rate=1, severity=stats.expon(), premium_rate=2)
    >>> round(insurer.ruin_probability(2), 5), round(insurer.adjustment_coefficient(), 5)
    (0.18394, 0.5)
    """

    claim_rate: float
    severity: Any
    premium_rate: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.positive("claim_rate", self.claim_rate)
        premium = check.real("premium_rate", self.premium_rate)
        check.store(self, severity=as_severity(self.severity))
        if not 0 < self.expected_claims < np.inf:
            raise ValueError(
                f"severity must have a finite positive mean, not {self.severity.mean():g}. "
                "With an infinite mean ruin is certain; cap the claims with a Layer."
            )
        check.require(
            "premium_rate",
            premium,
            premium > self.expected_claims * (1 + 1e-9),
            f"above the expected claims of {self.expected_claims:g} per unit of time",
            "Otherwise ruin is certain. Raise the premium.",
        )

    @property
    def expected_claims(self) -> float:
        """The expected claims per unit of time."""
        return self.claim_rate * self.severity.mean()

    def net_premium_rate(self, retention: Values, reinsurance_loading: float) -> Values:
        r"""The premium left after buying cover: :math:`c - (1 + \theta) \lambda E[(U - b)_+]`."""
        check.alike(retention=retention, reinsurance_loading=reinsurance_loading)
        price = (
            1 + check.non_negative("reinsurance_loading", reinsurance_loading)
        ) * self.claim_rate
        return check.unwrap(self.premium_rate - price * self.severity.stop_loss(retention))

    def reinsured(self, retention: float, reinsurance_loading: float) -> "SurplusProcess":
        """The process under unlimited excess-of-loss cover with a fixed retention."""
        check.one.non_negative("reinsurance_loading", reinsurance_loading)
        if check.one.positive("retention", retention, allow_infinite=True) == np.inf:
            return self
        kept = Layer(retention=retention).retained(self.severity)
        premium = self.net_premium_rate(retention, reinsurance_loading)
        if premium <= self.claim_rate * kept.mean() * (1 + 1e-9):
            raise ValueError(
                f"retention = {retention:g} leaves a premium of {premium:g} for expected claims "
                f"of {self.claim_rate * kept.mean():g}, so ruin is certain. Raise the retention."
            )
        return SurplusProcess(self.claim_rate, kept, premium)

    def ruin_probability(self, surplus: Values) -> Values:
        """The probability of ever falling below zero, good to about 1e-6.

        By Pollaczek and Khinchine's formula the deepest fall below the start is a geometric sum
        of record drops, each with density :math:`S(x) / E[U]`.
        """
        surplus = check.non_negative("surplus", surplus)
        mean, first_drop = self.severity.mean(), self.expected_claims / self.premium_rate
        top = max(surplus.max(initial=0), mean)
        check.require("surplus", top, top <= 1e4 * mean, f"at most 10,000 mean claims of {mean:g}")
        points = int(np.clip(1000 * top / mean, 2**14, 2**21))
        edges = np.r_[0, (np.arange(points + 1) + 0.5) * top / points]
        drops = self.severity.integrate_sf(edges, nodes=3) / mean
        records = NegativeBinomial(rate=first_drop / (1 - first_drop), shape=1)
        above = np.maximum(1 - np.cumsum(compound_fft(records, drops)), 0)
        return check.unwrap(np.interp(surplus, edges, np.r_[first_drop, above]))

    def survival_probability(self, surplus: Values) -> Values:
        """The probability of never falling below zero."""
        return 1 - self.ruin_probability(surplus)

    def adjustment_coefficient(self) -> float:
        r"""The root :math:`R` of :math:`\lambda \int_0^\infty e^{Rx} S(x)\,dx = c`.

        Lundberg's inequality bounds the ruin probability by :math:`e^{-Rs}`.
        """
        top = self.severity._knots[-1]
        edges, last = np.linspace(0, top, 400), self.severity.sf(top)

        def excess(rate: float) -> float:
            grown = self.severity.integrate_sf(edges, lambda x: np.exp(rate * x)).sum()
            return self.claim_rate * grown - self.premium_rate

        if excess(600 / top) > 0:
            rate = optimize.brentq(excess, 0, 600 / top, xtol=1e-14 / top, maxiter=2000)
            # With a heavy tail the integral owes its value to where it was cut off.
            if top * np.exp(rate * top) * last < 1e-9 * self.severity.mean():
                return float(rate)
        raise ValueError(
            "severity has too heavy a tail for an adjustment coefficient. Use ruin_probability, "
            "or cap the claims with reinsured()."
        )


def exponential_ruin_probability(surplus: Values, mean_claim: float, loading: float) -> Values:
    r"""The closed form :math:`e^{-\theta s / ((1 + \theta) \mu)} / (1 + \theta)`.

    It holds for exponential claims of mean :math:`\mu`, and a premium that exceeds the expected
    claims by the fraction ``loading``.

    Examples
    --------
    >>> round(exponential_ruin_probability(2, mean_claim=1, loading=1), 5)
    0.18394
    """
    check.alike(surplus=surplus, mean_claim=mean_claim)
    surplus = check.non_negative("surplus", surplus)
    loading = check.one.positive("loading", loading)
    rate = loading / (1 + loading) / check.positive("mean_claim", mean_claim)
    return check.unwrap(np.exp(-rate * surplus) / (1 + loading))
