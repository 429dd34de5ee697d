"""What is left of the racks, and where along the network their pallets are."""

from dataclasses import dataclass

import numpy as np
import shapely

from designer.model.columnar import Columnar
from designer.model.geometry import HAIR, Floats, Ints, counted_off
from designer.patterns.aisles import AisleLines, Kind, RackRuns
from designer.plan.intervals import layered, overlaps, subtracted
from designer.plan.network import Network, Stretches
from designer.plan.solids import Solids, intrusions


def faces_of(racks: RackRuns) -> Stretches:
    """The stretch of its aisle that each run is served from."""
    return Stretches(racks.aisle, racks.start, racks.start + racks.length)


def standing_racks(
    racks: RackRuns, aisles: AisleLines, floors: Floats, solids: Solids
) -> tuple[RackRuns, RackRuns]:
    """The bays that nothing touches, and then the bays that the walls take.

    `floors` are the aisles' footprints.
    """
    things, owner = solids.shapes, np.full(len(solids.shapes), -1)
    if aisles.owner.any():
        cuts = aisles.kind != Kind.JOINT
        things = np.concatenate([things, shapely.make_valid(shapely.polygons(floors[cuts]))])
        owner = np.concatenate([owner, aisles.owner[cuts]])
    middles = (racks.corners[:, [0, 1]] + racks.corners[:, [3, 2]]) / 2
    found = intrusions(middles, racks.depth, things, (aisles.owner[racks.aisle], owner))
    touched = Stretches(found.strip, found.start, found.end)
    by_walls = (found.thing == solids.outside) & (solids.walls is not None)
    return _divided(racks, touched)[0], _divided(racks, touched[by_walls])[1]


def served_racks(
    racks: RackRuns, aisles: AisleLines, network: Network
) -> tuple[RackRuns, RackRuns]:
    """The bays that face the network, and then the rest."""
    out_of_reach = subtracted(aisles.length, network.on_aisles)
    run, _, start, end = overlaps(aisles.length, faces_of(racks), out_of_reach)
    lost = Stretches(run, start - racks.start[run], end - racks.start[run])
    return _divided(racks, lost[lost.length > 2 * HAIR])


def _divided(racks: RackRuns, touched: Stretches) -> tuple[RackRuns, RackRuns]:
    """The bays that are left alone, and then those that are touched at all."""
    if not len(touched):
        return racks, racks[:0]
    width = racks.bay_width[touched.edge]
    first, last = np.floor((touched.start + HAIR) / width), np.ceil((touched.end - HAIR) / width)
    lost = Stretches(touched.edge, first * width, last * width)
    kept = subtracted(racks.length, lost[last > first])
    lost = subtracted(racks.length, kept)
    return racks.parts(kept.edge, kept.start, kept.end), racks.parts(
        lost.edge, lost.start, lost.end
    )


@dataclass(frozen=True, eq=False)
class Rows(Columnar):
    """What a truck tells apart in a run's depth: all of it, or each row of a drive-in lane.

    A row takes the shares of the depth from `near` to `far`, and is reached `aside` of the aisle.
    """

    run: Ints
    near: Floats
    far: Floats
    aside: Floats


def rows_of(racks: RackRuns, aisles: AisleLines) -> Rows:
    counts = np.where(racks.drive_in, racks.rows, 1)
    run, row = counted_off(counts)
    near, far = row / counts[run], (row + 1) / counts[run]
    reach = aisles.width[racks.aisle[run]] / 2 + racks.depth[run] * (near + far) / 2
    return Rows(run, near, far, np.where(racks.drive_in[run], racks.side[run] * reach, 0.0))


def storage_on(network: Network, aisles: AisleLines, racks: RackRuns) -> tuple[Stretches, Floats]:
    """The stretches of the network that serve pallets, and each one's share of the positions."""
    rows = rows_of(racks, aisles)
    density: Floats = (racks.rows * racks.levels / racks.bay_width)[rows.run] * (
        rows.far - rows.near
    )
    row, edge, start, end = overlaps(aisles.length, faces_of(racks)[rows.run], network.on_aisles)
    before = network.start[edge]
    stretches, density = layered(
        Stretches(edge, start - before, end - before, rows.aside[row]), density[row]
    )
    positions = density * stretches.length
    return stretches, positions / positions.sum()
