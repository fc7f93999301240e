"""Fill in the marks on a platform's sheet, and list what the instructor should look at."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from fourfold.formatting.text import quoted
from fourfold.instructor.homework.importing import MOODLE_ZERO, why_ignored
from fourfold.instructor.homework.mark_sheet import MarkSheet, Student
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.matching import Match, check_same_assignment, matches, owner_of_seed
from fourfold.instructor.homework.old_entries import EXCUSED, is_a_note, statuses_of
from fourfold.instructor.homework.personal_names import is_made_of, words_of
from fourfold.instructor.homework.platforms import DEFAULT_GROUP, Platform, Sender
from fourfold.instructor.homework.roll import choose_attempts
from fourfold.instructor.homework.scale import as_number, is_number
from fourfold.instructor.homework.seeds import Seed, class_uses_other_seeds, whose_seeds
from fourfold.instructor.pages import title_of

CORRECTED = "Counted in place of the platform's file, because it fits --names"
HOW_TO_ASSIGN = (
    "To give a file that matched nobody to a student, even in place of their first, put their ID in its "
    'name, as in late_s123.ipynb, and add --names "late_{id}.ipynb".'
)


@dataclass(frozen=True)
class Upload:
    """The filled sheet, what was done, and under each heading whom or what the instructor should look at."""

    text: str
    has_new_marks: bool
    sentences: list[str]
    lists: dict[str, list[str]]


def upload(everyone: Sequence[Marked], sheet: MarkSheet, topic: str | None) -> Upload:
    """Also remarks on each file that matches nobody, and corrects `is_counted` by the sheet."""
    if topic is None and (topics := sorted({one.topic for one in everyone if one.marks})):
        raise ValueError(f"The hand-ins are of several lessons: {', '.join(topics)}. Choose with --topic.")
    check_same_assignment(everyone, sheet)
    scale = sheet.scale
    if out_of := max(len(one.marks) for one in everyone):
        scale = scale.settled([student.old_mark for student in sheet.students], out_of)
    lists, marks = defaultdict[str, list[str]](list), dict[Student, str]()
    matched = matches(everyone, sheet)
    # A borrower's file must not displace the lender's.
    choose_attempts([one for one in everyone if matched[one].students])
    files = _files_by_student(matched)
    odd_seeds, sentences = _remark_on_seeds(everyone, sheet)
    statuses = statuses_of(list(files), sheet.platform)
    for student in sheet.students:
        name, own = sheet.name_of(student), files.get(student, [])
        counted = [one for one in own if one.is_counted and one.topic == topic]
        if correction := _correction_among(counted):
            lists[CORRECTED].append(f"{name}: {correction.file}")
            for one in (one for one in counted if one is not correction):
                one.class_remarks.append(f"For {name}, {correction.file} counts instead.")
                one.is_counted = len(matched[one].students) > 1  # It still counts for the rest of a group.
            counted = [correction]
        if not own:
            lists["Sent nothing"].append(name)
        elif len(counted) != 1 or EXCUSED.fullmatch(student.old_mark):
            lists["No mark entered"].append(f"{name}: {_why_not(student, own, topic)}")
            for one in counted if len(counted) > 1 else ():
                one.is_counted = None
        elif is_a_note(student.old_mark, statuses):
            mark = scale.mark_for(counted[0].score, len(counted[0].marks))
            lists["No mark entered"].append(
                f"{name}: the sheet's {quoted(student.old_mark)} was kept. To enter {mark}, clear that cell"
            )
        else:
            (one,) = counted
            marks[student] = scale.mark_for(one.score, len(one.marks))
            for heading, detail in _cautions(one, student, marks[student], sheet):
                lists[heading].append(f"{name}: {detail}")
            if matched[one].is_by_seed_alone:
                lists["Matched by the seed alone, so check who sent these"].append(f"{name}: {one.file}")
            if one in odd_seeds:
                lists[f"Entered, but the seed {odd_seeds[one].value}"].append(f"{name}: {quoted(one.seed)}")
    for one in (one for one in everyone if not matched[one].students):
        one.class_remarks.append(f"Matches nobody: {matched[one].why_not}.")
        if owner_of_seed(one, sheet):
            one.is_counted = False
        lists["Matched nobody"].append(f"{one.file}: {matched[one].why_not}")
    if any(one.marks and not match.students for one, match in matched.items()):
        sentences.append(HOW_TO_ASSIGN)
    sentences += _on_replaced_statuses(marks, statuses, sheet)
    students = f"{len(marks)} of {len(sheet.students)} students"
    entered = f"upload.csv has marks for {students}, {scale.description}."
    return Upload(sheet.filled(marks), bool(marks), [entered, *sentences], dict(lists))


def _files_by_student(matched: Mapping[Marked, Match]) -> dict[Student, list[Marked]]:
    files = defaultdict(list)
    for one, match in matched.items():
        for student in match.students:
            files[student].append(one)
    return dict(files)


def _on_replaced_statuses(marks: Mapping[Student, str], statuses: set[str], sheet: MarkSheet) -> list[str]:
    taken_up = (student for student, mark in marks.items() if not why_ignored(student, mark, sheet))
    replaced = Counter(student.old_mark for student in taken_up if student.old_mark in statuses)
    counts = ", ".join(f"{quoted(status)} ({count})" for status, count in replaced.items())
    return [f"Marks took the place of the platform's status: {counts}."] if replaced else []


def _correction_among(counted: Sequence[Marked]) -> Marked | None:
    """The file that the instructor's pattern has named, if it has answers and the platform has one too."""
    chosen = [one for one in counted if one.sender and one.sender.platform is Platform.OTHER]
    return chosen[0] if len(chosen) == 1 < len(counted) and chosen[0].has_answers else None


def _remark_on_seeds(everyone: Sequence[Marked], sheet: MarkSheet) -> tuple[dict[Marked, Seed], list[str]]:
    """The files that got a remark, and what there is to say of the class as a whole."""
    seeds, usual, sentences = whose_seeds(everyone, sheet), {Seed.OWN}, []
    if class_uses_other_seeds(seeds):
        usual.add(Seed.UNKNOWN)
        sentences.append("Most seeds are not IDs on the sheet, so last year's notebook would pass unnoticed.")
    odd = {one: seed for one, seed in seeds.items() if seed not in usual}
    for one, seed in odd.items():
        one.class_remarks.append(f"The seed {seed.value}.")
    return odd, sentences


def _cautions(one: Marked, student: Student, mark: str, sheet: MarkSheet) -> Iterator[tuple[str, str]]:
    """A heading and a detail for each reason to look again at a mark that was entered."""
    if heading := why_ignored(student, mark, sheet):
        yield heading, f"{mark}, so {student.old_mark} stays" if is_number(student.old_mark) else mark
    else:
        if sheet.platform is Platform.MOODLE and not as_number(mark):
            yield MOODLE_ZERO, mark
        if is_number(student.old_mark) and as_number(student.old_mark) != as_number(mark):
            yield "Mark replaced", f"{student.old_mark} by {mark}"
    if one.sender and (heading := _doubt_about_sender(one.sender, student, sheet)):
        yield heading, one.file
    if student.group and not (one.sender and one.sender.platform is Platform.MOODLE):
        yield "Entered for one student, and not for the rest of their group", one.file


def _doubt_about_sender(sender: Sender, student: Student, sheet: MarkSheet) -> str | None:
    words = words_of(student.name)
    if sender.platform is Platform.BRIGHTSPACE and words and not words & words_of(sender.name):
        return "Entered by the seed, but sent under another name"
    if student.group and sender.id == DEFAULT_GROUP:
        return "Entered, but Moodle shares this hand-in among all who are in no group"
    if sender.platform is sheet.platform is Platform.CANVAS and _is_named_for_a_group(sender, student):
        return (
            "Entered for one student, but perhaps a group's. Canvas's sheet shows no groups, so check the "
            "other members' marks there"
        )
    return None


def _is_named_for_a_group(sender: Sender, student: Student) -> bool:
    """On Canvas, a group's file has the group's name and a member's number."""
    return sender.name != "anon" and not is_made_of(sender.name, student.name)


def _why_not(student: Student, files: list[Marked], topic: str | None) -> str:
    if EXCUSED.fullmatch(student.old_mark):
        return f"excused on the sheet, by {quoted(student.old_mark)}"
    names = ", ".join(one.file for one in files)
    if any(one.marks and one.topic == topic for one in files):
        is_group = student.group and all(x.sender and x.sender.platform is Platform.MOODLE for x in files)
        cause = "their group's name is on" if is_group else "their ID is in the name or the seed of"
        return f"{cause} several hand-ins, so keep only their own of {names}"
    lesson = f" as {quoted(title_of(topic), width=None)}" if topic else ""
    return f"{names} could not be marked{lesson}"
