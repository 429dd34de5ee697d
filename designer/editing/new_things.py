"""New sites, blocks and aisles, made like those that are there already."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from designer.editing.refs import Edited, Kind, Ref, ref_to, runs_of, things_of
from designer.editing.taking_apart import fixed_in_place
from designer.model import edits
from designer.model.aisles import Side
from designer.model.errors import InputError
from designer.model.geometry import HAIR, Box, Point, nearest_on, norm, rectangles, size_of
from designer.model.layout import Layout
from designer.model.quantities import MOST_AISLES
from designer.model.units import Units, tidy
from designer.model.validation import validated
from designer.patterns.names import counted_name
from designer.patterns.site import site_aisles
from designer.plan.network.graph import Stretches
from designer.plan.network.intervals import subtracted
from designer.plan.study import as_site


def empty_site(units: Units, walled: bool = True) -> Layout:
    right, back = (300, 200) if units == "ft" else (100, 60)
    outline = rectangles((0, 0, right, back))[0].tolist() if walled else None
    return validated({"units": units, "building": {"outline": outline}})


@dataclass(frozen=True)
class Sizes:
    """The sizes for new aisles: those of the last block or aisles drawn, or else typical ones."""

    pitch: float
    width: float
    cross_width: float

    @staticmethod
    def of(layout: Layout) -> "Sizes":
        pitch, width, cross_width = (18.0, 10.0, 12.0) if layout.units == "ft" else (5.4, 3.0, 3.5)
        pitch = tidy(width + (pitch - width) * layout.racks.deep)
        if layout.blocks:
            block = layout.blocks[-1]
            pitch, width = block.aisles.pitch, block.aisles.width
            cross_width = block.cross_aisles.width
        for aisle in layout.drawn_aisles:
            if aisle.racks:
                pitch, width = tidy(aisle.width + 2 * aisle.racks[0].depth), aisle.width
            else:
                cross_width = aisle.width
        return Sizes(pitch, width, cross_width)

    @property
    def rack_depth(self) -> float:
        return round((self.pitch - self.width) / 2, 9)


def with_entry(layout: Layout, kind: Kind, entry: Mapping[str, Any]) -> Edited:
    """Adds a thing and selects it. What a study cannot hold fixes the study in place first."""
    if kind in (Kind.BLOCK, Kind.AISLE, Kind.ROW, Kind.STAGING):
        layout = fixed_in_place(layout)
    after = edits.add_entry(layout, kind.table(layout), entry)
    return Edited(after, [ref_to(after, kind, len(things_of(layout, kind)))])


def with_obstacle(layout: Layout, shape: Mapping[str, Any]) -> Edited:
    taken = {obstacle.name for obstacle in layout.obstacles}
    names = (counted_name("obstacles", number) for number in count(len(layout.obstacles) + 1))
    name = next(name for name in names if name not in taken)
    return with_entry(layout, Kind.OBSTACLE, {**shape, "name": name})


def with_block(
    layout: Layout, box: Box, across_the_box: bool = False, corner: Point | None = None
) -> Edited:
    """As many whole aisles and bays as fit, running the long way unless `across_the_box`.

    It lies against a `corner` of the box, by default the front left one.
    """
    sizes = Sizes.of(layout)
    pallet = layout.scale.pallet
    width, depth = size_of(box)
    sideways = (width > depth) != across_the_box
    across, along = (depth, width) if sideways else (width, depth)
    number = min(max(math.floor(across / sizes.pitch + 1e-6), 1), MOST_AISLES)
    length = tidy(max(math.floor((along - 2 * sizes.cross_width) / pallet + 1e-6), 1) * pallet)
    across, along = number * sizes.pitch, length + 2 * sizes.cross_width
    size = (along, across) if sideways else (across, along)
    x, y = (
        tidy(at - side) if at > low else low
        for at, low, side in zip(corner or box[:2], box[:2], size, strict=True)
    )
    aisles = {
        "direction": "side-to-side" if sideways else "front-to-back",
        "count": number,
        "length": length,
        "pitch": sizes.pitch,
        "width": sizes.width,
    }
    block = {"x": x, "y": y, "aisles": aisles, "cross_aisles": {"width": sizes.cross_width}}
    return with_entry(layout, Kind.BLOCK, block)


def with_aisle(layout: Layout, start: Point, end: Point, racked: bool) -> Edited:
    """Adds a drawn aisle. Its racks line both sides, and stop short of any aisle at its ends."""
    sizes = Sizes.of(layout)
    pallet = layout.scale.pallet
    width = sizes.width if racked else sizes.cross_width
    aisle: dict[str, Any] = {"start": start, "end": end, "width": width}
    others, _ = site_aisles(as_site(layout))
    first, last = (
        float(others.width[norm(nearest_on(others.lines, tip) - tip) <= HAIR].max(initial=0)) / 2
        for tip in np.array([start, end])
    )
    bays = math.floor((math.dist(start, end) - first - last) / pallet + 1e-6)
    if racked and bays > 0:
        run = {"offset": first, "length": tidy(bays * pallet), "depth": sizes.rack_depth}
        aisle["racks"] = [run | {"side": side} for side in ("left", "right")]
    return with_entry(layout, Kind.AISLE, aisle)


def with_run(layout: Layout, ref: Ref, side: Side) -> Edited:
    """Adds a run in the longest empty stretch on one side of a drawn aisle."""
    aisle = ref.value(layout)
    pallet = layout.scale.pallet
    spans = [(run.offset, run.offset + run.length) for run in aisle.racks if run.side == side]
    taken = Stretches(np.zeros(len(spans), dtype=np.intp), *np.reshape(spans, (-1, 2)).T)
    free = subtracted(np.array([aisle.length]), taken)
    if not (bays := math.floor(free.length.max(initial=0) / pallet + 1e-6)):
        raise InputError(f"The {side} side of this aisle has no room for more racks.")
    run = {
        "side": side,
        "offset": round(float(free.start[free.length.argmax()]), 9),
        "length": tidy(bays * pallet),
        "depth": aisle.racks[0].depth if aisle.racks else Sizes.of(layout).rack_depth,
    }
    after = edits.add_entry(layout, f"{ref.key(layout)}.racks", run)
    return Edited(after, runs_of(after, ref)[-1:])
