"""Problems on McNemar's test."""

from math import comb, sqrt

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import (
    ACCEPTS_NULL,
    CORRECTED,
    HIGHER,
    IGNORES_PAIRS,
    LOWER,
    SOUND,
    STATISTIC_FOR_P,
    UNCLEAR,
    WRONG_CRITICAL_VALUE,
    any_flaw,
    direction,
    if_solved,
    margins_fault,
    p_values_for_mcnemar,
    verdict_on,
    which_way,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import PROPORTION, ROUGH_PROPORTION, TERM, with_rounded_steps
from fourfold.exercises.helpers.stories import PAIRS, paired
from fourfold.exercises.helpers.tables import unpaired
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG, SHORT
from fourfold.formatting.numbers import p_value
from fourfold.stats.core.tails import chi2_tail

LESSON = "04_mcnemar"

RATERS = paired("two doctors read the same X-rays.", "First", "Second", ("clear", "shadow"))


def _pairs(dice: Dice, low: int, high: int) -> list[list[int]]:
    return [[dice.between(25, 60), dice.between(low, high)], [dice.between(low, high), dice.between(25, 60)]]


def _approximations(counts: list[list[int]]) -> dict[str, float]:
    return {
        (
            "That is the χ² approximation with a continuity correction, which R's mcnemar.test gives."
        ): stats.mcnemar(counts, method="corrected").pvalue,
        STATISTIC_FOR_P: stats.mcnemar(counts).statistic,
    }


@problem("McNemar's X²", lesson=LESSON, section="The idea: only discordant pairs count")
def statistic(dice: Dice) -> Problem | None:
    (_, b), (c, _) = counts = _pairs(dice, 4, 25)
    test = stats.mcnemar(counts)
    if test.statistic < 1.5:
        return None
    return Number(
        "Find McNemar's test statistic, X², without a continuity correction.",
        test.statistic,
        {
            IGNORES_PAIRS: (stats.chi_square(unpaired(counts)).statistic),
            "That tests whether the two responses are associated, which is a different question.": (
                stats.chi_square(counts).statistic
            ),
            CORRECTED: stats.mcnemar(counts, method="corrected").statistic,
            "That is z. Square it.": abs(test.z),
        },
        table=dice.choice(PAIRS).table(counts),
        hint="The test statistic depends only on the two counts of discordant pairs.",
        solution=f"X² = ({b} − {c})² / ({b} + {c}) =",
        also_right=with_rounded_steps(lambda root: root(test.z) ** 2, TERM),
        gap=SHORT,
        extra_mistakes=lambda: {
            **p_values_for_mcnemar(counts),
            (
                "That is the statistic for association with Yates's correction, from chisq.test or "
                "chi2_contingency."
            ): stats.chi_square(counts, method="yates").statistic,
        },
        asks_for="chi-square",
    )


@problem("Exact p-value", lesson=LESSON, section="Exact and mid-p versions")
def exact(dice: Dice) -> Problem | None:
    (_, b), (c, _) = counts = _pairs(dice, 1, 9)
    p, m, k = stats.mcnemar(counts, method="exact").pvalue, b + c, min(b, c)
    if k > 3 or not 0.01 < p < 0.4:
        return None
    return Number(
        "Find the two-sided p-value of the exact McNemar test.",
        p,
        {
            "That is the probability in one tail. Double it for a two-sided test.": p / 2,
            "That is the p-value from the χ² approximation.": stats.mcnemar(counts).pvalue,
            "That uses the observed counts alone. Add the probabilities of the more extreme outcomes too.": (
                2 * comb(m, k) / 2**m
            ),
        },
        table=dice.choice(PAIRS).table(counts),
        hint=f"Under H₀, each of the {m} discordant pairs is equally likely to fall in either off-diagonal "
        "cell, so use the binomial distribution with probability ½.",
        solution=f"Under H₀, either discordant count is binomial with {m} trials and probability ½. So the "
        f"p-value is 2 × P(at most {k}) = 2 × ({' + '.join(str(comb(m, i)) for i in range(k + 1))}) / "
        f"{2**m} =",
        also_right=with_rounded_steps(
            lambda term, tail: 2 * tail(sum(term(comb(m, i) / 2**m) for i in range(k + 1))),
            PROPORTION,
            PROPORTION,
        ),
        gap=SHORT,
        extra_mistakes=lambda: {
            "That is the mid-p value. The exact p-value gives the observed outcome its full weight.": (
                stats.mcnemar(counts, method="mid-p").pvalue
            ),
            **_approximations(counts),
        },
        asks_for="p-value",
    )


@problem("Which test", lesson="00_start_here", section="Which test")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("mcnemar", "mcnemar", "z"), lesson=4)


@problem("Agreement and change", lesson=LESSON, section="Agreement is another question")
def meaning(dice: Dice) -> Problem | None:
    (a, b), (c, d) = counts = _pairs(dice, 5, 14)
    # One division of whole numbers, so that a kappa such as 0.515 is always printed the same way.
    kappa = 2 * (a * d - b * c) / ((a + b) * (b + d) + (a + c) * (c + d))
    p = stats.mcnemar(counts).pvalue
    if not 0.2 < p < 0.9:
        return None
    return Choice(
        f"McNemar's test gives p = {p:.2f}, and Cohen's kappa is {kappa:.2f}. Which statement is correct?",
        Option(
            "The responses tend to agree but their proportions are not shown to differ",
            ", at the 5% significance level",
            "Kappa measures agreement within pairs, whereas McNemar's test compares the two marginal "
            "proportions.",
        ),
        [
            Option(
                "The two responses of a pair seem to be independent",
                ", since the test finds little evidence of any association between them",
                "McNemar's test is not a test of independence, and kappa is far above 0.",
            ),
            Option(
                "The two marginal proportions have been shown to be equal",
                ", since the p-value is well above the significance level of 0.05",
                "Failing to reject H₀ does not show that the proportions are equal.",
            ),
            Option(
                "The test suggests that the responses in a pair do not differ",
                ", so that either could stand in for the other",
                "There are discordant pairs. The test asks only whether the two kinds are equally likely.",
            ),
        ],
        table=dice.choice(PAIRS).table(counts),
        hint="McNemar's test and kappa answer different questions. Which is about the marginal proportions, "
        "and which about agreement within pairs?",
    )


@problem("Marginal totals as two samples", lesson=LESSON, section="The wrong table")
def flaw(dice: Dice) -> Problem | None:
    (_, b), (c, _) = counts = _pairs(dice, 2, 18)
    if (b - c) ** 2 < 4.5 * (b + c):
        return None  # McNemar's p-value is above 0.03. Most draws end here, at little cost.
    ignored, sound = stats.chi_square(unpaired(counts)).pvalue, stats.mcnemar(counts).pvalue
    if ignored < 0.1 or sound > 0.03:
        return None
    return Choice(
        "The author arranges the marginal totals as a table with rows "
        f"{' and '.join(str(tuple(row)) for row in unpaired(counts))}, applies Pearson's χ² test to it, and "
        f"reports p = {p_value(ignored)}. What is the flaw?",
        Option(
            "The rows of the author's table are not independent",
            ", so the p-value may be far from the correct one",
            "The same subjects appear in both rows of the author's table. McNemar's test, which allows for "
            f"the pairing, gives p = {p_value(sound)}.",
        ),
        [
            Option(
                "The expected counts may be too small",
                ", since one cell of the matched-pairs table has rather few subjects",
                "All the expected counts of the author's table are far above 5.",
            ),
            Option(
                "Fisher's exact test was needed instead",
                ", since Pearson's test gives only an approximate p-value",
                "Fisher's exact test also assumes independent samples.",
            ),
            Option(
                "The test should probably have been one-sided",
                ", since the data show which way the proportion moved",
                "A one-sided alternative must be chosen before the data are seen.",
            ),
        ],
        table=dice.choice(PAIRS).table(counts),
        hint="Find the total of the author's table, and compare it with the number of subjects.",
    )


@problem(
    "The same marginal totals with less evidence",
    lesson=LESSON,
    section="The idea: only discordant pairs count",
)
@if_solved
def same_margins(dice: Dice) -> Problem | None:
    (a, b), (c, d) = counts = _pairs(dice, 1, 14)
    shift = min(a, d)
    example = [[a - shift, b + shift], [c + shift, d - shift]]
    if chi2_tail((b - c) ** 2 / (b + c), 1) > 0.03:
        return None

    def fault(table: Table) -> str | None:
        p = stats.mcnemar(table).pvalue
        return margins_fault(table, a + b + c + d, a + b, a + c) or (
            f"Your table gives p = {p_value(p)}." if p <= 0.05 else None
        )

    return BuildTable(
        "McNemar's test rejects H₀ at the 5% significance level, even in "
        "its exact version. Construct a table with the same marginal totals for which McNemar's X², without "
        "a continuity correction, is not statistically significant at that level.",
        example,
        fault,
        table=dice.choice(PAIRS).table(counts),
        hint="The marginal totals fix b − c. What happens to X² as the number of discordant pairs, b + c, "
        "grows?",
        solution=f"The difference b − c is unchanged, but there are now {b + c + 2 * shift} discordant "
        f"pairs, and p = {p_value(stats.mcnemar(example).pvalue)}.",
    )


@problem("Mid-p value", lesson=LESSON, section="Exact and mid-p versions")
def mid_p(dice: Dice) -> Problem | None:
    (_, b), (c, _) = counts = _pairs(dice, 1, 10)
    p, tosses, fewer = stats.mcnemar(counts, method="mid-p").pvalue, b + c, min(b, c)
    if fewer > 3 or not 0.01 < p < 0.3:
        return None
    ways = [comb(tosses, k) for k in range(fewer + 1)]
    *beyond, observed = (count / 2**tosses for count in ways)
    return Number(
        "Find the two-sided mid-p value of McNemar's test.",
        p,
        {
            "That is the exact p-value. The mid-p value gives the observed outcome only half its weight.": (
                p + observed
            ),
            "That is the probability in one tail. Double it for a two-sided test.": p / 2,
            "The mirror image of the observed outcome, in the other tail, also gets half its weight.": (
                p + observed / 2
            ),
            "That leaves the observed outcome out. It should get half its weight.": p - observed,
        },
        table=dice.choice(PAIRS).table(counts),
        hint=f"Use the binomial distribution with {tosses} trials and probability ½. Add the probabilities "
        "of the more extreme outcomes in one tail to half that of the observed outcome, and then double the "
        "sum.",
        solution=f"The mid-p value is 2 × ({' + '.join(map(str, ways[:-1]))} + ½ × {ways[-1]}) / "
        f"{2**tosses} =",
        also_right=with_rounded_steps(
            lambda term, tail: 2 * tail(sum(map(term, beyond)) + term(observed) / 2), PROPORTION, PROPORTION
        ),
        gap=SHORT,
        extra_mistakes=lambda: {
            "That is the p-value from the χ² approximation.": stats.mcnemar(counts).pvalue,
            **_approximations(counts),
        },
        asks_for="mid-p value",
    )


@problem("Wald margin of error", lesson=LESSON, section="How large is the change")
def margin_of_error(dice: Dice) -> Problem:
    a, b, c, d = dice.between(25, 60), dice.between(18, 35), dice.between(3, 10), dice.between(25, 60)
    counts, n = [[a, b], [c, d]], a + b + c + d
    root = sqrt(b + c - (b - c) ** 2 / n)
    margin = 1.96 * root / n
    return Number(
        "The 95% Wald confidence interval for the difference in marginal "
        "proportions is (b − c)/n ± a margin of error. Find the margin of error.",
        margin,
        {
            IGNORES_PAIRS: (1.96 * stats.two_sample_z(unpaired(counts), method="unpooled").standard_error),
            (
                "That uses √(b + c)/n, which is the standard error only when the marginal proportions are "
                "equal."
            ): 1.96 * sqrt(b + c) / n,
            "That is the standard error. Multiply it by the critical value.": root / n,
        },
        table=dice.choice(PAIRS).table(counts),
        hint="The standard error is √[b + c − (b − c)²/n] / n.",
        solution=f"SE = √[{b} + {c} − ({b} − {c})²/{n}] / {n} = {root / n:.5f}, so the margin of error is "
        "1.96 × SE =",
        also_right=with_rounded_steps(lambda term, error: 1.96 * error(term(root) / n), TERM, PROPORTION),
        gap=LONG,
        extra_mistakes=lambda: {
            "That is the upper limit of the CI. The margin of error is its distance from the estimate.": (
                (b - c) / n + margin
            ),
            WRONG_CRITICAL_VALUE: 1.645 * root / n,
        },
        asks_for="margin of error",
    )


@problem("Kappa", lesson=LESSON, section="Agreement is another question")
def agreement(dice: Dice) -> Problem:
    a, d, (b, c) = dice.between(45, 80), dice.between(15, 30), dice.counts(1, 2, 4, 16)[0]
    counts, n = [[a, b], [c, d]], a + b + c + d
    result = stats.kappa(counts)
    observed, chance = result.observed_agreement, result.chance_agreement
    return Number(
        "Find Cohen's kappa.",
        result.estimate,
        {
            (
                "That is the observed agreement. Kappa corrects it for the agreement expected by chance."
            ): observed,
            "That is the numerator. Divide it by 1 minus the agreement expected by chance.": (
                observed - chance
            ),
            "The agreement expected by chance is not ½ here. Calculate it from the marginal totals.": (
                2 * observed - 1
            ),
        },
        table=RATERS.table(counts),
        hint="The agreement expected by chance is the proportion on the diagonal that two independent raters "
        "with these marginal totals would give.",
        solution=f"The observed agreement is ({a} + {d})/{n} = {observed:.4f}, and the agreement expected "
        f"by chance is ({a + b} × {a + c} + {c + d} × {b + d})/{n}² = {chance:.4f}. So kappa = "
        f"({observed:.4f} − {chance:.4f}) / (1 − {chance:.4f}) =",
        also_right=with_rounded_steps(
            lambda first, second: (first(observed) - second(chance)) / (1 - second(chance)),
            ROUGH_PROPORTION,
            ROUGH_PROPORTION,
        ),
        gap=LONG,
        extra_mistakes=lambda: {"That is the agreement expected by chance.": chance},
        asks_for="kappa",
    )


@problem("Drawing the conclusion", lesson=LESSON, section="The idea: only discordant pairs count")
def conclusion(dice: Dice) -> Problem:
    case = dice.choice((HIGHER, LOWER, UNCLEAR))

    def suits(counts: list[list[int]]) -> bool:
        (_, b), (c, _) = counts
        return b + c >= 20 and direction(float(chi2_tail((b - c) ** 2 / (b + c), 1)), b - c) == case

    (_, b), (c, _) = counts = dice.until(lambda: _pairs(dice, 5, 28), suits)
    test = stats.mcnemar(counts)
    return which_way(
        "Let p₁ and p₂ be the population proportions in favour in May and in June. "
        "The 5% critical value of χ² on 1 df is 3.84.",
        "McNemar's test",
        case,
        table=PAIRS[0].table(counts),
        hint="Compare McNemar's X² with the critical value. If you reject H₀, the larger discordant count "
        "gives the direction.",
        solution=f"Of the discordant pairs, {b} changed from for to against and {c} from against to for, so "
        f"X² = {test.statistic:.2f} and p = {p_value(test.pvalue)}.",
    )


@problem("Flaw or no flaw", lesson=LESSON, section="The wrong table")
def audit(dice: Dice) -> Problem:
    case = dice.between(0, SOUND)

    def suits(counts: list[list[int]]) -> bool:
        (_, b), (c, _) = counts
        statistic = (b - c) ** 2 / (b + c)
        return b + c >= 20 and (1 < statistic < 3 or (case != 2 and 5 < statistic < 9))

    counts = dice.until(lambda: _pairs(dice, 5, 22), suits)
    ignored, association, sound = (
        stats.chi_square(unpaired(counts)),
        stats.chi_square(counts),
        stats.mcnemar(counts),
    )
    test = (ignored, association, sound, sound)[case]
    claim = (
        "concludes that the population marginal proportions are equal"
        if case == 2
        else verdict_on(test.pvalue, "the population marginal proportions differ")
    )
    return any_flaw(
        f"The author reports X² = {test.statistic:.2f} on 1 df, "
        f"without a continuity correction, and p = {p_value(test.pvalue)}, and {claim}.",
        [
            Option(
                "The marginal totals are treated as two samples",
                ", which ignores the pairing",
                "Calculate Pearson's X² for the table of marginal totals, and compare it with the author's "
                "figure.",
            ),
            Option(
                "The statistic tests for association within pairs",
                ", which is a different hypothesis",
                "Calculate Pearson's X² for the matched-pairs table itself, and compare it with the "
                "author's figure.",
            ),
            ACCEPTS_NULL,
        ],
        case,
        table=dice.choice(PAIRS).table(counts),
        hint="Calculate McNemar's X². If it agrees with the author's figure, check whether the conclusion "
        "follows from it.",
        solution=f"McNemar's X² is {sound.statistic:.2f}, whereas Pearson's X² is {ignored.statistic:.2f} "
        f"for the table of marginal totals and {association.statistic:.2f} for the matched-pairs table "
        "itself." + (" No p-value can show that two proportions are equal." if case == 2 else ""),
    )


@problem("Real study: CI for the paired difference", lesson=LESSON, section="How large is the change")
def real_limit(dice: Dice) -> Problem:
    return dice.choice(calculations.change_limit())


@problem("Real study: what to report", lesson=LESSON, section="The idea: only discordant pairs count")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.after_mcnemar(dice)
