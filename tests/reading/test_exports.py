"""Made-up tables in the shapes that other programs print and save."""

import json
from pathlib import Path

import pytest

import fourfold
from tests.reading.test_dialects import by_label

FOLDER = Path(__file__).with_name("exports")
CASES = [json.loads(line) for line in (FOLDER / "expected.jsonl").read_text(encoding="utf-8").splitlines()]
# The files that have two readings, and the keyword that settles each.
SETTLED = {
    "counts_unused.csv": ("count=", {"count": "Number"}),
    "numeric_labels.csv": ("header=True", {"header": True}),
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_an_export_is_read_right(case):
    read, keywords = getattr(fourfold, case["function"]), case["kwargs"]
    if case["file"] in SETTLED:
        advice, more = SETTLED[case["file"]]
        with pytest.raises(ValueError, match=advice):
            read(FOLDER / case["file"], **keywords)
        keywords = keywords | more
    data = read(FOLDER / case["file"], **keywords)
    table = getattr(data, "pairs", data)
    expected = fourfold.Table(case["counts"], case["row_labels"], case["column_labels"])
    assert by_label(table) == by_label(expected)
    assert table == expected or not case.get("in_order")
