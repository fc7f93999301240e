"""Honest tables from common designs, and the ways in which people hand them over.

Nothing here uses the code under test, so the same inputs can be given to any release.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

GROUPS = [
    "Drug, Placebo",
    "Treated, Control",
    "Men, Women",
    "Controls, Patients",
    "Staff, Visitors",
    "A, a",
    "Placebo, Low, High",
    "Low dose, High dose, Placebo",
    "Group A, Group B, Group C",
    "Men, Women, Children",
    "WT, Het, Null",
    "AA, Aa, aa",
    "Drug, Therapy, Combined",
    "Day, Evening, Night",
    "N, P, K",
    "0 mg, 5 mg, 10 mg, 20 mg",
    "Year 1, Year 2, Year 3, Year 4",
    "North, South, East, West",
    "18-24, 25-34, 35-49, 50-64, 65+",
    "1, 2, 3, 4, 5, 6, 7, 8, 9, 10",
]
OUTCOMES = [
    "Yes, No",
    "Success, Failure",
    "dead, alive",
    "Cured, Not cured",
    "J, N",
    "Y, N",
    "<50%, >50%",
    "Events, Non-events",
    "Yes, No, Maybe",
    "Unsure, Yes, No",
    "Agree, Neutral, Disagree",
    "None, Some, All",
    "Left, Right, Both",
    "Poor, Good, Average",
    "None, Mild, Moderate, Severe",
]


@dataclass(frozen=True)
class Input:
    """`function` is the name of a public function, and `counts` what it must find, in any order."""

    layout: str
    function: str
    arguments: tuple
    counts: pd.DataFrame
    has_totals: bool = False


def arm_sizes(dice, arms):
    base = dice.choice([5, 8, 10, 12, 20, 25, 30, 40, 50, 100, 250])
    design = dice.choice(["equal", "first doubled", "last doubled", "observed"], p=[0.4, 0.15, 0.1, 0.35])
    if design == "observed":
        return dice.randint(base // 2 + 1, 2 * base, arms)
    sizes = np.full(arms, base)
    if design != "equal":
        sizes[0 if design == "first doubled" else -1] *= 2
    return sizes


def honest_table(dice):
    """Multinomial samples, as likely as not with an effect. One table in six is in round numbers."""
    rows, columns = dice.choice(GROUPS).split(", "), dice.choice(OUTCOMES).split(", ")
    usual, has_effect = dice.dirichlet([4] * len(columns)), dice.rand() < 0.5
    sizes = arm_sizes(dice, len(rows))
    counts = np.array(
        [dice.multinomial(n, dice.dirichlet(20 * usual) if has_effect else usual) for n in sizes]
    )
    if dice.rand() < 1 / 6:
        counts = 5 * (counts // 5 + 1)
    if not counts.sum(axis=0).all():  # A list of subjects could not show such a category.
        return honest_table(dice)
    table = pd.DataFrame(counts, rows, columns)
    return table.T if dice.rand() < 0.25 and len(rows) < 10 and counts.sum(axis=1).all() else table


def inputs(table, dice):
    """The table in each layout, as text and as pandas objects."""
    named = table.rename_axis(index="group", columns="outcome")
    cells = named.stack().reset_index(name="n")
    people = cells.loc[cells.index.repeat(cells.n), ["group", "outcome"]]
    shuffled = people.iloc[dice.permutation(len(people))].reset_index(drop=True)
    crosstab = pd.crosstab(shuffled.group, shuffled.outcome)
    margins = table.assign(Total=table.sum(axis=1))
    both_margins = pd.concat([margins, margins.sum().to_frame("Total").T])
    unlabelled, bare = table.reset_index(drop=True), pd.DataFrame(table.to_numpy())
    texts = {
        "cross-table": (table.to_csv(), table),
        "cross-table with a corner": (named.to_csv(sep="\t"), table),
        "printed by pandas": (named.to_string(), table),
        "headings only": (table.to_csv(index=False), unlabelled),
        "bare numbers": (table.to_csv(index=False, header=False, sep=" "), bare),
    }
    if not table.index[0].isdigit():  # Else nothing would tell the labels from counts.
        texts["labels only"] = table.to_csv(header=False, sep=";"), table.set_axis(bare.columns, axis=1)
    frames = {
        "DataFrame": (table, table),
        "DataFrame with a default index": (unlabelled, unlabelled),
        "pd.crosstab": (crosstab, table),
        "pd.crosstab, reset": (crosstab.reset_index(), table),
    }
    for layout, (source, counts) in texts.items():
        yield Input(layout, "read_table", (source,), counts)
    for layout, (frame, counts) in frames.items():
        yield Input(f"{layout}, to stats", "Table", (frame,), counts)
        yield Input(f"{layout}, to a reader", "read_table", (frame,), counts)
    yield Input("row totals", "read_table", (margins.to_csv(),), table, has_totals=True)
    yield Input("both totals", "read_table", (both_margins.to_csv(),), table, has_totals=True)
    yield Input("nested lists", "Table", (table.to_numpy().tolist(),), bare)
    yield Input("Series", "Table", ([row for _, row in table.iterrows()],), table)
    yield Input("cells", "read_table", (cells.to_csv(index=False), "group", "outcome", "n"), table)
    yield Input("count columns", "read_table", (named.to_csv(), "group", list(table.columns)), table)
    yield Input("sorted subjects", "read_table", (people.to_csv(index=False), "group", "outcome"), table)
    yield Input("subjects", "read_table", (shuffled, "group", "outcome"), table)


def honest_inputs(tables, seed=0):
    dice = np.random.RandomState(seed)
    for _ in range(tables):
        yield from inputs(honest_table(dice), dice)


def is_right(table, counts):
    """Whether a Table has these counts, each under its own labels. A side without labels keeps its order."""
    if table.shape != counts.shape:
        return False
    places = []
    for found, given in ((table.row_labels, counts.index), (table.column_labels, counts.columns)):
        if isinstance(given, pd.RangeIndex):
            places.append(list(given))
        elif set(found) == set(given):
            places.append([found.index(label) for label in given])
        else:
            return False
    return np.array_equal(table.counts[np.ix_(*places)], counts)
