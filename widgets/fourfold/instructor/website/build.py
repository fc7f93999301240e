"""Write the site, into a folder that holds nothing else."""

import json
import shutil
import tempfile
from pathlib import Path

import nbformat

from fourfold.courses.course import Course, our_course
from fourfold.courses.handout import handout
from fourfold.courses.naming import COURSE_VARIABLE
from fourfold.instructor.packing import EXTENSION, installed_extension
from fourfold.instructor.website import pyodide
from fourfold.instructor.website.addresses import APP
from fourfold.instructor.website.front_page import write_front_page
from fourfold.instructor.website.imports import libraries_of
from fourfold.instructor.website.lite import build_lite
from fourfold.instructor.website.reading_pages import write_reading_pages
from fourfold.instructor.website.wheels import NAMED_COURSE, PURE, write_course_wheels
from fourfold.jupyter.copying import write_new

MANIFEST = "fourfold-site.txt"  # Lists what a build wrote, which is all that the next one may replace.
EXTENSIONS = ("@jupyter-widgets/jupyterlab-manager", "anywidget", EXTENSION)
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


def build_site(folder: Path, local_pyodide: Path | None = None, course: Course | None = None) -> list[str]:
    """An earlier site in `folder` is replaced, but only once the new one is built. Returns any warnings."""
    _check_is_ours(folder)
    course = course or our_course()
    files, libraries = handout(course), sorted(libraries_of(course) - {*PURE})
    with tempfile.TemporaryDirectory() as name:
        source, site = Path(name, "source"), Path(name, "site")
        _write_students_files(source / "files", course, files)
        build_lite(
            source,
            site / APP,
            extensions=[*map(installed_extension, EXTENSIONS), Path(__file__).with_name("extension")],
            wheels=write_course_wheels(Path(name, "wheels"), course),
            packages=pyodide.COURSE_PACKAGES,
            local_pyodide=local_pyodide,
            settings=SETTINGS,
            quick_start=True,
            title=course.title,
            imports=libraries,
            environment={COURSE_VARIABLE: f"{pyodide.SITE_PACKAGES}/{NAMED_COURSE}"} if course.folder else {},
        )
        write_front_page(site, course)
        warnings = write_reading_pages(site, course, files)
        (site / ".nojekyll").touch()  # Or GitHub Pages would leave some of the files out.
        (site / MANIFEST).write_text("\n".join(sorted(_files_in(site))), encoding="utf-8")
        _check_is_ours(folder)
        _replace_contents(folder, site)
    return warnings + pyodide.doubts_about(libraries, local_pyodide)


def _write_students_files(folder: Path, course: Course, files: dict[str, bytes]) -> None:
    """A file holds a long text as a list of lines. A server joins them, and JupyterLite needs that done."""
    for name in course.notebooks:
        write_new(folder / name, json.dumps(nbformat.reads(files[name].decode(), as_version=4)).encode())
    for name in course.data_files:
        write_new(folder / name, files[name])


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
