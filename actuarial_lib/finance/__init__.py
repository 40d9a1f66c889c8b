"""The price of money over time."""

from actuarial_lib.finance.yield_curves import YieldCurve

__all__ = ["YieldCurve"]
