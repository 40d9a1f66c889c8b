"""The exercises of martingales.md that can be given other numbers."""

import math

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "mart-ex-put",
    "The other option",
    """
    A share costs 100. It will rise to <up> with probability 0.8, and otherwise fall to <down>.
    Money earns nothing. What is the right to *sell* the share for <strike> worth?
    """,
    hint="""
    It pays only after a fall. Use the probabilities that make the share a martingale.
    """,
    solution=r"""
    The share is a martingale if $<up>\,q + <down>\,(1 - q) = 100$, so $q = <rise>$. The right pays
    <payment> with probability $1 - q$.
    """,
    up=Vary(130, 120, 160),
    down=Vary(90, 60, 95),
    strike=Vary(110, 100, 115),
)
def put(up: int, down: int, strike: int) -> Worked:
    rise, payment = (100 - down) / (up - down), strike - down
    slips = {"That uses the real probabilities.": 0.2 * payment}
    return Worked((1 - rise) * payment, slips, rise=rise, payment=payment)


@question(
    "mart-ex-tilt",
    "A weighted mean",
    """
    $X$ and $Y$ are jointly normal with mean zero. $X$ has the standard deviation <deviation>, $Y$
    has the standard deviation 1, and their correlation is <correlation>. Find $E[Y^2 e^X]$.
    """,
    hint="Use {eq}`mart-tilt-formula` with $f(y) = y^2$.",
    solution=r"""
    The weight has the mean $E[e^X] = e^{<deviation>^2/2} = <weight>$, and it moves $Y$ by the
    covariance, <shift>. So the answer is
    $<weight> \times E[(Y + <shift>)^2] = <weight> \times (1 + <shift>^2)$.
    """,
    deviation=Vary(1, 0.5, 2, 0.05),
    correlation=Vary(0.6, 0.3, 0.95, 0.01),
)
def tilt(deviation: float, correlation: float) -> Worked:
    weight, shift = math.exp(deviation**2 / 2), correlation * deviation
    slips = {"The weight also moves the mean of Y.": weight}
    return Worked(weight * (1 + shift**2), slips, weight=weight, shift=shift)


@question(
    "mart-ex-reverting",
    "A rate that reverts",
    r"""
    A rate of interest, in per cent, follows $dx = -<speed>\,x\,dt + <volatility>\,dW$ round its
    long-run level. What is its standard deviation <years> years from now?
    """,
    hint="""
    In {eq}`mart-ou` each shock has decayed since it came. The variances of the shocks add up.
    """,
    solution=r"""
    A shock that comes $s$ years before the end is damped by $e^{-\kappa s}$, with
    $\kappa = <speed>$. So the variance is
    $<volatility>^2 \int_0^{<years>} e^{-2\kappa s}\,ds = <volatility>^2 \times <time>$. Take the
    root.
    """,
    unit="points",
    speed=Vary(0.2, 0.05, 0.25, 0.01),
    volatility=Vary(1.5, 0.5, 3, 0.1),
    years=Vary(5, 2, 6),
)
def reverting(speed: float, volatility: float, years: int) -> Worked:
    time = (1 - math.exp(-2 * speed * years)) / (2 * speed)
    slips = {
        "That leaves out the reversion.": volatility * math.sqrt(years),
        "That is its limit in the long run.": volatility / math.sqrt(2 * speed),
    }
    return Worked(volatility * math.sqrt(time), slips, time=time)
