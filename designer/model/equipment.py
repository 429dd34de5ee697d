"""Typical pallets, racks and trucks, as starting values.

docs/reference/racks-and-trucks.md has the sources.
Lengths are in metres and speeds in metres a second.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from designer.model import block_edits, edits
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.rack_sizes import top_of_loads
from designer.model.rack_systems import SYSTEMS, RackSystem
from designer.model.racks import OwnRacks
from designer.model.truck_kinds import free_name, with_kind_added, with_kind_changed
from designer.model.truck_names import racks_tables
from designer.model.typed import INCH

_LANE_GAP = 0.075
_BEAM_DEPTH = 0.125
_UNDER_THE_ROOF = 0.5


@dataclass(frozen=True)
class Pallet:
    """`width` faces the aisle in a selective rack."""

    name: str
    width: float
    depth: float
    beam_length: float
    pallets_per_bay: int
    upright_width: float = 0.1
    frame_depth: float = 1.1
    flue: float = 0.1
    load_height: float = 1.5


PALLETS = {
    "eur": Pallet("EUR, 800 × 1200 mm", 0.8, 1.2, 2.7, 3),
    "industrial": Pallet("Industrial, 1000 × 1200 mm", 1.0, 1.2, 2.225, 2),
    "north-american": Pallet(
        "North American, 48 × 40 in",
        width=40 * INCH,
        depth=48 * INCH,
        beam_length=96 * INCH,
        pallets_per_bay=2,
        upright_width=3 * INCH,
        frame_depth=42 * INCH,
        flue=6 * INCH,
        load_height=54 * INCH,
    ),
}


def _km_an_hour(speed: float) -> float:
    return round(speed / 3.6, 3)


# The keys of a layout's `truck` table. Sites usually limit travel to 10 km/h, whatever the truck
# could do.
TRUCKS: dict[str, dict[str, Any]] = {
    "counterbalance": {
        "name": "Counterbalance truck",
        "width": 1.15,
        "working_aisle": 3.6,
        "top_lift": 6.5,
        "mast_height": 2.9,
        "acceleration": 1.0,
        "speed_loaded": _km_an_hour(10),
        "speed_empty": _km_an_hour(10),
        "lift_loaded": 0.43,
        "lift_empty": 0.6,
        "lower_loaded": 0.5,
        "lower_empty": 0.5,
    },
    "reach": {
        "name": "Reach truck",
        "width": 1.27,
        "working_aisle": 2.8,
        "top_lift": 13,
        "mast_height": 5.0,
        "acceleration": 1.0,
        "speed_loaded": _km_an_hour(10),
        "speed_empty": _km_an_hour(10),
        "lift_loaded": 0.38,
        "lift_empty": 0.64,
        "lower_loaded": 0.55,
        "lower_empty": 0.55,
    },
    "narrow-aisle": {
        "name": "Narrow-aisle truck",
        "width": 1.5,
        "working_aisle": 1.8,
        "turning_aisle": 4.5,
        "top_lift": 16,
        "mast_height": 6.5,
        "acceleration": 0.5,
        "speed_loaded": _km_an_hour(10),
        "speed_empty": _km_an_hour(10),
        "lift_loaded": 0.45,
        "lift_empty": 0.5,
        "lower_loaded": 0.45,
        "lower_empty": 0.45,
        "lifts_while_driving": True,
    },
    "pallet-truck": {
        "name": "Pallet truck",
        "width": 0.75,
        "working_aisle": 2.4,
        "top_lift": 0,
        "mast_height": 1.4,
        "acceleration": 0.6,
        "speed_loaded": _km_an_hour(4.5),
        "speed_empty": _km_an_hour(5.5),
    },
    "order-picker": {
        "name": "Low order picker",
        "width": 0.85,
        "working_aisle": 1.4,
        "top_lift": 1.8,
        "mast_height": 1.5,
        "acceleration": 1.0,
        "speed_loaded": _km_an_hour(8),
        "speed_empty": _km_an_hour(10),
    },
}


def _rack_keys(system: RackSystem, pallet: Pallet) -> dict[str, Any]:
    kind = SYSTEMS[system]
    keys: dict[str, Any] = {
        "system": system,
        "deep": kind.deep,
        "drive_in": kind.drive_in,
        "load_height": pallet.load_height,
        "beam_depth": _BEAM_DEPTH,
        "beam_length": pallet.beam_length,
        "pallets_per_bay": pallet.pallets_per_bay,
        "upright_width": pallet.upright_width,
        "frame_depth": pallet.frame_depth,
        "pallet_depth": pallet.depth,
        "flue": pallet.flue,
    }
    lane = {"pallets_per_bay": 1, "frame_depth": None, "flue": 0.05}
    if kind.drive_in and kind.has_steel:
        # The long side faces the truck, so that the pallet spans the rails.
        keys |= lane | {"beam_length": pallet.depth + 2 * _LANE_GAP, "pallet_depth": pallet.width}
    elif not kind.has_steel:
        keys |= lane | {
            "beam_length": pallet.width + 2 * _LANE_GAP,
            "upright_width": 0,
            "beam_depth": 0,
        }
    elif not kind.holds_pallets:
        keys |= {
            "beam_length": 1.0,
            "pallets_per_bay": 1,
            "upright_width": 0.03,
            "frame_depth": 0.5,
        }
        keys |= {"pallet_depth": None, "flue": 0, "load_height": 0.3, "beam_depth": 0.03}
    position = (keys["beam_length"] + keys["upright_width"]) / keys["pallets_per_bay"]
    return keys | {"pallet_width": round(position, 4)}


def _in_units(table: str, keys: Mapping[str, Any], metres: float) -> dict[str, Any]:
    def has_units(key: str) -> bool:
        return f"{table}.{key}" in QUANTITIES and QUANTITIES[f"{table}.{key}"].has_units

    return {
        key: round(value / metres, 6) if value and has_units(key) else value
        for key, value in keys.items()
    }


def with_truck(layout: Layout, truck: str, kind: int = 0) -> Layout:
    """Fills in one of the layout's trucks from a preset. Among several, a typed name stays."""
    old = layout.all_trucks[kind]
    keys = _in_units("truck", TRUCKS[truck], layout.scale.metres)
    keys["needs_whole_aisle"] = old.needs_whole_aisle
    is_typed = layout.trucks and old.name and not preset_named(old.name)
    keys["name"] = old.name if is_typed else free_name(layout, keys["name"], kind)
    return with_kind_changed(layout, kind, keys)


def with_truck_added(layout: Layout, truck: str) -> Layout:
    """With one more kind of truck, from a preset."""
    return with_kind_added(layout, _in_units("truck", TRUCKS[truck], layout.scale.metres))


def preset_named(name: str) -> str | None:
    """The preset that gave a truck this name, which may have a number after it."""
    stem = re.sub(r" \d+$", "", name)
    return next((key for key, truck in TRUCKS.items() if truck["name"] == stem), None)


def pallet_of(layout: Layout) -> str:
    """The kind of pallet that best fits the site's racks."""
    racks = layout.racks
    metres = layout.scale.metres
    if racks.system and racks.beam_length and racks.kind.holds_pallets:
        for key, pallet in PALLETS.items():
            usual = _rack_keys(racks.system, pallet)
            beam_gap = usual["beam_length"] - racks.beam_length * metres
            depth_gap = usual["pallet_depth"] - (racks.pallet_depth or 0) * metres
            if max(abs(beam_gap), abs(depth_gap)) < 1e-3:
                return key
    return "north-american" if layout.units == "ft" else "eur"


def with_rack_system(
    layout: Layout, system: RackSystem, pallet: str, block: int | None = None
) -> Layout:
    """Fits a rack system to the site or to one block. Levels stay, and pitches follow."""
    if layout.units == "pallet":  # The unit itself may change.
        in_metres = with_rack_system(edits.converted(layout, "m"), system, pallet, block)
        return edits.converted(in_metres, "pallet")
    keys = _in_units("racks", _rack_keys(system, PALLETS[pallet]), layout.scale.metres)
    old = layout.racks if block is None else layout.racks_of(layout.blocks[block].racks)
    if old.load_height and old.kind.holds_pallets and SYSTEMS[system].holds_pallets:
        keys["load_height"] = old.load_height
    keys["levels"] = min(old.levels, SYSTEMS[system].most_levels)
    keys["level_height"] = None
    if old.kind.has_steel and not SYSTEMS[system].has_steel:
        keys["cost"] = 0.0
    if block is None:
        after = edits.changed(layout, {"racks": dict(old) | keys} | _stale_widths(layout))
    else:
        # The site's own heights and depths must not show through.
        keys["without"] = [key for key, value in keys.items() if value is None]
        keys["without"] += [key for key in layout.blocks[block].racks.without if key == "truck"]
        own = dict(layout.blocks[block].racks) | keys
        after = block_edits.changed(layout, {"racks": own}, block)
    return block_edits.with_room_for_rows(layout, after)


def _stale_widths(layout: Layout) -> dict[str, None]:
    """Racks that take the site's beams get their position width from those, not their own."""
    locked = [
        f"{table}.{number}."
        for table in ("blocks", "drawn_aisles", "rack_rows")
        for number, thing in enumerate(getattr(layout, table))
        if thing.locked
    ]
    return {
        f"{key}.pallet_width": None
        for key, own in racks_tables(layout)
        if isinstance(own, OwnRacks)
        and own.pallet_width
        and not (own.beam_length or "beam_length" in own.without)
        and not f"{key}.".startswith(tuple(locked))
    }


def most_levels(layout: Layout, own: OwnRacks) -> int | None:
    """The most levels that the roof and the truck allow. None if neither sets a limit."""
    racks = layout.racks.overridden_by(own)
    roof = layout.building.clear_height
    reach = layout.truck_for(own).top_lift
    if (roof is None and reach is None) or not (racks.level_height or racks.load_height):
        return None
    for levels in range(racks.kind.most_levels, 1, -1):
        tall = own.model_copy(update={"levels": levels})
        top_level = (levels - 1) * (layout.racks_of(tall).level_height or 0)
        is_under_roof = roof is None or roof_needed(layout, tall) <= roof + HAIR
        if is_under_roof and (reach is None or top_level <= reach + HAIR):
            return levels
    return 1


def roof_needed(layout: Layout, own: OwnRacks) -> float:
    """The least clear height for these racks."""
    return top_of_loads(layout.racks_of(own)) + _UNDER_THE_ROOF / layout.scale.metres
