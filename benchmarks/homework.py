"""From Enter in an answer box to its feedback, beside a slider's step: python -m benchmarks.homework"""

import random
import statistics
import tempfile
from pathlib import Path

from benchmarks.common import describe_machine, met, report
from benchmarks.latency import EXPLORER, presses
from fourfold.exercises import problem_set
from fourfold.exercises.sets.catalogue import SETS
from tests.drivers.course import notebook_of, read
from tests.drivers.homework import Sheet
from tests.drivers.lab import Lab, chromium, settle

MOST = 3
# The clock stops once the verdict has been painted.
STOPWATCH = """feedback => {
  window.lap = new Promise(done => {
    let start;
    addEventListener("keydown", event => { start = event.timeStamp; }, { capture: true, once: true });
    const observer = new MutationObserver(() => {
      if (!start || !feedback.dataset.outcome || !feedback.textContent) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
    });
    observer.observe(feedback, { childList: true, attributes: true });
  });
}"""


def checks(lab, topic):
    """Each problem of a whole lesson is answered rightly, and Enter follows the last key at once."""
    lesson = read(notebook_of(topic))
    with lab.open(lesson, run=False) as page:
        sheet = Sheet(page, lesson, "study" if topic == "case_study" else "problems")
        settle(page)
        sheet.enter_id("s1234")
        for problem in problem_set(topic, "s1234"):
            if problem.is_scored and problem.id in lesson.metadata.fourfold.problems[topic]:
                sheet.fill(problem.id, problem.answer)
                sheet.problem(problem.id).locator(".ff-feedback").element_handle().evaluate(STOPWATCH)
                page.wait_for_timeout(80 + 17 * random.random())
                page.keyboard.press("Enter")
                yield page.evaluate("lap")


def slider_steps(lab):
    with lab.open([""]) as page:
        names = ("fisher_exact", "mcnemar", "odds_ratio")
        return [painted for x in names for _, painted in presses(page, EXPLORER.format(name=x, scale=1))]


def main():
    describe_machine()
    steps, laps = [], {}
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Lab(browser, Path(folder)) as lab:
        for k, topic in enumerate(SETS):
            steps += [] if k % 3 else slider_steps(lab)
            laps[topic] = list(checks(lab, topic))
    step, rows = statistics.median(steps), []
    print(f"A slider's step takes {step:.0f} ms.\n")
    for topic, times in laps.items():
        typical = statistics.median(times)
        ratio = f"{typical / step:.2f} {met(typical <= MOST * step)}"
        rows.append([topic, f"{typical:.0f}", ratio, f"{max(times):.0f}"])
    report(["Set", "median, ms", f"/ a step (≤ {MOST})", "slowest, ms"], rows)


if __name__ == "__main__":
    main()
