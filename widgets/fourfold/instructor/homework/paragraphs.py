"""The paragraph that ends a student's case study. It is gathered for a person to read, and never scored."""

from collections.abc import Collection
from dataclasses import dataclass

from fourfold.exercises.judging.receipt import LONGEST_PARAGRAPH
from fourfold.exercises.sets import CASE_STUDY
from fourfold.exercises.topics.case_study.cases import case_for
from fourfold.exercises.topics.case_study.report import model_answer, rubric
from fourfold.instructor.homework.work import Work, homework_among


@dataclass(frozen=True)
class WrittenParagraph:
    """`text` is empty if none was found."""

    seed: str
    text: str
    question: str
    model_answer: str
    rubric: tuple[str, ...]
    remarks: tuple[str, ...]


def paragraph_in(works: list[Work], own_ids: Collection[str], is_due: bool) -> WrittenParagraph | None:
    """Unless it `is_due`, as when the case study is the homework, a missing paragraph gives None."""
    studies = [work for work in works if work.code.topic == CASE_STUDY]
    if not studies or (work := homework_among(studies, own_ids)).seed is None:
        return None
    number = work.code.numbers[-1]
    text, remarks = _text_of(work, number), []
    if not text and number in work.code.unread:
        remarks.append("Its cell could not be read, perhaps for a lost quotation mark. Open the notebook.")
    if not (text or remarks or is_due):
        return None
    if number in work.code.solutions_seen | work.code.answers_seen:
        remarks.append("The notebook opens the model answer.")
    case = case_for(work.seed)
    return WrittenParagraph(
        work.seed, text, case.account.question, model_answer(case), rubric(case), tuple(remarks)
    )


def _text_of(work: Work, number: int) -> str:
    """What is typed comes first: it is whole, and it may have been edited since its cell last ran."""
    if isinstance(typed := work.code.typed.get(number), str):
        return typed.strip()
    records = [record for record in work.records if record.receipt.number == number]
    recorded = max(records, key=lambda record: record.order).receipt.answer if records else None
    return recorded if isinstance(recorded, str) and len(recorded) <= LONGEST_PARAGRAPH else ""
