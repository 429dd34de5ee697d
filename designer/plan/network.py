"""The centre lines that trucks follow, and places on them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from designer.model.geometry import Floats, Ints


@dataclass(frozen=True, eq=False)
class Spots:
    """Places on a network, each `offset` along an `edge` from that edge's first node."""

    edge: Ints
    offset: Floats

    def __len__(self) -> int:
        return len(self.edge)

    def __getitem__(self, which: Any) -> "Spots":
        return Spots(self.edge[which], self.offset[which])

    @staticmethod
    def joined(*parts: "Spots") -> "Spots":
        return Spots(
            np.concatenate([part.edge for part in parts]),
            np.concatenate([part.offset for part in parts]),
        )


@dataclass(frozen=True, eq=False)
class Network:
    """Straight edges between nodes. `aisle` numbers the aisle that each edge is part of.

    `way` is 1 where an edge may only be driven from its first node to its second, -1 for the
    opposite, and 0 for both ways.
    """

    nodes: Floats
    first: Ints
    second: Ints
    length: Floats
    aisle: Ints
    way: Ints

    @cached_property
    def has_one_way(self) -> bool:
        return bool(self.way.any())

    def reversed(self) -> "Network":
        """Distances from a place in this one are distances to it in the original."""
        return replace(self, way=-self.way)

    def to_ends(self, spots: Spots, arriving: bool = False) -> tuple[Floats, Floats]:
        """The drive to each spot's first and second node, or from them. Infinite if forbidden."""
        first, second = spots.offset, self.length[spots.edge] - spots.offset
        if not self.has_one_way:
            return first, second
        way = self.way[spots.edge] * (-1 if arriving else 1)
        return np.where(way > 0, np.inf, first), np.where(way < 0, np.inf, second)

    def along_edge(self, origins: Spots, targets: Spots) -> Floats:
        """The drive between spots without leaving an edge. Infinite where there is none."""
        ahead, possible = targets.offset - origins.offset, origins.edge == targets.edge
        if self.has_one_way:
            possible &= ahead * self.way[origins.edge] >= -1e-9
        return np.where(possible, np.abs(ahead), np.inf)

    def points(self, spots: Spots) -> Floats:
        start, end = self.nodes[self.first[spots.edge]], self.nodes[self.second[spots.edge]]
        return start + (end - start) * (spots.offset / self.length[spots.edge])[..., None]

    def whole(self, edges: Ints) -> "Stretches":
        return Stretches(edges, np.zeros(len(edges)), self.length[edges])

    def nearest(self, points: Floats, within: "Stretches | None" = None) -> Spots:
        """The nearest place on a centre line to each point, or on one of the given stretches."""
        if within is None:
            within = self.whole(np.arange(len(self.length)))
        edges = within.edge
        start = self.nodes[self.first[edges]]
        heading = (self.nodes[self.second[edges]] - start) / self.length[edges, None]
        found = Spots(np.empty(len(points), dtype=np.intp), np.empty(len(points)))
        for row, point in enumerate(points):
            offset = np.clip(((point - start) * heading).sum(axis=1), within.start, within.end)
            best = np.argmin(np.hypot(*(start + heading * offset[:, None] - point).T))
            found.edge[row], found.offset[row] = edges[best], offset[best]
        return found


@dataclass(frozen=True, eq=False)
class Stretches:
    """Parts of edges, from one offset to another."""

    edge: Ints
    start: Floats
    end: Floats

    def __len__(self) -> int:
        return len(self.edge)

    def __getitem__(self, which: Any) -> "Stretches":
        return Stretches(self.edge[which], self.start[which], self.end[which])

    @property
    def length(self) -> Floats:
        return self.end - self.start

    def ends(self) -> Spots:
        """Every start, then every end."""
        return Spots.joined(Spots(self.edge, self.start), Spots(self.edge, self.end))
