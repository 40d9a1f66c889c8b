"""Argument checks shared by every topic. Each error names the parameter."""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# A number, or an array of them: a vectorised function answers in the shape it was asked in.
Values = Any
#: The most numbers that one simulation may return: 400 MB of them.
MAX_VALUES = 50_000_000


def real(name: str, values: Values, *, allow_infinite: bool = False) -> Array:
    """Return a private copy of ``values`` as floats, none of them NaN."""
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be numeric, but got {values!r:.60}.") from None
    require(name, array, ~np.isnan(array), "a number")
    if not allow_infinite:
        require(name, array, np.isfinite(array), "finite")
    return array


def require(name: str, values: Values, holds: Any, what: str, advice: str = "") -> Array:
    """Raise unless ``holds`` everywhere, quoting the first value for which it does not."""
    if not np.all(holds):
        wrong = np.broadcast_to(values, np.shape(holds))[~np.asarray(holds)].flat[0]
        raise ValueError(f"{name} must be {what}, but got {wrong:.12g}. {advice}".strip())
    return values


def positive(name: str, values: Values, *, allow_infinite: bool = False) -> Array:
    array = real(name, values, allow_infinite=allow_infinite)
    return require(name, array, array > 0, "positive", "Pass a value above zero.")


def non_negative(name: str, values: Values, *, allow_infinite: bool = False) -> Array:
    array = real(name, values, allow_infinite=allow_infinite)
    return require(name, array, array >= 0, "non-negative", "Pass zero or more.")


def probability(name: str, values: Values, *, strict: bool = False) -> Array:
    """Check for values in [0, 1], or in (0, 1) if ``strict``."""
    array = real(name, values)
    inside = (array > 0) & (array < 1) if strict else (array >= 0) & (array <= 1)
    what = "strictly between 0 and 1" if strict else "between 0 and 1"
    return require(name, array, inside, what, "Pass a fraction, such as 0.95 for 95%.")


def whole(name: str, values: Values, minimum: int = 0) -> NDArray[np.int64]:
    array = real(name, values)
    holds = (array == np.round(array)) & (array >= minimum)
    return require(name, array, holds, f"a whole number, at least {minimum}").astype(np.int64)


def vector(name: str, array: Array) -> Array:
    """Check that ``array`` is one non-empty row of values; a lone number counts as one."""
    if array.ndim > 1 or array.size == 0:
        raise ValueError(f"{name} must be a non-empty list of numbers, not of shape {array.shape}.")
    return np.atleast_1d(array)


def weights(name: str, values: Values, count: int) -> Array:
    """Check for ``count`` probabilities that add up to one."""
    array = vector(name, probability(name, values))
    if array.size != count:
        raise ValueError(f"{name} must have {count} entries, but has {array.size}.")
    if abs(array.sum() - 1) > 1e-9:
        raise ValueError(f"{name} must add up to 1, not {array.sum():.10g}. Divide by the sum.")
    return array / array.sum()


def one_of(name: str, value: object, options: Collection[object]) -> None:
    if value not in options:
        raise ValueError(f"{name} must be one of {list(options)}, but got {value!r}.")


def store(instance: object, **fields: object) -> None:
    """Set checked fields on a frozen dataclass, and freeze those that are arrays."""
    for name, value in fields.items():
        if isinstance(value, np.ndarray):
            value.flags.writeable = False
        object.__setattr__(instance, name, value)


def unwrap(values: Values) -> Values:
    """Give a plain float for a single number, and the array otherwise."""
    return float(values) if np.ndim(values) == 0 else values


def same_length(**arrays: Array) -> None:
    lengths = {name: len(array) for name, array in arrays.items()}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"{' and '.join(arrays)} must be of one length, but have {lengths}.")


def runs(name: str, count: Values, values_each: float = 1) -> int:
    """Check a number of simulations, each of which keeps ``values_each`` numbers in memory."""
    number, limit = int(whole(name, count, minimum=1)), int(MAX_VALUES / max(values_each, 1))
    advice = "Run several smaller simulations."
    require(name, number, number <= limit, f"at most {limit:,}, to fit in memory", advice)
    return number


def rate(name: str, values: Values) -> Array:
    """Check a yearly rate of interest or growth, which may be negative."""
    array = real(name, values)
    advice = "Pass fractions, such as 0.05 for 5%."
    return require(name, array, np.abs(array) < 1, "between -1 and 1", advice)


def index(name: str, value: Values, count: int) -> int:
    """Check for a position among ``count`` things, counted from 0."""
    position = int(whole(name, value))
    require(name, position, position < count, f"below {count}, counting from 0")
    return position


def correlation(name: str, values: Values) -> Array:
    array = real(name, values)
    return require(name, array, np.abs(array) <= 1, "between -1 and 1")
