"""A problem whose answer is a number, and which knows where the right method and the usual mistakes lead."""

import math
from collections.abc import Callable, Iterable, Mapping
from decimal import ROUND_DOWN, Context, Decimal
from numbers import Integral, Rational, Real
from types import MappingProxyType
from typing import Any

from typing_extensions import TypeAliasType

from fourfold.exercises.judging.answers import Answer
from fourfold.exercises.judging.closeness import NumberKey, written
from fourfold.exercises.judging.feedback import Feedback
from fourfold.exercises.judging.meant_number import read_number
from fourfold.exercises.judging.quantities import Quantity, quantity_asked_for
from fourfold.exercises.kinds.arguments import checked_list, checked_text, refused
from fourfold.exercises.kinds.problem import Earlier, Problem
from fourfold.exercises.kinds.screening import are_apart
from fourfold.exercises.kinds.table import ShownTable

ONE_NUMBER = "Please answer with a single number, such as 0.123 or 9.3e-4."

Mistakes = TypeAliasType("Mistakes", Mapping[str, float])
# A function is called only when an answer is judged, so slow arithmetic does not delay the draw.
LazyMistakes = TypeAliasType("LazyMistakes", Mistakes | Callable[[], Mistakes])
LazyValues = TypeAliasType("LazyValues", Iterable[float] | Callable[[], Iterable[float]])


class Number(Problem):
    """A problem whose answer is a number.

    Parameters
    ----------
    question : str
        In Markdown, as are `hint` and `solution`.
    answer : int or float
        An `int` must be given exactly. A `float` is asked for to three significant digits. One that is
        smaller than 1e-12 may be rounding error, so 0 is right too, unless a p-value is asked for.
    mistakes : dict, optional
        Maps feedback, in plain text, to the wrong number that earns it.
    table : Table, ProblemTable or nested lists, optional
        Shown with the question.
    hint : str, optional
        A nudge towards the method.
    solution : str, optional
        The working. The answer completes it if it ends with "=" or "is", and otherwise is added below it.
    tolerance : float, optional
        How far from the answer a number may lie, in the answer's own units. It replaces the rule of digits.
    also_right : list of float, or a function that gives one, optional
        Other numbers that earn the mark, such as those of another valid method.
    gap : float, optional
        Draw the problem again unless each of `mistakes` differs from the answer by this fraction, such as
        0.01, and still differs when rounded. The mistakes then have a say in which numbers a seed gives.
    extra_mistakes : dict, or a function that gives one, optional
        More mistakes, which may coincide with the answer for some numbers, and then earn the mark. Neither
        `gap` nor `fourfold check` looks at them.
    asks_for : str, optional
        What the answer is, such as "p-value" or "odds ratio", so that it can be picked out of a reported
        result with several numbers. Names may be joined by " or ".

    Attributes
    ----------
    question, answer, table, hint, solution, tolerance
        The problem as data. `table` is a `ProblemTable`, or None.
    mistakes : mapping
        All of them, by their feedback.
    accepted_ranges : tuple of (float, float)
        Where a number is right. Without a tolerance, so is an answer below 100 rounded to two digits, unless
        that is one of `mistakes`.

    Examples
    --------
    >>> from fourfold import exercises
    >>> exercises.Number("Of 80 sheep, 20 are lame. Find the odds.", 20 / 60, {"That is the risk.": 20 / 80})
    Of 80 sheep, 20 are lame. Find the odds.
    """

    def __init__(
        self,
        question: str,
        answer: float,
        mistakes: Mistakes | None = None,
        *,
        table: ShownTable | None = None,
        hint: str = "",
        solution: str = "",
        tolerance: float | None = None,
        also_right: LazyValues = (),
        gap: float | None = None,
        extra_mistakes: LazyMistakes | None = None,
        asks_for: str = "",
    ) -> None:
        answer = _number("answer", answer)
        if gap is None and not abs(answer) < 1e30:
            raise refused("answer", "finite and below 1e30 (return None to draw other numbers)", answer)
        self.tolerance, self._gap = _distance("tolerance", tolerance), _distance("gap", gap)
        self.main_mistakes = MappingProxyType(_mistakes("mistakes", mistakes))
        self._asks_for = quantity_asked_for(checked_text("asks_for", asks_for))
        self._key = NumberKey(
            answer,
            self.main_mistakes,
            _checked_once("extra_mistakes", extra_mistakes, _mistakes),
            _checked_once("also_right", also_right, _values),
            self.tolerance,
            may_be_zero=Quantity.P_VALUE not in self._asks_for,
        )
        self._is_whole = isinstance(answer, int) and tolerance is None
        self.instruction = self.paper_instruction = _instruction(self._is_whole, self.tolerance)
        working, result = checked_text("solution", solution), f"**{self._written(answer, 4)}**."
        if working.endswith(("=", " is")):
            solution = f"{working} {result}"
        else:
            solution = f"{working}\n\nThe answer is {result}".strip()
        super().__init__(question, answer, table=table, hint=hint, solution=solution)

    @property
    def mistakes(self) -> Mapping[str, float]:
        return self._key.mistakes

    @property
    def accepted_values(self) -> tuple[float, ...]:
        return self._key.accepted

    @property
    def accepted_ranges(self) -> tuple[tuple[float, float], ...]:
        return self._key.ranges

    @property
    def short_answer(self) -> str:
        return self._written(self.answer, 3, keeps_zeros=True)

    def reason_to_draw_again(self) -> str | None:
        slips = list(self.main_mistakes.values())
        if self._gap is None or are_apart(self.answer, slips, self._gap, self.tolerance):
            return None
        return f"gap does not let the answer, {self.answer:.6g}, be told from its mistakes"

    def _written(self, value: float, digits: int, keeps_zeros: bool = False) -> str:
        """With more digits, if the tolerance needs them."""
        if self.tolerance is not None and math.isfinite(value):
            precise = (
                k for k in range(digits, 15) if abs(float(f"{value:.{k}g}") - value) <= self.tolerance / 2
            )
            digits = next(precise, 15)
        return written(value, digits, keeps_zeros) if math.isfinite(value) else "undefined"

    def _judge(self, answer: Answer, earlier: Earlier) -> Feedback:
        has_thousands = self._is_whole or abs(self.answer) >= 1000
        return read_number(answer, self._asks_for, has_thousands).judged(self._key.judge, ONE_NUMBER)

    def _advice_on_commas(self) -> str:
        return (
            "Write a decimal with a point, as in 0.357, and a fraction with a slash, as in 5/12. Thousands "
            "take no comma."
        )


def _instruction(is_whole: bool, tolerance: float | None) -> str:
    if tolerance:  # Rounded down, so that it promises no more than is accepted.
        stated = Context(prec=3, rounding=ROUND_DOWN).create_decimal(f"{tolerance:.12g}")
        return f"Answer with a number, to within {stated:f}."
    if tolerance == 0:
        return "Answer with the exact number."
    return "Answer with a whole number." if is_whole else "Answer with a number, to three significant digits."


def _number(name: str, value: Any) -> float:
    """NumPy's numbers become Python's, so that a whole number is known by its type."""
    if isinstance(value, float):  # The rounded steps of one problem can give thousands.
        return float(value)
    if getattr(value, "shape", None) == ():
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise refused(name, "one number", value)
    if isinstance(value, Integral):
        return int(value)
    return float(value if isinstance(value, Rational) else str(value))  # So a 32-bit 0.1 stays 0.1.


def _distance(name: str, value: Any) -> float | None:
    if value is not None and not 0 <= _number(name, value) < math.inf:
        raise refused(name, "a number that is not negative", value)
    return value if isinstance(value, float | None) else float(_number(name, value))


def _values(name: str, values: Any) -> list[float]:
    listed = values if isinstance(values, set) else checked_list(name, values, "a list of numbers")
    return [_number(f"Each of {name}", value) for value in listed]


def _mistakes(name: str, mistakes: Any) -> dict[str, float]:
    if mistakes is None:
        return {}
    if not isinstance(mistakes, Mapping) or not all(isinstance(remark, str) for remark in mistakes):
        raise refused(name, 'a dict from feedback to a number, such as {"That is the risk.": 0.25}', mistakes)
    for remark in mistakes:
        checked_text(f"The feedback in {name}", remark, may_be_empty=False)
    return {remark: _number(f"The mistake {remark!r}", value) for remark, value in mistakes.items()}


def _checked_once(name: str, given: Any, check: Callable[[str, Any], Any]) -> Callable[[], Any]:
    """A function that returns the checked argument. Unless that is itself a function, it is checked now."""
    if callable(given):
        return lambda: check(name, given())
    checked = check(name, given)
    return lambda: checked
