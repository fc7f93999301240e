"""Where the course's methods lead on a study's counts, used rightly or with a slip."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from math import sqrt

import numpy as np

from fourfold import stats
from fourfold.base.counts import Counts
from fourfold.data.pairs import IncompletePairs
from fourfold.exercises.helpers import suitable
from fourfold.exercises.helpers.tables import unpaired
from fourfold.exercises.topics.case_study.accounts import Account, Scenario
from fourfold.exercises.topics.case_study.datafile import GAP, NO, YES, Cell
from fourfold.exercises.topics.case_study.effects import (
    AS_ASKED,
    Direction,
    Interval,
    Measure,
    with_wald_test,
)
from fourfold.exercises.topics.case_study.profile_likelihood import profile_interval
from fourfold.exercises.topics.case_study.slips import NO_SLIPS, Slip, Slips
from fourfold.stats.core.approximation import small_expected_counts
from fourfold.stats.core.hypergeometric import top_left_distribution
from fourfold.stats.core.results import Estimate, Floats, HypothesisTest
from fourfold.stats.core.tails import chi2_tail
from fourfold.stats.topics.chi_square.independence import expected_counts
from fourfold.stats.topics.odds_ratio.ratios import conditional_solutions, ratio_estimate

Rows = list[list[int]]
Order = tuple[str, ...]
OF_PROPORTIONS = (Measure.DIFFERENCE, Measure.RELATIVE_RISK)


class Analysis:
    """`test` and `effect` are the course's first choice. `tests` and `intervals` list all that is valid.

    `totals` has each side's yeses and noes, whatever the pairs or strata. `scope` ends the name of a method
    that leaves some of the data out.
    """

    totals: Rows
    scope = ""

    def test(self) -> HypothesisTest:
        raise NotImplementedError

    def effect(self) -> Estimate:
        raise NotImplementedError

    @cached_property
    def tests(self) -> list[HypothesisTest]:
        return list(self._tests())

    @cached_property
    def slow_tests(self) -> list[HypothesisTest]:
        return []

    @cached_property
    def intervals(self) -> list[Interval]:
        return list(self._intervals())

    def estimates_without_intervals(self) -> Iterator[tuple[Measure, float]]:
        yield from ()

    def _tests(self) -> Iterator[HypothesisTest]:
        raise NotImplementedError

    def _intervals(self) -> Iterator[Interval]:
        raise NotImplementedError


def _tests_of(intervals: Iterable[Interval]) -> Iterator[HypothesisTest]:
    return (interval.test for interval in intervals if interval.test)


@dataclass
class TwoGroups(Analysis):
    totals: Rows
    large: bool = True
    measures: tuple[Measure, ...] = (*OF_PROPORTIONS, Measure.ODDS_RATIO)
    scope: str = ""

    def test(self) -> HypothesisTest:
        return stats.chi_square(self.totals) if self.large else stats.fisher_exact(self.totals)

    def effect(self) -> Estimate:
        if Measure.DIFFERENCE in self.measures:
            return stats.difference(self.totals, method="newcombe")
        return stats.odds_ratio(self.totals)

    @cached_property
    def slow_tests(self) -> list[HypothesisTest]:
        return suitable.unconditional_tests(self.totals)

    def estimates_without_intervals(self) -> Iterator[tuple[Measure, float]]:
        if not self.large:
            yield Measure.ODDS_RATIO, stats.odds_ratio(self.totals).estimate

    def _tests(self) -> Iterator[HypothesisTest]:
        yield from suitable.independent_tests(self.totals, self.large)
        if self.large:
            yield from _tests_of(self.intervals)

    def _intervals(self) -> Iterator[Interval]:
        found = chain(self._for_large_counts() if self.large else (), self._for_any_counts())
        return (interval for interval in found if interval.measure in self.measures)

    def _for_any_counts(self) -> Iterator[Interval]:
        counts, score = self.totals, stats.two_sample_z(self.totals, method="score")
        yield Interval(Measure.DIFFERENCE, stats.difference(counts, method="newcombe"))
        yield Interval(Measure.DIFFERENCE, stats.difference(counts, method="miettinen-nurminen"), score)
        yield with_wald_test(Measure.DIFFERENCE, stats.difference(counts, method="agresti-caffo"))
        koopman, miettinen_nurminen = suitable.score_intervals_for_relative_risk(counts)
        yield Interval(Measure.RELATIVE_RISK, koopman, stats.chi_square(counts))
        yield Interval(Measure.RELATIVE_RISK, miettinen_nurminen, score)
        yield Interval(Measure.ODDS_RATIO, stats.odds_ratio(counts, method="conditional"))
        yield with_wald_test(Measure.ODDS_RATIO, stats.odds_ratio(counts, method="haldane"))

    def _for_large_counts(self) -> Iterator[Interval]:
        wald = stats.difference(self.totals, method="wald")
        yield with_wald_test(Measure.DIFFERENCE, wald)
        # R's prop.test widens Wald's interval by a continuity correction, and pairs it with Yates's test.
        correction = min(sum(0.5 / sum(row) for row in self.totals), abs(wald.estimate))
        corrected = replace(wald, low=wald.low - correction, high=wald.high + correction)
        yield Interval(Measure.DIFFERENCE, replace(corrected, title=f"{wald.title}, corrected"))
        yield with_wald_test(Measure.RELATIVE_RISK, stats.relative_risk(self.totals, method="katz"))
        yield with_wald_test(Measure.ODDS_RATIO, stats.odds_ratio(self.totals, method="woolf"))
        if profile := profile_interval([self.totals]):
            yield Interval(Measure.ODDS_RATIO, profile)


class LargeSampleOnly(TwoGroups):
    """The methods that small counts rule out, and none that they allow."""

    @cached_property
    def slow_tests(self) -> list[HypothesisTest]:
        return []

    def _tests(self) -> Iterator[HypothesisTest]:
        yield from suitable.large_sample_tests(self.totals)
        yield from _tests_of(chain(self.intervals, self._for_any_counts()))

    def _intervals(self) -> Iterator[Interval]:
        return self._for_large_counts()


class Pairs(Analysis):
    """The gaps were made by lot, so the complete pairs alone give a valid answer too."""

    def __init__(self, data: IncompletePairs) -> None:
        self.data, self.pairs = data, data.pairs.counts.tolist()
        self.has_gaps = bool(data.first_only.any() or data.second_only.any())
        self.totals = [
            (data.pairs.counts.sum(axis=1) + data.first_only).tolist(),
            (data.pairs.counts.sum(axis=0) + data.second_only).tolist(),
        ]

    def test(self) -> HypothesisTest:
        return stats.incomplete_pairs(self.data) if self.has_gaps else stats.mcnemar(self.pairs)

    def effect(self) -> Estimate:
        if self.has_gaps:
            return stats.incomplete_difference(self.data)
        return stats.paired_difference(self.pairs, method="tango")

    def estimates_without_intervals(self) -> Iterator[tuple[Measure, float]]:
        if self.has_gaps:
            yield Measure.DIFFERENCE, stats.difference(self.totals).estimate
        for p1, p2 in self._proportions():
            yield Measure.RELATIVE_RISK, p1 / p2
            yield Measure.ODDS_RATIO, p1 * (1 - p2) / (p2 * (1 - p1))

    def _tests(self) -> Iterator[HypothesisTest]:
        yield from suitable.paired_tests(self.pairs, large=True)
        for method in ("likelihood-ratio", "combined"):
            yield stats.incomplete_pairs(self.data, method=method)
        yield from _tests_of(self.intervals)

    def _intervals(self) -> Iterator[Interval]:
        yield Interval(Measure.DIFFERENCE, stats.paired_difference(self.pairs, method="tango"))
        for method in ("wald", "bonett-price"):
            yield with_wald_test(Measure.DIFFERENCE, stats.paired_difference(self.pairs, method=method))
        yield Interval(Measure.DIFFERENCE, stats.incomplete_difference(self.data))
        if shift := stats.marginal_homogeneity(self.pairs, method="mean-score", scores=[1, 0]).mean_shift:
            yield Interval(Measure.DIFFERENCE, shift)
        yield Interval(Measure.MATCHED_ODDS_RATIO, stats.paired_odds_ratio(self.pairs))
        (_, b), (c, _) = self.pairs
        if b and c:  # The Mantel–Haenszel interval, with each pair as a stratum, comes to this.
            error = sqrt(1 / b + 1 / c)
            wald = ratio_estimate(
                "Matched-pairs odds ratio, Wald CI", "wald", b / c, error, 0.95, "two-sided", []
            )
            yield with_wald_test(Measure.MATCHED_ODDS_RATIO, wald)

    def _proportions(self) -> list[tuple[float, float]]:
        """By EM, from everyone's totals, and from the pairs. Only an interval must allow for the pairing."""
        fit = stats.incomplete_pairs(self.data)
        counted = [(a / (a + b), c / (c + d)) for (a, b), (c, d) in (self.totals, unpaired(self.pairs))]
        return [(fit.p1, fit.p2), *counted]


class Strata(Analysis):
    def __init__(self, tables: list[Rows]) -> None:
        self.tables, self.totals = tables, np.sum(tables, axis=0).tolist()

    def test(self) -> HypothesisTest:
        return stats.cochran_mantel_haenszel(self.tables)

    def effect(self) -> Estimate:
        return stats.common_odds_ratio(self.tables)

    def _tests(self) -> Iterator[HypothesisTest]:
        fit, usual = stats.logistic(self.tables), self.test()
        yield from (usual, fit.likelihood_ratio, fit.score, fit.wald, *_tests_of(self.intervals))
        # R's mantelhaen.test takes ½ off the summed deviation.
        deviation = abs(sum(table[0][0] - stats.chi_square(table).expected[0, 0] for table in self.tables))
        if deviation >= 0.5:
            corrected = usual.statistic * (1 - 0.5 / deviation) ** 2
            yield replace(usual, statistic=corrected, pvalue=float(chi2_tail(corrected, 1)))
        excess, chances = self._exact_distribution()
        no_likelier = chances <= chances[excess == 0] * (1 + 1e-7)
        smaller_tail = min(chances[excess <= 0].sum(), chances[excess >= 0].sum())
        # R reports the first. The second goes with the exact CI.
        for pvalue in (chances[no_likelier].sum(), min(2 * smaller_tail, 1)):
            yield replace(usual, title="Exact test within strata", df=None, pvalue=float(pvalue))

    def _intervals(self) -> Iterator[Interval]:
        usual, (excess, chances) = self.effect(), self._exact_distribution()
        yield with_wald_test(Measure.ADJUSTED_ODDS_RATIO, usual)
        estimate, low, high = conditional_solutions(excess, np.log(chances), 0, 10, 0.025)
        exact = replace(usual, title="Common odds ratio, exact CI", estimate=estimate, low=low, high=high)
        for result in filter(None, (stats.logistic(self.tables), exact, profile_interval(self.tables))):
            yield Interval(Measure.ADJUSTED_ODDS_RATIO, result)

    def _exact_distribution(self) -> tuple[Counts, Floats]:
        """Of the summed first cells, less the observed sum. Lesson 6 names R's exact test, which uses it."""
        lowest, chances = 0, np.ones(1)
        for (a, b), (c, d) in self.tables:
            cells, probabilities = top_left_distribution(a + b, c + d, a + c)
            lowest, chances = lowest + cells[0] - a, np.convolve(chances, probabilities)
        return lowest + np.arange(len(chances)), chances


def analyses(
    account: Account, cells: Counter[Cell], slips: Slips = NO_SLIPS, direction: Direction = AS_ASKED
) -> list[Analysis]:
    """The valid analyses, the usual one first. With a slip of method, each way to make it."""
    sides = account.sides[::-1] if direction.swaps_sides else account.sides
    responses = (NO, YES) if direction.swaps_responses else (YES, NO)
    if account.scenario.is_paired:
        paired = Pairs(_as_pairs(cells, responses, is_reversed=direction.swaps_sides))
        if Slip.IGNORES_PAIRS in slips:
            complete = [unpaired(paired.pairs)] if paired.has_gaps else []
            return [TwoGroups(counts) for counts in (paired.totals, paired.pairs, *complete)]
        has_unpaired = account.scenario is Scenario.PAIRS_WITH_GAPS and paired.has_gaps
        return [paired, *_independent_parts(paired)] if has_unpaired else [paired]
    layers: list[Cell] = [(stratum,) for stratum in account.strata] or [()]
    strata = Strata([[[cells[*layer, group, x] for x in responses] for group in sides] for layer in layers])
    merged = strata.totals
    if Slip.INVENTS_PAIRS in slips:
        return [Pairs(IncompletePairs(merged, [0, 0], [0, 0]))]
    if account.scenario is Scenario.CONFOUNDED and Slip.IGNORES_CONFOUNDER not in slips:
        return [strata]
    if account.scenario is Scenario.CASE_CONTROL:
        if Slip.COMPARES_PROPORTIONS in slips:  # Its odds ratio is sound, and so is no sign of this slip.
            return [TwoGroups(x, measures=OF_PROPORTIONS) for x in (merged, np.transpose(merged).tolist())]
        return [TwoGroups(merged, measures=(Measure.ODDS_RATIO,))]
    if Slip.LARGE_SAMPLE in slips:
        return [] if is_large(merged) else [LargeSampleOnly(merged)]
    return [TwoGroups(merged, large=is_large(merged))]


def is_large(counts: Rows) -> bool:
    return not small_expected_counts(expected_counts(np.array(counts)))


def _independent_parts(paired: Pairs) -> list[Analysis]:
    """Values are missing by lot, so one side's unpaired responses are independent of all the other side's.

    To compare them wastes data, but is valid.
    """
    first, second = paired.data.first_only.tolist(), paired.data.second_only.tolist()
    tables = [first, second], [paired.totals[0], second], [first, paired.totals[1]]
    scope = ", on independent parts of the data"
    return [TwoGroups(counts, large=is_large(counts), scope=scope) for counts in tables]


def _as_pairs(cells: Counter[Cell], responses: Order, is_reversed: bool) -> IncompletePairs:
    counts = np.array([[cells[first, second] for second in (*responses, GAP)] for first in (*responses, GAP)])
    counts = counts.T if is_reversed else counts
    return IncompletePairs(counts[:2, :2], counts[:2, 2], counts[2, :2])
