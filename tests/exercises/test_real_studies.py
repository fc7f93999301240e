"""What holds for every variant of a problem on a real study. `test_right_answers` solves them."""

import pytest
from pytest import approx

from fourfold.exercises import Choice, Number, problem_set
from tests.exercises.real_solving import difference, side
from tests.exercises.solving import SEPARATE_PROBLEMS, every, is_real, of_kind, problems, variants

CALCULATIONS = [(topic, id) for topic, id in every(Number) if is_real(problems(topic, 0)[id])]


@pytest.mark.parametrize("kind", [Number, Choice])
@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_each_set_has_a_real_study_of_each_kind_that_can_be_set_on_paper(topic, kind):
    assert any(is_real(problem) and not problem.definition.needs_computer for problem in of_kind(kind, topic))


@pytest.mark.parametrize(("topic", "id"), CALCULATIONS)
def test_a_calculation_has_at_least_ten_answers(topic, id):
    answers = {f"{problem.answer:.3g}" for problem in variants(topic, id)}
    assert len(answers) >= 10


@pytest.mark.parametrize(("topic", "id"), [(topic, id) for topic, id in CALCULATIONS if topic != "review"])
def test_no_mistake_earns_the_mark_unless_it_is_within_two_percent_of_the_answer(topic, id):
    """These numbers are not screened. In the review, a mistake can match one of the many suitable tests."""
    for problem in variants(topic, id):
        for remark, value in problem.mistakes.items():
            assert not problem.judge(f"{value:.3g}") or value == approx(problem.answer, rel=0.02), remark


def test_another_valid_interval_earns_the_mark():
    for problem in variants("two_sample_z", "real_limit"):
        for method in ("newcomb", "agresti-caffo"):
            assert problem.judge(f"{side(problem, difference(problem, method)):.3g}")


def test_students_with_the_same_study_keep_their_own_answers():
    first, second = (problem_set("chi_square", "s1")["real_fit"] for _ in range(2))
    first.check(first.answer)
    assert second.latest is None
