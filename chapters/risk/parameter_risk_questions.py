"""The exercises of parameter-risk.md that can be given other numbers."""

import math

from scipy import stats

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "parameter-ex-five",
    "A short history",
    r"""
    The loss ratios of <years> years have the mean <mean>% and the standard deviation <deviation>%,
    with the divisor <years>. What is the Bayesian 99% value at risk under the normal model with the
    prior $1/\tau$, in per cent? The 99% point of Student's distribution with <freedom> degrees of
    freedom is <point:.5f>.
    """,
    hint="Use {eq}`parameter-bayes`.",
    solution=r"""
    The margin is $\sqrt{<more>/<freedom>} \times <point> \times <deviation> = <margin>$ points,
    against a plug-in margin of <plain>. Add it to the mean.
    """,
    unit="%",
    digits=4,
    years=Vary(5, 4, 12),
    mean=Vary(70, 55, 85),
    deviation=Vary(8, 4, 14, 0.2),
)
def short_history(years: int, mean: int, deviation: float) -> Worked:
    point, plain = stats.t.ppf(0.99, years - 1), stats.norm.ppf(0.99) * deviation
    margin = math.sqrt((years + 1) / (years - 1)) * point * deviation
    slips = {
        "That is the plug-in figure.": mean + plain,
        "You have left out the factor √((n + 1)/(n − 1)).": mean + point * deviation,
    }
    steps = {"freedom": years - 1, "more": years + 1, "point": point, "plain": plain}
    return Worked(mean + margin, slips, margin=margin, **steps)


@question(
    "parameter-ex-exceeded",
    "How often is it exceeded?",
    """
    An insurer sets its <level>% value at risk by the plug-in rule, from <years> years of normal
    loss ratios. With what probability, in per cent, does next year exceed it?
    """,
    hint="""
    By {eq}`parameter-bayes`, next year's distance from $m$ is a Student variable times a multiple
    of $s$. That is also so over repeated histories.
    """,
    solution=r"""
    The figure lies $z = <z>$ times $s$ above $m$. Next year lies $\sqrt{<more>/<freedom>}\;T$ times
    $s$ above it, where $T$ is Student with <freedom> degrees of freedom. So the chance is
    $P(T > <bound>)$.
    """,
    unit="%",
    level=Vary(99.5, 95, 99.9, 0.1),
    years=Vary(8, 5, 30),
)
def exceeded(level: float, years: int) -> Worked:
    z, student = stats.norm.ppf(level / 100), stats.t(years - 1)
    bound = z * math.sqrt((years - 1) / (years + 1))
    slips = {
        "That is what the figure promises.": 100 - level,
        "You have left out the factor √((n + 1)/(n − 1)).": 100 * student.sf(z),
    }
    steps = {"z": z, "bound": bound, "freedom": years - 1, "more": years + 1}
    return Worked(100 * student.sf(bound), slips, **steps)


@question(
    "parameter-ex-centre",
    "A prior about the mean",
    r"""
    The market's loss ratio is <market>%, and you value that knowledge like <weight> years of data:
    in the conjugate prior, $\gamma = <market>\%$ and $\delta = <weight>$. Your own <years> years
    average <own>%. Where is the predictive distribution centred, in per cent?
    """,
    hint="Use {eq}`parameter-update`.",
    solution=r"""
    The centre is $\gamma' = (<weight> \times <market> + <years> \times <own>) / <both>$. It is a
    credibility formula, in which your own years get the weight <share>.
    """,
    unit="%",
    market=Vary(65, 55, 70),
    weight=Vary(4, 2, 15),
    years=Vary(10, 3, 12),
    own=Vary(78, 74, 95),
)
def posterior_mean(market: int, weight: int, years: int, own: int) -> Worked:
    both = weight + years
    slips = {
        "That has the two weights the wrong way round.": (years * market + weight * own) / both
    }
    return Worked((weight * market + years * own) / both, slips, both=both, share=years / both)
