"""Pyodide, the Python that runs in a browser: which one a site uses, and which parts of it."""

import json
import re
import shutil
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from jupyterlite_pyodide_kernel import constants

VERSION = "314.0.3"  # The one that the course is tested on.
PUBLIC_URL = (
    f"{constants.PYODIDE_CDN_URL.replace(constants.PYODIDE_VERSION, VERSION)}/{constants.PYODIDE_MJS}"
)
SITE_PACKAGES = f"/lib/python{constants.PYODIDE_PYTHON_VERSION}/site-packages"
RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
LOADER = "pyodide.js"  # The first of those, as a site names it.
# These load as the kernel starts, all at once, and pandas when a student first imports it.
KERNEL_PACKAGES = ("micropip", "ipython", "jedi", "typing-extensions")
COURSE_PACKAGES = ("numpy", "scipy", "matplotlib")
ON_DEMAND = ("pandas",)


def copy_needed(source: Path, target: Path, imports: Collection[str] = ()) -> None:
    """Copy the runtime and the packages that the course can use, with a lock file that lists just those."""
    lock = _read_lock(source)
    listed = {_normal(name): entry for name, entry in lock["packages"].items()}
    wanted = [*KERNEL_PACKAGES, *COURSE_PACKAGES, *(name for name in ON_DEMAND if name in listed)]
    wanted += [name for name, entry in listed.items() if {*entry.get("imports", ())} & {*imports}]
    needed = _with_dependencies(wanted, listed, source)
    files = [*RUNTIME, *(entry["file_name"] for entry in needed.values())]
    for file in files:
        if Path(file).name != file or not (source / file).is_file():
            raise ValueError(f"{source} lacks {file}. Use a full Pyodide distribution, not the core alone.")
    target.mkdir(parents=True)
    for file in files:
        shutil.copyfile(source / file, target / file)
    _rename_modules(target)
    (target / constants.PYODIDE_LOCK).write_text(json.dumps(lock | {"packages": needed}), encoding="utf-8")


def doubts_about(imports: Collection[str], source: Path | None) -> list[str]:
    """Of the modules that a course imports. Without a distribution at hand, only the usual ones are known."""
    entries = _read_lock(source)["packages"].values() if source else ()
    provided = {
        "IPython",
        *COURSE_PACKAGES,
        *(name for entry in entries for name in entry.get("imports", ())),
    }
    if source:
        ending = "which this Pyodide lacks, so that code will fail on the site."
    else:
        provided, ending = (
            {*provided, *ON_DEMAND},
            "which the site has only if Pyodide ships it. Try that lesson.",
        )
    return [f"The course imports {name}, {ending}" for name in imports if name not in provided]


def _rename_modules(folder: Path) -> None:
    """Browsers refuse a module that is served as binary, which is how nginx, for one, serves .mjs."""
    (folder / "pyodide.asm.mjs").rename(folder / "pyodide.asm.js")
    loader = (folder / "pyodide.mjs").rename(folder / LOADER)
    loader.write_bytes(loader.read_bytes().replace(b"pyodide.asm.mjs", b"pyodide.asm.js"))


def _read_lock(source: Path) -> dict[str, Any]:
    try:
        lock = json.loads((source / constants.PYODIDE_LOCK).read_text(encoding="utf-8"))
        python, _ = lock["info"]["python"], lock["packages"].items()
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise ValueError(
            f"{source} is not an unpacked Pyodide distribution: it has no readable {constants.PYODIDE_LOCK}."
        ) from None
    if not str(python).startswith(f"{constants.PYODIDE_PYTHON_VERSION}."):
        raise ValueError(
            f"{source} is Pyodide for Python {python}, but the site needs one such as {VERSION}."
        )
    return lock


def _with_dependencies(names: Iterable[str], listed: dict[str, Any], source: Path) -> dict[str, Any]:
    found: dict[str, Any] = {}
    waiting = list(names)
    while waiting:
        name = _normal(waiting.pop())
        if name not in listed:
            raise ValueError(f"The Pyodide in {source} lacks the package {name}.")
        if name not in found:
            found[name] = listed[name]
            waiting += listed[name]["depends"]
    return found


def _normal(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
