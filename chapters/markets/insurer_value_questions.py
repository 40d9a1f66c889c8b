"""The exercises of insurer-value.md that can be given other numbers."""

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "insurer-ex-value",
    "Value a company",
    """
    An insurer has premiums of <premiums> and reserves of <reserves> times its equity, a combined
    ratio of <ratio>% and no shares. It grows by <growth>%. The risk-free rate is <rate>%, the
    premium for risk 5% and the tax 25%. What is it worth, as a multiple of equity?
    """,
    hint="""
    Find the return on equity from {eq}`insurer-roe` first. The equity earns interest too.
    """,
    solution=r"""
    Investments earn <invested>% of equity and underwriting <written>%. After tax the return is
    <earned>%. Growth keeps back <growth>%, and the dividend that is left is capitalised at
    $i + p - g = <net>\%$.
    """,
    premiums=Vary(2, 1.5, 4, 0.1),
    reserves=Vary(3, 2, 5, 0.1),
    ratio=Vary(98, 92, 99),
    growth=Vary(2, 1, 3, 0.5),
    rate=Vary(3, 3, 5, 0.5),
)
def value(premiums: float, reserves: float, ratio: int, growth: float, rate: float) -> Worked:
    invested, written = rate * (1 + reserves), (100 - ratio) * premiums
    earned, net = 0.75 * (invested + written), rate + 5 - growth
    slips = {
        "Some of the profit is kept back for growth.": earned / net,
        "The equity earns interest too.": (earned - 0.75 * rate - growth) / net,
    }
    steps = {"invested": invested, "written": written, "earned": earned, "net": net}
    return Worked((earned - growth) / net, slips, **steps)


@question(
    "insurer-ex-critical",
    "Its critical ratio",
    """
    An insurer has premiums of <premiums> and reserves of <reserves> times its equity, and no
    shares. It grows by <growth>%. The premium for risk is 5% and the tax 25%. Below what combined
    ratio, in per cent, would a rise in rates harm it?
    """,
    hint="Use {eq}`insurer-critical`, or find the ratio at which $V = (1 + x)(1 - t)$.",
    solution=r"""
    In per cent, the bracket $(1 + x)(p - g) + g/(1 - t)$ is
    $<funds> \times <spread> + <growth>/0.75 = <bracket>$. Divide it by the premiums of <premiums>,
    and take that from 100.
    """,
    unit="%",
    premiums=Vary(2, 1.5, 4, 0.1),
    reserves=Vary(3, 2, 5, 0.1),
    growth=Vary(2, 1, 3, 0.5),
)
def critical_ratio(premiums: float, reserves: float, growth: float) -> Worked:
    funds, spread = 1 + reserves, 5 - growth
    bracket = funds * spread + growth / 0.75
    slips = {
        "The equity is invested too.": 100 - (bracket - spread) / premiums,
        "That is the margin. The combined ratio is 100% less it.": bracket / premiums,
    }
    return Worked(100 - bracket / premiums, slips, funds=funds, spread=spread, bracket=bracket)


@question(
    "insurer-ex-term",
    "The term of the reserves",
    """
    In a steady business, claims take <claims>% of the premiums, and each is paid after <delay>
    years. The unearned premiums are <unearned>% of a year's, and fall due after half a year. After
    how many years do the reserves fall due, on average?
    """,
    hint="Weight the two terms by the two reserves, as in {eq}`insurer-matched`.",
    solution=r"""
    The claims reserves are $<delay> \times <claims> = <waiting>$ per cent of the premiums. They are
    half way through their delay on average, so they fall due after <half> years. The mean term is
    $(<waiting> \times <half> + <unearned> \times 0.5) / <both>$.
    """,
    unit="years",
    claims=Vary(60, 50, 85),
    delay=Vary(3, 1.5, 6, 0.5),
    unearned=Vary(40, 30, 55),
)
def term(claims: int, delay: float, unearned: int) -> Worked:
    waiting, half = delay * claims, delay / 2
    both = waiting + unearned
    slips = {
        "A claim in the reserves has already waited for a part of its delay.": (
            waiting * delay + unearned / 2
        )
        / both,
        "That leaves out the unearned premiums.": half,
    }
    return Worked(
        (waiting * half + unearned / 2) / both, slips, waiting=waiting, half=half, both=both
    )
