"""Parallel picking aisles with any number of cross aisles."""

import numpy as np

from designer.model.parts import Racks
from designer.model.rack_sizes import first_level_over_tunnel
from designer.patterns.aisles import LEFT, RIGHT, AisleLines, Kind, RackRuns, whole_pallets
from designer.patterns.frame import Frame


def parallel_aisles(frame: Frame, racks: Racks) -> tuple[AisleLines, RackRuns]:
    aisles = frame.block.aisles
    cross = frame.block.cross_aisles
    centres = frame.cross_centres
    alternating = np.where(np.arange(aisles.count) % 2, -1, 1)
    picking = frame.place(frame.aisle_centres[:, None], centres[[0, -1]])
    crossing = frame.place(np.array([0.0, frame.across]), centres[:, None])
    lines = AisleLines.joined(
        AisleLines.of(picking, aisles.width, Kind.PICKING, alternating if aisles.one_way else 0),
        AisleLines.of(crossing, cross.width, Kind.CROSS),
    )
    lengths = np.diff([0.0, *cross.positions, 1.0]) * aisles.length
    starts = centres[:-1] - centres[0] + cross.width / 2
    bays = np.array([racks.bays_in(length) for length in lengths]) * racks.per_bay
    is_tunnel = np.zeros(len(lengths), dtype=bool)
    if first_level_over_tunnel(racks) < racks.levels:
        before = np.arange(1, len(lengths))
        starts = np.insert(starts, before, starts[1:] - cross.width)
        bays = np.insert(
            bays, before, whole_pallets(np.array(cross.width), racks.bay / racks.per_bay)
        )
        lengths = np.insert(lengths, before, cross.width)
        is_tunnel = np.insert(is_tunnel, before, True)
    aisle, section, side = np.indices((aisles.count, len(lengths), 2)).reshape(3, -1)
    sides = np.array([LEFT, RIGHT] if frame.turned == frame.block.mirrored else [RIGHT, LEFT])
    return lines, RackRuns.beside(
        lines,
        aisle,
        side=sides[side],
        start=starts[section],
        length=lengths[section],
        depth=(aisles.pitch - aisles.width) / 2,
        bays_before=(np.cumsum(bays) - bays)[section],
        racks=[racks],
        is_tunnel=is_tunnel[section],
    )
