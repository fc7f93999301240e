"""Signs that a line of a labelled table is no category: a measurement, a header, or expected counts."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from fourfold.base.messages import doubt
from fourfold.formatting.text import quoted
from fourfold.guessing.grid import Grid
from fourfold.guessing.labels import is_code, normalised

MEASUREMENTS = {"id", "year", "age", "dose"}  # As a whole heading, these seldom name a category.
OBSERVED = re.compile(
    r"\b(obs|observed|actual|beobachtet|observ[ée]s?|observados?)\b|^(counts?|freq(uency)?|n|fo)$"
)
EXPECTED = re.compile(r"^(exp\.?|fe)$|^(expected|theoretical|erwartet|attendus?|théoriques?|esperados?)\b")
TO_TEST_THE_FIT = (
    "Expected counts call for a test of goodness of fit: pass the observed counts to "
    "stats.goodness_of_fit, with the expected ones divided by their total as the probabilities."
)


def with_lines_doubted(grid: Grid) -> Grid:
    """The last step for a cross-table, from a file or a DataFrame, once its totals are out."""
    return grid.noting(
        *_doubts_about_columns(grid), *_doubts_about_lone_subjects(grid), *doubts_about_expected(grid)
    )


def doubts_about_expected(grid: Grid) -> list[str]:
    """Observed beside expected counts are one sample, which a test of independence would take for two."""
    sides = (grid.rows, grid.counts), (grid.columns, grid.counts.T)
    return [
        doubt(f"{quoted(side.labels[k])} was read as a second sample. {TO_TEST_THE_FIT}")
        for side, counts in sides
        for k in _expected_lines(side.labels, totals=counts.sum(axis=1).tolist())
    ]


@contextmanager
def explaining_expected_counts(*sides: Sequence[str]) -> Iterator[None]:
    """Expected counts are seldom whole, so the refusal of such a count should name the test for them."""
    try:
        yield
    except ValueError as error:
        if any(map(_expected_lines, sides)):
            raise ValueError(f"{error} {TO_TEST_THE_FIT}") from None
        raise


def _expected_lines(labels: Sequence[str], totals: Sequence[int] = ()) -> list[int]:
    """The lines that seem to hold expected counts. A bare E also needs the same total as its O."""
    names = [normalised(label) for label in labels]
    expected = [k for k, name in enumerate(names) if EXPECTED.search(name)]
    if any(OBSERVED.search(name) for k, name in enumerate(names) if k not in expected):
        return expected
    return [names.index("e")] if sorted(names) == ["e", "o"] and len(set(totals)) == 1 else []


def _doubts_about_columns(grid: Grid) -> list[str]:
    return [
        doubt(
            f"Column {quoted(label)} was read as counts. "
            "If it is not, name the others in a reader's columns=[…]."
        )
        for label in grid.columns.labels[0 if grid.rows.labelled else 1 :]  # A first column has its own note.
        if normalised(label) in MEASUREMENTS and not grid.columns.declares(label)
    ]


def _doubts_about_lone_subjects(grid: Grid) -> list[str]:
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
