"""The libraries for rarer formats, which need not be installed."""

from importlib import import_module
from typing import Any


def library(name: str, kind: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise ValueError(
            f'Reading {kind} needs an optional library: pip install "fourfold[formats]". '
            "Or save the data as CSV or xlsx."
        ) from None
