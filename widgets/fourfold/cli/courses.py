"""The commands that hand a course out."""

import shlex
import sys
from importlib.util import find_spec
from pathlib import Path

from fourfold.data.lessons import NOTEBOOKS
from fourfold.jupyter.course import copy_course, is_checkout
from fourfold.jupyter.updating import is_outdated, update_course


def copy(folder: Path, instructor: bool = False) -> None:
    written, kept = copy_course(folder.expanduser(), instructor)
    print(
        f"{folder}: {len(written)} files written, {len(kept)} already there and left as they were.",
        flush=True,
    )
    if outdated := sum(map(is_outdated, kept)):
        print(
            f"From an earlier version: {outdated}. To replace them, run `fourfold copy FOLDER --update`.",
            flush=True,
        )


def update(folder: Path, instructor: bool) -> None:
    for name, outcome in update_course(folder.expanduser(), instructor).items():
        print(f"{name} {outcome}.")


def site(folder: Path, pyodide: Path | None) -> None:
    if not all(map(find_spec, ("jupyterlite_core", "jupyterlite_pyodide_kernel", "math_core"))):
        raise ValueError('This needs the extra named site. In the project\'s folder: pip install ".[site]"')
    from fourfold.instructor.website.build import build_site

    build_site(folder.expanduser(), pyodide and pyodide.expanduser())
    print(f"The site is in {folder}. Copy that folder to any web host that uses https.")
    # The Windows command prompt would take single quotes for a part of the name.
    directory = f'"{folder}"' if sys.platform == "win32" else shlex.quote(str(folder))
    print(f"To try it first: python -m http.server --bind 127.0.0.1 --directory {directory}")


def lab(folder: Path | None, options: list[str]) -> None:
    from fourfold.jupyter.launch import launch

    if folder is None:
        holds_copies = any(Path(name).exists() for name in NOTEBOOKS) and not is_checkout(Path())
        folder = Path() if holds_copies else Path("fourfold-course")
    copy(folder)
    if is_checkout(folder.expanduser()):
        print(
            "These notebooks are the originals. For homework, run `fourfold lab` with no folder.", flush=True
        )
    launch(folder.expanduser(), options)
