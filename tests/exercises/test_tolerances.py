"""Where each verdict on a number begins and ends, and which numbers are fit to be set."""

import math
from functools import partial

import pytest
from pytest import approx
from scipy.stats import norm

from fourfold.exercises import Number
from fourfold.exercises.helpers import rounding
from fourfold.exercises.kinds.screening import LONG, SHORT, are_distinct
from fourfold.exercises.sets.catalogue import TOPICS
from tests.exercises.solving import every, of_kind, problems

calculation = partial(Number, "Find p.", asks_for="p-value")

VERDICTS = {
    "own working": "rough",
    "✓": "right",
    "rounded too far": "too round",
    "is close": "close",
    "percentage": "percentage",
    "sign is": "sign",
    "whole number": "not whole",
    "nor one of": "wrong",
}


def verdicts(given, answer, by_hand=(), **mistakes):
    """A word for the feedback on each of the answers given. A mistake is known by its keyword."""
    problem = calculation(answer, mistakes, also_right=by_hand)
    feedbacks = (problem.judge(value) for value in given)
    return [next((v for k, v in VERDICTS.items() if k in f.message), f.mistake) for f in feedbacks]


@pytest.mark.parametrize("scale", ["e-5", "", "e3"])
@pytest.mark.parametrize("sign", ["", "-"])
def test_a_number_is_right_to_two_digits_or_when_out_by_one_in_the_third(sign, scale):
    expected = {"1.2": "right", "1.23": "right", "1.234": "right", "1.22": "rough", "1.24": "rough"}
    expected |= {"1.21": "close", "1.25": "close", "1.20": "close", "1.3": "wrong", "1": "too round"}
    given = [f"{sign}{digits}{scale}" for digits in expected]
    assert verdicts(given, float(f"{sign}1.2341{scale}")) == list(expected.values())


def test_a_half_may_be_rounded_either_way():
    assert verdicts([0.12, 0.13], 0.125) == ["right"] * 2
    assert verdicts([0.12, 0.13], 0.12501) == ["close", "right"]
    assert verdicts([0.2, 0.3], 0.25) == ["too round"] * 2
    assert verdicts([0.2, 0.3], 0.26) == ["wrong", "too round"]


def test_digits_past_the_sixth_do_not_count():
    assert verdicts([1.23456999, 1.23458], 1.23456789) == ["right", "rough"]


def test_between_two_results_by_hand_a_number_must_be_within_half_a_percent_of_one():
    given = [8.039, 8.042, 8.457, 8.459]
    assert verdicts(given, 8.0, by_hand=[8.5]) == ["rough", "close", "wrong", "rough"]


def test_beyond_the_results_by_hand_only_the_last_digit_may_slip():
    given = [7.484, 7.486, 8.514, 8.516]
    assert verdicts(given, 8.0, by_hand=[8.5, 7.5]) == ["wrong", "rough", "rough", "wrong"]


def test_a_mistake_is_named_within_one_and_a_half_percent():
    given = [-3.939, -3.941, -4.059, -4.061]
    assert verdicts(given, 9.0, slip=-4.0) == ["wrong", "slip", "slip", "wrong"]


def test_of_two_mistakes_the_nearer_is_named():
    assert verdicts([4.011, 4.029], 9.0, low=4.0, high=4.04) == ["low", "high"]


def test_a_number_is_close_within_five_percent():
    assert verdicts([7.59, 7.61, 8.39, 8.43], 8.0) == ["wrong", "close", "close", "wrong"]


def test_a_percentage_or_a_reversed_sign_is_named_within_one_and_a_half_percent():
    assert verdicts([39.3, 39.41, 40.59, 40.7], 0.4) == ["wrong", "percentage", "percentage", "wrong"]
    assert verdicts([-0.393, -0.395, -0.405, -0.407], 0.4) == ["wrong", "sign", "sign", "wrong"]
    assert verdicts([100], 1.0) == verdicts([-150], -1.5) == ["wrong"]  # These cannot be shares.


def test_when_a_mistake_and_honest_rounding_give_the_same_digits_the_student_gets_the_mark():
    assert verdicts([4.52, 4.5204, 4.5235], 4.4, by_hand=[4.5204], slip=4.5235) == ["rough", "rough", "slip"]


def test_two_digits_that_could_be_a_mistake_or_honest_work_are_too_few():
    assert verdicts([4.5], 4.4, by_hand=[4.46], slip=4.54) == ["too round"]
    assert verdicts([4.5], 4.4, by_hand=[4.46]) == ["rough"]
    assert verdicts([4.5], 4.4, slip=4.54) == ["slip"]


def test_two_digits_are_first_read_as_three_that_end_in_zero():
    assert verdicts([4.5], 4.4, by_hand=[4.503], slip=4.501) == ["rough"]
    assert verdicts([4.5], 4.4, by_hand=[4.46], slip=4.501) == ["slip"]


def test_the_last_digit_may_not_slip_towards_a_nearer_mistake():
    assert verdicts([1.239, 1.247], 1.234, slip=1.25) == ["rough", "slip"]


def test_a_whole_number_must_be_exact():
    given = [200, "200.0", 201, 199, 200.2, 300, 301, -200]
    expected = ["right", "right", "right", "wrong", "not whole", "slip", "wrong", "sign"]
    assert verdicts(given, 200, by_hand=[201], slip=300) == expected


def test_a_rough_answer_and_the_solution_give_the_number_in_full():
    problem = calculation(-1.23412, solution="So z is")
    assert problem.judge(-1.24).message == "✓ Right. Our own working gives −1.234."
    assert problem.solution == "So z is **−1.234**."
    assert "three significant digits" in problem.instruction
    assert "whole number" in calculation(7).paper_instruction


def test_extra_mistakes_are_named_but_have_no_say_in_the_draw():
    problem = calculation(2.5, {"a": 4.2}, gap=SHORT, extra_mistakes=lambda: {"b": 2.5, "c": math.inf})
    assert problem.mistakes == {"a": 4.2, "b": 2.5}
    assert problem.reason_to_draw_again() is None
    assert "told from its mistakes" in calculation(2.5, {"b": 2.5}, gap=SHORT).reason_to_draw_again()


@pytest.mark.parametrize(
    ("steps", "value", "rounded"),
    [
        (rounding.COUNT, 123.4567, {123, 123.5, 123.46}),
        (rounding.TERM, 0.045678, {0.05, 0.046, 0.0457}),
        (rounding.PROPORTION, 0.0045678, {0.005, 0.0046, 0.00457}),
        (rounding.ROUGH_PROPORTION, 0.45678, {0.46, 0.457, 0.4568}),
        (rounding.kept_to(places=(1,)), 12.25, {12.2, 12.3}),
        (rounding.kept_to(places=(1,)), -12.25, {-12.2, -12.3}),
        (rounding.kept_to(places=(1,)), 12.2499, {12.2}),
        (rounding.kept_to(places=(2,)), 1.005, {1.0, 1.01}),  # As a float, this is a little below the half.
        (rounding.kept_to(places=(2,)), 2.675, {2.67, 2.68}),
    ],
)
def test_a_step_may_be_kept_whole_or_rounded_as_people_and_programs_round(steps, value, rounded):
    assert {keep(value) for keep in steps} == {value, *rounded}


def test_each_kind_of_step_is_rounded_in_every_way():
    steps = rounding.kept_to(places=(0,)), rounding.kept_to(digits=(1,))
    results = rounding.with_rounded_steps(lambda first, second: first(1.25) + second(14), *steps)
    assert set(results()) == {15.25, 15, 11.25, 11}


@pytest.mark.parametrize(("rate", "accepted"), [(0.304, True), (0.254, False)])
def test_a_whole_percentage_is_accepted_if_it_moves_the_result_by_under_one_and_a_half_percent(
    rate, accepted
):
    assert (
        round(rate, 2) in rounding.with_rounded_steps(lambda keep: keep(rate), rounding.ROUGH_PROPORTION)()
    ) == accepted


def test_a_rounding_that_is_allowed_may_move_the_result_by_any_amount():
    assert 0.001 in rounding.with_rounded_steps(lambda keep: keep(0.0014), rounding.ROUGH_PROPORTION)()


@pytest.mark.parametrize("topic", TOPICS)
def test_every_route_by_hand_leads_to_the_answer_and_no_rounding_strays_far(topic):
    for problem in (*of_kind(Number, topic, 0), *of_kind(Number, topic, 1)):
        if results := problem.problem._key.also_right():
            errors = [abs(result / problem.answer - 1) for result in results]
            assert min(errors) < 1e-4, problem.id  # Some routes take z as 1.96.
            assert max(errors) < 0.05 or "accepted too" in problem.prompt, problem.id


@pytest.mark.slow
@pytest.mark.parametrize(("topic", "id"), every(Number))
def test_the_accepted_ranges_hold_the_answer_and_are_right_from_end_to_end(topic, id):
    for seed in range(40):
        problem = problems(topic, seed)[id]
        assert any(low <= problem.answer <= high for low, high in problem.accepted_ranges), seed
        for low, high in problem.accepted_ranges:
            assert [
                x for x in (low, (low + high) / 2, high) if not (problem.judge(repr(x)) and problem.judge(x))
            ] == [], seed


@pytest.mark.parametrize("z", [1.2345, -1.2345])
def test_a_normal_table_has_z_to_two_decimals_and_areas_to_four_or_five(z):
    areas = [round(norm.sf(kept), places) for kept in (1.2345, 1.23) for places in (4, 5, 16)]
    assert sorted(rounding.from_normal_table(z)) == approx(sorted(2 * area for area in areas))


@pytest.mark.parametrize(
    ("answer", "mistakes", "gap", "distinct"),
    [
        (200, [201, 202], SHORT, True),
        (200, [200], SHORT, False),
        (200, [201, 201], SHORT, False),
        (1.234, [], SHORT, True),
        (1.234, [math.nan], SHORT, False),
        (math.inf, [], SHORT, False),
        # Rounded to two digits, the answer could be the mistake.
        (1.234, [1.16], SHORT, False),
        (1.234, [1.15], SHORT, False),
        (1.234, [1.14], SHORT, True),
        (12.34, [11.6], SHORT, False),
        (12.34, [11.4], SHORT, True),
        # So it could when rounded to two decimals or, if it is below 0.01, to three.
        (0.0123, [0.006], SHORT, False),
        (0.0123, [0.004], SHORT, True),
        (0.01, [0.0123], SHORT, False),
        (0.0083, [0.0123], SHORT, True),
        (0.0083, [0.0077], SHORT, False),
        (0.00123, [], SHORT, True),
        (0.00043, [], SHORT, False),  # To three decimals, it is 0.
        # A mistake lies within the gap, or just outside it.
        (8.449, [8.49], SHORT, False),
        (8.449, [8.495], SHORT, True),
        (8.449, [8.57], LONG, False),
        (8.449, [8.58], LONG, True),
        (840.46, [844.7], SHORT, False),  # It does so only when the answer is rounded to four digits.
        (840.46, [844.75], SHORT, True),
        # A single digit, such as 0.3, is too few to show a number that is not within the gap of it.
        (0.3004, [], SHORT, True),
        (0.304, [], SHORT, False),
        (0.0304, [], SHORT, True),
        (1.234, [0.3], SHORT, False),
        (1.234, [0.03], SHORT, True),
        (1.234, [0.0], SHORT, False),
        # At three digits, two mistakes are the same.
        (1.234, [5.671, 5.674], SHORT, False),
        (1.234, [5.671, 5.684], SHORT, True),
    ],
)
def test_numbers_are_set_only_if_the_answer_and_each_mistake_can_be_told_apart(
    answer, mistakes, gap, distinct
):
    assert are_distinct(answer, mistakes, gap) == distinct
    assert are_distinct(-answer, [-mistake for mistake in mistakes], gap) == distinct
