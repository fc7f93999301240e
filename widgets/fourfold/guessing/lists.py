"""What to tell a user whose numbers are, or may be, a list of codes: the call that reads them."""

from fourfold.base.counts import MAX_CATEGORIES
from fourfold.base.messages import KeywordNeededError, Question, doubt
from fourfold.guessing.grid import Grid, Side
from fourfold.guessing.list_signs import (
    ListSign,
    may_be_answers,
    may_count_one_variable,
    sign_of_cells,
    sign_of_subjects,
    was_counted,
)

NAME_COLUMNS = (
    "If each line is a subject, or a cell with its count, say which columns to use: "
    "in read_table, with rows=, columns= and any count=."
)
SUBJECT, CELL = "One subject", "One cell, with its count"
ONE_VARIABLE = (
    "The first of the two columns was read as counts, but may be codes. If so, these are the counts of one "
    "variable, for stats.goodness_of_fit. If not, pass labels=False to a reader."
)


class ListError(KeywordNeededError):
    """The data are a list, or may well be one, so its columns must be named."""


def checked_for_a_list(grid: Grid) -> Grid:
    """Refuse what can only be a list, with the call that reads it. What may be one gets a doubt."""
    if was_counted(grid):
        return grid
    if may_count_one_variable(grid):
        return grid.noting(doubt(ONE_VARIABLE))
    signs = [*filter(None, (sign_of_cells(grid), sign_of_subjects(grid)))]
    if not signs:
        return grid
    sign = max(signs, key=lambda sign: sign.is_certain)
    keywords, labels = _list_keywords(grid, sign), grid.rows.labelled
    arguments = (f"{name}={'…' if value is None else repr(value)}" for name, value in keywords.items())
    call = f"read_table(source, {', '.join(arguments)})"
    if len(sign.codes) > 2 or len(sign.counts) > 1:
        call += ", or read_strata to keep a third column apart"
    if not sign.counts:
        answer, certainly, perhaps = SUBJECT, "subjects", "each is one subject's answer"
        call += ", or read_pairs for two responses"
    elif len(sign.counts) == 1:
        answer, perhaps = CELL, "each line is one cell"
        certainly = "cells, since no combination of its codes occurs twice"
    else:
        answer, perhaps = "One group, with a count for each outcome", "the first columns name groups"
        certainly = "groups, since no combination of its codes occurs twice"
    question = Question(
        "What is each line?", {answer: keywords, "A row of a cross-table": {"labels": labels}}
    )
    otherwise = f"If it is a cross-table, pass labels={labels} to a reader."
    if sign.is_certain:
        raise ListError(f"This looks like a list of {certainly}. Use {call}. {otherwise}", question)
    note = f"These numbers were read as counts, but may be codes. If {perhaps}, use {call}. {otherwise}"
    return grid.noting(doubt(note, question))


def may_be_a_list(problem: str) -> ListError:
    """For a `problem` with a cross-table that any list would have."""
    subjects = {"rows": None, "columns": None}
    question = Question(
        "Is this a list? What is each line?", {SUBJECT: subjects, CELL: subjects | {"count": None}}
    )
    return ListError(f"{problem} {NAME_COLUMNS}", question)


def too_many_rows(rows: int) -> ListError:
    return may_be_a_list(f"The limit is {MAX_CATEGORIES} categories a side, but there are {rows:,} rows.")


def is_list_of_subjects(grid: Grid) -> bool:
    sign = None if was_counted(grid) else sign_of_subjects(grid)
    return sign is not None and sign.is_certain


def warnings_about_subjects(grid: Grid) -> list[str]:
    """For numbers that came in a list or a Series, where no reader could count them."""
    note = "These small numbers were read as counts. If each is one subject's answer, count them first."
    return [doubt(note)] if may_be_answers(grid) and not was_counted(grid) else []


def _list_keywords(grid: Grid, sign: ListSign) -> dict[str, object]:
    """The keywords of `read_table` for such a list, with None for a column that the user must pick."""
    names = grid.columns.labels
    if not grid.columns.labelled:  # The columns go by their places, and any labels are in the first.
        names = Side.numbered("Column", len(names) + 1).labels[1 if grid.rows.labelled else 0 :]
    rows, columns = (names[j] for j in sign.codes) if len(sign.codes) == 2 else (None, None)
    keywords: dict[str, object] = {"rows": rows, "columns": columns}
    if len(sign.counts) > 1:
        keywords = {"rows": None, "columns": [names[j] for j in sign.counts]}
    elif sign.counts:
        keywords["count"] = names[sign.counts[0]]
    return keywords if grid.columns.labelled else keywords | {"header": False}
