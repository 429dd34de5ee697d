"""Doors in given walls, which must stay where they are while a search resizes the design.

A layout keeps its P&D points as shares of the storage area. Left at that, a narrower design would
squeeze a row of doors together and win by it.
"""

from designer.model import edits
from designer.model.layout import Layout
from designer.patterns.frame import Frame

# A P&D point's index, an axis, and its coordinate on that axis.
FixedDoors = tuple[tuple[int, str, float], ...]


def _sizes(layout: Layout) -> dict[str, float]:
    frame = Frame(layout)
    return {"x": frame.width, "y": frame.depth}


def fixed_doors(layout: Layout) -> FixedDoors:
    """A lone P&D point stands for the middle of the docks, and keeps its share."""
    points, walls = layout.pd_points, {"x": layout.building.width, "y": layout.building.depth}
    return tuple(
        (index, axis, getattr(point, axis) * size)
        for axis, size in _sizes(layout).items()
        for index, point in enumerate(points)
        if len(points) > 1 and walls[axis] and 0 < getattr(point, axis) < 1
    )


def with_doors(design: Layout, doors: FixedDoors) -> Layout:
    points, sizes = [dict(point) for point in design.pd_points], _sizes(design)
    for index, axis, place in doors:
        points[index][axis] = min(round(place / sizes[axis], 12), 1.0)
    return edits.changed(design, {"pd_points": points}) if doors else design


def shortfall(design: Layout, doors: FixedDoors) -> float:
    """How far the design stops short of the last door."""
    sizes = _sizes(design)
    return max([0.0, *(round(place - sizes[axis], 9) for _, axis, place in doors)])
