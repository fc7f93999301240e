"""Steps that allow for what went before, so that one slip costs one mark."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby
from math import isfinite
from typing import TypeVar, cast

from fourfold.exercises.judging.answers import Answer
from fourfold.exercises.judging.closeness import is_rounding
from fourfold.exercises.judging.feedback import Feedback, Outcome, right, unreadable, wrong
from fourfold.exercises.judging.meant_number import read_limits, read_number
from fourfold.exercises.judging.quantities import Quantity
from fourfold.exercises.kinds.choice import Choice
from fourfold.exercises.kinds.problem import Checked, Earlier, Problem
from fourfold.exercises.topics.case_study.effects import Effect
from fourfold.exercises.topics.case_study.slips import NO_SLIPS, WRONG_ANALYSES, Slip, Slips, explained
from fourfold.stats.core.results import HypothesisTest

FOLLOWS = "That follows from a slip that has already cost a mark, so it costs no other."
UNEXPLAINED = (
    "No suitable method of the course gives that, even with one usual slip. Check your table, and your "
    "choice of method."
)
HAND_ROUNDING = 0.01  # How far, relatively, rounded steps may move a result.
DIGITS = "Answer with a number, to three significant digits."

Numbers = tuple[Decimal, ...]
Step = TypeVar("Step", bound=Problem)


def paid_in(steps: Iterable[Checked[Problem]]) -> Slips:
    """The slips that these steps have shown, and so have already been charged for."""
    return NO_SLIPS.union(*(map(Slip, step.feedback.slips) for step in steps))


def wrong_choice_in(earlier: Earlier) -> Slips:
    """The slip, if any, that the student made in choosing the analysis."""
    return paid_in(step for step in earlier if isinstance(step.problem, Choice)) & WRONG_ANALYSES


def last_of(kind: type[Step], earlier: Earlier) -> Checked[Step] | None:
    steps = [step for step in earlier if isinstance(step.problem, kind)]
    return cast(Checked[Step], steps[-1]) if steps else None


def numbers_given(step: Checked["NumberStep"]) -> Numbers | None:
    """The numbers that were last checked, if they could be read."""
    if step.feedback.outcome in (Outcome.BLANK, Outcome.UNREADABLE):
        return None
    if step.problem.asks_for is Quantity.LIMIT:
        return read_limits(step.answer)
    reading = read_number(step.answer, step.problem.asks_for, whole=isinstance(step.problem.answer, int))
    number = reading.closing if reading.number is None else reading.number
    return None if number is None else (number,)


def follows_from(slips: Slips, is_clear: bool = True) -> Feedback:
    advice = "But mend it" if is_clear else "But mend whichever of these it was"
    return replace(right(f"{FOLLOWS} {advice}: {explained(slips)}"), slips=slips)


@dataclass(frozen=True)
class Target:
    """One acceptable answer, and any remark on it. Near 0, a number may also be out by `slack`.

    `method` names what gives it. An estimate or a CI is for an `effect`, and a CI may go with a `test`.
    An estimate may come with `advice` on its CI, or it `lacks_ci` if the course has none for it. A limit may
    be rounded to a whole number of `unit`s.
    """

    values: tuple[float, ...]
    slack: float = 0.0
    remark: str = ""
    tolerance: float = HAND_ROUNDING
    method: str = ""
    effect: Effect | None = None
    test: HypothesisTest | None = None
    advice: str = ""
    lacks_ci: bool = False
    unit: Decimal | None = None

    def is_met_by(self, numbers: Sequence[Decimal]) -> bool:
        # A slip can empty a cell, and every number is within 1% of an infinite odds ratio.
        return all(map(isfinite, self.values)) and all(map(self._agrees, numbers, self.values))

    def rounds_to(self, numbers: Numbers) -> bool:
        """However few digits they have."""
        return all(
            abs(float(given) - value) <= 0.5 * 10.0 ** int(given.normalize().as_tuple().exponent)
            for given, value in zip(numbers, self.values, strict=True)
        )

    def _agrees(self, given: Decimal, value: float) -> bool:
        if isinstance(value, int):
            return given == value
        if self.unit and given == round(Decimal(value) / self.unit) * self.unit:
            return True
        # A float drops the final zero of 0.50, and that of 130 need not be significant.
        digits = max(len((given.normalize() if abs(given) >= 100 else given).as_tuple().digits), 2)
        is_near = abs(float(given) - value) <= max(self.tolerance * abs(value), self.slack)
        return is_near or is_rounding(float(given), value, digits)


Explanations = dict[Slips, Target]


class NumberStep(Problem):
    """The answer is a number, or a list of two limits if the step `asks_for` a limit.

    It is sought among the answers to which each set of slips in `candidates` leads. A wrong answer is put
    down to at most `most_new` new slips, since enough of them could explain any number. Failing that, the
    reply is `unexplained`.
    """

    instruction, paper_instruction = DIGITS, ""
    asks_for: Quantity
    most_new, unexplained = 1, UNEXPLAINED

    def __init__(
        self,
        question: str,
        answer: float | list[float],
        hint: str,
        solution: str,
        candidates: Sequence[Slips],
    ) -> None:
        self._candidates = candidates
        super().__init__(question, answer, hint=hint, solution=solution)

    def _targets(self, slips: Slips, earlier: Earlier) -> Iterable[Target]:
        """If the `earlier` steps have paid for all the slips, no valid method may be left out."""
        raise NotImplementedError

    def known(self, earlier: Earlier) -> list[tuple[Slips, Target]]:
        """Every target that needs no new slip."""
        paid = paid_in(earlier)
        return [
            (slips, x) for slips in self._candidates if slips <= paid for x in self._targets(slips, earlier)
        ]

    def fits(self, numbers: Numbers, earlier: Earlier) -> list[tuple[Slips, Target]]:
        return [(slips, target) for slips, target in self.known(earlier) if target.is_met_by(numbers)]

    def _judge(self, answer: Answer, earlier: Earlier) -> Feedback:
        advice = f"That could not be read. {self.instruction}"
        if self.asks_for is Quantity.LIMIT:
            limits = read_limits(answer)
            if _is_from_boxes(answer):
                advice = "Give both limits, each as one number."
            return unreadable(advice) if limits is None else self._judge_numbers(limits, earlier)
        reading = read_number(answer, self.asks_for, whole=isinstance(self.answer, int))
        return reading.judged(lambda number: self._judge_numbers((number,), earlier), advice)

    def _judge_numbers(self, numbers: Numbers, earlier: Earlier) -> Feedback:
        return self._verdict(
            self._search(lambda target: target.is_met_by(numbers), earlier), paid_in(earlier)
        )

    def _verdict(self, explanations: Explanations, paid: Slips) -> Feedback:
        if not explanations:
            return wrong(self.unexplained)
        slips = NO_SLIPS.union(*explanations)  # If it is not clear which was made, each counts as paid for.
        if not slips:
            return right(explanations[NO_SLIPS].remark)
        if slips <= paid:
            return follows_from(slips, is_clear=len(explanations) == 1)
        new = explained(slips - paid)
        if len({x - paid for x in explanations}) == 1:
            feedback = wrong(f"That is about what this slip would give: {new}", new)
        else:
            feedback = wrong(
                f"That is about what one of these slips would give: {new}", f"One of these: {new}"
            )
        return replace(feedback, slips=slips)

    def _verdict_on_method(self, is_met: Callable[[Target], bool], earlier: Earlier) -> Feedback:
        """An answer that a valid method gives is not plainly right if the wrong choice gives it too."""
        explanations, choice = self._search(is_met, earlier), wrong_choice_in(earlier)
        feedback = self._verdict(explanations, paid_in(earlier))
        if not choice or not feedback.correct or feedback.slips & WRONG_ANALYSES:
            return feedback
        if not self._search(is_met, earlier, including=choice):
            return feedback
        valid = next(iter(explanations.values())).method
        remark = (
            "That fits the kind of analysis that you chose. It happens to fit a valid method "
            f"too ({valid}), and it earns the mark either way. But the analysis that you chose is still "
            f"wrong: {explained(choice)}"
        )
        remarks = (feedback.remark, remark) if feedback.slips else (remark,)
        return replace(feedback, remark=" ".join(remarks), slips=feedback.slips | choice)

    def _search(
        self, is_met: Callable[[Target], bool], earlier: Earlier, including: Slips = NO_SLIPS
    ) -> Explanations:
        """The kindest explanations: those with the fewest new slips or, if none is new, the fewest in all.

        Each comes with the first of its targets that is met. If they must be `including` some slips, then
        none may be new.
        """
        paid = paid_in(earlier)

        def blame(slips: Slips) -> tuple[int, int]:
            new = len(slips - paid)
            return new, 0 if new else len(slips)

        def first_met(slips: Slips) -> Target | None:
            return next(filter(is_met, self._targets(slips, earlier)), None)

        most_new = 0 if including else self.most_new
        within_reach = [x for x in self._candidates if including <= x and len(x - paid) <= most_new]
        for _, equally_kind in groupby(sorted(within_reach, key=blame), key=blame):
            if found := {slips: target for slips in equally_kind if (target := first_met(slips))}:
                return found
        return {}


def _is_from_boxes(limits: Answer) -> bool:
    """If so, its student has no brackets to type."""
    return isinstance(limits, list) and [isinstance(limit, str | None) for limit in limits] == [True, True]


def with_remark(feedback: Feedback, remark: str) -> Feedback:
    return replace(feedback, remark=f"{feedback.remark} {remark}".strip())
