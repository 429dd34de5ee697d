"""The floor plan of cross aisles that fan out from the middle of the front wall.

Each sector between two of them is convex, so all clipping is of a line by half-planes.
"""

import math
from dataclasses import dataclass

import numpy as np

from designer.model.errors import LayoutError
from designer.model.geometry import Floats
from designer.model.patterns import Fan
from designer.patterns.frame import Frame
from designer.plan.floor_plan import Doors, FloorPlan, Lanes, RackRuns
from designer.plan.intervals import TOUCH, inside, layered
from designer.plan.network import Network, Stretches

_MOST_AISLES = 3000
_SAME_PLACE = 1e-6


def _heading(degrees: float) -> Floats:
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])


@dataclass(frozen=True, eq=False)
class _Aisles:
    """One sector's picking aisles. The arrays of racks are (aisle, side, ...)."""

    lines: Floats
    outlines: Floats
    rack_corners: Floats
    rack_start: Floats
    bays: Floats


class _Area:
    """The storage area and its cross aisles."""

    def __init__(self, frame: Frame, fan: Fan) -> None:
        self.frame, self.layout = frame, frame.layout
        width, depth, self.half = frame.width, frame.depth, frame.layout.cross_aisles.width / 2
        half = self.half
        self.hub = np.array([width / 2, half])
        # A side wall needs a cross aisle only where picking aisles or doors meet it.
        has_sides = any(angle != 90 for angle in fan.angles) or any(frame.docks)
        side = half if has_sides else 0.0
        self.normals = np.array([[0.0, 1], [0, -1], [1, 0], [-1, 0]])
        self.centre_lines = np.array([half, half - depth, side, side - width])
        self.clearance = np.array([half, half, side, side])
        fan_end = half if has_sides else min(half, frame.layout.aisles.pitch / 2)
        limits = np.array([half, half - depth, fan_end, fan_end - width])
        lines = [[(0, y), (width, y)] for y in (half, depth - half)]
        for _, angle, _ in fan.sectors[:-1]:
            reach = inside(self.hub, _heading(angle), self.normals, limits)[1]
            lines.append(
                [tuple(self.hub), tuple(self.hub + max(float(reach), TOUCH) * _heading(angle))]
            )
        lines += [[(x, half), (x, depth - half)] for x in (half, width - half) if has_sides]
        self.cross_lines = np.array(lines, dtype=float)

    def sector(self, start: float, end: float, angle: float) -> _Aisles:
        aisles, pallet = self.layout.aisles, self.layout.scale.pallet
        heading, left = _heading(angle), _heading(angle + 90)
        normals = np.vstack([self.normals, _heading(start + 90), _heading(end - 90)])
        least = np.concatenate([self.centre_lines, normals[4:] @ self.hub])
        clearance = np.concatenate([self.clearance, [self.half, self.half]])
        origins = self.hub + self._offsets(start, end, angle)[:, None] * left

        def span(offsets: list[float], margin: Floats | float) -> tuple[Floats, Floats]:
            return inside(
                origins[:, None] + np.outer(offsets, left), heading, normals, least + margin
            )

        face, back = aisles.width / 2, aisles.pitch / 2
        low, high = span([0, -face, face], 0.0)
        # A rack must stand clear of the cross aisles, and the aisle before it of other racks.
        rack_low, rack_high = span([-face, -back, face, back], clearance)
        open_low, open_high = span([-face, face], -clearance)
        first = np.maximum(
            rack_low.reshape(-1, 2, 2).max(axis=2),
            np.maximum(open_low.max(axis=1), low[:, 0])[:, None],
        )
        last = np.minimum(
            rack_high.reshape(-1, 2, 2).min(axis=2),
            np.minimum(open_high.min(axis=1), high[:, 0])[:, None],
        )
        usable = (last >= first + pallet * (1 - 1e-6)) & (high > low + TOUCH).all(
            axis=1, keepdims=True
        )
        kept = usable.any(axis=1)
        origins, low, high, usable = origins[kept], low[kept], high[kept], usable[kept]
        first, bays = _whole_bays(first[kept], last[kept], usable, pallet)

        def at(along: Floats, across: Floats | float) -> Floats:
            origin = origins.reshape(-1, *[1] * (along.ndim - 1), 2)
            places: Floats = origin + along[..., None] * heading + np.multiply.outer(across, left)
            return places

        reach = np.array([face, face, back, back]) * np.array([[-1], [1]])
        return _Aisles(
            lines=at(np.stack([low[:, 0], high[:, 0]], axis=1), 0.0),
            outlines=at(
                np.stack([low[:, 1], high[:, 1], high[:, 2], low[:, 2]], axis=1),
                np.array([-face, -face, face, face]),
            ),
            rack_corners=at(first[..., None] + pallet * bays[..., None] * [0, 1, 1, 0], reach),
            rack_start=first - low[:, :1],
            bays=bays,
        )

    def _offsets(self, start: float, end: float, angle: float) -> Floats:
        """How far each aisle passes to the left of the hub, numbered from the left wall."""
        aisles, frame = self.layout.aisles, self.frame
        if math.isclose(angle, start, abs_tol=1e-9) or math.isclose(angle, end, abs_tol=1e-9):
            # Alongside a cross aisle, the first rack backs on to it.
            phase = (self.half + aisles.pitch / 2) * (1 if abs(angle - start) < 1e-9 else -1)
        else:
            phase = (aisles.count + 1) % 2 * aisles.pitch / 2 if angle == 90 else 0.0
        corners = np.array([[0, 0], [0, 1], [1, 0], [1, 1]]) * [frame.width, frame.depth]
        reach = ((corners - self.hub) @ _heading(angle + 90) - phase) / aisles.pitch
        if np.ptp(reach) > _MOST_AISLES:
            raise LayoutError(
                "aisles.length", f"is too great: a sector may have {_MOST_AISLES} aisles"
            )
        return phase + aisles.pitch * np.arange(math.ceil(reach.max()), reach.min() - 1, -1)


def _whole_bays(
    first: Floats, last: Floats, usable: np.ndarray, pallet: float
) -> tuple[Floats, Floats]:
    """Bays face each other across an aisle, counted from whichever end is the squarer."""
    first = np.where(usable, first, first[:, ::-1])
    last = np.where(usable, last, last[:, ::-1])
    from_far_end = np.ptp(last, axis=1) < np.ptp(first, axis=1) - TOUCH
    anchor = np.where(from_far_end, last.min(axis=1), first.max(axis=1))[:, None]
    low, high = np.ceil((first - anchor) / pallet - 1e-6), np.floor((last - anchor) / pallet + 1e-6)
    return anchor + low * pallet, (high - low) * usable


def angled_plan(frame: Frame, fan: Fan) -> FloorPlan:
    layout, area = frame.layout, _Area(frame, fan)
    sectors = [area.sector(*sector) for sector in reversed(fan.sectors)]
    aisles = _Aisles(
        *(np.concatenate(part) for part in zip(*(vars(s).values() for s in sectors), strict=True))
    )
    aisle, side = np.nonzero(aisles.bays > 0)
    if not len(aisle):
        raise LayoutError("aisles.pattern", "leaves no room for racks: add aisles or lengthen them")
    start, bays = aisles.rack_start[aisle, side], aisles.bays[aisle, side]
    faces = Stretches(aisle, start, start + bays * layout.scale.pallet)
    first_rack = np.where(aisles.bays > 0, aisles.rack_start, np.inf).min(axis=1)
    racks = RackRuns(
        corners=aisles.rack_corners[aisle, side],
        faces=faces,
        bays=bays.astype(np.intp),
        bays_before=np.round((start - first_rack[aisle]) / layout.scale.pallet).astype(np.intp),
        bay_width=layout.scale.pallet,
        rows=layout.racks.rows,
        levels=layout.racks.levels,
    )
    network = _network(aisles.lines, area.cross_lines)
    stretches, sides = layered(faces)
    crossing = np.flatnonzero(network.aisle >= len(aisles.lines))
    places = np.array(
        [(point.x * frame.width, point.y * frame.depth) for point in layout.pd_points]
    )
    spots = network.nearest(places, network.whole(crossing))
    return FloorPlan(
        units=layout.units,
        width=frame.width,
        depth=frame.depth,
        picking_aisles=Lanes(aisles.lines, layout.aisles.width, aisles.outlines),
        cross_aisles=Lanes(area.cross_lines, layout.cross_aisles.width),
        racks=racks,
        network=network,
        stretches=stretches,
        activity=sides * stretches.length / float(sides @ stretches.length),
        doors=Doors.of(frame, spots),
        walls=frame.walls,
        floor=frame.floor,
        chains=(np.empty(0), np.empty(0)),
    )


def _network(picking: Floats, crossing: Floats) -> Network:
    """A picking aisle is one edge. A cross aisle is cut wherever another aisle ends on it."""
    ends = np.concatenate([picking, crossing]).reshape(-1, 2)
    # In order along a slanted line, coinciding ends are neighbours.
    order = np.argsort(ends @ _heading(1.2345))
    is_new = np.concatenate(
        [[True], np.abs(np.diff(ends[order], axis=0)).max(axis=1) > _SAME_PLACE]
    )
    nodes, node_of = ends[order][is_new], (np.cumsum(is_new) - 1)[np.argsort(order)]
    edges, aisle = [node_of[: 2 * len(picking)].reshape(-1, 2)], [np.arange(len(picking))]
    for number, (start, end) in enumerate(crossing, len(picking)):
        length = math.dist(start, end)
        heading, offsets = (end - start) / length, nodes - start
        along, aside = offsets @ heading, offsets @ [-heading[1], heading[0]]
        on = np.flatnonzero(
            (np.abs(aside) < 2 * _SAME_PLACE)
            & (np.abs(along - length / 2) < length / 2 + 2 * _SAME_PLACE)
        )
        on = on[np.argsort(along[on])]
        edges.append(np.stack([on[:-1], on[1:]], axis=1))
        aisle.append(np.full(len(on) - 1, number))
    first, second = np.concatenate(edges).T
    lengths = np.hypot(*(nodes[second] - nodes[first]).T)
    return Network(nodes, first, second, lengths, np.concatenate(aisle), 0 * first)
