"""The score and Wald tests that a square table of pairs has equal margins."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fourfold.data.counts import Counts
from fourfold.data.messages import no_information
from fourfold.data.table import TableLike, square
from fourfold.stats.core.comparing import compares_responses
from fourfold.stats.core.options import check_choice
from fourfold.stats.core.results import Estimate, Floats, HypothesisTest
from fourfold.stats.core.tails import Numbers, chi2_tail, critical_z, quadratic_form, ratio, ratio_or_zero
from fourfold.stats.topics.mcnemar.paired_difference import standard_error, tango
from fourfold.stats.topics.two_sample_z.difference import difference_estimate

MarginalHomogeneityMethod = Literal["score", "wald"]
METHODS: dict[MarginalHomogeneityMethod, tuple[str, str]] = {
    "score": ("Marginal homogeneity, score (Stuart–Maxwell) test", "W₀"),
    "wald": ("Marginal homogeneity, Wald (Bhapkar) test", "W"),
}
NO_CHANGES = no_information("Every pair is on the diagonal, so the table holds nothing to compare and p = 1.")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MarginalHomogeneityTest(HypothesisTest):
    """`differences` is d, the row shares minus the column shares, for all the categories.

    `covariance` is V and `null_covariance` is V₀: estimates of the covariance of √n·d.
    """

    row_shares: Floats
    column_shares: Floats
    differences: Floats
    covariance: Floats
    null_covariance: Floats


@compares_responses
def marginal_homogeneity(
    table: TableLike, *, method: MarginalHomogeneityMethod = "score"
) -> MarginalHomogeneityTest:
    """Test whether the first and the second response of a pair have the same distribution.

    "score" is W₀ = n dᵀV₀⁻d (Stuart 1955; Maxwell 1970). "wald" is W = n dᵀV⁻d, where V = V₀ − ddᵀ
    (Bhapkar 1966). The degrees of freedom are the rank of V₀: one less than the number of categories, unless
    some of them never trade subjects.

    Parameters
    ----------
    table : Table, nested lists, array or DataFrame
        A square table of pairs. The rows are the first response, and the columns the second.
    method : {"score", "wald"}, default "score"
        The statistic.

    Returns
    -------
    MarginalHomogeneityTest
        `statistic`, `df`, `pvalue` and `notes`. `differences` is d: `row_shares` minus `column_shares`.
        `null_covariance` is V₀, and `covariance` is V.

    Examples
    --------
    >>> from fourfold import stats
    >>> result = stats.marginal_homogeneity([[10, 20, 5], [2, 10, 5], [5, 5, 10]])
    >>> round(result.statistic, 3), result.df, round(result.pvalue, 4)
    (12.0, 2, 0.0025)
    """
    counts = square(table).counts
    check_choice("method", method, METHODS)
    n = counts.sum()
    statistics, rank = homogeneity_statistics(counts)
    statistic, df = float(statistics[method]), int(rank)
    notes = []
    if df == 0:
        notes.append(NO_CHANGES)
    elif df < len(counts) - 1:
        notes.append(
            f"Some categories never trade subjects with the rest, so df is {df}, not {len(counts) - 1}."
        )
    if np.isinf(statistic):
        notes.append("Every subject moved the same way, so Wald's variance is 0 and his test breaks down.")
    elif 0 < n - counts.trace() < 10 * df:
        notes.append("Fewer than 10 subjects per df changed category: the χ² approximation may be poor.")

    d = ratio_or_zero(counts.sum(axis=1) - counts.sum(axis=0), n)
    null_covariance = ratio_or_zero(_exchanges(counts), n)
    return MarginalHomogeneityTest(
        title=METHODS[method][0],
        method=method,
        symbol=METHODS[method][1],
        statistic=statistic,
        df=df,
        pvalue=float(chi2_tail(statistic, df)),
        notes=tuple(notes),
        row_shares=ratio(counts.sum(axis=1), n),
        column_shares=ratio(counts.sum(axis=0), n),
        differences=d,
        covariance=null_covariance - np.outer(d, d),
        null_covariance=null_covariance,
    )


def homogeneity_statistics(counts: Counts) -> tuple[dict[str, Numbers], Numbers]:
    """Both statistics and their degrees of freedom, for one table or a stack."""
    n = counts.sum(axis=(-2, -1))
    score, rank = quadratic_form(counts.sum(axis=-1) - counts.sum(axis=-2), _exchanges(counts))
    # V differs from V₀ by the single term ddᵀ, so W follows from W₀ without a second inverse.
    slack = 1 - ratio_or_zero(score, n)
    return {"score": score, "wald": ratio(score, np.where(slack > 1e-12, slack, 0))}, rank


def _exchanges(counts: Counts) -> Floats:
    """n V₀: off the diagonal −(nᵢⱼ + nⱼᵢ), and on it whatever makes each row add up to 0."""
    traded = counts + counts.mT
    return np.eye(counts.shape[-1]) * traded.sum(axis=-1, keepdims=True) - traded


def one_against_rest(counts: Counts, category: int) -> list[list[int]]:
    """The 2×2 table of pairs for one category against all the others together."""
    a = int(counts[category, category])
    b, c = int(counts[category].sum()) - a, int(counts[:, category].sum()) - a
    return [[a, b], [c, int(counts.sum()) - a - b - c]]


def category_shifts(counts: Counts, confidence_level: float) -> list[Estimate]:
    """Each category's first share minus its second, with Tango's interval: all at once, to suit a drag."""
    n = int(counts.sum())
    left, joined = ((counts.sum(axis=axis) - counts.diagonal()).astype(float) for axis in (1, 0))
    limits = tango(left, joined, n, critical_z(confidence_level)) if n else np.full((2, len(left)), np.nan)
    return [
        difference_estimate(
            "Shift", "tango", ratio(b - c, n), ends, standard_error(b, c, n), confidence_level, "two-sided"
        )
        for b, c, ends in zip(left, joined, zip(*limits, strict=True), strict=True)
    ]
