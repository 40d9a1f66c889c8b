import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from actuarial_lib.finance import BenchmarkMarket


@pytest.mark.parametrize("chance", [0.05, 0.5, 0.97])
def test_a_binomial_market_gives_kelly_and_the_risk_neutral_price(chance):
    market = BenchmarkMarket([[1.02, 1.3], [1.02, 0.8]], [chance, 1 - chance])
    assert market.proportions[1] == pytest.approx(1.02 * (chance / 0.22 - (1 - chance) / 0.28))
    assert market.fair_price([1, 0]) == pytest.approx(0.22 / 0.5 / 1.02)
    assert market.price_bounds([1, 0]) == pytest.approx([0.22 / 0.5 / 1.02] * 2)


@pytest.mark.parametrize("drift", [-0.04, -0.01, 0.01, 0.06])
def test_the_lognormal_market_agrees_with_a_direct_search(drift):
    stock = stats.lognorm(0.2 * np.sqrt(2), scale=np.exp(2 * drift))
    best = optimize.minimize_scalar(
        lambda share: -stock.expect(lambda h: np.log1p(share * (h - 1))), bounds=(0, 1)
    )
    market = BenchmarkMarket.lognormal(drift, 0.2, period=2)
    assert market.proportions[1] == pytest.approx(best.x, abs=1e-4)
    assert market.growth_rate() == pytest.approx(-best.fun, abs=1e-6)


@given(st.integers(0, 10**6), st.integers(2, 8), st.integers(1, 5))
def test_no_asset_gains_on_the_benchmark(seed, outcomes, assets):
    rng = np.random.default_rng(seed)
    growth, chances = rng.uniform(0.3, 2, (outcomes, assets)), rng.dirichlet(np.ones(outcomes))
    market = BenchmarkMarket(growth, chances, short_sales=False)
    assert market.proportions.min() >= 0
    assert market.fair_price(growth).max() == pytest.approx(1, abs=1e-8)


def test_a_redundant_asset_changes_no_price():
    market = BenchmarkMarket([[1, 2, 1.5], [1, 0.5, 0.75]], [0.5, 0.5])
    assert market.state_prices == pytest.approx([1 / 3, 2 / 3])


def test_an_unfair_fund_is_reserved_below_par():
    reserve = BenchmarkMarket.lognormal(0.06, 0.2).unit_linked_reserve([0, 1, 2], [1, 0])
    assert reserve == pytest.approx(np.exp(-0.08) + 2 * np.exp(-0.12))


def test_arbitrage_and_ruin_are_refused():
    with pytest.raises(ValueError, match="arbitrage"):
        BenchmarkMarket([[1, 1.2], [1, 1.0]], [0.5, 0.5]).fair_price([1, 0])
    with pytest.raises(ValueError, match="positive in each outcome"):
        BenchmarkMarket([[1, 2], [1, 0.5]], [0.5, 0.5]).growth_rate([-1, 2])


def test_three_outcomes_leave_an_interval_of_prices():
    market = BenchmarkMarket([[1, 1.3], [1, 1], [1, 0.8]], [0.3, 0.4, 0.3])
    assert market.price_bounds([0.4, 0.1, 0]) == pytest.approx((0.1, 0.16))
    assert market.growth_rate([0, 1]) == pytest.approx(0.3 * np.log(1.3 * 0.8))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: BenchmarkMarket([1, 2], [0.5, 0.5]), "a row for each outcome"),
        (lambda: BenchmarkMarket([[]], [1]), "a row for each outcome"),
        (lambda: BenchmarkMarket.lognormal(0, 1.5, period=2), "at most 2"),
        (lambda: BenchmarkMarket.lognormal(0, 2).growth_rate([0.5, 0.6]), "add up to 1"),
        (lambda: BenchmarkMarket.lognormal(0, 0.2).growth_rate([1]), "must be 2 numbers"),
        (lambda: BenchmarkMarket.lognormal(0, 0.2).price_bounds([1] * 61), "short sales"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
