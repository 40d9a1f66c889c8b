"""Judging a reader's number, formula or function against what the worked solution computed.

The website's scripts ``expressions.js`` and ``judging.js`` do the same in the browser, from the
same keys. ``tests/course/typed_answers.py`` holds the cases on which the two must agree.
"""

from actuarial_lib.course.chapter.answers.formulas import FormulaKey
from actuarial_lib.course.chapter.answers.functions import FunctionKey
from actuarial_lib.course.chapter.answers.numbers import Answer, AnswerKey
from actuarial_lib.course.chapter.answers.packing import (
    Key,
    Solved,
    decode,
    encode,
    key_of,
    solved_from,
)
from actuarial_lib.course.chapter.answers.verdict import Verdict

__all__ = [
    "Answer",
    "AnswerKey",
    "FormulaKey",
    "FunctionKey",
    "Key",
    "Solved",
    "Verdict",
    "decode",
    "encode",
    "key_of",
    "solved_from",
]
