"""The yearly totals of two layers that the same events strike."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.losses import grids
from actuarial_lib.losses.aggregation import compound_fft, compound_panjer
from actuarial_lib.losses.compound import Method
from actuarial_lib.losses.counts import Count
from actuarial_lib.losses.lattice import NEGLIGIBLE, LatticeDistribution
from actuarial_lib.losses.layers import Layer
from actuarial_lib.losses.severities import Discrete

MAX_CELLS = 2**22
Function = Callable[[Array, Array], Values]


@dataclass(frozen=True, eq=False)
class JointLattice:
    """The probabilities of pairs of amounts ``(i * step, j * step)``, which add up to one.

    Examples
    --------
    >>> from scipy import stats
    >>> from actuarial_lib.losses import Poisson
    >>> one_claim = lambda x, y: stats.pareto(2).sf(np.maximum(x, y))
    >>> layers = Layer(limit=1, retention=1), Layer(limit=2, retention=2)
    >>> year = JointLattice.of_layers(one_claim, *layers, step=0.05).compound(Poisson(1))
    >>> round(year.total().mean(), 3)
    0.75
    """

    step: float
    probabilities: Values

    def __post_init__(self) -> None:
        masses = check.non_negative("probabilities", self.probabilities)
        if masses.ndim != 2 or abs(masses.sum() - 1) > 10 * NEGLIGIBLE:
            raise ValueError("probabilities must be a table that adds up to 1.")
        check.store(self, step=check.one.positive("step", self.step), probabilities=masses)

    @classmethod
    def of_layers(
        cls, survival: Function, first: Layer, second: Layer, step: float
    ) -> "JointLattice":
        """The two layers' payments for one event, each rounded to the nearest step.

        ``survival(x, y)`` is the chance that the event's two losses, which must be positive,
        exceed ``x`` and ``y``. The step must divide both limits.
        """
        step, edges = check.one.positive("step", step), []
        for layer in (first, second):
            cells = layer.limit / step
            if not np.isfinite(cells) or abs(cells - round(cells)) > 1e-9 * cells:
                raise ValueError(f"step = {step:g} must divide the limit {layer.limit:g}.")
            edges.append(np.r_[0, layer.retention + step * (np.arange(round(cells)) + 0.5)])
        _check_size(edges[0].size, edges[1].size)
        above = check.probability("survival", survival(*np.meshgrid(*edges, indexing="ij")))
        masses = np.diff(np.diff(np.pad(above, (0, 1)), axis=0), axis=1)
        if masses.min() < -1e-12 or abs(above[0, 0] - 1) > 1e-12:
            raise ValueError("survival is not the joint survival function of two positive losses.")
        return cls(step, np.maximum(masses, 0))

    def compound(self, count: Count, method: Method = "fft") -> "JointLattice":
        """The totals of ``count`` independent pairs. Use ``"panjer"`` for remote layers."""
        check.one_of("method", method, ("fft", "panjer"))
        sizes = []
        for axis, size in enumerate(self.probabilities.shape):
            steps = Discrete(np.arange(size), self.marginal(axis).probabilities)
            # However rare a hit is, keep room for four of them.
            sizes.append(max(int(grids.reach(count, steps, NEGLIGIBLE / 10)) + 2, 4 * size))
        _check_size(*sizes)
        padded = np.zeros(sizes)
        padded[tuple(map(slice, self.probabilities.shape))] = self.probabilities
        engine = compound_fft if method == "fft" else compound_panjer
        return JointLattice(self.step, engine(count, padded))

    def marginal(self, which: int) -> LatticeDistribution:
        """The distribution of the first amount (0) or of the second (1)."""
        which = check.index("which", which, 2)
        return LatticeDistribution(self.step, self.probabilities.sum(axis=1 - which))

    def total(self) -> LatticeDistribution:
        """The distribution of the sum of the two amounts."""
        sums = np.add(*np.indices(self.probabilities.shape))
        return LatticeDistribution(self.step, np.bincount(sums.ravel(), self.probabilities.ravel()))

    def expect(self, function: Function) -> float:
        """The expectation of ``function(first, second)``; of a condition, its probability."""
        first, second = self.step * np.indices(self.probabilities.shape)
        return float(np.sum(check.real("function", function(first, second)) * self.probabilities))

    def correlation(self) -> float:
        """The correlation of the two amounts."""
        a, b = self.expect(lambda x, _: x), self.expect(lambda _, y: y)
        spread = self.expect(lambda x, _: (x - a) ** 2) * self.expect(lambda _, y: (y - b) ** 2)
        if spread == 0:
            raise ValueError("One of the amounts is constant, so there is no correlation.")
        return self.expect(lambda x, y: (x - a) * (y - b)) / spread**0.5


def _check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise ValueError(f"The grid needs {rows:,} by {columns:,} points. Pass a larger step.")
