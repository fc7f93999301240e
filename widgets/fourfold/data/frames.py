"""Counts out of a DataFrame, with the checks that the readers make of a cross-table."""

from typing import Any

import numpy as np

from fourfold.data.counts import MAX_CATEGORIES
from fourfold.data.grid import (
    Grid,
    Side,
    check_category_limit,
    checked_counts,
    warnings_about_gaps,
    with_spellings_merged,
    without_gaps,
)
from fourfold.data.heuristics import (
    looks_like_subjects,
    may_be_label_column,
    rises,
    stands_apart,
    warnings_about_columns,
    warnings_about_lone_subjects,
)
from fourfold.data.indexes import (
    declared_categories,
    index_levels,
    index_side,
    is_numbering,
    without_constant_levels,
)
from fourfold.data.labels import is_code, looks_numeric
from fourfold.data.totals import Lines, margins, warnings_about_totals, without_totals
from fourfold.formatting.text import comma_list, quoted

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
    odd_one_out = isinstance(heading, str) and not any(isinstance(other, str) for other in others)
    return bool(
        frame.iloc[:, 0].is_unique and not is_code(str(heading)) and (odd_one_out or _may_label(frame))
    )


def frame_grid(frame: Any) -> Grid:
    """The counts and labels, without totals and gaps. The order stands."""
    frame = with_labels_in_index(frame)
    frame = frame.set_axis(without_constant_levels(frame.columns), axis=1)
    warnings = tuple(_warnings_about_first_column(frame))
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
    grid = Grid(counts, index_side(frame.index, "Row"), index_side(frame.columns, "Column"), warnings)
    if frame.index.nlevels == 1 and looks_like_subjects(grid):
        raise ValueError(
            "With so many rows of such small numbers, this looks like a list of subjects. "
            f"{USE_A_READER} {AS_THEY_ARE}"
        )
    if not (grid.rows.labelled or grid.columns.labelled):
        return grid.noting(*warnings_about_totals(grid))
    grid = _without_subtotals(grid, frame.index, "row")
    grid = _without_subtotals(grid.turned(), frame.columns, "column").turned()
    grid = with_spellings_merged(without_gaps(without_totals(grid)))
    return grid.noting(
        *warnings_about_gaps([*grid.rows.undeclared, *grid.columns.undeclared]),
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


def _first_cells(frame: Any) -> list[str]:
    return [str(value) for value in frame.iloc[:MAX_CATEGORIES, 0].dropna()]


def _may_label(frame: Any) -> bool:
    others = frame.iloc[:MAX_CATEGORIES, 1:MAX_CATEGORIES].to_numpy().ravel()
    return may_be_label_column(str(frame.columns[0]), _first_cells(frame), [str(value) for value in others])


def _warnings_about_first_column(frame: Any) -> list[str]:
    """Refuse a first column of numbers that is likely to hold labels, and note one that just might."""
    if frame.empty or has_row_labels(frame) or frame.shape[1] < 3 or not isinstance(frame.columns[0], str):
        return []
    headings, cells = [str(heading) for heading in frame.columns], _first_cells(frame)
    if is_code(headings[0]):
        return []
    advice = f"If it holds labels, use .set_index({headings[0]!r})."
    sorted_by_crosstab = frame.columns.name is not None and rises(cells)
    if _may_label(frame) or stands_apart(headings, cells) or sorted_by_crosstab:
        raise ValueError(
            f"Column {quoted(headings[0])} is ambiguous: {comma_list(cells)} could be labels or counts. "
            f"{advice} {AS_THEY_ARE} {USE_A_READER}"
        )
    return [f"Column {quoted(headings[0])} was read as counts. {advice}"] if rises(cells) else []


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
