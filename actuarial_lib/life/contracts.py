"""Single premiums, level premiums and reserves, for a benefit of 1.

Every function takes a yield curve. A flat curve gives the classical value at a technical rate,
and today's curve gives the market value. Ages and terms may be arrays; terms are whole years.
"""

from collections.abc import Callable
from typing import Literal

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values
from actuarial_lib._quadrature import between
from actuarial_lib.finance import YieldCurve
from actuarial_lib.life.mortality import Mortality

Paid = Literal["end of year", "at death"]


def _for_each(value: Callable[[float, int], float], age: Values, term: Values) -> Values:
    check.alike(age=age, term=term)
    ages, terms = check.non_negative("age", age), check.whole("term", term, maximum=check.MAX_YEARS)
    return check.unwrap(np.vectorize(value, otypes=[float])(ages, terms))


def _lifetime(mortality: Mortality, age: Values) -> Values:
    return np.vectorize(mortality.years_left, otypes=[int])(check.non_negative("age", age))


def pure_endowment(mortality: Mortality, curve: YieldCurve, age: Values, term: Values) -> Values:
    r"""The value :math:`{}_np_x B(n)` of 1 paid after ``term`` years if the insured is alive.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> round(pure_endowment(LifeTable(60, [0.1, 0.2]), YieldCurve.flat(0.2), 60, term=2), 4)
    0.5
    """
    check.alike(age=age, term=term)
    term = check.non_negative("term", term)
    return mortality.survival(age, term) * curve.discount(term)


def term_insurance(
    mortality: Mortality, curve: YieldCurve, age: Values, term: Values, paid: Paid = "end of year"
) -> Values:
    r"""The value of 1 paid on death within ``term`` years.

    Paid at the end of the year it is :math:`\sum_{k=1}^n ({}_{k-1}p_x - {}_kp_x) B(k)`, and paid
    at death :math:`\int_0^n {}_tp_x\, \mu_{x+t} B(t)\, dt`.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> round(term_insurance(LifeTable(60, [0.1, 0.2]), YieldCurve.flat(0.0), 60, term=2), 4)
    0.28
    """
    check.one_of("paid", paid, ("end of year", "at death"))

    def value(age: float, term: int) -> float:
        years = np.arange(term + 1.0)
        if paid == "end of year":
            return -np.diff(mortality.survival(age, years)) @ curve.discount(years[1:])
        # The integrand has kinks at birthdays and at the curve's maturities.
        kinks = np.r_[years, years + -age % 1, curve.maturities]
        times, weights = between(np.unique(kinks[kinks <= term]), 12)
        alive = mortality.survival(age, times)
        force = mortality.force(age + np.where(alive > 0, times, 0))
        return np.sum(weights * alive * force * curve.discount(times))

    return _for_each(value, age, term)


def endowment_insurance(
    mortality: Mortality, curve: YieldCurve, age: Values, term: Values, paid: Paid = "end of year"
) -> Values:
    """The value of 1 paid on death within ``term`` years, or else at their end.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> round(endowment_insurance(LifeTable(60, [0.1, 0.2]), YieldCurve.flat(0.0), 60, 2), 4)
    1.0
    """
    death = term_insurance(mortality, curve, age, term, paid)
    return death + pure_endowment(mortality, curve, age, term)


def whole_life_insurance(
    mortality: Mortality, curve: YieldCurve, age: Values, paid: Paid = "end of year"
) -> Values:
    """The value of 1 paid on death, whenever that is.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> round(whole_life_insurance(LifeTable(99, [0.5, 1]), YieldCurve.flat(0.25), 99), 4)
    0.72
    """
    return term_insurance(mortality, curve, age, _lifetime(mortality, age), paid)


def life_annuity(
    mortality: Mortality,
    curve: YieldCurve,
    age: Values,
    term: Values | None = None,
    in_advance: bool = True,
) -> Values:
    r"""The value :math:`\sum_k {}_kp_x B(k)` of 1 a year while alive, for ``term`` years or life.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> round(life_annuity(LifeTable(99, [0.5, 1]), YieldCurve.flat(0.25), 99), 4)
    1.4
    """

    def value(age: float, term: int) -> float:
        dates = np.arange(term) + (0 if in_advance else 1)
        return np.sum(pure_endowment(mortality, curve, age, dates))

    return _for_each(value, age, _lifetime(mortality, age) if term is None else term)


def endowment_premium(mortality: Mortality, curve: YieldCurve, age: Values, term: Values) -> Values:
    r"""The level premium :math:`A_{x:n} / \ddot a_{x:n}` of an endowment, paid yearly in advance.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> round(endowment_premium(LifeTable(60, [0.0, 0.0]), YieldCurve.flat(0.0), 60, 2), 4)
    0.5
    """
    check.whole("term", term, minimum=1)
    benefit = endowment_insurance(mortality, curve, age, term)
    return benefit / life_annuity(mortality, curve, age, term)


def endowment_reserve(
    mortality: Mortality, curve: YieldCurve, age: Values, term: Values, premium: Values
) -> Values:
    r"""Benefits less premiums, :math:`A_{x:n} - P \ddot a_{x:n}`, just before a premium is due.

    ``age`` is the age reached and ``term`` the years that remain.

    Examples
    --------
    >>> from actuarial_lib.life import LifeTable
    >>> round(endowment_reserve(LifeTable(61, [0.1]), YieldCurve.flat(0.25), 61, 1, 0.5), 4)
    0.3
    """
    check.alike(age=age, term=term, premium=premium)
    income = check.non_negative("premium", premium) * life_annuity(mortality, curve, age, term)
    return check.unwrap(endowment_insurance(mortality, curve, age, term) - income)
