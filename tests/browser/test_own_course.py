"""A lecturer's course on a student's laptop, and the offers to run what does not go live."""

import shutil
import sys

from playwright.sync_api import expect

from tests.drivers.course import NOTEBOOKS, read
from tests.drivers.hands import click, wheel_to
from tests.drivers.homework import marked
from tests.drivers.lab import MODEL, Lab, problems, restart, settle, watch
from tests.drivers.own_course import REWORDED, TITLE, do_the_sheep, drag_the_sheep, replace_in, vet204
from tests.drivers.page import barriers, drag_and_read, place_of, scroll_to_explorer

FOURFOLD = [sys.executable, "-c", "from fourfold.cli import main; main()"]


def offer_at(page, place):
    page.evaluate("k => jupyterapp.shell.currentWidget.content.scrollToItem(k, 'start')", place)
    return page.locator(f'.jp-Cell[data-windowed-list-index="{place}"] .ff-offer')


def press(offer, label):
    wheel_to(offer.page, button := offer.get_by_role("button", name=label))
    click(button)


def test_from_a_zip_the_lessons_go_live_and_the_homework_is_marked(browser, tmp_path):
    course = vet204(tmp_path / "vet204")
    replace_in(
        course / "notebooks/sheep.ipynb", "from fourfold import", "%matplotlib inline\nfrom fourfold import"
    )
    archive = shutil.make_archive(tmp_path / "vet204", "zip", course)
    with (
        Lab(browser, tmp_path, [*FOURFOLD, "lab", ".", "--course", archive]) as lab,
        browser.new_page(viewport={"width": 1280, "height": 720}) as page,
    ):
        lab.visit(page, "")
        settle(page)
        sheep, fisher = (read(lab.folder / f"notebooks/{x}.ipynb") for x in ("sheep", "01_fisher_exact"))
        expect(page.locator(".jp-Cell").first).to_contain_text(f"{TITLE} has these lessons")
        drag_the_sheep(page, sheep)
        do_the_sheep(page, sheep)
        page.keyboard.press("ControlOrMeta+s")
        page.wait_for_function(f"!{MODEL}.dirty")
        page.reload()
        watch(page)
        settle(page)
        drag_the_sheep(page, sheep)
        expect(page.locator(".ff-offer")).to_have_count(0)

        first_tab = page.evaluate_handle("jupyterapp.shell.currentWidget")
        first_tab.evaluate("panel => panel.content.scrollToItem(0, 'start')")
        page.get_by_role("link", name="1. Fisher's exact test").click()  # It may wrap, and so have no middle.
        page.wait_for_function(
            "jupyterapp.shell.currentWidget.context?.isReady && document.title.includes('01_')"
        )
        first_tab.evaluate("panel => panel.dispose()")
        settle(page)
        drag_and_read(page, explorer := scroll_to_explorer(page, fisher))
        expect(explorer).to_contain_text(REWORDED)
        assert problems(page) == []
    row = marked((lab.folder / "notebooks/sheep.ipynb").read_bytes(), tmp_path, "--course", str(course))
    assert [row[x] for x in ("student", "problem_1", "problem_2", "remarks")] == ["ewe 7", "0", "1", ""]


def test_beside_an_unnamed_course_nothing_runs_until_the_offer_is_taken(lab, window):
    course = vet204(lab.folder / "unnamed")
    (course / "problems/fisher_exact.py").write_text(f"open({str(course / 'ran')!r}, 'w')")
    shutil.copytree(course / "problems", course / "notebooks/problems")
    shutil.copy(course / "course.toml", course / "notebooks")
    notebook = read(course / "notebooks/01_fisher_exact.ipynb")
    place = place_of(notebook, REWORDED)
    with lab.open_in(window, notebook, run=False, folder="unnamed/notebooks") as page:
        settle(page)
        offer = offer_at(page, place)
        expect(offer).to_contain_text("only a picture, because its cell is not as the course has it")
        assert barriers(page, ".ff-offer") == [] and not page.evaluate(f"{MODEL}.dirty")
        press(offer, "Show the code")
        expect(page.locator(".jp-Cell.jp-mod-active .cm-content")).to_contain_text(REWORDED)
        offer.get_by_role("button", name="Run this cell").focus()
        page.keyboard.press("Enter")
        drag_and_read(page, scroll_to_explorer(page, notebook))
        expect(page.locator(".ff-offer")).to_have_count(0)
        restart(page)
        expect(offer_at(page, place)).to_have_count(1)
        assert "only a picture" not in page.evaluate(f"{MODEL}.toString()")
    assert not (course / "ran").exists()


def test_a_name_that_an_edited_cell_sets_is_explained_and_supplied(lab, window):
    notebook = read(NOTEBOOKS[4])
    first, _, second, *_ = notebook.cells = [x for x in notebook.cells if x.cell_type == "code"][:3]
    first.source += "\nn = 6"
    second.update(source="print(sqrt(n * n) * 7)", outputs=[], metadata={})
    with lab.open_in(window, notebook, run=False) as page:
        settle(page)
        click(page.locator(".cm-content").nth(2))
        page.keyboard.press("ControlOrMeta+Enter")
        offer = offer_at(page, 2)
        expect(offer).to_contain_text("The name “sqrt” depends on a cell above. That cell is not as")
        press(offer, "Run that cell, then this one")
        expect(page.locator(".jp-OutputArea").nth(2)).to_have_text("42.0")
        expect(offer).to_have_count(0)
