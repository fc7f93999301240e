"""Each right answer, found again from what the problem shows, by other programs or by brute force."""

import re
from functools import cache

import numpy as np
import pytest
import scipy.special
import scipy.stats
from pytest import approx
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.stats.contingency_tables import SquareTable, StratifiedTable, Table2x2, mcnemar
from statsmodels.stats.contingency_tables import Table as SmTable
from statsmodels.stats.inter_rater import cohens_kappa
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import (
    confint_proportions_2indep,
    proportion_confint,
    proportions_ztest,
    samplesize_proportions_2indep_onetail,
)

from fourfold.exercises import BuildTable, Choice
from fourfold.exercises.sets.catalogue import SETS
from tests.exercises import real_solving as real
from tests.exercises.solving import (
    every,
    from_numbers,
    from_table,
    is_paired,
    is_real,
    numbers_in,
    problems,
    table_in,
    variants,
    versions,
)

HOW_TO_ADD = """\
Each problem needs an independent solver: a function of the problem that reaches the answer from its table and
numbers, by another program or by brute force. For a Number it returns the number, for a Choice a pattern that
only a right option matches, and for a BuildTable a table that has the property.
Add to SOLVERS in tests/exercises/test_right_answers.py:"""


def hypergeometric(t):
    return scipy.stats.hypergeom.pmf(t[0, 0], t.sum(), t[0].sum(), t[:, 0].sum())


def first_e_step(p):
    t, (may, _, june, _) = table_in(p), numbers_in(p)[:4]
    return t[0, 0] * (1 + may / t[0].sum() + june / t[:, 0].sum())


def one_one(p):
    _, p1, p2, alpha = numbers_in(p)[:4]
    weights = np.outer([1 - p1, p1], [1 - p2, p2]) * [[1, 1], [1, alpha]]
    return weights[1, 1] / weights.sum()


def cell_named_in(p):
    row, column = re.search(r" for (\w+) and (\w+)", p.prompt).groups()
    return p.table.row_labels.index(row), p.table.column_labels.index(column)


def fisher_mid_p(t):
    null = scipy.stats.hypergeom(t.sum(), t[0].sum(), t[:, 0].sum())
    probabilities = null.pmf(np.arange(t.sum() + 1))
    return (
        scipy.stats.fisher_exact(t).pvalue
        - probabilities[np.isclose(probabilities, null.pmf(t[0, 0]))].sum() / 2
    )


def sample_size(power, p1, p2, *_):
    return np.ceil(samplesize_proportions_2indep_onetail(p1 - p2, p2, power / 100))


def score_z(p):
    x, n, delta = table_in(p)[:, 0], table_in(p).sum(1), -numbers_in(p)[0]
    p2 = np.linspace(-delta, 1, 200_001)[1:-1]
    rates = np.array([p2 + delta, p2]).T
    best = rates[(x * np.log(rates) + (n - x) * np.log1p(-rates)).sum(1).argmax()]
    return (x[0] / n[0] - x[1] / n[1] - delta) / np.sqrt(
        (best * (1 - best) / n).sum() * n.sum() / (n.sum() - 1)
    )


def adjusted_residual(p):
    return SmTable(table_in(p)).standardized_resids[cell_named_in(p)]


def trend(t):
    rash, dose = (np.repeat(scores.ravel(), t.ravel().astype(int)) for scores in np.indices(t.shape))
    return (t.sum() - 1) * np.corrcoef(rash, dose)[0, 1] ** 2


def paired_margin(t):
    changes = np.repeat([0, 1, -1, 0], t.ravel().astype(int))
    return 1.96 * changes.std() / np.sqrt(t.sum())


def mean_score(t):
    """Under H₀ each pair's two scores are as likely to be swapped as not, which gives the null variance."""
    first, second = (np.repeat(scores.ravel(), t.ravel().astype(int)) for scores in np.indices(t.shape))
    both_ways = np.array([first - second, second - first])
    return (first - second).sum() / np.sqrt(both_ways.var(axis=0).sum())


def worst_case(p):
    t, (may_for, may_against, june_for, june_against, everyone) = table_in(p), numbers_in(p)
    may = t[0].sum() + may_for + np.arange(june_for + june_against + 1)
    june = t[:, 0].sum() + june_for + np.arange(may_for + may_against + 1)
    return np.subtract.outer(may, june).max() / everyone


def hidden_p_values(n, y1, y2, *_):
    tables = [np.array([[a, y1 - a], [y2 - a, n - y1 - y2 + a]]) for a in range(99)]
    return [mcnemar(t, False, False).pvalue for t in tables if t.min() >= 0]


def two_proportions(p):
    t = table_in(p)
    if is_paired(p):
        return mcnemar(t, exact=t[0, 1] + t[1, 0] < 10, correction=False).pvalue
    small = scipy.stats.contingency.expected_freq(t).min() < 5
    return (
        scipy.stats.fisher_exact(t) if small else scipy.stats.chi2_contingency(t, correction=False)
    ).pvalue


def square_table(p):
    t = table_in(p)
    if "related" in p.prompt:
        return scipy.stats.chi2_contingency(t).pvalue
    return (SquareTable(t).symmetry() if "reverse" in p.prompt else SquareTable(t).homogeneity()).pvalue


def difference_limit(p):
    t = table_in(p)
    if is_paired(p):
        limits = (t[0, 1] - t[1, 0]) / t.sum() + paired_margin(t) * np.array([-1, 1])
    else:
        limits = confint_proportions_2indep(t[0, 0], t[0].sum(), t[1, 0], t[1].sum(), "wald")
    return limits[int("upper limit" in p.prompt)]


def ratio_limit(p):
    table = Table2x2(table_in(p))
    return (table.oddsratio_confint() if "without it" in p.prompt else table.riskratio_confint())[1]


def whole_effect(p):
    t = table_in(p)
    if "randomised" in p.prompt:
        return Table2x2(t[:2] + t[2:]).oddsratio
    return StratifiedTable([t[:2], t[2:]]).oddsratio_pooled


def fitted_probability(intercept, slope, score, *_):
    return scipy.special.expit(slope * score - intercept)


def limit_for_units(p):
    slope, error, _, units = numbers_in(p)
    return np.exp(scipy.stats.norm.interval(0.95, slope, error))[int("upper limit" in p.prompt)] ** units


def way(pvalue, difference):
    return "insufficient" if pvalue > 0.05 else "is greater" if difference > 0 else "is less"


def signed_interval(p):
    limits = re.search(r"from (\S+) to (\S+) ", p.prompt.replace("−", "-")).groups()
    return map(float, limits)


def fisher_flaw(p):
    t, reported = table_in(p), float(re.search(r"two-sided p = ([\d.]+\d)", p.prompt)[1])
    sound = "proof" if "are equal" in p.prompt else "no flaw"
    sources = {
        "one tail": scipy.stats.fisher_exact(t, "greater").pvalue,
        "one table": hypergeometric(t),
        sound: scipy.stats.fisher_exact(t).pvalue,
    }
    (flaw,) = (name for name, value in sources.items() if value == approx(reported, rel=0.006))
    return flaw


def against_margin(p):
    (low, high), margin = signed_interval(p), numbers_in(p)[0]
    if low > -margin:
        return "is superior" if low > 0 else "is non-inferior, but"
    return "is inferior" if high < -margin else "inconclusive"


def evidence_and_strength(_, __, n, x, *___):
    verdict = "is significant" if scipy.stats.chi2.sf(x, 2) <= 0.05 else "is not significant"
    return f"{verdict}, (and|though) V is about {np.sqrt(x / n):.2f}"


def chi_square_flaw(p):
    flaws = {
        "expected counts": scipy.stats.contingency.expected_freq(table_in(p)).min() < 5,
        "degrees of freedom": " on 2 df" not in p.prompt,
        "causation": "would change" in p.prompt,
    }
    (flaw,) = [name for name, found in flaws.items() if found] or ["no flaw"]
    return flaw


def mcnemar_flaw(p):
    t, reported = table_in(p), numbers_in(p)[0]
    sources = {
        "two samples": scipy.stats.chi2_contingency([t.sum(1), t.sum(0)], correction=False).statistic,
        "association": scipy.stats.chi2_contingency(t, correction=False).statistic,
        "proof" if "are equal" in p.prompt else "no flaw": mcnemar(t, False, False).statistic,
    }
    (flaw,) = (name for name, value in sources.items() if value == approx(reported, abs=0.0051))
    return flaw


def bonferroni(brands, *given):
    rejected = multipletests(given[: int(brands)], method="bonferroni")[0].sum()
    return ("No brand", "one of", "two of", "Three")[rejected]


def collapsing(p):
    t = table_in(p)
    first, second, pooled = (Table2x2(part).oddsratio for part in (t[:2], t[2:], t[:2] + t[2:]))
    if first != approx(second):
        return "do not have"
    balanced = t[0].sum() / t[:2].sum() == t[2].sum() / t[2:].sum()
    return "are equal" if pooled == approx(first) else "without any" if balanced else "because of confounding"


def profile_interval(p):
    (low, high), matters = signed_interval(p), numbers_in(p)[3]
    if low > 0 or high < 0:
        return "fell" if low > 0 else "rose"
    return "too small to matter" if max(-low, high) < matters else "could be important"


def hidden_verdict(*given):
    rejects = np.array(hidden_p_values(*given)) <= 0.05
    return "exceeds .* for every" if rejects.all() else "some of" if rejects.any() else "below .* for every"


def ratio_interval(p):
    _, low, high, least, most, _ = numbers_in(p)
    if not low <= 1 <= high:
        return "cause and effect" if "randomised" in p.prompt else "not of its cause"
    return "is ruled out" if least < low and high < most else "remains possible"


def slope_and_fit(doses, null, residual, *_):
    has_slope, lacks_fit = scipy.stats.chi2.sf([null - residual, residual], [1, doses - 2]) <= 0.05
    if has_slope:
        return "a slope, and of lack" if lacks_fit else "a slope, but not"
    return "but none of a slope" if lacks_fit else "neither"


def adjusted_flaw(p):
    claims = {"combines": "the crude one", "causes": "show cause", "exactly": "proof", "within": "no flaw"}
    residual, df, pvalue = map(float, re.search(r"is (\S+) on (\d) df \(p = (\S+)\)", p.prompt).groups())
    assert df == 2 * numbers_in(p)[0] - (numbers_in(p)[0] + 1)  # The rates, less the parameters.
    assert 0.2 < pvalue == approx(scipy.stats.chi2.sf(residual, df), abs=0.005)
    author = re.search("The author (.*)", p.prompt)[1]
    (flaw,) = (flaw for word, flaw in claims.items() if word in author)
    return flaw


@cache
def known_tests():
    """By words for a statistic of the model, the earlier test whose statistic equals it."""
    t, scores = np.array([[9, 31], [22, 18], [14, 36], [25, 15]]), np.arange(4)[:, None]
    # The smaller clinic has 80 patients, so n/(n − 1) is at most 1 + 1/79.
    clinics, two_drugs = np.array([[1, 0], [1, 0], [0, 1], [0, 1]]), np.array([[1], [0], [1], [0]])

    def score_test(intercepts, extra):
        return GLM(t, intercepts, Binomial()).fit().score_test(exog_extra=extra)[0].item()

    in_the_model = {
        "separate probability": score_test(np.ones(4), np.eye(4)[:, 1:]),
        "deviance of the null": GLM(t, np.ones(4), Binomial()).fit().deviance,
        "each clinic": score_test(clinics, two_drugs),
        "score test of slope": score_test(np.ones(4), scores),
    }
    known = {
        "Pearson": scipy.stats.chi2_contingency(t).statistic,
        "G²": scipy.stats.chi2_contingency(t, lambda_="log-likelihood").statistic,
        "trend": trend(t),
        "CMH": StratifiedTable([t[:2], t[2:]]).test_null_odds().statistic,
    }
    return {
        words: [name for name, value in known.items() if value == approx(statistic, rel=1 / 79)]
        for words, statistic in in_the_model.items()
    }


def known_test(p):
    (name,) = next(names for words, names in known_tests().items() if words in p.question)
    return name


# By set and id. HOW_TO_ADD says what a solver returns.
SOLVERS = {
    ("fisher_exact", "table_probability"): from_table(hypergeometric),
    ("fisher_exact", "two_sided"): from_table(lambda t: scipy.stats.fisher_exact(t).pvalue),
    ("fisher_exact", "mid_p"): from_table(fisher_mid_p),
    ("fisher_exact", "conclusion"): from_table(
        lambda t: way(scipy.stats.fisher_exact(t).pvalue, np.linalg.det(t))
    ),
    ("fisher_exact", "audit"): fisher_flaw,
    ("fisher_exact", "real_p_value"): real.fisher,
    ("fisher_exact", "real_conclusion"): real.after_fisher,
    ("two_sample_z", "pooled_z"): from_table(lambda t: proportions_ztest(t[:, 0], t.sum(1))[0]),
    ("two_sample_z", "margin_of_error"): from_table(
        lambda t: np.ptp(confint_proportions_2indep(t[0, 0], t[0].sum(), t[1, 0], t[1].sum(), "wald")) / 2
    ),
    ("two_sample_z", "tail_area"): from_numbers(lambda z: 2 * scipy.stats.norm.sf(z)),
    ("two_sample_z", "wilson"): from_numbers(lambda x, n, _: proportion_confint(x, n, method="wilson")[1]),
    ("two_sample_z", "newcombe"): from_table(
        lambda t: confint_proportions_2indep(t[0, 0], t[0].sum(), t[1, 0], t[1].sum(), "newcomb")[0]
    ),
    ("two_sample_z", "sample_size"): from_numbers(sample_size),
    ("two_sample_z", "score_test"): score_z,
    ("two_sample_z", "against_margin"): against_margin,
    ("two_sample_z", "real_limit"): lambda p: real.side(p, real.difference(p)),
    ("two_sample_z", "real_conclusion"): real.after_interval,
    ("chi_square", "expected_count"): lambda p: scipy.stats.contingency.expected_freq(table_in(p))[
        cell_named_in(p)
    ],
    ("chi_square", "pearson"): from_table(lambda t: scipy.stats.chi2_contingency(t).statistic),
    ("chi_square", "tail_area"): from_numbers(lambda r, c, x: scipy.stats.chi2.sf(x, (r - 1) * (c - 1))),
    ("chi_square", "standardised_residual"): adjusted_residual,
    ("chi_square", "cramers_v"): from_numbers(lambda r, c, n, x: np.sqrt(x / n / (min(r, c) - 1))),
    ("chi_square", "trend"): from_table(trend),
    ("chi_square", "evidence_and_strength"): from_numbers(evidence_and_strength),
    ("chi_square", "audit"): chi_square_flaw,
    ("chi_square", "real_fit"): real.fit,
    ("chi_square", "real_conclusion"): real.after_chi_square,
    ("mcnemar", "statistic"): from_table(lambda t: mcnemar(t, False, False).statistic),
    ("mcnemar", "exact"): from_table(lambda t: mcnemar(t).pvalue),
    ("mcnemar", "mid_p"): from_table(
        lambda t: mcnemar(t).pvalue - scipy.stats.binom.pmf(t[0, 1], t[0, 1] + t[1, 0], 0.5)
    ),
    ("mcnemar", "margin_of_error"): from_table(paired_margin),
    ("mcnemar", "agreement"): from_table(lambda t: cohens_kappa(t).kappa),
    ("mcnemar", "conclusion"): from_table(
        lambda t: way(mcnemar(t, False, False).pvalue, t[0].sum() - t[:, 0].sum())
    ),
    ("mcnemar", "audit"): mcnemar_flaw,
    ("mcnemar", "real_limit"): real.change,
    ("mcnemar", "real_conclusion"): real.after_mcnemar,
    ("marginal_homogeneity", "shift"): from_table(lambda t: (t[0].sum() - t[:, 0].sum()) / t.sum()),
    ("marginal_homogeneity", "one_category"): from_table(
        lambda t: scipy.stats.chisquare([t[0, 1:].sum(), t[1:, 0].sum()]).statistic
    ),
    ("marginal_homogeneity", "tail_area"): from_numbers(lambda k, _, x: scipy.stats.chi2.sf(x, k - 1)),
    ("marginal_homogeneity", "bowker"): from_table(lambda t: SquareTable(t).symmetry().statistic),
    ("marginal_homogeneity", "bonferroni"): from_numbers(bonferroni),
    ("marginal_homogeneity", "weighted_kappa"): from_table(lambda t: cohens_kappa(t, wt="linear").kappa),
    ("marginal_homogeneity", "real_category"): lambda p: real.one_category(p).statistic,
    ("marginal_homogeneity", "real_conclusion"): real.after_equal_margins,
    ("marginal_homogeneity", "mean_score"): from_table(mean_score),
    ("marginal_homogeneity", "score_statistic"): from_table(lambda t: SquareTable(t).homogeneity().statistic),
    ("odds_ratio", "estimate"): from_table(lambda t: Table2x2(t).oddsratio),
    ("odds_ratio", "woolf"): from_table(lambda t: Table2x2(t).oddsratio_confint()[1]),
    ("odds_ratio", "relative_risk"): from_table(lambda t: Table2x2(t).riskratio),
    ("odds_ratio", "mantel_haenszel"): from_table(lambda t: StratifiedTable([t[:2], t[2:]]).oddsratio_pooled),
    ("odds_ratio", "matched"): from_table(lambda t: t[0, 1] / t[1, 0]),
    ("odds_ratio", "collapsing"): collapsing,
    ("odds_ratio", "real_limit"): lambda p: real.side(p, Table2x2(table_in(p)).oddsratio_confint()),
    ("odds_ratio", "real_ratios"): real.which_ratios,
    ("incomplete_pairs", "e_step"): first_e_step,
    ("incomplete_pairs", "m_step"): from_table(lambda t: (t + t.T)[0, 1] / 2 / t.sum()),
    ("incomplete_pairs", "likelihood_ratio"): from_numbers(
        lambda free, restricted: scipy.stats.chi2.sf(2 * (restricted - free), 1)
    ),
    ("incomplete_pairs", "profile_interval"): profile_interval,
    ("incomplete_pairs", "worst_case"): worst_case,
    ("incomplete_pairs", "real_e_step"): real.e_step,
    ("incomplete_pairs", "real_conclusion"): real.after_em,
    ("bivariate_binomial", "normalised"): one_one,
    ("bivariate_binomial", "statistic"): from_numbers(
        lambda n, y1, y2, free, restricted: 2 * (restricted - free)
    ),
    ("bivariate_binomial", "possible_tables"): from_numbers(
        lambda n, y1, y2, *_: sum(min(y1 - a, y2 - a, n - y1 - y2 + a) >= 0 for a in range(99))
    ),
    ("bivariate_binomial", "largest_p"): from_numbers(lambda *given: max(hidden_p_values(*given))),
    ("bivariate_binomial", "conclusion"): from_numbers(hidden_verdict),
    ("bivariate_binomial", "real_bound"): lambda p: scipy.stats.chisquare(
        real.hidden_discordants(p)
    ).statistic.min(),
    ("bivariate_binomial", "real_conclusion"): real.from_margins,
    ("logistic", "fitted_probability"): from_numbers(fitted_probability),
    ("logistic", "two_rows"): from_table(lambda t: Table2x2(t).log_oddsratio),
    ("logistic", "several_units"): limit_for_units,
    ("logistic", "drop_in_deviance"): from_numbers(
        lambda _, flat, best, *__: scipy.stats.chi2.sf(flat - best, 1)
    ),
    ("logistic", "two_questions"): from_numbers(slope_and_fit),
    ("logistic", "known_test"): known_test,
    ("logistic", "audit"): adjusted_flaw,
    ("logistic", "real_deviance"): from_table(lambda t: GLM(t, np.ones(2), Binomial()).fit().deviance),
    ("logistic", "real_conclusion"): real.after_line,
    ("review", "large_table"): two_proportions,
    ("review", "small_table"): two_proportions,
    ("review", "square_table"): square_table,
    ("review", "difference_limit"): difference_limit,
    ("review", "ratio_limit"): ratio_limit,
    ("review", "whole_effect"): whole_effect,
    ("review", "reading_an_interval"): ratio_interval,
    ("review", "real_table"): real.usual_test,
    ("review", "real_analysis"): real.which_analysis,
}
# Choices that words alone decide, tables to build, and the steps that `test_case_study` solves.
WITHOUT_A_SOLVER = {
    "fisher_exact": "design meaning flaw disagreement",
    "two_sample_z": "design meaning flaw larger_study",
    "chi_square": "design meaning flaw no_association",
    "mcnemar": "design meaning flaw same_margins",
    "marginal_homogeneity": "design meaning flaw merry_go_round audit",
    "odds_ratio": "design meaning flaw far_apart audit same_risk_ratio",
    "incomplete_pairs": "design meaning flaw outweighed mechanism audit tipped",
    "bivariate_binomial": "design meaning flaw hidden_table audit",
    "logistic": "separated",
    "review": "binary_response two_polls several_categories specific_question",
    "case_study": "subjects analysis estimate interval p_value conclusion",
}


def test_every_problem_has_a_solver():
    scored = {(topic, problem.id) for topic in SETS for problem in problems(topic, 0) if problem.is_scored}
    excused = {(topic, id) for topic, ids in WITHOUT_A_SOLVER.items() for id in ids.split()}
    missing = [f'    ("{topic}", "{id}"): ...,' for topic, id in sorted(scored - excused - SOLVERS.keys())]
    if missing:
        pytest.fail("\n".join([HOW_TO_ADD, *missing]), pytrace=False)
    assert (SOLVERS.keys() | excused) - scored == set(), "No problem has these ids."


def assert_solved(problem, solve):
    found = solve(problem)
    if isinstance(problem.problem, Choice):
        fitting = {letter for letter, option in problem.options.items() if re.search(found, option)}
        assert problem.answer in fitting and fitting <= set(problem.right_letters), (found, problem.prompt)
    elif isinstance(problem.problem, BuildTable):
        assert problem.check(found).correct, problem.prompt
    else:
        assert problem.answer == approx(found, rel=1e-4), problem.prompt


@pytest.mark.parametrize(("topic", "id"), SOLVERS)
def test_the_answer_agrees_with_its_solver(topic, id):
    for problem in variants(topic, id) if is_real(problems(topic, 0)[id]) else versions(topic, id, range(15)):
        assert_solved(problem, SOLVERS[topic, id])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("topic", "id"),
    [
        (topic, id)
        for topic, id in every(Choice)
        if (topic, id) in SOLVERS and not is_real(problems(topic, 0)[id])
    ],
)
def test_the_right_conclusion_follows_from_the_numbers_for_many_seeds(topic, id):
    for problem in versions(topic, id, range(15, 200)):
        assert_solved(problem, SOLVERS[topic, id])
