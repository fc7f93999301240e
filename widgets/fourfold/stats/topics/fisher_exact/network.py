"""The tables with given margins, as paths through a network (Mehta and Patel 1983).

Tables are filled cell by cell, down each column. Unfinished tables with the same amounts left to place have
the same endings, and share a *node*. An *edge* is a value of the next cell, with its cost and its chance.

Only edges in doubt are kept. If every table through an edge costs more than the observed one, the edge's
chance is counted at once. If every one costs less, it is dropped.
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fourfold.base.counts import Counts
from fourfold.stats.core.results import Floats
from fourfold.stats.topics.fisher_exact.corner import Splits
from fourfold.stats.topics.fisher_exact.costs import greatest_cost, least_cost, log_factorial
from fourfold.stats.topics.fisher_exact.ragged import Indices, batches, spread_out
from fourfold.stats.topics.fisher_exact.work import Budget, Columns, TooMuchWork

CORNER_STEPS = 3  # The work of one corner, on average.
CELLS_A_STEP = 8  # The bounds on an ending take a step for each so many of its cells.


class Edges(NamedTuple):
    source: Indices
    target: Indices
    cost: Floats
    chance: Floats

    def at(self, which: Indices | slice) -> "Edges":
        return Edges(self.source[which], self.target[which], self.cost[which], self.chance[which])

    def reversed(self) -> "Edges":
        return Edges(self.target, self.source, self.cost, self.chance)


class Reach(NamedTuple):
    """For each node, the least and greatest cost of the paths to it from one end, and their total chance."""

    least: Floats
    greatest: Floats
    chance: Floats

    @staticmethod
    def at_an_end() -> "Reach":
        return Reach(np.zeros(1), np.zeros(1), np.ones(1))

    def across(self, edges: Edges, targets: int) -> "Reach":
        least, greatest = np.full(targets, np.inf), np.full(targets, -np.inf)
        np.minimum.at(least, edges.target, self.least[edges.source] + edges.cost)
        np.maximum.at(greatest, edges.target, self.greatest[edges.source] + edges.cost)
        chance = np.bincount(edges.target, self.chance[edges.source] * edges.chance, targets)
        return Reach(least, greatest, chance.astype(float, copy=False))


class Cell(NamedTuple):
    """A cell's row, its column's total, and the totals of the columns after that."""

    row: int
    column: int
    later: Sequence[int]


class Network:
    """The `layers` of edges in doubt, for a table with no more rows than columns, and at least three columns.

    A table counts if it costs more than `high`, and ties if it costs between `low` and that. `sure` is the
    chance of those already counted, and `pasts[k]` describes the nodes that layer k starts from.

    In an array of nodes each column is a node: what each row has left, and then what the column has so far.
    """

    def __init__(self, counts: Counts, low: float, high: float, budget: Budget) -> None:
        self.low, self.high, self.budget = low, high, budget
        self.sure, self.pasts = 0.0, [Reach.at_an_end()]
        self.layers: list[Edges] = []

        rows, columns = sorted(counts.sum(axis=1).tolist()), sorted(counts.sum(axis=0).tolist())
        cells = [
            Cell(row, columns[j], columns[j + 1 :])
            for j in range(len(columns) - 1)
            for row in range(len(rows) - 1)
        ]
        radices = [total + 1 for total in (*rows, min(sum(rows[:-2]), columns[-2]))]
        if math.prod(radices) >= 2**63:
            raise TooMuchWork
        self._radices = np.array(radices, dtype=np.int64)[:, None]
        self._strides = self._radices.cumprod()[:, None] // self._radices

        self._build(np.array([*rows, 0], dtype=np.int64)[:, None], cells)

    def _build(self, nodes: Counts, cells: Sequence[Cell]) -> None:
        budget, rows, ways = self.budget, len(nodes) - 1, np.inf
        for k, (cell, following) in enumerate(pairwise(cells)):
            sizes, to_come = _splits(nodes, cell).sizes(), len(cells) - 1 - k
            if to_come == 1:
                budget.spend(sizes, CORNER_STEPS, 1)
                source, cost, chance = budget.gather(sizes, partial(self._last_edges, nodes, cell, following))
                self.layers.append(Edges(source, np.zeros_like(source), cost, chance))
                return
            # The layers grow fast down the first column, and are much alike until the last two columns.
            in_first_column, last_ways, ways = k < rows - 1, ways, sizes.sum(dtype=float)
            growth = max(ways / last_ways, 1) if in_first_column and last_ways else 1
            alike = max(to_come - rows + 2, 1)
            budget.spend(sizes, 1 + rows * len(cell.later) / CELLS_A_STEP, growth * alike)
            edges = budget.gather(sizes, partial(self._edges, nodes, cell, following), (1 + alike) / 2)
            nodes = self._add_layer(edges, apart=in_first_column and to_come == 2)

    def _add_layer(self, edges: Columns, apart: bool) -> Counts:
        """Give the nodes that the edges lead to. Paths of different costs may be kept `apart`.

        That pays if there is just one column before the last layer, which then has only ties in doubt.
        """
        past, (source, codes, cost, chance) = self.pasts[-1], edges
        distinct, target = np.unique(codes, return_inverse=True)
        if apart:
            keys = target + 1j * np.round(past.least[source] + cost, 9)
            _, first, target = np.unique(keys, return_index=True, return_inverse=True)
            distinct = codes[first]
        self.layers.append(Edges(source, target, cost, chance))
        self.pasts.append(past.across(self.layers[-1], len(distinct)))
        return self._decoded(distinct)

    def _edges(self, nodes: Counts, cell: Cell, following: Cell, batch: slice) -> Columns:
        """Fill `cell`. Each edge in doubt has a source, its target's code, a cost and a chance."""
        past = self.pasts[-1]
        source, cost, chance, children = _ways(nodes, cell, batch)
        codes, child = np.unique(self._encoded(children), return_inverse=True)
        distinct = self._decoded(codes)
        left, wanted = distinct[:-1], following.column - distinct[-1]
        cheapest = past.least[source] + cost + least_cost(left, wanted, following.row, following.later)[child]
        counted = cheapest > self.high
        self.sure += float((past.chance[source] * chance) @ counted)
        dearest = past.greatest[source] + cost + greatest_cost(left, wanted, following.later)[child]
        kept = np.flatnonzero(~counted & (dearest > self.low))
        return source[kept], codes[child[kept]], cost[kept], chance[kept]

    def _last_edges(self, nodes: Counts, cell: Cell, following: Cell, batch: slice) -> Columns:
        """Fill `cell` and the corner after it in one go, because the nodes between would be too many."""
        past = self.pasts[-1]
        parts: list[Columns] = []
        source, cost, chance, children = _ways(nodes, cell, batch)
        corners, reached = _splits(children, following), past.chance[source] * chance
        low, high = self.low - past.greatest[source] - cost, self.high - past.least[source] - cost
        mode = corners.mode()
        counted = corners.cost(mode) > high
        self.sure += float(reached @ counted)
        dearest = np.maximum(corners.cost(corners.start()), corners.cost(corners.end() - 1))
        kept = np.flatnonzero(~counted & (dearest > low))
        corners, mode = corners.at(kept), mode[kept]
        for side, start in ((corners, mode), (corners.mirrored(), corners.wanted - mode + 1)):
            first, stop, beyond = side.cut(start, low[kept], high[kept])
            self.sure += float(reached[kept] @ beyond)
            sizes = stop - first
            self.budget.spend(sizes, 1, 1)
            self.budget.check_room(sizes.sum() + sum(len(part[0]) for part in parts))
            for run in batches(sizes):
                corner, x = spread_out(first[run], sizes[run])
                way, ending = kept[run][corner], side.at(run).at(corner).cost(x)
                ending_chance = np.exp(side.at(run).constant()[corner] - ending)
                parts.append((source[way], cost[way] + ending, chance[way] * ending_chance))
        return tuple(map(np.concatenate, zip(*parts, strict=True)))

    def _encoded(self, nodes: Counts) -> Counts:
        return (nodes * self._strides).sum(axis=0)

    def _decoded(self, codes: Counts) -> Counts:
        return codes // self._strides % self._radices


def _splits(nodes: Counts, cell: Cell) -> Splits:
    """The row of `cell` against those below it, and its column against the later ones."""
    return Splits(nodes[cell.row], nodes[cell.row + 1 : -1].sum(axis=0), cell.column - nodes[-1])


def _ways(nodes: Counts, cell: Cell, batch: slice) -> tuple[Indices, Floats, Floats, Counts]:
    """Each value of `cell` at each node of `batch`: that node, the cost, the chance and the next node."""
    splits = _splits(nodes[:, batch], cell)
    k, x = spread_out(splits.start(), splits.sizes())
    chance = np.exp(splits.constant()[k] - splits.at(k).cost(x))
    children = nodes[:, batch].take(k, axis=1)
    return k + batch.start, _place(x, children, cell), chance, children


def _place(x: Counts, nodes: Counts, cell: Cell) -> Floats:
    """Put x in `cell`, and fill any cell that then has no choice. Changes `nodes`, and gives the cost."""
    left, placed, cost = nodes[:-1], nodes[-1], log_factorial(x)
    left[cell.row] -= x
    placed += x
    if len(cell.later) == 1:  # The rest of the row goes in the last column.
        cost += log_factorial(left[cell.row])
        left[cell.row] = 0
        return cost
    _sort_in(left, cell.row)
    if cell.row + 2 == len(left):  # The rest of the column goes in the last row.
        cost += log_factorial(cell.column - placed)
        left[-1] -= cell.column - placed
        placed[:] = 0
        _sort_in(left, cell.row + 1)
    return cost


def _sort_in(left: Counts, row: int) -> None:
    """Sort `row` in among the rows above it, whose order does not bear on what is to come."""
    for i in range(row, 0, -1):
        left[i - 1], left[i] = np.minimum(left[i - 1], left[i]), np.maximum(left[i - 1], left[i])
