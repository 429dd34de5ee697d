"""Faces for a table with coordinates."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from designer.files.history.questions import Unreadable
from designer.importing.table.code_parts import CodeParts, PartRole
from designer.importing.table.columns import Listed
from designer.importing.table.deep_lanes import with_lanes_across
from designer.importing.table.directions import OFF_THE_LINE, Stacks, directions_of, stacks_of
from designer.importing.table.faces import (
    Face,
    Neighbours,
    faces_along,
    fitted_heading,
    turned_to_aisles,
)
from designer.importing.table.groups import (
    clusters,
    combined,
    in_natural_order,
    means,
    members,
    ranks_within,
)
from designer.importing.table.levels import levels_at_heights, named_levels
from designer.importing.table.side_by_side import aisle_width, rack_depth
from designer.model.geometry import Complexes, Floats, Ints, as_complex
from designer.model.history_reading import TableUnits
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import MOST_RACK_ROWS
from designer.model.typed import METRES_IN

_UNITS: tuple[TableUnits, ...] = ("m", "mm", "cm", "ft", "in")
# In metres, each with the spread of its logarithm.
_USUAL_STEP, _USUAL_SPAN_OF_AISLE = (1.2, 0.6), (4.0, 0.35)


@dataclass(frozen=True, eq=False)
class Survey:
    """What the coordinates show in their own units. `step` is the usual one along a row.

    `heading` says which of the `headings` each location's row has. `rise` is a level's height.
    """

    places: Complexes
    stacks: Stacks
    level: Ints
    rise: float | None
    headings: Complexes
    heading: Ints
    step: float

    @property
    def tolerance(self) -> float:
        return OFF_THE_LINE * self.stacks.spacing

    def likeliest_units(self) -> TableUnits:
        """Those in which the positions and the aisles are nearest to their usual sizes."""
        main = np.bincount(self.heading).argmax()
        across = (self.places[self.heading == main] * self.headings[main].conjugate()).imag
        gaps = np.diff(means(clusters(across, self.tolerance), across))
        sizes = [(self.step, _USUAL_STEP)]
        if len(gaps) > 1:
            sizes.append((float(np.sort(gaps)[len(gaps) * 3 // 4]), _USUAL_SPAN_OF_AISLE))

        def oddness(units: TableUnits) -> float:
            return sum(
                (math.log(size * METRES_IN[units] / usual) / spread) ** 2
                for size, (usual, spread) in sizes
            )

        return min(_UNITS, key=oddness)


def of_each_code(kinds: Sequence[CodeParts], count: int, *roles: PartRole) -> list[str]:
    """Each location's parts that have these roles."""
    texts = [""] * count
    for kind in kinds:
        for row, text in zip(kind.rows, kind.texts(*roles), strict=True):
            texts[row] = text
    return texts


def survey_of(listed: Listed, points: Floats, kinds: Sequence[CodeParts]) -> Survey:
    level = named_levels(listed.levels) if listed.levels else None
    heights = listed.heights if listed.heights is not None and np.ptp(listed.heights) else None
    on_one_level = level
    if level is None and heights is not None:
        on_one_level = clusters(heights, 0.02 * float(np.ptp(np.percentile(heights, [2, 98]))))
    stacks = stacks_of(points, on_one_level)
    if len(stacks.places) < 2:
        raise Unreadable("has no racks: all its locations are at one place", "columns.x")
    rise = None
    if level is None and heights is not None:
        level, rise = levels_at_heights(heights, stacks.of)
    elif level is None:
        level = _levels_from_codes(listed, kinds, stacks.of)
    elif heights is not None:
        rise = levels_at_heights(heights, stacks.of)[1]
    if heights is not None and not (heights % 1).any() and rise in (1, 10):
        rise = None  # They count levels, and are no heights.
    headings, of_stack, step = directions_of(stacks, level)
    return Survey(as_complex(points), stacks, level, rise, headings, of_stack[stacks.of], step)


def _levels_from_codes(listed: Listed, kinds: Sequence[CodeParts], stack: Ints) -> Ints:
    """By the codes' levels if those differ within stacks, and else by the codes' order."""
    level = named_levels(of_each_code(kinds, len(stack), "level"))
    if combined(stack, level).max() > 1.2 * stack.max():
        # In an aisle with no location above another, what passed for a level is a lane's depth.
        aisle = np.unique(of_each_code(kinds, len(stack), "zone", "aisle"), return_inverse=True)[1]
        is_stacked = np.bincount(aisle, np.bincount(stack)[stack] > 1) > 0
        level[~is_stacked[aisle]] = 0
        return level
    return ranks_within(stack, in_natural_order(listed.codes)[0])


def surveyed_faces(
    survey: Survey, metres: float, kinds: Sequence[CodeParts], site: Layout, progress: Progress
) -> tuple[list[Face], Ints]:
    """The faces, and the locations that stand in none. `metres` is the length of the unit."""
    places, tolerance, step = (
        survey.places * metres,
        survey.tolerance * metres,
        survey.step * metres,
    )
    count = len(places)
    aisle_names = of_each_code(kinds, count, "zone", "aisle")
    has_sides = any("side" in kind.roles for kind in kinds)
    sides = in_natural_order(of_each_code(kinds, count, "side" if has_sides else "bay"))[0] % 2
    faces: list[Face] = []
    strays: list[Ints] = [np.empty(0, dtype=np.intp)]
    headings, heading_of = _headings(survey, metres, kinds)
    for own in members(heading_of):
        heading = complex(headings[heading_of[own[0]]])
        heading = fitted_heading(places[own], heading, tolerance)
        found = []
        for face in faces_along(places[own], survey.level[own], own, heading, tolerance, step):
            progress(len(faces) / count)
            names = Counter(aisle_names[each] for each in face.locations.tolist())
            face.name = names.most_common(1)[0][0]
            found.append(face)
            if len(faces) + len(found) > 4 * MOST_RACK_ROWS:
                raise Unreadable("has no racks: its places do not stand in rows", "columns.x")
        rows = [face for face in found if _is_a_rack(face, tolerance)]
        lines = np.array([face.across for face in rows])
        named = {face.name for face in rows} - {""}
        for face in found:
            if _is_a_rack(face, tolerance):
                continue
            if face.name in named and np.abs(lines - face.across).min() < tolerance:
                rows.append(face)
            else:
                strays.append(face.locations)
        if rows:
            rows = list(_beside_their_aisles(rows, sides, tolerance, site))
            faces += turned_to_aisles(rows, rack_depth(site), site.racks.deep > 1)
    return faces, np.concatenate(strays)


def _headings(survey: Survey, metres: float, kinds: Sequence[CodeParts]) -> tuple[Complexes, Ints]:
    """The rows' headings, and which one each location has."""
    stacks = survey.stacks
    first = np.unique(stacks.of, return_index=True)[1]
    bays = of_each_code(kinds, len(stacks.of), "zone", "aisle", "bay")
    headings, of_stack = with_lanes_across(
        stacks.places * metres,
        survey.headings,
        survey.heading[first],
        [bays[each] for each in first.tolist()],
        survey.tolerance * metres,
    )
    return headings, of_stack[stacks.of]


def _is_a_rack(face: Face, tolerance: float) -> bool:
    """A lone place on one level is more likely a dock or a desk."""
    return bool(np.ptp(face.along) > tolerance or np.ptp(face.level))


def _beside_their_aisles(
    faces: list[Face], sides: Ints, tolerance: float, site: Layout
) -> Iterator[Face]:
    """Some tables give where the truck stops, so that both sides of an aisle share their places."""
    near = Neighbours(faces)
    depth = rack_depth(site)
    for face in faces:
        cell = combined(clusters(face.along, tolerance), face.level)
        side = sides[face.locations]
        if combined(cell, side).max() + 1 < 1.6 * (cell.max() + 1):
            yield face
            continue
        pitch = min(near.gap(face, 1), near.gap(face, -1))
        reach = (aisle_width(site) + depth) / 2
        reach = max(pitch - depth, 0.75 * pitch) / 2 if pitch < 3 * reach else reach
        for own, way in zip(members(side), (1, -1), strict=True):
            yield replace(face.part(own), across=face.across + way * reach)
