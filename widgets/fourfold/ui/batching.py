"""One widget that carries everything a step changes, so that a step is one message to the browser."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

SCRIPTS = ("patching.js", "pointing.js", "page.js")  # Joined into one module, in this order.


def _markup() -> Any:
    return traitlets.Unicode().tag(sync=True)


class Screen(anywidget.AnyWidget):
    """Has a trait for each `Part`. The browser patches whatever differs into that part's place."""

    _esm = "\n".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in SCRIPTS)

    totals, people, picture, verdict = _markup(), _markup(), _markup(), _markup()
    steps, compare, code = _markup(), _markup(), _markup()
    stage, report, histogram = _markup(), _markup(), _markup()
    parts = traitlets.List(traitlets.Unicode()).tag(sync=True)
    counts = traitlets.Dict().tag(sync=True)  # What each box for a count should show, by its model's id.

    def __init__(self, *contents: widgets.Widget) -> None:
        parts = [part for widget in contents for part in _parts_of(widget)]
        super().__init__(parts=[part.name for part in parts], **{part.name: part.value for part in parts})
        for part in parts:
            part.screen = self


class Part(widgets.HTML):
    """HTML whose `value` travels by way of the `Screen`, under the trait that it is named after."""

    value = traitlets.Unicode()  # Without ipywidgets' tag, so that this widget does not send it too.

    def __init__(self, name: str) -> None:
        self.name = name
        self.screen: Screen | None = None
        super().__init__(_dom_classes=("ff-part", f"ff-{name}"))

    @traitlets.observe("value")
    def _pass_on(self, change: dict[str, str]) -> None:
        if self.screen:
            setattr(self.screen, self.name, change["new"])

    def one_message(self) -> AbstractContextManager[None]:
        """Changes to any part of this screen wait for the end of the block, and go together."""
        return self.screen.hold_sync() if self.screen else nullcontext()


def _parts_of(widget: widgets.Widget) -> Iterator[Part]:
    if isinstance(widget, Part) and not widget.screen:
        yield widget
    for child in getattr(widget, "children", ()):
        yield from _parts_of(child)
