"""Text whose cells are set apart by commas, semicolons, tabs or bars."""

import csv
import re
from collections.abc import Iterable, Iterator

from fourfold.reading.formats.aligned import gaps
from fourfold.reading.sheet import Row, filled

DELIMITERS = "\t;|,"
PADDED = re.compile(r"[,;|] {2}| [,;|]|\t")  # Spaces around a delimiter, rather than in place of one.
THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}\b)")


def delimited_rows(lines: Iterable[str], delimiter: str, check_quotes: bool = True) -> Iterator[Row]:
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    reader, start = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if ended and check_quotes:  # Only an open quote makes the reader look past the last line.
                raise csv.Error
            cells = [cell.strip() for cell in cells]
            if any(cells):
                yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        if check_quotes:
            raise ValueError(
                f"Line {start} has a quotation mark that is never closed, or a huge cell."
            ) from None


def likely_delimiter(head: list[str]) -> str | None:
    """The character that splits the most lines, or None if spaces split more."""
    split = {delimiter: _lines_split(head, delimiter) for delimiter in DELIMITERS}
    # Where two split as many lines, the right one gives lines of one length, or else is the rarer.
    best = max(split, key=lambda d: (len(split[d]), -len(set(map(len, split[d])))))
    if not split[best]:
        return None
    if best == "|" and len(split[best]) > 2:  # Bars are drawn, and are in no label.
        return best
    by_spaces = _lines_split_by_spaces(head, best)
    leaves_gaps = any("  " in cell for cells in split[best] for cell in cells)
    if len(split[best]) == by_spaces:
        return None if leaves_gaps and by_spaces > 1 else best
    return best if len(split[best]) > by_spaces else None


def _lines_split(head: list[str], delimiter: str) -> list[list[str]]:
    rows = delimited_rows(head, delimiter, check_quotes=False)
    return [list(cells) for _, cells in rows if filled(cells) > 1]


def _lines_split_by_spaces(head: list[str], delimiter: str) -> int:
    head = [re.sub(r'"[^"]*"', "x", line) for line in head]
    by_wide_gaps = sum("  " in line.strip() and not PADDED.search(line) for line in head)
    undelimited = [line for line in head if delimiter not in THOUSANDS.sub("", line)]
    spaced = gaps(undelimited)
    only_header_is_delimited = (
        spaced.agreeing == len(head) - 1 and head[0].count(delimiter) == spaced.width - 1
    )
    # Otherwise, words with single spaces between them are only prose.
    if only_header_is_delimited or any(map(str.isdigit, "".join(head))):
        return max(by_wide_gaps, spaced.agreeing)
    return by_wide_gaps
