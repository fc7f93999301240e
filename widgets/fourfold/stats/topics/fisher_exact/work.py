"""The limits past which an exact p-value is given up. They count work, not time, so every machine agrees."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fourfold.stats.core.progress import with_progress
from fourfold.stats.core.tails import Numbers
from fourfold.stats.topics.fisher_exact.ragged import batches

MAX_STEPS = 70_000_000  # A step takes about a tenth of a microsecond.
MAX_HELD = 9_000_000  # Edges and paths held at once. This and the next keep the memory under 1 GB.
MAX_AT_ONE_NODE = 2_000_000
FAIR_SAMPLE = 8  # Batches.
GOLDEN_RATIO = 1.618033988749895

Columns = tuple[NDArray[Any], ...]


class TooMuchWork(Exception):
    pass


class Budget:
    """What is left of the limits. Each charge has a forecast, so a hopeless table is given up early."""

    def __init__(self) -> None:
        self.steps: float = MAX_STEPS
        self.room = MAX_HELD

    def spend(self, sizes: Numbers, steps_each: float, times: float) -> None:
        """Pay for `sizes` items at the nodes, if there is enough to do so that many `times`."""
        steps = steps_each * sizes.sum(dtype=float)
        if steps * max(times, 1) > self.steps or sizes.max(initial=0) > MAX_AT_ONE_NODE:
            raise TooMuchWork
        self.steps -= steps

    def gather(self, sizes: Numbers, keep: Callable[[slice], Columns], times: float = 1) -> Columns:
        """Hold what `keep` gives for each batch of nodes, if there is room to do so that many `times`.

        The batches are taken in a scattered order, so that the first few show how much there will be.
        """
        runs, parts, held = batches(sizes), {}, 0
        scattered = sorted(range(len(runs)), key=lambda k: k * GOLDEN_RATIO % 1)
        for k in with_progress(scattered, "Fisher's exact test"):
            parts[k] = keep(runs[k])
            held += len(parts[k][0])
            forecast = held * times * len(runs) / len(parts) if len(parts) >= FAIR_SAMPLE else 0
            self.check_room(max(held, forecast))
        self.room -= held
        return tuple(map(np.concatenate, zip(*(parts[k] for k in sorted(parts)), strict=True)))

    def release(self, items: int) -> None:
        self.room += items

    def check_room(self, items: float) -> None:
        if items > self.room:
            raise TooMuchWork
