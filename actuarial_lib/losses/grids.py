"""How a grid is chosen when the user gives none."""

import math
from fractions import Fraction

import numpy as np

from actuarial_lib.losses.aggregation import compound_fft, discretise
from actuarial_lib.losses.counts import Count
from actuarial_lib.losses.severity import Severity

#: The most points of a grid that is chosen for the user.
AUTOMATIC_POINTS = 2**20


def reach(count: Count, severity: Severity, tail: float) -> float:
    """An amount, not needlessly large, that the total exceeds with probability ``tail`` at most."""
    hits = count.mean() * severity.sf(0)
    if hits == 0:
        return 1.0
    one_claim = severity.quantile(1 - max(min(tail / hits, 0.5) * severity.sf(0), 1e-15))
    one_claim = one_claim or float(severity._knots[severity._knots > 0][0])
    upper = max(one_claim, count.mean() * severity.limited_mean(one_claim))
    # A coarse grid spreads the total out, so it errs on the long side.
    points = 2**12
    for _ in range(200):
        claims = discretise(severity, upper / (points - 1), points)
        if 1 - compound_fft(count, claims).sum() <= max(tail, 1e-10, 1e-14 * count.mean()):
            return float(upper)
        upper *= 1.2
    raise ValueError("No grid reaches the tail of this total. Pass upper, or cap the claims.")


def choose_step(severity: Severity, span: float, points: int) -> float:
    """A round step that cuts ``span`` into about ``points`` cells or more, and hits the atoms.

    Splitting a claim between two amounts adds up to step²/4 to its second moment, and over many
    claims that adds up. So the step also stays below 2% of a claim's root mean square.
    """
    step, finest = span / points, span / AUTOMATIC_POINTS
    if severity.sf(0) > 0:
        typical = math.sqrt(severity.layer_moment(2, limit=span) / severity.sf(0))
        step = max(min(step, 0.02 * typical), finest)
    unit = _common_unit(severity.atoms, finest)
    if unit and severity.is_discrete:
        return unit
    power = 10.0 ** math.floor(math.log10(step))
    options = [m * power for m in (10, 5, 2.5, 2, 1)]
    step = next(option for option in options if option <= step * (1 + 1e-9))
    if step < finest:
        step = min(option for option in options if option >= finest)
    return unit / math.ceil(unit / step - 1e-9) if unit else step


def _common_unit(atoms: np.ndarray, finest: float) -> float | None:
    """The largest amount of which all atoms are multiples, unless it is below ``finest``."""
    atoms = atoms[atoms > 0]
    if atoms.size == 0:
        return None
    unit = float(atoms[0])
    while unit >= finest:
        multiples = atoms / unit
        missed = np.flatnonzero(np.abs(multiples - np.round(multiples)) > 1e-7)
        if missed.size == 0:
            return unit
        parts = Fraction(multiples[missed[0]]).limit_denominator(10**6).denominator
        unit /= max(parts, 2)
    return None
