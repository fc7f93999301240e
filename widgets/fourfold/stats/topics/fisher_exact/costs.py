"""A table's *cost*, Σ log nᵢⱼ!, and bounds on what the rest of an unfinished table can cost.

With the margins fixed, a table's probability is a constant over the product of its cells' factorials. So it
is at most as probable as the observed one if its cost is at least as large.

The bounds take many unfinished tables at once. Row i of table k has `left[i, k]` to place. The rows from
`row` on must put `wanted[k]` in the present column, and the `later` columns, of these totals, take the rest.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.special import gammaln

from fourfold.base.counts import Counts
from fourfold.stats.core.results import Floats
from fourfold.stats.core.tails import Numbers

LOG_FACTORIALS = gammaln(np.arange(2**16) + 1.0)


def log_factorial(counts: Numbers) -> Floats:
    try:
        return LOG_FACTORIALS.take(counts.astype(np.intp, copy=False))
    except IndexError:
        return gammaln(counts + 1.0)


def least_cost(left: Counts, wanted: Counts, row: int, later: Sequence[int]) -> Floats:
    """No ending costs less than this.

    Let E be the cells' expected counts. Σ n log E is the same for every ending, and log n! − n log E is least
    at n = ⌊E⌋. So no ending costs less than Σ [log ⌊E⌋! + (E − ⌊E⌋) log E].
    """

    def bound(expected: Floats) -> Floats:
        whole = expected.astype(np.intp)
        return (log_factorial(whole) + (expected - whole) * np.log(expected + 1e-300)).sum(axis=0)

    present = left[row:] * (wanted / np.maximum(left[row:].sum(axis=0), 1))
    least, rest = bound(present), left.astype(float)
    rest[row:] -= present
    for total, repeats in Counter(later).items():
        least += repeats * bound(rest * (total / sum(later)))
    return np.maximum(least, 0)


def greatest_cost(left: Counts, wanted: Counts, later: Sequence[int]) -> Floats:
    """No ending costs more than this: as if each row, or each column, had the largest cells to itself."""

    def heaped(amounts: Counts, capacities: Counts) -> Floats:
        cost = np.zeros(len(wanted))
        for capacity in np.sort(capacities, axis=0)[::-1]:
            cells = np.minimum(amounts, capacity)
            cost += log_factorial(cells).sum(axis=0)
            amounts = amounts - cells
            if not amounts.any():
                break
        return cost

    last = left.sum(axis=0) - wanted - sum(later[:-1])
    columns = np.array(np.broadcast_arrays(wanted, *later[:-1], last))
    return np.minimum(heaped(left, columns), heaped(columns, left))
