"""The power of Tweedie's variance function, estimated from the numbers of payments."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._optimise import minimise_scalar
from actuarial_lib.reserving.triangle import as_triangle
from actuarial_lib.reserving.tweedie import TweedieEstimate, normalised, tweedie_glm


def _cells(fit: TweedieEstimate, counts: Any) -> tuple[Array, ...]:
    """For each observed cell with a positive mean: amount, count, mean and exposure."""
    triangle, numbers = fit.triangle, as_triangle(counts).incremental
    amounts = triangle.cumulative
    alike = numbers.index.equals(amounts.index) and numbers.columns.equals(amounts.columns)
    if not (alike and np.array_equal(np.isnan(numbers.to_numpy()), np.isnan(amounts.to_numpy()))):
        raise ValueError("counts must have the same origins, ages and cells as the triangle.")
    y, r = normalised(triangle, fit.exposure), np.nan_to_num(numbers.to_numpy())
    if (wrong := (y < 0) | (r < 0) | ((y > 0) != (r > 0))).any():
        raise ValueError(
            f"At {triangle._name(wrong)} the amount and the count of payments must both be "
            "positive, or both be zero."
        )
    mu = np.outer(fit.levels.to_numpy(), fit.pattern.to_numpy())
    used = ~triangle._future & (mu > 0)
    return y[used], r[used], mu[used], np.broadcast_to(fit.exposure[:, None], y.shape)[used]


def _profile(p: float, y: Array, r: Array, mu: Array, w: Array) -> tuple[float, float]:
    shape = (2 - p) / (p - 1)
    exponent = w @ (y * mu ** (1 - p) / (p - 1) + mu ** (2 - p) / (2 - p))
    phi = exponent / ((1 + shape) * r.sum())
    y, r, w = y[r > 0], r[r > 0], w[r > 0]
    per_payment = (1 + shape) * (np.log(w / phi) - 1) + shape * np.log(y / (p - 1)) - np.log(2 - p)
    return float(r @ per_payment - special.gammaln(r * shape).sum()), float(phi)


def power_likelihood(fit: TweedieEstimate, counts: Any, powers: Values) -> pd.DataFrame:
    """The profile log-likelihood of amounts and counts, with the means held at those of ``fit``.

    Parameters
    ----------
    fit : TweedieEstimate
    counts : Triangle
        The cumulative numbers of payments.
    powers : array_like
        Strictly between 1 and 2.

    Returns
    -------
    DataFrame
        By power: ``log_likelihood``, up to a constant, and the ``dispersion`` that maximises it.
    """
    powers = check.vector("powers", check.real("powers", powers))
    check.require("powers", powers, (powers > 1) & (powers < 2), "strictly between 1 and 2")
    cells = _cells(fit, counts)
    rows = [_profile(p, *cells) for p in powers]
    return pd.DataFrame(rows, pd.Index(powers, name="power"), ["log_likelihood", "dispersion"])


def estimate_power(
    triangle: Any, counts: Any, exposure: Values = 1.0, start: float = 1.5
) -> list[float]:
    """Alternate between the means and the power, and return each power on the way.

    The last is the maximum likelihood estimate. ``counts`` is as for :func:`power_likelihood`.

    Examples
    --------
    >>> from actuarial_lib.reserving import Triangle
    >>> paid = Triangle.from_incremental([[90, 40, 9], [120, 35], [100]])
    >>> counts = Triangle.from_incremental([[10, 5, 1], [11, 3], [9]])
    >>> 1 < estimate_power(paid, counts)[-1] < 2
    True
    """
    triangle, counts, powers = as_triangle(triangle), as_triangle(counts), [start]

    def improved(power: float) -> float:
        cells = _cells(tweedie_glm(triangle, power, exposure), counts)
        return minimise_scalar("the power", lambda p: -_profile(p, *cells)[0], 1.0001, 1.9999)

    for _ in range(100):
        powers.append(improved(powers[-1]))
        if abs(powers[-1] - powers[-2]) < 1e-6:
            return powers
    raise ValueError(f"The power did not settle; its last values were {powers[-3:]}.")
