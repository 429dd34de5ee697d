"""One block of a site, lifted out as a study so that it can be redesigned, and put back.

The walls, doors and obstacles stay where they are. Only dock aisles along the block go with it.
"""

import math
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from designer.advice.judge.doors import least_aprons
from designer.advice.judge.rules import Objection
from designer.advice.judge.summary import CheckSummary
from designer.model import edits
from designer.model.aisles import DrawnAisle
from designer.model.geometry import (
    HAIR,
    Box,
    Floats,
    Point,
    box_round,
    norm,
    point,
    rectangles,
    size_of,
    strips,
    tidy_point,
)
from designer.model.layout import CENTRAL_PD, Layout
from designer.model.patterns import fan_of
from designer.model.site import FLOWS, PDPoint
from designer.model.validation import validated
from designer.model.work import Storage
from designer.patterns.aisles import NO_ROW, RackRuns
from designer.patterns.frame import Frame
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import block_aisles, site_aisles
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan, shares_of
from designer.plan.openings import is_inner_wall
from designer.plan.study import StudyFrame, as_site


class BlockInSite:
    """`study` is the block alone. Its P&D points stand for the doors, and its size is the room.

    The room grows from where the block stands. With `afresh`, it is the largest in the building.
    Designs are judged against the `open_design`, which is the site unless given.
    """

    def __init__(
        self, site: Layout, block: int = 0, afresh: bool = False, open_design: Layout | None = None
    ) -> None:
        self._open_design = open_design or site
        self.site, self._index, self._afresh = site, block, afresh
        self._block = site.blocks[block]
        self._frame = frame = Frame(self._block.model_copy(update={"mirrored": False}))
        self._docks = [aisle for aisle in site.drawn_aisles if self._is_dock_aisle(aisle)]
        self._docks.sort(key=lambda aisle: frame.measure(aisle.start))
        self._others = [aisle for aisle in site.drawn_aisles if aisle not in self._docks]
        own = [frame.corners, *(strips(dock.line[None], dock.width)[0] for dock in self._docks)]
        self._taken = box_round(frame.to_block(np.concatenate(own)))
        self._room = self._room_round(self._taken)
        self._doors = frame.to_block([(door.x, door.y) for door in site.doors] or np.empty((0, 2)))
        self.study = self._lifted()

    def _is_dock_aisle(self, aisle: DrawnAisle) -> bool:
        frame = self._frame
        width = self._block.cross_aisles.width
        (first, _), (second, _) = frame.measure(aisle.start), frame.measure(aisle.end)
        beside = abs(first - frame.across / 2) - (frame.across + width) / 2
        is_plain = not (aisle.racks or aisle.one_way or aisle.locked or fan_of(self._block))
        return is_plain and max(map(abs, (beside, first - second, aisle.width - width))) < HAIR

    def _room_round(self, taken: Box) -> Box:
        """The floor that is clear of all walls, staging, other racks and locked aisles."""
        own_left, own_front, _, _ = taken
        if not (outline := self.site.building.outline):
            return own_left if self._others else -math.inf, own_front, math.inf, math.inf
        walls = Polygon(self._frame.to_block(outline))
        room: Box = walls.bounds
        inner = shapely.box(*taken).buffer(-HAIR)
        notches = [part for part in shapely.get_parts(walls.envelope - walls) if part.area > HAIR]
        neighbours = [
            Frame(block).corners for n, block in enumerate(self.site.blocks) if n != self._index
        ]
        # The block's own outer rows move with it. Other rows stay, and need their aisles.
        blocks = list(self.site.blocks)
        blocks[self._index] = self._block.model_copy(update={"back_to_back": None})
        served = with_rows_served(self.site.model_copy(update={"blocks": tuple(blocks)}))
        aisles, runs = site_aisles(served)
        neighbours += list(runs.corners[aisles.owner[runs.aisle] >= len(self.site.blocks)])
        neighbours += list(aisles[np.unique(runs.aisle[runs.row != NO_ROW])].corners())
        neighbours += [area.corners for area in self.site.staging]
        metres = self.site.scale.metres
        neighbours += [o.corners for o in self.site.obstacles if is_inner_wall(o.corners, metres)]
        neighbours += [strips(a.line[None], a.width)[0] for a in self._others if a.locked]
        for part in [*notches, *(Polygon(self._frame.to_block(each)) for each in neighbours)]:
            if not shapely.box(*room).buffer(-HAIR).intersects(part):
                continue
            left, front, right, back = room
            near_x, near_y, far_x, far_y = part.bounds
            cuts = [
                (max(left, far_x), front, right, back),
                (left, max(front, far_y), right, back),
                (left, front, min(right, near_x), back),
                (left, front, right, min(back, near_y)),
            ]
            cuts = [
                cut
                for cut in cuts
                if min(size_of(cut)) > 0 and (self._afresh or shapely.box(*cut).covers(inner))
            ]
            room = max(cuts, key=lambda cut: math.prod(size_of(cut)), default=room)
        if self._afresh:
            return room
        left, _, right, back = room
        return own_left if self._others else min(left, own_left), own_front, right, back

    def _lined_up(self, study: Layout, shift: Floats, low: Floats, high: Floats) -> Floats:
        """The nearest shift between `low` and `high` that puts the fewest aisles on columns."""
        frame = StudyFrame(study)
        axis = int(frame.turned)
        if not (grid := self.site.columns) or fan_of(frame.block) or self._others:
            return shift
        centres = self._frame.to_block(self._plan.solids.columns.reshape(-1, 2, 2).mean(axis=1))
        lines = np.unique(centres[:, axis].round(6))
        pitch = frame.block.aisles.pitch
        offsets = (lines[:8] - shift[axis] + pitch / 2) % pitch - pitch / 2
        starts = shift[axis] + np.concatenate([[0], offsets, offsets + pitch, offsets - pitch])
        is_in_room = (starts >= low[axis] - HAIR) & (starts <= high[axis] + HAIR)
        starts = starts[is_in_room | (starts == shift[axis])]
        gaps = np.abs((starts[:, None] + frame.aisle_centres)[..., None] - lines)
        blocked = (gaps < (frame.block.aisles.width + grid.size) / 2 - HAIR).any(axis=2).sum(axis=1)
        best = starts[np.lexsort((np.abs(starts - shift[axis]), blocked))[0]]
        return np.where(np.arange(2) == axis, best, shift)

    def _back_from_doors(self, fixed: Layout, shift: Floats, low: Floats, high: Floats) -> Floats:
        """The nearest shift between `low` and `high` at which the racks keep the doors' aprons."""
        block = fixed.blocks[0]
        runs = block_aisles(block, fixed.racks_of(block.racks))[1]
        if not (len(runs) and len(self._doors)):
            return shift
        near, far = np.reshape(box_round(runs.corners), (2, 2))
        for axis in (1, 0):
            beside = self._doors_outside(near + shift, far + shift)
            if (is_near := norm(beside) < self._aprons - HAIR).any():
                needed = np.sqrt((self._aprons**2 - beside[:, 1 - axis] ** 2).clip(0))[is_near]
                doors = self._doors[is_near, axis]
                onward, back = (
                    (doors + needed).max() - near[axis],
                    (doors - needed).min() - far[axis],
                )
                for place in sorted((onward, back), key=lambda each: abs(each - shift[axis])):
                    if low[axis] - HAIR <= place <= high[axis] + HAIR:
                        shift = np.where(np.arange(2) == axis, place, shift)
                        break
        return shift

    def _doors_outside(self, near: Floats, far: Floats) -> Floats:
        """(D, 2): how far each door is outside the box with these corners, along each axis."""
        gaps: Floats = np.maximum(near - self._doors, self._doors - far).clip(0)
        return gaps

    def _lifted(self) -> Layout:
        size = np.array([self._frame.width, self._frame.depth])
        edge = self._block.cross_aisles.width
        doors = self._doors
        shares = np.select([doors < edge, doors > size - edge], [0, 1], doors / size)
        width, depth = (side if 0 < side < math.inf else None for side in size_of(self._room))
        points = [
            PDPoint(x=round(x, 12), y=round(y, 12), role=door.role, share=door.share)
            for door, (x, y) in zip(self.site.doors, shares.tolist(), strict=True)
        ]
        if not all(shares_of(points, role).any() for role in FLOWS):
            points += CENTRAL_PD
        keys = "name", "units", "racks", "trucks", "operations"
        tables = {key: getattr(self.site, key) for key in keys}
        return validated(
            tables
            | {
                "blocks": [self._block.model_dump(include={"aisles", "cross_aisles", "racks"})],
                "building": {"width": width, "depth": depth, "dock_aisle": bool(self._docks)},
                "pd_points": points,
                "truck": {"name": self.site.truck.name},  # The block may choose it by name.
                "storage": self._storage_in_block(),
            }
        )

    def _storage_in_block(self) -> Storage:
        """With today's activity moved from the building's coordinates into the block's."""
        storage = self.site.storage
        if not (today := storage.today):
            return storage
        x, y = map(tuple, self._frame.to_block(np.array([today.x, today.y]).T).T.tolist())
        return storage.model_copy(update={"today": today.model_copy(update={"x": x, "y": y})})

    @property
    def margins(self) -> Point:
        """How much of the building's width and depth is not room for the block."""
        if not (outline := self.site.building.outline):
            return 0.0, 0.0
        building = box_round(self._frame.to_block(outline))
        return point(np.subtract(size_of(building), size_of(self._room)))

    def placed(self, study: Layout) -> Layout:
        """The site with this design in its block's place, and as central to the doors."""
        left, front, right, back = StudyFrame(study).floor
        room_left, room_front, room_right, room_back = self._room
        low = np.array([room_left - left, room_front - front])
        high = np.array([room_right - right, room_back - back])
        start, _, end, _ = self._taken
        if len(self._doors) and not self._others:
            share = np.clip((self._doors[:, 0].mean() - start) / (end - start), 0, 1)
            # In whole pitches, so that columns between the racks stay there.
            pitch = self._block.aisles.pitch
            start += pitch * round(share * (end - start - right + left) / pitch)
        start = max(min(start, room_right - right + left), room_left)
        shift = self._lined_up(study, np.array([start - left, room_front - front]), low, high)
        fixed = as_site(study)
        shift = self._back_from_doors(fixed, shift, low, high)
        x, y = tidy_point(self._frame.to_site(shift))
        design: dict[str, object] = {
            "aisles": fixed.blocks[0].aisles,
            "cross_aisles": fixed.blocks[0].cross_aisles,
        }
        if fan_of(fixed.blocks[0]):
            design["back_to_back"] = None
        # The site's own dock aisles move, and keep their names. Any further one is new.
        olds = [*self._docks, *fixed.drawn_aisles[len(self._docks) :]]
        docks = []
        for old, new in zip(olds, fixed.drawn_aisles, strict=False):
            first, last = map(tidy_point, self._frame.to_site(new.line + shift))
            docks.append(dict(old) | {"start": first, "end": last})
        changes = {
            f"blocks.{self._index}": dict(self._block) | design | {"x": x, "y": y},
            "drawn_aisles": [*docks, *self._others],
            "storage": study.storage.model_copy(update={"today": self.site.storage.today}),
        }
        return edits.changed(self.site, changes)

    def objections(self, plan: FloorPlan) -> list[Objection]:
        """The judge's objections to this plan, against the site as it stands."""
        return CheckSummary.of(plan.site, plan).objections(self._checks)

    @cached_property
    def _plan(self) -> FloorPlan:
        return unzoned_plan(self.site)

    @cached_property
    def _open_plan(self) -> FloorPlan:
        return self._plan if self._open_design is self.site else unzoned_plan(self._open_design)

    @cached_property
    def _checks(self) -> CheckSummary:
        return CheckSummary.of(self._open_design, self._open_plan)

    @cached_property
    def _aprons(self) -> Floats:
        """How far the block's outline keeps from each door.

        Where a column or an obstacle takes the nearest bays, that is less than its racks keep.
        """
        aprons = least_aprons(self._open_plan)
        runs = block_aisles(self._block, self.site.racks_of(self._block.racks))[1]
        if self._afresh or self._open_design is not self.site or not len(runs):
            return aprons
        near, far = np.reshape(box_round(self._frame.to_block(runs.corners.reshape(-1, 2))), (2, 2))
        return np.minimum(aprons, norm(self._doors_outside(near, far)))

    def own(self, plan: FloorPlan, runs: RackRuns) -> RackRuns:
        """Those of a plan's runs that are the block's."""
        return runs[plan.aisles.owner[runs.aisle] == self._index]

    @property
    def other_runs(self) -> RackRuns:
        return self._plan.racks[self._plan.aisles.owner[self._plan.racks.aisle] != self._index]

    @property
    def other_positions(self) -> int:
        """What the other racks hold, without blocked positions."""
        plan = self._plan
        own, blocked = (self.own(plan, runs).positions for runs in (plan.racks, plan.blocked.racks))
        return plan.clear_positions - own + blocked


def with_walls_at_least(site: Layout, width: float | None, depth: float | None) -> Layout:
    """With its right and back walls moved out to a search's limits, if a rectangle and unlocked."""
    outline = site.building.outline
    if not outline or site.building.locked:
        return site
    left, front, right, back = box = box_round(outline)
    grown = left, front, max(right, left + (width or 0)), max(back, front + (depth or 0))
    if grown == box or not math.isclose(Polygon(outline).area, math.prod(size_of(box))):
        return site
    return edits.changed(site, {"building.outline": rectangles(grown)[0].tolist()})
