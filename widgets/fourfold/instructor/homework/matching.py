"""Match hand-ins to the students on a platform's sheet, exactly or not at all."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from fourfold.formatting.text import quoted
from fourfold.instructor.homework.groups import members_of
from fourfold.instructor.homework.mark_sheet import MarkSheet, Student
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.name_clues import Clue, clues_in, confirms, rivals_of
from fourfold.instructor.homework.personal_names import words_of
from fourfold.instructor.homework.platforms import Platform, Sender
from fourfold.instructor.homework.roll import some
from fourfold.instructor.homework.work import is_unchanged


@dataclass(frozen=True)
class Match:
    """The students whose hand-in a file is. If there are none, `why_not` ends a sentence that says so."""

    students: list[Student]
    why_not: str = ""
    is_by_seed_alone: bool = False


def likeliest_senders(
    by_platform: Mapping[str, Sender], by_pattern: Mapping[str, Sender], sheet: MarkSheet | None
) -> dict[str, Sender]:
    """Where a file has both, its student may have chosen the part that fits the instructor's pattern.

    So the platform's name counts, unless the sheet knows only the pattern's ID, or there is no sheet.
    """
    sent_by = {**by_platform, **by_pattern}
    for file in by_platform.keys() & by_pattern.keys():
        recorded, chosen = by_platform[file], by_pattern[file]
        if sheet and (named_by(recorded, sheet) or not named_by(chosen, sheet)):
            sent_by[file] = replace(recorded, time=recorded.time or chosen.time)
    return sent_by


def named_by(sender: Sender | None, sheet: MarkSheet) -> list[Student]:
    """The student whose ID is in a file's name, or the members of the group that it names."""
    if sender and sender.platform is Platform.OTHER:
        keyed = [student for student in sheet.students if sender.id in {student.key, *student.ids}]
        return _if_one(keyed or _known_as(sender.id, sheet))
    if sender is None or not _has_a_key(sender, sheet):
        return []
    if sender.platform is Platform.BLACKBOARD:
        # Where all the usernames start alike, that start has passed for a part of the title.
        fitting = [
            x for x in sheet.students if x.key.endswith(sender.id) and sender.name.endswith(f"_{x.key}")
        ]
        return sorted(fitting, key=lambda student: -len(student.key))[:1]
    numbered = _if_one([student for student in sheet.students if student.key == sender.id])
    if sender.platform is Platform.MOODLE:
        return members_of(sender.name, sheet) or [x for x in numbered if _is_own_folder(sender, x, sheet)]
    return numbered


def _has_a_key(sender: Sender, sheet: MarkSheet) -> bool:
    """Whether a platform's ID is of the sheet's kind. Brightspace's is not, nor an anonymous one."""
    has_usernames = sender.platform is Platform.BLACKBOARD and sheet.platform is Platform.OTHER
    is_same_kind = has_usernames or sender.platform is sheet.platform is not Platform.OTHER
    return is_same_kind and sender.name != "anon" and any(x.key for x in sheet.students)


def _is_own_folder(sender: Sender, participant: Student, sheet: MarkSheet) -> bool:
    """A group's number may happen to be a participant's too, so the folder's name must agree."""
    if participant.group:  # An older Moodle gives each member a folder, named "Group-Member".
        return sender.name.startswith(f"{participant.group.replace('_', ' ')}-")
    identifier_and_name = sheet.rows[participant.row][:2]  # A lone anonymous folder fits the identifier.
    is_alike = words_of(sender.name) & words_of(" ".join(identifier_and_name))
    return sender.is_anonymous or sender.name in identifier_and_name or bool(is_alike)


def matches(everyone: Sequence[Marked], sheet: MarkSheet) -> dict[Marked, Match]:
    """A seed can be copied, so it counts only where the files' names say nothing else."""
    named = {one: named_by(one.sender, sheet) for one in everyone}
    # A file that fits the instructor's pattern was perhaps copied, name and all, into a classmate's folder.
    clues = clues_in([x for x in everyone if not (x.sender and _has_a_key(x.sender, sheet))], sheet.students)
    rivals = {one: rivals_of(named[one][0], clues[one]) for one in clues if named[one]}
    taken = {student for one in everyone if one.marks and not rivals.get(one) for student in named[one]}
    # The attempt that counts speaks for all of its sender's files.
    speakers = {one.sender.who: one for one in everyone if one.sender and one.is_counted}
    found = {}
    for one in everyone:
        if rivals.get(one):
            found[one] = Match([], f"its name points to {_names([*named[one], *rivals[one]], sheet)}")
        elif named[one]:
            found[one] = Match(named[one])
        elif one in clues:
            owner = owner_of_seed(speakers.get(one.sender.who, one) if one.sender else one, sheet)
            found[one] = _match_by_seed(owner, clues[one], taken, sheet)
        elif one.sender:
            found[one] = Match([], _why_unknown(one.sender, sheet))
    return found


def check_same_assignment(everyone: Sequence[Marked], sheet: MarkSheet) -> None:
    """Refuse a sheet that knows none of the senders, if most files have an ID of its kind."""
    keyed = [x.sender for x in everyone if x.sender and _has_a_key(x.sender, sheet)]
    if 2 * len(keyed) <= len(everyone) or any(named_by(sender, sheet) for sender in keyed):
        return
    advice = "Export the sheet from the same course."
    if sheet.platform is Platform.MOODLE:
        advice = (
            "Moodle numbers the participants anew for each assignment, so download this assignment's own "
            "grading worksheet. For a group assignment, it must keep its column of groups."
        )
    raise ValueError(
        "None of the senders is on the sheet, so nothing was written. For one, "
        f"{_why_unknown(keyed[0], sheet)}. {advice}"
    )


def _match_by_seed(
    owner: Student | None, clues: Mapping[Student, Clue], taken: Collection[Student], sheet: MarkSheet
) -> Match:
    if owner is None:
        return Match([], "it has no seed that is one student's ID on the sheet")
    seed = f"its seed is the ID of {sheet.name_of(owner)}"
    if rivals := rivals_of(owner, clues):
        return Match([], f"{seed}, but its name points to {_names(rivals, sheet)}")
    if owner in taken:
        return Match([], f"{seed}, who already has a hand-in under their own name")
    return Match([owner], is_by_seed_alone=not confirms(owner, clues))


def _names(students: Sequence[Student], sheet: MarkSheet) -> str:
    return some([sheet.name_of(student) for student in students])


def _why_unknown(sender: Sender, sheet: MarkSheet) -> str:
    """Why a platform's name is nobody's, though its ID is of the sheet's kind."""
    if sender.platform is Platform.MOODLE:
        if any(student.group for student in sheet.students):
            return f"{quoted(sender.name)} is not the name of one group on the sheet"
        if any(student.key == sender.id for student in sheet.students):
            return f"participant {sender.id} is not called {quoted(sender.name)} on the sheet"
    return f"the ID in the file's name, {quoted(sender.id)}, is not on the sheet"


def owner_of_seed(one: Marked, sheet: MarkSheet) -> Student | None:
    """The student whose ID is a file's seed."""
    owners = [student for student in sheet.students if one.seed in student.ids] or _known_as(one.seed, sheet)
    return owners[0] if len(owners) == 1 and not is_unchanged(one.seed) else None


def _known_as(alias: str, sheet: MarkSheet) -> list[Student]:
    return [student for student in sheet.students if alias.casefold() in student.aliases_in_lower_case]


def _if_one(students: list[Student]) -> list[Student]:
    return students if len(students) == 1 else []
