"""A DataFrame in terms of our own, whichever library it came from."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Self

from fourfold.base.counts import MAX_CATEGORIES
from fourfold.guessing.grid import Side
from fourfold.guessing.label_lines import FirstLine
from fourfold.guessing.labels import GAP, looks_numeric, variable_name

Levels = tuple[str, ...]  # A line's label at each level of its index.
SAMPLE = 1000  # The cells that are enough to show what a column holds.


@dataclass(frozen=True)
class Column:
    """A column, or one level of labels. `cells()` starts again from the top each time, with None for a gap.

    `categories` are those that the library lists, seen or not. If `ordered`, the user chose their order.
    """

    name: object
    cells: Callable[[], Iterator[object]]
    categories: tuple[str, ...] = ()
    ordered: bool = False

    @classmethod
    def of(cls, name: object, cells: Iterable[object]) -> Self:
        return cls(name, list(cells).__iter__)

    def texts(self, for_a_gap: str = GAP) -> Iterator[str]:
        return (for_a_gap if cell is None else str(cell) for cell in self.cells())

    def holds_text(self) -> bool:
        """Whether the cells are categories. A few numbers in the form of text do not make them so."""
        cells = list(islice((cell for cell in self.cells() if cell is not None), SAMPLE))
        texts = [str(x) for x in cells if isinstance(x, bool) or not isinstance(x, Real | Decimal)]
        return bool(self.categories) or 0 < len(texts) == len(cells) or not all(map(looks_numeric, texts))


@dataclass(frozen=True)
class Frame:
    """`index` and `headings` are the levels of the rows' and the columns' labels, outermost first.

    Rows that are only numbered have no index. Columns that are only numbered have their numbers as headings.
    """

    index: tuple[Column, ...]
    headings: tuple[Column, ...]
    columns: tuple[Column, ...]
    size: int  # The number of rows.
    numbered_columns: bool = False

    @property
    def is_empty(self) -> bool:
        return not (self.size and self.columns)

    def rows(self) -> Iterator[tuple[object, ...]]:
        return zip(*(column.cells() for column in self.columns), strict=True)

    def sides(self) -> tuple[Side, Side]:
        rows = side_of(self.index) if self.index else Side.numbered("Row", self.size)
        numbered = Side.numbered("Column", len(self.columns))
        return rows, numbered if self.numbered_columns else side_of(self.headings)

    def first_column(self) -> FirstLine:
        name, *other_names = islice(self.headings[0].texts(), MAX_CATEGORIES)
        cells, *others = (list(islice(x.texts(), MAX_CATEGORIES)) for x in self.columns[:MAX_CATEGORIES])
        return FirstLine(name, cells, other_names, [cell for column in others for cell in column])

    def with_index_from(self, first_columns: int) -> "Frame":
        """The frame with this many of its first columns as the labels of its rows."""
        headings = tuple(
            replace(level, cells=list(level.cells())[first_columns:].__iter__) for level in self.headings
        )
        return Frame(self.columns[:first_columns], headings, self.columns[first_columns:], self.size)

    def without_constant_headings(self) -> "Frame":
        """Drop the outer levels that say the same of every column, as `pivot_table` leaves one."""
        headings = self.headings
        while len(headings) > 1 and len(set(headings[0].texts())) == 1:
            headings = headings[1:]
        return replace(self, headings=headings)

    def transposed(self) -> "Frame":
        columns = tuple(Column.of(None, row) for row in self.rows())
        headings = self.index or (Column.of(None, range(self.size)),)
        return Frame(self.headings, headings, columns, len(self.columns), numbered_columns=not self.index)


def line_labels(levels: Sequence[Column]) -> list[Levels]:
    return list(zip(*(level.texts() for level in levels), strict=True))


def joined(levels: Levels) -> str:
    return GAP if GAP in levels else ", ".join(filter(None, levels))


def side_of(levels: Sequence[Column]) -> Side:
    variable = ", ".join(filter(None, (variable_name(level.name) for level in levels)))
    declared = levels[0].categories if len(levels) == 1 else ()
    return Side(tuple(map(joined, line_labels(levels))), variable, declared)
