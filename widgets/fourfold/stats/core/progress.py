"""A progress bar for the few calculations that can take long."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

Step = TypeVar("Step")

PATIENCE = 3.0  # Seconds without a bar, so that a quick call prints nothing.


def with_progress(steps: Sequence[Step], description: str) -> Iterator[Step]:
    """Each of `steps` in turn. Keep them short: Python notices an interrupt only between calls to NumPy."""
    start = time.monotonic()
    for done, step in enumerate(steps):
        if time.monotonic() - start >= PATIENCE:
            yield from _with_bar(steps, done, description)
            return
        yield step


def _with_bar(steps: Sequence[Step], done: int, description: str) -> Iterable[Step]:
    from tqdm import tqdm  # Most calls never need it.

    class Bar(tqdm):
        monitor_interval = 0  # Its monitor is a thread, and Pyodide has none.

    return Bar(steps[done:], description, total=len(steps), initial=done, leave=False, miniters=1)
