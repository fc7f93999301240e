"""Rows of text cells, whatever they came from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from fourfold.formatting.text import by_number, quoted

# The line's number in the source, and its cells without the spaces around them.
Row = tuple[int, Sequence[str]]
HEAD = 200  # The rows searched for a header; no cross-table is longer.


@dataclass(frozen=True)
class Declared:
    """The categories that a source lists for a column, seen or not. If `ordered`, their order must stand."""

    labels: tuple[str, ...]
    ordered: bool


@dataclass(frozen=True)
class Sheet:
    """`rows()` starts again from the top each time, skips empty rows, and need not hold them all at once."""

    rows: Callable[[], Iterator[Row]]
    notes: tuple[str, ...] = ()
    decimal_comma: bool = False  # Semicolons between cells suggest that 1.234 is a thousand and more.
    printout: Sequence[Row] = ()  # The same text cut by position, if it can be read as a printed cross-table.
    underlined: frozenset[int] = frozenset()  # The lines with a rule under them.
    hidden_columns: frozenset[int] = frozenset()
    is_a_worksheet: bool = False  # If so, no stray separator can have pushed a cell out of its column.
    # The rest is what a DataFrame or a statistics file knows about itself. For text, it must be worked out.
    has_header: bool | None = None
    header_may_be_data: bool = True  # Only if its names are text, as those that pandas takes from a file are.
    label_columns: int | None = None
    column_variable: str = ""
    declared: Mapping[str, Declared] = field(default_factory=dict)

    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD))

    def without_header(self) -> "Sheet":
        """For header=False. A DataFrame's column names are then data, if they may be."""
        if self.has_header is None:
            return self

        def rows() -> Iterator[Row]:
            lines = self.rows()
            number, names = next(lines)
            if self.header_may_be_data:
                yield number, [_as_written(name, names) for name in names]
            yield from lines

        return replace(self, rows=rows, has_header=None)

    def noting(self, *notes: str) -> "Sheet":
        return replace(self, notes=(*notes, *self.notes))


def _as_written(name: str, names: Sequence[str]) -> str:
    """pandas renames a second column called “5” to “5.1”, and one without a name to “Unnamed: 2”."""
    if name.startswith("Unnamed: "):
        return ""
    stem, _, number = name.rpartition(".")
    return stem if number.isdigit() and stem in names else name


def filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def note_on_remarks(remarks: Sequence[Row]) -> str:
    """Of the cells that stand beside the data, on each line that has any."""
    first = next(filter(None, remarks[0][1]))
    lines = line_numbers([number for number, _ in remarks])
    return f"Remarks beside the data, such as {quoted(first)}, were left out: {lines}."


def line_numbers(numbers: Sequence[int]) -> str:
    return by_number("line", numbers, most=5)
