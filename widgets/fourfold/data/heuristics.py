"""Numbers that may not be counts: codes, doses and years that label a table, or the responses of subjects."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fourfold.data.grid import Grid
from fourfold.data.labels import as_number, is_code, normalised
from fourfold.formatting.text import quoted

# Headings under which whole numbers are far more likely to be labels than counts.
LABEL_HEADINGS = {"id", "index", "group", "arm", "site", "dose", "age", "year", "week", "day"}
LABEL_HEADINGS |= {"grade", "level", "class", "stage"}
MEASUREMENTS = {"id", "year", "age", "dose"}  # As a whole heading, these seldom name a category.
YEARS = range(1950, 2051)


def read_as_labels(cells: Sequence[str], others: Sequence[str] = ()) -> bool:
    """Whether these numbers are too regular for counts. `others` are the table's other numbers.

    >>> [read_as_labels(line.split(), ["7"]) for line in ("0 1", "2019 2023", "2 4 8", "5 10 25", "14 7")]
    [True, True, True, True, False]
    """
    values = _whole_numbers(cells)
    if len(values) < max(len(cells), 2):
        return False
    steps = {b - a for a, b in pairwise(values)}
    if steps in ({1}, {-1}) and (min(values) <= 1 or len(values) > 2):
        return True
    if min(steps) <= 0:
        return False
    doubling = len(values) > 2 and all(b == 2 * a for a, b in pairwise(values))
    alone_round = len(values) > 2 and _are_round(values) and not _are_round(_whole_numbers(others))
    evenly_spaced = len(values) > 2 and len(steps) == 1
    return doubling or evenly_spaced or alone_round or all(value in YEARS for value in values)


def _whole_numbers(cells: Sequence[str]) -> list[int]:
    return [int(x) for x in map(as_number, cells) if x is not None and x == int(x)]


def _are_round(values: Sequence[int]) -> bool:
    return all(value % 5 == 0 for value in values)


def may_be_label_column(heading: str, cells: Sequence[str], others: Sequence[str]) -> bool:
    """Whether a first column of numbers could well be the rows' labels."""
    words = normalised(heading).replace("_", " ").split()
    return bool(LABEL_HEADINGS.intersection(words)) or read_as_labels(cells, others)


def rises(cells: Sequence[str]) -> bool:
    values = _whole_numbers(cells)
    return len(values) == len(cells) and all(a < b for a, b in pairwise(values))


def stands_apart(headings: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether a first column rises under a word of its own, as in “mg, yes, no”."""
    return not is_code(headings[0]) and all(map(is_code, headings[1:])) and rises(cells)


def looks_like_subjects(grid: Grid) -> bool:
    """Whether the rows are many, and hold only a few small codes."""
    if grid.rows.variable and grid.columns.variable:  # It was cross-tabulated.
        return False
    rows, largest = len(grid.counts), grid.counts.max(initial=0)
    if rows > 8 and largest < 3:
        return True
    if grid.rows.labelled and not all(label.isdigit() for label in grid.rows.labels):
        return False
    repeats = len(np.unique(grid.counts, axis=0)) < rows
    return bool((rows > 4 and largest <= 2) or (rows > 8 and largest <= 10 and repeats))


def warnings_about_columns(grid: Grid) -> list[str]:
    return [
        f"Column {quoted(label)} was read as counts. If it is not, name the others in a reader's columns=[…]."
        for label in grid.columns.labels
        if normalised(label) in MEASUREMENTS and not grid.columns.declares(label)
    ]


def warnings_about_percentages(grid: Grid) -> list[str]:
    """Typed percentages look just like counts, except that they add up to 100."""
    for kind, totals in (("row", grid.counts.sum(axis=1)), ("column", grid.counts.sum(axis=0))):
        if (totals == 100).all():
            return [
                f"Every {kind} adds up to 100. If these are percentages, the tests need the counts instead."
            ]
    return []


def warnings_about_lone_subjects(grid: Grid) -> list[str]:
    """In a crosstab, a survey's second header line is one subject with a row and a column to itself."""
    counts = grid.counts
    alone = (counts == 1) & (counts.sum(axis=1, keepdims=True) == 1) & (counts.sum(axis=0) == 1)
    cells = [(grid.rows.labels[i], grid.columns.labels[j]) for i, j in np.argwhere(alone)]
    return [
        f"Only one subject has {quoted(row)}, and only that one {quoted(column)}. Is it a line of the header?"
        for row, column in cells
        if min(counts.shape) > 2 and counts.sum() > 10 and not (is_code(row) or is_code(column))
    ]
