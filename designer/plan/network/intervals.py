"""Arithmetic on many intervals at once, each lying along one of several lengths."""

import numpy as np

from designer.model.geometry import Floats, Ints, counted_off
from designer.plan.network.graph import TOUCH, Stretches


def _starts(lengths: Floats) -> Floats:
    """Where each length starts if all are laid end to end with gaps, so one sort serves all."""
    steps = lengths + 1
    starts: Floats = steps.cumsum() - steps
    return starts


def distinct_places(owner: Ints, offset: Floats, gap: float) -> tuple[Ints, Ints]:
    """Merges places, each `offset` along its `owner`, that lie within `gap` of the one before.

    Returns the indices of the places kept, in order, and which of those each place became.
    """
    order = np.lexsort((offset, owner))
    owner, offset = owner[order], offset[order]
    is_new = np.empty(len(order), dtype=bool)
    is_new[:1] = True
    is_new[1:] = (offset[1:] - offset[:-1] > gap) | (owner[1:] != owner[:-1])
    counts_as = np.empty_like(order)
    counts_as[order] = is_new.cumsum() - 1
    return order[is_new], counts_as


def subtracted(lengths: Floats, removed: Stretches) -> Stretches:
    """What is left of each length, in order. `edge` is the number of the length."""
    each = np.arange(len(lengths))
    owner = np.concatenate([each, removed.edge, each])
    zeros = np.zeros(len(lengths))
    start = np.concatenate([zeros - 0.25, removed.start, lengths])
    end = np.concatenate([zeros, np.minimum(removed.end, lengths[removed.edge]), lengths])
    order = np.lexsort((start, owner))
    owner, start, end = owner[order], start[order], end[order]
    far = _starts(lengths)[owner] + end
    furthest = np.maximum.accumulate(
        np.where(far == np.maximum.accumulate(far), np.arange(len(far)), 0)
    )
    reached = end[furthest]
    gap = ((owner[:-1] == owner[1:]) & (start[1:] - reached[:-1] > TOUCH)).nonzero()[0]
    return Stretches(owner[gap], reached[gap], start[gap + 1])


def overlaps(
    lengths: Floats, some: Stretches, ordered: Stretches
) -> tuple[Ints, Ints, Floats, Floats]:
    """Each overlap's index in `some`, its index in `ordered`, its start and its end.

    The `ordered` stretches must be sorted, and must not overlap each other.
    """
    base = _starts(lengths)
    ordered_base, some_base = base[ordered.edge], base[some.edge]
    first = (ordered_base + ordered.end).searchsorted(some_base + some.start + TOUCH)
    after = (ordered_base + ordered.start).searchsorted(some_base + some.end - TOUCH)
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
    offset = ends.offset[order]
    layers = np.where(order < len(stretches), 1, -1).cumsum()
    cover = np.concatenate([weights, -weights])[order].cumsum()
    head = ((layers[:-1] > 0) & (offset[1:] - offset[:-1] > TOUCH / 100)).nonzero()[0]
    first = order[head]
    pieces = Stretches(ends.edge[first], offset[head], offset[head + 1], ends.aside[first])
    return pieces, np.maximum(cover[head], 0)
