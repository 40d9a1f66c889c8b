import numpy as np
import pytest

from actuarial_lib.finance import YieldCurve


def test_the_two_compoundings_give_the_same_prices():
    annual, continuous = YieldCurve.flat(0.05), YieldCurve.flat(np.log(1.05), "continuous")
    assert annual.discount([0, 2.5, 80]) == pytest.approx(1.05 ** -np.array([0, 2.5, 80]))
    assert continuous.discount(80) == pytest.approx(annual.discount(80))


def test_forward_rates_roll_up_to_the_bond():
    curve = YieldCurve([1, 5, 10], [0.06, -0.01, 0.04])
    forwards = curve.forward_rate(np.arange(10), np.arange(1, 11))
    assert np.prod(1 + forwards) == pytest.approx(1.04**10)


def test_a_maturity_without_a_price_is_refused_unless_asked_for():
    with pytest.raises(ValueError, match=r"maturity must be at most 10 years.*extrapolate"):
        YieldCurve([10], [0.03]).discount(11)
    assert YieldCurve([10], [0.03], extrapolate=True).shifted(0.01).zero_rate(11) == 0.04


@pytest.mark.parametrize(
    ("maturities", "rates", "message"),
    [
        ([1, 2], [5, 6], "0.05 for 5%"),
        ([2, 1], [0.1, 0.1], "maturities must be increasing"),
        ([1, 2], [0.1], "1 entries for 2"),
        ([1], [np.nan], "rates must be a number"),
        ([], [], "maturities must be a non-empty"),
    ],
)
def test_bad_curves(maturities, rates, message):
    with pytest.raises(ValueError, match=message):
        YieldCurve(maturities, rates)


def test_a_forward_rate_over_several_years_or_part_of_one():
    annual = YieldCurve([0.5, 2, 5], [0.01, 0.02, 0.05])
    assert annual.forward_rate(2, 5) == pytest.approx((1.05**5 / 1.02**2) ** (1 / 3) - 1)
    assert YieldCurve([1, 2], [0.02, 0.04], "continuous").forward_rate(1.5, 2) == pytest.approx(
        0.07
    )
    assert YieldCurve([0.25, 0.5], [0.01, 0.02]).zero_rate(0.5) == 0.02
