"""How each kind of data is checked, laid out on the grid, and edited."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Generic, TypeVar

import numpy as np

from fourfold.base.counts import MAX_SLIDER_CATEGORIES, as_count, check_total
from fourfold.data.outcomes import two_outcomes
from fourfold.data.pairs import MAX_MARGINS_N, IncompletePairs, Margins, binary_pairs
from fourfold.data.strata import as_strata
from fourfold.data.table import Table, two_by_two, with_counts
from fourfold.plots.resampling import LabelledCounts
from fourfold.ui.grid import GridContent, Position

MAX_SLIDER_STRATA = 6
MAX_COMPACT_COUNT = 99_999  # A longer count leaves no room for a slider beside it.
Data = TypeVar("Data")


class Form(Generic[Data]):
    def accept(self, data: Any) -> Data:
        """The data in their immutable form, or a ValueError."""
        raise NotImplementedError

    def grid_content(self, data: Data) -> GridContent:
        raise NotImplementedError

    def edited(self, data: Data, place: Position, count: int) -> Data:
        raise NotImplementedError

    def labelled_counts(self, data: Data, sample: Any = None) -> LabelledCounts:
        """The data as a plain table of subjects, or a simulated sample under their labels."""
        raise NotImplementedError

    def text(self, data: Data) -> str:
        return str(data)


class TableForm(Form[Table]):
    def __init__(self, check: Callable[[Any], Table]) -> None:
        self._check = check

    def accept(self, data: Any) -> Table:
        table = self._check(data)
        if max(table.shape) > MAX_SLIDER_CATEGORIES:
            raise ValueError(
                f"Sliders go up to {MAX_SLIDER_CATEGORIES} categories a side, but the table is "
                f"{table.shape[0]}×{table.shape[1]}. The functions in fourfold.stats take up to 50."
            )
        return table

    def grid_content(self, data: Table) -> GridContent:
        rows, columns = data.shape
        totals = {(i, columns): int(total) for i, total in enumerate(data.counts.sum(axis=1))}
        totals |= {
            (rows, j): int(total) for j, total in enumerate([*data.counts.sum(axis=0), data.counts.sum()])
        }
        labels = (*data.row_labels, "Total"), (*data.column_labels, "Total")
        return GridContent(*labels, _places(data.counts), totals, data.row_variable, data.column_variable)

    def edited(self, data: Table, place: Position, count: int) -> Table:
        counts = data.counts.tolist()
        counts[place[0]][place[1]] = count
        return with_counts(data, counts)

    def labelled_counts(self, data: Table, sample: Any = None) -> LabelledCounts:
        return LabelledCounts(data.row_labels, data.column_labels, data.counts if sample is None else sample)


class OutcomesForm(TableForm):
    """Successes and failures in several rows, which are kept low to leave room beneath them."""

    def __init__(self) -> None:
        super().__init__(_one_table_of_outcomes)

    def grid_content(self, data: Table) -> GridContent:
        compact = data.shape[0] > 3 and data.counts.max() <= MAX_COMPACT_COUNT
        return replace(super().grid_content(data), compact=compact)


class IncompleteForm(Form[IncompletePairs]):
    """The unpaired observations sit in a third row and a third column."""

    def accept(self, data: Any) -> IncompletePairs:
        return binary_pairs(data)

    def grid_content(self, data: IncompletePairs) -> GridContent:
        pairs = data.pairs
        counts = _places(_with_unpaired(data))
        del counts[2, 2]
        labels = (*pairs.row_labels, "Missing"), (*pairs.column_labels, "Missing")
        return GridContent(
            *labels, counts, {}, pairs.row_variable or "First", pairs.column_variable or "Second"
        )

    def edited(self, data: IncompletePairs, place: Position, count: int) -> IncompletePairs:
        counts = self.grid_content(data).counts | {place: count}
        order = [(0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (1, 2), (2, 0), (2, 1)]
        return self.refilled(data, [counts[cell] for cell in order])

    def refilled(self, data: IncompletePairs, counts: list[int]) -> IncompletePairs:
        """Eight other counts under the same labels."""
        return IncompletePairs(with_counts(data.pairs, [counts[:2], counts[2:4]]), counts[4:6], counts[6:])

    def labelled_counts(self, data: IncompletePairs, sample: Any = None) -> LabelledCounts:
        counted = data if sample is None else self.refilled(data, list(sample))
        content = self.grid_content(counted)
        return LabelledCounts(content.row_labels, content.column_labels, _with_unpaired(counted))


class MarginsForm(Form[Margins]):
    """n, y₁ and y₂ in one column. Whichever is moved pushes the others, so that no count exceeds n."""

    def accept(self, data: Any) -> Margins:
        return data if isinstance(data, Margins) else Margins(data)

    def grid_content(self, data: Margins) -> GridContent:
        labels = ("n: subjects", f"y₁: {data.labels[0]}", f"y₂: {data.labels[1]}")
        return GridContent(labels, ("Count",), _places(np.transpose([data])), {}, limit=MAX_MARGINS_N)

    def edited(self, data: Margins, place: Position, count: int) -> Margins:
        counts = list(data)
        counts[place[0]] = as_count(count, ("n", "y1", "y2")[place[0]])
        n = count if place[0] == 0 else max(counts)
        return Margins((n, min(counts[1], n), min(counts[2], n)), data.labels)

    def labelled_counts(self, data: Margins, sample: Any = None) -> LabelledCounts:
        successes = np.array(data[1:] if sample is None else sample, dtype=np.int64)
        return LabelledCounts(
            tuple(data.labels), ("Yes", "No"), np.column_stack([successes, data[0] - successes])
        )


class StrataForm(Form[dict[str, Table]]):
    """2×2 tables, one under the other."""

    def accept(self, data: Any) -> dict[str, Table]:
        strata = {name: two_by_two(table) for name, table in as_strata(data).items()}
        if len(strata) > MAX_SLIDER_STRATA:
            raise ValueError(
                f"Sliders go up to {MAX_SLIDER_STRATA} strata, but there are {len(strata)}. "
                "The functions in fourfold.stats take more."
            )
        check_total(sum(int(table.counts.sum()) for table in strata.values()))
        return strata

    def grid_content(self, data: dict[str, Table]) -> GridContent:
        counts = np.vstack([table.counts for table in data.values()])
        rows = tuple(f"{name}: {label}" for name, table in data.items() for label in table.row_labels)
        totals = {(i, 2): int(total) for i, total in enumerate(counts.sum(axis=1))}
        columns = (*next(iter(data.values())).column_labels, "Total")
        compact = len(data) > 3 and counts.max() <= MAX_COMPACT_COUNT
        return GridContent(rows, columns, _places(counts), totals, compact=compact, rows_in_pairs=True)

    def edited(self, data: dict[str, Table], place: Position, count: int) -> dict[str, Table]:
        name = list(data)[place[0] // 2]
        return self.accept(
            data | {name: TableForm(two_by_two).edited(data[name], (place[0] % 2, place[1]), count)}
        )

    def text(self, data: dict[str, Table]) -> str:
        return "\n".join(f"{name}\n{table}" for name, table in data.items())


def _one_table_of_outcomes(data: Any) -> Table:
    table = two_outcomes(data)
    if not isinstance(table, Table):
        raise ValueError(
            "These are strata, and this explorer takes one table. stats.logistic fits strata, and "
            "explore.simpson shows 2×2 ones."
        )
    return table


def _with_unpaired(data: IncompletePairs) -> np.ndarray:
    return np.vstack([np.column_stack([data.pairs.counts, data.first_only]), [*data.second_only, 0]])


def _places(counts: np.ndarray) -> dict[Position, int]:
    return {(i, j): count for i, row in enumerate(counts.tolist()) for j, count in enumerate(row)}
