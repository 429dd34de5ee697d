"""What a design that keeps its own building does not take from a drawing."""

import numpy as np
import shapely

from designer.importing.found import Doubt, Found
from designer.model.geometry import box_round
from designer.model.layout import Layout
from designer.model.units import counted
from designer.plan.solids import solids_of

# Outlines that differ by less than this share of their floor are the same building.
_SAME_FLOOR = 0.01


def left_out(drawn: Found, taken: Found, site: Layout) -> list[Doubt]:
    """Names the parts of the `drawn` building that are neither `taken` nor in the site already."""
    outline = np.array(site.building.outline, dtype=float)
    held = solids_of(
        (*site.obstacles, *taken.obstacles), taken.columns or site.columns, outline, False
    )
    walls = np.array(drawn.walls, dtype=float) if drawn.walls else outline
    shapes = solids_of(drawn.obstacles, drawn.columns, walls, False).shapes
    is_column = np.ones(len(shapes), dtype=bool)
    is_column[: len(drawn.obstacles)] = [each.name == "Column" for each in drawn.obstacles]
    is_left = np.ones(len(shapes), dtype=bool)
    is_left[shapely.STRtree(held.shapes).query(shapely.point_on_surface(shapes), "within")[0]] = (
        False
    )

    parts = []
    own, theirs = (shapely.make_valid(shapely.Polygon(each)) for each in (outline, walls))
    if own.symmetric_difference(theirs).area > _SAME_FLOOR * own.area:
        parts.append("outer walls")
    if count := int((is_left & ~is_column).sum()):
        parts.append("1 inner wall or room" if count == 1 else f"{count:,} inner walls or rooms")
    if count := int((is_left & is_column).sum()):
        parts.append(counted(count, "column"))
    if not parts:
        return []
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    took = "racks and columns" if taken.obstacles or taken.columns else "racks"
    text = (
        f"The design keeps its own building, so only the {took} were taken. "
        f"Left out the plan's {listed}."
    )
    if drawn.walls:
        text += " To take its building, choose its layers for walls (--walls)."
    return [Doubt(text, tuple(map(box_round, shapely.bounds(shapes[is_left]))))]
