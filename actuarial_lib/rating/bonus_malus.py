"""Bonus-malus scales as Markov chains, and the premium that suits each level."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special, stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._quadrature import unit_interval


@dataclass(frozen=True, eq=False)
class BonusMalusScale:
    """The rules that move a policy between levels 0, 1, 2, ... at each renewal.

    Parameters
    ----------
    next_level : array_like
        One row for each level, and one column for each of 0, 1, 2, ... claims in the year. The
        last column also holds for more claims.

    Examples
    --------
    >>> scale = BonusMalusScale.from_rule(3, lambda level, claims: 2 if claims else level - 1)
    >>> scale.stationary_distribution(np.log(2))
    array([0.25, 0.25, 0.5 ])
    """

    next_level: Values

    def __post_init__(self) -> None:
        table = check.whole("next_level", self.next_level)
        if table.ndim != 2 or min(table.shape) < 2:
            raise ValueError("next_level must have two levels or more, and two columns or more.")
        check.require("next_level", table, table < len(table), f"a level below {len(table)}")
        check.store(self, next_level=table)

    @classmethod
    def from_rule(cls, levels: int, rule: Callable[[int, int], int]) -> "BonusMalusScale":
        """The scale in which ``rule(level, claims)`` is the next level, kept within the scale."""
        levels = check.one.whole("levels", levels, 2, 500)
        moves = [[rule(level, claims) for claims in range(levels + 30)] for level in range(levels)]
        table = np.clip(check.real("the result of rule", moves), 0, levels - 1)
        changes = np.flatnonzero(np.any(table[:, 1:] != table[:, :-1], axis=0))
        return cls(table[:, : changes.max(initial=0) + 2])

    @property
    def levels(self) -> int:
        """The number of levels."""
        return len(self.next_level)

    def rules(self) -> pd.DataFrame:
        """The next level, by present level and number of claims."""
        last = self.next_level.shape[1] - 1
        columns = pd.Index([*map(str, range(last)), f"{last}+"], name="claims")
        return pd.DataFrame(self.next_level, columns=columns).rename_axis("level")

    def transition_matrix(self, frequency: Values) -> Array:
        """The one-year probabilities for Poisson claims; a stack of matrices for an array."""
        mean = check.non_negative("frequency", frequency)[..., None]
        last = self.next_level.shape[1] - 1
        chances = [stats.poisson.pmf(np.arange(last), mean), stats.poisson.sf(last - 1, mean)]
        by_claims = np.concatenate(chances, axis=-1)
        matrix = np.zeros((*mean.shape[:-1], self.levels, self.levels))
        for claims, moves in enumerate(self.next_level.T):
            matrix[..., np.arange(self.levels), moves] += by_claims[..., claims, None]
        return matrix

    def stationary_distribution(self, frequency: Values) -> Array:
        r"""The long-run probability of each level, :math:`\pi' = e' (I - M + E)^{-1}`."""
        reach = np.eye(self.levels, dtype=bool)
        np.put_along_axis(reach, self.next_level, True, axis=1)
        if not np.linalg.matrix_power(reach, self.levels).all(axis=0).any():
            raise ValueError(
                "No level can be reached from all the others, so the long run depends on the "
                "start. Use distribution_after."
            )
        # At the extremes some moves have probability zero, which can split the chain.
        mean = np.clip(check.non_negative("frequency", frequency), 1e-10, 25)
        system = np.swapaxes(np.eye(self.levels) - self.transition_matrix(mean) + 1, -1, -2)
        return np.maximum(np.linalg.solve(system, np.ones((self.levels, 1)))[..., 0], 0)

    def distribution_after(self, years: int, frequency: Values, start: int) -> Array:
        """The probability of each level, ``years`` after entering at level ``start``."""
        first = check.one.whole("start", start)
        check.require("start", first, first < self.levels, f"a level below {self.levels}")
        matrix = self.transition_matrix(frequency)
        return np.linalg.matrix_power(matrix, check.one.whole("years", years))[..., first, :]

    def relativities(
        self,
        frequency: Values,
        shape: float,
        weights: Values | None = None,
        *,
        years: int | None = None,
        start: int | None = None,
    ) -> pd.DataFrame:
        r"""The optimal premium of each level, as a factor :math:`E[\Theta \mid L]` on the tariff.

        A driver's claims are Poisson, with mean the tariff's frequency times a hidden factor
        :math:`\Theta` that is gamma with mean 1.

        Parameters
        ----------
        frequency : float or array_like
            The a priori frequency of the portfolio, or of each tariff class.
        shape : float
            The shape of the gamma distribution; one over its variance.
        weights : array_like, optional
            Each class's share of the policies; equal by default.
        years, start : int, optional
            Look this many years after entry at this level, and not at the steady state.

        Returns
        -------
        DataFrame
            For each level that is occupied: its ``share`` of the policies, its ``relativity``,
            and the mean ``a_priori_frequency`` of those in it.
        """
        classes = check.vector("frequency", check.positive("frequency", frequency))
        equal = np.full(classes.size, 1 / classes.size)
        shares = equal if weights is None else check.weights("weights", weights, classes.size)
        if (years is None) != (start is None):
            raise ValueError("Give both years and start, or neither for the steady state.")
        shape = check.one.positive("shape", shape)
        ranks, masses = unit_interval()
        factors = special.gammaincinv(shape, ranks) / shape
        sums = np.zeros((3, self.levels))
        for mean, share in zip(classes, shares, strict=True):
            if years is None or start is None:
                occupied = self.stationary_distribution(mean * factors)
            else:
                occupied = self.distribution_after(years, mean * factors, start)
            sums += share * np.array([masses, masses * factors, masses * mean]) @ occupied
        used = np.flatnonzero(sums[0] > 1e-13)
        table = {
            "share": sums[0, used],
            "relativity": sums[1, used] / sums[0, used],
            "a_priori_frequency": sums[2, used] / sums[0, used],
        }
        return pd.DataFrame(table, pd.Index(used, name="level"))
