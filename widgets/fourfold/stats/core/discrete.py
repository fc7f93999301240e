"""Discrete null distributions, in the form that pictures and simulations use."""

import math
from dataclasses import dataclass

from fourfold.base.counts import Counts
from fourfold.stats.core.results import Floats


@dataclass(frozen=True, eq=False)
class Discrete:
    """Consecutive whole values, their probabilities, and the weight of each in the observed value's tail."""

    values: Counts
    probabilities: Floats
    weights: Floats
    observed: int

    def span(self) -> tuple[int, int]:
        """The values worth showing: the bulk, and the observed one if it is not too far out."""
        mean = float(self.values @ self.probabilities)
        spread = math.sqrt((self.values - mean) ** 2 @ self.probabilities)
        reach = max(4.5 * spread, min(1.1 * abs(self.observed - mean), 12 * spread), 8)
        return max(int(self.values[0]), math.floor(mean - reach)), min(
            int(self.values[-1]), math.ceil(mean + reach)
        )
