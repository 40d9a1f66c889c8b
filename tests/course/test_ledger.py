import pandas as pd
import pytest
import sympy as sp

from actuarial_lib.course import (
    Erratum,
    Fitted,
    Inferred,
    LedgerError,
    ProofError,
    RoundedInput,
    Simulation,
    Unavailable,
    Unexplained,
)
from actuarial_lib.course.ledger import reconcile
from actuarial_lib.course.printed_values import PrintedItem
from actuarial_lib.course.proofs import check_numerically, prove_symbolically


def status(computed, *rules, printed="1.50"):
    return reconcile("paper, Table 1", PrintedItem({"a": printed}), computed, rules)[0].status


@pytest.mark.parametrize(
    ("computed", "rule", "expected"),
    [
        (1.51, None, "match"),
        (1.58, Simulation("why", 0.02), "simulation"),
        (1.55, RoundedInput("why", 1.49, 1.6), "rounded-input"),
        (1.505, RoundedInput("why", 1.49, 1.6), "match"),
        (1.5, Fitted("why"), "fitted"),
        (1.7, Inferred("why", within=0.3), "inferred"),
        (1.7, Erratum("why", 1.701), "erratum"),
        (1.7, Unexplained("why"), "unexplained"),
    ],
)
def test_a_true_declaration_gives_its_status(computed, rule, expected):
    assert status({"a": computed}, *filter(None, [rule])) == expected


@pytest.mark.parametrize(
    ("computed", "rule", "cause"),
    [
        (1.512, None, "declares no reason"),
        (float("nan"), None, "no finite value"),
        (1.6, Simulation("why", 0.02), "four standard errors"),
        (1.55, RoundedInput("why", 1.53, 1.6), "outside the range"),
        (1.6, Fitted("why"), "the fit misses"),
        (1.6, Inferred("why"), "exceeds the declared"),
        (1.7, Erratum("why", 1.8), "no support"),
        (1.7, Erratum("why", 1.5), "a route matches"),
        (1.5, Unexplained("why"), "but it matches"),
        (1.5, Unavailable("why"), "a value was computed"),
        (1.7, Unexplained(" "), "needs a note"),
        (1.7, Unexplained("why", cells=["b"]), "not printed"),
    ],
)
def test_a_false_declaration_names_source_item_and_cause(computed, rule, cause):
    with pytest.raises(LedgerError, match=f"paper, Table 1.*{cause}"):
        status({"a": computed}, *filter(None, [rule]))


def test_the_tolerance_follows_the_printed_digits():
    assert status(pd.Series({"a": 1.55}), printed="1.5") == "match"
    with pytest.raises(LedgerError):
        status(pd.Series({"a": 1.55}), printed="1.500")
    assert status({}, Unavailable("why")) == "unavailable"


def test_proofs_respect_assumptions():
    x, positive = sp.Symbol("x"), sp.Symbol("p", positive=True)
    prove_symbolically("here", sp.sqrt(positive**2), positive)
    with pytest.raises(ProofError, match="here: the two sides differ"):
        prove_symbolically("here", sp.sqrt(x**2), x)


def test_a_numeric_check_sees_a_tiny_error():
    x = sp.Symbol("x")
    check_numerically("here", sp.sin(2 * x), 2 * sp.sin(x) * sp.cos(x), {x: (0, 1)})
    with pytest.raises(ProofError, match="here: at"):
        check_numerically("here", x, x * (1 + sp.Rational(1, 10**20)), {x: (0, 1)})
