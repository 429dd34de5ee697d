"""How far an aisle with its racks can run, wherever it is put across a floor."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.advice.filling.filling import Filling
from designer.advice.filling.free_floor import FreeFloor
from designer.model.geometry import HAIR, Floats
from designer.plan.network.graph import Stretches
from designer.plan.network.intervals import overlaps, subtracted
from designer.plan.network.slits import sides_and_corners


def rack_spans(floor: FreeFloor, centres: Floats, filling: Filling) -> Stretches:
    """For aisles at these x, the ranges of y where racks fit, with a cross aisle at each end.

    A post in the aisle ends a span. One among the racks does not, and only costs bays.
    """
    _, front, _, back = floor.for_aisles.bounds
    base, cross = front - 1, filling.cross_width
    lengths = np.full(len(centres), back + 1 - base)

    def on(shape: BaseGeometry, *others: Stretches) -> Stretches:
        cuts = Stretches.joined(_crossed(shape, centres, filling.pitch / 2 - HAIR), *others)
        gaps = subtracted(lengths, Stretches(cuts.edge, cuts.start - base, cuts.end - base))
        middles = (gaps.start + gaps.end) / 2 + base
        return gaps[shapely.contains_xy(shape, centres[gaps.edge], middles)]

    left, near, right, far = floor.posts.T
    half = filling.width / 2 - HAIR
    blocked, post = np.nonzero((left < centres[:, None] + half) & (right > centres[:, None] - half))
    driven = on(floor.for_aisles, Stretches(blocked, near[post], far[post]))
    driven = Stretches(driven.edge, driven.start + cross, driven.end - cross)
    driven = driven[driven.length > 0]
    one, _, start, end = overlaps(lengths, driven, on(floor.for_racks))
    aisle = driven.edge[one]
    # Two spans of one aisle need room for a cross aisle between them.
    short_by = (cross - (start[1:] - end[:-1])).clip(0) * (aisle[1:] == aisle[:-1]) / 2
    start[1:] += short_by
    end[:-1] -= short_by
    return Stretches(aisle, start + base, end + base)[end > start]


def _crossed(shape: BaseGeometry, centres: Floats, half: float) -> Stretches:
    """The ranges of y in which the shape's edges cross each band of x."""
    parts = shapely.get_parts(shape)
    sides = sides_and_corners(parts[shapely.area(parts) > HAIR])[0]
    sides = np.where((sides[:, 0, 0] > sides[:, 1, 0])[:, None, None], sides[:, ::-1], sides)
    (x, y), (far_x, far_y) = sides.transpose(1, 2, 0)
    band, side = np.nonzero((x < centres[:, None] + half) & (far_x > centres[:, None] - half))
    run = (far_x - x)[side].clip(1e-12)
    shares = ((centres[band] + [[-half], [half]] - x[side]) / run).clip(0, 1)
    low, high = np.sort(y[side] + shares * (far_y - y)[side], axis=0)
    return Stretches(band, low, high)
