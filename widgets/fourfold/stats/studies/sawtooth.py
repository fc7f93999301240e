"""The exact power of a χ² test on two equal samples, at every sample size at once."""

from functools import cache, lru_cache

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from fourfold.base.counts import Counts
from fourfold.stats.core.results import Floats
from fourfold.stats.core.tails import chi2_tail, rejects
from fourfold.stats.topics.chi_square.independence import chi_square_statistic


def power_by_size(test: str, largest: int, p1: float, p2: float, alpha: float) -> Floats:
    """The two-sided power of "pearson" or "yates" with 0, 1, …, `largest` subjects in each sample."""
    first, second = _binomials(largest, p1), _binomials(largest, p2)
    cutoffs = _cutoffs(test, largest, alpha)

    def chance_of_trailing(leader: Floats, trailer: Floats) -> Floats:
        fewer_than = trailer.cumsum(axis=1) - trailer
        return np.vecdot(leader, np.take_along_axis(fewer_than, cutoffs, axis=1))

    return np.minimum(chance_of_trailing(first, second) + chance_of_trailing(second, first), 1)


@cache
def _cutoffs(test: str, largest: int, alpha: float) -> Counts:
    """For each [n, x], the test rejects x successes against fewer than this many. Found by bisection."""
    n, x = np.tril_indices(largest + 1)
    low, high = np.zeros_like(x), x
    for _ in range(largest.bit_length()):
        middle = (low + high) // 2
        tables = np.array([[x, n - x], [middle, n - middle]], dtype=np.int64).transpose(2, 0, 1)
        rejected = rejects(chi2_tail(chi_square_statistic(tables, test), 1), alpha)
        low, high = np.where(rejected, middle + 1, low), np.where(rejected, high, middle)
    cutoffs = np.zeros((largest + 1, largest + 1), dtype=np.intp)
    cutoffs[n, x] = low
    return cutoffs


@lru_cache(maxsize=4)
def _binomials(largest: int, p: float) -> Floats:
    """The probability of x successes in n trials, at [n, x]."""
    n, x = np.tril_indices(largest + 1)
    k = np.arange(largest + 1)
    factorials = gammaln(k + 1)
    successes, failures = xlogy(k, p) - factorials, xlog1py(k, -p) - factorials
    probabilities = np.zeros((largest + 1, largest + 1))
    probabilities[n, x] = np.exp(factorials[n] + successes[x] + failures[n - x])
    return probabilities
