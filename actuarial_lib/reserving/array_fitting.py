"""Maximum likelihood and prediction for a correlated array."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, special, stats

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._optimise import minimise
from actuarial_lib._quadrature import unit_interval
from actuarial_lib.reserving.correlated_arrays import CorrelatedArray, unit_covariance
from actuarial_lib.reserving.results import ReserveEstimate, origin_table
from actuarial_lib.reserving.triangle import Triangle, as_triangle, by_origin

MAX_OBSERVATIONS = 1000
#: Survival functions of scale 1, with the shape of scipy's gamma, weibull_min and lognorm.
DELAYS: dict[str, Callable[[float, Array], Array]] = {
    "gamma": special.gammaincc,
    "weibull": lambda shape, time: np.exp(-(time**shape)),
    "lognormal": lambda shape, time: special.ndtr(-np.log(time) / shape),
}
_NODES, _WEIGHTS = unit_interval(41)
NAMES = (
    "delay shape",
    "delay scale",
    "tau",
    "autocorrelation",
    "volatility",
    "loss ratio",
    "trend",
)


@dataclass(frozen=True)
class Prediction:
    """The predictive distribution of one sum of payments: a Student distribution."""

    mean: float
    process_error: float
    estimation_error: float
    degrees_of_freedom: int

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.real("mean", self.mean)
        check.non_negative("process_error", self.process_error)
        check.non_negative("estimation_error", self.estimation_error)
        check.whole("degrees_of_freedom", self.degrees_of_freedom, minimum=3)

    @property
    def standard_error(self) -> float:
        """The standard deviation, with both kinds of error."""
        return float(np.hypot(self.process_error, self.estimation_error))

    def quantile(self, level: Values) -> Values:
        """The amount that suffices with probability ``level``."""
        nu, level = self.degrees_of_freedom, check.probability("level", level, strict=True)
        spread = self.standard_error * np.sqrt((nu - 2) / nu)
        return check.unwrap(self.mean + spread * stats.t.ppf(level, nu))


@dataclass(frozen=True, eq=False)
class _Problem:
    """The data, and the map to a model from parameters that are free of constraints."""

    increments: Array
    exposure: Array
    design: Array
    survival: Callable[[float, Array], Array]

    def natural(self, free: Array) -> Array:
        return np.r_[
            np.exp(free[:2]), np.expm1(free[2]), np.tanh(free[3]), np.exp(free[4]), free[5:]
        ]

    def model(self, free: Array) -> CorrelatedArray:
        shape, scale, tau, rho, volatility, *beta = self.natural(free)
        pattern = self.pattern(shape, scale)
        return CorrelatedArray(self.exposure, pattern, self.design @ beta, volatility, tau, rho)

    def pattern(self, shape: float, scale: float) -> Array:
        """The rule of payment_pattern, on fixed nodes so that it is smooth in the parameters."""
        times = np.arange(self.increments.shape[1] - 1)[:, None] + _NODES
        with np.errstate(over="ignore"):
            unpaid = self.survival(shape, times / scale) @ _WEIGHTS
        return np.maximum(-np.diff(np.concatenate([[1], unpaid, [0]])), 1e-30)

    def concentrate(self, free: Array) -> tuple[float, Array]:
        """Given the first four parameters: the criterion, and all the parameters."""
        pattern, tau, rho = self.pattern(*np.exp(free[:2])), np.expm1(free[2]), np.tanh(free[3])
        rows, columns = np.nonzero(~np.isnan(self.increments))
        scale, shares = self.exposure[rows], pattern[columns]
        # This is the search's inner loop, so the model is not built and checked each time.
        origins, ages = unit_covariance(self.exposure, pattern, tau, rho)
        root = np.linalg.cholesky(origins[rows][:, rows] * ages[columns][:, columns])
        data = np.column_stack(
            [self.increments[rows, columns], (scale * shares)[:, None] * self.design[rows]]
        )
        white = linalg.solve_triangular(root, data, lower=True, check_finite=False)
        beta = np.linalg.lstsq(white[:, 1:], white[:, 0])[0]
        variance = max(np.mean((white[:, 0] - white[:, 1:] @ beta) ** 2), 1e-300)
        criterion = np.log(np.diag(root)).sum() + rows.size * np.log(variance) / 2
        return float(criterion), np.concatenate([free, [np.log(variance) / 2], beta])


@dataclass(frozen=True, eq=False)
class CorrelatedArrayFit:
    """The result of :func:`fit_correlated_array`.

    Attributes
    ----------
    model : CorrelatedArray
        Its last column is the tail, and its last rows are the future origins.
    parameters : DataFrame
        ``estimate``, ``standard_error`` and ``at_limit``. A parameter that ran to the limit of
        its range is treated as known.
    log_likelihood : float
    increments : ndarray
        The data in the model's shape, with NaN where unknown.
    """

    triangle: Triangle
    model: CorrelatedArray
    parameters: pd.DataFrame
    log_likelihood: float
    increments: Array
    _problem: _Problem
    _free: Array
    _covariance: Array

    def _moments(self, weights: Array) -> tuple[Array, Array, Array]:
        mean, process = self.model.condition(self.increments, weights)
        slopes = _jacobian(
            lambda free: self._problem.model(free).condition(self.increments, weights)[0],
            self._free,
        )
        return mean, process, slopes @ self._covariance @ slopes.T

    def predict(self, weights: Values) -> Prediction:
        """Predict a weighted sum of the array: ones select cells, discount factors value them."""
        mean, process, estimation = self._moments(check.real("weights", weights)[None])
        freedom = int(np.sum(~np.isnan(self.increments))) - 2 - self._problem.design.shape[1]
        errors = np.sqrt(np.maximum([process[0, 0], estimation[0, 0]], 0)).tolist()
        return Prediction(float(mean[0]), errors[0], errors[1], freedom)

    def outstanding(self, tail: bool = True) -> Array:
        """The weights that select the unpaid cells of the past origins, for :meth:`predict`."""
        weights, future = np.zeros(self.increments.shape), self.triangle._future
        weights[: len(future)] = np.c_[future, np.full(len(future), tail)]
        return weights

    def reserves(self, tail: bool = True) -> ReserveEstimate:
        """Reserves by origin. Without ``tail`` they stop at the triangle's last age."""
        cells, origins = self.outstanding(tail), len(self.triangle.cumulative)
        mean, process, estimation = self._moments(np.eye(origins, len(cells))[:, :, None] * cells)
        variances = np.maximum(np.diag(process), 0), np.maximum(np.diag(estimation), 0)
        totals = np.sqrt(np.maximum([process.sum(), estimation.sum()], 0)).tolist()
        return ReserveEstimate(origin_table(self.triangle, mean, *variances), *totals)


def _jacobian(function: Callable[[Array], Values], point: Array, step: float = 1e-3) -> Array:
    shifts = step * np.eye(point.size)
    return np.transpose([function(point + h) - function(point - h) for h in shifts]) / (2 * step)


def fit_correlated_array(
    triangle: Any,
    exposure: Values = 1.0,
    *,
    delay: str = "gamma",
    trend: bool = False,
    future_exposure: Sequence[float] = (),
) -> CorrelatedArrayFit:
    """Fit a :class:`CorrelatedArray` by maximum likelihood, from several starting points.

    Parameters
    ----------
    triangle : Triangle, DataFrame or rows of cumulative amounts
        Each age must be one origin period long, and the first must be the origin period itself.
        It may have holes, and 1,000 known increments at most.
    exposure : array_like
        A volume for each origin.
    delay : {"gamma", "weibull", "lognormal"}
        The family of the time from loss to payment.
    trend : bool
        Whether the expected loss ratio changes linearly from origin to origin.
    future_exposure : array_like
        The volumes of origins that have not begun.

    Examples
    --------
    >>> from actuarial_lib.datasets import taylor_ashe
    >>> fit = fit_correlated_array(taylor_ashe())
    >>> 15e6 < fit.reserves(tail=False).total_reserve < 22e6
    True
    """
    check.one_of("delay", delay, tuple(DELAYS))
    triangle, later = as_triangle(triangle), check.positive("future_exposure", future_exposure)
    volume = np.r_[by_origin("exposure", exposure, triangle), later]
    paid = np.pad(triangle.incremental, ((0, later.size), (0, 1)), constant_values=np.nan)
    known = ~np.isnan(paid)
    if not 10 <= known.sum() <= MAX_OBSERVATIONS:
        raise ValueError(
            f"The model needs between 10 and {MAX_OBSERVATIONS:,} known increments, but the "
            f"triangle has {known.sum():,}."
        )
    if np.ptp(np.diff(triangle.cumulative.columns)) > 1e-6 or np.nansum(paid) <= 0:
        raise ValueError("The triangle's ages must be evenly spaced, and its total positive.")
    # In units of a typical origin's payments, one step size suits every parameter.
    unit = float(np.nanmean(np.abs(paid) / volume[:, None])) * paid.shape[1]
    design = unit * np.vander(np.arange(volume.size), 1 + trend, increasing=True)
    problem = _Problem(paid, volume, design, DELAYS[delay])

    typical = np.log(np.nansum(np.abs(paid), axis=0) @ (np.arange(paid.shape[1]) + 0.5))
    typical -= np.log(np.nansum(np.abs(paid)))
    bounds = np.array([(-2.5, 3), (typical - 5, typical + 4), (-6, 7), (-2.6, 2.6)])
    starts = [(0, typical, 0, 0), (0.7, typical - 0.5, 2, 0.5), (-0.4, typical, -1, -0.3)]
    best = minimise("the array", lambda x: problem.concentrate(x)[0], starts, bounds)
    free = problem.concentrate(best)[1]
    at_limit = np.r_[
        np.abs(bounds - free[:4, None]).min(axis=1) < 1e-3, np.zeros(free.size - 4, bool)
    ]
    covariance = _inverse_hessian(problem, free, at_limit)
    scale = np.r_[np.ones(5), np.full(free.size - 5, unit)]
    slopes = scale * np.diag(_jacobian(problem.natural, free))
    table = {
        "estimate": scale * problem.natural(free),
        "standard_error": slopes * np.sqrt(np.diag(covariance)),
        "at_limit": at_limit,
    }
    model, parameters = problem.model(free), pd.DataFrame(table, index=NAMES[: free.size])
    return CorrelatedArrayFit(
        triangle, model, parameters, model.log_likelihood(paid), paid, problem, free, covariance
    )


def _inverse_hessian(problem: _Problem, free: Array, at_limit: Array) -> Array:
    def cost(point: Array) -> float:
        return -problem.model(point).log_likelihood(problem.increments)

    inside = np.ix_(~at_limit, ~at_limit)
    hessian = _jacobian(lambda point: _jacobian(cost, point), free)[inside]
    if not np.linalg.eigvalsh(hessian).min() > 0:
        raise ValueError(
            "The likelihood has no clear maximum, so the estimation error is unknown. Try another "
            "delay, or a larger triangle."
        )
    covariance = np.zeros((free.size, free.size))
    covariance[inside] = np.linalg.inv(hessian)
    return covariance
