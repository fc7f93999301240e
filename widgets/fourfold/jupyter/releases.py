"""What each earlier release handed out, so that its lessons still go live and can be updated."""

import json
from pathlib import Path
from typing import TypedDict

RECORD = Path(__file__).with_suffix(".json")


class Release(TypedDict):
    version: str
    files: dict[str, str]  # The fingerprint of each notebook and plan.
    cells: list[str]  # The fingerprints of the code cells that may run unasked.


def releases() -> dict[str, Release]:
    """By the commit that was released."""
    return json.loads(RECORD.read_bytes())
