"""Racks as CAD blocks, one reference for each bay and each frame, so that CAD can count them."""

import math

import numpy as np
from ezdxf.layouts.layout import Modelspace

from designer.model.geometry import Floats, rectangles
from designer.model.racks import Racks
from designer.model.units import plain
from designer.patterns.aisles import LEFT, RackRuns
from designer.plan.racks.bill_of_materials import frame_height

# Beyond this, each run is one array of bays: a file of single ones would be too slow to open.
_MOST_SINGLE_BAYS = 30_000


def add_racks(space: Modelspace, runs: RackRuns) -> None:
    bays = runs.bays // runs.per_beam
    as_arrays = bays.sum() > _MOST_SINGLE_BAYS
    for run in range(len(runs)):
        corners, racks = runs.corners[run], runs.spec[run]
        heading = (corners[1] - corners[0]) / runs.length[run]
        pitch = runs.bay_width[run] * runs.per_beam[run]
        depth = runs.depth[run]
        row = _Row(space, heading, pitch, bool(as_arrays))
        wide, deep, high = runs.per_beam[run], runs.rows[run], runs.levels[run]
        kind = "TUNNEL" if runs.first_level[run] else "BAY"
        name = f"{kind}_{plain(pitch)}x{plain(depth)}_{wide}W_{deep}D_{high}H"
        _define(space, name, (0, 0, pitch, depth), wide, deep)
        # A block extends to the left of its heading, so a run on the right starts from its back.
        row.place(name, corners[0 if runs.side[run] == LEFT else 3], bays[run], "RACK_BAYS")
        if racks.beam_length and racks.kind.has_steel and not runs.first_level[run]:
            middles, frame = _frames(racks, float(runs.depth[run]))
            name = f"FRAME_{plain(frame_height(racks))}x{plain(frame)}"
            name += f"_{plain(racks.upright)}"
            half = np.array([racks.upright or racks.bay / 50, frame]) / 2
            _define(space, name, (*-half, *half))
            for middle in middles:
                start = corners[0] + (corners[3] - corners[0]) * middle / runs.depth[run]
                row.place(name, start, bays[run] + 1, "UPRIGHTS")


def _frames(racks: Racks, depth: float) -> tuple[Floats, float]:
    """How far behind the face each frame's middle is, and a frame's depth."""
    count = math.ceil(racks.deep / 2) if racks.drive_in else racks.deep
    row = (depth + racks.flue / 2) / count
    if racks.load_depth and not racks.drive_in:
        row = min(row, racks.load_depth + racks.flue)
    load = max(row - racks.flue, row / 2)
    return np.arange(count) * row + load / 2, min(
        racks.frame_depth or racks.pallet_depth or load, load
    )


def _define(
    space: Modelspace, name: str, box: tuple[float, ...], wide: int = 1, deep: int = 1
) -> None:
    """A rectangle, ruled into its pallets."""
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


class _Row:
    def __init__(self, space: Modelspace, heading: Floats, pitch: float, as_array: bool) -> None:
        self._space = space
        self._heading = heading
        self._pitch = pitch
        self._as_array = as_array

    def place(self, name: str, start: Floats, count: int, layer: str) -> None:
        angle = math.degrees(math.atan2(self._heading[1], self._heading[0]))
        style: dict[str, object] = {"layer": layer, "rotation": angle}
        if self._as_array:
            style |= {"column_count": int(count), "column_spacing": float(self._pitch)}
        steps = np.arange(1 if self._as_array else count)[:, None] * self._pitch
        for at in (start + steps * self._heading).tolist():
            self._space.add_blockref(name, at, dxfattribs=style)
