"""An explorer's name, data and settings as the text of a link, and back.

The text is JSON, compressed by zlib, in URL-safe base 64. zlib's checksum shows up a link that was cut
short or mistyped. People keep links, so a new layout needs a new `VERSION`, and the old ones must still open.
"""

import base64
import json
import zlib
from dataclasses import dataclass, replace
from typing import Any

from fourfold.base.messages import doubt, doubts_among
from fourfold.data.frequencies import Frequencies, as_frequencies
from fourfold.data.pairs import IncompletePairs, Margins
from fourfold.data.table import Table

VERSION = 1
MAX_BYTES = 100_000
DAMAGED = "It is damaged or cut short. Ask for it again, and copy all of it."

LinkData = Table | Frequencies | IncompletePairs | Margins | dict[str, Table] | None


@dataclass(frozen=True)
class Link:
    """A study has only settings, and None for its data."""

    explorer: str
    data: LinkData
    settings: dict[str, Any]

    def text(self) -> str:
        fields = {
            "version": VERSION,
            "explorer": self.explorer,
            "data": _plain(self.data),
            "settings": self.settings,
        }
        packed = zlib.compress(json.dumps(fields, separators=(",", ":"), default=_number).encode())
        return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def read_link(text: str) -> Link:
    """Raises a ValueError for anything but the text of a link, with or without its address in front."""
    try:
        token, unpacker = text.strip().rpartition("#table=")[2], zlib.decompressobj()
        packed = base64.urlsafe_b64decode(token + "=" * (-len(token) % 4))
        fields = json.loads(unpacker.decompress(packed, MAX_BYTES))
        is_whole, version = unpacker.eof, fields["version"]
    except (ValueError, zlib.error, LookupError, TypeError, AttributeError, RecursionError):
        raise ValueError(DAMAGED) from None
    if not is_whole:
        raise ValueError(DAMAGED)
    if version != VERSION:
        raise ValueError("It was made by a later version of fourfold.")
    try:
        return Link(str(fields["explorer"]), _rebuilt(fields["data"]), dict(fields["settings"]))
    except (LookupError, TypeError, AttributeError):
        raise ValueError(DAMAGED) from None


def _number(value: Any) -> Any:
    return value.item()  # JSON does not know NumPy's numbers.


def _plain(data: LinkData) -> dict[str, Any] | None:
    match data:
        case Table():
            labels = {"rows": data.row_labels, "columns": data.column_labels}
            return {
                "counts": data.counts.tolist(),
                **labels,
                "variables": [data.row_variable, data.column_variable],
                **({"doubts": doubts} if (doubts := doubts_among(data.notes)) else {}),
            }
        case Frequencies():
            return {"frequencies": data.counts.tolist(), "labels": data.labels, "variable": data.variable}
        case IncompletePairs():
            return {
                "pairs": _plain(data.pairs),
                "singles": [data.first_only.tolist(), data.second_only.tolist()],
            }
        case Margins():
            return {"margins": list(data), "labels": data.labels}
        case dict():
            return {"strata": {name: _plain(table) for name, table in data.items()}}
    return None


def _rebuilt(plain: dict[str, Any] | None) -> LinkData:
    match plain:
        case None:
            return None
        case {"frequencies": counts, "labels": labels, "variable": str(variable)}:
            return replace(as_frequencies(dict(zip(labels, counts, strict=True))), variable=variable)
        case {"pairs": pairs, "singles": [first, second]}:
            return IncompletePairs(_table(pairs), first, second)
        case {"margins": counts, "labels": [str(first), str(second)]}:
            return Margins(counts, (first, second))
        case {"strata": strata}:
            return {name: _table(table) for name, table in strata.items()}
    return _table(plain)


def _table(plain: dict[str, Any]) -> Table:
    rows, columns = map(str, plain["variables"])
    doubts = [doubt(str(text)) for text in plain.get("doubts", ())]
    return Table(
        plain["counts"],
        plain["rows"],
        plain["columns"],
        row_variable=rows,
        column_variable=columns,
        notes=doubts,
    )
