"""The plain page of each lesson, in Chromium."""

import re
from urllib.parse import unquote, urldefrag

import pytest

from fourfold.courses.course import our_course
from fourfold.courses.handout import handout
from fourfold.instructor.website.addresses import address_of, reading_page_of
from fourfold.instructor.website.reading_pages import write_reading_pages
from tests.drivers.course import NOTEBOOK_NAMES, ROOT, read
from tests.drivers.lab import chromium
from tests.drivers.page import barriers
from tests.drivers.site import served

pytestmark = pytest.mark.slow
A4_TEXT = {"width": 657, "height": 986}  # Pixels inside the margins.
CUT_OFF = """() => [...document.querySelectorAll("pre, table, img, .formula")]
  .filter(el => el.scrollWidth > el.clientWidth + 1).map(el => el.textContent)"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "site"
    assert write_reading_pages(folder, our_course(), handout(our_course())) == []
    with served(folder) as server, chromium() as browser:
        yield folder, server, browser


@pytest.fixture
def page(site):
    with site[2].new_page(viewport={"width": 390, "height": 844}) as opened:
        yield opened


@pytest.mark.parametrize("name", NOTEBOOK_NAMES)
def test_a_page_has_the_whole_lesson_and_fits_a_phone_and_a_sheet_of_paper(site, page, name):
    folder, server, _ = site
    requests, server.sent = [], 0
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{server.url}/{reading_page_of(name)}", wait_until="networkidle")
    assert all(url.startswith((server.url, "data:")) for url in requests)
    assert server.sent < 2_000_000 and page.locator("script").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.evaluate("[...document.fonts].every(font => font.status !== 'error')")

    cells = read(ROOT / name).cells
    text = re.sub(
        "```.*?```|`.*?`", "", "\n".join(c.source for c in cells if c.cell_type == "markdown"), flags=re.S
    )
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    assert page.locator("math").count() == len(re.findall(r"\$\$.+?\$\$|\$.+?\$", text, re.S))
    assert page.locator("img").count() == sum("image/png" in data for data in shown)
    assert page.locator(".problem").count() == sum(
        bool(re.search(r"\*\*Problem \d", data.get("text/markdown", ""))) for data in shown
    )
    assert page.locator(".problem ol").count() == sum(
        "- **a.**" in data.get("text/markdown", "") for data in shown
    )
    answers = sum(cell.source.count("Answer: ") for cell in cells if cell.source.startswith("explore."))
    assert page.locator(".ff-task-list details").count() == answers
    assert page.locator("nav a").count() == len(re.findall("^## ", text, re.M))
    assert (
        page.get_by_text(
            re.compile(r"\.ask|and run the cell|answer boxes|Not answered|The seed is still")
        ).count()
        == 0
    )

    live = f"{server.url}/{address_of(name)}"
    assert page.get_by_role("link", name="Open the live lesson").first.evaluate("a => a.href") == live
    for link in set(page.evaluate("[...document.links].map(a => a.href)")) - {
        live,
        f"{server.url}/index.html",
    }:
        address, anchor = urldefrag(link)
        target = (folder / address.removeprefix(f"{server.url}/")).read_text(encoding="utf-8")
        assert not anchor or unquote(anchor) in map(unquote, re.findall(' id="(.+?)"', target)), link

    page.emulate_media(media="print")
    page.set_viewport_size(A4_TEXT)
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate("[...document.querySelectorAll('details')].every(el => el.offsetHeight > 30)")


def test_a_page_is_accessible(site, page):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(f"{site[1].url}/{reading_page_of(NOTEBOOK_NAMES[1])}")
    assert barriers(page) == []
