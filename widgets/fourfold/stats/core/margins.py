"""Rows and columns that hold nothing."""

import numpy as np

from fourfold.base.counts import Counts
from fourfold.base.messages import no_information
from fourfold.data.table import Table
from fourfold.formatting.text import quoted_in_full

EMPTY_MARGIN = no_information("A row or column is empty, so the table holds nothing to compare and p = 1.")


def without_empty_lines(table: Table) -> tuple[Counts, tuple[str, ...]]:
    """The counts without empty rows and columns, and a note that says which went."""
    rows, columns = table.counts.any(axis=1), table.counts.any(axis=0)
    counts = table.counts[rows][:, columns]
    if min(counts.shape) < 2:
        return counts, (EMPTY_MARGIN,)
    labels = zip((*table.row_labels, *table.column_labels), np.concatenate([rows, columns]), strict=True)
    empty = [label for label, used in labels if not used]
    return counts, (f"Left out because empty: {quoted_in_full(empty)}.",) if empty else ()
