"""A problem uses the standard terms, needs no later lesson, and names the method that its answer needs."""

import re

import pytest
from scipy.stats.contingency import expected_freq

from fourfold.exercises.sets.catalogue import SETS, TOPICS
from tests.exercises.solving import numbers_in, problems, right_option, table_in, versions

SEEDS = range(10)
PRIVATE_WORDS = re.compile(
    r"\b((?<!error )rates?|shares?|gaps?|luck|false alarm|cautious|curve|movers|singles|shuffle|promise"
    r"|adjusted residual|table of pairs|flat line|free fit|5% points?|9\d% interval|upside down)\b"
)
# A term, and the lesson that teaches it.
TAUGHT_IN = {"pooled": 2, "X²": 3, "discordant": 4, "kappa": 4, "Bowker": 5, "EM": 7, "restricted fit": 7}


def teaching(problem):
    return f"{problem.prompt} {problem.hint()} {problem.solution()}"


@pytest.mark.parametrize("topic", SETS)
def test_no_private_word_stands_for_a_standard_term(topic):
    for problem in problems(topic, 0):
        replies = list(getattr(problem, "mistakes", ()))
        replies += [problem.judge(letter).remark for letter in problem.options]
        assert PRIVATE_WORDS.findall(" ".join([teaching(problem), *replies])) == [], problem.id


@pytest.mark.parametrize(("lesson", "topic"), list(enumerate(TOPICS[:5], 1)))
def test_the_first_five_lessons_need_neither_a_later_lesson_nor_python(lesson, topic):
    later = [term for term, taught_in in TAUGHT_IN.items() if taught_in > lesson]
    for problem in (problem for seed in SEEDS for problem in problems(topic, seed)):
        text = teaching(problem)
        assert [term for term in later if re.search(rf"\b{term}(?!\w)", text)] == [], problem.id
        if ".sf(" in text:
            assert "explore.tail_areas()" in text.partition(".sf(")[0]


def test_only_fishers_p_value_is_said_to_be_conditional_on_the_marginal_totals():
    for topic, id in (
        ("fisher_exact", "meaning"),
        ("chi_square", "meaning"),
        ("marginal_homogeneity", "meaning"),
    ):
        for option in map(right_option, versions(topic, id, SEEDS)):
            assert ("marginal totals" in option) == (topic == "fisher_exact")
            assert not ("marginal totals" in option and "repeats" in option)


def test_a_small_study_is_judged_by_an_exact_test_and_v_by_no_cut_off():
    small = versions("chi_square", "evidence_and_strength", range(20))
    assert {"exact test" in problem.prompt for problem in small} == {True, False}
    for problem in small:
        assert ("exact test" in problem.prompt) == (numbers_in(problem)[2] < 60)
        claims = {(x.split(", ")[0], x.split("V is about ")[1][:4]) for x in problem.options.values()}
        assert len(claims) == 4


@pytest.mark.parametrize("id", ["audit", "real_conclusion"])
def test_cochrans_rule_leads_to_the_same_option_as_the_expected_count_condition(id):
    for problem in versions("chi_square", id, SEEDS):
        expected = expected_freq(table_in(problem))
        fails_cochran = expected.min() < 1 or (expected < 5).mean() > 0.2
        assert fails_cochran == bool(re.search("too small|exact test", right_option(problem)))


@pytest.mark.parametrize(
    ("topic", "id", "words"),
    [
        ("fisher_exact", "conclusion", "Fisher's exact test with the probability rule"),
        ("fisher_exact", "real_conclusion", "Fisher's exact test was chosen in advance"),
        ("marginal_homogeneity", "real_conclusion", "at least 10 discordant pairs"),
        ("review", "small_table", "only if every expected count for that test is at least 5"),
    ],
)
def test_a_prompt_names_its_method_where_another_could_lead_to_another_answer(topic, id, words):
    assert words in problems(topic, 0)[id].prompt
