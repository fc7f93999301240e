"""The lines under a header, and an account of those that were left out."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.labels import identity, looks_numeric, normalised
from fourfold.reading.counting.choices import Choices
from fourfold.reading.counting.lists.categories import Categories
from fourfold.reading.counting.lists.header import extra_header_lines, find_header, spread_answers
from fourfold.reading.counting.lists.headerless import (
    doubt_about_header,
    looks_like_data,
    with_header_supplied,
)
from fourfold.reading.sheet import Row, Sheet, line_numbers, note_on_remarks
from fourfold.reading.values import CAPTION

SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average|count):?$|(sources?|notes?):", re.IGNORECASE)
Record = tuple[int, tuple[str, ...], Sequence[str]]  # A line's number, its named cells, and all its cells.


class Records:
    """Yields each line under the header that has these `names`. It is `counted` if any holds counts."""

    def __init__(
        self, sheet: Sheet, choices: Choices, names: Sequence[object], counted: bool = False
    ) -> None:
        wanted = [str(name) for name in names]
        if choices.header is False:
            sheet, wanted = with_header_supplied(sheet, wanted)
        self.sheet, self.choices, self._counted = sheet, choices, counted
        self._left_out: dict[str, tuple[int, list[int]]] = {}
        self._beside: list[Row] = []
        self.remarks: list[str] = []
        head = sheet.head()
        top, self.places = find_header(head, wanted)
        self._header_is_like_data = sheet.header_may_be_data and looks_like_data(head[top:], self.places)
        if self._header_is_like_data and choices.header is None:
            self.remarks.append(doubt_about_header(wanted))
        self.header = list(head[top][1])
        spread = spread_answers(self.header, head[top + 1 :])
        self._start = top + 1 + (1 if spread else extra_header_lines(self.header, head[top + 1 :]))
        for place, (number, _) in enumerate(head[: self._start]):
            if place != top:
                self.leave_out(number, "above the header" if place < top else "a further line of the header")
        self._sample = [cells for _, cells in head[self._start :]]
        if _has_unnamed_row_numbers(self.header, self._sample):
            self.header.insert(0, "")
            self.places = [place + 1 for place in self.places]
        self.names = tuple(self.header[place] for place in self.places)
        self._spread = {place: spread[place] for place in self.places if place in spread}
        self.remarks += [
            f"{quoted(self.header[place])} has a column for each answer, and they were read as one."
            for place in self._spread
        ]
        if spread:  # The last answers have no heading, and a worksheet does not store that.
            self.header += [""] * (len(head[top + 1][1]) - len(self.header))

    def __iter__(self) -> Iterator[Record]:
        """A line such as “Total, 12, 9” is held back, and left out if no ordinary line follows it.

        A second line that starts with the same word is an ordinary one.
        """
        held: list[Row] = []
        categories = set[str]()  # Summary words that turned out to be data.
        width, places = len(self.header), self.places
        sampled = set(zip(*map(self.sample_of, places), strict=True)) - {self.names}
        # Rater A may give grade A.
        names_are_values = self._header_is_like_data or any(line[0] == self.names[0] for line in sampled)
        for number, cells in islice(self.sheet.rows(), self._start, None):
            if len(cells) < width:
                cells = [*cells, *[""] * (width - len(cells))]
            elif any(cells[width:]):
                self._set_aside(number, cells[width:])
                if not any(cells[:width]):
                    continue
            if self._spread:
                cells = self._with_answers_gathered(cells, number)
            chosen = tuple([cells[place] for place in places])
            if chosen == self.names and not names_are_values:
                self.leave_out(number, "a repeat of the header")
            elif SUMMARY.match(cells[0]) and cells[0] not in categories and self._is_summary(cells, held):
                held.append((number, cells))
            else:
                for earlier, line in held:
                    categories.add(line[0])
                    yield earlier, tuple(line[place] for place in places), line
                held.clear()
                yield number, chosen, cells
        for number, _ in held:
            self.leave_out(number, "a summary or footnote")

    def _set_aside(self, number: int, beyond: Sequence[str]) -> None:
        """Cells beyond the header are a remark, unless a stray separator may have pushed them there."""
        if beyond[0] and not self.sheet.is_a_worksheet:
            raise ValueError(
                f"Line {number} has more cells than the header, from {quoted(beyond[0])} on. "
                "Is there a stray separator, or a remark beside the data?"
            )
        if len(self._beside) < 10:  # The note names only the first lines.
            self._beside.append((number, beyond))

    def _with_answers_gathered(self, cells: Sequence[str], number: int) -> list[str]:
        gathered = list(cells)
        for place, answers in self._spread.items():
            given = [answer for j, answer in answers.items() if cells[j]]
            if len(given) > 1:
                raise ValueError(
                    f"Line {number} has several answers to {quoted(self.header[place])}: "
                    f"{quoted_list(given)}. Each subject must be counted in just one cell."
                )
            gathered[place] = "".join(given)
        return gathered

    def _is_summary(self, cells: Sequence[str], held: Sequence[Row]) -> bool:
        if CAPTION.match(cells[0]):
            return True
        can_be_checked = self._counted and 0 in self.places  # Such totals are passed on.
        if can_be_checked or self.choices.totals is False or any(line[0] == cells[0] for _, line in held):
            return False
        return all(not cells[place] or looks_numeric(cells[place]) for place in self.places if place)

    def categories(self, *names: str) -> Categories:
        sample = {cell for name in names for cell in self._spellings(self.places[self.names.index(name)])}
        return Categories.of(self.sheet, self.choices, names, sample)

    def _spellings(self, place: int) -> set[str]:
        """Enough of a column to show whether case matters in it. A sorted one is read to its second word."""
        seen = set(self.sample_of(place))
        if len(set(map(normalised, seen))) == 1 and all(cell.isalpha() and len(cell) <= 4 for cell in seen):
            for _, cells in islice(self.sheet.rows(), self._start, None):
                if (cell := "".join(cells[place : place + 1])) and cell not in seen:
                    seen.add(cell)
                    if len(set(map(normalised, seen))) > 1:
                        break
        return seen

    def sample_of(self, place: int) -> list[str]:
        """The first cells of a column."""
        return [cells[place] if place < len(cells) else "" for cells in self._sample]

    def unused(self) -> list[int]:
        """The places of the columns that were not named."""
        return [place for place in range(len(self.header)) if place not in self.places]

    def leave_out(self, number: int, reason: str) -> None:
        count, lines = self._left_out.get(reason, (0, []))
        if lines[-1:] != [number]:
            self._left_out[reason] = count + 1, [*lines[:6], number]

    def notes(self, *variables: Categories) -> list[str]:
        left_out = [
            f"{'1 row was' if count == 1 else f'{count:,} rows were'} left out ({reason}): "
            f"{line_numbers(lines)}."
            for reason, (count, lines) in self._left_out.items()
        ]
        notes = [*self.sheet.notes, *left_out, *self.remarks]
        notes += [note_on_remarks(self._beside)] if self._beside else []
        notes += [note for variable in dict.fromkeys(variables) for note in variable.notes()]
        gaps = {identity(text) for variable in variables for text in variable.gaps()}
        if unseen := [code for code in self.choices.missing if identity(code) not in gaps]:
            notes.append(f"Given as missing, but not found in these columns: {quoted_list(unseen)}.")
        return notes


def _has_unnamed_row_numbers(header: Sequence[str], lines: Sequence[Sequence[str]]) -> bool:
    """R and pandas number the lines, and give that column no heading."""
    return bool(lines) and all(len(x) == len(header) + 1 and x[-1] and x[0].isdigit() for x in lines)
