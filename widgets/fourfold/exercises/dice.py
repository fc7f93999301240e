"""Random choices that depend on the seed alone, and on no library's generator.

Students' saved work depends on these streams. Changing this file, or the order or ranges of a problem's
draws, changes the problems that a seed gives.
"""

import hashlib
from collections.abc import Callable, Iterable
from numbers import Integral
from typing import TypeVar

T = TypeVar("T")

# Each is over a hundred times what the most demanding of our own problems needs on average.
MOST_THROWS, MOST_DRAWS = 200_000, 10_000


class Dice:
    """The throws follow from `key`. `seed` is the student's, for problems that share one study."""

    def __init__(self, key: str, seed: str = "") -> None:
        self._key, self.seed, self.throws = key, seed, 0

    def between(self, low: int, high: int) -> int:
        """A whole number from low to high, both included."""
        if not (isinstance(low, Integral) and isinstance(high, Integral)):
            raise ValueError(
                f"dice.between takes whole numbers, not {low!r} and {high!r}. For a decimal, divide the "
                "result, as in dice.between(10, 90) / 100."
            )
        if low > high:
            raise ValueError(f"dice.between takes the lower limit first, but {low} is above {high}.")
        if self.throws >= MOST_THROWS:
            raise ValueError(f"The dice were thrown {MOST_THROWS:,} times. Can its condition ever be met?")
        digest = hashlib.sha256(f"{self._key}\n{self.throws}".encode(errors="surrogatepass")).digest()
        self.throws += 1
        return int(low) + int.from_bytes(digest) % (int(high) - int(low) + 1)

    def choice(self, items: Iterable[T]) -> T:
        if not (listed := _in_order(items)):
            raise ValueError("dice.choice was given nothing to choose from.")
        return listed[self.between(0, len(listed) - 1)]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        left = _in_order(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(len(left))]

    def counts(self, rows: int, columns: int, low: int, high: int) -> list[list[int]]:
        return [[self.between(low, high) for _ in range(columns)] for _ in range(rows)]

    def until(self, draw: Callable[[], T], suits: Callable[[T], object]) -> T:
        """Draw until the result suits. Unlike starting the problem again, this keeps its earlier draws."""
        for _ in range(MOST_DRAWS):
            if suits(result := draw()):
                return result
        raise ValueError(f"None of {MOST_DRAWS:,} draws met the condition of dice.until.")


def _in_order(items: Iterable[T]) -> list[T]:
    if isinstance(items, set | frozenset):
        raise ValueError("The dice need a list, not a set, whose order can differ each time Python starts.")
    return list(items)
