"""Whether a number is the answer, a named mistake, or neither."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from types import MappingProxyType

from fourfold.exercises.judging.feedback import Feedback, right, wrong

TOO_ROUND = "That is rounded too far to judge. Give three significant digits."

# How far, relatively, a number may lie from an accepted value, from a mistake, and from the answer if it is
# to be called close.
BETWEEN_ACCEPTED, DRIFT, NEAR_MISS = 0.005, 0.015, 0.05
FLOAT_NOISE = 1e-9  # So that 0.4 is within 0.1 of 0.3.
ZERO_NOISE = 1e-12  # Floats can leave this much of a result that should be 0.


@dataclass(frozen=True)
class NumberKey:
    """Without a `tolerance`, an `int` must be given exactly, and a `float` is judged by significant digits.

    Mistakes map feedback to a value. The `main_mistakes` must not pass even if they equal the answer rounded
    to two digits. The two functions can be slow, and most right answers need neither.
    """

    answer: float
    main_mistakes: Mapping[str, float]
    extra_mistakes: Callable[[], Mapping[str, float]]
    also_right: Callable[[], Iterable[float]]
    tolerance: float | None
    may_be_zero: bool

    @cached_property
    def mistakes(self) -> Mapping[str, float]:
        every = {**self.main_mistakes, **self.extra_mistakes()}
        return MappingProxyType({remark: float(x) for remark, x in every.items() if math.isfinite(x)})

    @cached_property
    def accepted(self) -> tuple[float, ...]:
        """The answer and the numbers that are also right, in order."""
        return tuple(sorted({self.answer, *filter(math.isfinite, self.also_right())}))

    @cached_property
    def ranges(self) -> tuple[tuple[float, float], ...]:
        """Where any number is right. A rounding of an accepted value may be right outside them too."""
        merged: list[tuple[float, float]] = []
        for low, high in sorted(map(self._range_round, self.accepted)):
            if merged and low <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return tuple(merged)

    def is_in_range(self, value: float) -> bool:
        """To 15 digits, which is how a student's float is read."""
        lines = ([float(f"{x:.15g}") for x in (low, value, high)] for low, high in self.ranges)
        return any(low <= value <= high for low, value, high in lines)

    def judge(self, given: Decimal) -> Feedback:
        if given == 0 and self.may_be_zero and abs(self.answer) < ZERO_NOISE:
            return right()
        if self.tolerance is not None:
            feedback = self._judge_by_tolerance(float(given), self.tolerance)
        elif isinstance(self.answer, int):
            feedback = self._judge_whole(int(given) if given == int(given) else float(given))
        else:
            feedback = self._judge_by_digits(given)
        return self._unexplained(float(given)) if feedback is None else feedback

    def _range_round(self, value: float) -> tuple[float, float]:
        if self.tolerance is not None:
            reach = self.tolerance * (1 + FLOAT_NOISE) + 1e-14 * abs(value)  # A float is read to 15 digits.
            return value - reach, value + reach
        if isinstance(self.answer, int):
            return value, value
        # Allow for a slip in the last digit, and for steps that were not all rounded alike.
        last_digit = 1.5 * _unit(self.answer, 3) * (1 + FLOAT_NOISE)
        reach = max(last_digit, BETWEEN_ACCEPTED * abs(value) / (1 - BETWEEN_ACCEPTED))
        if round(self.answer, 9) % 1 == 0:  # It may be a count, as from np.ceil, so the next one is wrong.
            reach = min(reach, 0.5)
        halfway = [(value + slip) / 2 for slip in self.mistakes.values()]
        low = max(value - reach, self.accepted[0] - last_digit, *(x for x in halfway if x < value))
        high = min(value + reach, self.accepted[-1] + last_digit, *(x for x in halfway if x > value))
        return low, high

    def _judge_by_tolerance(self, value: float, tolerance: float) -> Feedback | None:
        if self.is_in_range(value):
            return right()
        return self._nearest_mistake(value, lambda slip: abs(slip - value) <= tolerance * (1 + FLOAT_NOISE))

    def _judge_whole(self, value: float) -> Feedback | None:
        if value == self.answer or value in self.accepted:
            return right()
        slip = self._nearest_mistake(value, lambda slip: slip == value)
        if slip is None and isinstance(value, float):
            slip = self._nearest_mistake(value, lambda slip: slip % 1 != 0 and is_rounding(value, slip, 3))
            return wrong("The answer is a whole number.") if slip is None else slip
        return slip

    def _judge_by_digits(self, given: Decimal) -> Feedback | None:
        """The closest kind of match wins. Between equal matches, an accepted value beats a mistake."""
        value, digits = float(given), len(given.as_tuple().digits)
        # A float drops its final zeros, so 0.05 may stand for 0.050 or 0.0500.
        if _is_rounded(value, self.answer, max(digits, 2)):
            is_rival = any(_is_rounded(value, slip, 6) for slip in self.main_mistakes.values())
            return wrong(TOO_ROUND) if is_rival and not _is_rounded(value, self.answer, 3) else right()
        for precision in (digits,) if digits >= 3 else (3, 2):
            slip = self._nearest_mistake(value, lambda slip, k=precision: is_rounding(value, slip, k))
            if any(_is_rounded(value, result, precision) for result in self.accepted):
                return wrong(TOO_ROUND) if slip is not None and precision < 3 else self._right_if_rough()
            if slip is not None and (self.mistakes[slip.remark] or not self.is_in_range(value)):
                return slip  # Any small number rounds to a mistake of 0, so there the range comes first.
        if digits == 1 and abs(value - self.answer) <= 0.5 * 10.0 ** given.adjusted():
            return wrong(TOO_ROUND)
        without_zeros = max(len(given.normalize().as_tuple().digits), 3)  # So that 1230 stands for 1234.
        if self.is_in_range(value) or _is_rounded(value, self.answer, without_zeros):
            return self._right_if_rough()
        return self._nearest_mistake(value, lambda slip: abs(slip - value) <= DRIFT * abs(slip))

    def _right_if_rough(self) -> Feedback:
        return right(f"Our own working gives {written(self.answer)}.")

    def _nearest_mistake(self, value: float, fits: Callable[..., bool]) -> Feedback | None:
        remarks = [remark for remark, slip in self.mistakes.items() if fits(slip)]
        if not remarks:
            return None
        return wrong(min(remarks, key=lambda remark: abs(self.mistakes[remark] - value)))

    def _unexplained(self, value: float) -> Feedback:
        if abs(self.answer) < 1 and math.isclose(value, 100 * self.answer, rel_tol=DRIFT):
            return wrong("That looks like a percentage. Give it as a decimal, such as 0.25 for 25%.")
        if abs(self.answer) > 1 and math.isclose(100 * value, self.answer, rel_tol=DRIFT):
            return wrong("That is 100 times too small. If a percentage is asked for, give 25 for 25%.")
        if math.isclose(-value, self.answer, rel_tol=DRIFT):
            return wrong("The sign is reversed.")
        if isinstance(self.answer, float) and math.isclose(value, self.answer, rel_tol=NEAR_MISS):
            return wrong("That is close. Check your arithmetic, and keep four digits until the last step.")
        return wrong("That is not the answer, nor one of the usual mistakes. Check your arithmetic.")


def written(value: float, digits: int = 4, keeps_zeros: bool = False) -> str:
    """To so many significant digits, but with every digit before the point.

    >>> written(12345), written(-12345.678), written(9999.7), written(0.5, 3, keeps_zeros=True)
    ('12345', '−12346', '10000', '0.500')
    """
    if isinstance(value, int) or 10**digits - 0.5 <= abs(value) < 1e15:
        text = str(round(value))
    else:
        text = f"{value:z{'#' if keeps_zeros else ''}.{digits}g}".removesuffix(".")
    return f"−{text[1:]}" if text.startswith("-") else text


def _unit(value: float, digits: int) -> float:
    """What 1 is worth in the last of so many significant digits."""
    return 10.0 ** (Decimal(str(value)).adjusted() + 1 - digits)


def _is_rounded(value: float, target: float, digits: int) -> bool:
    """0 has no significant digits to round to."""
    return is_rounding(value, target, digits) if target else abs(value) < ZERO_NOISE


def is_rounding(value: float, target: float, digits: int) -> bool:
    # Past six digits, two programs can differ by their algorithms alone.
    return abs(value - target) <= 0.5 * _unit(target, min(digits, 6)) * (1 + FLOAT_NOISE)
