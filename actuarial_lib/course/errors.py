"""The ways in which a book can be wrong, and how they are told to its user."""

import difflib
import importlib.util
from collections.abc import Collection


class BookError(Exception):
    """The book cannot be built as it stands."""


class LedgerError(Exception):
    """A printed number is not accounted for."""


def require_extra(extra: str, *modules: str) -> None:
    if any(importlib.util.find_spec(module) is None for module in modules):
        raise BookError(
            f'This needs the extra "{extra}". Install the package again with [{extra}] after its '
            f'path, such as pip install ".[{extra}]" in a clone.'
        )


def unknown_name(kind: str, name: str, known: Collection[str]) -> ValueError:
    return ValueError(f"There is no {kind} {name!r}. {nearest(name, known)}")


def nearest(name: str, known: Collection[str], or_all: bool = True) -> str:
    """Advice with the nearest valid word, or else with all of them."""
    if close := difflib.get_close_matches(name, known, n=1):
        return f"Did you mean {close[0]}?"
    return f"Choose from: {', '.join(known)}." if or_all and known else ""
