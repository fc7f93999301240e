"""How the kernel answers a request from the extension."""

from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

REPLY = "application/vnd.fourfold.live+json"


def shell() -> Any:
    """A request always has one."""
    return get_ipython()


def reply(content: dict[str, Any]) -> None:
    display({REPLY: content}, raw=True)
