"""Raw scores never go into a column that states or implies a maximum. 4 of 7 is 11.43 of 20.

A sheet is given by its lines, with a bar between them. The column for the marks starts with a star.
"""

import re

import pytest

from tests.homework.importers import rows_of
from tests.homework.students import notebook

STATED = [
    "ID,*HW 4 (out of 20)|s1,|s2,",
    "ID,*HW 4 out of 20|s1,|s2,",
    "ID,*HW 4 /20|s1,|s2,",
    "ID,*HW 4 (/20)|s1,|s2,",
    "ID,*HW 4 worth 20|s1,|s2,",
    "ID,*HW 4 (worth 20 marks)|s1,|s2,",
    "ID,HW 3,*HW 4|,/10,/20|s1,3,|s2,4,",
    "ID,*HW 4|,(out of 20)|s1,|s2,",
    "ID,*Grade/20.00|s1,|s2,",
    "ID,*HW 4 (20 pts)|s1,|s2,",
    "ID,*HW 4 [20 marks]|s1,|s2,",
    "ID,*HW 4 (max. 20)|s1,|s2,",
    "ID,*HW 4 (Max Points: 20)|s1,|s2,",
    "ID,*HW 4 [Total Pts: 20 Score]|s1,|s2,",
    "ID,HW 3,*HW 4|Points Possible,5,20|s1,,|s2,,",
    "Name,ID,*HW 4|Points,,20|Al,s1,|Bo,s2,",
    "Name,ID,*HW 4|Al,s1,|Bo,s2,|,Out of:,20",
    "Student Name,Student ID,SIS User ID,Section,*HW (77)|    Points Possible,,,,20|A,101,s1,X,",
    "ID,*Grade,Maximum Grade|s1,,20|s2,,20",
    "ID,*Score,out_of|s1,,20|s2,,",
    "ID,HW 3,Max,*HW 4,Max|s1,,5,,20|s2,,5,,20",
    "ID,HW 3 - Max Points,HW 4 - Max Points,*HW 4|s1,5,20.0,|s2,5,20,",
]
IMPLIED = [
    "ID,*HW 4 (20)|s1,|s2,",
    "ID,*HW 7 (20)|s1,|s2,",
    "ID,*HW 4 (7%)|s1,|s2,",
    "ID,*HW 4 (7 Oct) (20)|s1,|s2,",
    "ID,*HW 4 (7)|s1,|s2,85",
    "Student,ID,SIS User ID,Section,*HW 4 (7)|Al,7,s1,A,",
    "ID,*HW 4 [20]|s1,|s2,",
    "ID,*HW 4/20|s1,|s2,",
    "ID,*HW 4 - 20 points|s1,|s2,",
    "ID,*HW 4 (10%)|s1,|s2,",
    "ID,*HW 4 worth 12%|s1,|s2,",
    "ID,*HW 4 total: 12|s1,|s2,",
    "ID,*HW 4 weight 12|s1,|s2,",
    "ID,*HW 4 percentage|s1,|s2,",
    "ID,*Devoir 4 (sur 20)|s1,|s2,",
    "ID,*Note sur 10|s1,|s2,",
    "ID,*Homework 4: 20 marks|s1,|s2,",
    "Nom,ID,*Devoir 4|Al,s1,|Bo,s2,|Barème,,20",
    "ID,*HA 4 (20 Punkte)|s1,|s2,",
    "ID,*HW 4 (out of 20)|Points Possible,10|s1,|s2,",
    'ID,*HW 4|Points Possible,"1,000"|s1,|s2,',
    "ID,*HW 4|Points Possible,twenty|s1,|s2,",
    "Nombre,ID,*Tarea 4|Puntos posibles,,20|Al,s1,|Bo,s2,",
    "ID,*Bewertung,Bestwertung|s1,,20|s2,,20",
    "ID,Max points,*Points|s1,20,|s2,20,",
    "ID,*Grade,Maximum Grade|s1,,20|s2,,10",
    "ID,*HW 4|s1,|s2,85",
    "ID,*HW 4|s1,|s2,8/10",
    "ID,*HW 4|s1,|s2,10.00 %",
    "ID,*HW 4|s1,|s2,B+",
    "Student,ID,SIS User ID,Section,*HW 4 (51)|Al,7,s1,A,",
    "OrgDefinedId,*HW 4 Points Grade,End-of-Line Indicator|#s1,,#",
    "ID number,*Assignment: HW 4 (Real),Last downloaded from this course|s1,-,1798190000",
    "ID-Nummer,*Aufgabe: HA 4 (Punkte),Feedback,Zuletzt aus diesem Kurs geladen|s1,-,,1798190000",
]
WITHOUT = [
    "ID,*HW 4|s1,|s2,",
    "ID,*HW 4 marks|s1,|s2,7",
    "ID,*Points|s1,|s2,4.5",
    "ID,*Week 4 (McNemar)|s1,|s2,absent",
    "ID,*Week 4 HW 2|s1,|s2,",
    "ID,*HW 4 total|s1,|s2,",
    "ID,*HW 4|,5/10|s1,|s2,",
    "ID,*Lesson 10|s1,|s2,",
    "ID,*2026-10-20|s1,|s2,",
    "ID,*Score,Total points|s1,,31|s2,,44",
    "ID,*HW 4,HW 5|s1,,9|s2,,10",
    "ID,*HW 4,HW 5|s1,,0|s2,,0",
    "ID,Year,*HW 4|s1,2026,|s2,2026,",
    "ID,HW 3 (out of 20),*HW 4|s1,18,|s2,20,",
    "ID,HW 3,HW 3 max,*HW 4|s1,18,20,|s2,20,20,",
    "Name,ID,*HW 4|Max,s2,6|Al,s1,",
    "Last name,ID,*HW 4|Points,marks,6|Al,s1,",
    "Name,ID,*HW 4|Al,s1,|Bo,s2,6|Average,,6",
    "Name,ID,*HW 4|Due,,5 October|Al,s1,",
]


@pytest.fixture
def entered(mark):
    """The mark that 4 of 7 gets, or else the error."""

    def command(sheet, *options, status=0):
        column, text = re.search(r"\*([^,|]*)", sheet)[1], sheet.replace("*", "").replace("|", "\n")
        output = mark({"a.ipynb": notebook("s1", 4)}, text, *options, column=column, status=status)
        if status:
            assert not output.folder.exists()
            return output.printed
        (row,) = (row for row in rows_of(output.text()) if {"s1", "#s1"} & set(row.values()))
        return row[column]

    return command


@pytest.mark.parametrize("sheet", STATED)
def test_a_stated_maximum_is_used(entered, sheet):
    assert entered(sheet) == "11.43"


def test_a_column_in_per_cent_goes_to_100(entered):
    assert entered("ID,*HW 4 (%)|s1,|s2,") == "57.14"


@pytest.mark.parametrize("sheet", IMPLIED)
def test_an_implied_maximum_is_asked_for(entered, sheet):
    assert "For raw scores, a point for each problem, give --maximum 7." in entered(sheet, status=1)
    assert entered(sheet, "--maximum", "20") == "11.43"
    assert entered(sheet, "--maximum", "7") == "4"


@pytest.mark.parametrize(
    "sheet",
    [
        "ID,*HW 4 (7)|s1,|s2,",
        "ID,*HW 4 [7]|s1,|s2,",
        "ID,*HW 4/7|s1,|s2,",
        "ID,*HW 4 - 7 points|s1,|s2,",
        "ID,*Devoir 4 (sur 7)|s1,|s2,",
        "Nom,ID,*Devoir 4|Al,s1,|Bo,s2,|Barème,,7",
        "ID,*Bewertung,Bestwertung|s1,,7.0|s2,,7.0",
        "ID,Max points,*Points|s1,7,|s2,7,",
    ],
)
def test_an_implied_maximum_that_is_the_number_of_problems_needs_no_asking(entered, sheet):
    assert entered(sheet) == "4"


@pytest.mark.parametrize("sheet", WITHOUT)
def test_a_sheet_without_a_maximum_gets_the_score(entered, sheet):
    assert entered(sheet) == "4"


def test_a_declared_maximum_outranks_the_sheets_and_the_difference_is_pointed_out(mark):
    output = mark({"a.ipynb": notebook("s1", 4)}, "ID,HW /10\ns1,\n", "--maximum", "20", column="HW /10")
    assert "s1,11.43" in output.text() and "although the sheet's maximum is 10" in output.printed


@pytest.mark.parametrize("maximum", ["0", "ten", "-5", "nan"])
def test_a_declared_maximum_is_a_positive_number(entered, maximum):
    assert "must be a number above 0" in entered(WITHOUT[0], f"--maximum={maximum}", status=1)


@pytest.mark.parametrize(
    ("sheet", "row"),
    [
        ("ID;HW 3;HW 4\ns1;3,5;\n", "s1;3,5;11,43"),
        ('ID,HW 4\ns1,\ns2,"3,5"\n', 's1,"11,43"'),
        ("ID;HW 3;HW 4\ns1;3.5;\n", "s1;3.5;11.43"),
        ("ID;Groups;HW 4\ns1;1,2;\ns2;3;4.5\n", "s1;1,2;11.43"),
        ('ID,Groups,HW 4\ns1,"1,2",\n', 's1,"1,2",11.43'),
    ],
)
def test_a_mark_has_the_decimal_separator_of_the_sheets_other_numbers(mark, sheet, row):
    assert row in mark({"a.ipynb": notebook("s1", 4)}, sheet, "--maximum", "20").text().splitlines()


@pytest.mark.parametrize("ending", [" (out of 20)", " /20", " [20 pts]", ": max 20", " worth 20"])
def test_a_column_is_found_by_its_title_without_the_maximum(mark, ending):
    others = "HW 40 /20,HW 4 (comments),HW 4 resit /20,HW 4 max"
    output = mark({"a.ipynb": notebook("s1", 4)}, f"ID,{others},HW 4{ending}\ns1,,,,,\n")
    assert "s1,,,,,11.43" in output.text()
