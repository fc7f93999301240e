"""A student's work on the static site: what the page says of it, and that nothing overwrites it."""

import pytest
from playwright.sync_api import expect

from fourfold import explore
from tests.drivers.course import NOTEBOOK_NAMES
from tests.drivers.lab import MODEL, close_notebook, command
from tests.drivers.site import PATIENCE, Host, notice, open_lesson, wait_until_settled

pytestmark = pytest.mark.slow
LESSON = NOTEBOOK_NAMES[4]
FIRST_CELL = f"{MODEL}.cells.get(0).sharedModel"
CONTENTS = "jupyterapp.serviceManager.contents"


def write(page, words):
    page.evaluate(f"words => {FIRST_CELL}.setSource(words)", words)


def stored(page, path=LESSON):
    cells = page.evaluate(f"path => {CONTENTS}.get(path, {{ content: true }})", path)["content"]["cells"]
    return "".join(cells[0]["source"])


def write_and_wait(page, words):
    write(page, words)
    page.wait_for_function(f"!{MODEL}.dirty")
    assert stored(page) == words


def test_answers_are_flagged_until_downloaded_and_can_be_put_back(student, url, tmp_path):
    student.add_init_script(
        "if (navigator.storage) navigator.storage.persist = async () => (window.asked = true)"
    )
    page = open_lesson(student, url, LESSON)
    reminder = notice(page).get_by_text("answers that are not downloaded")
    wait_until_settled(page)
    assert reminder.count() == 0 and not page.evaluate("window.asked")
    write_and_wait(page, "My answer")
    expect(reminder).to_be_visible()
    assert page.evaluate("window.asked")
    page.reload()
    expect(reminder).to_be_attached()
    with page.expect_download() as download:
        notice(page).get_by_role("button", name="Download").click()
    download.value.save_as(kept := tmp_path / download.value.suggested_filename)
    page.reload()
    wait_until_settled(page)
    assert reminder.count() == 0

    # The browser erases its storage, and the student follows the front page's advice.
    page.evaluate(f"path => {CONTENTS}.delete(path)", LESSON)
    page.reload()
    wait_until_settled(page)
    assert stored(page) != "My answer"
    close_notebook(page)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload Files").click()
    chooser.value.set_files(kept)
    page.get_by_role("dialog").get_by_role("button", name="Overwrite").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.wait_for_timeout(1000)
    page.locator(".jp-DirListing-item", has_text=kept.name).dblclick()
    expect(page.locator(".jp-Notebook").get_by_text("My answer").first).to_be_attached()


def download_from_the_menu(page):
    page.get_by_role("menuitem", name="File", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name="Download").click()
    return download.value.suggested_filename, download.value.path().read_text(encoding="utf-8")


def test_the_file_menu_downloads_as_the_lessons_say_even_if_nothing_can_be_stored(student, url):
    page = open_lesson(student, url, LESSON)
    wait_until_settled(page)  # Or its opening run would try to save too, and bring a second dialog.
    reminder = notice(page).get_by_text("answers that are not downloaded")
    page.evaluate(f"() => {{ {CONTENTS}.save = () => Promise.reject(new Error('The disk is full')); }}")
    write(page, "My answer")
    page.get_by_role("dialog").get_by_role("button").last.click()
    expect(reminder).to_be_attached()
    name, text = download_from_the_menu(page)
    assert name == "04_mcnemar.ipynb" and "My answer" in text
    expect(reminder).to_have_count(0)

    page.evaluate(f"delete {CONTENTS}.save")
    write_and_wait(page, "My second answer")
    page.evaluate(f"{CONTENTS}.save('notes.txt', {{ type: 'file', format: 'text', content: 'My notes' }})")
    command(page, "docmanager:open", path="notes.txt")
    page.get_by_text("My notes").click()
    assert download_from_the_menu(page) == ("notes.txt", "My notes")
    expect(reminder).to_be_attached()
    with page.expect_download() as download:  # The button is for the lesson, whatever is in view.
        notice(page).get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == name
    expect(reminder).to_have_count(0)


def test_a_failure_to_store_is_still_shown_when_python_is_ready(student, url):
    page = open_lesson(student, url, LESSON)
    page.evaluate(f"() => {{ {CONTENTS}.save = () => Promise.reject(new Error('The disk is full')); }}")
    write(page, "My answer")
    page.get_by_role("dialog").get_by_role("button").last.click()
    wait_until_settled(page)
    page.wait_for_timeout(2000)
    expect(notice(page)).to_contain_text("would not store your work")
    page.evaluate(f"delete {CONTENTS}.save")
    write_and_wait(page, "My second answer")
    expect(notice(page)).not_to_contain_text("would not store")


def test_a_cancelled_conflict_names_the_other_tab_and_keeps_its_work(student, url):
    first = open_lesson(student, url, LESSON)
    write_and_wait(first, "Early")
    second = open_lesson(student, url, LESSON)
    second.wait_for_timeout(1000)  # JupyterLab takes two saves within half a second for one.
    write_and_wait(second, "From the second tab")
    write(first, "From the first tab")
    first.get_by_role("dialog").get_by_role("button", name="Cancel").click()
    expect(notice(first)).to_contain_text("Another tab has changed this lesson")
    assert stored(first) == "From the second tab"


def test_two_views_of_a_lesson_are_no_conflict(student, url):
    page = open_lesson(student, url, LESSON)
    command(page, "docmanager:clone")
    expect(page.locator(".jp-NotebookPanel")).to_have_count(2)
    for words in ("One", "Two", "Three"):
        write_and_wait(page, words)
    assert page.get_by_role("dialog").count() == 0


def test_a_link_does_not_take_the_name_of_a_notebook_that_cannot_be_read(student, url):
    page, mine = open_lesson(student, url, LESSON), "links/table-1.ipynb"
    cell = {"cell_type": "markdown", "metadata": {}, "source": "My notes"}
    notebook = {"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [cell]}
    page.evaluate(
        """async ([mine, content, table]) => {
          const { contents } = jupyterapp.serviceManager, get = contents.get.bind(contents);
          await contents.save("links", { type: "directory" });
          await contents.save(mine, { type: "notebook", format: "json", content });
          contents.get = (path, options) => path === mine ? Promise.reject(Error()) : get(path, options);
          location.hash = `table=${table}`;
        }""",
        [mine, notebook, explore.mcnemar().link().text()],
    )
    page.wait_for_function("jupyterapp.shell.currentWidget.context.path === 'links/table-2.ipynb'")
    page.evaluate(f"delete {CONTENTS}.get")
    assert stored(page, mine) == "My notes"


def test_a_host_that_mislabels_webassembly_is_named_at_once(student, url, monkeypatch):
    monkeypatch.setitem(Host.extensions_map, ".wasm", "application/octet-stream")
    page = open_lesson(student, url, LESSON)
    expect(notice(page)).to_contain_text("must serve .wasm as application/wasm", timeout=PATIENCE / 40)
