"""Ledger entries as HTML, with the printed and computed values side by side."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape

from actuarial_lib.course.ledger import STATUSES, Entry
from actuarial_lib.course.printed_values import PrintedItem, cell_label, last_digit


def badge(status: str) -> str:
    return f'<span class="status status-{status}" title="{STATUSES[status]}">{status}</span>'


def printed_text(entry: Entry) -> str:
    """A round figure is stored as ``2e1``, so that its last digit is known, and shown as ≈20."""
    return f"≈{float(entry.printed):g}" if "e" in entry.printed else entry.printed


def computed_text(entry: Entry) -> str:
    """The computed value, with one digit more than the paper prints."""
    if entry.computed is None:
        return "–"
    decimals = max(0, 1 - round(math.log10(last_digit(entry.printed))))
    return f"{entry.computed:z.{decimals}f}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], label: str) -> str:
    """A scrollable table. The header and label are text; the cells are HTML already."""
    head = "".join(f'<th scope="col">{escape(text)}</th>' for text in header)
    body = "".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in rest)}</tr>'
        for first, *rest in rows
    )
    return (
        f'<div class="ledger-scroll" tabindex="0" role="group" aria-label="{escape(label)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def entry_list(entries: Sequence[Entry], label: str) -> str:
    rows = [[escape(e.label), printed_text(e), computed_text(e), badge(e.status)] for e in entries]
    return table(["Quantity", "Printed", "Computed", "Status"], rows, label)


def legend(entries: Sequence[Entry]) -> str:
    """One line for each reason, with its count and the largest difference under it."""
    lines = []
    for (status, note), count in Counter((e.status, e.note) for e in entries).items():
        gaps = [
            abs(e.computed - float(e.printed))
            for e in entries
            if (e.status, e.note) == (status, note) and e.computed is not None
        ]
        text = escape(note) or STATUSES[status].capitalize() + "."
        if gaps and status not in ("match", "fitted"):
            text += f" Largest difference: {float(f'{max(gaps):.2g}'):g}."
        lines.append(f"<li>{badge(status)} × {count}. {text}</li>")
    return f'<ul class="ledger-legend">{"".join(lines)}</ul>'


def comparison(title: str, item: PrintedItem, entries: Sequence[Entry]) -> str:
    """A printed table keeps its layout; numbers from the text become a list."""
    heading = f"<strong>{escape(title)}</strong>"
    if item.columns:
        heading += (
            ". In each cell the printed value stands above ours."
            if any(entry.computed is not None for entry in entries)
            else ". The printed values, which we cannot recompute."
        )
        found = {entry.label: entry for entry in entries}
        usual = Counter(entry.status for entry in entries).most_common(1)[0][0]
        rows = [
            [escape(row), *(_stacked(found.get(cell_label(row, c)), usual) for c in item.columns)]
            for row in item.rows
        ]
        if any(entry.status != usual for entry in entries):
            heading += f" Unmarked cells are {badge(usual)}."
        body = table(["Row", *item.columns], rows, title)
    else:
        body = entry_list(entries, title)
    return f'<div class="ledger"><p>{heading}</p>{body}{legend(entries)}</div>'


def _stacked(entry: Entry | None, usual: str) -> str:
    if entry is None:
        return ""
    mark = "" if entry.status == usual else f"<br>{badge(entry.status)}"
    return f'{printed_text(entry)}<br><em class="computed">{computed_text(entry)}</em>{mark}'
