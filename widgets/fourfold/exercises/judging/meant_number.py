"""Which number in an answer is the one that the student meant.

Names and order pick one number, so a list of guesses has no better chance than one guess.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from fourfold.exercises.judging.answers import LONGEST_TEXT, Answer
from fourfold.exercises.judging.feedback import Feedback, unreadable
from fourfold.exercises.judging.notation import NUMBER, standardised, value_of
from fourfold.exercises.judging.quantities import ANSWER, UNNAMED, Quantity
from fourfold.exercises.judging.statements import Statement, statements_in

_RANGE = re.compile(rf"^({NUMBER}) ?- ?({NUMBER})$")
_ODDS_TO_ONE = re.compile(r"(^|[=:] ?)([\d.]+) to 1\.?$")


class Reading(NamedTuple):
    """`number` has the digits that the student gave. It is None if there is none, or if it is in doubt.

    If several equations have names that we do not know, the `closing` one is likely to be their result.
    """

    number: Decimal | None
    has_several: bool = False
    closing: Decimal | None = None

    def judged(self, judge: Callable[[Decimal], Feedback], advice: str) -> Feedback:
        """A closing number earns the mark if it is right. If not, it may not be the one that was meant."""
        if self.closing is not None and judge(self.closing).correct:
            return Reading(self.closing, has_several=True).judged(judge, advice)
        feedback = unreadable(advice) if self.number is None else judge(self.number)
        return replace(feedback, remark=self._explained(feedback.remark))

    def _explained(self, remark: str) -> str:
        """`remark`, after saying what was made of an answer that has several numbers."""
        if not self.has_several:
            return remark
        if self.number is None:
            return f"It is not clear which of those numbers is your answer. {remark}"
        return f"Your answer was read as {self.number:g}.".replace(" -", " −") + f" {remark}".rstrip()


def read_number(answer: Answer, asked: Quantity, whole: bool = False) -> Reading:
    """The number that `answer` gives for the quantity that was `asked` for.

    >>> forms = "0,357", "p = 2 × 0.016 = 0.032", "9.30 × 10⁻⁴", "X² = 7.17, p = 2.8%, df = 2", "0.1 or 0.2"
    >>> [str(read_number(text, Quantity.P_VALUE).number) for text in forms]
    ['0.357', '0.032', '0.000930', '0.028', 'None']
    """
    if isinstance(answer, float):
        # A float cannot say whether a final zero was meant, and its last digits are noise: 9.3 * 10**-4.
        return Reading(value_of(f"{answer:.15g}"))
    if not isinstance(answer, str):
        return Reading(value_of(str(answer)))
    text = _readable(answer, whole)
    if asked is UNNAMED or asked not in Quantity.LIMIT:
        text = _ODDS_TO_ONE.sub(r"\1\2/1", text)
    statements = statements_in(text)
    if len(statements) > 1:
        number, last = _agreed_value(_candidates(statements, asked), asked), statements[-1]
        is_named = any(x.quantity & asked for x in statements)
        may_close = number is None and not is_named and last.quantity is UNNAMED and not last.is_bare
        return Reading(number, has_several=True, closing=last.value if may_close else None)
    return Reading(statements[0].value if statements else None)


def read_limits(answer: Answer) -> tuple[Decimal, ...] | None:
    """The two limits of an interval, in order.

    >>> [tuple(map(str, read_limits(given))) for given in ([13, "1,2"], "OR = 4.0 (95% CI 1.2–13)")]
    [('1.2', '13'), ('1.2', '13')]
    """
    if isinstance(answer, list):
        values = [read_number(item, Quantity.LIMIT).number for item in answer]
    elif isinstance(answer, str):
        text = _readable(answer)
        if not re.search(r"[(\[]", text[1:]):
            text = _RANGE.sub(r"\1 to \2", text.strip("[]() "))
        equations = [x for x in statements_in(text) if not x.is_inequality]
        named = [x.value for x in equations if x.quantity and x.quantity in Quantity.LIMIT]
        values = named if len(named) > 1 else named + [x.value for x in equations if x.quantity is UNNAMED]
    else:
        return None
    limits = sorted(value for value in values if value is not None)
    return tuple(limits) if len(limits) == len(values) == 2 else None


def _readable(text: str, whole: bool = False) -> str:
    """A text of the greatest length has been cut short, perhaps in the middle of its answer."""
    return standardised(text, whole) if len(text) < LONGEST_TEXT else ""


def _candidates(statements: Sequence[Statement], asked: Quantity) -> list[Statement]:
    """The statements that may be the answer: those that name it, and any others that are not its working."""
    equations = [x for x in statements if not x.is_inequality]
    if asked is UNNAMED:  # The author has not said what it is, so no name but "answer" picks it out.
        called_answer = [x for x in equations if x.quantity is ANSWER]
        return called_answer or [x for x in equations if x.quantity is not Quantity.CONTEXT]
    closest = max((_closeness(x.quantity, asked) for x in equations), default=0)
    if not closest:
        is_only_bounded = any(x.quantity & asked for x in statements)
        return [] if is_only_bounded else [x for x in equations if x.quantity is UNNAMED]
    named = [k for k, x in enumerate(equations) if _closeness(x.quantity, asked) == closest]
    later_unnamed = [k for k, x in enumerate(equations) if k > named[0] and x.quantity is UNNAMED]
    return [x for k, x in enumerate(equations) if k in named or k in later_unnamed or x.is_bare]


def _closeness(named: Quantity, asked: Quantity) -> int:
    """For a p-value, "answer" is a closer name than "p-value", then comes "p", and then "mid-p"."""
    if named is ANSWER:
        return 4
    if not named & asked:
        return 0
    if (Quantity.MID_P in named) != (Quantity.MID_P in asked):
        return 1
    return 3 if named in asked else 2


def _agreed_value(candidates: Sequence[Statement], asked: Quantity) -> Decimal | None:
    """The last value, if it is concluded from the others, or if they are all that same number."""
    if not candidates or (last := candidates[-1]).value is None:
        return None
    is_named = any(x.quantity & asked for x in candidates)
    if last.is_conclusion and (last.quantity & asked or not is_named):
        return last.value
    # A name that is first given a formula, and then a number, has only that value.
    others = [x for x in candidates[:-1] if x.value is not None or not last.quantity & asked]
    return last.value if all(_is_restated(other, last) for other in others) else None


def _is_restated(earlier: Statement, later: Statement) -> bool:
    """Whether both give one number. Under the same name, one of them may be rounded."""
    if earlier.value is None or later.value is None or not earlier.quantity & later.quantity:
        return earlier.value == later.value
    last_place = max(int(value.as_tuple().exponent) for value in (earlier.value, later.value))
    return abs(earlier.value - later.value) <= Decimal(5).scaleb(last_place - 1)
