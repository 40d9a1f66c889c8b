import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from actuarial_lib.losses import (
    Discrete,
    Layer,
    Mixture,
    as_severity,
    discretise,
    quantile_standard_error,
    sample_quantile,
)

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


@pytest.mark.parametrize("order", [0.5, 2, 3])
def test_the_moments_of_a_high_layer(order):
    claim = as_severity(stats.expon())
    whole = np.exp(-3) * special.gamma(order + 1)
    assert claim.layer_moment(order, 3) == pytest.approx(whole)
    assert claim.layer_moment(order, 3, 2) == pytest.approx(whole * special.gammainc(order, 2))
    heavy = as_severity(stats.lomax(3.2)).layer_moment(order, 4)
    assert heavy == pytest.approx(
        5 ** (order - 3.2) * order * special.beta(order, 3.2 - order), 1e-5
    )
    sample = Discrete([1, 4, 9])
    assert sample.layer_moment(order, 2, 5) == pytest.approx((2**order + 5**order) / 3)


def test_the_part_that_is_kept_skips_the_layer(rng):
    kept = Layer(limit=2, retention=1).retained(stats.expon())
    assert kept.sf([-1, 0.5, 1, 2]) == pytest.approx(np.exp([0, -0.5, -3, -4]))
    assert kept.quantile(-np.expm1([-0.5, -2, -4])) == pytest.approx([0.5, 1, 2])
    assert np.mean(kept.sample(40_000, rng) == 1) == pytest.approx(0.3181, abs=4 * 0.0024)
    assert Layer(retention=1).ceded(stats.lomax(2)).tail_index == pytest.approx(2)
    assert Layer(retention=1).payment([0.5, 3]).tolist() == [0, 2]


def test_expectations_of_functions_with_atoms_kinks_and_no_end():
    claim = as_severity(stats.expon())
    assert claim.expect(lambda x: np.abs(x - 2), kinks=[2]) == pytest.approx(
        1 + 2 * np.exp(-2), 1e-10
    )
    assert claim.expect(lambda x: np.exp(0.8 * x)) == pytest.approx(5, rel=1e-9)
    assert claim.expect(lambda x: -np.exp(x)) == -np.inf
    assert Discrete([0, 1e4]).expect(np.exp) == np.inf
    layer = Layer(limit=1, retention=1).ceded(claim)
    assert layer.expect(np.exp) == pytest.approx(1 + np.exp(-1), rel=1e-10)


def test_rounding_and_keeping_the_mean_cell_by_cell():
    claim = stats.uniform(0, 4)
    assert discretise(claim, 2, 4, "rounding") == pytest.approx([0.25, 0.5, 0.25, 0])
    assert discretise([1.5], 2, 3).tolist() == pytest.approx([0.25, 0.75, 0])
    assert discretise(claim, 2, 1) == pytest.approx([0.25])


def test_a_shifted_table_and_the_ends_of_a_sample():
    shifted = as_severity(stats.rv_discrete(values=([1, 7], [0.25, 0.75]))(loc=2))
    assert (shifted.quantile([0, 1]).tolist(), shifted.mean()) == ([3, 9], 7.5)
    assert as_severity(stats.binom(3, 0.5, loc=1)).atoms.tolist() == [1, 2, 3, 4]
    assert as_severity(stats.expon()).stop_loss([np.inf, 1]) == pytest.approx([0, np.exp(-1)])
    limits = np.array([[3, 2], [0.5, 3]])
    assert as_severity(stats.expon()).limited_mean(limits) == pytest.approx(-np.expm1(-limits))
    assert quantile_standard_error(0.9, 0.5, 100) == pytest.approx(0.06)
