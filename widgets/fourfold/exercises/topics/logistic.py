"""Problems on logistic regression. No draw depends on a fit: a question gives the line that it needs."""

from math import exp, log, log10, sqrt

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises.calculation import STATISTIC_FOR_P, Calculation
from fourfold.exercises.choice import Option, by_case
from fourfold.exercises.construction import Construction
from fourfold.exercises.dice import Dice
from fourfold.exercises.problem import Problem, Recipe
from fourfold.exercises.quantities import Quantity
from fourfold.exercises.rounding import TERM, by_hand, from_normal_table
from fourfold.exercises.screening import LONG
from fourfold.exercises.topics import limits
from fourfold.exercises.topics.questions import ACCEPTS_NULL, SOUND, any_flaw
from fourfold.exercises.topics.real_studies import calculations, conclusions
from fourfold.exercises.topics.stories import TWO_GROUPS
from fourfold.formatting.numbers import number
from fourfold.stats.core.tails import chi2_tail

# The 5% point of χ², by its degrees of freedom.
CRITICAL = {1: 3.84, 2: 5.99, 3: 7.81, 4: 9.49, 5: 11.07, 6: 12.59}
LARGE_COUNTS = "Every count, observed, expected or fitted, is above 5."


def _trial(doses: int) -> str:
    return (
        f"In an invented trial, patients are randomised to {doses} doses of a drug, and each is cured or "
        "not. A line is fitted to the log odds of a cure, by the dose's score."
    )


def _rate(odds: float) -> float:
    return odds / (1 + odds)


def fitted_rate(dice: Dice) -> Problem | None:
    intercept, slope, score = -dice.between(100, 350) / 100, dice.between(20, 80) / 100, dice.between(2, 6)
    log_odds = round(intercept + slope * score, 2)
    if not 0.3 < abs(log_odds) < 2:
        return None
    odds = exp(log_odds)
    return Calculation(
        "In an invented trial, the fitted log odds of a cure at a dose with score x are "
        f"{number(intercept, 2)} + {slope:.2f}x. Find the fitted rate of cure at a score of {score}, "
        "as a fraction of 1.",
        _rate(odds),
        {
            "Those are the log odds. Turn them into odds, and then into a rate.": log_odds,
            "Those are the odds. The rate is odds/(1 + odds).": odds,
            "That is the rate of no cure. Check the sign of the log odds.": _rate(1 / odds),
            "That leaves out the intercept.": _rate(exp(slope * score)),
            "That is the rate at a score of 1. Multiply the slope by the score.": _rate(
                exp(intercept + slope)
            ),
        },
        "The line gives the log odds. Undo the logarithm, and then go from odds to a rate.",
        f"The log odds are {number(intercept, 2)} + {slope:.2f} × {score} = {number(log_odds, 2)}, so the "
        f"odds are exp({number(log_odds, 2)}) = {odds:.4f}. The rate is {odds:.4f}/{1 + odds:.4f} =",
        asks_for=Quantity.PROPORTION,
        gap=LONG,
        extra_mistakes=lambda: {
            "The logarithm is the natural one, so undo it with exp.": _rate(10**log_odds)
        },
        hand_results=by_hand(lambda keep: _rate(keep(odds)), TERM),
    )


def two_rows(dice: Dice) -> Problem | None:
    (a, b), (c, d) = counts = dice.counts(2, 2, 10, 60)
    ratio, story = a * d / (b * c), dice.choice(TWO_GROUPS)
    if 0.6 < ratio < 1.7:
        return None
    return Calculation(
        f"{story.told(counts)}Score the first row 1, and the second 0. Find the slope of the best line for "
        f"the log odds of “{story.columns[0]}”.",
        log(ratio),
        {
            "That is the odds ratio. The slope is its logarithm.": ratio,
            "The sign is reversed: the line runs from the second row, at 0, to the first, at 1.": -log(ratio),
            "That is the intercept: the log odds at a score of 0.": log(c / d),
            "That is the line's height at a score of 1. Subtract its height at 0.": log(a / b),
            "That is the slope of the rates, not of their log odds.": a / (a + b) - c / (c + d),
            "That is the log of the relative risk. Use odds, not rates.": log(a * (c + d) / (c * (a + b))),
        },
        "With two rows, the best line passes through both of their log odds.",
        f"The line passes through both log odds, so its slope is log({a}/{b}) − log({c}/{d}). "
        f"That is the log odds ratio, log({ratio:.4f}) =",
        asks_for=Quantity.SLOPE,
        gap=LONG,
        extra_mistakes=lambda: {"That is a logarithm to base 10. Use the natural one, ln.": log10(ratio)},
        hand_results=lambda: {
            *by_hand(lambda odds, term: term(log(odds(a / b))) - term(log(odds(c / d))), TERM, TERM)(),
            *(log(keep(ratio)) for keep in TERM),
        },
    )


def several_units(dice: Dice) -> Problem:
    slope, error, units = dice.between(150, 450) / 1000, dice.between(40, 95) / 1000, dice.between(2, 4)
    side = dice.choice(list(limits.SIDES))
    interval = limits.WaldInterval(
        (units * slope, 0),
        units * error,
        f"For {units} units, the log odds ratio is {units} × {slope:.3f}, with SE {units} × {error:.3f}.",
        is_ratio=True,
        wrong_errors={f"Multiply the standard error by {units} too.": error},
    )
    return limits.one_limit(
        f"In an invented trial, the log odds of a cure rise with the dose's score. The slope is {slope:.3f}, "
        f"with a standard error of {error:.3f}. Find the {side} limit of Wald's 95% interval for the odds "
        f"ratio of two doses that are {units} units apart, the higher against the lower.",
        interval,
        side,
        "Find the slope's own limit first. Units add on the log scale, so undo the logarithm last.",
        unsuitable={
            "That is the limit for one unit.": limits.WaldInterval((slope, 0), error, "", is_ratio=True),
            f"Steps multiply: raise one unit's limit to the power {units}, and do not multiply it.": (
                limits.WaldInterval((slope + log(units), 0), error, "", is_ratio=True)
            ),
        },
    )


def drop_in_deviance(dice: Dice) -> Problem:
    doses, drop, left = dice.between(4, 6), dice.between(150, 750) / 100, dice.between(80, 550) / 100
    flat = round(left + drop, 2)

    def tail(statistic: float, df: int) -> float:
        return float(chi2_tail(statistic, df))

    return Calculation(
        f"{_trial(doses)} The flat line has a deviance of {flat:.2f}, and the best line {left:.2f}. "
        f"{LARGE_COUNTS} Find the p-value of the likelihood-ratio test of slope 0.",
        tail(drop, 1),
        {
            STATISTIC_FOR_P: drop,
            "That tests the best line for lack of fit. The slope is tested by the drop.": tail(
                left, doses - 2
            ),
            "That tests the flat line against a rate for each row, not against the best line.": (
                tail(flat, doses - 1)
            ),
            "The slope is one parameter, so the drop has 1 df.": tail(drop, doses - 2),
            "That is one tail of the normal curve. χ² on 1 df takes in both.": tail(drop, 1) / 2,
        },
        "How much deviance does the slope remove, and with how many parameters? On 1 df, χ² is z squared.",
        f"The drop is {flat:.2f} − {left:.2f} = {drop:.2f}, on 1 df. That is z = {sqrt(drop):.3f}, so p =",
        asks_for=Quantity.P_VALUE,
        gap=LONG,
        extra_mistakes=lambda: {
            "The drop has 1 df, not the flat line's.": tail(drop, doses - 1),
            "That uses the flat line's whole deviance. Subtract the best line's.": tail(flat, 1),
        },
        hand_results=lambda: from_normal_table(sqrt(drop)),
    )


def two_questions(dice: Dice) -> Problem:
    case, doses = dice.between(0, 3), dice.between(4, 6)
    has_slope, lacks_fit, df = case in (0, 1), case in (1, 3), doses - 2

    def statistic(df: int, is_large: bool) -> float:
        point = round(10 * CRITICAL[df])
        return (dice.between(point + 4, point + 45) if is_large else dice.between(8, point - 4)) / 10

    drop, left = statistic(1, has_slope), statistic(df, lacks_fit)
    reply = "Compare the drop with the 5% point on 1 df, and what is left with the point on its own df."
    options = [
        Option(
            "There is evidence of a slope, but not of lack of fit",
            ", though the line may still be wrong",
            reply,
        ),
        Option("There is evidence of a slope, and of lack of fit", ", so the line may mislead", reply),
        Option(
            "There is evidence neither of a slope nor of lack of fit",
            ", though a larger trial might find both",
            reply,
        ),
        Option(
            "There is evidence of lack of fit, but none of a slope",
            ", so the rates may rise and then fall",
            reply,
        ),
    ]
    caution = (
        "So the true log odds do not seem to lie on a line, for these scores."
        if lacks_fit
        else "That does not prove the line right: the study could miss a gentle bend."
    )
    return by_case(
        dice,
        f"{_trial(doses)} The null deviance is {left + drop:.1f}, and the residual deviance {left:.1f}. "
        f"{LARGE_COUNTS} The 5% points of χ² on 1 to 6 df are {', '.join(map(str, CRITICAL.values()))}. "
        "What do the two tests find, at the 5% level?",
        options,
        case,
        f"The drop, {drop:.1f}, is {'above' if has_slope else 'below'} {CRITICAL[1]}. What is left has "
        f"{doses} − 2 = {df} df, and is {'above' if lacks_fit else 'below'} {CRITICAL[df]}. {caution}",
        "The drop tests the slope, and what is left tests the fit. Each parameter costs one df.",
    )


def known_test(dice: Dice) -> Problem:
    case, size = dice.between(0, 3), dice.between(3, 6)
    in_clinics = (
        f"In an invented trial, {size} clinics each randomise patients to two drugs, and each patient is "
        "cured or not. The model for the log odds of a cure has an intercept for each clinic, and one slope."
    )
    study, statistic, why = (
        (
            _trial(size),
            f"the score test of the flat line against a separate rate for each dose, on {size - 1} df",
            "The two are exactly equal. Pearson's expected counts are the flat line's fitted counts.",
        ),
        (
            _trial(size),
            "the deviance of the flat line",
            "The two are exactly equal: both are 2 Σ O log(O/E), with the same expected counts.",
        ),
        (
            _trial(size),
            "the score test of slope 0",
            "M² conditions on the column totals, and so is (n − 1)/n times the score statistic.",
        ),
        (
            in_clinics,
            "the score test of slope 0",
            "Both add up O − E over the clinics. Conditioning multiplies each clinic's V by n/(n − 1).",
        ),
    )[case]
    options = [
        Option(
            "Pearson's X² for homogeneity",
            ", from the table of all the patients",
            "That is the score test of a separate rate for each row of one table.",
        ),
        Option(
            "The statistic G² for homogeneity",
            ", from the table of all the patients",
            "That is the flat line's deviance, in one table. It is no score test.",
        ),
        Option(
            "The trend test's statistic M²",
            ", from the table of all the patients",
            "That is nearly the score test of the slope, in a model with a single intercept.",
        ),
        Option(
            "The CMH statistic of lesson 6",
            ", from a 2×2 table for each stratum",
            "That is nearly the score test of the slope, in a model with an intercept for each stratum.",
        ),
    ]
    return by_case(
        dice,
        f"{study} A program prints {statistic}. Which statistic is the same, either exactly or apart from "
        "factors of n/(n − 1)?",
        options,
        case,
        why,
        "Is it a deviance or a score test? How many df has it? And are there strata?",
    )


def separated(dice: Dice) -> Problem:
    totals = dice.counts(1, 4, 8, 30)[0]
    successes = dice.between(totals[3] + 1, sum(totals[1:]) - 1)
    # Hand out the successes from the highest score downwards.
    in_rows = [min(max(successes - sum(totals[k + 1 :]), 0), total) for k, total in enumerate(totals)]
    example = [[count, total - count] for count, total in zip(in_rows, totals, strict=True)]
    listed = "{}, {}, {} and {}".format(*totals)

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=1).tolist() != totals or table.counts[:, 0].sum() != successes:
            return f"The rows should add up to {listed}, and the first column to {successes}."
        with_success, with_failure = (column.nonzero()[0] for column in table.counts.T)
        if with_success.min() >= with_failure.max() or with_success.max() <= with_failure.min():
            return None
        slope = stats.logistic(table.counts).slope
        return f"The best slope is {number(slope)}. The scores of the successes and of the failures overlap."

    return Construction(
        f"Invent a 4×2 table that shows separation, so that its slope has no finite estimate. The rows score "
        f"1, 2, 3 and 4, and their totals are {listed}. The first column holds the successes, {successes} in "
        "all.",
        example,
        fault,
        "Choose a score, with no success on one side of it and no failure on the other. Its own row may hold "
        "both.",
        "No failure has a higher score than any success, so a steeper line always fits better.",
    )


def audit(dice: Dice) -> Problem:
    case, groups, ratio = dice.between(0, SOUND), dice.between(3, 6), dice.between(160, 280) / 100
    left = dice.between(5 * (groups - 1), 11 * (groups - 1)) / 10
    claim = (
        f"concludes that merging the age groups into one 2×2 table must give the odds ratio {ratio:.2f} too",
        "concludes that night work causes migraine, since age has been allowed for",
        "concludes that the true lines for the age groups are exactly parallel",
        f"reports that, within an age group, night workers have about {ratio:.2f} times the odds of migraine",
    )[case]
    return any_flaw(
        dice,
        f"In an invented survey, workers in {groups} age groups say whether they work by night (score 1) or "
        "by day (score 0), and whether they have migraine. A logistic regression has an intercept for each "
        f"age group. Its slope gives the odds ratio {ratio:.2f}, with the 95% interval {ratio / 1.4:.2f} to "
        f"{ratio * 1.4:.2f}. The residual deviance is {left:.1f} on {groups - 1} df "
        f"(p = {chi2_tail(left, groups - 1):.2f}). {LARGE_COUNTS} The author {claim}.",
        [
            Option(
                "An odds ratio within strata is taken for the merged table's",
                ", from which it may differ by a long way",
                "The author says nothing of the merged table.",
            ),
            Option(
                "Adjusting for one confounder is taken to show cause",
                ", though there may be more",
                "The author makes no claim of cause.",
            ),
            ACCEPTS_NULL,
        ],
        case,
        (
            "The slope compares workers within an age group. Merging can change it, and even its sign.",
            "A model adjusts only for what is in it. Night workers may differ in other ways than age.",
            "A small deviance does not prove the lines parallel: the study could miss an interaction.",
            "The slope compares workers within an age group, and there is no evidence of lack of fit.",
        )[case],
        "Whom does an adjusted slope compare? What has the model left out? And what does the deviance test?",
    )


PROBLEMS = (
    Recipe(fitted_rate, "A fitted rate", 10, "A line for the log odds"),
    Recipe(two_rows, "The slope of a 2×2 table", 10, "The odds ratio is a slope"),
    Recipe(several_units, "A limit for several units", 10, "The deviance"),
    Recipe(drop_in_deviance, "Testing the slope", 10, "The deviance"),
    Recipe(two_questions, "Slope and lack of fit", 10, "The deviance"),
    Recipe(known_test, "An old test in the model", 10, "Tests that you already know"),
    Recipe(separated, "A separated table", 10, "When the fit fails"),
    Recipe(audit, "Reading an adjusted slope", 10, "A second study: kidney stones"),
    Recipe(calculations.flat_deviance, "Real study: a deviance", 10, "The deviance", real=True),
    Recipe(conclusions.after_line, "Real study: what a line allows", 10, "The deviance", real=True),
)
