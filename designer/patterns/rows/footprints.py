"""The faces and ends of rack rows, and what else stands round them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designer.model.columnar import Columnar
from designer.model.geometry import Complexes, Flags, Floats, Ints, as_complex, heading_along
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.patterns.aisles import LEFT, RackRuns
from designer.patterns.rows.sight import Edges, Fronts, Stuff

# Rows whose headings are within this angle of the next one's run the same way.
_SAME_WAY = math.radians(1)


@dataclass(frozen=True, eq=False)
class Footprints(Columnar):
    """Rows' middle lines. `has_face` and `numbers` are (N, 2), left and then right."""

    start: Complexes
    heading: Complexes
    length: Floats
    depth: Floats
    on_floor: Flags
    has_face: Flags
    numbers: Ints

    @staticmethod
    def of(rows: Sequence[RackRow]) -> "Footprints":
        sizes = np.array([(*row.start, *row.end, row.depth, row.first_level) for row in rows])
        start, end = as_complex(sizes[:, :4].reshape(-1, 2, 2)).T
        return Footprints(
            start=start,
            heading=heading_along(end - start),
            length=np.abs(end - start),
            depth=sizes[:, 4],
            on_floor=sizes[:, 5] == 0,
            has_face=np.array([(row.faces != "right", row.faces != "left") for row in rows]),
            numbers=np.array([(row.left_aisle or 0, row.right_aisle or 0) for row in rows]),
        )

    @cached_property
    def corners(self) -> Complexes:
        """(N, 4), anticlockwise from the right of the start."""
        half = 0.5j * self.depth
        own: Complexes = np.array([-half, self.length - half, self.length + half, half])
        return (self.start + self.heading * own).T

    def faces(self) -> tuple[Fronts, Ints, Flags]:
        """The faces, each one's row, and whether it is that row's right face."""
        row, side = np.nonzero(self.has_face)
        own, is_right = self[row], side == 1
        start = np.where(is_right, own.corners[:, 1], own.corners[:, 3])
        heading = np.where(is_right, -own.heading, own.heading)
        return Fronts(start, heading, own.length, own.depth / 2), row, is_right

    def ends(self) -> tuple[Fronts, Ints]:
        """Both ends of the rows that stand on the floor, and each end's row."""
        row = np.flatnonzero(self.on_floor)
        own = self[row]
        behind = np.minimum(own.length, own.depth) / 2
        first = Fronts(own.corners[:, 0], 1j * own.heading, own.depth, behind)
        last = Fronts(own.corners[:, 2], -1j * own.heading, own.depth, behind)
        return Fronts.joined(first, last), np.tile(row, 2)

    def ways(self, noise: float) -> Complexes:
        """For each row, the heading that most of the rows parallel to it were drawn in."""
        angle = np.angle(self.heading) % np.pi
        order = np.argsort(angle)
        # A short row's heading is the less sure.
        doubt = _SAME_WAY + np.minimum(2 * noise / self.length[order], _SAME_WAY)
        steps = np.diff(angle[order], prepend=angle[order[-1]] - np.pi) > doubt
        family = np.empty(len(self), dtype=np.intp)
        family[order] = np.cumsum(steps) % max(int(steps.sum()), 1)
        ways = self.heading.copy()
        for number in range(int(family.max()) + 1):
            members = np.flatnonzero(family == number)
            own = self[members]
            way = _way_of(own.heading, own.length, noise)
            # Rows round a curve are each near the next, but have no one way.
            ways[members] = np.where(np.abs((own.heading / way).imag) < 0.1, way, own.heading)
        return ways


def _way_of(headings: Complexes, lengths: Floats, noise: float) -> complex:
    agrees = np.sign((headings * headings[0].conj()).real + 1e-12)
    total = complex((headings * agrees) @ lengths**2)
    way = total / abs(total)
    square = complex(round(way.real), round(way.imag))
    if abs(way - square) * lengths.max() <= noise:
        way = square
    votes = float(agrees @ lengths)
    # With no majority, bays count from the front of the building, or from its left.
    is_forward = votes > 0 if abs(votes) > 10 * noise else way.real + 1.01 * way.imag > 0
    return way if is_forward else -way


def standing_round(site: Layout, rows: Footprints, others: RackRuns) -> tuple[Complexes, Edges]:
    """The (N, 4) corners of all racks on the floor, and the edges of those, obstacles and walls."""
    rows, others = rows[rows.on_floor], others.on_floor
    stuff = np.full((len(rows), 4), Stuff.RACK)
    stuff[:, [2, 0]] = np.where(rows.has_face, Stuff.FACE, Stuff.RACK)
    corners = as_complex(others.corners)
    corners = np.where((others.side == LEFT)[:, None], corners, corners[:, ::-1])
    parts = [Edges.round(rows.corners, stuff), Edges.round(corners, Stuff.RACK)]
    parts += [Edges.of_outline(each.corners, Stuff.OBSTACLE) for each in site.obstacles]
    if site.building.outline:
        parts.append(Edges.of_outline(np.array(site.building.outline, dtype=float), Stuff.WALL))
    return np.concatenate([rows.corners, corners]), Edges.joined(*parts)
