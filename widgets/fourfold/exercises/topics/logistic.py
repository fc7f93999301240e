"""Problems on logistic regression. No draw depends on a fit: a question gives the line that it needs."""

from math import exp, log, log10, sqrt

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Number, Option, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers import limits
from fourfold.exercises.helpers.questions import (
    ACCEPTS_NULL,
    ONE_DF_TAIL,
    SOUND,
    STATISTIC_FOR_P,
    any_flaw,
    by_case,
    if_solved,
)
from fourfold.exercises.helpers.real_studies import calculations, conclusions
from fourfold.exercises.helpers.rounding import TERM, from_normal_table, with_rounded_steps
from fourfold.exercises.helpers.stories import TWO_GROUPS
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG
from fourfold.formatting.numbers import number
from fourfold.stats.core.tails import chi2_tail

LESSON = "10_logistic"

# The 5% critical value of χ², by its degrees of freedom.
CRITICAL = {1: 3.84, 2: 5.99, 3: 7.81, 4: 9.49, 5: 11.07, 6: 12.59}
LARGE_COUNTS = "Every count, observed, expected or fitted, is above 5."


def _trial(doses: int) -> str:
    return (
        f"In an invented trial, patients are randomised to {doses} doses of a drug, and each is cured or "
        "not. A logistic regression is fitted to the counts at each dose, with the dose level as a "
        "numerical predictor."
    )


def _probability(odds: float) -> float:
    return odds / (1 + odds)


@problem("A fitted probability", lesson=LESSON, section="The logistic regression model")
def fitted_probability(dice: Dice) -> Problem | None:
    intercept, slope, score = -dice.between(100, 350) / 100, dice.between(20, 80) / 100, dice.between(2, 6)
    log_odds = round(intercept + slope * score, 2)
    if not 0.3 < abs(log_odds) < 2:
        return None
    odds = exp(log_odds)
    return Number(
        "In an invented trial, a logistic regression gives the fitted log odds of a cure at dose level x as "
        f"{number(intercept, 2)} + {slope:.2f}x. Find the fitted probability of a cure at dose level "
        f"{score}, as a fraction of 1.",
        _probability(odds),
        {
            "Those are the log odds. Convert them to odds, and then to a probability.": log_odds,
            "Those are the odds. The probability is odds/(1 + odds).": odds,
            "That is the probability of no cure. Check the sign of the log odds.": _probability(1 / odds),
            "That leaves out the intercept.": _probability(exp(slope * score)),
            "That is the probability at x = 1. Multiply the slope by the dose level.": (
                _probability(exp(intercept + slope))
            ),
        },
        hint="The fitted equation gives the log odds. Exponentiate to get the odds, and then convert the "
        "odds to a probability.",
        solution=f"The log odds are {number(intercept, 2)} + {slope:.2f} × {score} = {number(log_odds, 2)}, "
        f"so the odds are exp({number(log_odds, 2)}) = {odds:.4f}. The probability is "
        f"{odds:.4f}/{1 + odds:.4f} =",
        also_right=with_rounded_steps(lambda keep: _probability(keep(odds)), TERM),
        gap=LONG,
        extra_mistakes=lambda: {
            "The model uses natural logarithms, so convert back with exp.": _probability(10**log_odds)
        },
        asks_for="proportion",
    )


@problem("The slope of a 2×2 table", lesson=LESSON, section="The slope is a log odds ratio")
def two_rows(dice: Dice) -> Problem | None:
    (a, b), (c, d) = counts = dice.counts(2, 2, 10, 60)
    ratio, story = a * d / (b * c), dice.choice(TWO_GROUPS)
    if 0.6 < ratio < 1.7:
        return None
    return Number(
        "Let the predictor x be 1 for the first row and 0 for the second. Find the "
        f"estimated slope in the logistic regression of “{story.columns[0]}” on x.",
        log(ratio),
        {
            "That is the odds ratio. The slope is its logarithm.": ratio,
            "The sign is reversed: the slope is the log odds at x = 1 minus the log odds at x = 0.": -log(
                ratio
            ),
            "That is the intercept, the log odds at x = 0.": log(c / d),
            "That is the log odds at x = 1. Subtract the log odds at x = 0.": log(a / b),
            "That is the difference in proportions, not in log odds.": a / (a + b) - c / (c + d),
            "That is the log of the relative risk. Use odds, not proportions.": (
                log(a * (c + d) / (c * (a + b)))
            ),
        },
        table=story.table(counts),
        hint="With a binary predictor, the fitted log odds equal the sample log odds in both rows.",
        solution=f"The fitted log odds equal the sample log odds, so the slope is log({a}/{b}) − "
        f"log({c}/{d}). That is the log odds ratio, log({ratio:.4f}) =",
        also_right=lambda: {
            *with_rounded_steps(
                lambda odds, term: term(log(odds(a / b))) - term(log(odds(c / d))), TERM, TERM
            )(),
            *(log(keep(ratio)) for keep in TERM),
        },
        gap=LONG,
        extra_mistakes=lambda: {"That is a logarithm to base 10. Use the natural one, ln.": log10(ratio)},
        asks_for="slope",
    )


@problem("A CI for several units", lesson=LESSON, section="The answer")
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
        "In an invented trial, a logistic regression of cure on dose has an estimated slope of "
        f"{slope:.3f}, with a standard error of {error:.3f}. Find the {side} limit of the 95% Wald "
        f"confidence interval for the odds ratio that compares two doses {units} units apart, the higher "
        "against the lower.",
        interval,
        side,
        "First find the confidence limit for the slope. Multiply it by the number of units, and "
        "exponentiate last.",
        unsuitable={
            "That is the limit for one unit.": limits.WaldInterval((slope, 0), error, "", is_ratio=True),
            (
                f"Odds ratios multiply: raise the limit for one unit to the power {units}, instead of "
                "multiplying it."
            ): limits.WaldInterval((slope + log(units), 0), error, "", is_ratio=True),
        },
    )


@problem("Testing the slope", lesson=LESSON, section="The deviance")
def drop_in_deviance(dice: Dice) -> Problem:
    doses, drop, left = dice.between(4, 6), dice.between(150, 750) / 100, dice.between(80, 550) / 100
    flat = round(left + drop, 2)

    def tail(statistic: float, df: int) -> float:
        return float(chi2_tail(statistic, df))

    return Number(
        f"{_trial(doses)} The null (intercept-only) model has a deviance of {flat:.2f}, and the model with "
        f"dose has a residual deviance of {left:.2f}. {LARGE_COUNTS} Find the p-value of the "
        "likelihood-ratio test that the slope is 0.",
        tail(drop, 1),
        {
            STATISTIC_FOR_P: drop,
            "That tests the model for lack of fit. The slope is tested by the difference in deviance.": (
                tail(left, doses - 2)
            ),
            (
                "That tests the null model against a separate probability for each dose, not against the "
                "model with a slope."
            ): tail(flat, doses - 1),
            "The slope is one parameter, so the difference in deviance has 1 df.": tail(drop, doses - 2),
            (
                "That is one tail of the normal distribution. The upper tail of χ² on 1 df corresponds to "
                "both."
            ): tail(drop, 1) / 2,
        },
        hint="By how much does the predictor reduce the deviance, and how many parameters does it add? "
        f"{ONE_DF_TAIL}",
        solution=f"The difference in deviance is {flat:.2f} − {left:.2f} = {drop:.2f}, on 1 df. That "
        f"corresponds to z = {sqrt(drop):.3f}, so p =",
        also_right=lambda: from_normal_table(sqrt(drop)),
        gap=LONG,
        extra_mistakes=lambda: {
            "The difference in deviance has 1 df, not the degrees of freedom of the null deviance.": (
                tail(drop, doses - 1)
            ),
            "That uses the whole null deviance. Subtract the residual deviance.": tail(flat, 1),
        },
        asks_for="p-value",
    )


@problem("Slope and lack of fit", lesson=LESSON, section="The deviance")
def two_questions(dice: Dice) -> Problem:
    case, doses = dice.between(0, 3), dice.between(4, 6)
    has_slope, lacks_fit, df = case in (0, 1), case in (1, 3), doses - 2

    def statistic(df: int, is_large: bool) -> float:
        point = round(10 * CRITICAL[df])
        return (dice.between(point + 4, point + 45) if is_large else dice.between(8, point - 4)) / 10

    drop, left = statistic(1, has_slope), statistic(df, lacks_fit)
    reply = (
        "Compare the difference in deviance with the critical value on 1 df, and the residual deviance with "
        "the critical value on its own df."
    )
    options = [
        Option(
            "There is evidence of a slope, but not of lack of fit",
            ", although the model may still be wrong",
            reply,
        ),
        Option(
            "There is evidence of a slope, and of lack of fit", ", so the fitted slope may mislead", reply
        ),
        Option(
            "There is evidence neither of a slope nor of lack of fit",
            ", though a larger trial might find both",
            reply,
        ),
        Option(
            "There is evidence of lack of fit, but none of a slope",
            ", so the probability may rise and then fall",
            reply,
        ),
    ]
    caution = (
        "So the log odds do not seem to be linear in the dose level."
        if lacks_fit
        else "That does not prove that the model is correct, since the study could miss a slight curvature."
    )
    return by_case(
        f"{_trial(doses)} The null deviance is {left + drop:.1f}, and the residual deviance {left:.1f}. "
        f"{LARGE_COUNTS} The 5% critical values of χ² on 1 to 6 df are "
        f"{', '.join(map(str, CRITICAL.values()))}. Test the slope and the goodness of fit, each at the 5% "
        "significance level. What do you conclude?",
        options,
        case,
        hint="The difference between the two deviances tests the slope, and the residual deviance tests the "
        "fit. Each estimated parameter uses one degree of freedom.",
        solution=f"The difference in deviance, {drop:.1f}, is {'above' if has_slope else 'below'} "
        f"{CRITICAL[1]}. The residual deviance has {doses} − 2 = {df} df, and is "
        f"{'above' if lacks_fit else 'below'} {CRITICAL[df]}. {caution}",
    )


@problem("An old test in the model", lesson=LESSON, section="Tests that you already know")
def known_test(dice: Dice) -> Problem:
    case, size = dice.between(0, 3), dice.between(3, 6)
    in_clinics = (
        f"In an invented trial, {size} clinics each randomise patients to two drugs, and each patient is "
        "cured or not. The logistic regression has an intercept for each clinic, and one slope for the drug."
    )
    study, statistic, why = (
        (
            _trial(size),
            "the score test of the null (intercept-only) model against a separate probability for each "
            f"dose, on {size - 1} df",
            "The two are exactly equal, because Pearson's expected counts are the null model's fitted "
            "counts.",
        ),
        (
            _trial(size),
            "the deviance of the null (intercept-only) model",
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
            "Both sum O − E over the clinics. Conditioning multiplies each clinic's variance by n/(n − 1).",
        ),
    )[case]
    options = [
        Option(
            "Pearson's X² for homogeneity",
            ", from the table of all the patients",
            "That is the score test of a separate probability for each row of one table.",
        ),
        Option(
            "The statistic G² for homogeneity",
            ", from the table of all the patients",
            "That is the null deviance, for a single table. It is not a score test.",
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
        f"{study} A program prints {statistic}. Which test statistic is the same, either exactly or apart "
        "from factors of n/(n − 1)?",
        options,
        case,
        hint="Is it a deviance or a score test? How many degrees of freedom does it have? And are there "
        "strata?",
        solution=why,
    )


@problem("A separated table", lesson=LESSON, section="Separation")
@if_solved
def separated(dice: Dice) -> Problem:
    totals = dice.counts(1, 4, 8, 30)[0]
    successes = dice.between(totals[3] + 1, sum(totals[1:]) - 1)
    # Hand out the successes from the highest predictor value downwards.
    in_rows = [min(max(successes - sum(totals[k + 1 :]), 0), total) for k, total in enumerate(totals)]
    example = [[count, total - count] for count, total in zip(in_rows, totals, strict=True)]
    listed = "{}, {}, {} and {}".format(*totals)

    def fault(table: Table) -> str | None:
        if table.counts.sum(axis=1).tolist() != totals or table.counts[:, 0].sum() != successes:
            return f"The row totals should be {listed}, and the first column total {successes}."
        with_success, with_failure = (column.nonzero()[0] for column in table.counts.T)
        if with_success.min() >= with_failure.max() or with_success.max() <= with_failure.min():
            return None
        slope = stats.logistic(table.counts).slope
        return (
            f"The estimated slope is {number(slope)}, because the predictor values of the successes and of "
            "the failures overlap."
        )

    return BuildTable(
        "Invent a 4×2 table that shows separation, so that the logistic regression slope has no finite "
        "estimate. The predictor takes the values 1, 2, 3 and 4 in the four rows, whose totals are "
        f"{listed}. The first column contains the successes, {successes} in all.",
        example,
        fault,
        hint="Choose a value of the predictor, with no success on one side of it and no failure on the "
        "other. Its own row may contain both.",
        solution="No failure has a higher predictor value than any success, so a steeper slope always "
        "increases the likelihood.",
    )


@problem("Reading an adjusted slope", lesson=LESSON, section="A second study: kidney stones")
def audit(dice: Dice) -> Problem:
    case, groups, ratio = dice.between(0, SOUND), dice.between(3, 6), dice.between(160, 280) / 100
    left = dice.between(5 * (groups - 1), 11 * (groups - 1)) / 10
    claim = (
        "concludes that the marginal 2×2 table, which combines the age groups, must give the odds ratio "
        f"{ratio:.2f} too",
        "concludes that night work causes migraine, since the model adjusts for age",
        "concludes that the population odds ratio is exactly the same in every age group",
        f"reports that, within an age group, night workers have about {ratio:.2f} times the odds of migraine",
    )[case]
    return any_flaw(
        f"In an invented survey, workers in {groups} age groups say whether they work by night (x = 1) or "
        "by day (x = 0), and whether they have migraine. A logistic regression has an intercept for each "
        f"age group. Its slope gives the odds ratio {ratio:.2f}, with the 95% confidence interval "
        f"{ratio / 1.4:.2f} to {ratio * 1.4:.2f}. The residual deviance is {left:.1f} on {groups - 1} df (p "
        f"= {chi2_tail(left, groups - 1):.2f}). {LARGE_COUNTS} The author {claim}.",
        [
            Option(
                "An adjusted odds ratio is mistaken for the crude one",
                ", from which it may differ considerably",
                "The author says nothing about the marginal table.",
            ),
            Option(
                "Adjusting for one confounder is taken to show cause",
                ", although others may remain",
                "The author makes no causal claim.",
            ),
            ACCEPTS_NULL,
        ],
        case,
        hint="An adjusted slope compares workers of the same age group. Ask whether the claim goes beyond "
        "that, what the model has left out, and what a small residual deviance can show.",
        solution=(
            "The slope compares workers within an age group. The crude log odds ratio can differ from it, "
            "even in sign.",
            "A model adjusts only for the predictors in it. Night workers may differ in other ways than age.",
            "A small deviance does not prove that the odds ratios are equal, since the study could miss an "
            "interaction.",
            "The slope compares workers within an age group, and there is no evidence of lack of fit.",
        )[case],
    )


@problem("Real study: a deviance", lesson=LESSON, section="The deviance")
def real_deviance(dice: Dice) -> Problem:
    return dice.choice(calculations.flat_deviance())


@problem("Real study: what the model allows", lesson=LESSON, section="The deviance")
def real_conclusion(dice: Dice) -> Problem:
    return conclusions.after_line(dice)
