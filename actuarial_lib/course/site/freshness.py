"""Which pages a build may leave as the last one wrote them.

Sphinx alone would skip too much: it does not know that a page shows the ledger, and it forgets the
warnings of a page that it does not read again. So a page is kept only on the word of a stamp, which
a build removes when it starts and writes when it ends without a warning.
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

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
            sorted(env.get_domain("math").equations.items()),
            sorted({target.key for citation in citations for target in citation.targets}),
        ]
    )


class Freshness:
    """``shared`` is what every page depends on, apart from the book's settings and this package."""

    def __init__(self, app: Sphinx, shared: Iterable[object]) -> None:
        self.path = Path(app.doctreedir, STAMP)
        try:
            self.last = json.loads(self.path.read_text(encoding="utf-8"))
        except (OSError, ValueError):
            self.last = {}
        self.path.unlink(missing_ok=True)
        settings = ("_config.yml", "_toc.yml", *app.config.bibtex_bibfiles)
        files = [Path(app.srcdir, name) for name in settings]
        files += sorted(Path(__file__).parents[1].rglob("*.py"))
        files += sorted(Path(__file__).with_name("static").glob("*.*"))
        everywhere = [*shared, str(app.outdir), *(path.read_bytes() for path in files)]
        self.now: dict[str, Any] = {"shared": _digest(everywhere)}

    def to_read(self, texts: dict[str, str]) -> list[str]:
        """The pages whose text, with its generated parts, differs from the last clean build's."""
        self.now["pages"] = {name: _digest([text]) for name, text in texts.items()}
        kept = self.last["pages"] if self.last.get("shared") == self.now["shared"] else {}
        return sorted(name for name, text in self.now["pages"].items() if kept.get(name) != text)

    def to_write(self, app: Sphinx, env: Any) -> list[str]:
        """Every page if the outline changed, so that a link to a lost target is reported."""
        self.now["outline"] = _outline(env)
        return [] if self.last.get("outline") == self.now["outline"] else sorted(env.found_docs)

    def stamp(self, app: Sphinx, error: Exception | None) -> None:
        # Sphinx has no public count of its warnings.
        if error is None and not app._warncount:
            self.path.write_text(json.dumps(self.now), encoding="utf-8")
