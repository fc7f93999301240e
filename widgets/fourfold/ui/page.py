"""What a box needs from the page: the style sheet, the script, and a guard on callbacks."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import ipywidgets as widgets

from fourfold.ui.batching import UpdateBatcher

HERE = Path(__file__).parent
logger = logging.getLogger("fourfold")


def fill_root(root: widgets.Box, *children: widgets.Widget) -> None:
    """Fill `root` with `children`, in the course's style."""
    style = widgets.HTML(f"<style>{(HERE / 'page.css').read_text(encoding='utf-8')}</style>")
    root.children = [style.add_class("ff-hidden"), *children, UpdateBatcher(*children).add_class("ff-hidden")]
    for name in ("fourfold", "tex2jax_ignore", "mathjax_ignore"):
        root.add_class(name)


@contextmanager
def showing_errors(show: Callable[[str], None]) -> Iterator[None]:
    """Jupyter hides an exception in a callback and leaves the old picture up. Log it, and say so."""
    try:
        yield
    except Exception as error:
        logger.exception("A widget failed")
        show(f"Sorry, this could not be worked out ({type(error).__name__}: {error}).")
