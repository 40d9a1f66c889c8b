"""The yearly terms of an excess-of-loss treaty: aggregate deductible and reinstatements."""

from dataclasses import dataclass

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values
from actuarial_lib.losses.compound import Compound
from actuarial_lib.losses.layers import Layer


@dataclass(frozen=True)
class Treaty:
    """A layer on each claim, and terms on the year's total in that layer.

    Parameters
    ----------
    layer : Layer
    aggregate_deductible : float
        The insurer keeps this much of the layer's yearly total.
    reinstatements : int, optional
        How many times the limit is restored after use; by default without end.
    reinstatement_rate : float
        The price of restoring the whole limit, as a share of the initial premium. A part of the
        limit costs in proportion.

    Examples
    --------
    >>> treaty = Treaty(Layer(limit=10, retention=20), aggregate_deductible=5, reinstatements=1)
    >>> treaty.payment([4, 12, 40])
    array([ 0.,  7., 20.])
    """

    layer: Layer
    aggregate_deductible: float = 0.0
    reinstatements: int | None = None
    reinstatement_rate: float = 0.0

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.non_negative("aggregate_deductible", self.aggregate_deductible)
        check.non_negative("reinstatement_rate", self.reinstatement_rate)
        if self.reinstatements is not None:
            check.whole("reinstatements", self.reinstatements)
        if self.layer.limit == np.inf and (
            self.reinstatements is not None or self.reinstatement_rate
        ):
            raise ValueError("reinstatements need a layer with a limit.")

    @property
    def aggregate_limit(self) -> float:
        """The most that the treaty pays in a year."""
        return (
            np.inf if self.reinstatements is None else (self.reinstatements + 1) * self.layer.limit
        )

    def payment(self, layer_total: Values) -> Values:
        """What the treaty pays in a year in which the claims put this much into the layer."""
        return Layer(limit=self.aggregate_limit, retention=self.aggregate_deductible).payment(
            layer_total
        )

    def _expected_up_to(self, claims: Compound, limit: float) -> float:
        ceded, start = claims.ceded_to(self.layer), self.aggregate_deductible
        return ceded.stop_loss(start) - (ceded.stop_loss(start + limit) if limit < np.inf else 0)

    def expected_payment(self, claims: Compound) -> float:
        """The mean yearly payment, for ``claims`` from the ground up."""
        return self._expected_up_to(claims, self.aggregate_limit)

    def pure_premium(self, claims: Compound) -> float:
        """The initial premium at which the expected premiums equal the expected payment."""
        if self.reinstatement_rate == 0:
            return self.expected_payment(claims)
        restored = self._expected_up_to(claims, self.aggregate_limit - self.layer.limit)
        more = self.reinstatement_rate * restored / self.layer.limit
        return self.expected_payment(claims) / (1 + more)
