"""Options on a lognormal quantity."""

from typing import Literal

import numpy as np
from scipy.special import ndtr

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values

Kind = Literal["call", "put"]


def exercise_probabilities(forward: Array, strike: Array, deviation: Array) -> tuple[Array, Array]:
    """Black's N(d1) and N(d2). With no deviation left they are 0 or 1."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        distance = np.nan_to_num(np.log(forward / strike) / deviation, posinf=1e3, neginf=-1e3)
    return ndtr(distance + deviation / 2), ndtr(distance - deviation / 2)


def black(forward: Values, strike: Values, deviation: Values, kind: Kind = "call") -> Values:
    r"""The expected payoff :math:`F N(d_1) - K N(d_2)` of an option, not discounted.

    The underlying is lognormal with mean ``forward``, and ``deviation`` is the standard
    deviation of its logarithm at expiry.

    Examples
    --------
    >>> round(black(forward=100, strike=100, deviation=0.2), 4)
    7.9656
    """
    check.alike(forward=forward, strike=strike, deviation=deviation)
    check.one_of("kind", kind, ("call", "put"))
    forward, strike = check.positive("forward", forward), check.non_negative("strike", strike)
    deviation = check.non_negative("deviation", deviation)
    if kind == "put":  # the right to give up the underlying for the strike
        forward, strike = strike, forward
    first, second = exercise_probabilities(forward, strike, deviation)
    return check.unwrap(forward * first - strike * second)
