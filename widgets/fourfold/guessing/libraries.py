"""The frames of pandas, polars and Arrow, and pandas's Series. None of those libraries is imported.

narwhals would hide their differences, but also what is needed here: pandas's index, and the order of the
categories in an Arrow dictionary.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from fourfold.guessing.frames import Column, Frame, joined, line_labels, side_of
from fourfold.guessing.grid import Side

# An attribute that only that library's frames have.
PANDAS, POLARS, ARROW = "itertuples", "collect_schema", "column_names"


def is_frame(source: Any) -> bool:
    return any(hasattr(type(source), mark) for mark in (PANDAS, POLARS, ARROW))


def is_series(source: Any) -> bool:
    return hasattr(source, "value_counts") and hasattr(source, "iloc") and not is_frame(source)


def is_column(source: Any) -> bool:
    """Whether this is a Series of pandas or polars, or an array of Arrow."""
    return hasattr(type(source), "value_counts") and not is_frame(source)


def column_values(column: Any) -> list[Any]:
    return column.to_pylist() if hasattr(column, "to_pylist") else column.to_list()


def as_frame(source: Any) -> Frame | None:
    """A DataFrame, also from a Series of counts by several variables, as `value_counts` gives. Else None."""
    if is_series(source) and source.index.nlevels > 1:
        source = source.unstack(fill_value=0)
    return _frame_from(source) if is_frame(source) else None


def _frame_from(source: Any) -> Frame:
    if hasattr(type(source), PANDAS):
        return _pandas_frame(source)
    if hasattr(type(source), POLARS):
        if hasattr(source, "collect"):
            raise ValueError("A polars LazyFrame holds no data yet. Pass its .collect().")
        columns = tuple(map(_polars_column, source.get_columns()))
    else:
        columns = tuple(map(_arrow_column, source.column_names, source.columns))
    return Frame((), (Column.of(None, (column.name for column in columns)),), columns, len(source))


def _pandas_frame(source: Any) -> Frame:
    headings = _pandas_levels(source.columns)
    columns = tuple(
        _pandas_column(joined(levels), values)
        for levels, (_, values) in zip(line_labels(headings), source.items(), strict=True)
    )
    frame = Frame((), headings, columns, len(source), is_numbering(source.columns))
    # Rows keep their numbers when they are sorted or filtered.
    has_row_numbers = source.index.dtype.kind == "i" and source.index.name is None
    if is_numbering(source.index) or (has_row_numbers and _starts_with_labels(frame)):
        return frame
    return replace(frame, index=_pandas_levels(source.index))


def _starts_with_labels(frame: Frame) -> bool:
    if frame.is_empty:
        return False
    is_table = len(frame.columns) > 2 and len(frame.headings) == 1 and frame.headings[0].name is None
    return frame.columns[0].holds_text() or (is_table and frame.first_column().cannot_be_counts())


def is_numbering(index: Any) -> bool:
    """Whether an index is only the 0, 1, 2, … that pandas supplies."""
    return type(index).__name__ == "RangeIndex" and index.name is None and (index.start, index.step) == (0, 1)


def is_by_label(values: Any) -> bool:
    """Whether these are a dictionary, a DataFrame, or a Series with labels of its own."""
    return (
        isinstance(values, Mapping)
        or is_frame(values)
        or (is_series(values) and not is_numbering(values.index))
    )


def index_side(series: Any) -> Side:
    """The labels of a Series, even if they are only its numbering."""
    return side_of(_pandas_levels(series.index))


def _pandas_levels(index: Any) -> tuple[Column, ...]:
    return tuple(_pandas_column(name, index.get_level_values(k)) for k, name in enumerate(index.names))


def _pandas_column(name: object, values: Any) -> Column:
    def cells() -> Iterator[object]:
        return (None if gap else value for value, gap in zip(values, values.isna(), strict=True))

    column, dtype = Column(name, cells), values.dtype
    if hasattr(dtype, "categories"):
        # pandas sorts the categories that it finds by itself, so any other order is the user's choice.
        is_chosen = dtype.ordered or not dtype.categories.is_monotonic_increasing
        return replace(column, categories=tuple(map(str, dtype.categories)), ordered=is_chosen)
    if hasattr(dtype, "pyarrow_dtype"):
        return _with_arrow_order(column, values.array.__arrow_array__())
    return column


def _polars_column(series: Any) -> Column:
    """An Enum lists its categories in order. Those of a Categorical may belong to other columns too."""
    categories = tuple(series.dtype.categories) if type(series.dtype).__name__ == "Enum" else ()
    return Column(series.name, lambda: _with_nan_as_none(series), categories, ordered=bool(categories))


def _arrow_column(name: str, array: Any) -> Column:
    column = Column(name, lambda: _with_nan_as_none(scalar.as_py() for scalar in array))
    return _with_arrow_order(column, array)


def _with_arrow_order(column: Column, array: Any) -> Column:
    """A dictionary column has the order of its dictionary, if it says that it is ordered."""
    if not getattr(array.type, "ordered", False):
        return column
    listed = [str(x) for chunk in getattr(array, "chunks", [array]) for x in chunk.dictionary.to_pylist()]
    return replace(column, categories=tuple(dict.fromkeys(listed)), ordered=True)


def _with_nan_as_none(cells: Iterable[object]) -> Iterator[object]:
    return (None if isinstance(cell, float) and math.isnan(cell) else cell for cell in cells)
