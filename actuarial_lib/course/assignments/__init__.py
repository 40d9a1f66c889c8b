"""Assignments with different numbers for each student, and their marking."""

from typing import TYPE_CHECKING, Any

from actuarial_lib.course.assignments.class_lists import Student, read_class_list
from actuarial_lib.course.assignments.keys import grade
from actuarial_lib.course.assignments.sets import assign

if TYPE_CHECKING:
    from actuarial_lib.course.assignments.catalogue import QUESTIONS

__all__ = ["QUESTIONS", "Student", "assign", "grade", "read_class_list"]


def __getattr__(name: str) -> Any:
    """``QUESTIONS`` takes a reading of the whole book, which marking can do without."""
    if name != "QUESTIONS":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from actuarial_lib.course.assignments.catalogue import QUESTIONS

    return QUESTIONS


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
