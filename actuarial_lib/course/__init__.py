"""What a chapter needs beside the mathematics: the ledger, proofs, figures and exercises.

A chapter opens a :class:`Source`, and hands it each table, identity, figure and answer.
"""

from actuarial_lib._progress import progress
from actuarial_lib.course.exercises import Verdict
from actuarial_lib.course.ledger import (
    Erratum,
    Fitted,
    Inferred,
    RoundedInput,
    Simulation,
    Unavailable,
    Unexplained,
)
from actuarial_lib.course.printed_values import LedgerError
from actuarial_lib.course.proofs import ProofError
from actuarial_lib.course.rounding import rounding_range
from actuarial_lib.course.sliders import Slider
from actuarial_lib.course.source import Source
from actuarial_lib.course.style import COLOURS, use_book_style

__all__ = [
    "COLOURS",
    "Erratum",
    "Fitted",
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
