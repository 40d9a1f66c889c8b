"""A copy of the book with only some of its chapters, for a lecturer's own course."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

import yaml

from actuarial_lib.course.book import Chapter, read_chapters
from actuarial_lib.course.errors import unknown_name

#: Tells the build not to demand the printed values of the chapters that were left out.
SELECTION_VARIABLE = "ACTUARIAL_SELECTION"
_CARD = re.compile(r"^:::\{grid-item-card\}.*\n:link: (\S+)\n(?:.*\n)*?:::\n", re.MULTILINE)


def choose(chapters: Sequence[Chapter], names: Sequence[str]) -> list[Chapter]:
    """The named chapters in the book's order, or all of them if none is named."""
    known = [chapter.name for chapter in chapters]
    for name in names:
        if name not in known:
            raise unknown_name("chapter", name, known)
    return [chapter for chapter in chapters if not names or chapter.name in names]


def write_selection(root: Path, names: Sequence[str], target: Path) -> None:
    """Copy the book to ``target``. A link to a chapter that is left out becomes plain text."""
    chapters = read_chapters(root)
    omitted = {c.docname for c in chapters} - {c.docname for c in choose(chapters, names)}
    shutil.rmtree(target, ignore_errors=True)
    (target / "chapters").mkdir(parents=True)
    for name in ("_config.yml", "chapters/references.bib"):
        shutil.copyfile(root / name, target / name)

    toc = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))
    for part in toc["parts"]:
        part["chapters"] = [entry for entry in part["chapters"] if entry["file"] not in omitted]
    toc["parts"] = [part for part in toc["parts"] if part["chapters"]]
    (target / "_toc.yml").write_text(yaml.safe_dump(toc), encoding="utf-8")

    gone = "|".join(docname.rpartition("/")[2] for docname in omitted) or "(?!)"
    link = re.compile(rf"\[([^\]]+)\]\((?:[\w./-]*/)?(?:{gone})\.md(?:#[\w-]+)?\)")
    for path in [root / "index.md", *root.glob("chapters/**/*.md")]:
        relative = path.relative_to(root)
        if relative.with_suffix("").as_posix() not in omitted:
            text = link.sub(r"\1", path.read_text(encoding="utf-8"))
            text = _CARD.sub(lambda card: "" if card[1] in omitted else card[0], text)
            (target / relative).parent.mkdir(parents=True, exist_ok=True)
            (target / relative).write_text(text, encoding="utf-8")
