"""The explorers on a phone and on a tablet, moved by touch."""

import pytest
from playwright.sync_api import expect

from fourfold.exercises import TOPICS
from tests.drivers.lab import drag_by_touch, rerun
from tests.drivers.page import FLAWS, headline

PHONE, TABLET = {"width": 390, "height": 844}, {"width": 820, "height": 1180}


@pytest.fixture(scope="module")
def page(lab):
    with lab.open(["import fourfold"], size=tuple(PHONE.values()), touch=True) as opened:
        yield opened


def show(page, call):
    page.set_viewport_size(PHONE)
    rerun(page, f"from fourfold import explore\nexplore.{call}")
    explorer = page.locator(".fourfold").first
    expect(explorer.locator(".ff-picture svg").first).to_be_visible()
    return explorer


@pytest.mark.parametrize("topic", TOPICS)
def test_an_explorer_has_the_whole_width_and_follows_a_finger(page, topic):
    explorer = show(page, f"{topic}(tasks='Predict it, then move it.')")
    parts = [
        explorer.locator(f".ff-{name}").first.bounding_box() for name in ("inputs", "picture", "verdict")
    ]
    assert all(part["width"] > 0.9 * PHONE["width"] for part in parts)
    assert parts[0]["y"] < parts[1]["y"] < parts[2]["y"] < parts[0]["y"] + 650  # All three on one screen.
    before, count = headline(explorer).inner_text(), explorer.locator(".ff-cell input").nth(1)
    start = int(count.input_value())
    drag_by_touch(page, explorer.locator(".ff-cell .noUi-handle").nth(1), 15)
    expect(headline(explorer)).not_to_have_text(before, use_inner_text=True)
    assert int(count.input_value()) > start
    assert explorer.evaluate(FLAWS) == []

    page.set_viewport_size(TABLET)
    page.wait_for_function(f"document.querySelector('.fourfold').offsetWidth > {0.9 * TABLET['width']}")
    assert explorer.evaluate(FLAWS) == []


def test_every_count_of_the_largest_table_can_be_reached(page):
    explorer = show(page, "chi_square([[1000 + 7 * i * j for j in range(8)] for i in range(8)])")
    assert explorer.locator(".ff-grid").evaluate("grid => (grid.scrollLeft = 1000, grid.scrollLeft)") > 0
    last = explorer.locator(".ff-cell input").nth(7).bounding_box()
    assert 0 < last["x"] < last["x"] + last["width"] < PHONE["width"]


def test_the_file_list_opens_from_the_menu_and_closes_from_its_tab(page):
    page.set_viewport_size(PHONE)
    page.get_by_role("menuitem", name="View").tap()
    page.get_by_role("menuitem", name="File Browser").first.tap()
    expect(page.locator("#filebrowser")).to_be_visible()
    page.get_by_role("tab", name="File Browser").tap()
    expect(page.locator("#filebrowser")).to_be_hidden()
    page.wait_for_function("jupyterapp.shell.currentWidget.node.offsetWidth > innerWidth - 5")
