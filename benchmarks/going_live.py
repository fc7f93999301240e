"""From opening a lesson to its first live slider: python -m benchmarks.going_live"""

import statistics
import tempfile
from pathlib import Path

from benchmarks.common import describe_machine, met, report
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


def opening(lab, path):
    """Seconds from the kernel's start to a slider, from the page's too, and from the kernel's to the end."""
    with lab.open(read(path), run=False, script=CLOCK) as page:
        settle(page)
        page.wait_for_function("times.slider && times.settled")
        times = page.evaluate("times")
    spans = times["slider"] - times["kernel"], times["slider"], times["settled"] - times["kernel"]
    return [span / 1000 for span in spans]


def main():
    describe_machine()
    rows = []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Lab(browser, Path(folder)) as lab:
        for path in NOTEBOOKS:
            runs = [opening(lab, path) for _ in range(ROUNDS)]
            slider, from_page, settled = map(statistics.median, zip(*runs, strict=True))
            rows.append((path.stem, f"{slider:.1f} {met(slider <= 5)}", f"{from_page:.1f}", f"{settled:.1f}"))
    report(["Lesson", "kernel to slider, s (≤ 5)", "page to slider, s", "kernel to last cell, s"], rows)


if __name__ == "__main__":
    main()
