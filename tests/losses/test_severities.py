import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from actuarial_lib.losses import Discrete, Layer, Mixture, as_severity, discretise, sample_quantile

FAMILIES = [
    stats.expon(scale=1e7),
    stats.gamma(0.2, scale=1e-4),
    stats.gamma(1e4),
    stats.lognorm(2.5, scale=1000),
    stats.weibull_min(0.3),
    stats.weibull_min(12),
    stats.pareto(2.2, scale=0.8),
    stats.lomax(4, scale=3),
    stats.genpareto(0.3, loc=5),
    stats.genpareto(-0.3),
    stats.fisk(3),
    stats.burr12(2, 1.5),
    stats.invgamma(2.5),
    stats.invgauss(0.5),
    stats.uniform(2, 3),
    stats.beta(0.5, 0.5),
    stats.poisson(3),
    stats.geom(0.01),
    stats.rv_discrete(values=([1, 7.5], [0.25, 0.75])),
]


@pytest.mark.parametrize("frozen", FAMILIES, ids=lambda f: getattr(f, "dist", f).name)
def test_moments_agree_with_scipys_closed_forms(frozen):
    claim = as_severity(frozen)
    assert claim.mean() == pytest.approx(frozen.mean(), rel=1e-6)
    assert claim.moment(2) == pytest.approx(frozen.var() + frozen.mean() ** 2, rel=1e-5)


@pytest.mark.parametrize(
    ("frozen", "first_infinite"),
    [(stats.levy(), 1), (stats.pareto(1), 1), (stats.lomax(2), 2), (stats.fisk(2.5), 3),
     (stats.halfcauchy(), 1), (stats.invgamma(4), 4)],
)  # fmt: skip
def test_moments_that_do_not_exist_are_infinite(frozen, first_infinite):
    claim = as_severity(frozen)
    assert claim.moment(first_infinite) == np.inf
    assert np.isfinite(claim.moment(first_infinite - 0.75))
    assert np.isfinite(Layer(limit=100).ceded(claim).moment(first_infinite))


def test_far_stop_loss_keeps_its_relative_accuracy():
    assert as_severity(stats.expon()).stop_loss([0, 40]) == pytest.approx(
        np.exp([0, -40]), rel=1e-9, abs=0
    )
    assert as_severity(stats.lomax(2)).stop_loss(1e50) == pytest.approx(1e-50, rel=1e-6, abs=0)


@given(st.floats(0, 30), st.floats(0.01, 30))
def test_ceded_and_retained_add_up_to_the_claim(retention, limit):
    layer, claim = Layer(limit=limit, retention=retention), stats.lomax(3, scale=10)
    exact = 5 * ((1 + retention / 10) ** -2 - (1 + (retention + limit) / 10) ** -2)
    assert layer.ceded(claim).mean() == pytest.approx(exact)
    assert layer.retained(claim).mean() == pytest.approx(5 - exact)


def test_a_layer_has_atoms_at_both_ends():
    paid = Layer(limit=1, retention=1).ceded(stats.expon())
    assert paid.sf([-1, 0, 0.999999, 1]) == pytest.approx([1, np.exp(-1), np.exp(-2), 0], rel=1e-5)
    assert list(paid.quantile([0.5, 0.99])) == [0, 1]


def test_one_quantile_rule():
    tenths = np.arange(1, 11) / 10
    for quantile in (Discrete(range(10)).quantile, lambda p: sample_quantile(range(10), p)):
        assert list(quantile(tenths)) == list(range(10))
    mixed = Mixture([Discrete([5]), stats.uniform(0, 10)], [0.5, 0.5])
    assert mixed.quantile([0.1, 0.25, 0.5, 0.75, 0.9]) == pytest.approx([2, 5, 5, 5, 8])


def test_expected_shortfall_on_an_atom():
    claim = Discrete([0, 100], [0.98, 0.02])
    assert (claim.quantile(0.95), claim.expected_shortfall(0.95)) == pytest.approx((0, 40))


@given(st.lists(st.floats(0, 50), min_size=1, max_size=30), st.floats(0.1, 5))
def test_discretising_keeps_the_mean_of_a_sample(losses, step):
    masses = discretise(losses, step, 600)
    assert masses.sum() == pytest.approx(1)
    assert step * np.arange(600) @ masses == pytest.approx(np.mean(losses), abs=1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: as_severity(stats.norm(5, 1)), "must not be negative"),
        (lambda: as_severity(stats.gamma), "needs its parameters"),
        (lambda: as_severity(stats.gamma(-1)), "does not allow"),
        (lambda: as_severity(stats.zipf(2)), "falsify its moments"),
        (lambda: as_severity("pareto"), "frozen scipy.stats"),
        (lambda: as_severity([1, np.nan]), "severity must be a number"),
        (lambda: Discrete([1, 2], [0.5, 0.6]), "probabilities must add up to 1"),
        (lambda: Layer(limit=0), "limit must be positive"),
        (lambda: Discrete([1]).quantile(99.5), "0.95 for 95%"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
