"""Problems that ask for one limit of a 95% CI. Their mistakes decide the draws of invented ones."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from math import exp, log, sqrt
from typing import get_args

from fourfold import stats
from fourfold.exercises import Number, ProblemTable
from fourfold.exercises.helpers.questions import IGNORES_PAIRS, WRONG_CRITICAL_VALUE
from fourfold.exercises.helpers.rounding import PROPORTION, TERM, Rounding, with_rounded_steps
from fourfold.exercises.helpers.suitable import score_intervals_for_relative_risk
from fourfold.exercises.helpers.tables import unpaired
from fourfold.exercises.kinds.screening import SHORT
from fourfold.formatting.numbers import number
from fourfold.stats.core.results import Estimate
from fourfold.stats.topics.mcnemar.paired_difference import PairedDifferenceMethod
from fourfold.stats.topics.odds_ratio.ratios import OddsRatioMethod
from fourfold.stats.topics.two_sample_z.difference import DifferenceMethod

SIDES = {"lower": -1.96, "upper": 1.96}
NEARBY = (
    "More than one of the course's confidence intervals is accepted. Here is one that can be calculated by "
    "hand."
)
VARIANCE_FOR_ERROR = "That uses the variance in place of the standard error. Take its square root."


@dataclass(frozen=True)
class WaldInterval:
    """The first term minus the second, give or take 1.96 × `error`. For a ratio, these are logarithms.

    `wrong_errors` maps feedback to a mistaken standard error. `others` are intervals that are right too.
    """

    terms: tuple[float, float]
    error: float
    working: str
    is_ratio: bool = False
    wrong_errors: Mapping[str, float] = field(default_factory=dict)
    others: Callable[[], Iterable[Estimate]] | None = None

    @property
    def centre(self) -> float:
        return self.terms[0] - self.terms[1]

    def back(self, value: float) -> float:
        return exp(value) if self.is_ratio else value

    def limit(self, side: str) -> float:
        return self.back(self.centre + SIDES[side] * self.error)

    def clear_sides(self) -> list[str]:
        """The sides to ask for. Nearer to 0, rounding would decide a limit's first digits."""
        return [side for side in SIDES if abs(self.limit(side)) > self.error]


def for_groups(counts: list[list[int]]) -> WaldInterval:
    test, (n1, n2) = stats.two_sample_z(counts, method="unpooled"), map(sum, counts)
    p1, p2, error = test.p1, test.p2, test.standard_error
    return WaldInterval(
        (p1, p2),
        error,
        f"The sample proportions are {p1:.4f} and {p2:.4f}, and SE = √({p1:.4f} × {1 - p1:.4f}/{n1} + "
        f"{p2:.4f} × {1 - p2:.4f}/{n2}) = {error:.5f}.",
        wrong_errors={
            "That adds the two standard errors. Add the variances, and then take the square root.": (
                sqrt(p1 * (1 - p1) / n1) + sqrt(p2 * (1 - p2) / n2)
            )
        },
        others=lambda: (stats.difference(counts, method=method) for method in get_args(DifferenceMethod)),
    )


def for_pairs(counts: list[list[int]]) -> WaldInterval:
    (a, b), (c, d) = counts
    n = a + b + c + d
    error = sqrt(b + c - (b - c) ** 2 / n) / n
    return WaldInterval(
        ((a + b) / n, (a + c) / n),
        error,
        f"The difference in marginal proportions is ({b} − {c})/{n}, and SE = √[{b} + {c} − ({b} − "
        f"{c})²/{n}] / {n} = {error:.5f}.",
        wrong_errors={IGNORES_PAIRS: for_groups(unpaired(counts)).error},
        others=lambda: (stats.paired_difference(counts, method=m) for m in get_args(PairedDifferenceMethod)),
    )


def for_odds_ratio(counts: list[list[int]]) -> WaldInterval:
    (a, b), (c, d) = counts
    variance = 1 / a + 1 / b + 1 / c + 1 / d
    return WaldInterval(
        (log(a / b), log(c / d)),
        sqrt(variance),
        f"The odds ratio is ({a} × {d}) / ({b} × {c}) = {a * d / (b * c):.4f}. For its logarithm, "
        f"SE = √(1/{a} + 1/{b} + 1/{c} + 1/{d}) = {sqrt(variance):.5f}.",
        is_ratio=True,
        wrong_errors={VARIANCE_FOR_ERROR: variance},
        others=lambda: (stats.odds_ratio(counts, method=method) for method in get_args(OddsRatioMethod)),
    )


def for_relative_risk(counts: list[list[int]]) -> WaldInterval:
    (a, b), (c, d) = counts
    n1, n2 = a + b, c + d
    variance = 1 / a - 1 / n1 + 1 / c - 1 / n2
    return WaldInterval(
        (log(a / n1), log(c / n2)),
        sqrt(variance),
        f"The relative risk is ({a}/{n1}) / ({c}/{n2}) = {a * n2 / (c * n1):.4f}. For its logarithm, "
        f"SE = √(1/{a} − 1/{n1} + 1/{c} − 1/{n2}) = {sqrt(variance):.5f}.",
        is_ratio=True,
        wrong_errors={
            VARIANCE_FOR_ERROR: variance,
            (
                "That uses the standard error of the log odds ratio, not that of the log relative risk."
            ): for_odds_ratio(counts).error,
        },
        others=lambda: score_intervals_for_relative_risk(counts),
    )


def _mistakes(interval: WaldInterval, z: float) -> dict[str, float]:
    centre, error = interval.centre, interval.error
    slips = {
        "That is the other limit of the confidence interval.": centre - z * error,
        "That is the point estimate, not a confidence limit.": centre,
        "That makes the comparison in the opposite order.": z * error - centre,
        "Multiply the standard error by the critical value.": centre + z / 1.96 * error,
        WRONG_CRITICAL_VALUE: centre + z / 1.96 * 1.645 * error,
        **{remark: centre + z * wrong for remark, wrong in interval.wrong_errors.items()},
    }
    if not interval.is_ratio:
        return slips
    return {remark: exp(value) for remark, value in slips.items()} | {
        "That limit is still on the log scale. Exponentiate it.": centre + z * error,
        "The standard error belongs to the logarithm, not to the ratio.": exp(centre) + z * error,
    }


def one_limit(
    question: str,
    interval: WaldInterval,
    side: str,
    hint: str,
    why: str = "",
    unsuitable: Mapping[str, WaldInterval] | None = None,
    *,
    table: ProblemTable | None = None,
    gap: float | None = SHORT,
) -> Number:
    """`why` opens the solution. `unsuitable` maps feedback to an interval that is wrong for the question."""
    z, (first, second) = SIDES[side], interval.terms
    steps = TERM if interval.is_ratio else PROPORTION

    def work(term: Rounding, whole: Rounding, root: Rounding) -> float:
        return interval.back(whole(term(first) - term(second)) + z * root(interval.error))

    def hand_results() -> set[float]:
        others = interval.others() if interval.others else ()
        return {
            *with_rounded_steps(work, steps, steps, steps)(),
            *(other.high if z > 0 else other.low for other in others),
        }

    written = f"{number(interval.centre, 4)} {'+' if z > 0 else '−'} 1.96 × {interval.error:.5f}"
    limit = f"So the limit is {f'exp({written})' if interval.is_ratio else written} ="
    return Number(
        question,
        interval.limit(side),
        _mistakes(interval, z) | {remark: wrong.limit(side) for remark, wrong in (unsuitable or {}).items()},
        table=table,
        hint=hint,
        solution=" ".join(filter(None, (why, NEARBY if interval.others else "", interval.working, limit))),
        also_right=hand_results,
        gap=gap,
        asks_for="upper limit" if z > 0 else "lower limit",
    )
