"""The library's one quantile rule: the smallest x with F(x) ≥ p, never interpolated."""

from typing import Any

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values

# Ten probabilities of 0.1 add up to a hair below 1; such round-off must not skip an atom.
ROUND_OFF = 1e-12


def quantile_index(cumulative: Array, level: Values) -> Values:
    """The position of the first cumulative probability that reaches ``level``."""
    level = check.probability("level", level)
    return np.searchsorted(cumulative, level * (1 - ROUND_OFF))


def sample_quantile(sample: Values, level: Values) -> Values:
    r"""The quantile :math:`\inf\{x : F(x) \ge p\}` of a sample, which is one of its values.

    Examples
    --------
    >>> sample_quantile([40, 10, 30, 20], 0.5)
    20.0
    """
    ordered = np.sort(check.vector("sample", check.real("sample", sample)))
    cumulative = np.arange(1, ordered.size + 1) / ordered.size
    return check.unwrap(ordered[quantile_index(cumulative, level)])


def quantile_standard_error(level: Values, density: Values, sample_size: int) -> Values:
    r"""The large-sample standard error :math:`\sqrt{p (1-p) / n} \,/\, f(x_p)` of a quantile.

    Examples
    --------
    >>> round(quantile_standard_error(0.5, density=1.0, sample_size=100), 4)
    0.05
    """
    check.alike(level=level, density=density, sample_size=sample_size)
    level = check.probability("level", level, strict=True)
    size = check.whole("sample_size", sample_size, minimum=1)
    return check.unwrap(np.sqrt(level * (1 - level) / size) / check.positive("density", density))


def shortfall(distribution: Any, level: Values) -> Values:
    """The expected shortfall of anything with a ``quantile`` and a ``stop_loss``."""
    level = check.probability("level", level, strict=True)
    quantile = distribution.quantile(level)
    return check.unwrap(quantile + distribution.stop_loss(quantile) / (1 - level))
