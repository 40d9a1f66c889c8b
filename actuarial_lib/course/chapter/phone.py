"""Lays a figure out again for a phone, where the wide picture would be too small to read."""

import textwrap
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend

#: In inches. On a phone, a point of this picture is then about a pixel.
WIDTH, ALONE, STACKED = 4.5, 3.5, 2.5
#: How many characters of a label fit across the picture, and up one panel.
ACROSS, UP = 48, 28


def narrow(figure: Figure) -> bool:
    """Put the panels below each other, and say whether some had been side by side."""
    panels = [axes for axes in figure.axes if axes.get_subplotspec() and not _is_colorbar(axes)]
    were_beside = any(spec.colspan.start for axes in panels if (spec := axes.get_subplotspec()))
    if were_beside:
        _stack(figure, panels)
    figure.set_size_inches(WIDTH, ALONE if len(panels) < 2 else STACKED * len(panels) + 0.4)
    for axes in panels:
        for label, room in (
            (axes.xaxis.label, ACROSS),
            (axes.title, ACROSS),
            (axes.yaxis.label, UP),
        ):
            label.set_text(_wrapped(label.get_text(), room))
    if figure.get_supxlabel():
        figure.supxlabel(_wrapped(figure.get_supxlabel(), ACROSS), fontsize="medium")
    figure.draw_without_rendering()
    for legend in [*figure.legends, *filter(None, map(_crowding_legend, panels))]:
        _move_above(figure, legend)
    for axes in panels:
        _part_the_ticks(axes)
    return were_beside


def _is_colorbar(axes: Axes) -> bool:
    return axes.get_label() == "<colorbar>"


def _wrapped(text: str, room: int) -> str:
    return text if "$" in text or "\n" in text else textwrap.fill(text, room)


def _stack(figure: Figure, panels: list[Axes]) -> None:
    """One column. A panel gets the axis that it shared with its neighbour on the left."""
    places = {axes: spec for axes in panels if (spec := axes.get_subplotspec())}
    first_in_row = {spec.rowspan.start: a for a, spec in places.items() if spec.colspan.start == 0}
    # Where only the top row has titles, each column is about one thing, and stays together.
    by_columns = not all(axes.get_title() for axes in panels)
    order = sorted(panels, key=lambda axes: places[axes].colspan.start if by_columns else 0)
    grid = figure.add_gridspec(len(order), 1)
    for row, axes in enumerate(order):
        if not axes.get_ylabel():
            axes.set_ylabel(first_in_row[places[axes].rowspan.start].get_ylabel())
        axes.set_subplotspec(grid[row])
        if axes.name != "3d":
            axes.tick_params(labelleft=True, labelbottom=True)


def _crowding_legend(axes: Axes) -> Legend | None:
    """The panel's legend, if it is the only one and would now cover much of the data."""
    legend = axes.get_legend()
    if legend is None or sum(other.get_legend() is not None for other in axes.figure.axes) > 1:
        return None
    return legend if legend.get_window_extent().width > 0.4 * axes.bbox.width else None


def _move_above(figure: Figure, legend: Legend) -> None:
    labels = [text.get_text() for text in legend.get_texts()]
    handles, title = list(filter(None, legend.legend_handles)), legend.get_title().get_text()
    if legend.axes and legend.axes.get_legend_handles_labels()[1] == labels:
        handles = legend.axes.get_legend_handles_labels()[0]  # these keep their error bars
    legend.remove()
    columns = max(1, ACROSS // (max(map(len, labels)) + 6))
    figure.legend(handles, labels, title=title, loc="outside upper center", ncols=columns)
    figure.set_figheight(figure.get_figheight() + 0.2 * -(-len(labels) // columns))


def _part_the_ticks(axes: Axes) -> None:
    boxes = [label.get_window_extent() for label in axes.get_xticklabels() if label.get_text()]
    if axes.name != "3d" and any(
        left.x1 + 2 > right.x0 > left.x0 for left, right in pairwise(boxes)
    ):
        axes.tick_params(axis="x", labelrotation=45)
