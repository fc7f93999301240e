"""The sets in docs/problems.md work as they are printed there."""

import re

import pytest

from fourfold.cli import main
from tests.drivers.course import ROOT

BLOCKS = re.findall(r"```python\n(.*?)```", (ROOT / "docs/problems.md").read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize(
    "source", [block for block in BLOCKS if "@problem" in block], ids=["first", "fuller"]
)
def test_an_example_passes_the_check(source, tmp_path, capsys):
    (tmp_path / "problems").mkdir()
    (tmp_path / "problems" / "sheep.py").write_text(source, encoding="utf-8")
    assert main(["check", "--course", str(tmp_path)]) == 0, capsys.readouterr().out
