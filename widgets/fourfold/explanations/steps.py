"""The Steps tab: the pieces of a hand calculation, as HTML."""

import math
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any

import numpy as np

from fourfold.data.table import Table
from fourfold.formatting.html import html_notes, html_table
from fourfold.formatting.numbers import number, p_equals
from fourfold.formatting.text import shorten
from fourfold.stats.core.results import HypothesisTest


def fraction(top: object, bottom: object) -> str:
    return f'<span class="ff-fraction"><span>{top}</span><span>{bottom}</span></span>'


def matrix(
    rows: Iterable[str], columns: Iterable[str], values: Any, show: Callable[[Any], str], caption: str = ""
) -> str:
    lines = (
        [shorten(name, 16), *map(show, line)]
        for name, line in zip(rows, np.asarray(values).tolist(), strict=True)
    )
    return html_table(["", *(shorten(name, 16) for name in columns)], lines, caption)


def cells(table: Table, values: Any, digits: int, caption: str = "") -> str:
    """Numbers laid out like `table`."""
    return matrix(table.row_labels, table.column_labels, values, lambda x: number(x, digits), caption)


def steps_html(steps: Sequence[str], source: str) -> str:
    items = "".join(f"<li>{step}</li>" for step in steps)
    return f"<ol>{items}</ol>{html_notes([f'Data: {source}'] if source else [])}"


def p_step(result: HypothesisTest, tail: str) -> str:
    """The last step of a hand calculation."""
    if math.isinf(result.statistic):
        return "The statistic is infinite, so there is no usable p-value."
    return f"{tail}: <b>{escape(p_equals(result.pvalue))}</b>."


def chi2_step(result: HypothesisTest) -> str:
    return p_step(result, f"The area of χ² on {result.df} df beyond {result.statistic_text}")


def normal_step(result: HypothesisTest, z: str) -> str:
    where = {"less": f"below {z}", "greater": f"above {z}"}.get(
        result.alternative or "", f"beyond ±{z.lstrip('−')}"
    )
    return p_step(result, f"The area of the normal curve {where}")
