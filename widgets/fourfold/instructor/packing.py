"""Wheels that are made from what is installed here, so that no network is needed."""

import base64
import hashlib
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from importlib import metadata, util
from pathlib import Path

from jupyter_core.paths import jupyter_path

from fourfold.courses.course import our_course
from fourfold.courses.outline import OUTLINE

LEFT_OUT_SUFFIXES = {".pyc", ".so", ".pyd"}
LEFT_OUT_FOLDERS = {"labextension", "nbextension", "tests"}
TAG = "py3-none-any"
# In a checkout, any other file among the package's is somebody's own.
OUR_SUFFIXES = (".py", ".js", ".css", ".html", ".json", ".typed", ".woff", "/OFL.txt")
EXTENSION = "fourfold-live"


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


def installed_extension(name: str) -> Path:
    for folder in jupyter_path("labextensions"):
        if (Path(folder) / name / "package.json").is_file():
            return Path(folder) / name
    raise ValueError(f"The JupyterLab extension {name} is not installed. Install fourfold again.")


def packed(name: str, files: Mapping[str, bytes], with_requirements: bool = False) -> tuple[str, bytes]:
    """The file name and content of a wheel, with the installed distribution's name, version and licence."""
    installed, stem = metadata.distribution(name), _stem(name)
    about = {
        "METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {installed.version}\n".encode(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: fourfold\nRoot-Is-Purelib: true\nTag: {TAG}\n".encode(),
        **dict(_licences(installed)),
    }
    if with_requirements:
        about |= {
            file: (installed.read_text(file) or "").encode() for file in ("METADATA", "entry_points.txt")
        }
    members = {**files, **{f"{stem}.dist-info/{file}": content for file, content in about.items()}}
    record = [f"{file},sha256={_digest(content)},{len(content)}" for file, content in members.items()]
    members[f"{stem}.dist-info/RECORD"] = "\n".join(
        [*sorted(record), f"{stem}.dist-info/RECORD,,\n"]
    ).encode()

    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as wheel:
        # A bare ZipInfo has a fixed date, so the same files give the same bytes.
        for file in sorted(members):
            wheel.writestr(zipfile.ZipInfo(file), members[file], zipfile.ZIP_DEFLATED)
    return f"{stem}-{TAG}.whl", content.getvalue()


def repacked() -> tuple[str, bytes]:
    """The whole of fourfold, however it was installed."""
    ours, extension = our_course(), installed_extension(EXTENSION)
    files = {
        name: content
        for name, content in installed_files("fourfold").items()
        if name.endswith(OUR_SUFFIXES) or name.startswith("fourfold/instructor/starter/")
    }
    files |= {
        f"fourfold/material/{name}": ours.read(name) for name in (OUTLINE, *ours.notebooks, *ours.plans)
    }
    shared = f"{_stem('fourfold')}.data/data/share/jupyter/labextensions/{EXTENSION}"
    for path in filter(Path.is_file, extension.rglob("*")):
        files[f"{shared}/{path.relative_to(extension).as_posix()}"] = path.read_bytes()
    return packed("fourfold", files, with_requirements=True)


def _stem(name: str) -> str:
    return f"{re.sub('[-.]', '_', name)}-{metadata.version(name)}"


def _licences(installed: metadata.Distribution) -> Iterator[tuple[str, bytes]]:
    for file in installed.files or ():
        if file.parts[0].endswith(".dist-info") and re.match("licen[cs]e|copying", file.name, re.IGNORECASE):
            yield f"licenses/{file.name}", file.read_binary()


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
