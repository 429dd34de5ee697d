"""A block's racks as rack rows."""

import math
from typing import Any

import numpy as np

from designer.model.aisles import Block
from designer.model.geometry import Floats, tidy_point
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.rack_rows import DRAFTING_NOISE, RackRow
from designer.model.racks import Racks
from designer.patterns.aisles import LEFT
from designer.patterns.site import block_aisles


def rows_of_block(site: Layout, block: Block) -> tuple[RackRow, ...]:
    """The same racks in the same places. Runs that stand back to back become one row.

    The rows do not say which way one-way aisles run, or what the aisles' numbers were.
    """
    racks = site.racks_of(block.racks)
    aisles, runs = block_aisles(block, racks)
    noise = DRAFTING_NOISE / site.scale.metres
    rows: list[dict[str, Any]] = []
    by_back: dict[tuple[float, ...], dict[str, Any]] = {}
    for run in np.flatnonzero(runs.bays).tolist():
        own = dict(block.racks)
        length = float(runs.length[run])
        if first_level := int(runs.first_level[run]):
            own |= _one_beam(racks, int(runs.bays[run]))
            length = float(runs.bays[run] * runs.bay_width[run])
        # A row is allowed drafting noise, which must not win it a bay that the block lacks.
        length = min(length, float((runs.bays[run] + 1) * runs.bay_width[run]) - 2 * noise)
        heading = aisles.heading[runs.aisle[run]]
        reach = np.outer([-racks.upright / 2, length + racks.upright / 2], heading)
        back = runs.corners[run, 3] + reach
        key = (first_level, *(back.round(5) + 0.0).ravel().tolist())
        if twin := by_back.pop(key, None):
            twin |= _ends(back) | {"faces": "both", "depth": 2 * twin["depth"]}
            continue
        by_back[key] = own | _ends(runs.middles[run, 0] + reach)
        by_back[key] |= {
            "id": part_id(block.id, f"row{run}"),
            "depth": round(float(runs.depth[run]), 9),
            "faces": "right" if runs.side[run] == LEFT else "left",
            "first_level": first_level,
            "hidden": block.hidden,
        }
        rows.append(by_back[key])
    return tuple(RackRow(**row) for row in rows)


def _ends(line: Floats) -> dict[str, Any]:
    return {"start": tidy_point(line[0]), "end": tidy_point(line[1])}


def _one_beam(racks: Racks, pallets: int) -> dict[str, Any]:
    """The keys for a tunnel, whose pallets share one beam."""
    if not racks.beam_length:
        return {}
    beam = pallets * racks.bay / racks.per_bay - racks.upright
    return {"beam_length": math.ceil(beam * 1e9) / 1e9, "pallets_per_bay": pallets}
