"""Assignable exercises on life insurance, pensions and markets."""

import numpy as np

from actuarial_lib.course.assignments.question import Question, Vary
from actuarial_lib.finance import HullWhite, Insurer, SavingsAccount, YieldCurve
from actuarial_lib.life import PensionPlan, Spreading


def _bond_deviation(speed: float, volatility: float, term: int, expiry: int) -> float:
    model = HullWhite(YieldCurve.flat(0), speed, volatility)
    return model.sensitivity(term) * np.sqrt(model.variance(expiry))


def _lasting_deficit(assumed: float, actual: float, deferred: float) -> float:
    end = PensionPlan(1, 0).long_run(Spreading(deferred), assumed / 100, actual / 100)
    return 100 * (1 - end["fund"])


def _insurer_value(
    premiums: float, reserves: float, ratio: float, growth: float, rate: float
) -> float:
    firm = Insurer(
        combined_ratio=ratio / 100,
        premiums=premiums,
        reserves=reserves,
        growth=growth / 100,
        risk_premium=0.05,
        tax=0.25,
    )
    return firm.value(rate / 100)


def _validated_errors(**returns: float) -> float:
    return float(np.var(list(returns.values())) * 4 * (4 / 3) ** 2)


_BET = {"gain": Vary(50, 40, 80), "chance": Vary(0.6, 0.55, 0.7, 0.01), "loss": Vary(40, 20, 45)}
_BET_TEXT = (
    "A stock gains <gain>% with probability <chance>, and loses <loss>% otherwise. Cash earns "
    "nothing. "
)
_CRASH = {"rate": Vary(2, 1, 4, 0.1), "drift": Vary(8, 6, 12, 0.1), "fall": Vary(30, 20, 45)}
_CRASH_TEXT = (
    "The bank pays a force of interest of <rate>%. A stock grows at a force of <drift>% between "
    "crashes, and loses <fall>% in each. "
)

QUESTIONS = [
    Question(
        "market-ex-endowment",
        "market-premiums",
        "A premium on paper",
        "A woman has a <alive>% chance of living <term> more years, and the yield for that term is "
        "<rate>% a year. What is the single premium of a pure endowment of 100?",
        {"alive": Vary(90, 70, 98, 0.5), "term": Vary(10, 8, 25), "rate": Vary(4, 1, 7, 0.1)},
        lambda alive, term, rate: alive * YieldCurve.flat(rate / 100).discount(term),
    ),
    Question(
        "market-ex-whole-life",
        "market-premiums",
        "Whole life in closed form",
        "The force of mortality is a constant <mortality> and the force of interest a constant "
        "<interest>. What is the single premium for 1 paid at the moment of death?",
        {"mortality": Vary(0.02, 0.01, 0.06, 0.0005), "interest": Vary(0.03, 0.01, 0.07, 0.0005)},
        lambda mortality, interest: mortality / (mortality + interest),
    ),
    Question(
        "annuity-ex-maturity",
        "annuity-options",
        "The bill at retirement",
        "A fund of £<fund> matures when an annuity of 1 costs <price>. The guaranteed price is "
        "<guaranteed>. What does the guarantee cost the insurer?",
        {
            "fund": Vary(50_000, 20_000, 90_000, 500),
            "price": Vary(11.2, 10.5, 16, 0.1),
            "guaranteed": Vary(9, 8, 10, 0.5),
        },
        lambda fund, price, guaranteed: fund * (price / guaranteed - 1),
        unit="pounds",
    ),
    Question(
        "annuity-ex-volatility",
        "annuity-options",
        "A long bond's volatility",
        "In the Hull–White model with κ = <speed> and σ = <volatility>, find the standard "
        "deviation of the logarithm of the price, <expiry> years from now, of a bond that then "
        "has <term> years to run.",
        {
            "speed": Vary(0.35, 0.05, 0.4, 0.01),
            "volatility": Vary(0.025, 0.008, 0.03, 0.001),
            "term": Vary(20, 5, 30),
            "expiry": Vary(10, 2, 15),
        },
        _bond_deviation,
    ),
    Question(
        "pension-ex-cost",
        "pension-funding",
        "The normal cost",
        "A stationary plan pays pensions of 1 at the start of each year, and has a liability of "
        "<liability> at a valuation rate of <rate>%. What is its normal cost?",
        {"liability": Vary(15, 10, 17, 0.05), "rate": Vary(5, 2, 5.5, 0.05)},
        lambda liability, rate: PensionPlan(liability, rate / 100).normal_cost,
    ),
    Question(
        "pension-ex-deficit",
        "pension-funding",
        "A slower schedule",
        "A plan assumes a return of <assumed>%, earns <actual>%, and spreads its losses with "
        "K = <deferred>. What is the lasting deficit, in per cent of the liability?",
        {
            "assumed": Vary(6, 5, 7.5, 0.1),
            "actual": Vary(4.5, 2.5, 4.5, 0.1),
            "deferred": Vary(0.9, 0.7, 0.9, 0.01),
        },
        _lasting_deficit,
        unit="%",
    ),
    Question(
        "benchmark-ex-kelly",
        "benchmark-pricing",
        "A favourable bet",
        _BET_TEXT
        + "Borrowing is allowed. What proportion does the growth optimal portfolio put in the "
        "stock?",
        _BET,
        lambda gain, chance, loss: 100 * (chance / loss - (1 - chance) / gain),
    ),
    Question(
        "benchmark-ex-bond",
        "benchmark-pricing",
        "A cheap bond",
        "Cash earns nothing. A stock's yearly log return is normal with mean <mean> and standard "
        "deviation <deviation>, and trading is yearly. What is the fair price of 1 paid in <term> "
        "years?",
        {
            "mean": Vary(0.05, 0.035, 0.08, 0.001),
            "deviation": Vary(0.15, 0.1, 0.25, 0.01),
            "term": Vary(20, 5, 30),
        },
        lambda mean, deviation, term: np.exp(term * (deviation**2 / 2 - mean)),
    ),
    Question(
        "chain-ex-intensity",
        "markov-chain-market",
        "The price of a crash",
        _CRASH_TEXT + "What is the martingale intensity of crashes?",
        _CRASH,
        lambda rate, drift, fall: (drift - rate) / fall,
    ),
    Question(
        "chain-ex-digital",
        "markov-chain-market",
        "Crash insurance",
        _CRASH_TEXT
        + "Price a contract that pays 1 after <term> years if there has been a crash by then.",
        _CRASH | {"term": Vary(5, 2, 10)},
        lambda rate, drift, fall, term: (
            -np.exp(-rate / 100 * term) * np.expm1((rate - drift) / fall * term)
        ),
    ),
    Question(
        "savings-ex-value",
        "savings-accounts",
        "A perpetual margin",
        "A bank holds <balance> million in savings accounts, pays <paid>% and discounts at "
        "<rate>%. What is the market value of its liability, if nothing changes?",
        {
            "balance": Vary(500, 200, 900, 10),
            "paid": Vary(2.5, 1, 3, 0.1),
            "rate": Vary(4, 3.5, 6, 0.1),
        },
        lambda balance, paid, rate: balance * paid / rate,
        unit="millions",
    ),
    Question(
        "savings-ex-online",
        "savings-accounts",
        "Online banking",
        "Savings accounts have κ = <speed>, λ = 0.048, η = <outflow> and a balance of 0.58. Find "
        "the duration of their net asset value at a discount rate of <rate>% and a margin of "
        "<margin>%.",
        {
            "speed": Vary(0.79, 0.7, 1.5, 0.01),
            "outflow": Vary(4.3, 1, 6, 0.1),
            "rate": Vary(5, 3, 6, 0.5),
            "margin": Vary(1, 1, 2, 0.25),
        },
        lambda speed, outflow, rate, margin: SavingsAccount(
            margin / 100, speed, 0.048, outflow, 0.58
        ).duration(rate / 100),
        unit="years",
    ),
    Question(
        "insurer-ex-value",
        "insurer-value",
        "Value a company",
        "An insurer has premiums of <premiums> and reserves of <reserves> times its equity, a "
        "combined ratio of <ratio>% and no shares. It grows by <growth>%. The risk-free rate is "
        "<rate>%, the premium for risk 5% and the tax 25%. What is it worth, as a multiple of "
        "equity?",
        {
            "premiums": Vary(2, 1.5, 4, 0.1),
            "reserves": Vary(3, 2, 5, 0.1),
            "ratio": Vary(98, 92, 99),
            "growth": Vary(2, 1, 3, 0.5),
            "rate": Vary(3, 3, 5, 0.5),
        },
        _insurer_value,
    ),
    Question(
        "prediction-ex-mean",
        "return-prediction",
        "Validate a mean",
        "The returns of four years are <a>, <b>, <c> and <d>. Find the sum of the squared errors "
        "when each is predicted by the mean of the other three.",
        {"a": Vary(10, 0, 15), "b": Vary(-5, -25, -1), "c": Vary(20, 16, 35), "d": Vary(15, 0, 20)},
        _validated_errors,
    ),
]
