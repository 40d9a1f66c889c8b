import numpy as np
import pytest
from statsmodels.nonparametric.kernel_regression import KernelReg

from actuarial_lib.finance import (
    choose_bandwidth,
    local_linear,
    validated_predictions,
    validated_r2,
)


@pytest.fixture
def data(rng):
    x = rng.normal(size=(60, 2)) * [1, 50]
    return x, np.sin(x[:, 0]) + (x[:, 1] / 50) ** 2 + 0.2 * rng.normal(size=60)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("columns", [1, 2])
def test_local_linear_agrees_with_statsmodels(data, columns):
    x, y = data[0][:, :columns], data[1]
    peer = KernelReg(y, x, "c" * columns, reg_type="ll", bw=0.7 * x.std(axis=0))
    assert local_linear(x, y, x[:9] / 2, 0.7, kernel="gaussian") == pytest.approx(
        peer.fit(x[:9] / 2)[0]
    )
    errors = y - validated_predictions(x, y, 1, 0.7, kernel="gaussian")
    assert np.mean(errors**2) == pytest.approx(peer.cv_loo(peer.bw, peer.est["ll"]))


def test_the_quartic_kernel_is_weighted_least_squares(data):
    x, y = data[0][:, 0], data[1]
    weights = np.clip(1 - ((x - 0.3) / x.std()) ** 2, 0, None)
    assert local_linear(x, y, 0.3, 1)[0] == pytest.approx(np.polyfit(x - 0.3, y, 1, w=weights)[1])


@pytest.mark.parametrize("additive", [False, True])
@pytest.mark.parametrize("horizon", [1, 4])
def test_the_validated_score_agrees_with_refitting(data, horizon, additive):
    x, y = data
    errors, scored = [], np.arange(60) >= 20
    for row in np.flatnonzero(scored):
        kept = abs(np.arange(60) - row) >= horizon
        width = 3 * x.std(axis=0) / x[kept].std(axis=0)
        fit = local_linear(x[kept], y[kept], x[row], width, additive=additive)[0]
        errors.append([y[row] - fit, y[row] - y[kept].mean()])
    model, mean = np.sum(np.square(errors), axis=0)
    score = validated_r2(x, y, horizon, 3, scored=scored, additive=additive)
    assert score == pytest.approx(1 - model / mean)


def test_a_wide_additive_model_is_ordinary_least_squares(data):
    x, y = data
    design = np.c_[np.ones(60), x]
    expected = design @ np.linalg.lstsq(design, y)[0]
    assert local_linear(x, y, x, np.inf, additive=True) == pytest.approx(expected)


def test_a_curved_truth_gets_a_finite_bandwidth(data):
    width, score = choose_bandwidth(*data, [0.01, 2.5, np.inf], additive=True)
    assert width == 2.5 and score > 0.8


def test_fits_that_do_not_exist_are_refused(data):
    x, y = data
    with pytest.raises(ValueError, match="too few distinct neighbours"):
        validated_r2(x, y, bandwidth=0.05)
    with pytest.raises(ValueError, match="others determine"):
        validated_r2(np.c_[x, 2 * x[:, 0]], y)
    with pytest.raises(ValueError, match="never varies"):
        validated_r2(x, np.ones(60))
    with pytest.raises(ValueError, match="number of observations"):
        validated_r2(x, y, horizon=30)


def test_the_smallest_sample_and_an_exact_fit():
    assert validated_predictions([0, 1, 2], [0, 1, 4]) == pytest.approx([-2, 2, 2])
    assert validated_r2([0, 0.1, 0.2, 0.5], [0, 0.2, 0.4, 1]) == pytest.approx(1)
    grid = np.indices((3, 3)).reshape(2, -1).T
    plane = local_linear(grid, grid @ [1, 2], [0.5, 0.5], [3, 9], additive=True)
    assert plane == pytest.approx([1.5])


def test_many_points_are_fitted_in_pieces(rng):
    x = rng.normal(size=1500)
    y = x + rng.normal(size=1500)
    leverage = (1 + (x - x.mean()) ** 2 / x.var()) / 1500
    line = np.polyval(np.polyfit(x, y, 1), x)
    assert local_linear(x, y, x, np.inf) == pytest.approx(line)
    assert y - validated_predictions(x, y) == pytest.approx((y - line) / (1 - leverage))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x, y: validated_r2(np.c_[x, np.ones(60)], y), "must vary"),
        (lambda x, y: validated_r2(x, y, bandwidth=[1, 2, 3]), "one for each of 2"),
        (lambda x, y: validated_r2(x, y, scored=np.zeros(60, bool)), "True for some"),
        (lambda x, y: validated_r2(x, y, scored=np.ones(60)), "True or False"),
        (lambda x, y: validated_r2(x, y, scored=[True]), "for each row"),
        (lambda x, y: validated_r2(x[:3], y[:3]), "number of observations"),
        (lambda x, y: validated_r2(range(401), range(401), additive=True), "at most 400"),
        (lambda x, y: choose_bandwidth(x, y, [0.01]), "Every candidate"),
        (lambda x, y: local_linear(x, y, [1, 2, 3], 2), "with 2 coordinates"),
    ],
)
def test_bad_input_names_its_cause(data, call, message):
    with pytest.raises(ValueError, match=message):
        call(*data)
