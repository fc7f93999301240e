"""The outside programs that some tests need: Chromium, git and R."""

import os
import shutil
import subprocess

import numpy as np
import pytest


def require(*names):
    """The path of the first of these programs on the PATH. Without one the test skips, or in CI fails."""
    for name in names:
        if path := shutil.which(name):
            return path
    reason = f"{names[0]} is not installed"
    return pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)


def run(*arguments, **options):
    done = subprocess.run(
        arguments, capture_output=True, encoding="utf-8", errors="replace", check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def run_r(code):
    return run(require("Rscript"), "-", input=code)


def r_array(counts):
    counts = np.asarray(counts)
    return f"array(c({', '.join(map(str, counts.ravel(order='F')))}), c{counts.shape})"
