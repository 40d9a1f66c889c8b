"""Ter Berg's model: a normal array of payments, correlated along its rows and its columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.losses import as_severity


def payment_pattern(delay: Any, periods: int) -> Array:
    r"""The share of an origin's claims paid in each period, and then the share paid later.

    Losses occur evenly over the origin period and are paid after ``delay``, a distribution
    measured in periods. The share paid by the end of period :math:`i` is
    :math:`\int_0^1 G(i - z)\,dz`.

    Examples
    --------
    >>> from scipy import stats
    >>> payment_pattern(stats.uniform(0, 1), periods=2).round(6)
    array([0.5, 0.5, 0. ])
    """
    edges = np.arange(check.one.whole("periods", periods, 1, 10**6) + 1)
    unpaid = as_severity(delay).integrate_sf(edges)
    return np.maximum(np.r_[1, unpaid] - np.r_[unpaid, 0], 0)


def unit_covariance(exposure: Array, pattern: Array, tau: float, rho: float) -> tuple[Array, Array]:
    places = np.arange(exposure.size)
    origins = np.outer(exposure, exposure) * float(rho) ** np.abs(places - places[:, None])
    return origins, np.diag(pattern) + tau * np.outer(pattern, pattern)


@dataclass(frozen=True, eq=False)
class CorrelatedArray:
    r"""Jointly normal increments :math:`Y_{ij}`, with means :math:`w_i \beta \pi_j` and

    .. math:: \operatorname{Cov}(Y_{ij}, Y_{kl}) =
              \sigma^2 w_i w_k \rho^{|i-k|} (\pi_j 1_{j=l} + \tau \pi_j \pi_l)

    Parameters
    ----------
    exposure : array_like
        A volume :math:`w_i` for each origin, such as its premium.
    pattern : array_like
        The shares :math:`\pi_j`, which add up to one.
    loss_ratio : float or array_like
        :math:`\beta`, for all origins or for each.
    volatility : float
        :math:`\sigma`.
    tau : float
        Above -1. If positive, high payments so far foretell high payments to come.
    autocorrelation : float
        :math:`\rho`, between neighbouring origins.

    Examples
    --------
    >>> model = CorrelatedArray([100, 200], [0.75, 0.25], loss_ratio=0.8, volatility=0.1)
    >>> model.mean()
    array([[ 60.,  20.],
           [120.,  40.]])
    """

    exposure: Values
    pattern: Values
    loss_ratio: Values
    volatility: float
    tau: float = 0.0
    autocorrelation: float = 0.0

    def __post_init__(self) -> None:
        check.single_fields(self)
        exposure = check.vector("exposure", check.positive("exposure", self.exposure))
        pattern = check.weights("pattern", self.pattern, np.size(self.pattern))
        if check.real("loss_ratio", self.loss_ratio).shape not in ((), exposure.shape):
            raise ValueError(f"loss_ratio must be one number, or {exposure.size} of them.")
        check.positive("volatility", self.volatility)
        check.require("tau", self.tau, check.real("tau", self.tau) > -1, "above -1")
        rho = check.real("autocorrelation", self.autocorrelation)
        check.require("autocorrelation", rho, abs(rho) < 1, "strictly between -1 and 1")
        check.store(self, exposure=exposure, pattern=pattern)

    def mean(self) -> Array:
        """The expected increments, one row an origin."""
        return np.outer(self.exposure * self.loss_ratio, self.pattern)

    def covariance_factors(self) -> tuple[Array, Array]:
        """The matrices over origins and over ages whose Kronecker product is the covariance."""
        origins, ages = unit_covariance(self.exposure, self.pattern, self.tau, self.autocorrelation)
        return self.volatility**2 * origins, ages

    def covariance(self) -> Array:
        """The covariance matrix of the increments, taken row by row."""
        return np.kron(*self.covariance_factors())

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        """Simulate ``size`` whole arrays."""
        roots = []
        for factor in self.covariance_factors():
            values, vectors = linalg.eigh(factor)
            roots.append((vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T)
        noise = rng.standard_normal(
            (check.runs("size", size, self.mean().size, minimum=0), *self.mean().shape)
        )
        return self.mean() + roots[0] @ noise @ roots[1]

    def _known(self, increments: Values) -> tuple[Array, Array]:
        values = check.with_gaps("increments", increments)
        if values.shape != self.mean().shape:
            raise ValueError(
                f"increments must have shape {self.mean().shape}, with NaN if unknown."
            )
        return values, ~np.isnan(values)

    def _cholesky(self, known: Array) -> Array:
        (rows, columns), (origins, ages) = np.nonzero(known), self.covariance_factors()
        if np.any(self.pattern[columns] == 0):
            raise ValueError("pattern is zero at an age with an observation, which has no density.")
        matrix = origins[np.ix_(rows, rows)] * ages[np.ix_(columns, columns)]
        return linalg.cholesky(matrix, lower=True)

    def log_likelihood(self, increments: Values) -> float:
        """The log density of the known increments; the others are NaN."""
        values, known = self._known(increments)
        root = self._cholesky(known)
        white = linalg.solve_triangular(root, (values - self.mean())[known], lower=True)
        constant = known.sum() * np.log(2 * np.pi) / 2
        return float(-white @ white / 2 - np.log(np.diag(root)).sum() - constant)

    def condition(self, increments: Values, weights: Values) -> tuple[Array, Array]:
        """The means and covariance of weighted sums of the array, given the known increments.

        ``weights`` holds one array of the model's shape for each sum.
        """
        values, known = self._known(increments)
        weights = check.real("weights", weights)
        if weights.shape[1:] != values.shape:
            raise ValueError(f"weights must be a list of arrays of shape {values.shape}.")
        origins, ages = self.covariance_factors()
        with_cells, root = origins @ weights @ ages, self._cholesky(known)
        gain = linalg.solve_triangular(root, with_cells[:, known].T, lower=True).T
        white = linalg.solve_triangular(root, (values - self.mean())[known], lower=True)
        prior = np.tensordot(with_cells, weights, axes=([1, 2], [1, 2]))
        return np.tensordot(weights, self.mean()) + gain @ white, prior - gain @ gain.T
