"""What a reader can use on a page: answer boxes, and the buttons that run a chapter."""

from collections.abc import Callable
from html import escape
from typing import Any

from actuarial_lib.course.book import Chapter, Course
from actuarial_lib.course.chapter import answers
from actuarial_lib.course.chapter.answers import FormulaKey, FunctionKey, Solved
from actuarial_lib.course.outputs import launch


def exercise_box(label: str, answer: Solved | None, practice: str = "") -> str:
    """A box for the answer if it is a number or a formula, and otherwise one to tick.

    If the exercise has other numbers, ``practice`` names the chapter that holds them.
    """
    practice = practice and f' data-practice="{escape(practice)}"'
    label = escape(label)
    tick = (
        f'<label class="done-box"><input type="checkbox" data-exercise="{label}"> '
        'I have done this exercise.<span role="status"></span></label>'
    )
    if answer is None:
        return tick
    if isinstance(answer, FunctionKey):
        call = f"paper.check(&quot;{label}&quot;, {escape(answer.name)})"
        where = "In this chapter's notebook, {} tries your function on several inputs."
        return f'<div class="in-notebook">{where.format(f"<code>{call}</code>")}</div>{tick}'
    key = answers.key_of(answer)
    looks = "answer-box formula-box" if isinstance(key, FormulaKey) else "answer-box"
    return (
        f'<form class="{looks}" data-exercise="{label}"{practice} '
        f'data-key="{answers.encode({"key": key})}">'
        f'<label for="answer-{label}">Your answer ({escape(key.prompt)})</label>'
        f'<input id="answer-{label}" type="text" autocomplete="off" autocapitalize="off" '
        'spellcheck="false"><button type="submit">Check</button>'
        '<output aria-live="polite"></output></form>'
    )


def header_buttons(
    course: Course, chapter: Chapter, path_to: Callable[[str], str]
) -> list[dict[str, Any]]:
    """In the form that sphinx-book-theme takes."""
    file = path_to(f"notebooks/{chapter.name}.ipynb")
    buttons = [_button("Notebook", file, "Download this chapter as a notebook", "download")]
    links = launch.launch_links(course.repository, chapter.name)
    if course.lite:
        links["JupyterLite"] = f"{path_to('lite/lab/index.html')}?path={chapter.name}.ipynb"
    if links:
        choices = [_button(n, url, f"Run this chapter in {n}", "play") for n, url in links.items()]
        looks = {"tooltip": "Run this chapter", "icon": "fas fa-rocket", "label": "launch-buttons"}
        buttons.append({"type": "group", "buttons": choices, **looks})
    return buttons


def _button(text: str, url: str, tooltip: str, icon: str) -> dict[str, Any]:
    looks = {"icon": f"fas fa-{icon}", "label": f"{text.lower()}-button"}
    return {"type": "link", "url": url, "tooltip": tooltip, "text": text, **looks}
