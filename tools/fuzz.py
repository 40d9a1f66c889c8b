"""Fuzz the file readers with atheris. A file is read, or refused in the library's own words."""

import sys
import tempfile
import traceback
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import atheris
import numpy as np

with atheris.instrument_imports(include=["actuarial_lib"]):
    from actuarial_lib.course.assignments import read_class_list
    from actuarial_lib.finance import read_yield_curve
    from actuarial_lib.life import read_life_table
    from actuarial_lib.losses import read_losses
    from actuarial_lib.reserving import read_triangle

#: The first byte of an input chooses the reader, and the rest is the file.
READERS: list[tuple[Any, list[str]]] = [
    (
        lambda path: read_triangle(path).latest,
        [
            "Paid\nyear;12;24;36\n2022;1.200,5;1.500;(20)\n2023;990;1.100;\n2024;7;;\nTotal;;;",
            "origin,valuation,paid\n2023-01-01,2023-12-31,5\n2023-01-01,2024-12-31,8\n",
        ],
    ),
    (
        lambda path: read_triangle(path, cumulative=False).latest,
        ["origin\tdev\tpaid\n2023Q4\t0\t1,000\n2023Q4\t1\t-\n2024Q1\t0\t$3e2\n"],
    ),
    (read_losses, ['Claim no,Loss\n1,"1,200.50"\n2,€ 830\nTotal,"2,030.50"\n']),
    (
        lambda path: read_life_table(path).death_probabilities,
        ["Age;lx\n98;1000\n99;600\n100+;10\n", "x,qx (%)\n0,1.5\n1,50%\n2,100\n"],
    ),
    (lambda path: read_yield_curve(path).rates, ["Term;Yield\n6M;-0,5%\n10Y;2,0%\n"]),
    (lambda path: len(read_class_list(path)), ["id,first name,surname\ns1,A,B\ns2,C,D\n"]),
]


def try_one(file: Path, data: bytes) -> None:
    if not data:
        return
    file.write_bytes(data[1:])
    try:
        result = READERS[data[0] % len(READERS)][0](file)
    except ValueError as error:
        while isinstance(error.__context__, ValueError) and str(error.__context__) in str(error):
            error = error.__context__
        if not (traceback.extract_tb(error.__traceback__)[-1].line or "").startswith("raise"):
            raise
    else:
        if not np.all(np.isfinite(result)):
            raise AssertionError("The reader returned a value that is not a finite number.")


def main() -> None:
    warnings.simplefilter("ignore", UserWarning)
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as temporary:
        corpus = Path(temporary, "corpus")
        corpus.mkdir()
        for number, (_, samples) in enumerate(READERS):
            for place, sample in enumerate(samples):
                (corpus / f"{number}-{place}").write_bytes(bytes([number]) + sample.encode())
        options = ["-max_total_time=300", "-max_len=400", "-timeout=10", *sys.argv[1:]]
        inputs = [] if any(option[0] != "-" for option in options) else [str(corpus)]
        one = partial(try_one, Path(temporary, "table.csv"))
        atheris.Setup([sys.argv[0], *options, *inputs], one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
