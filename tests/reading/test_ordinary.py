"""Ordinary tables, which must come through whole. The files in `ordinary/` are made up."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

import fourfold
from fourfold import Table, read_table
from tests.reading.designs import honest_inputs, is_right

FOLDER = Path(__file__).with_name("ordinary")
CASES = [json.loads(line) for line in (FOLDER / "expected.jsonl").read_text(encoding="utf-8").splitlines()]
PLAIN_REPORT = re.compile(r"were put in the order|was read as the name of")


@pytest.mark.slow
def test_no_honest_table_loses_a_count_or_is_refused_and_few_are_doubted():
    doubted = []
    for given in honest_inputs(tables=200):
        table = getattr(fourfold, given.function)(*given.arguments)
        assert is_right(table, given.counts), (given.layout, table)
        # Any other note counts as a doubt, so that a new one cannot slip through.
        notes = [note for note in table.notes if not PLAIN_REPORT.search(note)]
        doubted.append(any(not (given.has_totals and "“Total” holds totals" in note) for note in notes))
    assert sum(doubted) <= 0.02 * len(doubted)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_file_is_read_right(case):
    path = FOLDER / case["file"]
    tables = [read_table(path, **case.get("kwargs", {}))]
    if "pandas" in case:
        tables.append(Table(pd.read_csv(path, **case["pandas"])))
    for table in tables:
        assert table.counts.tolist() == case["counts"]
        assert table.row_labels == tuple(case.get("row_labels", table.row_labels))
        assert table.column_labels == tuple(case.get("column_labels", table.column_labels))
