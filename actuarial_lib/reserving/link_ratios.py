"""The chain ladder, and Mack's standard errors for it."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.reserving.results import ReserveEstimate, origin_table
from actuarial_lib.reserving.triangle import Triangle, as_triangle


@dataclass(frozen=True, eq=False, repr=False)
class MackEstimate(ReserveEstimate):
    """A :class:`ReserveEstimate` with the chain ladder's parameters.

    Attributes
    ----------
    factors, sigmas : Series
        Labelled by the age to which each step leads.
    """

    factors: pd.Series
    sigmas: pd.Series


def _links(triangle: Triangle) -> tuple[Array, Array]:
    """The amounts before and after each step, and NaN where either is not observed."""
    values = triangle.cumulative.to_numpy()
    if values.shape[1] < 2:
        raise ValueError("The triangle has one age only, so it shows no development.")
    holes = np.isnan(values) & ~triangle._future
    if holes.any():
        warnings.warn(
            f"{triangle._name(holes)} is empty. The steps into and out of it are left out.",
            stacklevel=3,
        )
    stuck = (np.arange(values.shape[1]) == triangle._last[:, None]) & (values == 0)
    stuck[:, -1] = False
    if stuck.any():
        warnings.warn(
            f"{triangle._name(stuck)} is zero, so the chain ladder gives that origin no reserve.",
            stacklevel=3,
        )
    before, after = values[:, :-1], values[:, 1:]
    unseen = np.isnan(before + after)
    return np.where(unseen, np.nan, before), np.where(unseen, np.nan, after)


def _factors(triangle: Triangle, before: Array, after: Array) -> Array:
    """The factor of each step; NaN for one that has no data and that no origin needs."""
    ages, volume = triangle.cumulative.columns, np.nansum(before, axis=0)
    needed = triangle._future[:, 1:].any(axis=0)
    for step in np.flatnonzero((volume <= 0) & needed):
        raise ValueError(
            f"The factor from age {ages[step]} to age {ages[step + 1]} cannot be estimated: the "
            f"origins observed at both ages add up to {volume[step]:g} at the first."
        )
    return np.nansum(after, axis=0) / np.where(volume > 0, volume, np.nan)


def by_step(triangle: Triangle, values: Array, name: str) -> pd.Series:
    """The steps that have a value, labelled by the age to which they lead."""
    known = ~np.isnan(values)
    return pd.Series(values[known], triangle.cumulative.columns[np.append(False, known)], name=name)


def development_factors(triangle: Any) -> pd.Series:
    r"""The factors :math:`\sum_i C_{i,k+1} / \sum_i C_{i,k}`, by the age to which they lead.

    Examples
    --------
    >>> development_factors([[100, 150], [300, 350], [200]]).to_dict()
    {2: 1.25}
    """
    triangle = as_triangle(triangle)
    return by_step(triangle, _factors(triangle, *_links(triangle)), "factor")


def _project(triangle: Triangle, factors: Array) -> Array:
    future = triangle._future
    growth = np.cumprod(np.where(future, np.append(1, factors), 1), axis=1)
    return np.where(future, triangle._latest[:, None] * growth, triangle.cumulative.to_numpy())


def chain_ladder(triangle: Any) -> pd.DataFrame:
    """The cumulative amounts, with the future filled in by the chain ladder. There is no tail.

    Examples
    --------
    >>> float(chain_ladder([[100, 150], [200]]).iloc[-1, -1])
    300.0
    """
    triangle = as_triangle(triangle)
    values = _project(triangle, _factors(triangle, *_links(triangle)))
    return pd.DataFrame(values, triangle.cumulative.index, triangle.cumulative.columns)


def chain_ladder_reserves(increments: Values) -> Array:
    """The reserve by origin of many square arrays at once, for simulation studies.

    The last two axes are origin and age. Only the cells of the upper left triangle are used.

    Examples
    --------
    >>> chain_ladder_reserves([[[100, 50], [200, 0]], [[100, 10], [200, 0]]])
    array([[  0., 100.],
           [  0.,  20.]])
    """
    paid = np.cumsum(check.real("increments", increments), axis=-1)
    if paid.ndim < 2 or paid.shape[-1] != paid.shape[-2]:
        raise ValueError(f"increments must end in two axes of one length, not {paid.shape}.")
    size = paid.shape[-1]
    reserves, growth = np.zeros(paid.shape[:-1]), np.ones(paid.shape[:-2])
    for origin in range(1, size):
        age = size - 1 - origin
        volume = paid[..., :origin, age].sum(axis=-1)
        check.require(f"the total at age {age + 1}", volume, volume > 0, "positive in every array")
        growth = growth * paid[..., :origin, age + 1].sum(axis=-1) / volume
        reserves[..., origin] = paid[..., origin, age] * (growth - 1)
    return reserves


def complete_variances(
    triangle: Triangle, estimated: Array, sigmas: Mapping[Any, float] | None
) -> Array:
    """Apply the user's sigmas, then Mack's rule to the needed variances that are still NaN."""
    variances, ages = estimated.copy(), triangle.cumulative.columns.tolist()[1:]
    for age, sigma in (sigmas or {}).items():
        if age not in ages:
            raise ValueError(f"sigmas names age {age!r}, but the steps lead to {ages}.")
        variances[ages.index(age)] = check.non_negative("sigmas", sigma) ** 2
    for step in np.flatnonzero(np.isnan(variances) & triangle._future[:, 1:].any(axis=0)):
        if step < 2 or np.isnan(variances[step - 2 : step]).any():
            raise ValueError(
                f"The triangle is too small for the variance of the step to age {ages[step]}: it "
                "has one observation, and Mack's rule needs the variances of two earlier steps. "
                f"Pass sigmas={{{ages[step]}: ...}}, or use chain_ladder for the reserve alone."
            )
        first, second = variances[step - 2 : step]
        variances[step] = min(second**2 / first, first, second) if first > 0 else 0.0
    return variances


def mack(triangle: Any, sigmas: Mapping[Any, float] | None = None) -> MackEstimate:
    r"""Chain ladder reserves with Mack's standard errors, and no tail.

    The model is :math:`E[C_{i,k+1} \mid C_{i,k}] = f_k C_{i,k}`, with variance
    :math:`\sigma_k^2 C_{i,k}`. A variance with one observation is
    :math:`\min(s_2^4 / s_1^2, s_1^2, s_2^2)`, from the two before it.

    A step from zero counts in the factor but not in the variance, and a step next to a hole in
    neither; both give a warning. A negative cumulative amount is an error.

    Parameters
    ----------
    triangle : Triangle, DataFrame or rows of cumulative amounts
    sigmas : dict, optional
        Your own :math:`\sigma` for the steps that lead to some ages.

    Examples
    --------
    >>> result = mack([[100, 180, 210, 220, 224], [110, 205, 236, 250], [120, 210, 250],
    ...                [130, 245], [140]])
    >>> round(result.total_reserve, 2), round(result.total_standard_error, 2)
    (266.16, 16.57)
    """
    triangle = as_triangle(triangle)
    if (negative := triangle.cumulative.to_numpy() < 0).any():
        raise ValueError(
            f"{triangle._name(negative)} has a negative cumulative amount, which would give it a "
            "negative variance in Mack's model. Use chain_ladder for the reserve alone."
        )
    before, after = _links(triangle)
    factors = _factors(triangle, before, after)
    if (from_zero := (before == 0) & (after > 0)).any():
        warnings.warn(
            f"{triangle._name(from_zero)} is zero and is followed by a payment. That step counts "
            "in the factor but not in the variance, so the standard error may be too low.",
            stacklevel=2,
        )
    is_open, f = triangle._future[:, 1:], np.where(np.isnan(factors), 1, factors)
    weights = np.where(before > 0, before, np.nan)
    freedom = np.sum(before > 0, axis=0) - 1.0
    spread = np.nansum((after - f * before) ** 2 / weights, axis=0)
    variances = complete_variances(
        triangle, spread / np.where(freedom > 0, freedom, np.nan), sigmas
    )

    # An error made in one step is carried to the end by all the later factors.
    carried = np.fmax(variances, 0) * np.append(np.cumprod(f[:0:-1])[::-1], 1) ** 2
    volume = np.nansum(before, axis=0)
    per_volume = carried / np.where(volume > 0, volume, 1)
    projected = _project(triangle, factors)
    exposed = np.where(is_open, projected[:, :-1], 0)
    process = exposed @ carried
    reserve = projected[:, -1] - triangle._latest
    return MackEstimate(
        by_origin=origin_table(triangle, reserve, process, exposed**2 @ per_volume),
        total_process_error=float(np.sqrt(process.sum())),
        total_estimation_error=float(np.sqrt(exposed.sum(axis=0) ** 2 @ per_volume)),
        factors=by_step(triangle, factors, "factor"),
        sigmas=by_step(triangle, np.sqrt(variances), "sigma"),
    )
