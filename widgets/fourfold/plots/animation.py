"""Artists that do more in the browser than on paper, where they are plain dots or nothing at all."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.lines import Line2D

from fourfold.stats.core.results import Floats

# An artist with one of these as its gid is animated by the style sheet.
LATE = "ff-late"  # It appears when the dots have arrived.
FALLING = "ff-falling"  # It then drops from the top of the picture.
LANDED = "ff-landed"  # It appears when that has landed.


class AnimatedDots(Line2D):
    """Dots that come to their places from elsewhere."""

    def __init__(self, **style: Any) -> None:
        super().__init__([], [], marker="o", linestyle="", markeredgewidth=0, clip_on=False, **style)

    def set_paths(self, origins: Floats, waypoints: Floats, places: Floats) -> None:
        self.set_data(places[:, 0], places[:, 1])
        self.stops = origins, waypoints, places


class BarTables(Artist):
    """What each bar stands for: a 2×2 table under the row and column `labels`, and a remark."""

    places: list[int]  # The middle of each bar.
    width: int
    labels: list[str]
    tables: list[list[int]]
    remarks: list[str]
    observed: int  # The bar that the keyboard starts from.

    def __init__(self, **style: Any) -> None:
        super().__init__()
        self.update(style)
