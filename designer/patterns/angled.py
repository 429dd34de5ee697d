"""Cross aisles that fan out from the middle of a block's front.

Each sector between two of them is convex, so all clipping is of a line by half-planes.
"""

import math
from dataclasses import dataclass

import numpy as np

from designer.model.columnar import Columnar
from designer.model.errors import LayoutError
from designer.model.geometry import Floats, heading_of
from designer.model.patterns import Fan
from designer.model.racks import Racks
from designer.patterns.aisles import LEFT, RIGHT, AisleKind, AisleLines, RackRuns
from designer.patterns.frame import Frame

_MOST_AISLES = 3000
_TOUCH = 1e-7


@dataclass(frozen=True, eq=False)
class _Aisles(Columnar):
    """One sector's picking aisles. The arrays of racks are (aisle, side, ...)."""

    lines: Floats
    rack_start: Floats
    bays: Floats


class _Area:
    """The storage area and its cross aisles."""

    def __init__(self, frame: Frame, fan: Fan, racks: Racks) -> None:
        self.frame = frame
        self.aisles = frame.block.aisles
        self.racks = racks
        width = frame.width
        depth = frame.depth
        self.half = half = frame.block.cross_aisles.width / 2
        self.hub = np.array([width / 2, half])
        # A side wall needs a cross aisle only where picking aisles or doors meet it.
        has_sides = any(angle != 90 for angle in fan.angles) or self.aisles.side_aisles
        side = half if has_sides else 0.0
        self.normals = np.array([[0.0, 1], [0, -1], [1, 0], [-1, 0]])
        self.centre_lines = np.array([half, half - depth, side, side - width])
        self.clearance = np.array([half, half, side, side])
        fan_end = half if has_sides else min(half, self.aisles.pitch / 2)
        limits = np.array([half, half - depth, fan_end, fan_end - width])
        lines = [[(0, y), (width, y)] for y in (half, depth - half)]
        for _, angle, _ in fan.sectors[:-1]:
            reach = _inside(self.hub, heading_of(angle), self.normals, limits)[1]
            tip = self.hub + max(float(reach), _TOUCH) * heading_of(angle)
            lines.append([tuple(self.hub), tuple(tip)])
        lines += [[(x, half), (x, depth - half)] for x in (half, width - half) if has_sides]
        self.cross_lines = np.array(lines, dtype=float)

    def sector(self, start: float, end: float, angle: float) -> _Aisles:
        aisles = self.aisles
        pallet = self.racks.bay
        heading, left = heading_of(angle), heading_of(angle + 90)
        normals = np.vstack([self.normals, heading_of(start + 90), heading_of(end - 90)])
        least = np.concatenate([self.centre_lines, normals[4:] @ self.hub])
        clearance = np.concatenate([self.clearance, [self.half, self.half]])
        origins = self.hub + self._offsets(start, end, angle)[:, None] * left

        def span(offsets: list[float], margin: Floats | float) -> tuple[Floats, Floats]:
            starts = origins[:, None] + np.outer(offsets, left)
            return _inside(starts, heading, normals, least + margin)

        face, back = aisles.width / 2, aisles.pitch / 2
        low, high = span([0, -face, face], 0.0)
        # A rack must stand clear of the cross aisles, and the aisle before it of other racks.
        rack_low, rack_high = span([-face, -back, face, back], clearance)
        open_low, open_high = span([-face, face], -clearance)
        open_low = np.maximum(open_low.max(axis=1), low[:, 0])[:, None]
        open_high = np.minimum(open_high.min(axis=1), high[:, 0])[:, None]
        half_upright = self.racks.upright / 2
        first = np.maximum(rack_low.reshape(-1, 2, 2).max(axis=2), open_low) + half_upright
        last = np.minimum(rack_high.reshape(-1, 2, 2).min(axis=2), open_high) - half_upright
        has_length = (high > low + _TOUCH).all(axis=1, keepdims=True)
        usable = has_length & (last >= first + pallet * (1 - 1e-6))
        kept = usable.any(axis=1)
        origins, low, high, usable = origins[kept], low[kept], high[kept], usable[kept]
        first, bays = _whole_bays(first[kept], last[kept], usable, pallet)

        return _Aisles(
            lines=origins[:, None] + np.stack([low[:, 0], high[:, 0]], axis=1)[..., None] * heading,
            rack_start=first - low[:, :1],
            bays=bays,
        )

    def _offsets(self, start: float, end: float, angle: float) -> Floats:
        """How far each aisle passes to the left of the hub, numbered from the left wall."""
        aisles, frame = self.aisles, self.frame
        if math.isclose(angle, start, abs_tol=1e-9) or math.isclose(angle, end, abs_tol=1e-9):
            # Alongside a cross aisle, the first rack backs on to it.
            phase = (self.half + aisles.pitch / 2) * (1 if abs(angle - start) < 1e-9 else -1)
        else:
            phase = (aisles.count + 1) % 2 * aisles.pitch / 2 if angle == 90 else 0.0
        corners = np.array([[0, 0], [0, 1], [1, 0], [1, 1]]) * [frame.width, frame.depth]
        reach = ((corners - self.hub) @ heading_of(angle + 90) - phase) / aisles.pitch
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
    from_far_end = np.ptp(last, axis=1) < np.ptp(first, axis=1) - _TOUCH
    anchor = np.where(from_far_end, last.min(axis=1), first.max(axis=1))[:, None]
    low = np.ceil((first - anchor) / pallet - 1e-6)
    high = np.floor((last - anchor) / pallet + 1e-6)
    return anchor + low * pallet, (high - low) * usable


def angled_aisles(frame: Frame, fan: Fan, racks: Racks) -> tuple[AisleLines, RackRuns]:
    block = frame.block
    bay_width = racks.bay
    area = _Area(frame, fan, racks)
    picking = _Aisles.joined(*(area.sector(*sector) for sector in reversed(fan.sectors)))
    aisle, side = np.nonzero(picking.bays > 0)
    if not len(aisle):
        raise LayoutError("aisles.pattern", "leaves no room for racks: add aisles or lengthen them")
    lines = AisleLines.joined(
        AisleLines.of(frame.to_site(picking.lines), block.aisles.width, AisleKind.PICKING),
        AisleLines.of(frame.to_site(area.cross_lines), block.cross_aisles.width, AisleKind.CROSS),
    )
    start = picking.rack_start[aisle, side]
    first_rack = np.where(picking.bays > 0, picking.rack_start, np.inf).min(axis=1)
    return lines, RackRuns.beside(
        lines,
        aisle,
        side=np.array([LEFT, RIGHT] if block.mirrored else [RIGHT, LEFT])[side],
        start=start - racks.upright / 2,
        length=picking.bays[aisle, side] * bay_width + racks.upright,
        depth=(block.aisles.pitch - block.aisles.width) / 2,
        bays_before=np.round((start - first_rack[aisle]) / bay_width).astype(np.intp)
        * racks.per_bay,
        racks=[racks],
    )


def _inside(
    origins: Floats, heading: Floats, normals: Floats, least: Floats
) -> tuple[Floats, Floats]:
    """For lines `origin + t heading`, the range of t where every `normal · point >= least`.

    The last axis of the products runs over the half-planes. An empty range has start > end.
    """
    slack = (normals * origins[..., None, :]).sum(axis=-1) - least
    slope = np.broadcast_to((normals * heading[..., None, :]).sum(axis=-1), slack.shape)
    flat = np.abs(slope) < 1e-12
    limit = -slack / np.where(flat, 1, slope)
    start = np.where(
        flat, np.where(slack < -_TOUCH / 100, np.inf, -np.inf), np.where(slope > 0, limit, -np.inf)
    )
    return start.max(axis=-1), np.where(~flat & (slope < 0), limit, np.inf).min(axis=-1)
