"""A DataFrame as a sheet."""

from collections.abc import Iterator
from typing import Any

from fourfold.guessing.frame_grid import has_row_labels, was_reset
from fourfold.guessing.labels import GAP, normalised
from fourfold.guessing.libraries import (
    declared_categories,
    is_numbering,
    variable_name,
    without_constant_levels,
)
from fourfold.reading.formats.limits import check_width
from fourfold.reading.sheet import Declared, Row, Sheet


def frame_sheet(frame: Any) -> Sheet:
    """The column names are line 0, and the index, if it holds labels, gives the first columns."""
    if frame.empty:
        raise ValueError("There are no data: the DataFrame is empty.")
    check_width(frame.shape[1], "The DataFrame")
    columns = without_constant_levels(frame.columns)
    if columns.nlevels > 1:
        raise ValueError("The DataFrame has more than one level of column names. Use .stack() or .melt().")
    levels = frame.index.nlevels if has_row_labels(frame) else 0
    variables = [frame.index.get_level_values(k).to_series() for k in range(levels)]
    variables += [column for _, column in frame.items()]
    names = [variable_name(name) for name in frame.index.names[:levels]]
    names += [GAP if gap else str(name).strip() for name, gap in zip(columns, columns.isna(), strict=True)]

    def rows() -> Iterator[Row]:
        yield 0, names
        texts = [_texts(values, GAP if j < levels else "") for j, values in enumerate(variables)]
        yield from enumerate(map(list, zip(*texts, strict=True)), 1)

    column_variable = variable_name(columns.name)
    named = [(column_variable or "columns", columns.to_series()), *zip(names, variables, strict=True)]
    return Sheet(
        rows,
        has_header=not is_numbering(columns),
        label_columns=levels or (1 if was_reset(frame) else None),
        column_variable=column_variable,
        declared={
            normalised(name): _declared(values) for name, values in named if declared_categories(values)
        },
    )


def _texts(values: Any, for_a_gap: str) -> Iterator[str]:
    return (
        for_a_gap if gap else str(value).strip() for value, gap in zip(values, values.isna(), strict=True)
    )


def _declared(values: Any) -> Declared:
    """pandas sorts the categories that it finds by itself, so only another order is the user's choice."""
    labels = declared_categories(values)
    if values.dtype.ordered or not values.dtype.categories.is_monotonic_increasing:
        return Declared(labels, ordered=True)
    seen = map(str, values.dropna().unique())
    return Declared(tuple(dict.fromkeys([*seen, *labels])), ordered=False)
