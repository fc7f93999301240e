"""Subjects whose categories are numeric codes, as pandas writes them, and honest tables that look alike.

Nothing here uses the code under test, so the same inputs can be given to any release.
"""

import io
from dataclasses import dataclass

import numpy as np
import pandas as pd

NAMES = ["Sex", "smoker", "arm", "Treatment", "exposed", "Pclass", "Q1", "x", "region", "diet"]
RESPONSES = ["Survived", "cancer", "cured", "y", "Q2", "status", "vote"]
CODES = [[0, 1]] * 4 + [[1, 2]] * 2 + [[1, 2, 3], [0, 1, 2], [1, 2, 3, 4], [1, 2, 3, 4, 5]]
WORDS = [["female", "male"], ["no", "yes"], ["case", "control"], ["A", "B"], ["high", "low", "mid"]]
SMALL_GROUPS = ["boys,girls", "dead,alive", "infected,healthy", "Yes,No", "red,white,pink", "hits,misses"]


@dataclass(frozen=True)
class CodedInput:
    """`source` goes to a reader, or straight to `stats`, with no names. `counts` is the right table."""

    layout: str
    source: object
    to_a_reader: bool
    counts: pd.DataFrame


def coded_study(dice):
    """Subjects with two variables, of which at least one is coded, and each of whose categories is seen."""
    sides = [CODES[dice.randint(len(CODES))] for _ in range(2)]
    if dice.rand() < 0.4:
        sides[dice.randint(2)] = WORDS[dice.randint(len(WORDS))]
    size = dice.choice([20, 30, 40, 50, 100, 200, 900])
    values = [dice.choice(side, size, p=dice.dirichlet([6] * len(side))) for side in sides]
    people = pd.DataFrame({dice.choice(NAMES).item(): values[0], dice.choice(RESPONSES).item(): values[1]})
    return people if people.nunique().tolist() == list(map(len, sides)) else coded_study(dice)


def layouts(people):
    rows, columns = people.columns
    crosstab = pd.crosstab(people[rows], people[columns])
    margins = pd.crosstab(people[rows], people[columns], margins=True)
    cells = crosstab.stack().reset_index(name="Freq")
    by_size = people.value_counts().reset_index()
    grouped = people.groupby([rows, columns]).size()
    with_id = people.rename_axis("id").reset_index()
    frames = {
        "crosstab": crosstab,
        "crosstab, reset": crosstab.reset_index(),
        "crosstab, saved and read": pd.read_csv(io.StringIO(crosstab.to_csv())),
        "crosstab, read without a header": pd.read_csv(
            io.StringIO(crosstab.to_csv(header=False)), header=None
        ),
        "cells": cells,
        "cells under another heading": cells.rename(columns={"Freq": "Anzahl"}),
        "cells by size": by_size,
        "cells from groupby": grouped.reset_index(),
        "subjects": people,
        "subjects, sorted": people.sort_values([rows, columns]),
        "subjects with IDs": with_id,
    }
    texts = {
        "crosstab": crosstab.to_csv(),
        "crosstab with margins": margins.to_csv(sep="\t"),
        "crosstab, printed": crosstab.to_string(),
        "crosstab, reset": crosstab.reset_index().to_csv(),
        "crosstab without a header": crosstab.to_csv(header=False),
        "crosstab without an index": crosstab.to_csv(index=False),
        "cells": cells.to_csv(index=False),
        "cells with an index": cells.to_csv(),
        "cells without a header": cells.to_csv(index=False, header=False, sep=" "),
        "cells by size": by_size.to_csv(index=False),
        "cells by size without a header": by_size.to_csv(index=False, header=False),
        "cells from groupby": grouped.to_csv(),
        "cells, printed": cells.to_string(index=False),
        "subjects": people.to_csv(index=False),
        "subjects with an index": people.to_csv(),
        "subjects without a header": people.to_csv(index=False, header=False),
        "subjects with IDs": with_id.to_csv(index=False),
    }
    for layout, frame in frames.items():
        yield CodedInput(f"{layout}, to stats", frame, False, crosstab)
        yield CodedInput(f"{layout}, to a reader", frame, True, crosstab)
    for layout, text in texts.items():
        yield CodedInput(f"{layout}, as text", text, True, crosstab)


def coded_inputs(studies, seed=0):
    dice = np.random.RandomState(seed)
    for _ in range(studies):
        yield from layouts(coded_study(dice))


def has_counts(table, counts):
    """Whether a Table holds these counts, with its rows and its columns in any order."""
    found, given = (sorted(map(sorted, np.asarray(x).tolist())) for x in (table, counts))
    return found == given


def small_groups(tables, seed=0):
    """Honest tables that look most like subjects: litters or families of unequal size, without labels."""
    dice = np.random.RandomState(seed)
    for _ in range(tables):
        headings = dice.choice(SMALL_GROUPS).split(",")
        sizes = 1 + dice.poisson(dice.choice([2, 4, 7, 11]), dice.choice([4, 6, 10, 16, 25, 40]))
        shares = dice.dirichlet([3] * len(headings))
        yield pd.DataFrame([dice.multinomial(size, shares) for size in sizes], columns=headings)
