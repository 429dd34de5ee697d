"""The room that a truck has where it turns into or out of a storage aisle."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from designer.model.columnar import Columnar
from designer.model.describe import the_truck
from designer.model.geometry import HAIR, Flags, Floats, Ints, box_round, counted_off, cross_product
from designer.model.rack_rows import DRAFTING_NOISE
from designer.model.units import size_text
from designer.patterns.aisles import LEFT, RIGHT, AisleKind
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import aisles_named
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NO_AISLE
from designer.plan.solids import Shapes, intrusions

# A way that leaves an aisle at under 30° needs no turn.
_LEAST_SINE = 0.499
# In metres. Room is measured this far in behind the faces, so that it takes in the racks' ends.
_BEHIND_THE_FACE = 0.15


@dataclass(frozen=True, eq=False)
class Turns(Columnar):
    """Places so far `along` a storage `aisle`, with the clear `room` there and what is `needed`."""

    aisle: Ints
    along: Floats
    needed: Floats
    room: Floats


def tight_turns(plan: FloorPlan) -> Turns:
    """Room is the clear floor past the racks' ends, whether or not it is drawn as an aisle."""
    turns = _turns(plan)
    if not len(turns):
        return turns
    solids = plan.solids.shapes
    # A cross aisle that is wide enough needs no measuring, unless something stands in it.
    is_suspect = turns.room < turns.needed - HAIR
    reach = _lines_through(plan, turns, 0, np.maximum(turns.room, turns.needed) / 2)
    is_suspect[intrusions(reach, plan.aisles.width[turns.aisle], solids).strip] = True
    if not len(turns := turns[is_suspect]):
        return turns
    things = np.concatenate([solids, shapely.polygons(_with_uprights(plan))])
    if plan.solids.walls is None and plan.site.building.outline:  # A study's walls cut nothing.
        walls = shapely.Polygon(plan.walls)
        things = np.append(things, walls.buffer(turns.needed.max() * 2).difference(walls))
    room = np.maximum(*(_room(plan, turns, side, things) for side in (LEFT, RIGHT)))
    noise = 2 * DRAFTING_NOISE / plan.site.scale.metres if plan.site.rack_rows else 4 * HAIR
    return Turns(turns.aisle, turns.along, turns.needed, room)[room < turns.needed - noise]


def _turns(plan: FloorPlan) -> Turns:
    """Where the network leaves storage aisles. `room` is the widest cross aisle there, or 0."""
    network, aisles, racks, site = plan.network, plan.aisles, plan.racks, plan.site
    needed = np.zeros(len(aisles))
    np.maximum.at(needed, racks.aisle, racks.of_spec(lambda spec: site.truck_for(spec).turning))
    edge = np.tile(np.arange(len(network.length)), 2)
    node = np.concatenate([network.first, network.second])
    aisle = network.aisle[edge]
    own = np.flatnonzero((aisle != NO_AISLE) & (needed[aisle] > 0)) if needed.any() else edge[:0]
    own = own[np.unique(node[own] * len(aisles) + aisle[own], return_index=True)[1]]
    order = np.argsort(node, kind="stable")
    first, after = (node[order].searchsorted(node[own], side) for side in ("left", "right"))
    turn, step = counted_off(after - first)
    other = edge[order[first[turn] + step]]
    sine = np.abs(cross_product(aisles.heading[aisle[own]][turn], network.heading[other]))
    leaves = (sine >= _LEAST_SINE) | (network.kind[other] == AisleKind.OPEN_FLOOR)
    is_aisle = np.isin(network.kind[other], (AisleKind.CROSS, AisleKind.PICKING))
    room = np.full(len(own), -1.0)
    np.maximum.at(room, turn[leaves], (aisles.width[network.aisle[other]] * is_aisle)[leaves])
    along = network.start[edge[own]] + network.length[edge[own]] * (own >= len(network.length))
    return Turns(aisle[own], along, needed[aisle[own]], room)[room >= 0]


def _span(turns: Turns, reach: Floats) -> Floats:
    """(N, 2): from `reach` before each turn to as far past it, along its aisle."""
    return turns.along[:, None] + reach[:, None] * (-1, 1)


def _lines_through(plan: FloorPlan, turns: Turns, aside: Floats | float, reach: Floats) -> Floats:
    return plan.aisles.places(turns.aisle[:, None], _span(turns, reach), np.reshape(aside, (-1, 1)))


def _with_uprights(plan: FloorPlan) -> Floats:
    racks = plan.whole_racks.on_floor
    overhang = racks.of_spec(lambda spec: spec.upright) / 2
    run = np.arange(len(racks))
    return np.concatenate(
        [racks.pieces(run, -overhang, racks.length + overhang), plan.cut_off.on_floor.corners]
    )


def _room(plan: FloorPlan, turns: Turns, side: int, things: Shapes) -> Floats:
    """The clear length along one side of each aisle, through each turn. It may exceed the need.

    One side is enough to swing out on, but each takes in the middle half of the aisle.
    """
    half = plan.aisles.width[turns.aisle] / 2
    width = 1.5 * half + _BEHIND_THE_FACE / plan.site.scale.metres
    aside = side * (width - half) / 2
    reach = turns.needed
    found = intrusions(_lines_through(plan, turns, aside, reach), width, things)
    middle = reach[found.strip]
    is_behind = found.start + found.end < 2 * middle

    def clear_between(which: Flags) -> tuple[Floats, Floats]:
        start, end = np.full(len(turns), -np.inf), np.full(len(turns), np.inf)
        np.maximum.at(start, found.strip[which & is_behind], found.end[which & is_behind])
        np.minimum.at(end, found.strip[which & ~is_behind], found.start[which & ~is_behind])
        return start, end

    start, end = clear_between(np.ones(len(found), dtype=bool))
    room: Floats = (end.clip(max=2 * reach) - start.clip(0)).clip(0)
    runs_past = np.minimum(middle - found.start, found.end - middle) > half[found.strip]
    room[found.strip[runs_past]] = 0
    # Floor beyond a post is no use if the post stands between it and the racks' ends.
    start, end = (
        each[found.strip] for each in clear_between(found.thing >= len(plan.solids.shapes))
    )
    is_before_racks = (
        (found.thing < plan.solids.outside) & (found.end > start) & (found.start < end)
    )
    gaps = np.minimum(found.start - start, end - found.end).clip(0)
    np.minimum.at(room, found.strip[is_before_racks], gaps[is_before_racks])
    return room


def turning_checks(plan: FloorPlan) -> Iterator[Check]:
    if not len(tight := tight_turns(plan)):
        return
    for kind, truck in enumerate(plan.site.all_trucks):
        is_its = np.isin(tight.aisle, plan.racks.aisle[plan.truck_of_run == kind])
        if not len(turns := tight[is_its & (tight.needed == truck.turning)]):
            continue
        room = size_text(round(turns.room.min(), 2), plan.units)
        yield Check(
            CheckKind.TIGHT_TURN,
            f"There is only {room} to turn into {aisles_named(plan, turns.aisle)}, "
            f"and {the_truck(truck)} needs {size_text(turns.needed[0], plan.units)}.",
            box_round(plan.aisles.pieces(turns.aisle, *_span(turns, turns.needed / 2).T)),
            float((1 - turns.room / turns.needed).sum()),
        )
