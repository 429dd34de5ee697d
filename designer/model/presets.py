"""The paper's three layouts."""

from typing import Literal

from designer.model.aisles import Block, Direction
from designer.model.block_edits import with_pattern, with_positions
from designer.model.edits import converted
from designer.model.format_1 import study_data
from designer.model.layout import Layout
from designer.model.patterns import fan_of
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
    tables = {
        "units": "pallet",
        "aisles": {"count": 20, "length": 50, "pitch": 5, "width": 3},
        "cross_aisles": {"width": 3},
        "racks": {"pallet_width": 1.2192 if units == "ft" else 1},
    }
    return converted(as_preset(validated(study_data(tables)), preset), units)


def as_preset(layout: Layout, preset: Preset, block: int = 0) -> Layout:
    """The same aisles, racks and P&D points, arranged as A, B or C."""
    direction, positions = PRESETS[preset]
    turned = with_pattern(layout, "parallel", block, direction=direction)
    return with_positions(turned, positions, block)


def preset_of(block: Block | None) -> Preset | None:
    """Which of the three this is, wherever its middle aisle is."""
    if block and not fan_of(block):
        shape = block.aisles.direction, len(block.cross_aisles.positions)
        for preset, (direction, positions) in PRESETS.items():
            if shape == (direction, len(positions)):
                return preset
    return None
