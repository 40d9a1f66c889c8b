"""The growth optimal portfolio, and prices in its units."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import optimize

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.finance._programmes import cheapest, free_gain


@dataclass(frozen=True, eq=False)
class BenchmarkMarket:
    r"""One period of a market, repeated independently. Its benchmark maximises :math:`E \log h`.

    Parameters
    ----------
    growth : array_like
        What 1 invested in each asset becomes: a row for each outcome, a column for each asset.
    probabilities : array_like
        The real-world probability of each outcome.
    short_sales : bool
        Whether a proportion may be negative, as long as the portfolio's value stays positive.

    Examples
    --------
    >>> coin = BenchmarkMarket([[1, 2.0], [1, 0.5]], [0.5, 0.5])
    >>> coin.proportions.round(6).tolist(), round(coin.fair_price([1, 0]), 6)
    ([0.5, 0.5], 0.333333)
    """

    growth: Values
    probabilities: Values
    short_sales: bool = True

    def __post_init__(self) -> None:
        growth = check.positive("growth", self.growth)
        if growth.ndim != 2 or not growth.size:
            raise ValueError("growth must have a row for each outcome and a column for each asset.")
        chances = check.weights("probabilities", self.probabilities, len(growth))
        check.store(self, growth=growth, probabilities=check.positive("probabilities", chances))

    @classmethod
    def lognormal(
        cls, log_mean: float, volatility: float, period: float = 1.0
    ) -> "BenchmarkMarket":
        """Cash without interest, and a stock whose yearly log return is normal.

        The outcomes are 61 Gauss–Hermite nodes. The stock can come as close to zero or infinity
        as it likes, so any short position risks ruin, and none is allowed.
        """
        period = check.one.positive("period", period)
        nodes, weights = np.polynomial.hermite_e.hermegauss(61)
        deviation = check.one.positive("volatility", volatility) * np.sqrt(period)
        check.require("volatility over one period", deviation, deviation <= 2, "at most 2")
        stock = np.exp(check.one.real("log_mean", log_mean) * period + deviation * nodes)
        return cls(np.c_[np.ones(61), stock], weights / weights.sum(), short_sales=False)

    def portfolio_growth(self, proportions: Values | None = None) -> Array:
        """What 1 becomes in each outcome; by default in the growth optimal portfolio."""
        shares = self.proportions if proportions is None else check.real("proportions", proportions)
        if shares.shape != self.growth.shape[1:] or abs(shares.sum() - 1) > 1e-9:
            raise ValueError(
                f"proportions must be {self.growth.shape[1]} numbers that add up to 1."
            )
        growth = self.growth @ shares
        return check.require(
            "the portfolio's value", growth, growth > 0, "positive in each outcome"
        )

    def growth_rate(self, proportions: Values | None = None) -> float:
        """The expected logarithm of that growth."""
        return float(self.probabilities @ np.log(self.portfolio_growth(proportions)))

    @cached_property
    def proportions(self) -> Array:
        """The proportions of the growth optimal portfolio."""
        if self.short_sales:
            self._check_no_arbitrage()
        shares = self._climb()
        gaps = self.probabilities / (self.growth @ shares) @ self.growth - 1
        if (np.abs(gaps) if self.short_sales else gaps).max() > 1e-8:
            raise ValueError("The search for the growth optimal portfolio did not converge.")
        shares.flags.writeable = False
        return shares

    @property
    def state_prices(self) -> Array:
        """The fair price of 1 paid in each outcome: its probability over the benchmark's growth."""
        return self.probabilities / self.portfolio_growth()

    def fair_price(self, payoff: Values) -> Values:
        """The expected benchmarked ``payoff``, which has a row for each outcome."""
        return check.unwrap(self.state_prices @ self._payoff(payoff))

    def price_bounds(self, payoff: Values) -> tuple[float, float]:
        """The dearest portfolio that never pays more, and the cheapest that never pays less."""
        payoff, cost = check.vector("payoff", self._payoff(payoff)), np.ones(self.growth.shape[1])
        if not self.short_sales:
            raise ValueError("price_bounds needs a market with short sales.")
        self._check_no_arbitrage()
        below, above = (cheapest(cost, self.growth, sign * payoff).sum() for sign in (-1, 1))
        return float(0 - below), float(above)

    def unit_linked_reserve(self, units: Values, proportions: Values) -> float:
        """The fair value of ``units`` of a fund now worth 1, due after 1, 2, … periods.

        The units are expected numbers, independent of the market; premiums count as negative.
        """
        units = check.vector("units", check.real("units", units))
        ratio = self.fair_price(self.portfolio_growth(proportions))
        return float(units @ ratio ** np.arange(1, units.size + 1))

    def _payoff(self, payoff: Values) -> Array:
        payoff = np.atleast_1d(check.real("payoff", payoff))
        check.same_length(payoff=payoff, probabilities=self.probabilities)
        return payoff

    def _check_no_arbitrage(self) -> None:
        if free_gain(self.growth - self.growth[:, :1]) is not None:
            raise ValueError(
                "The market has an arbitrage, so growth has no bound: some position costs nothing, "
                "cannot lose and can gain. Change growth, or pass short_sales=False."
            )

    def _climb(self) -> Array:
        """Maximise E log(value) - cost, whose best holdings cost 1, by Newton's method."""
        growth, chances = self.growth, self.probabilities
        held = np.full(growth.shape[1], 1 / growth.shape[1])

        def objective(holdings: Array) -> float:
            values = growth @ holdings
            return chances @ np.log(values) - holdings.sum() if values.min() > 0 else -np.inf

        for _ in range(200):
            # The quadratic approximation at these holdings is a problem of least squares.
            design = np.sqrt(chances)[:, None] * growth / (growth @ held)[:, None]
            target = 2 * np.sqrt(chances)
            curvature = design.T @ design + 1e-13 * np.eye(held.size)
            root = np.linalg.cholesky(curvature).T
            goal = np.linalg.solve(root.T, design.T @ target - 1 + 1e-13 * held)
            best = np.linalg.solve(root, goal) if self.short_sales else optimize.nnls(root, goal)[0]
            step = best - held
            while objective(held + step) < objective(held) - 1e-15:
                step /= 2
            held = held + step
            if np.abs(design @ step).max() < 1e-13:
                break
        return held / held.sum()
