"""The exercises of primer.md that can be given other numbers."""

import math

from scipy import stats

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "primer-ex-excess",
    "An excess",
    """
    A loss is exponential with mean <mean>. What is the expected part of it above <retention>?
    """,
    hint="Integrate the survival function from the retention on, as in {eq}`primer-area`.",
    solution="""
    The chance of passing <retention> is $e^{-<retention>/<mean>} = <chance>$. The exponential has
    no memory, so the part above then has the mean <mean> again. Multiply the two.
    """,
    mean=Vary(10, 5, 40, 0.5),
    retention=Vary(15, 5, 80),
)
def excess(mean: float, retention: int) -> Worked:
    chance = math.exp(-retention / mean)
    slips = {
        "That is the chance of passing <retention>.": chance,
        "That is for a loss that is known to pass <retention>.": mean,
    }
    return Worked(mean * chance, slips, chance=chance)


@question(
    "primer-ex-total",
    "A year's total",
    """
    The number of claims is Poisson with mean <count>. Each has mean <mean> and standard
    deviation <deviation>. What is the standard deviation of the total?
    """,
    hint="Condition on the number of claims, and use {eq}`primer-total`.",
    solution=r"""
    The sizes contribute $<count> \times <deviation>^2$ to the variance. The count, whose variance
    equals its mean, contributes $<count> \times <mean>^2$. Together that is <variance>; take the
    root.
    """,
    count=Vary(4, 2, 30),
    mean=Vary(3, 2, 15),
    deviation=Vary(4, 2, 20),
)
def total(count: int, mean: int, deviation: int) -> Worked:
    variance = count * deviation**2 + count * mean**2
    slips = {"The number of claims is random too.": math.sqrt(count) * deviation}
    return Worked(math.sqrt(variance), slips, variance=variance)


@question(
    "primer-ex-quantile",
    "A quantile in Python",
    "Find the <level>% quantile of a gamma loss with shape <shape> and mean <mean>.",
    hint="The scale is the mean over the shape.",
    solution="""
    The scale is $<mean>/<shape> = <scale>$, and one line does it:
    `stats.gamma(<shape>, scale=<mean> / <shape>).ppf(<level> / 100)`.
    """,
    level=Vary(99.5, 90, 99.5, 0.5),
    shape=Vary(2, 1.5, 8, 0.5),
    mean=Vary(10, 5, 50),
)
def quantile(level: float, shape: float, mean: int) -> Worked:
    unit_scale = stats.gamma(shape).ppf(level / 100)
    slips = {"The scale is not the mean.": mean * unit_scale}
    return Worked(mean / shape * unit_scale, slips, scale=mean / shape)
