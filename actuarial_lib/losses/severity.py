"""What every claim-size distribution can do, once it has a survival function."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import legendre

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._quadrature import between
from actuarial_lib.losses.quantiles import shortfall

Weight = Callable[[Array], Array]


class Severity(ABC):
    """The distribution of a claim's size, which is never negative.

    Moments are integrals of the survival function, so they are right for atoms and densities
    alike, and a moment that does not exist is ``inf``.
    """

    @abstractmethod
    def _sf(self, amount: Array) -> Array: ...

    @abstractmethod
    def _quantile(self, level: Array) -> Array: ...

    @property
    @abstractmethod
    def _knots(self) -> Array:
        """Increasing amounts between which the survival function is nearly a polynomial.

        Past the last it is zero, negligible, or a power with exponent ``-tail_index``.
        """

    @property
    def tail_index(self) -> float:
        """The order from which moments are infinite; ``inf`` if all are finite."""
        return np.inf

    @property
    def atoms(self) -> Array:
        """The amounts that can have a probability of their own."""
        return np.empty(0)

    @property
    def is_discrete(self) -> bool:
        """Whether the atoms carry all the probability."""
        return False

    def sf(self, amount: Values) -> Values:
        """The probability of a claim above ``amount``."""
        return check.unwrap(self._sf(check.real("amount", amount, allow_infinite=True)))

    def cdf(self, amount: Values) -> Values:
        """The probability of a claim of at most ``amount``."""
        return 1 - self.sf(amount)

    def quantile(self, level: Values) -> Values:
        """The smallest amount whose ``cdf`` reaches ``level``."""
        return check.unwrap(self._quantile(check.probability("level", level)))

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        """Draw ``size`` claims."""
        return self._quantile(rng.random(check.runs("size", size, minimum=0)))

    def integrate_sf(self, edges: Values, weight: Weight | None = None, nodes: int = 8) -> Array:
        r"""The integral :math:`\int w(x) S(x)\,dx` between each two neighbouring ``edges``."""
        edges = check.vector("edges", check.non_negative("edges", edges))
        check.require("edges", edges[1:], np.diff(edges) >= 0, "increasing")
        knots = self._knots
        cuts = np.union1d(edges, knots[(knots > edges[0]) & (knots < edges[-1])])
        pieces, nodes = np.zeros(cuts.size - 1), check.one.whole("nodes", nodes, 1, 100)
        for start in range(0, pieces.size, 2**13):
            x, shares = (part.ravel() for part in between(cuts[start : start + 2**13 + 1], nodes))
            terms = shares * self._sf(x) * (1 if weight is None else weight(x))
            pieces[start : start + 2**13] = terms.reshape(-1, nodes) @ np.ones(nodes)
        cell = np.searchsorted(edges, cuts[:-1], side="right") - 1
        return np.bincount(cell, pieces, minlength=edges.size - 1).astype(float)

    def layer_moment(self, order: float, retention: float = 0, limit: float = np.inf) -> float:
        r""":math:`E[\min((X - r)_+, l)^k]`: a moment of the payment in the layer l xs r."""
        order = check.one.positive("order", order)
        start = check.one.non_negative("retention", retention)
        end = start + check.one.non_negative("limit", limit, allow_infinite=True)
        if end == np.inf and order >= self.tail_index * (1 - 1e-6):
            return np.inf
        top = max(self._knots[-1], 1e6 * start if self.tail_index < np.inf else start)
        stop = top if end == np.inf else end
        if stop == start:
            return 0.0
        # Steps that shrink towards the retention follow the power there, and span a long layer.
        steps = (stop - start) * 0.7 ** np.arange(600.0, -1, -1)
        edges = np.unique(np.r_[start, start + steps[steps > 1e-13 * start]])
        body = self.integrate_sf(edges, lambda x: order * (x - start) ** (order - 1)).sum()
        if end == np.inf and self.tail_index < np.inf:
            body += order * top**order * self.sf(top) / (self.tail_index - order)
        return float(body)

    def moment(self, order: float) -> float:
        """The moment :math:`E[X^k]` about zero."""
        return self.layer_moment(order)

    def mean(self) -> float:
        """The expected claim."""
        return self.moment(1)

    def var(self) -> float:
        """The variance of a claim."""
        second = self.moment(2)
        return np.inf if second == np.inf else max(second - self.mean() ** 2, 0.0)

    def std(self) -> float:
        """The standard deviation of a claim."""
        return float(np.sqrt(self.var()))

    def limited_mean(self, limit: Values) -> Values:
        r"""The limited expected value :math:`E[\min(X, l)]`."""
        limit = check.non_negative("limit", limit)
        edges, position = np.unique(np.r_[0, limit.ravel()], return_inverse=True)
        totals = np.r_[0, np.cumsum(self.integrate_sf(edges))]
        return check.unwrap(totals[position[1:]].reshape(limit.shape))

    def stop_loss(self, retention: Values) -> Values:
        r"""The expected excess :math:`E[(X - r)_+]`; zero for an infinite retention."""
        retention = check.non_negative("retention", retention, allow_infinite=True)
        finite = np.isfinite(retention)
        result = np.zeros(retention.shape)
        if finite.any():
            edges, position = np.unique(retention[finite], return_inverse=True)
            # Summed from the top, so that a far retention keeps its relative accuracy.
            parts = np.r_[self.integrate_sf(edges), self.layer_moment(1, edges[-1])]
            result[finite] = np.cumsum(parts[::-1])[::-1][position]
        return check.unwrap(result)

    def expected_shortfall(self, level: Values) -> Values:
        r"""The mean of the quantiles above ``level``: :math:`x_p + E[(X - x_p)_+] / (1 - p)`."""
        return shortfall(self, level)

    def expect(self, function: Weight, kinks: Sequence[float] = ()) -> float:
        """The mean of ``function(X)``, which must be smooth except at ``kinks``.

        It is infinite if the integrand has not died out at the far end of the tail.
        """
        points, weights = self._rule(check.non_negative("kinks", kinks))
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            values = np.broadcast_to(function(points), points.shape)
            size, total = np.abs(values * weights), values @ weights
        if np.isnan(values).any():
            raise ValueError(f"function has no value at a loss of {points[np.isnan(values)][0]:g}.")
        unbounded = self._sf(self._knots[-1:])[0] > 0
        far = points > points.max() - 0.1 * (points.max() - self._quantile(np.array(0.5)))
        if not np.isfinite(total) or (unbounded and size[far].sum() > 1e-6 * size.sum()):
            return float(np.copysign(np.inf, values[size.argmax()]))
        return float(total)

    def _rule(self, kinks: Array) -> tuple[Array, Array]:
        """Points and weights that integrate a polynomial exactly between each two knots."""
        cuts = np.union1d(self._knots, kinks[kinks < self._knots[-1]])
        if not self.is_discrete:
            # A function may grow as fast as the tail falls, so each piece spans a factor e at most.
            fall = -np.diff(np.log(np.maximum(self._sf(cuts), 1e-300)))
            place = np.r_[0, np.cumsum(np.clip(np.ceil(fall), 1, 100))]
            cuts = np.unique(np.interp(np.arange(place[-1] + 1), place, cuts))
        inside = np.maximum(cuts * (1 - 1e-13), np.r_[-1, cuts[:-1]]) - (cuts == 0)
        after, before = self._sf(cuts), self._sf(inside)
        points, weights = cuts, before - after
        if not self.is_discrete:
            # By parts, the integral of a Lagrange polynomial needs only the survival function.
            nodes, shares = legendre.leggauss(8)
            basis = np.linalg.inv(legendre.legvander(nodes, 7))
            inner = cuts[:-1, None] + np.diff(cuts)[:, None] * (nodes + 1) / 2
            slopes = legendre.legval(nodes, legendre.legder(basis)) * shares
            masses = np.outer(after[:-1] - before[1:], legendre.legval(-1, basis))
            masses += (self._sf(inner) - before[1:, None]) @ slopes.T
            points, weights = np.r_[points, inner.ravel()], np.r_[weights, masses.ravel()]
        return points[weights != 0], weights[weights != 0]

    def _bisect_quantile(self, level: Array, low: Array, high: Array) -> Array:
        """Invert the survival function between known bounds, landing on atoms exactly."""
        target = (1 - level) * (1 + 1e-12) + 1e-16
        high = np.where(self._sf(low) <= target, low, high)
        for _ in range(100):
            middle = np.where(
                high > 4 * low, np.sqrt(low + 1e-300) * np.sqrt(high), (low + high) / 2
            )
            reached = self._sf(middle) <= target
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return high
