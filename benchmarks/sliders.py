"""How long a notebook's kernel takes to draw the figure again when a slider moves."""

import tempfile
from concurrent.futures import ProcessPoolExecutor

import nbformat
from nbclient import NotebookClient

from actuarial_lib.course.book import Course
from actuarial_lib.course.book.execution import as_notebook
from benchmarks.commands import COLUMNS, keep_to, line
from benchmarks.measure import heading

MOVES = """
import gc, time
from actuarial_lib.course.chapter.widgets import Panel
waits = []
for panel in [found for found in gc.get_objects() if type(found) is Panel]:
    for control in panel.controls:
        for place in range(len(control.options)):
            start = time.perf_counter()
            control.value = place
            waits.append(time.perf_counter() - start)
print(max(waits))
"""


def _longest_wait(name: str) -> float:
    notebook = as_notebook(Course(chosen=(name,)).chapters[0])
    notebook.cells.append(nbformat.v4.new_code_cell(MOVES))
    with tempfile.TemporaryDirectory() as folder:
        NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    return float(notebook.cells[-1].outputs[-1].text)


def run() -> None:
    keep_to(2)
    heading(*COLUMNS)
    names = [chapter.name for chapter in Course().chapters]
    with ProcessPoolExecutor(2) as pool:
        waits = list(pool.map(_longest_wait, names))
    slowest = names[waits.index(max(waits))]
    line(f"the slowest move of any slider ({slowest})", max(waits), 0.25)
