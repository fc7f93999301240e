"""Fill in the marks on a platform's sheet, and list what the instructor should look at."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fourfold.formatting.text import quoted
from fourfold.instructor.homework.mark_sheet import MarkSheet, Student
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.matching import files_by_student, owner_of_seed
from fourfold.instructor.homework.platforms import Platform
from fourfold.instructor.homework.scale import as_number, is_number
from fourfold.instructor.pages import title_of

EXCUSED = "EX"


@dataclass(frozen=True)
class Upload:
    """The filled sheet, and under each heading whom or what the instructor should look at."""

    text: str
    entered: int
    lists: dict[str, list[str]]


def upload(everyone: Sequence[Marked], sheet: MarkSheet, topic: str | None) -> Upload:
    """Also remarks on each file that matches nobody, and corrects `counts` where the sheet knows better."""
    if topic is None and (topics := sorted({one.topic for one in everyone if one.marks})):
        raise ValueError(f"The hand-ins are of several lessons: {', '.join(topics)}. Choose with --topic.")
    if out_of := max(len(one.marks) for one in everyone):
        sheet.scale.check_old_marks([student.old_mark for student in sheet.students], out_of)
    lists, marks = defaultdict[str, list[str]](list), dict[Student, str]()
    files = files_by_student(everyone, sheet)
    for student in sheet.students:
        counted = [one for one in files[student] if one.counts and one.topic == topic]
        if not files[student]:
            lists["Sent nothing"].append(student.name)
        elif len(counted) != 1 or student.old_mark.upper() == EXCUSED:
            lists["No mark entered"].append(f"{student.name}: {_why_not(student, files[student], topic)}")
            for one in counted if len(counted) > 1 else ():
                one.counts = None
        else:
            (one,) = counted
            marks[student] = sheet.scale.mark_for(one.score, len(one.marks))
            for heading, entry in _cautions(one, student, marks[student], sheet):
                lists[heading].append(entry)
    matched = {one for own in files.values() for one in own}
    for one in (one for one in everyone if one not in matched):
        remark = "Matches nobody on the sheet."
        if owner_of_seed(one, sheet):
            remark = "Matches nobody: its seed is a student's ID, but the files' names say otherwise."
            one.counts = False
        one.class_remarks.append(remark)
        lists["Matched nobody"].append(one.file)
    return Upload(sheet.filled(marks), len(marks), dict(lists))


def _cautions(one: Marked, student: Student, mark: str, sheet: MarkSheet) -> Iterator[tuple[str, str]]:
    """A heading and an entry for each reason to look again at a mark that was entered."""
    if is_number(student.old_mark) and as_number(student.old_mark) != as_number(mark):
        yield "Mark replaced", f"{student.name}: {student.old_mark} by {mark}"
    if owner_of_seed(one, sheet) not in (None, student):
        yield "Entered, but the seed is another student's ID", student.name
    if one.sender and one.sender.platform is Platform.BRIGHTSPACE:
        theirs, ours = (set(re.findall(r"[^\W\d]+", x.casefold())) for x in (one.sender.name, student.name))
        if ours and not theirs & ours:
            yield "Entered by the seed, but sent under another name", f"{student.name}: {one.file}"


def _why_not(student: Student, files: list[Marked], topic: str | None) -> str:
    if student.old_mark.upper() == EXCUSED:
        return "excused on the sheet"
    names = ", ".join(one.file for one in files)
    if any(one.marks and one.topic == topic for one in files):
        return f"their ID is the seed of several hand-ins, so keep only their own of {names}"
    lesson = f" as {quoted(title_of(topic), width=None)}" if topic else ""
    return f"{names} could not be marked{lesson}"
