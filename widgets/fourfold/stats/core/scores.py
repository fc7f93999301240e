"""The numbers that stand for ordered categories, as the user gave them or by default."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from numbers import Real
from operator import itemgetter
from typing import Any, Literal

import numpy as np
from typing_extensions import TypeAliasType

from fourfold.base.counts import Counts, as_list
from fourfold.data.table import ArrayLike
from fourfold.formatting.text import comma_list, quoted, quoted_in_full
from fourfold.guessing.grid import Side
from fourfold.guessing.labels import identity, normalised
from fourfold.guessing.libraries import column_values, is_by_label, is_column, is_frame
from fourfold.guessing.scales import implied_order, label_values, rise_with_the_labels
from fourfold.stats.core.results import Floats

Scores = TypeAliasType("Scores", ArrayLike | Mapping[str, float])
# A list and a Series are paired by position, unless the Series is the labels' own variable in another order.
ScoreSource = Literal["default", "list", "series", "variable", "labels"]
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
    source: ScoreSource

    def sentence(self) -> str:
        listed = ", ".join(f"{quoted(label, width=None)} {score:g}" for label, score in self.used)
        return f"The {self.kind} scores are {listed}."

    def extremes(self) -> tuple[str, str]:
        lowest, highest = (pick(self.used, key=itemgetter(1))[0] for pick in (min, max))
        return quoted(lowest), quoted(highest)

    def warnings(self, unit_matters: bool = False) -> list[str]:
        """Question scores that are at odds with the labels. Their unit matters to an estimate, not a test."""
        if self.source == "labels" or len(self.used) < 2:
            return []
        labels, scores = zip(*self.used, strict=True)
        by_label = f"give {self.keyword} as a dictionary by label"
        if self.source == "variable":
            return [
                f"{self.keyword} holds the labels themselves in another order, so each {self.kind} was given "
                f"its own value. To pair them in any other way, {by_label}."
            ]
        order = implied_order(labels, scores)
        if order and (self.source == "default" or implied_order(labels, range(len(labels)))):
            return [
                f"The {PLURALS[self.kind]} seem to be out of order: their labels suggest "
                f"{quoted_in_full(order)}. Reorder them, or {by_label}."
            ]
        values = label_values(labels)
        if self.source == "default":
            if not values or _have_the_same_steps(values, scores, unit_matters):
                return []
            return [
                f"The {self.kind} labels are numbers, but they were scored {_listed(scores)} by their order. "
                f"To use their values, give those as {self.keyword}."
            ]
        if order or self._may_be_mispaired(labels, scores, values):
            return [
                f"The scores were paired with the {PLURALS[self.kind]} by position. {self.sentence()} "
                f"If that is not what you meant, {by_label}."
            ]
        return []

    def _may_be_mispaired(self, labels: Sequence[str], scores: Sequence[float], values: list[float]) -> bool:
        """A list is typed to suit the table, but a Series has the order of its DataFrame."""
        if values:
            pairs = combinations(zip(values, scores, strict=True), 2)
            return any((a - b) * (x - y) < 0 for (a, x), (b, y) in pairs)
        if self.source == "list" or not Side(tuple(labels)).labelled:
            return False
        rises = rise_with_the_labels(labels, scores)
        is_sorted = len(scores) > 2 and list(scores) in (sorted(scores), sorted(scores, reverse=True))
        return not (is_sorted if rises is None else rises)


def _listed(scores: Sequence[float]) -> str:
    return comma_list([f"{score:g}" for score in scores])


def _have_the_same_steps(values: Sequence[float], scores: Sequence[float], unit_matters: bool) -> bool:
    ratios = np.diff(values) / np.diff(scores)
    return bool(np.allclose(ratios, 1 if unit_matters else ratios[0]))


def scored(
    kind: str, keyword: str, given: Scores | None, side: Side, totals: Counts, default: Floats | None = None
) -> ScoredSide:
    """If no scores are `given`, they are the `default`, or else number the categories that hold anyone."""
    if given is None:
        scores = numbered(totals) if default is None else default
    else:
        scores = checked_scores(keyword, given, side, totals)
    used = [(side.labels[k], float(scores[k])) for k in np.flatnonzero(totals).tolist()]
    return ScoredSide(kind, keyword, scores, used, _source(given, side, scores))


def _source(given: Any, side: Side, scores: Floats) -> ScoreSource:
    if given is None:
        return "default"
    if _is_the_variable(given, side):
        return "labels" if np.array_equal(column_values(given), scores) else "variable"
    if is_by_label(given):
        return "labels"
    return "series" if is_column(given) else "list"


def numbered(totals: Counts) -> Floats:
    """The default scores: 1, 2, 3 and so on for the categories that hold anyone."""
    return np.cumsum(totals > 0, axis=-1).astype(float)


def checked_scores(name: str, scores: Any, side: Side, totals: Counts) -> Floats:
    """A number for each category, from a list in the table's order or a mapping from its labels."""
    labels = side.labels
    if is_frame(scores):
        raise ValueError(f"{name} is a whole DataFrame. Pass one of its columns.")
    if _is_the_variable(scores, side):
        scores = _by_label(name, {str(score): score for score in scores}, labels)
    elif is_by_label(scores):
        scores = _by_label(name, {str(label): score for label, score in scores.items()}, labels)
    elif is_column(scores):
        scores = column_values(scores)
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


def _is_the_variable(scores: Any, side: Side) -> bool:
    """Whether these are the DataFrame's column from which the labels came, so that each is its own score."""
    name = normalised(str(getattr(scores, "name", "")))
    if not (name and is_column(scores) and name == normalised(side.variable)):
        return False
    return {identity(str(score)) for score in scores} >= set(map(identity, side.labels))


def _by_label(name: str, scores: dict[str, object], labels: Sequence[str]) -> list[object]:
    """The score of each label, under its own spelling or else under any other."""
    by_identity = {identity(label): score for label, score in scores.items()}
    if lacking := [label for label in labels if identity(label) not in by_identity]:
        raise ValueError(f"{name} has no score for {lacking}. It has scores for {list(scores)}.")
    return [scores.get(label, by_identity[identity(label)]) for label in labels]
