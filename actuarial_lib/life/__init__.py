"""Mortality, and the value of contracts on one life."""

from actuarial_lib.life.contracts import (
    endowment_insurance,
    endowment_premium,
    endowment_reserve,
    life_annuity,
    pure_endowment,
    term_insurance,
    whole_life_insurance,
)
from actuarial_lib.life.mortality import GompertzMakeham, LifeTable, Mortality

__all__ = [
    "GompertzMakeham",
    "LifeTable",
    "Mortality",
    "endowment_insurance",
    "endowment_premium",
    "endowment_reserve",
    "life_annuity",
    "pure_endowment",
    "term_insurance",
    "whole_life_insurance",
]
