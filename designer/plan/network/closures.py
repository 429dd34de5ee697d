"""Stretches of aisle that a truck cannot get through."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from designer.model.columnar import Columnar
from designer.model.geometry import HAIR, Floats, Ints, left_of, strips
from designer.model.layout import Layout
from designer.model.rack_rows import is_gap
from designer.patterns.aisles import NO_ROW, AisleKind, AisleLines, RackRuns
from designer.plan.network.graph import Stretches
from designer.plan.network.junctions import JoinedAisles
from designer.plan.network.slits import slits_between
from designer.plan.network.truck_needs import truck_needs
from designer.plan.solids import Intrusions, Shapes, Solids, intrusions


@dataclass(frozen=True, eq=False)
class Closures(Columnar):
    """`culprit` is a number among `Solids.shapes`, and it takes `reach` of the aisle's width."""

    aisle: Ints
    start: Floats
    end: Floats
    culprit: Ints
    reach: Floats

    @staticmethod
    def by(found: Intrusions) -> "Closures":
        reach = found.high - found.low + HAIR
        return Closures(found.strip, found.start, found.end, found.thing, reach)

    @property
    def stretches(self) -> Stretches:
        return Stretches(self.aisle, self.start, self.end)


def closures_of(site: Layout, joined: JoinedAisles, racks: RackRuns, solids: Solids) -> Closures:
    aisles = joined.aisles
    found = intrusions(aisles.lines, aisles.width, solids.shapes)
    if not len(found):
        return Closures.by(found)
    is_wall = found.thing == solids.outside
    trucks = truck_needs(site, aisles, racks)
    closes_outright = ~is_wall & trucks.whole_aisle[found.strip]
    closures = [Closures.by(found[closes_outright])]
    found = found[~closes_outright]
    shapes = found.shape
    if not joined.are_square:
        # Past the centre line that an aisle meets at a slant, a truck is in the other aisle.
        own_floors = shapely.make_valid(shapely.polygons(joined.floors[found.strip]))
        shapes = shapely.intersection(own_floors, shapes)
    found = found[shapely.area(shapes) > HAIR**2]
    needs = np.minimum(trucks.width, aisles.width) - 8 * HAIR
    # A box that stands square in an aisle, with no room on either side, closes just its length.
    is_box = shapely.area(found.shape) > (found.end - found.start) * (found.high - found.low) - 1e-9
    room = aisles.width[found.strip] / 2 - np.minimum(found.high, -found.low)
    is_plug = is_box & (room < needs[found.strip] - HAIR)
    is_plugged = np.bincount(found.strip, ~is_plug)[found.strip] == 0
    closures.append(Closures.by(found[is_plugged]))
    for aisle in np.unique(found.strip[~is_plugged]).tolist():
        inside = found[found.strip == aisle]
        given_width = float(trucks.given_width[aisle])
        closures.append(_too_narrow(aisles, aisle, inside, needs[aisle], given_width))
    if is_wall.any():  # A truck may steer round an obstacle, but the centre line stays indoors.
        hairlines = np.full(len(aisles), 4 * HAIR)
        beyond = shapely.buffer(solids.shapes[solids.outside :], -4 * HAIR, join_style="mitre")
        outdoors = intrusions(aisles.lines, hairlines, beyond)
        closures.append(Closures.by(replace(outdoors, thing=outdoors.thing + solids.outside)))
    return Closures.joined(*closures)


def shut_by_rows(site: Layout, aisles: AisleLines, racks: RackRuns) -> Stretches:
    """Where rows stand too close together for a truck, or across the joint between two aisles."""
    first = np.count_nonzero((aisles.owner < len(site.blocks)) & (aisles.kind != AisleKind.JOINT))
    shut = [
        (first + index, *stretch)
        for index, aisle in enumerate(site.drawn_aisles)
        if is_gap(aisle)
        for stretch in aisle.shut
    ]
    aisle, start, end = np.array(shut, dtype=float).reshape(-1, 3).T
    narrow = Stretches(aisle.astype(np.intp), start, end)
    if not len(joints := np.flatnonzero(aisles.kind == AisleKind.JOINT)):
        return narrow
    rows = np.asarray(shapely.polygons(racks.corners[racks.row != NO_ROW]))
    found = intrusions(aisles.lines[joints], np.full(len(joints), 4 * HAIR), rows)
    return Stretches.joined(narrow, Stretches(joints[found.strip], found.start, found.end))


def _with_slits(aisle: AisleLines, found: Intrusions, truck_width: float) -> Intrusions:
    """The things in one aisle, and a thin shape across each slit between them.

    Gaps are otherwise measured square to the aisle, which misses those between staggered things.
    """
    lines = slits_between(found.shape, truck_width)
    thin = np.asarray(shapely.polygons(strips(lines, HAIR / 2)))
    slits = intrusions(aisle.lines, aisle.width, thin)
    beside = found[STRtree(found.shape).nearest(slits.shape)]
    return Intrusions.joined(found, replace(slits, strip=beside.strip, thing=beside.thing))


def _too_narrow(
    aisles: AisleLines, aisle: int, found: Intrusions, need: float, given_width: float
) -> Closures:
    """Where no gap of `need` leads past the things that stand in one aisle."""
    half = float(aisles.width[aisle]) / 2
    length = float(aisles.length[aisle])
    if max(half - found.high.max(), found.low.min() + half) >= need:
        return Closures.by(found[:0])
    if given_width:
        found = _with_slits(aisles[[aisle]], found, given_width)
    origin, heading = aisles.lines[aisle, 0], aisles.heading[aisle]
    axes = np.stack([heading, left_of(heading)], axis=1)
    shapes = shapely.transform(found.shape, lambda places: (places - origin) @ axes)
    room = half - need / 2
    # Where the middle of the truck can be, in the aisle's own coordinates.
    free = shapely.box(0, -room, length, room).difference(_widened(shapes, need / 2))
    ways = sorted(way.bounds[::2] for way in shapely.get_parts(free) if way.area > 0)
    gaps = []
    reached = 0.0
    for begin, finish in [*ways, (length, np.inf)]:
        # Two ways that overlap without joining are as good as a gap between them.
        if finish > reached and abs(begin - reached) > HAIR:
            gaps.append(sorted((begin, reached)))
        reached = max(reached, finish)
    start, end = np.reshape(gaps, (-1, 2)).T
    gap, thing = np.nonzero((start[:, None] < found.end) & (end[:, None] > found.start))
    closures = Closures.by(found[thing])
    return replace(
        closures,
        start=np.maximum(start[gap], closures.start),
        end=np.minimum(end[gap], closures.end),
    )


def _widened(shapes: Shapes, by: float) -> BaseGeometry:
    """The area that the shapes cover when moved up to `by` each way along y."""
    rings = [shapely.get_coordinates(shape.exterior) for shape in shapes]
    sides = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    sides = sides[np.abs(sides[:, 0, 0] - sides[:, 1, 0]) > 1e-9]
    swept = np.concatenate([sides - (0, by), sides[:, ::-1] + (0, by)], axis=1)
    return shapely.union_all([*shapes, *shapely.polygons(swept)], grid_size=1e-9)
