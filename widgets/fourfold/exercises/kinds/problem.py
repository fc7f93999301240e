"""What every kind of problem offers."""

from collections.abc import Mapping, Sequence
from copy import copy, deepcopy
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Generic, Literal, Self, TypeVar

from fourfold.exercises.dice import Dice
from fourfold.exercises.judging.answers import SEVERAL, Answer, plain
from fourfold.exercises.judging.feedback import BLANK, Feedback, unreadable, with_plain_dollars
from fourfold.exercises.kinds.arguments import checked_text
from fourfold.exercises.kinds.table import ShownTable, as_problem_table

BOX_INSTRUCTIONS = {
    "choice": "Choose one option.",
    "table": "Type a count in each cell.",
    "limits": "Give each limit to three significant digits.",
    "paragraph": "No program scores this: your instructor reads it.",
}


class Problem:
    """A question with its answer. It never changes, and knows nothing of sets or of students.

    `options` maps a choice's letters to their texts, and `accepted_ranges` lists the (low, high) within which
    a number is right. Both are empty for other kinds, and a case study's steps have no ranges, since those
    depend on the earlier answers. `data` is the text of any file that goes with it.
    """

    # How to answer in a notebook, and on paper.
    instruction: str
    paper_instruction: str
    entry: Literal["number", "choice", "table", "limits", "paragraph"] = "number"  # What its box is like.
    options: Mapping[str, str] = MappingProxyType({})
    data = ""
    is_scored = True
    # If the method depends on the draw, the lessons that teach this one's. Any one of them is enough.
    taught_in: tuple[str, ...] = ()
    _is_frozen = False

    def __init__(
        self, question: str, answer: Any, *, table: ShownTable | None = None, hint: str, solution: str
    ) -> None:
        """A subclass calls this last, since no attribute can be set afterwards."""
        self.question = checked_text("question", question, may_be_empty=False)
        self.table = None if table is None else as_problem_table(table)
        self.hint, self.solution, self._answer = checked_text("hint", hint), solution, answer
        self._is_frozen = True

    def __setattr__(self, name: str, value: object) -> None:
        if self._is_frozen:
            raise AttributeError(f"A problem cannot be changed. Give {name} when you make it.")
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A problem cannot be changed.")

    def __deepcopy__(self, memo: object) -> "Problem":
        return self

    @property
    def answer(self) -> Any:
        return deepcopy(self._answer)

    @property
    def short_answer(self) -> str:
        """The answer as a key lists it."""
        return str(self.answer)

    @property
    def accepted_ranges(self) -> tuple[tuple[float, float], ...]:
        return ()

    @property
    def box_instruction(self) -> str:
        """How to answer in a box, where there are no quotes or brackets to type."""
        return BOX_INSTRUCTIONS.get(self.entry, self.instruction)

    @property
    def question_with_table(self) -> str:
        parts = [self.question]
        if self.table and self.table.caption:
            parts = [self.table.caption, self.table.markdown, self.question]
        elif self.table:
            parts = [self.question, self.table.markdown]
        return "\n\n".join(parts)

    @property
    def markdown(self) -> str:
        """The question, with its table and its options."""
        listing = "\n".join(f"- **{letter}.** {text}" for letter, text in self.options.items())
        return "\n\n".join(filter(None, [self.question_with_table, listing]))

    def judge(self, answer: Answer, earlier: "Earlier" = ()) -> Feedback:
        """Only the steps of a case study depend on the `earlier` problems of their set."""
        if answer is None or (isinstance(answer, str) and not answer.strip()):
            return BLANK
        if isinstance(answer, str) and answer.startswith(SEVERAL):
            return unreadable(f"check takes just one answer, with no name. {self._advice_on_commas()}")
        return self._judge(answer, earlier)

    def as_recorded(self, answer: Any) -> Answer:
        return plain(answer)

    def reason_to_draw_again(self) -> str | None:
        """A change to this verdict changes what a seed gives."""
        return None

    def needing(self, *lessons: str) -> Self:
        """The same problem, which `fourfold check` reports if a course has none of these lessons."""
        problem = copy(self)
        vars(problem)["taught_in"] = lessons
        return problem

    def dealt(self, dice: Dice) -> "Problem":
        """The problem as one student gets it, with any options in that student's order."""
        return self

    def _judge(self, answer: Answer, earlier: "Earlier") -> Feedback:
        raise NotImplementedError

    def _advice_on_commas(self) -> str:
        return self.instruction

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return with_plain_dollars(self.markdown)


Kind = TypeVar("Kind", bound=Problem, covariant=True)


@dataclass(frozen=True)
class Checked(Generic[Kind]):
    """A problem, with the feedback on a student's latest answer to it, which may be blank."""

    problem: Kind
    feedback: Feedback

    @property
    def answer(self) -> Answer:
        return self.feedback.receipt.answer if self.feedback.receipt else None


Earlier = Sequence[Checked[Problem]]
