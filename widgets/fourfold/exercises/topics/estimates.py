"""The review's problems on estimates and intervals. Each draws its design first, and never names it."""

from typing import get_args

import numpy as np

from fourfold import stats
from fourfold.exercises.calculation import Calculation
from fourfold.exercises.choice import Option, by_case
from fourfold.exercises.dice import Dice
from fourfold.exercises.problem import Problem, drawn
from fourfold.exercises.quantities import Quantity
from fourfold.exercises.rounding import TERM, Rounding
from fourfold.exercises.screening import LONG
from fourfold.exercises.topics import limits
from fourfold.exercises.topics.real_studies.conclusions import ASK, ASSOCIATION, CAUSE
from fourfold.exercises.topics.stories import PAIRS, TWO_GROUPS, Story
from fourfold.stats.topics.odds_ratio.ratios import OddsRatioMethod

ANY_INTERVAL = "Any of the course's intervals that suits the design counts."
PAIRED_OR_NOT = (
    "Ask whether the responses come in pairs, from one subject or from two who were matched. The standard "
    "error depends on it."
)
WHICH_CAME_FIRST = "Which came first: the treatment, or the trait that splits the table?"
UPSIDE_DOWN = "That is upside down: put the new treatment on top."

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
    ),
    Story(
        "people with a rare infection, and a separate sample without it, were asked if they swam in lakes.",
        ("Swam", "Did not"),
        ("Infection", "No infection"),
    ),
)


def _in_strata(setting: str, strata: tuple[str, str], columns: tuple[str, str]) -> Story:
    return Story(setting, tuple(f"{name}: {arm}" for name in strata for arm in ("new", "usual")), columns)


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


def _ask_for_difference(told: str, first: str, second: str, side: str) -> str:
    return (
        f"{told}Let p₁ be the true rate of {first}, and p₂ that of {second}. "
        f"Find the {side} limit of a 95% interval for p₁ − p₂. {ANY_INTERVAL}"
    )


def _limit_for_pairs(dice: Dice, side: str) -> Problem | None:
    (a, d), (b, c) = dice.counts(1, 2, 60, 150)[0], dice.counts(1, 2, 12, 45)[0]
    counts, story = [[a, b], [c, d]], dice.choice(PAIRS)
    interval = limits.for_pairs(counts)
    if side not in interval.clear_sides():
        return None
    return limits.one_limit(
        _ask_for_difference(story.told(counts), f"“{story.rows[0]}”", f"“{story.columns[0]}”", side),
        interval,
        side,
        PAIRED_OR_NOT,
        "These are pairs.",
        {"That compares the two rows. Here p₁ and p₂ are in the margins.": limits.for_groups(counts)},
    )


def _limit_for_groups(dice: Dice, side: str) -> Problem | None:
    counts, story = dice.counts(2, 2, 60, 150), dice.choice(TWO_GROUPS)
    interval = limits.for_groups(counts)
    if side not in interval.clear_sides():
        return None
    first, second = (f"“{story.columns[0]}” for “{row}”" for row in story.rows)
    return limits.one_limit(
        _ask_for_difference(story.told(counts), first, second, side),
        interval,
        side,
        PAIRED_OR_NOT,
        "These are independent groups.",
        {"That is the interval for pairs, but these groups are independent.": limits.for_pairs(counts)},
    )


def difference_limit(dice: Dice) -> Problem:
    draw, side = dice.choice((_limit_for_pairs, _limit_for_groups)), dice.choice(list(limits.SIDES))
    return drawn(lambda: draw(dice, side))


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
            why = "Nobody was chosen by the outcome, so each row gives a risk."
            unsuitable = {"That is for the odds ratio, which overstates the ratio of two large risks.": odds}
        else:
            interval = odds
            why = (
                "The subjects were chosen by their outcome, so the rows give no risks. "
                "But the outcome is rare, and so the odds ratio is close to the relative risk."
            )
            unsuitable = {
                "That takes the rows' shares for risks, but the outcome decided who was asked.": risks
            }
        return limits.one_limit(
            f"{story.told(counts)}How many times as likely is “{story.columns[0]}” in the first row's "
            "population as in the second's? Choose the ratio that estimates this best, and find the upper "
            "limit of a 95% interval for it.",
            interval,
            "upper",
            "Did the outcome decide who was recruited? Then work on the log scale, and transform back.",
            why,
            unsuitable,
        )

    return drawn(draw)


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
        f"Estimate the odds ratio of “{story.columns[0]}”, new against usual, that best measures the whole "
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
        return ask(story.told(rows) + question, [rows[:2], rows[2:]], merged)

    return drawn(draw)


def _adjusted(question: str, strata: list[list[list[int]]], merged: list[list[int]]) -> Problem:
    value = _mantel_haenszel(strata)
    return Calculation(
        question,
        value,
        {
            "That merges the strata. But they came first, and sway both the treatment and the outcome.": (
                _odds_ratio_of(merged)
            ),
            UPSIDE_DOWN: 1 / value,
            "That is the first stratum alone. Combine the two.": _odds_ratio_of(strata[0]),
            "That is the second stratum alone. Combine the two.": _odds_ratio_of(strata[1]),
        },
        WHICH_CAME_FIRST,
        "The strata came before the treatment, and go with both it and the outcome. That is a confounder, so "
        "adjust for it. The odds ratio of lesson 10's model counts too. "
        f"Mantel and Haenszel's is {_mantel_haenszel_written(strata)} =",
        asks_for=Quantity.ODDS_RATIO,
        gap=LONG,
        hand_results=lambda: {
            *(_mantel_haenszel(strata, term) for term in TERM),
            stats.logistic(strata).estimate,
        },
    )


def _crude(question: str, strata: list[list[list[int]]], merged: list[list[int]]) -> Problem:
    (a, b), (c, d) = merged
    value = _odds_ratio_of(merged)
    return Calculation(
        question,
        value,
        {
            "That adjusts for what the treatment can change, and so may leave out part of its effect.": (
                _mantel_haenszel(strata)
            ),
            UPSIDE_DOWN: 1 / value,
        },
        WHICH_CAME_FIRST,
        "The treatment was drawn at random, and the strata came after it. They are no confounder, and may be "
        f"a mediator, so merge them: ({a} × {d}) / ({b} × {c}) =",
        asks_for=Quantity.ODDS_RATIO,
        gap=LONG,
        extra_mistakes=lambda: {"That is the relative risk.": stats.relative_risk(merged).estimate},
        hand_results=lambda: {
            *(odds(a / b) / odds(c / d) for odds in TERM),
            *(stats.odds_ratio(merged, method=method).estimate for method in get_args(OddsRatioMethod)),
        },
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
            "No association is shown, and a ratio that matters is ruled out",
            ", whichever of the two groups it might favour",
            "That needs an interval that holds 1, and no ratio that would matter.",
        ),
        Option(
            "No association is shown, but a ratio that matters remains possible",
            ", so a larger study may be needed to settle it",
            "That needs an interval that holds 1, and also a ratio that would matter.",
        ),
    )
    why = (
        "The interval leaves out 1, and the groups were formed at random.",
        "The interval leaves out 1, but those who chose the supplement may differ in other ways.",
        f"The interval holds 1, and lies between {least} and {most}.",
        f"The interval holds 1, and reaches past {most if sign > 0 else least}.",
    )[case]
    return by_case(
        dice,
        f"In an invented study, {groups}. Over one winter, the relative risk of flu, takers against the "
        f"others, has the 95% interval {low:.2f} to {high:.2f}. Suppose that a ratio below {least} or above "
        f"{most} would matter. {ASK}",
        options,
        case,
        why,
        "Which ratio means no association? If the interval holds it, look for a ratio that matters. "
        "If not, ask how the groups were formed.",
    )
