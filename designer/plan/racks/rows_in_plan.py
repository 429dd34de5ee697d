"""What rows add to racks: positions that are missing, and racks that stand on other racks."""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Floats, Ints, counted_off
from designer.patterns.aisles import LEFT, RackRuns
from designer.plan.network.graph import Stretches
from designer.plan.network.intervals import overlaps, subtracted


def holes_in(racks: RackRuns) -> tuple[Ints, Ints, Ints]:
    """The run, the bay of that run and the level of each missing position, in that order."""
    listed = [(run, *hole) for run, own in enumerate(racks.missing.tolist()) if own for hole in own]
    run, bay, level = np.unique(np.array(listed, dtype=np.intp).reshape(-1, 3), axis=0).T
    bay = bay - racks.bays_before[run]
    above = level - racks.first_level[run]
    is_in = (bay >= 0) & (bay < racks.bays[run]) & (above >= 0) & (above < racks.levels[run])
    return run[is_in], bay[is_in], level[is_in]


def without_holes(racks: RackRuns) -> tuple[RackRuns, Ints]:
    """The runs cut into pieces that have a pallet in every position, and each piece's run."""
    every = np.arange(len(racks))
    if not any(racks.missing.tolist()):
        return racks, every
    run, bay, level = holes_in(racks)
    is_whole = ~np.isin(every, run)
    full = subtracted(np.where(is_whole, 0.0, racks.bays), Stretches(run, bay * 1.0, bay + 1.0))
    (own, place), column = np.unique([run, bay], axis=1, return_inverse=True)
    above = (level - racks.first_level[run]) * 1.0
    spans = subtracted(racks.levels[own] * 1.0, Stretches(column.ravel(), above, above + 1))

    cut = np.concatenate([full.edge, own[spans.edge]])
    first = np.concatenate([full.start, place[spans.edge]])
    last = np.concatenate([full.end, place[spans.edge] + 1])
    pieces = racks.parts(cut, first * racks.bay_width[cut], last * racks.bay_width[cut])
    lowest = np.concatenate([np.zeros(len(full)), spans.start]).astype(np.intp)
    levels = np.concatenate([racks.levels[full.edge], spans.length]).astype(np.intp)
    pieces = replace(pieces, first_level=pieces.first_level + lowest, levels=levels)
    pieces = RackRuns.joined(racks[is_whole], replace(pieces, per_beam=np.ones_like(levels)))
    whole = np.concatenate([every[is_whole], cut])
    order = np.lexsort((pieces.first_level, pieces.start, whole))
    return replace(pieces[order], missing=np.full(len(order), None)), whole[order]


def tracks_of(racks: RackRuns) -> Ints:
    """A number that runs share if they are on one side of one aisle."""
    tracks: Ints = 2 * racks.aisle + (racks.side == LEFT)
    return tracks


def overhead(racks: RackRuns, least: float) -> RackRuns:
    """Tunnels, and the parts of upper rows with no rack beneath them for `least` or more."""
    is_upper = (racks.first_level > 0) & ~racks.is_tunnel
    if not is_upper.any():
        return racks[racks.is_tunnel]
    upper, floor = racks[is_upper], racks.on_floor
    lengths = np.full(int(tracks_of(racks).max()) + 1, (racks.start + racks.length).max())
    bare = subtracted(lengths, _on_tracks(floor))
    run, _, start, end = overlaps(lengths, _on_tracks(upper), bare)
    is_long = end - start >= least
    run, before = run[is_long], upper.start[run[is_long]]
    spans = upper.parts(run, start[is_long] - before, end[is_long] - before)
    return RackRuns.joined(racks[racks.is_tunnel], spans)


def _on_tracks(racks: RackRuns) -> Stretches:
    return Stretches(tracks_of(racks), racks.start, racks.start + racks.length)


def uprights_of(racks: RackRuns) -> tuple[Ints, Floats]:
    """The run of each upright, and how far along that run it stands."""
    run, number = counted_off(racks.bays // racks.per_beam + 1)
    return run, number * (racks.bay_width * racks.per_beam)[run]
