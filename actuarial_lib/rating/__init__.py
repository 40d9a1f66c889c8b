"""Experience rating: credibility premiums and bonus-malus scales."""

from actuarial_lib.rating.bonus_malus import BonusMalusScale
from actuarial_lib.rating.claim_frequency import bayesian_relativity, fit_negative_binomial
from actuarial_lib.rating.credibility import (
    CredibilityFit,
    RegressionCredibilityFit,
    buhlmann_straub,
    regression_credibility,
)
from actuarial_lib.rating.evolving_risks import EvolvingRisk, fit_evolving_risk

__all__ = [
    "BonusMalusScale",
    "CredibilityFit",
    "EvolvingRisk",
    "RegressionCredibilityFit",
    "bayesian_relativity",
    "buhlmann_straub",
    "fit_evolving_risk",
    "fit_negative_binomial",
    "regression_credibility",
]
