"""How each step of the case study is judged in the light of the student's other answers."""

from itertools import product

import numpy as np
import pytest
import scipy.stats
from statsmodels.stats.contingency_tables import Table2x2

from fourfold.exercises import problem_set
from fourfold.exercises.topics.case_study.accounts import Scenario
from tests.exercises.case_solving import (
    ANALYSIS,
    CONCLUSION,
    COUNT,
    EFFECT,
    INTERVAL,
    PVALUE,
    answered,
    as_pairs,
    by_group,
    concluded,
    each_design,
    for_any_counts,
    for_large_counts,
    for_pairs,
    letter,
    pearson,
    short,
    sides,
    solved,
    study_of,
    subjects,
    totals,
    valid_reports,
)

# With these seeds no two measures, and no valid and invalid method, give nearly the same numbers.
LARGE, SMALL = "s9007", "18"


def opened(seed):
    """A study of two groups, and its cleaned table."""
    study = problem_set("case_study", seed)
    return study, by_group(subjects(study), sides(study))


def reported(study, report):
    return [
        study[step].check(short(x)) for step, x in zip((EFFECT, INTERVAL, PVALUE), report[1:], strict=True)
    ]


@each_design
def test_each_valid_ci_passes_with_its_own_measure_and_test_and_with_no_other_measure(design):
    study = study_of(design)
    reports = valid_reports(design, subjects(study), sides(study))
    for name, report in reports.items():
        assert [(x.correct, x.slips) for x in reported(study, report)] == [(True, frozenset())] * 3, name
        for other in reports.values():
            feedback = study[INTERVAL].check(short(other.limits))
            assert feedback.correct == (other.measure == report.measure)
            named = f"CI is for the {other.measure}", f"your estimate is the {report.measure}"
            assert feedback or all(words in feedback.message for words in named)


def test_the_ci_must_have_the_direction_of_the_estimate_or_that_of_the_question():
    study, counts = opened(LARGE)
    tables = [Table2x2(counts[::rows, ::columns]) for rows, columns in product((1, -1), repeat=2)]
    for measure, estimated, covered in product(("riskratio", "oddsratio"), tables, tables):
        study[EFFECT].check(short(getattr(estimated, measure)))
        feedback = study[INTERVAL].check(short(getattr(covered, f"{measure}_confint")()))
        allowed = getattr(estimated, measure), getattr(tables[0], measure)
        assert feedback.correct == np.isclose(allowed, getattr(covered, measure)).any()
        assert feedback or "way round" in feedback.message


@pytest.mark.parametrize("estimate", [None, "large", "0.1 or 0.2", 98765])
def test_while_the_measure_is_unknown_any_valid_ci_passes_with_a_reminder(estimate):
    study, counts = opened(LARGE)
    assert not study[EFFECT].check(estimate)
    for report in for_large_counts(counts).values():
        feedback = study[INTERVAL].check(short(report.limits))
        assert feedback and f"Your CI is for the {report.measure}" in feedback.message


def test_a_miscalculated_estimate_that_is_only_near_a_slip_does_not_cost_the_ci_too():
    study, counts = opened(LARGE)
    near_miss = study[EFFECT].check(round(1.008 / Table2x2(counts).riskratio, 3))
    assert "wrong way round" in near_miss.message
    assert study[INTERVAL].check(short(Table2x2(counts).oddsratio_confint()))


def test_an_estimate_that_fits_two_measures_allows_the_ci_of_either():
    study = problem_set("case_study", "21")
    frame = subjects(study)
    matched = for_pairs(as_pairs(frame))["matched Wald"]
    _, katz, woolf = for_large_counts(totals(frame[frame.isna().any(axis=1)])).values()
    assert short(matched.estimate) == short(woolf.estimate)
    assert (
        "the marginal odds ratio or the matched-pairs odds ratio"
        in study[EFFECT].check(short(woolf.estimate)).message
    )
    assert [study[INTERVAL].check(short(x.limits)).correct for x in (matched, woolf, katz)] == [
        True,
        True,
        False,
    ]


def test_the_summary_judges_the_ci_by_the_latest_estimate_in_whatever_order_they_ran():
    study, counts = opened(LARGE)
    wald, _, woolf = for_large_counts(counts).values()
    assert study[INTERVAL].check(short(wald.limits))
    assert "the odds ratio, so your CI must" in study[EFFECT].check(f"OR = {woolf.estimate:.3f}").message
    assert "Not right yet: problem 4." in study.summary().standings
    study[EFFECT].check(short(wald.estimate))
    assert "Right: problems 3, 4." in study.summary().standings


def test_a_marginal_odds_ratio_is_not_the_matched_one():
    study = problem_set("case_study", "s11")
    frame = subjects(study)
    matched = for_pairs(as_pairs(frame))["matched Wald"]
    assert short(matched.pvalue) == 0.0239 and study[PVALUE].check(0.0239)
    assert study[EFFECT].check(short(Table2x2(totals(frame)).oddsratio))
    assert "is for the matched-pairs odds ratio" in study[INTERVAL].check(short(matched.limits)).message


@pytest.mark.parametrize("method", ["Wald", "Katz", "Woolf"])
def test_a_large_sample_ci_and_its_test_cost_one_mark_on_small_counts(method):
    study, counts = opened(SMALL)
    estimate, interval, pvalue = reported(study, for_large_counts(counts)[method])
    assert estimate and not interval and "expected count is below 5" in interval.message
    assert pvalue and "already cost a mark" in pvalue.message
    instead = {"Wald": "Newcombe's CI", "Katz": "Koopman's CI", "Woolf": "the exact CI"}[method]
    assert f"in the next step give {instead}" in estimate.message
    assert instead in interval.message and instead in study[INTERVAL].hint()


def test_on_small_counts_a_score_test_passes_only_with_its_own_ci():
    study, counts = opened(SMALL)
    reports = for_any_counts(counts)
    assert "an exact test is safer" in reported(study, reports["Koopman"])[-1].message
    reported(study, reports["exact"])
    assert not study[PVALUE].check(short(pearson(counts)))


def test_the_test_of_a_reversed_relative_risk_costs_no_second_mark():
    study, counts = opened(LARGE)
    assert [x.correct for x in reported(study, for_large_counts(counts[:, ::-1])["Katz"])] == [
        False,
        True,
        True,
    ]


def test_the_choice_of_analysis_asks_about_the_counts_by_which_it_is_judged():
    study = problem_set("case_study", SMALL)
    assert "counts in the cleaned file" in study[ANALYSIS].prompt
    uncleaned, large = subjects(study, code_as="no"), letter(study[ANALYSIS], "Pearson")
    assert scipy.stats.contingency.expected_freq(by_group(uncleaned, sides(study))).min() >= 5
    assert "check how you cleaned" in study[ANALYSIS].check(large).message
    assert not study[COUNT].check(len(uncleaned))
    assert "Right: problem 2." in study.summary().standings


def test_a_slip_in_cleaning_that_first_shows_in_the_choice_is_not_charged_again():
    study = problem_set("case_study", SMALL)
    counts = by_group(subjects(study, code_as="no"), sides(study))
    checks = answered(study, len(subjects(study)), "Pearson", for_large_counts(counts)["Woolf"][1:])
    assert [check.correct for check in checks] == [True, False, True, True, True, True]


@pytest.mark.parametrize("design", [Scenario.SMALL_SAMPLES, Scenario.PAIRS_WITH_GAPS, Scenario.CONFOUNDED])
def test_nothing_that_fits_a_wrong_choice_is_plainly_right(design):
    study = study_of(design)
    frame = subjects(study)
    counts = totals(frame) if design.is_paired else by_group(frame, sides(study))
    _, estimate, limits, _ = for_large_counts(counts)["Woolf"]
    checks = answered(study, len(frame), "Pearson", (estimate, limits, pearson(counts)))
    assert all(check.correct and checks[ANALYSIS].slips & check.slips for check in checks[INTERVAL:])
    assert "still wrong" in checks[CONCLUSION].message


def test_a_p_value_that_fits_a_valid_test_too_is_said_to_fit_both():
    study, counts = opened("175")
    yates = short(scipy.stats.chi2_contingency(counts).pvalue)
    assert yates == pytest.approx(scipy.stats.fisher_exact(counts).pvalue, rel=0.01)
    assert study[PVALUE].check(yates).message == "✓ Right."
    study[ANALYSIS].check(letter(study[ANALYSIS], "Pearson"))
    feedback = study[PVALUE].check(yates)
    assert feedback and all(
        x in feedback.message for x in ("that you chose", "Fisher's exact test", "still wrong")
    )
    assert "still wrong" in study[CONCLUSION].check(concluded(study, yates)).message


def test_a_ci_that_fits_a_valid_method_too_is_said_to_fit_both():
    study = problem_set("case_study", "326")
    frame = subjects(study)
    limits = short(for_large_counts(totals(frame))["Wald"].limits)
    assert study[INTERVAL].check(limits) and not study[INTERVAL].latest.slips
    study[ANALYSIS].check(letter(study[ANALYSIS], "Pearson"))
    assert "happens to fit a valid method" in study[INTERVAL].check(limits).message


def test_a_valid_analysis_after_a_wrong_choice_is_plainly_right():
    study, counts = opened(SMALL)
    checks = answered(study, counts.sum(), "Pearson", for_any_counts(counts)["exact"][1:])
    assert [(check.correct, check.slips) for check in checks[EFFECT:]] == [(True, frozenset())] * 4


@each_design
def test_a_valid_ci_may_have_two_decimals_and_is_blamed_on_no_slip_with_one(design):
    study = study_of(design)
    assert "three significant digits" in study[INTERVAL].prompt
    for report in valid_reports(design, subjects(study), sides(study)).values():
        assert study[INTERVAL].check(np.round(report.limits, 2))
        coarse = study[INTERVAL].check(np.round(report.limits, 1))
        assert not coarse.slips and (coarse or "rounded too far" in coarse.message)


def test_a_difference_may_have_limits_in_whole_points_if_they_are_rounded_correctly():
    study, counts = opened(LARGE)
    assert np.round(100 * np.array(for_any_counts(counts)["Newcombe"].limits)).tolist() == [-27, -3]
    assert study[INTERVAL].check([-27, -3]) and study[INTERVAL].check([-0.27, -0.03])
    assert not study[INTERVAL].check([-27, -4]) and not study[INTERVAL].check([-0.27, -0.028])
    assert "rounded too far" in study[INTERVAL].check([-0.3, -0.03]).message


@pytest.mark.parametrize(("seed", "words"), [("s11", "If yours is the"), ("s26", "But the course")])
def test_a_marginal_ratio_of_pairs_is_always_warned_of(seed, words):
    """With s11, a ratio from independent parts of the data is within 1%."""
    study = problem_set("case_study", seed)
    table = Table2x2(totals(subjects(study).dropna()))
    for estimate in (table.riskratio, table.oddsratio):
        feedback = study[EFFECT].check(short(estimate))
        assert feedback and words in feedback.message and "no CI for that estimate" in feedback.message
        assert feedback.message.endswith("the matched-pairs odds ratio here instead.")
    limits = for_pairs(as_pairs(subjects(study)))["matched exact"].limits
    assert "is the marginal odds ratio" in study[INTERVAL].check(short(limits)).message


def test_the_difference_between_all_the_responses_may_take_a_paired_ci():
    study = problem_set("case_study", "s11")
    frame = subjects(study)
    feedback = study[EFFECT].check(short(for_large_counts(totals(frame))["Wald"].estimate))
    assert feedback and "paired difference will do" in feedback.message and "instead" not in feedback.message
    assert study[INTERVAL].check(short(for_pairs(as_pairs(frame))["Wald"].limits))


@pytest.mark.parametrize(
    ("seed", "design", "method"),
    [("s31", Scenario.CASE_CONTROL, "Katz"), ("s22", Scenario.CONFOUNDED, "Woolf")],
)
def test_a_valid_ci_after_a_wrong_estimate_earns_its_mark(seed, design, method):
    study, counts = opened(seed)
    assert not study[EFFECT].check(short(for_large_counts(counts)[method].estimate))
    feedback = study[INTERVAL].check(short(solved(design, subjects(study), sides(study))[1]))
    assert feedback and not feedback.slips and "your estimate that must be corrected" in feedback.message


def test_a_mismatch_never_suggests_changing_to_an_invalid_ci():
    study, counts = opened("s22")
    study[ANALYSIS].check(letter(study[ANALYSIS], "Pearson"))
    assert study[EFFECT].check(short(Table2x2(counts).oddsratio))
    feedback = study[INTERVAL].check(short(solved(Scenario.CONFOUNDED, subjects(study), sides(study))[1]))
    assert not feedback and "is the marginal odds ratio. Change the estimate" in feedback.message


def test_no_test_is_said_to_be_chosen_that_was_not():
    study = problem_set("case_study", "s42")
    study[ANALYSIS].check(letter(study[ANALYSIS], "Fisher"))
    feedback = study[PVALUE].check(short(scipy.stats.fisher_exact(totals(subjects(study))).pvalue))
    assert feedback and "analysis that you chose. It happens" in feedback.message
