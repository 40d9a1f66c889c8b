"""Keys and answers as JSON, in which they reach pages, notebooks and ``answers.json``."""

import base64
import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, TypeAlias

from actuarial_lib.course.chapter.answers.formulas import FormulaKey
from actuarial_lib.course.chapter.answers.functions import FunctionKey
from actuarial_lib.course.chapter.answers.numbers import Answer, AnswerKey

Key: TypeAlias = AnswerKey | FormulaKey | FunctionKey
#: What a worked solution records. A number is kept as it was found, and its key is made from it.
Solved: TypeAlias = Answer | FormulaKey | FunctionKey


def key_of(solved: Solved) -> Key:
    return solved.key if isinstance(solved, Answer) else solved


def solved_from(fields: Mapping[str, Any]) -> Solved:
    """Each kind is known by a field that it alone has."""
    if "points" in fields:
        return FormulaKey(**fields)
    return FunctionKey(**fields) if "cases" in fields else Answer(**fields)


def encode(keys: Mapping[str, Key]) -> str:
    """Pack keys so that a glance does not give the answers away. This is not secrecy."""
    return base64.b64encode(json.dumps({k: asdict(v) for k, v in keys.items()}).encode()).decode()


def decode(text: str) -> dict[str, Key]:
    return {name: _key_from(fields) for name, fields in json.loads(base64.b64decode(text)).items()}


def _key_from(fields: Mapping[str, Any]) -> Key:
    if "prompt" not in fields:
        return key_of(solved_from(fields))
    return AnswerKey(**fields) if "unit" in fields else AnswerKey(**fields).renewed()
