"""Find the totals among a table's lines, check them, and take them out."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fourfold.data.counts import Counts
from fourfold.data.grid import Grid, Side
from fourfold.data.labels import is_total, normalised
from fourfold.data.messages import KeywordNeededError
from fourfold.formatting.text import quoted

BLANK = -1  # In place of a total that was not filled in.
PERHAPS_TOTAL = {"all", "overall", "sum", "n", ""}  # These are totals only if the numbers say so.
LONG_ODDS = 50  # Against a coincidence, for a line of any other name to be taken for a total.
TO_KEEP = "If it is a category, list it in a reader's order=."


def without_totals(grid: Grid) -> Grid:
    """The grid without its totals, under whatever name. A wrong total is an error."""
    turned = grid.turned()
    named_rows, named_columns = _named(grid.rows), _named(grid.columns)
    rows, row_notes = (named_rows, []) if named_rows else _unnamed(grid, named_columns, "row")
    columns, column_notes = (named_columns, []) if named_columns else _unnamed(turned, named_rows, "column")
    _check(grid, rows, columns, "row")
    _check(turned, columns, rows, "column")
    inner = turned.without_rows(columns).turned().without_rows(rows)
    for stated in grid.counts[rows][:, columns].ravel():
        if stated not in (BLANK, inner.counts.sum()):
            raise ValueError(
                f"The grand total is wrong: the table adds up to {inner.counts.sum()}, not {stated}."
            )
    return inner.noting(
        *row_notes,
        *column_notes,
        *(left_out(grid.rows, "row", k) for k in rows),
        *(left_out(grid.columns, "column", k) for k in columns),
    )


def margins(lines: Counts, side: Side) -> list[int]:
    """Which of these lines are totals of the others, where there is no second side to bear that out."""
    named = _named(side)
    for k in named:
        if not np.array_equal(lines[k], np.delete(lines, named, axis=0).sum(axis=0)):
            raise ValueError(f"A total is wrong: {quoted(side.labels[k])} is not the sum of the others.")
    return named or [k for k in _sums(lines, side) if _is_evident(lines[k], lines, side.labels[k])][:1]


def warnings_about_totals(grid: Grid) -> list[str]:
    """Notes for counts that must be taken as they were given, but seem to end in totals."""
    notes = []
    for kind, lines, side in (("row", grid.counts, grid.rows), ("column", grid.counts.T, grid.columns)):
        may_be_totals = len(lines) > 2 and (not side.labelled or may_be_total(side.labels[-1]))
        if may_be_totals and len(lines) - 1 in _sums(lines, side):
            notes.append(f"The last {kind} is the sum of the others. If it holds totals, leave it out.")
    return notes


def left_out(side: Side, kind: str, k: int) -> str:
    label = side.labels[k] if side.labelled else ""
    name = f"{kind} {quoted(label)}" if label else f"last {kind}"
    if may_be_total(label):
        return f"The {name} holds totals. They agree with the counts, and were left out."
    return f"The {name} is the sum of the others, so it was left out as totals. {TO_KEEP}"


def may_be_total(label: str) -> bool:
    return is_total(label) or normalised(label) in PERHAPS_TOTAL


def with_small_totals_declared(grid: Grid) -> Grid:
    """A row called Total that is too small to be one is a category, as total beside partial blindness is."""
    for k in _named(grid.rows):
        own, others = grid.counts[k], np.delete(grid.counts, k, axis=0)
        if (own < others).any() and not (own == others.sum(axis=0)).any():
            label = grid.rows.labels[k]
            grid = replace(grid, rows=replace(grid.rows, declared=(*grid.rows.declared, label)))
            grid = grid.noting(f"{quoted(label)} is not the sum of the others, so it was read as a category.")
    return grid


def _named(side: Side) -> list[int]:
    return [k for k, label in enumerate(side.labels) if is_total(label) and not side.declares(label)]


def _sums(lines: Counts, side: Side) -> list[int]:
    """The lines that are the sum of all the others, and stand at an end or are named like a total."""
    if len(lines) < 3 or not lines.any():
        return []
    ends = dict.fromkeys([len(lines) - 1, 0, *(k for k, x in enumerate(side.labels) if may_be_total(x))])
    return [
        k
        for k in ends
        if np.array_equal(2 * lines[k], lines.sum(axis=0)) and not side.declares(side.labels[k])
    ]


def _is_evident(sums: Counts, lines: Counts, label: str) -> bool:
    """Whether a line of sums is named like a total, or is too unlikely to be a coincidence.

    A count hits a sum of s about once in s + 1 times. Round numbers do so more often, so s is in their unit.
    """
    if may_be_total(label):
        return True
    if np.linalg.matrix_rank(lines) < 2:  # In proportional lines, one coincidence brings all the others.
        return False
    unit = math.gcd(*lines.ravel().tolist())
    return math.prod(s // unit + 1 for s in sums.tolist()) > LONG_ODDS


def _unnamed(grid: Grid, total_columns: list[int], kind: str) -> tuple[list[int], list[str]]:
    """The row of totals where none is called Total, and notes on the rows that only look like one."""
    side, last = grid.rows, len(grid.counts) - 1
    lines = np.delete(grid.counts, total_columns, axis=1)
    sums = _sums(lines, side)
    across = total_columns or _sums(grid.counts.T, grid.columns)
    names_across = [normalised(grid.columns.labels[j]) for j in across]
    if last in sums and across and (not side.labelled or normalised(side.labels[last]) in names_across):
        return [last], []
    evident = [k for k in sums if _is_evident(lines[k], lines, side.labels[k])]
    if evident and side.labelled:
        return evident[:1], []
    if last > 1 and normalised(side.labels[last]) == "sum" and not side.declares("sum"):
        return [last], []
    if last in evident or (last in sums and across):
        raise KeywordNeededError(
            f"The {side.name(kind, last)} is the sum of the others, which is ambiguous. "
            f"If it holds totals, label it Total. {TO_KEEP}"
        )
    _refuse_events_out_of_n(lines, side, kind)
    notes = [f"The {side.name(kind, k)} is the sum of the others, but was read as a category." for k in sums]
    notes += [
        f"The {side.name(kind, k)} is not the sum of the others, so it was read as a category."
        for k, label in enumerate(side.labels)
        if normalised(label) in ("all", "overall") and not side.declares(label)
    ]
    return [], notes


def _refuse_events_out_of_n(lines: Counts, side: Side, kind: str) -> None:
    """Many papers, and pandas' agg(["sum", "count"]), give the events and the subjects."""
    keys = [normalised(label) for label in side.labels]
    if side.variable or (
        "n" in keys and {"y", "yes", "s", "p"} & set(keys)
    ):  # There, N is a value, such as no.
        return
    for k, label in enumerate(keys):
        if label in ("n", "count", "size") and not side.declares(label) and (lines[k] >= lines).all():
            raise KeywordNeededError(
                f"The {side.name(kind, k)} is ambiguous: it is named like a total, but is not the sum of the "
                f"others. If these are events out of N, give the events and the non-events. {TO_KEEP}"
            )


def _check(grid: Grid, total_rows: Sequence[int], total_columns: Sequence[int], kind: str) -> None:
    """Each ordinary row must add up to what the columns of totals say."""
    found = np.delete(grid.counts, list(total_columns), axis=1).sum(axis=1)
    for i, line in enumerate(grid.counts):
        for j in total_columns:
            if i not in total_rows and line[j] not in (BLANK, found[i]):
                raise ValueError(
                    f"A total is wrong: {grid.rows.name(kind, i)} adds up to {found[i]}, not {line[j]}."
                )
