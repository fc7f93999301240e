"""The steps that find a cross-table among lines of cells, and the keywords that overrule them."""

import io

import pandas as pd
import pytest

from fourfold import Table, datasets, read_pairs, read_table, stats
from fourfold.reading.counting.crosstab.columns import (
    label_columns,
    with_header_over_counts,
    with_one_label_column,
    with_percentages_attached,
    without_remarks,
)
from fourfold.reading.counting.crosstab.extent import end_line, top_line, without_percentage_lines
from fourfold.reading.counting.crosstab.outline import Outline, outline_of

DOSES = "dose,no,yes\nmid,10,10\nhigh,5,15\nlow,16,4\n"


def rows(text):
    """Slashes part the lines, and commas the cells."""
    return [(number, line.split(",")) for number, line in enumerate(text.split("/"), 1)]


def outline(text):
    (_, header), *body = rows(text)
    return Outline(header, body)


def written(found):
    return "/".join(",".join(cells) for cells in [found.header, *(cells for _, cells in found.body)])


@pytest.mark.parametrize(
    ("text", "top", "end"),
    [
        (",S,F/a,1,2/b,3,4", 0, 3),
        ("Trial,2024/Drug,S,F/a,1,2/b,3,4/Source: Smith,2004", 1, 4),
        ("Title/,0,1/a,1,2/b,3,4/X = 5.5,p = 0.02", 1, 4),
        ("Title/a,1,2/b,3,4/Total,4,6/Chi-Square,1,5.5070", 1, 4),
        (",S,F/a,x,y/b,3,4/c,5,6/d,7,z", 0, 5),
        (",S,F/a,1,2/A subheading/b,3,4", 0, 4),
    ],
)
def test_titles_and_footnotes_are_outside_the_table_but_faulty_rows_are_inside(text, top, end):
    assert (top_line(rows(text)), end_line(rows(text))) == (top, end)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("a,1,3/,25.00,75.00/,9.1,8/b,2,2", [1, 4]),
        ("a,1,3/Row %,25%,75%/b,2,2", [1, 3]),
        ("a,1,3/b,2.0,2.0/,3,5", [1, 2, 3]),
        ("a,1,3/5% dose,2.0,2.0", [1, 2]),
    ],
)
def test_percentages_under_the_counts(text, kept):
    assert [number for number, _ in without_percentage_lines(rows(text))[0]] == kept


@pytest.mark.parametrize(
    ("text", "header", "variable"),
    [
        (",ill,/arm,1,0/a,5,6/b,7,8", "arm,1,0", "ill"),
        (",ill,,Total/,S,F,/a,5,6,11/b,7,8,15", ",S,F,Total", "ill"),
        ("ill,1,0/arm,,/a,5,6/b,7,8", "arm,1,0", "ill"),
        (",Men,,Women,/,S,F,S,F/a,1,2,3,4/b,5,6,7,8", ",Men S,Men F,Women S,Women F", ""),
    ],
)
def test_header_lines_are_folded(text, header, variable):
    found = outline_of(rows(text), None)
    assert (",".join(found.header), found.column_variable, len(found.body)) == (header, variable, 2)
    assert found.notes


@pytest.mark.parametrize(
    ("step", "before", "after"),
    [
        (with_header_over_counts, "S,F/a,1,2/b,3,4", ",S,F/a,1,2/b,3,4"),
        (with_header_over_counts, ",,S,F/a,1,2/b,3,4", ",S,F/a,1,2/b,3,4"),
        (with_header_over_counts, ",S,,F/a,1,,2/b,3,,4", ",S,F/a,1,2/b,3,4"),
        (without_remarks, ",S,F,Note/a,1,2,checked/b,3,4,", ",S,F/a,1,2/b,3,4"),
        (without_remarks, ",S,F,G/a,1,2,<5/b,3,4,<5", ",S,F,G/a,1,2,<5/b,3,4,<5"),
        (
            lambda x: with_one_label_column(x, 2),
            ",,S,F/arm,0,1,2/,1,3,4/Total,,4,6",
            "arm,S,F/0,1,2/1,3,4/Total,4,6",
        ),
        (lambda x: with_one_label_column(x, 2), ",arm,S,F/0,a,1,2/1,b,3,4", "arm,S,F/a,1,2/b,3,4"),
        (lambda x: with_percentages_attached(x, 1), ",S n,%,F/a,1,25,3", ",S,F/a,1 (25%),3"),
    ],
)
def test_each_step_on_the_columns(step, before, after):
    assert written(step(outline(before))) == after


@pytest.mark.parametrize(
    ("text", "size"), [("u,v/1,2/3,4", 0), (",u,v/1,2,3/4,5,6", 1), ("id,arm,u,v/1,a,2,3/2,b,5,6", 2)]
)
def test_the_columns_of_labels(text, size):
    assert label_columns(outline(text), None) == size


@pytest.mark.parametrize(
    "text",
    [
        ",Success,Failure\nPred,14 (66.7%),7 (33.3%)\nPVCR,38 (90.5%),4 (9.5%)",
        ",Success,Failure,Total\nPred,14 (27%),7 (64%),21 (33%)\nPVCR,38 (73%),4 (36%),42 (67%)",
        "Drug\tSuccess, n (%)\tFailure, n (%)\nPred\t14 (66.7)\t7 (33.3)\nPVCR\t38 (90.5)\t4 (9.5)",
        ";Success;Failure\nPred;22,2% (14);11,1% (7)\nPVCR;60,3% (38);6,3% (4)",
        "Success Failure\nPred 14 (67%) 7 (33%)\nPVCR 38 (90%) 4 (10%)",
        ",Success,,Failure,\n,n,%,n,%\nPred,14,66.7,7,33.3\nPVCR,38,90.5,4,9.5",
        "Drug,Success,Failure,All patients\nPred,14,7,21\nPVCR,38,4,42",
        ",Success,Failure,NA\nPred,14,7,1\nPVCR,38,4,2\n<NA>,1,1,0",
    ],
)
def test_percentages_totals_and_gaps_are_not_counted(text):
    assert read_table(text) == datasets.prednisone


@pytest.mark.parametrize(
    ("text", "keywords", "message"),
    [
        (",Drug,Placebo\nNausea,15 (15%),8 (8%)\nRash,5 (5%),2 (2%)", {}, "just one cell"),
        (",Cured,%,Patients\nA,14,66.7,21\nB,38,90.5,42", {}, "just one cell"),
        ("site,arm,yes,no\nN,A,1,2\nN,B,3,4\nS,A,5,6", {}, "2 columns of labels"),
        (",S,F\na,1,2\nb,3,4\n\n,U,V\nc,5,6\nd,7,8", {}, r"skip=\[5\]"),
        (DOSES, {"order": {"dosage": ["u", "v"]}}, "a list for “dosage”"),
        (DOSES, {"order": {"dose": ["u", "v"]}}, "but the rows are “mid”"),
        (DOSES, {"order": {"dose": ["low", "Low"]}}, "each just once"),
        (DOSES, {"order": ["low", "mid"]}, "dictionary of lists"),
        (DOSES, {"skip": 2}, "list of line numbers"),
        (DOSES, {"skip": [0]}, "start at 1"),
        (DOSES, {"sheet": "Trial"}, "Only a workbook"),
        (DOSES, {"header": 0}, "True, False or None"),
    ],
)
def test_refusals(text, keywords, message):
    with pytest.raises(ValueError, match=message):
        read_table(text, **keywords)


def test_numbers_that_describe_the_rows_are_not_counted_in_silence():
    text = "feed,Year,yes,no\noats,2019,12,5\nmaize,2020,7,16"
    frame = pd.read_csv(io.StringIO(text))
    assert "“Year” was read as counts" in read_table(text).notes[-1]
    assert "“Year” was read as counts" in Table(frame).cautions[-1]
    assert read_table(text, columns=["yes", "no"]).counts.tolist() == [[12, 5], [7, 16]]
    with pytest.raises(ValueError, match="2 columns of labels"):
        read_table(frame.set_index(["feed", "Year"]))


def test_a_typed_order_stands():
    text = "children,none,1,2,3+\nwhen,9,8,7,2\nnever,5,6,1,3"
    assert read_table(text).column_labels == ("none", "1", "2", "3+")
    assert read_table(",u,v\nnone,9,8\n1,5,6").row_labels == ("none", "1")


def test_order_names_a_side_by_its_variable_its_kind_or_its_labels():
    expected = Table([[16, 4], [5, 15]], ["low", "high"], ["no", "yes"])
    for rows_name, columns_name in (("dose", "ill"), ("rows", "columns")):
        table = read_table(DOSES, order={rows_name: ["LOW", "high"], columns_name: ["no", "yes"]})
        assert table == expected
        assert "does not list “mid”: 20" in repr(table)


def test_messages_name_the_keyword_that_listed_each_side():
    text = "group,a,b,c\nx,11,2,7\ny,4,15,6\nz,9,8,3"
    assert read_table(text, columns=["c", "a", "d"], order={"group": ["y", "x"]}).notes[:3] == (
        "Subjects left out because order does not list “z”: 20.",
        "Subjects left out because columns= does not list “b”: 17.",
        "Listed in columns=, but not among the columns, and so 0: “d”.",
    )
    assert "order does not list “b”" in repr(read_table(text, order={"columns": ["c", "a"]}))
    with pytest.raises(ValueError, match="columns= lists “d”"):
        read_table(text, columns=["d", "e"])


def test_keywords_overrule_each_guess():
    sums = ",few,some,many\na,14,7,21\nb,38,4,42"
    assert read_table(sums, totals=True).shape == (2, 2)
    assert not read_table(sums, columns=["few", "some", "many"]).notes
    assert read_table(",u,v\nEU,1,2\nNA,3,4", order={"rows": ["NA", "EU"]}).counts.tolist() == [
        [3, 4],
        [1, 2],
    ]
    assert read_table(",u,v,-99\na,1,2,9\nb,3,4,1", missing=[-99]).shape == (2, 2)
    assert read_table("a,1,2\nb,3,4\nc,5,9", header=False).shape == (3, 2)
    assert read_table("dose,u,v\n10,5,6\n20,7,8", labels=False).shape == (2, 3)


def test_a_table_of_pairs_takes_one_order_and_codes_for_missing():
    data = read_pairs(
        ",yes,no,9\nyes,30,20,2\nno,5,40,1\n9,4,3,0", missing=["9"], order={"rows": ["no", "yes"]}
    )
    assert data.pairs.counts.tolist() == [[40, 5], [20, 30]]
    assert (data.first_only.tolist(), data.second_only.tolist()) == ([1, 2], [3, 4])


def test_a_data_frame_keeps_its_variables_its_named_range_and_its_declared_order():
    frame = pd.DataFrame({"yes": [14, 38], "no": [7, 4]}, pd.RangeIndex(2, name="exposed"))
    assert stats.odds_ratio(read_table(frame)).estimate == pytest.approx(4.75)
    grades = pd.Series(pd.Categorical([3, 1, 1], [3, 2, 1], ordered=True), name="grade")
    counted = pd.crosstab(grades, pd.Series([0, 1, 0], name="ill"))
    for table in (read_table(counted), read_table(counted.reset_index())):
        assert table == Table([[0, 1], [0, 0], [1, 1]], ["3", "2", "1"], ["1", "0"])
        assert (table.row_variable, table.column_variable) == ("grade", "ill")


@pytest.mark.parametrize("heading", ["Success per cent", "pct_yes", "Percentages", "yes_percent"])
def test_a_heading_can_say_percent_in_many_ways(heading):
    with pytest.raises(ValueError, match="percentages"):
        read_table(f"Drug,{heading},{heading} too\nPred,67,33\nPVCR,90,10")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Per cent,yes,no,Total\nPred,67,33,100\nPVCR,90,10,100", "Every row adds up to 100"),
        ("Table 2. Answers (%)\n,a,b\nyes,67,90\nno,33,10", "Every column adds up to 100"),
        ("14,7,21\n38,4,44\n52,11,63", "nearly the sums"),
        (",yes,no,All\nPred,41,7,21\nPVCR,38,4,42\nAll,52,11,63", "nearly the sums"),
    ],
)
def test_numbers_that_may_be_percentages_or_mistyped_totals_are_questioned(text, doubt):
    assert doubt in " ".join(read_table(text).notes)
