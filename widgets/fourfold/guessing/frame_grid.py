"""Counts out of a DataFrame, with the checks that the readers make of a cross-table."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from fourfold.base.counts import MAX_CATEGORIES, Counts
from fourfold.formatting.text import quoted
from fourfold.guessing.first_column import (
    doubts_about_frame_header,
    doubts_about_second_column,
    notes_on_first_column,
)
from fourfold.guessing.frames import Column, Frame, line_labels
from fourfold.guessing.grid import (
    Grid,
    Side,
    check_category_limit,
    checked_counts,
    warnings_about_gaps,
    with_spellings_merged,
    without_gaps,
)
from fourfold.guessing.heuristics import explaining_expected_counts, with_lines_doubted
from fourfold.guessing.labels import is_code
from fourfold.guessing.lists import NAME_COLUMNS, checked_for_a_list, too_many_rows
from fourfold.guessing.totals import Lines, margins, warnings_about_totals, without_totals


def was_reset(frame: Frame) -> bool:
    """Whether the first column is, beyond doubt, the index of a crosstab after `reset_index()`."""
    headings = frame.headings[0]
    if frame.index or len(frame.headings) > 1 or headings.name is None or len(frame.columns) < 3:
        return False
    heading, *others = headings.cells()
    if not isinstance(heading, str) or is_code(heading) or _has_repeats(frame.columns[:1]):
        return False
    if not any(isinstance(other, str) for other in others):
        return True
    first = frame.first_column()
    breaks_the_sorting = heading > str(others[0]) and not headings.categories
    return first.signs_of_labels() + breaks_the_sorting + first.rises() > 1  # A crosstab sorts both sides.


def frame_grid(frame: Frame) -> Grid:
    """The counts and labels, without totals and gaps. The order stands."""
    if frame.is_empty:
        raise ValueError("A table needs at least 2 rows and 2 columns, but the DataFrame is empty.")
    frame, notes = _with_first_column_judged(with_labels_in_index(frame).without_constant_headings())
    if len(frame.index) <= 1 and frame.size > MAX_CATEGORIES + 2:
        raise too_many_rows(frame.size)
    if len(frame.headings) == 1:
        check_category_limit(0, len(frame.columns), spare=2)
    rows, columns = frame.sides()
    with explaining_expected_counts(rows.labels, columns.labels):
        grid = Grid(_counts(frame), rows, columns, notes)
    if len(frame.index) <= 1:
        grid = checked_for_a_list(grid)
        grid = grid.noting(*doubts_about_frame_header(grid), *doubts_about_second_column(grid))
    if not (grid.rows.labelled or grid.columns.labelled):
        return grid.noting(*warnings_about_totals(grid))
    grid = _without_subtotals(grid, frame.index, "row")
    grid = _without_subtotals(grid.turned(), frame.headings, "column").turned()
    grid = with_spellings_merged(without_gaps(without_totals(grid)))
    return with_lines_doubted(grid.noting(*warnings_about_gaps(grid.rows, grid.columns)))


def with_labels_in_index(frame: Frame) -> Frame:
    """The frame with its leading columns of labels, as `reset_index()` leaves them, back in the index."""
    if frame.is_empty or frame.index:
        return frame
    size = len(list(takewhile(Column.holds_text, frame.columns))) or int(was_reset(frame))
    if not size:
        return frame
    if len(frame.columns) - size < 2 or _has_repeats(frame.columns[:size]):
        raise ValueError(
            f"Column {quoted(str(frame.columns[size - 1].name))} holds categories, not counts. {NAME_COLUMNS}"
        )
    return frame.with_index_from(size)


def _counts(frame: Frame) -> Counts:
    try:
        return checked_counts(frame.rows())
    except ValueError as error:
        raise ValueError(f"{error} {NAME_COLUMNS}") from None


def _has_repeats(columns: Sequence[Column]) -> bool:
    lines = line_labels(columns)
    return len(set(lines)) < len(lines)


def _with_first_column_judged(frame: Frame) -> tuple[Frame, tuple[str, ...]]:
    """A first column that cannot be counts becomes the index, and one that may not be gets a note."""
    if frame.index or len(frame.columns) < 3 or len(frame.headings) > 1:
        return frame, ()
    first, was_a_crosstab = frame.first_column(), frame.headings[0].name is not None
    if not isinstance(next(frame.headings[0].cells()), str):
        if was_a_crosstab:  # Its first heading is then a category like the others.
            return frame, ()
        first = replace(first, name="", other_names=())
    as_labels = first.cannot_be_counts()
    notes = notes_on_first_column(first, as_labels, rising_is_a_sign=was_a_crosstab)
    return frame.with_index_from(1) if as_labels else frame, tuple(notes)


def _without_subtotals(grid: Grid, index: Sequence[Column], kind: str) -> Grid:
    """Leave out the rows that are totals within one level of their index."""
    if len(index) < 2:
        return grid
    lines, dropped, notes = line_labels(index), set[int](), []
    # pandas gives a grand total an empty inner label. That one is found with the ordinary totals.
    inner = [k for k, levels in enumerate(lines) if all(levels)]
    for level in range(len(index) if inner else 0):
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
