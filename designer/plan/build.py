"""The one builder, which turns a layout into its floor plan."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from designer.model.errors import LayoutError, inside_key
from designer.model.geometry import Flags, Ints
from designer.model.history import SavedHistory
from designer.model.history_reading import HistoryReading
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.model.site import FLOWS, Door
from designer.patterns.aisles import AisleKind
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles
from designer.plan.checks.door_checks import door_checks
from designer.plan.checks.finding import CheckKind
from designer.plan.extent import extent_of, walls_of
from designer.plan.floor_plan import Doors, FloorPlan, shares_of
from designer.plan.network.closures import closures_of, shut_by_rows
from designer.plan.network.cutting import within_nodes, without_stretches
from designer.plan.network.door_runs import door_places, with_door_runs
from designer.plan.network.graph import Network, Stretches
from designer.plan.network.junctions import centre_lines, joined_up
from designer.plan.network.open_floor import with_open_floor
from designer.plan.racks.rows_in_plan import without_holes
from designer.plan.racks.standing import served_racks, standing_racks, storage_on
from designer.plan.solids import solids_of
from designer.plan.storage.standing import Standing, with_standing
from designer.plan.storage.today import with_todays_activity
from designer.plan.storage.zones import with_zones
from designer.plan.storage.zones_by_time import with_zones_by_time
from designer.plan.study import as_site

_NO_CHOICES = HistoryReading()


def measurable_plan(layout: Layout, progress: Progress = ignore_progress) -> FloorPlan:
    """A plan that can be measured. Raises `LayoutError` if the site lacks something for that."""
    plan = drawable_plan(layout, progress)
    if plan.lacks:
        blocked = [
            check.text for check in door_checks(plan) if check.kind == CheckKind.BLOCKED_DOOR
        ]
        raise LayoutError(plan.lacks.key, ". ".join([plan.lacks.problem, *blocked[:1]]).rstrip("."))
    return plan


def drawable_plan(layout: Layout, progress: Progress = ignore_progress) -> FloorPlan:
    """The plan with its zones, however much of the site is still to be drawn."""
    plan = unzoned_plan(layout, progress=progress)
    if plan.lacks or layout.storage.policy == "random":
        return plan
    if layout.storage.policy != "today":
        by_time = layout.storage.rank == "time" and layout.is_timed
        return with_zones_by_time(plan) if by_time else with_zones(plan)
    if layout.history and plan.racks.bays.any():
        return with_standing(plan, standing_of(layout))
    return with_todays_activity(plan, layout.storage.today) if layout.storage.today else plan


def standing_of(layout: Layout) -> Standing:
    """Where the moves of a layout's history fall on the site as built."""
    assert layout.history and layout.as_built
    # Opening and saving rewrite the table's path, which makes no difference here.
    history = layout.history.model_copy(update={"file": "", "reading": _NO_CHOICES})
    return _standing(history, layout.as_built)


@lru_cache(maxsize=2)  # Every design of a drag or a search has the same history.
def _standing(history: SavedHistory, as_built: Layout) -> Standing:
    with inside_key("as_built"):
        if (plan := unzoned_plan(as_built.model_copy(update={"history": history}))).lacks:
            raise plan.lacks
        return Standing.of(plan, history.places)


def has_open_floor(layout: Layout) -> bool:
    return layout.building.open_floor and not layout.is_study


def unzoned_plan(
    layout: Layout, draft: bool = False, progress: Progress = ignore_progress
) -> FloorPlan:
    """The plan under random storage. A `draft` skips the open floor, which is the slow part."""
    site = with_rows_served(as_site(layout))
    aisles, racks = site_aisles(site)
    joined = joined_up(aisles)
    aisles = joined.aisles
    # A study's walls are what is being designed, so they cut nothing.
    outline = None if layout.is_study else site.building.outline
    hard_walls = np.array(outline, dtype=float) if outline else None
    extent = extent_of(site, hard_walls, joined, racks)
    walls = walls_of(site, extent)
    solids = solids_of(site.obstacles, site.columns, walls, hard_walls is not None)
    progress(0.0)
    racks, lost = standing_racks(racks, joined, solids, site)

    progress(0.0)
    closures = closures_of(site, joined, racks, solids)
    whole = centre_lines(joined)
    closed = closures.stretches
    if site.rack_rows:
        closed = Stretches.joined(closed, shut_by_rows(site, aisles, racks.on_floor))
    network = without_stretches(whole, aisles, closed)
    ends = np.concatenate([network.first, network.second])
    progress(0.0)
    places = door_places(site.doors, solids, site.scale.metres)
    network, door_nodes = with_door_runs(network, site, places, racks.on_floor, solids)
    is_draft = draft and has_open_floor(layout)
    if has_open_floor(layout) and not draft and len(aisles) and len(places):
        stops = np.union1d(ends[ends < len(whole.nodes)], door_nodes)
        progress(0.0)
        network = with_open_floor(network, stops, aisles, racks.on_floor, solids, site, progress)
    if is_draft or not site.doors:
        in_use = np.ones(len(network.nodes), dtype=bool)
    else:
        in_use = _main_part(network, door_nodes, site.doors)
    progress(0.0)
    network, renumbered = within_nodes(network, in_use)

    whole_racks, cut_off = served_racks(racks, aisles, network, solids)
    racks, whole_of = without_holes(whole_racks)
    stretches, activity = storage_on(network, aisles, racks)
    return FloorPlan(
        site=site,
        walls=walls,
        solids=solids,
        joined=joined,
        closures=closures,
        racks=racks,
        whole_racks=whole_racks,
        whole_of=whole_of,
        cut_off=without_holes(cut_off)[0],
        lost=lost,
        network=network,
        stretches=stretches,
        activity=activity,
        doors=_doors_in_use(site, network, renumbered[door_nodes]),
        door_places=places,
        extent=extent,
        is_draft=is_draft,
        is_of_study=layout.is_study,
    )


def _main_part(network: Network, door_nodes: Ints, doors: Sequence[Door]) -> Flags:
    """The nodes of the connected part that trucks work in.

    That is the part with racks and doors both ways, or the busiest if there are several.
    """
    part = network.components()
    if not np.count_nonzero(part):
        return np.ones(len(part), dtype=bool)
    labels, part = np.unique(part, return_inverse=True)
    count = len(labels)
    is_storage = (network.kind == AisleKind.PICKING) & (part[network.first] == part[network.second])
    storage = np.bincount(part[network.first], network.length * is_storage, count)
    inbound, outbound = (
        np.bincount(part[door_nodes], shares_of(doors, role), count) for role in FLOWS
    )
    works = storage * inbound * outbound > 0
    has_doors = np.bincount(part[door_nodes], minlength=count) > 0
    traffic = (inbound + outbound).round(9)
    in_use: Flags = part == np.lexsort((storage, traffic, storage > 0, has_doors, works))[-1]
    return in_use


def _doors_in_use(site: Layout, network: Network, nodes: Ints) -> Doors:
    index = (nodes >= 0).nonzero()[0]
    doors = [site.doors[each] for each in index.tolist()]
    inbound, outbound = shares_of(doors, "inbound"), shares_of(doors, "outbound")
    return Doors(index, network.spots_at(nodes[index]), inbound, outbound)
