"""The built site as one PDF, printed by Chromium. No LaTeX is needed."""

import io
import posixpath
import tempfile
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from bs4 import BeautifulSoup
from pypdf import PdfReader

from actuarial_lib.course.book import Course
from actuarial_lib.course.errors import BookError
from actuarial_lib.course.outputs.browser import chromium
from actuarial_lib.course.writing import write_whole

_ON_SCREEN_ONLY = (
    ".headerlink, .answer-box, .done-box, .in-notebook, .toctree-wrapper, "
    "details.hide > .cell_input, .sd-stretched-link, .report-filter, script"
)
_PAGES_ON_SCREEN_ONLY = {"chapters/progress"}
_FOR_ANY_COURSE = ("chapters/back/notation", "chapters/back/bibliography")
# The pages switch MathJax off, and this switches it on again for formulas and outputs.
_MATHJAX = '<script>MathJax = {options: {processHtmlClass: "math|output_area"}}</script>'
_WIDTH_PIXELS = 657  # of A4 inside print.css's margins
# Paper does not scroll, so whatever is too wide is made smaller.
_SHRINK = """() => {
    const margin = (box) => (box.querySelector(".eqno") ? 100 : 0);
    const room = (e) => e.parentElement.clientWidth - margin(e.parentElement);
    const wide = [...document.querySelectorAll("div.math > mjx-container, table")].map(
        (e) => [e, room(e) / (e.querySelector("mjx-math") ?? e).getBoundingClientRect().width]);
    for (const [element, factor] of wide) if (factor < 0.99) element.style.zoom = 0.98 * factor;
}"""


def write_pdf(course: Course, site: Path, target: Path) -> int:
    """Print the built pages of a course, and return the number of sheets."""
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        document = Path(folder, "print.html")
        document.write_text(_one_document(course, site), encoding="utf-8")
        page = browser.new_page(viewport={"width": _WIDTH_PIXELS, "height": 900})
        page.emulate_media(media="print")
        page.goto(document.as_uri(), timeout=600_000)
        content = _print(page)
    write_whole(target, content)
    return len(PdfReader(target).pages)


def _print(page: Any) -> bytes:
    page.evaluate("async () => { await MathJax.startup.promise; await document.fonts.ready; }")
    if faults := page.locator("mjx-merror").all_inner_texts():
        raise BookError(f"A formula cannot be typeset: {faults[0]}")
    page.evaluate(_SHRINK)
    options = {"prefer_css_page_size": True, "print_background": True}
    # The first printing tells on which sheet each chapter starts, for the contents.
    draft = PdfReader(io.BytesIO(page.pdf(**options)))
    sheets = {
        name.lstrip("/"): (draft.get_destination_page_number(place) or 0) + 1
        for name, place in draft.named_destinations.items()
        if "--" not in name
    }
    page.evaluate(
        "sheets => document.querySelectorAll('nav a').forEach("
        "a => a.lastChild.textContent = sheets[a.hash.slice(1)])",
        sheets,
    )
    return page.pdf(**options, outline=True, tagged=True)


def _anchor(docname: str, fragment: str = "") -> str:
    return docname.replace("/", "-") + (f"--{fragment}" if fragment else "")


def _article(site: Path, docname: str, printed: set[str]) -> Any:
    """A page's text, with its ids made unique and its links pointed into the one document."""
    page = BeautifulSoup((site / f"{docname}.html").read_text(encoding="utf-8"), "html.parser")
    article: Any = page.select_one("article")
    for tag in article.select(_ON_SCREEN_ONLY):
        tag.extract()
    # Folded code has gone by now. Folded proofs and outputs are printed.
    for folded in article.select("details.steps, details.hide"):
        folded.summary.extract()
        folded.unwrap()
    for tag in article.select("section[id], div[id], span[id], dt[id], p[id], figure[id]"):
        tag["id"] = _anchor(docname, tag["id"])
    for link in article.select("a[href]"):
        url = urlsplit(link["href"])
        path = posixpath.normpath(posixpath.join(posixpath.dirname(docname), url.path))
        name = path.removesuffix(".html") if url.path else docname
        if name in printed:
            link["href"] = f"#{_anchor(name, url.fragment)}"
        elif not url.scheme:
            del link["href"]
    for picture in article.select("img[src]"):
        if not urlsplit(picture["src"]).scheme:
            picture["src"] = ((site / docname).parent / picture["src"]).resolve().as_uri()
    article["id"] = _anchor(docname)
    return article


def _printed_pages(course: Course) -> set[str]:
    """A choice of chapters has only what is needed to read them: the rest would outweigh them."""
    pages = course.contents.docnames
    if not course.chosen:
        return set(pages) - _PAGES_ON_SCREEN_ONLY
    return {pages[0], *(page.docname for page in course.lessons), *_FOR_ANY_COURSE} & set(pages)


def _one_document(course: Course, site: Path) -> str:
    printed = _printed_pages(course)
    contents, articles = [], []
    for caption, names in course.contents.parts:
        names = [name for name in names if name in printed]
        contents += [f"<p>{escape(caption)}</p>"] * bool(names)
        for name in names:
            articles.append(_article(site, name, printed))
            text = escape(articles[-1].h1.get_text())
            contents.append(f'<a href="#{_anchor(name)}"><span>{text}</span><span>0</span></a>')
    static, title = (site / "_static").resolve(), escape(course.title)
    sheets = "".join(
        f'<link rel="stylesheet" href="{static.as_uri()}/{n}.css">'
        for n in ("pygments", "book", "print")
    )
    mathjax = next(static.rglob("tex-chtml.js")).as_uri()
    return (
        f'<!doctype html><html lang="en" data-theme="light"><meta charset="utf-8">'
        f"<title>{title}</title>{sheets}{_MATHJAX}"
        f'<script defer src="{mathjax}"></script>'
        f'<body class="bd-content"><div class="title-page"><p>{title}</p>'
        f"<p>A course companion</p></div><nav><h1>Contents</h1>{''.join(contents)}</nav>"
        f"{''.join(map(str, articles))}</body></html>"
    )
