"""An explorer's outermost box, which carries the style sheet and the script, and a guard on callbacks."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import ipywidgets as widgets

from fourfold.ui.batching import UpdateBatcher
from fourfold.ui.controls import close_contents

HERE = Path(__file__).parent
STYLE_SHEETS = ("page.css", "slide.css")
logger = logging.getLogger("fourfold")


class RootBox(widgets.VBox):
    def set_content(self, *children: widgets.Widget) -> None:
        """Fill the box, in the course's style."""
        rules = "\n".join((HERE / name).read_text(encoding="utf-8") for name in STYLE_SHEETS)
        style = widgets.HTML(f"<style>{rules}</style>")
        batcher = UpdateBatcher(self, *children)
        self.children = [style.add_class("ff-hidden"), *children, batcher.add_class("ff-hidden")]
        for name in ("fourfold", "tex2jax_ignore", "mathjax_ignore"):
            self.add_class(name)

    def close(self) -> None:
        """Remove the explorer from the page, and free every widget in it."""
        if self.comm is not None:  # Else it is closed already, or was never opened.
            super().close()
            close_contents(self)


@contextmanager
def showing_errors(show: Callable[[str], None]) -> Iterator[None]:
    """Jupyter hides an exception in a callback and leaves the old picture up. Log it, and say so."""
    try:
        yield
    except Exception as error:
        logger.exception("A widget failed")
        show(f"Sorry, this could not be worked out ({type(error).__name__}: {error}).")
