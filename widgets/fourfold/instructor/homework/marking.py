"""Marking one hand-in: each answer that `check` recorded is judged afresh, or else the one that was typed."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from fourfold.exercises.judging.answers import Answer, plain
from fourfold.exercises.judging.feedback import BLANK, Feedback, Outcome, unreadable, wrong
from fourfold.exercises.sets.catalogue import Catalogue, SetError
from fourfold.exercises.sets.definition import Definition, ProblemError
from fourfold.exercises.sets.exercise import Exercise
from fourfold.exercises.sets.problem_set import CaseStudy, drawn_set
from fourfold.formatting.text import by_number, comma_list, quoted, quoted_list
from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.contents import Contents
from fourfold.instructor.homework.handins import HandIn, UnmarkableError
from fourfold.instructor.homework.inference.attempts import sets_named_in
from fourfold.instructor.homework.notebook import Record, SavedNotebook, saved_notebook
from fourfold.instructor.homework.paragraphs import WrittenParagraph, paragraphs_in
from fourfold.instructor.homework.platforms import Sender
from fourfold.instructor.homework.work import Work, homework_among, is_unchanged, works_in
from fourfold.instructor.pages import title_of

USED_ANSWER = wrong("The notebook reads this problem's .answer, which earns nothing.", "Used .answer.")
NOT_RECORDED = unreadable("The answer is not a typed value, and no result of running its cell was saved.")


@dataclass(frozen=True)
class Mark:
    """`number` is the problem's place in the set as it is now, which is the same for the whole class.

    `remarks` each start a sentence, which goes on to name the problems that it is true of.
    """

    number: int
    definition: Definition
    given: Answer
    feedback: Feedback
    solution: str
    remarks: tuple[str, ...] = ()


@dataclass(eq=False)
class Marked:
    """A file that could not be marked has no `marks`. `class_remarks` name other students' files.

    `earlier_length` is the number of problems in an earlier version's notebook, if it bears on the mark.
    `is_counted` says whether its student's mark comes from this hand-in. It is None if that is unknown.
    """

    file: str
    seed: str = ""
    topic: str = ""
    marks: list[Mark] = field(default_factory=list)
    own_remarks: list[str] = field(default_factory=list)
    class_remarks: list[str] = field(default_factory=list)
    sender: Sender | None = None
    is_counted: bool | None = None
    paragraphs: list[WrittenParagraph] = field(default_factory=list)
    earlier_length: int | None = None

    @property
    def score(self) -> int:
        return sum(mark.feedback.correct for mark in self.marks)

    @property
    def has_answers(self) -> bool:
        has_text = any(x.text for x in self.paragraphs if x.definition.topic == self.topic)
        return has_text or any(mark.feedback is not BLANK for mark in self.marks)

    @property
    def remarks(self) -> list[str]:
        return [*self.class_remarks, *self.own_remarks]


def mark(handin: HandIn, assignment: Assignment, own_ids: Collection[str] = ()) -> Marked:
    """If the notebook has several seeds, one of `own_ids` is taken for the student's."""
    try:
        notebook = saved_notebook(handin.name, handin.read())
        contents = Contents(notebook, assignment.catalogue)
        works = works_in(contents)
        unknown = _on_unknown_sets(notebook, assignment.catalogue, has_others=bool(works))
        if not works:
            raise UnmarkableError(unknown or "Unrelated: the notebook has no problem_set that can be read.")
        marked = _marked(handin.name, contents, works, assignment, own_ids)
        marked.paragraphs += _paragraphs_beside(marked, works, assignment.catalogue, own_ids)
        marked.own_remarks += [unknown] if unknown else []
        return marked
    except SetError:  # No hand-in of that set could be marked.
        raise
    except ProblemError as error:
        return Marked(handin.name, own_remarks=[f"Not marked: a problem failed on its seed. {error}"])
    except UnmarkableError as error:
        return Marked(handin.name, own_remarks=[str(error)])
    except RecursionError:
        return Marked(handin.name, own_remarks=["Damaged: its code is nested too deeply to read."])
    except Exception as error:  # Whatever one file holds, the rest of the class gets its marks.
        return Marked(handin.name, own_remarks=[f"Not marked: fourfold failed on it, with {error!r:.200}."])


def _on_unknown_sets(notebook: SavedNotebook, catalogue: Catalogue, has_others: bool) -> str:
    """A remark, if there are any. Beside a known set, one that has no recorded answer needs none."""
    recorded = [record.receipt.topic for cell in notebook.cells for record in cell.records]
    named = recorded if has_others else [*recorded, *sets_named_in(notebook.cells)]
    unknown = dict.fromkeys(topic for topic in named if topic not in catalogue.names)
    advice = (
        "It is not in the course's problems folder." if catalogue.folder else "Name its course with --course."
    )
    return f"Unknown set, which was not marked: {quoted_list(unknown)}. {advice}" if unknown else ""


def _marked(
    file: str, contents: Contents, works: list[Work], assignment: Assignment, own_ids: Collection[str]
) -> Marked:
    on_topic = [work for work in works if assignment.topic in (None, work.code.topic)]
    work = homework_among(on_topic or works, own_ids)
    topic, seed = work.code.topic, work.seed
    if not on_topic or assignment.lacking_in(topic):
        cause = f"Another lesson: this is {quoted(title_of(topic), width=None)}, which is not the assignment."
        return Marked(file, seed or "", topic, own_remarks=[cause])
    if seed is None:
        cause = "The seed could not be read: it is not typed in quotes, and no saved check records it."
        return Marked(file, topic=topic, own_remarks=[cause])
    exercises = drawn_set(assignment.catalogue.definitions(topic), seed)
    had = contents.asked(topic, work.checked)
    asked = [
        x for x in exercises if (x.number in assignment.problems if assignment.problems else x.id in had)
    ]
    counts = [cell.execution_count for cell in contents.notebook.cells if cell.execution_count]
    was_restarted = len(set(counts)) < len(counts)
    # A step of a case study allows for slips in the earlier ones, whether those were set or not.
    judged = exercises if isinstance(exercises, CaseStudy) else asked
    every_mark = {x: _mark(x, work, was_restarted) for x in judged if x.problem.is_scored}
    marks = [every_mark[x] for x in asked if x in every_mark]
    remarks = _remarks(work, marks, [other for other in works if other is not work])
    remarks += _on_changes_to_the_set(contents, work, had, marks)
    size = sum(x.id in had for x in exercises if x.problem.is_scored)
    missed = [x.number for x in asked if x.id not in had]
    is_shorter = bool(missed) if assignment.problems else any(x.id not in had for x in exercises)
    if missed:
        remarks.append(
            f"It looks like a notebook of an earlier version, which had {size} problems, so its student may "
            f"never have seen {by_number('problem', missed)}. It is marked on all that were set."
        )
    elif is_shorter:
        remarks.append(f"A notebook of an earlier version, which had {size} problems.")
    paragraphs = list(paragraphs_in(work, (x for x in exercises if x.id in had), is_due=True))
    earlier_length = size if is_shorter else None
    return Marked(file, seed, topic, marks, remarks, paragraphs=paragraphs, earlier_length=earlier_length)


def _on_changes_to_the_set(contents: Contents, work: Work, had: set[str], marks: list[Mark]) -> Iterator[str]:
    topic = work.code.topic
    order, now = contents.recorded_order(topic), list(contents.catalogue.definitions(topic))
    if gone := sorted(had.difference(now)):
        yield f"The set no longer has {comma_list(gone)}, so any answer to that was not marked."
    if any(now.index(id) != place for place, id in enumerate(order) if id in now):
        yield "The set has been reordered. The questions are unchanged, but are listed here in the new order."
    if not order and work.code.takes_by_place and work.answered:
        yield "It does not record the order of its problems, so the order that they have now was assumed."
    surely_had = {*contents.notebook.declared.get(topic, ()), *contents.released(topic), *work.checked}
    if unseen := [x.number for x in marks if x.definition.id in had - surely_had]:
        yield f"It has no check for {by_number('problem', unseen)}, which may have been added afterwards."


def _paragraphs_beside(
    marked: Marked, works: list[Work], catalogue: Catalogue, own_ids: Collection[str]
) -> Iterator[WrittenParagraph]:
    """Those of sets that were not marked, such as a case study beside the review."""
    for topic in dict.fromkeys(work.code.topic for work in works):
        work = homework_among([x for x in works if x.code.topic == topic], own_ids)
        is_marked = topic == marked.topic and (marked.marks or marked.paragraphs)
        if not is_marked and work.seed is not None and (work.answered or work.code.unread):
            yield from paragraphs_in(work, drawn_set(catalogue.definitions(topic), work.seed), is_due=False)


def _mark(exercise: Exercise, work: Work, was_restarted: bool) -> Mark:
    id, code, records = exercise.id, work.code, work.records_of(exercise.id)
    right = [one for one in records if exercise.judge(plain(one.receipt.answer)).correct]
    saved = work.box_of(id)
    is_undated = saved is not None and not saved.cell.execution_count  # The extension filled it, unrun.
    counted = _counted(records, right, was_restarted or is_undated)
    given = plain(counted.receipt.answer if counted else code.typed.get(id))
    is_lost = given is None and saved is None and id in code.unread
    feedback = NOT_RECORDED if is_lost else exercise.check(given)
    remarks = [*_differences(exercise, work, records, right, given)]
    if feedback.outcome is Outcome.UNREADABLE:
        remarks.append("Answer could not be read")
    if id in code.solutions_seen:
        remarks.append("Opened the solution, which cost no marks")
    if id in code.answers_seen:
        feedback, remarks = USED_ANSWER, ["Used .answer, which earns nothing"]
    return Mark(exercise.number, exercise.definition, given, feedback, exercise.solution(), tuple(remarks))


def _differences(
    exercise: Exercise, work: Work, records: list[Record], right: list[Record], given: Answer
) -> Iterator[str]:
    """The ways in which the mark for `given` may not be what the student saw, or meant."""
    if not records:
        if exercise.id in work.code.typed_above_seed:
            yield "Marked as typed, though the check stands above the seed's cell"
        elif work.records and given is not None:
            yield "Marked as typed, since no check was saved under this seed"
        return
    is_right = exercise.judge(given).correct
    if saved := work.box_of(exercise.id):
        typed = exercise.problem.as_recorded(saved.box.answer)
        if any(one.receipt.answer != typed for one in saved.cell.records):
            yield "Marked as typed, since its box was changed after the last check"
    elif exercise.judge(work.code.retyped.get(exercise.id, given)).correct != is_right:
        yield "Marked as last checked, though the cell was changed afterwards"
    if right and not is_right:
        yield "The latest try counts, though another was right"
    summaries = [one for one in records if one.in_summary]
    is_left_out = not summaries and work.summary_at > records[-1].order[0]
    if (summaries and (summaries[-1] in right) != is_right) or (is_left_out and is_right):
        yield (
            "Marked right as checked, though the summary has a wrong answer or none"
            if is_right
            else "Marked wrong as last checked, though the summary has a right answer"
        )
    elif is_right and records[-1] not in right:
        yield "A right try counts, since a new kernel left their order unknown"
    if any(one.shown_right is (not is_right) and plain(one.receipt.answer) == given for one in records):
        verdicts = "right though check refused it" if is_right else "wrong though check accepted it"
        earlier = "an earlier step's answer or " if work.code.topic == "case_study" else ""
        yield f"Marked {verdicts}, because {earlier}the marking rules changed afterwards"


def _counted(records: list[Record], right: list[Record], was_restarted: bool) -> Record | None:
    """The record that ran last. Where the order is in doubt, a right one.

    Execution counts start again with each kernel, so a summary may be older than a check with a lower count.
    """
    last_check = [one for one in records if not one.in_summary][-1:]
    doubtful = right if was_restarted else [one for one in last_check if one in right]
    return next(reversed(doubtful or records), None)


def _remarks(work: Work, marks: list[Mark], others: list[Work]) -> list[str]:
    remarks = ["Unchanged seed: it is not a student's ID."] if is_unchanged(work.seed) else []
    for other in others:
        if other.code is work.code and other.records:
            remarks.append(f"Some checks last ran under another seed, {quoted(other.seed or '')}.")
        elif other.code is not work.code and other.answered and other.seed is not None:
            which = f"{title_of(other.code.topic)}, seed {quoted(other.seed)}"
            remarks.append(f"Also answers another problem set ({which}), which was not marked.")
    if work.code.seed != work.seed and not is_unchanged(work.code.seed):
        remarks.append(
            f"The seed's cell now says {quoted(work.code.seed or '')}, which was taken for practice."
        )
    numbers = defaultdict(list)
    for one in marks:
        for remark in one.remarks:
            numbers[remark].append(one.number)
    remarks += [f"{remark}: {by_number('problem', found)}." for remark, found in numbers.items()]
    if work.code.has_untraced_answer:
        remarks.append("Has an .answer that could not be traced to a problem, and cost no marks.")
    if not marks:
        remarks.append("None of its problems is scored.")
    elif all(one.feedback is BLANK for one in marks):
        remarks.append("No answers: the notebook may not have been saved.")
    return remarks
