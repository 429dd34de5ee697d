"""Arithmetic on many intervals at once, each lying along one of several lengths."""

import numpy as np

from designer.model.geometry import Flags, Floats, Ints, counted_off
from designer.plan.network import TOUCH, Stretches


def _starts(lengths: Floats) -> Floats:
    """The lengths laid end to end with gaps between, so that one sort serves them all."""
    return np.concatenate([[0.0], np.cumsum(lengths + 1)])[:-1]


def distinct(owner: Ints, offset: Floats, gap: float) -> Flags:
    """Of places in order, those that are more than `gap` on from the last, or on a new length."""
    is_new = np.ones(len(owner), dtype=bool)
    is_new[1:] = (offset[1:] - offset[:-1] > gap) | (owner[1:] != owner[:-1])
    return is_new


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
    start = np.maximum(some.start[one], ordered.start[other])
    end = np.minimum(some.end[one], ordered.end[other])
    return one, other, start, end


def layered(stretches: Stretches, weights: Floats) -> tuple[Stretches, Floats]:
    """Overlapping stretches cut into pieces that lie apart, with the weight that covers each."""
    ends = stretches.ends()
    order = np.lexsort((ends.offset, ends.aside, ends.edge))
    ends = ends[order]
    step = np.repeat([1, -1], len(stretches))[order]
    layers = np.cumsum(step)[:-1]
    cover = np.concatenate([weights, -weights])[order].cumsum()[:-1]
    pieces = Stretches(ends.edge[:-1], ends.offset[:-1], ends.offset[1:], ends.aside[:-1])
    kept = (layers > 0) & (pieces.length > TOUCH / 100)
    return pieces[kept], cover[kept].clip(0)
