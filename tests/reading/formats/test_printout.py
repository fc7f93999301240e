"""Tables as programs print them. R and pandas themselves print random ones for these tests."""

import json
import random

import numpy as np
import pandas as pd
import pytest

from fourfold import Table, datasets, read_table
from fourfold.reading.formats.printout import printed_rows
from tests.drivers.programs import r_array, run_r
from tests.reading.test_dialects import by_label

VOCABULARIES = [
    ["a", "b", "c", "d", "e", "f", "g", "h", "i"],
    ["Day shift", "Night shift", "Not content", "low", "very high", "Café", "red, dark", "65+", "<5"],
    [f"Group {k}" for k in range(1, 10)],
    ["0", "1", "2", "3", "10", "20", "45", "2019", "2020"],
    ["none", "1", "2", "3+", "10 mg", "18-24", "0.5", "TRUE", "Unvaccinated"],
]
VARIABLES = ["x", "y", "arm", "outcome", "dose_mg", "Treatment.group"]
R_FORMS = [
    "print(as.table(x))",
    "print(x)",
    "print(addmargins(as.table(x)))",
    "print(ftable(as.table(x)))",
    "names(dimnames(x)) <- c('', ''); print(as.table(x))",
    "names(dimnames(x)) <- NULL; print(x)",
    "print(as.data.frame.matrix(x))",
    "cat('> table(a, b)\\n'); print(as.table(x)); cat('> \\n')",
    "cat(paste('##', capture.output(as.table(x))), sep = '\\n')",
    "cat(paste('#>', capture.output(x)), sep = '\\n')",
]


def random_table(seed):
    dice = random.Random(seed)
    rows, columns = (dice.sample(dice.choice(VOCABULARIES), dice.choice([2, 2, 3, 4, 8])) for _ in "ij")
    largest = dice.choice([60, 999, 200_000])
    counts = [[dice.randint(11, largest) if dice.random() < 0.9 else 3 for _ in columns] for _ in rows]
    row_variable, column_variable = dice.sample(VARIABLES, 2)
    return Table(counts, rows, columns, row_variable=row_variable, column_variable=column_variable)


def r_printouts(tables, form):
    def names(labels):
        return f"c({json.dumps(labels, ensure_ascii=False)[1:-1]})"

    program = "".join(
        f"options(width = {(200, 80, 45)[k % 3]}); x <- {r_array(table.counts)}\n"
        "storage.mode(x) <- 'integer'\n"
        f"dimnames(x) <- list({table.row_variable} = {names(table.row_labels)}, "
        f"{table.column_variable} = {names(table.column_labels)})\n{form}; cat('@')\n"
        for k, table in enumerate(tables)
    )
    return run_r("invisible(Sys.setlocale('LC_CTYPE', 'C.UTF-8'))\n" + program).split("@")[:-1]


def pandas_printouts(table, width):
    rows = pd.Index(table.row_labels, name=table.row_variable)
    frame = pd.DataFrame(table.counts, rows, pd.Index(table.column_labels, name=table.column_variable))
    yield frame.to_string(line_width=width)
    yield frame.astype(float).to_string(line_width=width)
    yield frame.rename_axis(columns=None).to_string(line_width=width)
    yield frame.rename_axis(index=None, columns=None).to_string(line_width=width)
    frame.loc["All"] = frame.sum()
    yield "Out[7]:\n" + frame.assign(All=frame.sum(axis=1)).to_string(line_width=width)


@pytest.mark.slow
@pytest.mark.parametrize("form", R_FORMS)
def test_what_r_prints_comes_back(form):
    tables = [random_table(seed) for seed in range(90)]
    for printed, table in zip(r_printouts(tables, form), tables, strict=True):
        assert by_label(read_table(printed)) == by_label(table), printed


@pytest.mark.parametrize("seeds", [range(10), pytest.param(range(10, 120), marks=pytest.mark.slow)])
def test_what_pandas_prints_comes_back(seeds):
    for seed in seeds:
        table = random_table(seed)
        for printed in pandas_printouts(table, (200, 80, 45)[seed % 3]):
            assert by_label(read_table(printed)) == by_label(table), printed


SAS_PASTED = """The FREQ Procedure

Table of drug by outcome

drug\t\toutcome\t\t
Frequency\t\t\t\t
Percent\t\t\t\t
Row Pct\t\t\t\t
Col Pct\tSuccess\tFailure\tTotal\t
Pred\t14\t7\t21\t
\t22.22\t11.11\t33.33\t
\t66.67\t33.33\t\t
\t26.92\t63.64\t\t
PVCR\t38\t4\t42\t
\t60.32\t6.35\t66.67\t
\t90.48\t9.52\t\t
\t73.08\t36.36\t\t
Total\t52\t11\t63\t
\t82.54\t17.46\t100.00\t

Statistics for Table of drug by outcome

Statistic\tDF\tValue\tProb
Chi-Square\t1\t5.5070\t0.0189
"""
SAS_LISTING = """   Table of drug by outcome

drug      outcome

Frequency|
Row Pct  |Success |Failure |  Total
---------+--------+--------+
Pred     |     14 |      7 |     21
         |  66.67 |  33.33 |
---------+--------+--------+
PVCR     |     38 |      4 |     42
         |  90.48 |   9.52 |
---------+--------+--------+
Total          52       11       63
"""
STATA = """. tabulate drug outcome, row chi2

+----------------+
| Key            |
|----------------|
|   frequency    |
| row percentage |
+----------------+

           |        outcome
      drug |   Success    Failure |     Total
-----------+----------------------+----------
      Pred |        14          7 |        21
           |     66.67      33.33 |    100.00
-----------+----------------------+----------
      PVCR |        38          4 |        42
           |     90.48       9.52 |    100.00
-----------+----------------------+----------
     Total |        52         11 |        63
           |     82.54      17.46 |    100.00

          Pearson chi2(1) =   5.5070   Pr = 0.019
"""
SPSS = """drug * outcome Crosstabulation\t\t\t\t\t
\t\t\toutcome\t\tTotal
\t\t\tSuccess\tFailure\t
drug\tPred\tCount\t14\t7\t21
\t\tExpected Count\t17.3\t3.7\t21.0
\t\t% within drug\t66.7%\t33.3%\t100.0%
\tPVCR\tCount\t38\t4\t42
\t\tExpected Count\t34.7\t7.3\t42.0
\t\t% within drug\t90.5%\t9.5%\t100.0%
Total\t\tCount\t52\t11\t63
\t\tExpected Count\t52.0\t11.0\t63.0
\t\t% within drug\t82.5%\t17.5%\t100.0%
"""
R_WITH_TEST = """> x
      outcome
drug   Success Failure
  Pred      14       7
  PVCR      38       4
> chisq.test(x)

X-squared = 3.9788, df = 1, p-value = 0.04608
"""


@pytest.mark.parametrize(
    "text",
    [
        SAS_PASTED,
        SAS_LISTING,
        SAS_LISTING.replace("|", "│"),
        STATA,
        SPSS,
        R_WITH_TEST,
        R_WITH_TEST.replace(" ", "\xa0"),
    ],
    ids=["SAS pasted", "SAS listing", "SAS boxes", "Stata", "SPSS", "R", "R on a web page"],
)
def test_the_output_of_a_statistics_program_gives_counts_and_variables(text):
    table = read_table(text)
    assert table == datasets.prednisone
    assert (table.row_variable, table.column_variable) == ("drug", "outcome")


def test_a_matrix_without_names_has_no_labels():
    assert read_table("     [,1] [,2]\n[1,]   14    7\n[2,]   38    4") == Table([[14, 7], [38, 4]])


def test_cutting_by_position_keeps_the_spaces_and_numbers_in_labels():
    lines = ["Variant Not ill Type 2", "Group 1      13      6", "Group 2       8     15"]
    cells = [["Variant", "Not ill", "Type 2"], ["Group 1", "13", "6"], ["Group 2", "8", "15"]]
    assert printed_rows(lines) == list(enumerate(cells, 1))


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1,2\n3,4",
        "  S F\nPred  14  7\nPVCR  38  4\nNone  11  2",
        "       S  F\nPred  14  7\nPVCR  38  4\nC 11 2",
        "   a b c  3+\nN  0      9\nM  1      4\n2  3      3",
        "Grp a  bb cc\nx   10 20 30\ny   11 21 31",
    ],
)
def test_text_that_does_not_quite_line_up_is_not_cut(text):
    assert printed_rows(text.splitlines()) == []


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("UCBAdmissions", "read_strata"),
        ("ftable(Titanic, row.vars = 1:2, col.vars = 4)", "columns? of labels"),
        ("ftable(Titanic, row.vars = 1, col.vars = c(2, 4))", "occurs twice"),
        ("prop.table(UCBAdmissions[, , 1])", "whole number"),
    ],
)
def test_what_is_no_two_way_table_of_counts_is_refused(code, message):
    with pytest.raises(ValueError, match=message):
        read_table(run_r(f"print({code})"))


def test_a_table_that_pandas_cut_short_is_refused():
    with pytest.raises(ValueError, match="Print it in full"):
        read_table(pd.DataFrame(np.arange(20, 80).reshape(2, 30), ["a", "b"]).to_string(max_cols=6))
