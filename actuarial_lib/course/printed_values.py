"""The numbers that a source prints, read from its file in ``printed/``.

The file format is described in docs/adding-a-chapter.md.
"""

import os
import re
import tomllib
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

FOLDER_VARIABLE = "ACTUARIAL_PRINTED"


class LedgerError(Exception):
    """A printed number is not accounted for."""


@dataclass(frozen=True)
class PrintedItem:
    """One table, or one group of numbers from the text, as strings by label."""

    values: dict[str, str]
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class PrintedSource:
    """Everything that the build must account for in one source."""

    citation: str
    figures: tuple[str, ...]
    items: dict[str, PrintedItem]


def printed_folder() -> Path:
    """The folder of printed values: the package's own, unless ``ACTUARIAL_PRINTED`` is set."""
    return Path(os.environ.get(FOLDER_VARIABLE) or Path(__file__).with_name("printed")).resolve()


def source_ids() -> list[str]:
    return sorted(path.stem for path in printed_folder().glob("*.toml"))


def cell_label(row: object, column: object) -> str:
    return f"{row}, {column}"


def last_digit(printed: str) -> float:
    """The value of one unit in the last printed digit."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


def load(source: str) -> PrintedSource:
    if source not in source_ids():
        raise LedgerError(f"No printed values for source {source!r}. Known: {source_ids()}.")
    try:
        raw = tomllib.loads((printed_folder() / f"{source}.toml").read_text(encoding="utf-8-sig"))
    except tomllib.TOMLDecodeError as error:
        raise LedgerError(f"{source}.toml is not valid TOML: {error}") from None
    unknown = set(raw) - {"citation", "figures", "items"}
    if unknown or "citation" not in raw:
        raise LedgerError(f"{source}.toml needs citation, and may have figures and items only.")
    items = {name: _item(f"{source}, {name}", body) for name, body in raw.get("items", {}).items()}
    return PrintedSource(raw["citation"], tuple(raw.get("figures", ())), items)


def _item(where: str, body: dict[str, Any]) -> PrintedItem:
    cells = dict(body)
    columns = tuple(cells.pop("columns", ()))
    values = cells
    if columns:
        for row, line in cells.items():
            if not isinstance(line, list) or len(line) != len(columns):
                raise LedgerError(f"{where}: row {row!r} needs {len(columns)} values.")
        values = {
            cell_label(row, column): text
            for row, line in cells.items()
            for column, text in zip(columns, line, strict=True)
            if text != ""
        }
    for label, text in values.items():
        if not isinstance(text, str) or not re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", text):
            raise LedgerError(
                f'{where}, {label}: write the value in quotes with its printed digits, like "1.50",'
                f" not {text!r}."
            )
    return PrintedItem(values, tuple(cells) if columns else (), columns)
