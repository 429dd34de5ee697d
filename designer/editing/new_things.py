"""New sites, blocks and aisles, made like those that are there already."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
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

_ORDINARY = {"pitch": 5.4, "width": 3.0, "cross_width": 3.5}
_ORDINARY_FEET = {"pitch": 18.0, "width": 10.0, "cross_width": 12.0}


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
        ordinary = _ORDINARY_FEET if layout.units == "ft" else _ORDINARY
        sizes = Sizes(**ordinary)
        sizes = replace(
            sizes, pitch=tidy(sizes.width + (sizes.pitch - sizes.width) * layout.racks.deep)
        )
        if layout.blocks:
            block = layout.blocks[-1]
            sizes = Sizes(block.aisles.pitch, block.aisles.width, block.cross_aisles.width)
        for aisle in layout.drawn_aisles:
            if aisle.racks:
                sizes = replace(
                    sizes, width=aisle.width, pitch=tidy(aisle.width + 2 * aisle.racks[0].depth)
                )
            else:
                sizes = replace(sizes, cross_width=aisle.width)
        return sizes


def with_entry(layout: Layout, kind: Kind, entry: Mapping[str, Any]) -> Edited:
    """Adds a thing and selects it. What a study cannot hold fixes the study in place first."""
    if kind in (Kind.BLOCK, Kind.AISLE, Kind.STAGING):
        layout = fixed_in_place(layout)
    after = edits.add_entry(layout, kind.table(layout), entry)
    return Edited(after, [ref_to(after, kind, len(things_of(layout, kind)))])


def with_obstacle(layout: Layout, shape: Mapping[str, Any]) -> Edited:
    taken = {obstacle.name for obstacle in layout.obstacles}
    names = (counted_name("obstacles", number) for number in count(len(layout.obstacles) + 1))
    return with_entry(
        layout, Kind.OBSTACLE, {**shape, "name": next(n for n in names if n not in taken)}
    )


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
    aisles: dict[str, Any] = {
        "direction": "side-to-side" if sideways else "front-to-back",
        "count": min(max(math.floor(across / sizes.pitch + 1e-6), 1), MOST_AISLES),
        "length": tidy(
            max(math.floor((along - 2 * sizes.cross_width) / pallet + 1e-6), 1) * pallet
        ),
        "pitch": sizes.pitch,
        "width": sizes.width,
    }
    size = aisles["count"] * sizes.pitch, aisles["length"] + 2 * sizes.cross_width
    x, y = (
        tidy(at - side) if at > low else low
        for at, low, side in zip(
            corner or box[:2], box[:2], size[::-1] if sideways else size, strict=True
        )
    )
    block = {
        "x": x,
        "y": y,
        "aisles": aisles,
        "cross_aisles": {"width": sizes.cross_width},
    }
    return with_entry(layout, Kind.BLOCK, block)


def with_aisle(layout: Layout, start: Point, end: Point, racked: bool) -> Edited:
    """Adds a drawn aisle. Its racks line both sides, and stop short of any aisle at its ends."""
    sizes = Sizes.of(layout)
    pallet = layout.scale.pallet
    aisle: dict[str, Any] = {
        "start": start,
        "end": end,
        "width": sizes.width if racked else sizes.cross_width,
    }
    others, _ = site_aisles(as_site(layout))
    first, last = (
        float(others.width[norm(nearest_on(others.lines, tip) - tip) <= HAIR].max(initial=0)) / 2
        for tip in np.array([start, end])
    )
    bays = math.floor((math.dist(start, end) - first - last) / pallet + 1e-6)
    if racked and bays > 0:
        run = {
            "offset": first,
            "length": tidy(bays * pallet),
            "depth": round((sizes.pitch - sizes.width) / 2, 9),
        }
        aisle["racks"] = [run | {"side": side} for side in ("left", "right")]
    return with_entry(layout, Kind.AISLE, aisle)


def with_run(layout: Layout, ref: Ref, side: Side) -> Edited:
    """Adds a run in the longest empty stretch on one side of a drawn aisle."""
    aisle = ref.value(layout)
    sizes = Sizes.of(layout)
    pallet = layout.scale.pallet
    taken = np.array(
        [(run.offset, run.offset + run.length) for run in aisle.racks if run.side == side]
    ).reshape(-1, 2)
    free = subtracted(
        np.array([aisle.length]), Stretches(np.zeros(len(taken), dtype=np.intp), *taken.T)
    )
    if not (bays := math.floor(free.length.max(initial=0) / pallet + 1e-6)):
        raise InputError(f"The {side} side of this aisle has no room for more racks.")
    run = {
        "side": side,
        "offset": round(float(free.start[free.length.argmax()]), 9),
        "length": tidy(bays * pallet),
    }
    run["depth"] = (
        aisle.racks[0].depth if aisle.racks else round((sizes.pitch - sizes.width) / 2, 9)
    )
    after = edits.add_entry(layout, f"{ref.key(layout)}.racks", run)
    return Edited(after, runs_of(after, ref)[-1:])
