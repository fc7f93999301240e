"""From text to a sheet: strip its decoration, find how its cells are set apart, and split it."""

import re
from collections.abc import Callable, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from fourfold.guessing.label_lines import FirstLine
from fourfold.reading.formats.aligned import ANY_GAPS, WIDE_GAPS, aligned_rows, gaps
from fourfold.reading.formats.decoration import has_prefixes, undecorated, underlined, with_bars_continued
from fourfold.reading.formats.delimited import DELIMITERS, delimited_rows, likely_delimiter
from fourfold.reading.formats.encoding import BINARY
from fourfold.reading.formats.limits import MAX_COLUMNS, check_width
from fourfold.reading.formats.printout import printed_rows
from fourfold.reading.sheet import HEAD, Row, Sheet, filled
from fourfold.reading.values import CAPTION, holds_number

LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
DECLARATION = re.compile(r'\s*"?sep=([^\r\n])[^\r\n]*', re.IGNORECASE)
SAMPLE = 100_000  # The characters that are enough to show how a text is laid out.
LineSource = Callable[[], Iterator[str]]


def text_sheet(text: str, skip: Set[int]) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if re.search(r"[\x00-\x08\x0e-\x19]", text):
        raise ValueError(BINARY)
    if not re.search(r"[^\s,;|\"]", text):
        raise ValueError("There are no data: the file or text is empty.")
    if declared := DECLARATION.match(text):
        text = re.sub(r"[^\r\n]", "", declared[0]) + text[declared.end() :]
    lines = _plain_lines(text)

    def kept() -> Iterator[str]:
        return ("\n" if number in skip else line for number, line in enumerate(lines(), 1))

    head = _sample(kept())
    delimiter = declared[1] if declared else likely_delimiter(head)
    if delimiter is None or delimiter == " ":
        way = gaps(head)
        sheet = Sheet(lambda: aligned_rows(kept(), way))
    else:
        sheet = _delimited_sheet(lines, delimiter)
    if len(head) < HEAD and len(text) < SAMPLE and not declared:  # It may be a printed cross-table.
        sheet = replace(sheet, printout=printed_rows(kept()), underlined=underlined(_lines(text)))
    return sheet if sheet.printout else _with_header_split(sheet)


def _lines(text: str) -> Iterator[str]:
    for number, match in enumerate(LINE.finditer(text), 1):
        line = match[0]
        if len(line) > MAX_COLUMNS:
            by_spaces = len(line.split(maxsplit=MAX_COLUMNS))
            check_width(
                max(map(line.count, DELIMITERS)) + 1 if _is_delimited(line) else by_spaces, f"Line {number}"
            )
        yield line


def _is_delimited(line: str) -> bool:
    return any(delimiter in line for delimiter in DELIMITERS)


def _sample(lines: Iterator[str]) -> list[str]:
    """The first lines that are not empty: fewer of them if they are very long."""
    head, size = [], 0
    for line in islice(filter(str.strip, lines), HEAD):
        head.append(line)
        size += len(line)
        if size > SAMPLE and len(head) >= 5:
            break
    return head


def _plain_lines(text: str) -> LineSource:
    """Text that starts without decoration is left alone, which keeps a large file quick."""
    head = _sample(_lines(text))
    prefixes = has_prefixes(head)
    if list(undecorated(head, prefixes)) == head:
        return lambda: _lines(text)
    return lambda: undecorated(_lines(text), prefixes)


def _delimited_sheet(lines: LineSource, delimiter: str) -> Sheet:
    def rows() -> Iterator[Row]:
        return delimited_rows(with_bars_continued(lines()) if delimiter == "|" else lines(), delimiter)

    return Sheet(rows, decimal_comma=delimiter == ";")


def _with_header_split(sheet: Sheet) -> Sheet:
    head: list[Row] = []
    with suppress(ValueError):  # A faulty line is reported when it is counted.
        head.extend(islice(sheet.rows(), 20))
    header = _header_split_otherwise(head)
    if header is None:
        return sheet
    note = f"Line {header[0]} is not split like the lines below it, and was read as their header."
    return replace(
        sheet, rows=lambda: (header if row[0] == header[0] else row for row in sheet.rows())
    ).noting(note)


def _header_split_otherwise(head: Sequence[Row]) -> Row | None:
    """A line of one cell, just above the data, that has a heading for each column if split in another way."""
    top = next((k for k, (_, cells) in enumerate(head) if filled(cells) > 1), 0)
    if not top or len(head[top - 1][1]) > 1 or not _starts_with_data(head[top:]):
        return None
    (number, (text,)), width = head[top - 1], len(head[top][1])
    ways = [*(text.split(delimiter) for delimiter in DELIMITERS), WIDE_GAPS.findall(text)]
    fitting = [cells for cells in ways if len(cells) in (width, max(width - 1, 2))]
    if (
        len(words := ANY_GAPS.findall(text)) == width
    ):  # Any title has single spaces, so these must fit exactly.
        fitting.append(words)
    if not fitting or CAPTION.match(text) or any(map(holds_number, fitting[0])):
        return None
    return number, [cell.strip().strip('"') for cell in fitting[0]]


def _starts_with_data(rows: Sequence[Row]) -> bool:
    """Whether the first row is no header: it is mostly numbers, or has a word that comes again below."""
    first, below = rows[0][1], [cells for _, cells in rows[1:]]
    words = [(j, cell) for j, cell in enumerate(first) if cell and not holds_number(cell)]
    comes_again = any(cell in cells[j : j + 1] for j, cell in words for cells in below)
    may_head_codes = [j for j, _ in words] == [0] and FirstLine(first[0], first[1:]).counts_up()
    return bool(first[0]) and (comes_again or (2 * len(words) < filled(first) and not may_head_codes))
