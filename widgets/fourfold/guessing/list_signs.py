"""Tell a table of counts from a list whose numbers are codes, with a line for each subject or each cell.

Such a list has no text to give it away, so its structure must: codes take few values and repeat them, and a
list of cells has each combination of them once.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.base.counts import Counts
from fourfold.guessing.grid import Grid, Side
from fourfold.guessing.label_lines import ID_HEADING, YEARS, FirstLine, are_yes_and_no
from fourfold.guessing.labels import looks_numeric, normalised

GROUPS = re.compile(r"litter|site|centre|center|group|class|study|trial|batch")
COUNT_HEADINGS = {"count", "counts", "n", "freq", "frequency"}
MANY_ROWS = 20  # From here on, columns that keep to a few codes are no coincidence.
SMALL_COUNT = 3  # Where every number is as small as a code, any pattern can arise by chance.
MISSING_CODES = {9, 99, 999}


@dataclass(frozen=True)
class ListSign:
    """The places of the columns that hold `codes`, and of any that hold the `counts` of each combination."""

    is_certain: bool
    codes: Sequence[int]
    counts: Sequence[int] = ()


def was_counted(grid: Grid) -> bool:
    """Whether the table came from a cross-tabulation, or its rows are groups of one size."""
    rows, columns = grid.rows, grid.columns
    has_coded_headings = all(map(looks_numeric, columns.labels)) and not _are_ids(grid)
    sizes = set(grid.counts.sum(axis=1).tolist())
    is_a_design = len(sizes) == 1 and grid.counts.max(initial=0) > 1
    return bool(rows.variable and (columns.variable or has_coded_headings)) or is_a_design


def _has_row_names(grid: Grid) -> bool:
    return grid.rows.labelled and not all(map(str.isdigit, grid.rows.labels))


def _are_groups(grid: Grid) -> bool:
    return bool(GROUPS.match(normalised(grid.rows.variable)))


def _are_outcomes(columns: Side) -> bool:
    """Whether the headings are such as dead and alive. pandas also calls two nameless columns 0 and 1."""
    return are_yes_and_no(columns.labels) and not all(map(looks_numeric, columns.labels))


def _are_ids(grid: Grid) -> bool:
    is_named_so = bool(ID_HEADING.fullmatch(normalised(grid.rows.variable))) and not _are_groups(grid)
    return is_named_so and all(map(str.isdigit, grid.rows.labels))


def _has_id_column(grid: Grid) -> bool:
    """Whether one of the columns that were taken for counts only numbers many rows."""
    columns = (FirstLine("", list(map(str, column))) for column in grid.counts.T)
    return not grid.rows.labelled and any(column.is_an_index() for column in columns)


def may_count_one_variable(grid: Grid) -> bool:
    """Whether codes in order stand beside one column of larger numbers, as a saved `value_counts()` has."""
    rows, width = grid.counts.shape
    if width != 2 or rows < 3 or grid.rows.labelled or _are_outcomes(grid.columns):
        return False
    codes, counts = grid.counts.T
    is_in_order = bool((np.diff(codes) == 1).all() or (np.diff(counts) <= 0).all())
    are_codes = len(set(codes)) == rows and _start_like_codes(sorted(codes.tolist()))
    return are_codes and is_in_order and not _holds_codes(counts) and counts.mean() >= SMALL_COUNT


def sign_of_cells(grid: Grid) -> ListSign | None:
    """The counts are in a column that is named so, or else in the last columns, or else in the first."""
    rows, width = grid.counts.shape
    if width < 3 or rows < 3 or _has_row_names(grid) or grid.rows.variable:
        return None
    named = [j for j, heading in enumerate(grid.columns.labels) if normalised(heading) in COUNT_HEADINGS]
    choices = [named[-1:]] if named else [*(range(start, width) for start in range(width - 1, 1, -1)), [0]]
    return next(filter(None, (_sign_of_combinations(grid, counts, bool(named)) for counts in choices)), None)


def _sign_of_combinations(grid: Grid, counts: Sequence[int], is_named: bool) -> ListSign | None:
    """Beside the `counts`, each line must have a combination of its own, and most combinations must occur.

    pandas leaves out those that nobody has.
    """
    rows, width = grid.counts.shape
    places = [j for j in range(width) if j not in counts]
    levels = [np.unique(grid.counts[:, j]).tolist() for j in places]
    if min(map(len, levels)) < 2 or len(np.unique(grid.counts[:, places], axis=0)) < rows:
        return None
    combinations, sizes = math.prod(map(len, levels)), grid.counts[:, counts]
    are_codes, is_last = all(map(_start_like_codes, levels)), list(counts) == [width - 1]
    if rows == combinations and (are_codes or is_last or is_named):
        is_usual = is_last or _are_outcomes(grid.columns.keeping(counts))
        is_no_coincidence = is_usual and (are_codes or rows > 4) and sizes.mean() >= SMALL_COUNT
        return ListSign(bool(is_named or is_no_coincidence), places, counts)
    lacks_only_empty_cells = are_codes and (is_last or is_named) and sizes.all()
    if 2 * rows > combinations and ((is_named and is_last) or lacks_only_empty_cells):
        return ListSign(is_named and are_codes, places, counts)
    return None


def sign_of_subjects(grid: Grid) -> ListSign | None:
    counts = grid.counts
    rows, width = counts.shape
    codes = [j for j in range(width) if _holds_codes(counts[:, j])]
    if _has_id_column(grid):
        return ListSign(True, codes)
    variables = [0, 1] if width == 2 else codes
    is_binary = rows > 8 and counts.max(initial=0) <= 2 and len(np.unique(counts)) <= 2
    may_be_subjects = not (_are_groups(grid) or _has_row_names(grid) or _are_outcomes(grid.columns))
    only_codes = may_be_subjects and rows >= MANY_ROWS and 0 < len(codes) == width
    has_doses = may_be_subjects and rows > 8 and any(_are_doses_or_years(counts, j) for j in codes)
    if _are_ids(grid) or is_binary or (only_codes and (has_doses or _is_too_narrow_for_counts(counts))):
        return ListSign(True, variables)
    has_binary_column = (
        may_be_subjects and rows > 15 and any(len(np.unique(counts[:, j])) == 2 for j in codes)
    )
    return ListSign(False, variables) if has_doses or has_binary_column or may_be_answers(grid) else None


def may_be_answers(grid: Grid) -> bool:
    """Whether many rows without names hold only small numbers, as the answers on a scale would be."""
    rows, largest = len(grid.counts), grid.counts.max(initial=0)
    are_small = (rows > 4 and largest <= 2) or (rows > 8 and largest <= 5) or (rows > 15 and largest <= 10)
    return are_small and not (_has_row_names(grid) and rows <= 8)


def _holds_codes(column: Counts) -> bool:
    """Whether a column repeats a few values, which start at 0 or 1, or else are like doses or years."""
    levels = np.unique(column).tolist()
    if not 1 < len(levels) <= len(column) / 3:
        return False
    return _start_like_codes(levels) or bool(np.diff(levels).min() > 1) or set(levels) <= set(YEARS)


def _are_doses_or_years(counts: Counts, j: int) -> bool:
    """Of a column that holds codes. In a table of round numbers, any column's values lie far apart."""
    return not _start_like_codes(np.unique(counts[:, j]).tolist()) and bool((counts % 5).any())


def _start_like_codes(levels: list[int]) -> bool:
    """Whether these are 0, 1, 2, … or 1, 2, 3, …, perhaps with a code for a missing value at the end."""
    answers = levels[:-1] if levels[-1] in MISSING_CODES else levels
    return answers[0] <= 1 and answers[-1] - answers[0] == len(answers) - 1


def _is_too_narrow_for_counts(counts: Counts) -> bool:
    """Among counts the largest value is rare, and so is an empty row. Among codes, neither is."""
    at_the_top = np.mean(counts == counts.max(axis=0))
    empty_rows = np.count_nonzero(~counts.any(axis=1))
    return bool(at_the_top >= (1 / 6 if counts.all() else 1 / 4) or empty_rows > 1)
