"""The exercises of markov-chain-market.md that can be given other numbers."""

import math

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "chain-ex-intensity",
    "The price of a crash",
    """
    The bank pays a force of interest of <rate>%. A stock grows at a force of <drift>% between
    crashes, and loses <fall>% in each. What is the martingale intensity of crashes?
    """,
    hint="Equation {eq}`chain-martingale` has one term.",
    solution=r"""
    The extra <extra>% must pay for the expected loss, so $\tilde\lambda = <extra> / <fall>$.
    """,
    rate=Vary(2, 1, 4, 0.1),
    drift=Vary(8, 6, 12, 0.1),
    fall=Vary(30, 20, 45),
)
def crash_intensity(rate: float, drift: float, fall: int) -> Worked:
    slips = {"Only the return above the bank's pays for the risk.": drift / fall}
    return Worked((drift - rate) / fall, slips, extra=drift - rate)


@question(
    "chain-ex-digital",
    "Crash insurance",
    """
    The bank pays a force of interest of <rate>%. A stock grows at a force of <drift>% between
    crashes, and loses <fall>% in each. Price a contract that pays 1 after <term> years if there has
    been a crash by then. You are told that crashes really come once in twenty years.
    """,
    hint="Discount the chance of a crash under the martingale measure.",
    solution=r"""
    The martingale intensity is $(<drift> - <rate>)/<fall> = <intensity>$, so the chance of a crash
    is $1 - e^{-<term> \times <intensity>} = <chance>$. Multiply by the discount factor <discount>.
    The real frequency is irrelevant, since the contract can be replicated by selling the stock
    short.
    """,
    rate=Vary(2, 1, 4, 0.1),
    drift=Vary(8, 6, 12, 0.1),
    fall=Vary(30, 20, 45),
    term=Vary(5, 2, 10),
)
def crash_insurance(rate: float, drift: float, fall: int, term: int) -> Worked:
    intensity, discount = (drift - rate) / fall, math.exp(-rate / 100 * term)
    chance = 1 - math.exp(-intensity * term)
    slips = {
        "That uses the real intensity.": discount * (1 - math.exp(-term / 20)),
        "That is not discounted.": chance,
    }
    return Worked(discount * chance, slips, intensity=intensity, chance=chance, discount=discount)


@question(
    "chain-ex-shares",
    "A hedge on paper",
    """
    A stock costs <spot>, and loses <fall>% in a crash. A call on it is worth <before> now, and
    would be worth <after> just after a crash. How many shares replicate the call?
    """,
    hint="The shares must jump as the call does: see {eq}`chain-hedge`.",
    solution="""
    A crash takes <lost> from the call, and <drop> from each share. The hedge is the ratio of the
    two jumps, and no derivative.
    """,
    # In these ranges the call loses a larger share than the stock, and less money, as it must.
    spot=Vary(80, 80, 150),
    fall=Vary(25, 20, 45),
    before=Vary(12, 10, 16, 0.5),
    after=Vary(3, 1, 4.5, 0.5),
)
def hedge(spot: int, fall: int, before: float, after: float) -> Worked:
    lost, drop = before - after, spot * fall / 100
    slips = {"That is the money in shares, not their number.": spot * lost / drop}
    return Worked(lost / drop, slips, lost=lost, drop=drop)
