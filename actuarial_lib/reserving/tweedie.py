"""Generalised linear models for a triangle, from the over-dispersed Poisson to the gamma."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy import special

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._progress import progress
from actuarial_lib.reserving.bootstrap import draw_cells, expected_future
from actuarial_lib.reserving.results import ReserveEstimate, origin_table
from actuarial_lib.reserving.triangle import Triangle, as_triangle, by_origin

#: Runs times cells: a few minutes of work.
MAX_BOOTSTRAP_CELLS = 10**10


@dataclass(frozen=True, eq=False, repr=False)
class TweedieEstimate(ReserveEstimate):
    r"""A :class:`ReserveEstimate` from :func:`tweedie_glm`.

    Attributes
    ----------
    power, dispersion : float
        The variance of an increment is :math:`\phi\, w_i\, \mu_{ij}^p`.
    levels, pattern : Series
        The mean per unit of exposure is :math:`\mu_{ij}` = level × pattern. The pattern adds
        up to one.
    """

    triangle: Triangle
    exposure: Array
    power: float
    dispersion: float
    levels: pd.Series
    pattern: pd.Series

    @property
    def fitted(self) -> pd.DataFrame:
        """The expected increments, past and future."""
        means = np.outer(self.exposure * self.levels, self.pattern)
        return pd.DataFrame(means, self.levels.index, self.pattern.index)

    def residuals(self) -> pd.DataFrame:
        """Pearson residuals, in standard deviations. A cell whose mean is zero has none."""
        weight = self.exposure[:, None]
        variance = self.dispersion * weight * (self.fitted / weight) ** self.power
        return (self.triangle.incremental - self.fitted) / np.sqrt(variance.where(variance > 0))

    def bootstrap(
        self,
        runs: int,
        rng: np.random.Generator,
        method: Literal["parametric", "residuals"] = "parametric",
    ) -> Array:
        """Simulate the total of the outstanding payments, with both kinds of error.

        Each run draws a triangle from the fitted model, fits it again, and draws the future from
        that fit. With ``method="residuals"``, for a power of 1, the triangle is made of resampled
        Pearson residuals and the future is gamma, as England and Verrall have it.
        """
        check.one_of("method", method, ("parametric", "residuals"))
        if method == "residuals" and self.power != 1:
            raise ValueError(f"method='residuals' needs a power of 1, not {self.power:g}.")
        runs, cells = check.runs("runs", runs), self.triangle.cumulative.size
        what = f"at most {MAX_BOOTSTRAP_CELLS // cells:,} for a triangle of {cells:,} cells"
        check.require("runs", runs, runs * cells <= MAX_BOOTSTRAP_CELLS, what)
        if (
            self.dispersion < 1e-12 * self.total_reserve ** (2 - self.power)
            or not self.total_reserve
        ):
            return np.full(runs, self.total_reserve)
        run = self._tweedie_runs if self.power > 1 else self._poisson_runs(method == "residuals")
        batch = max(2 * 10**5 // cells, 20)
        starts = progress(range(0, runs, batch), "bootstrap")
        return np.concatenate([run(min(batch, runs - start), rng) for start in starts])

    def _tweedie_runs(self, runs: int, rng: np.random.Generator) -> Array:
        future, weight = self.triangle._future, self.exposure[:, None]
        means = np.broadcast_to(
            np.outer(self.levels, self.pattern) * ~future, (runs, *future.shape)
        )
        past = sample_tweedie(means, self.dispersion / weight, self.power, rng)
        levels, pattern = _fit(past, weight * ~future, self.power, tolerance=1e-6)
        refitted = levels[:, :, None] * pattern[:, None, :] * future
        paid = weight * sample_tweedie(refitted, self.dispersion / weight, self.power, rng)
        return paid.sum(axis=(1, 2))

    def _poisson_runs(self, resample: bool) -> Callable[[int, np.random.Generator], Array]:
        longest_first, phi = np.argsort(-self.triangle._last), self.dispersion
        seen = ~self.triangle._future[longest_first]
        means, pool = self.fitted.to_numpy()[longest_first].T[seen.T], None
        if resample:
            pool = self.residuals().to_numpy()
            pool = pool[np.isfinite(pool)]
            pool = (pool - pool.mean()) / pool.std()

        def run(runs: int, rng: np.random.Generator) -> Array:
            up, down = expected_future(draw_cells(means, phi, pool, runs, rng), seen.sum(axis=0))
            # Independent cells of one dispersion add up to one variable of the same kind.
            if resample:
                return rng.gamma(up / phi, phi) - rng.gamma(down / phi, phi)
            return phi * rng.poisson(up / phi)

        return run


def _power(power: float) -> float:
    value = check.one.real("power", power)
    return float(check.require("power", value, (value >= 1) & (value <= 2), "between 1 and 2"))


def sample_tweedie(
    mean: Values, dispersion: Values, power: float, rng: np.random.Generator
) -> Array:
    r"""Draw amounts with the given means, and variances :math:`\phi \mu^p`.

    Between the powers 1 and 2 each is a Poisson number of gamma payments.

    Examples
    --------
    >>> draws = sample_tweedie(np.full(100_000, 4.0), 0.5, 1.5, np.random.default_rng(0))
    >>> round(float(draws.mean()), 1), round(float(draws.var()), 1)
    (4.0, 4.0)
    """
    check.alike(mean=mean, dispersion=dispersion)
    mean, p = check.non_negative("mean", mean), _power(power)
    dispersion = check.positive("dispersion", dispersion)
    if p == 2:
        return rng.gamma(1 / dispersion, dispersion * mean)
    count = rng.poisson(mean ** (2 - p) / (dispersion * (2 - p)))
    if p == 1:
        return dispersion * count
    return rng.gamma(count * (2 - p) / (p - 1), dispersion * (p - 1) * mean ** (p - 1))


def _fit(y: Array, weights: Array, p: float, tolerance: float = 1e-12) -> tuple[Array, Array]:
    """Solve the likelihood equations for the rows and the columns in turn. ``y`` may be a stack."""

    def solve(amounts: Array, mask: Array, other: Array) -> Array:
        scaled = np.where(other > 0, other, 1) ** (1 - p) * (other > 0)
        top = np.einsum("...ij,...j->...i", amounts, scaled)
        bottom = (scaled * other) @ mask.T
        return np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0)

    paid = y * weights
    pattern = paid.sum(axis=-2) / weights.sum(axis=0)
    for _ in range(20_000):
        levels = solve(paid, weights, pattern)
        previous, pattern = pattern, solve(np.swapaxes(paid, -1, -2), weights.T, levels)
        if np.any(levels < 0) or np.any(pattern < 0):
            break
        if np.all(np.abs(pattern - previous) <= tolerance * pattern):
            total = pattern.sum(axis=-1, keepdims=True)
            return levels * total, pattern / np.where(total > 0, total, 1)
    raise ValueError(
        "The model has no fit with positive, finite means: the triangle has too many zero or "
        "negative increments. Use mack, or group it into longer periods."
    )


def normalised(triangle: Triangle, exposure: Array) -> Array:
    """The increments per unit of exposure, with zeros for the future."""
    increments = triangle.incremental.to_numpy()
    if (holes := np.isnan(triangle.cumulative.to_numpy()) & ~triangle._future).any():
        raise ValueError(f"{triangle._name(holes)} is empty, so its increments are unknown.")
    return np.nan_to_num(increments) / exposure[:, None]


def _unit_deviance(y: Array, mu: Array, p: float) -> Array:
    if p == 1:
        return 2 * special.kl_div(y, mu)
    if p == 2:
        return 2 * (y / mu - 1 - np.log(y / mu))
    cumulant = (y ** (2 - p) - mu ** (2 - p)) / (2 - p)
    return 2 * ((y ** (2 - p) - y * mu ** (1 - p)) / (1 - p) - cumulant)


def tweedie_glm(
    triangle: Any,
    power: float = 1.0,
    exposure: Values = 1.0,
    *,
    dispersion: Literal["pearson", "deviance"] = "pearson",
    information: Literal["expected", "observed"] = "expected",
) -> TweedieEstimate:
    r"""Fit independent increments with a level for each origin and a pattern over the ages.

    Per unit of exposure an increment has mean :math:`\mu_{ij} = \alpha_i f_j` and variance
    :math:`\phi \mu_{ij}^p / w_i`.

    Parameters
    ----------
    triangle : Triangle, DataFrame or rows of cumulative amounts
    power : float
        From 1, the over-dispersed Poisson model with the chain ladder's reserves, to 2, the gamma.
    exposure : array_like
        A volume for each origin.
    dispersion : {"pearson", "deviance"}
        The statistic from which :math:`\phi` is estimated.
    information : {"expected", "observed"}
        The matrix from which the estimation error is computed.

    Examples
    --------
    >>> from actuarial_lib.datasets import taylor_ashe
    >>> result = tweedie_glm(taylor_ashe(), power=1)
    >>> round(result.total_reserve), round(result.dispersion)
    (18680856, 52601)
    """
    check.one_of("dispersion", dispersion, ("pearson", "deviance"))
    check.one_of("information", information, ("expected", "observed"))
    triangle, p = as_triangle(triangle), _power(power)
    volume = by_origin("exposure", exposure, triangle)
    y, seen = normalised(triangle, volume), ~triangle._future
    wrong = seen & ((y <= 0) if p == 2 else (y < 0))
    if dispersion == "deviance" and wrong.any():
        raise ValueError(f"{triangle._name(wrong)} has no deviance. Pass dispersion='pearson'.")
    weights = volume[:, None] * seen
    for kind, labels, axis in (("Origin", "index", 1), ("Age", "columns", 0)):
        for label in getattr(triangle.cumulative, labels)[(weights * y).sum(axis=axis) < 0]:
            raise ValueError(
                f"{kind} {label} has a negative total, which the model forbids. Use mack."
            )
    freedom = seen.sum() - (sum(y.shape) - 1)
    if freedom < 1:
        raise ValueError(
            "The triangle is too small: it has no more cells than the model parameters."
        )
    levels, pattern = _fit(y, weights, p)
    mu = np.outer(levels, pattern)
    # A row or column of zeros is fitted exactly, and takes no part in the errors.
    weights, safe = weights * (mu > 0), np.where(mu > 0, mu, 1)
    y = np.where(weights > 0, y, safe)
    misfit = (y - safe) ** 2 / safe**p if dispersion == "pearson" else _unit_deviance(y, safe, p)
    phi = max(float(np.sum(weights * misfit) / freedom), 0.0)

    curvature = weights * safe ** (2 - p)
    if information == "observed":
        curvature = curvature * (2 - p + (p - 1) * y / safe)
    outstanding = volume[:, None] * mu * ~seen
    estimation = phi * _reserve_covariance(curvature, outstanding)
    process = phi * volume * np.sum(mu**p * ~seen, axis=1)
    return TweedieEstimate(
        by_origin=origin_table(triangle, outstanding.sum(axis=1), process, np.diag(estimation)),
        total_process_error=float(np.sqrt(process.sum())),
        total_estimation_error=float(np.sqrt(estimation.sum())),
        triangle=triangle,
        exposure=volume,
        power=p,
        dispersion=phi,
        levels=pd.Series(levels, triangle.cumulative.index, name="level"),
        pattern=pd.Series(pattern, triangle.cumulative.columns, name="pattern"),
    )


def _reserve_covariance(curvature: Array, outstanding: Array) -> Array:
    """The delta method, in the logarithms of the levels and of the pattern."""
    rows, columns = curvature.sum(axis=1), curvature.sum(axis=0)
    matrix = np.block([[np.diag(rows), curvature], [curvature.T, np.diag(columns)]])
    gradient = np.hstack([np.diag(outstanding.sum(axis=1)), outstanding])
    # One parameter is redundant, since a factor can move between levels and pattern.
    free = np.flatnonzero(np.diag(matrix) > 0)[1:]
    gradient = gradient[:, free]
    return gradient @ np.linalg.solve(matrix[np.ix_(free, free)], gradient.T)
