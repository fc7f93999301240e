"""Key press to new picture in JupyterLab under Chromium: python -m benchmarks.latency"""

import itertools
import random
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import describe_machine, met, report
from fourfold.exercises import TOPICS
from tests.drivers.lab import Lab, chromium, rerun
from tests.drivers.screen import EXPLORERS

PRESSES = 8  # At each turn of an explorer.
LEAST_ROUNDS, MOST_ROUNDS = 3, 30  # Of each of the two runs.
FLOOR = """import ipywidgets as w
slider, echo = w.IntSlider(max=500), w.HTML("0").add_class("ff-picture")
slider.observe(lambda change: setattr(echo, "value", str(change["new"])), "value")
w.VBox([slider, echo])"""
BASELINE = """import ipywidgets as w, matplotlib.pyplot as plt, numpy as np
from scipy.stats import hypergeom
@w.interact(a=w.IntSlider(14, max=500))
def bars(a):
    x = np.arange(a - 4, a + 8)
    plt.bar(x, hypergeom.pmf(x, a + 49, a + 7, a + 38))
    plt.show()"""
EXPLORER = """import numpy as np
from fourfold import IncompletePairs, explore
from fourfold.data.table import with_counts
box, k = explore.{name}(tasks="Predict, then move.\\nAnswer: So."), {scale}
if k > 1:
    data = box.data
    if isinstance(data, IncompletePairs):
        box.data = IncompletePairs(k * data.pairs.counts, k * data.first_only, k * data.second_only)
    else:
        box.data = k * np.array(data) if isinstance(data, tuple) else with_counts(data, k * data.counts)
box"""
# Two clocks. The first stops when the page holds the new picture, and the second once that has been painted.
STOPWATCH = """() => {
  const output = document.querySelector(".jp-OutputArea");
  const picture = () => output.querySelector(".ff-picture, img");
  const content = () => picture()?.src ?? picture()?.innerHTML;
  const before = content();
  window.lap = new Promise(done => {
    let start;
    addEventListener("keydown", event => { start = event.timeStamp; }, { capture: true, once: true });
    const observer = new MutationObserver(async () => {
      if (!content() || content() === before) return;
      observer.disconnect();
      await picture().decode?.();
      const arrived = performance.now() - start;
      requestAnimationFrame(() => setTimeout(() => done([arrived, performance.now() - start])));
    });
    observer.observe(output, { childList: true, subtree: true, attributes: true, characterData: true });
    setTimeout(() => done(null), 700);  // Some counts do not move the picture.
  });
}"""


def show(page, source):
    rerun(page, source)
    page.wait_for_selector(".ff-picture, .jp-OutputArea img")
    page.wait_for_timeout(500)


def presses(page, source):
    """Step the sliders in turn, each always the same way, so that no table comes twice."""
    show(page, source)
    handles = page.locator(".ff-cell .noUi-handle").all() or [
        page.locator(".jp-OutputArea .noUi-handle").first
    ]
    at_end = handles[0].get_attribute("aria-valuenow") == handles[0].get_attribute("aria-valuemax")
    times = []
    for k in range(PRESSES + 2):
        handles[k % len(handles)].focus()
        page.evaluate(STOPWATCH)
        page.wait_for_timeout(80 + 17 * random.random())  # At rest, and at any point of the frame cycle.
        page.keyboard.press("ArrowLeft" if at_end else "ArrowRight")
        times.append(page.evaluate("lap"))
    return [lap for lap in times[2:] if lap is not None]


def medians(laps):
    """For each row, its median before painting and after."""
    return {key: np.median(times, axis=0) for key, times in laps.items()}


def over_floor(laps):
    ms = medians(laps)
    return np.array([ms[name][1] / ms["floor"][1] for name in TOPICS])


def report_topics(new_page, most):
    """Two runs take rounds in turn, until they agree within a tenth on every topic's ratio to the floor.

    Each round has a new page. One that has shown many explorers slows the floor, which flatters the ratios.
    """
    runs = [{name: [] for name in ("floor", *TOPICS)} for _ in range(2)]
    for rounds in range(1, MOST_ROUNDS + 1):
        for laps in runs:
            with new_page() as page:
                # The floor is in every ratio, so it has more turns.
                for name in random.sample([*TOPICS, *["floor"] * 3], len(TOPICS) + 3):
                    source = FLOOR if name == "floor" else EXPLORER.format(name=name, scale=1)
                    laps[name] += presses(page, source)
        first, second = map(over_floor, runs)
        gap = np.abs(first - second).max()
        if rounds >= LEAST_ROUNDS and gap <= 0.1:
            break
    ms = medians({name: runs[0][name] + runs[1][name] for name in runs[0]})
    print(f"The floor is {ms['floor'][1]:.1f} ms, and {ms['floor'][0]:.1f} before painting.")
    print(f"After {rounds} rounds each, the runs differ by at most {gap:.2f} (≤ 0.1) {met(gap <= 0.1)}.\n")
    rows = []
    for name, *each in zip(TOPICS, first, second, strict=True):
        arrived, painted = ms[name] / ms["floor"]
        both = " and ".join(f"{x:.2f}" for x in each)
        rows.append(
            [name, f"{ms[name][1]:.1f}", f"{painted:.2f} {met(painted <= most)}", both, f"{arrived:.2f}"]
        )
    report(["Topic", "ms", f"/ floor (≤ {most})", "in each run", "before painting"], rows)


def report_others(lab):
    """Four shuffled rounds, each in a new page and kernel, since the studies keep what they have computed."""
    studies = sorted(set(EXPLORERS) - {*TOPICS, "singles_share", "wald_against_score"})
    sources = {"floor": FLOOR, "baseline": BASELINE}
    for name, scale in [*itertools.product(TOPICS, (1, 10)), *itertools.product(studies, (1,))]:
        sources[name, scale] = EXPLORER.format(name=name, scale=scale)
    laps = {key: [] for key in sources}
    turns = [*sources, "floor", "floor", "baseline"]
    for _ in range(4):
        with lab.open([""]) as page:
            for key in random.sample(turns, len(turns)):
                laps[key] += presses(page, sources[key])
    ms = {key: painted for key, (_, painted) in medians(laps).items()}
    print(f"The floor is {ms['floor']:.1f} ms, and the baseline {ms['baseline']:.1f}.\n")
    rows = []
    for name in (*TOPICS, *studies):
        own = ms[name, 1]
        floor, baseline, larger = own / ms["floor"], ms["baseline"] / own, ms.get((name, 10), 0) / own
        rows.append(
            [
                name,
                f"{own:.1f}",
                f"{floor:.2f} {met(floor <= 2)}" if name in studies else "",
                f"{baseline:.2f} {met(baseline >= 3)}",
                f"{larger:.2f} {met(larger <= 1.5)}" if larger else "",
            ]
        )
    report(["Explorer", "ms", "/ floor (≤ 2)", "baseline / (≥ 3)", "counts × 10 (≤ 1.5)"], rows)


def main():
    describe_machine()
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Lab(browser, Path(folder)) as lab:
        print(f"Chromium {browser.version}")
        report_topics(lambda: lab.open([""]), most=1.35)
        report_others(lab)


if __name__ == "__main__":
    main()
