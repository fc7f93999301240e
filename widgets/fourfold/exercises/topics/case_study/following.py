"""Steps that allow for what went before, so that one slip costs one mark."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from itertools import groupby
from math import isfinite

from fourfold.exercises.answers import Answer
from fourfold.exercises.calculation import is_rounding
from fourfold.exercises.feedback import Feedback, right, unreadable, wrong
from fourfold.exercises.meant_number import read_limits, read_number
from fourfold.exercises.problem import Problem
from fourfold.exercises.quantities import Quantity
from fourfold.exercises.topics.case_study.slips import NO_SLIPS, Slip, Slips, explained

FOLLOWS = "That follows from a slip that has already cost a mark, so it costs no other."
UNEXPLAINED = (
    "No suitable method of the course gives that, even with one usual slip. Check your table, and your "
    "choice of method."
)
HAND_ROUNDING = 0.01  # How far, relatively, rounded steps may move a result.


def paid_before(step: Problem) -> Slips:
    checks = [earlier.latest for earlier in step.earlier if earlier.latest is not None]
    return NO_SLIPS.union(*(map(Slip, check.slips) for check in checks))


def follows_from(slips: Slips, is_clear: bool = True) -> Feedback:
    advice = "But mend it" if is_clear else "But mend whichever of these it was"
    return replace(right(f"{FOLLOWS} {advice}: {explained(slips)}"), slips=slips)


@dataclass(frozen=True)
class Target:
    """One acceptable answer, and any remark on it. Near 0, a number may also be out by `slack`."""

    values: tuple[float, ...]
    slack: float = 0.0
    remark: str = ""
    tolerance: float = HAND_ROUNDING

    def is_met_by(self, numbers: Sequence[Decimal]) -> bool:
        # A slip can empty a cell, and every number is within 1% of an infinite odds ratio.
        return all(map(isfinite, self.values)) and all(map(self._agrees, numbers, self.values))

    def _agrees(self, given: Decimal, value: float) -> bool:
        if isinstance(value, int):
            return given == value
        digits = max(len(given.as_tuple().digits), 2)  # A float drops its final zeros.
        is_near = abs(float(given) - value) <= max(self.tolerance * abs(value), self.slack)
        return is_near or is_rounding(float(given), value, digits)


class NumberStep(Problem):
    """The answer is a number, or a list of two limits if the step `asks_for` a limit.

    `targets(slips, is_known)` gives the answers to which a set of slips leads, for each set in `candidates`.
    `is_known` is true if none of them is new, and then no valid method may be left out. A wrong answer is
    put down to at most `most_new` new slips, since enough of them could explain any number. Failing that,
    the reply is `unexplained`.
    """

    paper_instruction = ""

    def __init__(
        self,
        question: str,
        instruction: str,
        answer: float | list[float],
        hint: str,
        solution: str,
        candidates: Sequence[Slips],
        targets: Callable[[Slips, bool], Iterable[Target]],
        asks_for: Quantity,
        most_new: int = 1,
        unexplained: str = UNEXPLAINED,
    ) -> None:
        self.instruction, self._candidates, self._targets = instruction, candidates, targets
        self._most_new, self._unexplained, self._explanations = most_new, unexplained, cache(self._search)
        self._asks_for = asks_for
        super().__init__(question, answer, hint, solution)

    def _judge(self, answer: Answer) -> Feedback:
        advice = f"That could not be read. {self.instruction}"
        if self._asks_for is Quantity.LIMIT:
            limits = read_limits(answer)
            return unreadable(advice) if limits is None else self._judge_numbers(limits)
        reading = read_number(answer, self._asks_for, whole=isinstance(self.answer, int))
        return reading.judged(lambda number: self._judge_numbers((number,)), advice)

    def _judge_numbers(self, numbers: tuple[Decimal, ...]) -> Feedback:
        paid = paid_before(self)
        explanations = self._explanations(numbers, paid)
        if not explanations:
            return wrong(self._unexplained)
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

    def _search(self, numbers: tuple[Decimal, ...], paid: Slips) -> dict[Slips, Target]:
        """The kindest explanations: those with the fewest new slips or, if none is new, the fewest in all.

        Each comes with the first of its targets that the numbers meet.
        """

        def blame(slips: Slips) -> tuple[int, int]:
            new = len(slips - paid)
            return new, 0 if new else len(slips)

        def first_met(slips: Slips) -> Target | None:
            return next((x for x in self._targets(slips, slips <= paid) if x.is_met_by(numbers)), None)

        within_reach = [slips for slips in self._candidates if len(slips - paid) <= self._most_new]
        for _, equally_kind in groupby(sorted(within_reach, key=blame), key=blame):
            if found := {slips: target for slips in equally_kind if (target := first_met(slips))}:
                return found
        return {}
