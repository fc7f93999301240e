"""Read an explorer off the page."""

from pathlib import Path

import scipy.stats
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.drivers.lab import drag, rerun

expect.set_options(timeout=20_000)
FLAWS = Path(__file__).with_name("flaws.js").read_text()
IMPORT = "from fourfold import IncompletePairs, Table, datasets, explore"


def show(page, code):
    rerun(page, f"{IMPORT}\n{code}")
    explorer = page.locator(".fourfold").first
    expect(explorer.get_by_role("img").first).to_be_visible()
    return explorer


def headline(explorer):
    return explorer.locator(".ff-verdict").first


def fisher_p(explorer):
    a, b, c, d = (int(box.input_value()) for box in explorer.locator(".ff-cell input").all())
    return f"p = {scipy.stats.fisher_exact([[a, b], [c, d]]).pvalue:.4f}"


def drag_and_read(page, explorer):
    """Drag the successes on prednisone up, and wait for the p-value that SciPy gives for the new table."""
    handle = explorer.get_by_role("slider", name="Pred, Success")
    drag(page, handle, 30)
    value = int(float(handle.get_attribute("aria-valuenow")))
    assert value > 14
    expect(explorer.get_by_role("spinbutton", name="Pred, Success")).to_have_value(str(value))
    expect(headline(explorer)).to_contain_text(fisher_p(explorer))


def place_of(notebook, words):
    """The position of the first code cell that holds these words."""
    cells = notebook.cells
    return next(k for k, cell in enumerate(cells) if cell.cell_type == "code" and words in cell.source)


def scroll_to_explorer(page, notebook, call="explore.fisher_exact("):
    place = place_of(notebook, call)
    page.evaluate("k => jupyterapp.shell.currentWidget.content.scrollToItem(k, 'start')", place)
    return page.locator(f'.jp-Cell[data-windowed-list-index="{place}"] .fourfold').first


def barriers(page, within=None):
    """What axe finds there, or in the whole page, by the rules of WCAG 2.1 at levels A and AA."""
    rules = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
    axe = Axe("") if page.evaluate("'axe' in window") else Axe()  # Its script is slow to load.
    found = axe.run(page, within, rules).response["violations"]
    return [
        (rule["id"], node["html"][:200], node["failureSummary"]) for rule in found for node in rule["nodes"]
    ]
