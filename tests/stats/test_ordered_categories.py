"""The order given stands. Where the labels contradict it, the result says so, and names a remedy."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import norm

from fourfold import Table, read_pairs, stats
from tests.helpers import subjects

DOSES = ["0 mg", "5 mg", "10 mg", "20 mg"]
ILL = [3, 6, 9, 14]
TRIAL = subjects(
    "dose ill",
    {
        (dose, ill): n if ill == "yes" else 20 - n
        for dose, n in zip(DOSES, ILL, strict=True)
        for ill in ("yes", "no")
    },
)
SORTED = pd.crosstab(TRIAL.dose, TRIAL.ill)
MG = {dose: int(dose.split()[0]) for dose in DOSES}
Z = np.sqrt(len(TRIAL) - 1) * np.corrcoef(TRIAL.dose.map(MG), TRIAL.ill == "yes")[0, 1]
SCALES = [
    "0 mg, 5 mg, 10 mg",
    "Placebo, 2.5 mg, 10 mg",
    "<5, 5-9, 10+",
    "under 18, 18 to 64, 65 or over",
    "≤2, 3, >3",
    "none, 1, 2+",
    "1 year, 2 years, 10 years",
    "900, 1,000, 20,000",
    "-2, -1, 1",
    "week 2, week 4, week 12",
    ".5, 1, 2",
    "0,125, 0,25, 1",
    "500, 1 000, 2 000",
    "1 - Poor, 2 - So-so, 3 - Fine",
    "low, medium, high",
    "Low, Normal, High",
    "Normal, Mild, Severe",
    "Never, Monthly, Weekly, Daily",
    "Control, Low dose, High dose",
    "never, sometimes, always",
    "Strongly disagree, Disagree, Neither agree nor disagree, Agree, Strongly agree",
    "poor, fair, good, very good, excellent",
]


def trend(table, **options):
    return stats.chi_square(table, method="mantel-haenszel", **options)


def cautions(labels):
    table = Table(5 + np.eye(len(labels), dtype=int), labels, labels)
    notes = [*trend(table).notes, *stats.kappa(table, weights="linear").notes]
    return [note for note in notes if "suggest" in note]


@pytest.mark.parametrize("scale", SCALES)
def test_a_scale_is_questioned_only_out_of_its_order(scale):
    labels = scale.split(", ")
    assert cautions(labels) == cautions(labels[::-1]) == []
    found = cautions([labels[-1], *labels[:-1]])
    assert len(found) == 3 and all(", ".join(f"“{x}”" for x in labels) in note for note in found)


@pytest.mark.parametrize(
    "scale",
    [
        "500 mg, 1 g, 2 g",
        "6 months, 1 year, 2 years",
        "red, blue, green",
        "not good, fair, good",
        "Good recovery, Moderate disability, Severe disability",
    ],
)
def test_labels_that_imply_no_one_order_are_not_questioned(scale):
    assert cautions(scale.split(", ")) == []


def test_scores_in_a_list_are_held_against_the_labels_and_both_remedies_work():
    assert "out of order" not in repr(trend(SORTED.to_numpy(), row_scores=[0, 10, 20, 5]))
    assert "out of order" in trend(SORTED, row_scores=[0, 5, 10, 20]).notes[0]
    for result in (
        trend(SORTED, row_scores=MG),
        trend(SORTED.loc[DOSES], row_scores=[0, 5, 10, 20]),
        trend(SORTED, row_scores=[0, 10, 20, 5]),
    ):
        assert result.statistic == approx(Z**2)
        assert "out of order" not in repr(result)


def test_a_one_sided_trend_says_its_direction_in_the_labels():
    greater, less = (trend(SORTED, row_scores=MG, alternative=side) for side in ("greater", "less"))
    assert (greater.z, greater.pvalue, less.pvalue) == approx((Z, norm.sf(Z), norm.cdf(Z)))
    assert "“20 mg” tends to go with “yes”, and “0 mg” with “no”" in greater.notes[-1]
    assert "“20 mg” tends to go with “no”" in less.notes[-1]


def test_on_a_2_by_2_table_greater_means_what_it_does_for_the_other_tests():
    table = [[38, 4], [14, 7]]
    assert trend(table, alternative="greater").z == approx(
        stats.two_sample_z(table).statistic * np.sqrt(62 / 63)
    )
    assert trend([[3, 0], [5, 0]], alternative="less").pvalue == 1
    with pytest.raises(ValueError, match="Only the trend test has a direction"):
        stats.chi_square(table, alternative="greater")


def test_weighted_kappa_questions_a_skipped_grade_and_both_remedies_work():
    grades = subjects("a b", {(1, 1): 8, (1, 2): 3, (2, 2): 7, (2, 4): 2, (4, 4): 6, (4, 5): 3, (5, 5): 5})
    assert (
        "“2”, “4” count as neighbours"
        in stats.kappa(pd.crosstab(grades.a, grades.b), weights="linear").notes[-1]
    )
    assert not stats.kappa(pd.crosstab(grades.a, grades.b)).notes
    worded = "Grade " + grades.astype(str)
    assert "neighbours" in stats.kappa(pd.crosstab(worded.a, worded.b), weights="quadratic").notes[-1]
    x, y = grades.a.to_numpy(), grades.b.to_numpy()
    by_definition = 1 - abs(x - y).mean() / abs(np.subtract.outer(x, y)).mean()
    declared = grades.astype(pd.CategoricalDtype(range(1, 6), ordered=True))
    for table in (
        pd.crosstab(declared.a, declared.b),
        read_pairs(grades, "a", "b", order={"a": range(1, 6)}),
    ):
        result = stats.kappa(table, weights="linear")
        assert result.estimate == approx(by_definition) and "neighbours" not in repr(result)
