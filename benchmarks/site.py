"""The static site beside a bare JupyterLite: FOURFOLD_PYODIDE=PATH python -m benchmarks.site"""

import json
import statistics
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat

from benchmarks.common import describe_machine, met, report
from benchmarks.dragging import dragging
from benchmarks.latency import report_topics
from fourfold.exercises import TOPICS
from fourfold.instructor.website.addresses import APP
from fourfold.instructor.website.build import build_site
from fourfold.instructor.website.lite import build_lite
from fourfold.instructor.website.wheels import installed_files, write_wheel
from fourfold.jupyter.copying import write_new
from tests.drivers.course import NOTEBOOK_NAMES, ROOT, read
from tests.drivers.lab import command
from tests.drivers.page import scroll_to_explorer
from tests.drivers.site import (
    PATIENCE,
    distribution,
    expose_app,
    open_lesson,
    served,
    visitor,
    wait_until_bytecode_is_kept,
)

ROUNDS = 5
TARGETS = {"first visit": 1.25, "return visit": 0.7, "download": 1.25}
# SciPy and matplotlib load next to nothing until a part of them is asked for, so there are two yardsticks.
BARE = {
    "bare, top level": "import numpy, scipy, matplotlib",
    "bare, as used": "import numpy, scipy.stats, matplotlib.pyplot",
}


def build_bare(site, scratch):
    """No extension, and only the two wheels that the kernel itself lacks."""
    for k, source in enumerate(BARE.values()):
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
        notebook.metadata.kernelspec = {"name": "python", "display_name": "Python", "language": "python"}
        write_new(scratch / "files" / f"{k}.ipynb", json.dumps(notebook).encode())
    wheels = [
        write_wheel(name, installed_files(name), scratch / "made")
        for name in ("comm", "ipython_pygments_lexers")
    ]
    build_lite(
        scratch,
        site / APP,
        extensions=[],
        wheels=wheels,
        packages=[],
        local_pyodide=distribution(),
        settings={},
        quick_start=False,
    )


def visit(server, profile, name):
    """Seconds until it can be read, seconds until it is live or has imported, and megabytes."""
    with visitor(profile) as browser:
        server.sent, start = 0, time.monotonic()
        page = open_lesson(browser, server.url, f"{list(BARE).index(name)}.ipynb" if name in BARE else name)
        readable = time.monotonic() - start
        if name in BARE:
            page.evaluate("async () => { await jupyterapp.shell.currentWidget.sessionContext.ready; }")
            command(page, "notebook:run-all-cells")
        else:
            scroll_to_explorer(page, read(ROOT / name)).get_by_role("slider").first.wait_for(timeout=PATIENCE)
        lap = readable, time.monotonic() - start, server.sent / 1e6
        if name not in BARE:  # A reader stays for more than a moment, and the bytecode is stored meanwhile.
            wait_until_bytecode_is_kept(page)
        return lap


def loading(site, bare, scratch):
    servers, laps = {NOTEBOOK_NAMES[1]: site, **dict.fromkeys(BARE, bare)}, {}
    for k in range(ROUNDS):
        for place, (name, server) in enumerate(servers.items()):
            for which in ("first", "return"):
                laps.setdefault((which, name), []).append(visit(server, scratch / f"profile{k}{place}", name))
    medians = {key: list(map(statistics.median, zip(*values, strict=True))) for key, values in laps.items()}
    rows = [
        [f"{which}: {name}", *(f"{x:.1f}" for x in medians[which, name])] for which, name in sorted(medians)
    ]
    report(["Visit", "s to readable", "s to live", "MB"], rows)
    for name in BARE:
        seconds = [
            medians[which, NOTEBOOK_NAMES[1]][1] / medians[which, name][1] for which in ("first", "return")
        ]
        download = medians["first", NOTEBOOK_NAMES[1]][2] / medians["first", name][2]
        for (what, most), x in zip(TARGETS.items(), (*seconds, download), strict=True):
            verdict = f" (≤ {most}) {met(x <= most)}" if name == next(iter(BARE)) else ""
            print(f"Over {name}, {what}: {x:.2f}{verdict}")


@contextmanager
def blank_notebook(site, browser):
    with browser.new_page() as page:
        page.set_default_timeout(PATIENCE)
        page.goto(f"{site.url}/{APP}/lab/index.html?reset")
        page.wait_for_selector(".jp-Launcher")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        command(page, "notebook:create-new", kernelName="python")
        page.evaluate("async () => { await jupyterapp.shell.currentWidget.sessionContext.ready; }")
        yield page


def moving(site, scratch):
    with visitor(scratch / "profile") as browser:
        report_topics(lambda: blank_notebook(site, browser), most=2)
        with blank_notebook(site, browser) as page:
            header = ["Drag", "pictures a second", "ms to the last", "it matches"]
            drags = {name: dragging(page, name) for name in TOPICS}
            report(header, [[name, f"{x:.0f}", f"{ms:.0f}", met(ok)] for name, (x, ms, ok) in drags.items()])


def main():
    describe_machine()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        ours, bare = scratch / "host" / "ours", scratch / "host" / "bare"
        build_site(ours, distribution())
        build_bare(bare, scratch / "source")
        for site in (ours, bare):
            expose_app(site)
        with served(ours) as our_server, served(bare) as bare_server:
            loading(our_server, bare_server, scratch)
            moving(our_server, scratch)


if __name__ == "__main__":
    main()
