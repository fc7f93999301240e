"""Nothing but statistics should earn a mark."""

import re
from collections import Counter
from functools import cache

import numpy as np
import pytest

from fourfold.exercises import BuildTable, Choice
from fourfold.exercises.sets.catalogue import TOPICS
from tests.exercises.solving import SEPARATE_PROBLEMS, every, right_option, versions
from tests.promises.observe import MANY_SEEDS

pytestmark = pytest.mark.slow

HEDGES = (
    r"\b(may|might|could|can|about|roughly|nearly|probably|seems?|tends?|suggests?|some|little|rather|though"
    r"|often|hardly|evidence|compatible|enough)\b"
)
ABSOLUTES = r"\b(always|never|all|every|only|exactly|none|nothing|must|cannot|shown?|shows|whatever)\b"


def count(pattern):
    return lambda text, _: len(re.findall(pattern, text))


def rank_by_length(rank):
    return lambda text, texts: len(text) == sorted(map(len, texts))[rank]


def shared_words(text, texts):
    return sum(len(set(text.split()) & set(other.split())) for other in texts if other != text)


# Each rule scores an option, and picks the highest. Ties are broken by a fair draw.
RULES = {
    "longest": rank_by_length(-1),
    "second longest": rank_by_length(-2),
    "second shortest": rank_by_length(1),
    "shortest": rank_by_length(0),
    "most words": count(r"\S+"),
    "fewest words": lambda text, _: -len(text.split()),
    "most hedged": count(HEDGES),
    "least hedged": lambda text, _: -len(re.findall(HEDGES, text)),
    "fewest absolutes": lambda text, _: -len(re.findall(ABSOLUTES, text)),
    "most commas": count(","),
    "gives no reason": lambda text, _: "since" not in text,
    "most like the others": shared_words,
    **{f"letter {'abcd'[k]}": lambda text, texts, k=k: texts.index(text) == k for k in range(4)},
}


@cache
def gains(problem):
    """For each rule, its chance of picking the right option, less that of a blind guess."""
    texts, right = list(problem.options.values()), list(problem.options).index(problem.answer)
    scores = {name: [rule(text, texts) for text in texts] for name, rule in RULES.items()}
    return {
        name: (row[right] == max(row)) / row.count(max(row)) - 1 / len(row) for name, row in scores.items()
    }


def each(kind, topic):
    """By id, every seed's version of each of the set's problems of this kind."""
    return {id: versions(topic, id, MANY_SEEDS) for _, id in every(kind, [topic])}


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_no_rule_of_form_beats_a_blind_guess_by_over_ten_points(topic):
    questions = [problem for drawn in each(Choice, topic).values() for problem in drawn]
    scores = {name: np.mean([gains(problem)[name] for problem in questions]) for name in RULES}
    assert {name: score for name, score in scores.items() if score > 0.1} == {}


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_length_gives_away_no_single_question(topic):
    for id, drawn in each(Choice, topic).items():
        for name in ("longest", "shortest"):
            assert np.mean([gains(problem)[name] for problem in drawn]) <= 0.1, (id, name)


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_every_set_has_a_conclusion_that_the_study_decides(topic):
    def commonest_share(drawn):
        claims = Counter(re.sub(r"[\d.]+", "", re.split("[,:]| by a ", right_option(p))[0]) for p in drawn)
        return max(claims.values()) / len(drawn)

    assert min(map(commonest_share, each(Choice, topic).values())) < 0.55


@pytest.mark.parametrize("topic", sorted(set(TOPICS) - {"two_sample_z"}))
def test_no_flaw_is_right_about_one_time_in_four(topic):
    audits = versions(topic, "audit", MANY_SEEDS)
    assert 0.15 < np.mean(["no flaw" in right_option(problem) for problem in audits]) < 0.35


def share_solved(table, drawn):
    """Many seeds can share a question, which then need be judged only once."""
    distinct = {problem.prompt: problem for problem in drawn}
    solved = {prompt for prompt, problem in distinct.items() if problem.judge(table)}
    return np.mean([problem.prompt in solved for problem in drawn])


def is_guessable(topic, id):
    drawn = versions(topic, id, range(110))
    tables = {str(problem.answer): problem.answer for problem in drawn[:10]}
    return any(share_solved(table, drawn[10:]) > 0.1 for table in tables.values())


def test_no_one_table_solves_a_construction_for_many_seeds():
    constructions = set(every(BuildTable))
    guessable = {key for key in constructions if is_guessable(*key)}
    # Saved answers to these two must stay right, so another problem in each set makes up for them.
    assert guessable == {("odds_ratio", "far_apart"), ("incomplete_pairs", "outweighed")}
    assert {topic for topic, _ in constructions - guessable} >= set(TOPICS)
