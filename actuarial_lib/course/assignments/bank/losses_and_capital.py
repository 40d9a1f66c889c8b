"""Assignable exercises on losses, reinsurance, premiums and capital."""

import numpy as np
from scipy import stats

from actuarial_lib.course.assignments.question import Question, Vary
from actuarial_lib.losses import GumbelCopula, MaximumLikelihood


def _joint_bad_year(tau: float, years: int) -> float:
    return 100 * years * GumbelCopula.from_kendall_tau(tau).survival(1 - 1 / years, 1 - 1 / years)


def _count_correlation(west: float, central: float, both: float) -> float:
    rates, (france, germany) = (
        np.array([west, central, both]),
        np.array([[6, 2, 10], [3, 10, 10]]) / 12,
    )
    return rates @ (france * germany) / np.sqrt((rates @ france) * (rates @ germany))


def _reinstated_premium(limit: float, mean: float, price: float) -> float:
    one, two = stats.poisson.sf([0, 1], mean)
    return limit * (one + two) / (1 + price / 100 * one)


def _bayesian_quantile(years: int, mean: float, deviation: float) -> float:
    return mean + deviation * np.sqrt((years + 1) / (years - 1)) * stats.t.ppf(0.99, years - 1)


QUESTIONS = [
    Question(
        "pareto-ex-hand",
        "pareto-tails",
        "Four losses",
        "Above a threshold of 100, four losses are <a>, <b>, <c> and <d>. What is the unbiased "
        "maximum likelihood estimate of the Pareto index?",
        {
            "a": Vary(120, 105, 135),
            "b": Vary(150, 140, 220, 5),
            "c": Vary(300, 230, 450, 10),
            "d": Vary(900, 500, 2000, 50),
        },
        lambda **losses: MaximumLikelihood(unbiased=True).estimate(list(losses.values()), 100),
    ),
    Question(
        "layer-ex-mean",
        "layers-and-copulas",
        "A layer on paper",
        "Claims above 1 are Pareto with index <index>, and there are <count> a year on average. "
        "What is the expected yearly cost of the layer <limit> xs <retention>?",
        {
            "index": Vary(2, 1.3, 2.8, 0.1),
            "count": Vary(3, 2, 12),
            "limit": Vary(8, 4, 20),
            "retention": Vary(2, 2, 6, 0.5),
        },
        lambda index, count, limit, retention: (
            count * (retention ** (1 - index) - (retention + limit) ** (1 - index)) / (index - 1)
        ),
    ),
    Question(
        "layer-ex-gumbel",
        "layers-and-copulas",
        "From tau to the tail",
        "Two lines have a Kendall's tau of <tau> and a Gumbel copula. If one has a loss above its "
        "one-in-<years>-year level, what is the chance that the other does too?",
        {"tau": Vary(0.25, 0.1, 0.6, 0.002), "years": Vary(200, 10, 250, 10)},
        _joint_bad_year,
        unit="%",
    ),
    Question(
        "shock-ex-correlation",
        "common-shocks",
        "A correlation on paper",
        "Three kinds of storm come <west>, <central> and <both> times a year on average. They "
        "cause a loss in France with the probabilities 1/2, 1/6 and 5/6, and independently in "
        "Germany with 1/4, 5/6 and 5/6. What is the correlation of the two countries' yearly "
        "numbers of losses?",
        {"west": Vary(4, 1, 9, 0.2), "central": Vary(3, 1, 9, 0.2), "both": Vary(3, 0.4, 6, 0.2)},
        _count_correlation,
    ),
    Question(
        "layers-ex-count",
        "dependent-layers",
        "An uncertain frequency",
        "The number of storms has mean <mean> and variance <variance>. Two remote layers on "
        "unrelated portfolios are exposed to them. By what factor does independence understate "
        "the chance that both pay?",
        {"mean": Vary(4, 1.5, 6, 0.1), "variance": Vary(12, 6, 20, 0.1)},
        lambda mean, variance: 1 + variance / mean**2,
    ),
    Question(
        "layers-ex-reinstate",
        "dependent-layers",
        "A reinstatement by hand",
        "A layer with a limit of <limit> is only ever hit by total losses, a Poisson number of "
        "them with mean <mean>. It has one reinstatement at <price>%. What is the fair initial "
        "premium?",
        {
            "limit": Vary(10, 5, 40),
            "mean": Vary(0.5, 0.2, 1.5, 0.02),
            "price": Vary(100, 50, 150, 25),
        },
        _reinstated_premium,
    ),
    Question(
        "ruin-ex-capital",
        "dynamic-reinsurance",
        "Capital without cover",
        "Claims are exponential with mean <mean> and come at a Poisson rate of one a year. The "
        "premium is <loading>% above expected claims. What capital brings the ruin probability "
        "down to <ruin>%?",
        {"mean": Vary(1, 1, 9, 0.2), "loading": Vary(25, 10, 50), "ruin": Vary(0.5, 0.1, 2, 0.1)},
        lambda mean, loading, ruin: (
            mean * (1 + 100 / loading) * np.log(100 / ruin / (1 + loading / 100))
        ),
    ),
    Question(
        "principle-ex-coin",
        "premium-principles",
        "A coin toss",
        "A loss is <loss> with probability <chance>, and otherwise 0. What is its exponential "
        "premium for a risk aversion of <aversion>?",
        {
            "loss": Vary(100, 60, 200, 5),
            "chance": Vary(0.5, 0.1, 0.6, 0.05),
            "aversion": Vary(0.02, 0.005, 0.03, 0.001),
        },
        lambda loss, chance, aversion: np.log1p(chance * np.expm1(aversion * loss)) / aversion,
    ),
    Question(
        "principle-ex-quantile",
        "premium-principles",
        "Two bonds",
        "Two independent bonds each lose <loss> with probability <chance>%. What is the tail "
        "value at risk of their sum at 95%?",
        {"loss": Vary(100, 50, 400), "chance": Vary(4, 3, 4.9, 0.1)},
        lambda loss, chance: loss * (1 + (chance / 100) ** 2 / 0.05),
    ),
    Question(
        "parameter-ex-five",
        "parameter-risk",
        "A short history",
        "The loss ratios of <years> years have the mean <mean>% and the standard deviation "
        "<deviation>%, with the divisor <years>. What is the Bayesian 99% value at risk under the "
        "normal model, with the prior 1/τ?",
        {"years": Vary(5, 4, 12), "mean": Vary(70, 55, 85), "deviation": Vary(8, 4, 14, 0.2)},
        _bayesian_quantile,
        unit="%",
    ),
    Question(
        "solvency-ex-mean",
        "solvency-test",
        "The mean of the large events",
        "There are <count> events above 1 million a year on average. Their sizes are generalised "
        "Pareto, with the initial index <initial> and the tail index <tail>. What is the expected "
        "yearly total?",
        {
            "count": Vary(2.2, 0.5, 6, 0.1),
            "initial": Vary(2.5, 1.2, 2.8, 0.1),
            "tail": Vary(5, 3, 6, 0.25),
        },
        lambda count, initial, tail: count * (1 + tail / initial / (tail - 1)),
        unit="millions",
    ),
]
