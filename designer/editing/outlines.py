"""The floor that each thing in a site covers."""

from collections.abc import Iterable
from functools import partial

import numpy as np
import shapely

from designer.editing.refs import Kind, Ref, aisles_of_block, all_refs, can_pick, line_number
from designer.editing.rows.shaping import footprints
from designer.model.aisles import Block, DrawnAisle, RackRun
from designer.model.annotations import DimensionLine, Underlay
from designer.model.geometry import Box, Floats, Point, box_round, left_of, point, strips
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.model.site import Area, Building
from designer.patterns.frame import Frame
from designer.patterns.rows.of_block import outer_rows
from designer.plan.study import as_site


def run_corners(aisle: DrawnAisle, run: RackRun) -> Floats:
    along = run.offset + np.array([0, run.length, run.length, 0])
    side = 1 if run.side == "left" else -1
    aside = side * (aisle.width / 2 + np.array([0, 0, run.depth, run.depth]))
    corners: Floats = (
        aisle.line[0] + np.outer(along, aisle.heading) + np.outer(aside, left_of(aisle.heading))
    )
    return corners


def outlines_of(layout: Layout, ref: Ref) -> list[Floats]:
    """The (N, 2) outlines that it covers. A door or a note is one place, and a dimension two."""
    if ref.kind is Kind.BLOCK_RUN:
        return [aisles_of_block(layout, ref)[1].corners[ref.number]]
    if ref.kind in (Kind.BLOCK_AISLE, Kind.BLOCK_CROSS_AISLE):
        return list(aisles_of_block(layout, ref)[0][[line_number(layout, ref)]].corners())
    match part := ref.value(as_site(layout) if ref.kind is Kind.DOOR else layout):
        case Block():
            return [Frame(part).corners, *footprints(outer_rows(layout, part))]
        case DrawnAisle():
            floor = strips(part.line[None], part.width)[0]
            return [floor, *(run_corners(part, run) for run in part.racks)]
        case RackRun():
            return [run_corners(ref.whole.value(layout), part)]
        case RackRow():
            return list(footprints([part]))
        case Building():
            return [np.array(part.outline, dtype=float)]
        case DimensionLine():
            return [part.line]
        case Area() | Underlay():
            return [part.corners]
    return [np.array([[part.x, part.y]], dtype=float)]


def box_of(layout: Layout, refs: Iterable[Ref]) -> Box:
    return box_round(np.concatenate([each for ref in refs for each in outlines_of(layout, ref)]))


def centre_of(layout: Layout, refs: Iterable[Ref]) -> Point:
    return point(np.reshape(box_of(layout, refs), (2, 2)).mean(axis=0))


def refs_in_box(layout: Layout, box: Box, touching: bool) -> list[Ref]:
    """What lies wholly inside, or with `touching` all that the box reaches but the walls."""
    window = shapely.box(*box)
    found = []
    for ref in filter(partial(can_pick, layout), all_refs(layout)):
        shapes = [shapely.multipoints(each).convex_hull for each in outlines_of(layout, ref)]
        reaches = touching and ref.kind != Kind.WALLS and shapely.intersects(window, shapes).any()
        if reaches or shapely.covers(window, shapes).all():
            found.append(ref)
        elif ref.kind is Kind.BLOCK:
            aisles = aisles_of_block(layout, ref)[0]
            inside = shapely.covers(window, shapely.linestrings(aisles.lines)) & (aisles.number > 0)
            found += [ref.part(Kind.BLOCK_AISLE, n) for n in np.flatnonzero(inside).tolist()]
    return found
