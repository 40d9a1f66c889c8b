"""The book's products: the class notebooks, the website and the PDF."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from actuarial_lib.course import execution, launch, notebooks, selection
from actuarial_lib.course.book import book_root, read_chapters
from actuarial_lib.course.errors import BookError, require_extra


def write_class_notebooks(folder: Path, names: Sequence[str]) -> None:
    root = book_root()
    # A checkout shares the cache of `make book`; an installed package may be read-only.
    cache = execution.current_cache(
        root / "_build" if (root / "pyproject.toml").is_file() else folder
    )
    chapters = execution.execute(selection.choose(read_chapters(root), names), cache, print)
    for path in notebooks.write_notebooks(notebooks.class_notebooks(chapters, root), folder):
        print(f"kept your {path}; move it away to get a fresh copy")
    print(f"The notebooks are in {folder}, and their solutions in {folder / 'solutions'}.")


def build_site(folder: Path, names: Sequence[str], lite: bool = False) -> Path:
    """Write ``folder/_build/html``, and return the folder of sources that it was built from."""
    source, build, environment = book_root(), folder / "_build", dict(os.environ)
    if lite:
        require_extra("lite", "jupyterlite_core", "jupyterlite_pyodide_kernel")
        environment[launch.LITE_VARIABLE] = "1"
    if names:
        selection.write_selection(source, names, build / "selection")
        source, environment[selection.SELECTION_VARIABLE] = build / "selection", "1"
    # Pages of an earlier choice of chapters must not linger in the site.
    for stale in ("html", ".doctrees"):
        shutil.rmtree(build / stale, ignore_errors=True)
    jupyter_book = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    options = ["--path-output", str(folder), "-W", "-n", "--keep-going", "--all"]
    if subprocess.call([*jupyter_book, "build", str(source), *options], env=environment):
        raise BookError("The book was not built. The cause is above.")
    if lite:
        launch.build_lite(build / "html")
    return source


def build_pdf(folder: Path, names: Sequence[str]) -> None:
    require_extra("pdf", "playwright", "pypdf")
    from actuarial_lib.course.pdf import write_pdf

    source, target = (
        build_site(folder, names),
        folder / "_build" / "actuarial-papers-reproduced.pdf",
    )
    print("Printing, which takes a few minutes for the whole book.", flush=True)
    print(f"Wrote {write_pdf(source, folder / '_build' / 'html', target)} pages to {target}.")
