"""Moodle's group assignments. A folder has its group's name and number, and the worksheet only the name."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace

from fourfold.instructor.homework.mark_sheet import MarkSheet, Student
from fourfold.instructor.homework.platforms import Platform, Sender


def with_groups(sheet: MarkSheet, senders: Collection[Sender]) -> MarkSheet:
    """The sheet, with each student's group filled in if it is the worksheet of a group assignment."""
    if sheet.platform is not Platform.MOODLE or (column := _column_of_groups(sheet, senders)) is None:
        return sheet
    students = [replace(x, group=sheet.rows[x.row][column].strip()) for x in sheet.students]
    return replace(sheet, students=students)


def members_of(folder_name: str, sheet: MarkSheet) -> list[Student]:
    """Nobody, if the name could be that of several groups."""
    groups = {student.group for student in sheet.students} - {""}
    fitting = groups & {folder_name} or {x for x in groups if _in_a_name(x) == _in_a_name(folder_name)}
    return [student for student in sheet.students if {student.group} == fitting]


def _column_of_groups(sheet: MarkSheet, senders: Collection[Sender]) -> int | None:
    """In any language, it lies between the status and the grade, and holds the names of the folders."""
    header, *body = sheet.rows
    after_status = range(header.index("Status") + 1 if "Status" in header else 2, sheet.column)
    # A student's own folder proves nothing, since the column of markers may hold a namesake.
    participants = {(x.key, _in_a_name(sheet.rows[x.row][1])) for x in sheet.students}
    folders = {name for _, name in {(x.id, _in_a_name(x.name)) for x in senders} - participants if name}
    for j in reversed(after_status):
        if header[j] == "Group" or any(_in_a_name(row[j]) in folders for row in body):
            return j
    return None


def _in_a_name(text: str) -> str:
    """What is sure to be left of a name, once Moodle has escaped it and made it safe for a folder.

    >>> _in_a_name("R&D: team_2") == _in_a_name("Ramp;D team 2")
    True
    """
    return re.sub(r"amp;|lt;|gt;|[\s_&<>\"'`|:*?/\\]", "", unicodedata.normalize("NFC", text))
