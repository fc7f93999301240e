"""Start JupyterLab on a folder that holds the course."""

import os
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from jupyterlab.labapp import LabApp

from fourfold.courses.course import notebook_of
from fourfold.jupyter import server

# Each of these moves the folder that Jupyter serves, and any may stand in the user's configuration.
ROOT_SETTINGS = ("ServerApp.root_dir", "FileContentsManager.root_dir")
ROOT_OPTIONS = {"notebook-dir", "ServerApp.notebook_dir", *ROOT_SETTINGS}


def with_values_attached(words: Sequence[str]) -> list[str]:
    """Turn `--port 8890` into `--port=8890`, so that the value cannot be taken for the folder.

    >>> with_values_attached(["--no-browser", "course", "--port", "8890"])
    ['--no-browser', 'course', '--port=8890']
    """
    switches = {"help", "h", *LabApp.flags}
    attached: list[str] = []
    for word in words:
        previous = attached[-1] if attached else ""
        wants_value = previous.startswith("-") and "=" not in previous and _name(previous) not in switches
        if wants_value and previous != "--" and not word.startswith("--"):
            attached[-1] = f"{previous}={word}"
        else:
            attached.append(word)
    return attached


def launch(folder: Path, lesson: str | None, options: Sequence[str]) -> None:
    """Open that lesson. The user's own `options` win over ours, and may hold relative paths."""
    root = folder = folder.resolve()
    given = {_name(option): option.partition("=")[2] for option in options}
    for name in ROOT_OPTIONS & given.keys():
        root = Path(given[name]).expanduser().resolve()
    ours = [server.OPTION, server.GUARD]
    if not ROOT_OPTIONS & given.keys():
        ours += [f"--{setting}={root}" for setting in (*ROOT_SETTINGS, "FileContentsManager.preferred_dir")]
    if lesson and folder.is_relative_to(root):
        first = (folder / notebook_of(lesson)).relative_to(root)
        ours.append(f"--LabApp.default_url=/lab/tree/{quote(first.as_posix())}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        ours.append("--allow-root")  # As in a container, where root is the only user.
    LabApp.launch_instance([*(option for option in ours if _name(option) not in given), *options])


def _name(option: str) -> str:
    return option.lstrip("-").partition("=")[0]
