"""The review's problems on estimates and intervals. Each draws its design first, and never names it."""

from typing import get_args

import numpy as np

from fourfold import stats
from fourfold.exercises import Number, Option, ProblemTable
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers import limits
from fourfold.exercises.helpers.designs import TAUGHT_IN
from fourfold.exercises.helpers.questions import by_case
from fourfold.exercises.helpers.real_studies.conclusions import ASK, ASSOCIATION, CAUSE
from fourfold.exercises.helpers.rounding import TERM, Rounding
from fourfold.exercises.helpers.stories import PAIRS, TWO_GROUPS, Story
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG
from fourfold.exercises.sets.definition import drawn
from fourfold.stats.topics.odds_ratio.ratios import OddsRatioMethod

ANY_INTERVAL = "Any of the course's CIs that is appropriate for the design is accepted."
PAIRED_OR_NOT = (
    "Ask whether the data are independent samples or matched pairs, because the standard error depends on "
    "the design."
)
WHICH_CAME_FIRST = (
    "Which came first, the treatment or the variable that defines the strata? Adjust for a confounder, but "
    "not for a mediator."
)
UPSIDE_DOWN = "That is the reciprocal. Put the new treatment in the numerator."

# A seed picks its story by place, so the tuples here must keep their length and order.
FOLLOWED = (
    Story(
        "new porters and new clerks, none of whom had back pain, were followed for ten years.",
        ("Porters", "Clerks"),
        ("Back pain", "No back pain"),
    ),
    Story(
        "travellers were randomised to a placebo or to a pill against seasickness, and then put to sea.",
        ("Placebo", "Pill"),
        ("Sick", "Not sick"),
    ),
)
CHOSEN_BY_OUTCOME = (
    Story(
        "people with a rare lung disease, and a separate sample without it, were asked if they kept birds.",
        ("Kept birds", "Did not"),
        ("Disease", "No disease"),
        is_case_control=True,
    ),
    Story(
        "people with a rare infection, and a separate sample without it, were asked if they swam in lakes.",
        ("Swam", "Did not"),
        ("Infection", "No infection"),
        is_case_control=True,
    ),
)


def _in_strata(setting: str, strata: tuple[str, str], columns: tuple[str, str]) -> Story:
    rows = tuple(f"{name}: {arm}" for name in strata for arm in ("new", "usual"))
    return Story(setting, rows, columns, "simpson")


CONFOUNDED = (
    _in_strata(
        "nurses graded each wound as clean or infected, and then chose a new dressing or the usual one.",
        ("Clean", "Infected"),
        ("Healed", "Not healed"),
    ),
    _in_strata(
        "doctors took each patient's blood pressure, and then chose a new heart drug or the usual one. "
        "The outcome was judged after a year.",
        ("Normal pressure", "High pressure"),
        ("Well", "Not well"),
    ),
)
MEDIATED = (
    _in_strata(
        "wounds were randomised to a new dressing or the usual one. A week later nurses graded each as "
        "clean or infected, and after a month as healed or not.",
        ("Clean", "Infected"),
        ("Healed", "Not healed"),
    ),
    _in_strata(
        "patients were randomised to a new heart drug or the usual one. A month later doctors took each "
        "one's blood pressure. The outcome was judged after a year.",
        ("Normal pressure", "High pressure"),
        ("Well", "Not well"),
    ),
)


def _ask_for_difference(first: str, second: str, side: str) -> str:
    return (
        f"Let p₁ be the population proportion of {first}, and p₂ that of {second}. Find the {side} "
        f"limit of a 95% confidence interval for p₁ − p₂. {ANY_INTERVAL}"
    )


def _limit_for_pairs(dice: Dice, side: str) -> Problem | None:
    (a, d), (b, c) = dice.counts(1, 2, 60, 150)[0], dice.counts(1, 2, 12, 45)[0]
    counts, story = [[a, b], [c, d]], dice.choice(PAIRS)
    interval = limits.for_pairs(counts)
    if side not in interval.clear_sides():
        return None
    return limits.one_limit(
        _ask_for_difference(f"“{story.rows[0]}”", f"“{story.columns[0]}”", side),
        interval,
        side,
        PAIRED_OR_NOT,
        "These are matched pairs.",
        {
            "That compares the two rows, but here p₁ and p₂ are marginal proportions.": (
                limits.for_groups(counts)
            )
        },
        table=story.table(counts),
    ).needing(TAUGHT_IN["mcnemar"])


def _limit_for_groups(dice: Dice, side: str) -> Problem | None:
    counts, story = dice.counts(2, 2, 60, 150), dice.choice(TWO_GROUPS)
    interval = limits.for_groups(counts)
    if side not in interval.clear_sides():
        return None
    first, second = (f"“{story.columns[0]}” for “{row}”" for row in story.rows)
    return limits.one_limit(
        _ask_for_difference(first, second, side),
        interval,
        side,
        PAIRED_OR_NOT,
        "These are independent samples.",
        {"That is the CI for matched pairs, but these samples are independent.": limits.for_pairs(counts)},
        table=story.table(counts).opening_in("two_sample_z"),
    ).needing(TAUGHT_IN["z"])


def difference_limit(dice: Dice) -> Problem:
    draw, side = dice.choice((_limit_for_pairs, _limit_for_groups)), dice.choice(list(limits.SIDES))
    return drawn(dice, lambda: draw(dice, side))


def ratio_limit(dice: Dice) -> Problem:
    gives_risks = dice.choice((True, False))
    story = dice.choice(FOLLOWED if gives_risks else CHOSEN_BY_OUTCOME)

    def draw() -> Problem | None:
        (a, d), (b, c) = dice.counts(1, 2, 65, 120)[0], dice.counts(1, 2, 30, 65)[0]
        counts = [[a, b], [c, d]]
        if not 2.2 < _odds_ratio_of(counts) < 6 or abs(a + b - c - d) > 25:
            return None
        risks, odds = limits.for_relative_risk(counts), limits.for_odds_ratio(counts)
        if gives_risks:
            interval = risks
            why = "The subjects were not sampled by their outcome, so each row's proportion estimates a risk."
            unsuitable = {
                (
                    "That is the limit for the odds ratio, which exaggerates the relative risk when the "
                    "outcome is common."
                ): odds
            }
        else:
            interval = odds
            why = (
                "This is a case-control study, so the row proportions do not estimate risks. But the "
                "outcome is rare, and so the odds ratio is close to the relative risk."
            )
            unsuitable = {
                (
                    "That treats the row proportions as risks, but the subjects were sampled by their "
                    "outcome."
                ): risks
            }
        return limits.one_limit(
            f"How many times as likely is “{story.columns[0]}” in the first row's "
            "population as in the second's? Choose the ratio that best estimates this, and find the upper "
            "limit of a 95% confidence interval for it.",
            interval,
            "upper",
            "Were the subjects sampled by their outcome? Once you have chosen a ratio, find the CI for its "
            "logarithm and exponentiate.",
            why,
            unsuitable,
            table=story.table(counts),
        )

    return drawn(dice, draw)


def _odds_ratio_of(counts: list[list[int]]) -> float:
    (a, b), (c, d) = counts
    return a * d / (b * c)


def _mantel_haenszel(strata: list[list[list[int]]], term: Rounding = float) -> float:
    """The common odds ratio, with each ad/n and bc/n rounded by `term`."""
    top = sum(term(a * d / (a + b + c + d)) for (a, b), (c, d) in strata)
    return top / sum(term(b * c / (a + b + c + d)) for (a, b), (c, d) in strata)


def _mantel_haenszel_written(strata: list[list[list[int]]]) -> str:
    top = " + ".join(f"{a} × {d}/{a + b + c + d}" for (a, b), (c, d) in strata)
    bottom = " + ".join(f"{b} × {c}/{a + b + c + d}" for (a, b), (c, d) in strata)
    return f"({top}) / ({bottom})"


def whole_effect(dice: Dice) -> Problem:
    is_confounded = dice.choice((True, False))
    story = dice.choice(CONFOUNDED if is_confounded else MEDIATED)
    question = (
        f"Estimate the odds ratio of “{story.columns[0]}”, new against usual, that best measures the total "
        "effect of the new treatment."
    )

    def draw() -> Problem | None:
        # The new treatment is the commoner in the first stratum, which does better under either.
        ranges = (((60, 90), (20, 35)), ((15, 25), (8, 15)), ((8, 15), (15, 25)), ((20, 35), (60, 90)))
        rows = [[dice.between(low, high) for low, high in row] for row in ranges]
        first, second = map(_odds_ratio_of, (rows[:2], rows[2:]))
        merged = np.add(rows[:2], rows[2:]).tolist()
        if not 1.2 < min(first, second) <= max(first, second) < 1.5 * min(first, second):
            return None
        if abs(sum(merged[0]) - sum(merged[1])) > 20:
            return None
        ask = _adjusted if is_confounded else _crude
        return ask(question, story.table(rows), [rows[:2], rows[2:]], merged)

    return drawn(dice, draw)


def _adjusted(
    question: str, table: ProblemTable, strata: list[list[list[int]]], merged: list[list[int]]
) -> Problem:
    value = _mantel_haenszel(strata)
    return Number(
        question,
        value,
        {
            (
                "That is the crude odds ratio, from the marginal table. But the stratifying variable came "
                "first and affects both the treatment and the outcome, so it is a confounder."
            ): _odds_ratio_of(merged),
            UPSIDE_DOWN: 1 / value,
            "That is the odds ratio in the first stratum alone. Combine the two strata.": (
                _odds_ratio_of(strata[0])
            ),
            "That is the odds ratio in the second stratum alone. Combine the two strata.": (
                _odds_ratio_of(strata[1])
            ),
        },
        table=table,
        hint=WHICH_CAME_FIRST,
        solution="The stratifying variable was measured before the treatment, and is associated with both "
        "the treatment and the outcome. It is a confounder, so adjust for it, either by logistic regression "
        f"or by the Mantel–Haenszel odds ratio. The latter is {_mantel_haenszel_written(strata)} =",
        also_right=lambda: {
            *(_mantel_haenszel(strata, term) for term in TERM),
            stats.logistic(strata).estimate,
        },
        gap=LONG,
        asks_for="odds ratio",
    )


def _crude(
    question: str, table: ProblemTable, strata: list[list[list[int]]], merged: list[list[int]]
) -> Problem:
    (a, b), (c, d) = merged
    value = _odds_ratio_of(merged)
    return Number(
        question,
        value,
        {
            (
                "That adjusts for a variable that the treatment can affect, and so may remove part of the "
                "treatment's effect."
            ): _mantel_haenszel(strata),
            UPSIDE_DOWN: 1 / value,
        },
        table=table,
        hint=WHICH_CAME_FIRST,
        solution="The treatment was randomly assigned, and the stratifying variable was measured "
        f"afterwards. It is not a confounder, and may be a mediator, so use the marginal table: ({a} × {d}) "
        f"/ ({b} × {c}) =",
        also_right=lambda: {
            *(odds(a / b) / odds(c / d) for odds in TERM),
            *(stats.odds_ratio(merged, method=method).estimate for method in get_args(OddsRatioMethod)),
        },
        gap=LONG,
        extra_mistakes=lambda: {"That is the relative risk.": stats.relative_risk(merged).estimate},
        asks_for="odds ratio",
    )


def reading_an_interval(dice: Dice) -> Problem:
    case, (least, most) = dice.between(0, 3), dice.choice(((0.8, 1.25), (0.67, 1.5), (0.5, 2)))
    is_randomised = case == 0 or (case > 1 and dice.choice((True, False)))
    # Each limit is the ratio that matters to some power, in hundredths. Powers below 100 do not matter.
    near = dice.between(15, 60) if case < 2 else -dice.between(20, 60)
    far = dice.between(30, 80) if case == 2 else dice.between(130, 220)
    sign = dice.choice((1, -1))
    low, high = sorted(most ** (sign * power / 100) for power in (near, far))
    groups = (
        "adults were randomised to take a supplement or not"
        if is_randomised
        else "adults who chose to take a supplement were compared with adults who did not"
    )
    options = (
        CAUSE,
        ASSOCIATION,
        Option(
            "The ratio is not significant, and an important one is ruled out",
            ", whichever of the two groups it might favour",
            "That conclusion requires a CI that contains 1, but no ratio that would be important.",
        ),
        Option(
            "The ratio is not significant, but an important one remains possible",
            ", so a larger study may be needed to settle it",
            "That conclusion requires a CI that contains both 1 and a ratio that would be important.",
        ),
    )
    why = (
        "The CI excludes 1, and the groups were randomly assigned.",
        "The CI excludes 1, but those who chose the supplement may differ in other ways.",
        f"The CI contains 1, and lies between {least} and {most}.",
        f"The CI contains 1, and extends beyond {most if sign > 0 else least}.",
    )[case]
    return by_case(
        f"In an invented study, {groups}. Over one winter, the relative risk of flu, for those who took it "
        f"against the others, has the 95% confidence interval {low:.2f} to {high:.2f}. Suppose that a ratio "
        f"below {least} or above {most} would be of practical importance. {ASK}",
        options,
        case,
        hint="Which ratio corresponds to no association? If the CI contains it, see whether the CI also "
        "contains an important ratio. If not, ask whether the groups were randomly assigned.",
        solution=why,
    )
