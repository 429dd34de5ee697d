"""Every check of a floor plan, with those about its aisles and racks."""

from collections.abc import Iterator
from operator import attrgetter

import numpy as np
import shapely
from shapely import Polygon, STRtree

from designer.model.geometry import HAIR, Ints, box_round, norm
from designer.model.layout import Layout
from designer.model.quantities import in_screen_words
from designer.model.rack_rows import DRAFTING_NOISE
from designer.model.units import counted, size_text
from designer.patterns.aisles import NO_ROW, RackRuns
from designer.plan.checks.access_checks import access_checks
from designer.plan.checks.door_checks import door_checks
from designer.plan.checks.equipment_checks import equipment_checks
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import aisles_named, culprit_name, racks_named
from designer.plan.checks.row_checks import empty_rows, why_rows_are_cut_off
from designer.plan.checks.through_traffic import through_traffic
from designer.plan.checks.turning import turning_checks
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.closures import Closures
from designer.plan.network.slits import slits_between
from designer.plan.network.truck_needs import truck_needs
from designer.plan.solids import intrusions
from designer.plan.study import StudyFrame

# Racks are too shallow below this depth a pallet, in metres, or this share of its width.
_LEAST_DEPTH, _LEAST_DEPTH_A_WIDTH = 0.6, 0.75
# In metres. A traced wall is no truer than this.
_LEAST_IN_A_WALL = 0.05


def checks_of(layout: Layout, plan: FloorPlan) -> list[Check]:
    checks = [Check(CheckKind.INCOMPLETE, in_screen_words(plan.lacks))] if plan.lacks else []
    for finder in (
        _closed_aisles,
        _aisles_in_walls,
        _narrow_gaps,
        _lost_racks,
        _overlaps,
        _shallow_racks,
        empty_rows,
        equipment_checks,
        turning_checks,
        through_traffic,
        access_checks,
        door_checks,
    ):
        checks += finder(plan)
    return checks + list(_study_checks(layout, plan) if layout.is_study else [])


def _closed_aisles(plan: FloorPlan) -> Iterator[Check]:
    site, solids, closures = plan.site, plan.solids, plan.closures
    if not len(closures):
        return

    needs = truck_needs(site, plan.aisles, RackRuns.joined(plan.whole_racks, plan.cut_off))

    def check(closed: Closures, text: str) -> Check:
        floors = plan.aisles.pieces(closed.aisle, closed.start, closed.end)
        return Check(CheckKind.CLOSED_AISLE, text, box_round(floors))

    for culprit in np.unique(closures.culprit[~solids.is_column(closures.culprit)]).tolist():
        closed = closures[closures.culprit == culprit]
        text = f"{culprit_name(plan, culprit)} closes {aisles_named(plan, closed.aisle)}."
        room = plan.aisles.width[closed.aisle] - closed.reach
        if (
            needs.whole_aisle[closed.aisle].all()
            and culprit != solids.outside
            and (room >= needs.width[closed.aisle]).all()
        ):
            reach = size_text(max(closed.reach.max(), 0.01), plan.units)
            text += f" It reaches only {reach} in, but the truck is set to need the whole aisle."
        yield check(closed, text)
    if len(columns := blocking_columns(plan)):
        closed = closures[np.isin(closures.culprit, columns)]
        named = aisles_named(plan, closed.aisle)
        verb = "closes" if len(columns) == 1 else "close"
        yield check(
            closed, f"{counted(len(columns), 'column')}, ringed on the drawing, {verb} {named}."
        )


def _aisles_in_walls(plan: FloorPlan) -> Iterator[Check]:
    """Aisles that lie along a wall and partly beyond it, but still let a truck through."""
    aisles, solids, closures = plan.aisles, plan.solids, plan.closures
    if solids.walls is None:
        return
    found = intrusions(aisles.lines, aisles.width, solids.shapes[solids.outside :])
    taken = found.high - found.low
    # A corner of an aisle that ends at a slant to the wall takes none of its width.
    is_alongside = found.end - found.start > aisles.width[found.strip]
    is_open = ~np.isin(found.strip, closures.aisle[closures.culprit == solids.outside])
    is_narrowed = is_alongside & is_open & (taken * plan.site.scale.metres > _LEAST_IN_A_WALL)
    if is_narrowed.any():
        found, taken = found[is_narrowed], taken[is_narrowed]
        yield Check(
            CheckKind.AISLE_IN_WALL,
            f"A wall takes {size_text(taken.max(), plan.units)} of the width of "
            f"{aisles_named(plan, found.strip)}.",
            box_round(shapely.get_coordinates(found.shape)),
            float((taken / aisles.width[found.strip]).sum()),
        )


def _narrow_gaps(plan: FloorPlan) -> Iterator[Check]:
    """A clear aisle stays open however narrow it is, even through a gap that no truck fits."""
    width = plan.site.widest_truck.width or 0
    edges = plan.network.on_aisles.edge
    if not len(narrow := np.flatnonzero(plan.aisles.width[edges] < width - 16 * HAIR)):
        return
    slits = slits_between(plan.solids.shapes, width)
    lines = STRtree(shapely.linestrings(plan.network.lines[narrow]))
    slit, line = lines.query(shapely.linestrings(slits), "crosses")
    if len(slit):
        gap = size_text(round(norm(slits[slit, 1] - slits[slit, 0]).min(), 2), plan.units)
        yield Check(
            CheckKind.NARROW_GAP,
            f"Routes follow {aisles_named(plan, edges[narrow[line]])} through a gap of {gap}, "
            f"but the truck is {size_text(width, plan.units)} wide.",
            box_round(slits[slit]),
        )


def blocking_columns(plan: FloorPlan) -> Ints:
    """The columns that close an aisle, as numbers among the solids. None in an obstacle counts."""
    solids = plan.solids
    culprits = plan.closures.culprit
    if not len(columns := culprits[solids.is_column(culprits)]):
        return columns
    columns = np.unique(columns)
    obstacles = STRtree(solids.shapes[: len(solids.obstacles)])
    return np.delete(columns, obstacles.query(solids.shapes[columns], "intersects")[0])


def _lost_racks(plan: FloorPlan) -> Iterator[Check]:
    if len(plan.cut_off) and (count := plan.cut_off.positions) and not plan.lacks:
        yield Check(
            CheckKind.RACKS_CUT_OFF,
            f"No truck can reach {counted(count, 'pallet position')} and return. "
            "They are marked on the drawing, and left out of every figure."
            f"{why_rows_are_cut_off(plan)}",
            box_round(plan.cut_off.corners),
        )
    lost = plan.lost
    if len(lost.to_walls) and (count := lost.to_walls.positions):
        yield Check(
            CheckKind.RACKS_OUTSIDE,
            f"Racks run through the walls, which leaves out {counted(count, 'pallet position')}.",
            box_round(lost.to_walls.corners),
            count / (count + plan.racks.positions),
        )
    if len(lost.to_aisles) and (count := lost.to_aisles.positions):
        own, others = aisles_named(plan, lost.to_aisles.aisle), aisles_named(plan, lost.aisles)
        where = "each other's aisles" if own == others else others
        yield Check(
            CheckKind.RACKS_IN_AISLE,
            f"Racks of {own} stand in {where}, "
            f"which leaves out {counted(count, 'pallet position')}.",
            box_round(lost.to_aisles.corners),
            count / (count + plan.racks.positions),
        )


def _overlaps(plan: FloorPlan) -> Iterator[Check]:
    site = plan.site
    racks = plan.whole_racks[~plan.whole_racks.is_tunnel]
    noise = (racks.row != NO_ROW) * (DRAFTING_NOISE / site.scale.metres)
    if len(site.blocks) > 1 or any(aisle.racks for aisle in site.drawn_aisles):
        # A block's own runs never overlap, but two runs of one drawn aisle may.
        owner = plan.aisles.owner[racks.aisle]
        owner = np.where(owner < len(site.blocks), owner, -1 - np.arange(len(racks)))
        shapes = np.asarray(shapely.polygons(racks.corners))
        found = intrusions(racks.middles, racks.depth, shapes, (owner, owner))
        allowed = 2 * np.maximum(noise[found.strip], noise[found.thing])
        # Rows in line may overlap at their ends by less than would put two pallets in one place.
        slot = np.minimum(racks.bay_width[found.strip], racks.bay_width[found.thing])
        is_real = found.end - found.start > (allowed > 0) * slot / 4
        is_real &= found.high - found.low > allowed + 10 * HAIR
        tops = racks.first_level + racks.levels
        for one, other in [(found.strip, found.thing), (found.thing, found.strip)]:
            is_real &= racks.first_level[one] < tops[other]
        if len(found := found[is_real]):
            named = racks_named(plan, racks[found.strip])
            text = f"{named} overlap, so some pallets are counted twice."
            yield Check(
                CheckKind.RACKS_OVERLAP, text, box_round(shapely.get_coordinates(found.shape))
            )
    areas = np.array([Polygon(area.corners) for area in site.staging], dtype=object)
    found = intrusions(racks.middles, racks.depth - 2 * noise, areas)
    if len(found := found[found.end - found.start > noise[found.strip]]):
        text = f"{racks_named(plan, racks[found.strip])} stand in a staging area."
        place = box_round(shapely.get_coordinates(found.shape))
        share = float(shapely.area(found.shape).sum() / shapely.area(areas).sum())
        yield Check(CheckKind.RACKS_IN_STAGING, text, place, share)


def _shallow_racks(plan: FloorPlan) -> Iterator[Check]:
    racks = plan.racks
    least = np.minimum(
        _LEAST_DEPTH / plan.site.scale.metres, _LEAST_DEPTH_A_WIDTH * racks.bay_width
    )
    least = np.where((given := racks.of_spec(attrgetter("load_depth"))) > 0, given, least)
    noise = (racks.row != NO_ROW) * (DRAFTING_NOISE / plan.site.scale.metres)
    if (is_thin := (racks.depth + noise) / racks.rows < least - HAIR).any():
        thin = racks[is_thin]
        worst = (thin.depth / thin.rows).argmin()
        yield Check(
            CheckKind.SHALLOW_RACKS,
            f"{racks_named(plan, thin)} are too shallow for their pallets: "
            f"{size_text(thin.depth[worst], plan.units)} for {thin.rows[worst]} deep.",
            box_round(thin.corners),
        )


def _study_checks(layout: Layout, plan: FloorPlan) -> Iterator[Check]:
    places = {tuple(place) for place in plan.door_places.round(6).tolist()}
    if len(places) < len({(each.x, each.y) for each in layout.pd_points}):
        yield Check(
            CheckKind.DOORS_TOGETHER,
            "Some P&D points fall on one place, as no cross aisle runs along their wall. "
            "A dock aisle keeps them apart.",
            box_round(plan.door_places),
        )
    for excess, word in zip(StudyFrame(layout).overruns, ("wide", "deep"), strict=True):
        if excess:
            size = size_text(max(excess, 0.01), plan.units)
            yield Check(
                CheckKind.OVERRUN, f"The design is {size} too {word} for the building.", plan.bounds
            )
