"""A problem whose answer is a text, which is recorded for a person to read."""

from collections.abc import Iterable
from typing import Any

from typing_extensions import TypeAliasType

from fourfold.exercises.judging.answers import Answer, plain
from fourfold.exercises.judging.feedback import Feedback, Outcome, unreadable
from fourfold.exercises.judging.receipt import LONGEST_PARAGRAPH
from fourfold.exercises.kinds.arguments import checked_list, checked_text
from fourfold.exercises.kinds.problem import Earlier, Problem
from fourfold.exercises.kinds.table import ShownTable

Rubric = TypeAliasType("Rubric", Iterable[str])


class Paragraph(Problem):
    """A problem whose answer is a text. It is recorded whole and gathered for you, but never scored.

    Parameters
    ----------
    question : str
        In Markdown, as are the other texts.
    answer : str, optional
        A model answer. With the rubric, it makes up the solution.
    rubric : list of str, optional
        What a good paragraph does.
    table : Table, ProblemTable or nested lists, optional
        Shown with the question.
    hint : str, optional
        What to cover.

    Attributes
    ----------
    question, answer, rubric, table, hint, solution
        The problem as data. `table` is a `ProblemTable`, or None.

    Examples
    --------
    >>> from fourfold import exercises
    >>> exercises.Paragraph("Report the result.", rubric=["Gives the odds ratio with its CI."]).rubric
    ('Gives the odds ratio with its CI.',)
    """

    instruction = "Write it between triple quotes. No program scores it: your instructor reads it."
    paper_instruction = "Answer in a paragraph."
    entry = "paragraph"
    is_scored = False

    def __init__(
        self,
        question: str,
        answer: str = "",
        rubric: Rubric = (),
        *,
        table: ShownTable | None = None,
        hint: str = "",
    ) -> None:
        answer, points = checked_text("answer", answer), checked_list("rubric", rubric, "a list of texts")
        self.rubric = tuple(checked_text("Each point of the rubric", point) for point in points)
        parts = []
        if answer:
            parts += ["One way to put it:", "\n".join(f"> {line}" for line in answer.splitlines())]
        if self.rubric:
            parts += ["A good paragraph:", "\n".join(f"- {point}" for point in self.rubric)]
        solution = "\n\n".join(parts) or "There is no model answer."
        super().__init__(question, answer, table=table, hint=hint, solution=solution)

    @property
    def short_answer(self) -> str:
        return "A paragraph"

    def as_recorded(self, answer: Any) -> Answer:
        return answer.strip()[: LONGEST_PARAGRAPH + 1] if isinstance(answer, str) else plain(answer)

    def _judge(self, answer: Answer, earlier: Earlier) -> Feedback:
        if not isinstance(answer, str):
            return unreadable(f"This problem takes a text. {self.instruction}")
        if len(answer) > LONGEST_PARAGRAPH:
            return unreadable(f"That is too long to record. Keep it within {LONGEST_PARAGRAPH:,} characters.")
        return Feedback(Outcome.RECORDED, "Your paragraph is recorded, for your instructor to read.")
