"""The course on Binder, and on a hub that others use too. These tests install from the package index."""

from contextlib import contextmanager
from html import escape

import pytest
import yaml
from playwright.sync_api import expect

from fourfold.jupyter import server
from tests.drivers.binder import copy_project, rehearse
from tests.drivers.course import NOTEBOOKS, read
from tests.drivers.deck import Lecturer
from tests.drivers.lab import Lab, chromium, plant, problems, settle
from tests.drivers.own_course import TITLE, do_the_sheep, drag_the_sheep, vet204
from tests.drivers.page import drag_and_read, scroll_to_explorer
from tests.drivers.plans import moves_of
from tests.drivers.programs import run

pytestmark = [pytest.mark.slow, pytest.mark.tour]
LESSON = read(NOTEBOOKS[1])


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """A folder with the repository in `work`, and Binder's environment in `env`."""
    folder = tmp_path_factory.mktemp("binder")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        patch.setenv("PATH", str(folder / "env" / "bin"), prepend=":")
        copy_project(folder / "work")
        rehearse(folder / "work", folder / "env")
        yield folder


@contextmanager
def lab_on(host):
    command, data = [host / "env" / "bin" / "jupyter-lab"], host / "env" / "share" / "jupyter"
    with chromium() as browser, Lab(browser, host, command, data) as lab:
        yield lab


def test_binders_steps_give_a_live_and_guarded_lesson(host):
    assert "No broken requirements" in run("pip", "check")
    run("python", "-c", "import pyreadstat, python_calamine, xlrd")
    config = run("jupyter-server", "--show-config")
    assert all(option.partition("=")[2] in config for option in (server.OPTION, server.GUARD))
    plant(host / "work" / "hand-ins", ["re", "storemagic"])
    with lab_on(host) as lab, lab.open(LESSON, run=False, folder="hand-ins") as page:
        settle(page)
        drag_and_read(page, scroll_to_explorer(page, LESSON))
        assert problems(page) == []
    assert "RequestsDependencyWarning" not in lab.log.read_text()
    assert list(host.glob("work/hand-ins/ran-*")) == []


def test_beside_jupyter_collaboration_any_notebook_opens_and_the_slides_work(host):
    run("pip", "install", "--no-compile", "jupyter-collaboration")
    with lab_on(host) as lab, lab.open(["print(6 * 7)"]) as window:
        expect(window.locator(".jp-OutputArea")).to_have_text("42")
        assert window.evaluate("jupyterapp.shell.currentWidget.model.collaborative")
        assert problems(window) == []
        with lab.open_in(window, LESSON, run=False) as page:
            settle(page)
            drag_and_read(page, scroll_to_explorer(page, LESSON))
            lecturer = Lecturer(page)
            lecturer.press("Home", "Space", "Space", "Space")
            lecturer.act("Press", "Reset")
            assert lecturer.make(moves_of(NOTEBOOKS[1])[0]) == []
            assert problems(page) == []


def work_in_the_sheep(lab, notebook):
    with lab.browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        lab.visit(page, f"lab/tree/{notebook}")
        settle(page)
        drag_the_sheep(page, read(lab.folder / notebook))
        do_the_sheep(page, read(lab.folder / notebook))
        assert problems(page) == []


def test_a_lecturers_repository_on_binder_on_a_hub_and_on_pages(tmp_path, monkeypatch):
    """All three use the wheel that `fourfold new` puts in the repository."""
    repository, prefix = vet204(tmp_path / "work", "--binder", "--pages"), tmp_path / "env"
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("PATH", str(prefix / "bin"), prepend=":")
    monkeypatch.setenv("REPO_DIR", str(repository))
    start, data = rehearse(repository, prefix), prefix / "share" / "jupyter"
    assert "No broken requirements" in run("pip", "check")
    assert server.GUARD.partition("=")[2] in run("jupyter-server", "--show-config")
    with chromium() as browser:
        with Lab(browser, tmp_path, [start, "jupyter-lab"], data) as lab:
            work_in_the_sheep(lab, "course/notebooks/sheep.ipynb")

        (hub := tmp_path / "hub").mkdir()
        with monkeypatch.context() as spawner:
            spawner.setenv("FOURFOLD_COURSE", str(repository))
            run("fourfold", "copy", hub / "work")
            with Lab(browser, hub, ["jupyter-lab"], data) as lab:
                work_in_the_sheep(lab, "notebooks/sheep.ipynb")

    steps = yaml.safe_load((repository / ".github/workflows/pages.yml").read_bytes())["jobs"]["build"][
        "steps"
    ]
    for step in filter(None, (step.get("run") for step in steps)):
        run("bash", "-ec", step, cwd=repository)
    assert escape(TITLE) in (repository / steps[-1]["with"]["path"] / "index.html").read_text(
        encoding="utf-8"
    )
