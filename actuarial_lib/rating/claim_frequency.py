"""How much drivers differ, measured from their numbers of claims."""

import numpy as np
from scipy import optimize, special

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values
from actuarial_lib.losses import NegativeBinomial


def fit_negative_binomial(
    claims: Values, policies: Values = 1, exposure: Values = 1.0
) -> NegativeBinomial:
    """The maximum likelihood distribution of the claims of one policy in a full year.

    Parameters
    ----------
    claims : array_like
        The number of claims of each policy, or of each group of policies.
    policies : array_like
        How many policies had that number.
    exposure : array_like
        For how many years each of them was in force.

    Examples
    --------
    >>> round(fit_negative_binomial([0, 1, 2, 3], policies=[80, 14, 4, 2]).rate, 4)
    0.28
    """
    counts = check.vector("claims", check.whole("claims", claims))
    sizes, years = check.non_negative("policies", policies), check.positive("exposure", exposure)
    if not {sizes.shape, years.shape} <= {(), counts.shape}:
        raise ValueError(f"policies and exposure must be one number, or {counts.size} of them.")
    sizes, years = np.broadcast_to(sizes, counts.shape), np.broadcast_to(years, counts.shape)
    total = sizes @ counts
    if total == 0 or sizes @ (counts - total / (sizes @ years) * years) ** 2 <= total:
        raise ValueError("claims vary no more than a Poisson count, so no negative binomial fits.")

    def rate_for(shape: float) -> float:
        def score(rate: float) -> float:
            return float(sizes @ ((counts - rate * years) / (shape + rate * years)))

        return optimize.brentq(score, 0, np.max(counts / years), xtol=1e-15)

    def score(log_shape: float) -> float:
        shape = np.exp(log_shape)
        means = rate_for(shape) * years
        return sizes @ (special.psi(counts + shape) - special.psi(shape) - np.log1p(means / shape))

    if score(12) >= 0:
        raise ValueError("claims are too close to a Poisson count for a negative binomial fit.")
    shape = float(np.exp(optimize.brentq(score, -20, 12)))
    return NegativeBinomial(rate_for(shape), shape)


def bayesian_relativity(claims: Values, expected_claims: Values, shape: float) -> Values:
    r"""The factor :math:`(a + k) / (a + \lambda)` on a driver's a priori premium.

    It is the posterior mean after :math:`k` claims where :math:`\lambda` were expected, if the
    hidden risk factor is gamma with mean 1 and shape :math:`a`.

    Examples
    --------
    >>> bayesian_relativity(claims=1, expected_claims=0.5, shape=2)
    1.2
    """
    check.alike(claims=claims, expected_claims=expected_claims, shape=shape)
    a = check.positive("shape", shape)
    expected = check.non_negative("expected_claims", expected_claims)
    return check.unwrap((a + check.whole("claims", claims)) / (a + expected))
