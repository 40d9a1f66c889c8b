"""The book's files: where they are, which pages are notebooks, and their exercises."""

import importlib.util
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from sphinx_external_toc.parsing import parse_toc_yaml

from actuarial_lib.course.errors import BookError

EXERCISE_LABEL = re.compile(r"^:{3,}\{exercise\}.*\n:label: (\S+)", re.MULTILINE)


@dataclass(frozen=True)
class Chapter:
    """A notebook page. ``docname`` is its path from the book's root, without a suffix."""

    docname: str
    notebook: Any

    @property
    def page(self) -> str:
        return f"{self.docname}.html"

    @property
    def name(self) -> str:
        return self.docname.rpartition("/")[2]

    @property
    def prose(self) -> str:
        return "\n\n".join(c.source for c in self.notebook.cells if c.cell_type == "markdown")

    @property
    def title(self) -> str:
        heading = re.search(r"^# (.+)", self.prose, re.MULTILINE)
        return heading[1] if heading else self.name

    @property
    def exercises(self) -> list[str]:
        return EXERCISE_LABEL.findall(self.prose)

    @property
    def exercise_titles(self) -> list[str]:
        return re.findall(r"^:{3,}\{exercise\} *(.*)", self.prose, re.MULTILINE)

    @property
    def prerequisites(self) -> list[str]:
        """The chapters linked in the first sentence after "Read first"."""
        sentence = re.search(r"\*\*Read first:\*\*(.*?)(\. |$)", self.prose, re.MULTILINE)
        return re.findall(r"([\w-]+)\.md\)", sentence[1]) if sentence else []


def book_root() -> Path:
    """The checkout that this code runs from, or else the copy that the wheel carries."""
    checkout = Path(__file__).resolve().parents[2]
    if (checkout / "_toc.yml").is_file():
        return checkout
    spec = importlib.util.find_spec("actuarial_book")
    if spec is None or not spec.submodule_search_locations:
        raise BookError("The book's files are not installed. Reinstall the package.")
    return Path(next(iter(spec.submodule_search_locations)))


def read_chapters(root: Path) -> list[Chapter]:
    """The notebooks in the table of contents, in reading order and not yet executed."""
    chapters = []
    for docname in parse_toc_yaml(root / "_toc.yml"):
        path = root / f"{docname}.md"
        text = path.read_text(encoding="utf-8")
        if is_myst_markdown_notebook(text):
            chapters.append(Chapter(docname, read_myst_markdown_notebook(text, path=path)))
    return chapters
