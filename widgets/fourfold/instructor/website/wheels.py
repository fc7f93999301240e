"""Wheels for the browser, made from the packages that are installed here, so that no network is needed."""

import base64
import hashlib
import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from importlib import metadata, util
from pathlib import Path

from fourfold.data.lessons import NOTEBOOKS
from fourfold.jupyter import course

# What the course imports that Pyodide does not ship. Each is pure Python, or has pure Python to fall back on.
PURE = (
    "anywidget",
    "chardet",
    "comm",
    "et_xmlfile",
    "ipython_pygments_lexers",
    "ipywidgets",
    "openpyxl",
    "psygnal",
    "tqdm",
)
LEFT_OUT_SUFFIXES = {".pyc", ".so", ".pyd"}
LEFT_OUT_FOLDERS = {"labextension", "nbextension", "tests"}
TAG = "py3-none-any"


def write_course_wheels(folder: Path) -> list[Path]:
    return [*(write_wheel(name, installed_files(name), folder) for name in PURE), _write_fourfold(folder)]


def installed_files(module: str) -> dict[str, bytes]:
    """A module's or package's files by their place in a wheel, without compiled code."""
    spec = util.find_spec(module)
    if spec is None or spec.origin is None:
        raise ValueError(f"The site needs the package {module}, which is not installed.")
    origin = Path(spec.origin)
    if not spec.submodule_search_locations:
        return {origin.name: origin.read_bytes()}
    places = {
        path.relative_to(origin.parents[1]): path for path in origin.parent.rglob("*") if path.is_file()
    }
    return {
        place.as_posix(): path.read_bytes()
        for place, path in places.items()
        if place.suffix not in LEFT_OUT_SUFFIXES and not LEFT_OUT_FOLDERS & set(place.parts)
    }


def write_wheel(name: str, files: Mapping[str, bytes], folder: Path) -> Path:
    """Pack `files` under the name, version and licence of the installed distribution."""
    installed = metadata.distribution(name)
    stem = f"{re.sub('[-.]', '_', name)}-{installed.version}"
    about = {
        "METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {installed.version}\n".encode(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: fourfold\nRoot-Is-Purelib: true\nTag: {TAG}\n".encode(),
        **dict(_licences(installed)),
    }
    members = {**files, **{f"{stem}.dist-info/{file}": content for file, content in about.items()}}
    record = [f"{file},sha256={_digest(content)},{len(content)}" for file, content in members.items()]
    members[f"{stem}.dist-info/RECORD"] = "\n".join(
        [*sorted(record), f"{stem}.dist-info/RECORD,,\n"]
    ).encode()

    path = folder / f"{stem}-{TAG}.whl"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as wheel:
        for file in sorted(
            members
        ):  # A bare ZipInfo has a fixed date, so the same files give the same bytes.
            wheel.writestr(zipfile.ZipInfo(file), members[file], zipfile.ZIP_DEFLATED)
    return path


def _write_fourfold(folder: Path) -> Path:
    """The package, with the lessons' cells but not their pictures: it needs them to tell what is shipped."""
    files = {
        name: content
        for name, content in installed_files("fourfold").items()
        if name.endswith((".py", ".js", ".css", "/releases.json"))
        and not name.startswith("fourfold/instructor/")
    }
    for name in NOTEBOOKS:
        notebook = json.loads(course.original(name))
        for cell in notebook["cells"]:
            cell.get("outputs", []).clear()
        files[f"fourfold/material/{name}"] = json.dumps(notebook).encode()
    return write_wheel("fourfold", files, folder)


def _licences(installed: metadata.Distribution) -> Iterator[tuple[str, bytes]]:
    for file in installed.files or ():
        if file.parts[0].endswith(".dist-info") and re.match("licen[cs]e|copying", file.name, re.IGNORECASE):
            yield f"licenses/{file.name}", file.read_binary()


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
