"""Premium principles, each the solution of one equation that comes from Markov's inequality."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import optimize

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.losses import as_severity

Function = Callable[[Array], Values]
Penalty = Callable[[Array, float], Values]


def markov_bound(
    risk: Any,
    amount: float,
    penalty: Penalty,
    weight: Function | None = None,
    kinks: Sequence[float] = (),
) -> float:
    r"""The bound :math:`E[\phi(S, \pi) v(S)] / E[v(S)]` on :math:`P(S > \pi)`.

    Parameters
    ----------
    risk : frozen scipy.stats distribution, list of losses or Severity
    amount : float
        :math:`\pi`.
    penalty : function of losses and amount
        :math:`\phi`, which must be non-negative, and at least 1 for a loss above the amount.
    weight : function of losses, optional
        :math:`v`, which must be non-negative and non-decreasing.
    kinks : list of float
        Losses other than ``amount`` at which these functions are not smooth.

    Examples
    --------
    >>> round(markov_bound([0, 10], amount=20, penalty=lambda s, premium: s / premium), 6)
    0.25
    """
    risk, amount = as_severity(risk), check.one.non_negative("amount", amount)
    v = weight or np.ones_like
    total = risk.expect(v, kinks)
    if total <= 0:
        raise ValueError("weight must have a positive expectation.")
    weighted = risk.expect(lambda s: penalty(s, amount) * v(s), [amount, *kinks])
    return np.inf if total == np.inf else weighted / total


def markov_premium(
    risk: Any,
    penalty: Penalty,
    weight: Function | None = None,
    level: float = 1.0,
    *,
    above: float = 0.0,
    kinks: Sequence[float] = (),
) -> float:
    r"""The least amount, from ``above`` upwards, at which :func:`markov_bound` is ``level``.

    The bound must fall as the amount rises. The result is ``inf`` if it never gets that low,
    as happens when the risk's tail is too heavy for the penalty.

    Examples
    --------
    >>> round(markov_premium([0, 10], lambda s, premium: (s / premium) ** 2), 4)
    7.0711
    """
    risk, floor = as_severity(risk), check.one.non_negative("above", above)
    check.require("level", level, check.one.probability("level", level) > 0, "above zero")

    def excess(gap: float) -> float:
        return min(markov_bound(risk, floor + gap, penalty, weight, kinks), 1e100) - level

    scale = max(risk.limited_mean(risk.quantile(0.999)), floor) or float(risk._knots[-1]) or 1.0
    low, high = 1e-13 * scale, scale
    if excess(low) <= 0:
        return floor
    while excess(high) > 0:
        low, high = high, 4 * high
        if high > 1e15 * scale:
            return np.inf
    gap = optimize.brentq(excess, low, high, xtol=1e-14 * scale, maxiter=500)
    # A divergent integral looks finite once the amount has passed all the tail that is computed.
    outran = risk.quantile(1) == np.inf and risk.sf(floor + gap) < 1e-30
    return np.inf if outran and excess(gap * (1 - 1e-6)) > 1e99 else floor + gap


def swiss_premium(risk: Any, disutility: Function, share: float) -> float:
    r"""The root of :math:`E[w(S - z\pi)] = w((1 - z)\pi)`, for a ``share`` z from 0 to 1.

    The ``disutility`` :math:`w` must be positive and increasing.

    Examples
    --------
    >>> round(swiss_premium([0, 2], np.exp, share=0.5), 4)
    1.4338
    """
    z = check.one.probability("share", share)
    return markov_premium(
        risk, lambda s, p: disutility(s - z * p) / disutility(np.array((1 - z) * p))
    )


def mean_value_premium(risk: Any, function: Function) -> float:
    r"""The root of :math:`f(\pi) = E[f(S)]`, for a non-negative increasing ``function``.

    Examples
    --------
    >>> round(mean_value_premium([0, 8], np.square), 4)
    5.6569
    """
    return swiss_premium(risk, function, share=0)


def zero_utility_premium(risk: Any, utility: Function) -> float:
    r"""The root of :math:`E[u(\pi - S)] = u(0)`, for an increasing ``utility`` of the profit.

    Examples
    --------
    >>> round(zero_utility_premium([0, 2], lambda x: -np.exp(-x)), 4)
    1.4338
    """
    # A utility is fixed only up to a constant, which is chosen to make the penalty 1 at no profit.
    at_zero = utility(np.array(0.0))
    return markov_premium(risk, lambda s, premium: 1 + at_zero - utility(premium - s))


def orlicz_premium(risk: Any, young: Function, level: float = 1.0) -> float:
    r"""The root of :math:`E[\psi(S / \pi)] = \psi(1)` times ``level``, for a convex ``young``.

    Examples
    --------
    >>> round(orlicz_premium([0, 8], np.square), 4)
    5.6569
    """
    return markov_premium(risk, lambda s, p: young(s / p) / young(np.array(1.0)), level=level)


def tail_value_at_risk(risk: Any, level: float) -> float:
    r"""The expected shortfall, as the amount where the bound from the excess falls to 1 - p.

    With :math:`q` the quantile, the penalty is :math:`(s - q)_+ / (\pi - q)`.

    Examples
    --------
    >>> round(tail_value_at_risk([0] * 49 + [100], 0.95), 6)
    40.0
    """
    q = as_severity(risk).quantile(check.one.probability("level", level, strict=True))
    return markov_premium(
        risk, lambda s, p: np.maximum(s - q, 0) / (p - q), level=1 - level, above=q, kinks=[q]
    )


def distortion_premium(risk: Any, distortion: Function, kinks: Sequence[float] = ()) -> float:
    r"""Yaari's premium :math:`\int_0^\infty g(P(S > x))\,dx`.

    The weight is the slope of the ``distortion`` :math:`g` at the loss's survival probability,
    and at an atom its average slope over that atom. ``kinks`` lists the probabilities at which
    the slope jumps.

    Examples
    --------
    >>> round(distortion_premium([0, 0, 0, 10], np.sqrt), 6)
    5.0
    """
    risk, ends = as_severity(risk), distortion(np.array([0.0, 1.0]))
    if not np.allclose(ends, [0, 1]):
        raise ValueError(
            f"distortion must run from 0 to 1, but runs from {ends[0]:g} to {ends[1]:g}."
        )

    def slope(s: Array) -> Array:
        after, before = risk.sf(s), risk.sf(s - 1e-12 * np.maximum(s, 1e-290))
        atom = np.isin(s, risk.atoms) & (before > after * (1 + 1e-6))
        low = np.where(atom, after, after * (1 - 1e-6))
        high = np.where(atom, before, np.clip(after * (1 + 1e-6), 1e-300, 1))
        return (distortion(high) - distortion(low)) / (high - low)

    places = risk.quantile(1 - check.probability("kinks", kinks))
    return markov_premium(risk, lambda s, premium: s / premium, slope, kinks=list(places))


def esscher_premium(risk: Any, aversion: Values, weights: Values | None = None) -> float:
    r""":math:`E[S e^{hS}] / E[e^{hS}]`; with ``weights``, a mixture over several aversions h.

    Examples
    --------
    >>> round(esscher_premium([0, 1], np.log(3)), 6)
    0.75
    """
    risk, h = as_severity(risk), check.vector("aversion", check.non_negative("aversion", aversion))
    shares = check.weights(
        "weights", np.ones(h.size) / h.size if weights is None else weights, h.size
    )
    # Measured from the largest loss, the weights of a bounded risk cannot overflow.
    top = risk.quantile(1) if risk.quantile(1) < np.inf else risk.quantile(0.5)

    def one(rate: float) -> float:
        return markov_premium(risk, lambda s, p: s / p, lambda s: np.exp(rate * (s - top)))

    return float(sum(share * one(rate) for rate, share in zip(h, shares, strict=True) if share))
