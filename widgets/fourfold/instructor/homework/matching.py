"""Match hand-ins to the students on a platform's sheet, exactly or not at all."""

from collections.abc import Sequence

from fourfold.instructor.homework.mark_sheet import MarkSheet, Student
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.platforms import Platform, Sender
from fourfold.instructor.homework.work import is_unchanged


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
    has_usernames = sender.platform is Platform.BLACKBOARD and sheet.platform is Platform.OTHER
    is_same_kind = has_usernames or sender.platform is sheet.platform
    return is_same_kind and sender.name != "anon" and any(x.key for x in sheet.students)


def files_by_student(everyone: Sequence[Marked], sheet: MarkSheet) -> dict[Student, list[Marked]]:
    """A seed can be copied, so it counts only where the platform's own IDs say nothing else."""
    files: dict[Student, list[Marked]] = {student: [] for student in sheet.students}
    named = {one: student for one in everyone if (student := named_by(one.sender, sheet))}
    taken = {student for one, student in named.items() if one.marks}
    # The attempt that counts speaks for all of its sender's files.
    speakers = {one.sender.id: one for one in everyone if one.sender and one.counts}
    for one in everyone:
        seeded = owner_of_seed(speakers.get(one.sender.id, one) if one.sender else one, sheet)
        is_ruled_out = seeded in taken or (one.sender and _has_a_key(one.sender, sheet))
        if student := named.get(one) or (None if is_ruled_out else seeded):
            files[student].append(one)
    return files


def owner_of_seed(one: Marked, sheet: MarkSheet) -> Student | None:
    """The student whose ID is a file's seed."""
    return None if is_unchanged(one.seed) else _only([x for x in sheet.students if one.seed in x.ids])


def _only(students: list[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None
