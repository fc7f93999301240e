"""Cautions on the page for one's own data."""

from collections.abc import Iterable
from html import escape


def cautions_html(messages: Iterable[str]) -> str:
    return "".join(f'<p class="ff-caution">⚠ {escape(message)}</p>' for message in messages)
