"""The static site in Chromium, on Pyodide. Set FOURFOLD_PYODIDE to an unpacked distribution to run these."""

import re

import pytest
from playwright.sync_api import expect

from fourfold import explore
from fourfold.exercises import problem_set
from fourfold.instructor.website import pyodide
from tests.drivers.course import NOTEBOOK_NAMES, NOTEBOOKS, ROOT, read
from tests.drivers.deck import Lecturer
from tests.drivers.hands import drag_by
from tests.drivers.homework import PARAGRAPH, Sheet, do_mcnemars_homework, do_the_worked_case, marked
from tests.drivers.lab import MODEL, command, drag_by_touch, run_new_cell
from tests.drivers.page import FLAWS, drag_and_read, headline, scroll_to_explorer
from tests.drivers.plans import moves_of
from tests.drivers.site import (
    PATIENCE,
    build,
    distribution,
    notice,
    open_lesson,
    served,
    visitor,
    wait_until_readable,
    wait_until_settled,
)

pytestmark = pytest.mark.slow
FISHER, MCNEMAR = NOTEBOOK_NAMES[1], NOTEBOOK_NAMES[4]


def test_a_lesson_can_be_read_at_once_and_turns_live_by_itself(student, url):
    page = student.new_page()
    page.goto(f"{url}/")
    assert page.get_by_role("img").evaluate("image => image.naturalWidth") > 500
    page.get_by_role("link", name="1. Fisher's exact test", exact=True).click()
    expect(notice(page)).to_contain_text("Python is loading", timeout=PATIENCE)
    wait_until_readable(page)
    assert notice(page).evaluate(
        "bar => [bar, ...bar.children].every(el => el.scrollWidth <= el.offsetWidth)"
    )
    explorer = scroll_to_explorer(page, read(ROOT / FISHER))
    expect(page.locator(".jp-OutputArea img").first).to_be_in_viewport()
    expect(headline(explorer)).to_contain_text("p = 0.0323", timeout=PATIENCE)
    expect(notice(page).get_by_text("in this browser only")).to_be_visible()
    wait_until_settled(page)
    drag_and_read(page, explorer)
    assert explorer.evaluate(FLAWS) == []
    assert not page.evaluate(f"{MODEL}.dirty")


def test_a_lesson_has_one_python_which_sees_its_folder_on_a_first_visit_and_the_next(student, url):
    for _ in range(2):
        page = open_lesson(student, url, FISHER)
        wait_until_settled(page)
        source = "import os; print(os.path.exists('04_mcnemar.ipynb'))"
        assert text_of({"outputs": run_new_cell(page, source)}) == ["True"]
        assert len(page.workers) == 1
        page.close()


def test_a_lecture_can_be_given_from_the_site_and_outlives_a_reload(student, url):
    page = open_lesson(student, url, MCNEMAR)
    wait_until_settled(page)
    lecturer, moves = Lecturer(page), moves_of(ROOT / MCNEMAR)
    for number, measures in lecturer.each_slide():
        assert measures["fits"], measures
        assert [text for move in moves if move.slide == number for text in lecturer.make(move)] == []
    page.reload()
    expect(lecturer.counter).to_have_text(f"Slide {number} of {number}", timeout=PATIENCE)
    wait_until_settled(page)
    lecturer.press("1")
    drag_by(lecturer.slide.get_by_role("slider", name="Unsatisfied, Satisfied"), 40)
    expect(headline(lecturer.slide)).not_to_contain_text("p = 0.0209")


def text_of(cell):
    """A cell's outputs as a reader sees them, however the kernel split them into messages."""
    texts = (output.get("text") or output.get("data", {}).get("text/plain", "") for output in cell["outputs"])
    return "".join("".join(text) for text in texts).split()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_output_is_the_committed_one(student, url, path):
    page = open_lesson(student, url, f"notebooks/{path.name}")
    wait_until_settled(page)
    command(page, "notebook:clear-all-cell-outputs")
    command(page, "notebook:run-all-cells")
    for there, here in zip(page.evaluate(f"{MODEL}.toJSON().cells"), read(path).cells, strict=True):
        if here.cell_type == "code":
            assert there["execution_count"], here.source
            if "nbval-ignore-output" not in here.metadata.get("tags", ()):
                assert text_of(there) == text_of(here), here.source


def test_answers_outlive_a_reload_and_a_rebuild_and_are_marked(student, url, folder, tmp_path):
    lesson, problems = read(ROOT / MCNEMAR), problem_set("mcnemar", "Zoë 17")
    open_lesson(student, url, FISHER).close()  # Only read, so a rebuilt site must be able to replace it.
    page = open_lesson(student, url, MCNEMAR)
    wait_until_settled(page)
    sheet = Sheet(page, lesson)
    sheet.enter_id("Zoë 17")
    sheet.answer("statistic", problems[0].answer, "Right")
    sheet.answer("mid_p", "no idea", "a single number")
    run_new_cell(page, f"half = {problems[1].answer / 2}\nproblems[1].check(2 * half)")
    page.wait_for_timeout(1500)  # No Save is pressed.
    page.close()

    build(folder, distribution())
    served_copy = folder / "course" / "files" / FISHER
    served_copy.write_text(served_copy.read_text().replace("# 1. Fisher's", "# Revised: Fisher's"))
    page = open_lesson(student, url, FISHER)
    expect(page.get_by_role("heading", name="Revised: Fisher's").first).to_be_visible()
    served_copy.write_text(served_copy.read_text().replace("# Revised: Fisher's", "# 1. Fisher's"))
    page.close()
    page = open_lesson(student, url, MCNEMAR)
    page.reload()
    wait_until_settled(page)
    row = marked(downloaded(page), tmp_path)
    assert (row["student"], row["score"]) == ("Zoë 17", "2")


def downloaded(page):
    with page.expect_download() as download:
        notice(page).get_by_role("button", name="Download").click()
    return download.value.path().read_bytes()


def test_a_whole_homework_and_a_whole_case_study_are_done_in_the_boxes(student, url, tmp_path):
    page = open_lesson(student, url, MCNEMAR)
    sheet = Sheet(page, read(ROOT / MCNEMAR))
    wait_until_settled(page)
    do_mcnemars_homework(sheet)
    page.wait_for_function(f"!{MODEL}.dirty")
    page.reload()
    wait_until_readable(page)
    expect(sheet.summary()).to_contain_text("11 of 13 right.", timeout=2000)  # Before Python has loaded.
    expect(sheet.summary()).not_to_contain_text("not counted")
    row = marked(downloaded(page), tmp_path / "homework")
    assert (row["student"], row["score"], row["out_of"]) == ("Zoë 17", "11", "13")
    assert row["remarks"] == "Opened the solution, which cost no marks: problem 3."
    page.close()

    page = open_lesson(student, url, NOTEBOOK_NAMES[9])
    wait_until_settled(page)
    do_the_worked_case(Sheet(page, read(NOTEBOOKS[9]), "study"))
    assert marked(downloaded(page), tmp_path / "case", "--topic", "case_study")["score"] == "6"
    assert PARAGRAPH[-30:] in (tmp_path / "case" / "out" / "paragraphs.html").read_text(encoding="utf-8")


def test_an_id_that_is_entered_while_python_loads_hides_the_samples_until_it_has_its_own(student, url):
    page = open_lesson(student, url, MCNEMAR)
    sheet = Sheet(page, read(ROOT / MCNEMAR))
    sheet.enter_id("s1234")
    expect(sheet.problem("statistic")).to_contain_text("It will appear when Python is ready")
    expect(sheet.problem("statistic")).to_contain_text("19", timeout=PATIENCE)
    wait_until_settled(page)
    assert text_of({"outputs": run_new_cell(page, "round(problems[0].answer, 2)")}) == ["3.57"]


def test_a_copied_link_opens_the_same_explorer_for_someone_else(student, url, tmp_path):
    page = open_lesson(student, url, NOTEBOOK_NAMES[9])
    wait_until_settled(page)
    explorer = scroll_to_explorer(page, read(NOTEBOOKS[9]), "explore.your_own_data(")
    page.get_by_label("Paste cells here").fill('\t<b>好</b>\tx"); 1/0 #\nPred\t15\t7\nPVCR\t38\t4\n')
    expect(headline(page)).to_contain_text("<b>好</b>")
    explorer.get_by_label("Alternative").select_option("<")
    expect(headline(page)).to_contain_text("one-sided")
    said = headline(page).inner_text()
    explorer.get_by_role("button", name="Copy link").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    link = page.evaluate("navigator.clipboard.readText()")
    assert re.fullmatch(rf"{url}/course/lab/index.html\?workspace=links#table=[\w-]+", link)
    page.close()

    page = student.new_page()
    page.goto(link)
    expect(headline(page).locator("visible=true")).to_have_text(said, use_inner_text=True, timeout=PATIENCE)
    page.reload()
    expect(headline(page).locator("visible=true")).to_have_text(said, use_inner_text=True, timeout=PATIENCE)
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(notice(page)).to_contain_text("Python is loading")
    expect(headline(page)).to_have_count(0, timeout=PATIENCE)
    expect(headline(page)).to_have_text(said, use_inner_text=True, timeout=PATIENCE)
    page.get_by_label("Alternative").select_option(">")
    expect(headline(page)).not_to_have_text(said, use_inner_text=True)
    page.evaluate("link => { location.href = link; }", link[:-9])
    expect(page.get_by_text("This link cannot be opened. It is damaged or cut short.")).to_be_visible(
        timeout=PATIENCE
    )
    page.evaluate("link => { location.href = link; }", link + '");print("ran')
    expect(page.get_by_role("dialog")).to_contain_text("This link is damaged")
    links = page.evaluate("jupyterapp.serviceManager.contents.get('links', { content: true })")
    assert len(links["content"]) == 2


def test_a_link_opens_although_python_is_restarted_while_it_loads(student, url):
    page = student.new_page()
    page.goto(f"{url}/course/lab/index.html?workspace=links#table={explore.fisher_exact().link().text()}")
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.isReady", timeout=PATIENCE
    )
    expect(notice(page)).to_contain_text("Python is loading")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(headline(page)).to_be_visible(timeout=PATIENCE)
    # JupyterLab reports each request that the restart cut short.
    student.errors[:] = [error for error in student.errors if not error.startswith("Canceled future")]


def test_without_a_local_pyodide_the_only_outside_address_is_the_pinned_one(tmp_path):
    local, public = distribution(), pyodide.PUBLIC_URL.rpartition("/")[0]
    build(tmp_path / "host" / "site", None)
    with served(tmp_path / "host" / "site") as server, visitor(tmp_path / "profile") as browser:
        # Nothing leaves this machine: the local distribution stands in for the public one.
        browser.route(
            f"{public}/*",
            lambda route: route.fulfill(
                path=local / route.request.url.rpartition("/")[2],
                headers={"Access-Control-Allow-Origin": "*"},
            ),
        )
        page = open_lesson(browser, server.url, FISHER)
        explorer = scroll_to_explorer(page, read(ROOT / FISHER))
        expect(headline(explorer)).to_contain_text("p = 0.0323", timeout=PATIENCE)
        outside = {
            url for url in browser.requests if not url.startswith(("http://127.0.0.1", "blob:", "data:"))
        }
        assert {url.rpartition("/")[0] for url in outside} == {public}


def test_on_a_phone_a_lesson_and_a_link_have_the_whole_width(url, tmp_path):
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
    with visitor(tmp_path, **phone) as browser:
        page = open_lesson(browser, url, FISHER)
        wait_until_settled(page)
        assert page.locator(".jp-NotebookPanel").bounding_box()["width"] > 385
        page.goto(f"{url}/course/lab/index.html?workspace=links#table={explore.fisher_exact().link().text()}")
        explorer = page.locator(".fourfold").first
        expect(headline(explorer)).to_contain_text("p = 0.0323", timeout=PATIENCE)
        assert explorer.bounding_box()["width"] > 370 and explorer.evaluate(FLAWS) == []
        drag_by_touch(page, explorer.get_by_role("slider", name="Pred, Success"), 30)
        expect(headline(explorer)).not_to_contain_text("p = 0.0323")
        for part in notice(page).locator("span, button").all():
            expect(part).to_be_in_viewport(ratio=1)
