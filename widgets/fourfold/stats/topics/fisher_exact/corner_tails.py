"""The tails of many hypergeometric distributions, in a time that does not grow with the counts.

Each column of `cells` is a 2×2 table: the two cells that fall along its tail, and then the two that rise.
"""

import numpy as np
from numpy.polynomial.legendre import leggauss

from fourfold.stats.core.results import Floats
from fourfold.stats.core.tails import Numbers

DEPTH = 36  # A tail ends where its logarithm has fallen by this much.
MOST_TERMS = 256  # A longer tail is smooth enough to integrate, and that is then quicker.
NODES, WEIGHTS = leggauss(24)
DIRECTIONS = np.array([[-1], [-1], [1], [1]])


def relative_tails(cells: Floats) -> Floats:
    """The chance of each table or one farther from the mode, over the chance of that table."""
    is_large = cells.min(axis=0) > MOST_TERMS
    if not is_large.any():
        return _summed(cells)
    lengths, tails = _lengths(cells), np.empty(cells.shape[1])
    is_long = is_large & (lengths > MOST_TERMS)
    tails[is_long] = _integrated(cells[:, is_long], lengths[is_long])
    tails[~is_long] = _summed(cells[:, ~is_long])
    return tails


def _summed(cells: Floats) -> Floats:
    """Each term comes from the one before it."""
    count = cells.shape[1]
    factors = cells + (DIRECTIONS > 0)
    tails, which, term, total = np.zeros(count), np.arange(count), np.ones(count), np.ones(count)
    while which.size:
        for _ in range(8):
            term *= factors[0] * factors[1] / (factors[2] * factors[3])
            total += term
            factors += DIRECTIONS
        tails[which] = total
        going = np.flatnonzero(term > 1e-14)
        which, factors, term, total = which[going], factors.take(going, axis=1), term[going], total[going]
    return tails


def _lengths(cells: Floats) -> Floats:
    """About how many terms each tail has, from the slope and the curvature of their logarithms."""
    middles = cells + 0.5
    slope, curvature = _slope(middles), (1 / middles).sum(axis=0)
    return (np.sqrt(slope**2 + 2 * DEPTH * curvature) + slope) / curvature


def _slope(middles: Floats) -> Floats:
    return np.log(middles[0] * middles[1] / (middles[2] * middles[3]))


def _integrated(cells: Floats, lengths: Floats) -> Floats:
    """The Euler–Maclaurin formula for midpoints, with its integral by Gauss–Legendre quadrature."""
    middles = cells + 0.5
    slope = _slope(middles)

    def term(steps: Numbers) -> Floats:
        # By Stirling's series, log n! is m log m − m − 1/(24m) and a constant, with m = n + ½.
        moves = DIRECTIONS * steps
        moved = middles + moves
        growth = moved * np.log1p(moves / middles) + moves / (24 * middles * moved)
        return np.exp(slope * steps - growth.sum(axis=0))

    heights = (term(lengths * (node + 1) / 2 - 0.5) for node in NODES)
    integral = lengths / 2 * sum(weight * height for weight, height in zip(WEIGHTS, heights, strict=True))
    first_difference = 1 - term(-1)
    third_difference = term(1) - term(-2) - 3 * first_difference
    return integral + first_difference / 24 - 17 * third_difference / 5760
