"""Jupyter's notebook format, version 4.5, as plain values. Writing it needs no Jupyter."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

Cell = dict[str, Any]
PYTHON = {"name": "python3", "display_name": "Python 3", "language": "python"}


def markdown_cell(source: str) -> Cell:
    return {"cell_type": "markdown", "source": source, "metadata": {}}


def code_cell(source: str, **metadata: object) -> Cell:
    cell = {"cell_type": "code", "source": source, "metadata": metadata}
    return cell | {"outputs": [], "execution_count": None}


def notebook(cells: Sequence[Cell], kernelspec: Mapping[str, str] = PYTHON) -> dict[str, Any]:
    return {
        "cells": [cell | {"id": f"cell-{place}"} for place, cell in enumerate(cells)],
        "metadata": {"kernelspec": dict(kernelspec)} if kernelspec else {},
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def notebook_text(cells: Sequence[Cell]) -> str:
    """The file, with a cell's text line by line as Jupyter saves it."""
    split = [cell | {"source": cell["source"].splitlines(keepends=True)} for cell in cells]
    return json.dumps(notebook(split), indent=1, sort_keys=True, ensure_ascii=False) + "\n"
