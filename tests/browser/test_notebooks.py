"""Several explorers in one notebook."""

from functools import partial

import pytest
from playwright.sync_api import expect

from tests.drivers.lab import problems
from tests.drivers.page import drag_and_read, headline


@pytest.mark.parametrize("subshells", ["disabled", "perCommTarget"])
def test_two_explorers_in_one_notebook_keep_to_themselves(lab, window, request, subshells):
    setting = "jupyterapp.serviceManager.kernels.commsOverSubshells"
    request.addfinalizer(partial(window.evaluate, f"mode => {setting} = mode", window.evaluate(setting)))
    window.evaluate(f"mode => {setting} = mode", subshells)
    cells = ["from fourfold import explore", "explore.fisher_exact()", "explore.fisher_exact()"]
    with lab.open_in(window, cells) as page:
        first, second = page.locator(".fourfold").nth(0), page.locator(".fourfold").nth(1)
        assert (
            page.evaluate("jupyterapp.shell.currentWidget.sessionContext.session.kernel.commsOverSubshells")
            == subshells
        )
        drag_and_read(page, second)
        expect(headline(first)).to_contain_text("p = 0.0323")
        drag_and_read(page, first)
        assert problems(page) == []
