"""Do a lesson's homework in its boxes, with the mouse and the keys alone."""

import csv
import json
import re

from playwright.sync_api import expect

from fourfold.cli import main
from fourfold.exercises import problem_set
from tests.drivers.hands import click, pick, type_into, wheel_to
from tests.drivers.lab import MODEL
from tests.drivers.page import headline, place_of

PARAGRAPH = 'Fewer drivers slept "well" in June (p = 0.019).\nThat is no proof of a cause.'


class Sheet:
    """The cells of the set called `name`. Cells that are added after them do not disturb it."""

    def __init__(self, page, notebook, name="problems"):
        self.page, self.notebook, self.name = page, notebook, name

    def cell(self, words):
        """The output of the cell that had these words, scrolled into view."""
        place = place_of(self.notebook, self.name + words)
        self.page.evaluate("k => jupyterapp.shell.currentWidget.content.scrollToItem(k, 'start')", place)
        return self.page.locator(f'.jp-Cell[data-windowed-list-index="{place}"] .ff-homework')

    def id_box(self):
        return self.reach(self.cell(".ask_id").get_by_role("textbox", name="Your ID"))

    def enter_id(self, seed):
        replace_text(self.id_box(), seed)
        self.page.keyboard.press("Enter")

    def problem(self, id):
        return self.cell(f'["{id}"]')

    def summary(self):
        return self.cell(".summary").locator("section")

    def source(self, id):
        place = place_of(self.notebook, f'{self.name}["{id}"]')
        return self.page.evaluate(f"k => {MODEL}.cells.get(k).sharedModel.getSource()", place)

    def reach(self, control):
        control.wait_for()
        if not 120 < control.bounding_box()["y"] < self.page.viewport_size["height"] - 120:
            wheel_to(self.page, control)
        return control

    def press(self, id, label):
        click(self.reach(self.problem(id).get_by_role("button", name=label, exact=True).first))

    def fill(self, id, answer):
        """A letter is chosen, and anything else is typed. Tab moves on to the next box."""
        form = self.problem(id).get_by_role("form")
        form.wait_for()
        if form.get_by_role("radio").count():
            return click(self.reach(form.locator(f"input[value={answer}]")))
        first, *rest = flattened(answer)
        replace_text(self.reach(form.get_by_role("textbox").first), first)
        for text in rest:
            self.page.keyboard.press("Tab")
            self.page.keyboard.type(text)
        return None

    def answer(self, id, answer, verdict):
        self.fill(id, answer)
        self.press(id, "Check")
        expect(self.feedback(id)).to_contain_text(verdict)

    def feedback(self, id):
        return self.problem(id).locator(".ff-feedback")


def marked(content, folder, *options):
    """The gradebook's row for a notebook, which may be its file's bytes or its JSON."""
    (folder / "in").mkdir(parents=True, exist_ok=True)
    (folder / "in" / "mine.ipynb").write_bytes(
        content if isinstance(content, bytes) else json.dumps(content).encode()
    )
    assert main(["mark", str(folder / "in"), "--output", str(folder / "out"), *options]) == 0
    (row,) = csv.DictReader((folder / "out" / "gradebook.csv").read_text(encoding="utf-8-sig").splitlines())
    return row


def do_mcnemars_homework(sheet):
    """Under the ID "Zoë 17": one answer is left out, one is wrong, and one is right after its solution."""
    sheet.enter_id("Zoë 17")
    first, second, third, *rest = problem_set("mcnemar", "Zoë 17")[:13]
    sheet.answer(second.id, "0.987", "Not yet")
    sheet.press(second.id, "Hint")
    expect(sheet.problem(second.id)).to_contain_text(second.hint()[:30])
    sheet.press(third.id, "Solution")
    expect(sheet.problem(third.id)).to_contain_text(f"Solution. {third.answer}.")
    for problem in (third, *rest):
        sheet.answer(problem.id, problem.answer, "✓ Right.")
    expect(sheet.problem(first.id)).to_contain_text(first.question)
    expect(sheet.summary()).to_contain_text("ID “Zoë 17”: 11 of 13 right.")


def do_the_worked_case(sheet):
    """Lesson 9's own study, whose 123 drivers include 19 and 7 discordant pairs."""
    study, page = problem_set("case_study", "worked example"), sheet.page
    sheet.enter_id("worked example")
    expect(sheet.problem("subjects")).to_contain_text("drivers")
    with page.expect_download() as download:
        sheet.press("subjects", "Download case_study.csv")
    assert download.value.path().read_bytes().decode() == study.data
    sheet.press("subjects", "Open the file here")
    file = sheet.problem("subjects")
    expect(file.get_by_label("Paste cells here")).to_have_value(study.data, timeout=60_000)
    expect(file.get_by_role("combobox", name="How were these collected?")).to_have_value("")
    for menu, choice in (("Layout", "pairs in two columns"), ("First", "february"), ("Second", "june")):
        pick(sheet.reach(file.get_by_role("combobox", name=menu, exact=True)), choice)
    click(sheet.reach(file.get_by_text("Overrule a guess", exact=True)))
    for box, text in {
        "Missing codes": "-9",
        "Lines to skip": "121",
        "Change every": "yse",
        "to": "yes",
    }.items():
        type_into(sheet.reach(file.get_by_role("textbox", name=re.compile(f"^{box}"))), text)
    sheet.press("subjects", "Change the text")
    pick(sheet.reach(file.get_by_role("combobox", name="How were these collected?")), "pairs")
    expect(headline(file)).to_contain_text("p = 0.0186")
    sheet.press("subjects", "Open the file here")
    answers = [123, study[1].answer, "12/123", ["0.0174", "0.182"], "0.0186", study[5].answer]
    for step, answer in zip(study, answers, strict=False):
        sheet.answer(step.id, answer, "✓ Right.")
    sheet.answer("paragraph", PARAGRAPH, "is recorded")
    expect(sheet.summary()).to_contain_text("6 of 6 right.")


def replace_text(box, text):
    click(box)
    box.page.keyboard.press("ControlOrMeta+a")
    box.page.keyboard.press("Backspace")
    box.page.keyboard.type(text)


def flattened(answer):
    if isinstance(answer, list):
        return [text for part in answer for text in flattened(part)]
    return [f"{answer:.4g}" if isinstance(answer, float) else str(answer)]
