"""Problems on incomplete pairs and EM."""

from math import sqrt

from fourfold import stats
from fourfold.data.pairs import IncompletePairs
from fourfold.data.table import ArrayLike, Table
from fourfold.exercises import BuildTable, Choice, Number, Option, ProblemTable, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import (
    ONE_DF_TAIL,
    SOUND,
    STATISTIC_FOR_P,
    any_flaw,
    by_case,
    if_solved,
    verdict_on,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import (
    COUNT,
    PROPORTION,
    ROUGH_PROPORTION,
    TERM,
    from_normal_table,
    with_rounded_steps,
)
from fourfold.exercises.helpers.stories import PAIRS
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import SHORT
from fourfold.formatting.numbers import number, p_value
from fourfold.stats.core.tails import chi2_tail

LESSON = "07_incomplete_pairs"

PANEL = PAIRS[0]


def _unpaired(first: list[int], second: list[int]) -> str:
    return (
        f"Asked in May only: {first[0]} for and {first[1]} against. "
        f"Asked in June only: {second[0]} for and {second[1]} against."
    )


def _table(pairs: list[list[int]], first: ArrayLike = (0, 0), second: ArrayLike = (0, 0)) -> ProblemTable:
    """It shows the complete pairs, and its explorer has the unpaired observations too."""
    return PANEL.table(pairs).opening_in("incomplete_pairs", IncompletePairs(pairs, first, second))


def _pvalue(pairs: list[list[int]], unpaired: list[list[int]]) -> float:
    return stats.incomplete_pairs(IncompletePairs(pairs, unpaired[0], unpaired[1])).pvalue


@problem("E step", lesson=LESSON, section="The idea: the EM algorithm")
def e_step(dice: Dice) -> Problem:
    (a, b), (c, _) = pairs = dice.counts(2, 2, 5, 40)
    first, second = dice.counts(2, 2, 10, 40)
    by_row, by_column = first[0] * a / (a + b), second[0] * a / (a + c)
    return Number(
        f"{_unpaired(first, second)} Start the EM algorithm from the proportions among the "
        "complete pairs, not from four equal probabilities as the lesson does. What expected count does the "
        "first E step give for the top left cell?",
        a + by_row + by_column,
        {
            "Allocate the unpaired observations according to the current probabilities, not half and half.": (
                a + (first[0] + second[0]) / 2
            ),
            "Some of the June-only voters belong in that cell too.": a + by_row,
            "Include the complete pairs as well.": by_row + by_column,
            "Only a fraction of each group of unpaired observations is allocated to this cell.": (
                a + first[0] + second[0]
            ),
        },
        table=_table(pairs, first, second),
        hint="A May-only supporter is somewhere in the first row, "
        "and a June-only supporter somewhere in the first column.",
        solution=f"The expected count is {a} + {first[0]} × {a}/({a} + {b}) + {second[0]} × {a}/({a} + {c}) "
        "=",
        also_right=with_rounded_steps(
            lambda share, count: (
                a + count(first[0] * share(a / (a + b))) + count(second[0] * share(a / (a + c)))
            ),
            [*PROPORTION, *TERM],
            COUNT,
        ),
        gap=SHORT,
        asks_for="expected count",
    )


@problem("Restricted M step", lesson=LESSON, section="The likelihood-ratio test")
def m_step(dice: Dice) -> Problem:
    completed = [[tenths / 10 for tenths in row] for row in dice.counts(2, 2, 150, 800)]
    n = 10 * dice.between(25, 30)
    completed[1][1] = round(n - sum(completed[0]) - completed[1][0], 1)
    b, c = completed[0][1], completed[1][0]
    return Number(
        f"This is the table of expected counts for all {n} voters after an E step. "
        "What is the estimate of π₁₂ after the M step, under the restriction of the null hypothesis?",
        (b + c) / (2 * n),
        {
            "That is the unrestricted M step. The null hypothesis makes π₁₂ and π₂₁ equal.": b / n,
            "That is the probability of both discordant cells together. Each gets half of it.": (b + c) / n,
            "That is a count. Divide by the number of voters.": (b + c) / 2,
        },
        table=PANEL.table(completed),
        hint="Under the null hypothesis, the two discordant cells have the same probability.",
        solution=f"The restricted estimate is ({b} + {c}) / (2 × {n}) =",
        also_right=with_rounded_steps(lambda share: (share(b / n) + share(c / n)) / 2, ROUGH_PROPORTION),
        gap=SHORT,
        asks_for="proportion",
    )


@problem("Likelihood-ratio p-value", lesson=LESSON, section="The likelihood-ratio test")
def likelihood_ratio(dice: Dice) -> Problem:
    free, loss = dice.between(18000, 26000) / 100, dice.between(90, 320) / 100
    return Number(
        f"In an invented study of incomplete pairs, the maximised log-likelihood is −{free:.2f} without "
        f"restriction, and −{free + loss:.2f} under the null hypothesis of equal marginal proportions. Find "
        "the p-value of the likelihood-ratio test.",
        float(chi2_tail(2 * loss, 1)),
        {
            "The test statistic G² is twice the difference in log-likelihood.": float(chi2_tail(loss, 1)),
            "The restriction removes one parameter, not two.": float(chi2_tail(2 * loss, 2)),
            (
                "The upper tail of the χ² distribution already gives a two-sided test, so do not halve it."
            ): float(chi2_tail(2 * loss, 1)) / 2,
        },
        hint=f"The unrestricted model has 3 parameters, and the restricted model has 2. {ONE_DF_TAIL}",
        solution=f"G² = 2 × {loss:.2f} = {2 * loss:.2f} on 1 df, and the area of the χ² distribution above "
        "it is",
        also_right=lambda: from_normal_table(sqrt(2 * loss)),
        gap=SHORT,
        extra_mistakes=lambda: {STATISTIC_FOR_P: 2 * loss},
        asks_for="p-value",
    )


@problem("Which test", lesson="00_start_here", section="Which test")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("gaps", "gaps", "mcnemar"), lesson=7)


@problem("Two tests that disagree", lesson=LESSON, section="Imputed counts are not data")
def meaning(dice: Dice) -> Problem:
    return Choice(
        "In an invented study in which most observations are unpaired, Campbell's X² gives p = "
        f"{dice.between(10, 35) / 1000:.3f} and the likelihood-ratio test gives p = "
        f"{dice.between(11, 19) / 100}. What should the report say?",
        Option(
            "There is insufficient evidence that the proportion changed",
            ", going by the likelihood-ratio test",
            "Campbell's X² treats unpaired observations as if they were complete pairs, so its p-value is "
            "too small.",
        ),
        [
            Option(
                "There is evidence of a change",
                ", since Campbell's test tends to be the more powerful of the two",
                "Campbell's test is liberal: its actual Type I error rate is far above the significance "
                "level.",
            ),
            Option(
                "There was no change between the two occasions",
                ", since the likelihood-ratio p-value is well above 0.05",
                "Insufficient evidence of a change does not show that there was none.",
            ),
            Option(
                "The EM algorithm has probably not converged",
                ", since the two tests should give about the same p-value",
                "Both test statistics come from the same two sets of estimates.",
            ),
        ],
        hint="Which of the two tests has an actual Type I error rate close to its significance level?",
    )


@problem("Informative dropout", lesson=LESSON, section="Why values are missing")
def flaw(dice: Dice) -> Problem:
    return Choice(
        f"In an invented study, {10 * dice.between(15, 30)} patients say whether they have pain. Before a "
        f"second visit, {dice.between(30, 60)} drop out, most of them because their pain got worse. The "
        "author uses the lesson's EM algorithm to estimate the change. What is the flaw?",
        Option(
            "Whether a response is missing depends on that response",
            ", so the estimates may be biased",
            "The responses are missing not at random. This analysis predicts the dropouts' responses from "
            "the patients who returned, who are doing better.",
        ),
        [
            Option(
                "EM needs unpaired observations on both occasions",
                ", and here nobody was seen at the second visit alone",
                "The algorithm works with unpaired observations from one occasion alone.",
            ),
            Option(
                "A complete-case analysis should have been used",
                ", since the complete pairs would give an unbiased answer",
                "The complete pairs are a biased sample too.",
            ),
            Option(
                "EM may not converge with so many missing values",
                ", so its estimates could depend on where it starts",
                "The algorithm converges, but to a biased estimate.",
            ),
        ],
        hint="Are the dropouts like the patients who returned?",
    )


@problem(
    "Unpaired data that weaken the evidence",
    lesson=LESSON,
    section="The likelihood-ratio test",
    needs_computer=True,
)
@if_solved
def outweighed(dice: Dice) -> Problem | None:
    pairs = [[dice.between(15, 30), dice.between(12, 22)], [dice.between(4, 10), dice.between(15, 30)]]
    if not 0.005 < stats.mcnemar(pairs).pvalue < 0.04:
        return None
    m = 10 * dice.between(4, 6)
    example = [[m // 2 - 5, m // 2 + 5], [m // 2 + 5, m // 2 - 5]]

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=1).tolist() != [m, m]:
            return f"Each row should add up to {m}."
        p = _pvalue(pairs, table.counts.tolist())
        return f"The likelihood-ratio test gives p = {p_value(p)}." if p <= 0.05 else None

    return BuildTable(
        "These complete pairs show a statistically significant change at the 5% level. "
        f"Invent the responses of {m} May-only voters (first row: for, against) and {m} June-only voters "
        "(second row) so that the likelihood-ratio test on all the data fails to reject H₀. Use the "
        "explorer to try your counts.",
        example,
        fault,
        table=_table(pairs),
        hint="Among the complete pairs, support fell. Let it rise a little among the unpaired observations.",
        solution="The unpaired observations change in the opposite direction, and p = "
        f"{p_value(_pvalue(pairs, example))}.",
    )


# Why second responses went missing: completely at random, at random, and not at random.
CAUSES = (
    (
        "a lottery, held to save money, chose who would not be asked again",
        "a box of second forms, a random sample of them all, was lost in the post",
    ),
    (
        "the second form went to a random 90% of those who first said yes, and a random 60% of the others",
        "the clinic recalled everyone who said yes at the first visit, and a random half of the others",
    ),
    (
        "those in pain on the day of the second visit tended to stay at home, whatever they had said before",
        "those whose pain had gone by the second visit often saw no reason to come, "
        "whatever they had said before",
    ),
)


@problem("MCAR, MAR or MNAR", lesson=LESSON, section="Why values are missing")
def mechanism(dice: Dice) -> Problem:
    case = dice.between(0, 2)
    depends_on = (
        "neither response",
        "the first response, which was observed",
        "the missing response itself",
    )[case]
    options = [
        Option(
            "They are missing completely at random (MCAR)",
            ", so a complete-case analysis is valid",
            "MCAR requires that the probability of being missing depends on neither response.",
        ),
        Option(
            "They are missing at random (MAR), but not completely",
            ", so the mechanism is ignorable",
            "That describes responses whose probability of being missing depends on the observed response, "
            "and on nothing else.",
        ),
        Option(
            "They are missing not at random (MNAR)",
            ", so ignoring the mechanism may cause bias",
            "MNAR means that the probability of being missing depends on the missing response itself.",
        ),
        Option(
            "Only a test on the counts could tell which kind they are",
            ", whatever the cause seems to be",
            "The counts cannot distinguish MAR from MNAR. Only knowledge of why the values are missing can.",
        ),
    ]
    return by_case(
        f"In an invented study, {10 * dice.between(15, 30)} patients are asked at two visits whether they "
        f"have pain. Some second responses are missing, because {dice.choice(CAUSES[case])}. How should "
        "these missing values be classified?",
        options,
        case,
        hint="Does the probability that a response is missing depend on neither response, on the observed "
        "one, or on the missing one?",
        solution=f"The probability that a response is missing depends on {depends_on}.",
    )


@problem("Interpreting the CI", lesson=LESSON, section="How large is the change")
def profile_interval(dice: Dice) -> Problem:
    case, matters = dice.between(0, 3), dice.between(8, 12)
    near, far = dice.between(8, 10 * matters - 15) / 10, matters + dice.between(20, 90) / 10
    other_side = dice.between(15, 10 * matters - 15) / 10
    low, high = ((near, far), (-far, -near), (-near, other_side), dice.choice(((-near, far), (-far, near))))[
        case
    ]
    options = [
        Option(
            "There is evidence that support fell",
            ", although the fall may be unimportant",
            "That conclusion requires the whole CI for May minus June to lie above 0.",
        ),
        Option(
            "There is evidence that support rose",
            ", although the rise may be unimportant",
            "That conclusion requires the whole CI for May minus June to lie below 0.",
        ),
        Option(
            "The change is not significant, and is too small to matter",
            ", in either direction",
            "That conclusion requires a CI that contains 0, but no change large enough to be important.",
        ),
        Option(
            "The change is not significant, but could be important",
            ", given the sample size",
            "That conclusion requires a CI that contains both 0 and a change large enough to be important.",
        ),
    ]
    return by_case(
        "In an invented study with some unpaired observations, the 95% profile-likelihood confidence "
        f"interval for the proportion in favour in May minus that in June runs from {number(low, 1)} to "
        f"{number(high, 1)} percentage points. A change of {matters} points or more would be of practical "
        "importance. What do you conclude?",
        options,
        case,
        hint="Does the CI contain 0? Does it contain an important change? Note that the difference is May "
        "minus June.",
        solution="At the 5% significance level, the likelihood-ratio test rejects the differences that lie "
        f"outside the CI, so compare its limits with 0, −{matters} and {matters}.",
    )


@problem("Worst-case bound", lesson=LESSON, section="A sensitivity analysis")
def worst_case(dice: Dice) -> Problem | None:
    (_, b), (c, _) = pairs = dice.counts(2, 2, 10, 45)
    first, second = dice.counts(2, 2, 5, 20)
    n, most = sum(map(sum, pairs)), b - c + first[0] + second[1]
    everyone = n + sum(first) + sum(second)
    if most < 15:
        return None
    may, june = sum(pairs[0]) + first[0] + sum(second), pairs[0][0] + c + second[0]
    return Number(
        f"{_unpaired(first, second)} Suppose that nothing is known about why the other responses "
        f"are missing. Among all {everyone} voters, what is the largest possible value of the proportion in "
        "favour in May minus that in June?",
        most / everyone,
        {
            "That is the smallest possible value.": (b - c - first[1] - second[0]) / everyone,
            "That is the complete-case estimate, which uses the complete pairs alone.": (b - c) / n,
            "Divide by the number of all voters, not by the number of complete pairs.": most / n,
            (
                "Impute responses for the June-only voters too: in the extreme case, they were all in "
                "favour in May."
            ): (b - c + first[0]) / everyone,
        },
        table=_table(pairs, first, second),
        hint="Impute “for” for every missing May response, and “against” for every missing June response.",
        solution="This bound applies to these voters alone. If the responses were missing completely at "
        f"random, it would be needlessly wide. At most {may} were in favour in May, and at least {june} in "
        f"June, so the bound is ({may} − {june}) / {everyone} =",
        also_right=with_rounded_steps(
            lambda share: share(may / everyone) - share(june / everyone), PROPORTION
        ),
        gap=SHORT,
        asks_for="difference or upper limit",
    )


@problem("Flaw or no flaw", lesson=LESSON, section="Imputed counts are not data")
def audit(dice: Dice) -> Problem:
    case, statistic = dice.between(0, SOUND), dice.between(28, 90) / 10
    df = dice.between(2, 3) if case == 1 else 1
    p = float(chi2_tail(statistic, df))
    cause = dice.choice(CAUSES[2] if case == 2 else (*CAUSES[0], *CAUSES[1]))
    method = (
        "McNemar's X² for the table of expected counts from the EM algorithm"
        if case == 0
        else (
            "twice the difference between the unrestricted and restricted maximised log-likelihoods, both "
            "found by EM"
        )
    )
    return any_flaw(
        "In an invented study, patients are asked at two visits whether they have pain. Many second "
        f"responses are missing, because {cause}. The author's test statistic, {statistic}, is {method}. On "
        f"{df} df it gives p = {p_value(p)}, and the author "
        f"{verdict_on(p, 'the proportion with pain changed')}.",
        [
            Option(
                "Imputed counts are treated as if they were observed",
                ", so the p-value may be too small",
                "The likelihood-ratio test uses only the observed data.",
            ),
            Option(
                "The degrees of freedom are incorrect",
                ", so the wrong χ² distribution is used",
                "Making two proportions equal removes one parameter, so the test has 1 df.",
            ),
            Option(
                "The responses are missing not at random",
                ", so both sets of estimates could be biased",
                "Here the probability of being missing depends at most on the first response, which the "
                "analysis allows for.",
            ),
        ],
        case,
        hint="Check why the responses are missing, what the test statistic is calculated from, and its "
        "degrees of freedom.",
        solution="A valid test uses the likelihood of the observed data, has 1 df, and assumes that the "
        "responses are missing at random.",
    )


@problem(
    "Unpaired data that strengthen the evidence",
    lesson=LESSON,
    section="The likelihood-ratio test",
    needs_computer=True,
)
@if_solved
def tipped(dice: Dice) -> Problem | None:
    c = dice.between(6, 12)
    pairs = [[dice.between(15, 30), c + dice.between(3, 5)], [c, dice.between(15, 30)]]
    m1, m2 = dice.between(35, 80), dice.between(35, 80)
    may, june = round(0.61 * m1), round(0.39 * m2)
    example = [[may, m1 - may], [june, m2 - june]]

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=1).tolist() != [m1, m2]:
            return f"The row totals should be {m1} and {m2}."
        p = _pvalue(pairs, table.counts.tolist())
        return None if 0.01 <= p <= 0.05 else f"The likelihood-ratio test gives p = {p_value(p)}."

    return BuildTable(
        "These complete pairs do not show a statistically significant change at the 5% "
        f"level. Invent the responses of {m1} May-only voters (first row: for, against) and {m2} June-only "
        "voters (second row) so that the likelihood-ratio test on all the data gives a p-value between 0.01 "
        "and 0.05. Use the explorer to try your counts.",
        example,
        fault,
        table=_table(pairs),
        hint="Let the unpaired observations change in the same direction as the complete pairs. Then move "
        "one voter at a time.",
        solution="The unpaired observations change in the same direction as the complete pairs, and p = "
        f"{p_value(_pvalue(pairs, example))}.",
    )


@problem("Real study: E step", lesson=LESSON, section="The idea: the EM algorithm")
def real_e_step(dice: Dice) -> Problem:
    return dice.choice(calculations.e_step())


@problem("Real study: what to report", lesson=LESSON, section="Why values are missing")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.after_em(dice)
