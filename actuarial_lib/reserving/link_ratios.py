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


def _factors(triangle: Triangle, before: Array, after: Array) -> pd.Series:
    ages, volume = triangle.cumulative.columns, np.nansum(before, axis=0)
    needed = triangle._future[:, 1:].any(axis=0)
    for step in np.flatnonzero((volume <= 0) & needed):
        raise ValueError(
            f"The factor from age {ages[step]} to age {ages[step + 1]} cannot be estimated: the "
            f"origins observed at both ages add up to {volume[step]:g} at the first."
        )
    factors = np.nansum(after, axis=0) / np.where(volume > 0, volume, 1)
    return pd.Series(factors, index=ages[1:], name="factor")[volume > 0]


def development_factors(triangle: Any) -> pd.Series:
    r"""The factors :math:`\sum_i C_{i,k+1} / \sum_i C_{i,k}`, by the age to which they lead.

    Examples
    --------
    >>> development_factors([[100, 150], [300, 350], [200]]).to_dict()
    {2: 1.25}
    """
    triangle = as_triangle(triangle)
    return _factors(triangle, *_links(triangle))


def _project(triangle: Triangle, factors: pd.Series) -> Array:
    values, future = triangle.cumulative.to_numpy().copy(), triangle._future
    for age, factor in factors.items():
        step = triangle.cumulative.columns.get_loc(age)
        values[future[:, step], step] = values[future[:, step], step - 1] * factor
    return values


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
    variances: pd.Series, needed: Array, sigmas: Mapping[Any, float] | None
) -> pd.Series:
    """Apply the user's sigmas, then Mack's rule to the needed variances that are still NaN."""
    variances = variances.copy()
    for age, sigma in (sigmas or {}).items():
        if age not in variances.index:
            raise ValueError(
                f"sigmas names age {age!r}, but the steps lead to {list(variances.index)}."
            )
        variances[age] = float(check.non_negative("sigmas", sigma)) ** 2
    for step in np.flatnonzero(variances.isna() & needed):
        earlier = variances.iloc[max(step - 2, 0) : step].dropna()
        if earlier.size < 2:
            age = variances.index[step]
            raise ValueError(
                f"The triangle is too small for the variance of the step to age {age}: it has one "
                "observation, and Mack's rule needs the variances of two earlier steps. Pass "
                f"sigmas={{{age}: ...}}, or use chain_ladder for the reserve alone."
            )
        first, second = earlier
        variances.iloc[step] = min(second**2 / first, first, second) if first > 0 else 0.0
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
    ages, is_open = triangle.cumulative.columns[1:], triangle._future[:, 1:]
    f = factors.reindex(ages, fill_value=1.0).to_numpy()
    weights = np.where(before > 0, before, np.nan)
    freedom = np.sum(before > 0, axis=0) - 1.0
    spread = np.nansum((after - f * before) ** 2 / weights, axis=0)
    estimated = pd.Series(spread / np.where(freedom > 0, freedom, np.nan), index=ages)
    variances = complete_variances(estimated, is_open.any(axis=0), sigmas)

    # An error made in one step is carried to the end by all the later factors.
    carried = variances.fillna(0).to_numpy() * np.r_[np.cumprod(f[:0:-1])[::-1], 1] ** 2
    volume = np.nansum(before, axis=0)
    per_volume = carried / np.where(volume > 0, volume, 1)
    projected = _project(triangle, factors)
    exposed = np.where(is_open, projected[:, :-1], 0)
    process = exposed @ carried
    reserve = projected[:, -1] - triangle.latest.to_numpy()
    return MackEstimate(
        by_origin=origin_table(triangle, reserve, process, exposed**2 @ per_volume),
        total_process_error=float(np.sqrt(process.sum())),
        total_estimation_error=float(np.sqrt(exposed.sum(axis=0) ** 2 @ per_volume)),
        factors=factors,
        sigmas=np.sqrt(variances.dropna()).rename("sigma"),
    )
