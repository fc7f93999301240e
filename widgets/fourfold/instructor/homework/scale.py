"""The scale of a sheet's column of marks. Raw scores go in only where nothing suggests another scale."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal

from fourfold.formatting.text import quoted, quoted_list
from fourfold.instructor.homework.platforms import Platform

NUMBER = r"\d+(?:[.,]\d+)?"
# What follows a title: Canvas's number, Blackboard's points and number, or Brightspace's kind and points.
AFTER_TITLE = re.compile(r"( \(\d+\)| ?(\[.*\])? ?\|\d+| Points Grade.*| ?<.*>)$")
NOT_POINTS = re.compile(r" (Letter|Percentage|Complete/Incomplete|Text)\] ?\|| (Scheme Symbol|Text Grade)")
PLATFORMS_POINTS = re.compile(rf"(?:MaxPoints:|\[[^\]]*: (?:up to )?)({NUMBER})")

_UNIT = r"(?:pts?|points?|marks?)"
_MAXIMUM = rf"max(?:imum|\.)?[ _]?(?:{_UNIT}|grade|score)|maximum|{_UNIT} (?:possible|available)|out[ _]of"
# Alone, "Max" and "Marks" may be usernames, and "Points" may head the marks themselves.
ROW_OF_MAXIMUMS = re.compile(rf"\s*(?:{_MAXIMUM}|(?:possible|total|full) {_UNIT}|points):?\s*", re.I)
COLUMN_OF_MAXIMUMS = re.compile(rf"(?<![a-z])(?:{_MAXIMUM}|max|possible {_UNIT})(?![a-z])", re.I)
MAXIMUM_IN_HEADING = re.compile(
    rf"(?:\b(?:{_MAXIMUM}|max\.?|worth):? ?|(?:[ (]|grade|mark|score)/|[(\[](?={NUMBER} ?{_UNIT}))"
    rf"({NUMBER}) ?{_UNIT}?[)\]]?$",
    re.I,
)
MAXIMUM_IN_CELL = re.compile(rf"\(?(?:/|out of|max\.?:?) ?({NUMBER})\)?", re.I)
PER_CENT = re.compile(r"[(\[](?:in )?(?:%|per ?cent)[)\]]$", re.I)
HINT_IN_HEADING = re.compile(
    r"""[(\[{（][^)\]}）]*\d                     # A number in brackets,
    | (?:/|\b(?:of|sur|sobre|von|van|worth|total|value|weight):?)\ ?\d  # or after a word like "out of",
    | (?<![\d.:/-])(?:15|[2-9][05]|\d[05]0)(?![\d.:/-])  # or too round and large to number the work.
    | %|per\ ?cent|pct|\bmax|\d+\ ?(?:pts|points)
    | \((?:real|letter)\)                       # The forms of a mark in Moodle's gradebook.
    """,
    re.I | re.X,
)


@dataclass(frozen=True)
class Sign:
    """A reason to think that a column has a maximum, and the `number` that it points to, if it has one."""

    reason: str
    number: str = ""


@dataclass(frozen=True)
class Scale:
    """The maximum that the sheet has `stated`, and the one that the instructor has `declared`, as written.

    Either may be empty. `signs` are those of a maximum that could not be read.
    """

    stated: str
    declared: str
    signs: tuple[Sign, ...] = ()
    has_decimal_commas: bool = False  # In the sheet's other numbers.

    @property
    def maximum(self) -> str:
        """Empty for raw scores. Practice work may be worth 0 points, to which nothing can be scaled."""
        return self.declared or (self.stated if self.stated and as_number(self.stated) else "")

    @property
    def description(self) -> str:
        if self.declared and self.stated and as_number(self.declared) != as_number(self.stated):
            return f"scaled to {self.declared} by --maximum, although the sheet's maximum is {self.stated}"
        if self.maximum:
            return f"scaled to {self.maximum}"
        if self.stated:
            return "as raw scores, since the column is worth 0 points. They may count as extra credit"
        return "as raw scores, since no maximum was found in the sheet. To scale them, give --maximum"

    def mark_for(self, score: int, out_of: int) -> str:
        if not self.maximum:
            return str(score)
        scaled = (as_number(self.maximum) * score / out_of).quantize(Decimal("0.01"), ROUND_HALF_UP)
        text = f"{min(scaled, as_number(self.maximum)).normalize():f}"
        takes_comma = self.has_decimal_commas or "," in self.stated + self.declared
        return text.replace(".", ",") if takes_comma else text

    def settled(self, old_marks: Collection[str], out_of: int) -> "Scale":
        """The scale for scores `out_of` so many. An implied maximum is safe only if it is that number."""
        if self.stated or self.declared:
            return self
        doubts = [x.reason for x in self.signs if not (x.number and as_number(x.number) == out_of)]
        for mark in old_marks:
            is_too_high = is_number(mark) and as_number(mark) > out_of
            if is_too_high or re.fullmatch(rf"{NUMBER} ?(%|/ ?{NUMBER})|[A-F][+-]?", mark):
                doubts.append(f"it holds the mark {quoted(mark)}, which is no score out of {out_of}")
        if doubts:
            raise ValueError(
                f"The column's maximum is in doubt, because {doubts[0]}. Say what full marks are worth with "
                f"--maximum. For raw scores, a point for each problem, give --maximum {out_of}. "
                "Nothing was written."
            )
        return replace(self, stated=str(out_of)) if self.signs else self


def has_title(heading: str, title: str) -> bool:
    """Whether the heading is that title and then a maximum, as "HW 4 (out of 20)" is."""
    maximum = rf"[ :,(\[-]*(?:{MAXIMUM_IN_HEADING.pattern}|{PER_CENT.pattern}|[/\[]{NUMBER}\]?)"
    return bool(re.fullmatch(f"{re.escape(title)}(?i:{maximum})", heading.strip()))


def is_number(text: str) -> bool:
    return bool(re.fullmatch(NUMBER, text))


def as_number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def scale_of(
    platform: Platform, rows: list[list[str]], place: int, student_rows: Sequence[int], declared: str
) -> Scale:
    """`place` is the column for the marks. `declared` is the instructor's maximum, which settles a doubt."""
    if declared and not (is_number(declared) and as_number(declared)):
        raise ValueError(f"--maximum must be a number above 0, not {quoted(declared)}.")
    if stated := _platforms_maximum(platform, rows, place):
        return Scale(stated, declared)
    statements = sorted(set(_statements(rows, place, student_rows)) - {""})
    if all(map(_is_plain_number, statements)) and len(set(map(as_number, statements))) == 1:
        return Scale(statements[0], declared)
    if statements:
        return Scale("", declared, (Sign(f"the sheet gives it as {quoted_list(statements)}"),))
    return Scale("", declared, tuple(_signs_of_a_maximum(platform, rows, place, student_rows)))


def _is_plain_number(text: str) -> bool:
    """Whether it has one reading, as 1,000 has not."""
    return is_number(text) and not re.search(r",\d{3}$", text)


def _platforms_maximum(platform: Platform, rows: list[list[str]], place: int) -> str:
    """The maximum, from where the platform writes it. Empty if it is not there."""
    header, *body = rows
    heading = header[place]
    if platform is Platform.CANVAS:
        given = {row[place].strip() for row in body if "Points Possible" in row[0]} - {""}
    elif platform is Platform.MOODLE:  # Under any name, the maximum or the scale follows the grade.
        if "Grade" in header and heading != "Grade":
            raise ValueError(f"Moodle takes marks only from the column “Grade”, not {quoted(heading)}.")
        beside = header.index("Maximum Grade") if "Maximum Grade" in header else place + 1
        given = {cell.strip() for row in body for cell in row[beside : beside + 1]} - {""}
    elif NOT_POINTS.search(heading):
        given = {heading}
    elif AFTER_TITLE.search(heading) or "Pts:" in heading:
        ungrouped = re.sub(r"(?<=\d),(?=\d{3}\b)", "", heading)
        given = set(PLATFORMS_POINTS.findall(ungrouped))
    else:
        given = set()
    if len(given) > 1 or not all(map(is_number, given)):
        raise ValueError(f"The column {quoted(heading)} does not take points, up to one maximum.")
    return "".join(given)


def _statements(rows: list[list[str]], place: int, student_rows: Sequence[int]) -> Iterator[str]:
    """What any sheet says in so many words: in the column's heading, in a row, or in another column."""
    header = rows[0]
    heading = header[place].strip()
    yield from MAXIMUM_IN_HEADING.findall(heading)
    if PER_CENT.search(heading):
        yield "100"
    for k in set(range(1, len(rows))).difference(student_rows):
        if found := MAXIMUM_IN_CELL.fullmatch(rows[k][place].strip()):
            yield found[1]
        elif any(map(ROW_OF_MAXIMUMS.fullmatch, rows[k])):
            yield rows[k][place].strip()
    for j, title in _columns_of_maximums(header, place).items():
        if title == heading.casefold() or (not title and j == place + 1):
            yield from (rows[k][j].strip() for k in student_rows)


def _columns_of_maximums(header: list[str], place: int) -> dict[int, str]:
    """For each, the title of the work whose maximum it gives. That is empty if its heading names none."""
    return {
        j: COLUMN_OF_MAXIMUMS.sub("", heading).strip(" -_:.()[]").casefold()
        for j, heading in enumerate(header)
        if j != place and COLUMN_OF_MAXIMUMS.search(heading)
    }


def _signs_of_a_maximum(
    platform: Platform, rows: list[list[str]], place: int, student_rows: Sequence[int]
) -> Iterator[Sign]:
    """Reasons to think that the column has a maximum which was not read. Most need no English."""
    header = rows[0]
    heading = header[place]
    if hint := HINT_IN_HEADING.search(heading) or AFTER_TITLE.search(heading):
        reason = f"its heading, {quoted(heading, width=None)}, implies one but does not clearly state it"
        # The number in a platform's heading is the assignment's.
        yield Sign(reason, _lone_number(heading[hint.start() :]) if platform is Platform.OTHER else "")
    numbered = [k for k in range(1, len(rows)) if is_number(rows[k][place].strip())]
    if numbered and numbered[0] not in student_rows:  # An average would come after the marks.
        first = rows[numbered[0]][place].strip()
        yield Sign(f"its first number, {first}, is in a row that is no student's", first)
    cells = [{rows[k][j].strip() for k in student_rows} for j in range(len(header))]
    constants = {j: min(x) for j, x in enumerate(cells) if len(x) == 1 and is_number(min(x))}
    for j, title in _columns_of_maximums(header, place).items():
        if not title:
            yield Sign(
                f"the column {quoted(header[j])} may be its maximum or another's", constants.get(j, "")
            )
    if (beside := constants.get(place + 1)) and len(student_rows) > 1 and as_number(beside):
        yield Sign(f"the next column, {quoted(header[place + 1])}, has {beside} for every student", beside)
    if re.fullmatch(r"\d{10}", constants.get(len(header) - 1, "")):  # The time of the download, in seconds.
        yield Sign(
            "the export of Moodle's gradebook leaves it out, unlike the assignment's grading worksheet"
        )


def _lone_number(text: str) -> str:
    """Empty unless the text has one number, and no word of percentages."""
    numbers = re.findall(NUMBER, text)
    return numbers[0] if len(numbers) == 1 and not re.search(r"%|per ?cent|pct", text, re.I) else ""
