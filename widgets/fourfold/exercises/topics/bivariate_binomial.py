"""Problems on the bivariate binomial test."""

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import (
    ACCEPTS_NULL,
    ONE_DF_TAIL,
    P_FOR_STATISTIC,
    SOUND,
    STATISTIC_FOR_P,
    any_flaw,
    by_case,
    if_solved,
    margins_fault,
    verdict_on,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import ROUGH_PROPORTION, TERM, from_normal_table, with_rounded_steps
from fourfold.exercises.helpers.tables import extreme_tables
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG, SHORT
from fourfold.formatting.numbers import p_value
from fourfold.stats.core.approximation import FEWEST_DISCORDANT
from fourfold.stats.core.tails import chi2_tail

LESSON = "08_bivariate_binomial"


@problem("A probability in the model", lesson=LESSON, section="Koroto's model")
def normalised(dice: Dice) -> Problem:
    q1, q2, gamma = dice.between(2, 7) / 10, dice.between(2, 7) / 10, dice.choice((1.5, 2, 2.5, 3))
    both = q1 * q2
    return Number(
        f"Take Koroto's model with the invented values n = 1, q₁ = {q1}, q₂ = {q2} and γ = {gamma}. "
        "Find P(Y₁ = 1, Y₂ = 1).",
        both * gamma / (1 - both + both * gamma),
        {
            "That leaves out the normalising constant C: the four probabilities must add up to 1.": (
                both * gamma
            ),
            "That is the probability under independence, γ = 1.": both,
            "The probability of (1, 1) is multiplied by γ as well as by C.": (
                both / (1 - both + both * gamma)
            ),
        },
        hint="Write down the weights of the four values of (y₁, y₂). Only one of them has min(y₁, y₂) = 1.",
        solution=f"(1, 1) has weight {q1} × {q2} × {gamma} = {both * gamma:.3f}, "
        f"and the other three add up to 1 − {both:.2f} = {1 - both:.2f}. "
        f"So the probability is {both * gamma:.3f} / ({both * gamma:.3f} + {1 - both:.2f}) =",
        also_right=with_rounded_steps(
            lambda rounded: rounded(1 / (1 - both + both * gamma)) * both * gamma, ROUGH_PROPORTION
        ),
        gap=LONG,
        asks_for="proportion",
    )


@problem("G²", lesson=LESSON, section="The likelihood-ratio test")
def statistic(dice: Dice) -> Problem:
    n, y1, y2 = 10 * dice.between(3, 5), dice.between(13, 19), dice.between(4, 9)
    test = stats.bivariate_binomial(n, y1, y2)
    free, restricted = round(test.free.log_likelihood, 3), round(test.restricted.log_likelihood, 3)
    return Number(
        f"In an invented study with n = {n}, y₁ = {y1} and y₂ = {y2}, the maximised log-likelihood is "
        f"−{-free:.3f} for the unrestricted model, and −{-restricted:.3f} under the restriction q₁ = q₂. "
        "Find the likelihood-ratio test statistic, G².",
        2 * (free - restricted),
        {
            "The unrestricted log-likelihood is never below the restricted one, so G² cannot be negative.": (
                2 * (restricted - free)
            ),
            "Double the difference in log-likelihood.": free - restricted,
        },
        hint="G² is based on the difference between the unrestricted and restricted log-likelihoods.",
        solution=f"G² = 2 × (−{-free:.3f} + {-restricted:.3f}) =",
        also_right=with_rounded_steps(lambda term: 2 * (term(free) - term(restricted)), TERM),
        gap=SHORT,
        extra_mistakes=lambda: {P_FOR_STATISTIC: test.pvalue},
        asks_for="chi-square",
    )


@problem("Number of possible tables", lesson=LESSON, section="What the margins allow")
def possible_tables(dice: Dice) -> Problem | None:
    n, y1, y2 = dice.between(25, 40), dice.between(18, 24), dice.between(12, 17)
    least = y1 + y2 - n
    if least < 2:
        return None
    return Number(
        f"In an invented study of {n} people, {y1} have a cough and {y2} have a fever. How many 2×2 "
        "matched-pairs tables have these marginal totals?",
        y2 - least + 1,
        {
            "Count both ends of the range.": y2 - least,
            f"The number with both symptoms cannot be 0, since {y1} + {y2} is more than {n}.": y2 + 1,
        },
        hint="The number of people with both symptoms determines the whole table. How small can it be, and "
        "how large?",
        solution=f"The number with both symptoms runs from {y1} + {y2} − {n} = {least} to {y2}, so the "
        "number of tables is",
        gap=SHORT,
        asks_for="tables",
    )


@problem("Which test", lesson="00_start_here", section="Which test")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("margins", "margins", "gaps"), lesson=8)


@problem("An estimate at its limit", lesson=LESSON, section="What one pair of counts can show")
def meaning(dice: Dice) -> Problem:
    highest = dice.between(3, 8)
    return Choice(
        "In an invented analysis by Koroto's model, the dependence parameter γ may range from 1 to "
        f"{highest}, and its unrestricted maximum likelihood estimate is {highest}. What does that say "
        "about the patients?",
        Option(
            "Nothing: the estimate goes to the upper limit",
            ", for practically any observed counts",
            "With one study's totals, the profile likelihood never decreases as γ grows. The totals of many "
            "studies could estimate γ, but those of one cannot.",
        ),
        [
            Option(
                "The two outcomes are strongly correlated",
                ", since the estimate is the strongest dependence allowed",
                "The marginal totals do not record who had both outcomes.",
            ),
            Option(
                f"The odds ratio within patients is about {highest}",
                ", since γ is the parameter that links the two outcomes",
                "γ is not that odds ratio, and one study's totals cannot estimate either.",
            ),
            Option(
                "Little so far: a wider range would reveal the true γ",
                ", which probably lies some way above the limit",
                "The estimate would move to the new limit.",
            ),
        ],
        hint="Change “Largest γ” in the explorer, and watch its unrestricted estimate.",
    )


@problem("A parameter mistaken for a probability", lesson=LESSON, section="The bivariate binomial")
def flaw(dice: Dice) -> Problem:
    n, y1, y2 = 10 * dice.between(4, 6), dice.between(19, 24), dice.between(6, 10)
    return Choice(
        f"In an invented study, {y1} of {n} patients had a headache and {y2} had nausea. From the "
        "unrestricted fit of Koroto's model, the author reports the probability of nausea as q₂ = "
        f"{stats.bivariate_binomial(n, y1, y2).free.p2:.3f}. What is the flaw?",
        Option(
            "q₂ is not the marginal probability of nausea",
            ", although the two agree in the special case γ = 1",
            f"The fitted marginal probability is the sample proportion, {y2}/{n} = {y2 / n:.3f}. The "
            "parameter q₂ is lower only to offset the dependence parameter γ.",
        ),
        [
            Option(
                "The search has probably missed the maximum",
                ", since q₂ should be close to the sample proportion",
                "The search did not fail: this is the best fit in the range allowed for γ.",
            ),
            Option(
                "The restricted fit should have been reported",
                ", since it has fewer parameters and may be more stable",
                "The restricted fit assumes that the two probabilities are equal.",
            ),
            Option(
                "A grid search would give the correct probability",
                ", since it cannot stop at a local maximum",
                "A grid search estimates the same parameter, only more coarsely.",
            ),
        ],
        hint=f"Compare the author's figure with {y2}/{n}.",
    )


@problem("A table that fits the marginal totals", lesson=LESSON, section="What the margins allow")
@if_solved
def hidden_table(dice: Dice) -> Problem | None:
    n, y1, y2 = dice.between(30, 45), dice.between(14, 20), dice.between(5, 10)
    p = stats.bivariate_binomial(n, y1, y2).pvalue
    if p > 0.04:
        return None
    example = [[0, y1], [y2, n - y1 - y2]]

    def fault(table: Table) -> str | None:
        exact = stats.mcnemar(table, method="exact").pvalue
        return margins_fault(table, n, y1, y2) or (
            f"Your table gives p = {p_value(exact)}." if exact <= 0.05 else None
        )

    return BuildTable(
        f"In an invented study with n = {n}, y₁ = {y1} and y₂ = {y2}, Koroto's test gives p = {p_value(p)}. "
        "Construct a matched-pairs table, with y₁ as the first row total and y₂ as the first column total, "
        "for which the exact McNemar test fails to reject H₀ at the 5% significance level.",
        example,
        fault,
        hint="The evidence is weakest when there are as many discordant pairs as possible.",
        solution="Nobody has both outcomes, "
        f"and the exact p-value is {p_value(stats.mcnemar(example, method='exact').pvalue)}.",
    )


def _cough_and_fever(n: int, y1: int, y2: int) -> str:
    return (
        f"In an invented study of {n} people, {y1} have a cough and {y2} have a fever. "
        "Nobody recorded who has both."
    )


@problem("Largest p-value", lesson=LESSON, section="What the margins allow")
def largest_p(dice: Dice) -> Problem | None:
    n, y2 = dice.between(30, 50), dice.between(8, 20)
    y1 = y2 + dice.between(6, 12)
    if y1 >= n:
        return None
    fewest, most = extreme_tables(n, y1, y2)
    test = stats.mcnemar(most)
    if not 0.01 < test.pvalue < 0.3:
        return None
    return Number(
        f"{_cough_and_fever(n, y1, y2)} Find the largest p-value that McNemar's χ² test, without a "
        "continuity correction, could give.",
        test.pvalue,
        {
            (
                "That is the smallest p-value. The largest comes from the table with the most discordant "
                "pairs."
            ): stats.mcnemar(fewest).pvalue,
            STATISTIC_FOR_P: test.statistic,
            "That is a one-sided p-value, but the test is two-sided.": test.pvalue / 2,
        },
        hint="The marginal totals fix b − c. Make b + c as large as they allow, without a negative count. "
        f"{ONE_DF_TAIL}",
        solution=f"The number with both symptoms can be as low as {most[0][0]}, so b + c is at most "
        f"{test.b + test.c}. Then X² = {y1 - y2}²/{test.b + test.c} = {test.statistic:.3f} on 1 df, and the "
        "area of the χ² distribution above it is",
        also_right=lambda: {
            *from_normal_table(test.z),
            *(float(chi2_tail(term(test.statistic), 1)) for term in TERM),
        },
        gap=LONG,
        extra_mistakes=lambda: {
            "That has the continuity correction, which R's mcnemar.test applies by default.": (
                stats.mcnemar(most, method="corrected").pvalue
            ),
            "That is the exact test's p-value. The question asks for the χ² version.": (
                stats.mcnemar(most, method="exact").pvalue
            ),
            "With marginal totals this large, some people must have both symptoms.": (
                float(chi2_tail((y1 - y2) ** 2 / (y1 + y2), 1))
            ),
        },
        asks_for="p-value",
    )


@problem("Drawing the conclusion", lesson=LESSON, section="What the margins allow")
def conclusion(dice: Dice) -> Problem:
    case, n, y2 = dice.between(0, 2), dice.between(45, 60), dice.between(5, 11)
    # The statistic runs from gap²/(gap + 2 y₂) up to the gap itself.
    gap = dice.between(*((14, 19), (2, 3), (5, 7))[case])
    fewest, most = extreme_tables(n, y2 + gap, y2)
    highest, lowest = (stats.mcnemar(table).statistic for table in (fewest, most))
    why = f"Over the possible tables, X² runs from {lowest:.2f} to {highest:.2f}."
    if gap < FEWEST_DISCORDANT:
        exact = stats.mcnemar(fewest, method="exact").pvalue
        why += (
            f" The largest X² comes from only {gap} discordant pairs, too few for the χ² approximation, so "
            f"that table needs the exact test, which gives p = {p_value(exact)}. "
        ) + (
            "That rejects H₀, so the decision does depend on the pairing."
            if exact <= 0.05
            else "With the exact test below 10 discordant pairs, none of the tables rejects H₀."
        )
    reply = (
        "Calculate X² for the tables with the fewest and the most discordant pairs, and compare both with "
        "3.84."
    )
    options = [
        Option(
            "It exceeds the critical value for every possible table",
            ", so the pairing need not be known",
            reply,
        ),
        Option(
            "It is below the critical value for every possible table",
            ", although the proportions may differ",
            reply,
        ),
        Option(
            "It exceeds the critical value for only some of the tables",
            ", those with a large overlap",
            reply,
        ),
        Option(
            "It cannot be bounded without a model for the pairs",
            ", since any number could have both",
            "The marginal totals limit the number with both symptoms, and so they bound X² without any "
            "model.",
        ),
    ]
    return by_case(
        f"{_cough_and_fever(n, y2 + gap, y2)} The 5% critical value of χ² on 1 df is 3.84. What can be said "
        "about McNemar's test statistic X², without a continuity correction?",
        options,
        case,
        hint="Only the two extreme tables need to be tested.",
        solution=why,
    )


@problem("Flaw or no flaw", lesson=LESSON, section="The actual Type I error rate")
def audit(dice: Dice) -> Problem:
    case = dice.between(0, SOUND)
    p = dice.between(110, 450) / 1000 if case == 2 else dice.between(12, 45) / 1000
    link = "negative" if case == 0 else "positive"
    claim = verdict_on(p, "the two population proportions differ")
    if case == 1:
        claim += (
            f", and reports the estimate γ = {dice.between(3, 8)} as a measure of how strongly the symptoms "
            "are associated"
        )
    elif case == 2:
        claim = "concludes that the two population proportions are equal"
    return any_flaw(
        f"In an invented study of {10 * dice.between(3, 6)} patients, only the marginal totals for two "
        f"symptoms were kept. Earlier work shows that both are common, with a clear {link} correlation. "
        f"Koroto's test, chosen in advance, gives p = {p:.3f}. The author {claim}.",
        [
            Option(
                "The Type I error rate may be too high for such symptoms",
                ", which violate an assumption",
                "With common symptoms and a clear positive correlation, the test is conservative.",
            ),
            Option(
                "The totals of one study are used to estimate γ",
                ", which needs many such studies",
                "That would be a flaw, but the author makes no use of γ.",
            ),
            ACCEPTS_NULL,
        ],
        case,
        hint="What does Koroto assume about the correlation, and what can one study's totals show?",
        solution="Koroto's test is in effect the unpaired test. With common symptoms it is therefore "
        "conservative under a clear positive correlation, and liberal under a negative one. It cannot show "
        "that two proportions are equal, and one study's totals cannot estimate the dependence parameter γ.",
    )


@problem("Real study: smallest X²", lesson=LESSON, section="What the margins allow")
def real_bound(dice: Dice) -> Problem:
    return dice.choice(calculations.weakest_evidence())


@problem("Real study: what the totals show", lesson=LESSON, section="What the margins allow")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.from_margins(dice)
