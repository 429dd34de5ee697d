"""Many small obstacles make routes over open floor slow to find, and hardly any longer.

So a search lets trucks drive past them, as past columns. What it finds is then measured and judged
with the obstacles as they are.
"""

import numpy as np

from designer.model import edits
from designer.model.layout import Layout
from designer.model.site import Obstacle, Post
from designer.plan.build import has_open_floor
from designer.plan.racks.flues import WIDEST_COLUMN

_MOST_ROUTED_ROUND = 24


def without_clutter(layout: Layout) -> Layout:
    """The same layout, unless it has many small obstacles."""
    widest = WIDEST_COLUMN / layout.scale.metres
    is_small = [
        type(each) is Obstacle and np.ptp(each.corners, axis=0).max() <= widest
        for each in layout.obstacles
    ]
    if sum(is_small) <= _MOST_ROUTED_ROUND or not has_open_floor(layout):
        return layout
    pairs = zip(layout.obstacles, is_small, strict=True)
    return edits.changed(
        layout, {"obstacles": [Post(**dict(each)) if small else each for each, small in pairs]}
    )


def with_obstacles_of(layout: Layout, design: Layout) -> Layout:
    """A design that was found `without_clutter`, back among the layout's own obstacles."""
    is_same = design.obstacles == layout.obstacles
    return design if is_same else edits.changed(design, {"obstacles": layout.obstacles})
