"""Problems on the odds ratio."""

from math import exp, log, sqrt

import numpy as np

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import (
    ACCEPTS_NULL,
    SOUND,
    WRONG_CRITICAL_VALUE,
    any_flaw,
    by_case,
    if_solved,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import PROPORTION, TERM, Rounding, with_rounded_steps
from fourfold.exercises.helpers.stories import TWO_GROUPS, Story
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG, SHORT
from fourfold.formatting.numbers import number

LESSON = "06_odds_ratio"

CONDITIONAL = (
    "That is based on the conditional maximum likelihood estimate, which R's fisher.test and SciPy's "
    "odds_ratio give by default."
)
HALDANE = "That adds ½ to each cell, which is a remedy for zeros and very small counts."
MATCHED = Story(
    "each person with a rare rash was matched with a neighbour without it, "
    "and both were asked about a soap. The table counts pairs.",
    ("Case used it", "Case did not"),
    ("Control used it", "Control did not"),
)
USE = ("used it", "did not")
CLINICS = Story(
    "two clinics each compared a new dressing with the usual one.",
    ("Clinic A: new", "Clinic A: usual", "Clinic B: new", "Clinic B: usual"),
    ("Healed", "Not healed"),
    "simpson",
)


def _odds(risk: float) -> float:
    return risk / (1 - risk)


@problem("Odds ratio", lesson=LESSON, section="Risks and odds")
def estimate(dice: Dice) -> Problem:
    (a, b), (c, d) = counts = dice.counts(2, 2, 10, 60)
    value = stats.odds_ratio(counts).estimate
    return Number(
        "Find the sample odds ratio for the outcome in the first column, comparing the first row with "
        "the second.",
        value,
        {
            "That is the reciprocal. Put the first row in the numerator.": 1 / value,
            "That is the relative risk, a ratio of probabilities.": stats.relative_risk(counts).estimate,
            "That is the odds in the first row. Divide it by the odds in the second.": a / b,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="The odds are the number of successes divided by the number of failures, not by the row total.",
        solution=f"The odds ratio is ({a}/{b}) / ({c}/{d}) = ({a} × {d}) / ({b} × {c}) =",
        also_right=lambda: {
            *(odds(a / b) / odds(c / d) for odds in TERM),
            *(_odds(rounded(a / (a + b))) / _odds(rounded(c / (c + d))) for rounded in PROPORTION),
        },
        gap=LONG,
        extra_mistakes=lambda: {
            CONDITIONAL: stats.odds_ratio(counts, method="conditional").estimate,
            HALDANE: stats.odds_ratio(counts, method="haldane").estimate,
            "That is the logarithm of the odds ratio.": log(value),
            "That is the p-value of Fisher's test. The question asks for the odds ratio.": (
                stats.fisher_exact(counts).pvalue
            ),
        },
        asks_for="odds ratio",
    )


@problem("Woolf confidence limit", lesson=LESSON, section="Woolf's interval")
def woolf(dice: Dice) -> Problem | None:
    (a, b), (c, d) = counts = dice.counts(2, 2, 10, 60)
    result, error = stats.odds_ratio(counts), sqrt(1 / a + 1 / b + 1 / c + 1 / d)
    if result.estimate < 1.5:
        return None

    def work(ratio: Rounding, reciprocal: Rounding, term: Rounding, total: Rounding) -> float:
        root = term(sqrt(sum(reciprocal(1 / count) for count in (a, b, c, d))))
        return exp(total(term(log(ratio(result.estimate))) + 1.96 * root))

    return Number(
        "Find the upper limit of the 95% Woolf confidence interval for the odds ratio, comparing the "
        "first row with the second.",
        result.high,
        {
            "That limit is still on the log scale. Exponentiate it.": log(result.high),
            "The standard error belongs to the logarithm, not to the ratio.": result.estimate + 1.96 * error,
            WRONG_CRITICAL_VALUE: (result.estimate * exp(1.645 * error)),
            "That is the lower limit.": result.low,
            "That is the limit for the reciprocal of the odds ratio.": 1 / result.low,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Find the confidence interval for the log odds ratio, and then exponentiate its limits.",
        solution=f"The odds ratio is {result.estimate:.4f}, "
        f"with logarithm {log(result.estimate):.4f} and SE = √(1/{a} + 1/{b} + 1/{c} + 1/{d}) "
        f"= {error:.4f}. So the limit is exp({log(result.estimate):.4f} + 1.96 × {error:.4f}) =",
        also_right=with_rounded_steps(work, TERM, PROPORTION, TERM, TERM),
        gap=LONG,
        extra_mistakes=lambda: {
            CONDITIONAL: stats.odds_ratio(counts, method="conditional").high,
            HALDANE: stats.odds_ratio(counts, method="haldane").high,
            "That is the odds ratio itself.": result.estimate,
        },
        asks_for="upper limit",
    )


@problem("Which test", lesson="00_start_here", section="Which test")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("strata", "strata", "mcnemar"), lesson=6)


@problem("Meaning of an odds ratio", lesson=LESSON, section="Risks and odds")
def meaning(dice: Dice) -> Problem:
    value = dice.between(20, 45) / 10
    return Choice(
        "In an invented survey, about half of all office workers have back pain. The odds ratio for those "
        f"who sit all day, compared with the others, is {value}. Which statement is correct?",
        Option(
            f"Those who sit all day have about {value} times the odds of back pain",
            ", compared with the other office workers",
            "An odds ratio compares odds, not probabilities, and a survey does not establish causation.",
        ),
        [
            Option(
                f"Those who sit all day are about {value} times as likely to have back pain",
                ", compared with the other office workers",
                "That would be roughly true if back pain were rare, but it is common.",
            ),
            Option(
                f"Sitting all day causes a {value}-fold rise in a worker's odds",
                ", so standing up could cut them by the same factor",
                "A survey can show association, but not causation.",
            ),
            Option(
                f"The two proportions differ by {value} percentage points",
                ", with more back pain among those who sit all day",
                "A ratio is not a difference.",
            ),
        ],
        hint="Odds are not probabilities, and association is not causation.",
    )


@problem("A risk from a case-control study", lesson=LESSON, section="Study designs")
def flaw(dice: Dice) -> Problem:
    n, cases, controls = 50 * dice.between(2, 4), dice.between(50, 80), dice.between(20, 40)
    story = Story(
        f"{n} people with a rare rash and {n} without it were asked about a soap.",
        ("Used it", "Did not"),
        ("Rash", "No rash"),
        is_case_control=True,
    )
    return Choice(
        "The author "
        f"reports that {cases / (cases + controls):.0%} "
        "of the soap's users get the rash. What is the flaw?",
        Option(
            "A study of this design cannot estimate a risk",
            ", since the author chose the proportion of cases",
            "This is a case-control study, so recruiting more controls would lower that percentage at will. "
            "The odds ratio would still estimate the same quantity.",
        ),
        [
            Option(
                "The percentage should be of the whole table",
                ", since everyone in it could have had the rash",
                "That would depend on the numbers recruited too.",
            ),
            Option(
                "The groups should probably be analysed as pairs",
                ", since there is one control for each of the cases",
                "The cases and controls were not matched.",
            ),
            Option(
                "½ should be added to each cell first",
                ", since an estimate for a rare outcome may otherwise be biased",
                "That correction is for empty cells, and there are none.",
            ),
        ],
        table=story.table([[cases, controls], [n - cases, n - controls]]),
        hint="What would the percentage be with ten times as many controls?",
    )


def _both_ratios(table: Table | list[list[int]]) -> str:
    odds, risk = stats.odds_ratio(table).estimate, stats.relative_risk(table).estimate
    return f"The odds ratio is {number(odds)}, and the relative risk is {number(risk)}."


@problem("Odds ratio and relative risk far apart", lesson=LESSON, section="Risks and odds")
@if_solved
def far_apart(dice: Dice) -> Problem:
    least, most, c = dice.between(4, 9), dice.between(11, 14) / 10, dice.between(90, 91)
    example = [[99, 1], [c, 100 - c]]

    def fault(table: Table) -> str | None:
        if not table.counts.all():
            return "No count should be 0."
        odds, risk = stats.odds_ratio(table).estimate, stats.relative_risk(table).estimate
        return None if odds >= least and risk <= most + 1e-12 else _both_ratios(table)

    return BuildTable(
        f"Invent a 2×2 table with no empty cells whose odds ratio is at least {least}, but whose relative "
        f"risk is at most {most}.",
        example,
        fault,
        hint="The two measures differ most when the outcome is very common.",
        solution=_both_ratios(example),
    )


@problem("Relative risk", lesson=LESSON, section="Risks and odds")
def relative_risk(dice: Dice) -> Problem:
    (a, b), (c, d) = counts = dice.counts(2, 2, 10, 60)
    value, p1, p2 = stats.relative_risk(counts).estimate, a / (a + b), c / (c + d)
    return Number(
        "Find the relative risk (risk ratio) for the outcome in the first column, comparing the first "
        "row with the second.",
        value,
        {
            "That is the odds ratio. A risk is the count in the first column divided by the row total.": (
                a * d / (b * c)
            ),
            "That is the reciprocal. Put the first row in the numerator.": 1 / value,
            "That is the risk difference, not the risk ratio.": p1 - p2,
            "That is the ratio of the counts. Divide each by its row total first.": a / c,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Find the sample proportion in each row, and divide the first by the second.",
        solution=f"The relative risk is ({a}/{a + b}) / ({c}/{c + d}) =",
        also_right=with_rounded_steps(lambda rounded: rounded(p1) / rounded(p2), [*PROPORTION, *TERM]),
        gap=LONG,
        extra_mistakes=lambda: {CONDITIONAL: stats.odds_ratio(counts, method="conditional").estimate},
        asks_for="relative risk",
    )


@problem("Common odds ratio", lesson=LESSON, section="Combining strata")
def mantel_haenszel(dice: Dice) -> Problem | None:
    strata = [dice.counts(2, 2, 4, 20), dice.counts(2, 2, 10, 50)]
    tops = [(a, d, a + b + c + d) for (a, b), (c, d) in strata]
    bottoms = [(b, c, a + b + c + d) for (a, b), (c, d) in strata]

    def total(terms: list[tuple[int, int, int]], term: Rounding = float) -> float:
        return sum(term(x * y / n) for x, y, n in terms)

    def written(terms: list[tuple[int, int, int]]) -> str:
        return " + ".join(f"{x} × {y}/{n}" for x, y, n in terms)

    def statistic() -> float:
        return stats.cochran_mantel_haenszel(strata).statistic

    ratios = [a * d / (b * c) for (a, b), (c, d) in strata]
    if not 1.3 < min(ratios) <= max(ratios) < 2 * min(ratios):
        return None
    value = stats.common_odds_ratio(strata).estimate
    return Number(
        "Find the Mantel–Haenszel common odds ratio for healing, new against usual.",
        value,
        {
            "That is the crude odds ratio from the marginal table, which ignores the clinics.": (
                stats.odds_ratio(np.sum(strata, axis=0)).estimate
            ),
            (
                "That is the unweighted average of the two odds ratios. The larger clinic should get more "
                "weight."
            ): sum(ratios) / 2,
            "That is the reciprocal. Put the new dressing in the numerator.": 1 / value,
        },
        table=CLINICS.table([*strata[0], *strata[1]]),
        hint="Sum ad/n over the partial tables, one for each clinic, and divide by the sum of bc/n.",
        solution=f"The Mantel–Haenszel odds ratio is ({written(tops)}) / ({written(bottoms)}) =",
        also_right=with_rounded_steps(lambda term: total(tops, term) / total(bottoms, term), TERM),
        gap=LONG,
        extra_mistakes=lambda: {
            "Divide each product by its clinic's n before you add.": (
                sum(a * d for a, d, _ in tops) / sum(b * c for b, c, _ in bottoms)
            ),
            (
                "That is the Cochran–Mantel–Haenszel test statistic. The question asks for the odds ratio."
            ): statistic(),
            (
                "That is the test statistic of R's mantelhaen.test, with its continuity correction, not the "
                "odds ratio."
            ): statistic() * (1 - 0.5 / (total(tops) - total(bottoms))) ** 2,
        },
        asks_for="odds ratio",
    )


@problem("Matched-pairs odds ratio", lesson=LESSON, section="Matched studies")
def matched(dice: Dice) -> Problem:
    a, b, c, d = dice.between(10, 40), dice.between(18, 45), dice.between(5, 15), dice.between(20, 60)
    return Number(
        "Find the matched-pairs odds ratio for the rash, comparing users of the soap with non-users.",
        b / c,
        {
            "That is ad/bc, which measures how alike a case and its control are. Use the discordant pairs.": (
                a * d / (b * c)
            ),
            "That breaks up the pairs, and so ignores the matching.": (a + b) * (b + d) / ((c + d) * (a + c)),
            "That is the reciprocal. Put the pairs in which only the case used the soap in the numerator.": (
                c / b
            ),
        },
        table=MATCHED.table([[a, b], [c, d]]).opening_in(
            "mcnemar", Table([[a, b], [c, d]], USE, USE, row_variable="Case", column_variable="Control")
        ),
        hint="A concordant pair, in which both or neither used the soap, carries no information about the "
        "odds ratio.",
        solution=f"There are {b} pairs in which only the case used the soap, and {c} in which only the "
        f"control did. So the odds ratio is b/c = {b}/{c} =",
        gap=SHORT,
        asks_for="odds ratio",
    )


@problem("Reading a Breslow–Day test", lesson=LESSON, section="Testing homogeneity")
def audit(dice: Dice) -> Problem:
    case, hospitals, ratio = dice.between(0, SOUND), dice.between(3, 6), dice.between(18, 32) / 10
    p = dice.between(2, 20) / 1000 if case == 0 else dice.between(250, 800) / 1000
    summary = f"summarises the study by the common odds ratio, {ratio}"
    claim = (
        summary,
        "concludes that there is insufficient evidence that the operation and recovery are associated",
        "concludes that the population odds ratio is exactly the same in every hospital",
        summary,
    )[case]
    return any_flaw(
        f"In an invented study, {hospitals} hospitals compare recovery after two operations. The common "
        f"odds ratio is {ratio}, with the 95% confidence interval {ratio / 1.45:.1f} to {ratio * 1.45:.1f}. "
        f"The Breslow–Day test gives p = {p:.3f}. The author {claim}.",
        [
            Option(
                "One odds ratio is reported despite effect modification",
                ", so it may mislead",
                "That is the flaw when the Breslow–Day p-value is small.",
            ),
            Option(
                "The Breslow–Day test is mistaken for a test of association",
                ", which it is not",
                "The author does not use the test in that way.",
            ),
            ACCEPTS_NULL,
        ],
        case,
        hint="What is the null hypothesis of the Breslow–Day test?",
        solution="The null hypothesis of the Breslow–Day test is homogeneous association: the same odds "
        "ratio in every stratum. A small p-value is evidence of effect modification. A large one makes a "
        "common odds ratio a reasonable summary, without proving that the ratios are equal. On another "
        "scale, such as the relative risk, the answer may differ.",
    )


@problem("Partial and marginal tables", lesson=LESSON, section="Non-collapsibility")
def collapsing(dice: Dice) -> Problem:
    case, small, large = dice.between(0, 3), 10 * dice.between(2, 5), 10 * dice.between(10, 16)
    # Proportions healed, in tenths, new and usual, at a hard and at an easy clinic with the same odds ratio.
    hard, easy = dice.choice((((5, 2), (8, 5)), ((5, 1), (9, 5)), ((4, 1), (9, 6))))
    tenths = ((*hard, *easy), (*hard, *easy), (*hard, *hard), (*hard, 6, 6))[case]
    unbalanced = dice.choice(((large, small, small, large), (small, large, large, small)))
    groups = unbalanced if case in (0, 2) else (large, large, large - small, large - small)
    rows = [[n * k // 10, n - n * k // 10] for n, k in zip(groups, tenths, strict=True)]
    first, second, pooled = (
        stats.odds_ratio(table).estimate for table in (rows[:2], rows[2:], np.add(rows[:2], rows[2:]))
    )
    options = [
        Option(
            "The crude and common odds ratios differ because of confounding",
            ", so the crude odds ratio may mislead",
            "Confounding requires clinics that differ both in the probability of healing and in the "
            "proportion given the new dressing.",
        ),
        Option(
            "The crude and common odds ratios differ without any confounding",
            ", as odds ratios are non-collapsible",
            "That requires clinics that differ in the probability of healing, but give the new dressing to "
            "the same proportion of patients.",
        ),
        Option(
            "The crude and common odds ratios are equal",
            ", so the clinics could be ignored here",
            "Calculate the odds ratio in each partial table, and in the marginal table.",
        ),
        Option(
            "The clinics do not have a common odds ratio",
            ", so each should be reported separately",
            "Calculate the odds ratio in each partial table.",
        ),
    ]
    return by_case(
        "Compare the odds ratio in each clinic's partial table with the crude odds "
        "ratio, from the marginal table that combines the clinics. Which statement describes these data?",
        options,
        case,
        table=CLINICS.table(rows),
        hint="A confounder is associated with both the treatment and the outcome. Do the clinics differ in "
        "both?",
        solution=f"The odds ratios are {first:.2f} and {second:.2f} in the two clinics, and {pooled:.2f} in "
        f"the marginal table. The new dressing was given to {groups[0] / sum(groups[:2]):.0%} of the "
        f"patients in clinic A, and {groups[2] / sum(groups[2:]):.0%} in clinic B.",
    )


@problem("A table with a given relative risk", lesson=LESSON, section="Risks and odds")
@if_solved
def same_risk_ratio(dice: Dice) -> Problem:
    risk, least = dice.choice((2, 3)), dice.between(7, 12)
    unit, first, second = dice.between(20, 60), *dice.shuffled((1, 2, 3, 4))[:2]
    n1, n2, share = first * unit, second * unit, (unit - 1) // risk
    example = [[first * risk * share, n1 - first * risk * share], [second * share, n2 - second * share]]

    def fault(table: Table) -> str | None:
        (a, b), (c, d) = table.counts.tolist()
        if (a + b, c + d) != (n1, n2) or not table.counts.all():
            return f"The row totals should be {n1} and {n2}, and no count should be 0."
        return None if a * n2 == risk * c * n1 and a * d >= least * b * c else _both_ratios(table)

    return BuildTable(
        f"Invent a 2×2 table with row totals {n1} and {n2} and no empty cells, whose relative risk is "
        f"exactly {risk} and whose odds ratio is at least {least}.",
        example,
        fault,
        hint="Keep the ratio of the two proportions fixed, and move the first proportion towards 1.",
        solution=_both_ratios(example),
    )


@problem("Real study: CI for the odds ratio", lesson=LESSON, section="Woolf's interval")
def real_limit(dice: Dice) -> Problem:
    return dice.choice(calculations.ratio_limit())


@problem("Real study: what the design allows", lesson=LESSON, section="Study designs")
def real_ratios(dice: Dice) -> Problem:
    return conclusions.which_ratios(dice)
