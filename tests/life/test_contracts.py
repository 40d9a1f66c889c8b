import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from actuarial_lib import life
from actuarial_lib.finance import YieldCurve

# The standard ultimate model of Dickson, Hardy and Waters, whose values at 5% are published.
LAW = life.GompertzMakeham(0.00022, 2.7e-6, 1.124)
FIVE = YieldCurve.flat(0.05)
DE_MOIVRE = life.LifeTable(0, 1 / np.arange(100, 0, -1))


def test_published_values_of_the_standard_ultimate_model():
    assert life.life_annuity(LAW, FIVE, [40, 65]) == pytest.approx([18.4578, 13.5498], abs=1e-4)
    assert life.whole_life_insurance(LAW, FIVE, 65) == pytest.approx(0.35477, abs=1e-5)
    living = 100_000 * LAW.survival(20, [20, 45, 80])
    assert living == pytest.approx([99_338.3, 94_579.7, 6_248.2], abs=0.05)
    assert life.pure_endowment(LAW, FIVE, 60, 10) == pytest.approx(0.57864, abs=1e-5)
    assert life.endowment_insurance(LAW, FIVE, 50, 20) == pytest.approx(0.38844, abs=1e-5)


def test_survival_is_the_integral_of_the_force():
    assert LAW.survival(40.5, 30) == pytest.approx(
        np.exp(-integrate.quad(LAW.force, 40.5, 70.5)[0])
    )
    assert LAW.survival(40, 1e6) == 0


@pytest.mark.parametrize("age", [30, 30.25, 99.5])
def test_payment_at_death_under_de_moivre(age):
    years, force = 100 - age, np.log(1.05)
    exact = -np.expm1(-force * years) / (force * years)
    assert life.whole_life_insurance(DE_MOIVRE, FIVE, age, "at death") == pytest.approx(exact)


@given(st.integers(0, 100), st.integers(1, 40), st.floats(-0.02, 0.2))
def test_an_endowment_is_one_less_the_interest_on_an_annuity(age, term, rate):
    curve = YieldCurve.flat(rate)
    annuity = life.life_annuity(LAW, curve, age, term)
    endowment = life.endowment_insurance(LAW, curve, age, term)
    assert endowment == pytest.approx(1 - rate / (1 + rate) * annuity)
    premium = life.endowment_premium(LAW, curve, age, term)
    assert life.endowment_reserve(LAW, curve, age, term, premium) == pytest.approx(0, abs=1e-12)


def test_term_insurance_on_a_bent_curve_agrees_with_simulated_lives(rng):
    curve = YieldCurve([1, 4.5, 20], [0.01, 0.08, 0.03])
    deaths = rng.uniform(0, 40, 400_000)
    paid = (deaths < 20) * curve.discount(np.minimum(deaths, 20))
    value = life.term_insurance(DE_MOIVRE, curve, 60, 20, "at death")
    assert abs(value - paid.mean()) < 4 * paid.std() / np.sqrt(paid.size)


def test_an_annuity_in_arrear_lacks_the_first_payment():
    due = life.life_annuity(LAW, FIVE, 65)
    assert life.life_annuity(LAW, FIVE, 65, in_advance=False) == pytest.approx(due - 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: life.LifeTable(50, [0.1, 1.2]), "death_probabilities must be between 0 and 1"),
        (lambda: life.LifeTable(50, [0.1]).survival(50, 2), r"age \+ years must be at most 51"),
        (lambda: life.LifeTable(50, [0.1]).survival(49, 1), "age must be at least 50"),
        (lambda: life.life_annuity(life.LifeTable(50, [0.1]), FIVE, 50), "people still alive"),
        (lambda: life.GompertzMakeham(-1, 1, 1.1), "constant must be non-negative"),
        (lambda: life.GompertzMakeham(0, 1, 0.1), "growth must be above 1"),
        (lambda: life.term_insurance(LAW, FIVE, 40, 2.5), "term must be a whole number"),
        (lambda: life.term_insurance(LAW, FIVE, 40, 2, "soon"), "paid must be one of"),
        (lambda: life.endowment_premium(LAW, FIVE, 40, 0), "term must be a whole number"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
