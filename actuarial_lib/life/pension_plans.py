"""A stationary defined-benefit plan whose investments surprise its actuary."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.finance import YieldCurve
from actuarial_lib.life.contracts import life_annuity, pure_endowment
from actuarial_lib.life.funding_rules import Amortisation, FundingRule
from actuarial_lib.life.mortality import Mortality


@dataclass(frozen=True, eq=False)
class FundProjection:
    """The fund, contribution and latest loss at the start of each year, along the last axis."""

    fund: Array
    contribution: Array
    loss: Array


@dataclass(frozen=True)
class PensionPlan:
    r"""A plan that pays benefits of 1 a year, so that :math:`AL = (1 + i_L)(AL + NC - 1)`.

    Parameters
    ----------
    liability : float
        :math:`AL`, the value of the pensions earned so far, in years of benefit outgo.
    valuation_rate : float
        :math:`i_L`, the rate at which they are discounted.

    Examples
    --------
    >>> round(PensionPlan(liability=13, valuation_rate=0.04).normal_cost, 6)
    0.5
    """

    liability: float
    valuation_rate: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.positive("liability", self.liability)
        check.rate("valuation_rate", self.valuation_rate)

    @classmethod
    def unit_credit(
        cls, mortality: Mortality, entry_age: int, retirement_age: int, valuation_rate: float
    ) -> "PensionPlan":
        """The plan whose members all join at one age, and earn their pension in equal parts."""
        entry_age = check.one.whole("entry_age", entry_age)
        retirement_age = check.one.whole("retirement_age", retirement_age, maximum=check.MAX_YEARS)
        service = check.one.whole("retirement_age - entry_age", retirement_age - entry_age, 1)
        ages = np.arange(entry_age, retirement_age + mortality.years_left(retirement_age))
        members = mortality.survival(entry_age, ages - entry_age)
        curve, start = YieldCurve.flat(valuation_rate), np.maximum(ages, retirement_age)
        pension = pure_endowment(mortality, curve, ages, start - ages) * life_annuity(
            mortality, curve, start
        )
        earned = np.minimum((ages - entry_age) / service, 1)
        return cls(float(members @ (earned * pension) / members[service:].sum()), valuation_rate)

    @property
    def normal_cost(self) -> float:
        """The contribution that keeps a full fund full, if it earns the valuation rate."""
        return self.steady_contribution(self.valuation_rate)

    def steady_contribution(self, rate: Values) -> Values:
        """The contribution that keeps a full fund full, if it earns ``rate``."""
        rate = check.rate("rate", rate)
        return check.unwrap(1 - self.liability * rate / (1 + rate))

    def project(
        self,
        rule: FundingRule,
        assumed_return: float,
        returns: Values,
        initial_deficit: float = 0.0,
        deficit_years: int = 1,
    ) -> FundProjection:
        """Run the plan through the actual ``returns``: one a year, or a row of them for each run.

        An ``initial_deficit`` is amortised on its own, over ``deficit_years``.
        """
        growth = 1 + np.moveaxis(np.atleast_1d(check.real("returns", returns)), -1, 0)
        check.require("returns", growth - 1, growth > 0, "above -1", "Pass 0.05 for 5%.")
        deficit = check.one.real("initial_deficit", initial_deficit)
        assumed, years = check.one.rate("assumed_return", assumed_return), len(growth)
        instalments = deficit * Amortisation(deficit_years).schedule(
            assumed, max(years + 1, deficit_years)
        )
        target = self.liability - _values_to_come(instalments, assumed)
        planned = instalments + self.steady_contribution(assumed)
        on_losses, on_past = rule._recursion(assumed)
        left_of_losses = _polynomials(rule, assumed)[1].coef
        fund, loss, extra, unpaid, paid = np.zeros((5, years + 1, *growth.shape[1:]))
        fund[0], paid[0] = target[0], planned[0]
        for year, earned in enumerate(growth, start=1):
            fund[year] = earned * (fund[year - 1] + paid[year - 1] - 1)
            # Whatever deficit the earlier losses do not explain is the new loss. Taking it from
            # the returns alone would leave round-off to grow at compound interest.
            loss[year] = target[year] - fund[year] - (1 + assumed) * unpaid[year - 1]
            for series, weights in ((extra, on_losses), (unpaid, left_of_losses)):
                series[year] = _latest(weights, loss[: year + 1]) + _latest(on_past, series[:year])
            paid[year] = planned[year] + extra[year]
        return FundProjection(*(np.moveaxis(array, 0, -1) for array in (fund, paid, loss)))

    def long_run(self, rule: FundingRule, assumed_return: float, actual_return: float) -> pd.Series:
        """Where the ``fund``, the ``contribution`` and the yearly ``loss`` settle, if they do."""
        assumed = check.one.rate("assumed_return", assumed_return)
        error = check.one.rate("actual_return", actual_return) - assumed
        paid, unpaid, whole = _polynomials(rule, assumed)
        feedback = (whole - error * Polynomial([0, 1]) * unpaid).trim()
        if np.any(np.abs(feedback.roots()) <= 1):
            raise ValueError(
                f"The fund never settles at a return of {actual_return:g}: under this rule each "
                "gain or loss breeds a larger one. Pay losses off sooner."
            )
        loss = -error * self.liability / (1 + assumed) / feedback(1)
        return pd.Series(
            {
                "fund": self.liability - loss * (paid + unpaid)(1),
                "contribution": self.steady_contribution(assumed) + loss * paid(1),
                "loss": loss * whole(1),
            }
        )


def _polynomials(rule: FundingRule, assumed: float) -> tuple[Polynomial, Polynomial, Polynomial]:
    """Over the third, the first generates a loss's payments and the second what each leaves."""
    on_losses, on_payments = rule._recursion(assumed)
    paid, whole = Polynomial(on_losses), Polynomial(np.r_[1, -on_payments])
    return paid, (whole - paid) // Polynomial([1, -1 - assumed]), whole


def _values_to_come(payments: Array, rate: float) -> Array:
    values = np.r_[payments, 0]
    for year in reversed(range(payments.size)):
        values[year] += values[year + 1] / (1 + rate)
    return values


def _latest(weights: Array, history: Array) -> Array:
    recent = history[::-1][: weights.size]
    return np.tensordot(weights[: len(recent)], recent, axes=1)
