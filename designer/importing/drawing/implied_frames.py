"""Frames that a plan only implies: by wider gaps between pallets, or through a picture's blur."""

from dataclasses import replace

import numpy as np

from designer.importing.drawing.lanes import Lane
from designer.importing.drawing.sizes import NARROWEST_BAY, WIDEST_BAY, WIDEST_JOINT, DesignSizes
from designer.model.geometry import Floats

_BLUR = 0.13  # How far a line found in a picture may be from its frame, in metres.
_SCALE_ERROR = 0.004  # Of a picture that was calibrated by two clicks.
_LEAST_FRAMES_SEEN = 0.8
_LEAST_UPRIGHT = 0.04
_MOST_PLACES_A_BAY = 4


def with_frames_in_gaps(lane: Lane) -> Lane:
    """Where each pallet has its own box, a wider gap after every few boxes is an upright."""
    low, high = _joints(lane)
    low, high = low[1:-1], high[1:-1]
    gaps = high - low
    if len(gaps) < 3 or gaps.min() < 0.005:
        return lane
    wide = np.flatnonzero(gaps > gaps.min() + _LEAST_UPRIGHT)
    boxes = np.diff([-1, *wide, len(gaps)])
    if not len(wide) or np.ptp(boxes) or not 1 < boxes[0] <= _MOST_PLACES_A_BAY:
        return lane
    return replace(lane, rungs=np.sort(np.append(lane.rungs, (low + high)[wide] / 2)))


def with_even_frames(lane: Lane, sizes: DesignSizes) -> Lane:
    """In a picture, close lines merge and shift. If the lane's could be equal bays, they are.

    The design's own bays are tried first.
    """
    low, high = _joints(lane)
    joints = (low + high) / 2
    if len(joints) < 3:
        return lane
    middle, length = (joints[0] + joints[-1]) / 2, joints[-1] - joints[0]

    def frames(count: int, pitch: float) -> Floats:
        return np.asarray(middle + (np.arange(count + 1) - count / 2) * pitch)

    def is_drawn(count: int) -> bool:
        gaps = np.abs(frames(count, length / count)[:, None] - joints).min(axis=1)
        return bool((gaps <= _BLUR).mean() >= _LEAST_FRAMES_SEEN)

    count = max(round(length / sizes.bay), 1)
    if abs(length - count * sizes.bay) <= 2 * _BLUR + _SCALE_ERROR * length and is_drawn(count):
        return replace(lane, rungs=frames(count, sizes.bay))
    widths = np.diff(joints)
    spaces = int(np.round(widths / np.median(widths)).sum())  # A line may have been missed.
    for places in range(1, _MOST_PLACES_A_BAY + 1):
        count, over = divmod(spaces, places)
        if not over and NARROWEST_BAY <= length / count <= WIDEST_BAY and is_drawn(count):
            return replace(lane, rungs=frames(count, length / count))
    return lane


def _joints(lane: Lane) -> tuple[Floats, Floats]:
    """The first and last of each group of close rungs."""
    is_apart = np.diff(lane.rungs) > WIDEST_JOINT + 0.02
    return lane.rungs[np.append(True, is_apart)], lane.rungs[np.append(is_apart, True)]
