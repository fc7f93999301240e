"""The two JupyterLab extensions, which are written by hand and have no build."""

import hashlib
import json

import pytest

from tests.drivers.course import ROOT


@pytest.mark.parametrize("folder", ["extension", "fourfold/instructor/website/extension"])
def test_a_changed_script_has_a_new_address(folder):
    """JupyterLab lets a browser keep a script for a year, so an old one would call into a newer package."""
    files = sorted((ROOT / "widgets" / folder / "static").iterdir())
    script = "".join(file.read_text(encoding="utf-8") for file in files)
    package = json.loads((ROOT / "widgets" / folder / "package.json").read_bytes())
    digest = hashlib.sha256(script.encode()).hexdigest()[:8]
    assert package["jupyterlab"]["_build"]["load"] == f"static/remoteEntry.js?v={digest}"
