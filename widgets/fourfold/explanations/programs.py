"""The Code tab: the same analysis as a program in Python and in R."""

from dataclasses import dataclass
from html import escape
from typing import Any

from fourfold.data.pairs import IncompletePairs
from fourfold.data.table import Table
from fourfold.stats.core.results import HypothesisTest


@dataclass(frozen=True)
class Code:
    """`call` is a call of a function in `stats` on `data`. `r` is a program in base R."""

    call: str
    r: str

    def html(self, data: object) -> str:
        python = python_program(data, "stats", f"result = stats.{self.call}\nprint(result)")
        return f"<b>Python</b><pre>{escape(python)}</pre><b>R</b><pre>{escape(self.r)}</pre>"


def python_program(data: Any, module: str, body: str) -> str:
    """A whole program that rebuilds `data`, labels and all, and then runs `body`."""

    def table(table: Table, name: str) -> str:
        arguments = [
            repr(table.counts.tolist()),
            repr(list(table.row_labels)),
            repr(list(table.column_labels)),
        ]
        arguments += [
            f"{side}={value!r}"
            for side in ("row_variable", "column_variable")
            if (value := getattr(table, side))
        ]
        return f"{name} = Table(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"

    if isinstance(data, IncompletePairs):
        singles = f"{data.first_only.tolist()}, {data.second_only.tolist()}"
        names, setup = (
            "IncompletePairs, Table, ",
            f"{table(data.pairs, 'pairs')}\ndata = IncompletePairs(pairs, {singles})",
        )
    elif isinstance(data, Table):
        names, setup = "Table, ", table(data, "data")
    else:
        names, setup = "", f"data = {tuple(data)}"
    return f"from fourfold import {names}{module}\n\n{setup}\n{body}"


def call(function: str, data: str = "data", **options: object) -> str:
    return f"{function}({', '.join([data, *(f'{name}={value!r}' for name, value in options.items())])})"


def r_matrix(table: Table) -> str:
    return (
        f"x <- matrix(c({', '.join(map(str, table.counts.ravel()))}), nrow = {len(table.counts)}, "
        "byrow = TRUE)"
    )


def r_test(result: HypothesisTest, *lines: str) -> str:
    """R lines that set `p`, and one that prints it."""
    if not result.informative:
        lines = ("p <- 1  # These data hold nothing to compare.",)
    return "\n".join([*lines, "print(p)"])


def r_alternative(alternative: str) -> str:
    return f'alternative = "{alternative.replace("-", ".")}"'


def r_normal_tail(alternative: str) -> str:
    return (
        "p <- " + {"two-sided": "2 * pnorm(-abs(z))", "less": "pnorm(z)", "greater": "pnorm(-z)"}[alternative]
    )
