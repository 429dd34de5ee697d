"""The paper's study, whose walls and P&D points follow its one block, fixed as a site."""

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np

from designer.model import edits
from designer.model.aisles import Block, DrawnAisle
from designer.model.geometry import (
    HAIR,
    Box,
    Floats,
    Ints,
    Point,
    nearest_on,
    norm,
    rectangles,
    size_of,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.quantities import MOST_DOORS
from designer.model.site import Area, Building, Door, PDPoint
from designer.model.units import tidy
from designer.model.validation import validated
from designer.patterns.aisles import AisleKind
from designer.patterns.frame import Frame
from designer.patterns.site import block_aisles

# A P&D point midway between two cross aisles takes the first, whatever rounding says.
TIE = 1e-9
_LEAST_STAGING = 1e-6


def catchment_limits(centres: Floats, extent: float) -> Floats:
    """The greatest share of `extent` that is nearest to each cross aisle but the last."""
    return (centres[..., :-1] + centres[..., 1:]) / (2 * extent) + TIE


def _way_out(share: float) -> int:
    """-1 at the first wall, 1 at the last, and 0 between them."""
    return (share == 1) - (share == 0)


class StudyFrame(Frame):
    """A study's block, with the dock aisles, staging and walls round it."""

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout.blocks[0])
        self.layout = layout

    def nearest_cross_aisle(self, along_shares: Floats) -> Ints:
        return np.searchsorted(catchment_limits(self.cross_centres, self.along), along_shares)

    def pd_shares(self) -> tuple[Floats, Floats]:
        """Each P&D point's share of the way across, and of the way along."""
        points = self.layout.pd_points
        return self.swap(np.array([p.x for p in points]), np.array([p.y for p in points]))

    @cached_property
    def pd_walls(self) -> list[tuple[int, int]]:
        """For each P&D point, the way out through its wall as (across, along). (0, 0) if inside.

        In a corner, the wall is the one with the cross aisle.
        """
        ways = (self.swap(_way_out(each.x), _way_out(each.y)) for each in self.layout.pd_points)
        return [(0, along) if along else (across, 0) for across, along in ways]

    @cached_property
    def docks(self) -> tuple[bool, bool]:
        """Whether the first and the last wall across have a dock aisle: only doors call for one."""
        if not self.layout.building.dock_aisle:
            return False, False
        return (-1, 0) in self.pd_walls, (1, 0) in self.pd_walls

    @cached_property
    def floor(self) -> Box:
        """The storage area with its dock aisles and staging."""
        staging = self.layout.building.staging_depth
        dock = 0.0 if fan_of(self.block) else self.block.cross_aisles.width

        def margins(way: int, has_dock: bool) -> Point:
            across, along = (staging * (wall in self.pd_walls) for wall in [(way, 0), (0, way)])
            return self.swap(across + dock * has_dock, along)

        (left, front), (right, back) = map(margins, (-1, 1), self.docks)
        return 0.0 - left, 0.0 - front, self.width + right, self.depth + back

    @property
    def walls(self) -> Box:
        left, front, right, back = self.floor
        width, depth = self.layout.building.width, self.layout.building.depth
        return left, front, left + width if width else right, front + depth if depth else back

    @property
    def overruns(self) -> Point:
        """By how much the design is too wide for the building, and too deep."""
        sizes = zip(size_of(self.floor), size_of(self.walls), strict=True)
        wide, deep = (used - room if used > room * (1 + 1e-9) else 0.0 for used, room in sizes)
        return wide, deep

    def pd_shares_on(self, cross_aisle: int, across: float) -> Point:
        """The (x, y) shares that put a P&D point on this cross aisle, counting the end ones."""
        # 0 and 1 keep a point on an end cross aisle however the building changes later.
        ends = {0: 0.0, len(self.cross_centres) - 1: 1.0}
        along = ends.get(cross_aisle, float(self.cross_centres[cross_aisle] / self.along))
        return self.swap(round(min(max(across / self.across, 0.0), 1.0), 12), round(along, 12))


def as_site(layout: Layout) -> Layout:
    """A site as it is, or a study with its walls, doors and dock aisles fixed where they are."""
    if not layout.is_study:
        return layout
    frame = StudyFrame(layout)
    block = frame.block
    dock_aisles = _dock_aisles(frame)
    if fan_of(block) and any(frame.docks):
        aisles = block.aisles.model_copy(update={"side_aisles": True})
        block = block.model_copy(update={"aisles": aisles})
    tables = {
        "building": Building(
            name=layout.building.name,
            clear_height=layout.building.clear_height,
            door_apron=layout.building.door_apron,
            outline=tuple(map(tidy_point, rectangles(frame.walls)[0])),
            open_floor=False,
        ),
        "pd_points": (),
        "doors": tuple(_doors(frame, block)),
        "blocks": (block,),
        "drawn_aisles": dock_aisles,
        "staging": _staging(frame),
    }
    return layout.model_copy(update=tables)


def with_given_size_fixed(layout: Layout) -> Layout:
    """A study in a building of given size is a site. One that overruns its walls stays a study."""
    is_sized = layout.building.width and layout.building.depth
    if not is_sized or any(StudyFrame(layout).overruns):
        return layout
    return validated(dict(as_site(layout)))


def _dock_centres(frame: StudyFrame) -> Floats:
    half = frame.block.cross_aisles.width / 2
    return np.array([-half, frame.across + half])


def _dock_aisles(frame: StudyFrame) -> tuple[DrawnAisle, ...]:
    if fan_of(frame.block) or not any(frame.docks):
        return ()
    lines = frame.points(
        _dock_centres(frame)[list(frame.docks), None], frame.cross_centres[[0, -1]]
    )
    width = frame.block.cross_aisles.width
    return tuple(
        DrawnAisle(name="Dock aisle", start=tidy_point(start), end=tidy_point(end), width=width)
        for start, end in lines
    )


def _feet(frame: StudyFrame, block: Block, asked: list[Point]) -> Floats:
    """Each P&D point's place on a cross aisle or dock aisle."""
    if fan_of(block):
        aisles = block_aisles(block, frame.layout.racks_of(block.racks))[0]
        places = np.array(asked)[:, None]
        feet = nearest_on(aisles.lines[aisles.kind == AisleKind.CROSS], places)
        nearest: Floats = feet[np.arange(len(asked)), norm(feet - places).argmin(axis=1)]
        return nearest
    across, along = frame.pd_shares()
    centres = frame.cross_centres
    on_cross_aisle = frame.points(across * frame.across, centres[frame.nearest_cross_aisle(along)])
    if not any(frame.docks):
        return on_cross_aisle
    side = np.array(frame.pd_walls)[:, :1]
    on_dock = frame.points(
        _dock_centres(frame)[(side[:, 0] > 0).astype(np.intp)],
        (along * frame.along).clip(centres[0], centres[-1]),
    )
    return np.where(side, on_dock, on_cross_aisle)


def _doors(frame: StudyFrame, block: Block) -> Iterator[Door]:
    points = frame.layout.pd_points
    asked = [(each.x * frame.width, each.y * frame.depth) for each in points]
    feet = _feet(frame, block, asked).tolist()
    is_angled = bool(fan_of(block))
    for each, wanted, foot, wall in zip(points, asked, feet, frame.pd_walls, strict=True):
        place = _in_staging(frame, foot, wall)
        is_moved = math.dist(foot, wanted) > block.cross_aisles.width
        # Beside angled aisles, the end of another cross aisle can be nearer than the lane's own.
        has_own_run = is_angled and math.dist(place, foot) > HAIR
        moved_from = tidy_point(wanted) if is_moved else None
        yield _door(
            each,
            each.id,
            place,
            not any(wall),
            moved_from,
            tidy_point(foot) if has_own_run else None,
        )


@lru_cache(maxsize=2 * MOST_DOORS)
def _door(
    asked: PDPoint,
    _id: str,
    place: Point,
    inside: bool,
    moved_from: Point | None,
    runs_to: Point | None,
) -> Door:
    """Remembered, since a hundred doors take a millisecond of each move. Equality ignores ids."""
    x, y = (tidy(each) + 0.0 for each in place)
    own = asked.model_dump(exclude={"x", "y"})
    return Door(**own, x=x, y=y, inside=inside, moved_from=moved_from, runs_to=runs_to)


def _in_staging(frame: StudyFrame, foot: Point, wall: tuple[int, int]) -> Point:
    """Pallets stand all along a staging lane, so trips start halfway out."""
    x, y = foot
    if (depth := frame.layout.building.staging_depth) <= _LEAST_STAGING:
        return x, y
    half = depth / 2
    left, front, right, back = frame.floor
    way_x, way_y = frame.swap(*wall)
    return (left + half, x, right - half)[way_x + 1], (front + half, y, back - half)[way_y + 1]


def _staging(frame: StudyFrame) -> tuple[Area, ...]:
    if (depth := frame.layout.building.staging_depth) <= _LEAST_STAGING:
        return ()
    left, front, right, back = frame.floor
    boxes = {
        (-1, 0): (left, front, left + depth, back),
        (0, -1): (left, front, right, front + depth),
        (0, 1): (left, back - depth, right, back),
        (1, 0): (right - depth, front, right, back),
    }
    walls = {frame.swap(across, along) for across, along in frame.pd_walls}
    return tuple(
        Area(outline=tuple(map(tidy_point, rectangles(box)[0])))
        for wall, box in boxes.items()
        if wall in walls
    )


def has_dock_aisle(layout: Layout) -> bool:
    return layout.building.dock_aisle and any(StudyFrame(layout).docks)


def margins(study: Layout) -> Point:
    """The width and depth that staging and dock aisles add to the storage area."""
    frame = StudyFrame(study)
    width, depth = size_of(frame.floor)
    return width - frame.width, depth - frame.depth


def with_needed_dock(study: Layout) -> Layout:
    """With a dock aisle if a row of doors would otherwise fall together on the cross aisles."""
    frame = StudyFrame(study)
    sides = np.array(frame.pd_walls)[:, 0]
    rows = [frame.pd_shares()[1][sides == side] for side in (-1, 1)]
    needed = any(len(set(row.tolist())) > 1 for row in rows)
    return edits.changed(study, {"building.dock_aisle": True}) if needed else study
