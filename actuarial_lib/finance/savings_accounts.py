"""Savings accounts whose rate and balance follow the market slowly."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._decay import decayed_time
from actuarial_lib._optimise import minimise_scalar


@dataclass(frozen=True)
class SavingsAccount:
    r"""De Jong and Wielhouwer's model. With the gap :math:`x = R - \mu - i`,

    .. math:: di = \kappa x\,dt + \sigma_1 dW_1, \qquad
        dD = -\lambda (D - D^*)\,dt - \eta x\,dt + \sigma_2 dW_2.

    Rates are fractions, and values are in the unit of ``balance``.

    Parameters
    ----------
    margin : float
        :math:`\mu`, by which the rate paid settles below the discount rate :math:`R`.
    rate_speed, balance_speed : float
        :math:`\kappa` and :math:`\lambda`, per year.
    outflow : float
        :math:`\eta`, the balance withdrawn in a year for each unit of the gap.
    balance : float
        :math:`D^*`, the balance in the long run.
    rate_volatility, balance_volatility, correlation : float
        :math:`\sigma_1`, :math:`\sigma_2` and the correlation of the two noises.

    Examples
    --------
    >>> account = SavingsAccount(0.01, rate_speed=0.95, balance_speed=0.1, outflow=0, balance=100)
    >>> round(account.value(0.05), 6), round(account.duration(0.05), 6)
    (20.0, 15.0)
    """

    margin: float
    rate_speed: float
    balance_speed: float
    outflow: float
    balance: float = 1.0
    rate_volatility: float = 0.0
    balance_volatility: float = 0.0
    correlation: float = 0.0

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.rate("margin", self.margin)
        check.positive("balance", self.balance)
        for name in (
            "rate_speed",
            "balance_speed",
            "outflow",
            "rate_volatility",
            "balance_volatility",
        ):
            check.non_negative(name, getattr(self, name))
        check.correlation("correlation", self.correlation)

    def responses(self, time: Values) -> pd.DataFrame:
        """How the ``rate`` and the ``balance`` answer a lasting rise of 1 in the discount rate."""
        time = check.vector("time", check.non_negative("time", time))
        slow, fast = sorted((self.rate_speed, self.balance_speed))
        balance = -self.outflow * np.exp(-slow * time) * decayed_time(fast - slow, time)
        columns = {"rate": -np.expm1(-self.rate_speed * time), "balance": balance}
        return pd.DataFrame(columns, index=pd.Index(time, name="years"))

    def value(
        self, discount_rate: Values, gap: Values = 0.0, excess_balance: Values = 0.0
    ) -> Values:
        r"""The net asset value :math:`E \int e^{-Rs} (R - i) D\,ds`, from any starting point.

        ``gap`` is how far the rate paid lies below its target, and ``excess_balance`` how far
        the balance lies above its own. After a jump in the discount rate, the gap is that jump.
        """
        check.alike(discount_rate=discount_rate, gap=gap, excess_balance=excess_balance)
        r = check.rate("discount_rate", check.positive("discount_rate", discount_rate))
        x, y = check.rate("gap", gap), check.real("excess_balance", excess_balance)
        kappa, lam, eta = self.rate_speed, self.balance_speed, self.outflow
        # The discounted totals of the expected gap, excess balance, squared gap and their product.
        gaps = x / (r + kappa)
        excesses = (y - eta * gaps) / (r + lam)
        squares = (x**2 + self.rate_volatility**2 / r) / (r + 2 * kappa)
        noise = self.correlation * self.rate_volatility * self.balance_volatility
        products = (x * y - eta * squares - noise / r) / (r + kappa + lam)
        steady = self.margin * self.balance / r
        return check.unwrap(steady + self.balance * gaps + self.margin * excesses + products)

    def sensitivity(self, discount_rate: Values) -> Values:
        """The derivative of the value in the discount rate, from equilibrium and without noise."""
        r = check.rate("discount_rate", check.positive("discount_rate", discount_rate))
        lost = self.margin * self.outflow / (r + self.balance_speed)
        return check.unwrap(
            (self.balance - lost) / (r + self.rate_speed) - self.margin * self.balance / r**2
        )

    def duration(self, discount_rate: Values) -> Values:
        """Minus that derivative, relative to the value, in years."""
        check.require(
            "margin", self.margin, self.margin != 0, "other than 0, for a value to divide by"
        )
        slope = self.sensitivity(discount_rate)
        return check.unwrap(
            -slope * np.asarray(discount_rate, float) / (self.margin * self.balance)
        )

    def bond_hedge(self, discount_rate: Values, bond_duration: float) -> Values:
        """The money in bonds that makes the net asset value immune to a small parallel shift."""
        return self.sensitivity(discount_rate) / check.one.positive("bond_duration", bond_duration)


def fit_error_correction(
    rate: Values,
    balance: Values,
    market_rate: Values,
    long_rate: Values | None = None,
    *,
    per_year: float,
) -> pd.Series:
    """Estimate the speeds of a savings account by least squares, from series of equal length.

    The rate's change is regressed on the market rate's change and on the last spread over the
    discount rate; the balance on its last value and that spread. With a ``long_rate`` the
    discount rate is a mixture, and the market rate's ``weight`` in it is estimated from the first
    regression. The result also has ``immediate``, ``rate_speed``, ``balance_speed``, ``outflow``.

    Examples
    --------
    >>> market = [0.05, 0.05, 0.07, 0.07, 0.04, 0.04, 0.04]
    >>> paid = [0.03, 0.035, 0.0375, 0.04875, 0.054375, 0.0421875, 0.03609375]
    >>> fit = fit_error_correction(paid, [5, 6, 4, 7, 5, 6, 8], market, per_year=1)
    >>> round(float(fit["rate_speed"]), 6)
    0.5
    """
    given = {"rate": rate, "balance": balance, "market_rate": market_rate}
    given["long_rate"] = market_rate if long_rate is None else long_rate
    series = {name: check.vector(name, check.real(name, values)) for name, values in given.items()}
    check.same_length(**series)
    paid, held, short, long = series.values()
    check.whole("the length of the series", paid.size, minimum=6)
    per_year = check.one.positive("per_year", per_year)

    def regress(target: Array, other: Array, weight: float) -> tuple[Array, float]:
        spread = paid - weight * short - (1 - weight) * long
        design = np.c_[np.ones(other.size), other, spread[:-1]]
        coefficients, _, rank, _ = np.linalg.lstsq(design, target)
        if rank < 3:
            raise ValueError(
                "The speeds cannot be estimated: a series, or the spread, never varies."
            )
        return coefficients, float(np.sum((target - design @ coefficients) ** 2))

    def misfit(weight: float) -> float:
        return regress(np.diff(paid), np.diff(short), weight)[1]

    weight = 1.0
    if long_rate is not None:
        inside = minimise_scalar("the weight", misfit, 0, 1)
        weight = min((0.0, inside, 1.0), key=misfit)
    alpha, beta = (
        regress(np.diff(paid), np.diff(short), weight)[0],
        regress(held[1:], held[:-1], weight)[0],
    )
    speeds = per_year * np.array([-alpha[2], 1 - beta[1], beta[2]])
    names = ["rate_speed", "balance_speed", "outflow", "immediate", "weight"]
    return pd.Series([*speeds, alpha[1], weight], index=names)
