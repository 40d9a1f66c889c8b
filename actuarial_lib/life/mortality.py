"""Survival probabilities from a law of mortality or from a table."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._checks import Values
from actuarial_lib._quadrature import between


class Mortality(ABC):
    """What a contract needs to know about the insured life."""

    @abstractmethod
    def survival(self, age: Values, years: Values) -> Values:
        r"""The probability :math:`{}_tp_x` that a life of ``age`` lives ``years`` more."""

    @abstractmethod
    def force(self, age: Values) -> Values:
        r"""The force of mortality :math:`\mu_x`, per year."""

    @abstractmethod
    def years_left(self, age: float) -> int:
        """A whole number of years that a life of ``age`` does not outlive."""

    def death_probability(self, age: Values, years: Values = 1) -> Values:
        r"""The probability :math:`{}_tq_x` of dying within ``years``."""
        return 1 - self.survival(age, years)

    def life_expectancy(self, age: float) -> float:
        r"""The expected remaining lifetime :math:`\int {}_tp_x\,dt`, in years."""
        age = check.one.non_negative("age", age)
        birthdays = np.arange(self.years_left(age) + 1) + -age % 1
        times, weights = between(np.r_[0, birthdays], 12)
        return float(np.sum(weights * self.survival(age, times)))


@dataclass(frozen=True)
class GompertzMakeham(Mortality):
    r"""The law :math:`\mu_x = A + B c^x`: accidents at a steady rate, and ageing.

    Parameters
    ----------
    constant : float
        :math:`A`, the part that does not depend on age. Zero gives Gompertz's law.
    scale : float
        :math:`B`, the ageing part at age zero.
    growth : float
        :math:`c`, the factor by which the ageing part grows in a year; above 1.

    Examples
    --------
    >>> law = GompertzMakeham(constant=0.00022, scale=2.7e-6, growth=1.124)
    >>> round(law.survival(age=60, years=10), 4)
    0.9425
    """

    constant: float
    scale: float
    growth: float

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.non_negative("constant", self.constant)
        check.positive("scale", self.scale)
        growth = check.real("growth", self.growth)
        check.require("growth", growth, growth > 1, "above 1", "Pass 1.1 for 10% a year.")

    def survival(self, age: Values, years: Values) -> Values:
        check.alike(age=age, years=years)
        age, years = check.non_negative("age", age), check.non_negative("years", years)
        rate = np.log(self.growth)
        # Past e^300 nobody is alive, and the cap keeps the product finite.
        start, length = np.minimum(rate * age, 300), np.minimum(rate * years, 300)
        ageing = self.scale * np.exp(start) * np.expm1(length) / rate
        return check.unwrap(np.exp(-self.constant * years - ageing))

    def force(self, age: Values) -> Values:
        age = check.non_negative("age", age)
        return check.unwrap(self.constant + self.scale * self.growth**age)

    def years_left(self, age: float) -> int:
        age = check.one.non_negative("age", age)
        # A cumulative force of 40 leaves less than floating point can add to 1.
        rate = np.log(self.growth)
        return int(np.log1p(40 * rate / (self.scale * self.growth**age)) / rate) + 1


@dataclass(frozen=True, eq=False)
class LifeTable(Mortality):
    """One-year death probabilities, with deaths spread evenly over each year of age.

    A table whose last probability is below 1 is an extract: asking past its end is an error.

    Parameters
    ----------
    first_age : int
    death_probabilities : array_like
        :math:`q_x` for ``first_age`` and each following age.

    Examples
    --------
    >>> table = LifeTable(first_age=98, death_probabilities=[0.4, 0.5, 1.0])
    >>> round(table.survival(98, 2), 4)
    0.3
    """

    first_age: int
    death_probabilities: Values

    def __post_init__(self) -> None:
        check.single_fields(self)
        check.whole("first_age", self.first_age)
        name = "death_probabilities"
        rates = check.vector(name, check.probability(name, self.death_probabilities))
        check.require(name, rates[:-1], rates[:-1] < 1, "below 1 before the last age")
        check.store(self, death_probabilities=rates)

    @property
    def _end(self) -> int:
        return self.first_age + len(self.death_probabilities)

    def _living(self, name: str, age: Values) -> Values:
        check.require(name, age, age >= self.first_age, f"at least {self.first_age} in this table")
        if self.death_probabilities[-1] < 1:
            advice = "Add ages, or close the table with a death probability of 1."
            check.require(name, age, age <= self._end, f"at most {self._end} in this table", advice)
        living = np.cumprod(np.r_[1, 1 - self.death_probabilities])
        return np.interp(age, np.arange(self.first_age, self._end + 1), living)

    def _start(self, age: Values) -> Values:
        age = check.real("age", age)
        check.require("age", age, age < self._end, f"below {self._end}, where the table ends")
        self._living("age", age)
        return age

    def survival(self, age: Values, years: Values) -> Values:
        check.alike(age=age, years=years)
        age, years = self._start(age), check.non_negative("years", years)
        return check.unwrap(self._living("age + years", age + years) / self._living("age", age))

    def force(self, age: Values) -> Values:
        whole, fraction = np.divmod(self._start(age), 1)
        rate = self.death_probabilities[whole.astype(int) - self.first_age]
        return check.unwrap(rate / (1 - fraction * rate))

    def years_left(self, age: float) -> int:
        age = check.one.real("age", age)
        if self.death_probabilities[-1] < 1:
            raise ValueError(
                f"The table stops at age {self._end} with people still alive, so it cannot value "
                "a contract for life. Give a term, or close it with a death probability of 1."
            )
        return int(np.ceil(self._end - self._start(age)))
