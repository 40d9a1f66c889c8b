import numpy as np
import pytest
from scipy import integrate, stats

from actuarial_lib import risk

RATIOS = [0.7, 0.55, 0.9, 0.62, 0.75]


@pytest.mark.parametrize("family", ["normal", "lognormal"])
def test_the_bayesian_quantile_is_exceeded_as_often_as_it_says(family, rng):
    x = rng.normal(0.3, 2, (200_000, 6))
    x = x if family == "normal" else np.exp(x)
    exceeded = np.mean(x[:, -1] > risk.bayesian_forecast(x[:, :-1], family).quantile(0.99))
    assert exceeded == pytest.approx(0.01, abs=4 * 0.00023)
    plug_in = np.mean(x[:, -1] > risk.plug_in_forecast(x[:, :-1], family).quantile(0.99))
    assert plug_in == pytest.approx(
        stats.t(4).sf(stats.norm.ppf(0.99) * (4 / 6) ** 0.5), abs=0.0025
    )


def test_a_proper_prior_updates_as_bayes_rule_says(rng):
    prior = risk.NormalGamma(3, 0.06, 0.6, 2)
    precision = rng.gamma(3, 1 / 0.06, 500_000)
    mean, spread = rng.normal(0.6, (2 * precision) ** -0.5), precision**-0.5
    likelihood = stats.norm(mean, spread).pdf(np.c_[RATIOS]).prod(axis=0)
    simulated = np.average(stats.norm(mean, spread).cdf(0.9), weights=likelihood)
    assert risk.bayesian_forecast(RATIOS, prior=prior).cdf(0.9) == pytest.approx(
        simulated, abs=0.002
    )
    stepwise = prior.updated(RATIOS[:1]).updated(RATIOS[1:])
    assert vars(stepwise) == pytest.approx(vars(prior.updated(RATIOS)))


def test_the_mixture_is_one_distribution():
    mixed, levels = risk.model_averaged_forecast(RATIOS), [0.0001, 0.5, 0.999]
    assert mixed.cdf(mixed.quantile(levels)) == pytest.approx(levels)
    assert integrate.quad(mixed.pdf, 0.5, 1)[0] == pytest.approx(mixed.cdf(1) - mixed.cdf(0.5))
    certain = risk.model_averaged_forecast(RATIOS, prior_normal=0)
    assert certain.quantile(0.99) == pytest.approx(
        risk.bayesian_forecast(RATIOS, "lognormal").quantile(0.99)
    )


def test_stated_standard_errors_match_the_spread_of_repeated_simulations(rng):
    tables = np.array(
        [risk.simulated_risk_measures(rng.gamma(3, size=5000), 0.95) for _ in range(400)]
    )
    assert tables[:, :, 0].std(axis=0) == pytest.approx(tables[:, :, 1].mean(axis=0), rel=0.14)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: risk.bayesian_forecast([0.5, 0.5]), "not all equal"),
        (lambda: risk.model_averaged_forecast([0.5, 0]), "ratios must be positive"),
        (lambda: risk.plug_in_forecast(RATIOS, "gamma"), "family must be one of"),
        (lambda: risk.bayesian_forecast([0.5]), "two years or more"),
        (lambda: risk.bayesian_forecast([[1, 2], [3, 3]]), "not all equal"),
        (lambda: risk.NormalGamma(-0.6), "at least -0.5"),
        (lambda: risk.NormalGamma(1, 1, 0, 0).predictive(), "improper"),
        (lambda: risk.NormalGamma(1, 0, 0, 1).predictive(), "improper"),
        (lambda: risk.NormalGamma(0, 1, 0, 1).predictive(), "improper"),
        (lambda: risk.NormalGamma().predictive(), "improper"),
        (lambda: risk.simulated_risk_measures(range(100), 0.99), "needs 1,000 or more"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_weight_of_the_normal_model_is_the_ratio_of_the_evidences():
    def evidence(x):
        def likelihood(log_spread, mean):
            return stats.norm.pdf(x, mean, np.exp(log_spread)).prod(axis=-1)

        spreads, means = np.linspace(-6, 4, 300)[:, None, None], np.linspace(-25, 25, 5001)[:, None]
        return likelihood(spreads, means).sum()

    odds = evidence(RATIOS) / evidence(np.log(RATIOS)) * np.prod(RATIOS) / 3
    weight = risk.model_averaged_forecast(RATIOS, prior_normal=0.25).normal_probability
    assert weight == pytest.approx(odds / (1 + odds), rel=1e-4)


def test_a_lognormal_forecast_has_nothing_below_zero():
    forecast = risk.plug_in_forecast(np.exp([-1, 1]), "lognormal")
    points = [-1, 0, 0.5, 3]
    assert forecast.cdf(points) == pytest.approx(stats.lognorm(1).cdf(points))
    assert forecast.pdf(points) == pytest.approx(stats.lognorm(1).pdf(points))
    assert risk.plug_in_forecast([-1, 1]).quantile(0.01) == pytest.approx(stats.norm.ppf(0.01))


def test_simulated_measures_of_a_sample_small_enough_to_add_up():
    table = risk.simulated_risk_measures(np.arange(1, 101), 0.9)
    deviation = (100 * 101 / 12) ** 0.5
    assert table["estimate"].tolist() == pytest.approx([50.5, deviation, 90, 95.5, 45])
    assert table.loc[["mean", "value at risk"], "standard_error"].tolist() == pytest.approx(
        [deviation / 10, 3]
    )
    assert not risk.simulated_risk_measures([4] * 40, 0.5)["standard_error"].any()
