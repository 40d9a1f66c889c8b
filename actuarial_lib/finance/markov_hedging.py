"""Replication and risk minimisation in a Markov chain market."""

import numpy as np
import pandas as pd
from scipy import integrate

from actuarial_lib import _checks as check
from actuarial_lib._checks import Array, Values
from actuarial_lib.finance.markov_claims import ClaimPrices
from actuarial_lib.finance.markov_market import MarkovMarket, next_move


def risk_minimising_hedge(
    claim_jumps: Values, asset_jumps: Values, intensities: Values
) -> tuple[Array, float]:
    """The holdings whose jumps come closest to the claim's, and the variance left each year.

    The first and last arguments have an entry for each possible move, and ``asset_jumps`` such
    a row for each asset. It is a regression of one on the other, weighted by the intensities.

    Examples
    --------
    >>> holdings, risk = risk_minimising_hedge([1, 0], [[1, 1]], intensities=[1, 3])
    >>> holdings.round(6).tolist(), round(risk, 6)
    ([0.25], 0.75)
    """
    claim = check.vector("claim_jumps", check.real("claim_jumps", claim_jumps))
    assets = np.atleast_2d(check.real("asset_jumps", asset_jumps)).T
    root = np.sqrt(check.vector("intensities", check.non_negative("intensities", intensities)))
    check.same_length(claim_jumps=claim, asset_jumps=assets, intensities=root)
    holdings = np.linalg.lstsq(root[:, None] * assets, root * claim)[0]
    return holdings, float(np.sum((root * (claim - assets @ holdings)) ** 2))


def replicate(claim: ClaimPrices, state: int, steps: int, rng: np.random.Generator) -> pd.DataFrame:
    """Hedge a claim along one real-world path, trading ``steps`` times and after each move.

    The result has the ``state``, the ``stock``, the ``claim`` and the self-financing
    ``portfolio`` by time. A move has two rows, one before it and one after.

    Examples
    --------
    >>> from actuarial_lib.finance import european_claim
    >>> falls = [[0, -0.2], [-0.2, 0]]
    >>> market = MarkovMarket([[0, 1], [1, 0]], [0.02, 0.02], [[0.1, 0.1]], [falls])
    >>> path = replicate(european_claim(market, lambda s: s, 1), 0, 10, np.random.default_rng(1))
    >>> bool(np.allclose(path["portfolio"], path["stock"]))
    True
    """
    market, stock, state = claim.market, claim.stock, claim.market._check_state(state)
    dates = np.linspace(0, claim.times[-1], check.runs("steps", steps, 500) + 1)[1:]
    time, spot, wealth = 0.0, 1.0, claim(0, state, 1.0)
    rows = [(time, state, spot, wealth, wealth)]
    while time < dates[-1]:
        stay, target = (draw[0] for draw in next_move(market.intensities, np.array([state]), rng))
        end = time + stay
        for date in [*dates[(dates > time) & (dates < end)], *([end] if end <= dates[-1] else [])]:
            jumps, rates = (
                market.jumps[:, state],
                np.maximum(market.martingale_intensities[state], 0),
            )
            after = claim(time, np.arange(rates.size), spot * (1 + jumps[stock]))
            money = risk_minimising_hedge(after - after[state], jumps, rates)[0]
            growth = np.exp(market.drifts[:, state] * (date - time))
            bank = (wealth - money.sum()) * np.exp(market.rates[state] * (date - time))
            time, spot, money = date, spot * growth[stock], money * growth
            wealth = bank + money.sum()
            rows.append((time, state, spot, claim(time, state, spot), wealth))
        if time == end:
            wealth += money @ jumps[:, target]
            spot, state = spot * (1 + jumps[stock, target]), int(target)
            rows.append((time, state, spot, claim(time, state, spot), wealth))
    return pd.DataFrame(rows, columns=["time", "state", "stock", "claim", "portfolio"]).set_index(
        "time"
    )


def bond_hedging_risk(
    market: MarkovMarket, payoffs: Values, term: float, maturities: Values
) -> Array:
    """The variance of the discounted cost that trading in some bonds cannot remove, by state.

    The claim pays ``payoffs`` by the state at ``term``. With no ``maturities`` the result is the
    variance of the claim's discounted value. It is taken under the martingale measure.

    Examples
    --------
    >>> market = MarkovMarket([[0, 1], [1, 0]], rates=[0.01, 0.05])
    >>> bond_hedging_risk(market, [0, 1], term=1, maturities=[5]).round(10).tolist()
    [0.0, 0.0]
    """
    term, generator = check.one.positive("term", term), market.martingale_intensities
    maturities = check.real("maturities", maturities).ravel()
    check.require("maturities", maturities, maturities >= term, f"at least the term, {term:g}")
    at_expiry = [market.bond_prices(maturity - term) for maturity in maturities]
    start = np.array([np.zeros(len(generator)), market.state_claim(payoffs, 0), *at_expiry])

    def change(_: float, flat: Array) -> Array:
        # Backwards from expiry, the risk, the claim and the bonds are solved side by side.
        rows = flat.reshape(start.shape)
        slope = rows @ generator.T - market.rates * rows
        for state, rates in enumerate(np.maximum(generator, 0)):
            jumps = rows[1:] - rows[1:, [state]]
            left = risk_minimising_hedge(jumps[0], jumps[1:], rates)[1]
            slope[0, state] += left - market.rates[state] * rows[0, state]
        return slope.ravel()

    solution = integrate.solve_ivp(change, (0, term), start.ravel(), rtol=1e-8, atol=1e-13)
    if not solution.success:
        raise ValueError(f"The risk equations could not be solved: {solution.message}")
    return np.maximum(solution.y[: len(generator), -1], 0)
