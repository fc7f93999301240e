"""A matplotlib figure that can be redrawn at the speed of a drag."""

from collections import Counter
from collections.abc import Callable
from html import escape
from itertools import groupby

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import FigureBase

from fourfold.plots.picture import blank_picture
from fourfold.plots.style import HEIGHT, WIDTH
from fourfold.ui.batching import BatchedHTML
from fourfold.ui.svg import NotShownError, SvgWriter, left_out

Drawing = Callable[[FigureBase], str]
Size = tuple[int, int]  # In points.


class LiveFigure(BatchedHTML):
    """Shows what a plain drawing function draws, as SVG, with the words it returns as the text equivalent.

    The speed comes from three things. The figure, its axes and its artists are kept, and only moved. An axis
    is written again only when its limits or its label change. And no pixels are made: the browser draws
    the SVG, sharp at any zoom. Neither pyplot nor mathtext is used, because callbacks can run outside the
    main thread.
    """

    def __init__(self, name: str, size: Size = (WIDTH, HEIGHT)) -> None:
        super().__init__(name)
        self.add_class("ff-figure")
        self.size, self._writer = size, SvgWriter(size[1])
        self._start_figure()

    def _start_figure(self) -> None:
        self.figure = blank_picture(*self.size)
        self._artists: list[Artist] = []
        self._rendered: dict[Axis, tuple[object, str]] = {}

    def show(self, draw: Drawing, take: int | None = None) -> None:
        """Draw afresh. The browser patches the old picture, unless a new `take` calls for its animations.

        Raises NotShownError if the drawing adds anything that the SVG would lack.
        """
        theirs = self._left_out()  # A user may have added to the figure, say a title for `savefig`.
        self.figure.pool.begin()
        description = escape(draw(self.figure))
        artists = self._artists = self.figure.pool.end()
        if missing := self._left_out() - theirs:
            self._start_figure()  # Or the next drawing would take these for the user's.
            raise NotShownError(*missing)
        groups = [self._axis(ax, axis) for ax in self._framed() for axis in (ax.xaxis, ax.yaxis)]
        # With each layer in a group of its own, one more bar does not shift every element after it.
        groups += [
            self._writer.artists(list(layer)) for _, layer in groupby(artists, lambda a: int(a.zorder))
        ]
        body = "".join(f"<g>{group}</g>" for group in groups)
        frame = f'viewBox="0 0 {self.size[0]} {self.size[1]}" data-take="{take or ""}"'
        self.value = f'<svg {frame} role="img" aria-label="{description}">{body}</svg>'

    def blank(self) -> None:
        self.show(lambda figure: "No picture.")

    def _left_out(self) -> Counter[str]:
        return Counter(left_out(self.figure, set(self._artists)))

    def _framed(self) -> list[Axes]:
        return [ax for ax in self.figure.axes if ax.axison]

    def _axis(self, ax: Axes, axis: Axis) -> str:
        if not axis.get_visible():
            return ""
        look = (*axis.get_view_interval(), axis.get_label_text())
        if self._rendered.get(axis, (None, ""))[0] != look:
            write = self._writer.x_axis if axis is ax.xaxis else self._writer.y_axis
            self._rendered[axis] = look, write(ax)
        return self._rendered[axis][1]
