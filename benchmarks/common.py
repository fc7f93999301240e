"""Timing and reporting."""

import os
import platform
import time
from importlib.metadata import version

from fourfold.formatting.text import text_table


def seconds(call, repeats=7):
    """The shortest of several runs, which is the one least disturbed by other work."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def report(header, rows):
    print(text_table(header, rows), end="\n\n", flush=True)


def met(condition):
    return "met" if condition else "MISSED"


def describe_machine():
    packages = ("jupyterlab", "ipywidgets", "ipykernel", "matplotlib", "numpy", "scipy")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in packages), end="\n\n")
