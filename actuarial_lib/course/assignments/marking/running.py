"""Has nbgrader run each submission: in a kernel and a folder of its own, under a time limit.

The key is not in that kernel. Only the values of the answers come back, to be judged outside.
"""

from __future__ import annotations

import contextlib
import json
import logging
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from actuarial_lib.course.assignments.marking import in_kernel
from actuarial_lib.course.book.kernels import ONE_THREAD, kernels_at_once

_REPORT = "report_answers()"
#: A kernel that does not come up is no fault of the student's, so it gets more chances.
STARTS = 3
#: However a student's code calls pip, it installs nothing in the Python that marks the others.
_NO_INSTALLS = {"PIP_DRY_RUN": "1", "PIP_NO_INDEX": "1"}


@dataclass(frozen=True)
class Job:
    """The cells, and the student's other files by their names."""

    code: list[str]
    files: Mapping[str, bytes]
    seconds: float


@dataclass(frozen=True)
class Run:
    """The last value of each answer, the cells' errors, and why it did not get to its end."""

    answers: dict[str, Any] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    stopped: str = ""


def run_all(jobs: Mapping[str, Job]) -> Iterator[tuple[str, Run]]:
    """The runs as they end. Each thread has its own process, which may be killed alone."""
    own, workers = threading.local(), list[ProcessPoolExecutor]()

    def in_worker(job: Job) -> Run:
        if getattr(own, "worker", None) is None:
            own.worker = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
            workers.append(own.worker)
        try:
            return own.worker.submit(run, job).result()
        except BrokenProcessPool:
            own.worker = None
            return Run(stopped="it ended the process that was marking it")

    threads = ThreadPoolExecutor(kernels_at_once())
    try:
        names = {threads.submit(in_worker, job): name for name, job in jobs.items()}
        for future in as_completed(names):
            yield names[future], future.result()
    finally:
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.shutdown()


def run(job: Job) -> Run:
    for _ in range(STARTS):
        if (found := _attempt(job)) is not None:
            return found
    raise OSError(
        "No Python kernel could be started. Check that jupyter kernelspec list has python3."
    )


def _attempt(job: Job) -> Run | None:
    from nbformat import v4

    source = Path(in_kernel.__file__).read_text(encoding="utf-8")
    sources = [f"(lambda names: exec({source!r}, names) or names['prepare'](get_ipython()))({{}})"]
    # The answers are fetched after each cell that may set one, so a later crash loses none.
    for cell in job.code:
        sources += [cell, _REPORT] if "answer_" in cell else [cell]
    notebook = v4.new_notebook(cells=list(map(v4.new_code_cell, [*sources, _REPORT])))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        work = Path(folder, "work")
        work.mkdir()
        for name, content in job.files.items():
            with contextlib.suppress(OSError, ValueError):  # a name that this system cannot have
                (work / Path(name).name).write_bytes(content)
        stopped = _execute(notebook, work, job.seconds)
    if notebook.cells[0].execution_count is None:
        return None
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    reports = [o.data[in_kernel.REPORT] for o in outputs if in_kernel.REPORT in o.get("data", ())]
    errors = [
        _error_text(o)
        for o in outputs
        if o.output_type == "error" and o.ename != "KeyboardInterrupt"
    ]
    return Run(_read_report(reports[-1]) if reports else {}, list(dict.fromkeys(errors)), stopped)


def _read_report(text: str) -> dict[str, Any]:
    try:
        return dict(json.loads(text))
    except (TypeError, ValueError):
        return {}


def _error_text(output: Any) -> str:
    if output.ename == "CellTimeoutError":
        return "A cell ran for too long, and was interrupted."
    return re.sub(r"\s+", " ", f"{output.ename}: {output.evalue}")[:200]


def _execute(notebook: Any, folder: Path, seconds: float) -> str:
    """Fill in the outputs, and say why the run ended early if it did."""
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager
    from nbgrader.preprocessors import Execute

    # With no folders to look in, the kernel is that of this very Python.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    if sys.platform != "win32":  # kernels that start together could otherwise choose one port
        manager.transport, manager.ip = "ipc", str(folder.with_name("kernel"))
    log = logging.getLogger(__name__)
    log.disabled = True
    # One endless cell leaves time for the others.
    runner = Execute(timeout=max(round(seconds / 3), 1), shutdown_kernel="immediate", log=log)
    runner.nb, runner.km, runner.owns_km = notebook, manager, True
    runner.resources = {"metadata": {"path": str(folder)}}
    is_late = threading.Event()

    def stop() -> None:
        is_late.set()
        with contextlib.suppress(AttributeError, OSError, TypeError):  # it has just ended
            os.kill(manager.provisioner.pid, getattr(signal, "SIGKILL", signal.SIGTERM))  # type: ignore[union-attr]

    watch = threading.Timer(seconds, stop)
    runner.on_notebook_start = lambda **_: watch.start()
    own = {"IPYTHONDIR": str(folder.with_name("ipython")), "MPLBACKEND": "Agg"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    try:
        runner.execute(env=os.environ | ONE_THREAD | _NO_INSTALLS | own, **quiet)
    except Exception as error:  # a kernel can die in many ways, and each is this submission's alone
        is_slow = is_late.is_set() or isinstance(error, TimeoutError)
        return "it ran for too long" if is_slow else "its Python crashed"
    finally:
        watch.cancel()
    return ""
