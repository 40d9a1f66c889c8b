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
            stats.expon, np.log(sample), known_params={"loc": 0}, statistic=name, rng=rng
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
        (lambda: losses.degroup([2], [1], [3]), "upper must be above"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
