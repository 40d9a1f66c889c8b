"""The chain ladder with lognormal development factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from actuarial_lib.reserving.link_ratios import by_step, complete_variances
from actuarial_lib.reserving.results import ReserveEstimate, origin_table
from actuarial_lib.reserving.triangle import as_triangle


@dataclass(frozen=True, eq=False, repr=False)
class LognormalEstimate(ReserveEstimate):
    """A :class:`ReserveEstimate` with the parameters of the logarithms of the factors.

    Attributes
    ----------
    log_factors, sigmas : Series
        Their means and standard deviations, by the age to which each step leads.
    """

    log_factors: pd.Series
    sigmas: pd.Series


def lognormal_chain_ladder(
    triangle: Any, sigmas: Mapping[Any, float] | None = None
) -> LognormalEstimate:
    r"""Hertig's model, in which :math:`\ln(C_{i,k+1} / C_{i,k})` is normal.

    An origin's ultimate is its latest amount times :math:`\exp(\sum \xi_k + \sum \sigma_k^2 / 2)`
    over the steps to come. The process variance is its square times
    :math:`\exp(\sum \sigma_k^2) - 1`, and the estimation variance the same with
    :math:`\sigma_k^2 / n_k` for :math:`n_k` observations. ``sigmas`` is as for :func:`mack`.

    Examples
    --------
    >>> round(lognormal_chain_ladder([[10, 20], [30, 60], [50]]).total_reserve, 6)
    50.0
    """
    triangle = as_triangle(triangle)
    wrong = ~(triangle.cumulative.to_numpy() > 0) & ~triangle._future
    if wrong.any():
        raise ValueError(
            f"{triangle._name(wrong)} is empty or not positive, so it has no logarithm."
        )
    steps = np.log(triangle.cumulative).diff(axis=1).iloc[:, 1:]
    is_open = triangle._future[:, 1:]
    variances = complete_variances(triangle, steps.var().to_numpy(), sigmas)
    spread = np.nan_to_num(variances)
    latest = triangle._latest
    ultimate = latest * np.exp(is_open @ (steps.mean().to_numpy() + spread / 2))
    process = ultimate**2 * np.expm1(is_open @ spread)
    shared = (is_open * spread / steps.count().to_numpy()) @ is_open.T
    estimation = np.outer(ultimate, ultimate) * np.expm1(shared)
    return LognormalEstimate(
        by_origin=origin_table(triangle, ultimate - latest, process, np.diag(estimation)),
        total_process_error=float(np.sqrt(process.sum())),
        total_estimation_error=float(np.sqrt(estimation.sum())),
        log_factors=steps.mean().rename("log factor"),
        sigmas=by_step(triangle, np.sqrt(variances), "sigma"),
    )
