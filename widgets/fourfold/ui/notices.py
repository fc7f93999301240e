"""Cautions on the page for one's own data, and word of the choices that a change has set aside."""

from collections.abc import Iterable
from html import escape

import ipywidgets as widgets


class Notices(widgets.HTML):
    """A notice stays until `mark_read`, and is not repeated unless its cause ends and comes back."""

    def __init__(self) -> None:
        super().__init__()
        self._events: list[str] = []
        self._standing: list[str] = []
        self._read: set[str] = set()

    def announce(self, event: str) -> None:
        """Tell of something that has just happened."""
        self._events.append(event)
        self._show()

    def report(self, standing: Iterable[str]) -> None:
        """Tell how things stand now, in place of the last report."""
        self._standing = list(standing)
        self._read &= set(self._standing)
        self._show()

    def mark_read(self) -> None:
        self._events, self._read = [], set(self._standing)
        self._show()

    def _show(self) -> None:
        unread = [notice for notice in self._standing if notice not in self._read]
        cautions = cautions_html(dict.fromkeys([*self._events, *unread]))
        self.value = cautions and f'<div role="status">{cautions}</div>'


def cautions_html(messages: Iterable[str]) -> str:
    return "".join(f'<p class="ff-caution">⚠ {escape(message)}</p>' for message in messages)
