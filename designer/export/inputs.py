"""A layout's inputs, listed for a report."""

from dataclasses import dataclass

from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.units import percent, size_text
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
        _words("Aisle direction", layout.aisles.direction.replace("-", " ")),
        _words("Storage policy", layout.storage.policy),
        _words("Racks", f"{layout.racks.deep} deep"),
    ]
    for key, own_key, value in layout.numbers():
        if key == own_key:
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
        role = "in and out" if point.role == "both" else point.role
        inputs.append(
            _words(f"P&D point D{number}", f"{role}, weight {point.share:g}, at x {x}, y {y}")
        )
    return inputs
