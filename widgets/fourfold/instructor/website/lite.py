"""Run JupyterLite's own build, with our notebooks, extensions, wheels and settings."""

import hashlib
import json
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jupyterlite_pyodide_kernel import constants

from fourfold.instructor.packing import installed_extension
from fourfold.instructor.website import pyodide

# Pyodide takes a wheel's address as relative to the kernel's script, which lies this deep in the site.
FROM_KERNEL_TO_SITE = "../../../../"
PYODIDE = "static/pyodide"
START = [Path(__file__).with_name("start") / name for name in ("start.js", "sitecustomize.py")]


def build_lite(
    source: Path,
    target: Path,
    *,
    extensions: Sequence[Path],
    wheels: Sequence[Path],
    packages: Sequence[str],
    local_pyodide: Path | None,
    settings: Mapping[str, Any],
    quick_start: bool,
    title: str = "fourfold",
    imports: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
) -> None:
    """Build in `target` from `source`, whose folder `files` has the notebooks.

    The kernel starts with Pyodide's `packages` and the `wheels` loaded. `settings` are JupyterLab's defaults.
    With `quick_start`, Pyodide is started by `start/start.js`, which also loads any packages that provide
    the `imports`. The kernel gets the variables in `environment`.
    """
    if local_pyodide:
        pyodide.copy_needed(local_pyodide, source / "pyodide", imports)
    served = [*wheels, *START]
    # A new name for new content, so that no browser mixes a cached package with rebuilt lessons.
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in served)).hexdigest()
    shelf = f"wheels/{digest[:12]}"
    addresses = [f"{FROM_KERNEL_TO_SITE}{shelf}/{wheel.name}" for wheel in wheels]
    loader = f"./{PYODIDE}/{pyodide.LOADER}" if local_pyodide else pyodide.PUBLIC_URL
    options = {
        "packages": [*pyodide.KERNEL_PACKAGES, *packages, *addresses],
        "loaderURL": loader,
        "imports": imports,
        "env": environment or {},
    }
    kernel = {
        "pyodideUrl": f"./{shelf}/start.js" if quick_start else loader,
        "loadPyodideOptions": options,
        constants.DISABLE_PYPI_FALLBACK: bool(local_pyodide),
    }
    page = {"appName": title, "litePluginSettings": {constants.PYODIDE_KERNEL_PLUGIN_ID: kernel}}
    build = {
        "apps": ["lab"],
        "output_dir": str(target),
        "no_sourcemaps": True,
        "ignore_sys_prefix": True,  # Take only our extensions and settings, whatever else is installed.
        "federated_extensions": [
            str(installed_extension(constants.PYODIDE_KERNEL_NPM_NAME)),
            *map(str, extensions),
        ],
    }
    for name, content in {
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
        "jupyter_lite_config.json": {"LiteBuildConfig": build, "PyodideAddon": {"pyodide_url": None}},
        "overrides.json": settings,
    }.items():
        (source / name).write_text(json.dumps(content), encoding="utf-8")

    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=source, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise OSError(f"JupyterLite's build failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    if local_pyodide:
        shutil.move(source / "pyodide", target / PYODIDE)
    (target / shelf).mkdir(parents=True)
    for file in served:
        shutil.copyfile(file, target / shelf / file.name)
