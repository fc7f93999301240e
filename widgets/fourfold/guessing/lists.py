"""Tell a table of counts from a list whose numbers are codes, with a line for each subject or each cell.

Such a list has no text to give it away, so its structure must: codes take few values and repeat them, and a
list of cells has each combination of them once.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from fourfold.base.counts import MAX_CATEGORIES, Counts
from fourfold.base.messages import KeywordNeededError, Question, doubt
from fourfold.guessing.grid import Grid, Side
from fourfold.guessing.label_lines import ID_HEADING, FirstLine, are_yes_and_no
from fourfold.guessing.labels import looks_numeric, normalised

GROUPS = re.compile(r"litter|site|centre|center|group|class|study|trial|batch")
COUNT_HEADINGS = {"count", "counts", "n", "freq", "frequency"}
MANY_ROWS = 20  # From here on, columns that keep to a few codes are no coincidence.
SMALL_COUNT = 3  # Where every number is as small as a code, any pattern can arise by chance.
MISSING_CODES = {9, 99, 999}
NAME_COLUMNS = (
    "If each line is a subject, or a cell with its count, say which columns to use: "
    "in read_table, with rows=, columns= and any count=."
)
ONE_VARIABLE = (
    "The first of the two columns was read as counts, but may be codes. If so, these are the counts of one "
    "variable, for stats.goodness_of_fit. If not, pass labels=False to a reader."
)


@dataclass(frozen=True)
class ListSign:
    """The places of the columns that hold `codes`, and of the `count` if each line is a cell."""

    is_certain: bool
    codes: list[int]
    count: int | None = None


def checked_for_a_list(grid: Grid) -> Grid:
    """Refuse what can only be a list, with the call that reads it. What may be one gets a doubt."""
    if _was_counted(grid):
        return grid
    if _may_count_one_variable(grid):
        return grid.noting(doubt(ONE_VARIABLE))
    signs = [*filter(None, (_sign_of_cells(grid), _sign_of_subjects(grid)))]
    if not signs:
        return grid
    sign = max(signs, key=lambda sign: sign.is_certain)
    keywords, labels = _list_keywords(grid, sign), grid.rows.labelled
    arguments = (f"{name}={'…' if value is None else repr(value)}" for name, value in keywords.items())
    call = f"read_table(source, {', '.join(arguments)})"
    if sign.count is None:
        answer, certainly, perhaps = "One subject", "subjects", "each is one subject's answer"
    else:
        answer, perhaps = "One cell, with its count", "each line is one cell"
        certainly = "cells, since no combination of its codes occurs twice"
    question = Question(
        "What is each line?", {answer: keywords, "A row of a cross-table": {"labels": labels}}
    )
    otherwise = f"If it is a cross-table, pass labels={labels} to a reader."
    if sign.is_certain:
        raise KeywordNeededError(f"This looks like a list of {certainly}. Use {call}. {otherwise}", question)
    note = f"These numbers were read as counts, but may be codes. If {perhaps}, use {call}. {otherwise}"
    return grid.noting(doubt(note, question))


def too_many_rows(rows: int) -> ValueError:
    return ValueError(
        f"The limit is {MAX_CATEGORIES} categories a side, but there are {rows:,} rows. {NAME_COLUMNS}"
    )


def is_list_of_subjects(grid: Grid) -> bool:
    sign = None if _was_counted(grid) else _sign_of_subjects(grid)
    return sign is not None and sign.is_certain


def warnings_about_subjects(grid: Grid) -> list[str]:
    """For numbers that came in a list or a Series, where no reader could count them."""
    note = "These small numbers were read as counts. If each is one subject's answer, count them first."
    return [doubt(note)] if _may_be_answers(grid) and not _was_counted(grid) else []


def _list_keywords(grid: Grid, sign: ListSign) -> dict[str, object]:
    """The keywords of `read_table` for such a list, with None for a column that the user must pick."""
    names = grid.columns.labels
    if not grid.columns.labelled:  # The columns go by their places, and any labels are in the first.
        names = Side.numbered("Column", len(names) + 1).labels[1 if grid.rows.labelled else 0 :]
    rows, columns, *_ = *(names[j] for j in sign.codes), None, None
    keywords: dict[str, object] = {"rows": rows, "columns": columns}
    if sign.count is not None:
        keywords["count"] = names[sign.count]
    return keywords if grid.columns.labelled else keywords | {"header": False}


def _was_counted(grid: Grid) -> bool:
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


def _may_count_one_variable(grid: Grid) -> bool:
    """Whether codes in order stand beside one column of larger numbers, as a saved `value_counts()` has."""
    rows, width = grid.counts.shape
    if width != 2 or rows < 3 or grid.rows.labelled or _are_outcomes(grid.columns):
        return False
    codes, counts = grid.counts.T
    is_in_order = bool((np.diff(codes) == 1).all() or (np.diff(counts) <= 0).all())
    are_codes = len(set(codes)) == rows and _start_like_codes(sorted(codes.tolist()))
    return are_codes and is_in_order and not _holds_codes(counts) and counts.mean() >= SMALL_COUNT


def _sign_of_cells(grid: Grid) -> ListSign | None:
    """Beside the count, each line must have a combination of its own, and most combinations must occur.

    pandas leaves out those that nobody has. The count is the last column, unless a heading says otherwise.
    """
    rows, width = grid.counts.shape
    if width < 3 or rows < 3 or _has_row_names(grid) or grid.rows.variable:
        return None
    named = [j for j, heading in enumerate(grid.columns.labels) if normalised(heading) in COUNT_HEADINGS]
    count = named[-1] if named else width - 1
    places = [j for j in range(width) if j != count]
    levels = [np.unique(grid.counts[:, j]).tolist() for j in places]
    if min(map(len, levels)) < 2 or len(np.unique(grid.counts[:, places], axis=0)) < rows:
        return None
    combinations = math.prod(map(len, levels))
    are_codes = all(map(_start_like_codes, levels))
    if rows == combinations:
        is_no_coincidence = (are_codes or rows > 4) and grid.counts[:, count].mean() >= SMALL_COUNT
        return ListSign(bool(named or is_no_coincidence), places, count)
    lacks_only_empty_cells = are_codes and grid.counts[:, count].all()
    if 2 * rows > combinations and (width - 1 in named or lacks_only_empty_cells):
        return ListSign(bool(named) and are_codes, places, count)
    return None


def _sign_of_subjects(grid: Grid) -> ListSign | None:
    counts = grid.counts
    rows, width = counts.shape
    codes = [j for j in range(width) if _holds_codes(counts[:, j])]
    if _has_id_column(grid):
        return ListSign(True, codes)
    variables = [0, 1] if width == 2 else codes
    is_binary = rows > 8 and counts.max(initial=0) <= 2 and len(np.unique(counts)) <= 2
    may_be_subjects = not (_are_groups(grid) or _has_row_names(grid) or _are_outcomes(grid.columns))
    only_codes = may_be_subjects and rows >= MANY_ROWS and 0 < len(codes) == width
    if _are_ids(grid) or is_binary or (only_codes and _is_too_narrow_for_counts(counts)):
        return ListSign(True, variables)
    has_binary_column = rows > 15 and any(len(np.unique(counts[:, j])) == 2 for j in codes)
    if (may_be_subjects and has_binary_column) or _may_be_answers(grid):
        return ListSign(False, variables)
    return None


def _may_be_answers(grid: Grid) -> bool:
    """Whether many rows without names hold only small numbers, as the answers on a scale would be."""
    rows, largest = len(grid.counts), grid.counts.max(initial=0)
    are_small = (rows > 4 and largest <= 2) or (rows > 8 and largest <= 5) or (rows > 15 and largest <= 10)
    return are_small and not (_has_row_names(grid) and rows <= 8)


def _holds_codes(column: Counts) -> bool:
    """Whether a column repeats a few values, which start at 0 or 1, or else lie far apart as doses do."""
    levels = np.unique(column).tolist()
    if not 1 < len(levels) <= len(column) / 3:
        return False
    return _start_like_codes(levels) or bool(np.diff(levels).min() > 1)


def _start_like_codes(levels: list[int]) -> bool:
    """Whether these are 0, 1, 2, … or 1, 2, 3, …, perhaps with a code for a missing value at the end."""
    answers = levels[:-1] if levels[-1] in MISSING_CODES else levels
    return answers[0] <= 1 and answers[-1] - answers[0] == len(answers) - 1


def _is_too_narrow_for_counts(counts: Counts) -> bool:
    """Among counts the largest value is rare, and so is an empty row. Among codes, neither is."""
    at_the_top = np.mean(counts == counts.max(axis=0))
    empty_rows = np.count_nonzero(~counts.any(axis=1))
    return bool(at_the_top >= (1 / 6 if counts.all() else 1 / 4) or empty_rows > 1)
