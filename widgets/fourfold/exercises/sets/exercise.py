"""A student's work on a set. The problems never change, so the answers are kept on a sheet beside them."""

from dataclasses import dataclass, field, replace
from typing import Any

from fourfold.exercises.judging.answers import Answer, plain, several_answers
from fourfold.exercises.judging.box import Box, as_literal, comparable
from fourfold.exercises.judging.feedback import BLANK, Feedback, Markdown, unreadable, with_plain_dollars
from fourfold.exercises.judging.receipt import SEED_BANNER, SEED_REMINDER, Receipt, is_placeholder
from fourfold.exercises.kinds.problem import Checked, Problem
from fourfold.exercises.sets.definition import Definition
from fourfold.exercises.sets.outputs import ProblemOutput

REPLACED = unreadable(
    "Not counted. You have changed this problem's box since code first gave this answer, so the box's answer "
    "is the one that counts. To go back to this one, type it in the box."
)


@dataclass(eq=False)
class AnswerSheet:
    """One seed's problems by their ids, and the latest feedback on each that has been checked.

    `checked_in_code` has the answers from `check` that the extension has yet to copy into their `boxes`.
    """

    topic: str
    seed: str
    problems: dict[str, Problem]
    latest: dict[str, Feedback] = field(default_factory=dict)
    boxes: dict[str, Box] = field(default_factory=dict)
    checked_in_code: dict[str, list[Answer]] = field(default_factory=dict)
    has_id_box: bool = False

    def checked(self, id: str) -> Checked[Problem]:
        return Checked(self.problems[id], self.latest.get(id, BLANK))


@dataclass(frozen=True, eq=False, repr=False)
class Exercise:
    """A problem at its `number` in a student's set. It passes on the attributes of its `problem`.

    Here `hint` and `solution` are methods, so that a student must ask for them.
    """

    definition: Definition
    number: int
    sheet: AnswerSheet

    @property
    def problem(self) -> Problem:
        return self.sheet.problems[self.id]

    @property
    def id(self) -> str:
        return self.definition.id

    @property
    def title(self) -> str:
        return self.definition.title

    @property
    def lesson(self) -> str:
        return self.definition.lesson

    @property
    def section(self) -> str:
        return self.definition.section

    @property
    def prompt(self) -> Markdown:
        return Markdown(f"**Problem {self.number}.** {self.problem.markdown}\n\n{self.problem.instruction}")

    @property
    def latest(self) -> Feedback | None:
        return self.sheet.latest.get(self.id)

    def check(self, answer: Any = None, *more: Any, **named: Any) -> Feedback:
        """Judge an answer, and record it.

        No answer, or one of the wrong kind, gets advice, not an error.

        Parameters
        ----------
        answer : number, str or nested lists, optional
            A number, a letter or a paragraph in quotes, or a list, as the prompt asks.
        *more : object
            Not for use: a second answer gets advice.
        **named : object
            Not for use: an answer under another name gets advice.

        Returns
        -------
        Feedback
            `correct` and `message`. It prints a record of the answer, from which homework is marked.

        Examples
        --------
        >>> from fourfold import exercises
        >>> problem = exercises.problem_set("mcnemar", seed="s1234")[0]
        >>> problem.check(3.57).correct
        True
        """
        given = self.problem.as_recorded(answer)
        if more or named:
            parts = (answer, *more, *named.values())
            given = several_answers([str(plain(part)) for part in parts if part is not None])
        sheet = self.sheet
        if comparable(given) is None:  # As in the marking, an untouched check(None) takes nothing back.
            sheet.latest.setdefault(self.id, BLANK)
            return BLANK
        if sheet.boxes.get(self.id, Box()).has_replaced(given):
            return REPLACED
        sheet.checked_in_code.setdefault(self.id, []).append(given)
        return self.record(given)

    def ask(
        self, answer: Any = "", *, from_code: list[Any] | tuple[Any, ...] = (), show_solution: bool = False
    ) -> ProblemOutput:
        """Show the problem with a box for its answer. JupyterLab writes what is typed into this call.

        Parameters
        ----------
        answer : str, number or nested lists, optional
            The student's answer, which is judged and recorded as by `check`.
        from_code : list, optional
            The answers that `check` has given, so that running it again does not undo a later one.
        show_solution : bool, default False
            Whether the student has opened the solution.

        Returns
        -------
        ProblemOutput
            It shows when it ends a cell.

        Examples
        --------
        >>> from fourfold import exercises
        >>> problems = exercises.problem_set("mcnemar", seed="s1234")
        >>> "✓ Right." in repr(problems["statistic"].ask(answer="3.57"))
        True
        """
        box = Box(as_literal(answer), tuple(map(as_literal, from_code)), bool(show_solution))
        was_used = self.sheet.boxes.get(self.id, Box()).is_used
        self.sheet.boxes[self.id] = box
        if box.is_used or was_used or self.latest is None:  # An untouched box takes back no `check`.
            self.record(self.problem.as_recorded(box.answer))
        return ProblemOutput(self)

    def record(self, given: Answer) -> Feedback:
        """Make this the latest answer, even if it is blank."""
        feedback, sheet = self.judge(given), self.sheet
        receipt = Receipt(sheet.topic, self.number, sheet.seed, given, tuple(sheet.problems))
        sheet.latest[self.id] = BLANK if feedback is BLANK else replace(feedback, receipt=receipt)
        return sheet.latest[self.id]

    def judge(self, answer: Answer) -> Feedback:
        """The verdict that `check` would give. Nothing is recorded."""
        earlier = list(self.sheet.problems)[: self.number - 1]
        with self.definition.blamed():
            return self.problem.judge(answer, list(map(self.sheet.checked, earlier)))

    def hint(self) -> Markdown:
        """A nudge towards the method.

        Returns
        -------
        Markdown
            A text that the notebook renders.

        Examples
        --------
        >>> from fourfold import exercises
        >>> problem = exercises.problem_set("mcnemar", seed="s1234")[0]
        >>> problem.hint()
        The test statistic depends only on the two counts of discordant pairs.
        """
        return Markdown(self.problem.hint or "This problem has no hint.")

    def solution(self) -> Markdown:
        """The answer, and how to reach it.

        Returns
        -------
        Markdown
            A text that the notebook renders.

        Examples
        --------
        >>> from fourfold import exercises
        >>> problem = exercises.problem_set("mcnemar", seed="s1234")[0]
        >>> problem.solution()
        X² = (19 − 9)² / (19 + 9) = **3.571**.
        """
        return Markdown(self.problem.solution)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.problem, name)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *(x for x in dir(self.problem) if not x.startswith("_"))})

    def _warns_of_seed(self) -> bool:
        """Once is enough here, since each checked answer and the summary warn too."""
        return self.number == 1 and is_placeholder(self.sheet.seed)

    def __repr__(self) -> str:
        return f"{SEED_REMINDER}\n\n{self.prompt}" if self._warns_of_seed() else str(self.prompt)

    def _repr_markdown_(self) -> str:
        shown = with_plain_dollars(self.prompt)
        return f"{SEED_BANNER}\n\n{shown}" if self._warns_of_seed() else shown
