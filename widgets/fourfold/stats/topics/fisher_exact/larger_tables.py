"""Fisher's test for tables larger than 2×2 (Freeman and Halton 1951): exact if it can be, or else sampled."""

import math
from contextlib import suppress

import numpy as np

from fourfold.data.counts import Counts
from fourfold.stats.core.hypergeometric import shuffled_tables
from fourfold.stats.core.streams import stream
from fourfold.stats.topics.fisher_exact.network import TooMuchWork, log_factorial, tail_chances

MAX_DRAWS = 100_000
MAX_DRAWN_CELLS = 5_000_000


def larger_table(
    counts: Counts, tie_weight: float, seed: int
) -> tuple[float, float, float | None, tuple[str, ...]]:
    """The table's probability, its p-value, the Monte Carlo error if there is one, and notes."""
    observed = log_factorial(counts).sum()
    constant = sum(log_factorial(counts.sum(axis)).sum() for axis in (0, 1)) - log_factorial(counts.sum())
    probability = math.exp(constant - observed)
    tolerance = 1e-7 + 1e-15 * observed

    with suppress(TooMuchWork):
        rarer, with_ties = tail_chances(counts, tolerance)
        return probability, min(rarer + tie_weight * (with_ties - rarer), 1), None, ()

    draws = min(MAX_DRAWS, MAX_DRAWN_CELLS // counts.size)
    cost = log_factorial(shuffled_tables(counts, draws, stream(seed))).sum(axis=(1, 2))
    counted = np.where(abs(cost - observed) <= tolerance, tie_weight, cost > observed)
    pvalue = float(counted.sum() + tie_weight) / (draws + 1)
    error = math.sqrt(pvalue * (1 - pvalue) / draws)
    note = (
        f"An exact answer would take too much work. This is a Monte Carlo p-value from {draws:,} "
        f"random tables (seed {seed}), with standard error {error:.2g}; "
        f"it cannot fall below {tie_weight / (draws + 1):.1g}."
    )
    return probability, pvalue, error, (note,)
