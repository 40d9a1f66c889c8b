"""The index for ``search.js``: every passage of the site, with the id that leads to it.

Sphinx's own search knows only pages, and ranks the library's reference above the chapters.
"""

import json
import re
from html import unescape
from pathlib import Path
from typing import Any

from actuarial_lib.course.book import Chapter, Course
from actuarial_lib.course.writing import write_whole

_PASSAGE = re.compile(r"<(h[1-4]|p|dt|figcaption)\b([^>]*)>(.*?)</\1>", re.DOTALL)
_NO_WORDS = re.compile(r'\\\(.*?\\\)|<a class="headerlink".*?</a>', re.DOTALL)
REFERENCE = "chapters/back/library"
#: Lists of what stands elsewhere would only repeat each hit.
NOT_SEARCHED = {"chapters/back/report", "chapters/progress", "chapters/map"}


class SearchIndex:
    """A build may leave a page as it was, so each page's passages are kept in ``store``."""

    def __init__(self, course: Course, store: Path) -> None:
        self.course, self.store = course, store

    def add(self, docname: str, body: str) -> str:
        """Note a page's passages, and return its body with an id on each."""
        passages: list[list[str]] = []

        def note(found: re.Match[str]) -> str:
            tag, attributes, content = found.groups()
            text = " ".join(unescape(re.sub(r"<[^>]+>", "", _NO_WORDS.sub(_gap, content))).split())
            own = re.search(r'\bid="([^"]+)"', attributes)
            name = own[1] if own else f"passage-{len(passages)}"
            passages.append([name, "heading" if tag[0] == "h" else "", text])
            return found[0] if own else f'<{tag} id="{name}"{attributes}>{content}</{tag}>'

        marked = _PASSAGE.sub(note, body)
        write_whole(self.store / f"{docname}.json", json.dumps(passages))
        return marked

    def write(self, site: Path) -> None:
        names = [name for name in self.course.contents.docnames if name not in NOT_SEARCHED]
        index = json.dumps(list(map(self._page, names)), separators=(",", ":"), ensure_ascii=False)
        write_whole(site / "_static" / "passages.js", f"window.bookPassages = {index};\n")

    def _page(self, docname: str) -> dict[str, Any]:
        page = self.course.book_pages[docname]
        is_chapter = isinstance(page, Chapter)
        return {
            "address": page.page,
            "title": page.title,
            "rank": 0 if is_chapter else 2 if docname.startswith(REFERENCE) else 1,
            "terms": " ".join(page.guide.terms) if isinstance(page, Chapter) else "",
            "passages": json.loads((self.store / f"{docname}.json").read_text(encoding="utf-8")),
        }


def _gap(found: re.Match[str]) -> str:
    """A formula of one plain letter or number is kept, and any other is marked as left out."""
    if found[0].startswith("<"):
        return ""
    return found[0][2:-2] if re.fullmatch(r"[A-Za-z0-9 .=+]{1,12}", found[0][2:-2]) else "…"
