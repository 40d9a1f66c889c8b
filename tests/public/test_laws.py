"""What must hold for any parameters at all. Each topic's own tests have more, such as parity."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

from actuarial_lib import losses, rating, reserving, risk

levels = st.floats(0.01, 0.995)
samples = st.lists(st.integers(0, 60), min_size=2, max_size=12).filter(any)
severities = st.one_of(
    samples,
    st.builds(stats.gamma, st.floats(0.5, 5)),
    st.builds(stats.lognorm, st.floats(0.2, 1)),
    st.builds(stats.lomax, st.floats(2.5, 6)),
)
counts = st.one_of(
    st.builds(losses.Poisson, st.floats(0, 8)),
    st.builds(losses.NegativeBinomial, st.floats(0.1, 4), st.floats(1, 10)),
    st.builds(losses.Binomial, st.integers(1, 12), st.floats(0, 0.3)),
)
copulas = st.builds(
    lambda family, tau: family.from_kendall_tau(tau),
    st.sampled_from(
        [losses.GaussCopula, losses.ClaytonCopula, losses.GumbelCopula, losses.FrankCopula]
    ),
    st.floats(0.05, 0.9),
)
triangles = arrays(float, (5, 5), elements=st.floats(1, 100), unique=True).map(
    lambda paid: [np.cumsum(paid[i, : 5 - i]) for i in range(5)]
)


@pytest.mark.parametrize("engine", [losses.compound_fft, losses.compound_panjer])
@given(count=counts, sample=samples)
def test_masses_sum_to_one_and_keep_the_mean(engine, count, sample):
    total = engine(count, losses.discretise(sample, step=7, points=2500))
    assert total.min() >= 0 and total.sum() == pytest.approx(1, abs=1e-8)
    assert 7 * np.arange(2500) @ total == pytest.approx(count.mean() * np.mean(sample), abs=1e-4)


@given(severities, st.floats(0.1, 5), st.floats(0.1, 5))
def test_layers_add_up(severity, first, second):
    def mean(**terms):
        return losses.Layer(**terms).ceded(severity).mean()

    lower, upper = mean(limit=first), mean(retention=first, limit=second)
    assert lower + upper == pytest.approx(mean(limit=first + second))
    kept = losses.Layer(retention=first, limit=second).retained(severity).mean()
    assert upper + kept == pytest.approx(losses.as_severity(severity).mean())


@given(severities, levels, levels)
def test_risk_measures_rise_with_the_level(severity, one, other):
    loss, pair = losses.as_severity(severity), sorted([one, other])
    quantiles, shortfalls = loss.quantile(pair), loss.expected_shortfall(pair)
    assert quantiles[0] <= quantiles[1] and shortfalls[0] <= shortfalls[1] + 1e-9
    assert np.all(shortfalls >= np.maximum(quantiles, loss.mean()) - 1e-9)


@pytest.mark.parametrize(
    "measure",
    [
        lambda loss: risk.tail_value_at_risk(loss, 0.7),
        lambda loss: risk.distortion_premium(loss, np.sqrt),
        lambda loss: risk.orlicz_premium(loss, np.square),
        lambda loss: risk.mean_value_premium(loss, lambda x: np.exp(x / 20)),
        lambda loss: losses.sample_quantile(loss, 0.7),
    ],
)
@given(sample=samples, data=st.data())
def test_a_larger_loss_never_costs_less(measure, sample, data):
    more = data.draw(arrays(int, len(sample), elements=st.integers(0, 9)))
    assert measure(sample) <= measure(sample + more) + 1e-6


@given(copulas, levels, levels, levels, levels)
def test_a_copula_gives_no_rectangle_a_negative_mass(copula, a, b, c, d):
    corners = copula.cdf(np.sort([a, b])[:, None], np.sort([c, d]))
    assert np.diff(np.diff(corners, axis=0)).item() >= -1e-9


@pytest.mark.parametrize(
    "method",
    [reserving.mack, reserving.lognormal_chain_ladder, lambda t: reserving.tweedie_glm(t, 1.4)],
)
@given(rows=triangles, rate=st.floats(1e-4, 1e6))
def test_reserves_and_their_errors_scale_with_the_currency(method, rows, rate):
    here, there = method(rows), method([rate * row for row in rows])
    assert there.summary().to_numpy() == pytest.approx(rate * here.summary().to_numpy(), rel=1e-6)


@given(
    arrays(float, (4, 3), elements=st.floats(0, 50)),
    arrays(float, (4, 3), elements=st.floats(0.1, 1000)),
)
def test_credibility_lies_between_nothing_and_all_and_balances(ratios, weights):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        table = rating.buhlmann_straub(ratios, weights).by_risk
    assert table["credibility"].between(0, 1).all()
    assert table["premium"] @ table["weight"] == pytest.approx(np.sum(ratios * weights), abs=1e-6)
