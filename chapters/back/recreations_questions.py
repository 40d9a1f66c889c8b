"""The exercises of recreations.md that can be given other numbers."""

import math

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "recreation-ex-cost",
    "A patient parent",
    """
    After $t$ minutes a child is still awake with the probability $p(t) = e^{-t/<settling>}$.
    Leaving too soon costs <guilt> minutes of guilt, and everything starts again. What is the
    expected cost, in minutes, of always waiting <wait> minutes?
    """,
    hint="""
    One attempt costs the wait, and the guilt if it fails. The number of attempts is geometric.
    """,
    solution=r"""
    An attempt fails with the probability <awake>, and so costs
    $<wait> + <guilt> \times <awake> = <attempt>$ on average. The mean number of attempts is
    $1/(1 - <awake>)$.
    """,
    unit="minutes",
    settling=Vary(10, 8, 20),
    guilt=Vary(5, 2, 20),
    wait=Vary(20, 5, 30),
)
def patient(settling: int, guilt: int, wait: int) -> Worked:
    awake = math.exp(-wait / settling)
    attempt = wait + guilt * awake
    slips = {"A failure starts the whole problem again.": attempt}
    return Worked(attempt / (1 - awake), slips, awake=awake, attempt=attempt)


@question(
    "recreation-ex-hyperbola",
    "A light sleeper",
    """
    After $t$ minutes a child is still awake with the probability $p(t) = 1/(1 + t/<scale>)$. A
    minute's wait costs $M = 1$, and each failed attempt $G = <guilt>$. Find the best wait.
    """,
    hint="Simplify the expected cost $(Mt + Gp)/(1 - p)$ to three terms.",
    solution=r"""
    The cost is $t + <scale> + <product>/t$. Its two variable terms are equal at the minimum, so
    $t = \sqrt{<product>}$. It is the formula for the best size of an order in inventory theory.
    """,
    unit="minutes",
    scale=Vary(4, 2, 12, 0.5),
    guilt=Vary(9, 2, 20, 0.5),
)
def light_sleeper(scale: float, guilt: float) -> Worked:
    best = math.sqrt(guilt * scale)
    slips = {"That is the least cost, not the wait.": scale + 2 * best}
    return Worked(best, slips, product=guilt * scale)


@question(
    "recreation-ex-median",
    "The typical share",
    r"""
    A share follows geometric Brownian motion with $\mu = <drift>$ and $\sigma = <volatility>$,
    from 100. What is its median after <years> years?
    """,
    hint="The solution increases with $W$, whose median is zero.",
    solution=r"""
    The median grows at the rate $\mu - \sigma^2/2 = <rate>$, so it is $100\,e^{<exponent>}$.
    """,
    drift=Vary(0.08, 0.03, 0.12, 0.005),
    volatility=Vary(0.3, 0.15, 0.45, 0.01),
    years=Vary(10, 5, 25),
)
def typical_share(drift: float, volatility: float, years: int) -> Worked:
    rate = drift - volatility**2 / 2
    slips = {"That is the mean.": 100 * math.exp(drift * years)}
    return Worked(
        100 * math.exp(rate * years), slips, rate=round(rate, 12), exponent=round(rate * years, 12)
    )
