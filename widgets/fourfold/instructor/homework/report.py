"""One page on how the class did, and on what to teach again."""

import re
import statistics
from collections import Counter, defaultdict
from html import escape

from fourfold.exercises.feedback import Outcome
from fourfold.exercises.problem import Recipe
from fourfold.exercises.sets import SETS
from fourfold.instructor.homework.marking import Mark, Marked
from fourfold.instructor.pages import bullets, page, table, where_taught

MOST_MISTAKES = 3
MOST_SECTIONS = 3
# A section is worth teaching again if fewer than this share got one of its problems right.
MASTERED = 0.8
BAR_WIDTH = 120
_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e-\d+)?)")


def report(everyone: list[Marked]) -> str:
    by_topic = {topic: [one for one in everyone if one.marks and one.topic == topic] for topic in SETS}
    marked = sum(map(len, by_topic.values()))
    largest_first = sorted(by_topic.items(), key=lambda item: -len(item[1]))
    return page(
        "Homework report",
        f"<h1>Homework report</h1><p>Marked {marked} of {len(everyone)} files.</p>"
        + "".join(_topic(topic, group) for topic, group in largest_first if group)
        + _remarks(everyone),
    )


def _topic(topic: str, group: list[Marked]) -> str:
    out_of = max(len(one.marks) for one in group)
    problems = [[one.marks[k] for one in group if k < len(one.marks)] for k in range(out_of)]
    rows = [[_name(k, marks[0].recipe), _bar(marks), _mistakes(marks)] for k, marks in enumerate(problems, 1)]
    legend = f"{_swatch('right')} Right {_swatch('wrong')} Wrong {_swatch('unanswered')} None"
    header = ["Problem, and section to teach again", legend, "Commonest mistakes, and how many made them"]
    middle = statistics.median(one.score / len(one.marks) for one in group)
    histogram = _histogram([one.score for one in group], out_of)
    scores = f"<div><p>Hand-ins: {len(group)}. Median mark: {middle:.0%}.</p>{histogram}</div>"
    overview = f'<div class="overview">{scores}<div>{_to_teach_again(problems)}</div></div>'
    return f"<h2>{topic}</h2>{overview}{table(header, rows, 'results')}"


def _name(number: int, recipe: Recipe) -> str:
    return f"{number}. {escape(recipe.title)}<br><small>{where_taught(recipe)}</small>"


def _swatch(kind: str) -> str:
    return f'<svg width="9" height="9" aria-hidden="true"><rect class="{kind}" width="9" height="9"/></svg>'


def _share_right(marks: list[Mark]) -> float:
    return sum(mark.feedback.correct for mark in marks) / len(marks)


def _to_teach_again(problems: list[list[Mark]]) -> str:
    weakest: dict[str, str] = {}
    for number, marks in sorted(enumerate(problems, 1), key=lambda item: _share_right(item[1])):
        if _share_right(marks) < MASTERED:
            weakest.setdefault(
                where_taught(marks[0].recipe), f"{_share_right(marks):.0%} got problem {number} right"
            )
    if not weakest:
        return f"<p>At least {MASTERED:.0%} got each problem right.</p>"
    items = [f"{section}: {why}." for section, why in weakest.items()]
    return f"<p><strong>Teach again first</strong></p>{bullets(items[:MOST_SECTIONS])}"


def _bar(marks: list[Mark]) -> str:
    outcomes = Counter(mark.feedback.outcome for mark in marks)
    right, wrong = outcomes[Outcome.RIGHT], outcomes[Outcome.WRONG]
    layers = (("unanswered", len(marks)), ("wrong", right + wrong), ("right", right))
    shapes = "".join(
        f'<rect class="{kind}" width="{BAR_WIDTH * count / len(marks):.1f}" height="12"/>'
        for kind, count in layers
    )
    words = f"{right} right, {wrong} wrong, {len(marks) - right - wrong} with no answer that could be read"
    return (
        f'<svg width="{BAR_WIDTH}" height="12" role="img"><title>{words}</title>{shapes}</svg> '
        f"{_share_right(marks):.0%} <small>of {len(marks)}</small>"
    )


def _histogram(scores: list[int], out_of: int) -> str:
    counts, step, tallest = Counter(scores), 26, 50
    shapes = []
    for score in range(out_of + 1):
        x, height = step * score + step / 2, tallest * counts[score] / max(counts.values())
        top = 14 + tallest - height
        shapes += [
            f'<rect class="right" x="{x - 11}" y="{top:.1f}" width="22" height="{height:.1f}"/>',
            f'<text x="{x}" y="{top - 3:.1f}" text-anchor="middle">{counts[score] or ""}</text>',
            f'<text x="{x}" y="{tallest + 27}" text-anchor="middle">{score}</text>',
        ]
    width = step * (out_of + 1)
    shapes.append(f'<text x="{width / 2}" y="{tallest + 41}" text-anchor="middle">Score</text>')
    words = "; ".join(f"{count} scored {score}" for score, count in sorted(counts.items()))
    drawing = f"<title>{words}</title>{''.join(shapes)}"
    return f'<svg width="{width}" height="{tallest + 45}" role="img">{drawing}</svg>'


def _mistakes(marks: list[Mark]) -> str:
    """Mistakes that differ only in a student's own numbers count as one."""
    alike = defaultdict(list)
    for mark in marks:
        if mark.feedback.outcome is Outcome.WRONG:
            alike[_NUMBER.sub("", mark.feedback.mistake)].append(mark.feedback.mistake)
    groups = sorted(alike.values(), key=len, reverse=True)
    items = [f"<b>{len(group)}</b>{escape(_in_common(group))}" for group in groups]
    if rarer := sum(map(len, groups[MOST_MISTAKES:])):
        folded = f"<summary>Other mistakes: {rarer}</summary>{bullets(items[MOST_MISTAKES:])}"
        return f"{bullets(items[:MOST_MISTAKES])}<details>{folded}</details>"
    return bullets(items)


def _in_common(texts: list[str]) -> str:
    """
    >>> _in_common(["At 5%, p = 0.02.", "At 5%, p = 0.031."])
    'At 5%, p = ….'
    """
    pieces = zip(*map(_NUMBER.split, texts), strict=False)
    return "".join(versions[0] if len(set(versions)) == 1 else "…" for versions in pieces)


def _remarks(everyone: list[Marked]) -> str:
    unmarked_first = sorted((one for one in everyone if one.remarks), key=lambda one: bool(one.marks))
    rows = [[escape(one.file), escape(" ".join(one.remarks))] for one in unmarked_first]
    if not rows:
        return ""
    listing = table(["File", "Remarks"], rows, "marks")
    return (
        f"<h2>To look at</h2><details><summary>Files with remarks: {len(rows)}</summary>{listing}</details>"
    )
