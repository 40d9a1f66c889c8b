"""Class notebooks: a chapter as a plain .ipynb file, with or without its solutions.

Only the MyST markup that docs/adding-a-chapter.md allows is translated; any other is an error.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import nbformat
import pybtex.database
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from actuarial_lib.course import exercises, launch
from actuarial_lib.course.book import EXERCISE_LABEL, Chapter
from actuarial_lib.course.errors import BookError
from actuarial_lib.course.files import write_whole
from actuarial_lib.course.records import answer_keys

_SOLUTION_MARK = re.compile(r":::\{solution-(start|end)\}.*\n(?::class:.*\n)?:::")
_DIRECTIVE = re.compile(r"^(:{3,})\{(\w+)\} ?(.*)\n(?::\w+:.*\n)*((?:.*\n)*?)\1$", re.MULTILINE)
_FOLDED = {"jupyter": {"source_hidden": True}}
_EQUATION = re.compile(r"\$\$ \(([\w-]+)\)")
_CITATION = re.compile(r"\{cite:([tp])\}`([^`]+)`")


class _Translator:
    """Turns one chapter's MyST into the Markdown that every notebook viewer shows."""

    def __init__(self, chapter: Chapter, siblings: set[str], bibliography: Mapping[str, Any]):
        self.chapter, self.siblings, self.bibliography = chapter, siblings, bibliography
        self.equations = _EQUATION.findall(chapter.prose)

    def __call__(self, text: str) -> str:
        text = self._directives(text)
        text = _EQUATION.sub(lambda m: f"\\tag{{{self._number(m[1])}}}\n$$", text)
        text = re.sub(r"\{eq\}`([^`]+)`", lambda m: f"({self._number(m[1])})", text)
        text = _CITATION.sub(self._citation, text)
        text = re.sub(r"^\*?(.+?)\*?\n: ", r"**\1.** ", text, flags=re.MULTILINE)
        text = re.sub(r"\{py:\w+\}`~?(?:[\w.]*\.)?(\w+)`", r"`\1`", text)
        text = re.sub(r"\[([^\]]+)\]\((?:[\w./-]*/)?([\w-]+)\.md(?:#[\w-]+)?\)", self._link, text)
        if left := re.search(r"\{[\w:]+\}`|^(:::|```\{)", text, re.MULTILINE):
            raise BookError(
                f"{self.chapter.docname}: no plain form for {text[left.start() :][:40]}"
            )
        return text.strip()

    def references(self) -> str:
        lines = []
        for key in sorted({match[2] for match in _CITATION.finditer(self.chapter.prose)}):
            fields = self.bibliography[key].fields
            place = [fields[f] for f in ("journal", "volume", "pages", "publisher") if f in fields]
            line = f"- {self._authors(key)} ({fields['year']}). {fields['title']}. "
            lines.append(re.sub("[{}]", "", line + ", ".join(place)).replace("--", "–"))
        return "## References\n\n" + "\n".join(lines) if lines else ""

    def _directives(self, text: str) -> str:
        def plain(match: re.Match[str]) -> str:
            kind, title, body = match[2], match[3], self._directives(match[4].strip())
            if kind == "exercise":
                number = self.chapter.exercises.index(EXERCISE_LABEL.findall(match[0])[0]) + 1
                return f"### Exercise {number}: {title}\n\n{body}"
            if kind == "hint":
                return f"<details><summary>Hint</summary>\n\n{body}\n\n</details>"
            lines = [f"**{title or kind.capitalize()}**", "", *body.split("\n")]
            return "\n".join(f"> {line}" for line in lines)

        return _DIRECTIVE.sub(plain, text)

    def _number(self, label: str) -> int:
        if label not in self.equations:
            raise BookError(f"{self.chapter.docname} has no equation labelled {label!r}.")
        return self.equations.index(label) + 1

    def _authors(self, key: str) -> str:
        if key not in self.bibliography:
            raise BookError(f"{self.chapter.docname} cites {key!r}, which references.bib lacks.")
        people = self.bibliography[key].persons["author"]
        *others, last = (" ".join(p.prelast_names + p.last_names).strip("{}") for p in people)
        return f"{', '.join(others)} and {last}" if others else last

    def _citation(self, match: re.Match[str]) -> str:
        authors, year = self._authors(match[2]), self.bibliography[match[2]].fields["year"]
        return f"{authors} ({year})" if match[1] == "t" else f"({authors}, {year})"

    def _link(self, match: re.Match[str]) -> str:
        return f"[{match[1]}]({match[2]}.ipynb)" if match[2] in self.siblings else match[1]


def _class_cells(chapter: Chapter, translate: _Translator, solutions: bool) -> list[Any]:
    keys = answer_keys(chapter)
    cells, in_solution = [], False
    for cell in chapter.notebook.cells:
        if cell.cell_type == "code":
            # In a notebook, the way to move a slider is to edit its cell.
            folded = "hide-input" in cell.metadata.get("tags", ()) and "Slider(" not in cell.source
            if solutions or not in_solution:
                cells.append(new_code_cell(cell.source, metadata=_FOLDED if folded else {}))
            continue
        pieces = _SOLUTION_MARK.split(cell.source)
        for mark, text in zip([None, *pieces[1::2]], pieces[::2], strict=True):
            in_solution = in_solution if mark is None else mark == "start"
            if not text.strip() or (in_solution and not solutions):
                continue
            lead = "**Solution.** " if mark == "start" else ""
            cells.append(new_markdown_cell(lead + translate(text)))
            for label in () if solutions else EXERCISE_LABEL.findall(text):
                cells.append(new_code_cell(""))
                if label in keys:
                    check = f'paper.check("{label}", ...)  # your answer: {keys[label].prompt}'
                    cells.append(new_code_cell(check))
    if keys and not solutions:
        first_code = next(i for i, cell in enumerate(cells) if cell.cell_type == "code")
        loader = f'# The keys for paper.check\npaper.load_answers("{exercises.encode(keys)}")'
        cells.insert(first_code + 1, new_code_cell(loader, metadata=_FOLDED))
    if references := translate.references():
        cells.append(new_markdown_cell(references))
    return cells


def class_notebooks(chapters: Sequence[Chapter], root: Path) -> dict[str, str]:
    """The text of each executed chapter's two notebooks, by relative path."""
    bibliography = pybtex.database.parse_file(root / "chapters" / "references.bib").entries
    siblings = {chapter.name for chapter in chapters}
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    files, setup = {}, launch.setup_cell(launch.repository(root))
    for chapter in chapters:
        translate = _Translator(chapter, siblings, bibliography)
        for folder, solutions in (("", False), ("solutions/", True)):
            cells = _class_cells(chapter, translate, solutions)
            first_code = next(i for i, cell in enumerate(cells) if cell.cell_type == "code")
            cells.insert(first_code, new_code_cell(setup, metadata=_FOLDED))
            for number, cell in enumerate(cells):
                cell.id = f"cell-{number}"
            notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
            files[f"{folder}{chapter.name}.ipynb"] = nbformat.writes(notebook) + "\n"
    return files


def write_notebooks(files: Mapping[str, str], folder: Path, *, replace: bool = False) -> list[Path]:
    """Write the notebooks, and return those left alone because they differ from ours."""
    kept = []
    for name, text in files.items():
        path, content = folder / name, text.encode()
        if replace or not path.exists():
            write_whole(path, content)
        elif path.read_bytes() != content:
            kept.append(path)
    return kept
