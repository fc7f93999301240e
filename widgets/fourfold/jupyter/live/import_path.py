"""Keeps the notebook's folder off the import path until the user runs a cell.

A scipy.py that came with a hand-in would otherwise run as soon as the course imported SciPy.
"""

import os
import sys
from typing import Any

MARK = "# fourfold.live\n"  # The comment that marks a request as the extension's.
_hidden: list[tuple[int, str]] = []  # The entries taken from sys.path, and where they stood.


def is_the_users(info: Any) -> bool:
    """Whether a `pre_run_cell` event is for one of the user's cells. Not every kernel honours `silent`."""
    return not info.raw_cell.startswith(MARK)


def hide(shell: Any) -> None:
    here = os.path.realpath(".")
    for index, entry in reversed(list(enumerate(sys.path))):
        if not os.path.isabs(entry) or os.path.realpath(entry) == here:
            _hidden.append((index, sys.path.pop(index)))
    shell.events.register("pre_run_cell", _restore)  # IPython registers a function only once.


def _restore(info: Any) -> None:
    while _hidden and is_the_users(info):
        sys.path.insert(*_hidden.pop())


def load_ipython_extension(shell: Any) -> None:
    """For a kernel that was started without its folder on the path: have it added where IPython would."""
    packages = [k for k, entry in enumerate(sys.path) if entry.endswith(("site-packages", "dist-packages"))]
    _hidden.append((min(packages, default=0), ""))
    hide(shell)
