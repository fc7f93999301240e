"""The course on Binder. These tests install from the package index."""

import pytest

from fourfold.jupyter import server
from tests.drivers.binder import rehearse
from tests.drivers.course import NOTEBOOKS, read
from tests.drivers.lab import Lab, chromium, plant, problems, settle
from tests.drivers.page import drag_and_read, scroll_to_explorer
from tests.drivers.programs import run

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """A folder with the repository in `work`, and Binder's environment in `env`."""
    folder = tmp_path_factory.mktemp("binder")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        patch.setenv("PATH", str(folder / "env" / "bin"), prepend=":")
        rehearse(folder / "work", folder / "env")
        yield folder


def lab_on(host, browser):
    return Lab(browser, host, [host / "env" / "bin" / "jupyter-lab"], host / "env" / "share" / "jupyter")


def test_binders_steps_give_a_live_and_guarded_lesson(host):
    assert "No broken requirements" in run("pip", "check")
    run("python", "-c", "import pyreadstat, python_calamine, xlrd")
    config = run("jupyter-server", "--show-config")
    assert all(option.partition("=")[2] in config for option in (server.OPTION, server.GUARD))
    plant(host / "work" / "hand-ins", ["re", "storemagic"])
    with chromium() as browser, lab_on(host, browser) as lab:
        with lab.open(read(NOTEBOOKS[1]), run=False, folder="hand-ins") as page:
            settle(page)
            drag_and_read(page, scroll_to_explorer(page, read(NOTEBOOKS[1])))
            assert problems(page) == []
    assert "RequestsDependencyWarning" not in lab.log.read_text()
    assert list(host.glob("work/hand-ins/ran-*")) == []
