"""The form in which every reserving method reports."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from actuarial_lib._checks import Array
from actuarial_lib.reserving.triangle import Triangle

_COLUMNS = pd.Index(
    ["latest", "ultimate", "reserve", "process_error", "estimation_error", "standard_error"]
)


@dataclass(frozen=True, eq=False, repr=False)
class ReserveEstimate:
    """Reserves, and their errors of prediction.

    The *process error* is the randomness of the future payments, and the *estimation error* that
    of the fitted parameters. Their squares add up to the square of the standard error.

    Attributes
    ----------
    by_origin : DataFrame
        The columns are ``latest``, ``ultimate``, ``reserve``, ``process_error``,
        ``estimation_error`` and ``standard_error``.
    total_process_error, total_estimation_error : float
        Origins share parameters, so these do not follow from the table.
    """

    by_origin: pd.DataFrame
    total_process_error: float
    total_estimation_error: float

    @property
    def total_reserve(self) -> float:
        """The sum of the origins' reserves."""
        return float(self.by_origin["reserve"].to_numpy().sum())

    @property
    def total_standard_error(self) -> float:
        """The root mean square error of prediction of the total reserve."""
        return float(np.hypot(self.total_process_error, self.total_estimation_error))

    def summary(self) -> pd.DataFrame:
        """The table by origin, with a last row for the total."""
        sums = self.by_origin[["latest", "ultimate", "reserve"]].sum()
        errors = self.total_process_error, self.total_estimation_error, self.total_standard_error
        total = pd.DataFrame([[*sums, *errors]], ["total"], self.by_origin.columns)
        return pd.concat([self.by_origin, total]).rename_axis("origin")

    def __repr__(self) -> str:
        return self.summary().to_string(float_format="{:,.2f}".format, max_rows=40)

    def _repr_html_(self) -> str:
        digits = 0 if abs(self.total_reserve) > 1e4 else 2
        return self.summary().to_html(float_format=f"{{:,.{digits}f}}".format, max_rows=40)


def origin_table(
    triangle: Triangle, reserve: Array, process_variance: Array, estimation_variance: Array
) -> pd.DataFrame:
    latest, variances = (
        triangle._latest,
        np.array([process_variance, estimation_variance]),
    )
    columns = [
        latest,
        latest + reserve,
        reserve,
        *np.sqrt(variances),
        np.sqrt(variances.sum(axis=0)),
    ]
    return pd.DataFrame(np.transpose(columns), triangle.cumulative.index, _COLUMNS.copy())
