"""A lecturer's course file. docs/course-file.md has the format."""

from __future__ import annotations

import datetime
import re
import tomllib
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from actuarial_lib.course.errors import BookError, nearest

FORMAT = 1
KEYS = ("format", "title", "chapters", "questions", "address", "solutions")
SHOWN, WITHHELD = "shown", "withheld"


@dataclass(frozen=True)
class CourseFile:
    """What the file says. ``chapters`` has all the names, and ``own`` the lecturer's docnames."""

    path: Path
    title: str
    chapters: tuple[str, ...]
    own: tuple[str, ...]
    questions: Path | None
    address: str | None
    #: The names of the chapters whose solutions are withheld on the day of the build.
    withheld: frozenset[str]

    @property
    def folder(self) -> Path:
        return self.path.parent


def read_course_file(path: Path, ours: list[str], today: datetime.date) -> CourseFile:
    """``ours`` has the names of the book's chapters."""
    return _Reader(path.resolve(), ours).read(today)


class _Reader:
    def __init__(self, path: Path, ours: list[str]) -> None:
        self.path, self.ours = path, ours
        try:
            self.text = path.read_text(encoding="utf-8-sig")
            self.raw = tomllib.loads(self.text)
        except FileNotFoundError:
            raise BookError(f"There is no {path}. actuarial-course init writes one.") from None
        except UnicodeDecodeError:
            raise BookError(f"{path.name} must be saved as UTF-8.") from None
        except tomllib.TOMLDecodeError as error:
            raise self._syntax_fault(str(error)) from None

    def read(self, today: datetime.date) -> CourseFile:
        if unknown := [key for key in self.raw if key not in KEYS]:
            raise self.fault(unknown[0], f"there is no setting {unknown[0]!r}", KEYS)
        if self.raw.get("format", FORMAT) != FORMAT:
            raise self.fault("format", f"this version reads format = {FORMAT}. Upgrade it")
        solutions = self.value("solutions", dict, "a table under the line [solutions]", {})
        if misplaced := [key for key in solutions if key in KEYS]:
            raise self.fault(misplaced[0], f"{misplaced[0]} must stand above [solutions]")
        title = " ".join(self.value("title", str, "text in quotes", "").split())
        if not title:
            raise self.fault("title", 'the course needs a line title = "…"')
        chapters, own = self.chapters()
        names = [name.rpartition("/")[2] for name in chapters]
        withheld = self.withheld(solutions, names, today)
        address = self.value("address", str, "text in quotes", "")
        if address and not re.fullmatch(r"https?://[^\s()<>\"]+", address):
            raise self.fault("address", "the address must begin with https:// and have no spaces")
        return CourseFile(self.path, title, tuple(names), own, self.questions(), address, withheld)

    def value(self, key: str, kind: type, described: str, default: Any) -> Any:
        if not isinstance(self.raw.get(key, default), kind):
            raise self.fault(key, f"{key} must be {described}")
        return self.raw.get(key, default)

    def chapters(self) -> tuple[list[str], tuple[str, ...]]:
        entries = self.value("chapters", list, 'a list, such as ["primer", "tweedie"]', self.ours)
        if not entries or not all(isinstance(entry, str) for entry in entries):
            raise self.fault("chapters", "chapters must list one name in quotes, or more")
        docnames = [entry if entry in self.ours else self.own_page(entry) for entry in entries]
        names = [docname.rpartition("/")[2] for docname in docnames]
        for place, (entry, name) in enumerate(zip(entries, names, strict=True)):
            if name in names[:place] or (entry not in self.ours and name in self.ours):
                raise self.fault(entry, f"there are two chapters named {name}")
        own = [doc for doc, entry in zip(docnames, entries, strict=True) if entry not in self.ours]
        return docnames, tuple(own)

    def own_page(self, entry: str) -> str:
        folder = self.path.parent
        page = (folder / entry.replace("\\", "/")).resolve()
        if page.suffix == ".ipynb":
            raise self.fault(entry, f"make a page of {entry} first: jupytext --to myst {entry}")
        if page.suffix != ".md" or not page.is_file():
            pages = [*folder.glob("*.md"), *folder.glob("[!_.]*/*.md")]
            known = [*self.ours, *(page.relative_to(folder).as_posix() for page in pages)]
            raise self.fault(entry, f"there is no chapter or page {entry!r}", known)
        if not page.is_relative_to(folder):
            raise self.fault(entry, f"{entry} must lie in the course file's folder, or below it")
        docname = page.relative_to(folder).with_suffix("").as_posix()
        if not re.fullmatch(r"[^\W_][\w-]*(/[^\W_][\w-]*)*", docname):
            raise self.fault(entry, "a page's path may have only letters, digits, - and _")
        return docname

    def questions(self) -> Path | None:
        given = self.value("questions", str, "the name of a folder, in quotes", "")
        if given and not (self.path.parent / given).exists():
            folders = [path.name for path in self.path.parent.iterdir() if path.is_dir()]
            raise self.fault(given, f"there is no folder {given!r}", folders)
        return self.path.parent / given if given else None

    def withheld(
        self, settings: dict[str, Any], names: list[str], today: datetime.date
    ) -> frozenset[str]:
        for key in settings:
            if key not in ("default", *names):
                problem = f"the course has no chapter {key!r}"
                raise self.fault(key, problem, ["default", *names], after="solutions")
        found = {key: self.is_withheld(key, value, today) for key, value in settings.items()}
        return frozenset(name for name in names if found.get(name, found.get("default", False)))

    def is_withheld(self, key: str, value: object, today: datetime.date) -> bool:
        if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
            raise self.fault(
                key, f"write the date without quotes: {key} = {value}", after="solutions"
            )
        if type(value) is datetime.date:
            return today < value
        if value not in (SHOWN, WITHHELD):
            problem = f'{key} must be "{SHOWN}", "{WITHHELD}" or a date such as 2027-03-01'
            advice = nearest(str(value), (SHOWN, WITHHELD), or_all=False)
            raise self.fault(key, f"{problem}. {advice}".strip(". "), after="solutions")
        return value == WITHHELD

    def fault(
        self, word: str, problem: str, known: Collection[str] = (), after: str = ""
    ) -> BookError:
        """The error, at the first line that has ``word`` outside a comment, below ``[after]``."""
        lines = [re.sub(r"(^|\s)#.*", "", line) for line in self.text.split("\n")]
        start = next((n for n, line in enumerate(lines) if after and f"[{after}]" in line), 0)
        pattern = rf"""(^[\s\[]*|["']){re.escape(word)}(["']|\s*[=\].])"""
        found = (n for n in range(start, len(lines)) if re.search(pattern, lines[n]))
        advice = f" {nearest(word, known)}" if known else ""
        problem += "" if problem.endswith("?") else "."
        return BookError(f"{self.path.name}, line {next(found, start) + 1}: {problem}{advice}")

    def _syntax_fault(self, message: str) -> BookError:
        found = re.search(r" \(at line (\d+), column \d+\)", message)
        line = found[1] if found else self.text.rstrip().count("\n") + 1
        cause = message.partition(" (at ")[0]
        advice = " Text needs quotes, and a date is written 2027-03-01." * ("Invalid" in cause)
        return BookError(f"{self.path.name}, line {line}: {cause}.{advice}")
