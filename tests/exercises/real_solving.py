"""Solvers for the problems on real studies, which `test_right_answers` lists with the rest."""

import re

import numpy as np
import scipy.optimize
import scipy.stats
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.stats.contingency_tables import SquareTable, Table2x2, mcnemar
from statsmodels.stats.proportion import confint_proportions_2indep

from tests.exercises.solving import is_paired, table_in, text_of


def counts_in(p):
    return table_in(p).astype(int)


def places_of(p):
    """The row of the first label that the question quotes, and the column of the last."""
    quoted = re.findall("“(.*?)”", p.question)
    rows, columns = p.table.row_labels, p.table.column_labels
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


def by_design(p):
    return "cause and effect" if re.search("randomised|at random", text_of(p)) else "not of its cause"


def after_fisher(p):
    return by_design(p) if fisher(p) <= 0.05 else "insufficient"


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
