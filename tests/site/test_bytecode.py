"""The bytecode that a browser keeps between visits."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from fourfold.instructor.website.lite import START
from tests.drivers.course import NOTEBOOK_NAMES
from tests.drivers.lab import run_new_cell
from tests.drivers.site import build, distribution, open_lesson, served, visitor, wait_until_bytecode_is_kept

VISIT = """import sitecustomize as cache, plain, zipped
cache.take_if_grown()
if grown := cache.take_if_grown():
    open("kept", "wb").write(grown)
print(plain.value, zipped.value, bool(grown))"""


def test_bytecode_is_used_only_for_the_source_that_it_came_from(tmp_path):
    packages, kept = tmp_path / "lib" / "python" / "site-packages", tmp_path / "kept"
    packages.mkdir(parents=True)
    (packages / "sitecustomize.py").write_bytes(START[1].read_bytes())

    def visit(value):
        (packages / "plain.py").write_text(f"value = {value}")
        with zipfile.ZipFile(packages / "library.zip", "w") as archive:
            archive.writestr("zipped.py", f"value = {value}")
        if kept.exists():
            (packages / "sitecustomize.bytecode").write_bytes(kept.read_bytes())
        program = f"import sys; sys.path[:0] = {[str(packages), str(packages / 'library.zip')]}\n{VISIT}"
        return subprocess.check_output(
            [sys.executable, "-SB", "-c", program], cwd=tmp_path, text=True
        ).split()

    assert visit(1) == ["1", "1", "True"]
    assert visit(1) == ["1", "1", "False"]  # Nothing was compiled.
    assert visit(2) == ["2", "2", "True"]
    kept.write_bytes(kept.read_bytes()[:-20])
    assert visit(2) == ["2", "2", "True"]


@pytest.mark.slow
def test_a_return_visit_compiles_little_and_a_rebuilt_site_runs_its_new_code(tmp_path, monkeypatch):
    def printed_on_a_visit(browser):
        page = open_lesson(browser, server.url, NOTEBOOK_NAMES[1])
        wait_until_bytecode_is_kept(page)
        source = """import sitecustomize, fourfold, importlib
compiled = sitecustomize._compiled
open("mine.py", "w").write("value = 7")
importlib.invalidate_caches()
import mine
print(compiled, fourfold.__version__, mine.value)"""
        compiled, *rest = "".join(output["text"] for output in run_new_cell(page, source)).split()
        page.close()
        return int(compiled), *rest

    def build_as(version):
        def read_bytes(path, read=Path.read_bytes):
            return read(path) + f"__version__ = '{version}'".encode() * path.match("fourfold/__init__.py")

        with monkeypatch.context() as patch:
            patch.setattr(Path, "read_bytes", read_bytes)
            build(site, distribution())

    site = tmp_path / "host" / "site"
    build_as("1.1")
    with served(site) as server, visitor(tmp_path / "profile") as browser:
        compiled, *rest = printed_on_a_visit(browser)
        assert compiled > 1000 and rest == ["1.1", "7"]
        build_as("2.2")
        compiled, *rest = printed_on_a_visit(browser)
        assert compiled < 20 and rest == ["2.2", "7"]
