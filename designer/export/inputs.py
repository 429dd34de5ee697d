"""A layout's inputs, listed for a report."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from designer.model.describe import (
    ROLE_NAMES,
    block_text,
    design_text,
    name_of,
    one_line,
    racks_text,
    storage_text,
)
from designer.model.geometry import Floats, box_round, size_of
from designer.model.layout import Layout
from designer.model.parts import Block, OwnRacks, Part, Truck
from designer.model.patterns import fan_of
from designer.model.quantities import QUANTITIES
from designer.model.rules import numbers_in
from designer.model.units import counted, percent, place_text, size_text
from designer.patterns.site import racks_of
from designer.plan.study import as_site


@dataclass(frozen=True)
class Input:
    """`value` is unrounded, in `unit`. `text` is for reading."""

    label: str
    value: float | str
    unit: str
    text: str


def _words(label: str, text: str) -> Input:
    return Input(label, text, "", text)


def inputs_of(layout: Layout) -> list[Input]:
    inputs = [
        _words("Design", design_text(layout)),
        _words("Storage policy", storage_text(layout)),
        _words("Racks", _kinds_of_rack(layout)),
    ]
    if block := layout.lone_block:
        inputs += _numbers(layout, "blocks", block.model_copy(update={"racks": OwnRacks()}))
        for number, share in enumerate(block.cross_aisles.positions, 1):
            inputs.append(
                Input(f"Cross aisle {number}, position", 100 * share, "%", percent(share))
            )
    racks = layout.racks.overridden_by(block.racks) if block else layout.racks
    inputs += _numbers(layout, "racks", racks)
    if not layout.is_study or layout.obstacles or layout.columns:
        inputs += _numbers(layout, "truck", Truck(width=layout.truck_width))
    if layout.truck.needs_whole_aisle:
        inputs.append(_words("An aisle is closed by", "anything that reaches into it"))
    for table in ("building", "columns", "operations"):
        inputs += _numbers(layout, table, getattr(layout, table))
    return [*inputs, *_placed_things(layout)]


def _kinds_of_rack(layout: Layout) -> str:
    """Those that stand: every block and run may differ from the site's own."""
    own = [block.racks for block in layout.blocks]
    own += [run for aisle in layout.drawn_aisles for run in aisle.racks]
    kinds = sorted(map(layout.racks.overridden_by, own), key=lambda racks: racks.deep)
    return "; ".join(dict.fromkeys(map(racks_text, kinds)))


def _numbers(layout: Layout, table: str, part: Part | None) -> Iterator[Input]:
    """A table's single numbers."""
    # An angled design's count and length only size its building, which is given above.
    skipped = ["aisles.count", "aisles.length"] if isinstance(part, Block) and fan_of(part) else []
    if layout.is_study:
        skipped += ["blocks.x", "blocks.y", "blocks.rotation"]
    else:
        skipped += ["building.staging_depth"]
    for key, own_key, value in numbers_in(table, table, part):
        if "[" not in own_key and key not in (*skipped, "racks.deep"):
            quantity, scale = QUANTITIES[key], layout.scale.of(key)
            shown = value * (100 if quantity.kind == "percent" else 1)
            yield Input(quantity.label, shown, quantity.unit(scale), quantity.text(value, scale))


def _placed_things(layout: Layout) -> Iterator[Input]:
    site = as_site(layout)

    def size(value: float) -> str:
        return size_text(value, layout.units)

    def area(corners: Floats) -> str:
        box = box_round(corners)
        sides = " by ".join(map(size, size_of(box)))
        sides = sides if len(corners) == 4 else f"{len(corners)} corners within {sides}"
        return f"{sides}, at x {size(box[0])}, y {size(box[1])}"

    def racks(own: OwnRacks) -> str:
        kind = racks_of(site, own)
        levels, width = counted(kind.levels, "level"), size(kind.pallet_width)
        return f"{levels}, {racks_text(kind)}, pallets {width} wide"

    if layout.building.outline:
        floor = "trucks cross open floor" if layout.building.open_floor else "trucks keep to aisles"
        yield _words("Walls", f"{area(np.array(layout.building.outline))}; {floor}")
    for number, block in enumerate(() if layout.lone_block else site.blocks):
        yield _words(
            name_of(site, "blocks", number),
            f"{block_text(block, site.units)}; aisles {size(block.aisles.width)} clear at "
            f"{size(block.aisles.pitch)} pitch; {racks(block.racks)}; "
            f"at {place_text((block.x, block.y))}",
        )
    for number, aisle in enumerate(site.drawn_aisles):
        parts = [
            f"{place_text(aisle.start)} to {place_text(aisle.end)}",
            f"{size(aisle.width)} clear",
        ]
        parts += ["one-way"] if aisle.one_way else []
        yield _words(name := name_of(site, "drawn_aisles", number), ", ".join(parts))
        for run in aisle.racks:
            place = f"{size(run.length)} by {size(run.depth)}, from {size(run.offset)}"
            yield _words(f"{name}, {one_line(run.name) or run.side}", f"{place}; {racks(run)}")
    for number, door in enumerate(site.doors):
        role, place = ROLE_NAMES[door.role].lower(), f"x {size(door.x)}, y {size(door.y)}"
        label = f"P&D point {name_of(site, 'doors', number)}"
        yield _words(label, f"{role}, weight {door.share:g}, at {place}")
    for obstacle in site.obstacles:
        yield _words(f"Obstacle: {one_line(obstacle.name)}", area(obstacle.corners))
