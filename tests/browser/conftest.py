import pytest

from tests.drivers.lab import Lab, chromium, close_notebook


@pytest.fixture(scope="package")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with Lab(browser, tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture(scope="package")
def window(lab):
    """JupyterLab with no notebook open, for `lab.open_in`."""
    with lab.open([""], run=False) as page:
        close_notebook(page)
        yield page
