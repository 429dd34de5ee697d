"""Aisle numbers that stand in their aisles, and the clear width of each kind of aisle."""

from collections.abc import Iterator

import numpy as np
import shapely

from designer.drawing.label_space import LabelSpace, label_width
from designer.drawing.labels import LONGEST_LABEL
from designer.drawing.shapes import Dimension, Shape, Text, round_step, upright_angle
from designer.model.describe import one_line
from designer.model.geometry import Flags, Floats, norm, point
from designer.model.units import plain
from designer.patterns.aisles import AisleKind
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_scheme import aisle_labels

_NUMBER_SIZE = 10.0
_WIDTH_SIZE = 8.0
_SHARES = np.array([0.3, 0.7, 0.2, 0.8, 0.45, 0.55, 0.1, 0.9])
_MOST_AISLES_TRIED = 6


def aisle_numbers(plan: FloorPlan, space: LabelSpace, smallest: float) -> list[Shape]:
    """As large as each aisle allows. Where that is under `smallest`, only round numbers show."""
    aisles = plan.aisles
    dot = space.dot
    shapes: list[Shape] = []
    picking = np.flatnonzero(aisles.number)
    if not len(picking):
        return []
    first = _mouths(plan)
    step = _step(aisles.places(picking, first[picking]), 1.15 * smallest * dot)
    texts = [one_line(label)[:LONGEST_LABEL] for label in aisle_labels(plan, picking)]
    text_of = dict(zip(picking.tolist(), texts, strict=True))
    digits = "0" * max(map(len, texts))
    for aisle in picking[aisles.number[picking] % step == 0]:
        text = text_of[aisle]
        width = float(aisles.width[aisle]) / dot
        size = min(_NUMBER_SIZE, 0.9 * width)
        angle = 0.0
        # Level if it can be read so, and otherwise along the aisle.
        across = np.abs(aisles.heading[aisle]) @ [1.0, label_width(digits, 1)]
        if (level := min(_NUMBER_SIZE, 0.92 * width / across)) >= min(7, size):
            size = level
        else:
            angle = upright_angle(aisles.heading[aisle])
        has_centre_line = aisles.owner[aisle] >= len(plan.site.blocks)
        backing = "floor" if size < smallest or has_centre_line else None
        size = max(size, smallest)
        length = float(aisles.length[aisle])
        inset = (label_width(digits, size) / 2 + 6) * dot
        along = first[aisle] + inset * np.arange(1, 12, 2)
        along = np.concatenate([along[along < length], length * _SHARES])
        places = aisles.places(np.full(len(along), aisle), along)
        labels = [
            Text(
                point(place), text, size, "ink", angle=angle, backing=backing, layer="AISLE_NUMBERS"
            )
            for place in places[_is_clear(plan, places)]
        ]
        # CAD can zoom in on a crowd, so there an aisle keeps its number regardless.
        spare = None if smallest else Text(point(places[0]), text, size, layer="AISLE_NUMBERS")
        shapes += filter(None, [next(filter(space.claim, labels), spare)])
    return shapes


def _mouths(plan: FloorPlan) -> Floats:
    """How far along each aisle its racks begin: on both sides, if its mouth only slants."""
    racks = plan.racks
    starts = np.full((len(plan.aisles), 2), np.inf)
    np.minimum.at(starts, (racks.aisle, (racks.side > 0) * 1), racks.start)
    near, far = starts.min(axis=1), starts.max(axis=1)
    slants = (far > near + plan.aisles.width / 2) & (far < near + 2 * plan.aisles.width)
    mouths: Floats = np.nan_to_num(np.where(slants, far, near), posinf=0)
    return mouths


def _step(places: Floats, room: float) -> int:
    """Label every so many of the (N, 2) places, so that each label has its `room`."""
    spacing = float(np.median(norm(np.diff(places, axis=0)))) if len(places) > 1 else room
    return 1 if spacing >= room else round(round_step(room / max(spacing, room / 1000)))


def _is_clear(plan: FloorPlan, places: Floats) -> Flags:
    """Whether each of (N, 2) places is out of every obstacle."""
    obstacles = plan.solids.shapes[: len(plan.solids.obstacles), None]
    is_clear: Flags = ~shapely.contains_xy(obstacles, *places.T).any(axis=0)
    return is_clear


def aisle_widths(plan: FloorPlan, space: LabelSpace) -> list[Shape]:
    """One for each block's aisles, one for its cross aisles, and one for each drawn width."""
    aisles = plan.aisles
    shapes: list[Shape] = []
    owner = np.minimum(aisles.owner, len(plan.site.blocks))
    kinds = np.stack([owner, aisles.kind, aisles.width.round(6)], axis=1)
    for kind in np.unique(kinds[aisles.kind <= AisleKind.CROSS], axis=0):
        alike = np.flatnonzero((kinds == kind).all(axis=1))
        # The longest first, but not the outermost, whose figure could fall on a wall.
        alike = np.roll(alike, -1)
        alike = alike[np.argsort(-aisles.length[alike].round(3), kind="stable")]
        tried = (each for aisle in alike[:_MOST_AISLES_TRIED] for each in _across(plan, aisle))
        shapes += filter(None, [next(filter(space.claim, tried), None)])
    return shapes


def _across(plan: FloorPlan, aisle: int) -> Iterator[Dimension]:
    aisles = plan.aisles
    width = float(aisles.width[aisle])
    each = np.full(len(_SHARES), aisle)
    along = aisles.length[aisle] * _SHARES
    is_good = _is_clear(plan, aisles.places(each, along))
    racks = plan.racks[plan.racks.aisle == aisle]
    if len(racks):  # Between racks, and not where a cross aisle passes.
        beyond = along[:, None] - racks.start
        is_good &= ((beyond > 0) & (beyond < racks.length)).any(axis=1)
    left, right = (aisles.places(each, along, side * width / 2)[is_good] for side in (1, -1))
    for start, end in zip(left, right, strict=True):
        yield Dimension(point(start), point(end), 0, plain(width, 2), size=_WIDTH_SIZE)
