"""The palette, and the few strokes that every picture is made of.

The colours are Okabe and Ito's, which stay distinct under colour blindness. Each has one meaning.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, MaxNLocator
from numpy.typing import ArrayLike

from fourfold.plots.picture import Picture, default_style
from fourfold.plots.pool import Kind

INK = "#000000"  # What was observed. On screen, ink and paper follow the theme.
PAPER = "#ffffff"
NULL = "#999999"  # What the null hypothesis expects.
TAIL = "#d55e00"  # What counts towards the p-value.
FIRST = "#0072b2"  # The plus side: the first sample or response, or more than expected.
SECOND = "#e69f00"  # The minus side: the second sample or response, or fewer than expected.
EXACT = "#009e73"  # In a comparison of methods: one that keeps its level, or is built to.
APPROXIMATE = "#cc79a7"  # A plain large-sample method.
ADJUSTED = "#56b4e9"  # A corrected or mid-p version of another.

WIDTH, HEIGHT = 350, 240  # Of a picture, in points. Text is 10 points high.
SMALL, LARGE = 8.5, 12
TICK, TICK_PAD = 3, 2  # A tick's length, and the gap between it and its number.
CHARACTER = 0.62  # A generous average width of a letter, as a fraction of its height.


def size_of(figure: FigureBase) -> tuple[float, float]:
    """A figure's width and height, in points."""
    whole = cast(Figure, figure)
    return 72 * whole.bbox.width / whole.dpi, 72 * whole.bbox.height / whole.dpi


def panels(figure: FigureBase, *boxes: tuple[float, float, float, float], size: float = 9) -> list[Axes]:
    """The figure's axes, made on first use from (left, bottom, width, height) in points.

    `size` is that of the numbers along them.
    """
    if not figure.axes:
        with default_style():
            for box in boxes:
                _add_panel(figure, *box, size)
    return cast(Figure, figure).axes


def _add_panel(
    figure: FigureBase, left: float, bottom: float, width: float, height: float, size: float
) -> None:
    across, up = size_of(figure)
    ax = figure.add_axes((left / across, bottom / up, width / across, height / up))
    ax.spines[["top", "right"]].set_visible(False)
    ax.set(autoscale_on=False, facecolor="none")
    ax.tick_params(labelsize=size, length=TICK, pad=TICK_PAD, colors=INK)
    for axis, length in ((ax.xaxis, width / 50), (ax.yaxis, height / 35)):
        axis.set_major_locator(MaxNLocator(max(2, int(length)), steps=[1, 2, 5, 10]))
        axis.set_major_formatter(lambda value, _: f"{value:z,.10g}".replace("-", "−"))
        axis.label.set_fontsize(size + 1)
    ax.xaxis.set_label_coords(0.5, -(size + 8) / height)
    ax.yaxis.set_label_coords(-(left - 13) / width if left < 60 else -30 / width, 0.5)


def canvas(figure: FigureBase) -> Axes:
    """Bare axes over the whole figure, measured in points."""
    across, up = size_of(figure)
    (ax,) = panels(figure, (0, 0, across, up))
    ax.set_axis_off()
    arrange(ax, (0, across), (0, up))
    return ax


def arrange(
    ax: Axes,
    xlim: Sequence[float],
    ylim: Sequence[float],
    xlabel: str | None = None,
    ylabel: str | None = None,
    xticks: ArrayLike | None = None,
) -> None:
    """Set limits, labels and ticks. Limits that stay as they were then cost nothing."""
    if tuple(xlim) != ax.get_xlim():
        ax.set_xlim(*xlim)
    if tuple(ylim) != ax.get_ylim():
        ax.set_ylim(*ylim)
    for axis, name in ((ax.xaxis, xlabel), (ax.yaxis, ylabel)):
        if name is not None:
            axis.label.set_text(name)
    if xticks is not None:
        ax.xaxis.set_major_locator(FixedLocator(np.ravel(xticks).tolist()))


def pooled(ax: Axes, make: Callable[..., Kind], **style: Any) -> Kind:
    """Every artist comes from here. Only these are shown live, and removed before the next drawing."""
    return cast(Picture, ax.figure.figure).pool.take(ax, make, **style)


def without_y_axis(ax: Axes) -> None:
    ax.yaxis.set_visible(False)
    ax.spines["left"].set_visible(False)


def label(ax: Axes, x: float, y: float, text: str, **style: Any) -> None:
    """Text that stays text, whatever dollar signs it holds."""
    artist = pooled(ax, _new_text, **style)
    artist.set_position((x, y))
    artist.set_text(text)


def _new_text(**style: Any) -> Text:
    return Text(
        **{"ha": "center", "va": "center", "color": INK, "parse_math": False, "clip_on": False, **style}
    )


def note(ax: Axes, x: float, y: float, text: str, **style: Any) -> None:
    """Text at a fixed place in the picture, given in points."""
    across, up = size_of(ax.figure)
    label(ax, x / across, y / up, text, space="figure", **style)


def legend(
    ax: Axes, x: float, y: float, entries: Sequence[tuple[str, str, str]], size: float = SMALL
) -> None:
    """A one-line legend of (symbol, colour, meaning), starting at a place given in points."""
    for symbol, colour, meaning in entries:
        note(ax, x + 4, y, symbol, color=colour, size=size)
        note(ax, x + 2.5 + size, y, meaning, ha="left", size=size)
        x += 10 + size * (1.1 + 0.56 * len(meaning))


def boxes(
    ax: Axes, left: ArrayLike, bottom: ArrayLike, width: ArrayLike, height: ArrayLike, **style: Any
) -> None:
    """Many rectangles as one patch, which is far quicker than `ax.bar`."""
    x, y, w, h = np.reshape(np.broadcast_arrays(left, bottom, width, height), (4, -1))
    right, top = x + w, y + h
    polygons(ax, np.array([[x, right, right, x], [y, y, top, top]]).T, **style)


def polygons(ax: Axes, corners: np.ndarray, **style: Any) -> None:
    """Polygons as one patch, from an array of [polygon, corner, x or y]."""
    if len(corners):
        pooled(ax, _new_patch, **style).set_path(Path.make_compound_path_from_polys(corners))


def _new_patch(**style: Any) -> PathPatch:
    return PathPatch(Path([[0, 0]]), **{"linewidth": 0, **style})


def area(ax: Axes, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
    """The region between a curve and the x axis."""
    curve = np.column_stack([x, y])
    polygons(ax, np.vstack([curve[:1] * [1, 0], curve, curve[-1:] * [1, 0]])[np.newaxis], **style)


def line(ax: Axes, x: ArrayLike, y: ArrayLike, dashes: str = "-", **style: Any) -> None:
    """A line through the points, with a break at each nan."""
    pooled(ax, _new_line, linestyle=dashes, **style).set_data(np.ravel(x), np.ravel(y))


def marks(ax: Axes, x: ArrayLike, y: ArrayLike, marker: str = "o", **style: Any) -> None:
    if np.size(x):
        line(ax, x, y, "", marker=marker, **style)


def _new_line(**style: Any) -> Line2D:
    return Line2D([], [], **style)


def pointer(ax: Axes, x: float, text: str, height: float = 0.86) -> None:
    """A labelled line at the observed value, or an arrow at the edge if that is off the axis."""
    low, high = ax.get_xlim()
    place = min(max((x - low) / (high - low), 0), 1)
    if low <= x <= high:
        line(ax, [place, place], [0, height], color=INK, linewidth=1.2, space="axes", clip_on=False)
    else:
        text = f"← {text}" if x < low else f"{text} →"
    side = "left" if place < 0.25 else "right" if place > 0.75 else "center"
    label(ax, place, height + 0.01, text, space="axes", ha=side, va="bottom", weight="bold")


def round_up(value: float, ladder: Sequence[float] = (1, 1.5, 2, 3, 4, 5, 7.5, 10)) -> float:
    """The next round number, so that an axis holds still through most of a drag."""
    if not 0 < value < math.inf:
        return 1.0
    scale = 10.0 ** math.floor(math.log10(value))
    return scale * next(step for step in ladder if step * scale >= value * (1 - 1e-12))
