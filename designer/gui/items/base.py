"""What every item on the canvas can do, and the drag that it is given."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from designer.editing.arranging import deleted
from designer.editing.motion import shifted
from designer.editing.outlines import outlines_of
from designer.editing.refs import Edited, Kind, Ref, aisles_of_block, exists, label_of
from designer.editing.rows.neighbours import snapped_shift
from designer.editing.snapping import Snapper
from designer.editing.taking_apart import part_of, with_values
from designer.model.geometry import Box, Floats, Point, heading_of, point, size_of, tidy_point
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.rack_rows import RackRow
from designer.model.units import place_text, plain, size_text
from designer.patterns.aisles import AisleKind

Axis = Literal["x", "y", "both"]
REACH = 4.0  # dots
_HELD_ANGLES = 15.0  # degrees


@dataclass(frozen=True)
class Move:
    """A drag from `start` to `now`. `best` is the best position of the cross aisle in hand.

    `snapper` is None while snapping is off. `shift_held` adds to a selection, or holds an angle.
    """

    start: Point
    now: Point
    dot: float
    snapper: Snapper | None = None
    keep_capacity: bool = False
    shift_held: bool = False
    best: float | None = None

    @property
    def shift(self) -> Point:
        return self.now[0] - self.start[0], self.now[1] - self.start[1]

    def snapped(self, value: float, step: float, *magnets: float) -> float:
        """Snaps a value to one of `magnets` within reach, or else to a whole number of steps."""
        if not self.snapper:
            return round(value, max(0, 1 - math.floor(math.log10(self.dot))))
        nearest = min(magnets, key=lambda magnet: abs(magnet - value), default=math.inf)
        return nearest if abs(nearest - value) <= REACH * self.dot else round(value / step) * step

    def place(self, place: ArrayLike, in_line_with: Sequence[Point] = ()) -> Point:
        if self.snapper:
            return self.snapper.place(place, in_line_with)
        return point([self.snapped(value, 1) for value in point(place)])

    def place_from(
        self, origin: Point, place: ArrayLike, in_line_with: Sequence[Point] = ()
    ) -> Point:
        """Snaps the far end of a line from `origin`. Shift holds the line to round angles."""
        if not self.shift_held:
            return self.place(place, [origin, *in_line_with])
        heading = _held_heading(away := np.asarray(place) - origin)
        return self.along(origin, heading, float(away @ heading))

    def along(self, origin: ArrayLike, heading: Floats, distance: float) -> Point:
        if self.snapper:
            return self.snapper.along(origin, heading, distance)
        return tidy_point(np.asarray(origin) + heading * self.snapped(distance, 1))

    def shift_of(self, handles: Floats, layout: Layout, rows: Sequence[RackRow]) -> Point:
        """The drag, adjusted so that one of (N, 2) handles lands on something.

        Any `rows` among what is dragged also snap to their neighbours in the layout.
        """
        if math.hypot(*self.shift) < self.dot / 2:
            return 0.0, 0.0
        if not self.snapper:
            shift = self.place(self.shift)
        elif rows:
            shift = snapped_shift(layout, rows, self.shift, self.snapper, handles)
        else:
            shift = self.snapper.shift(handles, self.shift)
        if self.shift_held:
            heading = _held_heading(np.array(self.shift), 45)
            return tidy_point(heading * (heading @ shift))
        return shift


def _held_heading(towards: Floats, step: float = _HELD_ANGLES) -> Floats:
    """The unit vector nearest to `towards` at a multiple of `step` degrees."""
    return heading_of(step * round(math.degrees(math.atan2(towards[1], towards[0])) / step))


@dataclass(frozen=True)
class Item:
    """Something that can be selected: the thing that `ref` names, or a grip on it.

    `index` tells a grip from the others of its kind on the same thing.
    """

    ref: Ref
    index: int = 0

    noun: ClassVar[str]
    hint: ClassVar[str]
    removable: ClassVar[bool] = True
    # A grip edits its thing, and takes no part in commands on the selection.
    is_grip: ClassVar[bool] = False

    @property
    def step(self) -> str:
        """The name of the undo step that a drag makes."""
        return f"Move {self.noun}"

    def exists(self, layout: Layout) -> bool:
        return exists(layout, self.ref)

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        return outlines_of(layout, self.ref)

    def axis(self, layout: Layout) -> Axis:
        """The way that it is dragged."""
        return "both"

    def readout(self, layout: Layout) -> str:
        return label_of(layout, self.ref)[:40]

    def dragged(self, layout: Layout, move: Move) -> Layout | Edited:
        return dragged_together(layout, [self.ref], move)

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout | Edited:
        """A step is one pallet, unless the item has a step of its own."""
        shift = point(np.multiply(steps, layout.scale.pallet))
        return self.dragged(layout, Move((0, 0), shift, 1e-7, None, keep_capacity))

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout | Edited:
        return deleted(layout, [self.ref])

    def entry(self, layout: Layout) -> tuple[str, str] | None:
        """The label and present text of the value that can be typed for it, if any."""
        return "Name", part_of(layout, self.ref).name

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout | Edited:
        return with_values(layout, [self.ref], lambda _part: {"name": text.strip()})


def handles_of(layout: Layout, refs: Iterable[Ref]) -> Floats:
    """The (N, 2) places of these things that snap: corners, and the ends of centre lines."""
    places = []
    for ref in refs:
        if ref.kind in (Kind.AISLE, Kind.BLOCK_AISLE, Kind.BLOCK_CROSS_AISLE):
            places.append(part_of(layout, ref).line)
        else:
            places += outlines_of(layout, ref)
        if ref.kind is Kind.BLOCK:
            aisles = aisles_of_block(layout, ref)[0]
            places.append(aisles.lines[aisles.kind == AisleKind.CROSS].reshape(-1, 2))
    return np.concatenate(places)


def dragged_together(layout: Layout, refs: Sequence[Ref], move: Move) -> Edited:
    rows = [ref.value(layout) for ref in refs if ref.kind is Kind.ROW]
    return shifted(layout, refs, move.shift_of(handles_of(layout, refs), layout, rows))


def axis_across(heading: Floats) -> Axis:
    """The axis on which something that lies along `heading` slides sideways."""
    return "y" if abs(heading[0]) > 0.99 else "x" if abs(heading[1]) > 0.99 else "both"


def read_length(layout: Layout, text: str, key: str) -> float:
    return QUANTITIES["aisles.length"].parse(key, text, layout.scale)


def read_share(layout: Layout, text: str, key: str, whole: float) -> float:
    """From a typed percentage, or a typed length out of `whole`."""
    if text.strip().endswith("%"):
        return QUANTITIES[key].parse(key, text, layout.scale)
    return read_length(layout, text, key) / whole


def length_text(layout: Layout, length: float) -> str:
    return QUANTITIES["aisles.length"].text(length, layout.scale)


def box_text(layout: Layout, box: Box) -> str:
    width, depth = size_of(box)
    return f"{plain(width, 2)} × {size_text(depth, layout.units)} at {place_text(box[:2])}"


def step_name(verb: str, items: Sequence[Item]) -> str:
    """Like "Delete Door" or "Delete 3 Objects"."""
    return f"{verb} {items[0].noun}" if len(items) == 1 else f"{verb} {len(items)} Objects"
