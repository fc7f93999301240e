"""Paste, upload and download in Chromium."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.drivers.hands import click, wheel_to
from tests.drivers.lab import problems, rerun
from tests.drivers.page import FLAWS, headline
from tests.reading.test_reading import CELLS, workbook

ROWS = "a,yes,{0}\nb,no,{0}\nb,yes,{0}\n".format("x" * 100)


@pytest.fixture(scope="module")
def notebook(lab, window):
    with lab.open_in(window, [""]) as page:
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        yield page


@pytest.fixture
def page(notebook):
    rerun(notebook, "from fourfold import explore\nexplore.your_own_data(design='separate samples')")
    yield notebook
    assert problems(notebook) == []


def paste(page, text):
    page.get_by_label("Paste cells here").click()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.press("ControlOrMeta+v")


def upload(page, name, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(
        content if isinstance(content, Path) else {"name": name, "mimeType": "", "buffer": content}
    )


def test_paste_then_save_the_picture(page):
    paste(page, "\t<b>x</b>\t$5-$10\nit's\t14\t7\nPVCR\t38\t4\n")
    expect(headline(page)).to_contain_text("p = 0.0323")
    expect(page.get_by_role("columnheader", name="$5-$10")).to_be_visible()
    expect(headline(page)).to_contain_text("“<b>x</b>”")
    assert page.locator(".fourfold").first.evaluate(FLAWS) == []
    for kind, mark in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Save picture as {kind}").click()
        assert mark in download.value.path().read_bytes()[:300]


def test_two_views_save_a_picture_once_and_never_mix_two_uploads(notebook):
    box = "explore.your_own_data('g,x,y\\na,1,2\\nb,3,4', design='separate samples')"
    rerun(notebook, f"from fourfold import explore\nbox = {box}\ndisplay(box, box)")
    expect(notebook.get_by_role("button", name="Upload a file")).to_have_count(2)
    saved = []
    notebook.on("download", lambda download: saved.append(download.suggested_filename[-3:]))
    for kind in ("PNG", "SVG"):
        with notebook.expect_download(lambda got, kind=kind: got.suggested_filename.endswith(kind.lower())):
            notebook.get_by_role("button", name=f"Save picture as {kind}").first.click()
    assert saved[:2] == ["png", "svg"]
    notebook.locator(".fourfold input[type=file]").evaluate_all(
        """inputs => inputs.forEach((input, k) => {
          const chosen = new DataTransfer();
          chosen.items.add(new File([`g,x,y\\na,${14 + k},7\\nb,38,4`], `${k}.csv`));
          input.files = chosen.files;
          input.dispatchEvent(new Event("change"));
        })"""
    )
    expect(notebook.get_by_text("1.csv was not read, because another file")).to_be_visible()
    expect(headline(notebook)).to_contain_text("p = 0.0323")


def test_a_guess_is_overruled_and_a_third_column_leads_to_strata(page):
    paste(page, "site,arm,yes,no\nx,pilot,1,1\nnorth,A,10,5\nnorth,B,4,11\nsouth,B,3,12\nsouth,A,8,6\n")
    page.get_by_label("Layout").select_option("a count column for each outcome")
    page.get_by_label("Rows", exact=True).select_option("arm")
    page.get_by_label("Strata", exact=True).select_option("site")
    page.get_by_label("Outcomes").select_option(["yes", "no"])
    expect(page.get_by_text("here are the results alone")).to_be_visible()
    page.get_by_text("Overrule a guess").click()
    page.get_by_label("Lines to skip").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator(".ff-verdict")).to_contain_text("5.42")
    assert page.locator(".fourfold").first.evaluate(FLAWS) == []


def test_the_page_asks_whether_codes_are_labels(page):
    paste(page, "smoker,case,control\n0,40,10\n1,25,25\n")
    expect(headline(page)).to_contain_text("“smoker” was read as counts")
    answer = page.get_by_role("button", name="Labels of the rows")
    wheel_to(page, answer)
    click(answer)
    # R: prop.test(c(40, 25), c(50, 50), correct = FALSE)
    expect(headline(page)).to_contain_text("p = 0.0017")
    expect(answer).to_have_count(0)


def test_upload_a_workbook_and_then_an_empty_file(page):
    upload(page, "trial.xlsx", workbook(CELLS))
    expect(headline(page)).to_contain_text("p = 0.0323")
    upload(page, "empty.csv", b"")
    expect(page.get_by_role("alert").filter(has_text="empty.csv")).to_contain_text("There are no data")


@pytest.mark.parametrize(
    "send", [paste, lambda page, text: upload(page, "big.csv", text.encode())], ids=["paste", "upload"]
)
def test_more_than_the_websocket_carries_arrives_whole(page, send):
    send(page, "group,passed,remark\n" + ROWS * 40_000)  # About 13 MB.
    expect(page.get_by_text("too many lines for a cross-table")).to_be_visible()
    page.get_by_label("Layout").select_option("a row for each subject")
    page.get_by_label("Rows", exact=True).select_option("group")
    page.get_by_label("Columns", exact=True).select_option("passed")
    expect(page.get_by_role("cell", name="120000")).to_be_visible()


def test_a_file_over_the_limit_gets_a_sentence(page, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(50_000_001)
    upload(page, "", tmp_path / "huge.csv")
    expect(page.get_by_text("huge.csv is larger than the limit of 50 MB")).to_be_visible()
