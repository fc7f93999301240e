"""A lecturer's course, made as the manual says, and a student who works in it."""

import nbformat
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from fourfold.cli import main
from tests.drivers.course import read
from tests.drivers.hands import wheel_to
from tests.drivers.homework import Sheet
from tests.drivers.lab import drag
from tests.drivers.page import headline, place_of, scroll_to_explorer

TITLE = "VET 204 <b> & *sheep*, $5 or $6"
LESSONS = ["sheep", "06_odds_ratio", "01_fisher_exact"]
REWORDED = "Think of a flock."
SECOND_PROBLEM = """

@problem("Rows in the file")
def flock(dice):
    from pathlib import Path

    rows = (Path(__file__).parents[1] / "data" / "sheep.csv").read_text().count("\\n") - 1
    more = dice.between(2, 9)
    return Number(f"How many pastures would the study have, with {more} more?", rows + more)
"""


def outline(folder, lessons, title="VET 204"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "course.toml").write_text(f"title = '{title}'\nlessons = {list(lessons)}\n", encoding="utf-8")
    return folder


def edit(path, change):
    """`change` is given the notebook."""
    notebook = read(path)
    change(notebook)
    nbformat.write(notebook, path)


def replace_in(path, old, new):
    def change(notebook):
        cell = next(cell for cell in notebook.cells if old in cell.source)
        cell.source = cell.source.replace(old, new, 1)

    edit(path, change)


def vet204(folder, *options):
    """Its own lesson comes first and has two problems, and a task in lesson 1 is reworded."""
    assert main(["new", str(folder), *options]) == 0
    outline(folder, LESSONS, TITLE)
    assert main(["take", "01_fisher_exact", "--course", str(folder)]) == 0
    replace_in(
        folder / "notebooks" / "01_fisher_exact.ipynb", 'tasks="""\n    ', f'tasks="""\n    {REWORDED} '
    )
    with (folder / "problems" / "sheep.py").open("a", encoding="utf-8") as file:
        file.write(SECOND_PROBLEM)
    box = new_code_cell('problems["flock"].ask(answer="")')
    edit(folder / "notebooks" / "sheep.ipynb", lambda x: x.cells.insert(place_of(x, ".summary("), box))
    return folder


def drag_the_sheep(page, notebook):
    """The odds ratio must follow the count of lame ewes on dry pasture."""
    explorer = scroll_to_explorer(page, notebook, "explore.odds_ratio(")
    handle = explorer.get_by_role("slider", name="Dry, Lame")
    handle.wait_for(timeout=90_000)
    wheel_to(page, handle)
    drag(page, handle, 30)
    lame = int(float(handle.get_attribute("aria-valuenow")))
    assert lame > 8
    expect(explorer.get_by_role("spinbutton", name="Dry, Lame")).to_have_value(str(lame))
    expect(headline(explorer)).to_contain_text(f"Odds ratio: {18 * 52 / (42 * lame):.3f}")


def do_the_sheep(page, notebook):
    """One answer is right and one is the named mistake, by the numbers on the screen."""
    sheet = Sheet(page, notebook)
    sheet.enter_id("ewe 7")
    expect(sheet.summary()).to_contain_text("ID “ewe 7”: 0 of 2 right.", timeout=60_000)
    lame = int(sheet.problem("lame").inner_text().split("sheep, ")[1].split()[0])
    more = int(sheet.problem("flock").inner_text().split("with ")[1].split()[0])
    sheet.answer("lame", lame / 80, "That is the risk.")
    sheet.answer("flock", 2 + more, "✓ Right.")
    expect(sheet.summary()).to_contain_text("1 of 2 right.")


def files_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
