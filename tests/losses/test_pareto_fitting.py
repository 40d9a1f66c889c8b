import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from actuarial_lib import losses
from actuarial_lib.datasets import norwegian_fires

ESTIMATORS = [
    losses.MaximumLikelihood(unbiased=True),
    losses.QuantileMatching([0.13, 0.5, 0.87]),
    losses.OptimalQuantiles(3),
    losses.TrimmedMean(0.2, lower=0.3),
    losses.GeneralisedMedian(1),
    losses.GeneralisedMedian(2),
]


@pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)
def test_simulated_estimates_have_the_stated_variance(estimator, rng):
    z = np.sort(rng.exponential(0.5, (3000, 200)), axis=1)
    estimates = 1 / estimator._mean(z)
    assert estimates.mean() == pytest.approx(2, rel=0.02)
    assert 200 * estimates.var() / 4 == pytest.approx(estimator.variance_factor(), rel=0.13)


@pytest.mark.parametrize("estimator", [*ESTIMATORS[1:], losses.GeneralisedMedian(5)], ids=repr)
def test_an_estimate_breaks_down_where_it_says(estimator):
    clean = stats.pareto(1.5).ppf((np.arange(300) + 0.5) / 300)

    def spoilt(share):
        return estimator.estimate(np.where(np.arange(300)[::-1] < 300 * share, 1e200, clean), 1)

    assert spoilt(estimator.breakdown_point() - 0.015) > 0.3
    assert spoilt(estimator.breakdown_point() + 0.015) < 0.15


@given(st.sampled_from(ESTIMATORS), st.floats(1e-3, 1e6), st.floats(0.3, 3))
def test_units_do_not_matter_and_a_power_divides_the_index(estimator, unit, power):
    fires = norwegian_fires()[::3] / 499
    changed = estimator.estimate(unit * fires**power, unit)
    assert changed * power == pytest.approx(estimator.estimate(fires, 1))


def test_counting_subsets_agrees_with_listing_them():
    z = np.log(norwegian_fires().to_numpy() / 500)
    i, j, k = np.indices((z.size,) * 3, sparse=True)
    listed = stats.gamma(3).median() / np.median((z[i] + z[j] + z[k])[(i < j) & (j < k)])
    counted = losses.GeneralisedMedian(3).estimate(norwegian_fires(), 500)
    assert counted == pytest.approx(listed, abs=3e-5)


def test_distances_and_p_values_agree_with_scipy(rng):
    sample, law = stats.pareto(2).rvs(30, random_state=rng), stats.pareto(1.7)
    theirs = [
        stats.goodness_of_fit(
            stats.expon, np.log(sample), known_params={"loc": 0}, statistic=name, random_state=rng
        ).pvalue
        for name in ("ks", "cvm", "ad")
    ]
    ours = losses.pareto_p_values(sample, 1, losses.MaximumLikelihood(), 20_000, rng)
    assert list(ours) == pytest.approx(theirs, abs=0.025)
    expected = (
        stats.kstest(sample, law.cdf).statistic,
        stats.cramervonmises(sample, law.cdf).statistic,
    )
    assert list(losses.fit_distances(sample, law)[:2]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ESTIMATORS[0].estimate([1, 5], 2), "at least the threshold 2"),
        (lambda: ESTIMATORS[0].estimate([2, 2], 2), "index is infinite"),
        (lambda: losses.GeneralisedMedian(5).estimate([2, 3], 1), "at least 5 losses"),
        (lambda: losses.TrimmedMean(0.6), "upper must be below one half"),
        (lambda: losses.fit_distances([1, 2], stats.pareto(2)), "degroup"),
        (lambda: ESTIMATORS[0].estimate([3], 2), "two values or more"),
        (lambda: losses.GeneralisedMedian(3).estimate([1] * 200 + [2], 1), "index is infinite"),
        (lambda: losses.GeneralisedMedian(21), "size must be at most 20"),
        (lambda: losses.QuantileMatching([0.5]), "two or more increasing"),
        (lambda: losses.QuantileMatching([0.5, 0.5]), "two or more increasing"),
        (lambda: losses.degroup([1, 2], [3], [1, 1]), "one entry for each band"),
        (lambda: losses.degroup([2], [1], [3]), "upper must be above"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_each_estimator_on_a_sample_small_enough_to_add_up():
    sample = np.exp([0.1, 0.3, 0.6, 1.0, 2.0])
    for estimator, index in [
        (losses.MaximumLikelihood(), 5 / 4),
        (losses.MaximumLikelihood(unbiased=True), 1),
        (losses.QuantileMatching([0.2, 0.8]), np.log(4) / 0.9),
        (losses.QuantileMatching([0.01, 0.5]), np.log(0.99 / 0.5) / 0.5),
        (losses.TrimmedMean(0.2, 0.2), (3 / 5 + 3 / 4 + 2 / 3 + 1 / 2) / 1.9),
        (losses.GeneralisedMedian(2), stats.gamma(2).median() / 1.45),
        (losses.GeneralisedMedian(5), stats.gamma(5).median() / 4),
    ]:
        assert estimator.estimate(sample, 1) == pytest.approx(index)
    assert losses.MaximumLikelihood().estimate([1, np.e], 1) == pytest.approx(2)


def test_variance_factors_with_a_closed_form():
    assert losses.GeneralisedMedian(1).variance_factor() == pytest.approx(np.log(2) ** -2)
    assert losses.TrimmedMean(0).variance_factor() == pytest.approx(1)
    best = losses.OptimalQuantiles(2)
    u = best.spacings()[1]
    assert u == pytest.approx(2 * (1 - np.exp(-u)), abs=1e-5)
    assert best.variance_factor() == pytest.approx(np.expm1(u) / u**2)
    assert best.levels(9.5) == pytest.approx([0.1, 1 - 0.9 * np.exp(-u)])
    assert losses.MaximumLikelihood().breakdown_point() == 0


def test_no_other_spacing_of_five_quantiles_is_better():
    best = losses.OptimalQuantiles(5)
    for change in 0.01 * np.r_[np.eye(5)[1:], -np.eye(5)[1:]]:
        other = losses.QuantileMatching(-np.expm1(-best.spacings() - change - 1e-12))
        assert other.variance_factor() > best.variance_factor()


def test_degrouping_and_the_tail_weighted_distance(rng):
    assert losses.degroup([0, 4, 5], [4, 5, 6], [3, 0, 1]).tolist() == [1, 2, 3, 5.5]
    # For one loss at the median the Anderson–Darling integral is ln 4 − 1.
    assert losses.fit_distances([1], stats.uniform(0, 2))["AD"] == pytest.approx(np.log(4) - 1)
    worst = losses.pareto_p_values([2] * 50 + [3], 1, losses.MaximumLikelihood(), 9, rng)
    assert worst.tolist() == [0.1, 0.1, 0.1]
