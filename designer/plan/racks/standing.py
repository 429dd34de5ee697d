"""What is left of the racks, and where along the network their pallets are."""

from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np
import shapely

from designer.model.columnar import Columnar
from designer.model.geometry import HAIR, Flags, Floats, Ints, counted_off, cross_product, left_of
from designer.model.rack_sizes import first_level_over_tunnel
from designer.patterns.aisles import AisleLines, Kind, RackRuns
from designer.plan.network.graph import TOUCH, Network, Stretches
from designer.plan.network.intervals import layered, overlaps, subtracted
from designer.plan.network.junctions import JoinedAisles
from designer.plan.solids import Solids, intrusions

# A tunnel spans only a cross aisle that meets its run at 30° or more.
_LEAST_SINE = 0.499


def faces_of(racks: RackRuns) -> Stretches:
    """The stretch of its aisle that each run is served from."""
    return Stretches(racks.aisle, racks.start, racks.start + racks.length)


def standing_racks(
    racks: RackRuns, joined: JoinedAisles, solids: Solids
) -> tuple[RackRuns, RackRuns]:
    """The bays that nothing touches, and then the bays that the walls take."""
    aisles = joined.aisles
    if not len(solids.shapes) and not aisles.owner.any():
        return racks, racks[:0]
    things = solids.shapes
    owners = None
    crossing = np.zeros((len(things), 2))
    if aisles.owner.any():
        cuts = aisles.kind != Kind.JOINT
        floors = shapely.make_valid(shapely.polygons(joined.floors[cuts]))
        owners = aisles.owner[racks.aisle], np.append(np.full(len(things), -1), aisles.owner[cuts])
        things = np.concatenate([things, floors])
        is_cross = aisles.kind[cuts, None] == Kind.CROSS
        crossing = np.concatenate([crossing, aisles.heading[cuts] * is_cross])
    overhang = racks.of_spec(attrgetter("upright")) * (racks.first_level == 0) / 2
    middles = racks.middles
    if overhang.any():
        beyond = aisles.heading[racks.aisle] * overhang[:, None]
        middles = middles + beyond[:, None] * [[-1], [1]]
    found = intrusions(middles, racks.depth, things, owners)
    if not len(found):
        return racks, racks[:0]
    # Whatever touches an upright takes the bays on both sides of it.
    touched = Stretches(found.strip, found.start - 2 * overhang[found.strip], found.end)
    by_walls = (found.thing == solids.outside) & (solids.walls is not None)
    _, lost_to_walls = _divided(racks, touched[by_walls])
    if not crossing.any():
        return _untouched(racks, touched), lost_to_walls
    by_cross_aisle = _can_bridge(racks, aisles, touched, crossing[found.thing])
    return _with_tunnels(racks, touched, by_cross_aisle), lost_to_walls


def _can_bridge(racks: RackRuns, aisles: AisleLines, touched: Stretches, crossing: Floats) -> Flags:
    """`crossing` is the heading of the cross aisle that touches each stretch, or zero."""
    run = touched.edge
    goes_across = np.abs(cross_product(aisles.heading[racks.aisle[run]], crossing)) >= _LEAST_SINE
    has_both_legs = (touched.start > HAIR) & (touched.end < racks.length[run] - HAIR)
    bridged: Flags = goes_across & (has_both_legs | (racks.first_level[run] > 0))
    return bridged


def _with_tunnels(racks: RackRuns, touched: Stretches, by_cross_aisle: Flags) -> RackRuns:
    """What is left, with the upper levels of bays that only a cross aisle touches."""
    standing = _untouched(racks, touched[~by_cross_aisle | (racks.first_level[touched.edge] == 0)])
    crossed = touched[by_cross_aisle & (racks.first_level[touched.edge] == 0)]
    lowest = racks[crossed.edge].of_spec(first_level_over_tunnel)
    if not len(crossed := crossed[lowest < racks.levels[crossed.edge]]):
        return standing
    taken = [
        subtracted(racks.length, _in_whole_bays(racks, crossed)),
        _in_whole_bays(racks, touched[~by_cross_aisle]),
    ]
    spans = subtracted(racks.length, Stretches.joined(*taken))
    tunnels = racks.parts(spans.edge, spans.start, spans.end)
    first = tunnels.of_spec(first_level_over_tunnel).astype(np.intp)
    return RackRuns.joined(
        standing, replace(tunnels, first_level=first, levels=tunnels.levels - first)
    )


def served_racks(
    racks: RackRuns, aisles: AisleLines, network: Network, solids: Solids
) -> tuple[RackRuns, RackRuns]:
    """The bays that face the network, and then the rest."""
    lost = []
    if aisles.length.sum() - network.on_aisles.length.sum() > TOUCH:
        out_of_reach = subtracted(aisles.length, network.on_aisles)
        run, _, start, end = overlaps(aisles.length, faces_of(racks), out_of_reach)
        unserved = Stretches(run, start - racks.start[run], end - racks.start[run])
        lost.append(unserved[unserved.length > 2 * HAIR])
    if racks.drive_in.any():
        lost.append(_blocked_lanes(racks, aisles, solids))
    return _divided(racks, Stretches.joined(*lost)) if lost else (racks, racks[:0])


def _blocked_lanes(racks: RackRuns, aisles: AisleLines, solids: Solids) -> Stretches:
    """Where something stands between the centre line and a drive-in run."""
    run = np.flatnonzero(racks.drive_in)
    aisle = racks.aisle[run]
    faces = faces_of(racks)[run]
    half = aisles.width[aisle] / 2
    aside = left_of(aisles.heading[aisle]) * (racks.side[run] * half / 2)[:, None]
    ends = [aisles.places(aisle, along) + aside for along in (faces.start, faces.end)]
    found = intrusions(np.stack(ends, axis=1), half, solids.shapes)
    return Stretches(run[found.strip], found.start, found.end)


def _in_whole_bays(racks: RackRuns, touched: Stretches) -> Stretches:
    width = (racks.bay_width * racks.per_beam)[touched.edge]
    first = np.maximum(np.floor((touched.start + HAIR) / width), 0)
    last = np.ceil((touched.end - HAIR) / width)
    return Stretches(touched.edge, first * width, last * width)[last > first]


def _left_alone(racks: RackRuns, touched: Stretches) -> Stretches:
    return subtracted(racks.length, _in_whole_bays(racks, touched))


def _untouched(racks: RackRuns, touched: Stretches) -> RackRuns:
    """The bays that are left alone."""
    if not len(touched):
        return racks
    kept = _left_alone(racks, touched)
    return racks.parts(kept.edge, kept.start, kept.end)


def _divided(racks: RackRuns, touched: Stretches) -> tuple[RackRuns, RackRuns]:
    """The bays that are left alone, and then those that are touched at all."""
    if not len(touched):
        return racks, racks[:0]
    kept = _left_alone(racks, touched)
    lost = subtracted(racks.length, kept)
    standing = racks.parts(kept.edge, kept.start, kept.end)
    return standing, racks.parts(lost.edge, lost.start, lost.end)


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
    if not np.count_nonzero(racks.drive_in):
        zeros = np.zeros(len(racks))
        return Rows(np.arange(len(racks)), zeros, zeros + 1, zeros)
    counts = np.where(racks.drive_in, racks.rows, 1)
    run, row = counted_off(counts)
    near = row / counts[run]
    far = (row + 1) / counts[run]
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


def rows_along(
    network: Network, aisles: AisleLines, racks: RackRuns, stretches: Stretches
) -> tuple[Rows, Stretches, Ints]:
    """The rows, their pieces from the start of each one's run, and the stretch of each piece."""
    rows = rows_of(racks, aisles)
    # A track is one row's line along one aisle. Rows meet only the stretches of their own.
    aisle = np.concatenate([racks.aisle[rows.run], network.aisle[stretches.edge]])
    tracks, track = np.unique(
        aisle + 1j * np.concatenate([rows.aside, stretches.aside]), return_inverse=True
    )
    before = network.start[stretches.edge]
    along = Stretches(track[len(rows) :], before + stretches.start, before + stretches.end)
    order = np.lexsort((along.start, along.edge))
    faces = replace(faces_of(racks)[rows.run], edge=track[: len(rows)])
    row, stretch, start, end = overlaps(
        aisles.length[tracks.real.astype(np.intp)], faces, along[order]
    )
    return rows, Stretches(row, start - faces.start[row], end - faces.start[row]), order[stretch]


def row_pieces(racks: RackRuns, rows: Rows, start: Floats, end: Floats) -> Floats:
    """The (N, 4, 2) corners of each row, from one distance along its run to another."""
    whole = racks.pieces(rows.run, start, end)
    face = whole[:, [0, 1, 1, 0]]
    inward = (whole[:, 3] - whole[:, 0])[:, None]
    corners: Floats = (
        face + inward * np.stack([rows.near, rows.near, rows.far, rows.far], axis=1)[..., None]
    )
    return corners
