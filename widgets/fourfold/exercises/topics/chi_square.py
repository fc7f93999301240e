"""Problems on the χ² tests."""

from math import sqrt

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises.calculation import P_FOR_STATISTIC, STATISTIC_FOR_P, Calculation
from fourfold.exercises.choice import Choice, Option, by_case
from fourfold.exercises.construction import Construction
from fourfold.exercises.dice import Dice
from fourfold.exercises.problem import Problem, Recipe
from fourfold.exercises.quantities import Quantity
from fourfold.exercises.rounding import COUNT, SHARE, TERM, Rounding, by_hand
from fourfold.exercises.screening import LONG
from fourfold.exercises.topics.designs import which_test
from fourfold.exercises.topics.questions import SOUND, any_flaw, meaning_of_p, verdict_on
from fourfold.exercises.topics.real_studies import calculations, conclusions
from fourfold.exercises.topics.stories import Story
from fourfold.formatting.numbers import p_value
from fourfold.stats.core.tails import chi2_tail

SURVEYS = (
    Story(
        "a sample of workers gave their shift and their drink.", ("Day", "Night"), ("Tea", "Coffee", "Water")
    ),
    Story(
        "a sample of households gave their setting and their pet.",
        ("Town", "Country"),
        ("Cat", "Dog", "Neither"),
    ),
)
DOSES = Story(
    "patients were randomised to three doses of a drug.", ("Rash", "No rash"), ("Low", "Middle", "High")
)


def expected_count(dice: Dice) -> Problem:
    counts, story, i, j = (
        dice.counts(2, 3, 8, 45),
        dice.choice(SURVEYS),
        dice.between(0, 1),
        dice.between(0, 2),
    )
    row, column, n = sum(counts[i]), counts[0][j] + counts[1][j], sum(map(sum, counts))
    return Calculation(
        f"{story.told(counts)}Under independence, "
        f"what is the expected count for {story.rows[i]} and {story.columns[j]}?",
        row * column / n,
        {
            "That is the observed count.": counts[i][j],
            "Independence does not make all the cells equal: use the totals.": n / 6,
            "That is the cell's probability. Multiply it by n.": row * column / n**2,
        },
        "Give the row its share of the column's total.",
        f"Row total × column total / n = {row} × {column} / {n} =",
        asks_for=Quantity.EXPECTED_COUNT,
        hand_results=lambda: {
            keep(share / n) * total for keep in SHARE for share, total in ((row, column), (column, row))
        },
    )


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

    return Calculation(
        dice.choice(SURVEYS).told(table.counts.tolist()) + "Find Pearson's X².",
        test.statistic,
        {
            "Divide by the expected counts, not the observed ones.": (squares / table.counts).sum(),
            "Divide each square by its expected count.": squares.sum(),
            "That is the first row only. Add all six cells.": (test.residuals[0] ** 2).sum(),
        },
        "Work out the six expected counts, and then add (O − E)²/E.",
        f"X² = {terms} =",
        asks_for=Quantity.CHI_SQUARE,
        gap=LONG,
        extra_mistakes=lambda: {
            (
                "That is G², the likelihood-ratio statistic. The question asks for Pearson's X²."
            ): stats.chi_square(table, method="likelihood-ratio").statistic,
            P_FOR_STATISTIC: test.pvalue,
            "That has Yates's correction, which is for 2×2 tables only.": (
                ((abs(table.counts - test.expected) - 0.5) ** 2 / test.expected).sum()
            ),
            "That rounds the expected counts to whole numbers. Keep at least one decimal.": (
                work(round, float)
            ),
        },
        hand_results=by_hand(work, COUNT, TERM),
    )


def tail_area(dice: Dice) -> Problem | None:
    rows, columns, statistic = dice.between(2, 4), dice.between(3, 5), dice.between(50, 250) / 10
    df = (rows - 1) * (columns - 1)
    p = float(chi2_tail(statistic, df))
    if not 0.01 < p < 0.2:
        return None
    return Calculation(
        f"In an invented study, a {rows}×{columns} table gives X² = {statistic}. Find the p-value.",
        p,
        {
            "That uses IJ − 1 degrees of freedom, but the margins were estimated.": (
                float(chi2_tail(statistic, rows * columns - 1))
            ),
            "That uses IJ degrees of freedom, one for each cell.": (
                float(chi2_tail(statistic, rows * columns))
            ),
            "The upper tail of χ² already covers every direction: do not double it.": 2 * p,
            "That is the lower tail.": 1 - p,
        },
        "Count the cells that are still free once the totals are known, and use `chi2.sf(x, df)`.",
        f"df = ({rows} − 1)({columns} − 1) = {df}, and the area beyond {statistic} is",
        asks_for=Quantity.P_VALUE,
        extra_mistakes=lambda: {STATISTIC_FOR_P: statistic},
    )


def design(dice: Dice) -> Problem:
    return which_test(dice, ("independence", "homogeneity"))


def meaning(dice: Dice) -> Problem:
    return meaning_of_p(dice, "the χ² test", "the two variables are independent")


def flaw(dice: Dice) -> Problem:
    shares = [[a, b, 100 - a - b] for a, b in dice.counts(2, 2, 20, 38)]
    table = dice.choice(SURVEYS).told([[f"{share}%" for share in row] for row in shares])
    return Choice(
        dice,
        f"{table}Each row describes {100 * dice.between(4, 9)} people. "
        "The author types these six numbers into a χ² test. What is the flaw?",
        Option(
            "The test needs counts in place of percentages",
            ", since the evidence depends on the sample size",
            "It treats each row as 100 people, so it finds only a fraction of the true X².",
        ),
        [
            Option(
                "Some expected values may be below 5",
                ", so the χ² curve could be a poor guide to the p-value",
                "They are all well above 5.",
            ),
            Option(
                "The test needs a square table",
                ", so two of the three columns should be merged first",
                "It takes any number of rows and columns.",
            ),
            Option(
                "Yates's continuity correction is missing",
                ", so the p-value is probably a little too small",
                "That correction is for 2×2 tables, and is optional there.",
            ),
        ],
        "Would the author's p-value change if there were ten times as many people?",
    )


def no_association(dice: Dice) -> Problem | None:
    weights, first, second = [dice.between(1, 6) for _ in range(3)], dice.between(2, 4), dice.between(5, 9)
    if len(set(weights)) < 3:
        return None
    columns = [(first + second) * weight for weight in weights]

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=0).tolist() != columns or not table.counts.all():
            return f"The columns should add up to {columns}, with no cell 0."
        statistic = stats.chi_square(table).statistic
        return f"X² is {statistic:.3g}, not 0." if statistic > 1e-9 else None

    return Construction(
        f"Invent a 2×3 table with column totals {columns} and no zeros, for which X² is exactly 0.",
        [[share * weight for weight in weights] for share in (first, second)],
        fault,
        "Every column must split between the rows in the same ratio. Look for a common factor.",
        f"Each column splits {first} to {second}, so every count equals its expected count.",
    )


def adjusted_residual(dice: Dice) -> Problem | None:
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

    return Calculation(
        f"{story.told(counts)}Find the adjusted residual for {story.rows[i]} and {story.columns[j]}.",
        residual,
        {
            (
                "That is Pearson's residual, (O − E)/√E, which R calls residuals. "
                "The adjusted one is its stdres."
            ): test.residuals[i, j],
            "The sign is reversed: take observed minus expected.": -residual,
            "That is O − E. Divide it by its standard error.": observed - expected,
            "That is the cell's term of X².": test.residuals[i, j] ** 2,
        },
        "Divide O − E by the root of E × (1 − the row's share) × (1 − the column's share).",
        f"E = {row} × {column} / {n} = {expected:.2f}, and ({observed} − {expected:.2f}) / "
        f"√[{expected:.2f} × (1 − {row}/{n}) × (1 − {column}/{n})] =",
        asks_for=Quantity.RESIDUAL,
        gap=LONG,
        hand_results=by_hand(work, COUNT, SHARE, TERM),
    )


def cramers_v(dice: Dice) -> Problem:
    rows, columns = dice.shuffled((dice.between(3, 4), dice.between(5, 6)))
    n, statistic, smaller = 10 * dice.between(20, 60), dice.between(300, 990) / 10, min(rows, columns)
    square = statistic / (n * (smaller - 1))
    return Calculation(
        f"In an invented study, a {rows}×{columns} table of {n} people gives X² = {statistic}. "
        "Find Cramér's V.",
        sqrt(square),
        {
            "That is V². Take the square root.": square,
            "That is √(X²/n), which can exceed 1 in a table of this shape.": sqrt(statistic / n),
            "Use the shorter side of the table, less 1, not the degrees of freedom.": (
                sqrt(statistic / (n * (rows - 1) * (columns - 1)))
            ),
            "Use the shorter side of the table, not the longer.": (
                sqrt(statistic / (n * (max(rows, columns) - 1)))
            ),
        },
        "V compares X² with the largest value that it could take in a table of this shape and sample size.",
        f"V = √[{statistic} / ({n} × ({smaller} − 1))] =",
        asks_for=Quantity.CRAMERS_V,
        extra_mistakes=lambda: {
            "Take 1 from the shorter side of the table.": sqrt(statistic / (n * smaller))
        },
        hand_results=by_hand(lambda share: sqrt(share(square)), SHARE),
    )


def trend(dice: Dice) -> Problem | None:
    group = dice.between(20, 35)
    rashes = [dice.between(3, 7), dice.between(4, 14), dice.between(10, 17)]
    counts, n = [rashes, [group - x for x in rashes]], 3 * group
    test = stats.chi_square(counts, method="mantel-haenszel")
    if test.statistic < 2.5:
        return None
    r = sqrt(test.statistic / (n - 1))
    return Calculation(
        f"{DOSES.told(counts)}Score the doses 1, 2 and 3, and a rash 1 against 0. Over all the patients, the "
        f"two scores have correlation r = {r:.4f}. Find the trend statistic M².",
        test.statistic,
        {
            "That is Pearson's X², which ignores the order of the doses.": stats.chi_square(counts).statistic,
            "Square the correlation.": (n - 1) * r,
            "That is M. Square it.": sqrt(test.statistic),
        },
        "M² grows with the number of patients, and with the square of the correlation.",
        f"M² = (n − 1)r² = ({n} − 1) × {r:.4f}² =",
        asks_for=Quantity.CHI_SQUARE,
        extra_mistakes=lambda: {
            "That is the Cochran–Armitage form, which R's prop.trend.test gives. M² has n − 1 for n.": (
                n * r**2
            ),
            P_FOR_STATISTIC: test.pvalue,
        },
        hand_results=by_hand(lambda given, square: (n - 1) * square(given(r) ** 2), SHARE, SHARE),
    )


def evidence_and_strength(dice: Dice) -> Problem:
    case = dice.between(0, 3)
    significant, strong = case < 2, case % 2 == 0
    statistic = dice.between(80, 160) / 10 if significant else dice.between(35, 52) / 10
    n = round(statistic / (dice.between(33, 37) / 100 if strong else dice.between(4, 8) / 100) ** 2)
    reply = "Compare X² with the 5% point for its degrees of freedom, and work out V."
    options = [
        Option(
            "There is evidence of association, and V is above 0.3", ", as can happen in a small study", reply
        ),
        Option(
            "There is evidence of association, but V is below 0.1", ", as can happen in a large study", reply
        ),
        Option(
            "The test does not reject, though V is above 0.3",
            ", so a larger study may be worth its cost",
            reply,
        ),
        Option("The test does not reject, and V is below 0.1", ", which does not show independence", reply),
    ]
    return by_case(
        dice,
        f"In an invented study, a 2×3 table of {n} people gives X² = {statistic}. "
        "The 5% points of χ² on 2, 3, "
        "5 and 6 df are 5.99, 7.81, 11.07 and 12.59. Going by the test at 5% and by Cramér's V, "
        "what do you conclude?",
        options,
        case,
        f"On 2 df, p = {p_value(float(chi2_tail(statistic, 2)))}, "
        f"and V = √({statistic}/{n}) = {sqrt(statistic / n):.3f}. V alone does not say whether an "
        "association matters: for that, compare the rates."
        + (" With so few people, check the expected counts before you trust the χ² curve." if n < 60 else ""),
        "The test weighs the evidence, and V measures the strength. Either can be large without the other.",
    )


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
        "concludes that changing a worker's shift would change the drink"
        if case == 2
        else verdict_on(p, "shift and drink are associated")
    )
    return any_flaw(
        dice,
        f"{SURVEYS[0].told(counts)}The author reports X² = {test.statistic:.2f} on {df} df, "
        f"p = {p_value(p)}, and {claim}.",
        [
            Option(
                "Some expected counts are too small for the χ² curve",
                ", so the p-value may be off",
                "Work them out. It is the expected counts that matter, not the observed ones.",
            ),
            Option(
                "The degrees of freedom are wrong",
                ", so the p-value comes from the wrong χ² curve",
                "A 2×3 table has (2 − 1)(3 − 1) of them.",
            ),
            Option(
                "An association is taken for a cause",
                ", though something else could lie behind both",
                "That would be a flaw, but the author makes no such claim.",
            ),
        ],
        case,
        f"The smallest expected count is {test.expected.min():.1f}, the table has 2 df, "
        "and a survey can show association only.",
        "Check the smallest expected count, the degrees of freedom, and the wording of the conclusion.",
    )


PROBLEMS = (
    Recipe(expected_count, "Expected count", 3, "Expected counts"),
    Recipe(pearson, "Pearson's X²", 3, "Pearson's statistic"),
    Recipe(tail_area, "p-value from X²", 3, "Degrees of freedom", needs_computer=True),
    Recipe(design, "Which test", 3, "Two designs"),
    Recipe(meaning, "Meaning of a p-value", 0, "Reading a p-value"),
    Recipe(flaw, "Percentages for counts", 3, "Pearson's statistic"),
    Recipe(no_association, "A table with no association", 3, "Expected counts"),
    Recipe(adjusted_residual, "Adjusted residual", 3, "Where the association lies"),
    Recipe(cramers_v, "Cramér's V", 3, "How strong it is"),
    Recipe(trend, "Trend statistic", 3, "Ordered categories"),
    Recipe(evidence_and_strength, "Evidence and strength", 3, "How strong it is"),
    Recipe(audit, "Flaw or no flaw", 3, "When expected counts are small"),
    Recipe(calculations.fit, "Real study: goodness of fit", 3, "Goodness of fit", real=True),
    Recipe(
        conclusions.after_chi_square,
        "Real study: what to report",
        3,
        "When expected counts are small",
        real=True,
    ),
)
