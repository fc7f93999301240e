"""What repo2docker would build for Binder, in a virtual environment instead of an image."""

import contextlib
import os
import re
import shutil
import sys
from pathlib import Path

from repo2docker.app import Repo2Docker

from tests.drivers.course import ROOT
from tests.drivers.programs import require, run

# A conda package of Python code has a build that starts with "py".
LOCKED = re.compile(r"/([\w.-]+)-([\w.]+)-py\w+\.(?:conda|tar\.bz2)#")
NAMES_FOR_PIP = {
    "brotli-python": "brotli",
    "cpython": None,
    "jupyterhub-base": "jupyterhub",
    "nbconvert-core": "nbconvert",
    "python-fastjsonschema": "fastjsonschema",
}


def build_pack():
    """The one that repo2docker chooses for the current folder."""
    packs = (kind(base_image="unused") for kind in Repo2Docker().buildpacks)
    pack = next(pack for pack in packs if pack.detect())
    pack.platform = "linux/amd64"
    return pack


def base_versions(pack):
    """The Python packages of repo2docker's frozen base, as requirements."""
    (lock,) = (name for name in pack.get_build_script_files() if name.endswith(".lock"))
    text = (Path(sys.modules["repo2docker.buildpacks"].__file__).parent / lock).read_text(encoding="utf-8")
    locked = ((NAMES_FOR_PIP.get(name, name), version) for name, version in LOCKED.findall(text))
    return [f"{name}=={version}" for name, version in locked if name]


def copy_project(home):
    for name in run(require("git"), "ls-files", "-z", cwd=ROOT).split("\0")[:-1]:
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, home / name)


def rehearse(home, prefix):
    """Build the repository `home` in `prefix`, with pip in place of conda. Returns its start script."""
    with contextlib.chdir(home):
        pack = build_pack()
        is_ours = pack.python_version == "{}.{}".format(*sys.version_info)
        python = sys.executable if is_ours else require(f"python{pack.python_version}")
        run(python, "-m", "venv", "--without-pip", prefix)
        pip = [sys.executable, "-m", "pip", "--python", prefix / "bin" / "python"]
        run(*pip, "install", "--no-deps", "--no-compile", *base_versions(pack))

        steps = [step for _, step in (*pack.get_preassemble_scripts(), *pack.get_assemble_scripts())]
        steps += [f"./{script}" for script in pack.get_post_build_scripts()]
        prefixes = dict.fromkeys(("NB_PYTHON_PREFIX", "KERNEL_PYTHON_PREFIX"), str(prefix))
        for step in steps:
            run("bash", "-c", step, env=os.environ | prefixes)
        start = pack.get_start_script()
        return start and start.replace("${REPO_DIR}", str(home))
