"""The generated parts of pages. A line ``% generated: NAME`` in a page is replaced by one."""

import importlib
import inspect
import posixpath
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from actuarial_lib.course import printed_values, tables
from actuarial_lib.course.book import Chapter
from actuarial_lib.course.ledger import STATUSES, Entry
from actuarial_lib.course.records import Report
from actuarial_lib.course.site import study


@dataclass(frozen=True)
class Context:
    report: Report
    chapters: Sequence[Chapter]
    docname: str

    def of(self, kind: str, source: str) -> list[dict[str, Any]]:
        return [record for record in self.report[kind] if record["source"] == source]

    def sources(self) -> dict[str, str]:
        """The citation of each source, in reading order."""
        found = [r for kind in ("numbers", "identities", "figures") for r in self.report[kind]]
        order = [r["source"] for c in self.chapters for r in found if r["page"] == c.page]
        return {name: printed_values.load(name).citation for name in dict.fromkeys(order)}

    def links(self, records: Sequence[dict[str, Any]]) -> str:
        pages = {record["page"] for record in records}
        folder = posixpath.dirname(self.docname) or "."
        return ", ".join(
            f"[{c.title}]({posixpath.relpath(c.docname, folder)}.md)"
            for c in self.chapters
            if c.page in pages
        )


def _entries(records: Sequence[dict[str, Any]]) -> list[Entry]:
    return [Entry(r["label"], r["printed"], r["computed"], r["status"], r["note"]) for r in records]


def _by_item(records: Sequence[dict[str, Any]]) -> dict[str, list[Entry]]:
    items = dict.fromkeys(record["item"] for record in records)
    return {item: _entries([r for r in records if r["item"] == item]) for item in items}


def _raw(html: str) -> str:
    return f"```{{raw}} html\n{html}\n```"


def _headline(context: Context) -> str:
    report = context.report
    counts = {
        "printed numbers accounted for": len(report["numbers"]),
        "figures redrawn": len(report["figures"]),
        "identities proved": sum(r["method"] == "symbolic" for r in report["identities"]),
        "exercises with solutions": len(report["exercises"]),
    }
    items = "".join(f"<li><strong>{n:,}</strong> {text}</li>" for text, n in counts.items())
    return _raw(f'<ul class="headline">{items}</ul>')


def _statuses(context: Context) -> str:
    counts = Counter(record["status"] for record in context.report["numbers"])
    rows = [[tables.badge(s), str(counts[s]), escape(text)] for s, text in STATUSES.items()]
    table = tables.table(["Status", "Numbers", "Meaning"], rows, "Statuses")
    return _raw(f'<div class="ledger ledger-text">{table}</div>')


def _report(context: Context) -> str:
    parts = []
    for source, citation in context.sources().items():
        numbers, identities = context.of("numbers", source), context.of("identities", source)
        figures = [record["item"] for record in context.of("figures", source)]
        parts += [f"## {citation}", f"Taught in {context.links(numbers + identities)}."]
        if not numbers:
            parts.append("This source prints no numerical results.")
        if figures:
            parts.append(f"Redrawn: {', '.join(figures)}.")
        for item, entries in _by_item(numbers).items():
            counts = Counter(entry.status for entry in entries)
            summary = " ".join(f"{tables.badge(s)}&nbsp;×&nbsp;{n}" for s, n in counts.items())
            body = tables.entry_list(entries, item) + tables.legend(entries)
            parts.append(_folded(f"{escape(item)}: {summary}", body))
        if identities:
            lines = "".join(f"<li>{escape(r['name'])} ({r['method']})</li>" for r in identities)
            parts.append(_folded(f"Identities: {len(identities)}", f"<ul>{lines}</ul>"))
    return "\n\n".join(parts)


def _folded(summary: str, body: str) -> str:
    return _raw(f'<details class="ledger"><summary>{summary}</summary>{body}</details>')


def _errata(context: Context) -> str:
    parts = []
    for source, citation in context.sources().items():
        wrong = [
            record for record in context.of("numbers", source) if record["status"] == "erratum"
        ]
        misprints = context.of("misprints", source)
        if wrong or misprints:
            parts += [f"## {citation}", f"The evidence is in {context.links(wrong + misprints)}."]
        for item, entries in _by_item(wrong).items():
            parts.append(_raw(tables.comparison(item, printed_values.PrintedItem({}), entries)))
        parts += [
            _raw(
                f'<p class="misprint"><strong>{escape(r["item"])}.</strong> {escape(r["note"])}</p>'
            )
            for r in misprints
        ]
    return "\n\n".join(parts)


def _reference(context: Context, topic: str) -> str:
    """A topic's public names, grouped by the file that defines them."""
    package = importlib.import_module(f"actuarial_lib.{topic}")
    users = [{"page": c.page} for c in context.chapters if _imports(c, package.__name__)]
    parts = [f"```{{eval-rst}}\n.. automodule:: {package.__name__}\n```"]
    if users and topic != "course":
        parts.append(f"Taught in {context.links(users)}.")
    groups: dict[Any, list[str]] = {}
    for name in package.__all__:
        member = getattr(package, name)
        if inspect.isclass(member):
            entry = f".. autoclass:: {name}\n   :members:\n   :inherited-members: Exception"
        elif inspect.isfunction(member):
            entry = f".. autofunction:: {name}"
        else:
            continue
        groups.setdefault(inspect.getmodule(member), []).append(entry)
    for module, entries in sorted(groups.items(), key=lambda group: group[0].__name__):
        heading = module.__name__.rpartition(".")[2].replace("_", " ").capitalize()
        body = "\n\n".join([f".. currentmodule:: {package.__name__}", *entries])
        parts += [f"## {heading}", module.__doc__.split("\n")[0], f"```{{eval-rst}}\n{body}\n```"]
    return "\n\n".join(parts)


def _imports(chapter: Chapter, package: str) -> bool:
    return any(f"from {package} import" in cell.source for cell in chapter.notebook.cells)


def generate(context: Context, name: str, argument: str | None) -> str:
    if name == "reference" and argument:
        return _reference(context, argument)
    guides = {
        "map": study.chapter_map,
        "times": study.study_table,
        "progress": study.progress_overview,
    }
    if name in guides:
        return _raw(guides[name](context.chapters, context.docname))
    makers = {"headline": _headline, "statuses": _statuses, "report": _report, "errata": _errata}
    if name not in makers:
        raise ValueError(
            f"{context.docname} asks for {name!r}; only {[*guides, *makers]} are generated."
        )
    return makers[name](context)
