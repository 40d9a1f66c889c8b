"""The sum of independent risks, on one grid."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import signal

from actuarial_lib import _checks as check
from actuarial_lib.losses.compound import Compound
from actuarial_lib.losses.counts import Binomial
from actuarial_lib.losses.lattice import LatticeDistribution


def independent_sum(
    parts: Sequence[Any], step: float, upper: float, max_tail_mass: float = 1e-4
) -> LatticeDistribution:
    """The distribution of the sum of independent ``parts``, each a severity or a Compound.

    It is an error if more probability than ``max_tail_mass`` lies above ``upper``.

    Examples
    --------
    >>> independent_sum([[0, 1], [0, 2]], step=1, upper=3).probabilities.round(6)
    array([0.25, 0.25, 0.25, 0.25])
    """
    step, upper = check.one.positive("step", step), check.one.positive("upper", upper)
    if len(parts) == 0:
        raise ValueError("parts must hold one risk or more.")
    masses, mean = np.ones(1), 0.0
    for part in parts:
        total = part if isinstance(part, Compound) else Compound(Binomial(1, 1), part)
        own = total._lattice(step, upper).probabilities
        masses = np.maximum(signal.fftconvolve(masses, own)[: own.size], 0)
        mean += total.mean()
    result = LatticeDistribution(step, masses, mean)
    if result.tail_mass > check.one.probability("max_tail_mass", max_tail_mass):
        raise ValueError(
            f"The grid is too short: upper = {upper:g} leaves probability {result.tail_mass:.3g} "
            "beyond it. Pass a larger upper."
        )
    return result
