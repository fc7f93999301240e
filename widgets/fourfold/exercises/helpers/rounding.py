"""The results of the right method when its steps are rounded, as people round them by hand."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial

Rounding = Callable[[float], float]
HandResults = Callable[[], Iterable[float]]


def _half_up(value: float, places: int) -> float:
    """Rounding as it is taught at school. Python's own sends 12.25 to 12.2."""
    return math.copysign(math.floor(abs(value) * 10**places + 0.5 + 1e-9) / 10**places, value)


def _half_even(value: float, places: int) -> float:
    """Rounding as NumPy does it."""
    return round(value * 10**places) / 10**places


def _significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def kept_to(*, places: Sequence[int] = (), digits: Sequence[int] = ()) -> list[Rounding]:
    """The ways to carry one step forward: unrounded, or to so many decimal places or significant digits."""
    roundings = [
        *(partial(_half_up, places=k) for k in places),
        *(partial(_half_even, places=k) for k in places),
        *(partial(round, ndigits=k) for k in places),
        *(partial(_significant, digits=k) for k in digits),
    ]
    # `with_rounded_steps` rounds the same few values thousands of times.
    return [float, *map(lru_cache(maxsize=256), roundings)]


COUNT = kept_to(places=(1, 2), digits=(3,))  # An expected or a filled-in count.
TERM = kept_to(places=(2, 3), digits=(3,))  # A term of a sum, odds, a logarithm or a root.
PROPORTION = kept_to(places=(3, 4), digits=(3,))  # Or a probability, or a standard error.
# A proportion is often cut to a whole percentage. That is too rough to accept if it moves the result much.
_WHOLE_PERCENTAGE: Rounding = partial(_half_up, places=2)
ROUGH_LIMIT = 0.015
ROUGH_PROPORTION = [*PROPORTION, _WHOLE_PERCENTAGE]


def with_rounded_steps(work: Callable[..., float], *steps: Sequence[Rounding]) -> HandResults:
    """`work` takes one rounding for each kind of step. It is run, when needed, with every combination."""

    def results() -> Iterator[float]:
        exact = work(*[float] * len(steps))
        for roundings in itertools.product(*steps):
            result = work(*roundings)
            if _WHOLE_PERCENTAGE not in roundings or math.isclose(result, exact, rel_tol=ROUGH_LIMIT):
                yield result

    return results


def from_normal_table(z: float) -> set[float]:
    """Two-sided p-values from a printed table, which has z to two decimals and areas to four or five."""
    tails = (math.erfc(abs(keep(z)) / math.sqrt(2)) / 2 for keep in kept_to(places=(2,)))
    return {2 * keep(tail) for tail in tails for keep in kept_to(places=(4, 5))}
