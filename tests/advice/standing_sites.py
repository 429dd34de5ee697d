"""Ordinary small sites drawn at random: columns, an inner wall, staging and mixed systems."""

import random
from dataclasses import dataclass

from designer.editing.rows.blocks import as_rows
from designer.editing.taking_apart import taken_apart
from designer.model import edits
from designer.model.layout import Layout
from tests.sites import block, door, rectangle, site

SELECTIVE = {
    "system": "selective",
    "pallet_width": 0.9,
    "beam_length": 2.7,
    "pallets_per_bay": 3,
    "upright_width": 0.1,
    "pallet_depth": 1.2,
    "flue": 0.2,
    "load_height": 1.5,
    "beam_depth": 0.12,
    "levels": 3,
}
# Each system's bay holds another number of pallets across, so that a drawing tells them apart.
NARROW = {"system": "narrow-aisle", "beam_length": 3.6, "pallets_per_bay": 4, "truck": "VNA"}
STACKS = {"system": "block-stack", "beam_length": 1.0, "pallets_per_bay": 1, "upright_width": 0}
STACKS |= {"deep": 3, "drive_in": True, "levels": 2, "flue": 0.1}
TRUCK = {"name": "Reach", "width": 1.3, "working_aisle": 2.8, "mast_height": 2.6, "top_lift": 9}
VNA = {"name": "VNA", "width": 1.5, "working_aisle": 1.8, "turning_aisle": 4.2, "top_lift": 12}


@dataclass(frozen=True)
class StandingSite:
    """In metres, the `opening` in its inner wall is (x, y from, y to), and `locked` is a box."""

    layout: Layout
    opening: tuple[float, float, float] | None
    locked: tuple[float, float, float, float] | None


def standing_site(seed):
    rng = random.Random(seed)

    def between(low, high):
        return round(rng.uniform(low, high), 1)

    width, depth = between(48, 66), between(42, 58)
    middle, right_depth = between(0.45 * width, 0.55 * width), depth
    outline = [(0, 0), (width, 0), (width, depth), (0, depth)]
    if rng.random() < 0.4:
        right_depth = round(depth - between(6, 12), 1)
        outline[2:3] = [(width, right_depth), (middle + 0.3, right_depth), (middle + 0.3, depth)]
    tables = {"building": {"outline": outline, "clear_height": rng.choice([5.6, 7.5])}}
    first = between(4, 10)
    tables["doors"] = [door(first, 0, "inbound"), door(first + between(4, 9), 0, "outbound")]
    front, opening = between(6, 13), None
    if rng.random() < 0.5:
        start = between(2, front)
        opening = (middle + 0.15, start, start + between(3.5, 5))
        spans = [(0, start), (opening[2], right_depth - opening[2])]
        tables["obstacles"] = [rectangle(middle, y, 0.3, length) for y, length in spans]
    if rng.random() < 0.5:
        tables["staging"] = [rectangle(first - 3, 0, between(12, middle - first), front - 0.5)]
    if rng.random() < 0.6:
        spacing = {"spacing_x": rng.choice([11.2, 12, 16.8]), "spacing_y": between(9, 16)}
        tables["columns"] = spacing | {"size": 0.35, "x": between(0, 9), "y": between(0, 9)}
    if rng.random() < 0.3:
        tables["building"]["door_apron"] = between(5, 12)

    def filled(left, right, back, racks):
        clear, cross, rack = rng.choice([2.8, 3, 3.2]), rng.choice([3, 3.6]), 1.3
        if racks is NARROW:
            clear, cross = 1.8, 4.4
        elif racks is STACKS:
            rack = 3.85
        pitch, left = clear + 2 * rack, left + between(0.3, 4)
        room = [right - left - 0.3, back - front - between(0.3, 5)]
        direction = "side-to-side" if rng.random() < 0.25 else "front-to-back"
        across, along = room if direction == "front-to-back" else room[::-1]
        keys = {"aisles": {"direction": direction}, "racks": racks}
        own = block(
            left, front, int(across // pitch), along - 2 * cross, pitch, clear, cross, **keys
        )
        return own, (left, front, right, back)

    second = rng.choice([{}, {}, NARROW, STACKS])
    left_block, _ = filled(0, middle, depth, {})
    right_block, box = filled(middle + (3.6 if opening else 0.3), width, right_depth, second)
    right_block["locked"] = is_locked = rng.random() < 0.2
    layout = site(
        blocks=[left_block, right_block],
        racks=SELECTIVE,
        truck=TRUCK | ({"turning_aisle": 3} if rng.random() < 0.3 else {}),
        trucks=[VNA] if second is NARROW else [],
        operations={"moves_per_day": 1500, "cost_per_hour": 40, "dual_share": 0.8},
        # Moves are nearly free, so that most of what is found is offered.
        changes={"racks_standing": True, "move_cost": 0.2, "new_cost": 0.5},
        **tables,
    )
    if describe := rng.choice([None, None, as_rows, taken_apart]):
        layout = describe(layout, [0] if is_locked else [0, 1]).layout
    layout = edits.converted(layout, "ft") if rng.random() < 0.25 else layout
    return StandingSite(layout, opening, box if is_locked else None)
