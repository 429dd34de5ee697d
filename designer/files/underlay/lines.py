"""The line segments of a drawing, and how a block reference moves, repeats and clips them."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.model.columnar import Columnar
from designer.model.geometry import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Linework(Columnar):
    """The segments of one stroke, such as a polyline or a circle, follow one another."""

    ends: Floats  # (S, 2, 3), or (S, 2, 2) once the heights are no longer needed.
    layer: Ints  # (S,)
    starts_stroke: Flags  # (S,)
    is_outline: Flags  # (S,): the edge of a real thing, unlike a dimension or a picture's frame.
    in_circle: Flags  # (S,)

    def repeated(self, offsets: Floats) -> "Linework":
        """A copy at each of the (C, 3) offsets."""
        copies = self[np.tile(np.arange(len(self)), len(offsets))]
        return replace(copies, ends=copies.ends + np.repeat(offsets, len(self), axis=0)[:, None])

    def transformed(self, matrix: Floats) -> "Linework":
        """`matrix` is (4, 4) and acts on rows, as in ezdxf."""
        return replace(self, ends=self.ends @ matrix[:3, :3] + matrix[3, :3])

    def clipped(self, boundary: Floats, keep_outside: bool) -> "Linework":
        """The parts inside, or outside, the polygon with the (N, 2) corners."""
        region = shapely.make_valid(shapely.Polygon(boundary))
        shapely.prepare(region)
        lines = shapely.linestrings(self.ends[:, :, :2])
        is_inside = shapely.covers(region, lines)
        is_outside = shapely.disjoint(region, lines)
        crossing = np.flatnonzero(~is_inside & ~is_outside)
        cut = shapely.difference if keep_outside else shapely.intersection
        parts, index = shapely.get_parts(cut(lines[crossing], region), return_index=True)
        has_length = shapely.length(parts) > 0
        parts, source = parts[has_length], crossing[index[has_length]]

        # A part's ends as shares of its segment, which also gives their heights.
        part_ends = shapely.get_point(parts[:, None], [0, -1])
        shares = shapely.line_locate_point(lines[source, None], part_ends, normalized=True)
        first, last = self.ends[source, :1], self.ends[source, 1:]
        pieces = replace(self[source], ends=first + shares[:, :, None] * (last - first))
        whole = np.flatnonzero(is_outside if keep_outside else is_inside)
        stroke_order = np.argsort(np.concatenate([whole, source]), kind="stable")
        kept = Linework.joined(self[whole], pieces)[stroke_order]
        return replace(kept, in_circle=np.zeros(len(kept), dtype=bool))

    def with_upright_circles(self) -> "Linework":
        """Turns each circle so that it has a corner due east, as it would outside any block.

        The polygon of a circle in a turned block falls a little short of the circle's extents,
        and saved designs rely on the extents.
        """
        points = self.ends[self.in_circle, :, :2] @ (1, 1j)  # (C, 2), complex.
        first = np.flatnonzero(self.starts_stroke[self.in_circle])
        if not len(first) or first[0] != 0:
            return self
        count = np.diff(first, append=len(points))
        centres = np.repeat(np.add.reduceat(points[:, 0], first) / count, count)[:, None]
        spokes = points - centres
        radii = np.abs(spokes[:, 0])
        is_round = np.minimum.reduceat(radii, first) > 0.999 * np.maximum.reduceat(radii, first)
        turns = np.repeat(np.where(is_round, np.angle(spokes[first, 0]), 0), count)[:, None]
        points += spokes * (np.exp(-1j * turns) - 1)
        ends = self.ends.copy()
        ends[self.in_circle, :, :2] = np.stack([points.real, points.imag], axis=-1)
        return replace(self, ends=ends)
