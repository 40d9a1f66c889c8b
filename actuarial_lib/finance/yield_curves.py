"""Zero-coupon yields, and the bond prices and forward rates that they imply."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values

Compounding = Literal["annual", "continuous"]


@dataclass(frozen=True, eq=False)
class YieldCurve:
    r"""Zero-coupon yields at some maturities, joined by straight lines.

    A bond that pays 1 at time :math:`t` costs :math:`B(t) = (1 + y(t))^{-t}`, or
    :math:`e^{-t y(t)}` with continuous compounding.

    Parameters
    ----------
    maturities : array_like
        In years, increasing. The first yield also holds for shorter maturities.
    rates : array_like
        The yields as fractions: 0.05 for 5%.
    compounding : {"annual", "continuous"}
    extrapolate : bool
        Whether the last yield holds for ever. If not, a longer maturity is an error, because
        the market gives no price for it.

    Examples
    --------
    >>> curve = YieldCurve([1, 10], [0.02, 0.05])
    >>> round(curve.discount(10), 4), round(curve.zero_rate(4), 4)
    (0.6139, 0.03)
    """

    maturities: Values
    rates: Values
    compounding: Compounding = "annual"
    extrapolate: bool = False

    def __post_init__(self) -> None:
        check.one_of("compounding", self.compounding, ("annual", "continuous"))
        maturities = check.vector("maturities", check.positive("maturities", self.maturities))
        rates = check.vector("rates", check.rate("rates", self.rates))
        if rates.size != maturities.size:
            raise ValueError(f"rates has {rates.size} entries for {maturities.size} maturities.")
        check.require("maturities", maturities[1:], np.diff(maturities) > 0, "increasing")
        check.store(self, maturities=maturities, rates=rates)

    @classmethod
    def flat(cls, rate: float, compounding: Compounding = "annual") -> "YieldCurve":
        """One rate for every maturity: the technical rate of classical life insurance."""
        return cls([1.0], [rate], compounding, extrapolate=True)

    def zero_rate(self, maturity: Values) -> Values:
        """The yield of a zero-coupon bond, in the curve's compounding."""
        time = check.non_negative("maturity", maturity)
        if not self.extrapolate:
            last = self.maturities[-1]
            advice = "Give longer yields, or pass extrapolate=True to hold the last one."
            check.require("maturity", time, time <= last, f"at most {last:g} years", advice)
        return check.unwrap(np.interp(time, self.maturities, self.rates))

    def discount(self, maturity: Values) -> Values:
        """Today's price of 1 paid at ``maturity``."""
        rate = self.zero_rate(maturity)
        force = np.log1p(rate) if self.compounding == "annual" else rate
        return check.unwrap(np.exp(-force * np.asarray(maturity, dtype=float)))

    def forward_rate(self, start: Values, end: Values) -> Values:
        """The yearly rate that can be fixed today for a deposit from ``start`` to ``end``."""
        check.alike(start=start, end=end)
        length = check.real("end", end) - check.real("start", start)
        check.require("end - start", length, length > 0, "positive")
        force = np.log(self.discount(start) / self.discount(end)) / length
        return check.unwrap(np.expm1(force) if self.compounding == "annual" else force)

    def shifted(self, change: Values) -> "YieldCurve":
        """The curve with ``change`` added to its yields: one number, or one for each."""
        check.alike(rates=self.rates, change=change)
        return replace(self, rates=self.rates + check.real("change", change))
