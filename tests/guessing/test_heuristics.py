"""Lines that are no categories: expected counts, and a fixed number of trials."""

import io

import pandas as pd
import pytest

from fourfold import Table, read_table, stats


def frame(text):
    return pd.read_csv(io.StringIO(text), index_col=0)


each_door = pytest.mark.parametrize(
    "door",
    [
        read_table,
        lambda text: Table(frame(text)),
        lambda text: Table(frame(text).T),
        lambda text: read_table(text, "g", list(frame(text).columns)),
    ],
    ids=["text", "frame", "turned", "named"],
)


@each_door
@pytest.mark.parametrize("names", ["observed,expected", "Obs,Exp", "Count,Expected count", "O,E"])
def test_observed_beside_expected_counts_call_for_goodness_of_fit(door, names):
    result = stats.chi_square(door(f"g,{names}\nred,38,25\npink,8,15\nwhite,4,10"))
    assert "goodness of fit" in " ".join(result.notes)


@each_door
def test_so_does_the_refusal_of_expected_counts_that_are_not_whole(door):
    with pytest.raises(ValueError, match="goodness of fit"):
        door("g,observed,expected\nred,38,37.5\nwhite,12,12.5")


@each_door
@pytest.mark.parametrize(
    "text",
    [
        "g,n,y\nu,59,6\nv,60,13",
        "g,ill_sum,ill_count\nu,6,59\nv,13,60",
        "g,returned,sold\nu,8,50\nv,17,50",
        "g,germinated,seeds\nu,3,12\nv,7,12\nw,12,12",
    ],
)
def test_larger_counts_may_be_the_trials_by_their_name_or_by_being_constant(door, text):
    assert "out of a total" in " ".join(stats.chi_square(door(text)).notes)


@each_door
@pytest.mark.parametrize(
    "text",
    [
        "g,Expected,Unexpected\nu,38,25\nv,12,25",
        "g,N,Y\nu,59,6\nv,60,13",
        "g,exposed,unexposed\nu,59,6\nv,60,13",
        "g,O,E\nu,38,25\nv,8,15",
        "g,cases,controls\nu,8,50\nv,17,50\nw,30,50",
        "g,yes,no\nu,5,20\nv,10,20\nw,15,20",
        "g,red,blue\nu,8,17\nv,11,17",
        "g,red,blue\nu,8,20\nv,31,20\nw,4,20",
    ],
)
def test_categories_that_only_resemble_those_are_not_doubted(door, text):
    assert not door(text).cautions
