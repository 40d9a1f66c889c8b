"""A course: a choice of the book's chapters, and the options for what is made from them."""

from __future__ import annotations

import importlib.util
import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from actuarial_lib.course.book.bibliography import Work, read_works
from actuarial_lib.course.book.contents import Contents
from actuarial_lib.course.book.pages import Chapter, Page, read_page
from actuarial_lib.course.errors import BookError, unknown_name
from actuarial_lib.course.papers import Shelf
from actuarial_lib.course.questions import Question

REPOSITORY_VARIABLE = "ACTUARIAL_REPOSITORY"
#: The folder that holds ``actuarial_lib``: a checkout, or the site-packages of an install.
_AROUND_LIBRARY = Path(__file__).resolve().parents[3]


def book_root() -> Path:
    """The checkout that this code runs from, or else the copy that the wheel carries."""
    if (_AROUND_LIBRARY / "_toc.yml").is_file():
        return _AROUND_LIBRARY
    spec = importlib.util.find_spec("actuarial_book")
    if spec is None or not spec.submodule_search_locations:
        raise BookError("The book's files are not installed. Reinstall the package.")
    return Path(next(iter(spec.submodule_search_locations))).resolve()


@dataclass(frozen=True)
class Course:
    """Everything that the website, the notebooks and the PDF are made from.

    Parameters
    ----------
    root : Path
        The folder with ``_toc.yml``; by default that of our own book.
    chosen : tuple of str
        The names of the chapters, in the order of teaching; by default all of them.
    shelf : Shelf
        Where the papers' files are.
    repository : str, optional
        A public GitHub repository as ``owner/name``, from which Binder and Colab can run it.
    lite : bool
        Whether the website carries JupyterLite.

    Examples
    --------
    >>> from actuarial_lib.course.book import Course
    >>> [chapter.title for chapter in Course(chosen=("tweedie", "primer")).chapters]
    ["Reserving with Tweedie's model", 'A primer']
    """

    root: Path = field(default_factory=book_root)
    chosen: tuple[str, ...] = ()
    shelf: Shelf = field(default_factory=Shelf)
    repository: str | None = None
    lite: bool = False

    @classmethod
    def open(
        cls, root: Path | None = None, chosen: Sequence[str] = (), lite: bool = False
    ) -> Course:
        """The course as a user has set it up: here alone is the environment asked."""
        root = (root or book_root()).resolve()
        configured = (_config(root).get("repository") or {}).get("url")
        repository = _owner_and_name(os.environ.get(REPOSITORY_VARIABLE) or configured)
        return cls(root, tuple(dict.fromkeys(chosen)), Shelf.from_environment(), repository, lite)

    def settings(self) -> dict[str, Any]:
        """Its options as plain values, to hand to another process."""
        papers = self.shelf.extra and str(self.shelf.extra)
        options = {"repository": self.repository, "lite": self.lite}
        return {"chosen": list(self.chosen), "papers": papers, **options}

    @classmethod
    def from_settings(cls, root: Path, settings: Mapping[str, Any]) -> Course:
        shelf = Shelf(Path(settings["papers"]) if settings["papers"] else None)
        return cls(root, tuple(settings["chosen"]), shelf, settings["repository"], settings["lite"])

    @property
    def is_ours(self) -> bool:
        """Whether it is taught from the book that came with this library."""
        return self.root == book_root()

    @property
    def is_checkout(self) -> bool:
        """Whether it is that book where it is written. An installed copy may be read-only."""
        return self.root == _AROUND_LIBRARY

    @cached_property
    def config(self) -> dict[str, Any]:
        return _config(self.root)

    @property
    def address(self) -> str | None:
        """Where the site is published: ``html: baseurl:``, or else the repository's Pages."""
        given = (self.config.get("html") or {}).get("baseurl")
        if given or not self.repository:
            return f"{given.rstrip('/')}/" if given else None
        owner, name = self.repository.split("/")
        host = f"{owner.lower()}.github.io"
        return f"https://{host}/" if name.lower() == host else f"https://{host}/{name}/"

    @cached_property
    def book_contents(self) -> Contents:
        return Contents.read(self.root)

    @cached_property
    def book_pages(self) -> dict[str, Page]:
        """Every page of the book by its docname, whether or not the course uses it."""
        return {name: read_page(self.root, name) for name in self.book_contents.docnames}

    @cached_property
    def book_chapters(self) -> list[Chapter]:
        chapters = [page for page in self.book_pages.values() if isinstance(page, Chapter)]
        for name, count in Counter(chapter.name for chapter in chapters).items():
            if count > 1:
                raise BookError(f"Two chapters are named {name}, and so would be their notebooks.")
        return chapters

    @cached_property
    def chapters(self) -> list[Chapter]:
        """The chosen chapters, in their order."""
        by_name = {chapter.name: chapter for chapter in self.book_chapters}
        unknown = [name for name in self.chosen if name not in by_name]
        if unknown:
            raise unknown_name("chapter", unknown[0], by_name)
        return [by_name[name] for name in self.chosen or by_name]

    @cached_property
    def questions(self) -> dict[str, Question]:
        """The exercises that can be given other numbers, by their labels, in reading order."""
        found = [question for chapter in self.chapters for question in chapter.questions.values()]
        for label, count in Counter(question.label for question in found).items():
            if count > 1:
                raise BookError(f"Two questions have the label {label}.")
        return {question.label: question for question in found}

    @cached_property
    def left_out(self) -> dict[str, Chapter]:
        """The book's other chapters, by docname."""
        return {c.docname: c for c in self.book_chapters if c not in self.chapters}

    @cached_property
    def contents(self) -> Contents:
        if not self.chosen:
            return self.book_contents
        return self.book_contents.chosen([c.docname for c in self.chapters], self.left_out)

    @cached_property
    def listed_works(self) -> dict[str, Work]:
        """The works in the book's own BibTeX files, by key."""
        works: dict[str, Work] = {}
        for name in self.config.get("bibtex_bibfiles", ()):
            works |= read_works((self.root / name).read_text(encoding="utf-8-sig"), name)
        return works

    @cached_property
    def works(self) -> dict[str, Work]:
        """Those, and the ones that the papers' files add."""
        added: dict[str, Work] = {}
        for name in self.shelf.files():
            added |= read_works(self.shelf.load(name).references, f"references in {name}.toml")
        return added | self.listed_works


def _config(root: Path) -> dict[str, Any]:
    try:
        return yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8-sig")) or {}
    except (OSError, yaml.YAMLError) as error:
        raise BookError(f"The book's settings cannot be read: {error}") from None


def _owner_and_name(address: str | None) -> str | None:
    if not address:
        return None
    found = re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+?)(\.git)?/?", address, re.ASCII)
    if found is None:
        raise BookError(
            f"The repository must look like https://github.com/OWNER/NAME, not {address!r}."
        )
    return found[1]
