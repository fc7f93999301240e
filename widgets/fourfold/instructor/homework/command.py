"""Marking a class, from the hand-ins to the folder of results."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.feedback_pages import feedback_page, page_names
from fourfold.instructor.homework.feedback_zip import feedback_zip
from fourfold.instructor.homework.gradebook import gradebook
from fourfold.instructor.homework.groups import with_groups
from fourfold.instructor.homework.handins import HandIn, opened
from fourfold.instructor.homework.importing import next_steps
from fourfold.instructor.homework.mark_sheet import MarkSheet, read_sheet
from fourfold.instructor.homework.marking import Marked, mark
from fourfold.instructor.homework.matching import likeliest_senders, named_by
from fourfold.instructor.homework.platforms import Platform, Sender, senders, senders_by_pattern
from fourfold.instructor.homework.report import report
from fourfold.instructor.homework.roll import (
    choose_attempts,
    enclosures,
    platforms_own,
    remark_on_repeats,
    some,
    usual_topic,
)
from fourfold.instructor.homework.upload import upload
from fourfold.instructor.output_folder import write_all
from fourfold.instructor.pages import render

# The files that only some runs write, and why a run may not.
OCCASIONAL = {
    "upload.csv": "this run has no --gradebook",
    "feedback.zip": "these hand-ins have no names by which a platform could return feedback",
    "paragraphs.html": "these hand-ins have no paragraphs",
}
NO_MARKS = "No mark was entered, so do not upload anything yet. The lists above say why."
ONLY_TEXT = "No file: the platform has only its own record, or text that was typed into it."


@dataclass(frozen=True)
class Results:
    """`lists` are what the instructor should look at, by their headings. `sentences` say what was done.

    `steps` say how to take the files back to the platform.
    """

    everyone: list[Marked]
    lists: dict[str, list[str]]
    sentences: list[str]
    steps: list[str]


def mark_class(
    source: Path,
    output: Path,
    assignment: Assignment,
    names: str | None = None,
    export: Path | None = None,
    column: str | None = None,
    maximum: str | None = None,
) -> Results:
    """`names` is a pattern for the files' names. `export` is the platform's sheet, with a `column`.

    `maximum` is what full marks are worth in that column.
    """
    if output.resolve() == source.resolve():
        raise ValueError(
            "--output must be another folder than the hand-ins', or its files would be marked too."
        )
    for option, value in {"--column": column, "--maximum": maximum}.items():
        if value is not None and export is None:
            raise ValueError(f"{option} needs --gradebook, with the sheet that the platform exports.")
    sheet = None if export is None else read_sheet(export, column, maximum or "")
    with opened(source, ignored=[output, export or output]) as handins:
        paths = [handin.name for handin in handins]
        by_platform = senders(paths, sheet.canvas_users if sheet else None)
        sheet = sheet and with_groups(sheet, by_platform.values())
        by_pattern = {} if names is None else senders_by_pattern(paths, names)
        sent_by = likeliest_senders(by_platform, by_pattern, sheet)
        everyone, sentences = _marked(handins, assignment, sent_by, platforms_own(paths, by_platform), sheet)
    choose_attempts(everyone)
    remark_on_repeats(everyone)
    topic = assignment.topic or usual_topic(everyone)

    files, lists = dict[str, str | bytes](), dict[str, list[str]]()
    archive, left_out = feedback_zip(everyone, by_platform, topic)
    if filled := sheet and upload(everyone, sheet, topic):
        files["upload.csv"], lists = filled.text, filled.lists
        sentences += filled.sentences
    if earlier := [one for one in everyone if one.earlier_length]:
        lists["From an earlier version, with fewer problems"] = [
            f"{x.file}: it had {x.earlier_length}, and is marked out of {len(x.marks)}" for x in earlier
        ]
    if archive:
        files["feedback.zip"] = archive
        sentences.append("feedback.zip returns the feedback in one upload.")
        lists |= {"Feedback to return by hand": left_out} if left_out else {}
    elif sheet or by_platform:
        sentences.append(_why_no_feedback_zip({sender.platform for sender in by_platform.values()}))
    if writers := [one for one in everyone if one.paragraphs]:
        files["paragraphs.html"] = render("paragraphs.html", writers=writers)
        sentences.append("paragraphs.html has the students' paragraphs. They are for you to score.")
    pages = page_names(everyone)
    files |= {"gradebook.csv": gradebook(everyone, pages), "report.html": report(everyone, lists)}
    removed = write_all(output, files | {name: feedback_page(one) for one, name in pages.items()}, "mark")
    sentences += _on_outdated_files(output, files, removed)
    feedback_for = next(sender.platform for sender in by_platform.values()) if archive else None
    steps = next_steps(sheet.platform if sheet else None, feedback_for)
    return Results(everyone, lists, sentences, [NO_MARKS] if filled and not filled.has_new_marks else steps)


def _why_no_feedback_zip(platforms: Collection[Platform]) -> str:
    cause = "Blackboard takes none" if Platform.BLACKBOARD in platforms else OCCASIONAL["feedback.zip"]
    return f"There is no feedback.zip, because {cause}. Send each page to the student whom it is named for."


def _on_outdated_files(output: Path, written: Collection[str], removed: Collection[str]) -> Iterator[str]:
    for name, cause in OCCASIONAL.items():
        if name in removed:
            yield f"The last run's {name} was removed, because {cause}."
        elif name not in written and (output / name).exists():
            yield f"{name} was left as it is, and may be out of date, because {cause}."


def _marked(
    handins: list[HandIn],
    assignment: Assignment,
    sent_by: dict[str, Sender],
    own_files: set[str],
    sheet: MarkSheet | None,
) -> tuple[list[Marked], list[str]]:
    enclosed = enclosures([handin.name for handin in handins], sent_by)
    passed_over = own_files.union(*enclosed.values())
    everyone = []
    for handin in tqdm([x for x in handins if x.name not in passed_over], desc="Marking", unit=" files"):
        sender = sent_by.get(handin.name)
        if sender and sender.is_own_file:
            one = Marked(handin.name, own_remarks=[ONLY_TEXT])
        else:
            one = mark(handin, assignment, _own_ids(handin.name, sender, sheet))
        one.sender = sender
        if others := [file.rpartition("/")[2] for file in enclosed.get(handin.name, [])]:
            one.own_remarks.append(f"Also in its zip, and not marked: {some(others)}.")
        everyone.append(one)
    platforms = Counter(sender.platform.value for sender in sent_by.values())
    sentences = [f"Files named as {platform} names them: {count}." for platform, count in platforms.items()]
    if own_files:
        sentences.append(f"The platform's own files, passed over: {len(own_files)}.")
    return everyone, sentences


def _own_ids(file: str, sender: Sender | None, sheet: MarkSheet | None) -> set[str]:
    """The seeds that may be this student's ID, to tell it from one for practice."""
    words = [word for word in re.findall(r"[^\W_]+", Path(file).stem) if not word.isdigit() or len(word) > 4]
    in_name = {Path(file).stem, *words, sender.id if sender else ""}
    if sheet is None:
        return in_name
    return in_name.union(*(student.aliases for student in named_by(sender, sheet) or sheet.students))
