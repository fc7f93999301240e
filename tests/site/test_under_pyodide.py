"""The tests of the statistics, the exercises and the explorers, run again where an index has only 32 bits."""

import json
import zipfile

import pytest

from fourfold.courses.course import our_course
from fourfold.instructor.website import pyodide
from fourfold.instructor.website.wheels import installed_files, write_course_wheels
from tests.drivers.course import ROOT
from tests.drivers.site import distribution, served, visitor
from tests.site.large_counts import everything_said

pytestmark = pytest.mark.slow
# The parts of statsmodels that the tests compare with are pure Python.
TOOLS = ("pytest", "_pytest", "py", "pluggy", "iniconfig", "statsmodels", "patsy")
RUN = """async ([packages, program]) => {
  const { loadPyodide } = await import("./pyodide/pyodide.js");
  const printed = [], print = line => printed.push(line);
  const python = await loadPyodide({ packages, stdout: print, stderr: print });
  python.unpackArchive(await (await fetch("tests.zip")).arrayBuffer(), "zip");
  python.runPython("import numpy; assert numpy.dtype(numpy.intp).itemsize == 4");
  return [python.runPython(program), printed.join("\\n")];
}"""
OPTIONS = "-q --tb=short --capture=sys --import-mode=importlib -p no:faulthandler -W error::RuntimeWarning"


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "bench"
    pyodide.copy_needed(distribution(), folder / "pyodide")
    wheels = write_course_wheels(folder, our_course())
    with zipfile.ZipFile(folder / "tests.zip", "w") as archive:
        for name, content in (item for tool in TOOLS for item in installed_files(tool).items()):
            archive.writestr(name, content)
        for path in (ROOT / "tests").rglob("*.*"):
            archive.write(path, path.relative_to(ROOT))
    (folder / "index.html").write_text("<title>Tests</title>")
    with served(folder) as server:
        packages = [*pyodide.KERNEL_PACKAGES, *pyodide.COURSE_PACKAGES, "pandas"]
        yield server.url, [*packages, *(f"{server.url}/{wheel.name}" for wheel in wheels)]


def run(bench, profile, program):
    """The value of the program's last line, and what it printed."""
    url, packages = bench
    with visitor(profile) as browser:
        page = browser.new_page()
        page.goto(f"{url}/index.html")
        return page.evaluate(RUN, [packages, program])


@pytest.mark.parametrize(
    "tests",
    [
        "tests/stats tests/data tests/guessing tests/reading/formats/test_encoding.py",
        "tests/exercises tests/promises/test_seeds.py",
        "tests/explore tests/ui",
    ],
)
def test_they_pass_there_too(bench, tests, tmp_path):
    arguments = [*OPTIONS.split(), "-o", "markers=slow", *tests.split()]
    code, printed = run(bench, tmp_path, f"import pytest; int(pytest.main({arguments}))")
    print(printed)
    assert code == 0 and " passed" in printed


def test_large_counts_give_what_they_give_with_64_bits(bench, tmp_path):
    program = "import json; from tests.site.large_counts import *; json.dumps(everything_said())"
    there, printed = run(bench, tmp_path, program)
    assert "Warning" not in printed
    for said_there, said_here in zip(json.loads(there), everything_said(), strict=True):
        assert said_there == said_here
