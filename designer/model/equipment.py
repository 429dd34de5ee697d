"""Typical pallets, racks and trucks, as starting values. docs/racks-and-trucks.md has the sources.

Lengths are in metres and speeds in metres a second.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from designer.model import block_edits, edits
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.parts import OwnRacks, Racks, RackSystem
from designer.model.quantities import QUANTITIES
from designer.model.rack_sizes import level_height_of, top_of_loads

_INCH = 0.0254
_KM_AN_HOUR = 1 / 3.6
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
        40 * _INCH,
        48 * _INCH,
        96 * _INCH,
        2,
        3 * _INCH,
        42 * _INCH,
        6 * _INCH,
        54 * _INCH,
    ),
}


@dataclass(frozen=True)
class System:
    """`trucks` are those that can work it, the usual one first."""

    name: str
    deep: int
    most_levels: int
    trucks: tuple[str, ...]


SYSTEMS: dict[RackSystem, System] = {
    "selective": System("Selective", 1, 50, ("reach", "counterbalance")),
    "double-deep": System("Double-deep", 2, 50, ("reach",)),
    "narrow-aisle": System("Narrow-aisle", 1, 50, ("narrow-aisle",)),
    "drive-in": System("Drive-in", 5, 6, ("reach", "counterbalance")),
    "push-back": System("Push-back", 4, 6, ("reach", "counterbalance")),
    "block-stack": System("Block stack", 5, 3, ("counterbalance", "reach", "pallet-truck")),
    "shelving": System("Shelving", 1, 5, ("order-picker",)),
}


def _truck(
    name: str, sizes: tuple[float, ...], travel: tuple[float, float], mast: tuple[float, ...] = ()
) -> dict[str, Any]:
    keys = ("width", "working_aisle", "top_lift", "mast_height", "acceleration")
    moves = ("lift_loaded", "lift_empty", "lower_loaded", "lower_empty")
    speeds = {
        "speed_loaded": round(travel[0] * _KM_AN_HOUR, 3),
        "speed_empty": round(travel[1] * _KM_AN_HOUR, 3),
    }
    return {
        "name": name,
        **dict(zip(keys, sizes, strict=True)),
        **speeds,
        **dict(zip(moves, mast, strict=False)),
    }


# Sites usually limit travel to 10 km/h, whatever the truck could do.
TRUCKS = {
    "counterbalance": _truck(
        "Counterbalance truck", (1.15, 3.6, 6.5, 2.9, 1.0), (10, 10), (0.43, 0.6, 0.5, 0.5)
    ),
    "reach": _truck("Reach truck", (1.27, 2.8, 13, 5.0, 1.0), (10, 10), (0.38, 0.64, 0.55, 0.55)),
    "narrow-aisle": _truck(
        "Narrow-aisle truck", (1.5, 1.8, 16, 6.5, 0.5), (10, 10), (0.45, 0.5, 0.45, 0.45)
    )
    | {"lifts_while_driving": True},
    "pallet-truck": _truck("Pallet truck", (0.75, 2.4, 0, 1.4, 0.6), (4.5, 5.5)),
    "order-picker": _truck("Low order picker", (0.85, 1.4, 1.8, 1.5, 1.0), (8, 10)),
}


def _rack_keys(system: RackSystem, pallet: Pallet) -> dict[str, Any]:
    keys: dict[str, Any] = {
        "system": system,
        "deep": SYSTEMS[system].deep,
        "drive_in": system in ("drive-in", "block-stack"),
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
    if system == "drive-in":  # The long side faces the truck, so that the pallet spans the rails.
        keys |= lane | {"beam_length": pallet.depth + 2 * _LANE_GAP, "pallet_depth": pallet.width}
    elif system == "block-stack":
        keys |= lane | {
            "beam_length": pallet.width + 2 * _LANE_GAP,
            "upright_width": 0,
            "beam_depth": 0,
        }
    elif system == "shelving":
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


def with_truck(layout: Layout, truck: str) -> Layout:
    keys = _in_units("truck", TRUCKS[truck], layout.scale.metres)
    return edits.changed(
        layout, {"truck": keys | {"needs_whole_aisle": layout.truck.needs_whole_aisle}}
    )


def pallet_of(layout: Layout) -> str:
    """The kind that the site's racks look made for."""
    racks = layout.racks
    metres = layout.scale.metres
    if racks.system and racks.beam_length and racks.system != "shelving":
        for key, pallet in PALLETS.items():
            usual = _rack_keys(racks.system, pallet)
            sizes = zip(
                (usual["beam_length"], usual["pallet_depth"]),
                (racks.beam_length, racks.pallet_depth or 0),
                strict=True,
            )
            if all(abs(size - own * metres) < 1e-3 for size, own in sizes):
                return key
    return "north-american" if layout.units == "ft" else "eur"


def with_rack_system(
    layout: Layout, system: RackSystem, pallet: str, block: int | None = None
) -> Layout:
    """For the whole site, or for one block. Levels and costs stay, and pitches follow."""
    if layout.units == "pallet":  # The unit itself may change.
        return edits.converted(
            with_rack_system(edits.converted(layout, "m"), system, pallet, block), "pallet"
        )
    keys = _in_units("racks", _rack_keys(system, PALLETS[pallet]), layout.scale.metres)
    old = layout.racks if block is None else layout.racks_of(layout.blocks[block].racks)
    if old.load_height and "shelving" not in (system, old.system):
        keys["load_height"] = old.load_height
    keys["levels"] = min(old.levels, SYSTEMS[system].most_levels)
    if block is None:
        after = edits.changed(layout, {"racks": dict(old) | keys | {"level_height": None}})
    else:
        # The site's own heights and depths must not show through.
        whole = Racks.model_validate(keys)
        keys |= {"level_height": level_height_of(whole, layout.scale.metres)}
        keys |= dict.fromkeys(
            (key for key in ("frame_depth", "pallet_depth") if not keys[key]), whole.load_depth
        )
        after = block_edits.changed(
            layout, {"racks": dict(layout.blocks[block].racks) | keys}, block
        )
    return block_edits.with_room_for_rows(layout, after)


def most_levels(layout: Layout, own: OwnRacks) -> int | None:
    """As many as the roof and the truck allow. None if neither sets a limit."""
    racks = layout.racks.overridden_by(own)
    roof = layout.building.clear_height
    reach = layout.truck.top_lift
    if (roof is None and reach is None) or not (racks.level_height or racks.load_height):
        return None
    for levels in range(SYSTEMS[racks.system or "selective"].most_levels, 1, -1):
        tall = layout.racks_of(own.model_copy(update={"levels": levels}))
        is_under_roof = (
            roof is None
            or top_of_loads(tall) + _UNDER_THE_ROOF / layout.scale.metres <= roof + HAIR
        )
        if is_under_roof and (
            reach is None or (levels - 1) * (tall.level_height or 0) <= reach + HAIR
        ):
            return levels
    return 1
