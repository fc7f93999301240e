"""Marking one hand-in: each answer that `check` recorded is judged afresh, or else the one that was typed."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from fourfold.exercises.judging.answers import Answer, plain
from fourfold.exercises.judging.feedback import BLANK, Feedback, Outcome, unreadable, wrong
from fourfold.exercises.kinds.problem import Problem, Recipe
from fourfold.exercises.sets import CASE_STUDY, first_problems
from fourfold.formatting.text import by_number, quoted
from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.handins import HandIn, UnmarkableError
from fourfold.instructor.homework.inference.editions import problems_in_lesson
from fourfold.instructor.homework.notebook import Record, SavedCell, saved_cells
from fourfold.instructor.homework.paragraphs import WrittenParagraph, paragraph_in
from fourfold.instructor.homework.platforms import Sender
from fourfold.instructor.homework.work import Work, homework_among, is_unchanged, works_in
from fourfold.instructor.pages import title_of

USED_ANSWER = wrong("The notebook reads this problem's .answer, which earns nothing.", "Used .answer.")
NOT_RECORDED = unreadable("The answer is not a typed value, and no result of running its cell was saved.")


@dataclass(frozen=True)
class Mark:
    """`remarks` each start a sentence, which goes on to name the problems that it is true of."""

    number: int
    recipe: Recipe
    given: Answer
    feedback: Feedback
    solution: str
    remarks: tuple[str, ...] = ()


@dataclass(eq=False)
class Marked:
    """A file that could not be marked has no `marks`. `class_remarks` name other students' files.

    `earlier_length` is the number of problems in an earlier release's lesson, where that bears on the mark.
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
    paragraph: WrittenParagraph | None = None
    earlier_length: int | None = None

    @property
    def score(self) -> int:
        return sum(mark.feedback.correct for mark in self.marks)

    @property
    def has_answers(self) -> bool:
        has_text = bool(self.topic == CASE_STUDY and self.paragraph and self.paragraph.text)
        return has_text or any(mark.feedback is not BLANK for mark in self.marks)

    @property
    def remarks(self) -> list[str]:
        return [*self.class_remarks, *self.own_remarks]


def mark(handin: HandIn, assignment: Assignment, own_ids: Collection[str] = ()) -> Marked:
    """If the notebook has several seeds, one of `own_ids` is taken for the student's."""
    try:
        cells = saved_cells(handin.name, handin.read())
        works = works_in(cells)
        marked = _marked(handin.name, cells, works, assignment, own_ids)
        marked.paragraph = paragraph_in(works, own_ids, is_due=marked.topic == CASE_STUDY)
        return marked
    except UnmarkableError as error:
        return Marked(handin.name, own_remarks=[str(error)])
    except RecursionError:
        return Marked(handin.name, own_remarks=["Damaged: its code is nested too deeply to read."])
    except Exception as error:  # Whatever one file holds, the rest of the class gets its marks.
        return Marked(handin.name, own_remarks=[f"Not marked: fourfold failed on it, with {error!r:.200}."])


def _marked(
    file: str, cells: list[SavedCell], works: list[Work], assignment: Assignment, own_ids: Collection[str]
) -> Marked:
    if not works:
        raise UnmarkableError("Unrelated: the notebook has no problem_set that can be read.")
    on_topic = [work for work in works if assignment.topic in (None, work.code.topic)]
    work = homework_among(on_topic or works, own_ids)
    topic, seed = work.code.topic, work.seed
    if not on_topic or assignment.lacking_in(topic):
        cause = f"Another lesson: this is {quoted(title_of(topic), width=None)}, which is not the assignment."
        return Marked(file, seed or "", topic, own_remarks=[cause])
    if seed is None:
        cause = "The seed could not be read: it is not typed in quotes, and no saved check records it."
        return Marked(file, topic=topic, own_remarks=[cause])
    had = problems_in_lesson(topic, cells, work.code.last_checked)
    counts = [cell.execution_count for cell in cells if cell.execution_count]
    was_restarted = len(set(counts)) < len(counts)
    numbers = assignment.problems or range(1, had + 1)
    # A step of a case study allows for slips in the earlier ones, whether those were set or not.
    problems = [x for x in first_problems(topic, seed, max(numbers)) if x.place.recipe.scored]
    judged = [_mark(problem, work, was_restarted) for problem in problems]
    marks = [one for one in judged if one.number in numbers]
    remarks = _remarks(work, marks, [other for other in works if other is not work])
    is_shorter = had < max(assignment.problems or work.code.numbers)
    if missed := [number for number in assignment.problems if number > had]:
        remarks.append(
            f"It looks like a notebook of an earlier release, which had {had} problems, so its student may "
            f"never have seen {by_number('problem', missed)}. It is marked on all that were set."
        )
    elif is_shorter:
        remarks.append(f"A notebook of an earlier release, which had {had} problems.")
    return Marked(file, seed, topic, marks, remarks, earlier_length=had if is_shorter else None)


def _mark(problem: Problem, work: Work, was_restarted: bool) -> Mark:
    number, code = problem.place.number, work.code
    records = sorted((one for one in work.records if one.receipt.number == number), key=lambda one: one.order)
    right = [one for one in records if problem.judge(plain(one.receipt.answer)).correct]
    counted = _counted(records, right, was_restarted)
    given = plain(counted.receipt.answer if counted else code.typed.get(number))
    feedback = NOT_RECORDED if given is None and number in code.unread else problem.check(given)
    remarks = [*_differences(problem, work, records, right, given)]
    if feedback.outcome is Outcome.UNREADABLE:
        remarks.append("Answer could not be read")
    if number in code.solutions_seen:
        remarks.append("Opened the solution, which cost no marks")
    if number in code.answers_seen:
        feedback, remarks = USED_ANSWER, ["Used .answer, which earns nothing"]
    return Mark(number, problem.place.recipe, given, feedback, problem.solution(), tuple(remarks))


def _differences(
    problem: Problem, work: Work, records: list[Record], right: list[Record], given: Answer
) -> Iterator[str]:
    """The ways in which the mark for `given` may not be what the student saw, or meant."""
    if not records:
        if problem.place.number in work.code.typed_above_seed:
            yield "Marked as typed, though the check stands above the seed's cell"
        elif work.records and given is not None:
            yield "Marked as typed, since no check was saved under this seed"
        return
    is_right = problem.judge(given).correct
    if problem.judge(work.code.retyped.get(problem.place.number, given)).correct != is_right:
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
        earlier = "an earlier step's answer or " if problem.place.topic == CASE_STUDY else ""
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
    if all(one.feedback is BLANK for one in marks):
        remarks.append("No answers: the notebook may not have been saved.")
    return remarks
