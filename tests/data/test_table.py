import copy
import json
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from fourfold import IncompletePairs, Table, datasets, stats
from fourfold.base.messages import no_information


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ([[1, -2], [3, 4]], "row 1, column 2 is -2.*negative"),
        ([[1, 2], [3.5, 4]], "row 2, column 1 is 3.5.*whole"),
        ([[1, 2], [3]], "ragged.*row 2 has 1"),
        ([[1, 2], [3, None]], "row 2, column 2 is missing"),
        ([[1, float("nan")], [3, 4]], "row 1, column 2 is missing"),
        (pd.DataFrame([[1, None], [3, 4]], dtype="Int64"), "row 1, column 2 is missing"),
        (np.ma.array([[1, 2], [3, 4]], mask=[[0, 1], [0, 0]]), "row 1, column 2 is missing"),
        ([[1, "2"], [3, 4]], "'2', which is not a number"),
        ([[True, False], [3, 4]], "not a number"),
        ([[float("inf"), 1], [3, 4]], "limit"),
        ([[10**30, 1], [3, 4]], "limit"),
        ([[6 * 10**8, 6 * 10**8], [3, 4]], "add up to 1,200,000,007"),
        ([1, 2, 3, 4], "list of rows"),
        ("1 2 3 4", "list of rows"),
        (None, "list of rows"),
        ([], "at least 2 rows"),
        ([[1, 2]], "1×2"),
        (np.ones((2, 2, 2)), "row 1, column 1"),
        (np.ones((51, 2)), "50 categories"),
        (datasets.campbell_panel, r"\.pairs"),
    ],
)
def test_what_is_not_a_table_is_refused_with_the_cause(counts, message):
    with pytest.raises(ValueError, match=message):
        Table(counts)


def test_a_table_cannot_be_changed_even_through_its_source():
    source = np.array([[1, 2], [3, 4]])
    table = Table(source)
    source[0, 0] = 9
    assert table.counts.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(ValueError, match="read-only"):
        table.counts[0, 0] = 9
    with pytest.raises(AttributeError):
        table.counts = source


def test_a_data_frame_brings_its_labels():
    frame = pd.DataFrame([[14.0, 7], [38, 4]], ["Pred", "PVCR"], ["Success", "Failure"])
    assert Table(frame) == datasets.prednisone
    assert Table(frame).counts.dtype == np.int64
    assert Table(pd.DataFrame([[1, 2], [3, 4]])).row_labels == ("Row 1", "Row 2")


def test_a_source_may_be_any_value():
    assert "<small>1986</small>" in Table([[1, 2], [3, 4]], source=1986)._repr_html_()


def test_labels_must_fit_and_stay_text():
    with pytest.raises(ValueError, match="2 rows, but 3 row labels"):
        Table([[1, 2], [3, 4]], ["a", "b", "c"])
    html = Table([[1, 2], [3, 4]], ["<b>x</b>", "$5-$10"])._repr_html_()
    assert "&lt;b&gt;x&lt;/b&gt;" in html
    assert html.startswith('<div class="tex2jax_ignore mathjax_ignore"><table>') and ">$5-$10<" in html


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 2, 3], [4, 5, 6]], [1, 1], [1, 1]), "square"),
        (([[1, 2], [3, 4]], [1], [1, 1]), "first_only has 1"),
        (([[1, 2], [3, 4]], [1, 1], [1, -1]), "second_only, category 2"),
    ],
)
def test_bad_incomplete_pairs(arguments, message):
    with pytest.raises(ValueError, match=message):
        IncompletePairs(*arguments)


@pytest.mark.parametrize("data", [datasets.coffee, datasets.campbell_panel, datasets.tuberculosis])
def test_data_survive_copying(data):
    assert pickle.loads(pickle.dumps(data)) == copy.deepcopy(data) == data


@pytest.mark.parametrize("name", datasets.__all__)
def test_every_data_set_is_credited(name):
    data = getattr(datasets, name)
    assert all(part.source for part in (data.values() if hasattr(data, "values") else [data]))


@pytest.mark.parametrize("name", ["hodgkins", "fire_department", "coffee"])
def test_unpaired_views_are_the_margins_of_the_pairs(name):
    pairs = getattr(datasets, name).counts
    margins = [pairs.sum(axis=1).tolist(), pairs.sum(axis=0).tolist()]
    assert getattr(datasets, f"{name}_unpaired").counts.tolist() == margins


def test_published_totals():
    assert datasets.eye_grades.counts.sum() == 7477
    assert datasets.coronary.counts.sum(axis=1).tolist() == [1589, 1565]
    assert datasets.vitamin_c.counts.sum(axis=1).tolist() == [411, 407]
    assert [t.counts.sum(axis=1).tolist() for t in datasets.kidney_stones.values()] == [[87, 270], [263, 80]]


@pytest.mark.skipif(sys.platform == "emscripten", reason="Pyodide cannot start a process")
def test_stats_loads_no_widgets_plots_or_pandas():
    heavy = {"ipywidgets", "matplotlib", "pandas"}
    code = f"import sys; from fourfold import stats; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("again", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_note_is_a_string_and_keeps_its_kind_in_a_copy(again):
    result = again(stats.mcnemar([[3, 0], [0, 4]]))
    (note,) = result.notes
    assert json.loads(json.dumps(note)) == note == f"{note}" and repr(note) == repr(str(note))
    assert not result.informative


def test_the_kind_of_a_note_decides_and_not_its_wording():
    empty = stats.mcnemar([[3, 0], [0, 4]])
    assert replace(empty, notes=("So p = 1.",)).informative
    assert not replace(empty, notes=(no_information("Rien à comparer."),)).informative
