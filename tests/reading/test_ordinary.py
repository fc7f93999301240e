"""Ordinary tables, which must come through whole, and codes, which are no counts.

The files in `ordinary/` are made up.
"""

import json
import re
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

import fourfold
from fourfold import Table, read_table, stats
from tests.reading.coded_designs import coded_inputs, has_counts, small_groups
from tests.reading.designs import honest_inputs, is_right

FOLDER = Path(__file__).with_name("ordinary")
CASES = [json.loads(line) for line in (FOLDER / "expected.jsonl").read_text(encoding="utf-8").splitlines()]
PLAIN_REPORT = re.compile(r"were put in the order|was read as the name of")
DOUBT = re.compile(r"If it holds labels|If it is the header|may be codes")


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


@pytest.mark.slow
def test_coded_data_are_read_right_or_refused_with_the_call_or_doubted_on_the_result():
    outcomes = Counter()
    for given in coded_inputs(studies=30):
        try:
            table = (read_table if given.to_a_reader else Table)(given.source)
        except ValueError as error:
            outcomes["refused" if "rows=" in str(error) else f"no call: {given.layout}"] += 1
            continue
        is_doubted = bool(DOUBT.search(" ".join(stats.chi_square(table).notes)))
        if has_counts(table, given.counts):
            outcomes["needlessly doubted" if is_doubted else "right"] += 1
        elif is_doubted:
            outcomes["doubted crosstab" if given.layout.startswith("crosstab") else "doubted list"] += 1
        else:
            outcomes[f"wrong: {given.layout}"] += 1
    assert set(outcomes) <= {"right", "refused", "doubted crosstab", "doubted list", "needlessly doubted"}
    assert outcomes["needlessly doubted"] <= 0.02 * outcomes["right"]
    assert outcomes["doubted list"] <= 0.05 * outcomes["refused"]


def test_small_groups_keep_their_counts_though_they_look_most_like_codes():
    refused = 0
    for frame in small_groups(tables=500):
        try:
            assert Table(frame).counts.tolist() == frame.to_numpy().tolist()
        except ValueError:
            refused += 1
            assert read_table(frame, labels=False).counts.sum() == frame.to_numpy().sum()
    assert refused <= 2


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
