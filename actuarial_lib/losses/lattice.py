"""A distribution on a grid, which knows how much probability lies beyond it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.losses.quantiles import quantile_index, shortfall

#: Probability beyond the grid that is too small to tell from round-off.
NEGLIGIBLE = 1e-9


@dataclass(frozen=True, eq=False)
class LatticeDistribution:
    """Probabilities of the amounts ``0, step, 2 * step, ...``.

    They are never rescaled to add up to one. What is missing is :attr:`tail_mass`, and a
    question whose answer lies there is an error.

    Parameters
    ----------
    step : float
    probabilities : array_like
    full_mean : float, optional
        The mean of the whole distribution, tail included. With it, stop-loss premiums and the
        expected shortfall are right however heavy the tail is.

    Examples
    --------
    >>> total = LatticeDistribution(10, [0.5, 0.3, 0.2])
    >>> total.quantile(0.8), round(total.stop_loss(5), 6)
    (10.0, 4.5)
    """

    step: float
    probabilities: Values
    full_mean: float | None = None

    def __post_init__(self) -> None:
        check.single_fields(self)
        masses = check.vector(
            "probabilities", check.non_negative("probabilities", self.probabilities)
        )
        if masses.sum() > 1 + 1e-7:
            raise ValueError(f"probabilities must add up to at most 1, not {masses.sum():.10g}.")
        if self.full_mean is not None:
            check.non_negative("full_mean", self.full_mean, allow_infinite=True)
        check.positive("step", self.step)
        check.store(self, probabilities=masses)

    @property
    def amounts(self) -> Array:
        """The amounts of the grid."""
        return self.step * np.arange(self.probabilities.size)

    @property
    def upper(self) -> float:
        """The last amount of the grid."""
        return self.step * (self.probabilities.size - 1)

    @property
    def tail_mass(self) -> float:
        """The probability of an amount above :attr:`upper`."""
        return max(1 - float(self.probabilities.sum()), 0.0)

    @cached_property
    def _above(self) -> Array:
        later = np.r_[np.cumsum(self.probabilities[:0:-1])[::-1], 0]
        return np.minimum(later + self.tail_mass, 1)

    def _too_short(self, question: str) -> ValueError:
        return ValueError(
            f"The grid ends at {self.upper:g} with probability {self.tail_mass:.3g} beyond it, "
            f"so it cannot give {question}. Compute it again with a larger upper."
        )

    def _index(self, amount: Array) -> Values:
        position = np.floor(amount / self.step + 1e-9)
        if np.any(position >= self.probabilities.size) and self.tail_mass > NEGLIGIBLE:
            raise self._too_short(f"a value at {amount.max():g}")
        return np.clip(position, -1, self.probabilities.size - 1).astype(int)

    def sf(self, amount: Values) -> Values:
        """The probability of more than ``amount``."""
        index = self._index(check.real("amount", amount))
        return check.unwrap(np.where(index < 0, 1.0, self._above[index]))

    def cdf(self, amount: Values) -> Values:
        """The probability of at most ``amount``."""
        return 1 - self.sf(amount)

    def quantile(self, level: Values) -> Values:
        """The smallest amount whose ``cdf`` reaches ``level``."""
        index = quantile_index(1 - self._above, level)
        if np.any(index >= self.probabilities.size):
            raise self._too_short(f"the quantile at {np.max(level):.12g}")
        return check.unwrap(self.step * index)

    def mean(self) -> float:
        """The mean of the whole distribution."""
        if self.full_mean is not None:
            return self.full_mean
        if self.tail_mass > NEGLIGIBLE:
            raise self._too_short("the mean")
        return float(self.amounts @ self.probabilities)

    def limited_mean(self, limit: Values) -> Values:
        r"""The limited expected value :math:`E[\min(S, l)]`."""
        limit = check.non_negative("limit", limit)
        index = self._index(limit)
        below = self.step * np.r_[0, np.cumsum(self._above)][index]
        rest = np.minimum(limit - self.step * index, self.step)
        return check.unwrap(below + rest * self._above[index])

    def stop_loss(self, retention: Values) -> Values:
        r"""The stop-loss premium :math:`E[(S - r)_+]`."""
        kept = self.limited_mean(check.non_negative("retention", retention))
        return check.unwrap(np.maximum(self.mean() - kept, 0))

    def expected_shortfall(self, level: Values) -> Values:
        r"""The mean of the quantiles above ``level``: :math:`x_p + E[(S - x_p)_+] / (1 - p)`."""
        return shortfall(self, level)
