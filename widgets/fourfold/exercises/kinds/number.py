"""A problem whose answer is a number, and which knows where the right method and the usual mistakes lead."""

import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import cached_property

from fourfold.exercises.judging.answers import Answer
from fourfold.exercises.judging.feedback import Feedback, right, wrong
from fourfold.exercises.judging.meant_number import read_number
from fourfold.exercises.judging.quantities import Quantity
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import SHORT, are_distinct

P_FOR_STATISTIC = "That is the p-value. The question asks for the test statistic."
STATISTIC_FOR_P = "That is the test statistic. The question asks for its p-value."
ONE_NUMBER = "Please answer with a single number, such as 0.123 or 9.3e-4."
TOO_ROUND = "That is rounded too far to judge. Give three significant digits."

# How far, relatively, a number may lie from an accepted value, from a mistake, and from the answer if it is
# to be called close.
BETWEEN_ACCEPTED, DRIFT, NEAR_MISS = 0.005, 0.015, 0.05


class Number(Problem):
    """An answer that is an `int` must be given as a whole number.

    `asks_for` tells which number is the answer, if a student reports several under their names.

    `mistakes` maps feedback to the number that earns it. Draws are screened to keep those numbers `gap`
    apart, so neither may change once a problem is released. `extra_mistakes` gives more of them, and
    `hand_results` what the right method gives when worked by hand. Those two have no say in the draw, and
    can always be added to.
    """

    def __init__(
        self,
        question: str,
        answer: float,
        mistakes: Mapping[str, float],
        hint: str,
        working: str,
        *,
        asks_for: Quantity,
        gap: float = SHORT,
        extra_mistakes: Callable[[], Mapping[str, float]] = dict,
        hand_results: Callable[[], Iterable[float]] = tuple,
    ) -> None:
        self._screened, self._gap, self._extra_mistakes, self._hand_results = (
            mistakes,
            gap,
            extra_mistakes,
            hand_results,
        )
        self._asks_for, self._whole = asks_for, isinstance(answer, int)
        self.instruction = self.paper_instruction = (
            "Answer with a whole number."
            if self._whole
            else "Answer with a number, to three significant digits."
        )
        super().__init__(question, answer, hint, f"{working} **{answer:.4g}**.".replace("**-", "**−"))

    def is_worth_setting(self) -> bool:
        return are_distinct(self.answer, list(self._screened.values()), self._gap)

    @cached_property
    def mistakes(self) -> dict[str, float]:
        every = {**self._screened, **self._extra_mistakes()}
        return {remark: float(value) for remark, value in every.items() if math.isfinite(value)}

    @cached_property
    def accepted_values(self) -> list[float]:
        """The answer, and where the right method leads when its steps are rounded."""
        return sorted({self.answer, *self._hand_results()})

    @property
    def honest(self) -> list[float]:
        """`accepted_values`, under the name that it was released with."""
        return self.accepted_values

    def _judge(self, answer: Answer) -> Feedback:
        return read_number(answer, self._asks_for, self._whole).judged(self._judge_number, ONE_NUMBER)

    def _judge_number(self, given: Decimal) -> Feedback:
        feedback = self._judge_whole(float(given)) if self._whole else self._judge_decimal(given)
        return self._unexplained(float(given)) if feedback is None else feedback

    def _judge_whole(self, value: float) -> Feedback | None:
        if value in self.accepted_values:
            return right()
        if not value.is_integer():
            return wrong("The answer is a whole number.")
        return self._nearest_mistake(value, lambda slip: slip == value)

    def _judge_decimal(self, given: Decimal) -> Feedback | None:
        """The closest kind of match wins. Between equal matches, an accepted value beats a mistake."""
        value, digits = float(given), len(given.as_tuple().digits)
        # A float drops its final zeros, so 0.05 may stand for 0.050 or 0.0500.
        if is_rounding(value, self.answer, max(digits, 2)):
            return right()
        for precision in (digits,) if digits >= 3 else (3, 2):
            slip = self._nearest_mistake(value, lambda slip, k=precision: is_rounding(value, slip, k))
            if any(is_rounding(value, result, precision) for result in self.accepted_values):
                return wrong(TOO_ROUND) if slip is not None and precision < 3 else self._right_if_rough()
            if slip is not None:
                return slip
        if digits == 1 and abs(value - self.answer) <= 0.5 * 10.0 ** given.adjusted():
            return wrong(TOO_ROUND)
        if self._lies_among_accepted_values(value):
            return self._right_if_rough()
        return self._nearest_mistake(value, lambda slip: abs(slip - value) <= DRIFT * abs(slip))

    def _lies_among_accepted_values(self, value: float) -> bool:
        """Allow for a slip in the last digit, and for steps that were not all rounded alike."""
        last_digit = 1.5 * _unit(self.answer, 3)
        distance = _distance(value, self.accepted_values)
        return (
            self.accepted_values[0] - last_digit <= value <= self.accepted_values[-1] + last_digit
            and distance <= max(last_digit, BETWEEN_ACCEPTED * abs(value))
            and distance <= _distance(value, self.mistakes.values())
        )

    def _right_if_rough(self) -> Feedback:
        return right(f"Our own working gives {self.answer:.4g}.".replace(" -", " −"))

    def _nearest_mistake(self, value: float, fits: Callable[..., bool]) -> Feedback | None:
        remarks = [remark for remark, slip in self.mistakes.items() if fits(slip)]
        if not remarks:
            return None
        return wrong(min(remarks, key=lambda remark: abs(self.mistakes[remark] - value)))

    def _unexplained(self, value: float) -> Feedback:
        if abs(self.answer) < 1 and math.isclose(value, 100 * self.answer, rel_tol=DRIFT):
            return wrong("That looks like a percentage. Give it as a decimal, such as 0.25 for 25%.")
        if math.isclose(-value, self.answer, rel_tol=DRIFT):
            return wrong("The sign is reversed.")
        if not self._whole and math.isclose(value, self.answer, rel_tol=NEAR_MISS):
            return wrong("That is close. Check your arithmetic, and keep four digits until the last step.")
        return wrong("That is not the answer, nor one of the usual mistakes. Check your arithmetic.")

    def _advice_on_commas(self) -> str:
        return "Write a decimal with a point, as in 0.357, and a fraction with a slash, as in 5/12."


def _unit(value: float, digits: int) -> float:
    """What 1 is worth in the last of so many significant digits."""
    return 10.0 ** (Decimal(str(value)).adjusted() + 1 - digits)


def is_rounding(value: float, target: float, digits: int) -> bool:
    # Past six digits, two programs can differ by their algorithms alone.
    return abs(value - target) <= 0.5 * _unit(target, min(digits, 6)) * (1 + 1e-9)


def _distance(value: float, targets: Iterable[float]) -> float:
    return min((abs(target - value) for target in targets), default=math.inf)
