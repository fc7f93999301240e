"""The course as a wheel, from a git URL, and for conda."""

import os
import shutil
import sys
import tarfile
import tomllib
import urllib.error
import urllib.request

import pytest
import yaml
from playwright.sync_api import expect

from tests.drivers.course import NOTEBOOKS, PLANS, ROOT, read
from tests.drivers.lab import Lab, chromium, plant, problems, run_new_cell, settle
from tests.drivers.own_course import files_in
from tests.drivers.page import drag_and_read, scroll_to_explorer
from tests.drivers.programs import require, run

pytestmark = pytest.mark.slow
COURSE_FILES = len(NOTEBOOKS) + len(PLANS)
STRAYS = [
    "notebooks/patients.csv",
    "notebooks/01_fisher_exact-Copy1.ipynb",
    "notebooks/.ipynb_checkpoints/01_fisher_exact-checkpoint.ipynb",
    "lessons/marks.md",
    "widgets/fourfold/patients.csv",
    "fourfold-course/notebooks/01_fisher_exact.ipynb",
]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index", "--quiet"]


def untidy_checkout(folder):
    project = shutil.copytree(ROOT, folder / "project", ignore=shutil.ignore_patterns(".*", "__pycache__"))
    for name in STRAYS:
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        (project / name).write_text("somebody's own")
    return project


def installed(source, folder):
    run(sys.executable, "-m", "pip", "install", *OFFLINE, "--target", folder / "site", source)
    return folder / "site"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder into which a wheel is installed, from a copy of the project that is then deleted."""
    folder = tmp_path_factory.mktemp("wheel")
    project = untidy_checkout(folder)
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", folder, project)
    shutil.rmtree(project, ignore_errors=True)
    return installed(next(folder.glob("*.whl")), folder)


def test_a_git_url_installs_the_same_files_as_a_wheel(site, tmp_path):
    def contents(folder):
        files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
        about_the_install = ("RECORD", "direct_url.json")
        return {p.relative_to(folder): p.read_bytes() for p in files if p.name not in about_the_install}

    project = untidy_checkout(tmp_path)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(require("git"), *identity, *step, cwd=project)
    assert contents(installed(f"git+{project.as_uri()}", tmp_path)) == contents(site)


@pytest.fixture
def fourfold(site, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(site))
    monkeypatch.chdir(tmp_path)
    assert str(site) in run(sys.executable, "-c", "from fourfold.courses.course import SOURCE; print(SOURCE)")
    return shutil.which("fourfold", path=os.pathsep.join([str(site / "bin"), str(site / "Scripts")]))


def test_only_the_course_is_installed(site):
    files = [path for path in site.rglob("*") if path.is_file()]
    assert [path for path in files if path.read_bytes() == b"somebody's own"] == []
    assert len(list(site.glob("fourfold/material/*/*"))) == COURSE_FILES
    assert {path.name for path in site.glob("*.py")} == set()
    assert (site / "share/jupyter/labextensions/fourfold-live/static/remoteEntry.js").is_file()
    assert not (site / "extension").exists()
    templates = "fourfold/instructor/templates"
    assert sorted(os.listdir(site / templates)) == sorted(os.listdir(ROOT / "widgets" / templates))


def test_only_the_course_is_in_the_sdist(tmp_path):
    run(
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "-t",
        "sdist",
        "-d",
        tmp_path,
        cwd=untidy_checkout(tmp_path),
    )
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    assert names & set(STRAYS) == set()
    assert {"widgets/build_hook.py", "notebooks/04_mcnemar.ipynb", "lessons/README.md"} <= names
    assert {"widgets/extension/package.json", "widgets/fourfold/jupyter/releases.json"} <= names


def test_a_new_course_works_from_the_wheel_and_carries_the_same_package(fourfold, site, tmp_path):
    run(fourfold, "new", "vet204", "--binder")
    assert "Of 80 sheep" in run(fourfold, "key", "sheep", "--course", "vet204")
    again = installed(next(tmp_path.glob("vet204/wheel/*.whl")), tmp_path)
    for part in ("fourfold", "share", "bin"):
        first, second = (
            {k: v for k, v in files_in(x / part).items() if ".pyc" not in k} for x in (site, again)
        )
        assert first == second


def test_copy_gives_notebooks_that_run_and_keeps_a_students_work(fourfold, tmp_path):
    run(fourfold, "copy", "course", "--instructor")
    work = tmp_path / "course" / "notebooks" / NOTEBOOKS[1].name
    run(sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", work)
    work.write_text("my answers")
    assert f"0 files written, {COURSE_FILES} already there" in run(fourfold, "copy", "course", "--instructor")
    assert work.read_text() == "my answers"


def test_lab_opens_the_first_notebook_live_guarded_behind_a_token_and_with_no_network(
    fourfold, site, tmp_path
):
    work = tmp_path / "work" / "fourfold-course" / "notebooks" / NOTEBOOKS[1].name
    plant(work.parent, ["ipykernel_launcher", "re", "enum", "storemagic", "fourfold", "scipy", "helper"])
    work.write_text("my answers")
    (elsewhere := tmp_path / "jupyter_config_dir").mkdir()
    (elsewhere / "jupyter_server_config.py").write_text(
        f"c.ServerApp.root_dir = c.ServerApp.preferred_dir = c.ContentsManager.root_dir = {str(elsewhere)!r}"
    )
    (tmp_path / "work" / "my.py").write_text("open('read-my-config', 'w').close()")
    command = [fourfold, "lab", "--config", "my.py"]
    with chromium() as browser, Lab(browser, tmp_path, command, site / "share" / "jupyter") as lab:
        assert (lab.folder / "read-my-config").exists()
        with pytest.raises(urllib.error.HTTPError, match="403"):
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{lab.url}/api/contents")
        page, requested = browser.new_page(), []
        page.on("request", lambda request: requested.append(request.url))
        lab.visit(page, "")
        expect(page.get_by_role("heading", name="fourfold: start here")).to_be_visible()
        settle(page)
        drag_and_read(page, scroll_to_explorer(page, read(NOTEBOOKS[0])))
        assert problems(page) == []
        assert [url for url in requested if not url.startswith((lab.url, "blob:", "data:"))] == []
        # Its kernel imported nothing from the folder as it started, but the user's own cell can.
        assert run_new_cell(page, "import helper") == []
    assert [path.name for path in work.parent.glob("ran-*")] == ["ran-helper"]
    assert work.read_text() == "my answers"


def test_the_conda_environment_agrees_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    listed = {name.replace("matplotlib-base", "matplotlib") for name in (*conda, *pip["pip"])}
    listed -= {"python=3.12", "pip", ".[formats]"}
    needed = set(project["dependencies"])
    assert needed <= listed <= {*needed, *project["optional-dependencies"]["test"]}
    assert pip["pip"][-1] == ".[formats]"  # Not editable, so that a student's edits leave the originals.
    assert int(project["requires-python"].removeprefix(">=3.")) <= 12
