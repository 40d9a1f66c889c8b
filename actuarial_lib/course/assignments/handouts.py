"""An assignment's notebooks, with the cell metadata that nbgrader reads."""

import json
import re
from collections.abc import Sequence
from typing import Any

from actuarial_lib.course.assignments.question import Numbers, Question
from actuarial_lib.course.exercises import AnswerKey

_RULES = (
    "Your numbers are your own. Put each result in the variable provided, in the unit asked for. "
    "You may add cells and use `actuarial_lib`. Before you hand in, restart the kernel and run all "
    "cells, and keep the file's name."
)


def master(name: str, questions: Sequence[Question]) -> str:
    """The lecturer's notebook, from which nbgrader takes the tests and the points."""
    cells = [
        _cell(
            "markdown",
            f"# {name}\n\nThe tests of this assignment. Give out the handouts, not this.",
        )
    ]
    for number, question in enumerate(questions, start=1):
        answer = f"### BEGIN SOLUTION\nanswer_{number} = None\n### END SOLUTION"
        hidden = (
            "\n### BEGIN HIDDEN TESTS\nfrom actuarial_lib.course.assignments import grade\n"
            f'grade("{name}", "{question.label}", answer_{number})\n### END HIDDEN TESTS'
        )
        cells += _graded_cells(number, answer, hidden)
    return _notebook(cells)


def handout(name: str, student: str, questions: Sequence[tuple[Question, Numbers]]) -> str:
    cells = [_cell("markdown", f"# {name}\n\nFor {_as_text(student)}\n\n{_RULES}")]
    for number, (question, numbers) in enumerate(questions, start=1):
        prompt = AnswerKey.build(1.0, question.unit, question.digits, {}).prompt
        text = (
            f"## {number}. {question.title}\n\n{question.statement(numbers)}\n\n*Answer: {prompt}.*"
        )
        cells += [_cell("markdown", text), *_graded_cells(number, f"answer_{number} = None")]
    return _notebook(cells)


def _as_text(text: str) -> str:
    """In a code span, neither Markdown nor HTML nor TeX is interpreted."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}"


def _graded_cells(number: int, answer: str, hidden: str = "") -> list[dict[str, Any]]:
    test = f'assert answer_{number} is not None, "Give answer_{number} a value."{hidden}'
    common = {"schema_version": 3, "task": False}
    work = {"grade_id": f"answer-{number}", "solution": True, "grade": False, "locked": False}
    check = {
        "grade_id": f"test-{number}",
        "solution": False,
        "grade": True,
        "locked": True,
        "points": 1,
    }
    return [
        _cell("code", answer, nbgrader=common | work, deletable=False),
        _cell("code", test, nbgrader=common | check, deletable=False, editable=False),
    ]


def _cell(kind: str, source: str, **metadata: Any) -> dict[str, Any]:
    cell = {"cell_type": kind, "source": source, "metadata": metadata}
    return cell | {"outputs": [], "execution_count": None} if kind == "code" else cell


def _notebook(cells: list[dict[str, Any]]) -> str:
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    numbered = [cell | {"id": f"cell-{place}"} for place, cell in enumerate(cells)]
    notebook = {
        "cells": numbered,
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
