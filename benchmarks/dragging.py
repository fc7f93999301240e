"""Pictures a second under a mouse drag, with a near and a distant kernel: python -m benchmarks.dragging"""

import math
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.common import describe_machine, met, report
from benchmarks.latency import EXPLORER, show
from fourfold.exercises import TOPICS
from tests.drivers.lab import Lab, chromium

ROUNDS = 3
ROUND_TRIP = 100  # Milliseconds, as on Binder.
# Holds back every message on the kernel's socket, half of the round trip each way.
DISTANT = f"""(() => {{
  const later = action => setTimeout(action, {ROUND_TRIP / 2}), {{ send }} = WebSocket.prototype;
  const {{ set }} = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage");
  WebSocket.prototype.send = function (data) {{ later(() => send.call(this, data)); }};
  Object.defineProperty(WebSocket.prototype, "onmessage", {{
    set(handler) {{ set.call(this, event => later(() => handler(event))); }},
  }});
}})()"""
# The explorers that are made after this keep at most so many moves in flight. ipywidgets by itself keeps one.
IN_FLIGHT = """import re
from fourfold.ui.batching import UpdateBatcher as Batcher
shipped = globals().setdefault("shipped", Batcher._esm)
Batcher._esm = re.sub(r"(?<=MOST_IN_FLIGHT = )\\d+", "1", shipped) if {only_one} else shipped
"""
# Patching can leave an element's attributes in any order, so this sorts them.
CONTENT = """svg => [svg, ...svg.querySelectorAll("*")].map(el =>
  [el.tagName, el.textContent, ...[...el.attributes].map(each => each.name + each.value).sort()])"""
RECORDER = """() => {
  window.updates = [];
  new MutationObserver(() => updates.push(performance.now()))
    .observe(document.querySelector(".ff-picture"), { childList: true, subtree: true, attributes: true });
  addEventListener("mouseup", () => { window.released = performance.now(); }, true);
}"""


def dragging(page, name, first=""):
    """Swing the second slider to and fro for three seconds. The kernel runs `first` beforehand.

    Gives the pictures a second, the milliseconds from release to the last, and whether that one is right.
    """
    show(page, first + EXPLORER.format(name=name, scale=10))
    page.evaluate(RECORDER)
    handle, track = (
        page.locator(".ff-cell .noUi-handle").nth(1),
        page.locator(".ff-cell .noUi-target").nth(1).bounding_box(),
    )
    handle.hover()
    page.mouse.down()
    start = time.monotonic()
    while (elapsed := time.monotonic() - start) < 3:
        page.mouse.move(track["x"] + track["width"] * (0.3 + 0.2 * math.sin(6 * elapsed)), track["y"])
    page.mouse.up()
    page.wait_for_timeout(1000)
    updates, released = page.evaluate("[updates, released]")
    value, picture = float(handle.get_attribute("aria-valuenow")), page.locator(".ff-picture svg").first
    last = picture.evaluate(CONTENT)
    # Away and back at leisure, for the picture that the last value should have.
    for key in ("ArrowLeft", "ArrowRight"):
        page.keyboard.press(key)
        page.wait_for_timeout(400)
    agrees = last == picture.evaluate(CONTENT) and value == int(
        page.locator(".ff-cell input").nth(1).input_value()
    )
    during = sum(update <= released for update in updates)
    return during / 3, max(updates[-1] - released, 0), agrees


def compared(page, name):
    """Take turns with one move in flight. A rate is the median of the rounds, and a wait is the longest."""
    ours, single = [], []
    for _ in range(ROUNDS):
        single.append(dragging(page, name, IN_FLIGHT.format(only_one=True)))
        ours.append(dragging(page, name, IN_FLIGHT.format(only_one=False)))
    rates, waits, agreements = zip(*ours, strict=True)
    rate = np.median(rates)
    return rate, rate / np.median([rate for rate, _, _ in single]), max(waits), all(agreements)


def main():
    describe_machine()
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, Lab(browser, Path(folder)) as lab:
        for title, script in (("On this computer", None), (f"{ROUND_TRIP} ms away", DISTANT)):
            rows = []
            for name in TOPICS:
                with lab.open([""], script=script) as page:
                    rate, ratio, wait, agrees = compared(page, name)
                in_time = met(wait <= 3 * ROUND_TRIP)
                rows.append(
                    [
                        name,
                        f"{rate:.1f} {met(rate >= 16)}",
                        f"{ratio:.2f}",
                        f"{wait:.0f} {in_time}",
                        met(agrees),
                    ]
                )
            header = ["pictures a second (≥ 16)", "/ one in flight", "ms to the last (≤ 300)", "it matches"]
            report([title, *header], rows)


if __name__ == "__main__":
    main()
