"""Find the totals among a table's lines, check them, and take them out.

Arms add up by design, and small counts by chance. So a sum alone never makes a total: its name must say so,
or both margins must bear it out, or the user must say that there are `totals`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.base.counts import Counts
from fourfold.base.messages import KeywordNeededError, Question, doubt
from fourfold.formatting.text import quoted
from fourfold.guessing.grid import Grid, Side
from fourfold.guessing.label_lines import are_yes_and_no
from fourfold.guessing.labels import is_control, is_total
from fourfold.guessing.total_names import are_degrees, counts_events, may_be_total, may_count_subjects

BLANK = -1  # In place of a total that was not filled in.
TO_KEEP = "If it is a category, pass totals=False to a reader."
GIVE_BOTH = "If these are events out of a total, give the events and the non-events."


@dataclass(frozen=True)
class Lines:
    """A row of `counts` for each label of one side. `kind` is what a message calls such a line."""

    counts: Counts
    side: Side
    kind: str

    @property
    def ends(self) -> tuple[int, int]:
        return len(self.counts) - 1, 0

    def name(self, k: int) -> str:
        if self.side.labelled and self.side.labels[k]:
            return f"{self.kind} {quoted(self.side.labels[k])}"
        return f"{'last' if k else 'first'} {self.kind}"

    def other_labels(self, k: int) -> list[str]:
        return [label for place, label in enumerate(self.side.labels) if place != k]

    def agreements(self, k: int) -> list[bool]:
        """Whether line `k` is the sum of the others, at each place that holds anyone and has no blank."""
        known = self.counts[:, self.counts.any(axis=0) & (self.counts != BLANK).all(axis=0)]
        return (2 * known[k] == known.sum(axis=0)).tolist()

    def is_sum(self, k: int) -> bool:
        is_free = len(self.counts) > 2 and not self.side.declares(self.side.labels[k])
        return is_free and set(self.agreements(k)) == {True}

    def is_largest(self, k: int) -> bool:
        return bool(((self.counts[k] >= self.counts) | (self.counts[k] == BLANK)).all())


def sides_of(grid: Grid) -> list[Lines]:
    return [Lines(grid.counts, grid.rows, "row"), Lines(grid.counts.T, grid.columns, "column")]


def without_totals(grid: Grid, totals: bool | None = None) -> Grid:
    """The grid without its totals. A wrong one is an error."""
    (rows, columns), notes = find_totals(sides_of(grid), totals)
    if totals and not rows and not columns:
        raise KeywordNeededError("totals=True, but no first or last line is the sum of the others.")
    _check(grid, rows, columns, "row")
    _check(grid.turned(), columns, rows, "column")
    inner = grid.turned().without_rows(columns).turned().without_rows(rows)
    for stated in grid.counts[rows][:, columns].ravel():
        if stated not in (BLANK, inner.counts.sum()):
            raise ValueError(
                f"The grand total is wrong: the table adds up to {inner.counts.sum()}, not {stated}."
            )
    for i, j in np.argwhere(inner.counts == BLANK):
        raise ValueError(
            f"The count for {inner.rows.name('row', i)}, {inner.columns.name('column', j)} is missing."
        )
    if totals is None and not rows and not columns:
        notes += _warnings_about_mistyped_totals(inner)
    return inner.noting(*notes)


def margins(sides: Sequence[Lines], totals: bool | None = None) -> tuple[list[list[int]], list[str]]:
    """As `find_totals`, with each total checked, for counts that are not laid out as one table."""
    found, notes = find_totals(sides, totals)
    for lines, places in zip(sides, found, strict=True):
        for k in places:
            if not np.array_equal(lines.counts[k], np.delete(lines.counts, places, axis=0).sum(axis=0)):
                raise ValueError(f"A total is wrong: the {lines.name(k)} is not the sum of the others.")
    return found, notes


def find_totals(sides: Sequence[Lines], totals: bool | None) -> tuple[list[list[int]], list[str]]:
    """The places of each side's totals, and notes on them and on the lines that only look like totals."""
    if totals is False:
        return [[] for _ in sides], []
    found = [_by_name(lines, bool(totals)) for lines in sides]
    for end in (0, 1):
        corner = [(lines, lines.ends[end], places) for lines, places in zip(sides, found, strict=True)]
        named = [lines.side.labels[k] for lines, k, places in corner if k in places]
        sums = [(lines, k, places) for lines, k, places in corner if not places and lines.is_sum(k)]
        for lines, k, places in sums:
            if totals or _is_borne_out(lines, k, named, [other for other, _, _ in sums]):
                places.append(k)
        if totals and (named or sums):  # Totals meet in one corner, so a sum at the other end is an arm.
            break
    notes = []
    for lines, places in zip(sides, found, strict=True):
        notes += [
            f"The {lines.name(k)} holds totals. They agree with the counts, and were left out."
            for k in places
        ] or _doubts(lines)
    return found, notes


def warnings_about_totals(grid: Grid) -> list[str]:
    """Notes for counts that must be taken as they were given, but seem to end in totals."""
    return [
        f"The last {lines.kind} is the sum of the others. If it holds totals, leave it out."
        for lines in sides_of(grid)
        if lines.is_sum(lines.ends[0]) and (not lines.side.labelled or may_be_total(lines.side.labels[-1]))
    ]


def _is_borne_out(lines: Lines, k: int, named: Sequence[str], summing: Sequence[Lines]) -> bool:
    """Whether another margin shows a sum to be a total. Other sides may end in `named` totals, or in sums.

    A column called Total says nothing of a row with a name of its own, since an arm adds up there too.
    """
    if lines.side.labels[k] in named or (named and not lines.side.labelled):
        return True
    is_bare = not any(other.side.labelled for other in summing)
    # Where the lines are proportional, one coincidence brings all the others.
    return len(summing) > 1 and (is_bare or bool(np.linalg.matrix_rank(lines.counts) > 1))


def _by_name(lines: Lines, are_stated: bool) -> list[int]:
    """The lines that are called Total, right or wrong. Failing that, one of a like name that is right."""
    labels = {k: label for k, label in enumerate(lines.side.labels) if not lines.side.declares(label)}
    if called := [k for k, x in labels.items() if is_total(x) and (are_stated or not _is_a_degree(lines, k))]:
        return called
    alike = [k for k, label in labels.items() if may_be_total(label, lines.other_labels(k))]
    return [k for k in alike if lines.is_sum(k)][:1] or (alike[-1:] if are_stated else [])


def _is_a_degree(lines: Lines, k: int) -> bool:
    """Whether Total is a category: it stands beside Partial, or is too small."""
    agreements = lines.agreements(k)
    if are_degrees(lines.side.labels):
        return 2 * sum(agreements) <= len(agreements)
    return not any(agreements) and not lines.is_largest(k)


def _doubts(lines: Lines) -> list[str]:
    """Notes on a side that was found to have no totals."""
    side, notes = lines.side, []
    for k, label in enumerate(side.labels):
        name, others = lines.name(k), lines.other_labels(k)
        if lines.is_sum(k):
            if k in lines.ends[: 1 + side.labelled]:
                note = (
                    f"The {name} is the sum of the others, but was counted. "
                    "If it holds totals, pass totals=True to a reader."
                )
                answers = {"Totals": {"totals": True}, "A category": {"totals": False}}
                notes.append(doubt(note, Question(f"What does the {name} hold?", answers)))
        elif label and others and _may_hold_everyone(lines, k):
            if len(others) == 1 and counts_events(others[0]) and not side.declares(label):
                raise KeywordNeededError(
                    f"The {name} seems to count all the subjects, and so the {lines.name(1 - k)} again. "
                    f"{GIVE_BOTH} {TO_KEEP}"
                )
            note = f"The {name} may count all the subjects, but was read as a category. {GIVE_BOTH}"
            notes.append(doubt(f"{note} {TO_KEEP}"))
        elif is_total(label) and not side.declares(label) and not are_degrees(side.labels):
            notes.append(doubt(f"The {name} is too small for a total, so it was read as a category."))
    return notes


def _may_hold_everyone(lines: Lines, k: int) -> bool:
    """Whether a line may be the trials beside the successes, or a total with a slip in it."""
    label, others = lines.side.labels[k], lines.other_labels(k)
    seems_everyone = may_count_subjects(label, others) or _is_a_fixed_size(lines, k)
    if not lines.side.variable and lines.is_largest(k) and seems_everyone:
        return True
    if len(others) < 2 or not (is_total(label) or may_be_total(label, others)):
        return False
    return lines.is_largest(k) or 2 * sum(lines.agreements(k)) >= len(lines.agreements(k))


def _is_a_fixed_size(lines: Lines, k: int) -> bool:
    """Whether one of two lines is the same throughout, as a number of trials is, while the other varies.

    Two counts can be equal by chance, so they must then be round as well. Controls are fixed by design.
    """
    counts, labels = lines.counts[:, lines.counts.any(axis=0)], lines.side.labels
    if len(counts) != 2 or len(set(counts[k])) != 1 or len(set(counts[1 - k])) == 1:
        return False
    size, times = int(counts[k, 0]), counts.shape[1]
    is_no_coincidence = (times > 2 and size >= 10) or (size >= 50 and size % 10 == 0)
    return is_no_coincidence and not is_control(labels[k]) and not are_yes_and_no(labels)


def _warnings_about_mistyped_totals(grid: Grid) -> list[str]:
    """After one slip, the last row and column are not known as totals. Most of their sums still agree."""
    if min(grid.counts.shape) < 3 or min(grid.counts[-1].min(), grid.counts[:, -1].min()) < 10:
        return []
    slips = sum(lines.agreements(-1).count(False) for lines in sides_of(grid))
    if slips not in (1, 2):
        return []
    return [
        doubt("The last row and column are nearly the sums of the others. If they are totals, check them.")
    ]


def _check(grid: Grid, total_rows: Sequence[int], total_columns: Sequence[int], kind: str) -> None:
    """Each ordinary row must add up to what the columns of totals say."""
    found = np.delete(grid.counts, list(total_columns), axis=1).sum(axis=1)
    for i, line in enumerate(grid.counts):
        for j in total_columns:
            if i not in total_rows and line[j] not in (BLANK, found[i]):
                problem = f"A total is wrong: {grid.rows.name(kind, i)} adds up to {found[i]}, not {line[j]}."
                if (grid.counts[:, j] == found).any():
                    raise ValueError(problem)
                raise KeywordNeededError(f"{problem} No other agrees either. {GIVE_BOTH} {TO_KEEP}")
