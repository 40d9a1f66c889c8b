"""The hooks, in the order in which a build calls them."""

import gc
import json
import os
import re
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import SphinxError
from sphinx.util import logging
from sphinx_exercise.nodes import exercise_enumerable_node

from actuarial_lib.course import execution, exercises, launch, notebooks, records
from actuarial_lib.course.book import read_chapters
from actuarial_lib.course.errors import BookError
from actuarial_lib.course.printed_values import LedgerError
from actuarial_lib.course.selection import SELECTION_VARIABLE
from actuarial_lib.course.site import pages
from actuarial_lib.course.site.freshness import Freshness

logger = logging.getLogger(__name__)
_PLACEHOLDER = re.compile(r"^% generated: ([\w-]+)(?: (\S+))?$", re.MULTILINE)


class ReproductionError(SphinxError):
    category = "The book does not reproduce"


class Site:
    """One build's executed chapters and ledger."""

    def __init__(self, app: Sphinx, config: Config) -> None:
        root = Path(app.srcdir)
        cache = execution.current_cache(Path(app.outdir).parent)
        config.nb_execution_cache_path = str(cache)
        try:
            self.chapters = execution.execute(read_chapters(root), cache, logger.info)
            self.report = records.gather(self.chapters)
            if not os.environ.get(SELECTION_VARIABLE):
                records.audit(self.report)
            self.repository = launch.repository(root)
            self.notebooks = notebooks.class_notebooks(self.chapters, root)
        except (BookError, LedgerError) as error:
            raise ReproductionError(str(error)) from None
        self.keys = {k: v for c in self.chapters for k, v in records.answer_keys(c).items()}
        self.lite = bool(os.environ.get(launch.LITE_VARIABLE))
        self.freshness = Freshness(app, [cache.name, self.repository, self.lite])

    def outdated(self, app: Sphinx, env: Any, *_: Any) -> list[str]:
        texts = {name: Path(env.doc2path(name)).read_text("utf-8") for name in env.found_docs}
        return self.freshness.to_read({k: self._filled(k, text) for k, text in texts.items()})

    def fill_placeholders(self, app: Sphinx, docname: str, source: list[str]) -> None:
        source[0] = self._filled(docname, source[0])

    def _filled(self, docname: str, text: str) -> str:
        context = pages.Context(self.report, self.chapters, docname)
        return _PLACEHOLDER.sub(lambda m: pages.generate(context, m[1], m[2]), text)

    def add_answer_boxes(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        for exercise in list(doctree.findall(exercise_enumerable_node)):
            label = exercise["label"]
            box = _answer_box(label, self.keys[label]) if label in self.keys else _done_box(label)
            exercise += nodes.raw("", box, format="html")

    def add_buttons(
        self, app: Sphinx, docname: str, template: str, context: dict[str, Any], doctree: Any
    ) -> None:
        for chapter in (chapter for chapter in self.chapters if chapter.docname == docname):
            links = launch.launch_links(self.repository, chapter.name)
            if self.lite:
                links["JupyterLite"] = (
                    f"{context['pathto']('lite/lab/index.html', 1)}?path={chapter.name}.ipynb"
                )
            file = context["pathto"](f"notebooks/{chapter.name}.ipynb", 1)
            buttons = [_button("Notebook", file, "Download this chapter as a notebook", "download")]
            if links:
                choices = [
                    _button(name, url, f"Run this chapter in {name}", "play")
                    for name, url in links.items()
                ]
                group: dict[str, Any] = {
                    "type": "group",
                    "tooltip": "Run this chapter",
                    "icon": "fas fa-rocket",
                }
                buttons.append(group | {"buttons": choices, "label": "launch-buttons"})
            context["header_buttons"][:0] = buttons

    def write_files(self, app: Sphinx, error: Exception | None) -> None:
        if error is None:
            text = json.dumps(self.report, indent=1, ensure_ascii=False, allow_nan=False)
            Path(app.outdir, "reproduction.json").write_text(text + "\n", encoding="utf-8")
            notebooks.write_notebooks(self.notebooks, Path(app.outdir, "notebooks"), replace=True)


def _answer_box(label: str, key: exercises.AnswerKey) -> str:
    return (
        f'<form class="answer-box" data-exercise="{escape(label)}" '
        f'data-key="{exercises.encode({"key": key})}">'
        f'<label for="answer-{escape(label)}">Your answer ({escape(key.prompt)})</label>'
        f'<input id="answer-{escape(label)}" type="text" autocomplete="off">'
        '<button type="submit">Check</button><output aria-live="polite"></output></form>'
    )


def _done_box(label: str) -> str:
    return (
        f'<label class="done-box"><input type="checkbox" data-exercise="{escape(label)}"> '
        'I have done this exercise.<span role="status"></span></label>'
    )


def _button(text: str, url: str, tooltip: str, icon: str) -> dict[str, Any]:
    looks = {"icon": f"fas fa-{icon}", "label": f"{text.lower()}-button"}
    return {"type": "link", "url": url, "tooltip": tooltip, "text": text, **looks}


def _list_citations(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Docutils gives a citation a role that screen readers no longer take for a list's item."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def _start(app: Sphinx, config: Config) -> None:
    # Sphinx loads millions of nodes that are never garbage, and Python would keep scanning them.
    gc.set_threshold(1_000_000)
    site = Site(app, config)
    config.html_static_path = [*config.html_static_path, str(Path(__file__).with_name("static"))]
    app.connect("env-get-outdated", site.outdated)
    app.connect("source-read", site.fill_placeholders)
    app.connect("env-updated", site.freshness.to_write)
    app.connect("doctree-resolved", site.add_answer_boxes)
    app.connect("html-page-context", site.add_buttons, priority=900)
    app.connect("build-finished", site.write_files)
    app.connect("build-finished", site.freshness.stamp, priority=900)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _start)
    app.connect("html-page-context", _list_citations)
    app.add_css_file("book.css", priority=900)
    for script in ("progress", "answers", "overview", "sliders", "scrolling"):
        app.add_js_file(f"{script}.js", loading_method="defer")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
