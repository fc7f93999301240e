"""Workbooks and statistics files.

`layout.xls` and `layout.ods` hold the same three sheets as `layout_xlsx()` below makes.
"""

import io
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from fourfold import Table, datasets, read_table
from tests.reading.test_reading import CELLS, workbook

HERE = Path(__file__).parent
EXPORTS = HERE.with_name("exports")


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def layout_xlsx():
    book = openpyxl.Workbook()
    hens, table, shares = book.active, book.create_sheet("Table"), book.create_sheet("Shares")
    hens.title = "Hens"
    for row in [
        ["feed", "laid"],
        ["oats", "yes"],
        [None, "yes"],
        [None, "no"],
        ["maize", "no"],
        ["maize", "yes"],
    ]:
        hens.append(row)
    hens.merge_cells("A2:A4")
    hens.row_dimensions[6].hidden = True
    for row in [["feed", "Year", "yes", "no"], ["oats", 2019, 12, 5], ["maize", 2020, 7, 16]]:
        table.append(row)
    table.column_dimensions["B"].hidden = True
    for row in [["feed", "yes", "no"], ["oats", 1, 0], ["maize", 0, 1]]:
        shares.append(row)
    shares["B2"].number_format = "0%"
    shares.sheet_state = "hidden"
    return saved(book)


@pytest.fixture(params=["xlsx", "xls", "ods"])
def book(request):
    return layout_xlsx() if request.param == "xlsx" else HERE / f"layout.{request.param}"


def test_the_columns_choose_the_sheet_merged_cells_are_filled_and_hidden_rows_left_out(book):
    table = read_table(book, "feed", "laid")
    assert table == Table([[2, 1], [0, 1]], ["oats", "maize"], ["yes", "no"])
    assert all(words in repr(table) for words in ("Sheet “Hens”", "lines 3, 4", "line 6. To count"))
    assert read_table(book, "feed", "laid", hidden=True).counts.tolist() == [[2, 1], [1, 1]]


def test_a_hidden_column_is_no_category_but_can_be_named(book):
    assert read_table(book, sheet="table").counts.tolist() == [[12, 5], [7, 16]]
    assert read_table(book, sheet="Table", hidden=True).shape == (2, 3)
    assert read_table(book, "year", ["yes", "no"]).row_labels == ("2019", "2020")


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (None, "several sheets: “Hens”, “Table”. Choose"),
        ("Cows", "no sheet “Cows”"),
        ("Shares", "“100%”, a percentage"),
    ],
)
def test_what_a_choice_of_sheet_can_lead_to(book, sheet, message):
    with pytest.raises(ValueError, match=message):
        read_table(book, sheet=sheet)


@pytest.mark.parametrize("number_format", ['0"%"', r"0\%"])
def test_a_per_cent_sign_that_is_only_text_does_not_scale_the_number(number_format):
    with pytest.raises(ValueError, match="“14%”, a percentage"):
        read_table(workbook(CELLS, number_format=number_format))


def test_a_formula_with_no_saved_value_is_named_where_it_matters():
    with pytest.raises(ValueError, match=r"row PVCR, column Failure .* formula with no saved value"):
        read_table(workbook([*CELLS[:2], ["PVCR", 38, "=2+2"]]))
    subjects = [["g", "o", "x"], ["A", "yes", "=1"], ["B", "no", "=1"]]
    assert read_table(workbook(subjects), "g", "o").shape == (2, 2)
    with pytest.raises(ValueError, match="“x” on line 2 is a formula with no saved value"):
        read_table(workbook(subjects), "g", "x")
    table = read_table(workbook([*CELLS, ["Total", "=B2+B3", "=C2+C3"]]))
    assert table == datasets.prednisone
    assert "not checked" in repr(table)


def test_a_total_that_includes_a_hidden_row_says_so():
    book = openpyxl.Workbook()
    for row in [*CELLS, ["Other", 1, 2], ["Total", 53, 13]]:
        book.active.append(row)
    book.active.row_dimensions[4].hidden = True
    with pytest.raises(ValueError, match=r"52, not 53.*hidden=True"):
        read_table(saved(book))


def test_a_header_with_merged_cells():
    book = openpyxl.Workbook()
    for row in [["Drug", "Outcome", None, "Total"], CELLS[0], [*CELLS[1], 21], [*CELLS[2], 42]]:
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1", "D1:D2"):
        book.active.merge_cells(cells)
    table = read_table(saved(book))
    assert (table, table.row_variable, table.column_variable) == (datasets.prednisone, "Drug", "Outcome")


@pytest.mark.parametrize("version", [114, 117, 118])
def test_stata_values_are_read_as_their_labels_in_the_order_of_their_codes(version):
    frame = pd.DataFrame({"dose": [3, 1, 2, 1, None], "ill": [0, 1, 1, 0, 1]})
    labels = {"dose": {1: "low", 2: "mid", 3: "high", 9: "refused"}, "ill": {0: "no", 1: "yes"}}
    frame.to_stata(content := io.BytesIO(), version=version, value_labels=labels, write_index=False)
    expected = Table([[1, 1], [1, 0], [0, 1]], ["low", "mid", "high"], ["yes", "no"])
    assert read_table(content.getvalue(), "dose", "ill") == expected


@pytest.mark.parametrize(
    "path", [HERE / "layout.xls", HERE / "layout.ods", EXPORTS / "spss.sav", EXPORTS / "stata.dta"]
)
def test_a_damaged_file_is_refused_and_a_missing_library_names_the_extra(path, monkeypatch):
    with pytest.raises(ValueError, match=r"damaged|cannot be read"):
        read_table(path.read_bytes()[:200])
    for name in ("xlrd", "python_calamine", "pyreadstat"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(ValueError, match=r"fourfold\[formats\]"):
        read_table(path)
    monkeypatch.setattr(sys, "platform", "emscripten")  # Where pip cannot help.
    with pytest.raises(ValueError, match=r"This site cannot read [^:]+ Save the data as CSV or xlsx\.$"):
        read_table(path)


@pytest.mark.parametrize("delimiter", ",;")
@pytest.mark.parametrize("sheet", [None, "Sheet1"])
def test_csv_lines_in_one_column_are_split(delimiter, sheet):
    lines = ["g,o", "", "A,yes", "B,no", "A,", "B,yes"]
    table = read_table(workbook([[line.replace(",", delimiter)] for line in lines]), "g", "o", sheet=sheet)
    assert table.counts.tolist() == [[1, 0], [1, 1]]
    assert "one column" in table.notes[0] and "line 5" in table.notes[1]


def test_prose_on_another_sheet_is_not_split_and_a_lone_column_is_not_called_empty():
    assert read_table(workbook([["Read me, please"], ["Yes, do"]], CELLS)) == datasets.prednisone
    with pytest.raises(ValueError, match="two rows and two columns"):
        read_table(workbook([["ill"], ["yes"], ["no"]]))
    with pytest.raises(ValueError, match="is empty"):
        read_table(workbook([]))


def test_strict_open_xml():
    changes = {
        "schemas.openxmlformats.org/spreadsheetml/2006/main": "purl.oclc.org/ooxml/spreadsheetml/main",
        "schemas.openxmlformats.org/officeDocument/2006/rel": "purl.oclc.org/ooxml/officeDocument/rel",
        "<workbook ": '<workbook conformance="strict" ',
        "<left/><right/>": "<start/><end/>",
    }
    with (
        zipfile.ZipFile(io.BytesIO(workbook(CELLS))) as usual,
        zipfile.ZipFile(strict := io.BytesIO(), "w") as archive,
    ):
        for name in usual.namelist():
            part = usual.read(name).decode()
            for old, new in changes.items():
                part = part.replace(old, new)
            archive.writestr(name, part)
    assert read_table(strict.getvalue()) == datasets.prednisone


def with_remarks(rows, remarks):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, text in remarks.items():
        book.active[cell] = text
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    "remarks", [{"D3": "1=new"}, {"C3": "1=new"}, {"D20": "1=new"}, {"E3": "1=new", "F3": 14, "F4": 0.5}]
)
def test_a_remark_beside_a_list_is_left_out(remarks):
    rows = [["arm", "cured"], *[[1, 1]] * 5, *[[1, 0]] * 2, *[[2, 1]] * 3, *[[2, 0]] * 4]
    table = read_table(with_remarks(rows, remarks), "arm", "cured")
    assert table.counts.tolist() == [[5, 2], [3, 4]]
    assert ["“1=new”" in note for note in table.notes] == [True]


@pytest.mark.parametrize(
    "remarks", [{"E3": "see p. 4"}, {"D3": "see p. 4"}, {"E1": "Key"}, {"E3": "p", "F3": 0.03}, {"E3": 63}]
)
def test_so_is_one_beside_a_cross_table(remarks):
    table = read_table(with_remarks([[None, "yes", "no"], ["A", 14, 7], ["B", 38, 4]], remarks))
    assert table.counts.tolist() == [[14, 7], [38, 4]]
    assert ["Remarks beside" in note for note in table.notes] == [True]


def test_in_text_a_remark_needs_a_gap_and_counts_are_never_remarks():
    assert read_table("g,o\nA,1,,checked\nB,0", "g", "o").counts.tolist() == [[1, 0], [0, 1]]
    with pytest.raises(ValueError, match=r"from “1” on\. Is there a stray separator"):
        read_table("g,o\nSmith, J,1\nB,0", "g", "o")
    with pytest.raises(ValueError, match=r"column maybe .* is missing"):
        read_table(",yes,no,,maybe\nA,14,7,,3\nB,38,4,,")
