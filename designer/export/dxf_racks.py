"""Racks as CAD blocks, one reference for each bay and each frame, so that CAD can count them."""

import math

import numpy as np
from ezdxf.layouts.layout import Modelspace

from designer.model.geometry import Floats, rectangles
from designer.model.racks import Racks
from designer.model.units import Units, plain
from designer.patterns.aisles import LEFT, RackRuns
from designer.plan.racks.bill_of_materials import frame_height

# Beyond this, each run is one array of bays: a file of single ones would be too slow to open.
_MOST_SINGLE_BAYS = 30_000


def add_rack_blocks(space: Modelspace, runs: RackRuns, units: Units) -> None:
    bays, pitches = runs.bays // runs.per_beam, runs.bay_width * runs.per_beam
    as_arrays = bays.sum() > _MOST_SINGLE_BAYS

    def place_row(name: str, layer: str, start: Floats, count: int, run: int) -> None:
        """Places `count` references to a block, one bay apart along a run."""
        heading = (runs.corners[run, 1] - runs.corners[run, 0]) / runs.length[run]
        angle = math.degrees(math.atan2(heading[1], heading[0]))
        style: dict[str, object] = {"layer": layer, "rotation": angle}
        if as_arrays:
            style |= {"column_count": int(count), "column_spacing": float(pitches[run])}
        steps = np.arange(1 if as_arrays else count)[:, None] * pitches[run]
        for at in (start + steps * heading).tolist():
            space.add_blockref(name, at, dxfattribs=style)

    for run in range(len(runs)):
        corners, racks = runs.corners[run], runs.spec[run]
        pitch, depth = pitches[run], runs.depth[run]
        wide, deep, high = runs.per_beam[run], runs.rows[run], runs.levels[run]
        kind = "TUNNEL" if runs.is_tunnel[run] else "UPPER" if runs.first_level[run] else "BAY"
        name = f"{kind}_{plain(pitch)}x{plain(depth)}_{wide}W_{deep}D_{high}H"
        _define(space, name, (0, 0, pitch, depth), wide, deep)
        # A block extends to the left of its heading, so a run on the right starts from its back.
        place_row(name, "RACK_BAYS", corners[0 if runs.side[run] == LEFT else 3], bays[run], run)
        if racks.beam_length and racks.kind.has_steel and not runs.first_level[run]:
            middles, frame = _frames(racks, float(runs.depth[run]))
            height = frame_height(racks, units)
            name = f"FRAME_{plain(height)}x{plain(frame)}_{plain(racks.upright)}"
            half = np.array([racks.upright or racks.bay / 50, frame]) / 2
            _define(space, name, (*-half, *half))
            for middle in middles:
                start = corners[0] + (corners[3] - corners[0]) * middle / runs.depth[run]
                place_row(name, "UPRIGHTS", start, bays[run] + 1, run)


def _frames(racks: Racks, depth: float) -> tuple[Floats, float]:
    """How far behind the face each frame's middle is, and a frame's depth."""
    count = math.ceil(racks.deep / 2) if racks.drive_in else racks.deep
    row = (depth + racks.flue / 2) / count
    if racks.load_depth and not racks.drive_in:
        row = min(row, racks.load_depth + racks.flue)
    load = max(row - racks.flue, row / 2)
    frame = min(racks.frame_depth or racks.pallet_depth or load, load)
    return np.arange(count) * row + load / 2, frame


def _define(
    space: Modelspace, name: str, box: tuple[float, ...], wide: int = 1, deep: int = 1
) -> None:
    """Defines a CAD block, unless it exists: a rectangle divided into `wide` by `deep` pallets."""
    assert space.doc
    if name in space.doc.blocks:
        return
    block = space.doc.blocks.new(name)
    left, front, right, back = box
    block.add_lwpolyline(rectangles((left, front, right, back))[0].tolist(), close=True)
    for x in np.linspace(left, right, wide + 1)[1:-1].tolist():
        block.add_line((x, front), (x, back), dxfattribs={"color": 9})
    for y in np.linspace(front, back, deep + 1)[1:-1].tolist():
        block.add_line((left, y), (right, y), dxfattribs={"color": 9})
