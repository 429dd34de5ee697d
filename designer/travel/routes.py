"""The way a truck drives, turn by turn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from designer.model.geometry import Floats, Ints, length_of, size_of
from designer.patterns.aisles import AisleKind
from designer.plan.distances.between_spots import Distances
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.travel.steering import Steering

_DUAL_CYCLE = [
    ("To the put-away", True),
    ("On to the pick", False),
    ("Back with the pick", True),
    ("To the next job", False),
]


@dataclass(frozen=True, eq=False)
class Leg:
    """One drive of a route. `uncounted` is what swerves add to the drawn line."""

    name: str
    points: Floats
    loaded: bool
    uncounted: float = 0.0

    @property
    def length(self) -> float:
        return length_of(self.points) - self.uncounted


@dataclass(frozen=True, eq=False)
class Ways:
    """Shortest ways between pairs of places: the nodes where each leaves and joins an edge."""

    exit: Ints
    entry: Ints
    row: Ints
    previous: Ints  # [row, node]: the node before this one, coming from that row's exit


class Router:
    """Picks one route where several are shortest: the one a driver would take.

    That is the one on the cross aisle nearest to a P&D point, which also makes fewest turns.
    """

    def __init__(self, plan: FloorPlan) -> None:
        self.network = network = plan.network
        from_doors = Distances(network).to_nodes(plan.doors.spots).min(axis=0)
        remoteness = np.full(len(plan.aisles) + 1, np.inf)  # The last is for links of no aisle.
        np.minimum.at(remoteness, network.aisle, from_doors[network.first])
        remoteness[:-1][plan.aisles.kind == AisleKind.PICKING] = 0
        bias = 1e-10 * remoteness[network.aisle] / sum(size_of(plan.bounds))
        self._steering = Steering(plan)
        self._graph = network.weighted(network.length * (1 + bias))

    def ways(self, origins: NetworkPoints, targets: NetworkPoints) -> Ways:
        exits, to_exit = self._edge_ends(origins)
        entries, from_entry = self._edge_ends(targets, arriving=True)
        sources, rows = np.unique(exits, return_inverse=True)
        rows = rows.reshape(exits.shape)
        table, previous = scipy.sparse.csgraph.dijkstra(
            self._graph, indices=sources, return_predecessors=True
        )
        totals = to_exit[:, None] + table[rows[:, None], entries] + from_entry
        leave, join = np.divmod(totals.reshape(4, -1).argmin(axis=0), 2)
        each = np.arange(len(origins))
        return Ways(exits[leave, each], entries[join, each], rows[leave, each], previous)

    def _edge_ends(self, spots: NetworkPoints, arriving: bool = False) -> tuple[Ints, Floats]:
        network = self.network
        edge = spots.edge
        nodes = np.stack([network.first[edge], network.second[edge]])
        return nodes, np.stack(network.to_ends(spots, arriving))

    def cycle(self, stops: NetworkPoints) -> list[Leg]:
        """The legs through inbound point, put-away, pick, outbound point and next inbound point."""
        return self.legs(stops, _DUAL_CYCLE)

    def legs(self, stops: NetworkPoints, kinds: Sequence[tuple[str, bool]]) -> list[Leg]:
        """From each stop to the next. `kinds` gives each leg's name, and whether it is loaded."""
        ways = self.ways(stops[:-1], stops[1:])
        points = self.network.points(stops)
        feet = self.network.feet(stops)
        legs = []
        direct = self.network.along_edge(stops[:-1], stops[1:])
        for number, (name, loaded) in enumerate(kinds):
            nodes = []
            if np.isinf(direct[number]):
                nodes.append(ways.entry[number])
                while nodes[-1] != ways.exit[number]:
                    nodes.append(ways.previous[ways.row[number], nodes[-1]])
            start = [points[number], feet[number]]
            end = [feet[number + 1], points[number + 1]]
            path = _turns_only(np.vstack([*start, self.network.nodes[nodes[::-1]], *end]))
            steered = _turns_only(self._steering.round_things(path))
            legs.append(Leg(name, steered, loaded, length_of(steered) - length_of(path)))
        return [leg for leg in legs if leg.length > 1e-9 and len(leg.points) > 1]


def _turns_only(path: Floats) -> Floats:
    """The path without repeated points and without points on a straight run."""
    path = np.delete(path, 1 + np.flatnonzero(np.hypot(*np.diff(path, axis=0).T) <= 1e-9), axis=0)
    if len(path) < 3:
        return path
    steps = np.diff(path, axis=0)
    heading = steps / np.hypot(*steps.T)[:, None]
    turns = np.hypot(*np.diff(heading, axis=0).T) > 1e-6
    return np.delete(path, 1 + np.flatnonzero(~turns), axis=0)


def shortest_cycle(plan: FloorPlan, locations: NetworkPoints) -> list[Leg]:
    """A dual cycle through a put-away and a pick, from the P&D points that make it shortest."""
    doors = plan.doors
    table = Distances(plan.network).matrix(
        doors.spots, NetworkPoints.joined(locations, doors.spots)
    )
    back = Distances(plan.network).matrix(locations[[1]], doors.spots)
    totals = table[:, [0]] + back + table[:, 2:].T
    totals[doors.inbound == 0, :] = totals[:, doors.outbound == 0] = np.inf
    inbound, outbound = np.unravel_index(totals.argmin(), totals.shape)
    stops = NetworkPoints.joined(
        doors.spots[[inbound]], locations, doors.spots[[outbound, inbound]]
    )
    return Router(plan).cycle(stops)
