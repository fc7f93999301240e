"""Every variant of the problems on real studies, solved again from its prompt alone."""

import re
from functools import cache

import numpy as np
import pytest
import scipy.optimize
import scipy.stats
from pytest import approx
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.stats.contingency_tables import SquareTable, Table2x2, mcnemar
from statsmodels.stats.proportion import confint_proportions_2indep

from fourfold.exercises import problem_set
from fourfold.exercises.kinds.problem import Place
from fourfold.exercises.sets import TOPICS, problem_at, recipes
from tests.exercises.solving import SEPARATE_PROBLEMS, is_paired, options_in, right_option, table_in

CALCULATION, CHOICE = -1, 0


@cache
def variants(topic, kind):
    """One problem for each question that many seeds give."""
    number = len(recipes(topic)) + kind
    drawn = (problem_at(Place(topic, number, str(seed), recipes(topic)[number - 1])) for seed in range(300))
    return list({problem.question.partition("\n\n- **")[0]: problem for problem in drawn}.values())


def counts_in(p):
    return table_in(p).astype(int)


def places_of(p):
    """The row of the first label that the question quotes, and the column of the last."""
    lines = [line.strip("| ").split(" | ") for line in p.prompt.splitlines() if line.startswith("|")]
    quoted = re.findall("“(.*?)”", p.question)
    rows, columns = [line[0] for line in lines[2:]], lines[0]
    return (
        next(k for k, label in enumerate(labels) if label == name or label.endswith(f": {name}"))
        for labels, name in ((rows, quoted[0]), (columns, quoted[-1]))
    )


def side(p, limits):
    return limits["upper limit" in p.prompt]


def fisher(p):
    t = counts_in(p)
    tails = (scipy.stats.fisher_exact(t, way).pvalue for way in ("less", "greater"))
    return 2 * min(tails) if "doubling" in p.prompt else scipy.stats.fisher_exact(t).pvalue


def difference(p, method="wald"):
    (x1, x2), (n1, n2) = counts_in(p)[:, 0], counts_in(p).sum(1)
    return confint_proportions_2indep(x1, n1, x2, n2, method)


def fit(p):
    counts, ratio = counts_in(p)[0], np.array(re.search(r"ratio ([\d:]+)", p.prompt)[1].split(":"), float)
    return scipy.stats.chisquare(counts, ratio / ratio.sum() * counts.sum()).statistic


def change(p):
    changes = np.repeat([0, 1, -1, 0], counts_in(p).ravel())
    return side(p, scipy.stats.norm.interval(0.95, changes.mean(), scipy.stats.sem(changes, ddof=0)))


def discordant_counts(t):
    return np.array([t.sum(1), t.sum(0)]) - t.diagonal()


def one_category(p):
    return scipy.stats.chisquare(discordant_counts(counts_in(p))[:, next(places_of(p))])


def e_step(p):
    t = counts_in(p)
    pairs = t[:2, :2]
    filled = pairs * (1 + t[:2, 2:] / pairs.sum(1, keepdims=True) + t[2, :2] / pairs.sum(0))
    return filled[tuple(places_of(p))]


def hidden_discordants(p):
    """b and c of every table with the prompt's totals."""
    n, y1, y2 = map(
        int, re.search(r"of (\d+) pairs of responses, (\d+) .* and (\d+) have", p.prompt).groups()
    )
    both = np.array([a for a in range(n + 1) if min(y1 - a, y2 - a, n - y1 - y2 + a) >= 0])
    return np.array([y1 - both, y2 - both])


def usual_test(p):
    t = counts_in(p)
    if is_paired(p):
        return mcnemar(t, exact=t[0, 1] + t[1, 0] < 10, correction=False).pvalue
    pearson = scipy.stats.chi2_contingency(t, correction=False)
    return scipy.stats.fisher_exact(t).pvalue if pearson.expected_freq.min() < 5 else pearson.pvalue


SOLVERS = {
    "fisher_exact": fisher,
    "two_sample_z": lambda p: side(p, difference(p)),
    "chi_square": fit,
    "mcnemar": change,
    "marginal_homogeneity": lambda p: one_category(p).statistic,
    "odds_ratio": lambda p: side(p, Table2x2(counts_in(p)).oddsratio_confint()),
    "incomplete_pairs": e_step,
    "bivariate_binomial": lambda p: scipy.stats.chisquare(hidden_discordants(p)).statistic.min(),
    "logistic": lambda p: GLM(counts_in(p), np.ones(2), Binomial()).fit().deviance,
    "review": usual_test,
}


def by_design(p):
    return "cause and effect" if re.search("randomised|at random", p.question) else "not of its cause"


def after_interval(p):
    low, high = 100 * np.array(difference(p, "newcomb"))
    if low * high > 0:
        return by_design(p)
    matters = float(re.search(r"difference of (\S+) points", p.prompt)[1])
    return "ruled out" if max(-low, high) < matters else "could be important"


def after_chi_square(p):
    test = scipy.stats.chi2_contingency(counts_in(p))
    if test.expected_freq.min() < 5:
        return "exact test"
    return "insufficient" if test.pvalue > 0.05 else by_design(p)


def way(pvalue, t):
    return "insufficient" if pvalue > 0.05 else "is greater" if t[0, 1] > t[1, 0] else "is less"


def after_mcnemar(p):
    t = counts_in(p)
    (verdict,) = {way(mcnemar(t, exact, correction=False).pvalue, t) for exact in (True, False)}
    return verdict


def after_equal_margins(p):
    t = counts_in(p)
    if discordant_counts(t).sum(0).min() < 10:
        return "too few"
    if SquareTable(t, shift_zeros=False).homogeneity().pvalue > 0.05:
        return "insufficient"
    return "and so does this" if one_category(p).pvalue <= 0.05 / len(t) else "but this"


def which_ratios(p):
    assert Table2x2(counts_in(p)).oddsratio_pvalue() < 0.05
    if "were chosen" in p.prompt:
        return "but not the risks"
    return f"Both risks and the odds ratio, with {'a' if 'randomised' in p.prompt else 'no'} causal"


def after_em(p):
    t = counts_in(p)

    def loss(logits, cells):
        shares = scipy.special.softmax(np.append(logits, 0)[cells]).reshape(2, 2)
        pairs = (t[:2, :2] * np.log(shares)).sum()
        return -pairs - t[:2, 2] @ np.log(shares.sum(1)) - t[2, :2] @ np.log(shares.sum(0))

    free, restricted = (
        scipy.optimize.minimize(loss, np.zeros(max(cells)), (cells,)).fun
        for cells in ([0, 1, 2, 3], [0, 1, 1, 2])
    )
    statistic = 2 * (restricted - free)
    assert f"G² = {statistic:.2f}" in p.prompt
    return way(scipy.stats.chi2.sf(statistic, 1), t)


def from_margins(p):
    b, c = discordant = hidden_discordants(p)
    exact = 2 * scipy.stats.binom.cdf(np.minimum(b, c), b + c, 0.5)
    (verdict,) = {
        "is evidence" if rejects.all() else "depends on" if rejects.any() else "insufficient"
        for rejects in (exact <= 0.05, scipy.stats.chisquare(discordant).pvalue <= 0.05)
    }
    return verdict


def after_line(p):
    t = counts_in(p)
    line = GLM(t, np.vander(np.arange(len(t)), 2), Binomial()).fit()
    assert f"by {line.null_deviance - line.deviance:.1f} " in p.prompt
    assert f"residual deviance of {line.deviance:.1f} on {line.df_resid} df" in p.prompt
    assert (t.sum(1) * [line.mu, 1 - line.mu]).min() > 5
    if scipy.stats.chi2.sf(line.deviance, line.df_resid) <= 0.05:
        return "not linear"
    return "cannot estimate" if "were chosen" in p.prompt else "estimates the probabilities"


def which_analysis(p):
    by_shape = {(3, 3): "EM", (2, 2): "McNemar" if is_paired(p) else "Fisher"}
    return by_shape.get(table_in(p).shape, "Cochran")


# Words that the right option must hold, and no other.
CONCLUSIONS = {
    "fisher_exact": lambda p: by_design(p) if fisher(p) <= 0.05 else "insufficient",
    "two_sample_z": after_interval,
    "chi_square": after_chi_square,
    "mcnemar": after_mcnemar,
    "marginal_homogeneity": after_equal_margins,
    "odds_ratio": which_ratios,
    "incomplete_pairs": after_em,
    "bivariate_binomial": from_margins,
    "logistic": after_line,
    "review": which_analysis,
}


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_each_set_ends_with_two_real_studies_that_can_be_set_on_paper(topic):
    assert [recipe.real for recipe in recipes(topic)[-3:]] == [False, True, True]
    assert not any(recipe.needs_computer for recipe in recipes(topic)[-2:])


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_answers_agree_with_other_programs(topic):
    for problem in variants(topic, CALCULATION):
        assert problem.answer == approx(SOLVERS[topic](problem), rel=1e-4), problem.question
    assert len({f"{problem.answer:.3g}" for problem in variants(topic, CALCULATION)}) >= 10


@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_the_right_conclusion_follows_from_the_study(topic):
    for problem in variants(topic, CHOICE):
        words = CONCLUSIONS[topic](problem)
        fitting = [option for option in options_in(problem).values() if words in option]
        assert fitting == [right_option(problem)], problem.question


@pytest.mark.parametrize("topic", TOPICS)
def test_no_mistake_earns_the_mark_unless_it_is_within_two_percent_of_the_answer(topic):
    """These numbers are not screened. In the review, a mistake can match one of the many suitable tests."""
    for problem in variants(topic, CALCULATION):
        for remark, value in problem.mistakes.items():
            assert not problem.judge(f"{value:.3g}") or value == approx(problem.answer, rel=0.02), remark


def test_another_valid_interval_earns_the_mark():
    for problem in variants("two_sample_z", CALCULATION):
        for method in ("newcomb", "agresti-caffo"):
            assert problem.judge(f"{side(problem, difference(problem, method)):.3g}")


def test_students_with_the_same_study_keep_their_own_places_and_answers():
    first, second = (problem_set("chi_square", "s1")[-2] for _ in range(2))
    first.check(first.answer)
    assert second.latest is None
