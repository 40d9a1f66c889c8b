"""How well a regression predicts observations that it has not seen."""

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._progress import progress
from actuarial_lib.finance.smoothing import (
    BandwidthError,
    Kernel,
    backfit,
    bandwidths,
    observations,
    smoother,
)


def validated_predictions(
    predictors: Values,
    response: Values,
    horizon: int = 1,
    bandwidth: Values = np.inf,
    *,
    kernel: Kernel = "quartic",
    additive: bool = False,
) -> Array:
    """Each response as predicted from the observations at least ``horizon`` rows away from it.

    The rows are in order of time, and each response covers ``horizon`` periods, so nearer rows
    would give part of it away. The other arguments are those of :func:`local_linear`. An
    additive model is refitted for each row, and so is limited to 400 rows.

    Examples
    --------
    >>> validated_predictions([0, 1, 2, 3], [0, 1, 2, 7]).round(6).tolist()[-1]
    3.0
    """
    x, y = observations(predictors, response)
    width, n = bandwidths(x, bandwidth), len(y)
    check.whole(
        "the number of observations", n, 2 * check.one.whole("horizon", horizon, 1) + x.shape[1]
    )
    if additive:
        check.require(
            "the number of observations", n, n <= 400, "at most 400 for an additive model"
        )
    fits = []
    for rows in np.array_split(
        np.arange(n), min(n, 1 + n * x.size * (n if additive else 1) // 10**6)
    ):
        kept = np.abs(rows[:, None] - np.arange(n)) >= horizon
        if additive:
            fits.append(np.diagonal(backfit(x, y, x[:0], width, kernel, kept)[:, rows]))
        else:
            fits.append(smoother(x, x[rows], width, kernel, kept) @ y)
    return np.concatenate(fits)


def validated_r2(
    predictors: Values,
    response: Values,
    horizon: int = 1,
    bandwidth: Values = np.inf,
    *,
    scored: Values | None = None,
    kernel: Kernel = "quartic",
    additive: bool = False,
) -> float:
    r"""Nielsen and Sperlich's :math:`R_V^2`: the share of the mean's squared error that is saved.

    Both the model and the mean predict each row without its neighbours, so a useless model
    scores below zero. ``scored`` marks the rows whose errors count, by default all; every row
    still serves for fitting.

    Examples
    --------
    >>> round(validated_r2([0, 1, 2, 3], [1, 3, 5, 7]), 6)
    1.0
    """
    fit = validated_predictions(
        predictors, response, horizon, bandwidth, kernel=kernel, additive=additive
    )
    y = check.real("response", response)
    rows, totals = np.arange(y.size), np.r_[0, np.cumsum(y - y.mean())]
    low, high = np.maximum(rows - int(horizon) + 1, 0), np.minimum(rows + int(horizon), y.size)
    mean = y.mean() - (totals[high] - totals[low]) / (y.size - high + low)
    counted = np.ones(y.size, bool) if scored is None else np.asarray(scored)
    if counted.dtype != bool or counted.shape != y.shape or not counted.any():
        raise ValueError("scored must be True or False for each row, and True for some.")
    baseline = np.sum((y - mean)[counted] ** 2)
    if np.ptp(y) == 0 or baseline == 0:
        raise ValueError("The response never varies, so there is nothing to predict.")
    return float(1 - np.sum((y - fit)[counted] ** 2) / baseline)


def choose_bandwidth(
    predictors: Values,
    response: Values,
    candidates: Values,
    horizon: int = 1,
    *,
    scored: Values | None = None,
    kernel: Kernel = "quartic",
    additive: bool = False,
) -> tuple[float, float]:
    """The candidate with the highest :func:`validated_r2`, and that score.

    Candidates too narrow to predict every row are passed over. The score flatters the model,
    because the same errors chose the bandwidth.

    Examples
    --------
    >>> x = np.linspace(-1, 1, 41)
    >>> choose_bandwidth(x, x**2, candidates=[0.01, 0.5, np.inf])[0]
    0.5
    """
    scores = {}
    widths = check.positive("candidates", candidates, allow_infinite=True)
    for width in progress(check.vector("candidates", widths), "bandwidths"):
        try:
            scores[float(width)] = validated_r2(
                predictors,
                response,
                horizon,
                width,
                scored=scored,
                kernel=kernel,
                additive=additive,
            )
        except BandwidthError:
            continue
    if not scores:
        raise BandwidthError("Every candidate is too narrow to predict all rows. Add wider ones.")
    return max(scores.items(), key=lambda pair: pair[1])
