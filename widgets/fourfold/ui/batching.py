"""One widget that carries everything a step changes, so that a step is one message to the browser."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

# Joined into one module, in this order.
SCRIPTS = ("kernel_watch.js", "pacing.js", "patching.js", "pointing.js", "typing.js", "page.js")


def _markup() -> Any:
    return traitlets.Unicode().tag(sync=True)


class UpdateBatcher(anywidget.AnyWidget):
    """Has a trait for each `BatchedHTML`. The browser patches whatever differs into that widget's place."""

    _esm = "\n".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in SCRIPTS)

    totals, people, picture, verdict = _markup(), _markup(), _markup(), _markup()
    steps, compare, code = _markup(), _markup(), _markup()
    stage, report, histogram = _markup(), _markup(), _markup()
    targets = traitlets.List(traitlets.Unicode()).tag(sync=True)
    counts = traitlets.Dict().tag(sync=True)  # What each box for a count should show, by its model's id.
    root = traitlets.Unicode().tag(sync=True)  # The model's id of the box that holds it all.

    def __init__(self, root: widgets.Box, *contents: widgets.Widget) -> None:
        targets = [target for widget in contents for target in _unbatched_in(widget)]
        super().__init__(
            root=root.model_id,
            targets=[target.name for target in targets],
            **{target.name: target.value for target in targets},
        )
        for target in targets:
            target.batcher = self


class BatchedHTML(widgets.HTML):
    """HTML whose `value` travels by way of the `UpdateBatcher`, under the trait that it is named after."""

    value = traitlets.Unicode()  # Without ipywidgets' tag, so that this widget does not send it too.

    def __init__(self, name: str) -> None:
        self.name = name
        self.batcher: UpdateBatcher | None = None
        super().__init__(_dom_classes=("ff-batched", f"ff-{name}"))

    @traitlets.observe("value")
    def _pass_on(self, change: dict[str, str]) -> None:
        if self.batcher:
            setattr(self.batcher, self.name, change["new"])

    def hold_updates(self) -> AbstractContextManager[None]:
        """Changes to any HTML of the same batcher wait for the end of the block, and go together."""
        return self.batcher.hold_sync() if self.batcher else nullcontext()


def _unbatched_in(widget: widgets.Widget) -> Iterator[BatchedHTML]:
    if isinstance(widget, BatchedHTML) and not widget.batcher:
        yield widget
    for child in getattr(widget, "children", ()):
        yield from _unbatched_in(child)
