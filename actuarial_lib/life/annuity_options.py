"""The right to turn a pension fund into a life annuity at a guaranteed rate."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import optimize

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._progress import progress
from actuarial_lib.finance import HullWhite
from actuarial_lib.finance.options import exercise_probabilities
from actuarial_lib.life.mortality import Mortality


@dataclass(frozen=True)
class GuaranteedAnnuityOption:
    r"""Pays :math:`S\,(a/g - 1)^+` at retirement, for a fund :math:`S` and annuity price :math:`a`.

    The annuity is paid yearly in arrear. All values are for each unit of the fund.

    Parameters
    ----------
    mortality : Mortality
    retirement_age : float
    guaranteed_price : float
        :math:`g`, the most that an annuity of 1 a year may cost.
    years_certain : int
        How many payments are made whether or not the pensioner lives.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> option = GuaranteedAnnuityOption(LifeTable(65, [0, 0.5, 1]), 65, guaranteed_price=1.2)
    >>> round(option.maturity_value(rate=0.0), 4)
    0.25
    """

    mortality: Mortality
    retirement_age: float
    guaranteed_price: float
    years_certain: int = 0

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.non_negative("retirement_age", self.retirement_age)
        check.positive("guaranteed_price", self.guaranteed_price)
        check.whole("years_certain", self.years_certain, maximum=check.MAX_YEARS)
        check.positive("the expected number of payments", self._payments.sum())

    @cached_property
    def _payments(self) -> Array:
        last = max(self.mortality.years_left(self.retirement_age), self.years_certain)
        years = np.arange(1, last + 1)
        alive = self.mortality.survival(self.retirement_age, years)
        return np.where(years <= self.years_certain, 1.0, alive)

    @property
    def _years(self) -> Array:
        return np.arange(1, self._payments.size + 1)

    @property
    def payments(self) -> pd.Series:
        """The expected payment in each year after retirement, for an annuity of 1."""
        return pd.Series(self._payments, pd.Index(self._years, name="year"), copy=True)

    def annuity(self, rate: Values) -> Values:
        """The price of the annuity at retirement, at a flat yearly ``rate``."""
        growth = 1 + check.rate("rate", rate)[..., None]
        return check.unwrap(growth**-self._years @ self._payments)

    def break_even_rate(self) -> float:
        """The flat rate below which the guarantee has to pay."""
        ends = self.annuity([0.99, -0.5])
        price = self.guaranteed_price
        what = f"between {ends[0]:.3g} and {ends[1]:.3g}, to break even at a rate from -50% to 99%"
        check.require("guaranteed_price", price, ends[0] < price < ends[1], what)
        return optimize.brentq(lambda rate: self.annuity(rate) - price, -0.5, 0.99, xtol=1e-14)

    def maturity_value(self, rate: Values) -> Values:
        """What the guarantee costs at retirement, at a flat yearly ``rate``."""
        return check.unwrap(np.maximum(self.annuity(rate) / self.guaranteed_price - 1, 0))

    def payoff(self, model: HullWhite, term: float, surprise: Values) -> Values:
        """What it costs at retirement in ``term`` years, given the model's state by then."""
        term = check.one.non_negative("term", term)
        bonds = model.bond_price(
            term, term + self._years, check.real("surprise", surprise)[..., None]
        )
        return check.unwrap(np.maximum(bonds @ self._payments / self.guaranteed_price - 1, 0))

    def price(
        self, model: HullWhite, term: float, fund_volatility: float = 0.0, correlation: float = 0.0
    ) -> float:
        """The market value ``term`` years before retirement, for someone now alive.

        ``correlation`` is between the logarithms of the fund and of bond prices at retirement.
        The fund's yearly volatility matters only through it.
        """
        return float(self.hedge(model, term, fund_volatility, correlation)["fund"])

    def hedge(
        self, model: HullWhite, term: float, fund_volatility: float = 0.0, correlation: float = 0.0
    ) -> pd.Series:
        """The money held in the ``fund``, the ``retirement bond`` and the ``annuity bonds``.

        The two bond positions cancel, so the first entry is the price.
        """
        rho = check.one.correlation("correlation", correlation)
        volatility = check.one.non_negative("fund_volatility", fund_volatility)
        forwards, strikes, amounts = self._legs(model, term)
        deviations = model.sensitivity(self._years) * np.sqrt(model.variance(term))
        tilted = forwards * np.exp(rho * volatility * np.sqrt(term) * deviations)
        first, second = exercise_probabilities(tilted, strikes, deviations)
        bonds, value = amounts @ (tilted * first), amounts @ (tilted * first - strikes * second)
        return pd.Series({"fund": value, "retirement bond": -bonds, "annuity bonds": bonds})

    def hedging_errors(
        self,
        model: HullWhite,
        term: float,
        steps: int,
        runs: int,
        rng: np.random.Generator,
        *,
        fund_volatility: float,
        actual_volatility: float | None = None,
    ) -> Array:
        """The claim less the hedge at retirement, discounted, when trading ``steps`` times.

        Prices move under the forward measure, with the fund's forward price independent of
        interest rates. Rates move with ``actual_volatility``, while the hedger keeps to the model.
        """
        term = check.one.positive("term", term)
        runs, steps = check.runs("runs", runs), check.one.whole("steps", steps, 1, 10**6)
        move = check.one.non_negative("fund_volatility", fund_volatility) * np.sqrt(term / steps)
        world = model if actual_volatility is None else replace(model, volatility=actual_volatility)
        time_left = np.linspace(term, 0, steps + 1)
        shocks = np.sqrt(-np.diff(world.variance(time_left)))
        slopes, (start, strikes, amounts) = model.sensitivity(self._years), self._legs(model, term)

        def simulate(count: int) -> Array:
            # In units of the retirement bond, the position in that bond never changes in value.
            fund, forwards = np.ones(count), np.tile(start, (count, 1))
            wealth = np.full(count, self.price(model, term))
            for shock, variance in zip(shocks, model.variance(time_left), strict=False):
                first, second = exercise_probabilities(
                    forwards, strikes, slopes * np.sqrt(variance)
                )
                bond_draw, fund_draw = rng.standard_normal((2, count))
                gain = forwards * np.expm1(
                    shock * slopes * (bond_draw[:, None] - shock * slopes / 2)
                )
                change = fund * np.expm1(move * (fund_draw - move / 2))
                units = (forwards * first - strikes * second) @ amounts
                wealth += units * change + fund * ((first * gain) @ amounts)
                fund, forwards = fund + change, forwards + gain
            alive = self.mortality.survival(self.retirement_age - term, term)
            return fund * np.maximum(forwards @ amounts - alive, 0) - wealth

        return np.concatenate(
            [simulate(min(2000, runs - done)) for done in progress(range(0, runs, 2000), "hedging")]
        )

    def _legs(self, model: HullWhite, term: float) -> tuple[Array, Array, Array]:
        """For each payment: its forward price, its strike, and how many of it are promised."""
        term = check.one.non_negative("term", term)
        check.require("term", term, term <= self.retirement_age, "at most the retirement age")
        dates, alive = term + self._years, self.mortality.survival(self.retirement_age - term, term)
        strikes = model.critical_prices(term, dates, self._payments, self.guaranteed_price)
        forwards = model.curve.discount(dates) / model.curve.discount(term)
        return forwards, strikes, alive * self._payments / self.guaranteed_price
