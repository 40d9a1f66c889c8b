"""The key of an exercise whose answer is a Python function."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from actuarial_lib.course.chapter.answers.verdict import Verdict

#: Another sound method may find a root or an integral less exactly than ours.
SAME_WITHIN = 1e-5


@dataclass(frozen=True)
class FunctionKey:
    """Each of the ``cases`` has the arguments, which are numbers or lists, and the result."""

    name: str
    parameters: list[str]
    cases: list[tuple[list[Any], Any]]

    @classmethod
    def build(cls, function: Callable[..., Any], inputs: Sequence[Sequence[Any]]) -> FunctionKey:
        if len(inputs) < 3:
            raise ValueError(f"Try {function.__name__} on three inputs or more.")
        calls = [[np.asarray(argument).tolist() for argument in given] for given in inputs]
        results = [np.asarray(function(*_fresh(call)), dtype=float) for call in calls]
        if not all(np.isfinite(result).all() for result in results):
            raise ValueError(f"{function.__name__} must give finite results for its inputs.")
        cases = [(call, result.tolist()) for call, result in zip(calls, results, strict=True)]
        return cls(function.__name__, list(inspect.signature(function).parameters), cases)

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(self.parameters)})"

    @property
    def prompt(self) -> str:
        return f"a function {self.signature}"

    def judge(self, answer: object) -> Verdict:
        if not callable(answer):
            return Verdict(False, f"Give {self.prompt}: its name alone, without brackets.")
        for passed, (call, wanted) in enumerate(self.cases):
            if fault := _fault(answer, call, wanted):
                given = ", ".join(f"{n}={v}" for n, v in zip(self.parameters, call, strict=True))
                lead = f"Input {passed + 1} of {len(self.cases)} fails" if passed else "Not yet"
                return Verdict(False, f"{lead}: {self.name}({given}) {fault}.")
        return Verdict(True, f"Correct, on all {len(self.cases)} inputs.")


def _fresh(call: list[Any]) -> list[Any]:
    """Lists go in as new arrays, so that a function which changes them spoils no later check."""
    return [np.array(a, dtype=float) if isinstance(a, list) else a for a in call]


def _fault(function: Callable[..., Any], call: list[Any], wanted: Any) -> str:
    try:
        with np.errstate(all="ignore"):
            result = function(*_fresh(call))
    except Exception as error:
        return f"raises {type(error).__name__}: {error}".rstrip(".")
    if result is None:
        return "returns nothing"
    try:
        found, right = np.asarray(result, dtype=float).squeeze(), np.asarray(wanted).squeeze()
    except (TypeError, ValueError):
        return f"gives a {type(result).__name__}, and should give {_shown(wanted)}"
    if found.shape == right.shape and np.allclose(found, right, rtol=SAME_WITHIN, atol=1e-10):
        return ""
    return f"gives {_shown(found)}, and should give {_shown(right)}"


def _shown(values: Any) -> str:
    return np.array2string(
        np.asarray(values), separator=", ", threshold=12, formatter={"all": "{:.7g}".format}
    )
