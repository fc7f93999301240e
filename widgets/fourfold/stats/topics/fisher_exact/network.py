"""The exact p-value of a table larger than 2×2, without listing every table.

With the margins fixed, a table's probability is a constant over the product of its cells' factorials. So it
is at most as probable as the observed one if its *cost*, Σ log nᵢⱼ!, is at least as large.

All the tables are filled at once, cell by cell. Three things keep their number down; the first two are from
the network algorithm of Mehta and Patel (1983).

- Unfinished tables whose rows have the same amounts left to place share a *node*, and have the same futures.
  If they have the same cost too, they are merged.
- If even its cheapest ending would cost too much, an unfinished table counts whole and is not followed.
- The columns are split into two halves, which are filled apart and then joined at the nodes between them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

from fourfold.data.counts import Counts
from fourfold.stats.core.results import Floats
from fourfold.stats.core.tails import Numbers

Indices = NDArray[np.intp]

MAX_TABLES = 6_000_000  # Unfinished tables held at once. This and the next keep the memory under 1 GB.
MAX_NUMBERS = 16_000_000  # Amounts held at once for the ways to fill one cell.
LOG_FACTORIALS = gammaln(np.arange(10_000) + 1.0)


class TooMuchWork(Exception):
    pass


@dataclass(frozen=True)
class Unfinished:
    """Tables in the making. Each began at an `origin`, and now has the amounts `nodes[node]` left."""

    nodes: Counts
    node: Indices
    origin: Indices
    cost: Floats
    chance: Floats

    @staticmethod
    def starting_at(nodes: Counts) -> "Unfinished":
        each = np.arange(len(nodes))
        return Unfinished(nodes, each, each, np.zeros(len(nodes)), np.ones(len(nodes)))


class Ranking:
    """Several lists of costs with their chances, each list sorted and summed from its dear end."""

    def __init__(self, owner: Indices, cost: Floats, chance: Floats, owners: int) -> None:
        keys = owner + 1j * cost  # Complex numbers sort by their real part first.
        self.order = keys.argsort(kind="stable")
        self._keys = keys[self.order]
        sizes = np.bincount(owner, minlength=owners)
        self.end = sizes.cumsum()
        self.start = self.end - sizes
        # Doubling sums within each list, because differences of one long sum would lose the tiny tails.
        owner, self._tails, reach = owner[self.order], np.append(chance[self.order], 0), 1
        while reach < sizes.max():
            self._tails[: -reach - 1] += self._tails[reach:-1] * (owner[reach:] == owner[:-reach])
            reach *= 2

    def cut(self, owner: Indices, cost: Floats) -> tuple[Indices, Floats]:
        """Where in `order` each `owner`'s list reaches `cost`, and the chance of that list from there on."""
        at = self._keys.searchsorted(owner + 1j * cost)
        return at, np.where(at < self.end[owner], self._tails[at], 0)


def log_factorial(counts: Numbers) -> Floats:
    if np.max(counts) < len(LOG_FACTORIALS):
        return LOG_FACTORIALS[counts]
    return gammaln(counts + 1.0)


def tail_chances(counts: Counts, tolerance: float) -> tuple[float, float]:
    """The chance of a cost above that of `counts`, without and with the ties. May raise `TooMuchWork`."""
    counts = counts if len(counts) <= counts.shape[1] else counts.T
    observed, columns = log_factorial(counts).sum(), sorted(counts.sum(axis=0).tolist())
    middle, ties = (len(columns) + 1) // 2, observed + np.array([[-2 * tolerance], [2 * tolerance]])

    root = Unfinished.starting_at(np.sort(counts.sum(axis=1))[None])
    firsts, (sure,) = _filled(root, columns, middle, ties)
    if not firsts.node.size:
        return float(sure), float(sure)
    firsts, nodes = _merged(firsts), len(firsts.nodes)
    ranking, rest = Ranking(firsts.node, firsts.cost, firsts.chance, nodes), columns[middle:]
    dearest_and_cheapest = firsts.cost[ranking.order[np.array([ranking.end - 1, ranking.start])]]
    starts = Unfinished.starting_at(firsts.nodes)
    seconds, sure_from = _filled(starts, rest, len(rest) - 1, ties - dearest_and_cheapest)
    sure += sure_from @ np.bincount(firsts.node, firsts.chance, nodes)

    # What a second half has left is its last column.
    needed = observed - seconds.cost - log_factorial(seconds.nodes).sum(axis=1)[seconds.node]
    above, at_least = (ranking.cut(seconds.origin, needed + shift)[1] for shift in (tolerance, -tolerance))
    return float(sure + seconds.chance @ above), float(sure + seconds.chance @ at_least)


def _filled(
    tables: Unfinished, columns: Sequence[int], count: int, bounds: Floats
) -> tuple[Unfinished, Floats]:
    """Fill the first `count` columns, following only the tables that may or may not count.

    A table from origin k cannot count if it costs less than bounds[0, k], and must if it costs more than
    bounds[1, k]. Each origin's chance of the latter is given too.
    """
    sure = np.zeros(bounds.shape[1])
    for j in range(count):
        for row in range(tables.nodes.shape[1] - 1):
            if not tables.node.size:
                return tables, sure
            if j:
                tables = _merged(tables)
            origin, chance = tables.origin, tables.chance
            tables, beyond = _with_cell(tables, row, columns[j + 1 :], bounds[:, origin] - tables.cost)
            sure += np.bincount(origin, chance * beyond, len(sure))
    return tables, sure


def _with_cell(
    tables: Unfinished, row: int, later: Sequence[int], bounds: Floats
) -> tuple[Unfinished, Floats]:
    """Fill one cell in each way that leaves a table in doubt, and give the chance of the dearer ways."""
    parent, left, cost, chance = _ways(tables.nodes, row, sum(later))
    nodes, child = _distinct(left)
    ranking = Ranking(parent, cost + _least_cost(nodes, row, later)[child], chance, len(tables.nodes))
    stop, beyond = ranking.cut(tables.node, bounds[1])
    is_last_choice = (
        len(later) == 1 and row + 2 == nodes.shape[1]
    )  # Only then is the least cost the true one.
    start = ranking.cut(tables.node, bounds[0])[0] if is_last_choice else ranking.start[tables.node]
    table, place = _spread_out(stop - start, MAX_TABLES)
    way = ranking.order[start[table] + place]
    reached = np.bincount(child[way], minlength=len(nodes)) > 0
    grown = Unfinished(
        nodes[reached],
        (reached.cumsum() - 1)[child[way]],
        tables.origin[table],
        tables.cost[table] + cost[way],
        tables.chance[table] * chance[way],
    )
    return grown, beyond


def _ways(nodes: Counts, row: int, later_total: int) -> tuple[Indices, Counts, Floats, Floats]:
    """Each value that the cell in `row` can take at each node: that node, what is then left, cost and chance.

    The last row has no choice, so it is filled along with the one before it.
    """
    wanted, own, below = nodes.sum(axis=1) - later_total, nodes[:, row], nodes[:, row + 1 :].sum(axis=1)
    least = np.maximum(wanted - below, 0)
    parent, place = _spread_out(np.minimum(wanted, own) - least + 1, MAX_NUMBERS // (nodes.shape[1] + 4))
    cell, left = least[parent] + place, nodes[parent]
    others = wanted[parent] - cell
    left[:, row] -= cell

    cost, others_cost = log_factorial(cell), log_factorial(others)
    constant = log_factorial(np.array([own, below, wanted, own + below - wanted])).sum(
        axis=0
    ) - log_factorial(own + below)
    unplaced = log_factorial(left[:, row]) + log_factorial(below[parent] - others)
    chance = np.exp(constant[parent] - cost - others_cost - unplaced)  # Hypergeometric.
    if row + 2 == nodes.shape[1]:
        left[:, -1] -= others
        left.sort(axis=1)  # The order of the rows does not bear on what is to come.
        return parent, left, cost + others_cost, chance
    left[:, : row + 1].sort(axis=1)
    return parent, left, cost, chance


def _least_cost(nodes: Counts, row: int, later: Sequence[int]) -> Floats:
    """A bound that the cells after `row` in this column, and the `later` columns, cannot cost less than.

    Let E be their expected counts. Σ n log E is the same for every ending, and log n! − n log E is least at
    n = ⌊E⌋. So no ending costs less than Σ [log ⌊E⌋! + (E − ⌊E⌋) log E].
    """

    def bound(expected: Floats) -> Floats:
        whole = expected.astype(np.int64)
        return (log_factorial(whole) + xlogy(expected - whole, expected)).sum(axis=1)

    left, least = nodes.astype(float), np.zeros(len(nodes))
    if row + 2 < nodes.shape[1]:
        below = left[:, row + 1 :]
        share = (nodes.sum(axis=1) - sum(later)) / np.maximum(below.sum(axis=1), 1)
        least += bound(below * share[:, None])
        below *= 1 - share[:, None]
    for total, repeats in zip(*np.unique(later, return_counts=True), strict=True):
        least += repeats * bound(left * (total / sum(later)))
    return least


def _spread_out(sizes: Numbers, limit: int) -> tuple[Indices, Indices]:
    """Every (k, place) with place below sizes[k]."""
    if sizes.sum(dtype=np.int64) > limit:
        raise TooMuchWork
    sizes = sizes.astype(np.intp)
    k = np.repeat(np.arange(len(sizes)), sizes)
    return k, np.arange(len(k)) - (sizes.cumsum() - sizes)[k]


def _distinct(left: Counts) -> tuple[Counts, Indices]:
    """The different rows of `left`, and which of them each row is."""
    radices = (left.max(axis=0) + 1).tolist()
    if math.prod(radices) >= 2**63:
        raise TooMuchWork
    codes, which = np.unique(left @ np.cumprod([1, *radices[:-1]], dtype=np.int64), return_inverse=True)
    nodes = np.empty((len(codes), left.shape[1]), dtype=np.int64)
    nodes[which] = left
    return nodes, which


def _merged(tables: Unfinished) -> Unfinished:
    group = tables.origin.astype(np.int64) * len(tables.nodes) + tables.node
    order = np.argsort(group + (tables.cost - tables.cost.min()) / (np.ptp(tables.cost) + 1))
    differs = (np.diff(group[order]) != 0) | (np.abs(np.diff(tables.cost[order])) > 1e-10)
    starts = np.flatnonzero(np.append(True, differs))
    kept = order[starts]
    chance = np.add.reduceat(tables.chance[order], starts)
    return replace(
        tables, node=tables.node[kept], origin=tables.origin[kept], cost=tables.cost[kept], chance=chance
    )
