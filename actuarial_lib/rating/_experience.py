"""The table of experience that every credibility model takes."""

from typing import Any

import numpy as np
import pandas as pd

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array


def experience(ratios: Any, weights: Any) -> tuple[pd.DataFrame, Array, Array]:
    """The labelled ratios, then ratios and weights as arrays that are zero where not observed."""
    if np.ndim(ratios) != 2:
        raise ValueError("ratios must be a table with one row a risk and one column a period.")
    table = pd.DataFrame(ratios)
    if isinstance(weights, pd.DataFrame) and isinstance(ratios, pd.DataFrame):
        weights = weights.reindex(index=table.index, columns=table.columns)
    if np.shape(weights) not in ((), table.shape):
        raise ValueError(f"weights must be one number or have the shape {table.shape} of ratios.")
    seen = table.notna().to_numpy()
    values = check.real("ratios", np.where(seen, table, 0))
    volumes = check.non_negative("weights", np.where(seen, check.with_gaps("weights", weights), 0))
    for risk in table.index[volumes.sum(axis=1) == 0]:
        raise ValueError(
            f"Risk {risk!r} has no experience. Leave it out; it gets the collective mean."
        )
    return table, values, volumes
