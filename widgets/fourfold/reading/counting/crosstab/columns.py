"""What each column of a cross-table holds: labels, counts, percentages or remarks."""

import re
from dataclasses import replace

from fourfold.base.messages import KeywordNeededError
from fourfold.formatting.text import comma_list, quoted, quoted_list
from fourfold.guessing.first_column import labels_or_counts
from fourfold.guessing.labels import is_control, is_total, normalised
from fourfold.guessing.lists import NAME_COLUMNS
from fourfold.reading.counting.crosstab.extent import indent, numbers, words
from fourfold.reading.counting.crosstab.outline import Outline
from fourfold.reading.sheet import note_on_remarks
from fourfold.reading.values import count_and_aside, holds_number, says_percent

UNIT = re.compile(r"[\s,]+\(?(n|no\.|count)\)?( ?\(%\))?$| ?\(%\)$", re.IGNORECASE)  # As in “Cured, n (%)”.


def without_side_remarks(outline: Outline) -> Outline:
    """Leave out what was jotted beside the table: after an empty column, or as text past the header."""
    for start in range(2, outline.width):
        is_a_gap = not outline.heading(start) and not any(outline.column(start))
        is_past_the_table = start >= len(outline.header or outline.body[0][1]) and _is_text(
            outline.column(start)
        )
        beside = range(start, outline.width)
        if (is_a_gap or is_past_the_table) and not any(_may_hold_counts(outline, j) for j in beside):
            break
    else:
        return outline
    lines = [(outline.body[0][0] - 1, outline.header), *outline.body]
    remarks = [(number, cells[start:]) for number, cells in lines if any(cells[start:])]
    return outline.keeping_columns(range(start)).noting(note_on_remarks(remarks)) if remarks else outline


def _may_hold_counts(outline: Outline, j: int) -> bool:
    figures = numbers(outline.column(j))
    return len(figures) == len(outline.body) or bool(figures and outline.heading(j))


def with_header_over_counts(outline: Outline) -> Outline:
    """Drop empty columns, and line up a header that lacks its corner, or has too wide a one."""
    header, width = list(outline.header), max(len(cells) for _, cells in outline.body)
    headings = header[indent(header) :]
    if len(header) > width > len(headings) and all(headings):
        note = "The header reached past the counts, and was moved left to stand over them."
        outline = replace(outline, header=header[-width:]).noting(note)
    outline = outline.keeping_columns(
        [j for j in range(outline.width) if outline.heading(j) or any(outline.column(j))]
    )
    if outline.header and all(len(cells) == len(outline.header) + 1 for _, cells in outline.body):
        # Either the corner is missing, or the last column is of totals and has no heading.
        return replace(outline, header=["", *outline.header]) if outline.header[0] else outline
    for number, cells in outline.body:
        if len(cells) > len(outline.header or outline.body[0][1]):
            raise ValueError(
                f"Line {number} has more cells than the first line of the table. "
                "Is there a stray separator, or a second column of labels?"
            )
    return outline


def without_remarks(outline: Outline) -> Outline:
    """Leave out the columns of text to the right of the counts."""
    end = outline.width
    while end > 2 and _is_text(outline.column(end - 1)):
        end -= 1
    remarks = [outline.heading(j) or str(j + 1) for j in range(end, outline.width)]
    if not remarks:
        return outline
    return outline.keeping_columns(range(end)).noting(
        f"Columns of text were left out: {quoted_list(remarks)}."
    )


def _is_text(cells: list[str]) -> bool:
    """A mistyped or suppressed count, such as 12a or <5, is no text."""
    return (
        bool(words(cells)) and not numbers(cells) and not all(re.match(r"[<>]? ?\d", x) for x in words(cells))
    )


def label_columns(outline: Outline, known: int | None) -> int:
    """How many columns at the left hold labels. The user or the source may have made some `known`."""
    if known == 0:
        return 0
    texts = [j for j in range(outline.width) if words(outline.column(j)) and not numbers(outline.column(j))]
    size = max(indent(outline.header), texts[-1] + 1 if texts else 0, known or 0)
    if size == 1 and known is None and _has_labels_after_an_index(outline):
        return 2
    return size or int(_starts_with_labels(outline))


def _has_labels_after_an_index(outline: Outline) -> bool:
    """Whether pandas has saved its row numbers in front of a column of numeric labels."""
    rest = outline.keeping_columns(range(1, outline.width))
    return outline.starts_with_row_numbers() and rest.width > 2 and rest.first_column().cannot_be_counts()


def _starts_with_labels(outline: Outline) -> bool:
    first, header = outline.column(0), outline.header
    if any(cell and not holds_number(cell) for cell in first):
        return True
    if len(header) < 3:
        return False
    names_a_side = outline.row_variable or outline.column_variable
    is_a_name = bool(words(header[:1])) and not is_control(header[0]) and normalised(header[0]) != "none"
    column = outline.first_column()
    if names_a_side or (is_a_name and all(map(holds_number, header[1:]))) or column.cannot_be_counts():
        return True
    if column.are_codes():
        raise KeywordNeededError(
            f"Column {quoted(header[0])} is ambiguous: {comma_list(first)} could be labels or counts. "
            f"Pass labels=True if they are labels, and labels=False if they are counts. {NAME_COLUMNS}",
            labels_or_counts(column),
        )
    return False


def with_one_label_column(outline: Outline, size: int) -> Outline:
    """Of several columns of labels, keep the one that tells the rows apart.

    SPSS has the variable's name before it and the word Count after it, and pandas has row numbers.
    """
    if size < 2:
        return outline
    values = [{cell for cell in outline.column(j) if cell and not is_total(cell)} for j in range(size)]
    telling = [j for j in range(size) if len(values[j]) > 1]
    if len(telling) > 1 and not outline.heading(0) and all(map(str.isdigit, outline.column(0))):
        telling = telling[1:]
    if len(telling) != 1 or outline.width - size < 2:
        raise ValueError(
            f"The table has {size} columns of labels or text, but a two-way table has one. {NAME_COLUMNS} "
            "With a column of counts for each outcome, name them in a list: columns=[…]."
        )
    (place,) = telling
    body = [
        (number, [next(filter(is_total, cells[:size]), "".join(cells[place : place + 1])), *cells[size:]])
        for number, cells in outline.body
    ]
    constants = [value for j in range(place) if len(values[j]) == 1 for value in values[j]]
    name = outline.heading(place) or "".join(constants[-1:])
    return replace(outline, header=[name, *outline.header[size:]] if outline.header else (), body=body)


def with_percentages_attached(outline: Outline, first: int) -> Outline:
    """Put each column of percentages in brackets beside the counts to its left, which start at `first`."""
    places = [
        j
        for j in range(first + 1, outline.width)
        if _is_percent(outline, j) and not _is_percent(outline, j - 1)
    ]
    body = [(number, [*cells, *[""] * (outline.width - len(cells))]) for number, cells in outline.body]
    for _, cells in body:
        for j in places:
            if cells[j - 1] and holds_number(cells[j]):
                cells[j - 1] += f" ({cells[j].removesuffix('%').strip()}%)"
    outline = replace(outline, body=[(number, cells) for number, cells in body])
    outline = outline.keeping_columns([j for j in range(outline.width) if j not in places])
    header = [
        UNIT.sub("", heading) or heading if j >= first and _has_asides(outline.column(j)) else heading
        for j, heading in enumerate(outline.header)
    ]
    return replace(outline, header=header)


def _has_asides(cells: list[str]) -> bool:
    return any(count_and_aside(cell)[1] for cell in cells)


def _is_percent(outline: Outline, j: int) -> bool:
    heading, cells = normalised(outline.heading(j)), numbers(outline.column(j))
    by_heading = says_percent(heading) and not _has_asides(cells)
    return by_heading or (bool(cells) and all(cell.endswith("%") for cell in cells))
