"""scipy's minimisers return whether or not they found a minimum. These do not."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy import optimize

from actuarial_lib._checks import Array


def minimise(
    what: str, cost: Callable[[Array], float], starts: Iterable[Sequence[float]], bounds: Any
) -> Array:
    """The best of several searches within bounds, for a cost and parameters of order one."""
    runs = [optimize.minimize(cost, start, bounds=bounds, tol=1e-11) for start in starts]
    best = min(runs, key=lambda run: run.fun)
    # A line search also gives up at a true minimum, once only round-off is left to gain.
    low, high = np.transpose(bounds)
    slope = np.abs(np.clip(best.x - best.jac, low, high) - best.x).max()
    if not (np.isfinite(best.fun) and (best.success or slope < 1e-3)):
        raise ValueError(f"The fit of {what} did not converge ({best.message}). Check the data.")
    return best.x


def minimise_scalar(what: str, cost: Callable[[float], float], low: float, high: float) -> float:
    found = optimize.minimize_scalar(cost, bounds=(low, high), options={"xatol": 1e-10})
    if not (found.success and np.isfinite(found.fun)):
        raise ValueError(f"The fit of {what} did not converge ({found.message}). Check the data.")
    return float(found.x)
