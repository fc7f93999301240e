"""The variants of each calculation on real studies.

A seed picks by place, so each list keeps its length and order. The counts are given, so they cannot be drawn
again to keep mistakes apart, and tests check every variant instead.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from math import log

from fourfold import stats
from fourfold.data.frequencies import as_frequencies
from fourfold.data.table import Table
from fourfold.exercises import Number
from fourfold.exercises.helpers import limits
from fourfold.exercises.helpers.questions import CORRECTED, IGNORES_PAIRS, P_FOR_STATISTIC
from fourfold.exercises.helpers.real_studies import studies
from fourfold.exercises.helpers.real_studies.studies import RealStudy
from fourfold.exercises.helpers.rounding import COUNT, PROPORTION, TERM, Rounding, kept_to, with_rounded_steps
from fourfold.exercises.helpers.tables import extreme_tables, in_digits, null_distribution, unpaired
from fourfold.exercises.kinds.problem import Problem
from fourfold.stats.topics.fisher_exact.fisher import FisherMethod
from fourfold.stats.topics.marginal_homogeneity.equal_margins import one_against_rest


def made_once(variants: Callable[[], Iterable[Problem]]) -> Callable[[], tuple[Problem, ...]]:
    """Problems never change, so every seed that picks a variant can share it."""
    return cache(lambda: tuple(variants()))


TWO_SIDED: dict[FisherMethod, str] = {
    "probability": "the probability rule",
    "doubled": "doubling the smaller one-sided p-value",
    "mid-p": "the mid-p method",
    "doubled-mid-p": "doubling a one-sided mid-p value",
}


def _exact_p(study: RealStudy, method: FisherMethod) -> Problem:
    distribution, observed = null_distribution(study.counts), study.counts[0][0]
    pvalues = {name: stats.fisher_exact(study.counts, method=name).pvalue for name in TWO_SIDED}
    if method == "probability":
        factor, added = 1, [p for p in distribution.values() if p <= distribution[observed]]
    else:
        below = [p for x, p in distribution.items() if x <= observed]
        above = [p for x, p in distribution.items() if x >= observed]
        factor, added = 2, min(below, above, key=sum)
    terms = " + ".join(map(in_digits, added))
    roundings = kept_to(places=(4,) if pvalues[method] > 0.01 else (), digits=(3,))
    return Number(
        "Given the marginal totals, the count in the top left cell has the null distribution "
        f"{', '.join(f'P({x}) = {in_digits(p)}' for x, p in distribution.items())}. Find the two-sided "
        f"p-value of Fisher's exact test by {TWO_SIDED[method]}.",
        pvalues[method],
        {
            "That is a one-sided p-value, but the test is two-sided.": pvalues["doubled"] / 2,
            "That is the probability of the observed table alone.": distribution[observed],
            (
                "That is the p-value of Pearson's χ² test, which is a large-sample approximation."
            ): stats.chi_square(study.counts).pvalue,
        },
        table=study.table,
        hint="Find the observed count in the null distribution. Which other counts does this method treat "
        "as at least as extreme?",
        solution=f"The count in the top left cell is {observed}, so the p-value is "
        f"{terms if factor == 1 else f'2 × ({terms})'} =",
        also_right=with_rounded_steps(lambda keep: factor * sum(map(keep, added)), roundings),
        extra_mistakes={
            f"That comes from {words}, which is a different two-sided convention.": pvalues[name]
            for name, words in TWO_SIDED.items()
            if name != method
        },
        asks_for="p-value",
    )


@made_once
def exact_p() -> Iterator[Problem]:
    unequal_groups = (
        studies.MALARIA,
        studies.MIGRAINE,
        studies.ASPHYXIA,
        studies.PROMOTIONS[1],
        studies.TWINS,
    )
    for study in (*unequal_groups, studies.ADRENALINE, studies.PROMOTIONS[0]):
        yield _exact_p(study, "probability")
    for study in unequal_groups:  # With equal groups, doubling gives the same answer.
        yield _exact_p(study, "doubled")


def _limits(
    study: RealStudy, quantity: str, interval: limits.WaldInterval, hint: str, notation: str = ""
) -> Iterator[Problem]:
    for side in interval.clear_sides():
        question = f"{notation} Find the {side} limit of a 95% confidence interval for {quantity}"
        yield limits.one_limit(question, interval, side, hint, table=study.table, gap=None)


ANY_METHOD = "The Wald CI is enough, and the course's other CIs are accepted too."


def _difference_limits(study: RealStudy) -> Iterator[Problem]:
    return _limits(
        study,
        f"the difference in the proportions of “{study.story.columns[0]}”, first row minus second. "
        f"{ANY_METHOD}",
        limits.for_groups(study.counts),
        "Each sample proportion has estimated variance p̂(1 − p̂)/n. The Wald limits lie 1.96 standard "
        "errors on either side of the sample difference.",
    )


@made_once
def difference_limit() -> Iterator[Problem]:
    for study in (
        studies.VITAMIN_C,
        studies.STREPTOMYCIN,
        studies.PANCREATITIS,
        studies.SORE_THROATS,
        studies.PRETERM,
        studies.CORONARY,
        studies.SMOKING_MOTHERS,
    ):
        yield from _difference_limits(study)


def _fit(study: RealStudy, ratio: tuple[int, ...]) -> Problem:
    (counts,), shares = study.counts, [part / sum(ratio) for part in ratio]
    test = stats.goodness_of_fit(counts, shares)
    cells = list(zip(counts, test.expected.tolist(), strict=True))

    def work(count: Rounding, term: Rounding) -> float:
        return sum(term((o - count(e)) ** 2 / count(e)) for o, e in cells)

    model, observed = (
        ":".join(map(str, ratio)),
        as_frequencies(dict(zip(study.story.columns, counts, strict=True))),
    )
    return Number(
        f"Mendel's laws predict the ratio {model}. Find Pearson's X² for the goodness-of-fit test.",
        test.statistic,
        {
            P_FOR_STATISTIC: test.pvalue,
            "Divide each squared residual by its expected count.": sum((o - e) ** 2 for o, e in cells),
            "That is the first category's contribution. Sum over all the categories.": (
                float(test.contributions[0])
            ),
            "That uses proportions, but X² must be calculated from counts.": test.statistic / sum(counts),
        },
        table=study.table.opening_in("goodness_of_fit", observed, model=model),
        hint="Divide the total in the predicted ratio to get the expected counts, and then sum (O − E)²/E "
        "over the categories.",
        solution=f"X² = {' + '.join(f'({o} − {e:.2f})²/{e:.2f}' for o, e in cells)} =",
        also_right=with_rounded_steps(work, kept_to(places=(1, 2)), PROPORTION),
        extra_mistakes={
            "Divide by the expected counts, not the observed ones.": sum((o - e) ** 2 / o for o, e in cells),
            (
                "That assumes equal probabilities, which is the default in R and SciPy. Use the predicted "
                "ratio."
            ): stats.goodness_of_fit(counts).statistic,
            "That is G², the likelihood-ratio statistic. The question asks for Pearson's X².": (
                stats.goodness_of_fit(counts, shares, method="likelihood-ratio").statistic
            ),
        },
        asks_for="chi-square",
    )


@made_once
def fit() -> Iterator[Problem]:
    return itertools.starmap(_fit, studies.CROSSES)


def _change_limits(study: RealStudy) -> Iterator[Problem]:
    return _limits(
        study,
        f"p₁ − p₂. {ANY_METHOD}",
        limits.for_pairs(study.counts),
        "The difference in marginal proportions is (b − c)/n, and its standard error is √[b + c − (b − "
        "c)²/n] / n.",
        study.two_proportions,
    )


@made_once
def change_limit() -> Iterator[Problem]:
    for study in (studies.CONSOLIDATION, studies.REARRESTS, *studies.WHEEZE, *studies.TREATED[1:]):
        yield from _change_limits(study)


def _one_category(study: RealStudy, k: int) -> Problem:
    collapsed = one_against_rest(Table(study.counts).counts, k)
    test = stats.mcnemar(collapsed)
    b, c = test.b, test.c
    return Number(
        "Find McNemar's test statistic X², without a continuity correction, for "
        f"“{study.category(k)}” against the other categories combined.",
        test.statistic,
        {
            IGNORES_PAIRS: stats.chi_square(unpaired(collapsed)).statistic,
            "That is the Stuart–Maxwell statistic for all the categories at once.": (
                stats.marginal_homogeneity(study.counts).statistic
            ),
            "That is Bowker's statistic, which R's mcnemar.test gives for the whole table.": (
                stats.symmetry(study.counts).statistic
            ),
            (
                "The diagonal cell contains concordant pairs, so leave it out of both the row total and the "
                "column total."
            ): (b - c) ** 2 / (b + c + 2 * collapsed[0][0]),
            CORRECTED: stats.mcnemar(collapsed, method="corrected").statistic,
            "That is z. Square it.": abs(test.z),
            P_FOR_STATISTIC: test.pvalue,
        },
        table=study.table,
        hint="The two discordant counts are the sum of the off-diagonal counts in that category's row, and "
        "the same sum for its column.",
        solution=f"The off-diagonal counts add up to {b} in the category's row and {c} in its column, so X² "
        f"= ({b} − {c})² / ({b} + {c}) =",
        also_right=with_rounded_steps(lambda root: root(test.z) ** 2, TERM),
        asks_for="chi-square",
    )


@made_once
def one_category() -> Iterator[Problem]:
    # Left out are a category with under 10 discordant pairs, and two whose X² is next to 0.
    for study, categories in (
        (studies.MENS_EYES, (1, 2, 3)),
        (studies.DIAGNOSES, (1, 2, 3)),
        (studies.OCCUPATIONS, (0, 2, 3, 4)),
        (studies.PROGRESS, (0, 1, 2)),
    ):
        yield from (_one_category(study, k) for k in categories)


def _ratio_limits(study: RealStudy) -> Iterator[Problem]:
    return _limits(
        study,
        f"the odds ratio of “{study.story.columns[0]}”, first row against second. The Woolf CI is enough, "
        "and the course's other CIs are accepted too.",
        limits.for_odds_ratio(study.counts),
        "Find the confidence interval for the log odds ratio, and then exponentiate its limits.",
    )


@made_once
def ratio_limit() -> Iterator[Problem]:
    for study in (
        studies.DOGS,
        *studies.DRINKERS,
        studies.SMOKERS,
        studies.VITAMIN_C,
        studies.STREPTOMYCIN,
        studies.PANCREATITIS,
        studies.SORE_THROATS,
        studies.SMOKING_MOTHERS,
    ):
        yield from _ratio_limits(study)


def _e_step(study: RealStudy, i: int, j: int) -> Problem:
    counts = study.counts
    pairs, first, second = counts[i][j], counts[i][2], counts[2][j]
    row, column = counts[i][0] + counts[i][1], counts[0][j] + counts[1][j]
    by_row, by_column = first * pairs / row, second * pairs / column
    return Number(
        "Set aside those who were missed both times, and start the EM algorithm from the "
        "proportions among the complete pairs. What expected count does the first E step give for the cell "
        f"“{study.story.rows[i]}” and “{study.story.columns[j]}”?",
        pairs + by_row + by_column,
        {
            (
                "Allocate the unpaired observations according to the current probabilities, not half and "
                "half."
            ): pairs + (first + second) / 2,
            "Also allocate part of the unpaired observations at the foot of the cell's column.": (
                pairs + by_row
            ),
            "Also allocate part of the unpaired observations at the end of the cell's row.": (
                pairs + by_column
            ),
            "Include the complete pairs as well.": by_row + by_column,
            "Only a fraction of each group of unpaired observations is allocated to this cell.": (
                pairs + first + second
            ),
        },
        table=study.table,
        hint="For an unpaired observation, only the row or only the column is known. Allocate such "
        "observations to its two cells in proportion to the complete pairs there.",
        solution=f"The expected count is {pairs} + {first} × {pairs}/{row} + {second} × {pairs}/{column} =",
        also_right=with_rounded_steps(
            lambda share, count: (
                pairs + count(first * share(pairs / row)) + count(second * share(pairs / column))
            ),
            [*PROPORTION, *TERM],
            COUNT,
        ),
        asks_for="expected count",
    )


@made_once
def e_step() -> Iterator[Problem]:
    for study, i, j in itertools.product((studies.CRIME, *studies.OBESITY), (0, 1), (0, 1)):
        yield _e_step(study, i, j)


def _weakest_evidence(study: RealStudy) -> Problem:
    fewest, most = extreme_tables(*study.margins)
    test = stats.mcnemar(most)
    return Number(
        f"{study.told_by_margins} Find the smallest value that McNemar's X², without a continuity "
        "correction, could have.",
        test.statistic,
        {
            "That is the largest X². The smallest comes from the table with the most discordant pairs.": (
                stats.mcnemar(fewest).statistic
            ),
            IGNORES_PAIRS: stats.chi_square(unpaired(most)).statistic,
            CORRECTED: stats.mcnemar(most, method="corrected").statistic,
            "That is z. Square it.": abs(test.z),
            P_FOR_STATISTIC: test.pvalue,
        },
        hint="The marginal totals fix b − c. Make b + c as large as they allow, without a negative count.",
        solution=f"The study's own table, `{study.counts}`, gives "
        f"{stats.mcnemar(study.counts).statistic:.2f}. But the marginal totals allow the top left cell to "
        f"be as low as {most[0][0]}, and then X² = ({test.b} − {test.c})² / ({test.b} + {test.c}) =",
        also_right=with_rounded_steps(lambda root: root(test.z) ** 2, TERM),
        extra_mistakes={
            "With marginal totals this large, the top left cell cannot be 0.": (
                (test.b - test.c) ** 2 / sum(study.margins[1:])
            ),
        },
        asks_for="chi-square",
    )


@made_once
def weakest_evidence() -> Iterator[Problem]:
    others = (studies.CONSOLIDATION, studies.REARRESTS, *studies.WHEEZE[1:], *studies.TREATED)
    return map(_weakest_evidence, (*studies.MINERS, *others))


def _flat_deviance(study: RealStudy) -> Problem:
    pearson = stats.chi_square(study.counts)
    test = stats.chi_square(study.counts, method="likelihood-ratio")
    cells = list(zip(itertools.chain(*study.counts), pearson.expected.ravel().tolist(), strict=True))

    def work(count: Rounding, logarithm: Rounding, term: Rounding) -> float:
        return 2 * sum(term(o * logarithm(log(o / count(e)))) for o, e in cells)

    return Number(
        "The null (intercept-only) logistic model gives both rows the same log odds of "
        f"“{study.story.columns[0]}”. Find its deviance, keeping four decimal places in the logarithms.",
        test.statistic,
        {
            "That is Pearson's X², the score statistic. The deviance is close to it, but uses logarithms.": (
                pearson.statistic
            ),
            "Double the sum.": test.statistic / 2,
            "That sums over the first column alone. Sum over all four cells.": (
                2 * sum(o * log(o / e) for o, e in cells[::2])
            ),
            "Those are logarithms to base 10. Use the natural one, ln.": test.statistic / log(10),
            (
                "That is the deviance of the model with a slope, which fits both rows exactly. The null "
                "model does not."
            ): 0,
            P_FOR_STATISTIC: test.pvalue,
        },
        table=study.table,
        hint="The null model's fitted counts are the expected counts of the χ² test. Then D = 2 Σ O "
        "log(O/E).",
        solution="With two rows the model with a slope has deviance 0, so the null deviance is also the "
        "likelihood-ratio statistic for the slope. D = 2 × "
        f"[{' + '.join(f'{o} log({o}/{e:.2f})' for o, e in cells)}] =",
        also_right=with_rounded_steps(
            work, kept_to(places=(1, 2)), kept_to(places=(3, 4)), kept_to(places=(2, 3))
        ),
        asks_for="chi-square",
    )


@made_once
def flat_deviance() -> Iterator[Problem]:
    trials = (studies.STREPTOMYCIN, studies.SORE_THROATS, studies.MIGRAINE, *studies.PROMOTIONS)
    return map(_flat_deviance, (*trials, studies.AMPUTATIONS, studies.TWINS, *studies.DRINKERS))
