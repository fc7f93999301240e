"""Lists of subjects, cells and responses: keywords, declared orders, strata, and further header lines."""

import csv
import io

import pandas as pd
import pytest
from pytest import approx

from fourfold import Table, datasets, read_pairs, read_strata, read_table, stats
from tests.guessing.test_matching import BOTH, CELLS, NORTH, PEOPLE, SOUTH
from tests.helpers import subjects
from tests.reading.test_reading import workbook

KINDS = [(dose, ill) for dose in ("mid", "high", "low") for ill in ("yes", "no")]
DOSES = subjects("dose ill", dict(zip(KINDS, [10, 10, 15, 5, 5, 15], strict=True)))
IN_ORDER = Table([[5, 15], [10, 10], [15, 5]], ["low", "mid", "high"], ["yes", "no"])
ANSWERS = "A,yes\nB,no\nA,no\nB,no\nA,yes\n" * 2
VISITS = "id,visit,y\n1,late,no\n1,early,yes\n1,mid,yes\n2,early,no\n2,mid,yes\n2,late,no\n3,late,yes\n"
IN_LONG = {"subject": "id", "occasion": "visit", "response": "y"}


@pytest.mark.parametrize("ordered", [True, False])
def test_a_declared_order_is_kept(ordered):
    data = DOSES.assign(dose=pd.Categorical(DOSES.dose, ["low", "mid", "high"], ordered=ordered))
    table = read_table(data, "dose", "ill")
    assert table == IN_ORDER
    assert stats.chi_square(table, method="mantel-haenszel").statistic == approx(9.83333, abs=1e-5)


def test_an_order_that_pandas_made_up_is_not_and_an_unseen_category_counts_0():
    assert read_table(DOSES.astype("category"), "dose", "ill") == read_table(DOSES, "dose", "ill")
    data = DOSES.assign(ill=pd.Categorical(["no"] * 60, ["no", "yes"]))
    assert read_table(data, "dose", "ill").counts.tolist() == [[0, 20]] * 3


def test_order_sets_the_success_and_leaves_out_the_rest_with_a_note():
    assert read_table(DOSES, "dose", "ill", order={"Dose": ["low", "mid", "high"]}) == IN_ORDER
    table = read_table(DOSES, "dose", "ill", order={"dose": ["high", "low", "max"], "ill": ["no", "yes"]})
    assert table == Table([[5, 15], [15, 5], [0, 0]], ["high", "low", "max"], ["no", "yes"])
    assert all(words in repr(table) for words in ("20 rows were", "not list “mid”", "nobody has “max”"))


def test_order_can_keep_apart_what_would_be_merged_or_missing():
    text = "g,o\nAA,NA\nAa,EU\naa,NA\nAa,NA"
    table = read_table(text, "g", "o", order={"g": ["AA", "Aa", "aa"], "o": ["NA", "EU"]})
    assert table.counts.tolist() == [[1, 0], [1, 1], [1, 0]]


def test_further_codes_for_missing():
    table = read_table("g,o\nA,1\nB,-99.0\nB,0\nRefused,1", "g", "o", missing=[-99, "refused", "-9"])
    assert table.counts.tolist() == [[1, 0], [0, 1]]
    assert "not found in these columns: “-9”" in table.notes[-1]
    assert read_pairs("a,b\n1,0\n1,-99", "a", "b", missing="-99").first_only.tolist() == [1, 0]


@pytest.mark.parametrize(
    "header",
    [
        'Q1,Q2\n"Which\ngroup?",Did you pass?\n"{""ImportId"":""QID1""}","{""ImportId"":""QID2""}"\n',
        'Q1,Q2\n"{""ImportId"":""QID1""}","{""ImportId"":""QID2""}"\n',
        "Q1,Q2,StartDate,EndDate\nWhich group?,Did you pass?,Start Date,End Date\n",
        "Q1,Q2\nResponse,Response\n",
    ],
)
def test_the_further_header_lines_of_known_makes_are_left_out(header):
    for source in (header + ANSWERS, pd.read_csv(io.StringIO(header + ANSWERS))):
        table = read_table(source, "Q1", "Q2")
        assert table.counts.tolist() == [[4, 2], [0, 4]]
        assert "a further line of the header" in table.notes[0]


def test_data_that_only_resemble_the_header_are_counted():
    assert read_table("g,<50%,>50%\nu,50,50\nv,47,53", "g", ["<50%", ">50%"]).counts.sum() == 200
    assert read_pairs("A,B\nA,A\nA,B\nB,B", "A", "B").pairs.counts.tolist() == [[1, 1], [0, 1]]
    assert "repeat of the header" in read_pairs("A,B\nu,u\nA,B\nv,u", "A", "B").notes[0]


SPREAD = """ID,Sex,,Travel,,,Age
,Male,Female,Bus,Bike,Other (please say),Response
1,Male,,Bus,,,young
2,,Female,,Bike,,old
3,Male,,,,Canoe,old
4,,Female,,,,young
5,,Female,,Bike,,young
6,Male,,,,Horse,old
"""


@pytest.mark.parametrize(
    "source",
    [SPREAD, pd.read_csv(io.StringIO(SPREAD)), workbook(csv.reader(SPREAD.splitlines()))],
    ids=["csv", "frame", "xlsx"],
)
def test_a_survey_may_have_a_column_for_each_answer(source):
    table = read_table(source, "Sex", "Travel")
    assert table == Table([[1, 0, 2], [0, 2, 0]], ["Male", "Female"], ["Bus", "Bike", "Other (please say)"])
    assert read_table(source, "Sex", "Age").counts.tolist() == [[1, 2], [2, 1]]


def test_such_a_survey_offers_its_questions_and_may_not_tick_two_boxes():
    with pytest.raises(ValueError, match="The columns are “ID”, “Sex”, “Travel”, “Age”"):
        read_table(SPREAD, "Sex", "Transport")
    with pytest.raises(ValueError, match="Line 9 has several answers to “Travel”: “Bus”, “Bike”"):
        read_table(SPREAD + "7,Male,,Bus,Bike,,old", "Sex", "Travel")


def test_any_other_category_of_the_first_lines_alone_is_questioned():
    text = "Q1,Q2\nWhich group?,Did you pass?\n" + ANSWERS
    with pytest.raises(ValueError, match=r"“Which group\?”.*skip=\[2\].*order="):
        read_table(text, "Q1", "Q2")
    assert read_table(text, "Q1", "Q2", skip=[2]).shape == (2, 2)
    assert read_table(text, "Q1", "Q2", order={"Q1": ["A", "B", "Which group?"]}).shape == (3, 3)
    assert "Line 2 may be" in read_table("Q1,Q2\nGroup,Passed\n" + ANSWERS, "Q1", "Q2").notes[0]
    assert not read_table("Q1,Q2\nC,yes\n" + ANSWERS, "Q1", "Q2").notes
    assert "Line 2 may be" in read_pairs("a,b\ntext,text\n" + "1,0\n0,0\n" * 5, "a", "b").notes[0]
    assert not read_table("Q1,Q2\n" + ANSWERS + "C,maybe\n", "Q1", "Q2").notes


def test_a_count_column_of_any_name_is_not_passed_over_in_silence():
    cells = CELLS.rename(columns={"n": "Anzahl"})
    assert "“Anzahl” was not used" in read_table(cells, "arm", "cured").notes[0]
    with pytest.raises(ValueError, match=r"“Anzahl”.*count="):
        read_strata(cells, "arm", "cured", "site")


@pytest.mark.parametrize(
    ("source", "columns", "count"),
    [
        (PEOPLE[["site", "arm", "cured"]], "cured", None),
        (CELLS, "cured", "n"),
        (BOTH, ["yes", "no"], None),
        (
            pd.concat([CELLS, CELLS.groupby(["arm", "cured"], as_index=False).n.sum().assign(site="Sum")]),
            "cured",
            "n",
        ),
        (BOTH.to_csv() + "Total,,25,34\n", ["yes", "no"], None),
        (BOTH.to_csv() + "north,Total,14,16\nsouth,Total,11,18\n", ["yes", "no"], None),
    ],
)
def test_strata_and_their_merged_table_from_each_layout(source, columns, count):
    assert read_strata(source, "arm", columns, "site", count) == {
        "north": Table(NORTH),
        "south": Table(SOUTH),
    }
    assert read_table(source, "arm", columns, count) == Table(NORTH + SOUTH)


def test_strata_share_their_categories_and_follow_order():
    text = "site,arm,o\nn,A,yes\nn,B,no\ns,B,no\nx,A,no"
    strata = read_strata(text, "arm", "o", "site", order={"site": ["s", "n"]})
    assert [(name, table.counts.tolist()) for name, table in strata.items()] == [
        ("s", [[0, 0], [0, 1]]),
        ("n", [[1, 0], [0, 1]]),
    ]


def test_an_arm_that_changes_its_name_between_strata_is_pointed_out():
    text = "site,arm,yes,no\nn,Drug,10,5\nn,Placebo,4,11\ns,Drug,8,6\ns,Control,3,12"
    notes = read_strata(text, "arm", ["yes", "no"], "site")["n"].notes
    assert "No stratum has all of “Placebo”, “Control”" in notes[0]


def test_pairs_with_counts_gaps_and_margins():
    text = (
        "a,b,n\noppose,oppose,30\noppose,favour,20\nfavour,oppose,30\nfavour,favour,20\n"
        "oppose,,26\nfavour,NA,24\n,oppose,33\n,favour,17"
    )
    data = read_pairs(text, "a", "b", count="n", order={"b": ["Oppose", "Favour"]})
    assert data == datasets.campbell_panel
    cells = pd.crosstab(pd.Series(list("ppf"), name="a"), pd.Series(list("pff"), name="b"), margins=True)
    data = read_pairs(cells.stack().reset_index(name="n"), "a", "b", count="n")
    assert data.pairs == Table([[1, 0], [1, 1]], ["f", "p"], ["f", "p"])


def test_order_picks_two_of_three_occasions():
    with pytest.raises(ValueError, match=r"third occasion.*order="):
        read_pairs(VISITS, **IN_LONG)
    data = read_pairs(VISITS, **IN_LONG, order={"visit": ["early", "late"]})
    assert (data.pairs.counts.tolist(), data.second_only.tolist()) == ([[0, 1], [0, 1]], [1, 0])
    assert "does not list “mid”" in repr(data)


def test_declared_occasions_and_responses():
    frame = pd.read_csv(io.StringIO(VISITS)).query("visit != 'mid'")
    scales = {"visit": ["early", "mid", "late"], "y": ["no", "perhaps", "yes"]}
    data = read_pairs(
        frame.astype({k: pd.CategoricalDtype(v, ordered=True) for k, v in scales.items()}), **IN_LONG
    )
    assert (data.pairs.row_variable, data.pairs.row_labels) == ("early", ("no", "perhaps", "yes"))
    assert data.pairs.counts.tolist() == [[1, 0, 0], [0, 0, 0], [1, 0, 0]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: read_table(DOSES, "dose", "ill", order={"age": [1, 2]}),
            "variables in use are “dose”, “ill”",
        ),
        (lambda: read_table(DOSES, "dose", "ill", order={"ill": [1, 0]}), "but “ill” has “yes”, “no”"),
        (lambda: read_table(BOTH, "arm", ["yes"]), "2 or more outcomes"),
        (lambda: read_table(BOTH, "arm", ["yes", "no"], "yes"), "leave out count="),
        (lambda: read_table(BOTH.to_csv() + "Total,Total,25,33", "arm", ["yes", "no"]), "line 6 is wrong"),
        (lambda: read_strata(CELLS, "arm", "cured"), "rows, columns and strata"),
        (lambda: read_pairs(VISITS, **IN_LONG, count="id"), "Name either"),
        (lambda: read_pairs("a,b\n1,0", "a", "b", order={"a": [0, 1], "b": [1, 0]}), "two lists"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
