"""Credibility for a risk whose quality drifts, by the Kalman filter."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib._optimise import minimise
from actuarial_lib.rating._experience import experience


@dataclass(frozen=True)
class EvolvingRisk:
    r"""A true premium that wanders round a long-term level, seen through noise.

    .. math:: \mu_t = \mu + \Phi (\mu_{t-1} - \mu) + \delta_t, \qquad
              X_t = \mu_t + \varepsilon_t / \sqrt{w_t}

    Parameters
    ----------
    collective, between_variance : float
        The mean and variance of the level :math:`\mu` over all risks.
    persistence : float
        :math:`\Phi`, strictly between -1 and 1.
    innovation_variance, noise_variance : float
        Of :math:`\delta_t` and :math:`\varepsilon_t`.
    stationary : bool
        Whether the risk has been wandering for long, or starts at its level at time 0.

    Examples
    --------
    >>> steady = EvolvingRisk(100, 25, persistence=0, innovation_variance=0, noise_variance=75)
    >>> steady.filter([140])["forecast"].tolist()
    [110.0]
    """

    collective: float
    between_variance: float
    persistence: float
    innovation_variance: float
    noise_variance: float
    stationary: bool = True

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.real("collective", self.collective)
        check.non_negative("between_variance", self.between_variance)
        check.non_negative("innovation_variance", self.innovation_variance)
        check.positive("noise_variance", self.noise_variance)
        phi = check.real("persistence", self.persistence)
        check.require("persistence", phi, abs(phi) < 1, "strictly between -1 and 1")

    @property
    def _initial_drift(self) -> float:
        return self.innovation_variance / (1 - self.persistence**2) if self.stationary else 0.0

    def _run(self, x: Array, w: Array) -> dict[str, Array]:
        """Filter many risks at once. Each result has one row a risk and one column a period."""
        phi = self.persistence
        move = np.array([[1, 0], [1 - phi, phi]])
        state = np.full((len(x), 2), float(self.collective))
        error = np.tile(self.between_variance + np.diag([0.0, self._initial_drift]), (len(x), 1, 1))
        steps = []
        for observed, weight in zip(x.T, w.T, strict=True):
            state = state @ move.T
            error = move @ error @ move.T + np.diag([0, self.innovation_variance])
            # A weight of zero, for a missing period, gives no precision and so no update.
            precision = weight / (weight * error[:, 1, 1] + self.noise_variance)
            surprise, gain = observed - state[:, 1], error[:, :, 1] * precision[:, None]
            state = state + gain * surprise[:, None]
            error = error - gain[:, :, None] * error[:, None, 1, :]
            density = (
                np.log(np.where(weight > 0, precision / (2 * np.pi), 1)) - precision * surprise**2
            )
            steps.append([*state.T, state @ move[1], *gain.T, error[:, 1, 1], density / 2])
        names = "level current forecast level_credibility current_credibility variance log_density"
        return dict(zip(names.split(), np.stack(steps, axis=-1), strict=True))

    def filter(self, ratios: Any, weights: Any = 1.0) -> pd.DataFrame:
        """The best linear estimates after each period of one risk; NaN marks a missing period.

        The columns are the long-term ``level``, the ``current`` true premium, the ``forecast``
        for the next period, the credibility of the newest observation for the first two, and the
        error ``variance`` of the second.
        """
        if np.ndim(ratios) != 1:
            raise ValueError("ratios must be the series of one risk.")
        _, x, w = experience([np.asarray(ratios)], [weights] if np.ndim(weights) else weights)
        columns = {name: values[0] for name, values in self._run(x, w).items()}
        return pd.DataFrame(columns, pd.Series(ratios).index).drop(columns="log_density")

    def forecast(self, ratios: Any, weights: Any = 1.0) -> pd.Series:
        """The premium of each risk for the period after the table's last."""
        table, x, w = experience(ratios, weights)
        return pd.Series(self._run(x, w)["forecast"][:, -1], table.index, name="premium")

    def log_likelihood(self, ratios: Any, weights: Any = 1.0) -> float:
        """The normal log-likelihood of a table with one row a risk."""
        return float(self._run(*experience(ratios, weights)[1:])["log_density"].sum())

    def sample(
        self, risks: int, periods: int, rng: np.random.Generator, weights: Values = 1.0
    ) -> tuple[Array, Array]:
        """Simulate normal true premiums and observations, one row a risk."""
        shape = check.runs("risks", risks, check.runs("periods", periods)), int(periods)
        if np.shape(weights) not in ((), shape, shape[1:], (shape[0], 1)):
            raise ValueError(f"weights must be one number or have the shape {shape}.")
        level = rng.normal(self.collective, np.sqrt(self.between_variance), shape[0])
        drift, true = rng.normal(0, np.sqrt(self._initial_drift), shape[0]), np.empty(shape)
        for period in range(shape[1]):
            drift = rng.normal(self.persistence * drift, np.sqrt(self.innovation_variance))
            true[:, period] = level + drift
        noise = np.sqrt(self.noise_variance / check.positive("weights", weights))
        return true, rng.normal(true, noise)


def fit_evolving_risk(ratios: Any, weights: Any = 1.0) -> EvolvingRisk:
    """Estimate the five structure parameters of a stationary model by normal maximum likelihood.

    Examples
    --------
    >>> truth = EvolvingRisk(100, 25, 0.7, 16, 36)
    >>> _, observed = truth.sample(300, 30, np.random.default_rng(0))
    >>> round(fit_evolving_risk(observed).persistence, 1)
    0.7
    """
    _, x, w = experience(ratios, weights)
    seen = x[w > 0]
    if len(x) < 2 or np.sum(w > 0, axis=1).max() < 4 or seen.var() == 0:
        raise ValueError(
            "ratios needs two risks or more, four periods or more, and some variation."
        )
    centre, spread, typical = map(float, (seen.mean(), seen.var(), w[w > 0].mean()))

    def model(free: Array) -> EvolvingRisk:
        mean, between, phi, drift, noise = free.tolist()
        variances = spread * between, spread * drift * (1 - phi**2), spread * typical * noise
        return EvolvingRisk(centre + spread**0.5 * mean, variances[0], phi, *variances[1:])

    def cost(free: Array) -> float:
        return -model(free)._run(x, w)["log_density"].sum() / seen.size

    bounds = [(-5, 5), (0, 20), (-0.99, 0.99), (0, 20), (1e-6, 20)]
    starts = [[0, 0.3, phi, 0.3, 0.3] for phi in (0.2, 0.85)]
    return model(minimise("the evolving risk", cost, starts, bounds))
