"""Whether a calculation's numbers keep its answer and its mistakes apart. If not, they are drawn again.

These rules decide which numbers a seed gives, so they must never change. That is why they share no code with
the marking, which is free to improve.
"""

import math
from collections.abc import Sequence
from decimal import Decimal


class ReleasedGap(float):
    """The gap of a problem that was released with a stricter rule, which its seeds depend on."""


SHORT, LONG = ReleasedGap(0.005), ReleasedGap(0.015)  # For a short and for a long calculation.


def are_apart(answer: float, mistakes: Sequence[float], gap: float, tolerance: float | None) -> bool:
    """Each mistake is outside the gap and twice the tolerance, and differs in its first two digits."""
    if isinstance(gap, ReleasedGap):
        return are_distinct(answer, mistakes, gap)

    def is_apart(slip: float) -> bool:
        half_unit = 0.5 * 10.0 ** (Decimal(str(answer)).adjusted() - 1) * (1 + 1e-9)
        is_rounded = isinstance(answer, float) and answer != 0 and tolerance is None
        rounds_alike = is_rounded and abs(float(f"{slip:.2g}") - answer) <= half_unit
        return abs(slip - answer) > max(gap * abs(answer), 2 * (tolerance or 0)) and not rounds_alike

    return all(map(math.isfinite, (answer, *mistakes))) and all(map(is_apart, mistakes))


def are_distinct(answer: float, mistakes: Sequence[float], gap: float) -> bool:
    """No rounding of the answer looks like a mistake, and each mistake looks most like itself."""
    if isinstance(answer, int):
        return len({answer, *mistakes}) == 1 + len(mistakes)

    def is_rounding(value: float, target: float) -> bool:
        half_unit = 0.5 * 10.0 ** int(_written(value).as_tuple().exponent) + 1e-12
        return abs(target - value) <= half_unit

    def is_close(value: float, target: float) -> bool:
        return abs(target - value) <= gap * abs(target)

    def is_precise(value: float) -> bool:
        _, digits, exponent = _written(value).as_tuple()
        return value != 0 and (len(digits) > 1 or int(exponent) < -1)

    def nearest_mistake(value: float) -> int | None:
        alike = [k for k, slip in enumerate(mistakes) if is_rounding(value, slip) or is_close(value, slip)]
        return min(alike, key=lambda k: abs(mistakes[k] - value), default=None)

    def shows_the_answer(value: float) -> bool:
        looks_right = is_close(value, answer) or (is_rounding(value, answer) and is_precise(value))
        return looks_right and nearest_mistake(value) is None

    def shows_mistake(k: int) -> bool:
        value = float(f"{mistakes[k]:.3g}")
        return nearest_mistake(value) == k and is_precise(value) and not is_rounding(value, answer)

    if not all(math.isfinite(value) for value in (answer, *mistakes)):
        return False
    roundings = [answer, *(float(f"{answer:.{digits}g}") for digits in (2, 3, 4)), round(answer, 3)]
    if abs(answer) >= 0.01:
        roundings.append(round(answer, 2))
    return all(map(shows_the_answer, roundings)) and all(map(shows_mistake, range(len(mistakes))))


def _written(value: float) -> Decimal:
    return Decimal(str(value).removesuffix(".0"))
