"""Tables and distributions that the problems of several topics work out."""

from decimal import Decimal
from math import comb


def in_digits(probability: float) -> str:
    """Three significant digits, and never as 2e-05."""
    return f"{Decimal(f'{probability:.3g}'):f}"


def null_distribution(counts: list[list[int]]) -> dict[int, float]:
    """The probability of each top left count x that the totals allow."""
    (a, b), (c, d) = counts
    n1, n2, s = a + b, c + d, a + c
    possible = range(max(0, s - n2), min(n1, s) + 1)
    return {x: comb(n1, x) * comb(n2, s - x) / comb(n1 + n2, s) for x in possible}


def unpaired(counts: list[list[int]]) -> list[list[int]]:
    """The two margins, as if they were independent samples."""
    (a, b), (c, d) = counts
    return [[a + b, c + d], [a + c, b + d]]


def extreme_tables(n: int, y1: int, y2: int) -> tuple[list[list[int]], list[list[int]]]:
    """The tables with these totals that have the fewest and the most discordant pairs."""
    fewest, most = ([[a, y1 - a], [y2 - a, n - y1 - y2 + a]] for a in (min(y1, y2), max(0, y1 + y2 - n)))
    return fewest, most
