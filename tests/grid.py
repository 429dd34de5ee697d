"""A brute-force check that shares no code with the product.

It puts a node every few centimetres along each centre line and runs Dijkstra from all of them.
"""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra


class Grid:
    """Coordinates are (across the aisles, along them)."""

    def __init__(self, layout, step=0.125):
        self.layout, self.aisles = layout, layout.blocks[0].aisles
        self.cross = layout.blocks[0].cross_aisles
        aisles, cross = self.aisles, self.cross
        self.turned = aisles.direction == "side-to-side"
        shares = [0, *cross.positions, 1]
        self.crossings = [s * aisles.length + cross.width * (n + 0.5) for n, s in enumerate(shares)]
        self.centres = [(n + 0.5) * aisles.pitch for n in range(aisles.count)]
        self.size = aisles.count * aisles.pitch, aisles.length + cross.width * len(shares)
        self.blocks = [self._block(obstacle) for obstacle in layout.obstacles]
        self.nodes, self.edges, self.space = {}, {}, defaultdict(float)
        self.docks = defaultdict(set)
        feet = [self._foot(point) for point in layout.pd_points]
        self.doors = [self._door(p, foot) for p, foot in zip(layout.pd_points, feet, strict=True)]
        for number, across in enumerate(self.centres):
            self._picking_aisle(number, across, step)
        for along in self.crossings:
            stops = {
                0,
                self.size[0],
                *self.centres,
                *self.docks,
                *(a for a, b in feet if b == along),
            }
            self._chain([(across, along) for across in sorted(stops)], cross.width / 2)
        for across, stops in self.docks.items():
            self._chain([(across, b) for b in sorted({*stops, *self.crossings})], cross.width / 2)
        rows, columns = np.array(list(self.edges), dtype=np.int32).T
        shape = (len(self.nodes),) * 2
        self.graph = csr_array((list(self.edges.values()), (rows, columns)), shape=shape)

    def node(self, place):
        return self.nodes.setdefault((round(place[0], 9), round(place[1], 9)), len(self.nodes))

    def _block(self, obstacle):
        xs, ys = (
            (obstacle.x, obstacle.x + obstacle.width),
            (obstacle.y, obstacle.y + obstacle.depth),
        )
        return (ys, xs) if self.turned else (xs, ys)

    def _blocked(self, across, along):
        return any(
            all(low < end - 1e-9 and high > start + 1e-9 for (low, high), (start, end) in pairs)
            for pairs in (
                zip(block, (sorted(across), sorted(along)), strict=True) for block in self.blocks
            )
        )

    def _shares(self, point):
        return (point.y, point.x) if self.turned else (point.x, point.y)

    def _foot(self, point):
        """Where a P&D point meets the aisles."""
        across, along = self._shares(point)
        if self.layout.building.dock_aisle and across in (0, 1) and along not in (0, 1):
            dock = across * self.size[0] + (across - 0.5) * self.cross.width
            along = min(max(along * self.size[1], self.crossings[0]), self.crossings[-1])
            self.docks[dock].add(along)
            return dock, along
        nearest = min(self.crossings, key=lambda c: round(abs(c - along * self.size[1]), 7))
        return across * self.size[0], nearest

    def _door(self, point, foot):
        (across, along), width = self._shares(point), self.cross.width
        if not (staging := self.layout.building.staging_depth):
            return foot
        door = foot
        if along in (0, 1):
            door = foot[0], foot[1] + (along - 0.5) * (width + staging)
        elif across in (0, 1):
            door = foot[0] + (across - 0.5) * (width * (foot[0] in self.docks) + staging), foot[1]
        self._chain([foot, door], 0)
        return door

    def _chain(self, places, half_width, both_ways=True):
        for start, end in pairwise(places):
            first, second = self.node(start), self.node(end)
            spans = [
                (a - half_width, a + half_width) if a == b else (a, b)
                for a, b in zip(start, end, strict=True)
            ]
            if first != second and not self._blocked(*spans):
                self.edges[first, second] = abs(start[0] - end[0]) + abs(start[1] - end[1])
                if both_ways:
                    self.edges[second, first] = self.edges[first, second]

    def _picking_aisle(self, number, across, step):
        aisles, half = self.aisles, self.cross.width / 2
        stops = list(self.crossings)
        for before, after in pairwise(self.crossings):
            cuts = np.linspace(
                before + half, after - half, round((after - before - 2 * half) / step) + 1
            )
            for cell in pairwise(cuts):
                stops.append(middle := sum(cell) / 2)
                for side in (-0.5, 0.5):
                    rack = (across + side * aisles.width, across + side * aisles.pitch)
                    lane = (across - aisles.width / 2, across + aisles.width / 2)
                    if not (self._blocked(rack, cell) or self._blocked(lane, cell)):
                        self.space[self.node((across, middle))] += (cell[1] - cell[0]) / 2
        places = [(across, along) for along in sorted(stops, reverse=number % 2 == 1)]
        self._chain(places, aisles.width / 2, not aisles.one_way)

    def doors_reach_storage(self):
        _, part = connected_components(self.graph, connection="strong")
        parts = {part[self.node(door)] for door in self.doors}
        return len(parts) == 1 and any(part[node] in parts for node in self.space)

    def metrics(self):
        doors = [self.node(door) for door in self.doors]
        _, part = connected_components(self.graph, connection="strong")
        cells = [node for node in self.space if part[node] == part[doors[0]]]
        space, count = np.array([self.space[node] for node in cells]), len(cells)
        table = dijkstra(self.graph, indices=cells + doors)[:, cells + doors]
        inbound, outbound = (
            np.array([p.share * (p.role != other) for p in self.layout.pd_points])
            for other in ("outbound", "inbound")
        )
        inbound, outbound = inbound / inbound.sum(), outbound / outbound.sum()
        there, back = table[count:, :count], table[:count, count:].T
        single = (inbound + outbound) @ (there + back) / 2
        activity = self._activity(single, space / space.sum())
        between = activity @ table[:count, :count] @ activity
        if self.aisles.one_way:
            # Within one cell, half of all picks lie behind the put-away, a whole lap away.
            step = self.graph[cells].toarray()
            laps = (dijkstra(self.graph.T, indices=cells) + np.where(step, step, np.inf)).min(
                axis=1
            )
            between += activity**2 @ laps / 2
        empty = outbound @ table[count:, count:] @ inbound
        return {
            "single_command": single @ activity,
            "travel_between": between,
            "door_to_door": empty,
            "dual_command": (inbound @ there + outbound @ back) @ activity + between + empty,
            "total_length": space.sum(),
        }

    def _activity(self, single, space):
        storage = self.layout.storage
        if storage.policy == "random":
            return space
        _, rank = np.unique(single.round(7), return_inverse=True)
        tied = np.bincount(rank, space)
        filled = np.concatenate([[0], np.cumsum(tied)])
        if storage.policy == "classes":
            corners = np.cumsum([(0, 0), *((c.space, c.activity) for c in storage.classes)], axis=0)
            moves = np.interp(filled, *corners.T)
        else:
            x, y = storage.skew.space, storage.skew.activity
            shape = x * (1 - y) / (y - x)
            moves = (1 + shape) * filled / (shape + filled)
        return space * (np.diff(moves) / tied)[rank]
