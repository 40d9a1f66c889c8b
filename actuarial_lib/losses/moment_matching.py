"""A closed-form stand-in for a distribution whose first moments are known."""

from typing import Any

import numpy as np
from scipy import stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values


def match_generalised_f(moments: Values) -> Any:
    r"""The generalised F distribution with the given first three moments about zero.

    Its moments obey :math:`m_n / m_{n-1} = \lambda (k + n - 1) / (\alpha - n)`, which is linear
    in :math:`\alpha`, :math:`\lambda k` and :math:`\lambda`.

    Returns
    -------
    frozen scipy.stats distribution
        ``betaprime(k, alpha, scale=lambda)``.

    Examples
    --------
    >>> fitted = match_generalised_f([1, 3, 27])
    >>> [round(float(value), 6) for value in (*fitted.args, fitted.kwds["scale"])]
    [1.0, 4.0, 3.0]
    """
    moments = check.vector("moments", check.positive("moments", moments))
    if moments.size != 3:
        raise ValueError(f"moments must have 3 entries, but has {moments.size}.")
    first, second, third = moments / np.r_[1, moments[:-1]]
    bend = first - 2 * second + third
    if bend > 1e-12 * third:
        alpha = (first - 4 * second + 3 * third) / bend
        scale = second * (alpha - 2) - first * (alpha - 1)
        if alpha > 3 and scale > 0:
            return stats.betaprime(first * (alpha - 1) / scale, alpha, scale=scale)
    raise ValueError(
        "No generalised F distribution has these moments: its skewness lies between that of the "
        "gamma and of the inverse gamma with the same mean and variance. Use Compound instead."
    )
