"""What all workbooks share: cells as they are shown, hidden lines, and merged cells."""

import re
from dataclasses import dataclass, field

from fourfold.base.messages import Note, NoteKind
from fourfold.reading.sheet import Row, Sheet, line_numbers

LITERAL = re.compile(r'"[^"]*"|\\.')  # Text in a number format, which is shown but scales nothing.


@dataclass
class Formatting:
    """Rows count from 1, as on the screen, and columns from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[range, int]] = field(default_factory=list)  # The rows and first column of each range.
    shown_as: dict[tuple[int, int], str] = field(default_factory=dict)  # Cells whose value would mislead.


@dataclass
class Worksheet:
    name: str
    visible: bool
    cells: dict[int, list[str]]  # By row number.
    formatting: Formatting

    def sheet(self, with_hidden: bool) -> Sheet:
        """The cells as their user sees them."""
        for (number, column), text in self.formatting.shown_as.items():
            self._put(number, column, text)
        used = {number for number, cells in self.cells.items() if any(cells)}
        notes = []
        if filled_in := self._fill_merged(used):
            notes.append(f"A merged cell was repeated in each row that it covers: {line_numbers(filled_in)}.")
        hidden = set() if with_hidden else used & self.formatting.hidden_rows
        if hidden:
            note = (
                f"Hidden rows were left out, {len(hidden):,} in all: {line_numbers(sorted(hidden))}. "
                "To count them, pass hidden=True."
            )
            notes.append(Note(note, NoteKind.HIDDEN_CELLS))
        rows: list[Row] = [(number, _trimmed(self.cells[number])) for number in sorted(used - hidden)]
        columns = frozenset(() if with_hidden else self.formatting.hidden_columns)
        return Sheet(rows.__iter__, tuple(notes), hidden_columns=columns, is_a_worksheet=True)

    def _fill_merged(self, used: set[int]) -> list[int]:
        """Copy each merged cell down, so that a group's name stands beside all its members."""
        filled_in, last = set(), max(used, default=0)
        for rows, column in self.formatting.merged:
            text = "".join(self.cells.get(rows.start, [])[column : column + 1])
            for number in range(rows.start + 1, min(rows.stop, last + 1)):
                if text and number in used:
                    self._put(number, column, text)
                    filled_in.add(number)
        return sorted(filled_in)

    def _put(self, number: int, column: int, text: str) -> None:
        cells = self.cells.setdefault(number, [])
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(j for j, cell in enumerate(cells) if cell) + 1]


def cell_text(value: object, number_format: str = "") -> str:
    """A value as text. A number that is shown with a per cent sign gets one.

    >>> cell_text(14.0), cell_text(0.75, "0%"), cell_text(75, '0"%"'), cell_text(1.234)
    ('14', '75%', '75%', '1.2340')
    """
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    if "%" in number_format:
        return f"{100 * value if '%' in LITERAL.sub('', number_format) else value:g}%"
    text = str(int(value)) if float(value).is_integer() else f"{value:.12g}"
    return text + "0" if re.search(r"\.\d{3}$", text) else text  # Three decimals could pass for thousands.
