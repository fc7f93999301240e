"""Fisher's test on larger tables, beside R's fisher.test: python -m benchmarks.fisher"""

import subprocess
import tracemalloc

import numpy as np

from benchmarks.common import describe_machine, met, report, seconds
from fourfold import datasets, stats
from tests.drivers.programs import r_array, require, run

# Rows, columns and subjects. Each table is drawn with uneven margins and a mild association.
SHAPES = [
    (2, 8, 200),
    (2, 12, 100),
    (3, 3, 300),
    (3, 5, 100),
    (3, 6, 80),
    (4, 4, 80),
    (4, 5, 60),
    (5, 5, 50),
    (6, 6, 36),
]
# These are drawn with a strong association, and follow one table that is given.
STRONG_SHAPES = [
    (3, 3, 500),
    (3, 3, 250),
    (3, 4, 200),
    (3, 5, 120),
    (3, 6, 80),
    (2, 6, 600),
    (2, 10, 200),
    (4, 4, 100),
    (4, 4, 70),
    (4, 5, 60),
    (5, 5, 50),
]
STRENGTH = 0.8  # The root mean square of the interactions, on the log scale.
R_PATIENCE = 12  # Seconds for all of R's tries at one table.
# R stops if its workspace is too small, and is slower with a large one. Only the run that works is timed.
R_TIMING = """
for (workspace in 2 * 10^(5:8)) {
  time <- system.time(p <- tryCatch(fisher.test(x, workspace = workspace)$p.value, error = function(e) NA))
  if (!is.na(p)) break
}
cat(time[["elapsed"]], format(p, digits = 12))
"""


def mild_tables():
    yield datasets.candidates.counts
    yield np.array([[900, 140, 90, 30, 12], [950, 120, 160, 70, 39]])
    yield np.array([[2, 18], [6, 14], [10, 10], [14, 6]])
    rng = np.random.RandomState(0)
    for rows, columns, n in SHAPES:
        weights = np.outer(rng.uniform(1, 2, rows), rng.uniform(1, 2, columns))
        weights *= rng.uniform(1, 3, weights.shape)
        yield rng.multinomial(n, weights.ravel() / weights.sum()).reshape(rows, columns)


def strong_tables():
    yield np.array([[68, 61, 5], [64, 13, 26], [37, 62, 24]])
    rng = np.random.RandomState(1)
    for rows, columns, n in STRONG_SHAPES:
        interactions = rng.standard_normal((rows, columns))
        interactions -= interactions.mean(axis=0)
        interactions -= interactions.mean(axis=1, keepdims=True)
        weights = np.outer(rng.uniform(1, 2, rows), rng.uniform(1, 2, columns))
        weights *= np.exp(STRENGTH * interactions / interactions.std())
        yield rng.multinomial(n, weights.ravel() / weights.sum()).reshape(rows, columns)


def in_r(table):
    """R's seconds and p-value, which is NaN if it gives none in time."""
    try:
        said = run(require("Rscript"), "-", input=f"x <- {r_array(table)}{R_TIMING}", timeout=R_PATIENCE)
    except subprocess.TimeoutExpired:
        return np.nan, np.nan
    return tuple(map(float, said.replace("NA", "nan").split()))


def compare(title, tables, target):
    """The totals leave out any table that R does not finish."""
    lines, ours, theirs, peaks = [], 0, 0, []
    for table in tables:
        tracemalloc.start()
        result = stats.fisher_exact(table)
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
        our_time = seconds(lambda table=table: stats.fisher_exact(table), repeats=1)
        r_time, p = in_r(table)
        exact = result.monte_carlo_error is None
        if np.isnan(p):
            verdict, r_text = "exact" if exact else "sampled", "no answer"
        else:
            verdict, r_text = met(exact and np.isclose(result.pvalue, p, rtol=1e-5, atol=0)), f"{r_time:.3f}"
            ours, theirs = ours + our_time, theirs + r_time
        name = "{}×{}, n = {}".format(*table.shape, table.sum())
        lines.append([name, result.pvalue_text, verdict, f"{our_time:.3f}", r_text, f"{peaks[-1]:.0f}"])
    report([title, "p", "exact, and as R", "our seconds", "R's seconds", "our MB"], lines)
    ratio = ours / theirs
    print(f"Total time over R's (≤ {target}): {ours:.2f} / {theirs:.2f} = {ratio:.2f} {met(ratio <= target)}")
    print(f"Peak memory (< 1,000 MB): {max(peaks):.0f} MB {met(max(peaks) < 1000)}", end="\n\n")


def main():
    describe_machine()
    compare("Mild association", mild_tables(), target=1)
    compare("Strong association", strong_tables(), target=0.5)


if __name__ == "__main__":
    main()
