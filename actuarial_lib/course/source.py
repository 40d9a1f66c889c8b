"""A chapter's handle on its paper.

Each method shows a result and attaches a record to that output. The records live in the
notebook's outputs, not in a side file, so they come back with a cached notebook.
"""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict
from html import escape
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
import sympy as sp
from matplotlib.figure import Figure

from actuarial_lib._progress import BUILD_VARIABLE
from actuarial_lib.course import exercises, printed_values, proofs, style, tables
from actuarial_lib.course.ledger import Rule, reconcile
from actuarial_lib.course.printed_values import LedgerError, PrintedItem, cell_label
from actuarial_lib.course.sliders import LiveFigure, Slider

RECORD_KEY = "actuarial_records"


class Source:
    """One paper: its printed numbers, and the record of what the chapter did with them.

    Parameters
    ----------
    name : str
        The source's id, which is the name of its file of printed values.

    Examples
    --------
    >>> paper = Source("aase-persson")
    >>> float(paper.printed("Table 1").loc["Jan", "term 60"])
    16.0
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self._printed = printed_values.load(name)
        self._keys: dict[str, exercises.AnswerKey] = {}

    def printed(self, item: str) -> Any:
        """The printed values as a DataFrame or Series, to plot or to declare as fitted."""
        found = self._item(item)
        numbers = {label: float(text) for label, text in found.values.items()}
        if not found.columns:
            return pd.Series(numbers)
        rows = [[numbers.get(cell_label(r, c)) for c in found.columns] for r in found.rows]
        return pd.DataFrame(rows, index=list(found.rows), columns=list(found.columns), dtype=float)

    def compare(self, item: str, computed: Any, *rules: Rule) -> None:
        """Show printed and computed values side by side; raise on an undeclared mismatch.

        Parameters
        ----------
        item : str
            The table or passage, under the paper's own name.
        computed : DataFrame, Series or dict
            Our values, labelled as the printed ones are.
        *rules
            Declared reasons, such as :class:`Simulation` or :class:`Erratum`. Each takes the
            labels in its ``cells``; one without ``cells`` takes all that are left.
        """
        found = self._item(item)
        entries = reconcile(f"{self.name}, {item}", found, computed, rules)
        html = tables.comparison(f"{self._printed.citation}, {item}", found, entries)
        text = pd.DataFrame(map(asdict, entries)).drop(columns="note").to_string(index=False)
        self._show(html, text, "numbers", [{"item": item, **asdict(e)} for e in entries])

    def prove(
        self,
        name: str,
        lhs: Any,
        rhs: Any,
        *,
        shown: str | None = None,
        numeric: Mapping[Any, tuple[float, float]] | None = None,
    ) -> None:
        """Have sympy reduce ``lhs - rhs`` to zero, and show the identity.

        Parameters
        ----------
        name : str
            What the identity says.
        lhs, rhs : sympy expression
            Unevaluated integrals, sums and derivatives are carried out first.
        shown : str, optional
            TeX that names the left side, where that is too long to show. The right side is
            always shown as proved.
        numeric : dict, optional
            A range for each symbol. The identity is then only tested at random points in high
            precision, and the page says so.
        """
        where = f"{self.name}, {name}"
        if numeric is None:
            proofs.prove_symbolically(where, lhs, rhs)
            method, claim = "symbolic", "Proved by sympy"
        else:
            proofs.check_numerically(where, lhs, rhs, numeric)
            method, claim = "numeric", f"Not proved; tested at {proofs.POINTS} random points"
        formula = f"{shown or sp.latex(lhs, ln_notation=True)} = {sp.latex(rhs, ln_notation=True)}"
        html = (
            f'<div class="identity identity-{method}"><p><strong>{claim}:</strong> {escape(name)}'
            f'</p><div class="math" tabindex="0">\\[{escape(formula)}\\]</div></div>'
        )
        # Not every notebook viewer typesets the formulas in HTML, but all do in Markdown.
        plain = (
            None
            if os.environ.get(BUILD_VARIABLE)
            else f"**{claim}:** {escape(name, False)}\n\n$${formula}$$"
        )
        self._show(
            html, f"{claim}: {name}", "identities", [{"name": name, "method": method}], plain
        )

    def figure(self, figure: Figure, caption: str, *, alt: str, item: str | None = None) -> None:
        """Show a figure with its caption; ``item`` is its number if it redraws the paper's."""
        if item is not None and item not in self._printed.figures:
            raise LedgerError(f"{self.name} has no {item!r}; it has {self._printed.figures}.")
        heading = f"{item} of the source, recomputed" if item else ""
        html = style.figure_html(figure, heading, caption, alt)
        plt.close(figure)
        self._show(html, alt, "figures", [{"item": item}] if item else [])

    def explore(
        self,
        compute: Callable[..., Any],
        sliders: Mapping[str, Slider],
        caption: str,
        *,
        alt: str,
        xlabel: str,
        ylabel: str,
        log_y: bool = False,
    ) -> None:
        """Show a figure that has sliders on the website, and is a still picture elsewhere.

        ``compute`` takes one value for each of the ``sliders``, by name. It returns a DataFrame
        whose index runs along the axis and whose columns are the lines, or a pair of that and a
        sentence about it. In a notebook, change a slider's ``start`` and run the cell again.
        """
        live = LiveFigure(compute, sliders, xlabel, ylabel, log_y)
        figure, position = live.still()
        data = live.data() if os.environ.get(BUILD_VARIABLE) else ""
        html = style.figure_html(figure, "Try it", caption, alt, position, data)
        plt.close(figure)
        self._show(html, alt, "figures", [])

    def misprint(self, item: str, note: str) -> None:
        """Report a slip in a formula or a heading, on the page and among the errata."""
        html = f'<p class="misprint"><strong>Misprint, {escape(item)}.</strong> {escape(note)}</p>'
        self._show(html, note, "misprints", [{"item": item, "note": note}])

    def answer(
        self,
        exercise: str,
        value: float,
        *,
        unit: str = "",
        digits: int = 3,
        slips: Mapping[str, float] | None = None,
    ) -> None:
        """End a worked solution with its result, which becomes the key for :meth:`check`.

        An answer is right within one unit of its last significant digit, and an integer must be
        exact. ``slips`` maps a message to the wrong value that should prompt it.
        """
        key = self._keys[exercise] = exercises.AnswerKey.build(value, unit, digits, slips or {})
        text = f"{float(f'{value:.{digits + 1}g}'):,.12g} {unit}".strip().replace(" %", "%")
        text = re.sub(r" (thousand|million)s$", r" \1", text)
        html = f'<p class="answer"><strong>Answer:</strong> {escape(text)}</p>'
        self._show(html, text, "answers", [{"id": exercise, "key": asdict(key)}])

    def check(self, exercise: str, answer: object) -> exercises.Verdict:
        """Say whether a reader's answer, a number or text such as ``"2,5%"``, is right."""
        if exercise not in self._keys:
            raise ValueError(
                f"No answer is known for exercise {exercise!r}; known: {sorted(self._keys)}. "
                "Run the cell that loads the answers, or the exercise's solution."
            )
        return self._keys[exercise].judge(answer)

    def load_answers(self, packed: str) -> None:
        """Take the keys that the build wrote into a class notebook, which has no solutions."""
        self._keys.update(exercises.decode(packed))

    def _item(self, item: str) -> PrintedItem:
        if item not in self._printed.items:
            raise LedgerError(f"{self.name} has no {item!r}; it has {list(self._printed.items)}.")
        return self._printed.items[item]

    def _show(
        self,
        html: str,
        text: str,
        kind: str,
        records: list[dict[str, Any]],
        markdown: str | None = None,
    ) -> None:
        try:
            from IPython.display import display
        except ImportError:  # the core install has no Jupyter
            print(text)
            return
        tagged = [{"kind": kind, "source": self.name, **record} for record in records]
        rich = {"text/markdown": markdown} if markdown else {"text/html": html}
        display({**rich, "text/plain": text}, raw=True, metadata={RECORD_KEY: tagged})
