"""Keeps the notebook's folder off the import path until the user runs a cell.

A scipy.py that came with a hand-in would otherwise run as soon as the course imported SciPy.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from importlib import import_module, invalidate_caches
from pathlib import Path
from typing import Any

from fourfold.courses.course import PACKAGE

MARK = "# fourfold.live\n"  # The comment that marks a request as the extension's.
_hidden: list[tuple[int, str]] = []  # The entries taken from sys.path, and where they stood.


def is_the_users(info: Any) -> bool:
    """Whether a `pre_run_cell` event is for one of the user's cells. Not every kernel honours `silent`."""
    return not info.raw_cell.startswith(MARK)


def _is_the_folder(entry: str) -> bool:
    return not os.path.isabs(entry) or os.path.realpath(entry) == os.path.realpath(".")


def hide(shell: Any) -> None:
    for index, entry in reversed(list(enumerate(sys.path))):
        if _is_the_folder(entry):
            _hidden.append((index, sys.path.pop(index)))
    shell.events.register("pre_run_cell", _restore)  # IPython registers a function only once.


@contextmanager
def hidden() -> Iterator[None]:
    """For one request, whether or not the user has run a cell."""
    whole = sys.path[:]
    sys.path[:] = [entry for entry in whole if not _is_the_folder(entry)]
    try:
        yield
    finally:
        sys.path[:] = whole


@contextmanager
def working_in(folder: Path, shell: Any) -> Iterator[None]:
    """Let a trusted folder stand for the notebook's. Any relative entry that a cell adds is then hidden."""
    relative = list(dict.fromkeys(["", *(entry for _, entry in _hidden if not os.path.isabs(entry))]))
    sys.path += relative
    try:
        with chdir(folder):
            invalidate_caches()  # Or a relative entry would keep the meaning that it first had.
            yield
    finally:
        for entry in filter(sys.path.__contains__, relative):
            sys.path.remove(entry)
        hide(shell)
        invalidate_caches()


def import_matplotlib() -> None:
    """On import, it evaluates any matplotlibrc in the current folder."""
    with chdir(PACKAGE):
        import_module("matplotlib")


def _restore(info: Any) -> None:
    while _hidden and is_the_users(info):
        sys.path.insert(*_hidden.pop())


def load_ipython_extension(shell: Any) -> None:
    """For a kernel that was started without its folder on the path: have it added where IPython would."""
    packages = [k for k, entry in enumerate(sys.path) if entry.endswith(("site-packages", "dist-packages"))]
    _hidden.append((min(packages, default=0), ""))
    hide(shell)
