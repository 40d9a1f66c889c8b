"""One file for each source, with the results that it prints.

The file format is described in docs/adding-a-chapter.md.
"""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any

from actuarial_lib.course.errors import LedgerError

FOLDER_VARIABLE = "ACTUARIAL_PRINTED"
_BESIDE_VARIABLE = "ACTUARIAL_BESIDE_PAGES"
_CARRIED: dict[str, str] = {}
OUR_FOLDER = Path(__file__).resolve().parent
_KEYS = ("citation", "references", "figures", "results", "items", "withdrawn")


@dataclass(frozen=True)
class PrintedItem:
    """One table, or one group of numbers from the text, as strings by label.

    ``about`` explains the labels. The ``repeats`` stand elsewhere in the paper too, and are
    counted there.
    """

    values: dict[str, str]
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    about: str = ""
    repeats: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Result:
    """A theorem or a key formula, in our words, and whether the paper itself proves it."""

    claim: str
    proved: bool


@dataclass(frozen=True)
class Paper:
    """Everything that the build must account for in one source.

    ``references`` is BibTeX for the works that its chapter cites and the book's own list lacks.
    The ``withdrawn`` items count for nothing, and serve the notebooks of the first edition alone.
    """

    citation: str
    figures: tuple[str, ...]
    items: dict[str, PrintedItem]
    references: str
    results: dict[str, Result]
    withdrawn: dict[str, PrintedItem]


@dataclass(frozen=True)
class Shelf:
    """The package's papers, those in an ``extra`` folder, and those beside a lecturer's pages.

    A later one wins if a name comes twice.
    """

    extra: Path | None = None
    beside_pages: tuple[Path, ...] = ()

    @classmethod
    def from_environment(cls) -> "Shelf":
        folder = os.environ.get(FOLDER_VARIABLE)
        if folder and not Path(folder).is_dir():
            raise LedgerError(f"{FOLDER_VARIABLE} names {folder}, which is not a folder.")
        beside = filter(None, os.environ.get(_BESIDE_VARIABLE, "").split(os.pathsep))
        return cls(Path(folder).resolve() if folder else None, tuple(map(Path, beside)))

    def environment(self) -> dict[str, str]:
        """The variables that give a kernel the same shelf."""
        beside = os.pathsep.join(map(str, self.beside_pages))
        return {FOLDER_VARIABLE: str(self.extra or ""), _BESIDE_VARIABLE: beside}

    def files(self) -> dict[str, Path]:
        folders = [OUR_FOLDER, self.extra] if self.extra else [OUR_FOLDER]
        paths = [path for folder in folders for path in sorted(folder.glob("*.toml"))]
        # Beside a page there may be other such files, as the course's own is.
        beside = [path for folder in self.beside_pages for path in sorted(folder.glob("*.toml"))]
        paths += [path for path in beside if re.search(rb"(?m)^\W*citation *=", path.read_bytes())]
        return {path.stem: path for path in paths}

    def load(self, name: str) -> Paper:
        if name in _CARRIED:
            return _paper(name, _CARRIED[name])
        files = self.files()
        if name not in files:
            raise LedgerError(f"No printed values for source {name!r}. Known: {sorted(files)}.")
        try:
            return _paper(name, files[name].read_text(encoding="utf-8-sig"))
        except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
            raise LedgerError(f"{name}.toml is not valid TOML: {error}") from None


def carry(name: str, text: str) -> None:
    """Take a paper's file from a notebook, which has to bring one that is not in the package."""
    _CARRIED[name] = text


def cell_label(row: object, column: object) -> str:
    return f"{row}, {column}"


def last_digit(printed: str) -> float:
    """The value of one unit in the last printed digit."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


@lru_cache(maxsize=256)
def _paper(name: str, text: str) -> Paper:
    raw = tomllib.loads(text)
    if "citation" not in raw or not set(raw) <= set(_KEYS):
        raise LedgerError(f"{name}.toml needs citation, and may have {', '.join(_KEYS[1:])} only.")
    items, withdrawn = (
        {item: _item(f"{name}, {item}", body) for item, body in raw.get(key, {}).items()}
        for key in ("items", "withdrawn")
    )
    if both := sorted(items.keys() & withdrawn.keys()):
        # A notebook does not say which edition it is of, so it could be given the wrong one.
        raise LedgerError(f"{name}, {both[0]}: withdrawn, so its successor needs another name.")
    results = {k: _result(f"{name}, {k}", body) for k, body in raw.get("results", {}).items()}
    figures, references = tuple(raw.get("figures", ())), raw.get("references", "")
    return Paper(raw["citation"], figures, items, references, results, withdrawn)


def _result(where: str, body: object) -> Result:
    if isinstance(body, Mapping) and set(body) in ({"proves"}, {"states"}):
        return Result(str(next(iter(body.values()))), "proves" in body)
    raise LedgerError(f'{where}: write {{proves = "its claim"}} or {{states = "its claim"}}.')


def _item(where: str, body: dict[str, Any]) -> PrintedItem:
    cells = dict(body)
    columns = tuple(cells.pop("columns", ()))
    about, repeats = cells.pop("about", ""), cells.pop("repeats", [])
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
    repeated = frozenset(values if repeats == "all" else repeats)
    if not repeated <= set(values):
        raise LedgerError(
            f"{where}: repeats names {min(repeated - set(values))!r}, which it lacks."
        )
    return PrintedItem(values, tuple(cells) if columns else (), columns, about, repeated)
