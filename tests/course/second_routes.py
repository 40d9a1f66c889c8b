"""The answer of each of the book's questions by another route than its worked solution takes."""

import numpy as np
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from actuarial_lib import risk
from actuarial_lib.finance import (
    BenchmarkMarket,
    HullWhite,
    Insurer,
    MarkovMarket,
    SavingsAccount,
    YieldCurve,
)
from actuarial_lib.life import PensionPlan, Spreading
from actuarial_lib.losses import (
    CommonShockModel,
    Compound,
    Discrete,
    GumbelCopula,
    Layer,
    MaximumLikelihood,
    Poisson,
    Treaty,
)
from actuarial_lib.rating import BonusMalusScale, EvolvingRisk, bayesian_relativity
from actuarial_lib.reserving import (
    CorrelatedArray,
    bornhuetter_ferguson,
    chain_ladder_reserves,
    payment_pattern,
)
from actuarial_lib.risk import (
    SurplusProcess,
    bayesian_forecast,
    exponential_ruin_probability,
    optimal_reinsurance,
    plug_in_forecast,
)


def crash_market(rate, drift, fall):
    jumps = [[[0, -fall / 100], [-fall / 100, 0]]]
    return MarkovMarket([[0, 1], [1, 0]], [rate / 100] * 2, [[drift / 100] * 2], jumps)


def insurer(ratio, premiums, reserves, growth):
    sizes = {"premiums": premiums, "reserves": reserves, "growth": growth / 100}
    return Insurer(combined_ratio=ratio / 100, risk_premium=0.05, tax=0.25, **sizes)


def tweedie_cell(volume, mean, power, dispersion):
    rate, shape = mean ** (2 - power) / (dispersion * (2 - power)), (2 - power) / (power - 1)
    return Compound(Poisson(volume * rate), stats.gamma(shape, scale=mean / rate / shape))


def to_the_top(top):
    return BonusMalusScale.from_rule(top + 1, lambda level, n: top if n else level - 1)


ROUTES = {
    "primer-ex-excess": lambda mean, retention: quad(stats.expon(scale=mean).sf, retention, np.inf)[
        0
    ],
    "primer-ex-total": lambda count, mean, deviation: Compound(
        Poisson(count), stats.gamma((mean / deviation) ** 2, scale=deviation**2 / mean)
    ).std(),
    "primer-ex-quantile": lambda level, shape, mean: (
        stats.chi2(2 * shape).ppf(level / 100) * mean / shape / 2
    ),
    "mart-ex-put": lambda up, down, strike: (
        np.linalg.solve([[1, up], [1, down]], [0, strike - down]) @ [1, 100]
    ),
    "mart-ex-tilt": lambda deviation, correlation: quad(
        lambda z: (1 + correlation**2 * (z**2 - 1)) * np.exp(deviation * z) * stats.norm.pdf(z),
        -15,
        15,
    )[0],
    "mart-ex-reverting": lambda speed, volatility, years: (
        np.sqrt(HullWhite(YieldCurve.flat(0), speed, volatility / 100).variance(years)) * 100
    ),
    "market-ex-endowment": lambda alive, term, rate: (
        alive * YieldCurve.flat(rate / 100).discount(term)
    ),
    "market-ex-yield": lambda premium, term, alive: (
        100 * brentq(lambda i: 100 * alive * YieldCurve.flat(i).discount(term) - premium, 0, 0.5)
    ),
    "market-ex-whole-life": lambda mortality, interest: quad(
        lambda t: mortality * np.exp(-mortality * t - interest * t), 0, np.inf
    )[0],
    "annuity-ex-maturity": lambda fund, price, guaranteed: fund * (price / guaranteed - 1),
    "annuity-ex-volatility": lambda speed, volatility, term, expiry: (
        (m := HullWhite(YieldCurve.flat(0), speed, volatility)).sensitivity(term)
        * np.sqrt(m.variance(expiry))
    ),
    "annuity-ex-certain": lambda years, rate, guaranteed: (
        100 * (YieldCurve.flat(rate / 100).discount(np.arange(1, years + 1)).sum() / guaranteed - 1)
    ),
    "pension-ex-cost": lambda liability, rate: PensionPlan(liability, rate / 100).normal_cost,
    "pension-ex-deficit": lambda assumed, actual, deferred: (
        100
        * (1 - PensionPlan(1, 0).long_run(Spreading(deferred), assumed / 100, actual / 100)["fund"])
    ),
    "pension-ex-unstable": lambda assumed, deferred: (
        100 * brentq(lambda i: (1 + i) * deferred - 1, 0, 1)
    ),
    "benchmark-ex-kelly": lambda gain, chance, loss: BenchmarkMarket(
        [[1, 1 + gain / 100], [1, 1 - loss / 100]], [chance, 1 - chance]
    ).proportions[1],
    "benchmark-ex-put": lambda gain, chance, loss: gain / (gain + loss),
    "benchmark-ex-bond": lambda mean, deviation, term: (
        (m := BenchmarkMarket.lognormal(mean, deviation)).fair_price(m.growth[:, 0]) ** term
    ),
    "chain-ex-intensity": lambda rate, drift, fall: crash_market(
        rate, drift, fall
    ).martingale_intensities[0, 1],
    "chain-ex-digital": lambda rate, drift, fall, term: (
        np.exp(-rate / 100 * term)
        * stats.poisson.sf(0, crash_market(rate, drift, fall).martingale_intensities[0, 1] * term)
    ),
    "chain-ex-shares": lambda spot, fall, before, after: np.linalg.solve(
        [[1, spot], [1, spot * (1 - fall / 100)]], [before, after]
    )[1],
    "savings-ex-value": lambda balance, paid, rate: (
        balance - SavingsAccount((rate - paid) / 100, 1, 1, 0, balance).value(rate / 100)
    ),
    "savings-ex-trough": lambda speed, recovery: (
        minimize_scalar(
            lambda t: SavingsAccount(0.01, speed, recovery, 1, 1).responses([t])["balance"].iloc[0],
            bounds=(0, 15),
            options={"xatol": 1e-9},
        ).x
    ),
    "savings-ex-online": lambda speed, outflow, rate, margin: SavingsAccount(
        margin / 100, speed, 0.048, outflow, 0.58
    ).duration(rate / 100),
    "insurer-ex-value": lambda premiums, reserves, ratio, growth, rate: insurer(
        ratio, premiums, reserves, growth
    ).value(rate / 100),
    "insurer-ex-critical": lambda premiums, reserves, growth: (
        100 * insurer(100, premiums, reserves, growth).critical_combined_ratio
    ),
    "insurer-ex-term": lambda claims, delay, unearned: (
        (quad(lambda t: claims * t, 0, delay)[0] + 0.5 * unearned) / (claims * delay + unearned)
    ),
    "prediction-ex-mean": lambda a, b, c, d: sum(
        (x - (a + b + c + d - x) / 3) ** 2 for x in (a, b, c, d)
    ),
    "prediction-ex-count": lambda size, horizon: np.sum(
        abs(np.arange(size) - size // 2) >= horizon
    ),
    "prediction-ex-left-out": lambda actual, fitted, leverage: brentq(
        lambda other: leverage * actual + (1 - leverage) * other - fitted, -100, 100
    ),
    "pareto-ex-hand": lambda a, b, c, d: MaximumLikelihood(unbiased=True).estimate(
        [a, b, c, d], 100
    ),
    "pareto-ex-choose": lambda wrong: max(
        k for k in range(1, 99) if 1 - 0.5 ** (1 / k) > wrong / 100
    ),
    "pareto-ex-quartiles": lambda lower, upper: brentq(
        lambda i: stats.pareto(i).ppf(0.75) / stats.pareto(i).ppf(0.25) - upper / lower, 0.1, 9
    ),
    "layer-ex-mean": lambda index, count, limit, retention: (
        Compound(Poisson(count), stats.pareto(index))
        .ceded_to(Layer(limit=limit, retention=retention))
        .mean()
    ),
    "layer-ex-bond": lambda high, low, trigger: np.exp(
        np.interp(np.log(trigger), np.log([30, 50]), np.log([high, low]))
    ),
    "layer-ex-gumbel": lambda tau, years: (
        100 * years * GumbelCopula.from_kendall_tau(tau).survival(1 - 1 / years, 1 - 1 / years)
    ),
    "shock-ex-correlation": lambda west, central, both: (
        (
            c := CommonShockModel(
                [west, central, both], [[1 / 2, 1 / 4], [1 / 6, 5 / 6], [5 / 6, 5 / 6]]
            ).covariance()
        )[0, 1]
        / np.sqrt(c[0, 0] * c[1, 1])
    ),
    "shock-ex-quiet": lambda france, germany, both, months: (
        100
        * CommonShockModel(
            [france - both, germany - both, both], [[1, 0], [0, 1], [1, 1]]
        ).first_loss_survival([months / 12] * 2)
    ),
    "shock-ex-together": lambda france, germany, both: quad(
        lambda t: (
            both
            * np.exp(-both * t)
            * stats.poisson.pmf(0, (france - both) * t)
            * stats.poisson.pmf(0, (germany - both) * t)
        ),
        0,
        50,
    )[0],
    "layers-ex-mean": lambda scale, limit, retention: (
        Layer(limit=limit, retention=retention).ceded(stats.lomax(3, scale=scale)).mean()
    ),
    "layers-ex-count": lambda mean, variance: (
        stats.gamma(mean**2 / variance, scale=variance / mean).moment(2) / mean**2
    ),
    "layers-ex-reinstate": lambda limit, mean, price: Treaty(
        Layer(limit=limit), reinstatements=1, reinstatement_rate=price / 100
    ).pure_premium(Compound(Poisson(mean), [limit])),
    "ruin-ex-capital": lambda mean, loading, ruin: brentq(
        lambda s: exponential_ruin_probability(s, mean, loading=loading / 100) - ruin / 100, 0, 999
    ),
    "ruin-ex-admissible": lambda premium, loading: brentq(
        lambda r: SurplusProcess(1, stats.lomax(2), premium).net_premium_rate(r, loading / 100),
        0,
        9,
    ),
    "ruin-ex-dearer": lambda premium, loading: optimal_reinsurance(
        SurplusProcess(1, stats.expon(), premium), loading / 100, 60, 0.005
    ).regimes()["from"][1],
    "principle-ex-coin": lambda loss, chance, aversion: risk.zero_utility_premium(
        Discrete([0, loss], [1 - chance, chance]), lambda y: -np.exp(-aversion * y)
    ),
    "principle-ex-capital": lambda capital, chance: brentq(
        lambda beta: np.exp(-beta * capital) - chance / 100, 0, 1, xtol=1e-14
    ),
    "principle-ex-quantile": lambda loss, chance: risk.tail_value_at_risk(
        Discrete([0, loss, 2 * loss], stats.binom(2, chance / 100).pmf([0, 1, 2])), 0.95
    ),
    "parameter-ex-five": lambda years, mean, deviation: bayesian_forecast(
        mean + deviation * stats.zscore(np.arange(years))
    ).quantile(0.99),
    "parameter-ex-exceeded": lambda level, years: (
        100
        * bayesian_forecast(h := 9 + np.arange(years)).sf(plug_in_forecast(h).quantile(level / 100))
    ),
    "parameter-ex-centre": lambda market, weight, years, own: np.mean(
        [market] * weight + [own] * years
    ),
    "solvency-ex-mean": lambda count, initial, tail: Compound(
        Poisson(count), stats.lomax(tail, loc=1, scale=tail / initial)
    ).mean(),
    "solvency-ex-two-lines": lambda first, second, correlation: risk.tail_value_at_risk(
        stats.norm(0, np.sqrt(first**2 + second**2 + 2 * correlation * first * second)), 0.99
    ),
    "solvency-ex-heavy": lambda threshold, index: (
        risk.tail_value_at_risk(d := stats.pareto(index, scale=threshold), 0.99) - d.mean()
    ),
    "ladder-ex-hand": lambda a, b, c, d, e, f: chain_ladder_reserves(
        [[a, b - a, c - b], [d, e - d, 0], [f, 0, 0]]
    ).sum(),
    "ladder-ex-coin": lambda swing: (
        100
        * (
            np.mean(
                [chain_ladder_reserves([[1 + s * swing / 100, 1], [1, 0]]).sum() for s in (-1, 1)]
            )
            - 1
        )
    ),
    "ladder-ex-premium": lambda premium, ratio, paid, factor: (
        bornhuetter_ferguson([[1, factor], [paid]], premium, ratio / 100).total_reserve
    ),
    "tweedie-ex-shape": lambda power: (
        100
        * (g := stats.gamma(brentq(lambda s: (s + 2) / (s + 1) - power, 0, 99))).std()
        / g.mean()
    ),
    "tweedie-ex-zero": lambda mean, power, dispersion: (
        100
        * np.exp(
            -1e5
            * brentq(
                lambda n: n ** (1 - power) * (mean / n) ** (2 - power) / (2 - power) - dispersion,
                1e-12,
                1,
                xtol=1e-20,
            )
        )
    ),
    "tweedie-ex-process": lambda volume, first, second, power: (
        np.sqrt(sum(tweedie_cell(volume, m, power, 30_000).var() for m in (first, second))) / 1000
    ),
    "array-ex-first": lambda delay: 100 * payment_pattern(stats.expon(scale=delay), 1)[0],
    "array-ex-mixture": lambda share, paid, tau: CorrelatedArray(
        [100], [share / 100, 1 - share / 100], loss_ratio=1, volatility=0.1, tau=tau
    ).condition([[paid, np.nan]], weights=[[[0, 1]]])[0][0],
    "array-ex-neighbour": lambda cost, correlation: (
        100
        - 10
        * np.sqrt(
            CorrelatedArray(
                [100, 100], [1], loss_ratio=1, volatility=0.1, autocorrelation=correlation
            ).condition([[cost], [np.nan]], weights=[[[0], [1]]])[1][0, 0]
        )
    ),
    "credibility-ex-premium": lambda between, noise, own, years: (
        EvolvingRisk(70, between**2, 0, 0, noise_variance=noise**2)
        .filter([own] * years)["forecast"]
        .iloc[-1]
    ),
    "credibility-ex-walk": lambda ratio: (
        EvolvingRisk(0, 0, 1 - 1e-9, ratio, 1, stationary=False)
        .filter(np.zeros(200))["current_credibility"]
        .iloc[-1]
    ),
    "credibility-ex-years": lambda between, noise, wanted: brentq(
        lambda w: w * between**2 / (w * between**2 + noise**2) - wanted / 100, 0, 999
    ),
    "bonus-ex-bayes": lambda frequency, claims, years: (
        100 * bayesian_relativity(claims, years * frequency / 100, 2.1368)
    ),
    "bonus-ex-closed": lambda frequency, shape: (
        100 * to_the_top(5).relativities(frequency, shape)["relativity"][0]
    ),
    "bonus-ex-share": lambda top, frequency, shape: (
        100 * to_the_top(top).relativities(frequency / 100, shape)["share"][0]
    ),
    "year-ex-count": lambda count, index, retention: (
        count * stats.pareto(index, scale=0.5).sf(retention)
    ),
    "year-ex-loading": lambda cost, saved, rate: brentq(
        lambda loading: loading * cost - rate * saved, 0, 999
    ),
    "year-ex-reserve": lambda reserve, variation: (
        (
            d := stats.lognorm(
                brentq(
                    lambda s: stats.lognorm.std(s) / stats.lognorm.mean(s) - variation / 100,
                    0.01,
                    1,
                )
            )
        ).ppf(0.99)
        * reserve
        / d.mean()
        - reserve
    ),
    "recreation-ex-cost": lambda settling, guilt, wait: (
        stats.geom(1 - np.exp(-wait / settling)).mean() * (wait + guilt) - guilt
    ),
    "recreation-ex-hyperbola": lambda scale, guilt: (
        minimize_scalar(
            lambda t: (t + guilt / (1 + t / scale)) / (1 - 1 / (1 + t / scale)),
            bounds=(0.1, 99),
            options={"xatol": 1e-9},
        ).x
    ),
    "recreation-ex-median": lambda drift, volatility, years: (
        stats.lognorm(s := volatility * np.sqrt(years)).median()
        * 100
        * np.exp(drift * years)
        / stats.lognorm(s).mean()
    ),
}
