"""The total of a random number of claims."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._progress import progress
from actuarial_lib.losses import grids
from actuarial_lib.losses.aggregation import (
    MAX_POINTS,
    Discretisation,
    compound_fft,
    compound_panjer,
    discretise,
)
from actuarial_lib.losses.counts import MAX_ORDER, Count
from actuarial_lib.losses.lattice import NEGLIGIBLE, LatticeDistribution
from actuarial_lib.losses.layers import Layer
from actuarial_lib.losses.quantiles import shortfall
from actuarial_lib.losses.severities import as_severity

Method = Literal["fft", "panjer"]
_ENGINES = {"fft": compound_fft, "panjer": compound_panjer}


@dataclass(frozen=True, eq=False)
class Compound:
    r"""The total :math:`S = X_1 + \cdots + X_N` of independent claims.

    Parameters
    ----------
    count : Poisson, NegativeBinomial or Binomial
    severity : frozen scipy.stats distribution, list of losses or Severity

    Examples
    --------
    >>> from scipy import stats
    >>> from actuarial_lib.losses import Poisson
    >>> claims = Compound(count=Poisson(2), severity=stats.expon())
    >>> round(claims.quantile(0.995), 3), round(claims.cdf(0), 4)
    (9.716, 0.1353)
    >>> round(claims.ceded_to(Layer(limit=4, retention=2)).mean(), 4)
    0.2657
    """

    count: Count
    severity: Any

    def __post_init__(self) -> None:
        if not isinstance(self.count, Count):
            raise ValueError(
                f"count must be Poisson, NegativeBinomial or Binomial, but got {self.count!r:.60}."
            )
        check.store(self, severity=as_severity(self.severity))

    def ceded_to(self, layer: Layer) -> "Compound":
        """The total that ``layer`` pays when it applies to each claim."""
        return Compound(self.count, layer.ceded(self.severity))

    def net_of(self, layer: Layer) -> "Compound":
        """The total that is left when ``layer`` applies to each claim."""
        return Compound(self.count, layer.retained(self.severity))

    def moment(self, order: int) -> float:
        """The moment :math:`E[S^k]` about zero, exactly; ``inf`` if a claim's is."""
        order = check.one.whole("order", order, 1, MAX_ORDER)
        if self.count.mean() == 0:
            return 0.0
        claim = np.array([0] + [self.severity.moment(k) for k in range(1, order + 1)])
        if claim[-1] == np.inf:
            return np.inf
        # The generating function of the moments is the sum of (M(t) - 1)^j E[N choose j].
        series = claim / [math.factorial(k) for k in range(order + 1)]
        power, total = np.ones(1), 0.0
        for j in range(1, order + 1):
            power = np.convolve(power, series)
            total += self.count.factorial_moment(j) / math.factorial(j) * power[order]
        return float(total * math.factorial(order))

    def mean(self) -> float:
        """:math:`E[N] E[X]`."""
        return self.moment(1)

    def var(self) -> float:
        r""":math:`E[N] \operatorname{Var} X + \operatorname{Var} N\, E[X]^2`."""
        if self.moment(2) in (0, np.inf):
            return self.moment(2)
        within = self.count.mean() * self.severity.var()
        return within + self.count.var() * self.severity.mean() ** 2

    def std(self) -> float:
        """The standard deviation of the total."""
        return math.sqrt(self.var())

    def distribution(
        self,
        step: float | None = None,
        upper: float | None = None,
        *,
        method: Method = "fft",
        discretisation: Discretisation = "mean",
        max_tail_mass: float = 1e-4,
    ) -> LatticeDistribution:
        """The distribution of the total on a grid.

        Parameters
        ----------
        step : float, optional
            By default a round number that resolves the body of the distribution and the claims,
            and falls on their atoms.
        upper : float, optional
            By default the grid goes on until 1e-9 of the probability is left, or until it has
            a million points. The result's ``tail_mass`` says how much is left.
        method : {"fft", "panjer"}
        discretisation : {"mean", "rounding"}
            See :func:`discretise`.
        max_tail_mass : float
            It is an error if an ``upper`` that you give leaves more probability than this.
        """
        check.one_of("method", method, tuple(_ENGINES))
        max_tail_mass = check.one.probability("max_tail_mass", max_tail_mass)
        end = None if upper is None else check.one.positive("upper", upper)
        if step is None:
            body = grids.reach(self.count, self.severity, 0.01 * self.sf(0))
            points = 2**15 if method == "fft" else 2**11
            step = grids.choose_step(self.severity, min(body, end or body), points)
        step = check.one.positive("step", step)
        if end is None:
            far = grids.reach(self.count, self.severity, NEGLIGIBLE / 2)
            quadratic = method == "panjer" and self.severity.tail_index < np.inf
            end = min(far + step, step * (2**16 if quadratic else grids.AUTOMATIC_POINTS))
            max_tail_mass = max(max_tail_mass, 0.5)
        result = self._lattice(step, end, method, discretisation)
        if result.tail_mass > max_tail_mass:
            raise ValueError(
                f"The grid is too short: upper = {end:g} at step = {step:g} leaves probability "
                f"{result.tail_mass:.3g} beyond it. Pass a larger upper or step, or raise "
                "max_tail_mass if you need only the part below upper."
            )
        return result

    def _lattice(
        self, step: float, upper: float, method: Method = "fft", rule: Discretisation = "mean"
    ) -> LatticeDistribution:
        points = math.ceil(upper / step - 1e-9) + 1
        if points > MAX_POINTS:
            raise ValueError(
                f"upper = {upper:g} at step = {step:g} takes {points:,} points, and the limit is "
                f"{MAX_POINTS:,}. Pass a larger step or a smaller upper."
            )
        claims = discretise(self.severity, step, points, rule)
        mean = self.mean()
        if rule == "rounding" and 0 < mean < np.inf:
            # Rounding moves the mean. Past the grid it is left as the model has it.
            end = step * (points - 1)
            rounded = step * np.sum(1 - np.cumsum(claims)[:-1])
            mean = max(self.count.mean() * (rounded + self.severity.stop_loss(end)), 0.0)
        return LatticeDistribution(step, _ENGINES[method](self.count, claims), mean)

    def _up_to(self, amount: float) -> LatticeDistribution:
        return self._lattice(grids.choose_step(self.severity, amount, 2**16), amount)

    def _each_scale(
        self, amounts: Array, ask: Callable[[LatticeDistribution, Array], Array]
    ) -> Array:
        """Ask a lattice about positive amounts, with a new grid for each order of magnitude."""
        answers, left = np.zeros(amounts.shape), amounts > 0
        while left.any():
            largest = amounts[left].max()
            group = left & (amounts > largest / 8)
            answers[group] = ask(self._up_to(largest), amounts[group])
            left &= ~group
        return answers

    def _read_sf(self, lattice: LatticeDistribution, amounts: Array) -> Array:
        if np.any(self.severity.atoms > 0):
            return lattice.sf(amounts)
        # Without atoms, a point of the grid stands for the half steps on both sides of it.
        return np.interp(amounts, lattice.amounts + lattice.step / 2, lattice.sf(lattice.amounts))

    def sf(self, amount: Values) -> Values:
        """The probability of a total above ``amount``, on a grid chosen for that amount."""
        amount = check.real("amount", amount)
        no_claim = self.severity.cdf(0)
        any_claim = -np.expm1(self.count.log_pgf(no_claim))
        above = self._each_scale(amount, self._read_sf)
        return check.unwrap(np.where(amount < 0, 1.0, np.where(amount == 0, any_claim, above)))

    def cdf(self, amount: Values) -> Values:
        """The probability of a total of at most ``amount``."""
        return 1 - self.sf(amount)

    def quantile(self, level: Values) -> Values:
        """The smallest total whose ``cdf`` reaches ``level``, on a grid chosen for that level."""
        level = check.probability("level", level, strict=True)
        check.require("level", level, 1 - level >= NEGLIGIBLE, f"at most 1 - {NEGLIGIBLE:g}")

        def one(level: float) -> float:
            if self.cdf(0) >= level * (1 - 1e-12):
                return 0.0
            upper = 1.05 * grids.reach(self.count, self.severity, 0.9 * (1 - level))
            found = (lattice := self._up_to(upper)).quantile(level)
            if found < upper / 8 and not self.severity.is_discrete:
                found = self._up_to(2 * found + 100 * lattice.step).quantile(level)
            return found

        return check.unwrap(np.vectorize(one, otypes=[float])(level))

    def stop_loss(self, retention: Values) -> Values:
        r"""The stop-loss premium :math:`E[(S - r)_+]`."""
        kept = self._each_scale(
            check.non_negative("retention", retention), LatticeDistribution.limited_mean
        )
        return check.unwrap(np.maximum(self.mean() - kept, 0))

    def expected_shortfall(self, level: Values) -> Values:
        r"""The mean of the quantiles above ``level``: :math:`x_p + E[(S - x_p)_+] / (1 - p)`."""
        return shortfall(self, level)

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        """Simulate ``size`` totals."""
        counts = self.count.sample(size, rng)
        totals = np.zeros(counts.size)
        # In batches of a few million claims, to bound the memory.
        batch = max(int(2e6 / (1 + self.count.mean())), 1)
        for start in progress(range(0, counts.size, batch), "simulating"):
            numbers = counts[start : start + batch]
            owner = np.repeat(np.arange(numbers.size), numbers)
            claims = self.severity.sample(owner.size, rng)
            totals[start : start + batch] = np.bincount(owner, claims, numbers.size)
        return totals
