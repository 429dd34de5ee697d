"""Format 1's tables, which describe one block, as a study."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from designer.model.annotations import Project
from designer.model.changes import Changes
from designer.model.codes import CodeScheme
from designer.model.errors import LayoutError
from designer.model.layout import CENTRAL_PD, Layout
from designer.model.racks import OwnRacks, RackCosts, Racks
from designer.model.trucks import Truck
from designer.model.work import FLEET_KEYS

BLOCK_TABLES = ("aisles", "cross_aisles")
NEWER_OPERATIONS = {
    "floor_cost",
    "picks_per_trip",
    "pick_share",
    "confirmed",
    "minimise",
    *FLEET_KEYS,
}
RACK_KEYS = {"pallet_width", "levels", "deep"}


def study_data(tables: Mapping[str, Any]) -> dict[str, Any]:
    """Format 1's tables as a study's, not yet validated. Any obstacle in an aisle closes it."""
    data = {key: value for key, value in tables.items() if key not in BLOCK_TABLES}
    for key in ("blocks", "doors", "drawn_aisles", "rack_rows"):
        if key in data:
            raise LayoutError(key, "belong to format = 2, where [aisles] is written as a block")
    if data.get("pd_points") == []:
        raise LayoutError("pd_points", 'need an inbound point: role "inbound" or "both"')
    is_obstructed = bool(data.get("obstacles") or data.get("columns"))
    defaults = {"pd_points": CENTRAL_PD, "truck": {"needs_whole_aisle": is_obstructed}}
    block = {key: tables[key] for key in BLOCK_TABLES if key in tables}
    return defaults | data | {"blocks": [block]}


def fits_format_1(layout: Layout) -> bool:
    """Whether format 1's keys say all that there is to say about this design."""
    if not layout.is_study:
        return False
    block = layout.blocks[0]
    is_obstructed = bool(layout.obstacles or layout.columns)
    placed = (block, *layout.pd_points, *layout.obstacles)
    underlay = layout.underlay
    newer_keys = [
        block.racks != OwnRacks() or block.aisles.side_aisles,
        layout.truck != Truck(needs_whole_aisle=is_obstructed) or layout.trucks,
        layout.racks != Racks(**layout.racks.model_dump(include=RACK_KEYS))
        or layout.racks.deep > 2,
        layout.storage.rank != "distance",
        layout.building.clear_height or layout.building.door_apron is not None,
        layout.building.name or layout.building.locked or not layout.building.open_floor,
        any(each.name for each in (block, *layout.pd_points)),
        any(each.locked or each.hidden for each in placed),
        layout.storage.today or layout.storage.policy == "today" or layout.history,
        layout.operations.model_dump(include=NEWER_OPERATIONS, exclude_defaults=True),
        layout.locations != CodeScheme() or block.aisle_numbers,
        layout.notes or layout.dimensions or layout.rack_costs != RackCosts(),
        layout.project != Project() or layout.changes != Changes(),
        underlay and (underlay.rotation or underlay.page > 1),
        underlay and (underlay.hidden or underlay.hidden_layers),
        any(each.outline for each in layout.obstacles),
    ]
    return not any(newer_keys) and all(map(fits_format_1, layout.pinned))


@contextmanager
def in_format_1_keys() -> Iterator[None]:
    """Errors about the one block name its keys as format 1 does."""
    try:
        yield
    except LayoutError as error:
        raise LayoutError(error.key.removeprefix("blocks[1]."), error.problem) from None
