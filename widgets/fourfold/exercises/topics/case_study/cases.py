"""A seed's case: an account, and a file whose counts suit it.

As with any problem, the order and the ranges of these draws decide what a seed gives.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from fourfold import stats
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.tables import unpaired
from fourfold.exercises.topics.case_study.accounts import ACCOUNTS, Account, Scenario
from fourfold.exercises.topics.case_study.analyses import Analysis, Rows, analyses
from fourfold.exercises.topics.case_study.datafile import GAP, NO, YES, Cell, DataFile, untidy_file
from fourfold.exercises.topics.case_study.effects import AS_ASKED, Direction
from fourfold.exercises.topics.case_study.slips import NO_SLIPS, Slips
from fourfold.stats.core.results import Estimate, HypothesisTest

# The p-value is well to one side of 0.05, so that the choice among valid tests seldom matters.
CLEAR, UNCLEAR = (0.002, 0.02), (0.15, 0.6)
PValueRange = tuple[float, float]


@dataclass(frozen=True)
class Case:
    account: Account
    file: DataFile
    _analyses: dict[tuple[Slips, Direction], list[Analysis]] = field(default_factory=dict, compare=False)

    def analyses(self, slips: Slips = NO_SLIPS, direction: Direction = AS_ASKED) -> list[Analysis]:
        """They are kept, so that the steps share their results."""
        if (slips, direction) not in self._analyses:
            cells = self.file.cleaned(slips)
            self._analyses[slips, direction] = analyses(self.account, cells, slips, direction)
        return self._analyses[slips, direction]

    @property
    def analysis(self) -> Analysis:
        return self.analyses()[0]

    @cached_property
    def test(self) -> HypothesisTest:
        return self.analysis.test()

    @cached_property
    def effect(self) -> Estimate:
        return self.analysis.effect()

    @property
    def subjects(self) -> int:
        return self.file.cleaned().total()


@lru_cache(maxsize=16)
def case_for(seed: str) -> Case:
    dice = Dice(f"case_study\n{seed}")
    account, pvalues = dice.choice(ACCOUNTS), dice.choice((CLEAR, CLEAR, UNCLEAR))
    while (cells := DRAWS[account.scenario](dice, account, pvalues)) is None:
        pass
    return Case(account, untidy_file(dice, account, cells))


def _within(test: HypothesisTest, pvalues: PValueRange) -> bool:
    return pvalues[0] < test.pvalue < pvalues[1]


def _row(dice: Dice, size: int, low: int, high: int) -> list[int]:
    """A group with between `low` and `high` per cent of yeses."""
    yeses = dice.between(size * low // 100, size * high // 100)
    return [yeses, size - yeses]


def _by_group(account: Account, counts: Rows, *stratum: str) -> Counter[Cell]:
    rows = zip(account.sides, counts, strict=True)
    return Counter(
        {(*stratum, group, x): count for group, row in rows for x, count in zip((YES, NO), row, strict=True)}
    )


def _small_samples(dice: Dice, account: Account, pvalues: PValueRange) -> Counter[Cell] | None:
    counts = [_row(dice, dice.between(11, 20), 35, 95) for _ in range(2)]
    is_small = np.min(counts) > 0 and stats.chi_square(counts).expected.min() < 4.4
    return _by_group(account, counts) if is_small and _within(stats.fisher_exact(counts), pvalues) else None


def _large_samples(dice: Dice, account: Account, pvalues: PValueRange) -> Counter[Cell] | None:
    counts = [_row(dice, dice.between(90, 130), 60, 88) for _ in range(2)]
    return _by_group(account, counts) if _within(stats.chi_square(counts), pvalues) else None


def _cases_and_controls(dice: Dice, account: Account, pvalues: PValueRange) -> Counter[Cell] | None:
    cases = dice.between(50, 80)
    counts = [_row(dice, cases, 35, 60), _row(dice, 2 * cases + dice.between(-8, 8), 25, 40)]
    return _by_group(account, counts) if _within(stats.chi_square(counts), pvalues) else None


def _confounded(dice: Dice, account: Account, pvalues: PValueRange) -> Counter[Cell] | None:
    """One group is mostly in the stratum that does well, and the other mostly in the one that does badly."""
    sizes = dice.shuffled([dice.between(70, 100), dice.between(30, 45)])
    good = [_row(dice, size, 60, 85) for size in sizes]
    poor = [_row(dice, size + dice.between(-5, 5), 20, 45) for size in reversed(sizes)]
    if not _within(stats.cochran_mantel_haenszel([good, poor]), pvalues):
        return None
    first, second = (stats.odds_ratio(table).estimate for table in (good, poor))
    if not 0.61 < first / second < 1.63:  # One odds ratio must be a fair summary of both.
        return None
    return _by_group(account, good, account.strata[0]) + _by_group(account, poor, account.strata[1])


def _pairs(dice: Dice, account: Account, pvalues: PValueRange) -> Counter[Cell] | None:
    """The responses are correlated, so that ignoring the pairs makes a difference."""
    a, d, b, c = (dice.between(*bounds) for bounds in ((30, 60), (25, 50), (5, 24), (5, 24)))
    counts = [[a, b], [c, d]]
    if b + c < 16 or not _within(stats.mcnemar(counts), pvalues):
        return None
    return Counter({(YES, YES): a, (YES, NO): b, (NO, YES): c, (NO, NO): d})


def _pairs_with_gaps(dice: Dice, account: Account, pvalues: PValueRange) -> Counter[Cell] | None:
    """Those seen once answer much as the pairs do, as they should if lots chose them."""
    if (cells := _pairs(dice, account, pvalues)) is None:
        return None
    margins = unpaired([[cells[first, second] for second in (YES, NO)] for first in (YES, NO)])
    size, shares = dice.between(25, 45), [100 * yeses // (yeses + noes) for yeses, noes in margins]
    first, second = (_row(dice, size + dice.between(-3, 3), share - 5, share + 5) for share in shares)
    cells.update({(YES, GAP): first[0], (NO, GAP): first[1], (GAP, YES): second[0], (GAP, NO): second[1]})
    return cells if _within(analyses(account, cells)[0].test(), pvalues) else None


DRAWS: dict[Scenario, Callable[[Dice, Account, PValueRange], Counter[Cell] | None]] = {
    Scenario.SMALL_SAMPLES: _small_samples,
    Scenario.LARGE_SAMPLES: _large_samples,
    Scenario.PAIRS: _pairs,
    Scenario.PAIRS_WITH_GAPS: _pairs_with_gaps,
    Scenario.CASE_CONTROL: _cases_and_controls,
    Scenario.CONFOUNDED: _confounded,
}
