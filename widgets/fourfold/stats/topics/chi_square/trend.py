"""The test for a linear trend across ordered categories (Mantel 1963, JASA 58, 690)."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from fourfold.data.counts import Counts, as_list
from fourfold.data.indexes import is_numbering, is_series
from fourfold.data.labels import identity
from fourfold.formatting.text import quoted
from fourfold.stats.core.results import Floats
from fourfold.stats.core.tails import Numbers, ratio, ratio_or_zero


def trend_statistic(
    counts: Counts, row_scores: Floats | None = None, column_scores: Floats | None = None
) -> Numbers:
    """M² = (n − 1) r², where r correlates the subjects' row scores with their column scores."""
    rows = _standardised(counts.sum(axis=-1), row_scores)
    columns = _standardised(counts.sum(axis=-2), column_scores)
    correlation = np.einsum("...i,...ij,...j->...", rows, counts, columns)
    return (counts.sum(axis=(-2, -1)) - 1) * correlation**2


def numbered(totals: Counts) -> Floats:
    """The default scores: 1, 2, 3 and so on for the categories that hold anyone."""
    return np.cumsum(totals > 0, axis=-1).astype(float)


def checked_scores(name: str, scores: Any, labels: Sequence[str], totals: Counts) -> Floats:
    """A number for each category, from a list in the table's order or a mapping from its labels."""
    if scores is None:
        return numbered(totals)
    if isinstance(scores, Mapping) or (is_series(scores) and not is_numbering(scores.index)):
        scores = _by_label(name, {str(label): score for label, score in scores.items()}, labels)
    scores = as_list(scores, f"a list of numbers for {name}")
    if len(scores) != len(labels):
        raise ValueError(f"{name} has {len(scores)} scores, but there are {len(labels)} categories.")
    for score in scores:
        if not isinstance(score, Real) or not math.isfinite(score):
            raise ValueError(f"{name} must be finite numbers, but holds {score!r}.")
    used = np.array(scores, dtype=float)[totals > 0]
    if len(used) > 1 and used.min() == used.max():
        raise ValueError(f"{name} gives every subject the same score, so there can be no trend.")
    return np.array(scores, dtype=float)


def _by_label(name: str, scores: dict[str, object], labels: Sequence[str]) -> list[object]:
    """The score of each label, under its own spelling or else under any other."""
    by_identity = {identity(label): score for label, score in scores.items()}
    if lacking := [label for label in labels if identity(label) not in by_identity]:
        raise ValueError(f"{name} has no score for {lacking}. It has scores for {list(scores)}.")
    return [scores.get(label, by_identity[identity(label)]) for label in labels]


def scores_text(labels: Sequence[str], scores: Floats, totals: Counts) -> str:
    return ", ".join(
        f"{quoted(label, width=None)} {score:g}"
        for label, score, total in zip(labels, scores, totals, strict=True)
        if total
    )


def _standardised(totals: Counts, scores: Floats | None) -> Floats:
    """The scores shifted and scaled so that, over the subjects, they add to 0 and their squares to 1."""
    scores = numbered(totals) if scores is None else ratio_or_zero(scores, np.abs(scores).max())
    centred = scores - ratio_or_zero(np.vecdot(totals, scores), totals.sum(axis=-1))[..., None]
    spread = np.sqrt(np.vecdot(totals, centred**2))[..., None]
    return np.where(spread > 0, ratio(centred, spread), 0.0)
