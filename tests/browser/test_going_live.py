"""Opening a lesson in JupyterLab, with no click."""

import json
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_output
from playwright.sync_api import expect

from fourfold.jupyter.live.autorun import WIDGET
from tests.drivers.course import NOTEBOOKS, read
from tests.drivers.hands import click, wheel_to
from tests.drivers.lab import (
    MODEL,
    close_notebook,
    command,
    plant,
    problems,
    restart,
    run_cell,
    settle,
    wait_for_kernel,
    watch,
)
from tests.drivers.page import drag_and_read, place_of, scroll_to_explorer


def fisher_lesson():
    return read(NOTEBOOKS[1])


def test_a_lesson_is_live_on_opening_and_on_reopening(lab, window):
    notebook = fisher_lesson()
    with lab.open_in(window, notebook, run=False) as page:
        settle(page)
        assert page.evaluate(f"[{MODEL}.dirty, 'version' in {MODEL}.metadata.language_info]") == [False, True]
        assert page.evaluate("document.querySelector('.jp-WindowedPanel-outer').scrollTop") == 0
        drag_and_read(page, scroll_to_explorer(page, notebook))
        expect(page.locator(".ff-task-list").locator("visible=true")).to_have_count(0)
        (feedback,) = run_cell(page, place_of(notebook, ".ask("))
        assert feedback["output_type"] == "execute_result"  # And not a NameError.
        command(page, "docmanager:save")
        path = page.evaluate("jupyterapp.shell.currentWidget.context.path")

        page.reload()  # The kernel lives on.
        watch(page)
        settle(page)
        drag_and_read(page, scroll_to_explorer(page, notebook))
        assert problems(page) == []
    # The next day, with the reader at the explorer.
    with lab.open_in(window, read(lab.folder / path), run=False) as page:
        explorer = scroll_to_explorer(page, notebook)
        settle(page)
        expect(explorer.get_by_role("slider").first).to_be_in_viewport()
        assert not page.evaluate(f"{MODEL}.dirty")
        drag_and_read(page, explorer)
        assert page.get_by_text("Error displaying widget").count() == 0


# JupyterLab fills in the cells while the browser is idle. This keeps it busy until the explorers have come.
SLOW_TO_FILL_IN = """{
  const whenIdle = requestIdleCallback, settled = () => document.querySelector("[data-fourfold=settled]");
  const later = (...given) => (settled() ? whenIdle(...given) : setTimeout(later, 100, ...given));
  window.requestIdleCallback = later;
}"""


@pytest.mark.tour
def test_the_tabs_answer_the_mouse_after_opening_reloading_and_reopening(lab):
    def click_compare_in_each(page, explorers):
        settle(page)
        expect(page.locator(".ff-tabs")).to_have_count(explorers)
        for tabs in page.locator(".ff-tabs").all():
            wheel_to(page, tabs)
            for title, words in (("Compare", "p-value"), ("Code", "from fourfold")):
                click(tabs.get_by_role("tab", name=title))
                expect(tabs.locator(f".ff-{title.lower()}").get_by_text(words).first).to_be_visible()

    with lab.open(read(NOTEBOOKS[2]), run=False, script=SLOW_TO_FILL_IN) as page:
        click_compare_in_each(page, 2)
        page.keyboard.press("ControlOrMeta+s")  # The widgets that it names then outlive the reload.
        page.wait_for_function(f"!{MODEL}.dirty")
        page.reload()
        watch(page)
        click_compare_in_each(page, 2)
        close_notebook(page)
        with lab.open_in(page, read(NOTEBOOKS[8]), run=False):
            click_compare_in_each(page, 1)
        assert problems(page) == []


def test_a_lesson_is_live_again_after_a_restart_and_still_runs_no_edited_cell(lab, window):
    notebook = fisher_lesson()
    edited = place_of(notebook, "explore.fisher_size(")
    with lab.open_in(window, notebook, run=False) as page:
        settle(page)
        page.evaluate(
            f"([k, text]) => {MODEL}.cells.get(k).sharedModel.setSource(text)",
            [edited, f"open('ran-after-restart', 'w')\n{notebook.cells[edited].source}"],
        )
        first_view = page.evaluate_handle("jupyterapp.shell.currentWidget")
        command(page, "docmanager:clone")
        first_view.evaluate("panel => panel.dispose()")
        page.locator(".jp-Notebook").click(position={"x": 3, "y": 3})
        restart(page)
        explorer = scroll_to_explorer(page, notebook)
        drag_and_read(page, explorer)
        (feedback,) = run_cell(page, place_of(notebook, ".ask("))
        assert feedback["output_type"] == "execute_result"
        still = page.evaluate(f"k => {MODEL}.cells.get(k).outputs.toJSON()[0].data", edited)
        assert "image/png" in still and WIDGET not in still
        assert not (lab.folder / "ran-after-restart").exists()
        assert page.evaluate(f"{MODEL}.dirty") and problems(page) == []


def test_an_edit_made_while_the_kernel_starts_is_still_a_change(lab, window):
    path = lab.write(["import fourfold"])
    window.evaluate(
        """async path => {
          const { context, model } = await jupyterapp.commands.execute("docmanager:open", { path });
          await context.ready;
          model.cells.get(0).sharedModel.setSource("import fourfold  # Mine");
        }""",
        path,
    )
    settle(window)
    assert window.evaluate(f"[{MODEL}.dirty, 'version' in {MODEL}.metadata.language_info]") == [True, True]
    close_notebook(window)
    lab.end_session(path)


def lesson_on_kernel(lab, window, name, first):
    """Lesson 1, for a kernel that runs the code `first` as it starts."""
    program = f"import os, sys\n{first}\nfrom ipykernel import kernelapp\nkernelapp.launch_new_instance()"
    spec = {"argv": [sys.executable, "-c", program, "-f", "{connection_file}"], "language": "python"}
    (folder := lab.data / "kernels" / name).mkdir(parents=True)
    (folder / "kernel.json").write_text(json.dumps(spec | {"display_name": name}))
    window.evaluate("jupyterapp.serviceManager.kernelspecs.refreshSpecs()")
    notebook = fisher_lesson()
    notebook.metadata.kernelspec.name = name
    return notebook


def test_a_kernel_that_dies_while_going_live_is_not_asked_again(lab, window):
    die = "sys.addaudithook(lambda event, on: event == 'import' and on[0] == 'anywidget' and os._exit(1))"
    notebook = lesson_on_kernel(lab, window, "frail", die)
    notebook.cells.append(new_code_cell("import sys; print('fourfold' in sys.modules)"))
    with lab.open_in(window, notebook, run=False) as page:
        page.get_by_role("dialog").get_by_role("button").last.click()  # It says that the kernel died.
        wait_for_kernel(page)
        assert run_cell(page, len(notebook.cells) - 1)[0]["text"] == "False\n"


def test_a_lesson_is_live_again_after_its_kernel_crashes(lab, window):
    notebook = fisher_lesson()
    with lab.open_in(window, notebook, run=False) as page:
        settle(page)
        page.evaluate(
            """() => { const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
            kernel.requestExecute({ code: "import os; os._exit(1)" }).done.catch(() => {}); }"""
        )
        page.wait_for_selector("[data-fourfold=settled]", state="detached")
        page.get_by_role("dialog").get_by_role("button").last.click()  # It says that the kernel died.
        settle(page)
        drag_and_read(page, scroll_to_explorer(page, notebook))


def test_a_kernel_without_fourfold_is_named_as_the_cause_and_another_can_be_chosen(lab, window):
    notebook = lesson_on_kernel(lab, window, "bare", "sys.modules['fourfold'] = None")
    warning = window.get_by_text("This kernel cannot import fourfold")
    with lab.open_in(window, notebook, run=False) as page:
        expect(warning).to_contain_text("install fourfold in this one.")
        page.get_by_role("button", name="Choose a kernel").click()
        page.get_by_role("dialog").get_by_role("combobox").select_option(label="Python 3 (ipykernel)")
        page.get_by_role("dialog").get_by_role("button", name="Select Kernel").click()
        drag_and_read(page, scroll_to_explorer(page, notebook))
        expect(warning).to_have_count(0)

    notebook.cells = [new_code_cell("import math  # A fourfold rise\nrise = 'from one to fourfold'")]
    with lab.open_in(window, notebook) as page:  # Another course's notebook is left alone.
        assert page.locator("[data-fourfold]").count() == warning.count() == 0


def test_a_hand_in_runs_nothing_of_its_own_and_keeps_its_answers(lab, window):
    notebook, folder = fisher_lesson(), lab.folder / "hand-ins"
    plant(
        folder,
        ["fourfold", "scipy", "numpy", "matplotlib", "ipywidgets", "anywidget", "pandas", "PIL", "helper"],
    )
    cells = notebook.cells
    cells[
        place_of(notebook, "problem_set(")
    ].source = "problems = exercises.problem_set(\"fisher_exact\", seed='s123')"
    answer = cells[place_of(notebook, ".ask(")]
    answer.source, answer.outputs = "problems[0].check(1)", [new_output("stream", text="Right, as saved.")]
    cells[place_of(notebook, "explore.fisher_size(")].source += "\nopen('ran-edited', 'w')"
    script = new_output("display_data", {"application/javascript": "window.ranScript = true"})
    cells[place_of(notebook, "explore.fisher_exact(")].outputs.append(script)
    cells.append(new_code_cell("open('ran-added', 'w')"))
    cells.append(new_code_cell("exercises.problem_set('fisher_exact', seed=open('ran-seed', 'w'))"))
    same_set = "problems[0].prompt == exercises.problem_set('fisher_exact', seed='s123')[0].prompt"
    cells.append(new_code_cell(f"import helper\nprint(helper.value, {same_set})"))
    with lab.open_in(window, notebook, run=False, folder=folder.name) as page:
        settle(page)
        explorer = scroll_to_explorer(page, notebook)
        drag_and_read(page, explorer)
        for title in ("Compare", "Simulate", "Code"):
            explorer.get_by_role("tab", name=title).click()
        expect(explorer).to_contain_text("fisher.test")
        assert list(folder.glob("ran-*")) == []
        assert page.evaluate("window.ranScript") is None
        now = nbformat.from_dict(page.evaluate(f"{MODEL}.toJSON()")).cells
        for before, after in zip(cells, now, strict=True):
            if before.cell_type == "code" and ("explore." not in before.source or "ran-" in before.source):
                assert [o.get("text") or o.data.get("text/plain") for o in after.outputs] == [
                    o.get("text") or o.data.get("text/plain") for o in before.outputs
                ]
                assert after.execution_count == before.execution_count
        assert run_cell(page, len(cells) - 1)[0]["text"] == "mine True\n"


def test_it_can_be_turned_off_which_leaves_the_pictures(lab):
    notebook = fisher_lesson()
    notebook.cells.append(new_code_cell("import sys; print('fourfold' in sys.modules)"))
    lab.configure("fourfold-live/plugin", {"liveOnOpening": False})
    try:
        with lab.open(notebook, run=False) as page:
            scroll_to_explorer(page, notebook)
            cell = f'.jp-Cell[data-windowed-list-index="{place_of(notebook, "explore.fisher_exact(")}"]'
            expect(page.locator(f"{cell} .jp-OutputArea img")).to_be_in_viewport()
            assert run_cell(page, len(notebook.cells) - 1)[0]["text"] == "False\n"
    finally:
        lab.configure("fourfold-live/plugin", {})
