"""The sheet of marks that a learning platform exports. It goes back as it came, but for one column."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from fourfold.formatting.text import quoted, quoted_in_full
from fourfold.instructor.homework.platforms import Platform
from fourfold.instructor.homework.scale import AFTER_TITLE, ROW_OF_MAXIMUMS, Scale, has_title, scale_of
from fourfold.reading.formats.encoding import decoded
from fourfold.reading.formats.workbook import is_workbook

ID_HEADING = re.compile(r"\bid\b|orgdefinedid|user ?name|login|e-?mail|student (number|no)\b", re.IGNORECASE)
NAME_HEADING = re.compile(r"student|(student|full|first|given|fore|last|family|sur)?[ _]?name", re.IGNORECASE)
TIME_OR_DASH = re.compile(r"-|.*\d{4}\D.*\d\D\d\d.*")


@dataclass(frozen=True)
class Student:
    """`key` is what stands for them in the names of the platform's files, if the sheet has it."""

    row: int
    name: str
    key: str
    ids: frozenset[str]
    old_mark: str
    group: str = ""  # Only in a group assignment.

    @cached_property
    def aliases(self) -> set[str]:
        """What they may take for their ID: any on the sheet, or the start of their email address."""
        return {*self.ids, *(one.partition("@")[0] for one in self.ids)}

    @cached_property
    def aliases_in_lower_case(self) -> set[str]:
        return {alias.casefold() for alias in self.aliases}


@dataclass(frozen=True)
class MarkSheet:
    """`column` is the place of the marks."""

    platform: Platform
    rows: list[list[str]]
    column: int
    scale: Scale
    students: list[Student]
    delimiter: str
    has_byte_order_mark: bool

    @property
    def canvas_users(self) -> dict[str, str]:
        """The students' names by their numbers, if the sheet is Canvas's."""
        return {x.key: x.name for x in self.students if self.platform is Platform.CANVAS}

    def name_of(self, student: Student) -> str:
        """With an ID, if a classmate has the same name."""
        has_namesake = any(other.name == student.name and other != student for other in self.students)
        return f"{student.name} ({min(student.ids, default=student.key)})" if has_namesake else student.name

    def filled(self, marks: Mapping[Student, str]) -> str:
        rows = [list(row) for row in self.rows]
        for student, mark in marks.items():
            rows[student.row][self.column] = mark
        text = io.StringIO()
        if self.platform is Platform.BLACKBOARD:  # Its help asks for quoted fields.
            csv.writer(text, delimiter=self.delimiter, quoting=csv.QUOTE_ALL).writerows(rows)
        else:
            csv.writer(text, delimiter=self.delimiter).writerows(rows)
        return "\ufeff" * self.has_byte_order_mark + text.getvalue()


def read_sheet(path: Path, column: str | None, maximum: str = "") -> MarkSheet:
    """`maximum` is the instructor's own for the column, if they gave one."""
    content = path.read_bytes()
    if is_workbook(content):
        raise ValueError(f"{path} is a workbook. Export the marks as a CSV file.")
    rows, delimiter = _rows(decoded(content)[0].lstrip("\ufeff"), path)
    header = rows[0]
    platform, key = _recognised(rows)
    keys = [] if key is None else [key]
    ids = _columns_of_ids(header, platform, key)
    names = [j for j, heading in enumerate(header) if NAME_HEADING.fullmatch(heading)]
    place = _column(
        header, column or ("Grade" if platform is Platform.MOODLE else None), [*ids, *names, *keys]
    )
    if platform is Platform.MOODLE:
        ids += [j for j in range(2, place) if _holds_ids([row[j] for row in rows[1:]])]
        is_anonymous = place == 2 or header[1] == "Status"  # No name stands before the status.
        names = [0] if is_anonymous else names
    students = [
        Student(
            k,
            ", ".join(filter(None, (row[j] for j in names))) or " ".join(filter(None, row[:2])),
            "" if key is None else _key(row[key], platform),
            frozenset(row[j].strip().removeprefix("#") for j in ids) - {""},
            row[place].strip(),
        )
        for k, row in enumerate(rows[1:], 1)
        if any(row[j].strip() and not ROW_OF_MAXIMUMS.fullmatch(row[j]) for j in (*ids, *keys))
    ]
    if not students:
        raise ValueError(f"{path} has no students with an ID or a username. Export it from the platform.")
    has_mark = content.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    scale = scale_of(platform, rows, place, [student.row for student in students], maximum)
    scale = replace(scale, has_decimal_commas=_has_decimal_commas(rows, place, delimiter))
    return MarkSheet(platform, rows, place, scale, students, delimiter.replace("\t", ","), has_mark)


def _rows(text: str, path: Path) -> tuple[list[list[str]], str]:
    """Rows of one length, and the delimiter that gives the most headings."""
    try:
        readings = {
            x: list(filter(None, csv.reader(io.StringIO(text, newline=""), delimiter=x))) for x in ",;\t"
        }
    except csv.Error as error:
        raise ValueError(f"{path} is not a CSV file: {error}.") from None
    if not readings[","]:
        raise ValueError(f"{path} is empty.")
    delimiter = max(readings, key=lambda x: len(readings[x][0]))
    rows, width = readings[delimiter], len(readings[delimiter][0])
    if any(len(row) > width for row in rows):
        raise ValueError(f"{path} has a row with more cells than its headings. Export it again.")
    return [row + [""] * (width - len(row)) for row in rows], delimiter


def _has_decimal_commas(rows: list[list[str]], place: int, delimiter: str) -> bool:
    """The column of marks speaks first. Elsewhere in a sheet parted by commas, "1,2" may be a list."""

    def separators(cells: Iterable[str]) -> set[str]:
        return {found[1] for cell in cells if (found := re.fullmatch(r"\d+([.,])\d\d?", cell.strip()))}

    everywhere = separators(cell for row in rows[1:] for cell in row) if delimiter != "," else set()
    return (separators(row[place] for row in rows[1:]) or everywhere) == {","}


def _recognised(rows: list[list[str]]) -> tuple[Platform, int | None]:
    """The platform, and the column with the ID that names its files. Any sheet may have a Username."""
    header = rows[0]
    username = header.index("Username") if "Username" in header else None
    if "End-of-Line Indicator" in header:
        return Platform.BRIGHTSPACE, None
    if (user_number := _canvas_user_number(rows)) is not None:
        return Platform.CANVAS, user_number
    if any(re.search(r"\|\d+$", heading) for heading in header):
        return Platform.BLACKBOARD, 2 if username is None and len(header) > 2 else username
    if _is_moodle_worksheet(rows):
        return Platform.MOODLE, 0
    return Platform.OTHER, username


def _canvas_user_number(rows: list[list[str]]) -> int | None:
    """Its column. Canvas also takes longer headings, but anyone's list may have those."""
    header, *body = rows
    if header[:2] == ["Student", "ID"] or header[:3] == ["LastName", "FirstName", "ID"]:
        return header.index("ID")
    starts_alike = "Section" in header[2:] and "Student" in header[0] and "ID" in header[1]
    has_own_words = "SIS User ID" in header or any("Points Possible" in row[0] for row in body)
    has_assignment = any(re.search(r" \(\d+\)$", heading) for heading in header)
    return 1 if starts_alike and has_own_words and has_assignment else None


def _is_moodle_worksheet(rows: list[list[str]]) -> bool:
    """In any language, each row starts like "Participant 7", and says when its grade was last modified."""
    header, *body = rows
    if header[0] == "Identifier" and "Grade" in header:
        return True
    identifiers = [re.fullmatch(r"(\D{4,}|[^\x00-\x7f]+ ?)\d+", row[0]) for row in body]
    prefixes = {found[1] if found else None for found in identifiers}
    has_times = any(all(map(TIME_OR_DASH.fullmatch, column)) for column in zip(*body, strict=True))
    return len(prefixes) == 1 and None not in prefixes and len(header) > 6 and has_times


def _columns_of_ids(header: list[str], platform: Platform, key: int | None) -> list[int]:
    """Those that a student may know. Moodle's identifier is not one, whatever its heading."""
    headed = {j for j, x in enumerate(header) if ID_HEADING.search(x) and not AFTER_TITLE.search(x)}
    keys = set() if key is None else {key}
    return sorted(headed - keys if platform is Platform.MOODLE else headed | keys)


def _holds_ids(cells: list[str]) -> bool:
    """Under a translated heading: whether each student has a word of their own."""
    return len(set(cells)) == len(cells) > 2 and all(re.fullmatch(r"\S+", cell) for cell in cells)


def _key(cell: str, platform: Platform) -> str:
    return re.sub(r"^\D+", "", cell.strip()) if platform is Platform.MOODLE else cell.strip()


def _column(header: list[str], name: str | None, taken: list[int]) -> int:
    """By its whole heading, or by its title alone."""
    free = [j for j in range(len(header)) if j not in taken]
    titled = [j for j in free if AFTER_TITLE.sub("", header[j]) == name]
    in_points = [j for j in titled if " Points Grade" in header[j]]  # Brightspace may give several forms.
    with_maximum = [j for j in free if name and has_title(header[j], name)]
    found = [j for j in free if header[j] == name] or in_points or titled or with_maximum
    if len(found) == 1:
        return found[0]
    if name is None:
        problem = "Name the column for the marks with --column"
    else:
        problem = (
            f"The sheet has {'several columns' if found else 'no column'} for marks called {quoted(name)}"
        )
    raise ValueError(f"{problem}. Choose among {quoted_in_full(header[j] for j in found or free)}.")
