"""Reorder, turn or resize a table."""

from typing import TypeAlias

import numpy as np

from fourfold.base.messages import Note, doubts_among
from fourfold.data.pairs import IncompletePairs
from fourfold.data.table import Table

Counted: TypeAlias = Table | IncompletePairs | dict[str, Table]


def first_table(data: Counted) -> Table:
    """The table itself, the complete pairs, or the first stratum."""
    if isinstance(data, dict):
        return next(iter(data.values()))
    return data if isinstance(data, Table) else data.pairs


def doubts_about(data: object) -> list[Note]:
    """The doubts about data of any kind. Those about strata are in the notes of any of them."""
    parts = data.values() if isinstance(data, dict) else [data]
    return doubts_among(dict.fromkeys(note for part in parts for note in getattr(part, "notes", ())))


def reordered(table: Table, rows: list[int], columns: list[int]) -> Table:
    return Table(
        table.counts[np.ix_(rows, columns)],
        [table.row_labels[i] for i in rows],
        [table.column_labels[j] for j in columns],
        row_variable=table.row_variable,
        column_variable=table.column_variable,
        notes=table.notes,
    )


def moved_first(data: Counted, axis: int, index: int) -> Counted:
    """Bring one row (axis 0) or column (axis 1) to the front. Pairs move on both sides at once."""
    table = first_table(data)
    orders = [list(range(size)) for size in table.shape]
    orders[axis].insert(0, orders[axis].pop(index))
    if isinstance(data, Table):
        return reordered(data, *orders)
    if isinstance(data, dict):
        return {name: reordered(stratum, *orders) for name, stratum in data.items()}
    order = orders[axis]
    return IncompletePairs(
        reordered(table, order, order), data.first_only[order], data.second_only[order], notes=data.notes
    )


def swapped(data: Counted) -> Counted:
    """Rows for columns, and so the first response for the second."""
    if isinstance(data, Table):
        return transposed(data)
    if isinstance(data, dict):
        return {name: transposed(stratum) for name, stratum in data.items()}
    notes = (*data.notes, "The two responses were then swapped.")
    return IncompletePairs(transposed(data.pairs), data.second_only, data.first_only, notes=notes)


def transposed(table: Table) -> Table:
    return Table(
        table.counts.T,
        table.column_labels,
        table.row_labels,
        row_variable=table.column_variable,
        column_variable=table.row_variable,
        notes=table.notes,
    )


def resized(table: Table, by: tuple[int, int]) -> Table:
    """The table with a last row, column or both added (by = 1, and empty) or taken away (by = −1)."""
    shape = table.shape[0] + by[0], table.shape[1] + by[1]
    rows = (*table.row_labels, f"{'Category' if by[1] else 'Row'} {shape[0]}")
    columns = (*table.column_labels, f"{'Category' if by[0] else 'Column'} {shape[1]}")
    return Table(
        np.pad(table.counts, (0, 1))[: shape[0], : shape[1]],
        rows[: shape[0]],
        columns[: shape[1]],
        row_variable=table.row_variable,
        column_variable=table.column_variable,
        notes=doubts_among(table.notes),
    )
