"""Local linear regression, in full and as an additive model."""

from typing import Literal

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values

Kernel = Literal["quartic", "gaussian"]


class BandwidthError(ValueError):
    """Some point has too few neighbours for a local line."""


def observations(predictors: Values, response: Values) -> tuple[Array, Array]:
    """Checked copies: the predictors with a row for each observation, and the response."""
    x, y = (
        check.real("predictors", predictors),
        check.vector("response", check.real("response", response)),
    )
    x = check.vector("predictors", x)[:, None] if x.ndim != 2 else x
    check.same_length(predictors=x, response=y)
    if not x.size or np.any(np.ptp(x, axis=0) == 0):
        raise ValueError("Each of the predictors must vary. Leave out a constant one.")
    return x, y


def bandwidths(x: Array, bandwidth: Values) -> Array:
    widths = check.vector("bandwidth", check.positive("bandwidth", bandwidth, allow_infinite=True))
    if widths.size not in (1, x.shape[1]):
        raise ValueError(
            f"bandwidth must be one number, or one for each of {x.shape[1]} predictors."
        )
    return np.broadcast_to(widths, x.shape[1])


def smoother(x: Array, at: Array, width: Array, kernel: Kernel, kept: Values = True) -> Array:
    """The weights that turn the responses into the fit at each point of ``at``.

    ``kept`` says which observations a fit may use, and broadcasts against the result.
    """
    check.one_of("kernel", kernel, ("quartic", "gaussian"))
    distance = (x - at[:, None]) / x.std(axis=0)
    squares = (distance / width) ** 2
    near = np.maximum(1 - squares, 0) ** 2 if kernel == "quartic" else np.exp(-squares / 2)
    design = np.concatenate([np.ones((*distance.shape[:2], 1)), distance], axis=2)
    weights = near.prod(axis=2) * kept
    moments = (design * weights[..., None]).swapaxes(-1, -2) @ design
    if np.any(np.linalg.det(moments) <= 1e-11 * np.prod(np.diagonal(moments, 0, -2, -1), axis=-1)):
        raise BandwidthError(
            "Some point has too few distinct neighbours to fit a line. Widen the bandwidth, add "
            "observations, or leave out a predictor that the others determine."
        )
    return weights * (design @ np.linalg.inv(moments)[..., :1])[..., 0]


def backfit(x: Array, y: Array, at: Array, width: Array, kernel: Kernel, kept: Array) -> Array:
    """The additive fit at the points ``x`` and then ``at``, once for each row of ``kept``."""
    points, n, share = np.r_[x, at], len(x), kept / kept.sum(axis=1, keepdims=True)
    smoothers = [
        smoother(x[:, [j]], points[:, [j]], width[[j]], kernel, kept[:, None])
        for j in range(x.shape[1])
    ]
    mean, parts = (share @ y)[:, None], np.zeros((x.shape[1], len(kept), len(points)))
    for _ in range(2000):
        before = parts.copy()
        for j, weights in enumerate(smoothers):
            unexplained = y - mean - (parts.sum(axis=0) - parts[j])[:, :n]
            part = (weights @ unexplained[..., None])[..., 0]
            parts[j] = part - np.sum(share * part[:, :n], axis=1, keepdims=True)
        change = np.abs(parts - before).max()
        if change <= 1e-10 * np.abs(y).max():
            return mean + parts.sum(axis=0)
        if change > 1e6 * np.abs(y).max():
            break
    raise BandwidthError("Backfitting did not converge. Widen the bandwidth, or drop a predictor.")


def local_linear(
    predictors: Values,
    response: Values,
    at: Values,
    bandwidth: Values,
    *,
    kernel: Kernel = "quartic",
    additive: bool = False,
) -> Array:
    """At each point of ``at``, the height of a line fitted to the observations near it.

    Parameters
    ----------
    predictors, at : array_like
        One column for each predictor.
    response : array_like
    bandwidth : float or array_like
        In standard deviations of each predictor. Infinity gives ordinary least squares.
    kernel : {"quartic", "gaussian"}
    additive : bool
        Fit a sum of one curve for each predictor, by backfitting.

    Examples
    --------
    >>> local_linear([0, 1, 2, 3], [1, 3, 5, 7], at=[1.5], bandwidth=2).round(6).tolist()
    [4.0]
    """
    x, y = observations(predictors, response)
    at, width = check.real("at", at), bandwidths(x, bandwidth)
    at = at.reshape(-1, 1) if x.shape[1] == 1 else np.atleast_2d(at)
    if at.shape[1:] != x.shape[1:] or not at.size:
        raise ValueError(
            f"at must have points with {x.shape[1]} coordinates, not shape {at.shape}."
        )
    if additive:
        check.require("the number of observations", len(x), len(x) <= 2000, "at most 2,000")
    fits = [
        backfit(x, y, part, width, kernel, np.ones((1, len(x))))[0, len(x) :]
        if additive
        else smoother(x, part, width, kernel) @ y
        for part in np.array_split(at, min(len(at), 1 + len(at) * x.size // 10**6))
    ]
    return np.concatenate(fits)
