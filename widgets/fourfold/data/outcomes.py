"""Successes and failures in any number of rows: one I×2 table, or strata of them."""

from collections.abc import Iterator, Mapping, Sequence, ValuesView
from typing import Any

import numpy as np

from fourfold.data.strata import StrataLike, as_strata
from fourfold.data.table import Table, TableLike, as_grid, as_table, revised
from fourfold.formatting.text import quoted_list
from fourfold.guessing.frame_grid import with_labels_in_index
from fourfold.guessing.grid import Grid
from fourfold.guessing.libraries import as_frame


def two_outcomes(data: TableLike | StrataLike) -> Table | dict[str, Table]:
    """A table or strata, whichever was given. More columns will do if only two were ever seen."""
    given: Any = list(data) if isinstance(data, Iterator | ValuesView) else data
    if not _holds_strata(given):
        return _with_two_columns({"": as_table(given)})[""]
    return _with_two_columns(as_strata(given))


def _holds_strata(data: Any) -> bool:
    """Whether the data have three dimensions, whatever holds them."""
    if (frame := as_frame(data)) is not None:
        frame = with_labels_in_index(frame).without_constant_headings()
        return len(frame.index) > 1 or len(frame.headings) > 1
    return isinstance(data, Mapping) or _dimensions(data) > 2


def _dimensions(data: Any) -> int:
    if isinstance(data, Table | Grid) or as_frame(data) is not None:
        return 2
    if isinstance(data, Sequence) and not isinstance(data, str):
        return 1 + (_dimensions(data[0]) if data else 0)
    return getattr(data, "ndim", 0)


def _with_two_columns(strata: dict[str, Table]) -> dict[str, Table]:
    first = next(iter(strata.values()))
    rows, columns = first.shape
    if columns == 2:
        return strata
    seen = np.any([table.counts.any(axis=0) for table in strata.values()], axis=0)
    if seen.sum() != 2:
        problem = f"This needs two columns, the successes and the failures, but there are {columns}."
        remedy = (
            "If the outcomes are the rows, turn the table round." if rows == 2 else "Merge them into two."
        )
        raise ValueError(" ".join([problem, remedy, *first.cautions]))
    empty = [label for label, used in zip(first.column_labels, seen, strict=True) if not used]
    note, kept = f"Left out because empty: {quoted_list(empty)}.", np.flatnonzero(seen).tolist()
    return {
        name: revised(table, as_grid(table).keeping(list(range(rows)), kept).noting(note))
        for name, table in strata.items()
    }
