"""The methods of the course that suit a design, for problems in which the student chooses."""

from collections.abc import Iterable
from dataclasses import replace
from math import erf, isfinite, sqrt
from typing import get_args

from fourfold import stats
from fourfold.exercises.helpers.rounding import TERM, from_normal_table
from fourfold.stats.core.results import Estimate, HypothesisTest
from fourfold.stats.core.tails import chi2_tail, critical_z
from fourfold.stats.topics.chi_square.independence import ChiSquareMethod
from fourfold.stats.topics.fisher_exact.fisher import FisherMethod


def independent_tests(counts: list[list[int]], large: bool) -> list[HypothesisTest]:
    """All but the `unconditional_tests`, which take far longer."""
    exact: list[HypothesisTest] = [stats.fisher_exact(counts, method=m) for m in get_args(FisherMethod)]
    return [*large_sample_tests(counts), *exact] if large else exact


def large_sample_tests(counts: list[list[int]]) -> list[HypothesisTest]:
    chi_square = (stats.chi_square(counts, method=m) for m in get_args(ChiSquareMethod))
    return [*chi_square, *(stats.two_sample_z(counts, method=m) for m in ("unpooled", "score"))]


def unconditional_tests(counts: list[list[int]]) -> list[HypothesisTest]:
    boschloo = min(
        (
            stats.unconditional_exact(counts, method="boschloo", alternative=side)
            for side in ("less", "greater")
        ),
        key=lambda test: test.pvalue,
    )
    return [
        *(stats.unconditional_exact(counts, method=m) for m in ("barnard", "boschloo")),
        replace(boschloo, pvalue=2 * boschloo.pvalue),  # SciPy doubles a tail.
    ]


def paired_tests(counts: list[list[int]], large: bool) -> list[HypothesisTest]:
    exact: list[HypothesisTest] = [stats.mcnemar(counts, method=m) for m in ("exact", "mid-p")]
    if not large:
        return exact
    approximate = (stats.mcnemar(counts, method=m) for m in ("asymptotic", "corrected"))
    return [*approximate, stats.marginal_homogeneity(counts, method="wald"), *exact]


def score_intervals_for_relative_risk(counts: list[list[int]]) -> tuple[Estimate, Estimate]:
    """Koopman's 95% CI, and Miettinen and Nurminen's, whose variance is N/(N − 1) times as large."""
    total = sum(map(sum, counts))
    z = critical_z(0.95) * sqrt(total / (total - 1))
    wider = stats.relative_risk(counts, method="koopman", confidence_level=erf(z / sqrt(2)))
    return (
        stats.relative_risk(counts, method="koopman"),
        replace(wider, title="Relative risk, Miettinen–Nurminen CI", confidence_level=0.95),
    )


def p_values(tests: Iterable[HypothesisTest]) -> set[float]:
    """The tests' p-values, also as they come from a rounded statistic or a printed table."""
    found = set()
    for test in tests:
        found.add(test.pvalue)
        if not isfinite(test.statistic):
            continue
        if test.df:
            found |= {float(chi2_tail(term(test.statistic), test.df)) for term in TERM}
        if test.df == 1:
            found |= from_normal_table(sqrt(test.statistic))
    return found
