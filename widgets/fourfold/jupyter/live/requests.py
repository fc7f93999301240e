"""How the kernel answers a request from the extension."""

from typing import Any

from IPython.display import display

REPLY = "application/vnd.fourfold.live+json"


def reply(content: dict[str, Any]) -> None:
    display({REPLY: content}, raw=True)
