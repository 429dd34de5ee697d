"""Parallel picking aisles with any number of cross aisles."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from designer.model.rack_sizes import first_level_over_tunnel
from designer.model.racks import Racks
from designer.patterns.aisles import LEFT, RIGHT, AisleKind, AisleLines, RackRuns, whole_pallets
from designer.patterns.frame import Frame


def parallel_aisles(frame: Frame, racks: Racks) -> tuple[AisleLines, RackRuns]:
    aisles = frame.block.aisles
    cross = frame.block.cross_aisles
    centres = frame.cross_centres
    picking = frame.place(frame.aisle_centres[:, None], centres.take([0, -1]))
    crossing = frame.place(np.array([0.0, frame.across]), centres[:, None])
    way = np.where(np.arange(aisles.count) % 2, -1, 1) if aisles.one_way else 0
    lines = AisleLines.joined(
        AisleLines.of(picking, aisles.width, AisleKind.PICKING, way),
        AisleLines.of(crossing, cross.width, AisleKind.CROSS),
    )
    start, length, bays_before, is_tunnel = map(
        np.array, zip(*_sections(frame, racks), strict=True)
    )
    aisle, section, side = np.indices((aisles.count, len(start), 2)).reshape(3, -1)
    sides = np.array([LEFT, RIGHT] if frame.turned == frame.block.mirrored else [RIGHT, LEFT])
    return lines, RackRuns.beside(
        lines,
        aisle,
        side=sides[side],
        start=start[section],
        length=length[section],
        depth=(aisles.pitch - aisles.width) / 2,
        bays_before=bays_before[section],
        racks=[racks],
        is_tunnel=is_tunnel[section],
    )


def _sections(frame: Frame, racks: Racks) -> Iterator[tuple[float, float, int, bool]]:
    """Along one side of an aisle: each run's start, length, bays before, and if it is a tunnel."""
    cross = frame.block.cross_aisles
    centres = frame.cross_centres.tolist()
    has_tunnels = first_level_over_tunnel(racks) < racks.levels
    bays = 0
    for number, (first, last) in enumerate(pairwise([0.0, *cross.positions, 1.0])):
        start = centres[number] - centres[0] + cross.width / 2
        if number and has_tunnels:
            yield start - cross.width, cross.width, bays, True
            bays += int(whole_pallets(np.array(cross.width), racks.bay / racks.per_bay))
        length = (last - first) * frame.block.aisles.length
        yield start, length, bays, False
        bays += racks.bays_in(length) * racks.per_bay
