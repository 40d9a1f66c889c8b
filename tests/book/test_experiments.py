"""A reader changes parameters in a class notebook, and runs it all."""

import ast
import builtins
import os
import re

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from scipy import stats

from actuarial_lib.course.book import Course
from actuarial_lib.course.chapter.answers import FormulaKey, FunctionKey
from actuarial_lib.course.outputs.stored_answers import answers_of

BOOK = Course()
#: Each must stand just once in its notebook.
CHANGES = {
    "primer": {"= 20, 12": "= 10, 11", "lognorm(1, scale=10)": "lognorm(0.5, scale=40)"},
    "martingales": {"factor = 2, 1.5": "factor = 3, 0.8"},
    "market-premiums": {
        "constant=0.0009": "constant=0.002",
        "= 50_000": "= 60_000",
        "t = 67": "t = 62",
    },
    "annuity-options": {
        "guaranteed_price=9": "guaranteed_price=10",
        "10, 0.08, 0.35,": "8, 0.06, 0.2,",
    },
    "pension-funding": {"retirement_age=65": "retirement_age=67", "0.01, 0.045 ": "0.02, 0.04 "},
    "benchmark-pricing": {
        "[[1, 2], [1, 0.5]]": "[[1, 1.8], [1, 0.6]]",
        "= 0.2, -0.04": "= 0.1, -0.04",
    },
    "markov-chain-market": {
        "rates=[0.05, 0.03, 0.01],\n": "rates=[0.055, 0.03, 0.012],\n",
        "= 1, 5": "= 1.1, 3",
    },
    "savings-accounts": {
        "rate_speed=0.79": "rate_speed=0.5",
        "market_rate = 0.05": "market_rate = 0.03",
    },
    "insurer-value": {"tax=0.35": "tax=0.25", "risk_free = 0.05": "risk_free = 0.04"},
    "return-prediction": {"ahead = 4": "ahead = 3", "last=1996": "last=1990"},
    "pareto-tails": {'"wind": 1.5': '"wind": 1.2', "0.13, 0.315": "0.1, 0.3"},
    "layers-and-copulas": {
        "1, 0.8, 2.2, 0.2": "2, 0.9, 2.5, 0.3",
        "correlation = 0.8": "correlation = 0.5",
    },
    "common-shocks": {
        "[4, 3, 3], 5": "[5, 2, 4], 4",
        "scale = 4, 3": "scale = 5, 4",
        "0.005, 0.02]": "0.006, 0.02]",
    },
    "dependent-layers": {"scale = 3, 10": "scale = 4, 15", "= 1, 20": "= 2, 15"},
    "dynamic-reinsurance": {"premium = 1.5": "premium = 1.55", "= 0.7, 0.002": "= 0.65, 0.002"},
    "premium-principles": {"scale = 2, 5": "scale = 3, 4", "aversion = 0.05": "aversion = 0.08"},
    "parameter-risk": {
        "0.23, 0.27]": "0.23, 0.27, 0.65]",
        "len(ratios), 0.99": "len(ratios), 0.995",
    },
    "solvency-test": {"= 0.23, 4": "= 0.4, 6", "= 2.2, 2.5, 5": "= 3, 2, 4"},
    "chain-ladder": {
        "[130, 245], [140]]": "[130, 290], [90]]",
        "[0.4, 0.3, 0.2,": "[0.6, 0.2, 0.1,",
    },
    "tweedie": {"trial_power = 1.5": "trial_power = 1.3", "{9: 3.0,": "{9: 6.0,"},
    "correlated-arrays": {
        "mean_delay = 3": "mean_delay = 2",
        "future_exposure=[1]": "future_exposure=[1.2]",
    },
    "credibility": {
        "70, 10**2, 18**2": "60, 6**2, 20**2",
        "persistence = 0.85": "persistence = 0.6",
    },
    "bonus-malus": {
        "0.1125, 1.3671, 2.1368": "0.15, 1.2, 2.5",
        "140_276": "120_000",
        "= 9, 4": "= 12, 3",
    },
    "insurers-year": {
        "LARGEST_RISK = 150": "LARGEST_RISK = 200",
        "KENDALL_TAU = 0.25": "KENDALL_TAU = 0.4",
    },
    "recreations": {
        "settling = 5, 10": "settling = 20, 15",
        "divmod(number, 100)": "divmod(number, 1000)",
    },
}
#: These have no printed number that rests on a parameter.
WITHOUT_COMPARISON = {
    "primer",
    "martingales",
    "benchmark-pricing",
    "markov-chain-market",
    "savings-accounts",
    "return-prediction",
    "premium-principles",
    "chain-ladder",
    "correlated-arrays",
    "credibility",
    "insurers-year",
}
each_chapter = pytest.mark.parametrize("chapter", BOOK.chapters, ids=lambda chapter: chapter.name)


@each_chapter
def test_a_notebook_with_changed_parameters_runs_to_its_end(chapter, site, tmp_path):
    notebook = nbformat.read(site / "notebooks" / f"{chapter.name}.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for old, new in CHANGES[chapter.name].items():
        assert sum(cell.source.count(old) for cell in code) == 1, old
        for cell in code:
            cell.source = cell.source.replace(old, new)
    client = NotebookClient(notebook, resources={"metadata": {"path": tmp_path}})
    client.execute(env=dict(os.environ))

    outputs = [output for cell in code for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    shown = [output.data for output in outputs if "data" in output]
    texts = [data.get("text/plain", "") for data in shown]
    # A parameter that stood twice would part the computation by hand from the library's.
    assert [
        text for text in texts if re.match("With the book's numbers .* agrees? with", text)
    ] == []
    if chapter.name not in WITHOUT_COMPARISON:
        first = next(k for k, text in enumerate(texts) if "no longer describes the paper" in text)
        assert "<table>" in shown[first - 1]["text/html"] and "differs" in texts[first - 1]
    (live,) = [data for data in shown if "application/vnd.jupyter.widget-view+json" in data]
    assert "<img" in live["text/html"]


@each_chapter
def test_a_chapter_checks_by_confirm_and_asks_for_a_formula_and_a_function(chapter):
    assert not any(isinstance(node, ast.Assert) for node in chapter.syntax)
    answers = answers_of(Course(chosen=(chapter.name,)), say=pytest.fail).values()
    assert any(isinstance(answer, FormulaKey) for answer in answers)
    functions = [answer.name for answer in answers if isinstance(answer, FunctionKey)]
    # The notebook defines a stub of that name, which must hide nothing that the chapter uses.
    lesson = "\n".join(
        cell.source for cell in chapter.cells if "answer_function" not in cell.source
    )
    assert functions and not set(functions) & set(dir(builtins))
    assert not [name for name in functions if re.search(rf"(def {name}\(|^{name} =)", lesson, re.M)]


def smooth_tail_value(losses, level):
    quantile = np.quantile(losses, level)
    return quantile + np.mean(np.maximum(losses - quantile, 0)) / (1 - level)


def stops_at_100(number):
    return number if number <= 100 else stops_at_100(sum(divmod(number, 100)))


def takes_the_pattern_for_shares(paid, pattern, power):
    known = pattern[: len(paid)]
    return paid @ known ** (1 - power) / np.sum(known ** (2 - power)) * (1 - known.sum())


def call_that_can_be_negative(forward, strike, deviation):
    if deviation == 0:
        return forward - strike
    h = np.log(forward / strike) / deviation + deviation / 2
    return forward * stats.norm.cdf(h) - strike * stats.norm.cdf(h - deviation)


@pytest.mark.parametrize(
    ("label", "function"),
    [
        ("principle-ex-function", smooth_tail_value),
        ("recreation-ex-function", stops_at_100),
        ("tweedie-ex-function", takes_the_pattern_for_shares),
        ("mart-ex-function", call_that_can_be_negative),
    ],
)
def test_a_function_that_is_right_in_the_plain_cases_alone_is_caught(label, function):
    verdict = answers_of(BOOK, say=pytest.fail)[label].judge(function)
    assert not verdict and verdict.message.startswith("Input ")
