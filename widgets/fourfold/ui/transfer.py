"""A button that carries a file between the browser and the kernel."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from fourfold.reading.formats.limits import MAX_BYTES


class Transfer(anywidget.AnyWidget):
    """An upload button that calls `on_file(name, content)`, and that can hand the browser a file to save."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    limit = traitlets.Int(MAX_BYTES).tag(sync=True)

    def __init__(self, on_file: Callable[[str, bytes], None]) -> None:
        super().__init__()
        self._on_file, self._received = on_file, bytearray()
        self.on_msg(self._piece)

    def save(self, name: str, content: bytes) -> None:
        self.send({"save": name}, [content])

    def _piece(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        self._received[message["offset"] :] = b"".join(buffers)
        self.send({"received": len(self._received)})
        if len(self._received) >= message["size"]:
            content, self._received = bytes(self._received), bytearray()
            self._on_file(message["name"], content)
