"""Correct a misspelt value wherever it stands in the pasted text."""

import re
from collections.abc import Callable

import ipywidgets as widgets

from fourfold.formatting.text import quoted
from fourfold.ui.controls import button


class Corrections(widgets.HBox):
    """Edits the box of `text`, and says to `announce` what it did."""

    def __init__(self, text: widgets.Textarea, announce: Callable[[str], None]) -> None:
        self._text, self._announce = text, announce
        self.old = widgets.Text(description="Change every", placeholder="such as yse")
        self.new = widgets.Text(description="to", placeholder="such as yes")
        super().__init__([self.old, self.new, button("Change the text", self.correct)])
        self.add_class("ff-row-of-controls")

    def correct(self) -> None:
        old, new = self.old.value.strip(), self.new.value.strip()
        if not old:
            self._announce("First type the value that is to be changed.")
            return
        self._text.value, changes = with_cells_changed(self._text.value, old, new)
        if changes:
            self._announce(f"Cells that were changed from {quoted(old)} to {quoted(new)}: {changes:,}.")
        else:
            self._announce(f"No cell is {quoted(old)}, so nothing was changed. Letter case matters here.")


def with_cells_changed(text: str, old: str, new: str) -> tuple[str, int]:
    r"""The text, and the number of changes. Only a whole cell counts, between commas, semicolons or tabs.

    >>> with_cells_changed('Y,York, Y\n"Y",Y2\tY', "Y", "yes")
    ('yes,York, yes\n"yes",Y2\tyes', 4)
    """
    cell = re.compile(rf'(?<![^,;\t\n])( *"?){re.escape(old)}(?="? *(?:[,;\t\r\n]|\Z))')
    return cell.subn(lambda found: found[1] + new, text)
