"""Claims on a stock in a Markov chain market, from their differential equations.

Between moves a price slides along a known curve, and at a move it jumps to a known point. Each
time step does half a slide, the moves, and half a slide, reading between grid points linearly.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._decay import decayed_time
from actuarial_lib._progress import progress
from actuarial_lib.finance.markov_market import MarkovMarket

POINTS = 4001


@dataclass(frozen=True, eq=False)
class ClaimPrices:
    """A claim's price by time, state and stock price. Call it with these three."""

    market: MarkovMarket
    stock: int
    times: Array
    grid: Array
    values: Array

    def __call__(self, time: float, state: Values, spot: Values) -> Values:
        check.alike(state=state, spot=spot)
        time, spot = check.one.non_negative("time", time), check.positive("spot", spot)
        check.require("time", time, time <= self.times[-1], f"at most the term, {self.times[-1]:g}")
        state = check.whole("state", state)
        self.market._check_state(state.max(initial=0))
        low, high = self.grid[[0, -1]]
        check.require("spot", spot, (spot >= low) & (spot <= high), f"from {low:.3g} to {high:.3g}")
        (step, late), (point, up) = _locate(self.times, np.array(time)), _locate(self.grid, spot)
        ends = self.values[step : step + 2]
        both = (1 - up) * ends[:, state, point] + up * ends[:, state, point + 1]
        return check.unwrap((1 - late) * both[0] + late * both[1])


def european_claim(
    market: MarkovMarket, payoff: Callable[[Array], Values], term: float, stock: int = 0
) -> ClaimPrices:
    """Price ``payoff(final stock price)``, which may have a row for each final state.

    The stock costs 1 today. Errors are of the order of 1e-4 of that price.

    Examples
    --------
    >>> falls = [[0, -0.2], [-0.2, 0]]
    >>> market = MarkovMarket([[0, 1], [1, 0]], [0.02, 0.02], [[0.1, 0.1]], [falls])
    >>> call = european_claim(market, lambda s: np.maximum(s - 1, 0), term=1)
    >>> round(call(time=0, state=0, spot=1), 3)
    0.069
    """
    term, stock = check.one.positive("term", term), check.index("stock", stock, len(market.drifts))
    steps, reach = _resolution(market, term, stock)
    # The points crowd around today's price, where the errors matter most.
    grid = np.exp(reach * np.sinh(np.linspace(-3, 3, POINTS)) / np.sinh(3))
    final = check.real("payoff", payoff(grid.copy()))
    if final.shape not in ((), grid.shape, (market.rates.size, grid.size)):
        raise ValueError(
            "payoff must give a value for each price, or a row of them for each state."
        )
    half = term / steps / 2
    slide = [
        (grid * np.exp(a * half), np.exp(-r * half))
        for a, r in zip(market.drifts[stock], market.rates, strict=True)
    ]
    backwards = _solve(
        market, stock, grid, final, slide, lambda g: (grid * (1 + g), 1), term, steps
    )
    values = np.array(list(backwards))[::-1]
    return ClaimPrices(market, stock, np.linspace(0, term, steps + 1), grid, values)


def asian_call(market: MarkovMarket, strike: float, term: float, stock: int = 0) -> Array:
    """Today's price, in each state, of a call on the stock's average over the term.

    The price is proportional to the stock's, given the part of the strike that the average has
    yet to reach, in units of the stock. So that one variable takes the place of two.

    Examples
    --------
    >>> falls = [[0, -0.2], [-0.2, 0]]
    >>> market = MarkovMarket([[0, 1], [1, 0]], [0.0, 0.0], [[0.1, 0.1]], [falls])
    >>> asian_call(market, strike=0, term=1).round(4).tolist()
    [1.0, 1.0]
    """
    term, stock = check.one.positive("term", term), check.index("stock", stock, len(market.drifts))
    strike = check.one.non_negative("strike", strike)
    steps, reach = _resolution(market, term, stock)
    # Dense near the kink at zero, and with enough points below it to extend that straight part.
    places = np.sinh(5 * np.arange(-100, POINTS) / POINTS) / np.sinh(5)
    grid = np.sinh(places * np.arcsinh(max(strike, 1) * np.exp(reach)))
    half = term / steps / 2
    slide = [
        (grid * np.exp(-a * half) - decayed_time(a, half) / term, np.exp((a - r) * half))
        for a, r in zip(market.drifts[stock], market.rates, strict=True)
    ]
    final = np.maximum(-grid, 0)
    for values in _solve(
        market, stock, grid, final, slide, lambda g: (grid / (1 + g), 1 + g), term, steps
    ):
        today = values
    return np.array([np.interp(strike, grid, row) for row in today])


def _resolution(market: MarkovMarket, term: float, stock: int) -> tuple[int, float]:
    """The number of time steps, and how far the logarithm of the stock may go."""
    moves, sizes = np.maximum(market.martingale_intensities, 0), np.log1p(market.jumps[stock])
    steps = max(200, int(10 * term * moves.sum(axis=1).max()))
    advice = "Shorten the term, or use simulate."
    check.require(
        "the number of moves expected",
        steps / 10,
        steps * len(moves) <= 12_000,
        f"at most {1200 // len(moves)}",
        advice,
    )
    trend = np.abs(market.drifts[stock] + (moves * sizes).sum(axis=1)).max() * term
    deviation = np.sqrt((moves * sizes**2).sum(axis=1).max() * term)
    return steps, min(1 + trend + 8 * deviation + 4 * np.abs(sizes).max(), 30)


def _locate(grid: Array, points: Array) -> tuple[Array, Array]:
    left = np.clip(np.searchsorted(grid, points) - 1, 0, grid.size - 2)
    return left, (points - grid[left]) / (grid[left + 1] - grid[left])


def _reader(grid: Array, points: Array, factor: float) -> sparse.csr_array:
    """The matrix that reads a function at ``points``, continuing it linearly past the grid."""
    left, rows = _locate(grid, points)[0], np.arange(grid.size)
    # The slope past an end is taken over many cells: that of one would amplify round-off.
    low = np.where(points > grid[-1], grid.size - 60, left)
    high = np.where(points < grid[0], 59, left + 1)
    up = (points - grid[low]) / (grid[high] - grid[low])
    entries = factor * np.r_[1 - up, up], (np.r_[rows, rows], np.r_[low, high])
    return sparse.csr_array(entries, shape=(grid.size, grid.size))


def _solve(
    market: MarkovMarket,
    stock: int,
    grid: Array,
    final: Array,
    slide: list[tuple[Array, float]],
    jump: Callable[[float], tuple[Array, float]],
    term: float,
    steps: int,
) -> Iterator[Array]:
    rates, states = market.martingale_intensities * term / steps, range(market.rates.size)
    sliding = sparse.block_diag([_reader(grid, *where) for where in slide], format="csr")
    blocks = [
        [rates[e, f] * _reader(grid, *jump(market.jumps[stock, e, f])) for f in states]
        for e in states
    ]
    moving = sparse.block_array(blocks, format="csr")
    moving.eliminate_zeros()
    values = np.broadcast_to(final, (len(states), grid.size)).ravel()
    yield values.reshape(len(states), -1)
    for _ in progress(range(steps), "solving"):
        values = sliding @ values
        values = sliding @ (
            values + moving @ (values + moving @ (values + moving @ values / 3) / 2)
        )
        yield values.reshape(len(states), -1)
