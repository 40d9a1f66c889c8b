"""A search that stops short of the answer is an error, and not a result."""

from functools import partial

import numpy as np
import pytest
from scipy import optimize

from actuarial_lib import finance, rating, reserving
from actuarial_lib.datasets import taylor_ashe


def cut_short(monkeypatch, name):
    real = getattr(optimize, name)

    def limited(*arguments, options=None, **named):
        return real(*arguments, options={"maxiter": 1}, **named)

    monkeypatch.setattr(optimize, name, limited)


NOISE = np.random.default_rng(0).gamma(5, 0.01, (8, 12))
FITS = [
    ("minimize", partial(reserving.fit_correlated_array, taylor_ashe())),
    ("minimize", partial(rating.fit_evolving_risk, NOISE)),
    ("minimize_scalar", partial(finance.fit_error_correction, *NOISE[:4], per_year=12)),
]


@pytest.mark.parametrize(("optimiser", "fit"), FITS)
def test_a_fit_that_has_not_converged_says_so(monkeypatch, optimiser, fit):
    fit()
    cut_short(monkeypatch, optimiser)
    with pytest.raises(ValueError, match="did not converge"):
        fit()
