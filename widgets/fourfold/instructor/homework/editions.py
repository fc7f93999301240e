"""How many problems a lesson had when its student got it. An old lesson is known by what it contains."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from fourfold.data.lessons import NOTEBOOKS
from fourfold.exercises.receipt import VERDICT
from fourfold.exercises.sets import recipes
from fourfold.instructor.homework.notebook import SavedCell
from fourfold.jupyter.course import original
from fourfold.jupyter.live.shipped import cell_fingerprint, code_cells
from fourfold.jupyter.releases import releases

ENOUGH_CELLS = 3  # A student may happen to type a cell or two of an old lesson.
# A line of a saved summary. Between them, such lines name every problem of the set.
STANDING = re.compile(r"^[\w ']+: problems? ([0-9, ]{1,200})\.$", re.M)


@dataclass(frozen=True)
class Edition:
    """A `phrase` that opens each lesson's exercises, and the number of `problems` in each set that it had.

    A lesson that gains problems must give up the phrase.
    """

    phrase: str
    problems: Mapping[str, int]


# By the commit that was released, oldest first.
EDITIONS = {
    "af015c9": Edition(
        "Change the seed to your student ID, in quotes",
        {
            "fisher_exact": 6,
            "two_sample_z": 7,
            "chi_square": 7,
            "mcnemar": 6,
            "marginal_homogeneity": 7,
            "odds_ratio": 6,
            "incomplete_pairs": 7,
            "bivariate_binomial": 7,
        },
    ),
    "6e00027": Edition(
        "First put your student ID in place of",
        {
            "fisher_exact": 9,
            "two_sample_z": 12,
            "chi_square": 12,
            "mcnemar": 11,
            "marginal_homogeneity": 11,
            "odds_ratio": 12,
            "incomplete_pairs": 12,
            "bivariate_binomial": 10,
            "review": 7,
        },
    ),
    "f84ccf5": Edition(
        "First type your student ID over",
        {
            "fisher_exact": 11,
            "two_sample_z": 14,
            "chi_square": 14,
            "mcnemar": 13,
            "marginal_homogeneity": 13,
            "odds_ratio": 14,
            "incomplete_pairs": 14,
            "bivariate_binomial": 12,
            "logistic": 10,
            "review": 13,
            "case_study": 7,
        },
    ),
}
FIRST = next(iter(EDITIONS))


def problems_in_lesson(topic: str, cells: list[SavedCell]) -> int:
    commit = _edition_of(cells) or _edition_of_summary(topic, cells)
    had = EDITIONS[commit].problems.get(topic) if commit else None
    return had or len(recipes(topic))


def _edition_of_summary(topic: str, cells: list[SavedCell]) -> str | None:
    """A notebook of the student's own has none of a lesson's text, but its summary shows the set's size."""
    of_topic = [cell for cell in cells if any(record.receipt.topic == topic for record in cell.records)]
    listed = [numbers for cell in of_topic for numbers in STANDING.findall(cell.shown)]
    answered = [record.receipt.number for cell in of_topic for record in cell.records]
    last = max([*map(int, re.findall("[0-9]+", " ".join(listed))), *answered]) if listed else 0
    return next(
        (commit for commit in reversed(EDITIONS) if EDITIONS[commit].problems.get(topic) == last), None
    )


def _edition_of(cells: list[SavedCell]) -> str | None:
    for commit, edition in reversed(EDITIONS.items()):
        if any(edition.phrase in cell.source for cell in cells):
            return commit
    fingerprints = {cell_fingerprint(cell.source) for cell in cells if cell.statements}
    for commit in EDITIONS:
        if len(fingerprints & _cells_that_ended_with(commit)) >= ENOUGH_CELLS:
            return commit
    # Only the first release gave a verdict without a receipt.
    checks = [cell for cell in cells if cell.source.rstrip().endswith(")") and VERDICT.match(cell.shown)]
    is_first = any(cell.source.startswith("problems[") for cell in checks) and not any(
        cell.records for cell in cells
    )
    return FIRST if is_first else None


@cache
def _cells_that_ended_with(commit: str) -> set[str]:
    later = list(releases())[list(releases()).index(commit) + 1 :]
    today = {cell_fingerprint(source) for name in NOTEBOOKS for source, _ in code_cells(original(name))}
    return set(releases()[commit]["cells"]).difference(today, *(releases()[x]["cells"] for x in later))
