"""Published data sets. Each is a table of facts, credited here to the work that printed it."""

from actuarial_lib.datasets.loaders import (
    hachemeister,
    liability_claims,
    norwegian_fires,
    raa,
    swiss_motor,
    taylor_ashe,
    wind_catastrophes,
)

__all__ = [
    "hachemeister",
    "liability_claims",
    "norwegian_fires",
    "raa",
    "swiss_motor",
    "taylor_ashe",
    "wind_catastrophes",
]
