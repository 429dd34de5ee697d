"""The order in which to paint things that stand on a floor, seen from above at a slant."""

from collections.abc import Sequence

import numpy as np

from designer.model.geometry import Floats, Ints

_MOST_SORTED_EXACTLY = 2500
_ROUGH_LAYERS = 150


def layers_from_the_back(footprints: Sequence[Floats], levels: Floats | None = None) -> Ints:
    """A layer for each (N, 2) outline, with x across the view and y away from the viewer.

    Nothing is hidden by anything in its own layer or an earlier one. Of two outlines that share
    some x, the one whose left-to-right diagonal is further away there lies behind. `levels` is
    (N, 2), from each one's lowest to past its highest. What is wholly lower is painted first.
    """
    spans = np.array(
        [outline[[outline[:, 0].argmin(), outline[:, 0].argmax()]] for outline in footprints]
    ).reshape(-1, 2, 2)
    distance = spans[..., 1].mean(axis=1)
    if len(spans) > _MOST_SORTED_EXACTLY:
        rough: Ints = np.argsort(np.argsort(-distance)) * _ROUGH_LAYERS // len(spans)
        return rough
    (left, near), (right, far) = spans.transpose(1, 2, 0)
    low, high = np.maximum(left[:, None], left), np.minimum(right[:, None], right)
    depth = near[:, None] + ((far - near) / (right - left).clip(1e-9))[:, None] * (
        (low + high) / 2 - left[:, None]
    )
    is_behind = (high - low > 1e-6) & (depth > depth.T + 1e-9)
    if levels is not None:
        is_beneath = levels[:, 1:] <= levels[:, 0]
        is_behind = (is_behind & ~is_beneath.T) | (is_beneath & (high - low > 1e-6))
    waiting = is_behind.sum(axis=0)
    layer = np.full(len(spans), -1)
    while (layer < 0).any():
        ready = np.flatnonzero((waiting <= 0) & (layer < 0))
        if not len(ready):  # Things that overlap on the floor can each be behind the other.
            ready = np.where(layer < 0, distance, -np.inf).argmax(axis=0, keepdims=True)
        layer[ready] = layer.max() + 1
        waiting -= is_behind[ready].sum(axis=0)
    return layer
