"""A cross-table's cells as text, part by part, and how its header is found among the lines."""

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from itertools import zip_longest

from fourfold.base.messages import KeywordNeededError, Question
from fourfold.formatting.text import comma_list, quoted
from fourfold.guessing.label_lines import FirstLine
from fourfold.guessing.labels import is_total
from fourfold.guessing.total_names import may_be_total
from fourfold.reading.counting.crosstab.extent import (
    caption_notes,
    end_line,
    indent,
    is_caption,
    numbers,
    top_line,
    without_percentage_lines,
    words,
)
from fourfold.reading.sheet import Row, filled
from fourfold.reading.values import holds_number

RANGE = re.compile(r"^[<>≤≥]|\d ?\+$|^\d+%? ?(-|–|to) ?\d+%?$|^\d+ or \w+$")  # Such as <5, 3+ or 18–24.
SAS_TITLE = re.compile(r"Table of (.+) by (.+)")


@dataclass(frozen=True)
class Outline:
    """`header` is empty if there is none."""

    header: Sequence[str]
    body: Sequence[Row]
    row_variable: str = ""
    column_variable: str = ""
    notes: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        return max(len(self.header), *(len(cells) for _, cells in self.body))

    def column(self, j: int) -> list[str]:
        return [cells[j] if j < len(cells) else "" for _, cells in self.body]

    def heading(self, j: int) -> str:
        return self.header[j] if j < len(self.header) else ""

    def first_column(self) -> FirstLine:
        others = [cell for _, cells in self.body for cell in cells[1:]]
        return FirstLine(self.heading(0), self.column(0), self.header[1:], others)

    def starts_with_row_numbers(self) -> bool:
        """Whether the first column has no heading, and only numbers the rows from 0 as pandas does."""
        numbering = list(map(str, range(len(self.body))))
        return bool(self.header) and not self.header[0] and self.column(0) == numbering

    def keeping_columns(self, places: Sequence[int]) -> "Outline":
        """A short line stays short, since that can show that the header lacks its corner."""

        def kept(cells: Sequence[str]) -> list[str]:
            return [cells[j] for j in places if j < len(cells)]

        return replace(self, header=kept(self.header), body=[(n, kept(cells)) for n, cells in self.body])

    def noting(self, *notes: str) -> "Outline":
        return replace(self, notes=(*self.notes, *notes))


def outline_of(rows: list[Row], has_header: bool | None, underlined: Set[int] = frozenset()) -> Outline:
    """Find the table among the lines of a text or a worksheet. `has_header` is None if nobody has said."""
    rows, notes = without_percentage_lines(rows)
    top = top_line(rows)
    end = top + end_line(rows[top:])
    left = min(indent(cells) for _, cells in rows[top:end])
    titles, table = rows[:top], [(number, cells[left:]) for number, cells in rows[top:end]]
    over = titles[-1] if titles and _spans_columns(titles[-1][1], table[0][1], left) else None
    has_naming = len(table) > 3 and _names_rows(table[1][1], table[0][1])
    if has_header is None:
        under_a_name = (
            over is not None and filled(over[1]) == 1 and len(table) > 2 and bool(words(table[0][1][:1]))
        )
        ruled_off = [number for number, _ in table[:2] if number in underlined] == [table[0][0]]
        has_header = has_naming or under_a_name or ruled_off or starts_with_header(table)

    outline = Outline(table[0][1], table[1:]) if has_header else Outline((), table)
    if has_header and has_naming:
        outline = _with_naming_line(outline)
    if has_header and over:
        outline = _folded(outline, (over[0], over[1][left:]))
        titles = titles[:-1]
    for _, cells in titles:
        if named := SAS_TITLE.fullmatch(" ".join(filter(None, cells))):
            outline = replace(outline, row_variable=named[1], column_variable=named[2])
    return outline.noting(*caption_notes([*titles, *rows[end:]]), *notes)


def starts_with_header(rows: list[Row]) -> bool:
    number, (corner, *rest) = rows[0]
    figures, texts, below = numbers(rest), words(rest), [cells for _, cells in rows[1:]]
    coded_rows = all(holds_number(cells[0]) for cells in below if not is_total(cells[0]))
    if not corner or (texts and not figures) or (not holds_number(corner) and coded_rows):
        return True
    if len(below) > 1 and all(len(cells) == len(rest) + 2 for cells in below):
        return True
    first = labelled_first_line(rows)
    if texts:  # Beside numbers, these are either headings, or mistyped counts.
        return bool(first.signs_of_labels()) or any(map(RANGE.search, texts)) or all(map(may_be_total, texts))
    if len(below) < 2 or holds_number(corner):
        return False
    if not first.are_likely_headings() and (first.are_codes() or first.are_dilutions()):
        raise KeywordNeededError(
            f"Line {number} is ambiguous: {comma_list(figures)} could be headings or counts. "
            "Pass header=True if they are headings, and header=False if they are counts.",
            headings_or_counts(number),
        )
    return first.are_likely_headings()


def headings_or_counts(number: int) -> Question:
    answers = {"Headings": {"header": True}, "Counts": {"header": False}}
    return Question(f"Are the numbers on line {number} headings or counts?", answers)


def labelled_first_line(rows: Sequence[Row]) -> FirstLine:
    (corner, *rest), *below = (cells for _, cells in rows)
    others = [cell for cells in below for cell in cells[1:]]
    return FirstLine(corner, numbers(rest), [cells[0] for cells in below], others)


def _spans_columns(over: Sequence[str], header: Sequence[str], left: int) -> bool:
    """Whether a line stands over the counts, as the upper part of their header."""
    corner, *rest = over[left:] or [""]
    shares_corner = not corner or not header[0] or corner == header[0]
    return shares_corner and bool(words(rest)) and not is_caption(over) and indent(over) >= left


def _names_rows(cells: Sequence[str], header: Sequence[str]) -> bool:
    """Whether a line under the header has only the name of the row variable, as pandas and ftable print."""
    return bool(cells[0]) and filled(cells) == 1 and (bool(header[0]) or len(cells) == 1)


def _with_naming_line(outline: Outline) -> Outline:
    """The corner above such a line names the columns."""
    (number, (name, *_)), *body = outline.body
    corner, *headings = outline.header
    note = f"Line {number} was read as the name of the rows: {quoted(name)}."
    if len(headings) < len(body[0][1]) - 1:  # There is no corner.
        return Outline([name, corner, *headings], body, row_variable=name, notes=(note,))
    return Outline([name, *headings], body, name, corner, notes=(note,))


def _folded(outline: Outline, over: Row) -> Outline:
    """One header from two lines. A lone name over the counts is their variable; several join the headings."""
    number, upper = over
    pairs = list(zip_longest(upper, outline.header, fillvalue=""))
    names = {above for above, below in pairs[1:] if above and above != below and not may_be_total(above)}
    header = [
        below or (above if j == 0 or above not in names else "") for j, (above, below) in enumerate(pairs)
    ]
    if len(names) == 1:
        (name,) = names
        note = f"Line {number} was read as the name of the columns: {quoted(name)}."
        return replace(outline, header=header, column_variable=name).noting(note)
    group = ""
    for j, (above, below) in enumerate(pairs[1:], 1):
        group = above or group  # A name over several columns stands in the first of them.
        if above or below:
            header[j] = " ".join(dict.fromkeys(filter(None, (group, below))))
    note = f"Line {number} and the line below it were read as one header."
    return replace(outline, header=header).noting(note)
