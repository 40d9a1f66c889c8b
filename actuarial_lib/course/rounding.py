"""How far results can move because their inputs were printed rounded."""

from collections.abc import Callable
from typing import Any

import numpy as np

from actuarial_lib._checks import Array, Values


def rounding_range(
    compute: Callable[[Array], Any], inputs: Values, half_unit: Values
) -> tuple[Any, Any]:
    """The lowest and highest results as each input moves by up to ``half_unit``.

    The inputs are moved one at a time and the effects added, which is right to first order.
    ``compute`` returns a number, an array or a labelled table.

    Examples
    --------
    >>> low, high = rounding_range(lambda x: x[0] - 2 * x[1], [1.0, 3.0], half_unit=0.05)
    >>> round(float(low), 6), round(float(high), 6)
    (-5.15, -4.85)
    """
    inputs = np.asarray(inputs, dtype=float)
    centre, steps = compute(inputs), np.broadcast_to(half_unit, inputs.shape)
    down, up = np.zeros((2, *np.shape(centre)))
    for place in np.ndindex(inputs.shape):
        shift = np.zeros(inputs.shape)
        shift[place] = steps[place]
        changes = [np.asarray(compute(inputs + sign * shift) - centre) for sign in (-1, 1)]
        down += np.minimum(np.minimum(*changes), 0)
        up += np.maximum(np.maximum(*changes), 0)
    return centre + down, centre + up
