"""A DataFrame as a sheet."""

from collections.abc import Iterator

from fourfold.guessing.frame_grid import was_reset
from fourfold.guessing.frames import Column, Frame
from fourfold.guessing.labels import normalised, variable_name
from fourfold.reading.formats.limits import check_width
from fourfold.reading.sheet import Declared, Row, Sheet


def frame_sheet(frame: Frame) -> Sheet:
    """The column names are line 0, and the index, if it holds labels, gives the first columns."""
    if frame.is_empty:
        raise ValueError("There are no data: the DataFrame is empty.")
    check_width(len(frame.columns), "The DataFrame")
    headings, *inner_levels = frame.without_constant_headings().headings
    if inner_levels:
        raise ValueError("The DataFrame has more than one level of column names. Use .stack() or .melt().")
    names = [*(variable_name(level.name) for level in frame.index), *map(str.strip, headings.texts())]

    def rows() -> Iterator[Row]:
        yield 0, names
        texts = [*(level.texts() for level in frame.index), *(column.texts("") for column in frame.columns)]
        yield from enumerate(([*map(str.strip, cells)] for cells in zip(*texts, strict=True)), 1)

    column_variable = variable_name(headings.name)
    named = [(column_variable or "columns", headings), *zip(names, frame.index + frame.columns, strict=True)]
    return Sheet(
        rows,
        has_header=not frame.numbered_columns,
        header_may_be_data=headings.name is None and all(isinstance(x, str) for x in headings.cells()),
        label_columns=len(frame.index) or (1 if was_reset(frame) else None),
        column_variable=column_variable,
        declared={normalised(name): _declared(column) for name, column in named if column.categories},
    )


def _declared(column: Column) -> Declared:
    """Unless the user chose an order, the categories come as they do in the data."""
    if column.ordered:
        return Declared(column.categories, ordered=True)
    seen = (str(cell) for cell in column.cells() if cell is not None)
    return Declared(tuple(dict.fromkeys([*seen, *column.categories])), ordered=False)
