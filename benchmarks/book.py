"""Each chapter on one core, and the whole book from cold and after an edit."""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from functools import partial
from pathlib import Path

import nbformat

from actuarial_lib.course.book import Chapter, book_root, read_chapters
from actuarial_lib.course.execution import run_notebook
from benchmarks.measure import heading, row, seconds, verdict

EDITED = "chapters/reserving/tweedie.md"
# In kB. Linux's ru_maxrss would count the memory of the process that started the kernel.
PEAK = (
    "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    if sys.platform == "linux"
    else "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000)"
)


def _keep_to(cores: int) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])


def _chapter(chapter: Chapter) -> tuple[float, float, float]:
    """Its seconds, those of its slowest cell, and its kernel's peak megabytes."""
    cells = chapter.notebook.cells
    cells.append(nbformat.v4.new_code_cell(PEAK))
    total = run_notebook(chapter, record_timing=True)
    stamps = [cell.metadata.execution for cell in cells if cell.metadata.get("execution")]
    slowest = max(
        datetime.fromisoformat(stamp["iopub.status.idle"])
        - datetime.fromisoformat(stamp["iopub.status.busy"])
        for stamp in stamps
    )
    return total, slowest.total_seconds(), int(cells[-1].outputs[0].text) / 1000


def _build(folder: Path) -> None:
    command = [str(Path(sys.executable).with_name("jupyter-book")), "build", str(folder)]
    command += ["-W", "-n", "--keep-going"]
    subprocess.run(command, check=True, capture_output=True, preexec_fn=partial(_keep_to, 2))


def _line(work: str, value: float, target: float, unit: str = "s") -> None:
    row(work, f"{value:.3g} {unit}", f"{target} {unit}, {verdict(value <= target)}")


def run() -> None:
    heading("work", "measured", "target")
    chapters = read_chapters(book_root())
    with ProcessPoolExecutor(1, initializer=_keep_to, initargs=(1,)) as pool:
        results = list(pool.map(_chapter, chapters))
    limits = [("slowest chapter", 15, "s"), ("slowest cell", 5, "s"), ("most memory", 1000, "MB")]
    for values, (work, target, unit) in zip(zip(*results, strict=True), limits, strict=True):
        name = chapters[values.index(max(values))].name
        _line(f"{work}, on one core ({name})", max(values), target, unit)

    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        shutil.copytree(book_root() / "chapters", folder / "chapters")
        for name in ("_config.yml", "_toc.yml", "index.md"):
            shutil.copy(book_root() / name, folder)
        _line("the whole book from cold, on two cores", seconds(partial(_build, folder)), 240)
        with (folder / EDITED).open("a", encoding="utf-8") as chapter:
            chapter.write("\n```{code-cell} ipython3\n1 + 1\n```\n")
        _line("after editing one chapter's code", seconds(partial(_build, folder)), 30)
