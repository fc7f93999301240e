"""`fourfold site`, without a browser."""

import json
import re
import subprocess
import sys
import zipfile

import nbformat
import pytest

from fourfold.cli import main
from fourfold.courses.course import our_course
from fourfold.instructor.website import pyodide
from fourfold.instructor.website.wheels import write_course_wheels
from tests.drivers.course import NOTEBOOK_NAMES, ROOT, read


def everything_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_a_site_has_the_lessons_unchanged_and_can_be_built_again_but_not_over_other_files(tmp_path, capsys):
    site = tmp_path / "my site"
    assert main(["site", str(site)]) == 0
    front = (site / "index.html").read_text(encoding="utf-8")
    assert re.findall(r'<li><a href="course/lab/index.html\?path=(.+?)&', front) == list(NOTEBOOK_NAMES)
    plain = re.findall(r'<a class="plain" href="(.+?)"', front)
    assert len(plain) == len(NOTEBOOK_NAMES) and all((site / page).is_file() for page in plain)
    assert front.count("?</span>") == len(NOTEBOOK_NAMES)
    assert (site / "explorer.png").read_bytes().startswith(b"\x89PNG")
    for name in NOTEBOOK_NAMES:
        assert nbformat.read(site / "course" / "files" / name, 4) == read(ROOT / name)
    config = (site / "course" / "jupyter-lite.json").read_text(encoding="utf-8")
    assert f"/v{pyodide.VERSION}/full/pyodide.mjs" in config and str(tmp_path) not in config

    (site / "index.html").write_text("stale")
    assert main(["site", str(site)]) == 0
    assert (site / "index.html").read_text(encoding="utf-8") == front
    (site / "course" / "marks.csv").write_text("mine")
    before = everything_in(site)
    assert main(["site", str(site)]) == 1
    assert "course/marks.csv" in capsys.readouterr().err
    assert everything_in(site) == before


@pytest.mark.parametrize("name", ["thesis.tex", ".git/config", "index.html"])
def test_a_folder_that_holds_something_else_is_left_alone(tmp_path, capsys, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert main(["site", str(tmp_path)]) == main(["site", str(tmp_path / name)]) == 1
    assert "holds something else" in capsys.readouterr().err
    assert everything_in(tmp_path) == {tmp_path / name: b"mine"}


def made_up_pyodide(folder, python="3.14.0"):
    names = [*pyodide.KERNEL_PACKAGES, *pyodide.COURSE_PACKAGES, "kiwi_solver", "unwanted"]
    packages = {name: {"file_name": f"{name}.whl", "depends": []} for name in names}
    packages["matplotlib"]["depends"] = ["Kiwi-Solver", "numpy"]
    folder.mkdir()
    (folder / "pyodide-lock.json").write_text(json.dumps({"info": {"python": python}, "packages": packages}))
    for file in (*pyodide.RUNTIME, *(f"{name}.whl" for name in names)):
        (folder / file).touch()
    return folder


def test_only_the_needed_part_of_pyodide_is_copied(tmp_path):
    pyodide.copy_needed(made_up_pyodide(tmp_path / "all"), tmp_path / "part")
    left_behind = {path.name for path in (tmp_path / "all").iterdir()} - {
        p.name for p in tmp_path.glob("part/*")
    }
    assert left_behind == {"unwanted.whl", "pyodide.mjs", "pyodide.asm.mjs"}  # Those two become .js.
    assert "unwanted" not in (tmp_path / "part" / "pyodide-lock.json").read_text()


@pytest.mark.parametrize(
    ("python", "lost", "message"),
    [
        ("3.14.0", "pyodide-lock.json", "not an unpacked"),
        ("3.14.0", "scipy.whl", "lacks scipy"),
        ("3.12.1", "", "Python 3.12"),
    ],
)
def test_an_unfit_pyodide_is_named_and_nothing_is_written(tmp_path, capsys, python, lost, message):
    source = made_up_pyodide(tmp_path / "pyodide", python)
    if lost:
        (source / lost).unlink()
    assert main(["site", str(tmp_path / "site"), "--pyodide", str(source)]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "site").exists()


def test_without_the_extra_the_error_names_it(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "jupyterlite_core", None)
    assert main(["site", str(tmp_path)]) == 1
    assert "[site]" in capsys.readouterr().err


@pytest.mark.slow
def test_the_wheels_are_pure_and_hold_all_that_an_explorer_needs(tmp_path):
    for wheel in write_course_wheels(tmp_path, our_course()):
        with zipfile.ZipFile(wheel) as archive:
            assert not [name for name in archive.namelist() if name.endswith((".so", ".pyd"))]
            archive.extractall(tmp_path / "unpacked")
    program = (
        "import psygnal, fourfold.jupyter.live.autorun; from fourfold.jupyter.live.shipped import is_shipped;"
        "from fourfold import explore; assert is_shipped('datasets.prednisone');"
        "print(explore.__file__, psygnal.__file__);"
        "print(explore.your_own_data('a,x,y\\nb,14,7\\nc,38,4', design='one sample'))"
    )
    printed = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-c", program], cwd=tmp_path / "unpacked"
    ).decode()
    assert printed.count("unpacked") == 2 and "0.0323" in printed
