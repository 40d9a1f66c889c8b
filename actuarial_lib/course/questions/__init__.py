"""Exercises with other numbers, each written once for its chapter, for practice and for marking.

Those of a chapter stand beside it, in a file of their own. docs/adding-a-chapter.md has the form.
"""

from actuarial_lib.course.questions.bank import questions_file, read_questions
from actuarial_lib.course.questions.question import (
    Numbers,
    Part,
    Question,
    Variant,
    Vary,
    Worked,
    Written,
    question,
)

__all__ = [
    "Numbers",
    "Part",
    "Question",
    "Variant",
    "Vary",
    "Worked",
    "Written",
    "question",
    "questions_file",
    "read_questions",
]
