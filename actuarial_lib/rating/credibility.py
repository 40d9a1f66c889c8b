"""Premiums between a risk's own experience and that of its collective."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.rating._experience import experience


@dataclass(frozen=True, eq=False)
class CredibilityFit:
    """The result of :func:`buhlmann_straub`.

    Attributes
    ----------
    collective : float
        The credibility-weighted mean, with which the premiums add up to the past claims.
    within_variance, between_variance : float
        The variance of the noise for a weight of one, and that of the true premiums.
    by_risk : DataFrame
        ``weight``, ``mean``, ``credibility`` and ``premium``.
    """

    collective: float
    within_variance: float
    between_variance: float
    by_risk: pd.DataFrame


def buhlmann_straub(ratios: Any, weights: Any = 1.0) -> CredibilityFit:
    r"""Credibility premiums :math:`Z_j \bar X_j + (1 - Z_j) m`, with estimated variances.

    The weight of a risk's own mean is :math:`Z_j = w_j / (w_j + \sigma^2 / \tau^2)`. Equal
    weights give Bühlmann's model. A negative estimate of :math:`\tau^2` is set to zero, with a
    warning.

    Parameters
    ----------
    ratios : DataFrame or array_like
        Claims per unit of volume, one row a risk and one column a period; NaN if not observed.
    weights : DataFrame or array_like
        The volumes.

    Examples
    --------
    >>> buhlmann_straub([[3, 5, 7], [6, 12, 9]]).by_risk["premium"].round(3).tolist()
    [5.542, 8.458]
    """
    table, x, w = experience(ratios, weights)
    volume, freedom = w.sum(axis=1), np.sum(w > 0) - len(x)
    if len(x) < 2 or freedom < 1:
        raise ValueError(
            "ratios needs two risks or more, and two periods for at least one of them."
        )
    own = np.sum(w * x, axis=1) / volume
    within = float(np.sum(w * (x - own[:, None]) ** 2) / freedom)
    overall = volume @ own / volume.sum()
    excess = volume @ (own - overall) ** 2 - (len(x) - 1) * within
    between = float(excess / (volume.sum() - volume @ volume / volume.sum()))
    if between > 0:
        credibility = volume * between / (volume * between + within)
        collective = credibility @ own / credibility.sum()
    else:
        message = "The risks differ no more than noise would make them, so none gets credibility."
        warnings.warn(message, stacklevel=2)
        between, credibility, collective = 0.0, np.zeros(len(x)), overall
    premium = collective + credibility * (own - collective)
    columns = {"weight": volume, "mean": own, "credibility": credibility, "premium": premium}
    return CredibilityFit(float(collective), within, between, pd.DataFrame(columns, table.index))


@dataclass(frozen=True, eq=False)
class RegressionCredibilityFit:
    """The result of :func:`regression_credibility`.

    Attributes
    ----------
    collective : ndarray
        The collective's coefficients.
    within_variance : float
    between_covariance : ndarray
        The covariance of the true coefficients.
    individual, coefficients : DataFrame
        Each risk's own least squares coefficients, and its credibility coefficients.
    """

    collective: Array
    within_variance: float
    between_covariance: Array
    individual: pd.DataFrame
    coefficients: pd.DataFrame

    def predict(self, regressors: Values) -> pd.Series:
        """Each risk's premium for a period with these regressors, such as ``[1, 13]``."""
        regressors = check.real("regressors", regressors)
        if regressors.shape != self.collective.shape:
            raise ValueError(f"regressors must have {self.collective.size} entries.")
        return (self.coefficients @ regressors).rename("premium")


def regression_credibility(
    ratios: Any, weights: Any = 1.0, design: Values | None = None
) -> RegressionCredibilityFit:
    r"""Hachemeister's model, in which each risk has regression coefficients of its own.

    The estimate is :math:`\beta + Z_j (b_j - \beta)`, with the credibility matrix
    :math:`Z_j = A (A + \sigma^2 (Y' W_j Y)^{-1})^{-1}`. The covariance :math:`A` is found by
    iterating :math:`A = \sum_j Z_j (b_j - \beta)(b_j - \beta)' / (N - 1)`, made symmetric.

    Parameters
    ----------
    ratios, weights : DataFrame or array_like
        As for :func:`buhlmann_straub`.
    design : array_like, optional
        One row of regressors for each period; by default a constant and the times 1, 2, ...

    Examples
    --------
    >>> fit = regression_credibility([[1, 2, 3.1], [5, 7.1, 9], [2, 2.1, 2]])
    >>> fit.predict([1, 4]).round(1).tolist()
    [4.1, 11.0, 2.0]
    """
    table, x, w = experience(ratios, weights)
    trend = np.vander(np.arange(1.0, x.shape[1] + 1), 2, increasing=True)
    y = trend if design is None else check.real("design", design)
    if y.ndim != 2 or len(y) != x.shape[1]:
        raise ValueError(f"design must have one row for each of the {x.shape[1]} periods.")
    normal = np.einsum("ta,jt,tb->jab", y, w, y)
    for risk in table.index[np.linalg.matrix_rank(normal) < y.shape[1]]:
        raise ValueError(f"Risk {risk!r} has too few periods for a regression of its own.")
    freedom = np.sum(w > 0) - len(x) * y.shape[1]
    if len(x) < 2 or freedom < 1:
        raise ValueError("ratios needs two risks or more, and more periods than regressors.")
    inverse = np.linalg.inv(normal)
    own = np.einsum("jab,jb->ja", inverse, (w * x) @ y)
    within = float(np.sum(w * (x - own @ y.T) ** 2) / freedom)
    if within <= 1e-24 * np.mean(w * x**2):
        raise ValueError("The regressions fit exactly, so there is no noise to filter out.")

    between, previous = np.atleast_2d(np.cov(own.T)), own
    for _ in range(20_000):
        # This form of the collective stays defined as the covariance becomes singular.
        precision = np.linalg.inv(between + within * inverse)
        collective = np.linalg.solve(precision.sum(axis=0), np.einsum("jab,jb->a", precision, own))
        shrunk = np.einsum("jab,jb->ja", between @ precision, own - collective)
        if np.abs((collective + shrunk - previous) @ y.T).max() <= 1e-9 * np.abs(x).max():
            frames = (pd.DataFrame(values, table.index) for values in (own, collective + shrunk))
            return RegressionCredibilityFit(collective, within, between, *frames)
        previous, moment = collective + shrunk, shrunk.T @ (own - collective) / (len(x) - 1)
        values, vectors = np.linalg.eigh((moment + moment.T) / 2)
        between = (vectors * np.maximum(values, 0)) @ vectors.T
    raise ValueError("The covariance of the coefficients did not settle. Use fewer regressors.")
