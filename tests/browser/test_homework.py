"""Homework in its boxes, in JupyterLab, with real keys and a real mouse."""

import ast

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from fourfold.exercises import problem_set
from fourfold.exercises.sets.outputs import HOMEWORK
from tests.drivers.course import notebook_of, read
from tests.drivers.hands import click, drag_by, wheel_to
from tests.drivers.homework import PARAGRAPH, Sheet, do_mcnemars_homework, do_the_worked_case, marked
from tests.drivers.lab import MODEL, command, plant, problems, restart, run_cell, settle, wait_for, watch
from tests.drivers.page import barriers, headline, place_of

# Under the seed s1234, the first problem has 19 and 9 discordant pairs, so X² = 100/28.
SEED, RIGHT = "s1234", "3.57"
AWKWARD = [
    "\"); open('ran', 'w'); (\"",
    "\\\"); open('ran', 'w') # \\",
    '", show_solution=True',
    "''' \"\"\" {open('ran', 'w')} $x$ <img src=x onerror=\"window.ran = true\">",
    "a\n!touch ran\n%run ran?\u2028!touch ran\x85%ls \u202e😀",
]


def exercises_of(topic, *extra):
    """A lesson with only its imports and its exercises, which goes live sooner. `extra` cells go last."""
    lesson = read(notebook_of(topic))
    own = [cell for cell in lesson.cells if cell.source.startswith(("problems", "study"))]
    return new_notebook(cells=[lesson.cells[1], *own, *map(new_code_cell, extra)], metadata=lesson.metadata)


def contents(page):
    return page.evaluate(f"{MODEL}.toJSON()")


def saved_file(lab, page):
    page.wait_for_function(f"!{MODEL}.dirty")
    return (lab.folder / page.evaluate("jupyterapp.shell.currentWidget.context.path")).read_bytes()


def test_a_whole_homework_outlives_whatever_is_done_to_the_notebook(lab, tmp_path):
    lesson = read(notebook_of("mcnemar"))
    with lab.open(lesson, run=False) as page:
        sheet = Sheet(page, lesson)
        settle(page)
        do_mcnemars_homework(sheet)
        page.keyboard.press("ControlOrMeta+s")  # The focus is still on a Check button.
        assert problems(page) == []

        def is_intact(content):
            row = marked(content, tmp_path)
            assert (row["student"], row["score"], row["out_of"]) == ("Zoë 17", "11", "13")
            assert row["remarks"] == "Opened the solution, which cost no marks: problem 3."

        def is_shown():
            expect(sheet.problem("exact").get_by_role("textbox")).to_have_value("0.987")
            expect(sheet.feedback("exact")).to_contain_text("Not yet")
            expect(sheet.summary()).to_contain_text("11 of 13 right.")
            is_intact(contents(page))

        is_intact(saved_file(lab, page))
        page.reload()
        watch(page)
        settle(page)
        is_shown()
        assert not page.evaluate(f"{MODEL}.dirty")
        command(page, "notebook:clear-all-cell-outputs")
        is_intact(contents(page))
        click(page.get_by_role("button", name="Show the boxes"))
        is_shown()
        sheet.press("mid_p", "Open the table in its explorer")
        expect(headline(sheet.problem("mid_p"))).to_contain_text("p = ")
        restart(page)
        expect(sheet.problem("mid_p").locator(".ff-trouble")).to_have_count(0)
        expect(headline(sheet.problem("mid_p"))).to_contain_text("p = ")
        is_shown()
        command(page, "notebook:run-all-cells")
        is_shown()
        assert problems(page) == []


def test_a_whole_case_study(lab, window, tmp_path):
    lesson = exercises_of("case_study")
    with lab.open_in(window, lesson, run=False) as page:
        settle(page)
        do_the_worked_case(Sheet(page, lesson, "study"))
        row = marked(contents(page), tmp_path, "--topic", "case_study")
        assert (row["score"], row["out_of"]) == ("6", "6") and problems(page) == []
        assert PARAGRAPH[-30:] in (tmp_path / "out" / "paragraphs.html").read_text(encoding="utf-8")


def test_what_is_typed_stays_text(lab, window):
    lesson = exercises_of("case_study")
    with lab.open_in(window, lesson, run=False) as page:
        sheet = Sheet(page, lesson, "study")
        settle(page)
        sheet.enter_id(AWKWARD[1])
        expect(sheet.summary()).to_contain_text(f"ID “{AWKWARD[1]}”")
        for text in AWKWARD:
            sheet.fill("paragraph", "")
            page.keyboard.insert_text(text)
            (statement,) = ast.parse(sheet.source("paragraph")).body
            assert [(x.arg, x.value.value) for x in statement.value.keywords] == [("answer", text)]
            command(page, "notebook:run-all-cells")
            expect(sheet.problem("paragraph").get_by_role("textbox")).to_have_value(text)
            expect(sheet.feedback("paragraph")).to_contain_text("is recorded")
        click(sheet.reach(sheet.problem("paragraph").get_by_role("textbox")))
        for keys in ("ControlOrMeta+a", "x", "ControlOrMeta+z"):  # A slip of the hand can be undone.
            page.keyboard.press(keys)
        assert ast.parse(sheet.source("paragraph")).body[0].value.keywords[0].value.value == AWKWARD[-1]
        assert not (lab.folder / "ran").exists() and not page.evaluate("window.ran") and problems(page) == []


def test_a_new_id_is_asked_about_and_changes_every_problem_and_loses_nothing(lab, window):
    lesson = exercises_of("mcnemar")
    with lab.open_in(window, lesson, run=False) as page:
        sheet, dialog = Sheet(page, lesson), page.get_by_role("dialog")
        settle(page)
        expect(sheet.problem("audit").get_by_text("These are sample numbers")).to_be_visible()
        click(sheet.id_box())
        page.keyboard.type(SEED)
        page.keyboard.press("Tab")  # And no Enter.
        sheet.answer("statistic", RIGHT, "✓ Right.")
        sheet.enter_id("s2")
        expect(dialog).to_contain_text("You have answered 1 problem")
        page.keyboard.press("Enter")  # The default is to keep the old ID.
        expect(sheet.id_box()).to_have_value(SEED)
        for seed, verdict in (("s2", "Not yet"), (SEED, "✓ Right.")):
            sheet.enter_id(seed)
            click(dialog.get_by_role("button", name="Change ID"))
            expect(sheet.feedback("statistic")).to_contain_text(verdict)
            shown = [cell["outputs"][0]["data"]["text/plain"] for cell in contents(page)["cells"][2:-1]]
            assert all(map(str.startswith, shown, (x.prompt for x in problem_set("mcnemar", seed))))
        assert problems(page) == []


def test_an_answer_from_code_fills_the_box_and_does_not_undo_a_later_one(lab, window, tmp_path):
    lesson = exercises_of("mcnemar", "problems[0].check(max(0, 100 / 28));")
    with lab.open_in(window, lesson, run=False) as page:
        sheet = Sheet(page, lesson)
        settle(page)
        sheet.enter_id(SEED)
        sheet.answer("statistic", "7", "Not yet")
        run_cell(page, len(lesson.cells) - 1)
        expect(sheet.problem("statistic").get_by_role("textbox")).to_have_value(str(100 / 28))
        expect(sheet.summary()).to_contain_text("1 of 13 right.")
        assert marked(contents(page), tmp_path)["score"] == "1"
        sheet.answer("statistic", "8", "Not yet")
        command(page, "notebook:run-all-cells")
        sheet.press("statistic", "Check")
        expect(sheet.feedback("statistic")).to_contain_text("Not yet")
        expect(sheet.summary()).to_contain_text("0 of 13 right.")
        assert marked(contents(page), tmp_path)["score"] == "0"


def test_stray_keys_and_a_copy_of_a_cell_take_no_answer_away(lab, window, tmp_path):
    lesson = exercises_of("mcnemar", 'problems["statistic"].ask()')
    with lab.open_in(window, lesson, run=False) as page:
        sheet = Sheet(page, lesson)
        settle(page)
        click(sheet.id_box())
        page.keyboard.type(SEED)
        page.keyboard.press("ControlOrMeta+s")
        wait_for(lambda: SEED.encode() in saved_file(lab, page), "the ID to be saved")
        for typed in (f"{RIGHT}\n", "mr3Mxdd\n"):
            click(sheet.reach(sheet.problem("statistic").get_by_text("Problem 1.")))
            page.keyboard.type(typed)
            expect(sheet.feedback("statistic")).to_have_text("✓ Right.")
        expect(sheet.problem("statistic").get_by_role("textbox")).to_be_focused()
        assert [cell["cell_type"] for cell in contents(page)["cells"]] == ["code"] * len(lesson.cells)
        copy = f"{MODEL}.cells.get({len(lesson.cells) - 1}).sharedModel"
        page.evaluate(f"source => {copy}.setSource(source)", 'problems["statistic"].ask()')
        run_cell(page, len(lesson.cells) - 1)
        expect(page.locator(".ff-feedback").last).to_have_text("✓ Right.")
        assert marked(contents(page), tmp_path)["score"] == "1"


def test_the_keys_alone_do_it_and_none_reaches_the_notebook(lab, window):
    lesson, design = exercises_of("mcnemar"), problem_set("mcnemar", SEED)["design"]
    with lab.open_in(window, lesson, run=False) as page:
        sheet, keys = Sheet(page, lesson), page.keyboard
        settle(page)
        sheet.enter_id(SEED)
        expect(sheet.problem("statistic")).to_contain_text("19")

        def tab_to(control):
            for _ in range(12):
                keys.press("Tab")
                if control.evaluate("el => el === document.activeElement"):
                    return
            raise AssertionError(f"Tab does not reach {control}.")

        tab_to(box := sheet.problem("statistic").get_by_role("textbox", name="Your answer"))
        keys.type(f"{RIGHT}\n")
        expect(sheet.problem("statistic").get_by_role("status")).to_have_text("✓ Right.")
        expect(box).to_be_focused()
        tab_to(sheet.problem("exact").get_by_role("button", name="Hint"))
        keys.press("Enter")
        expect(sheet.problem("exact").get_by_text("Hint.")).to_be_visible()
        tab_to(sheet.problem("design").get_by_role("radio").first)
        keys.type("ddmxab")  # In the notebook, these delete a cell, make it text, cut it, and add two.
        for key in ["Space", "ArrowDown", "ArrowUp", *["ArrowDown"] * "abcd".index(design.answer), "Enter"]:
            keys.press(key)
        expect(sheet.feedback("design")).to_contain_text("✓ Right.")
        assert [cell["cell_type"] for cell in contents(page)["cells"]] == ["code"] * len(lesson.cells)
        assert barriers(page, ".ff-homework") == []

        sheet.press("statistic", "Open the table in its explorer")
        explorer = sheet.problem("statistic").locator(".fourfold")
        expect(explorer).to_contain_text("3.571")
        before = headline(explorer).inner_text()
        wheel_to(page, handle := explorer.get_by_role("slider").nth(1))
        drag_by(handle, 30)
        expect(headline(explorer)).not_to_have_text(before, use_inner_text=True)
        assert "widget" not in str(contents(page)["cells"]) and problems(page) == []


@pytest.mark.tour
@pytest.mark.parametrize(("topic", "name"), [("marginal_homogeneity", "problems"), ("case_study", "study")])
def test_every_kind_of_box_fits_a_phone_in_the_dark_theme(lab, topic, name):
    lesson = exercises_of(topic)
    with lab.open(lesson, size=(390, 844), touch=True, run=False) as page:
        sheet = Sheet(page, lesson, name)
        settle(page)
        command(page, "apputils:change-theme", theme="JupyterLab Dark")
        try:
            page.wait_for_selector("body[data-jp-theme-light=false]", state="attached")
            page.wait_for_selector("#jupyterlab-splash", state="detached")
            for id in lesson.metadata.fourfold.problems[topic]:
                problem = sheet.problem(id)
                problem.get_by_role("button", name="Solution").tap()
                expect(problem.get_by_text("Solution.")).to_be_visible()
                places = [
                    control.bounding_box()
                    for control in problem.locator("input:visible, textarea, button:visible").all()
                ]
                assert all(0 <= place["x"] < place["x"] + place["width"] <= 390 for place in places), id
            assert barriers(page, ".ff-homework") == []
        finally:
            lab.configure("@jupyterlab/apputils-extension/themes", {})


def test_an_answer_is_kept_without_a_kernel_and_judged_by_the_next(lab, window, tmp_path):
    lesson = exercises_of("mcnemar")
    with lab.open_in(window, lesson, run=False) as page:
        sheet = Sheet(page, lesson)
        settle(page)
        sheet.enter_id(SEED)
        expect(sheet.summary()).to_contain_text(SEED)
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        sheet.answer("statistic", RIGHT, "is in the notebook, but it could not be checked")
        expect(sheet.summary()).to_contain_text("not counted here yet")
        assert marked(contents(page), tmp_path)["score"] == "1"
        page.evaluate(
            "jupyterapp.shell.currentWidget.sessionContext.changeKernel({ name: 'python3' }).then(() => 0)"
        )
        expect(sheet.feedback("statistic")).to_have_text("✓ Right.")


def test_a_hand_ins_boxes_run_nothing_and_a_cell_that_is_code_gets_no_box(lab, window):
    lesson, folder = exercises_of("mcnemar"), lab.folder / "boxes"
    plant(folder, ["fourfold", "scipy", "numpy", "matplotlib", "fractions"])
    del lesson.cells[0]  # So that nothing but the homework is imported.
    lesson.cells.append(new_code_cell("import fourfold  # Not as shipped."))
    lesson.cells[0].source = f"from fourfold import exercises\n\n{lesson.cells[0].source}"
    computed = lesson.cells[place_of(lesson, '"exact"')]
    computed.source = computed.source.replace('""', "open('ran-answer', 'w')")
    forged = lesson.cells[place_of(lesson, '"statistic"')]
    forged.source = forged.source.replace('""', "\"open('ran-text', 'w')\", show_solution=True")
    script = "<img src=x onerror='window.ran = true'><script>window.ran = true</script>"
    forged.outputs[0].data[HOMEWORK] |= nbformat.from_dict(
        dict.fromkeys(("question", "solution", "feedback"), script)
    )
    with lab.open_in(window, lesson, run=False, folder=folder.name) as page:
        sheet = Sheet(page, lesson)
        settle(page)
        expect(sheet.feedback("statistic")).to_contain_text("a single number")
        sheet.press("statistic", "Open the table in its explorer")
        expect(headline(sheet.problem("statistic"))).to_contain_text("p = ")
        expect(sheet.problem("exact")).to_contain_text("in this cell")
        assert sheet.problem("exact").get_by_role("textbox").count() == 0
        assert list(folder.glob("ran-*")) == [] and not page.evaluate("window.ran")
        assert not page.evaluate(f"{MODEL}.dirty")
        sheet.enter_id(SEED)
        click(page.get_by_role("dialog").get_by_role("button", name="Change ID"))
        expect(sheet.problem("exact")).to_have_text(
            "Problem 2 has changed with your ID. Run this cell again to see it."
        )
