"""Signs that the numbers of a table are the responses or measurements of subjects, and no counts."""

import re

import numpy as np

from fourfold.base.messages import doubt
from fourfold.formatting.text import quoted
from fourfold.guessing.grid import Grid
from fourfold.guessing.label_lines import ID_HEADING
from fourfold.guessing.labels import is_code, normalised

GROUPS = re.compile(r"litter|site|centre|center|group|class|study|trial|batch")
MEASUREMENTS = {"id", "year", "age", "dose"}  # As a whole heading, these seldom name a category.


def is_list_of_subjects(grid: Grid) -> bool:
    """Whether the rows are numbered subjects, or are many and hold one code for yes and one for no."""
    name = normalised(grid.rows.variable)
    are_ids = (
        ID_HEADING.fullmatch(name) and not GROUPS.match(name) and all(map(str.isdigit, grid.rows.labels))
    )
    is_binary = len(grid.counts) > 8 and grid.counts.max(initial=0) <= 2 and len(np.unique(grid.counts)) <= 2
    return bool(are_ids or is_binary) and not _was_counted(grid)


def warnings_about_subjects(grid: Grid) -> list[str]:
    """A note if many rows without names hold only small numbers, as the answers on a scale would be."""
    has_names = grid.rows.labelled and not all(map(str.isdigit, grid.rows.labels))
    rows, largest = len(grid.counts), grid.counts.max(initial=0)
    are_small = (rows > 4 and largest <= 2) or (rows > 8 and largest <= 5) or (rows > 15 and largest <= 10)
    if not are_small or (has_names and rows <= 8) or _was_counted(grid):
        return []
    return [
        doubt("These small numbers were read as counts. If each is one subject's answer, count them first.")
    ]


def _was_counted(grid: Grid) -> bool:
    """Whether the table came from a cross-tabulation, or its rows are groups of one size."""
    sizes = set(grid.counts.sum(axis=1).tolist())
    return bool(grid.rows.variable and grid.columns.variable) or (
        len(sizes) == 1 and grid.counts.max(initial=0) > 1
    )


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
