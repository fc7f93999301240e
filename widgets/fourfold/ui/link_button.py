"""The button that copies a link to an explorer."""

import sys
from collections.abc import Callable
from pathlib import Path

import anywidget


def on_site() -> bool:
    return sys.platform == "emscripten"


class LinkButton(anywidget.AnyWidget):
    """Copies a link to an explorer as it stands. Only the static site can open such a link."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")

    def __init__(self, link_text: Callable[[], str]) -> None:
        super().__init__()
        self.on_msg(lambda *_: self.send({"link": link_text()}))
