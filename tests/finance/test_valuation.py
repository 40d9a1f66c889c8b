from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import integrate

from actuarial_lib import datasets
from actuarial_lib.finance import Insurer, SavingsAccount, fit_error_correction

ACCOUNT = SavingsAccount(0.01, 0.79, 0.048, 0.43, balance=0.58)
INSURER = Insurer(
    combined_ratio=0.97,
    premiums=3,
    reserves=2,
    growth=0.02,
    risk_premium=0.05,
    tax=0.3,
    excess_return=0.01,
)


def test_the_value_agrees_with_the_equations_of_the_moments():
    account = replace(ACCOUNT, rate_volatility=0.02, balance_volatility=0.05, correlation=0.4)

    def change(time, state):
        x, y, xx, xy, _ = state
        profit = 0.01 * 0.58 + 0.58 * x + 0.01 * y + xy
        drift = -0.838 * xy - 0.43 * xx - 0.4 * 0.02 * 0.05
        return (
            -0.79 * x,
            -0.048 * y - 0.43 * x,
            -1.58 * xx + 0.02**2,
            drift,
            np.exp(-0.06 * time) * profit,
        )

    start = [0.03, -0.1, 0.03**2, -0.003, 0]
    expected = integrate.solve_ivp(change, (0, 600), start, rtol=1e-10, atol=1e-13).y[-1, -1]
    assert account.value(0.06, gap=0.03, excess_balance=-0.1) == pytest.approx(expected)


@pytest.mark.parametrize("speeds", [(0.79, 0.048), (0.3, 0.3), (0, 0), (0.1, 2)])
def test_duration_hedge_and_responses_are_derivatives_of_the_value(speeds):
    account = replace(ACCOUNT, rate_speed=speeds[0], balance_speed=speeds[1])
    slope = (account.value(0.05 + 1e-7, gap=1e-7) - account.value(0.05 - 1e-7, gap=-1e-7)) / 2e-7
    assert account.duration(0.05) == pytest.approx(-slope / account.value(0.05), rel=1e-6)
    assert account.bond_hedge(0.05, 8) == pytest.approx(slope / 8, rel=1e-6)
    time = np.linspace(0, 600, 60_001)
    moves = account.responses(time)
    flow = (1 - moves["rate"]) * 0.58 + 0.01 * moves["balance"] - time * 0.0058
    assert integrate.simpson(np.exp(-0.05 * time) * flow, x=time) == pytest.approx(slope, rel=1e-5)


def test_the_regressions_agree_with_statsmodels():
    paid, bond, held = (column for _, column in datasets.danish_deposits().items())
    spread = (paid - bond).shift()
    alpha, beta = (
        sm.OLS(target, sm.add_constant(np.c_[other, spread]), missing="drop")
        .fit()
        .params.to_numpy()
        for target, other in ((paid.diff(), bond.diff()), (held, held.shift()))
    )
    fit = fit_error_correction(paid, held, bond, per_year=4)
    assert fit.tolist() == pytest.approx([-4 * alpha[2], 4 - 4 * beta[1], 4 * beta[2], alpha[1], 1])


def test_the_weight_of_the_two_market_rates_is_recovered(rng):
    short, long = rng.normal(0.05, 0.01, (2, 100))
    paid = [0.04]
    for rate in (0.2 * short + 0.8 * long)[:-1]:
        paid.append(paid[-1] + 0.1 * (rate - 0.01 - paid[-1]))
    fit = fit_error_correction(paid, rng.random(100), short, long, per_year=12)
    assert fit[["weight", "rate_speed"]].tolist() == pytest.approx([0.2, 1.2], rel=1e-5)


@pytest.mark.parametrize("rate", [0.04, -0.01])
def test_an_insurer_is_worth_its_dividends(rate):
    dividend, years = (3 * rate + 0.01 + 0.09) * 0.7 - 0.02, np.arange(3000)
    expected = np.sum(dividend * (1.02 / (1.05 + rate)) ** years) / (1.05 + rate)
    assert INSURER.value(rate) == pytest.approx(expected)
    slope = (INSURER.value(rate + 1e-7) - INSURER.value(rate - 1e-7)) / 2e-7
    assert INSURER.sensitivity(rate) == pytest.approx(slope, rel=1e-6)


def test_at_the_critical_ratio_interest_does_not_matter():
    neutral = replace(INSURER, combined_ratio=INSURER.critical_combined_ratio)
    assert neutral.value([0.0, 0.1]) == pytest.approx([2.1, 2.1])
    assert INSURER.bond_effect(0.05, 0.1, 1) == pytest.approx(2 * 1.035 * (1 / 1.2 - 1 / 1.1))


def test_values_that_do_not_exist_are_refused():
    with pytest.raises(ValueError, match="no finite value"):
        INSURER.value(-0.03)
    with pytest.raises(ValueError, match="discount_rate"):
        ACCOUNT.value(0)
    with pytest.raises(ValueError, match="margin"):
        replace(ACCOUNT, margin=0).duration(0.05)


def test_a_long_bond_is_discounted_for_its_whole_term():
    expected = 2 * 1.035**3 * (1.12**-3 - 1.1**-3)
    assert INSURER.bond_effect(0.05, 0.02, 3) == pytest.approx(expected)
    with pytest.raises(ValueError, match=r"Pass 0\.95 for 95%"):
        replace(INSURER, combined_ratio=95)
    with pytest.raises(ValueError, match="tax must be below 1"):
        replace(INSURER, tax=1)


@pytest.mark.parametrize(("true", "found"), [(-0.3, 0), (1.4, 1)])
def test_the_weight_stays_between_the_two_rates(true, found, rng):
    short, long = rng.normal(0.05, 0.01, (2, 100))
    paid = [0.04]
    for rate in (true * short + (1 - true) * long)[:-1]:
        paid.append(paid[-1] + 0.1 * (rate - 0.01 - paid[-1]))
    assert fit_error_correction(paid, rng.random(100), short, long, per_year=12)["weight"] == found
    with pytest.raises(ValueError, match="never varies"):
        fit_error_correction(paid, np.ones(100), short, per_year=12)
