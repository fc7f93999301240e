"""Counts out of a list of pandas Series."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fourfold.base.counts import MAX_CATEGORIES, as_list
from fourfold.guessing.grid import (
    Grid,
    Side,
    checked_counts,
    warnings_about_gaps,
    with_spellings_merged,
    without_gaps,
)
from fourfold.guessing.libraries import index_side, is_numbering, is_series
from fourfold.guessing.lists import is_list_of_subjects, warnings_about_subjects
from fourfold.guessing.matching import matched
from fourfold.guessing.totals import warnings_about_totals, without_totals

USE_VALUE_COUNTS = "These Series look like lists of subjects. Pass the .value_counts() of each."


def series_grid(rows: Sequence[Any]) -> Grid:
    """A row for each Series, such as each group's `value_counts()`, with the columns matched by label.

    The `value_counts()` of 0s and 1s may look merely numbered, so one labelled Series makes them all so.
    """
    labelled = any(is_series(row) and not is_numbering(row.index) for row in rows)
    lines = [_series_line(row, labelled) for row in rows]
    matching = matched(tuple(line.rows for line in lines))
    spread = [
        line.spreading_rows(own, matching.side) for line, own in zip(lines, matching.places, strict=True)
    ]
    columns = matching.side
    if len({line.rows.variable for line in lines}) > 1:
        columns = replace(columns, variable="")
    notes = (*(note for line in lines for note in line.notes), *matching.notes)
    grid = Grid(np.hstack([line.counts for line in spread]).T, _series_names(rows), columns, notes)
    if is_list_of_subjects(grid.turned()):
        raise ValueError(USE_VALUE_COUNTS)
    grid = grid.noting(*warnings_about_subjects(grid.turned()))
    if not labelled:
        return grid.noting(*warnings_about_totals(grid))
    grid = without_gaps(without_totals(grid))
    return grid.noting(*warnings_about_gaps(grid.columns))


def _series_line(row: Any, labelled: bool) -> Grid:
    """The counts of one Series, or of a plain list among them, as a grid of one column."""
    values = as_list(row, "a row of counts")
    if len(values) > MAX_CATEGORIES + 2:
        raise ValueError(f"The limit is {MAX_CATEGORIES} categories a side. {USE_VALUE_COUNTS}")
    side = Side.numbered("Column", len(values))
    if labelled and is_series(row):
        side = index_side(row)
    return with_spellings_merged(Grid(checked_counts([values]), Side.numbered("Row", 1), side)).turned()


def _series_names(rows: Sequence[Any]) -> Side:
    series = [row for row in rows if is_series(row)]
    for names in ([row.name for row in series], [row.index.name for row in series]):
        if None not in names and len(set(names)) == len(rows):
            return Side(tuple(map(str, names)))
    return Side.numbered("Row", len(rows))
