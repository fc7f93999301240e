"""Whole notebooks, as pages and as decks."""

from functools import partial

import pytest
from playwright.sync_api import expect

from tests.drivers.course import NOTEBOOKS, read
from tests.drivers.deck import DROP_SKIPPED, slides
from tests.drivers.lab import problems, settle
from tests.drivers.page import drag_and_read, headline


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_formulas_render_and_every_slide_fits(lab, window, path):
    """The lesson goes live, as in a lecture. nbval holds its other outputs to what running it gives."""
    notebook = read(path)
    with lab.open_in(window, notebook, run=False) as page:
        settle(page)
        explorers = sum(cell.source.startswith("explore.") for cell in notebook.cells)
        expect(page.locator(".ff-verdict")).to_have_count(explorers)
        expect(page.locator(".jp-RenderedMarkdown :is(p, li, td, th)", has_text="$")).to_have_count(0)
        assert page.locator("mjx-merror").count() == 0
        page.evaluate(DROP_SKIPPED)
        seen = list(slides(page, notebook))
        assert len({slide["place"] for slide in seen}) == len(seen)
        assert [slide for slide in seen if not slide["fits"] or slide["words"] > 130] == []
        assert problems(page) == []


def test_a_slider_moves_inside_a_slide(lab, window):
    notebook = read(NOTEBOOKS[1])
    with lab.open_in(window, notebook) as page:
        expect(page.locator(".ff-verdict")).to_have_count(3)
        next(slide for slide in slides(page, notebook) if "explore.fisher_exact" in slide["title"])
        explorer = page.locator(".fourfold").first
        drag_and_read(page, explorer)
        typed = explorer.get_by_role("spinbutton", name="PVCR, Failure")
        explorer.get_by_role("slider", name="PVCR, Failure").press("ArrowRight")
        expect(typed).to_have_value("5")
        expect(typed).to_be_visible()  # The arrow key did not turn the slide.
        explorer.get_by_role("tab", name="Steps").click()
        expect(explorer.get_by_text("Hold the totals fixed")).to_be_visible()


@pytest.mark.parametrize("subshells", ["disabled", "perCommTarget"])
def test_two_explorers_in_one_notebook_keep_to_themselves(lab, window, request, subshells):
    setting = "jupyterapp.serviceManager.kernels.commsOverSubshells"
    request.addfinalizer(partial(window.evaluate, f"mode => {setting} = mode", window.evaluate(setting)))
    window.evaluate(f"mode => {setting} = mode", subshells)
    cells = ["from fourfold import explore", "explore.fisher_exact()", "explore.fisher_exact()"]
    with lab.open_in(window, cells) as page:
        first, second = page.locator(".fourfold").nth(0), page.locator(".fourfold").nth(1)
        assert (
            page.evaluate("jupyterapp.shell.currentWidget.sessionContext.session.kernel.commsOverSubshells")
            == subshells
        )
        drag_and_read(page, second)
        expect(headline(first)).to_contain_text("p = 0.0323")
        drag_and_read(page, first)
        assert problems(page) == []
