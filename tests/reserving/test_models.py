import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from actuarial_lib import reserving
from actuarial_lib.datasets import raa, taylor_ashe
from actuarial_lib.reserving import CorrelatedArray, Triangle, tweedie_glm
from actuarial_lib.reserving.bootstrap import expected_future


def upper(array):
    return Triangle.from_incremental([row[: len(array) - i] for i, row in enumerate(array)])


@pytest.mark.parametrize("power", [1, 1.4, 2])
@pytest.mark.parametrize(
    ("dispersion", "information"), [("pearson", "expected"), ("deviance", "observed")]
)
def test_the_glm_agrees_with_statsmodels(power, dispersion, information):
    triangle, exposure = taylor_ashe(), np.linspace(10, 19, 10)
    y, weights = (triangle.incremental.T / exposure).T.to_numpy().ravel(), np.repeat(exposure, 10)
    design = np.c_[np.repeat(np.eye(10), 10, axis=0), np.tile(np.eye(10), (10, 1))[:, 1:]]
    seen = ~np.isnan(y)
    model = sm.GLM(
        y[seen], design[seen], sm.families.Tweedie(var_power=power), var_weights=weights[seen]
    )
    theirs = model.fit(scale={"pearson": "X2", "deviance": "dev"}[dispersion], tol=1e-13)
    hessian = model.hessian(theirs.params, theirs.scale, observed=information == "observed")
    future = weights[~seen] * np.exp(design[~seen] @ theirs.params)
    gradient = future @ design[~seen]

    ours = tweedie_glm(triangle, power, exposure, dispersion=dispersion, information=information)
    assert ours.total_reserve == pytest.approx(future.sum(), rel=1e-6)
    assert ours.dispersion == pytest.approx(theirs.scale, rel=1e-6)
    variance = gradient @ np.linalg.solve(-hessian, gradient)
    assert ours.total_estimation_error**2 == pytest.approx(variance, rel=1e-5)


@pytest.mark.parametrize(
    "triangle",
    [raa(), Triangle([[5, 9, 9, 9], [6, 11, 11], [7, 12], [8]])],
    ids=["negative", "zeros"],
)
def test_the_poisson_model_gives_the_chain_ladder(triangle):
    ours = tweedie_glm(triangle)
    assert ours.total_reserve == pytest.approx(reserving.mack(triangle).total_reserve)
    assert ours.total_standard_error > 0


def test_the_bootstrap_has_the_analytic_moments(rng):
    fit = tweedie_glm(taylor_ashe(), 1.3)
    draws = fit.bootstrap(8000, rng)
    assert draws.mean() == pytest.approx(fit.total_reserve, rel=0.02)
    assert draws.std() == pytest.approx(fit.total_standard_error, rel=0.05)


@pytest.mark.parametrize("method", ["parametric", "residuals"])
def test_the_poisson_bootstrap_has_the_analytic_moments(method, rng):
    fit = tweedie_glm(taylor_ashe())
    draws = fit.bootstrap(20_000, rng, method)
    assert draws.mean() == pytest.approx(fit.total_reserve, rel=0.02)
    assert draws.std() == pytest.approx(fit.total_standard_error, rel=0.03)


def test_a_bootstrap_refits_by_the_chain_ladder(rng):
    paid, seen = rng.normal([23, 3, 3, 3], 2, (50, 4, 4)), np.tri(4, dtype=bool)[::-1]
    up, down = expected_future(paid.T[seen.T], seen.sum(axis=0))
    assert up - down == pytest.approx(reserving.chain_ladder_reserves(paid).sum(axis=1))
    assert down.min() == 0 < down.max()


def test_a_bootstrap_that_cannot_be_done_is_refused(rng):
    with pytest.raises(ValueError, match="needs a power of 1"):
        tweedie_glm(taylor_ashe(), 1.5).bootstrap(10, rng, "residuals")
    with pytest.raises(ValueError, match="at most 1,000,000 for a triangle of 10,000 cells"):
        tweedie_glm(upper(rng.gamma(5, 1, (100, 100)))).bootstrap(10**6 + 1, rng)
    with pytest.raises(ValueError, match="too thin"):
        tweedie_glm(upper(np.array([[1, 90, 1], [1, 1, 0], [90, 0, 0]]))).bootstrap(999, rng)


def test_the_power_is_recovered_from_simulated_payments(rng):
    power, means = 1.3, np.outer(np.linspace(1, 2, 40), 1000 * 0.9 ** np.arange(40))
    counts = rng.poisson(means ** (2 - power) / (2 - power))
    paid = rng.gamma(counts * (2 - power) / (power - 1), (power - 1) * means ** (power - 1))
    assert reserving.estimate_power(upper(paid), upper(counts))[-1] == pytest.approx(
        power, abs=0.03
    )


def test_the_lognormal_model_agrees_with_its_simulation(rng):
    fit = reserving.lognormal_chain_ladder(taylor_ashe())
    steps = rng.normal(fit.log_factors, fit.sigmas, (400_000, 9)).sum(axis=1)
    ultimate, youngest = fit.by_origin["latest"].iloc[-1] * np.exp(steps), fit.by_origin.iloc[-1]
    assert ultimate.mean() == pytest.approx(youngest["ultimate"], rel=0.003)
    assert ultimate.std() == pytest.approx(youngest["process_error"], rel=0.01)


def test_the_pattern_of_an_exponential_delay():
    rate, c = 0.7, np.expm1(0.7) / 0.7
    exact = [
        1 - c * np.exp(-rate),
        *(c**2 * rate * np.exp(-rate * np.arange(2, 5))),
        c * np.exp(-4 * rate),
    ]
    assert reserving.payment_pattern(stats.expon(scale=1 / rate), 4) == pytest.approx(exact)


def test_likelihood_and_conditioning_agree_with_the_full_normal(rng):
    model = CorrelatedArray([1, 2, 3], [0.5, 0.3, 0.2], 0.8, 0.1, tau=2, autocorrelation=-0.4)
    draws = model.sample(200_000, rng).reshape(-1, 9)
    mean, covariance = model.mean().ravel(), model.covariance()
    assert np.cov(draws.T) == pytest.approx(covariance, abs=1e-3)
    known = np.array([1, 1, 1, 1, 0, 1, 1, 0, 0], dtype=bool)
    data = np.where(known, draws[0], np.nan).reshape(3, 3)
    normal = stats.multivariate_normal(mean[known], covariance[np.ix_(known, known)])
    assert model.log_likelihood(data) == pytest.approx(normal.logpdf(draws[0, known]))
    regression = sm.OLS(draws[:, ~known].sum(axis=1), sm.add_constant(draws[:, known])).fit()
    predicted, variance = model.condition(data, [~known.reshape(3, 3)])
    assert predicted[0] == pytest.approx(regression.fittedvalues[0], abs=0.005)
    assert variance[0, 0] == pytest.approx(regression.scale, rel=0.02)


def test_the_arrays_parameters_are_recovered(rng):
    pattern = reserving.payment_pattern(stats.gamma(2, scale=2), 20)
    model = CorrelatedArray(np.full(20, 1e6), pattern, 0.8, 0.04, tau=3, autocorrelation=0.5)
    fit = reserving.fit_correlated_array(upper(model.sample(1, rng)[0, :, :20]), 1e6)
    gaps = (fit.parameters["estimate"] - [2, 2, 3, 0.5, 0.04, 0.8]) / fit.parameters[
        "standard_error"
    ]
    assert gaps.abs().max() < 4
    assert fit.model.pattern == pytest.approx(
        reserving.payment_pattern(
            stats.gamma(
                fit.parameters["estimate"].iloc[0], scale=fit.parameters["estimate"].iloc[1]
            ),
            20,
        ),
        rel=1e-5,
    )
    whole = fit.predict(fit.outstanding())
    assert whole.standard_error == pytest.approx(fit.reserves().total_standard_error)


def test_the_array_fit_does_not_depend_on_the_currency():
    fits = [reserving.fit_correlated_array(raa().cumulative * unit).reserves() for unit in (1, 1e6)]
    assert fits[1].total_standard_error == pytest.approx(
        1e6 * fits[0].total_standard_error, rel=1e-3
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tweedie_glm(raa(), 2.5), "power must be between 1 and 2"),
        (lambda: tweedie_glm(raa(), dispersion="deviance"), "origin 1982, age 7 has no deviance"),
        (lambda: tweedie_glm(raa(), exposure=[1, 2]), "each of the 10 origins"),
        (lambda: tweedie_glm([[5, 9, 8], [6, 11], [7]]), "Age 3 has a negative total"),
        (lambda: tweedie_glm([[5, 9], [6]]), "too small"),
        (lambda: reserving.estimate_power(raa(), taylor_ashe()), "same origins"),
        (
            lambda: reserving.lognormal_chain_ladder([[0, 1], [1]]),
            "origin 1, age 1 .* no logarithm",
        ),
        (lambda: reserving.fit_correlated_array([[1, 2], [1]]), "between 10 and 1,000"),
        (lambda: CorrelatedArray([1], [1], 1, 1, tau=-1), "tau must be above -1"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
