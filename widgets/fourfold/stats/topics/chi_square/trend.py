"""The test for a linear trend across ordered categories (Mantel 1963, JASA 58, 690).

With two outcomes, M² = (n − 1) r² is (n − 1)/n times the Cochran–Armitage statistic, n r².
"""

import numpy as np

from fourfold.base.counts import Counts
from fourfold.data.table import Table, as_grid
from fourfold.stats.core.results import Floats
from fourfold.stats.core.scores import Scores, numbered, scored
from fourfold.stats.core.tails import Numbers, ratio, ratio_or_zero


def trend(
    table: Table, row_scores: Scores | None, column_scores: Scores | None, alternative: str
) -> tuple[float, tuple[str, ...]]:
    """The signed statistic, and notes that show the scores, question their order, and give the direction."""
    grid = as_grid(table)
    rows = scored("row", "row_scores", row_scores, grid.rows, table.counts.sum(axis=1))
    columns = scored("column", "column_scores", column_scores, grid.columns, table.counts.sum(axis=0))
    if min(len(rows.used), len(columns.used)) < 2:
        return 0.0, ()
    longer = [side for side in (rows, columns) if len(side.used) > 2]  # With two, scores cannot matter.
    notes = [note for side in longer for note in side.warnings()]
    if longer:
        shown = (side.sentence() for side in longer)
        notes.append(" ".join(["This tests for a linear trend, so the categories must be in order.", *shown]))
    if alternative != "two-sided":
        (low, high), outcomes = rows.extremes(), columns.extremes()
        at_low, at_high = outcomes if alternative == "greater" else outcomes[::-1]
        notes.append(f"The alternative is that {high} tends to go with {at_high}, and {low} with {at_low}.")
    return float(trend_z(table.counts, rows.scores, columns.scores)), tuple(notes)


def trend_z(counts: Counts, row_scores: Floats | None = None, column_scores: Floats | None = None) -> Numbers:
    """√(n − 1) r, where r correlates the subjects' row scores with their column scores. Its square is M²."""
    rows = _standardised(counts.sum(axis=-1), row_scores)
    columns = _standardised(counts.sum(axis=-2), column_scores)
    correlation = np.einsum("...i,...ij,...j->...", rows, counts, columns)
    return np.sqrt(np.maximum(counts.sum(axis=(-2, -1)) - 1, 0)) * correlation


def _standardised(totals: Counts, scores: Floats | None) -> Floats:
    """The scores shifted and scaled so that, over the subjects, they add to 0 and their squares to 1."""
    scores = numbered(totals) if scores is None else ratio_or_zero(scores, np.abs(scores).max())
    centred = scores - ratio_or_zero(np.vecdot(totals, scores), totals.sum(axis=-1))[..., None]
    spread = np.sqrt(np.vecdot(totals, centred**2))[..., None]
    return np.where(spread > 0, ratio(centred, spread), 0.0)
