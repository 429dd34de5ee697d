"""Floor that trucks need: before pallets, inside doors, and on both sides of an opening."""

from collections.abc import Iterator

import numpy as np
import shapely

from designer.model.geometry import HAIR, Flags, Floats, box_round, left_of
from designer.model.layout import Layout
from designer.model.units import counted, place_text, size_text
from designer.patterns.aisles import LEFT, RIGHT, RackRuns
from designer.patterns.names import name_of
from designer.patterns.rows.aisles import ORDINARY_AISLE
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import aisles_named, culprit_name, few_listed
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import Stretches
from designer.plan.network.intervals import subtracted
from designer.plan.openings import Openings, openings_of
from designer.plan.solids import intrusions


def access_checks(plan: FloorPlan) -> Iterator[Check]:
    yield from _blocked_positions(plan)
    yield from _racks_near_doors(plan)
    yield from _racks_at_openings(plan)


def _blocked_positions(plan: FloorPlan) -> Iterator[Check]:
    blocked = plan.blocked
    if not blocked.positions:
        return
    is_column = plan.solids.is_column(blocked.solids)
    names = [counted(int(is_column.sum()), "column")] if is_column.any() else []
    names += dict.fromkeys(culprit_name(plan, each) for each in blocked.solids[~is_column].tolist())
    verb = "stands" if len(blocked.solids) == 1 else "stand"
    yield Check(
        CheckKind.BLOCKED_POSITIONS,
        f"{few_listed(names)} {verb} in {aisles_named(plan, blocked.racks.aisle)}, in the way of "
        f"{counted(blocked.positions, 'pallet position')}.",
        box_round(blocked.racks.corners),
    )


def _standing(plan: FloorPlan) -> RackRuns:
    return RackRuns.joined(plan.whole_racks, plan.cut_off)


def floor_kept_at_doors(plan: FloorPlan) -> Floats:
    """How near any rack comes to each door. Infinite where there are no racks."""
    kept = np.full(len(plan.door_places), np.inf)
    if len(corners := _standing(plan).corners) and len(kept):
        tree = shapely.STRtree(shapely.polygons(corners))
        (door, _), gaps = tree.query_nearest(shapely.points(plan.door_places), return_distance=True)
        kept[door] = gaps
    return kept


def _racks_near_doors(plan: FloorPlan) -> Iterator[Check]:
    if not (apron := plan.site.building.door_apron):
        return
    kept = floor_kept_at_doors(plan)
    if len(doors := np.flatnonzero(kept < apron - HAIR)):
        names = few_listed([name_of(plan.site, "doors", door) for door in doors.tolist()])
        nearest = size_text(np.floor(kept.min() * 100 + 1e-6) / 100, plan.units)
        places = plan.door_places[doors]
        yield Check(
            CheckKind.RACKS_NEAR_DOOR,
            f"Racks come within {nearest} of {names}, where they should keep "
            f"{size_text(apron, plan.units)} away.",
            box_round([places - apron, places + apron]),
        )


def room_at_openings(site: Layout) -> float:
    """How far from an opening racks must keep, for a truck to turn after coming through it."""
    given = min(filter(None, (truck.turning for truck in site.all_trucks)), default=None)
    return given or ORDINARY_AISLE / site.scale.metres


def are_clear_of_racks(plan: FloorPlan, openings: Openings) -> Flags:
    """Whether a truck's working aisle, or the whole opening, is clear on both sides of each."""
    site, width = plan.site, openings.width
    is_clear = np.ones(len(openings), dtype=bool)
    if not len(openings):
        return is_clear
    depth = room_at_openings(site)
    given = min(filter(None, (truck.working_aisle for truck in site.all_trucks)), default=depth)
    racks = np.asarray(shapely.polygons(_standing(plan).on_floor.corners))
    aside = left_of(openings.lines[:, 1] - openings.lines[:, 0]) / width[:, None]
    for side in (LEFT, RIGHT):
        lines = openings.lines + (side * aside * (openings.thick + depth)[:, None] / 2)[:, None]
        found = intrusions(lines, np.full(len(openings), depth), racks)
        gaps = subtracted(width, Stretches(found.strip, found.start, found.end))
        widest = np.zeros(len(openings))
        np.maximum.at(widest, gaps.edge, gaps.length)
        is_clear &= widest >= np.minimum(width, given) - 4 * HAIR
    return is_clear


def _racks_at_openings(plan: FloorPlan) -> Iterator[Check]:
    openings = openings_of(plan.solids, plan.site.scale.metres)
    if len(barred := openings[~are_clear_of_racks(plan, openings)]):
        depth = room_at_openings(plan.site)
        places = few_listed([place_text(each) for each in barred.lines.mean(axis=1).round(1)])
        yield Check(
            CheckKind.BARRED_OPENING,
            f"Racks stand in the way of the {'opening' if len(barred) == 1 else 'openings'} at "
            f"{places}. A truck needs {size_text(depth, plan.units)} on each side.",
            box_round(barred.floors(depth)),
        )
