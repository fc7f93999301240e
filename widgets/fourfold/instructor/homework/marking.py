"""Marking one hand-in afresh, and the remarks that come from comparing it with the others."""

from collections import defaultdict
from dataclasses import dataclass, field

from fourfold.exercises.answers import Answer
from fourfold.exercises.feedback import BLANK, Feedback, Outcome, unreadable, wrong
from fourfold.exercises.problem import Recipe
from fourfold.exercises.receipt import is_placeholder
from fourfold.exercises.sets import problem_set
from fourfold.formatting.text import by_number, quoted
from fourfold.instructor.homework.attempts import Attempt, attempts_in
from fourfold.instructor.homework.handins import HandIn, UnmarkableError, sender
from fourfold.instructor.homework.notebook import saved_cells

# How many problems each lesson's notebook had in the first release. Those notebooks came with seed=1.
FIRST_RELEASE = {
    "fisher_exact": 6,
    "two_sample_z": 7,
    "chi_square": 7,
    "mcnemar": 6,
    "marginal_homogeneity": 7,
    "odds_ratio": 6,
    "incomplete_pairs": 7,
    "bivariate_binomial": 7,
}
USED_ANSWER = wrong("The notebook reads this problem's .answer, which earns nothing.", "Used .answer.")
NOT_RECORDED = unreadable("The answer is not a typed value, and no result of running its cell was saved.")
MOST_NAMED = 3


@dataclass(frozen=True)
class Mark:
    recipe: Recipe
    given: Answer
    feedback: Feedback
    solution: str


@dataclass
class Marked:
    """A file that could not be marked has no `marks`. `class_remarks` name other students' files."""

    file: str
    seed: str = ""
    topic: str = ""
    marks: list[Mark] = field(default_factory=list)
    own_remarks: list[str] = field(default_factory=list)
    class_remarks: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(mark.feedback.correct for mark in self.marks)

    @property
    def remarks(self) -> list[str]:
        return [*self.class_remarks, *self.own_remarks]


def is_unchanged(seed: str) -> bool:
    """Whether this is a seed that a notebook came with, the default, or none at all."""
    return is_placeholder(seed) or seed in ("1", "0", "")


def mark(handin: HandIn) -> Marked:
    try:
        return _marked(handin.name, attempts_in(saved_cells(handin.name, handin.read())))
    except UnmarkableError as error:
        return Marked(handin.name, own_remarks=[str(error)])
    except RecursionError:
        return Marked(handin.name, own_remarks=["Damaged: its code is nested too deeply to read."])
    except Exception as error:  # Whatever one file holds, the rest of the class gets its marks.
        return Marked(handin.name, own_remarks=[f"Not marked: fourfold failed on it, with {error!r:.200}."])


def _marked(file: str, attempts: list[Attempt]) -> Marked:
    if not attempts:
        raise UnmarkableError("Unrelated: the notebook has no problem_set that can be read.")
    attempt = max(attempts, key=_claim_to_be_the_homework)
    seed = _seed_of(attempt)
    if seed is None:
        cause = "The seed could not be read: it is not typed in quotes, and no saved check records it."
        return Marked(file, topic=attempt.topic, own_remarks=[cause])
    marks = []
    for number, problem in enumerate(problem_set(attempt.topic, seed)[: _problems_set(attempt)], 1):
        given = attempt.answers.get(number)
        if number in attempt.answers_seen:
            feedback = USED_ANSWER
        else:
            feedback = NOT_RECORDED if number in attempt.unread else problem.judge(given)
        marks.append(Mark(problem.place.recipe, given, feedback, problem.solution()))
    others = [other for other in attempts if other is not attempt and other.answers]
    return Marked(file, seed, attempt.topic, marks, _remarks(attempt, seed, marks, others))


def _claim_to_be_the_homework(attempt: Attempt) -> tuple[bool, bool, int, int]:
    """A notebook may hold other sets, tried for practice."""
    has_own_seed = not is_unchanged(_seed_of(attempt) or "")
    return bool(attempt.answers), has_own_seed, len(attempt.answers), len(attempt.mentioned)


def _seed_of(attempt: Attempt) -> str | None:
    """The typed seed, unless the checks ran under the student's own and the typed one is not that."""
    if attempt.receipts and is_unchanged(attempt.seed or ""):
        return attempt.receipts[-1].seed
    return attempt.seed


def _problems_set(attempt: Attempt) -> int:
    """A notebook of the first release is marked out of the problems that it had."""
    released = FIRST_RELEASE.get(attempt.topic, 0)
    touched = attempt.mentioned | attempt.answers.keys()
    fits_release = released and not attempt.has_summary and max(touched, default=0) <= released
    # An old notebook that ran on a newer package has receipts, and is known by its cell for each problem.
    if fits_release and (not attempt.receipts or len(touched) == released):
        return released
    return len(attempt.numbers)


def _remarks(attempt: Attempt, seed: str, marks: list[Mark], others: list[Attempt]) -> list[str]:
    def numbers_where(outcome: Outcome) -> list[int]:
        return [number for number, one in enumerate(marks, 1) if one.feedback.outcome is outcome]

    def among_marked(numbers: set[int]) -> list[int]:
        return sorted(number for number in numbers if number <= len(marks))

    remarks = []
    if is_unchanged(seed):
        remarks.append("Unchanged seed: it is not a student's ID.")
    if other_seeds := sorted({receipt.seed for receipt in attempt.receipts} - {seed}):
        remarks.append(f"Some checks last ran under another seed, {quoted(other_seeds[0])}.")
    if seen := among_marked(attempt.answers_seen):
        remarks.append(f"Used .answer, which earns nothing: {by_number('problem', seen)}.")
    if attempt.has_untraced_answer:
        remarks.append("Has an .answer that could not be traced to a problem, and cost no marks.")
    if unread := numbers_where(Outcome.UNREADABLE):
        remarks.append(f"Answer could not be read: {by_number('problem', unread)}.")
    if seen := among_marked(attempt.solutions_seen):
        remarks.append(f"Opened the solution, which cost no marks: {by_number('problem', seen)}.")
    if all(one.feedback is BLANK for one in marks):
        remarks.append("No answers: the notebook may not have been saved.")
    if len(marks) < len(attempt.numbers):
        remarks.append(f"Marked as a notebook of the first release, which had {len(marks)} problems.")
    if others:
        remarks.append(f"Also answers another problem set ({others[0].topic}), which was not marked.")
    return remarks


def remark_on_repeats(everyone: list[Marked]) -> None:
    """Name the files on one topic that share a seed or a sender."""
    by_seed, by_sender = defaultdict(list), defaultdict(list)
    for one in everyone:
        if not is_unchanged(one.seed):
            by_seed[one.topic, one.seed].append(one)
        if one.marks and (who := sender(one.file)):
            by_sender[one.topic, who].append(one)
    for one in everyone:
        who = sender(one.file)
        same_sender = [other.file for other in by_sender[one.topic, who or ""] if other is not one]
        same_seed = [other.file for other in by_seed[one.topic, one.seed] if other is not one]
        if one.marks and same_sender:
            one.class_remarks.append(f"Second hand-in: the same student also sent {_some(same_sender)}.")
        if same_seed := [file for file in same_seed if file not in same_sender]:
            kind = "Shared seed" if who else "Shared seed, or a second hand-in"
            one.class_remarks.append(f"{kind}: it is also the seed of {_some(same_seed)}.")


def _some(files: list[str]) -> str:
    more = f" and {len(files) - MOST_NAMED} more" if len(files) > MOST_NAMED else ""
    return ", ".join(files[:MOST_NAMED]) + more
