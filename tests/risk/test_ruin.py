import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from actuarial_lib.risk import (
    ControlledSurplus,
    SurplusProcess,
    exponential_ruin_probability,
    long_run_retention,
    optimal_reinsurance,
)

INSURER = SurplusProcess(1, stats.expon(), 1.5)


@given(st.floats(0.1, 1e6), st.floats(0.05, 2), st.floats(0, 30))
def test_exponential_claims_have_a_closed_form(mean, loading, claims):
    process = SurplusProcess(3, stats.expon(scale=mean), 3 * mean * (1 + loading))
    exact = exponential_ruin_probability(claims * mean, mean, loading)
    assert process.ruin_probability(claims * mean) == pytest.approx(exact, abs=1e-6)
    assert process.adjustment_coefficient() == pytest.approx(loading / (1 + loading) / mean)


def test_claims_of_one_size_have_a_closed_form():
    process = SurplusProcess(1, [1], 2)
    exact = 0.5 * np.array([np.exp(0.25), np.exp(0.75) - 0.25 * np.exp(0.25)])
    assert process.survival_probability([0.5, 1.5]) == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize("severity", [stats.lomax(3), stats.lognorm(0.5), stats.weibull_min(0.8)])
def test_heavy_tails_have_no_adjustment_coefficient(severity):
    with pytest.raises(ValueError, match="too heavy a tail"):
        SurplusProcess(1, severity, 3).adjustment_coefficient()


@pytest.mark.parametrize(("premium", "loading"), [(1.5, 0.7), (1.3, 0.6)])
def test_the_middle_regime_has_its_closed_form_ends(premium, loading):
    k = 1 - 1 / premium
    start = np.log((1 + loading) / premium) / k
    end = np.log(
        ((premium * np.exp(start) - 1 - loading) * premium ** (1 / k) + 1 + loading) / premium
    )
    best = optimal_reinsurance(SurplusProcess(1, stats.expon(), premium), loading)
    assert list(best.regimes()["from"]) == pytest.approx([0, start, end], abs=2e-5)


CASES = [
    (INSURER, 0.7),
    (SurplusProcess(1, stats.expon(loc=1), 3), 2.5),
    (SurplusProcess(50, stats.lomax(2, scale=1e5), 7.5e6), 0.7),
    (SurplusProcess(2, [1, 1, 2, 8], 9), 0.9),
    (SurplusProcess(1, stats.uniform(), 0.75), 2.0),
]


@pytest.mark.parametrize(("process", "loading"), CASES)
def test_the_solution_is_attained_and_beats_fixed_retentions(process, loading, rng):
    best, mean = optimal_reinsurance(process, loading), process.severity.mean()
    paths = ControlledSurplus(process, best.retention, loading, barrier=5 * mean)
    estimate, error = paths.reach_probability(mean / 2, 60_000, rng)
    start, end = best.survival_probability([mean / 2, 5 * mean])
    assert abs(estimate - start / end) < 4 * error
    far, rate = long_run_retention(process, loading)
    assert process.reinsured(far, loading).adjustment_coefficient() == pytest.approx(rate)
    for retention in (far, 2 * far, np.inf):
        fixed = process.reinsured(retention, loading).survival_probability(best.surplus[::50])
        assert np.all(best.survival[::50] > fixed - 1e-4)


def test_the_error_falls_with_the_square_of_the_step():
    steps, fine = [0.08, 0.04, 0.02, 0.01, 0.005], optimal_reinsurance(INSURER, 0.7, 8, 0.00125)
    solutions = [optimal_reinsurance(INSURER, 0.7, 8, step) for step in steps]
    errors = [np.abs(s.survival - fine.survival_probability(s.surplus)).max() for s in solutions]
    assert np.polyfit(np.log(steps), np.log(errors), 1)[0] == pytest.approx(2, abs=0.25)


def test_the_retention_minimises_the_objective():
    best = optimal_reinsurance(INSURER, 0.7)
    for surplus in (0.2, 0.6, 0.9, 3):
        rivals = best.objective(surplus, np.r_[np.linspace(0.01, 4, 400), np.inf])
        assert best.objective(surplus, best.retention(surplus)) <= rivals.min() + 1e-7
        assert np.interp(surplus, best.surplus, best.slope) == pytest.approx(rivals.min(), rel=0.01)


def test_a_path_ends_in_ruin_or_at_the_barrier(rng):
    paths = ControlledSurplus(INSURER, lambda s: np.inf, 0.7, barrier=3)
    ends = np.array([paths.sample_path(1, rng).surplus.iloc[-1] for _ in range(40)])
    assert set(np.where(ends < 0, -1, ends)) == {-1, 3}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SurplusProcess(-1, [1], 2), "claim_rate must be positive"),
        (lambda: SurplusProcess(1, [2], 2), "premium_rate must be above the expected claims of 2"),
        (lambda: SurplusProcess(1, stats.levy(), 2), "finite positive mean"),
        (lambda: INSURER.ruin_probability([1, 10_001]), "at most 10,000 mean claims"),
        (lambda: optimal_reinsurance(INSURER, 0.7, 10, 9e-5), "step must be at least 0.0001"),
        (lambda: optimal_reinsurance(INSURER, 0.5), "above the insurer's 0.5"),
        (lambda: ControlledSurplus(INSURER, np.exp, 0.7, 5).sample_path(5, None), "the barrier"),
        (lambda: INSURER.reinsured(0.1, 0.7), "Raise the retention"),
        (lambda: optimal_reinsurance(INSURER, 0.4), "reinsurance_loading must be above"),
        (lambda: optimal_reinsurance(INSURER, 0.7, max_surplus=1), "max_surplus = 1 is too short"),
        (lambda: optimal_reinsurance(INSURER, 0.7, step=1), "step must be at most"),
        (
            lambda: ControlledSurplus(INSURER, lambda s: s, 0.7, 5).reach_probability(1, 9, None),
            "costs the whole premium",
        ),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_beyond_the_grid_the_ruin_probability_falls_at_the_long_run_rate():
    short, long = (optimal_reinsurance(INSURER, 0.7, top, 0.01) for top in (6, 14))
    ruin = [1 - solution.survival_probability([3, 6.5, 9]) for solution in (short, long)]
    assert ruin[0] == pytest.approx(ruin[1], rel=0.005)
    assert short.surplus[[1, -1]] == pytest.approx([0.01, 6])
    assert short.retention(20) == pytest.approx(long_run_retention(INSURER, 0.7)[0], abs=0.002)


@pytest.mark.parametrize(("process", "loading"), CASES[:3])
def test_a_coarse_grid_finds_the_regimes_and_retentions_of_a_fine_one(process, loading):
    mean = process.severity.mean()
    coarse, fine = (optimal_reinsurance(process, loading, 12 * mean, mean / n) for n in (50, 400))
    assert coarse.regimes()["regime"].tolist() == fine.regimes()["regime"].tolist()
    assert coarse.regimes()["to"].tolist() == [*coarse.regimes()["from"][1:], np.inf]
    assert coarse.regimes()["from"].tolist() == pytest.approx(fine.regimes()["from"], abs=mean / 90)
    places = mean * np.array([3.5, 4, 6])
    assert coarse.retention(places) == pytest.approx(fine.retention(places), abs=mean / 500)


def test_the_objective_without_cover_is_the_balance_equation():
    process = SurplusProcess(2, stats.expon(), 3)
    best = optimal_reinsurance(process, 0.7)
    assert best.objective(0.3, np.inf) == pytest.approx(
        best.survival[0] * np.exp(-0.1) * 2 / 3, 1e-5
    )
    assert best.objective(0.3, [0.1, 0.2]) == pytest.approx([np.inf, best.objective(0.3, 0.2)])
    assert best.objective(0, np.inf) == pytest.approx(best.slope[0])
    with pytest.raises(ValueError, match="at most max_surplus"):
        best.objective(1.01 * best.surplus[-1], 1)


def test_a_path_climbs_at_the_net_premium_rate_and_falls_by_the_retention(rng):
    paths = ControlledSurplus(SurplusProcess(2, [3], 9), lambda s: 1, 0.5, barrier=30)
    path = paths.sample_path(10, rng)
    time, change = np.diff(path["time"]), np.diff(path["surplus"])
    assert path.iloc[0].tolist() == [0, 10, 1] and path["surplus"].iloc[-1] == 30
    assert change[time > 1e-9] == pytest.approx(3 * time[time > 1e-9])
    assert set(change[time <= 1e-9].round(9)) == {-1, 0} and set(path["retention"]) == {1}


def test_the_simulated_chance_has_a_binomial_error(rng):
    paths = ControlledSurplus(INSURER, lambda s: np.inf, 0.7, barrier=2)
    chance, error = paths.reach_probability(0, 50_000, rng)
    assert error == pytest.approx((chance * (1 - chance) / 50_000) ** 0.5)
    assert chance == pytest.approx(1 / (3 - 2 * np.exp(-2 / 3)), abs=4 * error)
    assert paths.reach_probability(1, 1, rng) in ((0, 0), (1, 0))


def test_the_default_grid_is_long_and_fine_enough():
    best = optimal_reinsurance(SurplusProcess(1, stats.expon(scale=10), 15), 0.7)
    assert 1e-6 < 1 - best.survival[-1] < 2e-5
    assert best.surplus[1] == pytest.approx(long_run_retention(best.process, 0.7)[0] / 200)
    assert best.retention(0) == np.inf and best.regimes()["from"][0] == 0
