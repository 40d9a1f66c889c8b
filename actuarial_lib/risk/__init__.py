"""Ruin, and the reinsurance that makes it least likely."""

from actuarial_lib.risk.dynamic_reinsurance import (
    OptimalReinsurance,
    long_run_retention,
    optimal_reinsurance,
)
from actuarial_lib.risk.ruin import SurplusProcess, exponential_ruin_probability
from actuarial_lib.risk.surplus_simulation import ControlledSurplus

__all__ = [
    "ControlledSurplus",
    "OptimalReinsurance",
    "SurplusProcess",
    "exponential_ruin_probability",
    "long_run_retention",
    "optimal_reinsurance",
]
