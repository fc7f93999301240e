"""Each category of a square table against the rest, all at once, which is quick enough for a drag."""

import numpy as np

from fourfold.data.counts import Counts
from fourfold.stats.core.results import Estimate
from fourfold.stats.core.tails import critical_z, ratio
from fourfold.stats.topics.mcnemar.paired_difference import standard_error, tango
from fourfold.stats.topics.two_sample_z.difference import difference_estimate


def category_shifts(counts: Counts, confidence_level: float) -> list[Estimate]:
    """Each category's first share minus its second, with Tango's interval."""
    n = int(counts.sum())
    left, joined = ((counts.sum(axis=axis) - counts.diagonal()).astype(float) for axis in (1, 0))
    limits = tango(left, joined, n, critical_z(confidence_level)) if n else np.full((2, len(left)), np.nan)
    return [
        difference_estimate(
            "Shift", "tango", ratio(b - c, n), ends, standard_error(b, c, n), confidence_level, "two-sided"
        )
        for b, c, ends in zip(left, joined, zip(*limits, strict=True), strict=True)
    ]
