"""Problems on marginal homogeneity."""

import numpy as np

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises.calculation import P_FOR_STATISTIC, STATISTIC_FOR_P, Calculation
from fourfold.exercises.choice import Choice, Option, by_case
from fourfold.exercises.construction import Construction
from fourfold.exercises.dice import Dice
from fourfold.exercises.problem import Problem, Recipe
from fourfold.exercises.quantities import Quantity
from fourfold.exercises.rounding import RATE, SHARE, TERM, by_hand
from fourfold.exercises.screening import LONG
from fourfold.exercises.topics.designs import which_test
from fourfold.exercises.topics.mcnemar import p_values_for_statistic
from fourfold.exercises.topics.questions import CORRECTED, SOUND, any_flaw, meaning_of_p, verdict_on
from fourfold.exercises.topics.real_studies import calculations, conclusions
from fourfold.exercises.topics.stories import PANELS, paired
from fourfold.exercises.topics.tables import unpaired
from fourfold.formatting.numbers import p_value
from fourfold.stats.core.tails import chi2_tail
from fourfold.stats.topics.marginal_homogeneity.equal_margins import one_against_rest

GRADES = paired("two nurses graded the same wounds.", "First", "Second", ("mild", "moderate", "severe"))


def _panel(dice: Dice) -> list[list[int]]:
    return [[dice.between(30, 70) if i == j else dice.between(2, 20) for j in range(3)] for i in range(3)]


def shift(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    row, column, n = sum(counts[0]), sum(line[0] for line in counts), sum(map(sum, counts))
    if abs(row - column) < 5:
        return None
    return Calculation(
        dice.choice(PANELS).told(counts)
        + "Find the first category's shift: its share of the first responses, minus its share of the second.",
        (row - column) / n,
        {
            "The sign is reversed: take the row share minus the column share.": (column - row) / n,
            "That is a difference of counts. Divide it by n.": row - column,
            "n is the number of subjects, not of responses.": (row - column) / (2 * n),
        },
        "Use the first row's total and the first column's total.",
        f"The shift is ({row} − {column}) / {n} =",
        asks_for=Quantity.DIFFERENCE,
        gap=LONG,
        hand_results=by_hand(lambda share: share(row / n) - share(column / n), RATE),
    )


def one_category(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    collapsed = one_against_rest(Table(counts).counts, 0)
    test = stats.mcnemar(collapsed)
    if test.statistic < 1.5:
        return None
    return Calculation(
        dice.choice(PANELS).told(counts)
        + "Find McNemar's uncorrected X² for the first category against the other two together.",
        test.statistic,
        {
            "That leaves out the third category.": stats.mcnemar([line[:2] for line in counts[:2]]).statistic,
            "That ignores the pairing.": stats.chi_square(unpaired(collapsed)).statistic,
            "That is the score statistic for all three categories.": (
                stats.marginal_homogeneity(counts).statistic
            ),
        },
        "How many left the first category, and how many joined it?",
        f"{test.b} left and {test.c} joined, so X² = ({test.b} − {test.c})² / ({test.b} + {test.c}) =",
        asks_for=Quantity.CHI_SQUARE,
        extra_mistakes=lambda: {
            CORRECTED: stats.mcnemar(collapsed, method="corrected").statistic,
            "That is Bowker's statistic, which R's mcnemar.test gives for the whole table.": (
                stats.symmetry(counts).statistic
            ),
            "That is z. Square it.": abs(test.z),
            **p_values_for_statistic(collapsed),
        },
        hand_results=by_hand(lambda root: root(test.z) ** 2, TERM),
    )


def tail_area(dice: Dice) -> Problem | None:
    k, statistic = dice.between(4, 6), dice.between(50, 160) / 10
    p = float(chi2_tail(statistic, k - 1))
    if not 0.01 < p < 0.2:
        return None
    return Calculation(
        f"In an invented study, a {k}×{k} table of pairs with at least five in every cell gives the "
        f"score statistic W₀ = {statistic}. Find the p-value.",
        p,
        {
            "(J − 1)² is the df for independence.": float(chi2_tail(statistic, (k - 1) ** 2)),
            "The shifts add up to 0, so one of them is not free.": float(chi2_tail(statistic, k)),
            "J(J − 1)/2 is the df for symmetry.": float(chi2_tail(statistic, k * (k - 1) // 2)),
        },
        "How many of the differences between the margins are free to vary?",
        f"df = {k} − 1 = {k - 1}, and the area of χ² beyond {statistic} is",
        asks_for=Quantity.P_VALUE,
        extra_mistakes=lambda: {STATISTIC_FOR_P: statistic, "That is the lower tail.": 1 - p},
    )


def design(dice: Dice) -> Problem:
    return which_test(dice, ("marginal", "marginal", "homogeneity"))


def meaning(dice: Dice) -> Problem:
    return meaning_of_p(dice, "the Stuart–Maxwell test", "the true shares are the same on both occasions")


def flaw(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    association, margins = stats.chi_square(counts), stats.marginal_homogeneity(counts)
    if margins.pvalue < 0.2 or association.pvalue > 1e-4:
        return None
    return Choice(
        dice,
        f"{dice.choice(PANELS).told(counts)}Pearson's test on this table gives "
        f"X² = {association.statistic:.1f} on 4 df, "
        "and the author reports overwhelming evidence that the shares changed. What is the flaw?",
        Option(
            "That test detects association and not change",
            ", so people who stay put can make it large",
            f"The score test of marginal homogeneity gives p = {p_value(margins.pvalue)}.",
        ),
        [
            Option(
                "The test should have 8 degrees of freedom",
                ", one fewer than the number of cells in the table",
                "A 3×3 test of independence does have 4 df.",
            ),
            Option(
                "Some counts off the diagonal may be too small",
                ", so the χ² curve could be a poor guide to the p-value",
                "What matters is the expected counts, and they are large.",
            ),
            Option(
                "G² should probably have been used in place of X²",
                ", since it is more accurate for so large a statistic",
                "G² tests the same hypothesis as X².",
            ),
        ],
        "What would Pearson's test say if nobody at all had changed?",
    )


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
        return f"The margins are equal, but Bowker's test gives p = {p_value(p)}." if p > 0.05 else None

    stay = (n - 3 * moving) // 3
    return Construction(
        f"Invent a 3×3 table of {n} pairs whose row totals equal its column totals, "
        "yet whose symmetry Bowker's test rejects at 5%.",
        [[n - 3 * moving - 2 * stay, moving, 0], [0, stay, moving], [moving, 0, stay]],
        fault,
        "Let subjects move round in a circle.",
        f"Each category loses {moving} and gains {moving}, and Bowker's statistic is {3 * moving} on 3 df.",
    )


def bowker(dice: Dice) -> Problem | None:
    counts = _panel(dice)
    test, mirrored = (
        stats.symmetry(counts),
        [(counts[i][j], counts[j][i]) for i, j in ((0, 1), (0, 2), (1, 2))],
    )
    if not 3 < test.statistic < 20:
        return None
    return Calculation(
        dice.choice(PANELS).told(counts) + "Find Bowker's statistic for symmetry.",
        test.statistic,
        {
            "That is the score statistic for equal margins, another question.": (
                stats.marginal_homogeneity(counts).statistic
            ),
            "Count each pair of mirror cells once.": 2 * test.statistic,
            "That is Pearson's test of independence, another question.": stats.chi_square(counts).statistic,
        },
        "Work out McNemar's X² for each cell above the diagonal and its mirror image, and add.",
        f"{' + '.join(f'({b} − {c})²/({b} + {c})' for b, c in mirrored)} =",
        asks_for=Quantity.CHI_SQUARE,
        gap=LONG,
        extra_mistakes=lambda: {P_FOR_STATISTIC: test.pvalue},
        hand_results=by_hand(lambda term: sum(term((b - c) ** 2 / (b + c)) for b, c in mirrored), TERM),
    )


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
        Option("Three or more of the brands", ", since that many p-values pass the rule", reply),
    ]
    listing = ", ".join(f"{p:.4f}" for p in dice.shuffled([*clear, *doubtful, *others]))
    return by_case(
        dice,
        f"In an invented study, shoppers chose among {brands} brands twice. "
        "McNemar's test of each brand against "
        f"the rest gives the p-values {listing}. By Bonferroni's rule, with an overall level of 5%, how many "
        "brands are shown to have moved?",
        options,
        moved,
        f"A p-value must be at most 0.05/{brands} = {0.05 / brands:.4f}.",
        "Every test is another chance of a false alarm, so the tests share the 5% between them.",
    )


def weighted_kappa(dice: Dice) -> Problem:
    ranges = ((15, 35), (3, 10), (0, 3))  # By the number of grades between the two nurses.
    counts = [[dice.between(*ranges[abs(i - j)]) for j in range(3)] for i in range(3)]
    shares = np.array(counts) / np.sum(counts)
    independent = np.outer(shares.sum(axis=1), shares.sum(axis=0))
    distance = abs(np.subtract.outer(range(3), range(3))) / 2
    observed, chance = (float(((1 - distance) * table).sum()) for table in (shares, independent))
    return Calculation(
        f"{GRADES.told(counts)}Find kappa with linear weights: 1 for the same grade, ½ for grades one step "
        "apart, and 0 for grades two steps apart.",
        (observed - chance) / (1 - chance),
        {
            "That is the unweighted kappa, which gives a near miss no credit.": stats.kappa(counts).estimate,
            "That has quadratic weights, which give a near miss ¾.": (
                1 - (distance**2 * shares).sum() / (distance**2 * independent).sum()
            ),
            "That is the weighted agreement. Allow for the agreement that chance would give.": observed,
        },
        "Weight the observed shares, and add. Do the same with the shares that independence would give.",
        f"The weighted agreement is {observed:.4f}, and by chance it would be {chance:.4f}. "
        f"So kappa = ({observed:.4f} − {chance:.4f}) / (1 − {chance:.4f}) =",
        asks_for=Quantity.KAPPA,
        gap=LONG,
        hand_results=by_hand(
            lambda first, second: (first(observed) - second(chance)) / (1 - second(chance)), SHARE, SHARE
        ),
    )


def audit(dice: Dice) -> Problem:
    case, brands = dice.between(0, SOUND), dice.between(4, 6)
    # A sound report is one of the three kinds, done rightly.
    kind, flawed = (dice.between(0, 2), False) if case == SOUND else (case, True)
    if kind == 0:
        statistic, df = dice.between(120, 190) / 10, (brands - 1) ** 2 if flawed else brands - 1
        p = float(chi2_tail(statistic, df))
        report = (
            f"refers the score statistic W₀ = {statistic} to χ² on {df} df, gets p = {p_value(p)}, "
            f"and {verdict_on(p, 'the shares changed')}"
        )
        why = f"The test of equal margins has {brands} − 1 = {brands - 1} df."
    elif kind == 1:
        claim = (
            "the shares changed" if flawed else "some move between two brands is more common than its reverse"
        )
        report = (
            f"gets p = {dice.between(3, 30) / 1000:.3f} from Bowker's test, and finds evidence that {claim}"
        )
        why = (
            "Bowker's test is about symmetry, which a circle of moves breaks while the shares stay the same."
        )
    else:
        p = dice.between(20, 45) / 1000 if flawed else dice.between(2, 7) / 1000
        report = (
            f"tests every brand against the rest, and says that one has moved, with p = {p:.3f}, "
            "at an overall level of 5%"
        )
        why = f"By Bonferroni's rule, a p-value must be at most 0.05/{brands} = {0.05 / brands:.4f}."
    return any_flaw(
        dice,
        f"In an invented study, shoppers chose among {brands} brands twice, "
        f"and every cell of the table holds at least five. The author {report}.",
        [
            Option(
                "The degrees of freedom are wrong",
                ", so the p-value comes from the wrong χ² curve",
                "The report shows no wrong degrees of freedom. Equal margins take J − 1.",
            ),
            Option(
                "A lack of symmetry is taken for a change in shares",
                ", which it need not be",
                "The author does not argue from symmetry to the shares.",
            ),
            Option(
                "The p-value is too large for one of several tests",
                ", so it could be a false alarm",
                "That is so only if several tests were run, "
                "and the p-value is above 0.05 divided by their number.",
            ),
        ],
        case,
        why,
        "Ask which hypothesis was tested, on how many degrees of freedom, and how many tests were run.",
    )


PROBLEMS = (
    Recipe(shift, "One category's shift", 5, "One brand at a time"),
    Recipe(one_category, "One category against the rest", 5, "One brand at a time"),
    Recipe(tail_area, "p-value from W₀", 5, "All the brands at once", needs_computer=True),
    Recipe(design, "Which test", 0, "Which test"),
    Recipe(meaning, "Meaning of a p-value", 0, "Reading a p-value"),
    Recipe(flaw, "Association taken for change", 5, "The wrong table"),
    Recipe(merry_go_round, "Equal margins without symmetry", 5, "Symmetry asks for more"),
    Recipe(bowker, "Bowker's statistic", 5, "Symmetry asks for more"),
    Recipe(bonferroni, "Bonferroni's rule", 5, "Which brand moved"),
    Recipe(weighted_kappa, "Weighted kappa", 5, "Agreement on an ordered scale"),
    Recipe(audit, "Flaw or no flaw", 5, "Symmetry asks for more"),
    Recipe(
        calculations.one_category,
        "Real study: one category against the rest",
        5,
        "One brand at a time",
        real=True,
    ),
    Recipe(conclusions.after_equal_margins, "Real study: what to report", 5, "Which brand moved", real=True),
)
