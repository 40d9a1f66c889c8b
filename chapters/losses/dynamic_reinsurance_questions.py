"""The exercises of dynamic-reinsurance.md that can be given other numbers."""

import math

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "ruin-ex-capital",
    "Capital without cover",
    """
    Claims are exponential with mean <mean>, and come at a Poisson rate of one a year. The premium
    is <loading>% above expected claims. What capital brings the ruin probability down to <ruin>%,
    without reinsurance?
    """,
    hint="""
    Set {eq}`ruin-exponential` equal to the wanted chance of survival, and take logarithms.
    """,
    solution=r"""
    The premium is $c = <premium>$, so $k = 1/<mean> - 1/<premium> = <decay>$. The ruin probability
    is $<at_zero>\,e^{-ks}$, and the capital is $\ln(<at_zero> / <wanted>) / k$.
    """,
    mean=Vary(1, 1, 9, 0.2),
    loading=Vary(25, 10, 50),
    ruin=Vary(0.5, 0.1, 2, 0.1),
)
def capital(mean: float, loading: int, ruin: float) -> Worked:
    premium, wanted = mean * (1 + loading / 100), ruin / 100
    decay, at_zero = 1 / mean - 1 / premium, mean / premium
    slips = {"Ruin at zero capital is not certain.": math.log(1 / wanted) / decay}
    steps = {"premium": premium, "decay": decay, "at_zero": at_zero, "wanted": wanted}
    return Worked(math.log(at_zero / wanted) / decay, slips, **steps)


@question(
    "ruin-ex-admissible",
    "The lowest affordable retention",
    """
    One claim comes a year on average, and exceeds $x$ with the probability $(1 + x)^{-2}$. The
    premium is <premium> a year, and the reinsurer's loading is <loading>%. Below which retention
    does the cover cost more than the whole premium?
    """,
    hint=r"""
    Solve $c = \rho\,\pi(r)$, where $\pi(r)$ is the integral of the survival function from $r$ on.
    """,
    solution=r"""
    Here $\pi(r) = 1/(1 + r)$, so solve $<premium> = <price>/(1 + r)$. For exponential claims with
    the same mean, the bound would be $\ln(<price>/<premium>) = <light>$.
    """,
    premium=Vary(1.5, 1.1, 1.6, 0.01),
    loading=Vary(70, 65, 150),
)
def lowest_retention(premium: float, loading: int) -> Worked:
    price = 1 + loading / 100
    light = math.log(price / premium)
    slips = {"That is the exponential case.": light}
    return Worked(price / premium - 1, slips, price=price, light=light)


@question(
    "ruin-ex-dearer",
    "A dearer reinsurer",
    """
    Claims are exponential with mean 1, one a year, and the premium is <premium>. The reinsurer
    raises its loading from 70% to <loading>%. Predict which way the surplus moves at which cover
    starts, and compute the new value. Does the regime survive in which the retention equals the
    surplus?
    """,
    hint="Use {eq}`ruin-landmarks`. The regime has positive length if $s_2 > s_1$.",
    solution=r"""
    Cover starts later, at $\ln(<price>/<premium>) / k$ with $k = 1 - 1/<premium> = <decay>$. The
    middle regime always exists for exponential claims: $g$ has to fall by the factor
    $\lambda/(mc)$, which is below 1 whenever the premium has a loading.
    """,
    premium=Vary(1.5, 1.2, 1.6, 0.01),
    loading=Vary(100, 75, 150),
)
def start_of_cover(premium: float, loading: int) -> Worked:
    price, decay = 1 + loading / 100, 1 - 1 / premium
    slips = {
        "That is the start before the rise.": math.log(1.7 / premium) / decay,
        "That is the lowest affordable retention.": math.log(price / premium),
    }
    return Worked(math.log(price / premium) / decay, slips, price=price, decay=decay)
