"""From opening a lesson to its first live slider: python -m benchmarks.going_live"""

import statistics
import tempfile
from pathlib import Path

from nbformat.v4 import new_code_cell, new_output

from benchmarks.common import describe_machine, met, report
from fourfold.exercises.judging.feedback import BLANK
from fourfold.exercises.sets.outputs import HOMEWORK
from tests.drivers.course import NOTEBOOKS, read
from tests.drivers.lab import Lab, chromium, settle

ROUNDS = 3
# Scrolls to the first explorer, as a reader who came back to it would, and notes when things first happen.
CLOCK = """(() => {
  window.times = {};
  const note = (name, happened) => { if (happened) times[name] ??= performance.now(); };
  setInterval(() => {
    const panel = window.jupyterapp?.shell.currentWidget;
    if (!panel?.context?.isReady) return;
    note("kernel", panel.sessionContext.session?.kernel);
    if (times.kernel && !times.scrolled) {
      const opens = cell => cell.type === "code" && cell.sharedModel.getSource().includes("explore.");
      panel.content.scrollToItem([...panel.model.cells].findIndex(opens), "start");
      note("scrolled", true);
    }
    note("slider", document.querySelector(".fourfold :is(.noUi-handle, textarea)"));
    note("settled", panel.node.dataset.fourfold);
  }, 20);
})()"""


def without_boxes(lesson):
    """The lesson as it would be with a cell for each prompt and one for each `check`, and their outputs."""
    cells = []
    for cell in lesson.cells:
        problem, is_a_problem, _ = cell.source.partition(".ask(")
        cell.source = cell.source.replace("\nproblems.ask_id()", "").replace("\nstudy.ask_id()", "")
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(HOMEWORK, None)
        cells.append(cell)
        if is_a_problem:
            cell.source, blank = problem, new_output("display_data", {"text/html": BLANK._repr_html_()})
            cells.append(new_code_cell(f"{problem}.check(None)", outputs=[blank]))
    lesson.cells = cells
    return lesson


def opening(lab, lesson):
    """Seconds from the kernel's start to a slider, from the page's too, and from the kernel's to the end."""
    with lab.open(lesson, run=False, script=CLOCK) as page:
        settle(page)
        page.wait_for_function("times.slider && times.settled")
        times = page.evaluate("times")
    spans = times["slider"] - times["kernel"], times["slider"], times["settled"] - times["kernel"]
    return [span / 1000 for span in spans]


def main():
    describe_machine()
    rows, ratios = [], []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Lab(browser, Path(folder)) as lab:
        for path in NOTEBOOKS:
            pairs = [
                (opening(lab, read(path)), opening(lab, without_boxes(read(path)))) for _ in range(ROUNDS)
            ]
            runs = [boxes for boxes, _ in pairs]
            if "fourfold" in read(path).metadata:
                ratios += [boxes[1] / code[1] for boxes, code in pairs]
            slider, from_page, settled = map(statistics.median, zip(*runs, strict=True))
            rows.append((path.stem, f"{slider:.1f} {met(slider <= 5)}", f"{from_page:.1f}", f"{settled:.1f}"))
    report(["Lesson", "kernel to slider, s (≤ 5)", "page to slider, s", "kernel to last cell, s"], rows)
    low, ratio, high = statistics.quantiles(ratios, n=4)
    print(f"Page to slider, over that without the boxes: {ratio:.2f} (≤ 1) {met(round(ratio, 2) <= 1)}")
    print(f"The quartiles of the {len(ratios)} ratios are {low:.2f} and {high:.2f}.")


if __name__ == "__main__":
    main()
