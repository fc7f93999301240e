"""Honest work passes, a near neighbour does not, and any form of answer gets a verdict or advice."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from scipy.stats.contingency import expected_freq, odds_ratio
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.stats.contingency_tables import mcnemar
from statsmodels.stats.proportion import confint_proportions_2indep

from fourfold import Table
from fourfold.exercises import Number, problem_set
from fourfold.exercises.judging.receipt import receipts_in
from tests.exercises.solving import is_paired, numbers_in, problems, table_in

SEEDS = range(200)


def three_digits(value):
    return float(f"{value:.3g}")


def judged(answer, right, mistakes=()):
    return Number("Find p.", right, dict(mistakes), asks_for="p-value").judge(answer)


@pytest.mark.parametrize(
    ("answer", "correct", "words"),
    [
        *((text, True, "Right") for text in ("3.23%", "0,0323", "p = 0.0323", "P≈.0323", "1/31", "3.23e-2")),
        *((value, True, "Right") for value in (0.0323, 0.032, 0.0324, 0.032317)),
        (0.0327, False, "close"),
        (0.03, False, "rounded too far"),
        (0, False, "rounded too far"),
        (0.025, False, "one tail"),
        (3.23, False, "percentage"),
        (-0.0323, False, "sign"),
        (0.04, False, "arithmetic"),
        ("p < 0.0323", False, "single number"),
        ("p <= 0.0323", False, "single number"),
        ("0.0323 or 0.025", False, "single number"),
    ],
)
def test_rounding_and_ways_of_writing(answer, correct, words):
    feedback = judged(answer, 0.032317, {"That is one tail.": 0.025365})
    assert (feedback.correct, words in feedback.message) == (correct, True)


def test_the_last_digit_may_slip_but_one_digit_is_too_few():
    assert [judged(value, 0.0151).correct for value in (0.0152, 0.015, 0.02)] == [True, True, False]
    assert judged(0.05, 0.05003).correct  # Python drops the zeros of 0.0500.


def test_a_comma_in_a_whole_number_marks_thousands():
    assert judged("1,094", 1094).correct
    assert "whole number" in judged(1093.6, 1094).message


def test_the_reported_cases_pass():
    assert problem_set("chi_square", "s20417759")["pearson"].check(4.44)
    assert problem_set("two_sample_z", "s20417767")["tail_area"].check(0.0174)


def pearson_by_hand(p, places):
    expected = expected_freq(table_in(p)).round(places)
    return ((table_in(p) - expected) ** 2 / expected).round(places + 1).sum()


def z_by_hand(p, places):
    t = table_in(p)
    rates, pooled = (t[:, 0] / t.sum(1)).round(places + 2), round(t[:, 0].sum() / t.sum(), places + 2)
    return -np.diff(rates)[0] / round(np.sqrt(pooled * (1 - pooled) * (1 / t.sum(1)).sum()), 4)


def woolf_by_hand(p, places):
    t = table_in(p)
    logarithm = round(np.log(round(t[0, 0] * t[1, 1] / t[0, 1] / t[1, 0], places + 1)), places + 1)
    return np.exp(logarithm + 1.96 * round(np.sqrt((1 / t).round(4).sum()), places + 1))


def shift_by_hand(p, places):
    t = table_in(p)
    return round(t[0].sum() / t.sum(), places + 2) - round(t[:, 0].sum() / t.sum(), places + 2)


def kappa_by_hand(p, places):
    shares = table_in(p) / table_in(p).sum()
    observed, chance = round(np.trace(shares), places + 2), round(shares.sum(0) @ shares.sum(1), places + 2)
    return (observed - chance) / (1 - chance)


def rate_by_hand(p, places):
    intercept, slope, score, _ = numbers_in(p)
    odds = round(np.exp(slope * score - intercept), places + 1)
    return odds / (1 + odds)


def slope_by_hand(p, places):
    t = table_in(p)
    first, second = np.log((t[:, 0] / t[:, 1]).round(places + 1)).round(places + 1)
    return first - second


BY_HAND = {
    ("chi_square", "pearson"): pearson_by_hand,
    ("two_sample_z", "pooled_z"): z_by_hand,
    ("two_sample_z", "tail_area"): lambda p, places: (
        2 * round(scipy.stats.norm.sf(numbers_in(p)[0]), places + 3)
    ),
    ("odds_ratio", "woolf"): woolf_by_hand,
    ("marginal_homogeneity", "shift"): shift_by_hand,
    ("mcnemar", "agreement"): kappa_by_hand,
    ("logistic", "fitted_probability"): rate_by_hand,
    ("logistic", "two_rows"): slope_by_hand,
}


@pytest.mark.slow
@pytest.mark.parametrize(("topic", "id"), BY_HAND)
def test_rounding_along_the_way_passes_for_every_seed(topic, id):
    for seed in SEEDS:
        problem = problems(topic, seed)[id]
        for places in (1, 2):
            value = BY_HAND[topic, id](problem, places)
            assert problem.check(value), (seed, places)
            assert problem.check(three_digits(value)), (seed, places)


def g_squared(t):
    return scipy.stats.chi2_contingency(t, lambda_="log-likelihood").statistic


def corrected_wilson(p):
    successes, n = map(int, numbers_in(p)[:2])
    return scipy.stats.binomtest(successes, n).proportion_ci(method="wilsoncc").high


def on_table(solve):
    return lambda problem: solve(table_in(problem).astype(int))


# What another program gives, and words that the feedback must hold.
NEIGHBOURS = [
    ("chi_square", "pearson", on_table(g_squared), "G²"),
    ("chi_square", "pearson", on_table(lambda t: scipy.stats.chi2_contingency(t).pvalue), "the p-value"),
    ("two_sample_z", "pooled_z", on_table(lambda t: scipy.stats.chi2_contingency(t).statistic), "continuity"),
    ("two_sample_z", "wilson", corrected_wilson, "continuity"),
    ("mcnemar", "statistic", on_table(lambda t: mcnemar(t, exact=False).statistic), "continuity"),
    (
        "mcnemar",
        "statistic",
        on_table(lambda t: mcnemar(t, exact=False, correction=False).pvalue),
        "the p-value",
    ),
    ("mcnemar", "exact", on_table(lambda t: mcnemar(t, exact=False).pvalue), "continuity"),
    ("fisher_exact", "two_sided", on_table(lambda t: scipy.stats.chi2_contingency(t).pvalue), "Yates"),
    ("odds_ratio", "estimate", on_table(lambda t: odds_ratio(t).statistic), "conditional"),
    ("odds_ratio", "woolf", on_table(lambda t: odds_ratio(t).confidence_interval().high), "conditional"),
]


@pytest.mark.parametrize(("topic", "id", "solve", "words"), NEIGHBOURS)
def test_what_other_programs_give_is_named(topic, id, solve, words):
    for seed in range(5):
        problem = problems(topic, seed)[id]
        feedback = problem.check(solve(problem))
        assert (feedback.correct, words in feedback.message) == (False, True), seed


@pytest.mark.slow
def test_g_squared_passes_only_when_honest_work_gives_the_same_digits():
    versions = [problems("chi_square", seed)["pearson"] for seed in SEEDS]
    passes = [p for p in versions if p.check(f"{g_squared(table_in(p)):#.3g}")]
    assert len(passes) < 0.15 * len(versions)
    assert all(
        f"{g_squared(table_in(p)):.3g}" in {f"{value:.3g}" for value in p.accepted_values} for p in passes
    )


def test_in_the_review_any_test_that_suits_the_design_is_right():
    for seed in range(10):
        problem = problems("review", seed)["large_table"]
        t, pairs = table_in(problem), is_paired(problem)
        paired = [mcnemar(t).pvalue, mcnemar(t, exact=False).pvalue]
        unpaired = [scipy.stats.fisher_exact(t).pvalue, scipy.stats.chi2_contingency(t).pvalue]
        assert [problem.check(p).correct for p in paired + unpaired] == [pairs] * 2 + [not pairs] * 2


def test_in_the_review_any_interval_that_suits_the_design_is_right():
    for seed in range(20):
        problem = problems("review", seed)["difference_limit"]
        (a, b), (c, d) = table_in(problem)
        changes = np.repeat([0, 1, -1], [int(a + d), int(b) + 1, int(c) + 1])
        bonett_price = scipy.stats.norm.interval(0.95, changes.mean(), scipy.stats.sem(changes, ddof=0))
        for_groups = [confint_proportions_2indep(a, a + b, c, c + d, m) for m in ("newcomb", "agresti-caffo")]
        limits = np.array([bonett_price, *for_groups])[:, int("upper limit" in problem.prompt)]
        pairs = is_paired(problem)
        assert [problem.check(f"{limit:.3g}").correct for limit in limits] == [pairs, not pairs, not pairs]


def test_in_the_review_the_exact_interval_is_right_only_for_cases_and_controls():
    for seed in range(10):
        problem = problems("review", seed)["ratio_limit"]
        limit = odds_ratio(table_in(problem).astype(int)).confidence_interval().high
        assert problem.check(f"{limit:.3g}").correct == ("without it" in problem.prompt)


def test_in_the_review_the_models_odds_ratio_is_right_only_for_a_confounder():
    for seed in range(10):
        problem = problems("review", seed)["whole_effect"]
        terms = [[1, 0, 1], [1, 0, 0], [0, 1, 1], [0, 1, 0]]
        ratio = np.exp(GLM(table_in(problem), terms, Binomial()).fit().params[-1])
        assert problem.check(f"{ratio:.3g}").correct == ("then chose" in problem.prompt)


def test_unconditional_tests_are_right_on_a_large_table_too():
    problem = problem_set("review", "s77")["large_table"]
    t = table_in(problem)
    in_scipy = [scipy.stats.boschloo_exact(t.T).pvalue, scipy.stats.barnard_exact(t.T).pvalue]
    assert all(problem.check(f"{p:.3g}") for p in [0.0373, *in_scipy])


def test_cmh_is_right_for_pairs_and_for_no_other_study_without_strata():
    verdicts = set()
    for seed in range(20):
        problem = problems("review", seed)["binary_response"]
        letter = next(key for key, option in problem.options.items() if option.startswith("The Cochran"))
        study = re.search("seedlings|one eye|applicants|dentists", problem.prompt)[0]
        verdicts.add((study, problem.check(letter).correct))
    assert verdicts == {("seedlings", False), ("one eye", True), ("applicants", True), ("dentists", False)}


def test_a_ratio_is_read_from_left_to_right():
    problem = problems("odds_ratio", 0)["estimate"]
    ratio, inverse = f"{problem.answer:.3g}", f"{1 / problem.answer:.4g}"
    forms = [
        f"{ratio}:1",
        f"OR: {ratio} : 1",
        f"OR = {ratio} to 1",
        f"1:{inverse}",
        f"OR: {ratio}",
        f"1:{ratio}",
    ]
    assert [problem.check(form).correct for form in forms] == [True] * 5 + [False]


def test_a_table_may_come_in_any_form():
    problem = problems("mcnemar", 0)["same_margins"]
    (a, b), (c, d) = rows = problem.answer
    forms = [str(rows), f"{a} {b}; {c} {d}", f"{a}, {b}\n{c}, {d}", np.array(rows, dtype=float), Table(rows)]
    forms += [pd.DataFrame(rows), ((a, b), (c, d)), [np.array(row) for row in rows]]
    assert [problem.check(form).correct for form in forms] == [True] * len(forms)


def test_a_number_may_come_in_any_type():
    problem = problems("mcnemar", 0)["statistic"]
    value = three_digits(problem.answer)
    forms = [np.float32(value), np.array(value), np.array([value]), Decimal(str(value)), Fraction(str(value))]
    assert [problem.check(form).correct for form in forms] == [True] * len(forms)


def test_several_answers_get_advice():
    statistic, letter, table = (problem_set("mcnemar")[id] for id in ("statistic", "design", "same_margins"))
    assert "5/12" in statistic.check(5, 12).message
    assert "no name" in statistic.check(p=0.3).message
    assert "square brackets" in table.check([40, 27], [17, 16]).message
    assert not letter.check(letter.answer, "b")


@pytest.mark.parametrize("answer", [0.1 + 0.2, "p = 0,357", 'a "b"\n', np.eye(2), Fraction(1, 3), object()])
def test_a_receipt_is_judged_as_the_answer_was(answer):
    for problem in problem_set("mcnemar", 'Zoë "Z" \\ Ng'):
        feedback = problem.check(answer)
        (receipt,) = receipts_in(repr(feedback))
        assert (receipt.topic, receipt.seed) == ("mcnemar", 'Zoë "Z" \\ Ng')
        assert problem.judge(receipt.answer) == feedback


def test_the_unchanged_seed_is_pointed_out_by_the_first_problem_each_check_and_the_summary():
    for seed, warned in (("your ID", True), ("Your id", True), ("s1", False)):
        mine = problem_set("mcnemar", seed)
        shown = [mine[0]._repr_markdown_(), mine[3].check(1)._repr_html_(), mine.summary()._repr_html_()]
        shown += map(repr, (mine[0], mine[3].check(1), mine.summary()))
        assert ["The seed is still" in text for text in shown] == [warned] * 6
        assert not any("The seed is still" in repr(later) + later._repr_markdown_() for later in mine[1:])


def test_the_summary_says_what_is_right_and_what_is_left():
    mine = problem_set("mcnemar", "<b>s1")
    for problem in mine:
        problem.check(None)
    mine[0].check(-1)
    for k, answer in enumerate((mine[0].answer, -1, "x", mine[3].answer)):
        mine[k].check(answer)
    assert repr(mine.summary()).splitlines()[:5] == [
        f"Seed “<b>s1”: 2 of {sum(problem.is_scored for problem in mine)} right.",
        "Right: problems 1, 4.",
        "Not right yet: problem 2.",
        "Could not be read: problem 3.",
        f"Not answered: problems {', '.join(map(str, range(5, len(mine) + 1)))}.",
    ]
    assert "To hand in" in mine.summary()._repr_html_() and "<b>" not in mine.summary()._repr_html_()


def test_after_a_restart_the_summary_gives_no_score():
    text = repr(problem_set("mcnemar", "s1").summary())
    assert "0 of" not in text and "Not answered" not in text
    assert "still in their cells" in text
