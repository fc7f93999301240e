"""A course on comparing proportions and two-way tables."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from fourfold.data import datasets
from fourfold.data.pairs import IncompletePairs
from fourfold.data.table import Table

if TYPE_CHECKING:
    from fourfold import exercises, explore, stats
    from fourfold.reading import read_pairs, read_strata, read_table

__version__ = "0.3.0"
__all__ = [
    "IncompletePairs",
    "Table",
    "datasets",
    "exercises",
    "explore",
    "read_pairs",
    "read_strata",
    "read_table",
    "stats",
]

sys.modules["fourfold.datasets"] = datasets  # So that `from fourfold.datasets import prednisone` works.


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a script that only computes never imports the widgets.
    if name in ("exercises", "explore", "reading", "stats"):
        return import_module(f"fourfold.{name}")
    if name in ("read_pairs", "read_strata", "read_table"):
        return getattr(import_module("fourfold.reading"), name)
    raise AttributeError(f"module 'fourfold' has no attribute {name!r}")
