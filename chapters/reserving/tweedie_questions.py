"""The exercises of tweedie.md that can be given other numbers."""

import math

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "tweedie-ex-shape",
    "What the power says about a payment",
    """
    A Tweedie model is fitted with the power $p = <power>$. What coefficient of variation does that
    imply for a single payment, in per cent?
    """,
    hint=r"""
    Invert $p = (\gamma + 2)/(\gamma + 1)$. A gamma variable has the coefficient of variation
    $1/\sqrt\gamma$.
    """,
    solution=r"""
    The shape is $\gamma = (2 - p)/(p - 1) = <shape>$, and the coefficient of variation is one over
    its root.
    """,
    unit="%",
    digits=2,
    power=Vary(1.174, 1.05, 1.9, 0.002),
)
def payment_variation(power: float) -> Worked:
    shape = (2 - power) / (power - 1)
    slips = {"That is its square.": 100 / shape, "That is its reciprocal.": 100 * math.sqrt(shape)}
    return Worked(100 / math.sqrt(shape), slips, shape=shape)


@question(
    "tweedie-ex-zero",
    "The chance of an empty cell",
    r"""
    Show that a cell in Tweedie's model is zero with the probability
    $\exp(-w \mu^{2-p} / (\phi (2 - p)))$. Evaluate it, in per cent, for $w = 100{,}000$,
    $\mu = <mean>$, $p = <power>$ and $\phi = <dispersion>$.
    """,
    hint="A cell is zero when its Poisson count is. Use {eq}`tweedie-inverse`.",
    solution=r"""
    The count is zero with the probability $e^{-\lambda w}$, and
    $\lambda = \mu^{2-p} / (\phi (2 - p))$. Here $\lambda w = <count>$. An atom at zero beside a
    density is what makes this family suit sparse triangles. The gamma model has none.
    """,
    unit="%",
    mean=Vary(0.2, 0.1, 0.5, 0.01),
    power=Vary(1.2, 1.1, 1.5, 0.02),
    dispersion=Vary(30_000, 25_000, 60_000, 1000),
)
def empty_cell(mean: float, power: float, dispersion: int) -> Worked:
    count = 100_000 * mean ** (2 - power) / (dispersion * (2 - power))
    slips = {
        "That is the chance of some payment.": 100 * (1 - math.exp(-count)),
        "You have left out the factor 2 − p.": 100 * math.exp(-count * (2 - power)),
    }
    return Worked(100 * math.exp(-count), slips, count=count)


@question(
    "tweedie-ex-process",
    "A process error on paper",
    """
    An accident year with the volume <volume> has two cells to go. Their means for each unit of
    volume are <first> and <second>. The power is <power>, and the dispersion 30,000. What is the
    process error of its reserve, in thousands?
    """,
    hint="Use the first term of {eq}`tweedie-msep`.",
    solution=r"""
    A cell's total has the variance $\phi\,w\,\mu^p$, and the cells are independent. Here
    $<first>^{<power>} + <second>^{<power>} = <both>$, so the error is
    $\sqrt{30{,}000 \times <volume> \times <both>}$.
    """,
    unit="thousands",
    volume=Vary(100_000, 50_000, 150_000, 5000),
    first=Vary(12, 8, 30),
    second=Vary(3, 1, 6, 0.5),
    power=Vary(1.2, 1.1, 1.6, 0.1),
)
def process_error(volume: int, first: int, second: float, power: float) -> Worked:
    both, scale = first**power + second**power, math.sqrt(30_000 * volume) / 1000
    slips = {
        "Variances add, and standard deviations do not.": scale
        * (first ** (power / 2) + second ** (power / 2)),
        "Raise each cell's mean to the power, and then add.": scale
        * (first + second) ** (power / 2),
    }
    return Worked(scale * math.sqrt(both), slips, both=both)
