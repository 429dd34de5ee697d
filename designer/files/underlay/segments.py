"""Sums on (S, 2, 2) line segments that the readers of sheets share."""

import numpy as np

from designer.model.geometry import Flags, Floats

NO_SEGMENTS: Floats = np.empty((0, 2, 2))


def places_along(segments: Floats, shares: Floats) -> Floats:
    """The (S, N, 2) places at N shares of each segment's length, or at (S, N) shares."""
    places: Floats = segments[:, :1] + shares[..., None] * np.diff(segments, axis=1)
    return places


def cut_to_boxes(segments: Floats, boxes: Floats) -> tuple[Floats, Flags]:
    """Liang–Barsky: each segment's part in its box, and whether it has one.

    `boxes` is (S, 2, 2): the lowest corner, then the highest.
    """
    start, run = segments[:, 0], segments[:, 1] - segments[:, 0]
    meets = (boxes - start[:, None]) / np.where(run == 0, 1e-30, run)[:, None]
    enters = meets.min(axis=1).max(axis=1).clip(0, 1)
    leaves = meets.max(axis=1).min(axis=1).clip(0, 1)
    is_inside = (enters < leaves) & (boxes[:, 0] < boxes[:, 1]).all(axis=1)
    return places_along(segments, np.column_stack([enters, leaves])), is_inside
