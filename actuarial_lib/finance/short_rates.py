"""The Hull–White model of the short rate, fitted to today's yield curve."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize
from scipy.special import logsumexp

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._decay import decayed_time
from actuarial_lib._quadrature import between
from actuarial_lib.finance.options import Kind, black
from actuarial_lib.finance.yield_curves import YieldCurve


@dataclass(frozen=True)
class HullWhite:
    r"""The model :math:`dr = \kappa(\theta(t) - r)\,dt + \sigma\,dW`, with today's bond prices.

    Its state is the *surprise*: the short rate less the forward rate that today's curve gives
    for that date. Rates may be negative, and zero mean reversion gives the Ho–Lee model.

    Parameters
    ----------
    curve : YieldCurve
    mean_reversion : float
        :math:`\kappa`, per year.
    volatility : float
        :math:`\sigma`, as a fraction: 0.01 for one percentage point over the root of a year.

    Examples
    --------
    >>> model = HullWhite(YieldCurve.flat(0.05), mean_reversion=0.1, volatility=0.01)
    >>> round(model.bond_option(expiry=1, maturity=5, strike=0.8), 5)
    0.02409
    """

    curve: YieldCurve
    mean_reversion: float
    volatility: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.non_negative("mean_reversion", self.mean_reversion)
        check.probability("volatility", self.volatility)

    def sensitivity(self, term: Values) -> Values:
        r"""The fall :math:`(1 - e^{-\kappa s})/\kappa` in a log bond price per unit of the rate."""
        return check.unwrap(decayed_time(self.mean_reversion, check.non_negative("term", term)))

    def variance(self, time: Values) -> Values:
        """The variance of the short rate at ``time``."""
        span = decayed_time(2 * self.mean_reversion, check.non_negative("time", time))
        return check.unwrap(self.volatility**2 * span)

    def bond_price(self, time: Values, maturity: Values, surprise: Values) -> Values:
        """The price at ``time`` of 1 paid at ``maturity``, given the surprise by then."""
        check.alike(time=time, maturity=maturity, surprise=surprise)
        slope = self._slope(time, maturity)
        change = slope * check.real("surprise", surprise) + slope**2 * self.variance(time) / 2
        forward = self.curve.discount(maturity) / self.curve.discount(time)
        return check.unwrap(forward * np.exp(-change))

    def bond_option(
        self, expiry: Values, maturity: Values, strike: Values, kind: Kind = "call"
    ) -> Values:
        """Today's price of a European option on a zero-coupon bond."""
        check.alike(expiry=expiry, maturity=maturity, strike=strike)
        deviation = self._slope(expiry, maturity) * np.sqrt(self.variance(expiry))
        discount = self.curve.discount(expiry)
        return discount * black(self.curve.discount(maturity) / discount, strike, deviation, kind)

    def critical_prices(
        self, expiry: float, dates: Values, payments: Values, strike: float
    ) -> Array:
        """Jamshidian's strikes: the bond prices at which the payments are worth ``strike``."""
        expiry = check.one.non_negative("expiry", expiry)
        dates = check.vector("dates", check.real("dates", dates))
        payments = check.vector("payments", check.non_negative("payments", payments))
        check.same_length(dates=dates, payments=payments)
        check.require("dates", dates, dates > expiry, f"after the expiry at {expiry:g}")
        check.positive("the sum of the payments", payments.sum())
        start, slope = np.log(self.bond_price(expiry, dates, 0)), self._slope(expiry, dates)
        target = np.log(check.one.positive("strike", strike))

        def excess(surprise: float) -> float:
            return logsumexp(start - slope * surprise, b=payments) - target

        reach = (abs(excess(0)) + 1) / slope.min()
        return np.exp(start - slope * optimize.brentq(excess, -reach, reach, xtol=1e-15))

    def coupon_bond_option(
        self, expiry: float, dates: Values, payments: Values, strike: float, kind: Kind = "call"
    ) -> float:
        """An option on several payments, as a sum of options on each."""
        strikes = self.critical_prices(expiry, dates, payments, strike)
        return float(np.dot(payments, self.bond_option(expiry, dates, strikes, kind)).sum())

    def simulate(self, time: float, runs: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """The surprise at ``time``, and the bank account's discount factor, under risk neutrality.

        The pair is drawn from its exact distribution, so there is no error from time steps.
        """
        time = check.one.non_negative("time", time)
        covariance = (self.volatility * self.sensitivity(time)) ** 2 / 2
        # The closed form of this integral cancels badly where the mean reversion is small.
        times, weights = between(np.linspace(0, time, 21), 12)
        spread = self.volatility**2 * np.sum(weights * self.sensitivity(times) ** 2)
        matrix = [[self.variance(time), covariance], [covariance, spread]]
        rate, integral = rng.multivariate_normal([0, 0], matrix, check.runs("runs", runs)).T
        return rate + covariance, self.curve.discount(time) * np.exp(-integral - spread / 2)

    def _slope(self, time: Values, maturity: Values) -> Values:
        term = check.real("maturity", maturity) - check.non_negative("time", time)
        return self.sensitivity(check.non_negative("the time left to maturity", term))
