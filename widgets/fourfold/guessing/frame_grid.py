"""Counts out of a DataFrame, with the checks that the readers make of a cross-table."""

from typing import Any

import numpy as np

from fourfold.base.counts import MAX_CATEGORIES
from fourfold.formatting.text import quoted
from fourfold.guessing.grid import (
    Grid,
    Side,
    check_category_limit,
    checked_counts,
    warnings_about_gaps,
    with_spellings_merged,
    without_gaps,
)
from fourfold.guessing.heuristics import (
    is_list_of_subjects,
    warnings_about_columns,
    warnings_about_lone_subjects,
    warnings_about_subjects,
)
from fourfold.guessing.label_lines import FirstLine
from fourfold.guessing.labels import is_code, looks_numeric
from fourfold.guessing.libraries import (
    declared_categories,
    index_levels,
    index_side,
    is_numbering,
    without_constant_levels,
)
from fourfold.guessing.totals import Lines, margins, warnings_about_totals, without_totals

USE_A_READER = (
    "If each row is a subject, or a cell with its count, name the columns to read_table or read_pairs."
)
AS_THEY_ARE = "If all the numbers are counts, pass .to_numpy()."


def has_row_labels(frame: Any) -> bool:
    """False if the index only numbers the rows, even after they were sorted or filtered."""
    index = frame.index
    left_over = index.dtype.kind == "i" and index.name is None and _holds_text(frame.iloc[:, 0])
    return not is_numbering(index) and not left_over


def was_reset(frame: Any) -> bool:
    """Whether the first column is, beyond doubt, the index of a crosstab after `reset_index()`."""
    if has_row_labels(frame) or frame.columns.name is None or frame.shape[1] < 3:
        return False
    heading, *others = frame.columns
    if not isinstance(heading, str) or is_code(heading) or not frame.iloc[:, 0].is_unique:
        return False
    if not any(isinstance(other, str) for other in others):
        return True
    first = _first_column(frame)
    breaks_the_sorting = heading > str(others[0]) and not declared_categories(frame.columns)
    return first.signs_of_labels() + breaks_the_sorting + first.rises() > 1  # A crosstab sorts both sides.


def frame_grid(frame: Any) -> Grid:
    """The counts and labels, without totals and gaps. The order stands."""
    frame = with_labels_in_index(frame)
    frame, notes = _with_first_column_judged(frame.set_axis(without_constant_levels(frame.columns), axis=1))
    if frame.index.nlevels == 1 and len(frame) > MAX_CATEGORIES + 2:
        raise ValueError(
            f"The limit is {MAX_CATEGORIES} categories a side, but there are {len(frame):,} rows. "
            + USE_A_READER
        )
    if frame.columns.nlevels == 1:
        check_category_limit(0, frame.shape[1], spare=2)
    try:
        counts = checked_counts(frame.to_numpy(dtype=object))
    except ValueError as error:
        raise ValueError(f"{error} {USE_A_READER}") from None
    grid = Grid(counts, index_side(frame.index, "Row"), index_side(frame.columns, "Column"), notes)
    if frame.index.nlevels == 1:
        if is_list_of_subjects(grid):
            raise ValueError(f"This looks like a list of subjects. {USE_A_READER} {AS_THEY_ARE}")
        grid = grid.noting(*warnings_about_subjects(grid))
    if not (grid.rows.labelled or grid.columns.labelled):
        return grid.noting(*warnings_about_totals(grid))
    grid = _without_subtotals(grid, frame.index, "row")
    grid = _without_subtotals(grid.turned(), frame.columns, "column").turned()
    grid = with_spellings_merged(without_gaps(without_totals(grid)))
    return grid.noting(
        *warnings_about_gaps(grid.rows, grid.columns),
        *warnings_about_columns(grid),
        *warnings_about_lone_subjects(grid),
    )


def with_labels_in_index(frame: Any) -> Any:
    """The frame with its leading columns of labels, as `reset_index()` leaves them, back in the index."""
    if frame.empty or has_row_labels(frame):
        return frame
    size = next((j for j in range(frame.shape[1]) if not _holds_text(frame.iloc[:, j])), frame.shape[1])
    size = size or int(was_reset(frame))
    if not size:
        return frame
    labels, counts = frame.iloc[:, :size], frame.iloc[:, size:]
    if counts.shape[1] < 2 or labels.duplicated().any():
        raise ValueError(
            f"Column {quoted(str(frame.columns[size - 1]))} holds categories, not counts. {USE_A_READER}"
        )
    return counts.set_index([labels.iloc[:, j] for j in range(size)])


def _holds_text(column: Any) -> bool:
    if column.dtype.kind != "O" or declared_categories(column):
        return column.dtype.kind not in "iuf"
    values = column.dropna().head(1000).tolist()
    texts = [str(value) for value in values if isinstance(value, str | bool)]
    return 0 < len(texts) == len(values) or not all(map(looks_numeric, texts))


def _first_column(frame: Any) -> FirstLine:
    name, *other_names = map(str, frame.columns[:MAX_CATEGORIES])
    cells = frame.iloc[:MAX_CATEGORIES, :MAX_CATEGORIES].to_numpy(dtype=object).astype(str)
    return FirstLine(name, cells[:, 0].tolist(), other_names, cells[:, 1:].ravel().tolist())


def _with_first_column_judged(frame: Any) -> tuple[Any, tuple[str, ...]]:
    """A first column that cannot be counts becomes the index, and one that may not be gets a note."""
    if frame.empty or has_row_labels(frame) or frame.shape[1] < 3 or not isinstance(frame.columns[0], str):
        return frame, ()
    first = _first_column(frame)
    if first.cannot_be_counts():
        note = f"Column {quoted(first.name)} was read as the labels of the rows. {AS_THEY_ARE}"
        return frame.iloc[:, 1:].set_index(frame.iloc[:, 0]), () if first.is_an_index() else (note,)
    note = (
        f"Column {quoted(first.name)} was read as counts. If it holds labels, use .set_index({first.name!r})."
    )
    may_be_reset = frame.columns.name is not None and first.rises()
    return frame, (note,) if may_be_reset or first.signs_of_labels() else ()


def _without_subtotals(grid: Grid, index: Any, kind: str) -> Grid:
    """Leave out the rows that are totals within one level of their index."""
    if index.nlevels == 1:
        return grid
    lines, dropped, notes = index_levels(index), set[int](), []
    # pandas gives a grand total an empty inner label. That one is found with the ordinary totals.
    inner = [k for k, levels in enumerate(lines) if all(levels)]
    for level in range(index.nlevels if inner else 0):
        side = Side(tuple(dict.fromkeys(lines[k][level] for k in inner)))
        rests = {k: lines[k][:level] + lines[k][level + 1 :] for k in inner}
        groups = {rest: place for place, rest in enumerate(dict.fromkeys(rests.values()))}
        layers = np.zeros((len(side.labels), len(groups), grid.counts.shape[1]), dtype=np.int64)
        for k in inner:
            layers[side.labels.index(lines[k][level]), groups[rests[k]]] += grid.counts[k]
        (totals,), its_notes = margins([Lines(layers.reshape(len(layers), -1), side, kind)])
        dropped |= {k for k in inner if lines[k][level] in side.keeping(totals).labels}
        notes += its_notes
    return grid.without_rows(sorted(dropped)).noting(*notes)
