"""The lines that trucks follow, and places on them."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from designer.model.columnar import Columnar
from designer.model.geometry import (
    Flags,
    Floats,
    Ints,
    as_complex,
    as_pairs,
    heading_along,
    left_of,
    norm,
)
from designer.patterns.aisles import AisleKind

TOUCH = 1e-7
NO_AISLE = -1
_GAPS_AT_ONCE = 20_000


def _all_zero() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class NetworkPoints(Columnar):
    """Places on a network, each `offset` along an `edge` from that edge's first node.

    A place in a drive-in lane is `aside` to the left of the centre line, and reached square to it.
    `height` is how far the forks go up there. `truck` is the kind that serves a place in the racks,
    counted in the site's `all_trucks`, and is 0 at a door.
    """

    edge: Ints
    offset: Floats
    aside: Floats = field(default_factory=_all_zero)
    height: Floats = field(default_factory=_all_zero)
    truck: Ints = field(default_factory=lambda: np.empty(0, dtype=np.intp))

    def __post_init__(self) -> None:
        for name, number in (("aside", float), ("height", float), ("truck", np.intp)):
            if not getattr(self, name).size:
                object.__setattr__(self, name, np.zeros(self.offset.shape, number))


@dataclass(frozen=True, eq=False)
class Stretches(Columnar):
    """Parts of edges, aisles or runs, between two offsets. `aside` is as in `NetworkPoints`."""

    edge: Ints
    start: Floats
    end: Floats
    aside: Floats = field(default_factory=_all_zero)

    def __post_init__(self) -> None:
        if not self.aside.size:
            object.__setattr__(self, "aside", np.zeros(self.start.shape))

    @property
    def length(self) -> Floats:
        return self.end - self.start

    def ends(self) -> NetworkPoints:
        """Every start, then every end."""
        edges = np.concatenate([self.edge] * 2)
        offsets = np.concatenate([self.start, self.end])
        return NetworkPoints(edges, offsets, np.concatenate([self.aside] * 2))


def component_labels(count: int, one: Ints, other: Ints) -> Ints:
    """Labels `count` things, joined in pairs, with the lowest number in their connected component.

    SciPy can do this too, but the window opens without importing its graph methods.
    """
    label = np.arange(count)
    while np.count_nonzero((first := label[one]) != (second := label[other])):
        np.minimum.at(label, np.maximum(first, second), np.minimum(first, second))
        while np.count_nonzero((further := label[label]) != label):
            label = further
    return label


_EDGE_ARRAYS = ("first", "second", "length", "way", "kind", "aisle", "start")


@dataclass(frozen=True, eq=False)
class Network:
    """Straight edges between (N, 2) nodes.

    `way` is 1 where an edge may only be driven from its first node to its second, -1 for the
    opposite, and 0 for both ways. An edge that is part of an `aisle` begins `start` along it.
    Those edges come first, in order along each aisle.
    """

    nodes: Floats
    first: Ints
    second: Ints
    length: Floats
    way: Ints
    kind: Ints
    aisle: Ints
    start: Floats

    @cached_property
    def has_one_way(self) -> bool:
        return bool(np.count_nonzero(self.way))

    @cached_property
    def lines(self) -> Floats:
        """The (E, 2, 2) ends of the edges."""
        return self.nodes.take(np.array([self.first, self.second]).T, axis=0)

    @cached_property
    def heading(self) -> Floats:
        nodes = as_complex(self.nodes)
        return as_pairs(heading_along(nodes[self.second] - nodes[self.first]))

    @cached_property
    def on_aisles(self) -> Stretches:
        """The edges that are parts of aisles, as stretches of those aisles."""
        edges = slice(np.count_nonzero(self.aisle != NO_AISLE))
        return Stretches(self.aisle[edges], self.start[edges], (self.start + self.length)[edges])

    @cached_property
    def graph(self) -> "scipy.sparse.csr_array[np.float64]":
        return self.weighted(self.length)

    def weighted(self, weights: Floats) -> "scipy.sparse.csr_array[np.float64]":
        """The ways that may be driven from node to node, with a weight for each edge."""
        size = len(self.nodes)
        pairs = np.concatenate([self.first * size + self.second, self.second * size + self.first])
        lengths = np.concatenate([weights, weights], dtype=np.float64)
        if self.has_one_way:
            allowed = np.concatenate([self.way >= 0, self.way <= 0])
            pairs, lengths = pairs[allowed], lengths[allowed]
        # Edges between the same two nodes are the same straight line. SciPy would add them up.
        pairs, once = np.unique(pairs, return_index=True)
        rows = pairs.searchsorted(np.arange(size + 1) * size).astype(np.int32)
        columns = (pairs % size).astype(np.int32)
        return scipy.sparse.csr_array((lengths[once], columns, rows), shape=(size, size))

    def components(self) -> Ints:
        """A label for each node. Trucks can drive both ways between nodes with the same label."""
        if self.has_one_way:
            return scipy.sparse.csgraph.connected_components(self.graph, connection="strong")[1]
        return component_labels(len(self.nodes), self.first, self.second)

    def reversed(self) -> "Network":
        """Every one-way edge turned round, so distances from a place become distances to it."""
        return replace(self, way=-self.way)

    def edges(self, which: Ints | Flags) -> "Network":
        """Only these edges. Nodes keep their numbers."""
        return replace(self, **{name: getattr(self, name)[which] for name in _EDGE_ARRAYS})

    def with_nodes(self, places: Floats) -> tuple["Network", Ints]:
        """The network with unconnected nodes added at (N, 2) places, and the new nodes' numbers."""
        numbers = len(self.nodes) + np.arange(len(places))
        return replace(self, nodes=np.concatenate([self.nodes, places])), numbers

    def with_links(
        self, first: Ints, second: Ints, kind: AisleKind, way: Ints | int = 0
    ) -> "Network":
        """The network with more edges, which are part of no aisle."""
        length = norm(self.nodes[second] - self.nodes[first])
        alike = (np.full(len(first), value, np.intp) for value in (way, kind, NO_AISLE))
        added = (first, second, length, *alike, np.zeros_like(length))
        arrays: dict[str, Any] = {
            name: np.concatenate([getattr(self, name), more])
            for name, more in zip(_EDGE_ARRAYS, added, strict=True)
        }
        return replace(self, **arrays)

    def to_ends(self, spots: NetworkPoints, arriving: bool = False) -> tuple[Floats, Floats]:
        """The drives from each spot to its edge's two nodes, or from those if `arriving`.

        A drive against a one-way aisle is infinite.
        """
        first = spots.offset
        second = self.length[spots.edge] - spots.offset
        if self.has_one_way:
            way = self.way[spots.edge] * (-1 if arriving else 1)
            first = np.where((way > 0) & (first > 1e-9), np.inf, first)
            second = np.where((way < 0) & (second > 1e-9), np.inf, second)
        lane = np.abs(spots.aside)
        return first + lane, second + lane

    def along_edge(self, origins: NetworkPoints, targets: NetworkPoints) -> Floats:
        """The drive between spots without passing a node. Infinite where there is none."""
        ahead = targets.offset - origins.offset
        possible = origins.edge == targets.edge
        if self.has_one_way:
            possible &= ahead * self.way[origins.edge] >= -1e-9
        lanes = np.abs(origins.aside) + np.abs(targets.aside)
        return np.where(possible, np.abs(ahead) + lanes, np.inf)

    def feet(self, spots: NetworkPoints) -> Floats:
        """Where on the centre line each spot is reached from."""
        nodes = as_complex(self.nodes)
        start, end = nodes[self.first[spots.edge]], nodes[self.second[spots.edge]]
        return as_pairs(start + (end - start) * (spots.offset / self.length[spots.edge]))

    def points(self, spots: NetworkPoints) -> Floats:
        return self.feet(spots) + left_of(self.heading[spots.edge]) * spots.aside[..., None]

    def whole(self, edges: Ints) -> Stretches:
        return Stretches(edges, np.zeros(len(edges)), self.length[edges])

    def spots_at(self, nodes: Ints) -> NetworkPoints:
        edge_of = np.zeros(len(self.nodes), dtype=np.intp)
        edge_of[self.second[::-1]] = np.arange(len(self.second))[::-1]
        edge_of[self.first[::-1]] = np.arange(len(self.first))[::-1]
        edge = edge_of[nodes]
        return NetworkPoints(edge, np.where(self.first[edge] == nodes, 0.0, self.length[edge]))

    def spots_on(self, aisle: Ints, along: Floats) -> NetworkPoints:
        """The spots at these distances along aisles. The aisles must be open there."""
        edges = self.on_aisles
        span = float(edges.end.max(initial=0)) + 1
        edge = np.searchsorted(edges.edge * span + edges.start, aisle * span + along, "right") - 1
        return NetworkPoints(edge, (along - self.start[edge]).clip(0, self.length[edge]))

    def nearest_of_each(self, places: ArrayLike, within: Stretches) -> tuple[Floats, Floats]:
        """The offset on each stretch that is nearest to each of (..., 2) places, and the gap."""
        start = as_complex(self.nodes)[self.first[within.edge]]
        heading = as_complex(self.heading)[within.edge]
        seen = (as_complex(np.asarray(places))[..., None] - start) * heading.conj()
        offset = np.minimum(np.maximum(seen.real, within.start), within.end)
        return offset, np.sqrt((seen.real - offset) ** 2 + (seen.imag - within.aside) ** 2)

    def nearest(self, places: Floats, within: Stretches | None = None) -> NetworkPoints:
        """The nearest spot to each of (N, 2) places, on a centre line or on the given stretches.

        Of equally near stretches, the first is taken.
        """
        if within is None:
            within = self.whole(np.flatnonzero(self.kind != AisleKind.OPEN_FLOOR))
        found = []
        for some in np.array_split(places, 1 + len(places) * len(within) // _GAPS_AT_ONCE):
            offsets, gaps = self.nearest_of_each(some, within)
            best = gaps.round(6).argmin(axis=1)
            offset = offsets[np.arange(len(some)), best]
            found.append(NetworkPoints(within.edge[best], offset, within.aside[best]))
        return NetworkPoints.joined(*found)
