"""New rack rows like those that are there already, and cross aisles through them."""

import math

import numpy as np

from designer.editing.new_things import Sizes, with_entry
from designer.editing.refs import Edited, Kind
from designer.editing.rows.neighbours import working_aisle
from designer.editing.rows.shaping import (
    bays_in,
    bays_of,
    face_depth,
    length_for,
    lines_of,
    sides_with_faces,
)
from designer.model.geometry import HAIR, Floats, Point, as_complex, as_pairs, tidy_point
from designer.model.layout import Layout
from designer.model.rack_rows import Faces, RackRow
from designer.model.racks import OwnRacks
from designer.model.units import tidy


def usual_face_depth(layout: Layout) -> float:
    """That of the last row with the site's racks, or else of those racks, or else a typical one."""
    site_racks = layout.racks_of(OwnRacks())
    for row in reversed(layout.rack_rows):
        own = layout.racks_of(row)
        if (own.deep, own.load_depth) == (site_racks.deep, site_racks.load_depth):
            return face_depth(row)
    return site_racks.run_depth or Sizes.of(layout).rack_depth


def new_row(layout: Layout, start: Point, heading: Floats, length: float, faces: Faces) -> RackRow:
    """As many whole bays of the site's racks as fit in the length, and at least one."""
    bays = max(bays_in(layout, OwnRacks(), length), 1)
    end = tidy_point(start + heading * length_for(layout, OwnRacks(), bays))
    depth = tidy(usual_face_depth(layout) * len(sides_with_faces(faces)))
    return RackRow(start=start, end=end, depth=depth, faces=faces)


def array_steps(layout: Layout, rows: list[RackRow]) -> Point | None:
    """The steps along x and y that leave an aisle beside parallel rows, and one past their ends.

    None if they run different ways.
    """
    heading = complex(*rows[0].heading)
    ends = as_complex(lines_of(rows)) * heading.conjugate()
    if np.abs(np.diff(ends.imag)).max() > 0.01 * rows[0].length:
        return None
    depths = np.array([row.depth for row in rows])
    low, high = ends.imag[:, 0] - depths / 2, ends.imag[:, 0] + depths / 2
    # Two single rows that face each other repeat back to back.
    outer = [(rows[int(low.argmin())], -1), (rows[int(high.argmax())], 1)]
    has_outer_face = any(
        ("left" if way * (row.heading @ rows[0].heading) > 0 else "right")
        in sides_with_faces(row.faces)
        for row, way in outer
    )
    pitch = high.max() - low.min() + working_aisle(layout) * has_outer_face
    onward = np.ptp(ends.real) + cross_aisle_width(layout)
    # For rows at a slant, a step along x or y is longer than the distance that it makes.
    slant = max(abs(heading.real), abs(heading.imag))
    steps = np.array([pitch / slant, onward / slant])
    return tidy_point(steps[::-1] if abs(heading.real) > abs(heading.imag) else steps)


def with_cross_aisle_through(layout: Layout, index: int, place: Point, snaps: bool) -> Edited:
    """A drawn cross aisle, square to a row at this place and on through the rows beside it.

    If it `snaps`, it lies where it takes the fewest of that row's bays.
    """
    row = layout.rack_rows[index]
    heading, origin = complex(*row.heading), complex(*row.start)
    along = ((complex(*place) - origin) * heading.conjugate()).real
    width = cross_aisle_width(layout)
    if snaps:
        racks = layout.racks_of(row)
        taken = math.ceil((width + racks.upright) / racks.bay - 1e-6)
        first = round((along - racks.upright / 2) / racks.bay - taken / 2)
        first = max(min(first, bays_of(layout, row) - taken - 1), 1)
        along = racks.upright / 2 + (first + taken / 2) * racks.bay
    low, high = _reach_across(layout, index, along)
    start, end = as_pairs(origin + heading * (along + 1j * np.array([high, low])))
    aisle = {"start": tidy_point(start), "end": tidy_point(end), "width": width}
    return with_entry(layout, Kind.AISLE, aisle)


def cross_aisle_width(layout: Layout) -> float:
    """Like the last one drawn, or else a working aisle."""
    has_any = layout.blocks or any(not aisle.racks for aisle in layout.drawn_aisles)
    return Sizes.of(layout).cross_width if has_any else tidy(working_aisle(layout))


def _reach_across(layout: Layout, index: int, along: float) -> tuple[float, float]:
    """How far to a row's right and left its bank of rows reaches, at a distance along it.

    That is to the middle of the aisle before the last face, or to the last back.
    """
    rows, aisle = layout.rack_rows, working_aisle(layout)
    heading = complex(*rows[index].heading)
    ends = (as_complex(lines_of(rows)) - complex(*rows[index].start)) * heading.conjugate()
    runs = ends[:, 1] - ends[:, 0]
    is_beside = (ends.real.min(axis=1) < along) & (along < ends.real.max(axis=1))
    is_beside &= np.abs(runs.imag) < 0.05 * np.abs(runs)
    reach = []
    for way in (-1, 1):
        aside = way * ends.imag.mean(axis=1)
        last, edge = index, rows[index].depth / 2
        for other in sorted(np.flatnonzero(is_beside & (aside > 0)).tolist(), key=aside.item):
            if aside[other] - rows[other].depth / 2 - edge > 2 * aisle + HAIR:
                break
            last, edge = other, max(edge, float(aside[other]) + rows[other].depth / 2)
        outer = "left" if way * runs[last].real > 0 else "right"
        reach.append(way * (edge + aisle / 2 * (outer in sides_with_faces(rows[last].faces))))
    return reach[0], reach[1]
