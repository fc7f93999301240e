"""The paragraphs that a student wrote. They are gathered for a person to read, and never scored."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from fourfold.exercises.judging.receipt import LONGEST_PARAGRAPH
from fourfold.exercises.kinds.paragraph import Paragraph
from fourfold.exercises.sets.definition import Definition
from fourfold.exercises.sets.exercise import Exercise
from fourfold.instructor.homework.work import Work


@dataclass(frozen=True)
class WrittenParagraph:
    """`text` is empty if none was found."""

    seed: str
    definition: Definition
    problem: Paragraph
    text: str
    remarks: tuple[str, ...]


def paragraphs_in(work: Work, exercises: Iterable[Exercise], is_due: bool) -> Iterator[WrittenParagraph]:
    """Unless they are due, as when their set is the homework, missing paragraphs are left out."""
    for exercise in exercises:
        if not isinstance(exercise.problem, Paragraph):
            continue
        text, remarks = _text_of(work, exercise.id), []
        if not text and exercise.id in work.code.unread:
            remarks.append(
                "Its cell could not be read, perhaps for a lost quotation mark. Open the notebook."
            )
        if text or remarks or is_due:
            if exercise.id in work.code.solutions_seen | work.code.answers_seen:
                remarks.append("The notebook opens the model answer.")
            yield WrittenParagraph(
                exercise.sheet.seed, exercise.definition, exercise.problem, text, tuple(remarks)
            )


def _text_of(work: Work, id: str) -> str:
    """What is typed comes first: it is whole, and it may have been edited since its cell last ran."""
    saved = work.box_of(id)
    if isinstance(typed := saved.box.answer if saved else work.code.typed.get(id), str):
        return typed.strip()
    records = work.records_of(id)
    recorded = records[-1].receipt.answer if records else None
    return recorded if isinstance(recorded, str) and len(recorded) <= LONGEST_PARAGRAPH else ""
