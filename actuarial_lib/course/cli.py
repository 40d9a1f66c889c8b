"""The ``actuarial-course`` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from actuarial_lib.course import assignments
from actuarial_lib.course.errors import BookError, require_extra


def _book(options: argparse.Namespace) -> None:
    require_extra("book", "jupyter_book", "sphinx_exercise")
    from actuarial_lib.course import building

    folder, names = options.folder.resolve(), _names(options.chapters)
    if options.command == "notebooks":
        building.write_class_notebooks(folder, names)
    elif options.command == "build":
        building.build_site(folder, names, options.lite)
    else:
        building.build_pdf(folder, names)


def _assign(options: argparse.Namespace) -> None:
    students = assignments.read_class_list(options.class_list, sheet=options.sheet)
    folder, name = options.folder, options.name
    assignments.assign(folder, name, _names(options.exercises), students, seed=options.seed)
    print(f"Wrote notebooks for {len(students)} students to {folder / 'handouts' / name},")
    print(f"and the answers to {folder / 'keys' / name}.xlsx. Keep the folder keys to yourself.")


def _exercises(_: argparse.Namespace) -> None:
    for label, question in assignments.QUESTIONS.items():
        print(f"{label:26}{question.chapter:22}{question.title}")


def _names(given: Sequence[str]) -> list[str]:
    return [name for text in given for name in text.replace(",", " ").split()]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="actuarial-course", description="Use the book's chapters."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")
    made = {}
    for name, action, summary in (
        ("notebooks", _book, "write the class notebooks to DIR, keeping any you have edited"),
        ("build", _book, "build the website into DIR/_build/html"),
        ("pdf", _book, "build the website, and print it to a PDF in DIR/_build"),
        ("assign", _assign, "write an assignment with each student's own numbers into DIR"),
        ("exercises", _exercises, "list the exercises that can be assigned"),
    ):
        made[name] = command = commands.add_parser(name, help=summary, description=summary)
        command.set_defaults(action=action)
        if action is not _exercises:
            command.add_argument("folder", type=Path, metavar="DIR")
        if action is _book:
            text = "only these, such as chain-ladder tweedie"
            command.add_argument("--chapters", nargs="+", default=[], metavar="NAME", help=text)
    made["build"].add_argument("--lite", action="store_true", help="add JupyterLite to the site")
    add = made["assign"].add_argument
    add("--class-list", required=True, type=Path, metavar="FILE", help="CSV or xlsx")
    add("--exercises", required=True, nargs="+", metavar="LABEL", help="see the command exercises")
    add("--name", default="assignment", help="the assignment's name in nbgrader")
    add("--seed", type=int, default=0, help="another seed gives other numbers")
    add("--sheet", help="the sheet of a workbook that has several")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.action(options)
    except (BookError, OSError, ValueError) as error:
        print(f"actuarial-course: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
