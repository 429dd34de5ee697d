"""Finding lanes: two long parallel lines, the rails, with lines across from one to the other.

However a rack is drawn, it is such a ladder. Pallets and labels make shorter ones inside it.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.importing.drawing.sizes import (
    APART,
    NEAT,
    ROUGH,
    SHALLOWEST_RACK,
    WIDEST_BAY,
    WIDEST_JOINT,
    DesignSizes,
    Slack,
)
from designer.importing.drawing.straight_lines import Grid, Parallels, bands, grids
from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import Complexes, Flags, Floats, Ints

_SHORTEST_RAIL = 0.5
_MOST_RAILS_INSIDE = 6  # Beams and pallet edges, between the two rails of a lane.
_WIDEST_BEAM = 0.14
# More crossings than this in one clump are a hatch or a ceiling grid, and would fill the memory.
_MOST_CROSSINGS = 3_000_000
_SMALL_OVERLAP = 0.1


@dataclass(frozen=True, eq=False)
class Lane:
    """Its middle is `at` a distance to the left of the axis through the origin along `heading`.

    `rungs` are the sorted distances along the axis of the lines across it, its ends included.
    The sides of pallets that overhang it are not among them, but are its `pallet_sides`.
    """

    heading: complex
    at: float
    depth: float
    rungs: Floats
    pallet_sides: Floats

    @property
    def length(self) -> float:
        return float(self.rungs[-1] - self.rungs[0])

    def corners(self, margin: float = 0.0) -> Complexes:
        start, end = self.rungs[0] - margin, self.rungs[-1] + margin
        half = self.depth / 2 + margin
        aside = self.at + np.array([-half, -half, half, half])
        corners: Complexes = (np.array([start, end, end, start]) + 1j * aside) * self.heading
        return corners

    def holds(self, places: Complexes, margin: float) -> Flags:
        turned = places * self.heading.conjugate()
        holds: Flags = np.abs(turned.imag - self.at) <= self.depth / 2 + margin
        holds &= (turned.real >= self.rungs[0] - margin) & (turned.real <= self.rungs[-1] + margin)
        return holds


@dataclass(frozen=True, eq=False)
class _Ladders(Columnar):
    """Possible lanes, whose rungs are rows `first` up to `last` of a table of rungs."""

    low_rail: Ints
    high_rail: Ints
    first: Ints
    last: Ints
    box: Floats  # (N, 4): start, low, end, high.


def lanes_in(ends: Complexes, sizes: DesignSizes) -> list[Lane]:
    """The lanes among one clump's (S, 2) segments."""
    lanes = _joined_lanes(ends, sizes)
    if len(lanes) < 3 or max(lane.length for lane in lanes) > 2 * WIDEST_BAY:
        return lanes
    # Many short lanes side by side may be long rows of separate boxes, read the wrong way.
    apart = _lanes_with(APART, ends, sizes)
    floor, floor_apart = (sum(e.length * e.depth for e in each) for each in (lanes, apart))
    return apart if 2 * len(apart) <= len(lanes) and floor_apart > 0.9 * floor else lanes


def _joined_lanes(ends: Complexes, sizes: DesignSizes) -> list[Lane]:
    neat = _lanes_with(NEAT, ends, sizes)
    is_left = np.ones(len(ends), dtype=bool)
    for lane in neat[:50]:
        is_left &= ~lane.holds(ends, WIDEST_JOINT).all(axis=1)
    if not is_left.any():
        return neat
    rough = _lanes_with(ROUGH, ends, sizes)
    gain = sum(lane.length for lane in rough) - sum(lane.length for lane in neat)
    return rough if gain > sizes.shortest_rack / 2 else neat


def _lanes_with(slack: Slack, ends: Complexes, sizes: DesignSizes) -> list[Lane]:
    lanes: list[Lane] = []
    for grid in grids(ends, slack, 2 * sizes.shortest_rack):
        more = _end_to_end(_lanes_of(grid, slack, sizes))
        if lanes and more:  # Crossed diagonals make ladders too, on top of the real ones.
            taken, new = (_shapes(each) for each in (lanes, more))
            clashing = set(shapely.STRtree(taken).query(new, "intersects")[0].tolist())
            more = [lane for number, lane in enumerate(more) if number not in clashing]
        lanes += more
    return lanes


def _shapes(lanes: list[Lane]) -> shapely.Geometry:
    corners = np.array([lane.corners(-_SMALL_OVERLAP) for lane in lanes])
    return shapely.polygons(np.stack([corners.real, corners.imag], axis=-1))


def _lanes_of(grid: Grid, slack: Slack, sizes: DesignSizes) -> list[Lane]:
    """Takes the longest ladder, drops those that overlap it, and so on, in both directions."""
    along, across = (lines[lines.length >= SHALLOWEST_RACK] for lines in (grid.along, grid.across))
    crossings = _crossings(along, across, slack)
    ways = [
        _Way(along, across, crossings, slack, sizes),
        _Way(across, along, crossings[::-1], slack, sizes),
    ]
    boxes = np.concatenate([ways[0].ladders.box, ways[1].ladders.box[:, [1, 0, 3, 2]]])
    waiting = np.argsort(-np.concatenate([way.merits() for way in ways]), kind="stable")
    tree = shapely.STRtree(shapely.box(*(boxes + _SMALL_OVERLAP * np.array([1, 1, -1, -1])).T))
    is_free = np.ones(len(boxes), dtype=bool)
    chosen: tuple[list[int], list[int]] = [], []
    for number in waiting.tolist():
        if not is_free[number]:
            continue
        is_turned = number >= len(ways[0].ladders)
        own = number - is_turned * len(ways[0].ladders)
        if not ways[is_turned].is_split(own):
            chosen[is_turned].append(own)
            is_free[tree.query(tree.geometries[number])] = False
    straight = ways[0].lanes(chosen[0], grid.heading)
    turned = ways[1].lanes(chosen[1], grid.heading * 1j)
    return straight + [replace(lane, at=-lane.at) for lane in turned]


def _crossings(along: Parallels, across: Parallels, slack: Slack) -> Ints:
    """(2, N) indices of the lines that cross or touch."""
    near = slack.ahead
    tree = shapely.STRtree(shapely.box(along.start - near, along.at, along.end + near, along.at))
    others = shapely.box(across.at, across.start - near, across.at, across.end + near)
    step = max(_MOST_CROSSINGS // max(len(along), 1), 1)
    parts, count = [np.empty((2, 0), dtype=np.intp)], 0
    for first in range(0, len(others), step):
        parts.append(tree.query(others[first : first + step])[::-1] + np.array([[0], [first]]))
        count += parts[-1].shape[1]
        if count > _MOST_CROSSINGS:
            return parts[0]
    return np.concatenate(parts, axis=1)


class _Way:
    """The ladders whose rails run one of a grid's two ways."""

    def __init__(
        self, rails: Parallels, rungs: Parallels, crossings: Ints, slack: Slack, sizes: DesignSizes
    ) -> None:
        self._rails, self._rungs, self._slack, self._sizes = rails, rungs, slack, sizes
        self._rail_lengths = rails.length
        rail, rung = crossings[:, self._rail_lengths[crossings[0]] >= _SHORTEST_RAIL]
        order = np.lexsort((rail, rung))
        rail, rung = rail[order], rung[order]
        self._end_rail_length = self._longer_end_rail(rail, rung)

        is_long = self._rail_lengths[rail] >= sizes.shortest_rack
        rail, rung = rail[is_long], rung[is_long]
        spans = []
        for step in range(1, _MOST_RAILS_INSIDE + 2):
            low, high = rail[:-step], rail[step:]
            depth = rails.at[high] - rails.at[low]
            fits = (depth >= SHALLOWEST_RACK) & (depth <= sizes.deepest_outline)
            spans.append(
                np.array([low, high, rung[step:]])[:, fits & (rung[step:] == rung[:-step])]
            )
        low, high, rung = np.concatenate(spans, axis=1)
        order = np.lexsort((rungs.at[rung], high, low))
        low, high, self._rung = low[order], high[order], rung[order]
        first = np.flatnonzero(run_starts(low, high))
        last = np.append(first[1:], len(low))[: len(first)] - 1
        low, high, places = low[first], high[first], rungs.at[self._rung]
        box = np.array([places[first], rails.at[low], places[last], rails.at[high]]).T
        is_long = box[:, 2] - box[:, 0] >= sizes.shortest_rack
        self.ladders = _Ladders(low, high, first, last, box)[is_long]

    def _longer_end_rail(self, rail: Ints, rung: Ints) -> Floats:
        """For each rung with a rail at both ends, the longer rail's length. Else infinity."""
        lengths = np.zeros((2, len(self._rungs)))
        for side, ends in enumerate((self._rungs.start, self._rungs.end)):
            is_end = np.abs(self._rails.at[rail] - ends[rung]) <= self._slack.ahead / 2 + 0.005
            np.maximum.at(lengths[side], rung[is_end], self._rail_lengths[rail[is_end]])
        return np.where(lengths.all(axis=0), lengths.max(axis=0), np.inf)

    def merits(self) -> Floats:
        """Length, mostly. The design's own depth counts double, and ties go to more rungs."""
        ladders, sizes = self.ladders, self._sizes
        length, depth = (ladders.box[:, 2:] - ladders.box[:, :2]).T
        rungs = ladders.last - ladders.first + 1
        # Of one line of pallets, or of all those behind one face.
        each = depth / np.array([[1], [sizes.deep]])
        deepest = sizes.load_depth + sizes.flue + 0.05
        is_expected = ((each > sizes.frame_depth - 0.12) & (each < deepest)).any(axis=0)
        merits: Floats = length * (1 + is_expected) * (1 + 0.01 * depth + 0.06 * (1 - 2 / rungs))
        return merits

    def is_split(self, number: int) -> bool:
        """Whether another rail runs down the ladder, making two lanes or a lane and a gap."""
        start, low, end, high = self.ladders.box[number]
        inner = slice(self.ladders.low_rail[number] + 1, self.ladders.high_rail[number])
        rails = self._rails
        shared = np.minimum(rails.end[inner], end) - np.maximum(rails.start[inner], start)
        is_clear = (rails.at[inner] > low + _WIDEST_BEAM) & (rails.at[inner] < high - _WIDEST_BEAM)
        return bool((is_clear & (shared > 0.95 * (end - start))).any())

    def lanes(self, chosen: list[int], heading: complex) -> list[Lane]:
        ladders = self.ladders[np.array(chosen, dtype=np.intp)]
        depths = (ladders.box[:, 3] - ladders.box[:, 1]).tolist()
        below, above = (
            dict(zip(rail.tolist(), depths, strict=True))
            for rail in (ladders.high_rail, ladders.low_rail)
        )
        lanes = []
        for number, depth in enumerate(depths):
            low, high = int(ladders.low_rail[number]), int(ladders.high_rail[number])
            # Between two racks, this may be a flue with spacers or an aisle with closed ends.
            if low in below and high in above:
                shallower, deeper = sorted((below[low], above[high]))
                if not 0.6 * shallower <= depth <= 1.3 * deeper:
                    continue
            at = float(self._rails.at[low]) + depth / 2
            rungs = self._rung[ladders.first[number] : ladders.last[number] + 1]
            lanes.append(Lane(heading, at, depth, *self._frame_rungs(rungs, low, high)))
        return lanes

    def _frame_rungs(self, rungs: Ints, low: int, high: int) -> tuple[Floats, Floats]:
        """The places of the frames' lines, and of the sides of overhanging pallets."""
        rails, places = self._rails, self._rungs.at[rungs]
        is_pallet = self._end_rail_length[rungs] < places[-1] - places[0] - WIDEST_JOINT
        is_pallet[[0, -1]] = False
        places, pallet_sides = places[~is_pallet], places[is_pallet]
        places = np.sort(np.append(places, self._inset_uprights(rungs, places, low, high)))
        if len(places) > 2:  # An end may have been left open.
            for ends, last in ((rails.start, places[0]), (rails.end, places[-1])):
                is_square = abs(ends[low] - ends[high]) <= self._slack.ahead
                if is_square and 3 * WIDEST_JOINT < abs(ends[low] - last) <= WIDEST_BAY:
                    places = np.sort(np.append(places, (ends[low] + ends[high]) / 2))
        return places, pallet_sides

    def _inset_uprights(self, rungs: Ints, places: Floats, low: int, high: int) -> Floats:
        """The places of lines that are close beside a rung, but stop short of the rails."""
        lines, front, back = self._rungs, self._rails.at[low], self._rails.at[high]
        is_inset = (lines.start > front - _WIDEST_BEAM) & (lines.end < back + _WIDEST_BEAM)
        is_inset[rungs] = False
        inset = lines[is_inset]
        at = inset.at[inset.length > 0.7 * (back - front)]
        nearest = places[np.searchsorted((places[1:] + places[:-1]) / 2, at)]
        is_beside: Flags = np.abs(nearest - at) < _WIDEST_BEAM / 2
        beside: Floats = at[is_beside]
        return beside


def _end_to_end(lanes: list[Lane]) -> list[Lane]:
    """Joins lanes that continue one another, as bays do whose beams stop at the uprights."""
    if not lanes:
        return []
    at, depth = np.array([(lane.at, lane.depth) for lane in lanes]).T
    in_line = defaultdict(list)
    for lane, *key in zip(lanes, bands(at, 0.06), bands(depth, 0.22), strict=True):
        in_line[lane.heading, *key].append(lane)
    chains: list[list[Lane]] = []
    for line in in_line.values():
        reached = -np.inf
        for lane in sorted(line, key=lambda lane: lane.rungs[0]):
            if lane.rungs[0] > reached + WIDEST_JOINT:
                chains.append([])
            chains[-1].append(lane)
            reached = lane.rungs[-1]
    return [
        replace(
            max(chain, key=lambda lane: lane.length),
            rungs=np.sort(np.concatenate([lane.rungs for lane in chain])),
            pallet_sides=np.sort(np.concatenate([lane.pallet_sides for lane in chain])),
        )
        for chain in chains
    ]
