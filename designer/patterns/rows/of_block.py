"""A block's racks as rack rows, and the rows behind them where it ends back to back."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from designer.model.aisles import Block
from designer.model.geometry import Floats, left_of, tidy_point
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.rack_rows import DRAFTING_NOISE, OuterRow, RackRow
from designer.model.racks import Racks
from designer.patterns.aisles import LEFT
from designer.patterns.frame import Frame
from designer.patterns.site import block_aisles

Keys = dict[str, Any]


def rows_of_block(site: Layout, block: Block) -> tuple[RackRow, ...]:
    """The same racks in the same places. Runs that stand back to back become one row.

    The rows do not say which way one-way aisles run, or what the aisles' numbers were.
    """
    rows: list[Keys] = []
    by_back: dict[tuple[float, ...], Keys] = {}
    for keys, back, outwards, is_backed in _runs_as_rows(site, block):
        place = (keys["first_level"], *(back.round(5) + 0.0).ravel().tolist())
        if not (twin := by_back.pop(place, None)):
            by_back[place] = keys | _ends(back - outwards / 2)
            rows.append(by_back[place])
        if twin or is_backed:
            (twin or rows[-1]).update(_ends(back), faces="both", depth=2 * keys["depth"])
    return tuple(RackRow(**row) for row in rows)


def outer_rows(site: Layout, block: Block) -> list[OuterRow]:
    """A single row behind each run along a block's `back_to_back` sides, facing outwards."""
    if not block.back_to_back:
        return []
    rows = []
    for keys, back, outwards, is_backed in _runs_as_rows(site, block):
        if is_backed:
            keys |= _ends(back + outwards / 2) | {"block_id": block.id}
            keys["faces"] = "left" if keys["faces"] == "right" else "right"
            rows.append(OuterRow(**keys))
    return rows


def _runs_as_rows(site: Layout, block: Block) -> Iterator[tuple[Keys, Floats, Floats, bool]]:
    """Each run's keys as a row, its back line, the step from face to back, and if it is backed."""
    racks = site.racks_of(block.racks)
    aisles, runs = block_aisles(block, racks)
    noise = DRAFTING_NOISE / site.scale.metres
    frame = Frame(block)
    across = frame.swap(*frame.to_block(runs.corners[:, 3]).T)[0]
    is_backed = (across < runs.depth / 2) & (block.back_to_back in ("first", "both"))
    is_backed |= (frame.across - across < runs.depth / 2) & (block.back_to_back in ("last", "both"))
    for run in np.flatnonzero(runs.bays).tolist():
        keys = dict(block.racks)
        length = float(runs.length[run])
        if runs.is_tunnel[run]:
            keys |= _one_beam(racks, int(runs.bays[run]))
            length = float(runs.bays[run] * runs.bay_width[run])
        # A row is allowed drafting noise, which must not win it a bay that the block lacks.
        length = min(length, float((runs.bays[run] + 1) * runs.bay_width[run]) - 2 * noise)
        heading = aisles.heading[runs.aisle[run]]
        reach = np.outer([-racks.upright / 2, length + racks.upright / 2], heading)
        keys |= {
            "id": part_id(block.id, f"row{run}"),
            "depth": round(float(runs.depth[run]), 9),
            "faces": "right" if runs.side[run] == LEFT else "left",
            "first_level": int(runs.first_level[run]),
            "hidden": block.hidden,
        }
        outwards = left_of(heading) * runs.side[run] * runs.depth[run]
        yield keys, runs.corners[run, 3] + reach, outwards, bool(is_backed[run])


def _ends(line: Floats) -> Keys:
    return {"start": tidy_point(line[0]), "end": tidy_point(line[1])}


def _one_beam(racks: Racks, pallets: int) -> Keys:
    """The keys for a tunnel, whose pallets share one beam."""
    if not racks.beam_length:
        return {}
    beam = pallets * racks.bay / racks.per_bay - racks.upright
    return {"beam_length": math.ceil(beam * 1e9) / 1e9, "pallets_per_bay": pallets}
