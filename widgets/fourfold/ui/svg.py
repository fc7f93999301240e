"""The course's matplotlib artists, as SVG fit to sit inside a page.

matplotlib's own SVG backend writes a whole document with global styles and ids, takes its settings from
rcParams, and measures every string, which is far too slow for a drag. This reads the few kinds of artist
that plots.style makes, and leaves text to the browser and colours to the theme. Anything else is an
error, because it would be in a saved picture and missing from the live one.
"""

import json
from collections.abc import Iterator, Set
from html import escape
from typing import Any, cast
from weakref import WeakKeyDictionary, WeakSet

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Transform

from fourfold.plots.animation import AnimatedDots, BarTables
from fourfold.plots.style import INK, PAPER, TICK, TICK_PAD
from fourfold.stats.core.results import Floats

THEMED = {INK: "currentColor", PAPER: "var(--jp-layout-color0,#fff)"}
ANCHORS = {"left": "start", "center": "middle", "right": "end"}
BASELINES = {"top": 0.78, "center": 0.35, "center_baseline": 0.35, "baseline": 0, "bottom": -0.22}
DASHES = {"--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}  # matplotlib's, in line widths.
POINT = "%.1f %.1f"
MARKERS = ("o", "v", "^", "<", ">", "s", "D", "d", "p", "h", "H", "8", "*", "P", "X")  # A dot, and polygons.


class NotShownError(ValueError):
    """A drawing holds something that the live picture would lack."""

    def __init__(self, *parts: str) -> None:
        super().__init__(
            f"A live picture cannot show {'; '.join(parts)}. "
            "Draw with the helpers of fourfold.plots.style, on linear axes from its `panels`."
        )


def left_out(figure: Figure, written: Set[Artist]) -> Iterator[str]:
    """Name all that matplotlib would draw, besides the `written` artists and the plain axes."""
    axes = figure.axes
    yield from _visible_among(figure.get_children(), {figure.patch, *axes})
    for ax in axes:
        known = {*written, ax.xaxis, ax.yaxis, ax.patch, *ax.spines.values()}
        yield from _visible_among(ax.get_children(), known)
        if ax.name != "rectilinear":
            yield f"{ax.name} axes"
            continue
        for name, axis in (("x", ax.xaxis), ("y", ax.yaxis)):
            if axis.get_scale() != "linear":
                yield f"a {axis.get_scale()} scale on the {name} axis"
        if ax.axison:
            yield from _decorations(ax)


def _visible_among(artists: list[Artist], known: Set[Artist]) -> Iterator[str]:
    for artist in artists:
        if artist in known or not artist.get_visible():
            continue
        if type(artist) is not Text or artist.get_text():  # Axes are born with three empty titles.
            yield _name(artist)


def _decorations(ax: Axes) -> Iterator[str]:
    """What axes have beyond a line, major ticks and a label, at the bottom and at the left."""
    if to_rgba(ax.get_facecolor())[3]:
        yield "the axes' background"
    yield from (f"the {side} spine" for side in ("top", "right") if ax.spines[side].get_visible())
    for name, axis in (("x", ax.xaxis), ("y", ax.yaxis)):
        if axis.majorTicks[0].gridline.get_visible():
            yield f"grid lines on the {name} axis"
        if not isinstance(axis.get_minor_locator(), NullLocator):
            yield f"minor ticks on the {name} axis"


def _check_writable(artist: Artist) -> None:
    """Refuse an artist of which the writer would give nothing, or only a part. A subclass may draw more."""
    if type(artist) not in (Text, PathPatch, Line2D, AnimatedDots, BarTables):
        raise NotShownError(_name(artist))
    if parts := [f"the {part} of {_name(artist)}" for part in _unwritten_parts(artist)]:
        raise NotShownError(*parts)


def _unwritten_parts(artist: Artist) -> Iterator[str]:
    if artist.get_path_effects():
        yield "path effects"
    if isinstance(artist, Text) and artist.get_bbox_patch():
        yield "box"
    if isinstance(artist, PathPatch) and artist.get_hatch():
        yield "hatching"
    if isinstance(artist, Line2D):
        if artist.get_drawstyle() != "default":
            yield "steps"
        if (marker := artist.get_marker()) != "None":
            if marker not in MARKERS:
                yield f"marker {marker!r}"
            if artist.get_linestyle() != "None":
                yield "line between the markers"


def _name(artist: Artist) -> str:
    kind = type(artist).__name__
    return f"{kind} {artist.get_text()!r}" if isinstance(artist, Text) else kind


class SvgWriter:
    """For a figure of this height, with one pixel to the point and linear axes."""

    def __init__(self, height: float) -> None:
        self._height = height
        self._styles: WeakKeyDictionary[Artist, Any] = WeakKeyDictionary()  # A pool never restyles an artist.
        self._checked: WeakSet[Artist] = WeakSet()
        self._maps: dict[int, tuple[float, float, float, float]] = {}

    def artists(self, artists: list[Artist]) -> str:
        self._maps.clear()
        return "".join(self._artist(artist) for artist in artists)

    def _artist(self, artist: Artist) -> str:
        if artist not in self._checked:
            _check_writable(artist)
            self._checked.add(artist)
        if isinstance(artist, Text):
            element = self._text(artist)
        elif isinstance(artist, PathPatch):
            element = self._patch(artist)
        elif isinstance(artist, AnimatedDots):
            element = self._animated_dots(artist)
        elif isinstance(artist, Line2D):
            element = self._line(artist) if artist.get_marker() == "None" else self._markers(artist)
        else:
            element = self._bar_tables(cast(BarTables, artist))
        gid = artist.get_gid()
        return f'<g class="{gid}">{element}</g>' if gid else element

    def _map(self, transform: Transform) -> tuple[float, float, float, float]:
        """The scale and the offset across, and those down: matplotlib counts upwards, and SVG downwards."""
        if id(transform) not in self._maps:
            (across, _, left), (_, up, bottom), _ = transform.get_affine().get_matrix().tolist()
            self._maps[id(transform)] = across, left, -up, self._height - bottom
        return self._maps[id(transform)]

    def _on_page(self, points: Any, transform: Transform) -> Floats:
        across, left, down, top = self._map(transform)
        return points * (across, down) + (left, top)

    def _text(self, text: Text) -> str:
        if text not in self._styles:
            self._styles[text] = _text_style(text)
        (x, y), (across, left, down, top) = text.get_unitless_position(), self._map(text.get_transform())
        return _words(text.get_text(), across * x + left, down * y + top, *self._styles[text])

    def _patch(self, patch: PathPatch) -> str:
        """Polygons that all have the same number of corners."""
        if patch not in self._styles:
            fill = _paint("fill", patch.get_facecolor())
            self._styles[patch] = fill + _stroke(
                patch.get_edgecolor(), patch.get_linewidth(), patch.get_linestyle()
            )
        path = patch.get_path()
        closing = np.asarray(path.codes) == Path.CLOSEPOLY
        points = self._on_page(np.asarray(path.vertices)[~closing], patch.get_data_transform())
        corners = int(closing.argmax())
        template = f"M{' '.join([POINT] * corners)}Z" * (len(points) // corners)
        return self._path(patch, template, points)

    def _line(self, line: Line2D) -> str:
        """A line, which breaks wherever a point is nan."""
        if line not in self._styles:
            self._styles[line] = "fill:none;" + _stroke(
                line.get_color(), line.get_linewidth(), line.get_linestyle()
            )
        points = self._points(line)
        seen = np.isfinite(points.sum(axis=1))
        if seen.all():
            return self._path(line, "M" + " ".join([POINT] * len(points)), points)
        after_a_gap = ~np.concatenate([[False], seen[:-1]])
        template = "".join(f"M{POINT}" if start else f" {POINT}" for start in after_a_gap[seen].tolist())
        return self._path(line, template, points[seen])

    def _markers(self, line: Line2D) -> str:
        points = self._points(line)
        points = points[np.isfinite(points.sum(axis=1))]
        if line.get_marker() != "o":
            if line not in self._styles:
                self._styles[line] = _marker_shape(line), _paint("fill", line.get_color())
            shape, style = self._styles[line]
            return f'<path d="{_filled(f"M{POINT}{shape}" * len(points), points)}" style="{style}"/>'
        # Each dot is the round end of a stroke with no length. A hollow one has a smaller dot on top.
        if line not in self._styles:
            self._styles[line] = _dot_styles(line)
        outline = _filled(f"M{POINT}h0" * len(points), points)
        return "".join(f'<path d="{outline}" style="{style}"/>' for style in self._styles[line])

    def _points(self, line: Line2D) -> Floats:
        return self._on_page(np.array(line.get_data(), dtype=float).T, line.get_transform())

    def _path(self, artist: Artist, template: str, points: Floats) -> str:
        if not len(points):
            return ""
        element = f'<path d="{_filled(template, points)}" style="{self._styles[artist]}"/>'
        if not artist.get_clip_on():
            return element
        # A clip is costly for the browser, so only a path that needs one gets one.
        left, top, width, height = self._frame(cast(Axes, artist.axes))
        (x0, y0), (x1, y1) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        if min(x0 - left, y0 - top, left + width - x1, top + height - y1) > -0.5:
            return element
        place = f'x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}"'
        return f'<svg {place} viewBox="{left:.1f} {top:.1f} {width:.1f} {height:.1f}">{element}</svg>'

    def _frame(self, ax: Axes) -> tuple[float, float, float, float]:
        """The left, top, width and height of the axes."""
        across, left, down, bottom = self._map(ax.transAxes)
        return left, bottom + down, across, -down

    def _animated_dots(self, dots: AnimatedDots) -> str:
        origins, waypoints, places = (self._on_page(stop, dots.get_transform()) for stop in dots.stops)
        circle = (
            f'<circle r="{dots.get_markersize() / 2:.2f}" cx="%.1f" cy="%.1f" '
            'style="--from:%.1fpx,%.1fpx;--via:%.1fpx,%.1fpx"/>'
        )
        circles = _filled(circle * len(places), np.hstack([places, origins - places, waypoints - places]))
        return f'<g class="ff-animated-dots" style="{_paint("fill", dots.get_color())}">{circles}</g>'

    def _bar_tables(self, bars: BarTables) -> str:
        (across, left, _, _), (_, top, _, height) = (
            self._map(bars.get_transform()),
            self._frame(cast(Axes, bars.axes)),
        )
        contents = {name: getattr(bars, name) for name in ("labels", "tables", "remarks", "observed")}
        contents["x"] = [round(across * x + left, 2) for x in bars.places]
        contents |= {"width": round(across * bars.width, 2), "top": round(top, 1), "height": round(height, 1)}
        return f'<g data-bars="{escape(json.dumps(contents, separators=(",", ":")))}"/>'

    def x_axis(self, ax: Axes) -> str:
        self._maps.clear()
        (left, top, width, height), (across, offset, _, _) = self._frame(ax), self._map(ax.transData)
        ticks, y = [(across * value + offset, name) for value, name in _ticks(ax.xaxis)], top + height
        outline = f"M{left:.1f} {y:.1f}h{width:.1f}" + "".join(f"M{x:.1f} {y:.1f}v{TICK}" for x, _ in ticks)
        style = _tick_style(ax.xaxis, "top", "middle")
        names = "".join(_words(name, x, y + TICK + TICK_PAD, *style) for x, name in ticks)
        return _rule(outline) + names + self._text(ax.xaxis.label)

    def y_axis(self, ax: Axes) -> str:
        self._maps.clear()
        (x, top, _, height), (_, _, down, offset) = self._frame(ax), self._map(ax.transData)
        ticks = [(down * value + offset, name) for value, name in _ticks(ax.yaxis)]
        outline = f"M{x:.1f} {top:.1f}v{height:.1f}" + "".join(f"M{x:.1f} {y:.1f}h-{TICK}" for y, _ in ticks)
        style = _tick_style(ax.yaxis, "center", "end")
        names = "".join(_words(name, x - TICK - TICK_PAD, y, *style) for y, name in ticks)
        return _rule(outline) + names + self._text(ax.yaxis.label)


def _ticks(axis: Any) -> list[tuple[float, str]]:
    low, high = sorted(axis.get_view_interval())
    slack = 1e-9 * (high - low)
    values = [value for value in axis.get_majorticklocs() if low - slack <= value <= high + slack]
    return list(zip(values, axis.get_major_formatter().format_ticks(values), strict=True))


def _tick_style(axis: Any, upright: str, anchor: str) -> tuple[float, float, float, str]:
    size = axis.get_tick_params()["labelsize"]
    return (
        size,
        BASELINES[upright],
        0,
        f'style="fill:currentColor;font-size:{size:g}px" text-anchor="{anchor}"',
    )


def _rule(outline: str) -> str:
    return f'<path d="{outline}" style="stroke:currentColor;stroke-width:0.8"/>'


def _text_style(text: Text) -> tuple[float, float, float, str]:
    """The size, the drop to the baseline, the angle, and the other attributes."""
    size, anchor = float(text.get_fontsize()), ANCHORS[text.get_horizontalalignment()]
    style = f"{_paint('fill', text.get_color())}font-size:{size:g}px;font-weight:{text.get_fontweight()}"
    return (
        size,
        BASELINES[text.get_verticalalignment()],
        text.get_rotation(),
        f'style="{style}" text-anchor="{anchor}"',
    )


def _words(words: str, x: float, y: float, size: float, drop: float, angle: float, attributes: str) -> str:
    """Place a text by its anchor, which needs no font metrics."""
    lines = words.split("\n")
    turn = f' transform="rotate({-angle:g} {x:.1f} {y:.1f})"' if angle else ""
    first = drop - 0.6 * (len(lines) - 1)
    return "".join(
        f'<text x="{x:.1f}" y="{y + (first + 1.2 * k) * size:.1f}"{turn} {attributes}>{escape(line)}</text>'
        for k, line in enumerate(lines)
    )


def _dot_styles(line: Line2D) -> list[str]:
    size, edge = line.get_markersize(), line.get_markeredgewidth()
    layers = [(line.get_color(), size + edge)]
    if line.get_markerfacecolor() != line.get_color():
        layers.append((line.get_markerfacecolor(), size - edge))
    return [f"{_stroke(colour, width, '-')}stroke-linecap:round" for colour, width in layers]


def _marker_shape(line: Line2D) -> str:
    """A polygonal marker's outline, relative to its middle."""
    marker, size = MarkerStyle(line.get_marker()), line.get_markersize() + line.get_markeredgewidth()
    corners = marker.get_transform().transform(marker.get_path().vertices)[:-1] * [size, -size]
    steps = np.diff(corners, axis=0, prepend=0)
    return _filled(f"m{' '.join([POINT] * len(steps))}z", steps)


def _filled(template: str, numbers: Floats) -> str:
    return template % tuple(numbers.ravel().tolist())


def _stroke(colour: Any, width: float, dashes: Any) -> str:
    if not width:
        return ""
    pattern = " ".join(f"{width * length:.1f}" for length in DASHES.get(dashes, ()))
    style = f"{_paint('stroke', colour)}stroke-width:{width:.3g};"
    return f"{style}stroke-dasharray:{pattern};" if pattern else style


def _paint(part: str, colour: Any) -> str:
    name, opacity = to_hex(colour), to_rgba(colour)[3]
    if opacity == 0:
        return f"{part}:none;"
    return f"{part}:{THEMED.get(name, name)};" + (f"{part}-opacity:{opacity:.2f};" if opacity < 1 else "")
