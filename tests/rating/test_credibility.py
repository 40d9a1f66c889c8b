import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from actuarial_lib.datasets import hachemeister
from actuarial_lib.rating import (
    EvolvingRisk,
    buhlmann_straub,
    fit_evolving_risk,
    regression_credibility,
)

DATA = hachemeister().pivot(index="state", columns="quarter")
RATIOS, WEIGHTS = DATA["average_claim"], DATA["claims"]


def test_the_results_published_with_the_r_package_actuar():
    fit = buhlmann_straub(RATIOS, WEIGHTS)
    structure = fit.collective, fit.within_variance, fit.between_variance
    assert structure == pytest.approx((1684, 139_120_026, 89_639), abs=0.5)
    assert list(fit.by_risk["premium"]) == pytest.approx([2055, 1524, 1793, 1443, 1603], abs=0.5)
    trend = regression_credibility(RATIOS, WEIGHTS)
    assert list(trend.predict([1, 13])) == pytest.approx([2437, 1651, 2073, 1507, 1759], abs=0.5)


def test_premiums_add_up_to_the_claims_with_missing_periods_and_shuffled_weights():
    ratios = RATIOS.mask(RATIOS > 2200)
    table = buhlmann_straub(ratios, WEIGHTS.iloc[::-1]).by_risk
    assert table["premium"] @ table["weight"] == pytest.approx((ratios * WEIGHTS).sum().sum())


def test_the_variances_are_unbiased(rng):
    weights, model = rng.uniform(1, 9, (8, 5)), EvolvingRisk(0, 9, 0, 0, 4)
    fits = [buhlmann_straub(model.sample(8, 5, rng, weights)[1], weights) for _ in range(60)]
    for values, true in [
        ([f.within_variance for f in fits], 4),
        ([f.between_variance for f in fits], 9),
    ]:
        assert abs(np.mean(values) - true) < 4 * stats.sem(values)


def test_like_risks_get_no_credibility():
    with pytest.warns(UserWarning, match="none gets credibility"):
        assert list(buhlmann_straub([[1, 5], [4, 2]]).by_risk["premium"]) == [3, 3]


@given(st.floats(-0.9, 0.9), st.floats(0, 5), st.floats(0, 5), st.booleans())
def test_the_filter_solves_the_normal_equations(phi, between, innovation, stationary):
    model = EvolvingRisk(10, between, phi, innovation, 2, stationary)
    x, w, t = np.array([12, 7, np.nan, 15, 11]), np.array([1, 3, 1, 0.5, 2]), np.arange(1, 7)
    built_up = 1 if stationary else 1 - phi ** (2 * np.minimum.outer(t, t))
    signal = between + innovation / (1 - phi**2) * built_up * phi ** np.abs(t - t[:, None])
    seen = np.flatnonzero(~np.isnan(x))
    covariance = signal[np.ix_(seen, seen)] + np.diag(2 / w[seen])
    best = 10 + signal[5, seen] @ np.linalg.solve(covariance, x[seen] - 10)
    assert model.filter(x, w)["forecast"].iloc[-1] == pytest.approx(best)
    density = stats.multivariate_normal(np.full(4, 10), covariance).logpdf(x[seen])
    assert model.log_likelihood([x], [w]) == pytest.approx(density)


def test_the_structure_parameters_are_recovered(rng):
    fit = fit_evolving_risk(EvolvingRisk(5, 4, 0.6, 2, 3).sample(3000, 25, rng)[1])
    found = (
        fit.collective,
        fit.between_variance,
        fit.persistence,
        fit.innovation_variance,
        fit.noise_variance,
    )
    assert found == pytest.approx((5, 4, 0.6, 2, 3), rel=0.12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: buhlmann_straub([[1, 2]]), "two risks or more"),
        (lambda: buhlmann_straub(RATIOS, -WEIGHTS), "weights must be non-negative"),
        (lambda: buhlmann_straub(RATIOS, WEIGHTS.iloc[1:]), "weights must be a number"),
        (lambda: buhlmann_straub([[1, 2], [np.nan, np.nan]]), "Risk 1 has no experience"),
        (lambda: regression_credibility([[1, 2, 4], [3, np.nan, np.nan]]), "too few periods"),
        (lambda: EvolvingRisk(0, 1, 1, 1, 1), "persistence must be strictly between"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
