"""A bill of materials: the frames, beams, rails and shelves of racks that come in whole bays."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from designer.model.racks import Racks
from designer.model.units import SYMBOLS, Units, plain
from designer.plan.floor_plan import FloorPlan


@dataclass(frozen=True)
class Material:
    """A frame is `length` high and `depth` deep. Sizes that the racks do not give are 0."""

    item: str
    length: float
    depth: float
    count: int

    def size_text(self, units: Units) -> str:
        sizes = " × ".join(plain(size) for size in (self.length, self.depth) if size)
        return f"{sizes} {SYMBOLS[units]}" if sizes else ""


def frame_height(racks: Racks) -> float:
    """Uprights go on past the top beam by half a level, to hold the top load."""
    return round((racks.levels - 0.5) * (racks.level_height or 0), 9)


def bill_of_materials(plan: FloorPlan) -> tuple[Material, ...]:
    runs = plan.racks
    counts = Counter[tuple[str, float, float]]()
    bays, sizes = runs.bays // runs.per_beam, (runs.length.round(6), runs.depth.round(6))
    columns = (each.tolist() for each in (runs.spec, bays, runs.first_level, *sizes))
    for run, alike in Counter(zip(*columns, strict=True)).items():
        for item, count in _steel_of(*run):
            counts[item] += alike * count
    frames_first = sorted(counts, key=lambda item: (item[0] != "Frame", item))
    return tuple(Material(*item, counts[item]) for item in frames_first if counts[item])


def _steel_of(
    racks: Racks, bays: int, first_level: int, length: float, depth: float
) -> Iterator[tuple[tuple[str, float, float], int]]:
    """Yields the (item, length, depth) and count of each kind of steel in one run.

    Pallets on the floor need no beams. A tunnel hangs on the frames of its neighbours.
    """
    if not (racks.beam_length and racks.kind.has_steel):
        return
    if first_level:
        yield ("Beam, tunnel", length, 0), 2 * racks.deep * (racks.levels - first_level)
        return
    frame = ("Frame", frame_height(racks), racks.frame_depth or racks.pallet_depth or 0)
    if racks.drive_in:  # A frame to every other pallet down each side of a lane.
        yield frame, (bays + 1) * math.ceil(racks.deep / 2)
        yield ("Drive-in rail", depth, 0), 2 * bays * racks.per_bay * (racks.levels - 1)
        return
    yield frame, (bays + 1) * racks.deep
    if not racks.kind.holds_pallets:
        yield ("Shelf", racks.beam_length, frame[2]), bays * racks.levels * racks.deep
    else:
        yield ("Beam", racks.beam_length, 0), 2 * bays * racks.deep * (racks.levels - 1)
