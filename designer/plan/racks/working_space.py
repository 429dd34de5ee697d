"""The floor before each pallet position, where a truck turns to stack, and what stands on it."""

from dataclasses import dataclass

import numpy as np

from designer.model.geometry import HAIR, Ints, counted_off
from designer.model.layout import Layout
from designer.patterns.aisles import AisleLines, RackRuns
from designer.plan.solids import Solids, intrusions


@dataclass(frozen=True, eq=False)
class BlockedPositions:
    """The `racks` with a column or an obstacle before them, in pieces one pallet wide.

    `solids` are the numbers of those things among `Solids.shapes`.
    """

    racks: RackRuns
    solids: Ints

    @property
    def positions(self) -> int:
        return self.racks.positions if len(self.racks) else 0


def blocked_positions(
    racks: RackRuns, aisles: AisleLines, solids: Solids, site: Layout
) -> BlockedPositions:
    """The working space is as deep as the truck's working aisle, or else as the aisle."""
    if not (solids.outside and len(racks)):
        return BlockedPositions(racks[:0], racks.aisle[:0])
    width = aisles.width[racks.aisle]
    needed = racks.of_spec(lambda spec: site.truck_for(spec).working_aisle)
    depth = np.where(needed > 0, np.minimum(needed, width), width)
    outward = (racks.corners[:, 0] - racks.corners[:, 3]) / racks.depth[:, None]
    lines = racks.corners[:, :2] + (outward * depth[:, None] / 2)[:, None]
    found = intrusions(lines, depth, solids.shapes[: solids.outside])
    bay = racks.bay_width[found.strip]
    first = np.floor((found.start + HAIR) / bay).astype(np.intp).clip(0)
    after = np.ceil((found.end - HAIR) / bay).astype(np.intp).clip(first, racks.bays[found.strip])
    each, step = counted_off((after - first).clip(0))
    run, place = np.unique([found.strip[each], first[each] + step], axis=1)
    bay = racks.bay_width[run]
    return BlockedPositions(
        racks.parts(run, place * bay, (place + 1) * bay), np.unique(found.thing[each])
    )
