"""Figures with sliders. Every position is computed in advance, so the site needs no kernel."""

from __future__ import annotations

import itertools
import json
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from actuarial_lib import _checks as check
from actuarial_lib._display import Readable
from actuarial_lib._types import Array

MAX_POSITIONS = 400
Frame: TypeAlias = tuple[pd.DataFrame, str]
#: From the sliders' positions, by name, to the lines; or to the lines and a sentence about them.
Compute: TypeAlias = Callable[..., pd.DataFrame | pd.Series | Frame]


@dataclass(frozen=True, repr=False)
class Slider(Readable):
    """One parameter of a figure.

    Parameters
    ----------
    label : str
        What the reader sees beside it.
    values : sequence
        The positions, from left to right.
    start : object, optional
        Where it starts; by default in the middle. A number that is no position becomes one.
    shown : str
        The format in which a position is shown.

    Examples
    --------
    >>> from actuarial_lib.course import Slider
    >>> Slider("Interest", [0.01, 0.02, 0.03], shown="{:.0%}").describe(0.02)
    'Interest: 2%'
    """

    label: str
    values: Sequence[object] | Array
    start: object = None
    shown: str = "{}"

    def __post_init__(self) -> None:
        values = list(self.values)
        if len(values) < 2:
            raise ValueError(f"The slider {self.label!r} needs two values or more.")
        start = values[len(values) // 2] if self.start is None else self.start
        if not any(_is_same(value, start) for value in values):
            values = sorted([*values, start], reverse=bool(values[0] > values[-1]))  # type: ignore[operator, type-var]
        check.store(self, values=values, start=start)

    @property
    def place(self) -> int:
        """That of the start among the positions, counted from 0."""
        return [_is_same(value, self.start) for value in self.values].index(True)

    def text(self, value: object) -> str:
        """A position in the slider's format, with more decimals if it needs them.

        Parameters
        ----------
        value : object
            The position.

        Returns
        -------
        str
            Such as ``2.5%``.
        """
        fixed = re.search(r"\.(\d+)([f%])\}", self.shown)
        if fixed is None or not isinstance(value, float):
            return self.shown.format(value)
        size, least = value * (100 if fixed[2] == "%" else 1), int(fixed[1])
        enough = (n for n in range(least, least + 3) if _is_same(round(size, n), size))
        return self.shown.replace(fixed[0], f".{next(enough, least + 3)}{fixed[2]}}}").format(value)

    def describe(self, value: object) -> str:
        """The label with a position.

        Parameters
        ----------
        value : object
            The position.

        Returns
        -------
        str
            The text under a still picture, such as ``Interest: 2%``.
        """
        return f"{self.label}: {self.text(value)}"


def _is_same(one: object, other: object) -> bool:
    """Positions from ``np.arange`` can be off in their last bit."""
    if isinstance(one, float | int) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
    return bool(one == other)


@dataclass(frozen=True)
class LiveFigure:
    """Lines against one variable, for each position of the sliders."""

    compute: Compute
    sliders: Mapping[str, Slider]
    xlabel: str
    ylabel: str
    log_y: bool

    @property
    def positions(self) -> list[tuple[object, ...]]:
        """Every setting of the sliders, with the last running fastest."""
        grids = [slider.values for slider in self.sliders.values()]
        count = math.prod(map(len, grids))
        check.require(
            "the number of positions", count, count <= MAX_POSITIONS, f"at most {MAX_POSITIONS}"
        )
        return list(itertools.product(*grids))

    def label(self, axes: Axes) -> None:
        axes.set(xlabel=self.xlabel, ylabel=self.ylabel, yscale="log" if self.log_y else "linear")

    def draw(self, axes: Axes, lines: pd.DataFrame) -> None:
        for name, line in lines.items():
            axes.plot(line, label=name, marker="o" if len(line) <= 15 else "", markersize=4)
        axes.legend()

    def frame(self, values: Sequence[object]) -> Frame:
        position = dict(zip(self.sliders, values, strict=True))
        result = self.compute(**position)
        lines, note = result if isinstance(result, tuple) else (result, "")
        lines = pd.DataFrame(lines).astype(float)
        check_heights = check.positive if self.log_y else check.real
        check_heights(f"a line at {position}", lines)
        check.real(f"a line at {position}", lines.index)
        return lines, note

    def still(self) -> tuple[Figure, str]:
        """The picture at the starting position, and a sentence that says which that is."""
        lines, note = self.frame([slider.start for slider in self.sliders.values()])
        figure, axes = plt.subplots()
        self.label(axes)
        self.draw(axes, lines)
        position = "; ".join(slider.describe(slider.start) for slider in self.sliders.values())
        return figure, f"{position}. {note}".strip()

    def data(self) -> str:
        """What sliders.js draws."""
        frames = [self.frame(values) for values in self.positions]
        return json.dumps(
            {
                "xlabel": self.xlabel,
                "ylabel": self.ylabel,
                "log": self.log_y,
                "sliders": [
                    {
                        "label": slider.label,
                        "values": [slider.text(value) for value in slider.values],
                        "start": slider.place,
                    }
                    for slider in self.sliders.values()
                ],
                "frames": [
                    {
                        "x": _short(lines.index),
                        "lines": [[str(name), _short(line)] for name, line in lines.items()],
                        "note": note,
                    }
                    for lines, note in frames
                ],
            },
            separators=(",", ":"),
        )


def _short(values: pd.Series | pd.Index) -> list[float]:
    return [float(f"{value:.4g}") for value in np.asarray(values, dtype=float)]
