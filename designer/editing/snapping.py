"""Places that the pointer is drawn to: corners and ends first, then crossings, then lines."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import STRtree

from designer.editing.outlines import outlines_of
from designer.editing.refs import WALLS, Kind, Ref, is_hidden, refs_of
from designer.editing.rows.shaping import footprints
from designer.model.geometry import (
    HAIR,
    Floats,
    Point,
    cross_product,
    left_of,
    norm,
    point,
    sides_of,
    tidy_point,
)
from designer.model.layout import Layout
from designer.plan.floor_plan import FloorPlan
from designer.plan.study import as_site

UNDERLAY_GUIDES = ("Underlay line", "Underlay corner")
_CENTRE_LINE = "Centre line"
_MOST_HANDLES = 24
_MOST_LINES_CROSSED = 12


@dataclass(frozen=True)
class Snap:
    """What a place snapped to. `line` is set if that was a line and not a point."""

    place: Point
    name: str
    line: tuple[Point, Point] | None = None


@dataclass(frozen=True, eq=False)
class Guides:
    """(N, 2, 2) lines of one kind, with the names of a line and of a line's end."""

    lines: Floats
    name: str
    end_name: str

    @cached_property
    def _tree(self) -> STRtree:
        return STRtree(shapely.linestrings(self.lines))

    def near(self, place: Floats, reach: float) -> Floats:
        """The (N, 2, 2) lines within `reach` of a place."""
        if not len(self.lines):
            return self.lines
        near: Floats = self.lines[np.sort(self._tree.query(shapely.Point(place), "dwithin", reach))]
        return near


def guides_of(layout: Layout, plan: FloorPlan, without: Collection[Ref] = ()) -> list[Guides]:
    """The lines to snap to: those of everything shown, except the things being moved."""
    site = as_site(layout)
    wholes = {ref.whole for ref in without}

    def kept(*kinds: Kind) -> list[Ref]:
        return [r for r in refs_of(site, *kinds) if r not in wholes and not is_hidden(site, r)]

    def sides(refs: Iterable[Ref]) -> Floats:
        each = [sides_of(outlines_of(site, ref)[0]) for ref in refs]
        return np.concatenate([np.empty((0, 2, 2)), *each])

    owners = [ref.index(site) for ref in kept(Kind.BLOCK)]
    owners += [len(site.blocks) + ref.index(site) for ref in kept(Kind.AISLE)]
    if all(ref.kind is not Kind.ROW for ref in wholes):  # Otherwise their aisles move too.
        owners += range(len(site.blocks) + len(site.drawn_aisles), len(plan.aisles))
    rows = footprints([ref.value(site) for ref in kept(Kind.ROW)])
    walls = [WALLS] if site.building.outline and WALLS not in wholes else []
    return [
        Guides(sides(walls), "Wall", "Wall corner"),
        Guides(plan.aisles.lines[np.isin(plan.aisles.owner, owners)], _CENTRE_LINE, "Aisle end"),
        Guides(rows[:, [[0, 1], [1, 2], [2, 3], [3, 0]]].reshape(-1, 2, 2), "Rack", "Rack corner"),
        Guides(sides(kept(Kind.OBSTACLE, Kind.BLOCK, Kind.STAGING)), "Edge", "Corner"),
        Guides(_column_lines(plan), "Column grid", ""),
    ]


def _column_lines(plan: FloorPlan) -> Floats:
    centres = plan.solids.columns.reshape(-1, 2, 2).mean(axis=1)
    left, front, right, back = plan.bounds
    across = [[(x, front), (x, back)] for x in np.unique(centres[:, 0].round(9))]
    along = [[(left, y), (right, y)] for y in np.unique(centres[:, 1].round(9))]
    return np.array(across + along, dtype=float).reshape(-1, 2, 2)


class Snapper:
    """Draws places to guides within reach, or else to whole steps. `marks` has the last hits."""

    def __init__(self, guides: Sequence[Guides], reach: float, step: float) -> None:
        self._guides = guides
        self.reach = reach
        self.step = step
        self.marks: list[Snap] = []

    def ignore_aisles(self) -> None:
        """For racks, which do not belong on a centre line."""
        self._guides = [guides for guides in self._guides if guides.name != _CENTRE_LINE]

    def keep_marks_along(self, change: Point) -> None:
        """After a further shift, keeps only the marks that still hold: lines that run its way."""
        if math.hypot(*change) > HAIR:
            way = np.array(change) / math.hypot(*change)
            self.marks = [
                replace(mark, place=point(np.add(mark.place, change)))
                for mark in self.marks
                if mark.line and abs(cross_product(np.subtract(*mark.line), way)) < HAIR
            ]

    def place(self, place: ArrayLike, in_line_with: Sequence[Point] = ()) -> Point:
        here = np.asarray(place, dtype=float)
        guides = list(self._guides)
        if in_line_with:
            lines = [[(x, y), end] for x, y in in_line_with for end in ((x, here[1]), (here[0], y))]
            guides.append(Guides(np.array(lines, dtype=float), "In line", ""))
        return tidy_point(here + self._pull(guides, here[None], self._to_step(here)))

    def shift(self, handles: Floats, shift: ArrayLike) -> Point:
        """A shift near this one that puts one of (N, 2) handles on something."""
        wanted = np.asarray(shift, dtype=float)
        some = handles[:: math.ceil(len(handles) / _MOST_HANDLES)]
        return tidy_point(wanted + self._pull(self._guides, some + wanted, self._to_step(wanted)))

    def along(self, origin: ArrayLike, heading: Floats, distance: float) -> Point:
        """A place on a ray, about this far out, where the ray meets a line if one is near."""
        here = np.asarray(origin) + distance * heading
        self.marks = []
        best = float(self._to_step(np.array(distance)))
        for guides in reversed(self._guides):
            for start, end in guides.near(here, self.reach):
                slant = float(cross_product(heading, end - start))
                if abs(slant) > 0.2 * math.dist(start, end):
                    best = float(cross_product(start - here, end - start)) / slant
                    self.marks = [Snap(point(here + best * heading), guides.name)]
        return tidy_point(here + best * heading)

    def _to_step(self, value: Floats) -> Floats:
        """What to add to a value to make it a whole number of steps."""
        change: Floats = np.round(value / self.step) * self.step - value
        return change

    def _pull(self, kinds: Sequence[Guides], handles: Floats, to_step: Floats) -> Floats:
        """The shift that puts a handle on the nearest end, crossing or line, or else `to_step`."""
        ends: list[tuple[float, Floats, Snap]] = []
        lines = []
        pull: Floats
        for handle in handles:
            for guides in kinds:
                near = guides.near(handle, self.reach)
                for end in near.reshape(-1, 2) if guides.end_name else ():
                    if (gap := math.dist(end, handle)) <= self.reach:
                        ends.append((gap, end - handle, Snap(point(end), guides.end_name)))
                for line in near[norm(near[:, 1] - near[:, 0]) > 1e-9]:
                    normal = left_of(line[1] - line[0]) / math.dist(*line)
                    gap = float((line[0] - handle) @ normal)
                    lines.append((gap, normal, handle, line, guides.name))
        if ends:
            _, pull, mark = min(ends, key=lambda end: round(end[0], 9))
            self.marks = [mark]
            return pull
        lines = sorted(lines, key=lambda line: round(abs(line[0]), 9))[:_MOST_LINES_CROSSED]
        crossing = [line for line in lines[1:] if abs(cross_product(line[1], lines[0][1])) > 0.2]
        held = lines[:1] + crossing[:1]
        if len(held) == 2:
            pull = np.linalg.solve([line[1] for line in held], [line[0] for line in held])
        elif held:
            gap, normal = held[0][:2]
            pull = to_step + (gap - to_step @ normal) * normal
        else:
            pull = to_step
        self.marks = [
            Snap(point(handle + pull), name, (point(line[0]), point(line[1])))
            for _, _, handle, line, name in held
        ]
        return pull
