"""Problems on the χ² tests."""

from math import sqrt

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import (
    P_FOR_STATISTIC,
    SOUND,
    STATISTIC_FOR_P,
    any_flaw,
    by_case,
    if_solved,
    meaning_of_p,
    verdict_on,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import COUNT, PROPORTION, TERM, Rounding, with_rounded_steps
from fourfold.exercises.helpers.stories import Story
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG, SHORT
from fourfold.formatting.numbers import p_value
from fourfold.formatting.text import in_series
from fourfold.stats.core.tails import chi2_tail

LESSON = "03_chi_square"

SURVEYS = (
    Story(
        "a sample of workers were classified by their shift and their usual drink.",
        ("Day", "Night"),
        ("Tea", "Coffee", "Water"),
    ),
    Story(
        "a sample of households were classified by where they lived and by their pet.",
        ("Town", "Country"),
        ("Cat", "Dog", "Neither"),
    ),
)
DOSES = Story(
    "patients were randomised to three doses of a drug.", ("Rash", "No rash"), ("Low", "Middle", "High")
)
# A 2×3 table needs 30 subjects for expected counts of 5, and more unless its margins are even.
FEWEST_FOR_APPROXIMATION = 60


@problem("Expected count", lesson=LESSON, section="Expected counts")
def expected_count(dice: Dice) -> Problem:
    counts, story, i, j = (
        dice.counts(2, 3, 8, 45),
        dice.choice(SURVEYS),
        dice.between(0, 1),
        dice.between(0, 2),
    )
    row, column, n = sum(counts[i]), counts[0][j] + counts[1][j], sum(map(sum, counts))
    return Number(
        "Under the null hypothesis of independence, what is the expected count for "
        f"{story.rows[i]} and {story.columns[j]}?",
        row * column / n,
        {
            "That is the observed count.": counts[i][j],
            "Independence does not make all the expected counts equal. Use the marginal totals.": n / 6,
            "That is the estimated probability of the cell. Multiply it by n.": row * column / n**2,
        },
        table=story.table(counts),
        hint="Under independence, every row is divided among the columns in the same proportions as the "
        "whole sample.",
        solution=f"E = row total × column total / n = {row} × {column} / {n} =",
        also_right=lambda: {
            keep(share / n) * total for keep in PROPORTION for share, total in ((row, column), (column, row))
        },
        gap=SHORT,
        asks_for="expected count",
    )


@problem("Pearson's X²", lesson=LESSON, section="Pearson's statistic")
def pearson(dice: Dice) -> Problem | None:
    table = Table(dice.counts(2, 3, 8, 40))
    test = stats.chi_square(table)
    if not 2 < test.statistic < 14 or test.expected.min() < 5:
        return None
    squares = (table.counts - test.expected) ** 2
    terms = " + ".join(
        f"({o} − {e:.2f})²/{e:.2f}" for o, e in zip(table.counts.flat, test.expected.flat, strict=True)
    )

    def work(count: Rounding, term: Rounding) -> float:
        cells = zip(table.counts.ravel().tolist(), map(count, test.expected.ravel().tolist()), strict=True)
        return sum(term((o - e) ** 2 / e) for o, e in cells)

    return Number(
        "Find Pearson's χ² test statistic, X².",
        test.statistic,
        {
            "Divide by the expected counts, not the observed ones.": (squares / table.counts).sum(),
            "Divide each squared residual by its expected count.": squares.sum(),
            "That sums over the first row only. Sum over all six cells.": (test.residuals[0] ** 2).sum(),
        },
        table=dice.choice(SURVEYS).table(table.counts.tolist()),
        hint="Calculate the six expected counts, and then sum (O − E)²/E over the cells.",
        solution=f"X² = {terms} =",
        also_right=with_rounded_steps(work, COUNT, TERM),
        gap=LONG,
        extra_mistakes=lambda: {
            (
                "That is G², the likelihood-ratio statistic. The question asks for Pearson's X²."
            ): stats.chi_square(table, method="likelihood-ratio").statistic,
            P_FOR_STATISTIC: test.pvalue,
            "That includes Yates's continuity correction, which is for 2×2 tables only.": (
                ((abs(table.counts - test.expected) - 0.5) ** 2 / test.expected).sum()
            ),
            "That rounds the expected counts to whole numbers. Keep at least one decimal place.": (
                work(round, float)
            ),
        },
        asks_for="chi-square",
    )


@problem("p-value from X²", lesson=LESSON, section="Degrees of freedom", needs_computer=True)
def tail_area(dice: Dice) -> Problem | None:
    rows, columns, statistic = dice.between(2, 4), dice.between(3, 5), dice.between(50, 250) / 10
    df = (rows - 1) * (columns - 1)
    p = float(chi2_tail(statistic, df))
    if not 0.01 < p < 0.2:
        return None
    return Number(
        f"In an invented study, a {rows}×{columns} contingency table with large expected counts gives the "
        f"test statistic X² = {statistic}. Find the p-value of the χ² test of independence.",
        p,
        {
            (
                "That uses IJ − 1 degrees of freedom, but more are lost because the marginal probabilities "
                "were estimated."
            ): float(chi2_tail(statistic, rows * columns - 1)),
            "That uses IJ degrees of freedom, one for each cell.": (
                float(chi2_tail(statistic, rows * columns))
            ),
            (
                "The upper tail of the χ² distribution already covers departures in every direction, so do "
                "not double it."
            ): 2 * p,
            "That is the area in the lower tail. The p-value is the area in the upper tail.": 1 - p,
        },
        hint="An I×J table has (I − 1)(J − 1) degrees of freedom. Enter these and X² in the tail-area "
        "explorer, `explore.tail_areas()`, with the χ² distribution. In SciPy, the same area is `chi2.sf(x, "
        "df)`.",
        solution=f"There are ({rows} − 1)({columns} − 1) = {df} degrees of freedom, and the area of that χ² "
        f"distribution above {statistic} is",
        gap=SHORT,
        extra_mistakes=lambda: {STATISTIC_FOR_P: statistic},
        asks_for="p-value",
    )


@problem("Which test", lesson=LESSON, section="Two designs")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("independence", "homogeneity"), lesson=3)


@problem("Meaning of a p-value", lesson="00_start_here", section="Reading a p-value")
def meaning(dice: Dice) -> Problem:
    return meaning_of_p(dice, "the χ² test", "two categorical variables are independent")


@problem("Percentages in place of counts", lesson=LESSON, section="Pearson's statistic")
def flaw(dice: Dice) -> Problem:
    shares = [[a, b, 100 - a - b] for a, b in dice.counts(2, 2, 20, 38)]
    table = dice.choice(SURVEYS).table([[f"{share}%" for share in row] for row in shares])
    return Choice(
        f"Each row describes {100 * dice.between(4, 9)} people. The author enters these six "
        "percentages into a χ² test. What is the flaw?",
        Option(
            "The test requires counts rather than percentages",
            ", since the evidence depends on the sample size",
            "Using percentages treats each row as a sample of 100, so the test statistic is only a fraction "
            "of the correct X².",
        ),
        [
            Option(
                "Some of the expected counts may be below 5",
                ", so the χ² approximation to the p-value could be poor",
                "All the expected counts are well above 5.",
            ),
            Option(
                "The test requires a square contingency table",
                ", so two of the three columns should be combined first",
                "The χ² test applies to a table with any number of rows and columns.",
            ),
            Option(
                "A continuity correction has been left out",
                ", so the p-value is probably a little too small",
                "A continuity correction is used only for 2×2 tables, and is optional there.",
            ),
        ],
        table=table,
        hint="Would the author's p-value change if there were ten times as many people?",
    )


@problem("A table with no association", lesson=LESSON, section="Expected counts")
@if_solved
def no_association(dice: Dice) -> Problem | None:
    weights, first, second = [dice.between(1, 6) for _ in range(3)], dice.between(2, 4), dice.between(5, 9)
    if len(set(weights)) < 3:
        return None
    columns = [(first + second) * weight for weight in weights]
    totals = in_series(list(map(str, columns)))

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=0).tolist() != columns or not table.counts.all():
            return f"The column totals should be {totals}, and no count should be 0."
        statistic = stats.chi_square(table).statistic
        return f"X² is {statistic:.3g}, not 0." if statistic > 1e-9 else None

    return BuildTable(
        f"Invent a 2×3 contingency table with column totals {totals} and no empty cells, for which "
        "Pearson's X² is exactly 0.",
        [[share * weight for weight in weights] for share in (first, second)],
        fault,
        hint="X² is 0 when every column is divided between the rows in the same ratio. Look for a common "
        "factor of the column totals.",
        solution=f"Each column is divided in the ratio {first} to {second}, so every observed count equals "
        "its expected count.",
    )


@problem("Standardised residual", lesson=LESSON, section="Where the association lies")
def standardised_residual(dice: Dice) -> Problem | None:
    counts, story, i, j = (
        dice.counts(2, 3, 8, 45),
        dice.choice(SURVEYS),
        dice.between(0, 1),
        dice.between(0, 2),
    )
    test, observed = stats.chi_square(counts), counts[i][j]
    row, column, n = sum(counts[i]), counts[0][j] + counts[1][j], sum(map(sum, counts))
    residual, expected = float(test.adjusted_residuals[i, j]), row * column / n
    if not 1.2 < abs(residual) < 4:
        return None

    def work(count: Rounding, share: Rounding, root: Rounding) -> float:
        e = count(expected)
        return (observed - e) / root(sqrt(e * (1 - share(row / n)) * (1 - share(column / n))))

    return Number(
        f"Find the standardised residual for {story.rows[i]} and {story.columns[j]}.",
        residual,
        {
            (
                "That is the Pearson residual, (O − E)/√E, which R calls residuals. R calls the "
                "standardised residual stdres, and SPSS calls it adjusted."
            ): test.residuals[i, j],
            "The sign is reversed: take observed minus expected.": -residual,
            "That is the residual O − E. Divide it by its standard error.": observed - expected,
            "That is the cell's contribution to X².": test.residuals[i, j] ** 2,
        },
        table=story.table(counts),
        hint="Divide O − E by its standard error, √[E × (1 − row total/n) × (1 − column total/n)].",
        solution=f"E = {row} × {column} / {n} = {expected:.2f}, so the standardised residual is ({observed} "
        f"− {expected:.2f}) / √[{expected:.2f} × (1 − {row}/{n}) × (1 − {column}/{n})] =",
        also_right=with_rounded_steps(work, COUNT, PROPORTION, TERM),
        gap=LONG,
        asks_for="residual",
    )


@problem("Cramér's V", lesson=LESSON, section="How strong it is")
def cramers_v(dice: Dice) -> Problem:
    rows, columns = dice.shuffled((dice.between(3, 4), dice.between(5, 6)))
    n, statistic, smaller = 10 * dice.between(20, 60), dice.between(300, 990) / 10, min(rows, columns)
    square = statistic / (n * (smaller - 1))
    return Number(
        f"In an invented study, a {rows}×{columns} contingency table of {n} people gives X² = {statistic}. "
        "Find Cramér's V.",
        sqrt(square),
        {
            "That is V². Take the square root.": square,
            "That is √(X²/n), which can exceed 1 in a table of this shape.": sqrt(statistic / n),
            "Divide by n × (min(I, J) − 1), not by n times the degrees of freedom.": (
                sqrt(statistic / (n * (rows - 1) * (columns - 1)))
            ),
            "Use the smaller of the numbers of rows and columns, not the larger.": (
                sqrt(statistic / (n * (max(rows, columns) - 1)))
            ),
        },
        hint="Divide X² by n × (min(I, J) − 1), and take the square root.",
        solution=f"V = √[{statistic} / ({n} × ({smaller} − 1))] =",
        also_right=with_rounded_steps(lambda share: sqrt(share(square)), PROPORTION),
        gap=SHORT,
        extra_mistakes=lambda: {
            "Subtract 1 from the smaller of the numbers of rows and columns.": sqrt(statistic / (n * smaller))
        },
        asks_for="Cramér's V",
    )


@problem("Test statistic for trend", lesson=LESSON, section="Ordered categories")
def trend(dice: Dice) -> Problem | None:
    group = dice.between(20, 35)
    rashes = [dice.between(3, 7), dice.between(4, 14), dice.between(10, 17)]
    counts, n = [rashes, [group - x for x in rashes]], 3 * group
    test = stats.chi_square(counts, method="mantel-haenszel")
    if test.statistic < 2.5:
        return None
    r = sqrt(test.statistic / (n - 1))
    return Number(
        "Give the doses the scores 1, 2 and 3, and code a rash as 1 and no rash as 0. "
        f"Over all the patients, the correlation between the two is r = {r:.4f}. Find the test statistic "
        "for trend, M².",
        test.statistic,
        {
            "That is Pearson's X², which ignores the order of the doses.": stats.chi_square(counts).statistic,
            "Square the correlation.": (n - 1) * r,
            "That is M. Square it.": sqrt(test.statistic),
        },
        table=DOSES.table(counts),
        hint="M² grows with the number of patients, and with the square of the correlation.",
        solution=f"M² = (n − 1)r² = ({n} − 1) × {r:.4f}² =",
        also_right=with_rounded_steps(
            lambda given, square: (n - 1) * square(given(r) ** 2), PROPORTION, PROPORTION
        ),
        gap=SHORT,
        extra_mistakes=lambda: {
            (
                "That is the Cochran–Armitage statistic, nr², which R's prop.trend.test gives. M² uses n − "
                "1 in place of n."
            ): n * r**2,
            P_FOR_STATISTIC: test.pvalue,
        },
        asks_for="chi-square",
    )


@problem("Significance and strength of association", lesson=LESSON, section="How strong it is")
def evidence_and_strength(dice: Dice) -> Problem:
    case = dice.between(0, 3)
    significant, strong = case < 2, case % 2 == 0
    statistic = dice.between(80, 160) / 10 if significant else dice.between(35, 52) / 10
    n = round(statistic / (dice.between(33, 37) / 100 if strong else dice.between(4, 8) / 100) ** 2)
    v = sqrt(statistic / n)
    other_v = 0.41 - v  # The mirror image in the other range, so that neither figure stands out.
    larger, smaller = (f"V is about {value:.2f}" for value in sorted((v, other_v), reverse=True))
    if n < FEWEST_FOR_APPROXIMATION:
        test = (
            "The expected counts may be too small for the χ² approximation, so an exact test is used. "
            "For this table's marginal totals, the exact 5% critical value of X² is about 6."
        )
        critical = "the exact critical value"
    else:
        test = (
            "Every expected count is at least 5. The 5% critical values of χ² on 2, 3, 5 and 6 df are 5.99, "
            "7.81, 11.07 and 12.59."
        )
        critical = "5.99, the critical value on 2 df"
    reply = "Compare X² with the appropriate critical value, and then calculate V."
    options = [
        Option(f"The association is significant, and {larger}", ", as can happen in a small study", reply),
        Option(
            f"The association is significant, though {smaller}",
            ", as can happen in a very large study",
            reply,
        ),
        Option(
            f"The association is not significant, though {larger}", ", so a larger study may be useful", reply
        ),
        Option(
            f"The association is not significant, and {smaller}", ", but independence is not proved", reply
        ),
    ]
    return by_case(
        f"In an invented study, a 2×3 contingency table of {n} people gives X² = {statistic}. {test} Test "
        "for independence at the 5% significance level, and calculate Cramér's V. Which statement is "
        "correct?",
        options,
        case,
        hint="The test measures the evidence for an association, whereas V measures its strength in the "
        "sample. Either can be large while the other is small.",
        solution=f"X² is {'above' if significant else 'below'} {critical}, and V = √({statistic}/{n}) = "
        f"{v:.3f}. V alone does not say whether an association is of practical importance. To judge that, "
        "compare the proportions.",
    )


@problem("Flaw or no flaw", lesson=LESSON, section="When expected counts are small")
def audit(dice: Dice) -> Problem:
    case = dice.between(0, SOUND)

    def draw() -> list[list[int]]:
        # A small observed count may appear in any case. Only a small expected count is a flaw.
        last = (
            (dice.between(0, 1), dice.between(3, 4))
            if case == 0
            else (dice.between(2, 8), dice.between(13, 22))
        )
        return [[*row, count] for row, count in zip(dice.counts(2, 2, 15, 40), last, strict=True)]

    def suits(counts: list[list[int]]) -> bool:
        test = stats.chi_square(counts)
        return 0.002 < test.pvalue < 0.03 and (case == 0 or test.expected.min() > 6)

    counts = dice.until(draw, suits)
    test, df = stats.chi_square(counts), dice.choice((3, 5, 6)) if case == 1 else 2
    p = float(chi2_tail(test.statistic, df))
    claim = (
        "concludes that changing a worker's shift would change what the worker drinks"
        if case == 2
        else verdict_on(p, "shift and drink are associated")
    )
    return any_flaw(
        f"The author reports X² = {test.statistic:.2f} on {df} df, p = {p_value(p)}, and {claim}.",
        [
            Option(
                "The expected counts are too small for this test",
                ", so the χ² approximation may be poor",
                "Calculate the expected counts. The condition applies to them, and not to the observed "
                "counts.",
            ),
            Option(
                "The degrees of freedom are incorrect",
                ", so the wrong χ² distribution is used",
                "A 2×3 table has (2 − 1)(3 − 1) = 2 degrees of freedom.",
            ),
            Option(
                "Association is interpreted as causation",
                ", although a third variable could explain it",
                "That would be a flaw, but the author makes no such claim.",
            ),
        ],
        case,
        table=SURVEYS[0].table(counts),
        hint="Check the expected counts, the degrees of freedom, and the wording of the conclusion.",
        solution=f"The smallest expected count is {test.expected.min():.1f}, so the χ² approximation is "
        f"{'doubtful' if case == 0 else 'adequate'}. The table has 2 degrees of freedom."
        + (" An observational study can show association but not causation." if case == 2 else ""),
    )


@problem("Real study: goodness of fit", lesson=LESSON, section="Goodness of fit")
def real_fit(dice: Dice) -> Problem:
    return dice.choice(calculations.fit())


@problem("Real study: what to report", lesson=LESSON, section="When expected counts are small")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.after_chi_square(dice)
