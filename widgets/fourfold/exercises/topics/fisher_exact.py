"""Problems on Fisher's exact test."""

from math import comb

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import (
    ACCEPTS_NULL,
    HIGHER,
    LOWER,
    SOUND,
    UNCLEAR,
    any_flaw,
    direction,
    if_solved,
    meaning_of_p,
    verdict_on,
    which_way,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import PROPORTION, with_rounded_steps
from fourfold.exercises.helpers.stories import TWO_GROUPS
from fourfold.exercises.helpers.tables import in_digits, null_distribution
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG, SHORT
from fourfold.formatting.numbers import p_value
from fourfold.formatting.text import in_series

LESSON = "01_fisher_exact"


def _null_distribution_of(counts: list[list[int]]) -> str:
    listing = ", ".join(f"P({x}) = {in_digits(p)}" for x, p in null_distribution(counts).items())
    return f"Given the marginal totals, the count in the top left cell has the null distribution {listing}."


def _is_easy_to_read(counts: list[list[int]]) -> bool:
    """Whether the distribution is short, and shows every tie and no false one at three digits."""
    probabilities = set(null_distribution(counts).values())
    return len(null_distribution(counts)) <= 8 and len({f"{p:.3g}" for p in probabilities}) == len(
        probabilities
    )


def _no_more_probable(counts: list[list[int]]) -> dict[int, float]:
    distribution = null_distribution(counts)
    return {x: p for x, p in distribution.items() if p <= distribution[counts[0][0]]}


def _p_values(counts: list[list[int]]) -> tuple[float, float]:
    """The upper tail and the two-sided p-value, quickly enough for draws that are mostly thrown away."""
    distribution, a = null_distribution(counts), counts[0][0]
    upper = sum(p for x, p in distribution.items() if x >= a)
    return upper, sum(p for p in distribution.values() if p <= distribution[a])


def _other_tests(counts: list[list[int]]) -> dict[str, float]:
    return {
        "That is the p-value of Pearson's χ² test, which is a large-sample approximation.": (
            stats.chi_square(counts).pvalue
        ),
        (
            "That is the p-value of the χ² test with Yates's continuity correction, the default of R's "
            "chisq.test and SciPy's chi2_contingency."
        ): stats.chi_square(counts, method="yates").pvalue,
        "That is the doubled mid-p value, which is a different two-sided convention.": (
            stats.fisher_exact(counts, method="doubled-mid-p").pvalue
        ),
        "That is the odds ratio, which SciPy gives as the statistic.": stats.odds_ratio(counts).estimate,
    }


@problem("Probability of one table", lesson=LESSON, section="The idea: a permutation test")
def table_probability(dice: Dice) -> Problem | None:
    (a, b), (c, d) = counts = dice.counts(2, 2, 1, 6)
    test, n, s = stats.fisher_exact(counts), a + b + c + d, a + c
    if test.table_probability < 0.02:
        return None
    return Number(
        "With the marginal totals held fixed, what is the probability of exactly this table under the "
        "null hypothesis that the two population proportions are equal?",
        test.table_probability,
        {
            (
                "That is a one-sided p-value, which sums over a whole tail. The question asks for the "
                "probability of one table."
            ): stats.fisher_exact(counts, method="doubled").pvalue / 2,
            (
                "That is the two-sided p-value, which R and SciPy report. The question asks for the "
                "probability of one table."
            ): test.pvalue,
            "The numerator must also count the ways to choose the second row's successes.": (
                comb(a + b, a) / comb(n, s)
            ),
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Use the hypergeometric distribution: divide the number of ways to allocate the successes as "
        "observed by the number of ways to allocate them among all the subjects.",
        solution=f"C({a + b}, {a}) × C({c + d}, {c}) / C({n}, "
        f"{s}) = {comb(a + b, a)} × {comb(c + d, c)} / {comb(n, s)} =",
        gap=SHORT,
        asks_for="proportion",
    )


@problem("Two-sided p-value", lesson=LESSON, section="Two-sided p-values")
def two_sided(dice: Dice) -> Problem | None:
    counts = dice.counts(2, 2, 1, 9)
    if len(null_distribution(counts)) > 8:
        return None
    test = stats.fisher_exact(counts)
    if not 0.01 < test.pvalue < 0.4:
        return None
    doubled, counted = stats.fisher_exact(counts, method="doubled").pvalue, _no_more_probable(counts)
    return Number(
        f"{_null_distribution_of(counts)} Find the two-sided p-value of Fisher's exact test by the "
        "probability rule.",
        test.pvalue,
        {
            (
                "That is a one-sided p-value. Include any tables in the other tail that are no more "
                "probable than the observed one."
            ): doubled / 2,
            "That is twice the one-sided p-value, which is a different two-sided convention.": doubled,
            (
                "That is the probability of the observed table alone. Add those of the more extreme tables."
            ): test.table_probability,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Add up the probabilities of all the tables that are no more probable than the observed one, "
        "including the observed table itself.",
        solution=f"The tables that are no more probable than the observed one, x = {counts[0][0]}, are "
        f"those with x = {in_series(list(map(str, counted)))}. Adding before rounding, the p-value is "
        f"{' + '.join(map(in_digits, counted.values()))} =",
        also_right=with_rounded_steps(lambda share: sum(map(share, counted.values())), PROPORTION),
        gap=LONG,
        extra_mistakes=lambda: {
            "That is the mid-p value. The ordinary p-value gives the observed table its full weight.": (
                stats.fisher_exact(counts, method="mid-p").pvalue
            ),
            **_other_tests(counts),
        },
        asks_for="p-value",
    )


@problem("Which test", lesson="00_start_here", section="Which test")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("fisher", "fisher", "mcnemar"), lesson=1)


@problem("Meaning of a p-value", lesson="00_start_here", section="Reading a p-value")
def meaning(dice: Dice) -> Problem:
    return meaning_of_p(dice, "Fisher's exact test", "two population proportions are equal", conditional=True)


@problem("An alternative chosen after the data", lesson=LESSON, section="One-sided p-values")
def flaw(dice: Dice) -> Problem | None:
    counts = dice.counts(2, 2, 1, 12)
    one, both = _p_values(counts)
    if not (one < 0.048 and both > 0.055):
        return None
    return Choice(
        "Fisher's exact test gives a two-sided p-value of "
        f"{p_value(both)}. Seeing that the first group did better, the author switches to a one-sided test "
        f"and reports p = {p_value(one)}. What is the flaw?",
        Option(
            "The alternative was chosen after seeing the data",
            ", so the two-sided p-value should be reported",
            "The author would have picked whichever direction the data favoured, so a Type I error could "
            "occur in either tail. The actual Type I error rate can then be up to twice the significance "
            "level.",
        ),
        [
            Option(
                "Fisher's exact test has no one-sided version",
                ", since it ranks tables by probability and not by direction",
                "It does have a one-sided version, for an alternative that is stated before the data are "
                "seen.",
            ),
            Option(
                "The samples may be too small for Fisher's test",
                ", which needs expected counts of about 5 or more",
                "Fisher's exact test is valid at any sample size. The expected-count condition applies only "
                "to large-sample approximations.",
            ),
            Option(
                "A test for matched pairs should have been used",
                ", since both rows of the table record the same response variable",
                "The two groups are independent samples, not matched pairs.",
            ),
        ],
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="What would the author have done if the second row had done better?",
    )


@problem(
    "A table on which two tests disagree", lesson=LESSON, section="What exact means", needs_computer=True
)
@if_solved
def disagreement(dice: Dice) -> Problem | None:
    n1, n2 = dice.between(8, 15), dice.between(8, 15)
    a, c = dice.between(1, n1 - 1), dice.between(1, n2 - 1)
    example = [[a, n1 - a], [c, n2 - c]]
    if not 0.02 < _p_values(example)[1] < 0.2:
        return None  # With such totals, the two tests agree outside this range.

    def pvalues(table: Table | list[list[int]]) -> tuple[float, float]:
        return stats.fisher_exact(table).pvalue, stats.chi_square(table).pvalue

    def described(table: Table | list[list[int]]) -> str:
        return "Fisher's exact test gives p = {}, and Pearson's χ² test gives p = {}.".format(
            *map(p_value, pvalues(table))
        )

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=1).tolist() != [n1, n2]:
            return f"The row totals should be {n1} and {n2}."
        fisher, pearson = pvalues(table)
        return described(table) if (fisher <= 0.05) == (pearson <= 0.05) else None

    return BuildTable(
        f"Invent a 2×2 contingency table with row totals {n1} and {n2} for which Fisher's exact test and "
        "the large-sample test (Pearson's χ² test, without a continuity correction) reach different "
        "decisions at the 5% significance level. Both tests are two-sided. The explorer's Compare tab shows "
        "both p-values, with Pearson's on the line for the two-sample z test.",
        example,
        fault,
        hint="Open the Compare tab, and move subjects between the cells of a row until Fisher's p-value is "
        "just above 0.05.",
        solution=described(example),
    )


@problem("Mid-p value", lesson=LESSON, section="Mid-p")
def mid_p(dice: Dice) -> Problem | None:
    counts = dice.counts(2, 2, 1, 9)
    counted = _no_more_probable(counts)
    observed = counted[counts[0][0]]
    tied, rarer = (
        [p for p in counted.values() if p == observed],
        [p for p in counted.values() if p < observed],
    )
    if not (rarer and _is_easy_to_read(counts) and 0.02 < sum(counted.values()) < 0.4):
        return None
    return Number(
        f"{_null_distribution_of(counts)} Find the two-sided mid-p value by the probability rule.",
        stats.fisher_exact(counts, method="mid-p").pvalue,
        {
            (
                "That is the ordinary p-value. The mid-p value gives the observed table only half its weight."
            ): sum(counted.values()),
            "That leaves out the observed table, which should get half its weight.": sum(rarer),
            (
                "Halve only the probabilities of the observed table and of any that tie with it, not the "
                "whole sum."
            ): sum(counted.values()) / 2,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Tables that are less probable than the observed one count in full. The observed table, and any "
        "table with the same probability, get half their weight.",
        solution=f"Adding before rounding, the mid-p value is {' + '.join(map(in_digits, rarer))} + "
        f"½ × ({' + '.join(map(in_digits, tied))}) =",
        also_right=with_rounded_steps(
            lambda share, half: sum(map(share, rarer)) + half(sum(map(share, tied)) / 2),
            PROPORTION,
            PROPORTION,
        ),
        gap=LONG,
        extra_mistakes=lambda: {
            "A table with the same probability as the observed one also gets half its weight.": (
                sum(counted.values()) - observed / 2
            ),
            "That is a one-sided mid-p value. Include the other tail.": (
                stats.fisher_exact(counts, method="doubled-mid-p").pvalue / 2
            ),
            **_other_tests(counts),
        },
        asks_for="mid-p value",
    )


@problem("Drawing the conclusion", lesson=LESSON, section="Two-sided p-values")
def conclusion(dice: Dice) -> Problem:
    case = dice.choice((HIGHER, LOWER, UNCLEAR))

    def suits(counts: list[list[int]]) -> bool:
        (a, b), (c, d) = counts
        return _is_easy_to_read(counts) and direction(_p_values(counts)[1], a * d - b * c) == case

    (a, b), (c, d) = counts = dice.until(lambda: dice.counts(2, 2, 1, 10), suits)
    return which_way(
        f"{_null_distribution_of(counts)} Let p₁ and p₂ be the population proportions of the first "
        "column's outcome in the first and second groups.",
        "Fisher's exact test with the probability rule",
        case,
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Find the p-value by the probability rule and compare it with 0.05. If you reject H₀, the "
        "sample proportions give the direction.",
        solution=f"The sample proportions are {a}/{a + b} and {c}/{c + d}, and Fisher's exact test gives p = "
        f"{p_value(stats.fisher_exact(counts).pvalue)}.",
    )


@problem("Flaw or no flaw", lesson=LESSON, section="Two-sided p-values")
def audit(dice: Dice) -> Problem:
    case = dice.between(0, SOUND)

    def figures(counts: list[list[int]]) -> tuple[float, float, float]:
        """One tail, the observed table alone, and the two-sided p-value."""
        upper, both = _p_values(counts)
        return upper, null_distribution(counts)[counts[0][0]], both

    def suits(counts: list[list[int]]) -> bool:
        tail, alone, both = figures(counts)
        return _is_easy_to_read(counts) and 1.08 * alone < tail < both / 1.08 and 0.06 < both < 0.35

    counts = dice.until(lambda: dice.counts(2, 2, 1, 9), suits)
    tail, alone, both = figures(counts)
    reported = (tail, alone, both, both)[case]
    claim = (
        "concludes that the population proportions are equal"
        if case == 2
        else verdict_on(reported, "the population proportions differ")
    )
    return any_flaw(
        f"{_null_distribution_of(counts)} The author reports a two-sided p = {reported:.3g} by the "
        f"probability rule, and {claim}.",
        [
            Option(
                "The reported p-value includes one tail only",
                ", although the test is two-sided",
                "Find the one-sided p-value, and compare it with the author's figure.",
            ),
            Option(
                "The reported p-value is one table's probability",
                ", without the more extreme tables",
                "Compare the author's figure with the probability of the observed table.",
            ),
            ACCEPTS_NULL,
        ],
        case,
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Find the p-value yourself. If it agrees with the author's, check whether the conclusion "
        "follows from it.",
        solution=f"The observed table has probability {alone:.3g}, the one-sided p-value is {tail:.3g}, and "
        f"the two-sided p-value is {both:.3g}. We therefore fail to reject H₀, which does not show that the "
        "proportions are equal.",
    )


@problem("Real study: two-sided p-value", lesson=LESSON, section="Two-sided p-values")
def real_p_value(dice: Dice) -> Problem:
    return dice.choice(calculations.exact_p())


@problem("Real study: cause or association", lesson=LESSON, section="The answer")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.after_exact_test(dice)
