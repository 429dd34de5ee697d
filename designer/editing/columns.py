"""A first column grid for the user to correct."""

from contextlib import suppress
from itertools import product

from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.units import tidy
from designer.patterns.frame import Frame
from designer.plan.build import build_floor


def with_ordinary_columns(layout: Layout) -> Layout:
    """Between back-to-back racks, and out of as many aisles as a few tries can manage."""
    pallet, frame = layout.scale.pallet, Frame(layout)

    def with_grid(across: float, along: float, offset: float) -> Layout:
        places = (*frame.swap(across, along), *frame.swap(0.0, offset), 0.4 * pallet)
        keys = ("spacing_x", "spacing_y", "x", "y", "size")
        return edits.changed(layout, {"columns": dict(zip(keys, map(tidy, places), strict=True))})

    tried: list[tuple[int, Layout]] = []
    for bays, first in product((12, 15, 18), (9.5, 7.5, 5.5, 3.5, 1.5)):
        with suppress(LayoutError):
            offset = layout.cross_aisles.width + first * pallet
            design = with_grid(3 * layout.aisles.pitch, bays * pallet, offset)
            if not (blocking := len(build_floor(design).blocking_columns)):
                return design
            tried.append((blocking, design))
    if tried:
        return min(tried, key=lambda each: each[0])[1]
    # So wide that the building has none: the fields still appear, for the real grid.
    widest = 1000 / layout.scale.metres
    return with_grid(widest, widest, widest)
