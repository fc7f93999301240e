"""Problems on incomplete pairs and EM."""

from math import sqrt

from fourfold import stats
from fourfold.data.pairs import IncompletePairs
from fourfold.data.table import Table
from fourfold.exercises.calculation import STATISTIC_FOR_P, Calculation
from fourfold.exercises.choice import Choice, Option, by_case
from fourfold.exercises.construction import Construction
from fourfold.exercises.dice import Dice
from fourfold.exercises.problem import Problem, Recipe
from fourfold.exercises.quantities import Quantity
from fourfold.exercises.rounding import COUNT, RATE, SHARE, TERM, by_hand, from_normal_table
from fourfold.exercises.topics.designs import which_test
from fourfold.exercises.topics.questions import SOUND, any_flaw, verdict_on
from fourfold.exercises.topics.real_studies import calculations, conclusions
from fourfold.exercises.topics.stories import PAIRS
from fourfold.formatting.numbers import number, p_value
from fourfold.stats.core.tails import chi2_tail

PANEL = PAIRS[0]


def _with_singles(pairs: list[list[int]], first: list[int], second: list[int]) -> str:
    return (
        f"{PANEL.told(pairs)}Asked in May only: {first[0]} for and {first[1]} against. "
        f"Asked in June only: {second[0]} for and {second[1]} against."
    )


def _pvalue(pairs: list[list[int]], singles: list[list[int]]) -> float:
    return stats.incomplete_pairs(IncompletePairs(pairs, singles[0], singles[1])).pvalue


def e_step(dice: Dice) -> Problem:
    (a, b), (c, _) = pairs = dice.counts(2, 2, 5, 40)
    first, second = dice.counts(2, 2, 10, 40)
    by_row, by_column = first[0] * a / (a + b), second[0] * a / (a + c)
    return Calculation(
        f"{_with_singles(pairs, first, second)} Start from the complete pairs' proportions, "
        "not from four equal cells as the lesson does. "
        "What does the first E step put in the top left cell?",
        a + by_row + by_column,
        {
            "Share the singles by the current probabilities, not half and half.": (
                a + (first[0] + second[0]) / 2
            ),
            "The June-only voters belong there too.": a + by_row,
            "Keep the complete pairs as well.": by_row + by_column,
            "Only a share of each group of singles goes to this cell.": a + first[0] + second[0],
        },
        "A May-only supporter is somewhere in the first row, "
        "and a June-only supporter somewhere in the first column.",
        f"{a} + {first[0]} × {a}/({a} + {b}) + {second[0]} × {a}/({a} + {c}) =",
        asks_for=Quantity.EXPECTED_COUNT,
        hand_results=by_hand(
            lambda share, count: (
                a + count(first[0] * share(a / (a + b))) + count(second[0] * share(a / (a + c)))
            ),
            [*SHARE, *TERM],
            COUNT,
        ),
    )


def m_step(dice: Dice) -> Problem:
    completed = [[tenths / 10 for tenths in row] for row in dice.counts(2, 2, 150, 800)]
    n = 10 * dice.between(25, 30)
    completed[1][1] = round(n - sum(completed[0]) - completed[1][0], 1)
    b, c = completed[0][1], completed[1][0]
    return Calculation(
        f"{PANEL.told(completed)}This is the table of all {n} voters after an E step. "
        "What is π₁₂ after the restricted M step?",
        (b + c) / (2 * n),
        {
            "That is the free M step. The restriction makes π₁₂ and π₂₁ equal.": b / n,
            "That is both discordant cells together. Each gets half.": (b + c) / n,
            "That is a count. Divide by the number of voters.": (b + c) / 2,
        },
        "Under the null hypothesis, the two discordant cells have the same probability.",
        f"({b} + {c}) / (2 × {n}) =",
        asks_for=Quantity.PROPORTION,
        hand_results=by_hand(lambda share: (share(b / n) + share(c / n)) / 2, RATE),
    )


def likelihood_ratio(dice: Dice) -> Problem:
    free, loss = dice.between(18000, 26000) / 100, dice.between(90, 320) / 100
    return Calculation(
        "In an invented study, "
        f"the free fit has log-likelihood −{free:.2f} and the restricted fit −{free + loss:.2f}. "
        "Find the p-value of the likelihood-ratio test.",
        float(chi2_tail(2 * loss, 1)),
        {
            "G² is twice the difference.": float(chi2_tail(loss, 1)),
            "The restriction removes one parameter, not two.": float(chi2_tail(2 * loss, 2)),
            "The χ² tail is two-sided already: do not halve it.": float(chi2_tail(2 * loss, 1)) / 2,
        },
        "The free model has 3 parameters, and the restricted one has 2.",
        f"G² = 2 × {loss:.2f} = {2 * loss:.2f} on 1 df, and the area beyond it is",
        asks_for=Quantity.P_VALUE,
        extra_mistakes=lambda: {STATISTIC_FOR_P: 2 * loss},
        hand_results=lambda: from_normal_table(sqrt(2 * loss)),
    )


def design(dice: Dice) -> Problem:
    return which_test(dice, ("gaps", "gaps", "mcnemar"))


def meaning(dice: Dice) -> Problem:
    return Choice(
        dice,
        "In an invented study where most subjects are singles, "
        f"Campbell's X² gives p = {dice.between(10, 35) / 1000:.3f} "
        f"and the likelihood ratio gives p = {dice.between(11, 19) / 100}. What should the report say?",
        Option(
            "The data do not give enough evidence that the rate moved",
            ", going by the likelihood ratio",
            "Campbell's X² counts singles as if they were pairs, so its p-value is too small.",
        ),
        [
            Option(
                "There is evidence of a change",
                ", since Campbell's test tends to be the more powerful of the two",
                "It also rejects far too many true null hypotheses.",
            ),
            Option(
                "There was no change between the two occasions",
                ", since the likelihood ratio's p-value is well above 0.05",
                "Too little evidence of a change does not show that there was none.",
            ),
            Option(
                "The EM algorithm has probably not converged",
                ", since the two tests should give about the same p-value",
                "Both statistics come from the same two fits.",
            ),
        ],
        "Which of the two keeps its 5% promise?",
    )


def flaw(dice: Dice) -> Problem:
    return Choice(
        dice,
        f"In an invented study, {10 * dice.between(15, 30)} patients say whether they have pain. "
        "At a second visit, "
        f"{dice.between(30, 60)} are absent, most of them because their pain got worse. The author uses EM. "
        "What is the flaw?",
        Option(
            "Whether a response is missing depends on that response",
            ", so EM's estimates may be biased",
            "EM fills in the absent patients from those who came back, who are doing better.",
        ),
        [
            Option(
                "EM needs some singles on both occasions",
                ", and here nobody was seen at the second visit alone",
                "It works with either kind alone.",
            ),
            Option(
                "The absent patients should have been dropped",
                ", since the complete pairs would give an unbiased answer",
                "The complete pairs are a biased sample too.",
            ),
            Option(
                "EM may not converge with as many gaps as this",
                ", so its estimates could depend on where it starts",
                "It converges, but to a biased answer.",
            ),
        ],
        "Are the absent patients like the ones who returned?",
    )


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
        return f"The likelihood ratio gives p = {p_value(p)}." if p <= 0.05 else None

    return Construction(
        f"{PANEL.told(pairs)}These pairs alone give evidence of a change at the 5% level. "
        f"Invent {m} May-only voters (first row: for, against) "
        f"and {m} June-only voters (second row) so that the likelihood-ratio "
        "test on everyone does not reject. Use the explorer to try your counts.",
        example,
        fault,
        "In the pairs, support fell. Let it rise a little among the singles.",
        f"The singles point the other way, and p = {p_value(_pvalue(pairs, example))}.",
    )


# Why second responses went missing: completely at random, at random, and not at random.
CAUSES = (
    (
        "a lottery, held to save money, chose who would not be asked again",
        "a box of second forms, a random part of the whole, was lost in the post",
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


def mechanism(dice: Dice) -> Problem:
    case = dice.between(0, 2)
    depends_on = ("neither response", "the first response, which was seen", "the missing response")[case]
    options = [
        Option(
            "They are missing completely at random (MCAR)",
            ", so the pairs alone give a fair answer",
            "That needs gaps that depend on neither response.",
        ),
        Option(
            "They are missing at random (MAR), but not completely",
            ", so EM should give a fair answer",
            "That needs gaps that depend on the response that was seen, and on nothing else.",
        ),
        Option(
            "They are missing not at random (MNAR)",
            ", so even EM may give a biased answer",
            "That needs gaps that depend on the missing response itself.",
        ),
        Option(
            "Only a test on the counts could tell which kind they are",
            ", whatever the cause seems to be",
            "The counts cannot tell MAR from MNAR. Only the cause of the gaps can.",
        ),
    ]
    return by_case(
        dice,
        f"In an invented study, {10 * dice.between(15, 30)} patients are asked at two visits whether "
        "they have pain. "
        f"Some second responses are missing, because {dice.choice(CAUSES[case])}. "
        "How would you describe them?",
        options,
        case,
        f"The chance of a gap depends on {depends_on}.",
        "Does the chance of a gap depend on neither response, on the one that was seen, "
        "or on the one that was not?",
    )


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
            ", though the fall may be too small to matter",
            "That needs the whole interval for May minus June to lie above 0.",
        ),
        Option(
            "There is evidence that support rose",
            ", though the rise may be too small to matter",
            "That needs the whole interval for May minus June to lie below 0.",
        ),
        Option(
            "No change is shown, and one that matters is ruled out",
            ", in either direction",
            "That needs an interval that holds 0, and no change large enough to matter.",
        ),
        Option(
            "No change is shown, but one that matters is not ruled out",
            " by a study of this sample size",
            "That needs an interval that holds 0, and also a change large enough to matter.",
        ),
    ]
    return by_case(
        dice,
        "In an invented study with some singles, the 95% profile-likelihood interval for May's "
        "support minus June's "
        f"runs from {number(low, 1)} to {number(high, 1)} percentage points. "
        f"A change of {matters} points or more "
        "would matter. What do you conclude?",
        options,
        case,
        "The likelihood-ratio test at 5% rejects the differences outside the interval. Look for 0, "
        f"−{matters} and {matters}.",
        "Is 0 inside the interval? Is a change that matters? Mind which month comes first.",
    )


def worst_case(dice: Dice) -> Problem | None:
    (_, b), (c, _) = pairs = dice.counts(2, 2, 10, 45)
    first, second = dice.counts(2, 2, 5, 20)
    n, most = sum(map(sum, pairs)), b - c + first[0] + second[1]
    everyone = n + sum(first) + sum(second)
    if most < 15:
        return None
    may, june = sum(pairs[0]) + first[0] + sum(second), pairs[0][0] + c + second[0]
    return Calculation(
        f"{_with_singles(pairs, first, second)} Suppose that nothing is known of why the gaps arose. "
        f"Among all {everyone} "
        "voters, what is the largest that May's share in favour minus June's could be?",
        most / everyone,
        {
            "That is the smallest that it could be.": (b - c - first[1] - second[0]) / everyone,
            "That uses the complete pairs alone.": (b - c) / n,
            "Divide by all the voters, not by the complete pairs.": most / n,
            "Fill in the June-only voters too: at worst, they were all in favour in May.": (
                (b - c + first[0]) / everyone
            ),
        },
        "Fill in every missing May response as for, and every missing June response as against.",
        "This bound is for these voters alone. If the singles had been chosen at random, they would resemble "
        "the rest, and it would be needlessly wide. "
        f"At most {may} were in favour in May, and at least {june} in June: ({may} − {june}) / {everyone} =",
        asks_for=Quantity.DIFFERENCE | Quantity.UPPER_LIMIT,
        hand_results=by_hand(lambda share: share(may / everyone) - share(june / everyone), SHARE),
    )


def audit(dice: Dice) -> Problem:
    case, statistic = dice.between(0, SOUND), dice.between(28, 90) / 10
    df = dice.between(2, 3) if case == 1 else 1
    p = float(chi2_tail(statistic, df))
    cause = dice.choice(CAUSES[2] if case == 2 else (*CAUSES[0], *CAUSES[1]))
    method = (
        "McNemar's X² for the table that EM has filled in"
        if case == 0
        else "twice the difference of the log-likelihoods of the free and the restricted EM fit"
    )
    return any_flaw(
        dice,
        "In an invented study, patients are asked at two visits whether they have pain. "
        "Many second responses are "
        f"missing, because {cause}. The author's statistic, {statistic}, is {method}. On {df} df it gives "
        f"p = {p_value(p)}, and the author {verdict_on(p, 'the rate of pain changed')}.",
        [
            Option(
                "Filled-in counts are treated as if they had been seen",
                ", so p may be too small",
                "The likelihood ratio uses only what was seen.",
            ),
            Option(
                "The degrees of freedom are wrong",
                ", so the p-value comes from the wrong χ² curve",
                "Making two rates equal removes one parameter.",
            ),
            Option(
                "The gaps depend on the responses that are missing",
                ", so the fits could be biased",
                "These gaps depend at most on the first response, which EM allows.",
            ),
        ],
        case,
        "A sound test uses the likelihood of what was seen, has 1 df, "
        "and needs gaps that do not depend on the missing responses.",
        "Check why the gaps arose, what the statistic is worked out from, and its degrees of freedom.",
    )


def tipped(dice: Dice) -> Problem | None:
    c = dice.between(6, 12)
    pairs = [[dice.between(15, 30), c + dice.between(3, 5)], [c, dice.between(15, 30)]]
    m1, m2 = dice.between(35, 80), dice.between(35, 80)
    may, june = round(0.61 * m1), round(0.39 * m2)
    example = [[may, m1 - may], [june, m2 - june]]

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=1).tolist() != [m1, m2]:
            return f"The rows should add up to {m1} and {m2}."
        p = _pvalue(pairs, table.counts.tolist())
        return None if 0.01 <= p <= 0.05 else f"The likelihood ratio gives p = {p_value(p)}."

    return Construction(
        f"{PANEL.told(pairs)}These pairs alone give too little evidence of a change at the 5% level. "
        f"Invent {m1} May-only voters (first "
        f"row: for, against) and {m2} June-only voters (second row) so that the likelihood-ratio test "
        "on everyone "
        "gives a p-value between 0.01 and 0.05. Use the explorer to try your counts.",
        example,
        fault,
        "Let the singles lean the same way as the pairs. Then move one voter at a time.",
        f"The singles point the same way as the pairs, and p = {p_value(_pvalue(pairs, example))}.",
    )


PROBLEMS = (
    Recipe(e_step, "E step", 7, "The idea: fill in, then estimate"),
    Recipe(m_step, "Restricted M step", 7, "The likelihood-ratio test"),
    Recipe(likelihood_ratio, "Likelihood-ratio p-value", 7, "The likelihood-ratio test"),
    Recipe(design, "Which test", 0, "Which test"),
    Recipe(meaning, "Two tests that disagree", 7, "Filled-in counts are not data"),
    Recipe(flaw, "Gaps that depend on the response", 7, "Why the gaps arose"),
    Recipe(outweighed, "Singles that undo the evidence", 7, "The likelihood-ratio test", needs_computer=True),
    Recipe(mechanism, "MCAR, MAR or MNAR", 7, "Why the gaps arose"),
    Recipe(profile_interval, "Reading the interval", 7, "How large is the change"),
    Recipe(worst_case, "Worst-case bound", 7, "A sensitivity analysis"),
    Recipe(audit, "Flaw or no flaw", 7, "Filled-in counts are not data"),
    Recipe(tipped, "Singles that add to the evidence", 7, "The likelihood-ratio test", needs_computer=True),
    Recipe(calculations.e_step, "Real study: E step", 7, "The idea: fill in, then estimate", real=True),
    Recipe(conclusions.after_em, "Real study: what to report", 7, "Why the gaps arose", real=True),
)
