"""From claim sizes to a lattice, and from the lattice to the total: Panjer and the FFT."""

from functools import reduce
from typing import Any, Literal

import numpy as np
from scipy import fft, signal

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._progress import progress
from actuarial_lib.losses.counts import Count
from actuarial_lib.losses.severities import as_severity

Discretisation = Literal["mean", "rounding"]

# The masses are damped by e^-10 over the grid, so round-off grows by e^10 at most. In a transform
# of twice that length, what wraps round is below 2e-9 of the mass past twice the grid. If less than
# LITTLE lies past the grid itself, the grid's own length will do: then under 5e-13 wraps round.
DAMPING, LITTLE = 10.0, 1e-8
#: The most points of any grid, and the most products that one recursion may take.
MAX_POINTS, MAX_PRODUCTS = 2**24, 2**38


def discretise(severity: Any, step: float, points: int, method: Discretisation = "mean") -> Array:
    r"""The probabilities of the amounts :math:`0, h, 2h, \ldots` that stand in for a claim.

    ``"rounding"`` moves each claim to the nearest amount. ``"mean"`` splits it between its two
    neighbours so that the mean is kept. Claims past the last amount are left out, so the
    probabilities can add up to less than one.

    Examples
    --------
    >>> discretise([1.25], step=1, points=3)
    array([0.  , 0.75, 0.25])
    >>> discretise([1.25], step=1, points=3, method="rounding")
    array([0., 1., 0.])
    """
    check.one_of("discretisation", method, ("mean", "rounding"))
    severity, step = as_severity(severity), check.one.positive("step", step)
    points = check.one.whole("points", points, minimum=1)
    check.require(
        "points", points, points <= MAX_POINTS, f"at most {MAX_POINTS:,}", "Use a larger step."
    )
    if method == "rounding":
        # In pieces that fit the processor's cache.
        middles = np.array_split(np.arange(0.5, points), 1 + points // 2**14)
        above = np.concatenate([severity._sf(step * piece) for piece in middles])
    else:
        above = np.zeros(points)
        used = min(points, int(min(severity._knots[-1] / step, points)) + 1)
        used = points if severity.tail_index < np.inf else used
        cells = step * np.arange(used + 1)
        above[:used] = severity.integrate_sf(cells, nodes=3) / np.diff(cells)
    masses = np.concatenate([[1], np.minimum(above, 1, out=above)[:-1]])
    masses -= above
    masses[masses <= 4e-16 * above] = 0
    return masses


def claim_masses(claim_probabilities: Values) -> Array:
    name = "claim_probabilities"
    masses = check.probability(name, claim_probabilities)
    if masses.size == 0 or masses.ndim == 0 or masses.sum() > 1 + 1e-9:
        raise ValueError(f"{name} must be a list that adds up to at most 1.")
    return masses


def compound_fft(count: Count, claim_probabilities: Values) -> Array:
    r"""The probabilities of the total, from :math:`\hat g = P_N(\hat f)`, on the claims' grid.

    An array of two or more dimensions is the joint distribution of several payments for one
    claim, and gives the joint distribution of their totals.

    Examples
    --------
    >>> from actuarial_lib.losses import Binomial
    >>> compound_fft(Binomial(2, 0.5), [0, 1, 0]).round(6)
    array([0.25, 0.5 , 0.25])
    """
    masses = claim_masses(claim_probabilities)
    if masses.ndim == 1 and masses.sum() > 1 - LITTLE:
        total = _transform(count, masses, padding=1)
        if total.sum() > 1 - LITTLE:
            return np.maximum(total, 0, out=total)
    return np.maximum(_transform(count, masses, padding=2), 0)


def _transform(count: Count, masses: Array, padding: int) -> Array:
    lengths = [fft.next_fast_len(padding * size, real=True) for size in masses.shape]
    falls = [np.exp(np.linspace(0, -DAMPING / masses.ndim, size)) for size in masses.shape]
    tilt = reduce(np.multiply.outer, falls)
    total = fft.irfftn(count.pgf(fft.rfftn(masses * tilt, lengths)), lengths, overwrite_x=True)
    return np.divide(total[tuple(map(slice, masses.shape))], tilt, out=tilt)


def compound_panjer(count: Count, claim_probabilities: Values) -> Array:
    r"""The probabilities of the total by Panjer's recursion, on the claims' grid.

    .. math:: g_s = \frac{1}{1 - a f_0} \sum_{k=1}^{s} (a + b k / s) f_k\, g_{s-k}

    It is slower than :func:`compound_fft`, but keeps its relative accuracy far into the tail.
    A table of two dimensions gives the joint totals of two payments, by Sundt's recursion.

    Examples
    --------
    >>> from actuarial_lib.losses import Poisson
    >>> compound_panjer(Poisson(1), [0, 1, 0]).round(4)
    array([0.3679, 0.3679, 0.1839])
    """
    masses = claim_masses(claim_probabilities)
    if masses.ndim > 2:
        raise ValueError("claim_probabilities must have one or two dimensions. Use compound_fft.")
    products = masses.size * int(np.prod(np.max(np.nonzero(masses), axis=1, initial=0) + 1))
    what, advice = f"at most {MAX_PRODUCTS:.2g}", "Use method='fft', or a larger step."
    check.require(
        "the points of the total times those of a claim",
        products,
        products <= MAX_PRODUCTS,
        what,
        advice,
    )
    total = _recursion(count, masses) if masses.ndim == 1 else _bivariate_recursion(count, masses)
    return stable(count, masses, total)


def _recursion(count: Count, masses: Array) -> Array:
    a, b = count.panjer_coefficients()
    reach = int(np.flatnonzero(np.r_[1, masses[1:]])[-1])
    backward = masses[reach:0:-1] / (1 - a * masses[0])
    plain, weighted = a * backward, b * np.arange(reach, 0, -1) * backward
    # The recursion is linear, so it can start from 1 and carry the true scale as a logarithm.
    total = np.zeros(masses.size)
    total[0], log_scale = 1.0, float(count.log_pgf(masses[0]))
    for amount in progress(range(1, masses.size), "recursion"):
        used = amount if amount < reach else reach
        earlier = total[amount - used : amount]
        value = float(earlier.dot(weighted[reach - used :])) / amount
        if a:
            value += float(earlier.dot(plain[reach - used :]))
        total[amount] = value
        if abs(value) > 1e100:
            total[: amount + 1] /= 1e100
            log_scale += np.log(1e100)
    with np.errstate(over="ignore", divide="ignore"):
        return np.sign(total) * np.exp(np.log(np.abs(total)) + log_scale)


def _bivariate_recursion(count: Count, masses: Array) -> Array:
    """Sundt's recursion, a row at a time."""
    if count.log_pgf(masses[0, 0]) < -600:
        raise ValueError("The chance of no payment underflows in two dimensions. Use method='fft'.")
    a, b = count.panjer_coefficients()
    rows, columns = np.max(np.nonzero(masses), axis=1, initial=0) + 1
    claim, total = masses[:rows, :columns], np.zeros(masses.shape)
    total[0] = _recursion(count, masses[0])
    # The terms with nothing in the first payment involve the new row itself: a linear filter.
    feedback = np.r_[1 - a * claim[0, 0], -a * claim[0, 1:]]
    for s in progress(range(1, len(masses)), "recursion"):
        for u in range(1, min(s + 1, rows)):
            total[s] += (a + b * u / s) * np.convolve(total[s - u], claim[u])[: masses.shape[1]]
        total[s] = signal.lfilter([1], feedback, total[s])
    return total


def stable(count: Count, masses: Array, total: Array) -> Array:
    """Refuse a binomial recursion whose terms, of both signs, have cancelled into noise."""
    if count.panjer_coefficients()[0] < 0:
        error = np.abs(total - compound_fft(count, masses)).max()
        if not error < 1e-6:
            raise ValueError("Panjer's recursion is unstable for this count. Use method='fft'.")
    return np.maximum(total, 0)
