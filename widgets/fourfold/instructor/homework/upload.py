"""Match hand-ins to the students on a platform's sheet, exactly or not at all, and fill in their marks."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fourfold.formatting.text import quoted
from fourfold.instructor.homework.mark_sheet import NUMBER, MarkSheet, Student, as_number
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.platforms import Platform, Sender
from fourfold.instructor.homework.work import is_unchanged
from fourfold.instructor.pages import title_of

EXCUSED = "EX"


@dataclass(frozen=True)
class Upload:
    """The filled sheet, and under each heading whom or what the instructor should look at."""

    text: str
    entered: int
    lists: dict[str, list[str]]


def named_by(sender: Sender | None, sheet: MarkSheet) -> Student | None:
    """The student whose ID is in a file's name."""
    if sender and sender.platform is Platform.OTHER:
        return _only([student for student in sheet.students if sender.id in {student.key, *student.ids}])
    if sender is None or not _has_a_key(sender, sheet):
        return None
    if sender.platform is Platform.BLACKBOARD:
        # Where all the usernames start alike, that start has passed for a part of the title.
        fitting = [
            x for x in sheet.students if x.key.endswith(sender.id) and sender.name.endswith(f"_{x.key}")
        ]
        return max(fitting, key=lambda student: len(student.key), default=None)
    return _only([student for student in sheet.students if student.key == sender.id])


def _has_a_key(sender: Sender, sheet: MarkSheet) -> bool:
    """Whether the sender's ID is of the sheet's kind. Brightspace's is not, nor an anonymous one."""
    return sender.platform is sheet.platform and sender.name != "anon" and any(x.key for x in sheet.students)


def upload(everyone: Sequence[Marked], sheet: MarkSheet, topic: str | None) -> Upload:
    """Also remarks on each file that matches nobody, and corrects `counts` where the sheet knows better."""
    if topic is None and (topics := sorted({one.topic for one in everyone if one.marks})):
        raise ValueError(f"The hand-ins are of several lessons: {', '.join(topics)}. Choose with --topic.")
    lists, marks = defaultdict[str, list[str]](list), dict[Student, str]()
    files = _files_by_student(everyone, sheet)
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
            marks[student] = sheet.mark_for(one.score, len(one.marks))
            for heading, entry in _cautions(one, student, marks[student], sheet):
                lists[heading].append(entry)
    matched = {one for own in files.values() for one in own}
    for one in (one for one in everyone if one not in matched):
        remark = "Matches nobody on the sheet."
        if _seeded(one, sheet):
            remark = "Matches nobody: its seed is a student's ID, but the files' names say otherwise."
            one.counts = False
        one.class_remarks.append(remark)
        lists["Matched nobody"].append(one.file)
    return Upload(sheet.filled(marks), len(marks), dict(lists))


def _files_by_student(everyone: Sequence[Marked], sheet: MarkSheet) -> dict[Student, list[Marked]]:
    """A seed can be copied, so it counts only where the platform's own IDs say nothing else."""
    files: dict[Student, list[Marked]] = {student: [] for student in sheet.students}
    named = {one: student for one in everyone if (student := named_by(one.sender, sheet))}
    taken = {student for one, student in named.items() if one.marks}
    # The attempt that counts speaks for all of its sender's files.
    speakers = {one.sender.id: one for one in everyone if one.sender and one.counts}
    for one in everyone:
        seeded = _seeded(speakers.get(one.sender.id, one) if one.sender else one, sheet)
        is_ruled_out = seeded in taken or (one.sender and _has_a_key(one.sender, sheet))
        if student := named.get(one) or (None if is_ruled_out else seeded):
            files[student].append(one)
    return files


def _seeded(one: Marked, sheet: MarkSheet) -> Student | None:
    """The student whose ID is a file's seed."""
    return None if is_unchanged(one.seed) else _only([x for x in sheet.students if one.seed in x.ids])


def _cautions(one: Marked, student: Student, mark: str, sheet: MarkSheet) -> Iterator[tuple[str, str]]:
    """A heading and an entry for each reason to look again at a mark that was entered."""
    if re.fullmatch(NUMBER, student.old_mark) and as_number(student.old_mark) != as_number(mark):
        yield "Mark replaced", f"{student.name}: {student.old_mark} by {mark}"
    if _seeded(one, sheet) not in (None, student):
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


def _only(students: list[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None
