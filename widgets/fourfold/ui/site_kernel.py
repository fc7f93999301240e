"""Makes the static site's kernel send a widget's state as any other kernel does."""

from importlib import import_module
from typing import Any


def send_none_as_null() -> None:
    """Pyodide makes None JavaScript's `undefined`, which is lost on its way to the page.

    A menu that is shown again by `display = None` would stay hidden, and one with no choice show its first.
    """
    null, comm = import_module("pyodide.ffi").jsnull, import_module("pyodide_kernel.comm").Comm
    publish = comm.publish_msg

    def publish_nulls(self: Any, msg_type: str, data: Any = None, *more: Any, **options: Any) -> None:
        if isinstance(data, dict) and isinstance(state := data.get("state"), dict):
            data = data | {"state": {name: null if value is None else value for name, value in state.items()}}
        publish(self, msg_type, data, *more, **options)

    comm.publish_msg = publish_nulls
