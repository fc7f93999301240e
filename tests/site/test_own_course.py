"""The site of a lecturer's course."""

import re
import shutil
from html import escape
from urllib.parse import unquote

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from fourfold.cli import main
from fourfold.courses.course import course_in
from tests.drivers.course import read
from tests.drivers.hands import click
from tests.drivers.homework import Sheet, marked
from tests.drivers.lab import MODEL
from tests.drivers.own_course import (
    LESSONS,
    REWORDED,
    TITLE,
    do_the_sheep,
    drag_the_sheep,
    files_in,
    outline,
    replace_in,
    vet204,
)
from tests.drivers.page import drag_and_read, scroll_to_explorer
from tests.drivers.site import (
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


def test_it_has_the_title_the_lessons_in_order_and_no_dead_link(tmp_path, capsys):
    course, site = vet204(tmp_path / "vet204"), tmp_path / "site"
    text = r"[Data](../data/sheep.csv) ![A ewe](attachment:ewe.png) $\nosuch$ [Back](sheep.ipynb#Exercises)"
    picture = {"ewe.png": {"image/png": "AAAA"}}
    cells = [new_markdown_cell(text, attachments=picture), new_code_cell("import os, pandas, seaborn as sns")]
    nbformat.write(new_notebook(cells=cells), course / "notebooks/Week 1.ipynb")
    outline(course, [*LESSONS, "Week 1"], TITLE)
    assert main(["site", str(site), "--course", str(course)]) == 0
    warnings = re.findall("Warning: (.*)", capsys.readouterr().out)
    assert len(warnings) == 2 and "nosuch" in warnings[0] and "imports seaborn" in warnings[1]

    front = (site / "index.html").read_text(encoding="utf-8")
    assert f"<h1>{escape(TITLE)}</h1>" in front
    assert re.findall(r'<li><a href=".*?path=notebooks/(.+?)\.ipynb', front) == [*LESSONS, "Week%201"]
    notebooks = {f"notebooks/{name}.ipynb" for name in (*LESSONS, "Week 1")}
    assert files_in(site / "course/files").keys() == {*notebooks, "data/sheep.csv"}
    for page in (site / "index.html", *site.glob("read/*.html")):
        for address in re.findall(
            r'(?:href|src)="(?!data:|https:|#)([^"?#]+)', page.read_text(encoding="utf-8")
        ):
            assert (page.parent / unquote(address)).is_file(), (page.name, address)


def test_a_student_does_its_homework_there_and_it_is_marked(tmp_path):
    pyodide, course, site = distribution(), vet204(tmp_path / "vet204"), tmp_path / "host" / "site"
    with_pandas = "%matplotlib inline\nimport helper, pandas\n"
    with_pandas += 'table = read_table(pandas.read_csv("../data/sheep.csv", index_col=0))'
    replace_in(course / "notebooks/sheep.ipynb", 'table = read_table("../data/sheep.csv")', with_pandas)
    (course / "notebooks/helper.py").touch()
    shutil.move(course / "notebooks/sheep.ipynb", course / "notebooks/Café 1.ipynb")
    build(site, pyodide, course_in(outline(course, ["Café 1", "01_fisher_exact"], TITLE)))
    sheep, fisher = (read(site / f"course/files/notebooks/{x}.ipynb") for x in ("Café 1", "01_fisher_exact"))
    with served(site) as server, visitor(tmp_path / "profile") as browser:
        page = browser.new_page()
        page.goto(f"{server.url}/")
        expect(page).to_have_title(TITLE)
        click(page.get_by_role("link", name="Lameness in sheep", exact=True))
        wait_until_readable(page)
        wait_until_settled(page)
        drag_the_sheep(page, sheep)
        do_the_sheep(page, sheep)
        page.wait_for_function(f"!{MODEL}.dirty")
        page.reload()
        wait_until_settled(page)
        expect(Sheet(page, sheep).summary()).to_contain_text("1 of 2 right.")
        with page.expect_download() as download:
            click(notice(page).get_by_role("button", name="Download"))
        row = marked(download.value.path().read_bytes(), tmp_path, "--course", str(course))
        assert [row[x] for x in ("student", "problem_1", "problem_2", "remarks")] == ["ewe 7", "0", "1", ""]
        page.close()

        page = open_lesson(browser, server.url, "notebooks/01_fisher_exact.ipynb")
        wait_until_settled(page)
        drag_and_read(page, explorer := scroll_to_explorer(page, fisher))
        expect(explorer).to_contain_text(REWORDED)
        assert browser.errors == []
