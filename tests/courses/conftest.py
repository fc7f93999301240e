import pytest
from jupyterlab.labapp import LabApp

from tests.drivers.own_course import vet204


@pytest.fixture(autouse=True)
def elsewhere(monkeypatch, tmp_path):
    """`lab` sets the variable, which this puts back."""
    monkeypatch.setenv("FOURFOLD_COURSE", "")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def course(tmp_path, capsys):
    folder = vet204(tmp_path / "vet204")
    capsys.readouterr()
    return folder


@pytest.fixture
def launched(monkeypatch):
    """The options that JupyterLab would be started with."""
    options = []
    monkeypatch.setattr(LabApp, "launch_instance", options.extend)
    return options
