"""Sizes that follow from a rack and its load."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from designer.model.racks import OwnRacks, Racks
from designer.model.units import tidy

# Over a load, for racks whose top beam is up to so high: EN 15620, class 400. In metres.
_TOP_CLEARANCES = ((3.0, 0.075), (6.0, 0.1), (9.0, 0.125), (math.inf, 0.15))


def level_height_of(racks: Racks, metres: float) -> float | None:
    """The given level height, or else load, clearance and beam. `metres` is the unit's length."""
    if racks.level_height or not racks.load_height:
        return racks.level_height
    if not racks.kind.has_steel:
        return racks.load_height
    heights = (
        (top, racks.load_height + racks.beam_depth + gap / metres) for top, gap in _TOP_CLEARANCES
    )
    return next(
        round(height, 9) for top, height in heights if (racks.levels - 1) * height * metres <= top
    )


def top_of_loads(racks: Racks) -> float:
    """How high the top load reaches. The racks must have their level height filled in."""
    height = racks.level_height or 0.0
    return (racks.levels - 1) * height + (racks.load_height or height)


def first_level_over_tunnel(racks: Racks) -> int:
    """The lowest level whose beam clears the headroom. `levels` or more if there is no tunnel."""
    if racks.drive_in or not (racks.tunnel_height and racks.level_height):
        return racks.levels
    return math.ceil((racks.tunnel_height + racks.beam_depth) / racks.level_height - 1e-9)


def with_depths_from_racks(data: dict[str, Any]) -> dict[str, Any]:
    """Fills in pitches and depths that a layout's raw tables leave to the racks' depth."""

    def depth(own: Any) -> float | None:
        with suppress(TypeError, ValueError):  # Validation words these later.
            keys = {key: value for key, value in dict(own).items() if key in OwnRacks.model_fields}
            return Racks.model_validate(data["racks"]).overridden_by(OwnRacks(**keys)).run_depth
        return None

    def block(own: dict[str, Any]) -> dict[str, Any]:
        aisles = own.get("aisles")
        if not isinstance(aisles, dict) or "pitch" in aisles:
            return own
        if isinstance(aisles.get("width"), int | float) and (racks := depth(own.get("racks", {}))):
            return own | {"aisles": aisles | {"pitch": tidy(aisles["width"] + 2 * racks)}}
        return own

    def run(own: dict[str, Any]) -> dict[str, Any]:
        return own | {"depth": racks} if "depth" not in own and (racks := depth(own)) else own

    def aisle(own: dict[str, Any]) -> dict[str, Any]:
        return _mapped(own, "racks", run)

    def row(own: dict[str, Any]) -> dict[str, Any]:
        if "depth" in own or not (racks := depth(own)):
            return own
        return own | {"depth": 2 * racks if own.get("faces", "both") == "both" else racks}

    data = _mapped(data, "rack_rows", row)
    return _mapped(_mapped(data, "blocks", block), "drawn_aisles", aisle)


def _mapped(
    table: dict[str, Any], key: str, change: Callable[[dict[str, Any]], dict[str, Any]]
) -> dict[str, Any]:
    if not isinstance(rows := table.get(key), list):
        return table
    return table | {key: [change(row) if isinstance(row, dict) else row for row in rows]}
