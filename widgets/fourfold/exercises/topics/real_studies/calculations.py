"""Calculations on real studies. A seed picks by place, so each list keeps its length and order."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import cache
from math import log

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises.calculation import P_FOR_STATISTIC, Calculation
from fourfold.exercises.dice import Dice
from fourfold.exercises.problem import Problem
from fourfold.exercises.quantities import Quantity
from fourfold.exercises.rounding import COUNT, SHARE, TERM, Rounding, by_hand, kept_to
from fourfold.exercises.topics import limits
from fourfold.exercises.topics.questions import CORRECTED, IGNORES_PAIRS
from fourfold.exercises.topics.real_studies import studies
from fourfold.exercises.topics.real_studies.studies import Study
from fourfold.exercises.topics.tables import extreme_tables, in_digits, null_distribution, unpaired
from fourfold.stats.topics.fisher_exact.fisher import FisherMethod
from fourfold.stats.topics.marginal_homogeneity.equal_margins import one_against_rest


def one_of(variants: Callable[[], Iterable[Problem]]) -> Callable[[Dice], Problem]:
    """The variants are made once. Each seed gets a copy, since a problem keeps its own place and checks."""
    made = cache(lambda: tuple(variants()))
    return lambda dice: copy(dice.choice(made()))


TWO_SIDED: dict[FisherMethod, str] = {
    "probability": "the probability rule",
    "doubled": "doubling the smaller tail",
    "mid-p": "the mid-p method",
    "doubled-mid-p": "doubling a mid-p tail",
}


def _exact_p(study: Study, method: FisherMethod) -> Problem:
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
    return Calculation(
        f"{study.told}The top left count has the null distribution "
        f"{', '.join(f'P({x}) = {in_digits(p)}' for x, p in distribution.items())}. "
        f"Find Fisher's two-sided p-value by {TWO_SIDED[method]}.",
        pvalues[method],
        {
            "That is one tail. The test has two.": pvalues["doubled"] / 2,
            "That is the observed table alone.": distribution[observed],
            "That is from Pearson's χ² test, an approximation.": stats.chi_square(study.counts).pvalue,
            **{
                f"That comes from {words}, another convention.": pvalues[name]
                for name, words in TWO_SIDED.items()
                if name != method
            },
        },
        "Find the observed count in the list. Which other counts does this method add to it?",
        f"The top left count is {observed}, and {terms if factor == 1 else f'2 × ({terms})'} =",
        asks_for=Quantity.P_VALUE,
        hand_results=by_hand(lambda keep: factor * sum(map(keep, added)), roundings),
    )


@one_of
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


def _limits(told: str, quantity: str, interval: limits.WaldInterval, hint: str) -> Iterator[Problem]:
    for side in interval.clear_sides():
        question = f"{told}Find the {side} limit of a 95% interval for {quantity}"
        yield limits.one_limit(question, interval, side, hint)


ANY_METHOD = "Wald's will do, and the course's other intervals count too."


def _difference_limits(study: Study) -> Iterator[Problem]:
    return _limits(
        study.told,
        f"the first row's rate of “{study.story.columns[0]}” minus the second's. {ANY_METHOD}",
        limits.for_groups(study.counts),
        "Each row gives a variance p̂(1 − p̂)/n. The limit lies 1.96 standard errors from the difference.",
    )


@one_of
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


def _fit(study: Study, ratio: tuple[int, ...]) -> Problem:
    (counts,), shares = study.counts, [part / sum(ratio) for part in ratio]
    test = stats.goodness_of_fit(counts, shares)
    cells = list(zip(counts, test.expected.tolist(), strict=True))

    def work(count: Rounding, term: Rounding) -> float:
        return sum(term((o - count(e)) ** 2 / count(e)) for o, e in cells)

    return Calculation(
        f"{study.told}Mendel's laws predict the ratio {':'.join(map(str, ratio))}. "
        "Find Pearson's X² for the goodness of fit.",
        test.statistic,
        {
            P_FOR_STATISTIC: test.pvalue,
            "Divide by the expected counts, not the observed ones.": sum((o - e) ** 2 / o for o, e in cells),
            "Divide each square by its expected count.": sum((o - e) ** 2 for o, e in cells),
            "That is the first category's term. Add them all.": float(test.contributions[0]),
            "That uses proportions. X² needs counts.": test.statistic / sum(counts),
            "That expects equal counts, which is the default in R and SciPy. Use the ratio.": (
                stats.goodness_of_fit(counts).statistic
            ),
            "That is G², the likelihood-ratio statistic. The question asks for Pearson's X².": (
                stats.goodness_of_fit(counts, shares, method="likelihood-ratio").statistic
            ),
        },
        "Share out the total in the predicted ratio, and then add (O − E)²/E over the categories.",
        f"X² = {' + '.join(f'({o} − {e:.2f})²/{e:.2f}' for o, e in cells)} =",
        asks_for=Quantity.CHI_SQUARE,
        hand_results=by_hand(work, kept_to(places=(1, 2)), SHARE),
    )


@one_of
def fit() -> Iterator[Problem]:
    return itertools.starmap(_fit, studies.CROSSES)


def _change_limits(study: Study) -> Iterator[Problem]:
    return _limits(
        f"{study.told}{study.two_rates} ",
        f"p₁ − p₂. {ANY_METHOD}",
        limits.for_pairs(study.counts),
        "The difference is (b − c)/n, and its standard error is √[b + c − (b − c)²/n] / n.",
    )


@one_of
def change_limit() -> Iterator[Problem]:
    for study in (studies.CONSOLIDATION, studies.REARRESTS, *studies.WHEEZE, *studies.TREATED[1:]):
        yield from _change_limits(study)


def _one_category(study: Study, k: int) -> Problem:
    collapsed = one_against_rest(Table(study.counts).counts, k)
    test = stats.mcnemar(collapsed)
    b, c = test.b, test.c
    return Calculation(
        f"{study.told}Find McNemar's uncorrected X² for “{study.category(k)}” against the other categories "
        "together.",
        test.statistic,
        {
            IGNORES_PAIRS: stats.chi_square(unpaired(collapsed)).statistic,
            "That is the score statistic for all the categories at once.": (
                stats.marginal_homogeneity(study.counts).statistic
            ),
            "That is Bowker's statistic, which R's mcnemar.test gives for the whole table.": (
                stats.symmetry(study.counts).statistic
            ),
            "Leave the diagonal cell out of the row's total and the column's.": (
                (b - c) ** 2 / (b + c + 2 * collapsed[0][0])
            ),
            CORRECTED: stats.mcnemar(collapsed, method="corrected").statistic,
            "That is z. Square it.": abs(test.z),
            P_FOR_STATISTIC: test.pvalue,
        },
        "Add up that category's row without its diagonal cell, and then its column.",
        f"Off the diagonal, its row holds {b} and its column {c}, so X² = ({b} − {c})² / ({b} + {c}) =",
        asks_for=Quantity.CHI_SQUARE,
        hand_results=by_hand(lambda root: root(test.z) ** 2, TERM),
    )


@one_of
def one_category() -> Iterator[Problem]:
    # Left out are a category with under 10 movers, and two whose X² is next to 0.
    for study, categories in (
        (studies.MENS_EYES, (1, 2, 3)),
        (studies.DIAGNOSES, (1, 2, 3)),
        (studies.OCCUPATIONS, (0, 2, 3, 4)),
        (studies.PROGRESS, (0, 1, 2)),
    ):
        yield from (_one_category(study, k) for k in categories)


def _ratio_limits(study: Study) -> Iterator[Problem]:
    return _limits(
        study.told,
        f"the odds ratio of “{study.story.columns[0]}”, first row against second. "
        "Woolf's will do, and the course's other intervals count too.",
        limits.for_odds_ratio(study.counts),
        "Build the interval for the natural logarithm, and then transform back.",
    )


@one_of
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


def _e_step(study: Study, i: int, j: int) -> Problem:
    counts = study.counts
    pairs, first, second = counts[i][j], counts[i][2], counts[2][j]
    row, column = counts[i][0] + counts[i][1], counts[0][j] + counts[1][j]
    by_row, by_column = first * pairs / row, second * pairs / column
    return Calculation(
        f"{study.told}Set aside those who were missed both times, and start EM from the complete pairs' "
        f"proportions. What count does the first E step put in the cell for “{study.story.rows[i]}” and "
        f"“{study.story.columns[j]}”?",
        pairs + by_row + by_column,
        {
            "Share the singles by the current probabilities, not half and half.": pairs
            + (first + second) / 2,
            "Add a share of the singles at the foot of its column too.": pairs + by_row,
            "Add a share of the singles at the end of its row too.": pairs + by_column,
            "Keep the complete pairs as well.": by_row + by_column,
            "Only a share of each group of singles goes to this cell.": pairs + first + second,
        },
        "A single's row or column is known. Share such singles out as the complete pairs in it are shared.",
        f"{pairs} + {first} × {pairs}/{row} + {second} × {pairs}/{column} =",
        asks_for=Quantity.EXPECTED_COUNT,
        hand_results=by_hand(
            lambda share, count: (
                pairs + count(first * share(pairs / row)) + count(second * share(pairs / column))
            ),
            [*SHARE, *TERM],
            COUNT,
        ),
    )


@one_of
def e_step() -> Iterator[Problem]:
    for study, i, j in itertools.product((studies.CRIME, *studies.OBESITY), (0, 1), (0, 1)):
        yield _e_step(study, i, j)


def _weakest_evidence(study: Study) -> Problem:
    fewest, most = extreme_tables(*study.margins)
    test = stats.mcnemar(most)
    return Calculation(
        f"{study.told_by_margins} Find the smallest value that McNemar's uncorrected X² could have.",
        test.statistic,
        {
            "That is the largest X². The smallest has the most discordant pairs.": (
                stats.mcnemar(fewest).statistic
            ),
            IGNORES_PAIRS: stats.chi_square(unpaired(most)).statistic,
            "These totals are too large not to overlap.": (test.b - test.c) ** 2 / sum(study.margins[1:]),
            CORRECTED: stats.mcnemar(most, method="corrected").statistic,
            "That is z. Square it.": abs(test.z),
            P_FOR_STATISTIC: test.pvalue,
        },
        "The totals fix b − c. Make b + c as large as they allow, without a negative count.",
        f"The study's own table, `{study.counts}`, gives {stats.mcnemar(study.counts).statistic:.2f}. "
        f"But the totals allow an overlap as low as {most[0][0]}, and then "
        f"X² = ({test.b} − {test.c})² / ({test.b} + {test.c}) =",
        asks_for=Quantity.CHI_SQUARE,
        hand_results=by_hand(lambda root: root(test.z) ** 2, TERM),
    )


@one_of
def weakest_evidence() -> Iterator[Problem]:
    others = (studies.CONSOLIDATION, studies.REARRESTS, *studies.WHEEZE[1:], *studies.TREATED)
    return map(_weakest_evidence, (*studies.MINERS, *others))


def _flat_deviance(study: Study) -> Problem:
    pearson = stats.chi_square(study.counts)
    test = stats.chi_square(study.counts, method="likelihood-ratio")
    cells = list(zip(itertools.chain(*study.counts), pearson.expected.ravel().tolist(), strict=True))

    def work(count: Rounding, logarithm: Rounding, term: Rounding) -> float:
        return 2 * sum(term(o * logarithm(log(o / count(e)))) for o, e in cells)

    return Calculation(
        f"{study.told}The flat line gives both rows the same log odds of “{study.story.columns[0]}”. "
        "Find its deviance. Keep four decimals in the logarithms.",
        test.statistic,
        {
            "That is Pearson's X², the score statistic. The deviance is near it, but uses logarithms.": (
                pearson.statistic
            ),
            "Double the sum.": test.statistic / 2,
            "That adds over the first column alone. Add over all four cells.": (
                2 * sum(o * log(o / e) for o, e in cells[::2])
            ),
            "Those are logarithms to base 10. Use the natural one, ln.": test.statistic / log(10),
            "That is the best line's deviance, as it passes through both rows. The flat line does not.": 0,
            P_FOR_STATISTIC: test.pvalue,
        },
        "The flat line's fitted counts are the expected counts of the χ² test. Then D = 2 Σ O log(O/E).",
        "With two rows the best line's deviance is 0, so this is also the drop that tests the slope. "
        f"D = 2 × [{' + '.join(f'{o} log({o}/{e:.2f})' for o, e in cells)}] =",
        asks_for=Quantity.CHI_SQUARE,
        hand_results=by_hand(work, kept_to(places=(1, 2)), kept_to(places=(3, 4)), kept_to(places=(2, 3))),
    )


@one_of
def flat_deviance() -> Iterator[Problem]:
    trials = (studies.STREPTOMYCIN, studies.SORE_THROATS, studies.MIGRAINE, *studies.PROMOTIONS)
    return map(_flat_deviance, (*trials, studies.AMPUTATIONS, studies.TWINS, *studies.DRINKERS))
