"""The exact p-value of a table larger than 2×2: the chance of the dear paths through its network.

Paths are grown from both ends, at whichever is less work, and are joined where they meet. Those with the same
node and cost are merged, and one is followed only while its fate depends on the other part of the table.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fourfold.base.counts import Counts
from fourfold.stats.core.results import Floats
from fourfold.stats.topics.fisher_exact.costs import log_factorial
from fourfold.stats.topics.fisher_exact.network import Edges, Network, Reach
from fourfold.stats.topics.fisher_exact.ragged import (
    BATCH,
    Indices,
    batches,
    first_above,
    spread_out,
    tail_sums,
)
from fourfold.stats.topics.fisher_exact.work import Budget

SAME_COST = 1e-10


class Paths(NamedTuple):
    """The paths in doubt from one end to a layer's nodes, by node and then by cost.

    Node k has those from starts[k] to starts[k + 1], and `tail` sums their chances from its dear end. `sure`
    is each node's chance of the paths that count however they go on.
    """

    starts: Indices
    cost: Floats
    chance: Floats
    tail: Floats
    sure: Floats

    @staticmethod
    def at_an_end() -> "Paths":
        return Paths(np.arange(2), np.zeros(1), np.ones(1), np.ones(1), np.zeros(1))

    def above(self, node: Indices, limit: Floats) -> tuple[Indices, Floats]:
        """Where each `node`'s paths pass `limit`, and the chance of the dearer ones and the sure ones."""
        end, chance = self.starts[node + 1], self.sure[node]
        at = first_above(self.cost.take, limit, self.starts[node], end)
        some = np.flatnonzero(at < end)
        chance[some] += self.tail[at[some]]
        return at, chance


class Crossing:
    """Taking `paths` across `edges`, to nodes from which `ahead` describes the rest of the table."""

    def __init__(self, paths: Paths, edges: Edges, ahead: Reach, low: float, high: float) -> None:
        self.paths, self.edges = paths, edges
        self.first, self.size = np.empty_like(edges.source), np.empty_like(edges.source)
        counted = np.empty_like(edges.chance)
        for start in range(0, len(counted), BATCH):
            batch = slice(start, start + BATCH)
            source, target, cost, chance = edges.at(batch)
            stop, beyond = paths.above(source, high - cost - ahead.least[target])
            first = first_above(
                paths.cost.take, low - cost - ahead.greatest[target], paths.starts[source], stop
            )
            self.first[batch], self.size[batch], counted[batch] = first, stop - first, chance * beyond
        self.sure = np.bincount(edges.target, counted, len(ahead.chance)).astype(float)
        self.arrivals = np.bincount(edges.target, self.size, len(ahead.chance)).astype(np.int64)

    @cached_property
    def _by_target(self) -> tuple[Indices, Indices]:
        """The edges that carry a path, in order of target, and where each target's begin."""
        used = np.flatnonzero(self.size)
        target = self.edges.target[used]
        return used[target.argsort()], _starts(target, len(self.sure))

    def _arriving(self, nodes: slice) -> tuple[Indices, Floats, Floats]:
        """The node, cost and chance of each longer path in doubt that ends at one of `nodes`."""
        used, starts = self._by_target
        which = used[starts[nodes.start] : starts[nodes.stop]]
        edges, (k, path) = self.edges.at(which), spread_out(self.first[which], self.size[which])
        return (
            edges.target[k],
            edges.cost[k] + self.paths.cost[path],
            edges.chance[k] * self.paths.chance[path],
        )

    def longer_paths(self, budget: Budget) -> Paths:
        node, cost, chance, tail = budget.gather(self.arrivals, lambda nodes: _merged(*self._arriving(nodes)))
        budget.release(len(self.paths.cost))
        return Paths(_starts(node, len(self.sure)), cost, chance, tail, self.sure)

    def joined(self, others: Paths, ahead: Reach, low: float, high: float) -> tuple[float, float]:
        """With `others` from the far end, the chance of a cost above `high`, and that of one above `low`."""
        above = with_ties = self.sure @ ahead.chance
        for node, cost, chance in map(self._arriving, batches(self.arrivals)):
            above += chance @ others.above(node, high - cost)[1]
            with_ties += chance @ others.above(node, low - cost)[1]
        return float(above), float(with_ties)


def tail_chances(counts: Counts, tolerance: float) -> tuple[float, float]:
    """The chance of a cost above that of `counts`, without and with the ties. May raise `TooMuchWork`."""
    observed, budget = log_factorial(counts).sum(), Budget()
    ties = observed - tolerance, observed + tolerance
    network = Network(counts if len(counts) <= counts.shape[1] else counts.T, *ties, budget)
    layers, pasts, futures = network.layers, network.pasts, [Reach.at_an_end()]
    for edges, past in zip(layers[::-1], pasts[::-1], strict=True):
        futures.insert(0, futures[0].across(edges.reversed(), len(past.chance)))

    front, back = 0, len(layers) - 1
    forward = Crossing(Paths.at_an_end(), layers[front], futures[front + 1], *ties)
    backward = Crossing(Paths.at_an_end(), layers[back].reversed(), pasts[back], *ties)
    while True:
        step = min(forward, backward, key=lambda crossing: crossing.arrivals.sum())
        budget.spend(step.arrivals, 1, back - front + 1)
        if front == back:
            break
        if step is forward:
            front += 1
            forward = Crossing(step.longer_paths(budget), layers[front], futures[front + 1], *ties)
        else:
            back -= 1
            backward = Crossing(step.longer_paths(budget), layers[back].reversed(), pasts[back], *ties)
    others, ahead = (backward.paths, futures[front + 1]) if step is forward else (forward.paths, pasts[back])
    above, with_ties = step.joined(others, ahead, *ties)
    return float(network.sure + above), float(network.sure + with_ties)


def _starts(node: Indices, nodes: int) -> Indices:
    return np.append(0, np.bincount(node, minlength=nodes).cumsum())


def _merged(node: Indices, cost: Floats, chance: Floats) -> tuple[Indices, Floats, Floats, Floats]:
    """Sort each node's paths by cost, make equal ones one, and add their tails. `node` is in order."""
    if not node.size:
        return node, cost, chance, chance
    rank = (node - node[0]).astype(np.min_scalar_type(node[-1] - node[0]))  # Narrow integers sort fastest.
    order = cost.argsort()
    order = order[rank[order].argsort(kind="stable")]
    cost = cost[order]
    kept = np.flatnonzero(np.append(True, (np.diff(node) != 0) | (np.diff(cost) > SAME_COST)))
    chance = np.add.reduceat(chance[order], kept)
    return node[kept], cost[kept], chance, tail_sums(node[kept], chance)
