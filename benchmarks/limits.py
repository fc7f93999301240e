"""The slowest calls within the stated limits: python -m benchmarks.limits

The clock for interrupts needs a system with SIGALRM, so this does not run on Windows.
"""

import signal
import time
from functools import partial

import numpy as np

from benchmarks.common import describe_machine, met, report
from fourfold import IncompletePairs, stats

TICK = 0.02  # Seconds between two signals.
MOST_TIMES = 45  # The yardstick takes about a fifth of a second.

LARGEST_TOTAL = 166_650_000 + np.array([[20_000, 0, 5_000], [0, 15_000, 0]])
LONG_TAILS = [[1860, 1800, 220_500_000, 220_500_000], [2140, 2200, 269_500_000, 269_500_000]]
FEW_PAIRS = IncompletePairs([[2, 1], [0, 1]], [3 * 10**8, 2 * 10**8], [10**8, 3 * 10**8])
RATES = {"p1": 0.5, "p2": 0.435}


def random_counts(mean, *shape):
    return np.random.RandomState(0).poisson(mean, shape)


CALLS = {
    "fisher_exact, 2×3, total 10⁹": partial(stats.fisher_exact, LARGEST_TOTAL),
    "fisher_exact, 2×4, total 10⁹, exact": partial(stats.fisher_exact, LONG_TAILS),
    "fisher_exact, 50×50, total 10⁹": partial(stats.fisher_exact, random_counts(399_000, 50, 50)),
    **{
        f"two_sample_size, {test}": partial(stats.two_sample_size, test, **RATES)
        for test in ("boschloo", "barnard", "likelihood-ratio")
    },
    "paired_size, mid-p": partial(stats.paired_size, "mid-p", p12=0.3, p21=0.233),
    "two_sample_coverage, miettinen-nurminen": partial(
        stats.two_sample_coverage, "miettinen-nurminen", n1=1000, n2=1000, **RATES
    ),
    "em_fit, a million iterations": partial(stats.em_fit, FEW_PAIRS, max_iterations=10**6),
    "cochran_mantel_haenszel, 50×50×50": partial(
        stats.cochran_mantel_haenszel, random_counts(7000, 50, 50, 50)
    ),
}


def timed(call):
    """The CPU seconds of `call`, and the most of them that passed before Python could handle a signal."""
    moments = [time.process_time()]
    signal.signal(signal.SIGALRM, lambda *_: moments.append(time.process_time()))
    signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
    try:
        call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    moments.append(time.process_time())
    return moments[-1] - moments[0], np.diff(moments).max()


def main():
    describe_machine()
    numbers = np.random.RandomState(0).random_sample(10**6).tolist()
    yardstick = min(timed(lambda: sorted(numbers))[0] for _ in range(7))
    print(f"The yardstick, Python sorting a million numbers: {yardstick:.3f} s", end="\n\n")
    rows = []
    for name, call in CALLS.items():
        total, deaf = timed(call)
        ratio = total / yardstick
        rows.append([name, f"{total:.1f}", f"{ratio:.0f}", met(ratio <= MOST_TIMES), f"{deaf:.2f}"])
    report(
        ["Call", "CPU seconds", f"over the yardstick (≤ {MOST_TIMES})", "", "longest wait to interrupt, s"],
        rows,
    )


if __name__ == "__main__":
    main()
