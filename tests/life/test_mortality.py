import numpy as np
import pytest
from scipy import integrate

from actuarial_lib import life
from actuarial_lib.finance import YieldCurve

LAW = life.GompertzMakeham(0.00022, 2.7e-6, 1.124)
TABLE = life.LifeTable(97, [0.1, 0.6, 0.2, 1])


def living(age):
    return np.interp(age, range(97, 102), [100, 90, 36, 28.8, 0])


@pytest.mark.parametrize("age", [97, 97.3, 98.75, 100.5])
def test_a_table_is_a_broken_line_of_survivors(age):
    area = integrate.quad(living, age, 101, points=[98, 99, 100])[0]
    assert TABLE.life_expectancy(age) == pytest.approx(area / living(age), rel=1e-9)
    assert TABLE.death_probability(age) == pytest.approx(1 - living(age + 1) / living(age))
    assert TABLE.force(age) == pytest.approx((1 - living(age + 1e-6) / living(age)) / 1e-6)
    assert TABLE.years_left(age) == 101 - int(age)


@pytest.mark.parametrize("age", [97, 97.3])
def test_payment_at_death_follows_each_kink_of_table_and_curve(age):
    curve = YieldCurve([0.4, 2.2, 5], [0.01, 0.3, 0.02])
    times = np.linspace(0, 3, 300_001)
    paid = -np.diff(living(age + times)) @ curve.discount(times[1:] - 0.5e-5) / living(age)
    assert life.term_insurance(TABLE, curve, age, 3, "at death") == pytest.approx(paid, rel=1e-9)


def test_an_annuity_in_arrear_pays_at_the_end_of_each_year():
    value = life.life_annuity(TABLE, YieldCurve.flat(0.25), 97, 2, in_advance=False)
    assert value == pytest.approx(0.9 * 0.8 + 0.36 * 0.64)


def test_an_extract_can_be_used_to_its_last_day():
    extract = life.LifeTable(0, [0.1, 0.5])
    assert extract.survival(0, 2) == pytest.approx(0.45)
    with pytest.raises(ValueError, match="below 2, where the table ends"):
        extract.survival(2, 0)
    with pytest.raises(ValueError, match="below 1 before the last age"):
        life.LifeTable(0, [0.1, 1, 0.5])


@pytest.mark.parametrize("age", [0, 65.5, 130])
def test_a_law_is_followed_until_nobody_is_left_and_no_further(age):
    years = LAW.years_left(age)
    assert LAW.survival(age, years) < 1e-17 < LAW.survival(age, years - 2 if years > 1 else 0)
