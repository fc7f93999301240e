"""Numeric codes are no counts, and a list may have no header."""

import io
import re

import pandas as pd
import pytest

from fourfold import Table, read_pairs, read_strata, read_table, stats

CELLS = "0,0,56\n0,1,46\n1,0,55\n1,1,43"
SUBJECTS = "1,0\n" * 12 + "1,1\n" * 7 + "2,0\n" * 5 + "2,1\n" * 16
WORDS = "new,yes\n" * 5 + "new,no\n" * 2 + "usual,yes\n" * 3 + "usual,no\n" * 4


def frame(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


def by_the_call_given(door, source):
    """Run the call that a refusal gives."""
    with pytest.raises(ValueError, match="looks like a list") as refusal:
        door(source)
    call = re.search(r"read_table\(.*?\)", str(refusal.value))[0]
    return eval(call, {"read_table": read_table, "source": source})


@pytest.mark.parametrize(
    ("text", "header", "counts"),
    [
        (CELLS, "smoker,cancer,Freq", [[43, 55], [46, 56]]),
        ("1,1,30\n1,0,20\n2,1,18\n2,0,32", "V1,V2,V3", [[30, 20], [18, 32]]),
        ("10,0,9\n10,1,4\n20,0,7\n20,1,8\n40,0,2\n40,1,11", "mg,ill,k", [[4, 9], [8, 7], [11, 2]]),
        (SUBJECTS, "arm,cured", [[7, 12], [16, 5]]),
    ],
)
def test_a_list_of_codes_is_refused_with_the_call_that_reads_it(text, header, counts):
    sources = [text, f"{header}\n{text}", frame(text, header=None), frame(f"{header}\n{text}")]
    sources += [sources[-1].to_csv(), sources[-1].to_csv(header=False) if text == SUBJECTS else text]
    for source in sources:
        assert by_the_call_given(read_table, source).counts.tolist() == counts
        if not isinstance(source, str):
            assert by_the_call_given(stats.chi_square, source).counts.tolist() == counts


def test_a_list_that_lacks_an_empty_cell_is_refused_by_its_heading_or_else_doubted():
    cells = "1,0,12\n1,1,7\n2,0,5"
    assert by_the_call_given(read_table, f"a,b,count\n{cells}").counts.tolist() == [[7, 12], [0, 5]]
    assert "If each line is one cell" in stats.chi_square(read_table(cells)).notes[0]


def test_a_keyword_makes_it_a_table_after_all():
    table = read_table(CELLS, labels=False, header=False)
    assert (table.counts.tolist(), table.notes) == ([[0, 0, 56], [0, 1, 46], [1, 0, 55], [1, 1, 43]], ())


@pytest.mark.parametrize(
    "text",
    [
        "Sex,0,1\nfemale,81,233\nmale,468,109",
        "Embarked,0,1\nC,75,93\nQ,47,30\nS,427,217",
        "smoker,1,2\nno,4,3\nyes,2,6",
        "Diet,1,2,3\nlean,81,33,60\nrich,68,19,75",
    ],
)
def test_a_first_line_of_codes_is_a_header(text):
    table, expected = read_table(text), frame(text, index_col=0)
    assert {*table.column_labels} == {*expected.columns} and table.counts.sum() == expected.sum().sum()
    assert "were read as headings" in table.notes[0] and not table.cautions


def test_even_under_a_title_that_has_a_word_for_each_column():
    table = read_table("Survival by sex\nSex,0,1\nfemale,81,233\nmale,468,109")
    assert table.counts.tolist() == [[233, 81], [109, 468]]


@pytest.mark.parametrize(
    "text",
    [
        "aa,0,1\nAa,31,45\nAA,68,109",
        "Control,0,1\nLow,31,45\nHigh,68,109",
        "Severe,1,2\nMild,81,70\nNone,68,109",
        "Bus,0,1\nCar,40,59\nBike,60,40",
        "Bus,1,2\nCar,4,5\nBike,6,4",
    ],
)
def test_a_first_line_that_may_well_be_a_rare_category_is_counted_with_a_doubt(text):
    table = read_table(text)
    assert table.counts.tolist() == frame(text, header=None, index_col=0).to_numpy().tolist()
    assert "header=True" in table.cautions[0]


@pytest.mark.parametrize("door", [Table, read_table, lambda data: read_table(data.to_csv())])
def test_a_saved_crosstab_of_codes_gets_its_labels_back(door):
    table = door(frame("smoker,0,1\n1,40,10\n0,25,26"))
    assert (table.shape, table.counts.sum(), table.row_variable) == ((2, 2), 101, "smoker")


@pytest.mark.parametrize("source", [WORDS, frame(WORDS)], ids=["text", "frame"])
@pytest.mark.parametrize("names", [("Column 1", "column 2"), ("new", "yes")])
def test_header_false_counts_the_first_line_of_a_list(source, names):
    table = read_table(source, *names, header=False)
    assert (table, table.notes) == (Table([[5, 2], [3, 4]], ["new", "usual"], ["yes", "no"]), ())


def test_it_does_so_in_every_layout():
    first, second, third, fourth = (f"Column {k}" for k in range(1, 5))
    assert read_pairs(CELLS, first, second, count=third, header=False).pairs.counts.sum() == 200
    assert read_table(frame(CELLS), first, second, third, header=False).counts.tolist() == [
        [43, 55],
        [46, 56],
    ]
    long = read_pairs(
        "1,a,y\n1,b,n\n2,a,n\n2,b,n", subject=first, occasion=second, response=third, header=False
    )
    assert long.pairs.counts.tolist() == [[0, 1], [0, 1]]
    layers = "n,A,1,2\nn,B,3,4\ns,A,5,6\ns,B,7,9"
    assert read_strata(layers, second, [third, fourth], first, header=False)["n"].counts.tolist() == [
        [1, 2],
        [3, 4],
    ]
    picked = read_table("A,1,2,9\nB,3,4,9", columns=[second, third], header=False)
    assert picked.counts.tolist() == [[1, 2], [3, 4]]
    assert read_table(frame("A,7,7\nB,3,4"), header=False).counts.tolist() == [[7, 7], [3, 4]]


def test_without_the_keyword_a_header_that_looks_like_data_is_doubted():
    assert "header=False" in stats.chi_square(read_table(WORDS, "new", "yes")).notes[0]
    assert "header=False" in read_table("A,yes,14\nA,no,7\nB,yes,38\nB,no,4", "A", "yes", "14").cautions[0]
    assert not read_table(WORDS, "new", "yes", header=True).notes
    assert not read_pairs("2019,2020\n1,0\n0,0\n1,1", "2019", "2020").notes


def test_a_real_header_is_not_counted_for_the_keyword_and_numbers_are_no_names():
    table = read_table("arm,cured\n" + WORDS, "arm", "cured", header=False)
    assert table.counts.sum() == 14 and "Despite header=False" in table.cautions[0]
    assert "Despite" in read_table(frame(",u,v\na,1,2\nb,3,5", index_col=0), header=False).notes[0]
    with pytest.raises(ValueError, match='"Column 1"'):
        read_table(SUBJECTS, 1, 2, header=False)


@pytest.mark.parametrize("door", [Table, read_table])
def test_a_frame_whose_first_counts_became_its_column_names_is_doubted(door):
    for data in (frame("14,7\n38,4\n9,23"), frame("7,7\n38,4\n9,23"), frame("A,14,7\nB,38,4\nC,9,23")):
        assert "header=False" in door(data).cautions[0]
    for text in ("ill,1,0\nu,38,4\nv,9,23", "mg,5,20\nu,38,4\nv,9,23", ",20,5\nu,38,4\nv,9,23"):
        assert not door(frame(text, index_col=0)).cautions


@pytest.mark.parametrize("text", ["roll,times\n1,8\n2,9\n3,7\n4,12", "goals,times\n1,31\n0,22\n2,17\n3,5"])
def test_the_counts_of_one_coded_variable_are_doubted_as_a_table(text):
    for table in (read_table(text), Table(frame(text))):
        assert "goodness_of_fit" in stats.chi_square(table).notes[0]
    assert not read_table(text, labels=False).notes


def test_with_a_third_variable_the_user_must_say_which_two_to_compare():
    cells = "\n".join(f"{site},{line}" for site in (1, 2) for line in CELLS.split())
    with pytest.raises(ValueError, match=r"rows=…, columns=…, count='n'\), or read_strata"):
        read_table(f"site,arm,cured,n\n{cells}")
    with pytest.raises(ValueError, match=r"rows=…, columns=\['yes', 'no'\]\), or read_strata"):
        read_table("site,arm,yes,no\n1,0,10,12\n1,1,6,20\n2,0,15,9\n2,1,11,14")
    assert "count='Column 1'" in read_table("90,0,0\n10,0,1\n70,1,0\n30,1,1").cautions[0]


@pytest.mark.parametrize("levels", [(0, 10, 50, 200), (2019, 2020, 2021)])
def test_doses_and_years_are_codes_too(levels):
    lines = [f"{levels[k % len(levels)]},{1 + k % 5}" for k in range(30)]
    assert "may be codes" in read_table("\n".join(["x,pain", *lines[:12]])).cautions[0]
    assert by_the_call_given(read_table, "\n".join(["x,pain", *lines])).counts.sum() == 30


@pytest.mark.parametrize("door", [Table, read_table])
def test_the_row_numbers_that_a_filter_leaves_are_no_labels(door):
    doses = frame("dose,dead,alive\n0,2,18\n10,5,15\n50,11,9")[1:]
    assert door(doses) == Table([[5, 15], [11, 9]], [10, 50], ["dead", "alive"])
    smokers = frame("smoker,case,control\n9,2,1\n1,40,10\n2,25,25")[1:]
    assert "rows='smoker'" in door(smokers).cautions[0]


def test_the_numbers_that_pandas_gives_nameless_columns_are_never_data():
    people = frame(SUBJECTS, header=None)
    for names, header in (((0, 1), None), ((0, 1), False), (("Column 1", "Column 2"), False)):
        table = read_table(people, *names, header=header)
        assert (table.counts.tolist(), table.notes) == ([[7, 12], [16, 5]], ())
    assert read_table(frame("14,7\n38,4", header=None), header=False).counts.sum() == 63
