"""Write the site, into a folder that holds nothing else."""

import json
import shutil
import tempfile
from pathlib import Path

import nbformat

from fourfold.data.lessons import NOTEBOOKS
from fourfold.instructor.website import pyodide
from fourfold.instructor.website.addresses import APP
from fourfold.instructor.website.front_page import write_front_page
from fourfold.instructor.website.lite import build_lite, installed_extension
from fourfold.instructor.website.reading_pages import write_reading_pages
from fourfold.instructor.website.wheels import write_course_wheels
from fourfold.jupyter import course

MANIFEST = "fourfold-site.txt"  # Lists what a build wrote, which is all that the next one may replace.
EXTENSIONS = ("@jupyter-widgets/jupyterlab-manager", "anywidget", "fourfold-live")
SETTINGS = {
    # The site's extension saves as the student works. A timed save would also store lessons that were only
    # read, and a stored lesson hides the one in a rebuilt site.
    "@jupyterlab/docmanager-extension:plugin": {"autosave": False},
    # Each notebook has a Python of its own, which would otherwise hold its memory after the lesson is closed.
    "@jupyterlab/notebook-extension:tracker": {"kernelShutdown": True},
    # The lessons say to use File ▸ Download, so that must do what the site's Download button does.
    "@jupyterlab/mainmenu-extension:plugin": {
        "menus": [
            {
                "id": "jp-mainmenu-file",
                "items": [
                    {"command": "docmanager:download", "args": {"isMenu": True}, "disabled": True},
                    {"command": "fourfold:download-in-view", "rank": 6},
                ],
            }
        ]
    },
}


def build_site(folder: Path, local_pyodide: Path | None = None) -> None:
    """An earlier site in `folder` is replaced, but only once the new one has been built."""
    _check_is_ours(folder)
    with tempfile.TemporaryDirectory() as name:
        source, site = Path(name, "source"), Path(name, "site")
        _write_notebooks(source / "files")
        build_lite(
            source,
            site / APP,
            extensions=[*map(installed_extension, EXTENSIONS), Path(__file__).with_name("extension")],
            wheels=write_course_wheels(Path(name, "wheels")),
            packages=pyodide.COURSE_PACKAGES,
            local_pyodide=local_pyodide,
            settings=SETTINGS,
            quick_start=True,
        )
        write_front_page(site)
        write_reading_pages(site)
        (site / ".nojekyll").touch()  # Or GitHub Pages would leave some of the files out.
        (site / MANIFEST).write_text("\n".join(sorted(_files_in(site))), encoding="utf-8")
        _check_is_ours(folder)
        _replace_contents(folder, site)


def _write_notebooks(folder: Path) -> None:
    """A file holds a long text as a list of lines. A server joins them, and JupyterLite needs that done."""
    for name in NOTEBOOKS:
        notebook = nbformat.reads(course.original(name).decode(), as_version=4)
        course.write_new(folder / name, json.dumps(notebook).encode())


def _files_in(folder: Path) -> set[str]:
    files = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return {path.relative_to(folder).as_posix() for path in files}


def _check_is_ours(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder.")
    manifest = folder / MANIFEST
    if manifest.is_file():
        others = _files_in(folder) - {MANIFEST, *manifest.read_text(encoding="utf-8").splitlines()}
    else:
        others = {path.name for path in folder.glob("*")}
    if others := {name for name in others if Path(name).name not in (".DS_Store", "Thumbs.db")}:
        raise ValueError(
            f"{folder} holds something else, such as {min(others)}, so nothing was written. "
            "Name a new or empty folder, and copy the site from there."
        )


def _replace_contents(folder: Path, site: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.iterdir():
        if old.is_dir() and not old.is_symlink():
            shutil.rmtree(old)
        elif old.name != MANIFEST:
            old.unlink()
    shutil.copyfile(site / MANIFEST, folder / MANIFEST)  # First, so that a copy cut short can be done again.
    shutil.copytree(site, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
