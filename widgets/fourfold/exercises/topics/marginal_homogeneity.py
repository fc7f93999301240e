"""Problems on marginal homogeneity."""

from math import sqrt

import numpy as np

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import (
    CORRECTED,
    P_FOR_STATISTIC,
    SOUND,
    STATISTIC_FOR_P,
    any_flaw,
    by_case,
    if_solved,
    meaning_of_p,
    p_values_for_mcnemar,
    verdict_on,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import PROPORTION, ROUGH_PROPORTION, TERM, with_rounded_steps
from fourfold.exercises.helpers.stories import PANELS, paired
from fourfold.exercises.helpers.tables import unpaired
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG, SHORT
from fourfold.formatting.numbers import number, p_value
from fourfold.formatting.text import in_series
from fourfold.stats.core.approximation import FEWEST_DISCORDANT
from fourfold.stats.core.tails import chi2_tail
from fourfold.stats.topics.marginal_homogeneity.equal_margins import one_against_rest

LESSON = "05_marginal_homogeneity"

GRADES = paired("two nurses graded the same wounds.", "First", "Second", ("mild", "moderate", "severe"))


def _panel(dice: Dice) -> list[list[int]]:
    return [[dice.between(30, 70) if i == j else dice.between(2, 20) for j in range(3)] for i in range(3)]


def _graded(dice: Dice, ranges: tuple[tuple[int, int], ...]) -> list[list[int]]:
    """`ranges` limit the counts, by the number of grades between the two nurses."""
    return [[dice.between(*ranges[abs(i - j)]) for j in range(3)] for i in range(3)]


@problem("Difference in marginal proportions", lesson=LESSON, section="One brand at a time")
def shift(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    row, column, n = sum(counts[0]), sum(line[0] for line in counts), sum(map(sum, counts))
    if abs(row - column) < 5:
        return None
    return Number(
        "Find the difference in marginal proportions for the first category: its proportion of the "
        "first responses minus its proportion of the second.",
        (row - column) / n,
        {
            "The sign is reversed: take the row proportion minus the column proportion.": (column - row) / n,
            "That is a difference of counts. Divide it by n.": row - column,
            "Divide by n, the number of subjects, not by the number of responses.": (row - column) / (2 * n),
        },
        table=dice.choice(PANELS).table(counts),
        hint="Use the first row's total and the first column's total.",
        solution=f"The difference in marginal proportions is ({row} − {column}) / {n} =",
        also_right=with_rounded_steps(lambda share: share(row / n) - share(column / n), ROUGH_PROPORTION),
        gap=LONG,
        asks_for="difference",
    )


@problem("One category against the rest", lesson=LESSON, section="One brand at a time")
def one_category(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    collapsed = one_against_rest(Table(counts).counts, 0)
    test = stats.mcnemar(collapsed)
    if test.statistic < 1.5:
        return None
    return Number(
        "Find McNemar's test statistic X², without a continuity correction, for the first category "
        "against the other two combined.",
        test.statistic,
        {
            "That leaves out the third category.": stats.mcnemar([line[:2] for line in counts[:2]]).statistic,
            "That ignores the pairing.": stats.chi_square(unpaired(collapsed)).statistic,
            "That is the Stuart–Maxwell statistic for all three categories.": (
                stats.marginal_homogeneity(counts).statistic
            ),
        },
        table=dice.choice(PANELS).table(counts),
        hint="Collapse the table to 2×2. The discordant pairs are the subjects who left the first category "
        "and those who joined it.",
        solution=f"The discordant counts are {test.b}, who left the category, and {test.c}, who joined it. "
        f"So X² = ({test.b} − {test.c})² / ({test.b} + {test.c}) =",
        also_right=with_rounded_steps(lambda root: root(test.z) ** 2, TERM),
        gap=SHORT,
        extra_mistakes=lambda: {
            CORRECTED: stats.mcnemar(collapsed, method="corrected").statistic,
            "That is Bowker's statistic, which R's mcnemar.test gives for the whole table.": (
                stats.symmetry(counts).statistic
            ),
            "That is z. Square it.": abs(test.z),
            **p_values_for_mcnemar(collapsed),
        },
        asks_for="chi-square",
    )


@problem("p-value from W₀", lesson=LESSON, section="All the brands at once", needs_computer=True)
def tail_area(dice: Dice) -> Problem | None:
    k, statistic = dice.between(4, 6), dice.between(50, 160) / 10
    p = float(chi2_tail(statistic, k - 1))
    if not 0.01 < p < 0.2:
        return None
    return Number(
        f"In an invented study, a {k}×{k} matched-pairs table with a count of at least five in every cell "
        f"gives the Stuart–Maxwell test statistic W₀ = {statistic}. Find the p-value.",
        p,
        {
            "That uses (J − 1)² degrees of freedom, which belong to the test of independence.": (
                float(chi2_tail(statistic, (k - 1) ** 2))
            ),
            (
                "That uses J degrees of freedom, but the J differences in marginal proportions sum to 0, so "
                "one of them is not free to vary."
            ): float(chi2_tail(statistic, k)),
            "That uses J(J − 1)/2 degrees of freedom, which belong to the test of symmetry.": (
                float(chi2_tail(statistic, k * (k - 1) // 2))
            ),
        },
        hint="The degrees of freedom are the number of differences in marginal proportions that are free to "
        "vary. Enter these and W₀ in the tail-area explorer, `explore.tail_areas()`, with the χ² "
        "distribution. In SciPy, the same area is `chi2.sf(x, df)`.",
        solution=f"There are {k} − 1 = {k - 1} degrees of freedom, and the area of that χ² distribution "
        f"above {statistic} is",
        gap=SHORT,
        extra_mistakes=lambda: {
            STATISTIC_FOR_P: statistic,
            "That is the area in the lower tail. The p-value is the area in the upper tail.": 1 - p,
        },
        asks_for="p-value",
    )


@problem("Which test", lesson="00_start_here", section="Which test")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("marginal", "marginal", "homogeneity"), lesson=5)


@problem("Meaning of a p-value", lesson="00_start_here", section="Reading a p-value")
def meaning(dice: Dice) -> Problem:
    return meaning_of_p(
        dice,
        "the Stuart–Maxwell test",
        "the marginal proportions in the population are the same on two occasions",
    )


@problem("Association mistaken for change", lesson=LESSON, section="The wrong table")
def flaw(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    association, margins = stats.chi_square(counts), stats.marginal_homogeneity(counts)
    if margins.pvalue < 0.2 or association.pvalue > 1e-4:
        return None
    return Choice(
        "Pearson's χ² test on this table gives X² = "
        f"{association.statistic:.1f} on 4 df, and the author reports overwhelming evidence that the "
        "marginal proportions changed. What is the flaw?",
        Option(
            "That test detects association rather than change",
            ", so concordant pairs can make X² large",
            "Pearson's X² tests whether the two responses are independent. The Stuart–Maxwell test of "
            f"marginal homogeneity gives p = {p_value(margins.pvalue)}.",
        ),
        [
            Option(
                "The test should have 8 degrees of freedom",
                ", one fewer than the number of cells in the table",
                "The test of independence for a 3×3 table does have 4 degrees of freedom.",
            ),
            Option(
                "Some of the off-diagonal counts may be too small",
                ", so the χ² approximation to the p-value could be poor",
                "The condition for Pearson's test applies to the expected counts, and they are large enough.",
            ),
            Option(
                "Fisher's exact test should have been used instead",
                ", since it is more accurate for so large a statistic",
                "Fisher's exact test has the same null hypothesis as Pearson's, which is independence.",
            ),
        ],
        table=dice.choice(PANELS).table(counts),
        hint="What would Pearson's test say if every subject gave the same response on both occasions?",
    )


@problem("Marginal homogeneity without symmetry", lesson=LESSON, section="Symmetry asks for more")
@if_solved
def merry_go_round(dice: Dice) -> Problem:
    n, moving = dice.between(60, 120), dice.between(4, 12)

    def fault(table: Table) -> str | None:
        counts, p = table.counts, stats.symmetry(table).pvalue
        if counts.sum() != n:
            return f"The counts add up to {counts.sum()}, not {n}."
        if (counts.sum(axis=0) != counts.sum(axis=1)).any():
            return (
                f"The row totals are {counts.sum(axis=1).tolist()}, "
                f"but the column totals are {counts.sum(axis=0).tolist()}."
            )
        return (
            f"The marginal totals are equal, but Bowker's test gives p = {p_value(p)}." if p > 0.05 else None
        )

    stay = (n - 3 * moving) // 3
    caution = (
        " With so few discordant pairs the χ² approximation is rough, but an exact test rejects symmetry too."
        if moving < FEWEST_DISCORDANT
        else ""
    )
    return BuildTable(
        f"Invent a 3×3 matched-pairs table of {n} pairs whose row totals equal its column totals, but for "
        "which Bowker's statistic for symmetry exceeds the 5% critical value of its χ² distribution.",
        [[n - 3 * moving - 2 * stay, moving, 0], [0, stay, moving], [moving, 0, stay]],
        fault,
        hint="Let subjects change category in a cycle: from the first to the second, from the second to the "
        "third, and from the third to the first.",
        solution=f"Each category loses {moving} subjects and gains {moving}, so the marginal totals are "
        f"equal, but Bowker's statistic is {3 * moving} on 3 df.{caution}",
    )


@problem("Bowker's statistic", lesson=LESSON, section="Symmetry asks for more")
def bowker(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    test, mirrored = (
        stats.symmetry(counts),
        [(counts[i][j], counts[j][i]) for i, j in ((0, 1), (0, 2), (1, 2))],
    )
    if not 3 < test.statistic < 20:
        return None
    return Number(
        "Find the test statistic of Bowker's test of symmetry.",
        test.statistic,
        {
            "That is the Stuart–Maxwell statistic, which tests marginal homogeneity rather than symmetry.": (
                stats.marginal_homogeneity(counts).statistic
            ),
            "Count each pair of off-diagonal cells only once.": 2 * test.statistic,
            "That is Pearson's X², which tests independence rather than symmetry.": (
                stats.chi_square(counts).statistic
            ),
        },
        table=dice.choice(PANELS).table(counts),
        hint="Calculate McNemar's X² for each cell above the diagonal and the opposite cell below, and add "
        "the results.",
        solution=f"Bowker's statistic is {' + '.join(f'({b} − {c})²/({b} + {c})' for b, c in mirrored)} =",
        also_right=with_rounded_steps(
            lambda term: sum(term((b - c) ** 2 / (b + c)) for b, c in mirrored), TERM
        ),
        gap=LONG,
        extra_mistakes=lambda: {P_FOR_STATISTIC: test.pvalue},
        asks_for="chi-square",
    )


@problem("Bonferroni correction", lesson=LESSON, section="Which brand moved")
def bonferroni(dice: Dice) -> Problem:
    moved, brands = dice.between(0, 3), dice.between(5, 6)
    clear = [dice.between(4, 75) / 10_000 for _ in range(moved)]
    doubtful = [dice.between(130, 480) / 10_000 for _ in range(dice.between(1, 2))]
    others = [dice.between(600, 9000) / 10_000 for _ in range(brands - len(clear) - len(doubtful))]
    reply = "Compare each p-value with 0.05 divided by the number of tests."
    options = [
        Option("No brand at all", ", since every p-value is too large", reply),
        Option("Just one of the brands", ", the one with the smallest p-value", reply),
        Option("Exactly two of the brands", ", those with the smallest p-values", reply),
        Option("Three or more of the brands", ", since that many p-values are small enough", reply),
    ]
    listing = ", ".join(f"{p:.4f}" for p in dice.shuffled([*clear, *doubtful, *others]))
    return by_case(
        f"In an invented study, the same shoppers chose among {brands} brands on two occasions. McNemar's "
        f"test of each brand against the rest gives the p-values {listing}. With the Bonferroni correction "
        "and an overall significance level of 5%, for how many brands is the change in proportion "
        "statistically significant?",
        options,
        moved,
        hint="Each extra test is another opportunity for a Type I error, so the Bonferroni correction "
        "divides the significance level equally among the tests.",
        solution="With the Bonferroni correction, a p-value is significant only if it is at most "
        f"0.05/{brands} = {0.05 / brands:.4f}.",
    )


@problem("Weighted kappa", lesson=LESSON, section="Agreement on an ordered scale")
def weighted_kappa(dice: Dice) -> Problem:
    counts = _graded(dice, ((15, 35), (3, 10), (0, 3)))
    shares = np.array(counts) / np.sum(counts)
    independent = np.outer(shares.sum(axis=1), shares.sum(axis=0))
    distance = abs(np.subtract.outer(range(3), range(3))) / 2
    observed, chance = (float(((1 - distance) * table).sum()) for table in (shares, independent))
    return Number(
        "Find the weighted kappa with linear weights: 1 for the same grade, ½ for "
        "grades one step apart, and 0 for grades two steps apart.",
        (observed - chance) / (1 - chance),
        {
            "That is the unweighted kappa, which gives no credit for grades one step apart.": (
                stats.kappa(counts).estimate
            ),
            "That uses quadratic weights, which give ¾ for grades one step apart.": (
                1 - (distance**2 * shares).sum() / (distance**2 * independent).sum()
            ),
            (
                "That is the observed weighted agreement. Kappa corrects it for the agreement expected by "
                "chance."
            ): observed,
        },
        table=GRADES.table(counts),
        hint="Multiply each cell's proportion by its weight, and add. Then do the same with the proportions "
        "expected under independence.",
        solution=f"The observed weighted agreement is {observed:.4f}, and that expected by chance is "
        f"{chance:.4f}. So kappa = ({observed:.4f} − {chance:.4f}) / (1 − {chance:.4f}) =",
        also_right=with_rounded_steps(
            lambda first, second: (first(observed) - second(chance)) / (1 - second(chance)),
            PROPORTION,
            PROPORTION,
        ),
        gap=LONG,
        asks_for="kappa",
    )


@problem("Flaw or no flaw", lesson=LESSON, section="Symmetry asks for more")
def audit(dice: Dice) -> Problem:
    case, brands = dice.between(0, SOUND), dice.between(4, 6)
    # A sound report is one of the three kinds, done rightly.
    kind, flawed = (dice.between(0, 2), False) if case == SOUND else (case, True)
    if kind == 0:
        statistic, df = dice.between(120, 190) / 10, (brands - 1) ** 2 if flawed else brands - 1
        p = float(chi2_tail(statistic, df))
        report = (
            f"compares the Stuart–Maxwell statistic W₀ = {statistic} with the χ² distribution on {df} df, "
            f"obtains p = {p_value(p)}, and {verdict_on(p, 'the marginal proportions changed')}"
        )
        why = f"The test of marginal homogeneity has {brands} − 1 = {brands - 1} degrees of freedom."
    elif kind == 1:
        claim = (
            "the marginal proportions changed"
            if flawed
            else (
                "for some pair of brands, a change in one direction is more likely than a change in the other"
            )
        )
        report = (
            f"obtains p = {dice.between(3, 30) / 1000:.3f} from Bowker's test, and finds evidence that "
            f"{claim}"
        )
        why = (
            "Bowker's test is a test of symmetry. A table can be asymmetric while its marginal proportions "
            "stay the same, as when shoppers change brands in a cycle."
        )
    else:
        p = dice.between(20, 45) / 1000 if flawed else dice.between(2, 7) / 1000
        report = (
            f"tests every brand against the rest, and reports that one brand's change, with p = {p:.3f}, is "
            "statistically significant at an overall level of 5%"
        )
        why = (
            f"With the Bonferroni correction, a p-value is significant only if it is at most 0.05/{brands} "
            f"= {0.05 / brands:.4f}."
        )
    return any_flaw(
        f"In an invented study, the same shoppers chose among {brands} brands on two occasions, and every "
        f"cell of the matched-pairs table has a count of at least five. The author {report}.",
        [
            Option(
                "The degrees of freedom are incorrect",
                ", so the wrong χ² distribution is used",
                "The report gives no incorrect degrees of freedom. The test of marginal homogeneity has J − "
                "1.",
            ),
            Option(
                "Asymmetry is taken to imply that the margins differ",
                ", although they could still be equal",
                "The author does not use a test of symmetry to draw a conclusion about the marginal "
                "proportions.",
            ),
            Option(
                "The p-value is too large after a Bonferroni correction",
                ", so the overall level exceeds 5%",
                "That would be a flaw if several tests were run, and a p-value above 0.05 divided by their "
                "number were called significant.",
            ),
        ],
        case,
        hint="Ask which hypothesis was tested, on how many degrees of freedom, and how many tests were run.",
        solution=why,
    )


@problem("Real study: one category against the rest", lesson=LESSON, section="One brand at a time")
def real_category(dice: Dice) -> Problem:
    return dice.choice(calculations.one_category())


@problem("Real study: what to report", lesson=LESSON, section="Which brand moved")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.after_equal_margins(dice)


@problem("Mean-score test", lesson=LESSON, section="The mean-score test")
def mean_score(dice: Dice) -> Problem | None:
    counts = _graded(dice, ((15, 35), (3, 16), (1, 6)))
    wounds = {u: int(np.trace(counts, offset=-u)) for u in (-2, -1, 1, 2)}
    total, squares = (sum(count * u**power for u, count in wounds.items()) for power in (1, 2))
    n, discordant, z = sum(map(sum, counts)), sum(wounds.values()), total / sqrt(squares)
    if not 1 < abs(z) < 4:
        return None
    return Number(
        "Score the grades 1 (mild), 2 and 3 (severe), and let u be the first nurse's score minus the "
        "second's. Find the test statistic z of the mean-score test.",
        z,
        {
            "The sign is reversed: u is the row's score minus the column's.": -z,
            "That counts only the direction of each difference. A difference of two grades has u = ±2.": (
                (wounds[1] + wounds[2] - wounds[-1] - wounds[-2]) / sqrt(discordant)
            ),
            "Under the square root, add up u², and not the number of discordant pairs.": (
                total / sqrt(discordant)
            ),
            "That divides by the variance, Σu². Divide by its square root.": total / squares,
            "That is the difference in mean scores, which is an estimate and not a test statistic.": (
                total / n
            ),
            "That is the paired t statistic. The mean-score test estimates the variance under H₀, by Σu².": (
                total / sqrt((squares - total**2 / n) * n / (n - 1))
            ),
        },
        table=GRADES.table(counts),
        hint="Add up each diagonal of the table, to find how many wounds have each value of u. Then z = Σu "
        "/ √(Σu²).",
        solution="The numbers of wounds with u = −2, −1, 1 and 2 are "
        f"{in_series(list(map(str, wounds.values())))}, and the rest have u = 0. So Σu = {number(total, 0)} "
        f"and Σu² = {squares}, which give z = {number(total, 0)}/√{squares} =",
        also_right=with_rounded_steps(lambda root: total / root(sqrt(squares)), TERM),
        gap=0.01,
        extra_mistakes={
            "That is z², the statistic on the χ² scale. The question asks for z.": z**2,
            P_FOR_STATISTIC: float(chi2_tail(z**2, 1)),
        },
        asks_for="z",
    )


@problem("Stuart–Maxwell statistic by hand", lesson=LESSON, section="A 3×3 table by hand")
def score_statistic(dice: Dice) -> Problem | None:
    counts, story = _panel(dice), dice.choice(PANELS)
    test, table = stats.marginal_homogeneity(counts), np.array(counts)
    if not 4 < test.statistic < 20:
        return None
    d = (table.sum(axis=1) - table.sum(axis=0)).tolist()
    v = (np.diag(table.sum(axis=1) + table.sum(axis=0)) - table - table.T).tolist()

    def slips(i: int, j: int, omitted: str) -> dict[str, float]:
        """A student may omit any category, and each choice leads these mistakes to another number."""
        squares, product = v[j][j] * d[i] ** 2 + v[i][i] * d[j] ** 2, 2 * v[i][j] * d[i] * d[j]
        return {
            f"That omits the {omitted} category, but leaves out the covariance of the other two.": (
                squares / (v[i][i] * v[j][j])
            ),
            f"That omits the {omitted} category, but has the wrong sign on the covariance term.": (
                (squares + product) / (v[i][i] * v[j][j] - v[i][j] ** 2)
            ),
        }

    d1, d2, v11, v22, v12 = d[0], d[1], v[0][0], v[1][1], v[0][1]
    numerator, denominator = v22 * d1**2 + v11 * d2**2 - 2 * v12 * d1 * d2, v11 * v22 - v12**2
    return Number(
        "Find the test statistic W₀ of the Stuart–Maxwell test of marginal homogeneity.",
        test.statistic,
        {
            **slips(0, 1, "third"),
            "That is Bowker's statistic, which tests symmetry. R's mcnemar.test gives it for this table.": (
                stats.symmetry(counts).statistic
            ),
            "That is Bhapkar's Wald statistic. The Stuart–Maxwell test estimates the variances under H₀.": (
                stats.marginal_homogeneity(counts, method="wald").statistic
            ),
        },
        table=story.table(counts),
        hint="Omit one category. For the other two, dᵢ is the row total minus the column total, Vᵢᵢ is the "
        "sum of those totals less twice the diagonal count, and V₁₂ = −(n₁₂ + n₂₁).",
        solution=f"Omitting the third category, d₁ = {number(d1, 0)}, d₂ = {number(d2, 0)}, V₁₁ = {v11}, "
        f"V₂₂ = {v22} and V₁₂ = {number(v12, 0)}. So W₀ = (V₂₂d₁² + V₁₁d₂² − 2V₁₂d₁d₂) / (V₁₁V₂₂ − V₁₂²) = "
        f"{numerator}/{denominator} =",
        gap=0.01,
        extra_mistakes={
            **slips(0, 2, "second"),
            **slips(1, 2, "first"),
            "That is Pearson's X², which tests independence.": stats.chi_square(counts).statistic,
            P_FOR_STATISTIC: test.pvalue,
        },
        asks_for="chi-square",
    )
