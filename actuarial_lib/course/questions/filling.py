"""Puts numbers into a text that has ``<name>`` or ``<name:.2f>`` where each goes."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import partial

from actuarial_lib.course.errors import unknown_name

_PLACE = re.compile(r"<([A-Za-z_]\w*)(?::([^<>\s]+))?>")
#: Code between backticks, or a formula between dollar signs. The rest is prose.
_NOT_PROSE = re.compile(r"(```.*?```|`[^`]*`|(?<!\\)\$\$.*?\$\$|(?<!\\)\$.*?\$)", re.DOTALL)
_ONE_OF_MANY = re.compile(r"(?<![\w.,])(1 (year|month|day|minute|claim|event|point))s\b")
STEP_DIGITS = 4


def fill(text: str, given: Mapping[str, float], steps: Mapping[str, float] | None = None) -> str:
    """The ``given`` numbers are written in full, and the ``steps`` of a solution are rounded."""
    steps = steps or {}

    def written(place: re.Match[str], context: str) -> str:
        name, form = place.groups()
        if name not in given and name not in steps:
            raise unknown_name("number", name, [*given, *steps])
        value = given[name] if name in given else steps[name]
        if context == "`":
            return f"{value:.15g}"
        number = format(value, form) if form else _plain(value, name not in given)
        return number.replace(",", "{,}") if context == "$" else re.sub("^-", "−", number)

    pieces = _NOT_PROSE.split(text)
    for k, piece in enumerate(pieces):
        context = piece[0] if k % 2 else ""
        filled = _PLACE.sub(partial(written, context=context), piece)
        pieces[k] = filled if context else _ONE_OF_MANY.sub(r"\1", filled)
    return "".join(pieces)


def _plain(value: float, rounded: bool) -> str:
    """Without an exponent, and with separators from 10,000 on."""
    digits = max(STEP_DIGITS, len(f"{abs(value):.0f}")) if rounded else 15
    exact = Decimal(f"{value + 0.0:.{digits}g}")
    return f"{exact:,f}" if abs(exact) >= 10_000 else f"{exact:f}"
