"""The numbers that stand for ordered categories, as the user gave them or by default."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from operator import itemgetter
from typing import Any

import numpy as np
from typing_extensions import TypeAliasType

from fourfold.base.counts import Counts, as_list
from fourfold.data.table import ArrayLike
from fourfold.formatting.text import quoted, quoted_in_full
from fourfold.guessing.labels import identity
from fourfold.guessing.libraries import is_by_label
from fourfold.guessing.scales import implied_order
from fourfold.stats.core.results import Floats

Scores = TypeAliasType("Scores", ArrayLike | Mapping[str, float])
PLURALS = {"row": "rows", "column": "columns", "category": "categories"}


@dataclass(frozen=True)
class ScoredSide:
    """`used` has the label and the score of each category that holds anyone.

    `kind` is "row", "column" or "category", and `keyword` the argument that gives the scores.
    """

    kind: str
    keyword: str
    scores: Floats
    used: list[tuple[str, float]]
    by_label: bool

    def sentence(self) -> str:
        listed = ", ".join(f"{quoted(label, width=None)} {score:g}" for label, score in self.used)
        return f"The {self.kind} scores are {listed}."

    def extremes(self) -> tuple[str, str]:
        lowest, highest = (pick(self.used, key=itemgetter(1))[0] for pick in (min, max))
        return quoted(lowest), quoted(highest)

    def warnings(self) -> list[str]:
        order = [] if self.by_label else implied_order(*zip(*self.used, strict=True))
        if not order:
            return []
        return [
            f"The {PLURALS[self.kind]} seem to be out of order: their labels suggest "
            f"{quoted_in_full(order)}. Reorder them, or give {self.keyword} as a dictionary by label."
        ]


def scored(
    kind: str, keyword: str, given: Scores | None, labels: Sequence[str], totals: Counts
) -> ScoredSide:
    scores = checked_scores(keyword, given, labels, totals)
    used = [(labels[k], float(scores[k])) for k in np.flatnonzero(totals).tolist()]
    return ScoredSide(kind, keyword, scores, used, is_by_label(given))


def numbered(totals: Counts) -> Floats:
    """The default scores: 1, 2, 3 and so on for the categories that hold anyone."""
    return np.cumsum(totals > 0, axis=-1).astype(float)


def checked_scores(name: str, scores: Any, labels: Sequence[str], totals: Counts) -> Floats:
    """A number for each category, from a list in the table's order or a mapping from its labels."""
    if scores is None:
        return numbered(totals)
    if is_by_label(scores):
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
