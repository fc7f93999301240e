"""The order that labels imply, as doses and grades do. It serves only to question the order given."""

import re
from collections.abc import Sequence
from itertools import combinations, pairwise
from string import ascii_uppercase

from fourfold.formatting.text import quoted_in_full
from fourfold.guessing.grid import Side
from fourfold.guessing.labels import as_number, is_control, normalised

# The steps of common scales, from the bottom up. A slash parts the names of one step.
SCALES = [
    "none/absent/no/normal, mild/slight/minor, moderate, severe/major, very severe",
    "none, very low, low, medium/mid/middle/moderate/intermediate/normal/average, high, very high",
    "none, small/light, medium/moderate, large/heavy",
    "never, rarely/seldom, sometimes/occasionally, often/usually, always",
    "never, yearly, monthly, weekly, daily",
    "very poor, poor/bad, fair/average, good, very good, excellent",
    "strongly disagree, disagree, neutral/neither, agree, strongly agree",
    "very dissatisfied, dissatisfied, neutral/neither, satisfied, very satisfied",
    "much worse, worse, same/unchanged, better/improved, much better",
    "underweight, normal, overweight, obese",
]
SERIES = [
    list(ascii_uppercase),
    "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(),
    "January February March April May June July August September October November December".split(),
]
QUANTITY = re.compile(r"((?<!\w)[-−]?\.?)?\d+([.,]\d+|\s\d{3}\b)*")
CODED = re.compile(r"\d+ ?[-=:.)] ?[^\W\d].*")  # As in “1 - Poor”.
BELOW = re.compile(r"[<≤]|\b(under|below|up to|(less|fewer)( than)?)\b")
ABOVE = re.compile(r"[>≥+]|\b(over|above|more( than)?)\b")
Rank = tuple[float, int]  # A value, and whether the category lies below it (−1), at it or above it (1).


def is_step_of_a_scale(label: str) -> bool:
    return any(normalised(label) in re.split(", |/", scale) for scale in SCALES)


def implied_order(labels: Sequence[str], scores: Sequence[float]) -> list[str]:
    """The order that the labels imply, if the scores neither rise nor fall along it. Otherwise nothing.

    >>> implied_order(["0 mg", "10 mg", "5 mg"], [1, 2, 3]), implied_order(["high", "mid", "low"], [1, 2, 3])
    (['0 mg', '5 mg', '10 mg'], [])
    """
    ordered, changes = _along_the_labels(labels, scores)
    return [labels[k] for k in ordered] if changes and min(changes) < 0 < max(changes) else []


def rise_with_the_labels(labels: Sequence[str], scores: Sequence[float]) -> bool | None:
    """Whether the scores rise along the order that the labels imply. None if they imply none."""
    _, changes = _along_the_labels(labels, scores)
    return min(changes) >= 0 if changes else None


def label_values(labels: Sequence[str]) -> list[float]:
    """The number that each label stands for, as doses do. Nothing if any is a band or has no number.

    >>> label_values(["0 mg", "2.5 mg", "10 mg"]), label_values(["<5", "5-9", "10+"])
    ([0.0, 2.5, 10.0], [])
    """
    names = [normalised(label) for label in labels]
    are_single = all(
        len(QUANTITY.findall(x)) == 1 and not (BELOW.search(x) or ABOVE.search(x)) for x in names
    )
    units = {QUANTITY.sub("", name).strip().removesuffix("s") for name in names} - {""}
    if not (are_single and Side(tuple(labels)).labelled) or len(units) > 1:
        return []
    return [_value(number[0]) for name in names for number in QUANTITY.finditer(name)]


def _along_the_labels(labels: Sequence[str], scores: Sequence[float]) -> tuple[list[int], list[float]]:
    """The places of the labels in the order that they imply, and each change in score along it."""
    ranks = (_ranks_by_number(labels) or _ranks_by_word(labels)) if Side(tuple(labels)).labelled else {}
    ordered = sorted(ranks, key=ranks.__getitem__)
    return ordered, [scores[j] - scores[i] for i, j in combinations(ordered, 2) if ranks[i] != ranks[j]]


def skipped_categories(labels: Sequence[str]) -> list[str]:
    """What an otherwise regular series of numbers, letters, days or months lacks between its ends.

    >>> skipped_categories(["6", "1", "2", "5", "3"]), skipped_categories(["Mon", "Tue", "Thu", "Fri"])
    (['4'], ['Wednesday'])
    """
    names = [normalised(label) for label in labels]
    numbers = sorted({number for number in map(as_number, labels) if number is not None})
    skipped = []
    if len(numbers) == len(labels):
        step = min(b - a for a, b in pairwise(numbers))
        steps = min(int((numbers[-1] - numbers[0]) / step), 2 * len(numbers))
        series = [numbers[0] + k * step for k in range(steps + 1)]
        skipped = (
            [f"{x.normalize():f}" for x in series if x not in numbers] if {*numbers} <= {*series} else []
        )
    for members in SERIES:
        places = [k for k, x in enumerate(members) if {x.lower(), x.lower()[:3]} & set(names)]
        if len(places) == len(labels):
            skipped = [members[k] for k in range(places[0], places[-1]) if k not in places]
    return skipped if 2 * len(skipped) <= len(labels) > 2 else []


def warnings_about_equal_steps(labels: Sequence[str]) -> list[str]:
    """Cautions for a method that takes each category to be one step from the last."""
    remedy = "in a reader's order=, or in an ordered pd.Categorical before pd.crosstab."
    if order := implied_order(labels, range(len(labels))):
        return [f"The labels suggest another order: {quoted_in_full(order)}. List the scale {remedy}"]
    numbers = [list(QUANTITY.finditer(label)) for label in labels if not BELOW.search(label)]
    values = [_value(found[0][0]) for found in numbers if len(found) == 1]
    steps = [round(abs(b - a), 9) for a, b in pairwise(values)]
    if len(values) < len(labels) or len(set(steps)) < 2:
        return []
    k = steps.index(max(steps))
    return [
        f"{quoted_in_full(labels[k : k + 2])} count as neighbours, though they are further apart "
        f"than others. If nobody chose a category between them, list the whole scale {remedy}"
    ]


def _ranks_by_number(labels: Sequence[str]) -> dict[int, Rank]:
    """By each label's first number, if all have one unit. None and Placebo come below them."""
    ranks, units = dict[int, Rank](), set[frozenset[str]]()
    for k, label in enumerate(map(normalised, labels)):
        if number := QUANTITY.search(label):
            ranks[k] = _value(number[0]), bool(ABOVE.search(label)) - bool(BELOW.search(label))
            words = re.findall(r"[^\W\d]+", ABOVE.sub(" ", BELOW.sub(" ", label)))
            if not CODED.fullmatch(label):
                units.add(frozenset(word.removesuffix("s") for word in words) - {"to", "or", "and"})
        elif label in ("none", "never") or is_control(label):
            ranks[k] = 0, -1
    return ranks if len(ranks) > 2 and len(units - {frozenset()}) < 2 else {}


def _ranks_by_word(labels: Sequence[str]) -> dict[int, Rank]:
    """On the scale that knows the most labels."""
    return max((_ranks_on(scale, labels) for scale in SCALES), key=len)


def _ranks_on(scale: str, labels: Sequence[str]) -> dict[int, Rank]:
    steps = {name: step for step, names in enumerate(scale.split(", ")) for name in names.split("/")}
    pattern = r"\b({})\b".format("|".join(sorted(steps, key=len, reverse=True)))
    ranks = dict[int, Rank]()
    for k, label in enumerate(map(normalised, labels)):
        if is_control(label):
            ranks[k] = 0, -1
        elif (name := re.search(pattern, label)) and not re.search(
            r"\b(not|non|no (answer|opinion))\b", label
        ):
            ranks[k] = steps[name[0]], 0
    return ranks


def _value(number: str) -> float:
    """A comma before three digits parts thousands, except after a lone 0. Any other is a decimal mark."""
    plain = re.sub(r"\s|(?<!\b0),(?=\d{3}\b)", "", number).replace(",", ".").replace("−", "-")
    return float(plain if plain.count(".") < 2 else plain.replace(".", ""))
