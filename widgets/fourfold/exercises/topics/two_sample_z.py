"""Problems on the two-sample z test."""

from math import ceil, hypot, sqrt

from scipy import special

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import which_test
from fourfold.exercises.helpers.questions import P_FOR_STATISTIC, WRONG_CRITICAL_VALUE, by_case, if_solved
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import (
    PROPORTION,
    ROUGH_PROPORTION,
    TERM,
    Rounding,
    from_normal_table,
    kept_to,
    with_rounded_steps,
)
from fourfold.exercises.helpers.stories import TWO_GROUPS
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG, SHORT
from fourfold.formatting.numbers import number, p_value
from fourfold.stats.core.results import HypothesisTest
from fourfold.stats.core.tails import normal_tail
from fourfold.stats.topics.two_sample_z.z import restricted_fit

LESSON = "02_two_sample_z"

VARIANCE = kept_to(places=(5,), digits=(3,))


def _samples(dice: Dice) -> list[list[int]]:
    """Unequal sizes and proportions, so that pooling matters, and expected counts well above 5."""
    n1, n2 = 20 * dice.between(3, 5), 50 * dice.between(4, 8)
    x1, x2 = dice.between(n1 // 4, n1 // 2), dice.between(n2 // 10, n2 // 4)
    return [[x1, n1 - x1], [x2, n2 - x2]]


@problem("Pooled z statistic", lesson=LESSON, section="The z test")
def pooled_z(dice: Dice) -> Problem | None:
    counts = _samples(dice)
    test, n1, n2 = stats.two_sample_z(counts), *map(sum, counts)
    if not 1.2 < test.statistic < 4:
        return None

    def work(proportion: Rounding, common: Rounding, variance: Rounding, error: Rounding) -> float:
        pooled = common(test.pooled)
        return (proportion(test.p1) - proportion(test.p2)) / error(
            sqrt(variance(pooled * (1 - pooled) * (1 / n1 + 1 / n2)))
        )

    def corrected() -> HypothesisTest:
        return stats.chi_square(counts, method="yates")

    return Number(
        "Find the pooled z test statistic for H₀: p₁ = p₂, taking the first row minus the second.",
        test.statistic,
        {
            (
                "That uses the unpooled standard error. Under H₀, use the pooled proportion for both samples."
            ): stats.two_sample_z(counts, method="unpooled").statistic,
            "The sign is reversed: take the first row minus the second.": -test.statistic,
            "That is z², which R's prop.test calls X-squared. Take its square root.": test.statistic**2,
            "Take the square root of the variance before you divide.": test.statistic / test.standard_error,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Under the null hypothesis the two populations have the same proportion. Estimate it by "
        "pooling the two samples, and use that estimate in the standard error.",
        solution=f"The pooled proportion is {test.pooled:.4f}, so SE = √[{test.pooled:.4f} × "
        f"{1 - test.pooled:.4f} × (1/{n1} + 1/{n2})] = {test.standard_error:.5f}. Then z = ({test.p1:.4f} − "
        f"{test.p2:.4f}) / {test.standard_error:.5f} =",
        also_right=with_rounded_steps(work, ROUGH_PROPORTION, ROUGH_PROPORTION, VARIANCE, PROPORTION),
        gap=LONG,
        extra_mistakes=lambda: {
            P_FOR_STATISTIC: test.pvalue,
            (
                "That is z² with a continuity correction, which R's prop.test gives by default."
            ): corrected().statistic,
            "That z includes a continuity correction, which R's prop.test applies by default.": (
                sqrt(corrected().statistic)
            ),
            (
                "That is the p-value with a continuity correction, from R or SciPy. The question asks for z."
            ): corrected().pvalue,
        },
        asks_for="z",
    )


@problem("Wald margin of error", lesson=LESSON, section="A confidence interval for the difference")
def margin_of_error(dice: Dice) -> Problem:
    counts = _samples(dice)
    test, n1, n2 = stats.two_sample_z(counts, method="unpooled"), *map(sum, counts)
    error = test.standard_error

    def work(proportion: Rounding, variance: Rounding, root: Rounding) -> float:
        p1, p2 = proportion(test.p1), proportion(test.p2)
        return 1.96 * root(sqrt(variance(p1 * (1 - p1) / n1) + variance(p2 * (1 - p2) / n2)))

    return Number(
        "The 95% Wald confidence interval for the difference in proportions, p₁ − p₂, is the estimate ± "
        "a margin of error. Find the margin of error.",
        1.96 * error,
        {
            (
                "That uses the pooled standard error, but a confidence interval does not assume that the "
                "proportions are equal."
            ): 1.96 * stats.two_sample_z(counts).standard_error,
            WRONG_CRITICAL_VALUE: 1.645 * error,
            "That is the standard error. Multiply it by the critical value.": error,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Each sample proportion has estimated variance p̂(1 − p̂)/n. Add the two variances, take the "
        "square root to get the standard error, and multiply by the critical value.",
        solution=f"SE = √({test.p1:.4f} × {1 - test.p1:.4f}/{n1} + {test.p2:.4f} × {1 - test.p2:.4f}/{n2}) = "
        f"{error:.5f}, so the margin of error is 1.96 × SE =",
        also_right=with_rounded_steps(work, ROUGH_PROPORTION, VARIANCE, PROPORTION),
        gap=LONG,
        extra_mistakes=lambda: {
            "That has a continuity correction, which R's prop.test adds by default.": (
                1.96 * error + (1 / n1 + 1 / n2) / 2
            ),
            "That is the whole width of the CI. The margin of error is half of it.": 2 * 1.96 * error,
            "That is the upper limit of the CI. The margin of error is its distance from the estimate.": (
                test.p1 - test.p2 + 1.96 * error
            ),
            "That multiplies the standard error by 2. Use the critical value 1.96.": 2 * error,
        },
        asks_for="margin of error",
    )


@problem("p-value from z", lesson=LESSON, section="The z test")
def tail_area(dice: Dice) -> Problem:
    z = dice.choice((-1, 1)) * dice.between(130, 255) / 100
    p = float(normal_tail(z, "two-sided"))
    return Number(
        "In an invented study with large samples, a test of H₀: p₁ = p₂ against H₁: p₁ ≠ p₂ gives the test "
        f"statistic z = {number(z, 2)}. Find the p-value.",
        p,
        {
            "That is the area in one tail, but the alternative is two-sided.": p / 2,
            "That is the area between the two tails. The p-value is the area in them.": 1 - p,
        },
        hint="Enter z in the tail-area explorer, `explore.tail_areas()`, with a two-sided alternative, or "
        "look up one tail in a normal table and double it. In SciPy, `norm.sf(z)` is the area above z.",
        solution=f"Under the standard normal distribution, the area above {abs(z):.2f} is {p / 2:.5f}. The "
        "two-sided p-value is twice that, which is",
        also_right=lambda: from_normal_table(z),
        gap=SHORT,
        extra_mistakes=lambda: {
            "That is the area on the other side of z. Take the smaller tail area, and double it.": 1 - p / 2,
            "That doubles the larger area, and a p-value cannot exceed 1. Double the smaller tail area.": (
                2 - p
            ),
        },
        asks_for="p-value",
    )


@problem("Which test", lesson="00_start_here", section="Which test")
def design(dice: Dice) -> Problem:
    return which_test(dice, ("z", "z", "fisher", "mcnemar"), lesson=2)


@problem(
    "Meaning of a confidence interval", lesson=LESSON, section="A confidence interval for the difference"
)
def meaning(dice: Dice) -> Problem:
    low, high = dice.between(1, 6), dice.between(9, 20)
    return Choice(
        f"In an invented study, the 95% confidence interval for p₁ − p₂ runs from −{low} to +{high} "
        "percentage points. Which statement is correct?",
        Option(
            f"Differences of 0 and of {high - 1} points are both compatible with the data",
            ", so either could be the true value",
            "Both values lie inside the CI, so the data rule out neither.",
        ),
        [
            Option(
                "The two population proportions are equal",
                ", since the CI contains 0, which is the difference that equal proportions would give",
                "The CI contains 0, but it also contains many other values.",
            ),
            Option(
                "About 95% of subjects differ by an amount in this range",
                ", and the other 5% may lie on either side of it",
                "The CI describes the difference between two population proportions, not individual "
                "subjects.",
            ),
            Option(
                "A two-sided test at the 5% level would probably reject H₀",
                ", since most of the CI lies above 0",
                "The CI contains 0, so the corresponding two-sided test fails to reject H₀: p₁ = p₂.",
            ),
        ],
        hint="Which values of p₁ − p₂ does the confidence interval fail to rule out?",
    )


@problem("Overlapping confidence intervals", lesson=LESSON, section="From two intervals to one")
def flaw(dice: Dice) -> Problem | None:
    n, x1, x2 = 100 * dice.between(2, 4), dice.between(70, 130), dice.between(50, 110)
    counts = [[x1, n - x1], [x2, n - x2]]
    margins = [1.96 * (x * (n - x) / n**3) ** 0.5 for x in (x1, x2)]
    if not max(margins) < abs(x1 - x2) / n <= sum(margins) - 0.003:
        return None  # Within either half-width, the z test is far from rejecting.
    p = stats.two_sample_z(counts).pvalue
    if p > 0.04:
        return None
    return Choice(
        "The 95% confidence intervals for the two proportions, "
        f"{x1 / n:.3f} ± {margins[0]:.3f} and {x2 / n:.3f} ± {margins[1]:.3f}, overlap. The author "
        "concludes that the difference is not statistically significant at the 5% level. What is the flaw?",
        Option(
            "Two CIs can overlap even when the z test rejects H₀",
            ", since it is the variances that add",
            "Judging by overlap amounts to adding the two standard errors, which overstates the standard "
            f"error of the difference. The z test gives p = {p_value(p)}.",
        ),
        [
            Option(
                "The samples may be too small for the normal approximation",
                ", so exact CIs should have been compared",
                "Every expected count is far above 5, so the normal approximation is adequate.",
            ),
            Option(
                "The samples should be treated as matched pairs",
                ", since the two groups have exactly the same sample size",
                "Equal sample sizes do not make the observations paired.",
            ),
            Option(
                "There is no flaw: the conclusion seems to follow",
                ", since some proportions lie in both of the CIs",
                "Carry out the z test, and compare its decision with the author's.",
            ),
        ],
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Compare the sum of the two margins of error with the margin of error for the difference.",
    )


@problem("The same proportions in a larger study", lesson=LESSON, section="The z test")
@if_solved
def larger_study(dice: Dice) -> Problem | None:
    (a, b), (c, d) = counts = dice.counts(2, 2, 4, 14)
    test = stats.two_sample_z(counts)
    if not 0.6 < abs(test.statistic) < 1.5:
        return None
    factor = int((2.576 / test.statistic) ** 2) + 1

    def fault(table: Table) -> str | None:
        (e, f), (g, h) = table.counts.tolist()
        if e * b != a * f or g * d != c * h or not (e and g):
            return f"The sample proportions should be exactly {a}/{a + b} and {c}/{c + d}."
        p = stats.two_sample_z(table).pvalue
        return f"The sample proportions are right, but p = {p_value(p)}." if p > 0.01 else None

    return BuildTable(
        "Construct a table with exactly the same two sample proportions, for which the pooled two-sided "
        "z test gives p ≤ 0.01.",
        [[factor * count for count in row] for row in counts],
        fault,
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Multiplying every count by k multiplies z by √k.",
        solution=f"Here |z| = {abs(test.statistic):.3f}, and it must reach the critical value 2.576, so "
        f"multiplying every count by {factor} is enough.",
    )


def _wilson(x: float, n: int, z: float = 1.96) -> tuple[float, float]:
    """The centre of Wilson's interval, and its margin."""
    return (x + z**2 / 2) / (n + z**2), z * sqrt(x * (n - x) / n + z**2 / 4) / (n + z**2)


@problem("Wilson confidence limit", lesson=LESSON, section="Wilson's and Newcombe's intervals")
def wilson(dice: Dice) -> Problem:
    n, x = dice.between(15, 45), dice.between(2, 7)
    p_hat, (centre, margin) = x / n, _wilson(x, n)
    # With a continuity correction, the upper limit is that for half a success more.
    corrected = sum(_wilson(x + 0.5, n))
    adjusted_margin = 1.96 * sqrt(centre * (1 - centre) / (n + 1.96**2))

    def work(share: Rounding, square: Rounding, part: Rounding) -> float:
        p, z2 = share(p_hat), square(1.96**2)
        return part((p + z2 / (2 * n)) / (1 + z2 / n)) + part(
            1.96 * sqrt(p * (1 - p) / n + z2 / (4 * n**2)) / (1 + z2 / n)
        )

    return Number(
        f"In an invented study, {x} of {n} patients had a side effect. Find the upper limit of the 95% "
        "Wilson confidence interval for the population proportion.",
        centre + margin,
        {
            "That is the Wald limit, which evaluates the standard error at the sample proportion.": (
                p_hat + 1.96 * sqrt(p_hat * (1 - p_hat) / n)
            ),
            "That is the lower limit.": centre - margin,
            "The Wilson CI is not centred on the sample proportion, but on a value nearer to ½.": (
                p_hat + margin
            ),
        },
        hint="With x successes and z = 1.96, the centre of the Wilson CI is (x + z²/2)/(n + z²), and its "
        "half-width is z√[x(n − x)/n + z²/4]/(n + z²).",
        solution=f"The centre is ({x} + 1.96²/2)/({n} + 1.96²) = {centre:.4f}, and the half-width is "
        f"1.96 × √({x} × {n - x}/{n} + 1.96²/4)/({n} + 1.96²) = {margin:.4f}. Their sum is",
        also_right=with_rounded_steps(work, PROPORTION, TERM, PROPORTION),
        gap=LONG,
        extra_mistakes=lambda: {
            "That has a continuity correction, which R's prop.test adds by default.": corrected,
            (
                "That is the exact (Clopper–Pearson) limit, "
                "the default of R's binom.test and SciPy's binomtest."
            ): special.betaincinv(x + 1, n - x, 0.975),
            "That is the Agresti–Coull limit, which puts a Wald margin of error around Wilson's centre.": (
                centre + adjusted_margin
            ),
        },
        asks_for="upper limit",
    )


@problem("Newcombe confidence limit", lesson=LESSON, section="Wilson's and Newcombe's intervals")
def newcombe(dice: Dice) -> Problem | None:
    n1, n2, failures, c = dice.between(15, 30), dice.between(15, 30), dice.between(1, 6), dice.between(2, 9)
    counts = [[n1 - failures, failures], [c, n2 - c]]
    result, p1, p2 = stats.difference(counts, method="newcombe"), 1 - failures / n1, c / n2
    if result.low < 0.1:
        return None
    (centre1, margin1), (centre2, margin2) = _wilson(n1 - failures, n1), _wilson(c, n2)
    low1, high1, low2, high2 = centre1 - margin1, centre1 + margin1, centre2 - margin2, centre2 + margin2

    def work(proportion: Rounding, limit: Rounding, root: Rounding) -> float:
        return (
            proportion(p1)
            - proportion(p2)
            - root(hypot(proportion(p1) - limit(low1), limit(high2) - proportion(p2)))
        )

    return Number(
        "The 95% Wilson confidence intervals for the proportion in "
        f"the first column are {low1:.4f} to {high1:.4f} for the first row, and {low2:.4f} to {high2:.4f} "
        "for the second. Find the lower limit of the Newcombe CI for p₁ − p₂.",
        result.low,
        {
            "That is the lower limit of the Wald CI.": stats.difference(counts).low,
            "That adds the two distances. Add their squares, and then take the square root.": low1 - high2,
            "That is the upper limit.": result.high,
            (
                "The difference is smallest when p₁ is low and p₂ is high, so use the lower limit for p₁ "
                "and the upper limit for p₂."
            ): 2 * (p1 - p2) - result.high,
        },
        table=dice.choice(TWO_GROUPS).table(counts),
        hint="Find the distance from p̂₁ down to its lower limit, and from p̂₂ up to its upper limit. "
        "Combine the two distances as you would two standard errors.",
        solution=f"The lower limit is ({p1:.4f} − {p2:.4f}) − √[({p1:.4f} − {low1:.4f})² + ({high2:.4f} − "
        f"{p2:.4f})²] =",
        also_right=with_rounded_steps(work, PROPORTION, PROPORTION, PROPORTION),
        gap=LONG,
        extra_mistakes=lambda: {
            "That is the Wald limit with a continuity correction, which R's prop.test gives.": (
                stats.difference(counts).low - (1 / n1 + 1 / n2) / 2
            ),
        },
        asks_for="lower limit",
    )


@problem("Sample size", lesson=LESSON, section="Planning a study")
def sample_size(dice: Dice) -> Problem:
    p2, gain = dice.between(15, 60) / 100, dice.between(10, 22) / 100
    p1, (power, z_beta) = p2 + gain, dice.choice(((80, 0.8416), (90, 1.2816)))
    mean = (p1 + p2) / 2
    null, alternative = sqrt(2 * mean * (1 - mean)), sqrt(p1 * (1 - p1) + p2 * (1 - p2))

    def needed(z_alpha: float, z_power: float, root: Rounding = float) -> float:
        return ((z_alpha * root(null) + z_power * root(alternative)) / gain) ** 2

    exact = needed(1.96, z_beta)
    return Number(
        f"An invented trial is to have {power}% power when the population proportions are {p1:.2f} and "
        f"{p2:.2f}, using a two-sided test at the 5% significance level. Take z = 1.96 for the significance "
        f"level, and z = {z_beta} for the power. By the sample-size formula, how many subjects are needed "
        "in each of the two groups?",
        ceil(exact),
        {
            "That is the total for both groups. The question asks for the size of each.": 2 * ceil(exact),
            "That uses 1.645, which is for a one-sided test. This test is two-sided, so use 1.96.": ceil(
                needed(1.645, z_beta)
            ),
            "That leaves out the term for power, and so gives a power of 50%.": ceil(needed(1.96, 0)),
        },
        hint="The standard deviation under H₀ uses the average of the two proportions, and the one under the "
        "alternative uses each proportion separately. Round up at the end.",
        solution=f"The average proportion is {mean:.3f}, so the standard deviations under H₀ and under the "
        f"alternative are √(2 × {mean:.3f} × {1 - mean:.3f}) = {null:.4f} and √({p1:.2f} × {1 - p1:.2f} + "
        f"{p2:.2f} × {1 - p2:.2f}) = {alternative:.4f}. Then n = (1.96 × {null:.4f} + {z_beta} × "
        f"{alternative:.4f})² / {gain:.2f}² = {exact:.2f}, and rounded up that is",
        also_right=with_rounded_steps(
            lambda z, root: ceil(needed(z(1.959964), z(z_beta), root)), TERM, PROPORTION
        ),
        gap=SHORT,
        extra_mistakes=lambda: {
            "Round up, because with fewer subjects the power falls short of its target.": ceil(exact) - 1
        },
        asks_for="subjects",
    )


@problem("Score test for a margin", lesson=LESSON, section="Testing against a margin")
def score_test(dice: Dice) -> Problem | None:
    n1, n2, delta = 20 * dice.between(4, 7), 50 * dice.between(3, 6), -dice.choice((8, 10, 12, 15)) / 100
    a, c = n1 - dice.between(5, 16), n2 - dice.between(8, 30)
    n, estimate = n1 + n2, a / n1 - c / n2
    fit1, fit2 = map(float, restricted_fit(a, n1, c, n2, delta))

    def error(p1: float, p2: float, factor: float = 1) -> float:
        return sqrt((p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2) * factor)

    def work(proportion: Rounding, fit: Rounding, root: Rounding, factor: Rounding) -> float:
        return (proportion(a / n1) - proportion(c / n2) - delta) / root(
            error(fit(fit1), fit(fit2), factor(n / (n - 1)))
        )

    null_error = error(fit1, fit2, n / (n - 1))
    z = (estimate - delta) / null_error
    if not 1 < z < 3.5:
        return None
    return Number(
        "The null hypothesis is that p₁ − p₂ "
        f"equals Δ₀ = {number(delta, 2)}, which is minus the non-inferiority margin. Under this hypothesis, "
        f"the restricted maximum likelihood estimates of p₁ and p₂ are {fit1:.4f} and {fit2:.4f}. Find the z "
        "statistic of the score test, with or without the factor n/(n − 1).",
        z,
        {
            "That standard error uses the sample proportions. Use the estimates under the null hypothesis.": (
                (estimate - delta) / error(a / n1, c / n2)
            ),
            "Subtract Δ₀ from the observed difference.": estimate / null_error,
            "Δ₀ is negative, so subtracting it increases the numerator.": (estimate + delta) / null_error,
        },
        table=dice.choice(TWO_GROUPS[:3]).table([[a, n1 - a], [c, n2 - c]]),
        hint="The numerator of z is the observed difference minus Δ₀. The denominator is the standard error, "
        "calculated from the two restricted estimates.",
        solution=f"SE = √[({fit1:.4f} × {1 - fit1:.4f}/{n1} + {fit2:.4f} × {1 - fit2:.4f}/{n2}) × "
        f"{n}/{n - 1}] = {null_error:.5f}. Then z = ({a / n1:.4f} − {c / n2:.4f} + {-delta:.2f}) / "
        f"{null_error:.5f} =",
        also_right=with_rounded_steps(work, PROPORTION, PROPORTION, PROPORTION, kept_to(places=(0,))),
        gap=LONG,
        extra_mistakes=lambda: {
            P_FOR_STATISTIC: float(normal_tail(z, "greater")),
            "That is z². Take its square root.": z**2,
        },
        asks_for="z",
    )


@problem("Non-inferiority from a CI", lesson=LESSON, section="Testing against a margin")
def against_margin(dice: Dice) -> Problem:
    case, margin = dice.between(0, 3), dice.between(6, 12)
    inside, beyond = dice.between(10, 10 * margin - 10) / 10, margin + dice.between(8, 60) / 10
    above = dice.between(8, 60) / 10
    low, high = (
        (above, above + 2 * margin),
        (-inside, above),
        (-beyond, above),
        (-beyond - margin, -beyond),
    )[case]
    options = [
        Option(
            "The new drug is superior to the old one",
            ", although the benefit may be a small one",
            "That conclusion requires the whole CI to lie above 0.",
        ),
        Option(
            "The new drug is non-inferior, but not shown to be superior",
            ", and may be a little worse",
            f"That conclusion requires a lower limit between −{margin} and 0.",
        ),
        Option(
            "The trial is inconclusive about non-inferiority",
            ", so a larger trial would be needed",
            f"That is the conclusion when the CI contains −{margin}.",
        ),
        Option(
            "The new drug is inferior by more than the margin",
            ", so it should not replace the old one",
            f"That conclusion requires the whole CI to lie below −{margin}.",
        ),
    ]
    return by_case(
        "In an invented trial, a new drug is compared with an old one, with a non-inferiority margin of "
        f"{margin} percentage points in the probability of cure. The 90% Miettinen–Nurminen CI "
        f"for the difference, new minus old, runs from {number(low, 1)} to {number(high, 1)} percentage "
        "points. At a one-sided significance level of 5%, what is the strongest conclusion that is "
        "justified?",
        options,
        case,
        hint="Draw a number line, and mark on it 0, the non-inferiority margin and the confidence interval.",
        solution="The CI rules out the differences that lie outside it, so compare its limits with "
        f"−{margin} for non-inferiority and with 0 for superiority.",
    )


@problem(
    "Real study: CI for the difference", lesson=LESSON, section="A confidence interval for the difference"
)
def real_limit(dice: Dice) -> Problem:
    return dice.choice(calculations.difference_limit())


@problem("Real study: interpreting the CI", lesson=LESSON, section="A confidence interval for the difference")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.after_interval(dice)
