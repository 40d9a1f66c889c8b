"""Published data sets. Each is a table of facts, credited here to the work that printed it."""

from actuarial_lib.datasets.loaders import (
    british_mortality,
    british_rates,
    danish_deposits,
    hachemeister,
    liability_claims,
    norwegian_fires,
    raa,
    swiss_motor,
    taylor_ashe,
    us_stocks,
    wind_catastrophes,
)

__all__ = [
    "british_mortality",
    "british_rates",
    "danish_deposits",
    "hachemeister",
    "liability_claims",
    "norwegian_fires",
    "raa",
    "swiss_motor",
    "taylor_ashe",
    "us_stocks",
    "wind_catastrophes",
]
