"""What every problem offers, and where it stands in its set and in the course."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from fourfold.data.lessons import LESSONS
from fourfold.exercises.dice import Dice
from fourfold.exercises.judging.answers import SEVERAL, Answer, plain, several_answers
from fourfold.exercises.judging.feedback import BLANK, Feedback, Markdown, unreadable
from fourfold.exercises.judging.receipt import SEED_BANNER, SEED_REMINDER, Receipt, is_placeholder


@dataclass(frozen=True)
class Recipe:
    """`make` draws a problem, or None to draw again. `section` is the heading under which it is taught.

    `title` is for the instructor, and may give the answer away. A problem `needs_computer` if a calculator
    and normal and χ² tables are not enough. One on a `real` study is not screened: its numbers
    are given, so tests check each of its variants instead. One that is not `scored` is for a person to read.
    """

    make: Callable[[Dice], "Problem | None"]
    title: str
    lesson: int
    section: str
    needs_computer: bool = False
    real: bool = False
    scored: bool = True


@dataclass(frozen=True)
class Place:
    topic: str
    number: int
    seed: str
    recipe: Recipe


class Problem:
    """A question with its `answer`. `problem_set` gives it its `place`, and the `earlier` ones of its set."""

    place: Place
    earlier: tuple["Problem", ...] = ()
    # How to answer in a notebook, and on paper.
    instruction: str
    paper_instruction: str

    def __init__(self, question: str, answer: Any, hint: str, solution: str) -> None:
        self.question, self.answer = question, answer
        self._hint, self._solution = Markdown(hint), Markdown(solution)
        self.latest: Feedback | None = None

    def put_at(self, place: Place) -> None:
        self.place = place
        self.prompt = Markdown(f"**Problem {place.number}.** {self.question}\n\n{self.instruction}")
        self.lesson, self.section = LESSONS[place.recipe.lesson], place.recipe.section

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
        given = self._as_recorded(answer)
        if more or named:
            parts = (answer, *more, *named.values())
            given = several_answers([str(plain(part)) for part in parts if part is not None])
        feedback = self.judge(given)
        if feedback is BLANK:  # As in the marking, an untouched check(None) takes nothing back.
            self.latest = BLANK if self.latest is None else self.latest
            return BLANK
        receipt = Receipt(self.place.topic, self.place.number, self.place.seed, given)
        self.latest = replace(feedback, receipt=receipt)
        return self.latest

    def judge(self, answer: Answer) -> Feedback:
        if answer is None or (isinstance(answer, str) and not answer.strip()):
            return BLANK
        if isinstance(answer, str) and answer.startswith(SEVERAL):
            return unreadable(f"check takes just one answer, with no name. {self._advice_on_commas()}")
        return self._judge(answer)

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
        return self._hint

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
        return self._solution

    def is_worth_setting(self) -> bool:
        """If not, the numbers are drawn again. So a change to this verdict changes what a seed gives."""
        return True

    def _as_recorded(self, answer: Any) -> Answer:
        return plain(answer)

    def _judge(self, answer: Answer) -> Feedback:
        raise NotImplementedError

    def _advice_on_commas(self) -> str:
        return self.instruction

    def _warns_of_seed(self) -> bool:
        """Once is enough here, since each checked answer and the summary warn too."""
        return self.place.number == 1 and is_placeholder(self.place.seed)

    def __repr__(self) -> str:
        return f"{SEED_REMINDER}\n\n{self.prompt}" if self._warns_of_seed() else str(self.prompt)

    def _repr_markdown_(self) -> str:
        return f"{SEED_BANNER}\n\n{self.prompt}" if self._warns_of_seed() else str(self.prompt)


def drawn(draw: Callable[[], Problem | None], screened: bool = True) -> Problem:
    """Draw again until the numbers suit the question."""
    while True:
        if (problem := draw()) and (not screened or problem.is_worth_setting()):
            return problem
