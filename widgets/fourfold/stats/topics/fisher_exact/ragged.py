"""Many lists of different lengths, laid end to end in one array."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from fourfold.stats.core.results import Floats
from fourfold.stats.core.tails import Numbers

Indices = NDArray[np.intp]

BATCH = 2**15  # Items worked on at once: few enough to stay in the processor's cache.


def batches(sizes: Numbers) -> list[slice]:
    """Runs of whole lists, each run with about `BATCH` items. There is always one, if only an empty one."""
    batch = (sizes.cumsum(dtype=np.int64) - sizes) // BATCH
    starts = (np.flatnonzero(np.diff(batch)) + 1).tolist()
    return [slice(start, end) for start, end in pairwise([0, *starts, len(sizes)])]


def spread_out(starts: Numbers, sizes: Numbers) -> tuple[Indices, Numbers]:
    """Every (k, starts[k] + place) with place below sizes[k]."""
    sizes = sizes.astype(np.intp)
    k = np.repeat(np.arange(len(sizes)), sizes)
    return k, np.arange(len(k)) + (starts - sizes.cumsum() + sizes)[k]


def first_above(value: Callable[[Numbers], Floats], limit: Floats, start: Numbers, end: Numbers) -> Numbers:
    """Where in each range a rising `value` first exceeds `limit`, or else the range's `end`.

    An empty range is asked for its value at `end - 1`, and the answer is not used.
    """
    below, last = start - 1, end - 1
    for power in reversed(range(int((end - start).max(initial=0)).bit_length())):
        trial = np.minimum(below + 2**power, last)
        below += (trial - below) * (value(trial) <= limit)
    return below + 1


def tail_sums(owner: Indices, values: Floats) -> Floats:
    """Each value plus the later ones of its owner. Differences of one long sum would lose the tiny tails."""
    tails, reach = values.copy(), 1
    while (same := owner[reach:] == owner[:-reach]).any():
        tails[:-reach] += tails[reach:] * same
        reach *= 2
    return tails
