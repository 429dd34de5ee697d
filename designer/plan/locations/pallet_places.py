"""Locations: one pallet's width of a rack run, with all its levels."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from designer.model.errors import LayoutError
from designer.model.geometry import Flags, Floats, Ints, Point, counted_off, dot_product, norm
from designer.model.rack_rows import DRAFTING_NOISE
from designer.patterns.aisles import LEFT
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_scheme import scheme_codes
from designer.plan.network.graph import NetworkPoints


@dataclass(frozen=True, eq=False)
class Locations:
    """Bays count from the aisle's start, and sides are as seen driving in from there."""

    plan: FloorPlan
    run: Ints
    bay_of_run: Ints
    aisle: Ints
    bay: Ints
    on_left: np.ndarray
    corners: Floats
    spots: NetworkPoints
    positions: Ints

    def __len__(self) -> int:
        return len(self.aisle)

    @property
    def centres(self) -> Floats:
        return (self.corners[:, 0] + self.corners[:, 2]) / 2

    def code(self, index: int) -> str:
        """By the site's scheme, without the level."""
        return self._codes[index]

    @cached_property
    def _codes(self) -> list[str]:
        return scheme_codes(self.plan, self.run, self.bay_of_run)


def all_locations(plan: FloorPlan) -> Locations:
    return _locations(plan, *counted_off(plan.racks.bays))


def location_near(plan: FloorPlan, place: Point, reach: float = np.inf) -> Locations | None:
    """The one location nearest to a place, if its rack is within `reach`."""
    racks = plan.racks
    if not len(racks):
        return None
    origin = racks.corners[:, 0]
    sides = racks.corners[:, [1, 3]] - origin[:, None]
    shares = (((place - origin)[:, None] * sides).sum(axis=2) / (sides**2).sum(axis=2)).clip(0, 1)
    gaps = np.hypot(*(origin + (shares[:, :, None] * sides).sum(axis=1) - place).T)
    run = np.where(racks.bays > 0, gaps, np.inf).argmin(axis=0, keepdims=True)
    if not racks.bays[run[0]] or gaps[run[0]] > reach + 1e-9:
        return None
    bay = (shares[run, 0] * racks.length[run] / racks.bay_width[run]).astype(np.intp)
    return _locations(plan, run, np.minimum(bay, racks.bays[run] - 1))


def nearest_locations(
    plan: FloorPlan, places: Floats, level: Ints | None = None
) -> tuple[Locations, Floats]:
    """The location nearest to each of (N, 2) places, and how far away its rack is.

    Where racks stand above one another, it is the one that has the place's `level`, or the floor.
    """
    racks = plan.racks
    runs = np.flatnonzero(racks.bays)
    if not len(runs):
        raise LayoutError("racks", "are too short to hold a pallet")
    found, gaps = _nearest_shapes(shapely.polygons(racks.corners[runs]), places)
    run: Ints = runs[found]
    if racks.first_level[~racks.is_tunnel].any():
        level = np.zeros(len(run), dtype=np.intp) if level is None else level
        run = _at_levels(plan, places.reshape(-1, 2), level, run, gaps)
    along = dot_product(places - racks.corners[run, 0], plan.aisles.heading[racks.aisle[run]])
    bay = np.floor(along / racks.bay_width[run] + 1e-9).clip(0, racks.bays[run] - 1)
    return _locations(plan, run, bay.astype(np.intp)), gaps


def _at_levels(plan: FloorPlan, places: Floats, level: Ints, run: Ints, gaps: Floats) -> Ints:
    """Each `run` that lacks its `level` exchanged for one as near that has it, if there is one."""
    racks = plan.racks
    low, high = racks.first_level, racks.first_level + racks.levels
    level = np.minimum(level, high.max() - 1)
    is_wrong = (level < low[run]) | (level >= high[run])
    noise = 2 * DRAFTING_NOISE / plan.site.scale.metres
    run = run.copy()
    for wanted in np.unique(level[is_wrong]).tolist():
        if len(having := np.flatnonzero((low <= wanted) & (wanted < high) & (racks.bays > 0))):
            asked = np.flatnonzero(is_wrong & (level == wanted))
            found, apart = _nearest_shapes(shapely.polygons(racks.corners[having]), places[asked])
            is_as_near = apart <= gaps[asked] + noise
            run[asked[is_as_near]] = having[found[is_as_near]]
    return run


def spots_in_storage_aisles(plan: FloorPlan, places: Floats) -> NetworkPoints:
    """For each of (N, 2) places, the nearest point of an aisle that has racks."""
    network = plan.network
    edges = np.flatnonzero(np.isin(network.aisle, plan.racks.aisle))
    edge = edges[_nearest_shapes(shapely.linestrings(network.lines[edges]), places)[0]]
    along = dot_product(places - network.lines[edge, 0], network.heading[edge])
    return NetworkPoints(edge, along.clip(0, network.length[edge]))


def _nearest_shapes(shapes: np.ndarray, places: Floats) -> tuple[Ints, Floats]:
    """For each of (..., 2) places, the nearest shape's number and how far it is."""
    points = shapely.points(places.reshape(-1, 2))
    (_, found), gaps = shapely.STRtree(shapes).query_nearest(
        points, return_distance=True, all_matches=False
    )
    return found, gaps


def at_racks(plan: FloorPlan, places: Floats) -> Flags:
    """Whether each of (N, 2) places is in a rack, or in the aisle before it. NaN is neither."""
    flags: Flags = (np.abs(places).max(axis=1) < 1e9) & plan.racks.bays.any()
    if flags.any():
        locations, gaps = nearest_locations(plan, places[flags])
        width = plan.aisles.width[plan.racks.aisle[locations.run]]
        flags[flags] = gaps <= width / 2 + 1 / plan.site.scale.metres
    return flags


def levels_within(locations: Locations, level: Ints) -> Ints:
    """The nearest levels that these locations have."""
    racks = locations.plan.racks
    run = locations.run
    within: Ints = level.clip(racks.first_level[run], (racks.first_level + racks.levels - 1)[run])
    return within


def _locations(plan: FloorPlan, run: Ints, bay: Ints) -> Locations:
    racks = plan.racks
    width = racks.bay_width[run]
    return Locations(
        plan=plan,
        run=run,
        bay_of_run=bay,
        aisle=plan.aisles.number[racks.aisle[run]],
        bay=racks.bays_before[run] + bay + 1,
        on_left=racks.side[run] == LEFT,
        corners=racks.pieces(run, bay * width, (bay + 1) * width),
        spots=spots_in_racks(plan, run, (bay + 0.5) * width),
        positions=(racks.rows * racks.levels)[run],
    )


def locations_on(plan: FloorPlan, runs: Ints) -> Locations:
    which, bay = counted_off(plan.racks.bays[runs])
    return _locations(plan, runs[which], bay)


def spots_in_racks(
    plan: FloorPlan, run: Ints, along: Floats, deep: Floats | float = 0.5
) -> NetworkPoints:
    """Where a truck stops, `along` each run. `deep` is the share of a drive-in lane it enters."""
    racks = plan.racks
    aisle = racks.aisle[run]
    spots = plan.network.spots_on(aisle, racks.start[run] + along)
    lane = plan.aisles.width[aisle] / 2 + deep * racks.depth[run]
    aside = np.where(racks.drive_in[run], racks.side[run] * lane, 0.0)
    return replace(spots, aside=aside, truck=plan.truck_of_run[run])


def moved_far(plan: FloorPlan, places: Floats, spots: NetworkPoints) -> Flags:
    """Whether each of (N, 2) places is further from its spot than that aisle's racks reach."""
    deepest = np.zeros(len(plan.aisles))
    np.maximum.at(deepest, plan.racks.aisle, plan.racks.depth)
    # The last is for door runs, which are part of no aisle.
    reach = np.append(plan.aisles.width / 2 + deepest, 0) + 1 / plan.site.scale.metres
    is_far: Flags = (
        norm(places - plan.network.points(spots)) > reach[plan.network.aisle[spots.edge]]
    )
    return is_far
