"""Random numbers that depend on the seed alone.

NumPy may change how its `Generator` draws from one release to the next. It has frozen `RandomState`, so the
simulated figures in the lessons come out the same under every version.
"""

from typing import Any

import numpy as np

PIECE = 50_000_000
MOST_TRIES = 30  # A change to this changes what a seed gives for large tables.


class Stream(np.random.RandomState):
    """On Windows and in a browser, RandomState's counts have 32 bits, and their products would overflow."""

    def binomial(self, n: Any, p: Any, size: Any = None) -> Any:
        draw = super().binomial
        return sum(_wide(draw(piece, p, size)) for piece in _pieces(n))

    def multinomial(self, n: Any, pvals: Any, size: Any = None) -> Any:
        draw = super().multinomial
        return sum(_wide(draw(int(piece), pvals, size)) for piece in _pieces(n))

    def hypergeometric(self, ngood: Any, nbad: Any, nsample: Any, size: Any = None) -> Any:
        """Where that is much quicker, draw those who are left out of the sample instead."""
        left_out = _wide(ngood) + nbad - nsample
        is_inverted = _is_slow_to_draw(ngood, nbad, nsample)
        taken = np.where(is_inverted, np.maximum(left_out, 1), nsample)  # NumPy refuses to draw nothing.
        good = _wide(super().hypergeometric(_narrow(ngood), _narrow(nbad), _narrow(taken), size))
        return np.where(is_inverted, ngood - good * (left_out > 0), good)


def stream(seed: int) -> Stream:
    return Stream(np.random.PCG64(seed))  # By itself, RandomState takes no seed above 32 bits.


def _pieces(trials: Any) -> list[Any]:
    """Numbers of trials that add up to `trials`. With more than PIECE, NumPy's own arithmetic overflows."""
    starts = range(0, max(int(np.max(trials)), 1), PIECE)
    return [np.clip(_narrow(trials) - start, 0, PIECE) for start in starts]


def _is_slow_to_draw(ngood: Any, nbad: Any, nsample: Any) -> Any:
    """RandomState draws by rejection, from a range as wide as if the sample were drawn with replacement.

    For a sample of nearly everyone that is far too wide, and one draw can take thousands of tries.
    """
    total = _wide(ngood) + nbad
    variance_each = (ngood / total) * (nbad / total)
    return nsample * variance_each + 0.5 > MOST_TRIES**2 * ((total - nsample) * variance_each + 0.5)


def _narrow(counts: Any) -> Any:
    return np.asarray(counts, dtype=np.int32)  # No table holds more than 10⁹.


def _wide(counts: Any) -> Any:
    return np.asarray(counts, dtype=np.int64)
