"""The exercises of dependent-layers.md that can be given other numbers."""

import math

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "layers-ex-mean",
    "The cost of a layer",
    """
    A loss exceeds $x$ with the probability $(1 + x/<scale>)^{-3}$. What is the expected payment of
    the layer <limit> xs <retention> for one event?
    """,
    hint="Integrate the survival function over the layer.",
    solution=r"""
    The integral from $r$ on is $\tfrac{<scale>}{2}\,(1 + r/<scale>)^{-2}$. That is <above> at
    <retention>, and <beyond> at <top>. The layer costs the difference.
    """,
    scale=Vary(10, 6, 20),
    limit=Vary(10, 5, 30),
    retention=Vary(20, 5, 40),
)
def layer_cost(scale: int, limit: int, retention: int) -> Worked:
    top = retention + limit
    above, beyond = (scale / 2 * (1 + amount / scale) ** -2 for amount in (retention, top))
    return Worked(
        above - beyond, {"That has no limit.": above}, top=top, above=above, beyond=beyond
    )


@question(
    "layers-ex-count",
    "An uncertain frequency",
    """
    The number of storms has mean <mean> and variance <variance>. Two remote layers on unrelated
    portfolios are exposed to them. By what factor does independence understate the chance that both
    pay?
    """,
    hint="Use {eq}`layers-limit`.",
    solution="""
    The factor is $E[N^2]/E[N]^2 = 1 + <variance>/<mean>^2$, against <poisson> for a Poisson count
    with the same mean.
    """,
    mean=Vary(4, 1.5, 6, 0.1),
    variance=Vary(12, 6, 20, 0.1),
)
def uncertain_count(mean: float, variance: float) -> Worked:
    poisson = 1 + 1 / mean
    return Worked(1 + variance / mean**2, {"That is the Poisson value.": poisson}, poisson=poisson)


@question(
    "layers-ex-reinstate",
    "A reinstatement by hand",
    """
    A layer with a limit of <limit> is only ever hit by total losses, a Poisson number of them with
    mean <mean>. It has one reinstatement at <price>%. What is the fair initial premium?
    """,
    hint="""
    The treaty pays for two losses at most, and the extra premium is due if there is at least one.
    """,
    solution=r"""
    Here $P(N \ge 1) = <one>$ and $P(N \ge 2) = <two>$. The expected payment is <limit> times their
    sum, which is <payment>. Each unit of initial premium brings in $1 + <rate> \times <one>$ on
    average, so divide by that.
    """,
    limit=Vary(10, 5, 40),
    mean=Vary(0.5, 0.2, 1.5, 0.02),
    price=Vary(100, 50, 150, 25),
)
def reinstated_premium(limit: int, mean: float, price: int) -> Worked:
    one = 1 - math.exp(-mean)
    two = one - mean * math.exp(-mean)
    payment, rate = limit * (one + two), price / 100
    slips = {"That is the price with a free reinstatement.": payment}
    return Worked(payment / (1 + rate * one), slips, one=one, two=two, payment=payment, rate=rate)
