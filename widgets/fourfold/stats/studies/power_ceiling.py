"""A sample size below which no exact test can reach a given power, by the Neyman–Pearson lemma."""

from bisect import bisect_left

import numpy as np

from fourfold.stats.core.binomial import MAX_GROUP, binomial_rows, likely_counts
from fourfold.stats.core.tails import ratio_or_zero

EXACT_TESTS = ("fisher", "barnard", "boschloo")  # Their Type I error rate is never above alpha.
MARGIN = 1e-6  # For rounding, in the power and in the level.


def least_size(p1: float, p2: float, power: float, alpha: float, alternative: str) -> int:
    """The size of each sample at which the most powerful test reaches `power`. It has no sawtooth."""

    def ceiling(n: int) -> float:
        return _most_power(n, p1, p2, alpha * (1 + MARGIN), alternative)

    return bisect_left(range(MAX_GROUP + 1), power - MARGIN, lo=1, key=ceiling)


def _most_power(n: int, p1: float, p2: float, alpha: float, alternative: str) -> float:
    """Against p₁ = p₂ = their mean, reject the tables by their likelihood ratio until alpha is spent."""
    x = np.union1d(likely_counts(n, p1), likely_counts(n, p2))
    first, second, common = binomial_rows(n, [p1, p2, (p1 + p2) / 2])[:, x]
    true, null = np.outer(first, second), np.outer(common, common)
    if alternative == "two-sided":  # Such a test has the same power if p₁ and p₂ change places.
        true = (true + true.T) / 2
    order = np.argsort(ratio_or_zero(null, true + null), axis=None)
    spent, gained = (np.append(0, chances.ravel()[order].cumsum()) for chances in (null, true))
    return float(np.interp(alpha, spent, gained))
