from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from actuarial_lib.finance import HullWhite, YieldCurve
from actuarial_lib.life import (
    Amortisation,
    GompertzMakeham,
    GuaranteedAnnuityOption,
    LifeTable,
    ModifiedSpreading,
    PensionPlan,
    Spreading,
    life_annuity,
)

LAW = GompertzMakeham(0.00022, 2.7e-6, 1.124)
OPTION, PLAN = GuaranteedAnnuityOption(LAW, 65, 12.5, years_certain=5), PensionPlan(17, 0.04)
RULES = [
    Amortisation(1),
    Amortisation(7),
    Spreading(0.8),
    ModifiedSpreading(0.7, 0.7),
    ModifiedSpreading(0.2, 0.85),
]


def test_the_expectation_of_life():
    assert LAW.life_expectancy(65.3) == pytest.approx(
        integrate.quad(lambda t: LAW.survival(65.3, t), 0, 70)[0]
    )
    assert LifeTable(98, [0.5, 1]).life_expectancy(98) == pytest.approx(1)


def test_the_annuity_is_a_life_annuity_with_years_certain():
    curve = YieldCurve.flat(0.05)
    later = life_annuity(LAW, curve, 65) - life_annuity(LAW, curve, 65, term=6)
    assert OPTION.annuity(0.05) == pytest.approx((1 - 1.05**-5) / 0.05 + later)
    assert OPTION.annuity(OPTION.break_even_rate()) == pytest.approx(12.5)


@pytest.mark.parametrize("rate", [0.08, 0.02, -0.01])
def test_without_volatility_the_price_is_the_maturity_value(rate):
    price = OPTION.price(HullWhite(YieldCurve.flat(rate), 0, 0), 10)
    assert price == pytest.approx(LAW.survival(55, 10) * OPTION.maturity_value(rate), abs=1e-12)


@pytest.mark.parametrize(("speed", "correlation"), [(0.3, 0), (0, 0.6), (0.1, -1)])
def test_the_formula_agrees_with_an_integral_of_the_payoff(speed, correlation):
    model, z = (
        HullWhite(YieldCurve([1, 30], [0.03, 0.05], extrapolate=True), speed, 0.01),
        np.linspace(-9, 9, 20_001),
    )
    shift = -correlation * 0.2 * 3
    payoff = OPTION.payoff(model, 9, z * np.sqrt(model.variance(9)))
    expected = LAW.survival(56, 9) * np.trapezoid(payoff * stats.norm.pdf(z - shift), z)
    assert OPTION.price(model, 9, 0.2, correlation) == pytest.approx(expected, rel=1e-6)


def test_the_hedging_error_has_mean_zero_and_shrinks_with_trading(rng):
    model = HullWhite(YieldCurve.flat(0.05), 0.05, 0.01)
    rare, often = (
        OPTION.hedging_errors(model, 5, steps, 2500, rng, fund_volatility=0.15) for steps in (5, 80)
    )
    assert often.shape == (2500,) and abs(often.mean()) < 4 * stats.sem(often)
    assert rare.std() / often.std() == pytest.approx(4, rel=0.2)
    wrong = OPTION.hedging_errors(model, 5, 5, 4000, rng, fund_volatility=0, actual_volatility=0.02)
    gap = OPTION.price(HullWhite(model.curve, 0.05, 0.02), 5) - OPTION.price(model, 5)
    assert wrong.mean() == pytest.approx(gap, abs=4 * stats.sem(wrong))


@pytest.mark.parametrize("rule", RULES, ids=repr)
@given(assumed=st.floats(-0.02, 0.1))
def test_every_schedule_pays_exactly_the_loss(rule, assumed):
    assert rule.schedule(assumed, 300) @ (1 + assumed) ** -np.arange(300.0) == pytest.approx(1)


@pytest.mark.parametrize("rule", RULES, ids=repr)
@pytest.mark.parametrize("assumed", [0.0, 0.06])
def test_a_long_projection_ends_at_the_limit(rule, assumed):
    run, limit = (
        PLAN.project(rule, assumed, [0.045] * 500, 3, 10),
        PLAN.long_run(rule, assumed, 0.045),
    )
    assert [run.fund[-1], run.contribution[-1], run.loss[-1]] == pytest.approx(limit.tolist())


def test_an_initial_deficit_is_gone_after_its_term():
    fund = PLAN.project(
        Spreading(0.8), 0.05, [[0.05] * 6] * 2, initial_deficit=2, deficit_years=4
    ).fund
    assert fund.shape == (2, 7) and fund[0, 0] == 15 and fund[0, 3] < 16.5
    assert fund[:, 4:] == pytest.approx(17)


def test_unit_credit_on_a_table_small_enough_to_add_up():
    plan = PensionPlan.unit_credit(LifeTable(63, [0, 0, 0.5, 1]), 63, 65, valuation_rate=0)
    assert (plan.liability, plan.normal_cost) == pytest.approx(((0.75 + 1.5 + 0.5) / 1.5, 1))


def test_rules_that_cannot_work_are_refused():
    with pytest.raises(ValueError, match="do not cover the interest"):
        PLAN.project(Spreading(0.97), 0.05, [0.05])
    with pytest.raises(ValueError, match="never settles"):
        PLAN.long_run(Amortisation(60), 0.0, 0.08)
    with pytest.raises(ValueError, match="returns"):
        PLAN.project(Spreading(0.8), 0.05, [-4.5])


def test_the_payments_are_certain_at_first():
    option = GuaranteedAnnuityOption(LifeTable(65, [0.5, 0.5, 1]), 65, 2)
    assert option.payments.to_dict() == pytest.approx({1: 0.5, 2: 0.25, 3: 0})
    assert replace(option, years_certain=4).payments.tolist() == [1, 1, 1, 1]
    with pytest.raises(ValueError, match="to break even"):
        replace(option, guaranteed_price=2.1).break_even_rate()
    assert replace(option, guaranteed_price=0.75).break_even_rate() == pytest.approx(0, abs=1e-12)


def test_the_bonds_of_the_hedge_are_the_slope_of_the_price():
    model = HullWhite(YieldCurve.flat(0.05), 0.1, 0.01)
    low, high = (
        replace(OPTION, guaranteed_price=12.5 * np.exp(step)).price(model, 8, 0.2, 0.5)
        for step in (-1e-5, 1e-5)
    )
    hedge, slope = OPTION.hedge(model, 8, 0.2, 0.5), (low - high) / 2e-5
    assert hedge[["annuity bonds", "retirement bond"]].tolist() == pytest.approx([slope, -slope])


def test_the_fund_alone_is_hedged_exactly(rng):
    still = HullWhite(YieldCurve.flat(0.02), 0.1, 0)
    errors = OPTION.hedging_errors(still, 5, 1, 7, rng, fund_volatility=0.3)
    assert errors == pytest.approx(np.zeros(7), abs=1e-12)


def test_one_step_of_hedging_agrees_with_a_direct_simulation(rng):
    model = HullWhite(YieldCurve.flat(0.04), 0.1, 0.01)
    hedge, surprise = OPTION.hedge(model, 4), rng.normal(0, model.variance(4) ** 0.5, 40_000)
    fund = rng.lognormal(-0.18, 0.6, surprise.size)
    owed = fund * LAW.survival(61, 4) * OPTION.payoff(model, 4, surprise)
    ours = OPTION.hedging_errors(model, 4, 1, 40_000, rng, fund_volatility=0.3)
    # The bonds, bought once, gain in a straight line with the surprise, very nearly.
    left = owed - hedge["fund"] * fund
    left -= np.polyval(np.polyfit(surprise, left, 1), surprise)
    assert ours.std() == pytest.approx(left.std(), rel=0.06)


def test_the_schedules_have_their_closed_forms():
    years, u = np.arange(7), 1.06
    assert Amortisation(3).schedule(0, 2) == pytest.approx([1 / 3, 1 / 3])
    assert Spreading(0.8).schedule(0.06, 7) == pytest.approx(0.2 * (0.8 * u) ** years)
    owed = ((1 - 0.5 * u) * (0.5 * u) ** years - (1 - 0.8 * u) * (0.8 * u) ** years) / (0.3 * u)
    assert ModifiedSpreading(0.5, 0.8).schedule(0.06, 6) == pytest.approx(owed[:-1] - owed[1:] / u)


def test_a_projection_follows_the_books_year_by_year():
    returns = [0.1, -0.2, 0.03, 0.05]
    run, fund = PLAN.project(Spreading(0.8), 0.06, returns), 17.0
    for year, earned in enumerate(returns):
        paid = 1 - 17 * 0.06 / 1.06 + 0.2 * (17 - fund)
        invested = fund + paid - 1
        assert (run.fund[year], run.contribution[year]) == pytest.approx((fund, paid))
        assert run.loss[year + 1] == pytest.approx((0.06 - earned) * invested)
        fund = (1 + earned) * invested
    at_once = PLAN.project(Spreading(0.8), 0.06, 0.06, initial_deficit=2)
    assert at_once.fund == pytest.approx([15, 17])
    with pytest.raises(ValueError, match="but got -1"):
        PLAN.project(Spreading(0.8), 0.06, [-1])


def test_unit_credit_with_one_year_of_service_and_interest():
    plan = PensionPlan.unit_credit(LifeTable(64, [0.2, 0.5, 1]), 64, 65, valuation_rate=0.25)
    assert plan.liability == pytest.approx((0.8 * 1.4 + 0.4) / 1.2)
    assert plan.normal_cost == pytest.approx(0.8 * 0.8 * 1.4 / 1.2)


def test_an_unhedged_step_has_the_spread_of_lognormal_bonds(rng):
    option = GuaranteedAnnuityOption(LifeTable(61, [0] * 5 + [1]), 65, 1, years_certain=2)
    model = HullWhite(YieldCurve.flat(0.6), 0, 0.15)
    hedge, surprise = option.hedge(model, 4), rng.normal(0, 0.3, 400_000)
    _, strikes, _ = option._legs(model, 4)
    start, end = model.curve.discount([1, 2]), model.bond_price(4, [5, 6], surprise[:, None])
    held = stats.norm.cdf(np.log(start / strikes) / [0.3, 0.6] + [0.15, 0.3])
    direct = option.payoff(model, 4, surprise) - hedge["fund"] - (end - start) @ held
    ours = option.hedging_errors(model, 4, 1, 100_000, rng, fund_volatility=0)
    levels = [0.05, 0.3, 0.7, 0.95]
    assert np.quantile(ours, levels) == pytest.approx(np.quantile(direct, levels), abs=0.006)
    assert abs(ours.mean()) < 4 * stats.sem(ours)
