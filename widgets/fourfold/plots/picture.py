"""A figure that looks the same whatever the user's rcParams, and that owns up to missing fonts."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, fontManager, get_font
from matplotlib.text import Text

from fourfold.plots.pool import Pool

FONT = "DejaVu Sans"  # It comes with matplotlib.
NO_FONT = "Boxes stand for letters that no installed font has. Save as SVG to keep them."
_LOOKS = ("axes.", "figure.", "font.", "lines.", "markers.", "patch.", "path.", "text.", "xtick.", "ytick.")
_SAVING = ("savefig.facecolor", "savefig.edgecolor", "savefig.transparent")
_DEFAULTS = {
    key: value for key, value in matplotlib.rcParamsDefault.items() if key.startswith(_LOOKS + _SAVING)
}
_one_at_a_time = threading.RLock()  # Widgets' callbacks can run beside a cell.


@contextmanager
def default_style() -> Iterator[None]:
    """Set aside the user's rcParams. Unlike `rc_context`, this touches only those that were changed."""
    settings: Any = matplotlib.rcParams
    with _one_at_a_time:
        theirs = {key: value for key, default in _DEFAULTS.items() if (value := settings[key]) != default}
        settings.update({key: _DEFAULTS[key] for key in theirs})
        try:
            yield
        finally:
            settings.update(theirs)


class Picture(Figure):
    def __init__(self, **options: Any) -> None:
        with default_style():
            super().__init__(**options)
        self.pool = Pool(default_style)

    def draw(self, renderer: RendererBase) -> None:
        with default_style():
            super().draw(renderer)

    def savefig(self, fname: Any, **options: Any) -> None:
        """Save as any figure does. If a label needs a font that is not installed, a footnote says so."""
        with default_style(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            legible = [_find_fonts_for(text) for text in self.findobj(Text)]
            if all(legible):
                super().savefig(fname, **options)
            elif _is_svg(fname, options):
                with matplotlib.rc_context({"svg.fonttype": "none"}):  # The viewer then finds the fonts.
                    super().savefig(fname, **options)
            else:
                footnote = self.text(0.01, 0, NO_FONT, va="top", size=8)
                options["bbox_inches"] = "tight"  # Which makes room for it.
                try:
                    super().savefig(fname, **options)
                finally:
                    footnote.remove()


def blank_picture(width: float, height: float) -> Picture:
    """A figure of this many points, with one pixel to the point."""
    return Picture(figsize=(width / 72, height / 72), dpi=72)


def _is_svg(fname: Any, options: dict[str, Any]) -> bool:
    suffix = Path(fname).suffix[1:] if isinstance(fname, str | Path) else ""
    return str(options.get("format") or suffix).lower() == "svg"


def _find_fonts_for(text: Text) -> bool:
    """Add any installed fonts that the text needs, and say whether every letter now has one."""
    fonts = {_font_with(letter) for letter in text.get_text() if not letter.isascii()}
    if extra := sorted(font for font in fonts if font and font != FONT):
        text.set_fontfamily([FONT, *extra])
    return None not in fonts


@cache
def _font_with(letter: str) -> str | None:
    regular = [
        font for font in fontManager.ttflist if font.style == "normal" and "Last Resort" not in font.name
    ]
    for name, file in [(FONT, findfont(FONT)), *((font.name, font.fname) for font in regular)]:
        try:
            if get_font(file).get_char_index(ord(letter)):
                return name
        except (OSError, RuntimeError):  # matplotlib's list can outlive a font.
            continue
    return None
