import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from actuarial_lib import risk
from actuarial_lib.losses import Layer, as_severity

GAMMA = stats.gamma(2, scale=5)
SAMPLES = st.lists(st.integers(0, 60), min_size=1, max_size=8).map(np.array)


def test_each_principle_has_its_closed_form_for_a_gamma_risk():
    exponential = -2 * np.log(1 - 0.05 * 5) / 0.05
    assert risk.zero_utility_premium(GAMMA, lambda x: -np.exp(-0.05 * x)) == pytest.approx(
        exponential
    )
    assert risk.swiss_premium(GAMMA, lambda x: np.exp(0.05 * x), 0.3) == pytest.approx(exponential)
    assert risk.mean_value_premium(GAMMA, np.square) == pytest.approx(150**0.5)
    assert risk.orlicz_premium(GAMMA, lambda x: 7 * x**3) == pytest.approx(3000 ** (1 / 3))
    assert risk.esscher_premium(GAMMA, [0, 0.1], [0.25, 0.75]) == pytest.approx(2.5 + 15)
    tail = 10 * stats.gamma(3, scale=5).sf(GAMMA.ppf(0.95)) / 0.05
    assert risk.tail_value_at_risk(GAMMA, 0.95) == pytest.approx(tail)
    kinked = risk.distortion_premium(GAMMA, lambda u: np.minimum(u / 0.05, 1), kinks=[0.05])
    assert kinked == pytest.approx(tail)
    assert risk.distortion_premium(stats.lomax(5), np.sqrt) == pytest.approx(1 / 1.5)


@given(SAMPLES)
def test_each_principle_has_its_direct_formula_on_atoms(x):
    close = {"rel": 1e-6, "abs": 1e-9}
    exponential = 2 * (special.logsumexp(x / 2) - np.log(x.size))
    assert risk.zero_utility_premium(x, lambda y: -np.exp(-y / 2)) == pytest.approx(
        exponential, **close
    )
    assert risk.esscher_premium(x, 20) == pytest.approx(special.softmax(20 * x) @ x, **close)
    shortfall = as_severity(x).expected_shortfall(0.7)
    assert risk.tail_value_at_risk(x, 0.7) == pytest.approx(shortfall, **close)
    distorted = np.diff(np.sort(x), prepend=0) @ np.sqrt(np.arange(x.size, 0, -1) / x.size)
    assert risk.distortion_premium(x, np.sqrt) == pytest.approx(distorted, **close)


def test_a_layer_mixes_atoms_and_a_density():
    layer = Layer(limit=2, retention=1).ceded(stats.expon())
    assert risk.distortion_premium(layer, np.sqrt) == pytest.approx(
        2 * (np.exp(-0.5) - np.exp(-1.5))
    )


def test_a_tail_too_heavy_for_the_principle_costs_infinity():
    assert risk.esscher_premium(stats.lognorm(1), 0.01) == np.inf
    assert risk.esscher_premium(stats.expon(), 1.01) == np.inf
    assert risk.zero_utility_premium(stats.pareto(3), lambda x: -np.exp(-x)) == np.inf
    for heavy in (stats.lognorm(1), stats.gamma(2, scale=200), stats.weibull_min(0.5)):
        assert risk.zero_utility_premium(heavy, lambda x: -np.exp(-0.05 * x)) == np.inf
        assert risk.swiss_premium(heavy, lambda x: np.exp(0.05 * x), share=1) == np.inf
    assert risk.orlicz_premium(stats.pareto(2), np.square) == np.inf
    assert risk.distortion_premium(stats.pareto(1.5), np.sqrt) == np.inf
    assert risk.tail_value_at_risk(stats.levy(), 0.9) == np.inf


def test_a_narrow_risk_is_not_mistaken_for_a_heavy_one():
    assert risk.orlicz_premium(stats.gamma(1e6), np.square) == pytest.approx(1e6 + 0.5)


@given(st.floats(0.001, 1))
def test_the_premium_at_a_level_bounds_the_quantile(level):
    assert GAMMA.sf(risk.orlicz_premium(GAMMA, np.square, level)) <= level


def test_bad_input_names_its_cause():
    with pytest.raises(ValueError, match="distortion must run from 0 to 1"):
        risk.distortion_premium(GAMMA, np.exp)
    with pytest.raises(ValueError, match="function has no value at a loss"):
        risk.zero_utility_premium(GAMMA, lambda x: np.log(50 + x))


def test_the_bound_itself_and_the_share_of_the_swiss_principle():
    assert risk.markov_bound(GAMMA, 40, lambda s, p: s / p) == pytest.approx(0.25)
    assert risk.markov_bound(GAMMA, 40, lambda s, p: s / p, weight=lambda s: s) == pytest.approx(
        0.375
    )
    # E[(S − π/2)²] = (π/2)² gives π = E[S²] / E[S].
    assert risk.swiss_premium(GAMMA, np.square, 0.5) == pytest.approx(15)
    assert risk.orlicz_premium(GAMMA, np.square, level=0.25) == pytest.approx(2 * 150**0.5)
    assert risk.esscher_premium(GAMMA, [0, 0.1]) == pytest.approx(15)
    assert risk.zero_utility_premium([0, 2], lambda x: 5 + x - x**2 / 8) == pytest.approx(
        5 - 15**0.5
    )
    with pytest.raises(ValueError, match="positive expectation"):
        risk.markov_bound(GAMMA, 1, np.divide, weight=np.zeros_like)
    with pytest.raises(ValueError, match="level must be above zero"):
        risk.markov_premium(GAMMA, np.divide, level=0)


def test_a_penalty_that_forbids_any_excess_charges_the_largest_loss():
    def wall(loss, premium):
        return np.where(loss > premium, np.inf, 0)

    assert risk.markov_premium([1, 7], wall) == pytest.approx(7)
    assert risk.markov_premium(GAMMA, wall) == np.inf
