"""A market driven by a Markov chain in continuous time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import linalg

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._decay import decayed_time
from actuarial_lib.finance._programmes import free_gain


@dataclass(frozen=True, eq=False)
class MarkovMarket:
    """A bank account and stocks, whose returns depend on the state of the economy.

    States and stocks are numbered from 0, and every stock starts at a price of 1.

    Parameters
    ----------
    intensities : array_like
        The yearly rate of moving from the row's state to the column's. The diagonal is ignored.
    rates : array_like
        The force of interest in each state.
    drifts : array_like, optional
        For each stock, its rate of growth in each state between moves.
    jumps : array_like, optional
        For each stock, a matrix of its relative change at each move: -0.2 for a fall of 20%.

    Examples
    --------
    >>> falls = [[0, -0.2], [-0.2, 0]]
    >>> market = MarkovMarket([[0, 1], [1, 0]], [0.02, 0.02], drifts=[[0.1, 0.1]], jumps=[falls])
    >>> market.martingale_intensities.round(6).tolist()
    [[-0.4, 0.4], [0.4, -0.4]]
    """

    intensities: Values
    rates: Values
    drifts: Values = ()
    jumps: Values = ()

    def __post_init__(self) -> None:
        rates = check.vector("rates", check.rate("rates", self.rates))
        moves, n = check.real("intensities", self.intensities), rates.size
        drifts, jumps = check.real("drifts", self.drifts), check.real("jumps", self.jumps)
        if not drifts.size and not jumps.size:
            drifts, jumps = np.zeros((0, n)), np.zeros((0, n, n))
        m = len(np.atleast_2d(drifts))
        for name, array, shape in [
            ("intensities", moves, (n, n)),
            ("drifts", drifts, (m, n)),
            ("jumps", jumps, (m, n, n)),
        ]:
            if array.shape != shape:
                raise ValueError(
                    f"{name} must be of shape {shape} for {n} states, not {array.shape}."
                )
        np.fill_diagonal(moves, 0)
        check.non_negative("intensities", moves)
        check.require("jumps", jumps, jumps > -1, "above -1", "Pass -0.2 for a fall of 20%.")
        jumps = jumps * (moves > 0)
        check.store(self, intensities=_generator(moves), rates=rates, drifts=drifts, jumps=jumps)

    def arbitrage(self, state: int) -> Array | None:
        """Money in each stock, borrowed from the bank, that cannot lose in ``state``; or None."""
        state = self._check_state(state)
        return free_gain(np.c_[self.drifts[:, state] - self.rates[state], self.jumps[:, state]].T)

    @property
    def is_arbitrage_free(self) -> bool:
        """Whether no state has an arbitrage."""
        return all(self.arbitrage(state) is None for state in range(self.rates.size))

    @property
    def is_complete(self) -> bool:
        """Whether, in each state, the stocks can match any jump of a claim."""
        return all(
            not ways.any()
            or (self.jumps.size and np.linalg.matrix_rank(self.jumps[:, e]) == ways.sum())
            for e, ways in enumerate(self.intensities > 0)
        )

    @cached_property
    def martingale_intensities(self) -> Array:
        r"""The intensities under which each stock earns the bank's rate on average.

        They solve :math:`\alpha^e + \sum_f \gamma^{ef} \tilde\lambda^{ef} = r^e`. An incomplete
        market has many solutions, so its own intensities must be the one that you choose.
        """
        moves = np.maximum(self.intensities, 0)
        for state, ways in enumerate(moves > 0):
            jumps, need = self.jumps[:, state, ways], self.rates[state] - self.drifts[:, state]
            if np.allclose(jumps @ moves[state, ways], need, rtol=0, atol=1e-12):
                continue
            if (portfolio := self.arbitrage(state)) is not None:
                raise ValueError(
                    f"State {state} has an arbitrage: hold {portfolio.round(4).tolist()} in the "
                    "stocks. Change drifts or jumps, so that every position can lose."
                )
            if np.linalg.matrix_rank(jumps) < ways.sum():
                raise ValueError(
                    f"The market is incomplete in state {state}, so prices are not unique. Add a "
                    "stock, or give intensities under which each stock earns the bank's rate."
                )
            moves[state, ways] = np.linalg.lstsq(jumps, need)[0]
        solution = _generator(moves)
        solution.flags.writeable = False
        return solution

    def state_claim(self, payoffs: Values, term: Values) -> Array:
        r"""The price :math:`e^{(\tilde\Lambda - R) T} h` of a payment set by the final state.

        The last axis of the result is today's state.
        """
        payoffs = check.vector("payoffs", check.real("payoffs", payoffs))
        check.same_length(payoffs=payoffs, rates=self.rates)
        term = check.non_negative("term", term)[..., None, None]
        return linalg.expm(term * (self.martingale_intensities - np.diag(self.rates))) @ payoffs

    def bond_prices(self, maturity: Values) -> Array:
        """The price of a zero-coupon bond in each state."""
        return self.state_claim(np.ones(self.rates.size), maturity)

    def simulate(
        self, term: float, state: int, runs: int, rng: np.random.Generator
    ) -> pd.DataFrame:
        """Exact draws under the martingale measure, one row for each run.

        The columns are the final ``state``, the ``discount`` factor, and for each stock its
        final price and its average over the term: ``stock 0``, ``average 0`` and so on.
        """
        term, count = check.one.positive("term", term), len(self.drifts)
        runs, moves = check.runs("runs", runs, 2 * count + 4), self.martingale_intensities
        now, left = np.full(runs, self._check_state(state)), np.full(runs, term)
        interest, prices, area = np.zeros(runs), np.ones((count, runs)), np.zeros((count, runs))
        active = np.arange(runs)
        while active.size:
            here = now[active]
            stay, there = next_move(moves, here, rng)
            stay = np.minimum(stay, left[active])
            interest[active] += self.rates[here] * stay
            area[:, active] += prices[:, active] * decayed_time(-self.drifts[:, here], stay)
            prices[:, active] *= np.exp(self.drifts[:, here] * stay)
            left[active] -= stay
            moved = left[active] > 0
            active = active[moved]
            prices[:, active] *= 1 + self.jumps[:, here[moved], there[moved]]
            now[active] = there[moved]
        stocks = {f"stock {i}": prices[i] for i in range(count)}
        averages = {f"average {i}": area[i] / term for i in range(count)}
        return pd.DataFrame({"state": now, "discount": np.exp(-interest), **stocks, **averages})

    def _check_state(self, state: int) -> int:
        """Return ``state`` if the chain has it."""
        return check.index("state", state, self.rates.size)


def next_move(generator: Array, states: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """How long the chain stays in each of ``states``, and where it goes then."""
    rates = np.cumsum(np.maximum(generator, 0), axis=1)[states]
    with np.errstate(divide="ignore"):
        stay = rng.standard_exponential(len(states)) / rates[:, -1]
    return stay, np.argmax(rates > (rng.random(len(states)) * rates[:, -1])[:, None], axis=1)


def _generator(moves: Array) -> Array:
    return moves - np.diag(moves.sum(axis=1))
