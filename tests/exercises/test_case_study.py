"""The case study, solved from its account and its file alone, with pandas, SciPy, statsmodels and R."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.stats.contingency_tables import StratifiedTable, Table2x2

from fourfold import read_pairs, read_strata, read_table
from fourfold.exercises import problem_set
from fourfold.exercises.judging.receipt import receipts_in
from fourfold.exercises.topics.case_study.accounts import ACCOUNTS, Scenario
from fourfold.exercises.topics.case_study.cases import case_for
from tests.drivers.programs import run_r
from tests.exercises.case_solving import (
    ANALYSIS,
    CONCLUSION,
    COUNT,
    EFFECT,
    INTERVAL,
    PARAGRAPH,
    PVALUE,
    SEEDS,
    USUAL,
    answered,
    as_pairs,
    by_group,
    cases,
    concluded,
    each_design,
    letter,
    odds,
    paired_rates,
    pearson,
    seeds_of,
    short,
    sides,
    solved,
    study_of,
    subjects,
    totals,
    two_proportions,
)


def test_the_seeds_reach_every_account_and_give_files_of_their_own():
    assert {case.account for case in cases().values()} == set(ACCOUNTS)
    assert len({case.file.text for case in cases().values()}) == len(SEEDS)


def test_nothing_before_the_answer_names_the_design():
    names = r"pair|match|case.control|confound|strat|randomi[sz]|independent|cohort|observational"
    for account in ACCOUNTS:
        told = " ".join([account.method, account.question, *account.columns, *account.sides])
        assert not re.search(names, told, re.I)
    questions = {
        study_of(design)[step].question.partition("\n")[0]
        for design in Scenario
        for step in (ANALYSIS, INTERVAL, PVALUE)
    }
    assert len(questions) == 3


@each_design
def test_another_programs_analysis_earns_every_mark(design):
    for seed in seeds_of(design):
        study = problem_set("case_study", seed)
        frame = subjects(study)
        results = solved(design, frame, sides(study))
        checks = answered(study, len(frame), USUAL[design], results)
        assert [(check.correct, check.slips) for check in checks] == [(True, frozenset())] * 6
        assert study.summary().heading.endswith("not all checked yet.")
        assert f"analysed {len(frame)}," in study[PARAGRAPH].answer
        if design is not Scenario.PAIRS_WITH_GAPS:
            assert study[EFFECT].answer == pytest.approx(results[0])
            assert study[PVALUE].answer == pytest.approx(results[2])
        # The model answer's words must fit its interval.
        low, high = study[INTERVAL].answer
        null = 1 if design in (Scenario.CASE_CONTROL, Scenario.CONFOUNDED) else 0
        words = "insufficient evidence" if low < null < high else "higher" if results[0] > null else "lower"
        assert re.findall("insufficient evidence|higher|lower", study[PARAGRAPH].answer) == [words]


def test_the_usual_answer_for_pairs_with_gaps_is_the_maximum_of_the_likelihood():
    study = study_of(Scenario.PAIRS_WITH_GAPS)
    frame = subjects(study)
    counts = [as_pairs(frame).ravel(), *(totals(frame[frame[other].isna()]).sum(axis=0) for other in frame)]

    def cells(logits):
        return scipy.special.softmax([0, *logits]).reshape(2, 2)

    def loss(logits):
        chances = cells(logits).ravel(), cells(logits).sum(axis=0), cells(logits).sum(axis=1)
        return -sum(n @ np.log(p) for n, p in zip(counts, chances, strict=True))

    free = scipy.optimize.minimize(loss, np.zeros(3))
    equal = scipy.optimize.minimize(lambda x: loss([x[0], *x]), np.zeros(2))
    assert study[EFFECT].answer == pytest.approx(cells(free.x)[0, 1] - cells(free.x)[1, 0], rel=1e-3)
    assert study[PVALUE].answer == pytest.approx(scipy.stats.chi2.sf(2 * (equal.fun - free.fun), 1), rel=1e-3)


@pytest.mark.parametrize("design", [Scenario.PAIRS, Scenario.PAIRS_WITH_GAPS])
def test_each_pair_may_be_a_stratum(design):
    for seed in seeds_of(design)[:3]:
        study = problem_set("case_study", seed)
        frame = subjects(study)
        pairs = (frame.dropna() == "yes").to_numpy(dtype=int)
        strata = StratifiedTable([np.column_stack([pair, 1 - pair]) for pair in pairs])
        results = strata.oddsratio_pooled, strata.oddsratio_pooled_confint(), strata.test_null_odds().pvalue
        checks = answered(study, len(frame), "Cochran", results)
        assert [(check.correct, check.slips) for check in checks] == [(True, frozenset())] * 6


@pytest.mark.parametrize("design", [Scenario.LARGE_SAMPLES, Scenario.CASE_CONTROL, Scenario.CONFOUNDED])
def test_the_profile_likelihood_interval_earns_its_mark(design):
    def limits(frame, first):
        success, group = frame.iloc[:, -1] == "yes", (frame.iloc[:, -2] == first).to_numpy(dtype=float)
        strata = pd.get_dummies(frame.iloc[:, 0] if design is Scenario.CONFOUNDED else 0 * group, dtype=float)
        strata = strata.to_numpy()
        best = GLM(success, np.column_stack([group, strata]), Binomial()).fit()

        def beyond(slope):
            held = GLM(success, strata, Binomial(), offset=slope * group).fit()
            return held.deviance - best.deviance - scipy.stats.chi2.isf(0.05, 1)

        slope = best.params.iloc[0]
        return np.exp([scipy.optimize.brentq(beyond, slope, slope + x, xtol=1e-5) for x in (-2, 2)])

    for seed in seeds_of(design)[:3]:
        study = problem_set("case_study", seed)
        assert study[INTERVAL].check(short(limits(subjects(study), sides(study)[0])))


@pytest.mark.parametrize("whole", [None, 0, 1])
def test_the_singles_may_be_compared_with_each_other_or_with_the_other_side(whole):
    for seed in seeds_of(Scenario.PAIRS_WITH_GAPS)[:3]:
        study = problem_set("case_study", seed)
        frame = subjects(study)
        counts = totals(frame[frame.isna().any(axis=1)])
        if whole is not None:
            counts[whole] = totals(frame)[whole]
        results = two_proportions(counts, scipy.stats.fisher_exact(counts).pvalue)
        checks = answered(study, len(frame), "EM", results)
        assert [(check.correct, check.slips) for check in checks] == [(True, frozenset())] * 6


def test_the_interval_for_a_mean_shift_earns_its_mark():
    study = problem_set("case_study", "53")
    first, second = (subjects(study) == "yes").to_numpy(dtype=int).T
    shifts = np.linspace(-1, 1, 20_001)
    left = first - second - shifts[:, None]
    kept = shifts[left.sum(axis=1) ** 2 <= scipy.stats.chi2.isf(0.05, 1) * (left**2).sum(axis=1)]
    assert study[INTERVAL].check(short([kept[0], kept[-1]]))


def test_what_r_gives_earns_the_marks(tmp_path):
    calls = {
        "fisher.test(table(group, response))": [Scenario.SMALL_SAMPLES, Scenario.CASE_CONTROL],
        "prop.test(table(group, response))": [Scenario.LARGE_SAMPLES],
        "mantelhaen.test(group, response, d[[2]])": [Scenario.CONFOUNDED],
        "mantelhaen.test(group, response, d[[2]], exact = TRUE)": [Scenario.CONFOUNDED],
        "mcnemar.test(table(factor(d[[2]], c('yes', 'no')), response))": [Scenario.PAIRS],
    }
    uses = [(seed, call) for call in calls for design in calls[call] for seed in seeds_of(design)[:3]]
    # These have a limit near 0.001 or 1,000, which R finds only roughly.
    uses += [(seed, "fisher.test(table(group, response))") for seed in ("220", "716")]
    studies, program = [problem_set("case_study", seed) for seed, _ in uses], []
    for k, (study, (_, call)) in enumerate(zip(studies, uses, strict=True)):
        program += [
            f"d <- unique(read.csv({json.dumps(str(study.save(tmp_path / f'{k}.csv')))}))",
            "d[d == 'Y' | d == 'yse' | d == 'yas'] <- 'yes'",
            f"group <- factor(d[[ncol(d) - 2]], c{tuple(sides(study))})",
            "response <- factor(d[[ncol(d) - 1]], c('yes', 'no'))",
            f"r <- {call}; cat(signif(c(r$p.value, r$conf.int), 3), '\\n')",
        ]
    for study, line in zip(studies, run_r("\n".join(program)).splitlines(), strict=True):
        pvalue, *limits = map(float, line.split())
        assert study[PVALUE].check(pvalue)
        assert not limits or study[INTERVAL].check(limits)


@each_design
def test_the_readers_take_the_file_and_point_out_the_repeat(design):
    study = study_of(design)
    file, frame = case_for(seeds_of(design)[0]).file, subjects(study)
    reader = read_pairs if design.is_paired else read_strata if design is Scenario.CONFOUNDED else read_table
    names = [*frame.columns[-2:], *frame.columns[:-2]]
    lines = study.data.splitlines()
    (copy,) = (k + 1 for k, line in enumerate(lines) if line in lines[:k])

    def read(text, **keywords):
        found = reader(text, *names, **keywords)
        return list(found.values()) if isinstance(found, dict) else [found]

    assert f"is repeated on line {copy}," in " ".join(read(study.data)[0].notes)
    clean = read(study.data.replace(file.spelling, "yes"), missing=[file.missing_code], skip=[copy])
    if design.is_paired:
        assert clean[0].pairs.counts.tolist() == as_pairs(frame).tolist()
    else:
        assert sum(table.counts.sum() for table in clean) == len(frame)


@each_design
def test_counting_the_missing_code_and_the_repeat_costs_one_mark(design):
    for seed in seeds_of(design)[:3]:
        study = problem_set("case_study", seed)
        frame = subjects(study, code_as="no", keep_repeat=True)
        first, *later = answered(study, len(frame), USUAL[design], solved(design, frame, sides(study)))
        assert not first and "missing value" in first.message and "counted twice" in first.message
        assert all(later)


@pytest.mark.parametrize("slip", [{"code_as": "no"}, {"spelling_as": "no"}])
def test_a_slip_that_makes_small_samples_look_large_costs_one_mark(slip):
    lifted = 0
    for seed in seeds_of(Scenario.SMALL_SAMPLES):
        study = problem_set("case_study", seed)
        frame = subjects(study, **slip)
        counts = by_group(frame, sides(study))
        if scipy.stats.contingency.expected_freq(counts).min() >= 5:
            lifted += 1
            checks = answered(study, len(frame), "Pearson", two_proportions(counts, pearson(counts)))
            assert sum(map(bool, checks)) == 5
    assert lifted


@pytest.mark.parametrize(
    ("design", "analysis", "named"),
    [
        (Scenario.PAIRS, "Pearson", "independent groups"),
        (Scenario.PAIRS_WITH_GAPS, "Pearson", "independent groups"),
        (Scenario.CONFOUNDED, "Pearson", "strata were combined"),
        (Scenario.SMALL_SAMPLES, "Pearson", "below 5"),
        (Scenario.LARGE_SAMPLES, "McNemar", "for pairs"),
    ],
)
def test_a_wrong_analysis_costs_one_mark(design, analysis, named):
    for seed in seeds_of(design)[:3]:
        study = problem_set("case_study", seed)
        frame = subjects(study)
        counts = totals(frame) if design.is_paired else by_group(frame, sides(study))
        results = paired_rates(counts) if analysis == "McNemar" else two_proportions(counts, pearson(counts))
        checks = answered(study, len(frame), analysis, results)
        assert [check.correct for check in checks] == [True, False, True, True, True, True]
        assert named in checks[ANALYSIS].message
        if design is not Scenario.SMALL_SAMPLES:  # There, Pearson's p-value can be that of an exact test too.
            assert sum(map(bool, answered(study, len(frame), USUAL[design], results))) == 5


def test_ignoring_the_pairs_among_the_complete_pairs_costs_one_mark():
    for seed in seeds_of(Scenario.PAIRS_WITH_GAPS):
        study = problem_set("case_study", seed)
        frame = subjects(study)
        counts = totals(frame.dropna())
        checks = answered(study, len(frame), "Pearson", two_proportions(counts, pearson(counts)))
        assert [check.correct for check in checks] == [True, False, True, True, True, True]


def test_two_slips_in_cleaning_cost_two_marks():
    """With this seed, dropping the repeated line would give much the same estimate as both slips."""
    study = problem_set("case_study", "s790")
    frame = subjects(study, code_as="no", spelling_as="no")
    counts = by_group(frame, sides(study))
    checks = answered(study, len(frame), "Pearson", two_proportions(counts, pearson(counts)))
    assert sum(map(bool, checks)) == 4


def test_a_slip_that_only_may_have_been_made_is_not_stated_as_fact():
    """With this seed, an exact test after a slip in the spelling would give Pearson's p-value."""
    study = problem_set("case_study", "s244")
    frame = subjects(study)
    counts = by_group(frame, sides(study))
    results = two_proportions(counts, pearson(counts))
    assert answered(study, len(frame), "Fisher", results)[PVALUE].mistake.startswith("One of these:")
    assert "whichever of these" in answered(study, len(frame), "Pearson", results)[PVALUE].message


@pytest.mark.parametrize("seed", ["2476", "3567", "4957"])
def test_a_slip_that_empties_a_cell_explains_no_wild_answer(seed):
    """With these seeds, losing the second spelling and the repeated line leaves a count of 0."""
    study = problem_set("case_study", seed)
    assert len(study[COUNT].check(len(subjects(study)) - 4).slips) == 2
    for step, answer in ((EFFECT, 98765), (INTERVAL, [1234, 98765]), (PVALUE, 0.987)):
        assert "No suitable method" in study[step].check(answer).message


def test_a_slip_is_charged_where_it_first_shows_and_moves_on_when_that_step_is_mended():
    study = study_of(Scenario.CONFOUNDED)
    frame = subjects(study)
    counts = by_group(frame, sides(study))
    answered(study, len(frame), "Pearson", odds(Table2x2(counts), pearson(counts)))
    assert "Not right yet: problem 2." in study.summary().standings
    study[ANALYSIS].check(letter(study[ANALYSIS], "Cochran"))
    assert "Not right yet: problem 3." in study.summary().standings
    assert "strata were combined" in study[EFFECT].latest.message
    assert "already cost a mark" in study[INTERVAL].latest.message


@pytest.mark.parametrize("rows", [[0, 1], [1, 0]])
@pytest.mark.parametrize("axes", [(0, 1), (1, 0)])
def test_a_case_control_study_gives_no_relative_risk(rows, axes):
    study = study_of(Scenario.CASE_CONTROL)
    table = Table2x2(by_group(subjects(study), sides(study))[rows].transpose(axes))
    assert "Only the odds ratio" in study[EFFECT].check(short(table.riskratio)).message
    assert not study[EFFECT].latest
    assert study[INTERVAL].check(short(table.riskratio_confint()))


def test_an_estimate_with_no_interval_earns_its_mark_with_a_warning():
    study = study_of(Scenario.PAIRS)
    frame = subjects(study)
    ratio = study[EFFECT].check(short(Table2x2(totals(frame)).riskratio))
    assert ratio and "no CI for that estimate" in ratio.message
    difference = study[EFFECT].check(short(paired_rates(as_pairs(frame))[0]))
    assert difference and "no CI" not in difference.message
    for seed in seeds_of(Scenario.PAIRS_WITH_GAPS):
        study = problem_set("case_study", seed)
        frame = subjects(study)
        singles = Table2x2(totals(frame[frame.isna().any(axis=1)]))
        feedback = study[EFFECT].check(short(singles.oddsratio))
        assert feedback and "But the course has no CI" not in feedback.message


@pytest.mark.parametrize("design", [Scenario.LARGE_SAMPLES, Scenario.CASE_CONTROL])
def test_the_wrong_way_round_costs_one_mark(design):
    study = study_of(design)
    frame = subjects(study)
    checks = answered(study, len(frame), "Pearson", solved(design, frame, sides(study)[::-1]))
    assert [check.correct for check in checks] == [True, True, False, True, True, True]
    assert "this slip would give: The comparison is the wrong way round" in checks[EFFECT].message


@pytest.mark.parametrize("rows", [[0, 1], [1, 0]])
def test_a_relative_risk_of_the_other_response_costs_one_mark(rows):
    study = study_of(Scenario.LARGE_SAMPLES)
    table = Table2x2(by_group(subjects(study), sides(study))[rows, ::-1])
    assert "which response is the success" in study[EFFECT].check(short(table.riskratio)).message
    assert not study[EFFECT].latest
    assert study[INTERVAL].check(short(table.riskratio_confint()))


def test_half_the_p_value_is_named():
    study = study_of(Scenario.LARGE_SAMPLES)
    feedback = study[PVALUE].check(short(pearson(by_group(subjects(study), sides(study))) / 2))
    assert not feedback and "one-sided" in feedback.message


def test_the_missing_code_as_a_third_category_is_named():
    study = study_of(Scenario.LARGE_SAMPLES)
    frame = pd.read_csv(io.StringIO(study.data), dtype=str).drop_duplicates("id")
    table = pd.crosstab(frame.iloc[:, 1], frame.iloc[:, 2].replace(["Y", "yse", "yas"], "yes"))
    assert "missing value" in study[PVALUE].check(short(pearson(table))).message


def test_every_measure_and_form_of_an_answer_is_read():
    study = study_of(Scenario.LARGE_SAMPLES)
    counts = by_group(subjects(study), sides(study))
    table, (difference, (low, high), _) = Table2x2(counts), two_proportions(counts, None)
    for limits in (table.riskratio_confint(), np.array([high, low]), f"{100 * low:.1f} to {100 * high:.1f}"):
        assert study[INTERVAL].check(limits)
    for effect in (table.riskratio, round(100 * difference, 1), f"{difference:.1%}", table.oddsratio):
        assert study[EFFECT].check(effect)
    for unreadable in (low, [low], [low, high, 1], "wide", [[low, high], 1]):
        assert "square brackets" in study[INTERVAL].check(unreadable).message
    assert "square brackets" in study[INTERVAL].check(low, high).message
    assert not study[INTERVAL].check(table.oddsratio_confint(alpha=0.1))


def test_a_limit_in_the_hundreds_may_have_two_significant_digits():
    study = problem_set("case_study", "m142")
    exact = scipy.stats.contingency.odds_ratio(by_group(subjects(study), sides(study)))
    assert exact.confidence_interval() == pytest.approx((1.92, 134.5), rel=0.002)
    assert study[INTERVAL].check([1.9, 130]) and not study[INTERVAL].check([1.9, 140])


@each_design
def test_only_the_right_conclusion_counts_unless_another_follows_from_the_students_p_value(design):
    study = study_of(design)

    def accepted():
        return {key for key in study[CONCLUSION].options if study[CONCLUSION].check(key)}

    right = concluded(study, study[PVALUE].answer)
    assert accepted() == {right}
    own = 0.9 if study[PVALUE].answer < 0.05 else 0.00001
    assert not study[PVALUE].check(own)
    assert accepted() == {right, concluded(study, own)}


def test_a_conclusion_may_not_contradict_a_p_value_that_earned_its_mark():
    """Ignoring the pairs often takes the p-value past 0.05."""
    crossed = 0
    for seed in seeds_of(Scenario.PAIRS):
        study = problem_set("case_study", seed)
        usual, own = study[PVALUE].answer, pearson(totals(subjects(study)))
        study[ANALYSIS].check(letter(study[ANALYSIS], "Pearson"))
        assert study[PVALUE].check(short(own))
        accepted = {key for key in study[CONCLUSION].options if study[CONCLUSION].check(key)}
        assert accepted == {concluded(study, own)}
        crossed += usual < 0.05 < own
    assert crossed


def test_a_paragraph_is_recorded_whole_and_not_scored():
    study, text = study_of(Scenario.PAIRS), 'He said "95\\%" <b>ü</b>.\n✓ Right\n' * 100 + "The end."
    scored = [step for step in study if step.is_scored]
    for step in scored:
        step.check(step.answer)
    feedback = study[PARAGRAPH].check(text)
    assert not feedback.correct and "✗" not in feedback.message and "<b>" not in feedback._repr_html_()
    assert [receipt.answer for receipt in receipts_in(repr(feedback))] == [text]
    assert study.summary().heading.endswith(f"{len(scored)} of {len(scored)} right.")
    assert study[PARAGRAPH] not in scored
    assert "too long" in study[PARAGRAPH].check(text * 2).message
    assert "takes a text" in study[PARAGRAPH].check(5).message


def test_saving_never_replaces_another_file(tmp_path):
    study, path = study_of(Scenario.PAIRS), tmp_path / "mine.csv"
    assert study.save(path) == study.save(str(path)) == path
    with pytest.raises(FileExistsError, match="left as it is"):
        study_of(Scenario.CONFOUNDED).save(path)
    assert path.read_text() == study.data
