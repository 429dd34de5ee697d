"""Arithmetic on many intervals at once, each lying along one of several lengths."""

import numpy as np

from designer.model.geometry import Floats, Ints, counted_off
from designer.plan.network import Stretches

TOUCH = 1e-7


def _starts(lengths: Floats) -> Floats:
    """The lengths laid end to end with gaps between, so that one sort serves them all."""
    return np.concatenate([[0.0], np.cumsum(lengths + 1)[:-1]])


def subtracted(lengths: Floats, removed: Stretches) -> Stretches:
    """What is left of each length, in order. `edge` is the number of the length."""
    each = np.arange(len(lengths))
    owner = np.concatenate([each, removed.edge, each])
    start = np.concatenate([0 * lengths - 0.25, removed.start, lengths])
    end = np.concatenate([0 * lengths, np.minimum(removed.end, lengths[removed.edge]), lengths])
    order = np.lexsort((start, owner))
    owner, start, end = owner[order], start[order], end[order]
    far = _starts(lengths)[owner] + end
    leader = np.maximum.accumulate(
        np.where(far == np.maximum.accumulate(far), np.arange(len(far)), 0)
    )
    left = Stretches(owner[:-1], end[leader[:-1]], start[1:])
    return left[(owner[:-1] == owner[1:]) & (left.length > TOUCH)]


def overlaps(
    lengths: Floats, some: Stretches, ordered: Stretches
) -> tuple[Ints, Ints, Floats, Floats]:
    """Where `some` meet `ordered`, which must be in order and apart: both indices, start, end."""
    base = _starts(lengths)
    first = np.searchsorted(base[ordered.edge] + ordered.end, base[some.edge] + some.start + TOUCH)
    after = np.searchsorted(base[ordered.edge] + ordered.start, base[some.edge] + some.end - TOUCH)
    counts = np.maximum(after - first, 0)
    one, step = counted_off(counts)
    other = first[one] + step
    start, end = (
        np.maximum(some.start[one], ordered.start[other]),
        np.minimum(some.end[one], ordered.end[other]),
    )
    return one, other, start, end


def layered(faces: Stretches) -> tuple[Stretches, Floats]:
    """Overlapping intervals cut into pieces that lie apart, with the number covering each."""
    edge, at = np.tile(faces.edge, 2), np.concatenate([faces.start, faces.end])
    order = np.lexsort((at, edge))
    cover = np.cumsum(np.repeat([1.0, -1.0], len(faces))[order])[:-1]
    pieces = Stretches(edge[order][:-1], at[order][:-1], at[order][1:])
    kept = (cover > 0) & (pieces.length > TOUCH)
    return pieces[kept], cover[kept]


def inside(
    origins: Floats, heading: Floats, normals: Floats, least: Floats
) -> tuple[Floats, Floats]:
    """For lines `origin + t heading`, the range of t where every `normal · point >= least`.

    The last axis of the products runs over the half-planes. An empty range has start > end.
    """
    slack = (normals * origins[..., None, :]).sum(axis=-1) - least
    slope = np.broadcast_to((normals * heading[..., None, :]).sum(axis=-1), slack.shape)
    flat = np.abs(slope) < 1e-12
    limit = -slack / np.where(flat, 1, slope)
    start = np.where(
        flat, np.where(slack < -TOUCH / 100, np.inf, -np.inf), np.where(slope > 0, limit, -np.inf)
    )
    return start.max(axis=-1), np.where(~flat & (slope < 0), limit, np.inf).min(axis=-1)
