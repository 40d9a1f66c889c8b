"""Fixed rules for integrals."""

from functools import cache

import numpy as np
from scipy import special

from actuarial_lib._checks import Array


def unit_interval(points: int = 121) -> tuple[Array, Array]:
    """Tanh-sinh nodes and weights on (0, 1), for an integrand that may be steep at either end.

    The nodes come within 1e-15 of the ends, but never to them.
    """
    t = np.linspace(-3.08, 3.08, points)
    z = np.pi * np.sinh(t)
    weights = np.cosh(t) * special.expit(z) * special.expit(-z)
    return special.expit(z), weights / weights.sum()


@cache
def _legendre(points: int) -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(points)


def between(edges: Array, points: int) -> tuple[Array, Array]:
    """Gauss–Legendre nodes and weights, with a row for each pair of neighbouring edges."""
    (nodes, weights), half = _legendre(points), np.diff(edges)[:, None] / 2
    return edges[:-1, None] + half * (nodes + 1), half * weights
