"""Timing, peak memory, and the lines of the report."""

import time
import tracemalloc
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any


@dataclass(frozen=True)
class Measurement:
    result: Any
    seconds: float
    megabytes: float


def seconds(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def measure(works: Sequence[Callable[[], Any]], rounds: int) -> list[Measurement]:
    """The median time of each. They take turns, so that a busy moment falls on all alike."""
    results = [work() for work in works]
    # A quick one is repeated for about 50 ms, as a student's loop would repeat it.
    repeats = [max(1, int(0.05 / seconds(work))) for work in works]
    times = [
        [sum(seconds(work) for _ in range(n)) / n for work, n in zip(works, repeats, strict=True)]
        for _ in range(rounds)
    ]
    columns = zip(results, zip(*times, strict=True), works, strict=True)
    return [Measurement(result, median(own), _megabytes(work)) for result, own, work in columns]


def _megabytes(work: Callable[[], Any]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def heading(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"
