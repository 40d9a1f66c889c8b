"""Assignable exercises on reserving and experience rating."""

import numpy as np

from actuarial_lib.course.assignments.question import Question, Vary
from actuarial_lib.rating import bayesian_relativity
from actuarial_lib.reserving import chain_ladder_reserves


def _reserve(a: float, b: float, c: float, d: float, e: float, f: float) -> float:
    return chain_ladder_reserves([[a, b - a, c - b], [d, e - d, 0], [f, 0, 0]]).sum()


def _mixed_reserve(share: float, paid: float, tau: float) -> float:
    due = share / 100
    weight = tau * due / (1 + tau * due)
    return (1 - due) * (weight * paid / due + (1 - weight) * 100)


def _credibility_premium(between: float, noise: float, own: float, years: int) -> float:
    return 70 + (own - 70) * years / (years + (noise / between) ** 2)


QUESTIONS = [
    Question(
        "ladder-ex-hand",
        "chain-ladder",
        "Three years on paper",
        "The cumulative payments are <a>, <b>, <c> for the oldest origin; <d>, <e> for the next; "
        "and <f> for the youngest. What is the total chain ladder reserve?",
        {
            "a": Vary(100, 80, 110),
            "b": Vary(150, 135, 160),
            "c": Vary(165, 165, 190),
            "d": Vary(120, 100, 135),
            "e": Vary(190, 165, 220),
            "f": Vary(140, 110, 170),
        },
        _reserve,
    ),
    Question(
        "tweedie-ex-zero",
        "tweedie",
        "The chance of an empty cell",
        "A cell in Tweedie's model has the volume 100,000, the mean <mean> for each unit of "
        "volume, the power <power> and the dispersion <dispersion>. What is the chance that it is "
        "zero?",
        {
            "mean": Vary(0.2, 0.1, 0.5, 0.01),
            "power": Vary(1.2, 1.1, 1.5, 0.02),
            "dispersion": Vary(30_000, 25_000, 60_000, 1000),
        },
        lambda mean, power, dispersion: (
            100 * np.exp(-1e5 * mean ** (2 - power) / (dispersion * (2 - power)))
        ),
        unit="%",
    ),
    Question(
        "array-ex-mixture",
        "correlated-arrays",
        "Between two methods",
        "A loss year was expected to cost 100, with <share>% paid by now. In fact <paid> has been "
        "paid. What is the reserve in ter Berg's model if τ = <tau>?",
        {"share": Vary(40, 20, 50), "paid": Vary(60, 51, 80), "tau": Vary(5, 1, 9, 0.5)},
        _mixed_reserve,
    ),
    Question(
        "credibility-ex-premium",
        "credibility",
        "A premium on paper",
        "A collective has a mean loss ratio of 70%. True loss ratios have a standard deviation of "
        "<between> points, and the yearly noise one of <noise> points. A contract has averaged "
        "<own>% over <years> years. What is its credibility premium?",
        {
            "between": Vary(10, 6, 14),
            "noise": Vary(20, 15, 30),
            "own": Vary(90, 80, 120),
            "years": Vary(6, 3, 10),
        },
        _credibility_premium,
        unit="%",
    ),
    Question(
        "bonus-ex-bayes",
        "bonus-malus",
        "A Bayesian surcharge",
        "A driver with an a priori frequency of <frequency>% has had <claims> claims in <years> "
        "years. The hidden factor is gamma with shape 2.1368. What is the Bayesian relativity?",
        {"frequency": Vary(20, 5, 30, 0.1), "claims": Vary(2, 2, 5), "years": Vary(5, 3, 12)},
        lambda frequency, claims, years: (
            100 * bayesian_relativity(claims, years * frequency / 100, 2.1368)
        ),
        unit="%",
    ),
]
