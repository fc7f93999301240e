"""How many problems a released lesson had. It did not say, so it is known by its code and its prose."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from fourfold.courses.course import our_course
from fourfold.exercises.judging.receipt import VERDICT
from fourfold.exercises.sets.catalogue import SETS
from fourfold.exercises.sets.released import released_ids
from fourfold.instructor.homework.inference.attempts import USUAL_NAME
from fourfold.instructor.homework.inference.syntax import statements_of
from fourfold.instructor.homework.notebook import SavedCell, SavedNotebook
from fourfold.jupyter.live.shipped import cell_fingerprint, code_cells
from fourfold.jupyter.releases import releases

ENOUGH_CELLS = 3  # A student may happen to type a cell or two of an old lesson.
# A line of a saved summary. Between them, such lines name every problem of the set.
STANDING = re.compile(r"^[\w ']+: problems? ([0-9, ]{1,200})\.$", re.M)


@dataclass(frozen=True)
class Edition:
    """A `phrase` that opens each lesson's exercises, and the number of `problems` in each set that it had."""

    phrase: str
    problems: Mapping[str, int]


# By the commit that was released, oldest first. Later notebooks declare their problems, so add no more.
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
        {topic: len(released_ids(topic)) for topic in SETS},
    ),
}
FIRST = next(iter(EDITIONS))


def size_when_released(topic: str, notebook: SavedNotebook, reached: int) -> int | None:
    """None if it is no released lesson. No sign of an edition counts if it `reached` a later problem."""
    sizes = (EDITIONS[commit].problems.get(topic) for commit in _likely_editions(topic, notebook))
    return next((size for size in sizes if size and size >= reached), None)


def _likely_editions(topic: str, notebook: SavedNotebook) -> Iterator[str]:
    """By each sign of an edition, the surest first.

    The outputs show the size of the set in the package that ran. An old lesson may have run under a newer
    package, so its code outranks them. A phrase without that code does not, as anyone may write it.
    """
    cells, newest_first = notebook.cells, list(reversed(EDITIONS))
    by_phrase = [x for x in newest_first if any(EDITIONS[x].phrase in cell.source for cell in cells)]
    # The exercises' own cells are left out, since a student who starts from nothing types the same.
    teaching = [cell for cell in cells if statements_of(cell) and not cell.source.startswith(USUAL_NAME)]
    fingerprints = {cell_fingerprint(cell.source) for cell in teaching}
    yield from (x for x in by_phrase if len(fingerprints & _cells_of(x)) >= ENOUGH_CELLS)
    yield from (x for x in EDITIONS if len(fingerprints & _cells_that_ended_with(x)) >= ENOUGH_CELLS)
    if topic in notebook.listed:
        return
    of_topic = [cell for cell in cells if any(record.receipt.topic == topic for record in cell.records)]
    if size := _size_in_summary(of_topic):
        yield from (x for x in newest_first if EDITIONS[x].problems.get(topic) == size)
        return
    yield from by_phrase
    if _has_verdicts_but_no_receipts(cells):
        yield FIRST


def _size_in_summary(cells: list[SavedCell]) -> int:
    listed = " ".join(numbers for cell in cells for numbers in STANDING.findall(cell.shown))
    return max(map(int, re.findall("[0-9]+", listed)), default=0)


def _has_verdicts_but_no_receipts(cells: list[SavedCell]) -> bool:
    """Only the first release gave a verdict without a receipt."""
    checks = [x for x in cells if x.source.startswith("problems[") and x.source.rstrip().endswith(")")]
    return any(VERDICT.match(cell.shown) for cell in checks) and not any(cell.records for cell in cells)


@cache
def _cells_of(commit: str) -> set[str]:
    return set(releases()[commit]["cells"])


@cache
def _cells_that_ended_with(commit: str) -> set[str]:
    later = list(releases())[list(releases()).index(commit) + 1 :]
    notebooks = map(our_course().read, our_course().notebooks)
    today = {cell_fingerprint(source) for notebook in notebooks for source, _ in code_cells(notebook)}
    return _cells_of(commit).difference(today, *map(_cells_of, later))
