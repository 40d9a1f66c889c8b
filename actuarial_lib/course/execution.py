"""Execute the chapters in parallel, into the cache that Jupyter Book reads."""

import hashlib
import importlib
import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_cache.cache.db import NbCacheRecord
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from sqlalchemy.exc import DatabaseError

from actuarial_lib._progress import BUILD_VARIABLE
from actuarial_lib.course.book import Chapter
from actuarial_lib.course.errors import BookError
from actuarial_lib.course.printed_values import printed_folder

LIBRARY = Path(__file__).resolve().parents[1]
CELL_TIMEOUT_SECONDS = 300
# No chapter imports these, so a change to them leaves the cache valid.
_NOT_RUN = re.compile(r"course/(site|assignments|building|cli|launch|notebooks|pdf|selection)\b")
# Each chapter gets one core: the parallelism is between chapters.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def fingerprint(library: Path = LIBRARY) -> str:
    """A digest of all that a chapter's outputs depend on, apart from its own code.

    jupyter-cache looks only at a notebook's cells, and would serve stale results without this.
    """
    digest = hashlib.sha256()
    for package in ("numpy", "scipy", "pandas", "matplotlib", "sympy"):
        digest.update(version(package).encode())
    code = [path for suffix in ("py", "csv") for path in library.rglob(f"*.{suffix}")]
    code = [path for path in code if not _NOT_RUN.match(path.relative_to(library).as_posix())]
    for path in sorted([*code, *printed_folder().glob("*.toml")]):
        digest.update(path.name.encode() + b"\0" + path.read_bytes() + b"\0")
    return digest.hexdigest()[:16]


def current_cache(build_folder: Path) -> Path:
    """The cache for today's library; those for other versions of it are deleted."""
    cache = build_folder / ".jupyter_cache" / fingerprint()
    cache.mkdir(parents=True, exist_ok=True)
    for other in cache.parent.iterdir():
        if other != cache and re.fullmatch(r"[0-9a-f]{16}", other.name):
            shutil.rmtree(other)
    return cache


def execute(chapters: Sequence[Chapter], folder: Path, say: Callable[[str], None]) -> list[Chapter]:
    """Return the chapters with their outputs, executing those that the cache lacks."""
    cache = _open_cache(folder)
    pending = [chapter for chapter in chapters if not _is_cached(cache, chapter)]
    if pending:
        say(f"executing {len(pending)} of {len(chapters)} chapters")
        # On a fresh machine this builds the font cache, which a kernel would announce on stderr.
        importlib.import_module("matplotlib.font_manager")
    failures = []
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        running = {pool.submit(run_notebook, chapter): chapter for chapter in pending}
        for future in as_completed(running):
            chapter = running[future]
            try:
                seconds = future.result()
            except BookError as error:
                failures.append(str(error))
                continue
            data = {"execution_seconds": seconds}
            bundle = CacheBundleIn(chapter.notebook, chapter.docname, data=data)
            cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            say(f"executed {chapter.docname} in {seconds:.1f} s")
    if failures:
        raise BookError("\n\n".join(failures))
    return [Chapter(c.docname, cache.merge_match_into_notebook(c.notebook)[1]) for c in chapters]


def _open_cache(folder: Path) -> Any:
    """An interrupted build can leave half a database, which is then thrown away."""
    try:
        get_cache(folder).list_cache_records()
    except DatabaseError:
        shutil.rmtree(folder)
    return get_cache(folder)


def _is_cached(cache: Any, chapter: Chapter) -> bool:
    """The cache writes its record before its file, so a record alone proves nothing."""
    try:
        record = cache.match_cache_notebook(chapter.notebook)
    except KeyError:
        return False
    try:
        cache.get_cache_bundle(record.pk)
    except (KeyError, OSError, ValueError):
        NbCacheRecord.remove_record(record.pk, cache.db)
        return False
    return True


def run_notebook(chapter: Chapter, record_timing: bool = False) -> float:
    """Fill in the outputs and return the seconds taken. An error or a warning is a failure."""
    start = time.perf_counter()
    environment = (
        os.environ | _ONE_THREAD | {"ACTUARIAL_PRINTED": str(printed_folder()), BUILD_VARIABLE: "1"}
    )
    with tempfile.TemporaryDirectory() as empty:
        client = NotebookClient(
            chapter.notebook,
            timeout=CELL_TIMEOUT_SECONDS,
            record_timing=record_timing,
            shutdown_kernel="immediate",
            resources={"metadata": {"path": empty}},
            extra_arguments=["--log-level=ERROR"],
        )
        try:
            client.execute(env=environment)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            plain = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
            raise BookError(f"{chapter.docname} failed:\n{plain}") from None
    for cell in chapter.notebook.cells:
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                raise BookError(f"{chapter.docname} gave a warning:\n{output.text[:1000]}")
    return time.perf_counter() - start
