"""Importing a topic, beside importing only the numpy, scipy and pandas modules that it loads."""

import re
import subprocess
import sys
from statistics import median

from benchmarks.measure import heading, row, verdict

TOPICS = ("life", "finance", "losses", "risk", "reserving", "rating", "datasets")
TARGET, ROUNDS = 1.2, 7


def _python(code: str) -> str:
    command = [sys.executable, "-c", code]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def _seconds(modules: str) -> float:
    clock = "time.perf_counter()"
    return float(_python(f"import time; t = {clock}; import {modules}; print({clock} - t)"))


def run() -> None:
    heading("import", "ours", "its dependencies", "ratio", "target")
    for topic in (f"actuarial_lib.{name}" for name in TOPICS):
        loaded = _python(f"import sys, {topic}; print(*sys.modules)").split()
        public = re.compile(r"numpy|pandas|scipy\.[a-z]+")
        baseline = ", ".join(filter(public.fullmatch, loaded))
        pairs = [(_seconds(topic), _seconds(baseline)) for _ in range(ROUNDS)]
        ours, theirs = map(median, zip(*pairs, strict=True))
        outcome = f"{TARGET}×, {verdict(ours <= TARGET * theirs)}"
        row(f"`{topic}`", f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}×", outcome)
