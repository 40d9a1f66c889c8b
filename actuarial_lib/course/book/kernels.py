"""How many notebooks run side by side, and for how long. Each gets one core."""

import os

#: A kernel takes up to 500 MB, so this many fit on a laptop.
MOST_KERNELS = 8
#: For a student's submission, unless the lecturer sets another limit.
SECONDS_A_NOTEBOOK = 90
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def kernels_at_once() -> int:
    """By the cores that this process may use, which in a container are not all the machine's."""
    has_affinity = hasattr(os, "sched_getaffinity")
    return min(len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1, MOST_KERNELS)
