"""A layout's inputs, listed for a report."""

from dataclasses import dataclass

from designer.model.describe import ROLE_NAMES, design_text, one_line, storage_text
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.units import percent, size_text
from designer.patterns.frame import has_dock_aisle
from designer.plan.build import build_plan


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
        _words("Racks", f"{layout.racks.deep} deep"),
    ]
    for key, own_key, value in layout.numbers():
        # An angled design's count and length only size its building, which is given above.
        sizes_building = layout.fan and key in ("aisles.count", "aisles.length")
        if key == own_key and not (sizes_building or key.startswith(("storage", "underlay"))):
            quantity, scale = QUANTITIES[key], layout.scale.of(key)
            shown = value * (100 if quantity.kind == "percent" else 1)
            inputs.append(
                Input(quantity.label, shown, quantity.unit(scale), quantity.text(value, scale))
            )
    for number, share in enumerate(layout.cross_aisles.positions, 1):
        inputs.append(Input(f"Cross aisle {number}, position", 100 * share, "%", percent(share)))
    plan = build_plan(layout)
    places = plan.network.points(plan.doors.spots).tolist()
    for number, (point, place) in enumerate(zip(layout.pd_points, places, strict=True), 1):
        x, y = (size_text(value, layout.units) for value in place)
        role = ROLE_NAMES[point.role].lower()
        inputs.append(
            _words(f"P&D point D{number}", f"{role}, weight {point.share:g}, at x {x}, y {y}")
        )
    if has_dock_aisle(layout):
        inputs.append(_words("Dock aisle", "along the walls with doors and no cross aisle"))
    for obstacle in layout.obstacles:
        x, y, width, depth = (size_text(v, layout.units) for _, v in list(obstacle)[1:])
        inputs.append(
            _words(f"Obstacle: {one_line(obstacle.name)}", f"{width} by {depth}, at x {x}, y {y}")
        )
    return inputs
