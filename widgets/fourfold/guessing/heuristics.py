"""Signs that a line of a labelled table is no category: a measurement, a header, or expected counts."""

import numpy as np

from fourfold.base.messages import doubt
from fourfold.formatting.text import quoted
from fourfold.guessing.grid import Grid
from fourfold.guessing.labels import is_code, normalised

MEASUREMENTS = {"id", "year", "age", "dose"}  # As a whole heading, these seldom name a category.


def warnings_about_columns(grid: Grid) -> list[str]:
    return [
        doubt(
            f"Column {quoted(label)} was read as counts. "
            "If it is not, name the others in a reader's columns=[…]."
        )
        for label in grid.columns.labels[0 if grid.rows.labelled else 1 :]  # A first column has its own note.
        if normalised(label) in MEASUREMENTS and not grid.columns.declares(label)
    ]


def warnings_about_lone_subjects(grid: Grid) -> list[str]:
    """In a crosstab, a survey's second header line is one subject with a row and a column to itself."""
    counts = grid.counts
    alone = (counts == 1) & (counts.sum(axis=1, keepdims=True) == 1) & (counts.sum(axis=0) == 1)
    cells = [(grid.rows.labels[i], grid.columns.labels[j]) for i, j in np.argwhere(alone)]
    return [
        doubt(
            f"Only one subject has {quoted(row)}, and only that one {quoted(column)}. "
            "Is it a line of the header?"
        )
        for row, column in cells
        if min(counts.shape) > 2 and counts.sum() > 10 and not (is_code(row) or is_code(column))
    ]
