"""A list that has no header line, whose columns therefore go by their places."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fourfold.base.messages import Question, doubt
from fourfold.formatting.text import quoted_list
from fourfold.guessing.grid import Side
from fourfold.guessing.labels import looks_numeric, normalised
from fourfold.reading.counting.lists.header import NAME_BY_PLACE, find_header
from fourfold.reading.sheet import Row, Sheet

BY_PLACE = re.compile(r"column \d+")


def place_names(head: Sequence[Row]) -> tuple[str, ...]:
    return Side.numbered("Column", max((len(cells) for _, cells in head), default=0)).labels


def with_header_supplied(sheet: Sheet, names: Sequence[str]) -> tuple[Sheet, list[str]]:
    """For header=False: the sheet under a line 0 that names each column by place, and `names` to match.

    A name may also be the word that a column starts with.
    """
    head = sheet.head()
    if all(BY_PLACE.fullmatch(normalised(name)) for name in names):
        return _under_place_names(sheet), list(names)
    if not sheet.header_may_be_data:
        return sheet, list(names)
    if all(map(looks_numeric, names)):
        raise ValueError(f"With header=False, {NAME_BY_PLACE}.")
    top, places = find_header(head, names)
    if not looks_like_data(head[top:], places):
        note = (
            f"Despite header=False, {quoted_list(names)} were read as headings, because they are unlike the "
            f"data below them. To count their line, {NAME_BY_PLACE}."
        )
        return sheet.noting(doubt(note)), list(names)
    return _under_place_names(sheet), [place_names(head)[place] for place in places]


def looks_like_data(rows: Sequence[Row], places: Sequence[int]) -> bool:
    """Whether the cells of the first row at these places are numbers, or come again in their columns.

    A repeat of them all, as where two files were joined, does not show that by itself.
    """
    first, *below = (["".join(cells[j : j + 1]) for j in places] for _, cells in rows)
    comes_again = [any(line[k] == cell for line in below) for k, cell in enumerate(first)]
    partly_again = any(line != first and any(map(str.__eq__, line, first)) for line in below)
    return partly_again and all(
        again or looks_numeric(x) for again, x in zip(comes_again, first, strict=True)
    )


def doubt_about_header(names: Sequence[str]) -> str:
    note = (
        f"{quoted_list(names)} were read as headings, but they look like the data below them. "
        "If their line should be counted, pass header=False, and if not, header=True."
    )
    answers = {"Headings": {"header": True}, "Data": {"header": False}}
    return doubt(note, Question("Does the first line hold headings or data?", answers))


def _under_place_names(sheet: Sheet) -> Sheet:
    header = place_names(sheet.head())

    def rows() -> Iterator[Row]:
        yield 0, header
        yield from sheet.without_header().rows()

    return replace(sheet, rows=rows, printout=())
