"""How the tests are shared among the workers, so that the whole run stays short."""

import gc
import os

import pytest

# Each worker has a core. Threads of BLAS would only spin on it. This must come before NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Dozens of kernels import the package. Each would compile it afresh if its bytecode could not be kept.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# The files of a group share what is slow to make, so they go to one worker. The groups start first.
GROUPS = {
    "jupyterlab": ("tests/browser/",),
    "hosts": ("tests/test_hosts.py",),
    "problems": ("tests/exercises/", "tests/promises/test_seeds.py"),
    "lessons": ("tests/test_lessons.py", "tests/test_lesson_figures.py"),
    "installs": ("tests/test_installing.py",),
}


def group_of(item):
    file = item.nodeid.partition("::")[0]
    # The tours run apart from the rest, so both workers share them. The hosts' tests share an environment.
    if item.get_closest_marker("tour") and file not in GROUPS["hosts"]:
        return item.name.replace("[", "-").rstrip("]")
    return next((name for name, starts in GROUPS.items() if file.startswith(starts)), file)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group_of(item)))
        if item.path.suffix == ".ipynb" or "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)
    places = {name: place for place, name in enumerate(GROUPS)}
    items.sort(key=lambda item: places.get(group_of(item), len(places)))


def pytest_collection_finish():
    gc.freeze()  # Or every full collection would walk all the modules and tests again.


@pytest.fixture(scope="module", autouse=True)
def freeze_survivors():
    """The same for what a file's tests leave in caches, which would add a second to each later collection."""
    yield
    gc.collect()
    gc.freeze()
