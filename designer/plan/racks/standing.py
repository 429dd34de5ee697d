"""What is left of the racks, and where along the network their pallets are."""

from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np
import shapely

from designer.model.columnar import Columnar
from designer.model.geometry import HAIR, Flags, Floats, Ints, counted_off, cross_product, left_of
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE, is_gap
from designer.model.rack_sizes import first_level_over_tunnel
from designer.patterns.aisles import NO_ROW, AisleKind, AisleLines, RackRuns
from designer.plan.network.graph import NO_AISLE, TOUCH, Network, Stretches
from designer.plan.network.intervals import layered, overlaps, subtracted
from designer.plan.network.junctions import JoinedAisles
from designer.plan.racks.flues import built_round
from designer.plan.racks.rows_in_plan import without_holes
from designer.plan.solids import Solids, intrusions

# An aisle crosses a run of racks if they meet at 30° or more. Otherwise it runs along them.
_LEAST_SINE = 0.499


def faces_of(racks: RackRuns) -> Stretches:
    """The stretch of its aisle that each run is served from."""
    return Stretches(racks.aisle, racks.start, racks.start + racks.length)


@dataclass(frozen=True, eq=False)
class LostRacks:
    """Bays that were drawn where they cannot stand, by what looks like a mistake.

    The bays `to_aisles` are those that the `aisles` run along, or that one block lays over another.
    """

    to_walls: RackRuns
    to_aisles: RackRuns
    aisles: Ints


def standing_racks(
    racks: RackRuns, joined: JoinedAisles, solids: Solids, site: Layout
) -> tuple[RackRuns, LostRacks]:
    """The bays that no solid and no other aisle touches, with tunnels over cross aisles.

    The floor between rows cuts nothing, and a row may overlap things by its drafting noise.
    Racks are built round whatever stands in their flue.
    """
    aisles = joined.aisles
    block_count = len(site.blocks)
    drawn_count = block_count + sum(not is_gap(aisle) for aisle in site.drawn_aisles)
    things = solids.shapes
    owners = None
    aisle_of_thing = np.full(len(things), NO_AISLE)
    if aisles.owner.any():
        cuts = np.flatnonzero((aisles.kind != AisleKind.JOINT) & (aisles.owner < drawn_count))
        owners = aisles.owner[racks.aisle], np.append(aisle_of_thing, aisles.owner[cuts])
        things = np.concatenate([things, shapely.make_valid(shapely.polygons(joined.floors[cuts]))])
        aisle_of_thing = np.append(aisle_of_thing, cuts)
    none = racks[:0]
    if not len(things):
        return racks, LostRacks(none, none, none.aisle)
    overhang = racks.of_spec(attrgetter("upright")) * ~racks.is_tunnel / 2
    beyond = aisles.heading[racks.aisle] * overhang[:, None]
    noise = (racks.row != NO_ROW) * (DRAFTING_NOISE / site.scale.metres)
    lines = racks.middles + beyond[:, None] * [[-1], [1]]
    found = intrusions(lines, racks.depth - 2 * noise, things, owners)
    found = found[~built_round(racks, found, racks.length + 2 * overhang, solids, site)]
    noise = noise[found.strip]
    found = replace(found, start=found.start + noise, end=found.end - noise)
    whole = (racks.length + 2 * overhang)[found.strip]
    is_at_an_end = (found.start <= noise + HAIR) | (found.end >= whole - noise - HAIR)
    found = found[~is_at_an_end | (found.end - found.start > -noise)]
    if not len(found):
        return racks, LostRacks(none, none, none.aisle)
    # Whatever touches an upright takes the bays on both sides of it.
    touched = Stretches(found.strip, found.start - 2 * overhang[found.strip], found.end)
    own, other = racks.aisle[found.strip], aisle_of_thing[found.thing]
    crosses = np.abs(cross_product(aisles.heading[own], aisles.heading[other])) >= _LEAST_SINE
    both_in_blocks = np.maximum(aisles.owner[own], aisles.owner[other]) < block_count
    by_mistake = (other != NO_AISLE) & (~crosses | both_in_blocks)
    by_walls = (found.thing == solids.outside) & (solids.walls is not None)
    lost = LostRacks(
        without_holes(_touched(racks, touched[by_walls]))[0],
        without_holes(_touched(racks, touched[by_mistake]))[0],
        other[by_mistake],
    )
    has_both_legs = (touched.start > HAIR) & (touched.end < racks.length[touched.edge] - HAIR)
    can_bridge = (other != NO_AISLE) & (aisles.kind[other] == AisleKind.CROSS) & crosses
    can_bridge &= has_both_legs | (racks.first_level[touched.edge] > 0)
    return _with_tunnels(racks, touched, can_bridge), lost


def _with_tunnels(racks: RackRuns, touched: Stretches, can_bridge: Flags) -> RackRuns:
    """The untouched bays, and the upper levels of those that can bridge a cross aisle."""
    on_floor = racks.first_level[touched.edge] == 0
    standing = _untouched(racks, touched[~can_bridge | on_floor])
    if not len(crossed := touched[can_bridge & on_floor]):
        return standing
    lowest = racks[crossed.edge].of_spec(first_level_over_tunnel)
    if not len(crossed := crossed[lowest < racks.levels[crossed.edge]]):
        return standing
    taken = _left_alone(racks, crossed), _in_whole_bays(racks, touched[~can_bridge])
    tunnels = _rest_of(racks, Stretches.joined(*taken))
    first = tunnels.of_spec(first_level_over_tunnel).astype(np.intp)
    return RackRuns.joined(
        standing,
        replace(tunnels, first_level=first, levels=tunnels.levels - first, is_tunnel=first > 0),
    )


def served_racks(
    racks: RackRuns, aisles: AisleLines, network: Network, solids: Solids
) -> tuple[RackRuns, RackRuns]:
    """The bays that trucks can reach from the network, and the bays that are cut off."""
    lost = []
    if aisles.length.sum() - network.on_aisles.length.sum() > TOUCH:
        out_of_reach = subtracted(aisles.length, network.on_aisles)
        run, _, start, end = overlaps(aisles.length, faces_of(racks), out_of_reach)
        unserved = Stretches(run, start - racks.start[run], end - racks.start[run])
        lost.append(unserved[unserved.length > 2 * HAIR])
    if racks.drive_in.any():
        lost.append(_blocked_lanes(racks, aisles, solids))
    if not lost:
        return racks, racks[:0]
    unserved = Stretches.joined(*lost)
    return _untouched(racks, unserved), _touched(racks, unserved)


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


def _rest_of(racks: RackRuns, removed: Stretches) -> RackRuns:
    rest = subtracted(racks.length, removed)
    return racks.parts(rest.edge, rest.start, rest.end)


def _untouched(racks: RackRuns, touched: Stretches) -> RackRuns:
    """The bays that none of the stretches of runs reaches into."""
    return _rest_of(racks, _in_whole_bays(racks, touched)) if len(touched) else racks


def _touched(racks: RackRuns, touched: Stretches) -> RackRuns:
    """The bays that any of the stretches of runs reaches into."""
    return _rest_of(racks, _left_alone(racks, touched)) if len(touched) else racks[:0]


@dataclass(frozen=True, eq=False)
class Rows(Columnar):
    """The rows that trucks stop at: one for a whole run, or one for each pallet of a drive-in lane.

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
    per_length = (racks.rows * racks.levels / racks.bay_width)[rows.run] * (rows.far - rows.near)
    row, edge, start, end = overlaps(aisles.length, faces_of(racks)[rows.run], network.on_aisles)
    before = network.start[edge]
    stretches, density = layered(
        Stretches(edge, start - before, end - before, rows.aside[row]), per_length[row]
    )
    positions = density * stretches.length
    return stretches, positions / positions.sum()


def rows_along(
    network: Network, aisles: AisleLines, racks: RackRuns, stretches: Stretches
) -> tuple[Rows, Stretches, Ints]:
    """The rows, their pieces where the `stretches` cut them, and the stretch of each piece.

    A piece is measured from the start of its row's run.
    """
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
    shares = np.stack([rows.near, rows.near, rows.far, rows.far], axis=1)
    corners: Floats = face + inward * shares[..., None]
    return corners
