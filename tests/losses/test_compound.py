import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from actuarial_lib.losses import (
    Binomial,
    Compound,
    Discrete,
    LatticeDistribution,
    Layer,
    NegativeBinomial,
    Poisson,
    compound_fft,
    compound_panjer,
    match_generalised_f,
)

COUNTS = [Poisson(2), NegativeBinomial(3, 0.7), Binomial(8, 0.3)]


@pytest.mark.parametrize("count", COUNTS)
def test_exponential_claims_give_a_mixture_of_gammas(count):
    numbers, amounts = np.arange(1, 400), np.array([0.001, 0.5, 4, 20])
    exact = stats.gamma(numbers).sf(amounts[:, None]) @ count.pmf(numbers)
    total = Compound(count, stats.expon())
    assert total.sf(amounts) == pytest.approx(exact, abs=1e-7)
    assert total.cdf(0) == pytest.approx(count.pmf(0))
    assert total.moment(3) == pytest.approx(special.poch(numbers, 3) @ count.pmf(numbers))
    assert total.var() == pytest.approx(count.mean() + count.var())


@given(st.sampled_from(COUNTS), st.lists(st.floats(0.01, 1), min_size=1, max_size=12))
def test_the_recursion_and_the_transform_agree(count, weights):
    claims = np.r_[np.array(weights) / sum(weights), np.zeros(40)]
    assert compound_panjer(count, claims) == pytest.approx(compound_fft(count, claims), abs=1e-9)


def test_a_small_portfolio():
    total = Compound(Poisson(2), stats.expon())
    assert total.quantile(0.995) == pytest.approx(9.7160, abs=1e-4)
    assert total.distribution().quantile(0.995) == pytest.approx(9.7160, abs=3e-4)
    assert total.distribution().tail_mass < 1e-9


@pytest.mark.parametrize("method", ["fft", "panjer"])
def test_no_underflow_with_ten_thousand_claims(method):
    total = Compound(Poisson(10_000), stats.expon()).distribution(method=method)
    assert total.quantile(0.995) == pytest.approx(10_367.1, abs=0.1)


def test_a_tail_without_a_mean_does_not_wrap_round():
    total, numbers = Compound(Poisson(3), stats.levy()), np.arange(1, 60)
    # A sum of n Lévy claims is one Lévy claim times n squared.
    exact = [stats.levy(scale=numbers**2).sf(x) @ Poisson(3).pmf(numbers) for x in (1, 1000)]
    assert total.sf([1, 1000]) == pytest.approx(exact, abs=2e-6)
    assert total.sf(1000) == pytest.approx(0.075455, abs=1e-6)
    assert total.mean() == total.var() == total.expected_shortfall(0.9) == np.inf
    lattice = total.distribution()
    assert lattice.sf(1000) == pytest.approx(0.075455, abs=5e-5)
    assert lattice.tail_mass == pytest.approx(total.sf(lattice.upper), rel=1e-3)
    with pytest.raises(ValueError, match="larger upper"):
        lattice.quantile(0.99999)


def test_expected_shortfall_on_an_atom():
    total = Compound(Binomial(1, 0.02), [100])
    for form in (total, total.distribution()):
        assert (form.quantile(0.95), form.expected_shortfall(0.95)) == pytest.approx((0, 40))


def test_the_expected_shortfall_counts_the_tail_beyond_the_grid():
    lattice = Compound(Binomial(1, 1), stats.pareto(1.5)).distribution(0.01, 500)
    assert lattice.tail_mass == pytest.approx(500**-1.5, rel=1e-3)
    assert lattice.expected_shortfall(0.99) == pytest.approx(3 * 100 ** (2 / 3), rel=1e-5)


def test_the_grid_falls_on_the_atoms():
    total = Compound(Poisson(1), Discrete([0.3, 0.7], [0.5, 0.5])).distribution()
    assert total.step == pytest.approx(0.1)
    assert total.cdf(0.6) == pytest.approx(np.exp(-1) * (1 + 0.5 + 0.125))
    layer = Compound(Poisson(1), stats.pareto(1.1)).ceded_to(Layer(limit=10 / 3, retention=50))
    assert layer.quantile(0.995) == pytest.approx(10 / 3, rel=1e-12)


def test_a_remote_layer_agrees_with_simulation(rng):
    ceded = Compound(NegativeBinomial(5, 2), stats.lomax(1.5)).ceded_to(
        Layer(limit=20, retention=9)
    )
    excess = np.maximum(ceded.sample(400_000, rng) - 15, 0)
    assert abs(ceded.stop_loss(15) - excess.mean()) < 4 * excess.std() / np.sqrt(excess.size)


def test_rounding_reports_its_own_mean():
    total = Compound(Poisson(2), [1.3]).distribution(1, discretisation="rounding")
    assert total.mean() == pytest.approx(2)
    assert total.probabilities[:5] == pytest.approx(Poisson(2).pmf(range(5)))


@pytest.mark.parametrize("total", [Compound(Poisson(0), stats.levy()), Compound(Poisson(3), [0])])
def test_no_claims(total):
    assert (total.mean(), total.var(), total.quantile(0.99)) == (0, 0, 0)
    assert total.distribution().cdf(0) == pytest.approx(1)


def test_generalised_f_recovers_its_parameters():
    true = stats.betaprime(7, 9, scale=40)
    fitted = match_generalised_f([true.moment(k) for k in (1, 2, 3)])
    assert fitted.ppf(0.99) == pytest.approx(true.ppf(0.99))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Poisson(-1), "rate must be non-negative"),
        (lambda: Binomial(3, 1.2), "probability must be between 0 and 1"),
        (lambda: Compound(3, [1]), "count must be Poisson"),
        (lambda: Compound(Poisson(50), [1]).distribution(upper=40), "too short.*larger upper"),
        (lambda: Compound(Poisson(5), [1]).distribution(1e-9, 100), "larger step"),
        (lambda: compound_panjer(Binomial(200, 0.99), [0, 0.1, 0.9] + [0] * 900), "unstable"),
        (lambda: LatticeDistribution(1, [0.5, 0.3]).mean(), "cannot give the mean"),
        (lambda: LatticeDistribution(1, [0.5, 0.3]).sf(7), "probability 0.2 beyond"),
        (lambda: LatticeDistribution(1, [0.5, 0.3]).sf(2), "cannot give a value at 2"),
        (lambda: LatticeDistribution(1, [0.5, 0.6]), "at most 1, not 1.1"),
        (lambda: compound_fft(Poisson(1), [0.5, 0.6]), "adds up to at most 1"),
        (lambda: compound_fft(Poisson(1), 0.5), "must be a list"),
        (lambda: compound_panjer(Poisson(1), [[[1]]]), "one or two dimensions"),
        (lambda: compound_panjer(Poisson(700), [[0, 1]]), "underflows"),
        (lambda: compound_panjer(Binomial(2, 1), [0, 1]), "a probability below 1"),
        (lambda: match_generalised_f([1, 2]), "3 entries"),
        (lambda: match_generalised_f([1, 1.1, 1000]), "No generalised F"),
        (lambda: match_generalised_f([1, 2, 4.5]), "No generalised F"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_net_total_is_what_the_layer_leaves():
    net = Compound(Poisson(2), [1, 9]).net_of(Layer(limit=4, retention=3))
    assert (net.mean(), net.std()) == pytest.approx((6, 26**0.5))
    assert net.sf([-0.5, 0, 0.5, 1]) == pytest.approx(1 - np.exp(-2) * np.array([0, 1, 1, 2]))


def test_small_and_large_amounts_are_each_read_from_a_fine_grid():
    total, levels = Compound(Binomial(1, 1), stats.lomax(0.5)), np.array([0.01, 0.5, 0.9999])
    exact = (1 - levels) ** -2 - 1
    assert total.quantile(levels) == pytest.approx(exact, rel=1e-3)
    assert total.cdf(exact) == pytest.approx(levels, abs=1e-6)


def test_a_low_quantile_of_a_rare_claim():
    total = Compound(Binomial(1, 0.1), stats.expon())
    assert total.quantile([0.9, 0.901]) == pytest.approx([0, -np.log(0.99)], rel=1e-3)
    assert total.stop_loss([0, 2]) == pytest.approx([0.1, 0.1 * np.exp(-2)])
    with pytest.raises(ValueError, match="level must be at most 1 - 1e-09"):
        total.quantile(1 - 1e-10)


def test_a_grid_ends_where_it_is_told_and_keeps_the_rounded_mean():
    claims = stats.expon(scale=0.5)
    total = Compound(Poisson(0.4), claims).distribution(1, 9, discretisation="rounding")
    assert total.amounts.tolist() == list(range(10)) and total.upper == 9
    assert total.mean() == pytest.approx(0.4 * claims.sf(np.arange(0.5, 40)).sum())


def test_the_chosen_step_is_round_and_resolves_a_claim():
    assert Compound(Poisson(2), stats.expon()).distribution().step == pytest.approx(2.5e-4)
    assert Compound(Poisson(3000), stats.expon()).distribution().step == pytest.approx(0.025)
    assert Compound(Poisson(2), stats.expon()).distribution(method="panjer").step == 0.0025
    irrational = Compound(Poisson(1), [1, np.pi, np.e]).distribution()
    assert irrational.cdf(2.5) == pytest.approx(np.exp(-1) * (1 + 1 / 3 + 1 / 18))


def test_a_lattice_between_and_beyond_its_points():
    lattice = LatticeDistribution(2, [0.5, 0.2, 0.3])
    assert lattice.sf([-1, 0, 1.9, 2, 4, 99]) == pytest.approx([1, 0.5, 0.5, 0.3, 0, 0])
    assert lattice.limited_mean([1, 3, 99]) == pytest.approx([0.5, 1.3, 1.6])
    assert lattice.stop_loss([1, 3, 99]) == pytest.approx([1.1, 0.3, 0])
    assert LatticeDistribution(1, [0.5, 0.3]).sf(1.5) == pytest.approx(0.2)


@pytest.mark.parametrize("count", COUNTS)
def test_a_count_agrees_with_its_probabilities(count, rng):
    k, (a, b) = np.arange(300), count.panjer_coefficients()
    masses = count.pmf(k)
    assert masses[1:8] == pytest.approx((a + b / k[1:8]) * masses[:7])
    assert count.pgf(0.3) == pytest.approx(0.3**k @ masses)
    assert count.log_pgf(0.3) == pytest.approx(np.log(0.3**k @ masses))
    assert count.factorial_moment(3) == pytest.approx(k * (k - 1) * (k - 2) @ masses)
    assert count.sample(0, rng).size == 0 and Binomial(2, 0.5).factorial_moment(4) == 0


@pytest.mark.parametrize("engine", [compound_fft, compound_panjer])
def test_a_grid_far_too_short_is_still_right_on_its_points(engine):
    assert engine(Poisson(6), [0, 1, 0, 0]) == pytest.approx(
        stats.poisson.pmf(range(4), 6), abs=1e-5
    )
    assert engine(Poisson(2), [0.5]) == pytest.approx([np.exp(-1)])


def test_the_recursion_refuses_work_beyond_its_limit():
    with pytest.raises(ValueError, match=r"but got 1\.0995\d*e\+12"):
        compound_panjer(Poisson(1), np.full(2**20, 2.0**-20))
