"""From claim sizes to a lattice, and from the lattice to the total: Panjer and the FFT."""

from typing import Any, Literal

import numpy as np
from scipy import fft, signal

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._progress import progress
from actuarial_lib.losses.counts import Count
from actuarial_lib.losses.severities import as_severity

Discretisation = Literal["mean", "rounding"]

# The transform is twice as long as the grid and damped by e^-20 over that length. What wraps
# round is then below 2e-9 of the mass past twice the grid, and round-off grows by e^10 at most.
DAMPING = 20.0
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
    severity, step = as_severity(severity), float(check.positive("step", step))
    points = int(check.whole("points", points, minimum=1))
    check.require(
        "points", points, points <= MAX_POINTS, f"at most {MAX_POINTS:,}", "Use a larger step."
    )
    edges = step * np.arange(points + 1)
    if method == "rounding":
        above = severity.sf(edges[:-1] + step / 2)
    else:
        above = np.zeros(points)
        used = min(points, int(min(severity._knots[-1] / step, points)) + 1)
        used = points if severity.tail_index < np.inf else used
        cells = edges[: used + 1]
        above[:used] = severity.integrate_sf(cells, nodes=3) / np.diff(cells)
    above = np.minimum(above, 1)
    masses = np.r_[1, above[:-1]] - above
    return np.where(masses > 4e-16 * above, masses, 0.0)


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
    lengths = [fft.next_fast_len(2 * size, real=True) for size in masses.shape]
    damping = DAMPING / masses.ndim
    axes: Any = zip(np.indices(masses.shape, sparse=True), lengths, strict=True)
    tilt = np.exp(-damping * sum(index / length for index, length in axes))
    total = fft.irfftn(count.pgf(fft.rfftn(masses * tilt, lengths)), lengths)
    return np.maximum(total[tuple(map(slice, masses.shape))] / tilt, 0)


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
        used = min(amount, reach)
        earlier = total[amount - used : amount]
        value = weighted[reach - used :] @ earlier / amount
        total[amount] = value + plain[reach - used :] @ earlier if a else value
        if abs(total[amount]) > 1e100:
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
