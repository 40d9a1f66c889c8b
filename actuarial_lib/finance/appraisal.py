"""The value of a non-life insurer as a going concern."""

from dataclasses import dataclass

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values


@dataclass(frozen=True, kw_only=True)
class Insurer:
    r"""Albrecht's insurer, worth :math:`(ROE - g)/(i + p - g)` times its equity.

    Amounts are multiples of equity, and rates are yearly fractions.

    Parameters
    ----------
    combined_ratio : float
        Claims and expenses over premiums.
    premiums, reserves : float
        Reserves earn the risk-free rate :math:`i`.
    growth : float
        :math:`g`, of all amounts. Profit is kept back to make equity grow with them.
    risk_premium : float
        :math:`p`, which shareholders ask above the risk-free rate.
    tax : float
    excess_return : float
        What the invested equity earns above the risk-free rate.

    Examples
    --------
    >>> insurer = Insurer(combined_ratio=1, premiums=2, reserves=1, growth=0,
    ...                   risk_premium=0.05, tax=0)
    >>> round(insurer.value(rate=0.05), 6)
    1.0
    """

    combined_ratio: float
    premiums: float
    reserves: float
    growth: float
    risk_premium: float
    tax: float
    excess_return: float = 0.0

    def __post_init__(self) -> None:
        check.single_fields(self)
        ratio = check.non_negative("combined_ratio", self.combined_ratio)
        check.require("combined_ratio", ratio, ratio < 10, "below 10", "Pass 0.95 for 95%.")
        check.positive("premiums", self.premiums)
        check.non_negative("reserves", self.reserves)
        check.require("tax", self.tax, check.probability("tax", self.tax) < 1, "below 1")
        for name in ("growth", "risk_premium", "excess_return"):
            check.rate(name, getattr(self, name))

    def return_on_equity(self, rate: Values) -> Values:
        """A year's profit after tax, at the risk-free ``rate``."""
        investments = check.rate("rate", rate) * (1 + self.reserves) + self.excess_return
        underwriting = (1 - self.combined_ratio) * self.premiums
        return check.unwrap((investments + underwriting) * (1 - self.tax))

    def value(self, rate: Values) -> Values:
        """The present value of all dividends. It is negative if growth outruns the profit."""
        return check.unwrap((self.return_on_equity(rate) - self.growth) / self._net_rate(rate))

    def sensitivity(self, rate: Values) -> Values:
        """The derivative of the value in the risk-free rate, with all money invested short."""
        invested = (1 + self.reserves) * (1 - self.tax)
        return check.unwrap((invested - self.value(rate)) / self._net_rate(rate))

    @property
    def critical_combined_ratio(self) -> float:
        """The combined ratio above which a rise in rates makes the insurer worth more."""
        needed = (1 + self.reserves) * (self.risk_premium - self.growth) + self.growth / (
            1 - self.tax
        )
        return 1 - (needed - self.excess_return) / self.premiums

    def bond_effect(self, rate: Values, change: Values, maturity: Values) -> Values:
        """The change in value of reserves held in zero-coupon bonds, when ``rate`` changes."""
        check.alike(rate=rate, change=change, maturity=maturity)
        rate, maturity = check.rate("rate", rate), check.non_negative("maturity", maturity)
        before = 1 + rate + self.risk_premium
        after = check.positive("1 + the new discount rate", before + check.rate("change", change))
        repaid = self.reserves * (1 + rate * (1 - self.tax)) ** maturity
        return check.unwrap(repaid * (after**-maturity - before**-maturity))

    def _net_rate(self, rate: Values) -> Values:
        net = np.asarray(check.rate("rate", rate) + self.risk_premium - self.growth)
        advice = "Dividends that grow as fast as they are discounted have no finite value."
        return check.require("rate + risk_premium - growth", net, net > 1e-12, "positive", advice)
