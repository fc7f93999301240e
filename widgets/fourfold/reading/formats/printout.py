"""Cut a printed cross-table by position: R, pandas and Stata end each heading where its counts end.

That shows where labels and headings begin, even if they hold spaces or are numbers. Text that does not line
up in this way is not cut at all, and is left to the splitting by delimiters or gaps.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from fourfold.reading.formats.aligned import ANY_GAPS, WIDE_GAPS
from fourfold.reading.sheet import Row
from fourfold.reading.values import CAPTION, has_decimals, holds_number

WRAP = "  \\"
LAYER = re.compile(r", , (.+ = .+|\d+)")
COUNTS_BETWEEN_BARS = re.compile(
    r"\|[^|]*\d {2,}\d[^|]*\|"
)  # Stata rules off only the labels and the totals.


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    wraps: bool = False  # pandas ends a header with a backslash if more columns follow an empty line.

    @property
    def words(self) -> list[re.Match[str]]:
        return list(ANY_GAPS.finditer(self.text))

    @property
    def start(self) -> int:
        return len(self.text) - len(self.text.lstrip())

    def numbers(self) -> list[str]:
        return [word[0] for word in self.words if _is_number(word[0])]


@dataclass(frozen=True)
class Block:
    """A header and the rows under it, cut into cells. They are the lines from `top` to just before `end`."""

    top: int
    end: int
    rows: list[Row]


def printed_rows(texts: Iterable[str]) -> list[Row]:
    """The rows of a printed cross-table, with any titles and footnotes. Empty if this is not one."""
    lines = _lines(list(texts))
    if any(LAYER.fullmatch(line.text) for line in lines):
        raise ValueError(
            "R printed this table in layers. Paste one layer, or print as.data.frame() of the table "
            "and name its columns to read_strata."
        )
    first = next(filter(None, (_block(lines, top, least=2) for top in range(len(lines)))), None)
    if first is None:
        return []
    block = _unwrapped(lines, first)
    above, below = lines[: block.top], lines[block.end :]
    ends_in_total = any(cells[0] == "Total" for _, cells in block.rows)
    if any(len(line.numbers()) > 1 for line in above if not CAPTION.match(line.text)):
        return []
    if not ends_in_total and any(map(_may_be_a_row, below)):
        return []
    return [
        *map(_title, above),
        *block.rows,
        *((line.number, WIDE_GAPS.findall(line.text)) for line in below),
    ]


def _lines(texts: list[str]) -> list[Line]:
    if any("\t" in text for text in texts):
        return []
    if any(map(COUNTS_BETWEEN_BARS.search, texts)):
        texts = [text.replace("|", " ") for text in texts]
    return [
        Line(number, text.removesuffix(WRAP).rstrip(), text.endswith(WRAP))
        for number, text in enumerate(map(str.rstrip, texts), 1)
        if text.removesuffix(WRAP).strip()
    ]


def _is_number(word: str) -> bool:
    return holds_number(word) and not word.endswith(",")


def _may_be_a_row(line: Line) -> bool:
    is_remark = CAPTION.match(line.text) or "=" in line.text or line.text.startswith("[")
    return bool(line.numbers()) and not is_remark


def _title(line: Line) -> Row:
    """An indented title keeps its empty corner, by which it may prove to name the columns."""
    text = " ".join(line.text.split())
    return line.number, ["", text] if line.start else [text]


def _block(lines: list[Line], top: int, least: int) -> Block | None:
    """The table whose header is line `top`, if it has `least` columns or more."""
    header, over = lines[top], lines[top - 1] if top else None
    naming, body = _under(header, lines[top + 1 :])
    counted = [line for line in body if not _is_aside(line, body[0])]
    ends = _column_ends(header, counted) if len(counted) > 1 else []
    if len(ends) < least:
        return None
    labels = [line.text[: _first_cell(line, ends)].rstrip() for line in counted]
    label_width = max(map(len, [*labels, *(line.text for line in naming)]))
    corner, heading = _corner_and_heading(header.text[: ends[0]], label_width, bool(naming), over)
    headings = [heading, *(header.text[a:b].strip() for a, b in pairwise(ends))]
    if any("  " in text.strip() for text in (corner, *headings, *labels)) or _hides_a_column(corner, labels):
        return None

    rows: list[Row] = [(header.number, [corner.strip(), *headings])]
    rows += [(line.number, [line.text.strip()]) for line in naming]
    rows += [(line.number, _cut(line, ends)) for line in body]
    if not any(labels) and not corner:
        rows = [(number, cells[1:] or cells) for number, cells in rows]
    first, *others = rows[0][1]
    is_like_a_row = bool(first) and all(map(_is_number, others))
    if is_like_a_row and over and not naming and not _names_columns(over, header, body[0]):
        return None  # The real header is the line above, which does not line up.
    return Block(top, top + len(rows), rows)


def _under(header: Line, lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """The line that only names the rows, if there is one, and the body."""
    if header.wraps:
        lines = [line for k, line in enumerate(lines, 1) if line.number == header.number + k]
    naming = [line for line in lines[:1] if len(line.text) < header.words[-1].start() and not line.numbers()]
    return naming, _body(header, lines[len(naming) :])


def _body(header: Line, lines: list[Line]) -> list[Line]:
    """The lines that reach as far as the header, and the percentages between them."""

    def belongs(line: Line) -> bool:
        if line.start >= lines[0].words[0].end():
            return _is_aside(line, lines[0])
        return len(line.text) == len(header.text) and bool(line.numbers())

    return list(takewhile(belongs, lines))


def _is_aside(line: Line, first: Line) -> bool:
    figures = [word[0] for word in line.words]
    return line.start >= first.words[0].end() and len(figures) > 1 and all(map(has_decimals, figures))


def _column_ends(header: Line, body: list[Line]) -> list[int]:
    """From the right, each place where a heading ends, and a cell of every row. Some must be numbers."""
    heading_starts = {word.end(): word.start() for word in header.words}
    ends = []
    for cells in zip(*(line.words[::-1] for line in body), strict=False):
        end = cells[0].end()
        if end not in heading_starts or any(cell.end() != end for cell in cells):
            break
        to_the_left = max(len(cell.string[: cell.start()].rstrip()) for cell in cells)
        if heading_starts[end] < to_the_left or not any(_is_number(cell[0]) for cell in cells):
            break  # These are the last words of the labels.
        ends.append(end)
    return ends[::-1]


def _first_cell(line: Line, ends: list[int]) -> int:
    """Where the label stops, and the cell in the first column starts."""
    return next((word.start() for word in line.words if word.end() == ends[0]), ends[0])


def _names_columns(over: Line, header: Line, row: Line) -> bool:
    """R indents the labels, and starts the name of the column variable just where the widest ends."""
    return over.start > 0 and row.start > header.start and header.text[over.start : over.start + 1] == " "


def _corner_and_heading(text: str, label_width: int, has_naming: bool, over: Line | None) -> tuple[str, str]:
    """Part the header's text up to the end of the first column."""
    if gap := re.fullmatch(r"(.*\S) {2,}(\S.*)", text):
        return gap[1], gap[2]
    words = list(ANY_GAPS.finditer(text))
    if has_naming and len(words) > 1 and words[0].start() == label_width + 1:
        cut = words[0].end()  # ftable gives the column variable a column of its own.
    elif over and over.start >= label_width and over.start in [word.end() for word in words[:-1]]:
        cut = over.start
    else:
        cut = max((word.end() for word in words[:-1] if word.start() < label_width), default=0)
    return text[:cut], text[cut:].strip()


def _hides_a_column(corner: str, labels: Sequence[str]) -> bool:
    """Whether the labels all end in a number that has a heading of its own, only not quite over it."""
    tails = [re.search(r"(?<=\S )\d[\d.,]*$", label) for label in labels]
    last = re.search(r"(?<= )\S+$", corner)
    if last is None:
        return False
    return all(tail and tail.start() - 1 <= last.start() < tail.end() for tail in tails)


def _cut(line: Line, ends: list[int]) -> list[str]:
    return [line.text[a:b].strip() for a, b in pairwise([0, _first_cell(line, ends), *ends])]


def _unwrapped(lines: list[Line], block: Block) -> Block:
    """Put back the further columns that a narrow console printed below, under the same labels."""
    over = [line.text for line in lines[: block.top]][-1:]
    while block.end < len(lines):
        top = block.end + 1 if [lines[block.end].text] == over else block.end
        more = _block(lines, top, least=1) if top < len(lines) else None
        if more is None or [cells[0] for _, cells in more.rows] != [cells[0] for _, cells in block.rows]:
            break
        rows = zip(block.rows, more.rows, strict=True)
        block = Block(block.top, more.end, [(n, [*cells, *others[1:]]) for (n, cells), (_, others) in rows])
    return block
