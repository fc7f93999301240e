"""Nothing but statistics should earn a mark."""

import re
from collections import Counter, defaultdict
from functools import cache

import numpy as np
import pytest

from fourfold.exercises.kinds.build_table import BuildTable
from fourfold.exercises.kinds.choice import Choice
from fourfold.exercises.sets import TOPICS
from tests.exercises.solving import SEPARATE_PROBLEMS, options_in, problems, right_option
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
    "longest": rank_by_length(3),
    "second longest": rank_by_length(2),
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
    **{f"letter {'abcd'[k]}": lambda text, texts, k=k: text == texts[k] for k in range(4)},
}


@cache
def chances(problem):
    """For each rule, the chance that it picks the right option."""
    options = options_in(problem)
    texts, right = list(options.values()), list(options).index(problem.answer)
    scores = {name: [rule(text, texts) for text in texts] for name, rule in RULES.items()}
    return {name: (row[right] == max(row)) / row.count(max(row)) for name, row in scores.items()}


def each(kind, topic):
    """For each place in the set that holds this kind of problem, every seed's version of it."""
    places = zip(*(problems(topic, seed) for seed in MANY_SEEDS), strict=True)
    return {versions[0].place.number: versions for versions in places if isinstance(versions[0], kind)}


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_no_rule_of_form_scores_above_35_percent(topic):
    questions = [problem for versions in each(Choice, topic).values() for problem in versions]
    scores = {name: np.mean([chances(problem)[name] for problem in questions]) for name in RULES}
    assert {name: score for name, score in scores.items() if score > 0.35} == {}


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_length_gives_away_no_single_question(topic):
    for number, versions in each(Choice, topic).items():
        for name in ("longest", "shortest"):
            assert np.mean([chances(problem)[name] for problem in versions]) <= 0.35, (number, name)


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_every_set_has_a_conclusion_that_the_study_decides(topic):
    def commonest_share(versions):
        claims = Counter(re.sub(r"[\d.]+", "", re.split("[,:]| by a ", right_option(p))[0]) for p in versions)
        return max(claims.values()) / len(versions)

    assert min(map(commonest_share, each(Choice, topic).values())) < 0.55


@pytest.mark.parametrize("topic", sorted(set(TOPICS) - {"two_sample_z"}))
def test_no_flaw_is_right_about_one_time_in_four(topic):
    (audits,) = (
        versions for versions in each(Choice, topic).values() if "if there is one" in versions[0].prompt
    )
    assert 0.15 < np.mean(["no flaw" in right_option(problem) for problem in audits]) < 0.35


def share_solved(table, versions):
    """Many seeds can share a question, which then need be judged only once."""
    distinct = {problem.question: problem for problem in versions}
    solved = {question for question, problem in distinct.items() if problem.judge(table)}
    return np.mean([problem.question in solved for problem in versions])


def test_no_one_table_solves_a_sets_last_construction_for_many_seeds():
    shares = defaultdict(dict)
    for topic in TOPICS:
        for number, versions in each(BuildTable, topic).items():
            tables = {str(problem.answer): problem.answer for problem in versions[:10]}
            shares[topic][number] = max(share_solved(table, versions[10:110]) for table in tables.values())
    assert {topic for topic, places in shares.items() if places[max(places)] > 0.1} == set()
    # Saved answers to these two must stay right, so a later problem in each set makes up for them.
    guessable = {(topic, k) for topic, places in shares.items() for k, share in places.items() if share > 0.1}
    assert guessable == {("odds_ratio", 6), ("incomplete_pairs", 7)}
