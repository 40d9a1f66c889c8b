"""Claim counts and sizes, their totals, reinsurance layers, and dependence."""

from actuarial_lib.losses.aggregation import compound_fft, compound_panjer, discretise
from actuarial_lib.losses.common_shocks import CommonShockModel
from actuarial_lib.losses.compound import Compound
from actuarial_lib.losses.copulas import (
    ClaytonCopula,
    Copula,
    FrankCopula,
    GaussCopula,
    GumbelCopula,
    IndependenceCopula,
    StudentCopula,
    match_spearman_rho,
)
from actuarial_lib.losses.counts import Binomial, Count, NegativeBinomial, Poisson
from actuarial_lib.losses.dependent_sum import DependentSum
from actuarial_lib.losses.goodness_of_fit import degroup, fit_distances, pareto_p_values
from actuarial_lib.losses.joint_totals import JointLattice
from actuarial_lib.losses.lattice import LatticeDistribution
from actuarial_lib.losses.layers import Layer
from actuarial_lib.losses.moment_matching import match_generalised_f
from actuarial_lib.losses.pareto_estimators import (
    GeneralisedMedian,
    MaximumLikelihood,
    OptimalQuantiles,
    ParetoEstimator,
    QuantileMatching,
    TrimmedMean,
)
from actuarial_lib.losses.quantiles import quantile_standard_error, sample_quantile
from actuarial_lib.losses.reader import read_losses
from actuarial_lib.losses.severities import Discrete, Mixture, as_severity
from actuarial_lib.losses.severity import Severity
from actuarial_lib.losses.sums import independent_sum
from actuarial_lib.losses.treaties import Treaty

__all__ = [
    "Binomial",
    "ClaytonCopula",
    "CommonShockModel",
    "Compound",
    "Copula",
    "Count",
    "DependentSum",
    "Discrete",
    "FrankCopula",
    "GaussCopula",
    "GeneralisedMedian",
    "GumbelCopula",
    "IndependenceCopula",
    "JointLattice",
    "LatticeDistribution",
    "Layer",
    "MaximumLikelihood",
    "Mixture",
    "NegativeBinomial",
    "OptimalQuantiles",
    "ParetoEstimator",
    "Poisson",
    "QuantileMatching",
    "Severity",
    "StudentCopula",
    "Treaty",
    "TrimmedMean",
    "as_severity",
    "compound_fft",
    "compound_panjer",
    "degroup",
    "discretise",
    "fit_distances",
    "independent_sum",
    "match_generalised_f",
    "match_spearman_rho",
    "pareto_p_values",
    "quantile_standard_error",
    "read_losses",
    "sample_quantile",
]
