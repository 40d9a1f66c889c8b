"""Ways for a pension plan's sponsor to pay off a loss."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array


class FundingRule(ABC):
    """A schedule of payments whose present value, at the assumed return, is the loss."""

    @abstractmethod
    def _recursion(self, assumed_return: float) -> tuple[Array, Array]:
        """The weights of this year's and earlier losses, and those of earlier payments."""

    def schedule(self, assumed_return: float, years: int) -> Array:
        """What a loss of 1 adds to the contribution in that year and each following one."""
        on_losses, on_payments = self._recursion(check.one.rate("assumed_return", assumed_return))
        payments = np.zeros(check.one.whole("years", years, maximum=10**5))
        payments[: on_losses.size] = on_losses[: payments.size]
        for year in range(1, payments.size):
            earlier = payments[:year][::-1][: on_payments.size]
            payments[year] += on_payments[: earlier.size] @ earlier
        return payments


@dataclass(frozen=True)
class Amortisation(FundingRule):
    """Each loss is paid off by level payments over ``years``.

    Examples
    --------
    >>> Amortisation(years=2).schedule(assumed_return=0.0, years=3).tolist()
    [0.5, 0.5, 0.0]
    """

    years: int

    def __post_init__(self) -> None:
        check.store(self, years=check.one.whole("years", self.years, 1, check.MAX_YEARS))

    def _recursion(self, assumed_return: float) -> tuple[Array, Array]:
        annuity = np.sum((1.0 + assumed_return) ** -np.arange(self.years))
        return np.full(self.years, 1 / annuity), np.zeros(0)


@dataclass(frozen=True)
class Spreading(FundingRule):
    """Each year the share ``deferred`` of the deficit is left for later, and the rest is paid.

    Examples
    --------
    >>> Spreading(deferred=0.5).schedule(assumed_return=0.0, years=3).tolist()
    [0.5, 0.25, 0.125]
    """

    deferred: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.probability("deferred", self.deferred)

    def _recursion(self, assumed_return: float) -> tuple[Array, Array]:
        return np.array([1 - self.deferred]), np.array([_decay(self.deferred, assumed_return)])


@dataclass(frozen=True)
class ModifiedSpreading(FundingRule):
    """Owadally's rule, which also pays a share of the sum of all past deficits.

    Its payments are the difference of two spreading schedules, which defer the shares ``first``
    and ``second``. The two may be equal.

    Examples
    --------
    >>> ModifiedSpreading(0.0, 0.5).schedule(assumed_return=0.0, years=3).tolist()
    [1.5, -0.25, -0.125]
    """

    first: float
    second: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.probability("first", self.first)
        check.probability("second", self.second)

    def _recursion(self, assumed_return: float) -> tuple[Array, Array]:
        one, two = (_decay(share, assumed_return) for share in (self.first, self.second))
        on_deficit, on_sum = 1 - one * self.second, (1 - one) * (1 - two) / (1 + assumed_return)
        return np.array([on_deficit + on_sum, -on_deficit]), np.array([one + two, -one * two])


def _decay(share: float, assumed_return: float) -> float:
    limit = 1 / (1 + assumed_return)
    what = f"below {limit:.4g}, or the payments do not cover the interest"
    check.require("the deferred share", share, share < limit, what)
    return share / limit
