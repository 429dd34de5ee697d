"""Moving, turning and mirroring, for every kind of thing in a site."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from designer.editing.refs import Edited, Kind, Ref
from designer.editing.rows.listed_codes import with_codes_carried
from designer.editing.rows.numbering import with_labels_written
from designer.editing.rows.shaping import NUMBERING, placing, with_sides_swapped
from designer.editing.taking_apart import loosened
from designer.model import edits
from designer.model.aisle_edits import slide_aisle
from designer.model.aisles import Block, DrawnAisle, RackRun
from designer.model.annotations import DimensionLine, TextNote, Underlay
from designer.model.geometry import (
    Floats,
    Point,
    box_round,
    heading_of,
    left_of,
    point,
    rectangles,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.part import Part
from designer.model.rack_rows import RackRow
from designer.model.site import Area, Building, Door
from designer.patterns.frame import Frame


@dataclass(frozen=True, eq=False)
class Motion:
    """A place goes to `matrix @ place + shift`. Lengths are kept."""

    matrix: Floats
    shift: Floats

    @staticmethod
    def shifting(shift: ArrayLike) -> "Motion":
        return Motion(np.eye(2), np.asarray(shift, dtype=float))

    @staticmethod
    def turning(degrees: float, about: ArrayLike) -> "Motion":
        right = heading_of(degrees)
        return Motion._about(np.stack([right, left_of(right)], axis=1), about)

    @staticmethod
    def mirroring(axis: int, about: ArrayLike) -> "Motion":
        """Axis 0 swaps left and right, and axis 1 front and back."""
        return Motion._about(np.diag([1.0, -1.0] if axis else [-1.0, 1.0]), about)

    @staticmethod
    def _about(matrix: Floats, fixed: ArrayLike) -> "Motion":
        """The motion with this (2, 2) matrix that leaves the point `fixed` where it is."""
        centre = np.asarray(fixed, dtype=float)
        return Motion(matrix, centre - matrix @ centre)

    @property
    def mirrors(self) -> bool:
        return bool(np.linalg.det(self.matrix) < 0)

    def of(self, place: ArrayLike) -> Point:
        return tidy_point(self.matrix @ np.asarray(place, dtype=float) + self.shift)

    def xy(self, place: ArrayLike) -> dict[str, Any]:
        return dict(zip("xy", self.of(place), strict=True))

    def ends(self, line: DrawnAisle | RackRow | DimensionLine) -> dict[str, Any]:
        return {"start": self.of(line.start), "end": self.of(line.end)}

    def rotation(self, degrees: float) -> float:
        """The new angle of a thing that stood at `degrees`, allowing for any mirroring."""
        x, y = self.matrix @ heading_of(degrees) * (-1 if self.mirrors else 1)
        return round(math.degrees(math.atan2(y, x)), 9) % 360


def area_values(corners: ArrayLike) -> dict[str, Any]:
    """An `Area`'s keys for these corners. An upright rectangle gets x, y, width and depth."""
    outline = [tidy_point(corner) for corner in np.asarray(corners)]
    left, front, right, back = box = box_round(outline)
    if sorted(outline) != sorted(map(point, rectangles(box)[0])):
        return dict.fromkeys(("x", "y", "width", "depth")) | {"outline": outline}
    width, depth = tidy_point((right - left, back - front))
    return {"x": left, "y": front, "width": width, "depth": depth, "outline": None}


def moved_values(part: Part, motion: Motion) -> dict[str, Any]:
    """The values that change when a part makes this motion."""
    match part:
        case Block():
            left_corners = Frame(part.model_copy(update={"mirrored": False})).corners
            corner = left_corners[1 if motion.mirrors else 0]
            rotation, mirrored = motion.rotation(part.rotation), part.mirrored != motion.mirrors
            return motion.xy(corner) | {"rotation": rotation, "mirrored": mirrored}
        case DrawnAisle():
            swapped = {"left": "right", "right": "left"} if motion.mirrors else {}
            runs = [dict(run) | {"side": swapped.get(run.side, run.side)} for run in part.racks]
            return motion.ends(part) | {"racks": runs}
        case RackRow():
            return motion.ends(part)
        case Door():
            return dict(part.moved_to(*motion.of(part.place)))
        case TextNote():
            return motion.xy((part.x, part.y))
        case DimensionLine():
            return motion.ends(part) | {"offset": -part.offset if motion.mirrors else part.offset}
        case Area():
            return area_values([motion.of(corner) for corner in part.corners])
        case Building():
            return {"outline": [motion.of(corner) for corner in part.outline or ()]}
        case Underlay() if not motion.mirrors:
            return motion.xy((part.x, part.y)) | {"rotation": motion.rotation(part.rotation)}
    return {}


def _slid(aisle: DrawnAisle, run: RackRun, motion: Motion) -> dict[str, Any]:
    """A run stays at its aisle's edge, so it can only slide along."""
    along = float(motion.shift @ aisle.heading) if (motion.matrix == np.eye(2)).all() else 0.0
    return {"offset": round(max(min(run.offset + along, aisle.length - run.length), 0), 9)}


def with_motions(layout: Layout, motions: Mapping[Ref, Motion]) -> Layout:
    """Gives each thing its own motion. The things must have been `loosened`."""
    changes = {}
    for ref, motion in motions.items():
        part = ref.value(layout)
        if isinstance(part, RackRun):
            values = _slid(ref.whole.value(layout), part, motion)
        else:
            values = moved_values(part, motion)
        changes[ref.key(layout)] = dict(part) | values
    after = edits.changed(layout, changes)
    rows = [ref for ref, motion in motions.items() if ref.kind is Kind.ROW and motion.mirrors]
    return _with_rows_mirrored(layout, after, rows) if rows else after


def _with_rows_mirrored(before: Layout, after: Layout, refs: Sequence[Ref]) -> Layout:
    """Swaps the sides of rows whose ends have been mirrored, with their numbers and codes."""
    numbered = with_labels_written(before)  # Numbers that are only counted would stay behind.
    rows = {}
    for ref in refs:
        ends = ref.value(after).model_dump(include={"start", "end"})
        rows[ref] = with_sides_swapped(before, ref.value(numbered)).model_copy(update=ends)
    if all(placing(row) == placing(ref.value(before)) for ref, row in rows.items()):
        # They are between the same aisles as before.
        for ref, row in rows.items():
            rows[ref] = row.model_copy(update=ref.value(before).model_dump(include={*NUMBERING}))
    after = edits.changed(after, {ref.key(after): row for ref, row in rows.items()})
    return with_codes_carried(before, after, {ref.id for ref in refs})


def moved(layout: Layout, refs: Iterable[Ref], motion: Motion) -> Edited:
    layout, loose = loosened(layout, refs)
    return Edited(with_motions(layout, dict.fromkeys(loose, motion)), loose)


def shifted(layout: Layout, refs: Sequence[Ref], shift: ArrayLike) -> Edited:
    """Moves things without turning. The aisles that end on a lone moved aisle follow it."""
    if not np.any(shift):
        return Edited(layout, refs)
    layout, loose = loosened(layout, refs)
    if [ref.kind for ref in loose] == [Kind.AISLE]:
        return Edited(slide_aisle(layout, loose[0].index(layout), point(shift)), loose)
    return moved(layout, loose, Motion.shifting(shift))
