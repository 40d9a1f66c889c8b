"""A fixed rule for integrals over (0, 1) whose integrand may be steep at either end."""

import numpy as np
from scipy import special

from actuarial_lib._checks import Array


def unit_interval(points: int = 121) -> tuple[Array, Array]:
    """Tanh-sinh nodes and weights. The nodes come within 1e-15 of the ends, but never to them."""
    t = np.linspace(-3.08, 3.08, points)
    z = np.pi * np.sinh(t)
    weights = np.cosh(t) * special.expit(z) * special.expit(-z)
    return special.expit(z), weights / weights.sum()
