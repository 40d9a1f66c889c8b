"""The ``actuarial-course`` command."""

import argparse
import importlib.util
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path


def _notebooks(folder: Path) -> int:
    from actuarial_lib.course import book, execution, notebooks

    root = book.book_root()
    # A checkout shares the cache of `make book`; an installed package may be read-only.
    build_folder = root / "_build" if (root / "pyproject.toml").is_file() else folder
    cache = execution.current_cache(build_folder)
    try:
        chapters = execution.execute(book.read_chapters(root), cache, print)
        files = notebooks.class_notebooks(chapters, root)
    except book.BookError as error:
        print(error, file=sys.stderr)
        return 1
    for path in notebooks.write_notebooks(files, folder):
        print(f"kept your {path}; move it away to get a fresh copy")
    print(f"The notebooks are in {folder}, and their solutions in {folder / 'solutions'}.")
    return 0


def _build(folder: Path) -> int:
    from actuarial_lib.course.book import book_root

    jupyter_book = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    strict = ["-W", "-n", "--keep-going", "--all"]
    return subprocess.call(
        [*jupyter_book, "build", str(book_root()), "--path-output", str(folder), *strict]
    )


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="actuarial-course", description="Use the book's chapters."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, action, summary in (
        ("notebooks", _notebooks, "write the class notebooks to DIR, keeping any you have edited"),
        ("build", _build, "build the website into DIR/_build/html"),
    ):
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("folder", type=Path, metavar="DIR")
        command.set_defaults(action=action)
    options = parser.parse_args(arguments)
    if importlib.util.find_spec("jupyter_book") is None:
        parser.error('this needs the book extra: run pip install ".[book]" in a clone')
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
        return int(options.action(options.folder.resolve()))
    except OSError as error:
        parser.error(f"cannot write to {options.folder}: {error}")
