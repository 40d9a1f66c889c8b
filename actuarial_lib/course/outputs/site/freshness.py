"""Which pages a build may leave as the last one wrote them.

Sphinx alone would skip too much: it does not know that a page shows the ledger, and it forgets the
warnings of a page that it does not read again. So a page is kept only on the word of a stamp, which
a build removes when it starts and writes when it ends without a warning.
"""

import hashlib
import json
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from actuarial_lib.course.book import Course
from actuarial_lib.course.outputs.site.draft import DRAFT
from actuarial_lib.course.writing import write_whole

STAMP = "clean-build.json"


def _digest(parts: Iterable[object]) -> str:
    return hashlib.sha256("\0".join(map(repr, parts)).encode()).hexdigest()


def _outline(env: Any) -> str:
    """All that one page can show of another: titles, targets, numbers and citations."""
    citations = env.get_domain("cite").citation_refs
    return _digest(
        [
            sorted((name, title.astext()) for name, title in env.titles.items()),
            sorted(env.get_domain("std").labels.items()),
            sorted(env.get_domain("std").anonlabels.items()),
            sorted(getattr(env, "proof_list", {}).items()),
            sorted(env.get_domain("math").equations.items()),
            sorted(env.get_domain("py").objects.items()),
            sorted({target.key for citation in citations for target in citation.targets}),
        ]
    )


def _shared(app: Sphinx, course: Course) -> str:
    """All that every page depends on: the course, its settings, and this package's code."""
    package = Path(__file__).parents[2]
    files = sorted(
        path for end in ("py", "js", "css", "html") for path in package.rglob(f"*.{end}")
    )
    works = [(key, repr(work.entry)) for key, work in course.works.items()]
    settings = [
        course.settings(),
        course.title,
        course.config,
        course.contents.tree,
        works,
        str(app.outdir),
    ]
    return _digest([*settings, *(path.read_bytes() for path in files)])


class Freshness:
    def __init__(self, app: Sphinx, course: Course) -> None:
        self.path = Path(app.doctreedir, STAMP)
        self.now: dict[str, Any] = {"shared": _shared(app, course)}
        try:
            self.last = json.loads(self.path.read_text(encoding="utf-8"))
        except (OSError, ValueError):
            self.last = {}
        self.path.unlink(missing_ok=True)
        if self.last.get("shared") != self.now["shared"]:
            # Neither half a file nor a page of another choice of chapters may linger.
            self.last = {}
            shutil.rmtree(app.doctreedir, ignore_errors=True)
            if Path(app.outdir).name == DRAFT:
                shutil.rmtree(app.outdir, ignore_errors=True)

    def to_read(self, pages: Mapping[str, Iterable[object]]) -> list[str]:
        """The pages whose text or outputs differ from the last clean build's."""
        self.now["pages"] = {name: _digest(parts) for name, parts in pages.items()}
        kept = self.last.get("pages", {})
        return sorted(name for name, now in self.now["pages"].items() if kept.get(name) != now)

    def to_write(self, app: Sphinx, env: Any) -> list[str]:
        """Every page if the outline changed, so that a link to a lost target is reported."""
        self.now["outline"] = _outline(env)
        return [] if self.last.get("outline") == self.now["outline"] else sorted(env.found_docs)

    def stamp(self) -> None:
        write_whole(self.path, json.dumps(self.now))
