"""The surplus under any retention strategy, simulated from claim to claim with no time step."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._progress import progress
from actuarial_lib.risk.ruin import SurplusProcess

CELLS = 20_000


@dataclass(frozen=True, eq=False)
class ControlledSurplus:
    r"""A surplus whose retention is ``strategy(surplus)``, followed until ruin or ``barrier``.

    Between claims the surplus climbs at the net premium rate. The time
    :math:`T(s) = \int_0^s du / \text{rate}(u)` to climb to each level is tabulated once, so the
    level at the next claim is :math:`T^{-1}(T(s) + \text{waiting time})`.

    Examples
    --------
    >>> from scipy import stats
    >>> insurer = SurplusProcess(1, stats.expon(), premium_rate=2)
    >>> bare = ControlledSurplus(insurer, lambda s: np.inf, reinsurance_loading=1.5, barrier=20)
    >>> estimate, error = bare.reach_probability(0, runs=20_000, rng=np.random.default_rng(1))
    >>> abs(estimate - 0.5) < 4 * error
    True
    """

    process: SurplusProcess
    strategy: Callable[[Array], Values]
    reinsurance_loading: float
    barrier: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.positive("barrier", self.barrier)
        check.non_negative("reinsurance_loading", self.reinsurance_loading)

    def _retention(self, surplus: Array) -> Array:
        chosen = check.non_negative("strategy", self.strategy(surplus), allow_infinite=True)
        return np.broadcast_to(chosen, surplus.shape)

    @cached_property
    def _climb(self) -> tuple[Array, Array]:
        levels = np.linspace(0, self.barrier, CELLS + 1)
        middles = (levels[1:] + levels[:-1]) / 2
        rate = self.process.net_premium_rate(self._retention(middles), self.reinsurance_loading)
        if np.any(rate <= 0):
            raise ValueError(
                f"strategy buys cover that costs the whole premium at a surplus of "
                f"{middles[rate <= 0][0]:.3g}. Raise the retention there."
            )
        return levels, np.r_[0, np.cumsum(np.diff(levels) / rate)]

    def _next_claim(self, surplus: Array, rng: np.random.Generator) -> tuple[Array, Array, Array]:
        """The time to the next claim, and the surplus just before and after it."""
        levels, times = self._climb
        start = np.interp(surplus, levels, times)
        wait = np.minimum(rng.exponential(1 / self.process.claim_rate, surplus.size), 2 * times[-1])
        before = np.interp(start + wait, times, levels)
        paid = np.minimum(self.process.severity.sample(surplus.size, rng), self._retention(before))
        after = np.where(before < self.barrier, before - paid, before)
        return np.minimum(wait, times[-1] - start), before, after

    def _start(self, surplus: float) -> Array:
        start = check.one.non_negative("surplus", surplus)
        return check.require("surplus", start, start < self.barrier, "below the barrier")

    def reach_probability(
        self, surplus: float, runs: int, rng: np.random.Generator
    ) -> tuple[float, float]:
        """The simulated chance of reaching the barrier before ruin, and its standard error.

        The surplus cannot jump upwards, so this estimates :math:`V(s) / V(\\text{barrier})`.
        """
        runs = check.one.whole("runs", runs, 1, 10**9)
        start, reached = self._start(surplus), 0
        for done in progress(range(0, runs, 2**15), "simulating"):
            running = np.full(min(2**15, runs - done), start)
            while running.size:
                running = self._next_claim(running, rng)[2]
                reached += int(np.sum(running >= self.barrier))
                # The tables are read several times faster in order.
                running = np.sort(running[(running >= 0) & (running < self.barrier)])
        share = reached / runs
        return share, float(np.sqrt(share * (1 - share) / runs))

    def sample_path(self, surplus: float, rng: np.random.Generator) -> pd.DataFrame:
        """One simulated path, with the columns ``time``, ``surplus`` and ``retention``."""
        levels, times = self._climb
        level, clock, pieces = np.atleast_1d(self._start(surplus)), 0.0, []
        while 0 <= level[0] < self.barrier:
            wait, _, after = self._next_claim(level, rng)
            elapsed = np.linspace(0, wait[0], 30)
            climbed = np.interp(np.interp(level, levels, times) + elapsed, times, levels)
            pieces.append(np.column_stack([clock + elapsed, climbed, self._retention(climbed)]))
            level, clock = after, clock + wait[0]
        pieces.append(np.array([[clock, level[0], pieces[-1][-1, 2]]]))
        return pd.DataFrame(np.vstack(pieces), columns=["time", "surplus", "retention"])
