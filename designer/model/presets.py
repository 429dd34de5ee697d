"""The paper's three layouts."""

from typing import Literal

from designer.model.edits import converted, with_pattern, with_positions
from designer.model.layout import Layout
from designer.model.parts import Direction
from designer.model.units import Units
from designer.model.validation import validated

Preset = Literal["A", "B", "C"]

PRESETS: dict[Preset, tuple[Direction, tuple[float, ...]]] = {
    "A": ("front-to-back", ()),
    "B": ("front-to-back", (0.5,)),
    "C": ("side-to-side", (0.5,)),
}
PRESET_MEANINGS: dict[Preset, str] = {
    "A": "aisles front to back, no middle aisle",
    "B": "aisles front to back, with a middle aisle",
    "C": "aisles side to side, with a middle aisle",
}


def new_layout(preset: Preset = "B", units: Units = "m") -> Layout:
    """The paper's proportions, at one metre or four feet to the pallet."""
    in_pallets = validated(
        {
            "units": "pallet",
            "aisles": {"count": 20, "length": 50, "pitch": 5, "width": 3},
            "cross_aisles": {"width": 3},
            "racks": {"pallet_width": 1.2192 if units == "ft" else 1},
        }
    )
    return converted(as_preset(in_pallets, preset), units)


def as_preset(layout: Layout, preset: Preset) -> Layout:
    """The same aisles, racks and P&D points, arranged as A, B or C."""
    direction, positions = PRESETS[preset]
    return with_positions(with_pattern(layout, "parallel", direction=direction), positions)


def preset_of(layout: Layout) -> Preset | None:
    """Which of the three this is, wherever its middle aisle and P&D points are."""
    for preset, (direction, positions) in () if layout.fan else PRESETS.items():
        if (direction, len(positions)) == (
            layout.aisles.direction,
            len(layout.cross_aisles.positions),
        ):
            return preset
    return None
