"""What a chapter needs beside the mathematics: the ledger, proofs, figures and exercises.

A chapter opens a :class:`Source`, and hands it each table, identity, figure and answer.
"""

from actuarial_lib._moved import redirect
from actuarial_lib._progress import progress
from actuarial_lib.course.chapter.answers import Verdict
from actuarial_lib.course.chapter.proofs import ProofError
from actuarial_lib.course.chapter.rounding import rounding_range
from actuarial_lib.course.chapter.rules import (
    Approximation,
    Conditional,
    Erratum,
    Fitted,
    Inferred,
    InOurCopy,
    RoundedInput,
    Simulation,
    Unavailable,
    Unexplained,
)
from actuarial_lib.course.chapter.sliders import Slider
from actuarial_lib.course.chapter.source import Source
from actuarial_lib.course.chapter.style import COLOURS, use_book_style
from actuarial_lib.course.errors import LedgerError

__all__ = [
    "COLOURS",
    "Approximation",
    "Conditional",
    "Erratum",
    "Fitted",
    "InOurCopy",
    "Inferred",
    "LedgerError",
    "ProofError",
    "RoundedInput",
    "Simulation",
    "Slider",
    "Source",
    "Unavailable",
    "Unexplained",
    "Verdict",
    "progress",
    "rounding_range",
    "use_book_style",
]

redirect(
    __name__,
    {
        "assignments.bank": ["assignments.catalogue"],
        "assignments.question": ["questions.question"],
        "building": ["outputs.website"],
        "execution": ["book.execution"],
        "exercises": ["chapter.answers"],
        "files": ["writing"],
        "launch": ["outputs.launch", "outputs.lite", "book.course"],
        "ledger": ["chapter.ledger", "chapter.rules"],
        "notebooks": ["outputs.notebooks"],
        "pdf": ["outputs.browser", "outputs.pdf"],
        "printed_values": ["papers", "errors"],
        "proofs": ["chapter.proofs"],
        "records": ["book.report", "book.audit"],
        "rounding": ["chapter.rounding"],
        "site": ["outputs.site"],
        "site.extension": ["outputs.site.extension"],
        "sliders": ["chapter.sliders"],
        "source": ["chapter.source"],
        "style": ["chapter.style"],
        "tables": ["chapter.tables"],
    },
)
