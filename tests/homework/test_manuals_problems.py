"""The sets in the manual work as they are printed there."""

import re
import textwrap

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


def test_the_problem_that_a_new_course_is_given_passes_the_check(tmp_path, capsys):
    page = (ROOT / "docs/course.md").read_text(encoding="utf-8")
    main(["new", str(tmp_path)])
    with (tmp_path / "problems" / "sheep.py").open("a", encoding="utf-8") as file:
        file.write(textwrap.dedent(re.search(r"```python\n( *@problem.*?)```", page, re.S)[1]))
    assert main(["check", "sheep", "--course", str(tmp_path)]) == 0
    assert "seeds: 2." in capsys.readouterr().out
