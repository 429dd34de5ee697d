"""A first column grid for the user to correct."""

from contextlib import suppress
from itertools import product

import numpy as np

from designer.editing.new_things import Sizes
from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.units import tidy
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.plan.checks.site_checks import blocking_columns


def with_ordinary_columns(layout: Layout) -> Layout:
    """Adds a column grid between back-to-back racks, trying a few that keep aisles clear."""
    pallet = layout.scale.pallet
    block = next(iter(layout.blocks), None)
    is_sideways = bool(block and Frame(block).turned != (block.rotation % 180 == 90))
    origin = (block.x, block.y) if block else (0.0, 0.0)
    sizes = Sizes.of(layout.model_copy(update={"blocks": layout.blocks[:1]}))

    def with_grid(across: float, along: float, offset: float) -> Layout:
        spacing = (along, across) if is_sideways else (across, along)
        shift = (offset, 0) if is_sideways else (0, offset)
        places = (*spacing, *np.add(origin, shift) % spacing, 0.4 * pallet)
        keys = ("spacing_x", "spacing_y", "x", "y", "size")
        return edits.changed(layout, {"columns": dict(zip(keys, map(tidy, places), strict=True))})

    tried: list[tuple[int, Layout]] = []
    for bays, first in product((12, 15, 18), (9.5, 7.5, 5.5, 3.5, 1.5)):
        with suppress(LayoutError):
            design = with_grid(3 * sizes.pitch, bays * pallet, sizes.cross_width + first * pallet)
            if not (blocking := len(blocking_columns(unzoned_plan(design, draft=True)))):
                return design
            tried.append((blocking, design))
    if tried:
        return min(tried, key=lambda each: each[0])[1]
    # So wide that the building has none: the fields still appear, for the real grid.
    widest = 1000 / layout.scale.metres
    return with_grid(widest, widest, widest / 2)
