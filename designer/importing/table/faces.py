"""Locations gathered into rack faces, and which way each one faces. Lengths are in metres."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import scipy

from designer.importing.table.groups import clusters, means, members
from designer.model.geometry import Complexes, Floats, Ints

LEFT, RIGHT = 1, -1
# The narrowest way through a row: for shelves, and for pallets. Two missing positions are none,
# unless they lie in line across narrow aisles.
_NARROWEST_WAYS = 1.2, 2.2
_LONGEST_HOLE = 12.0
_NARROWEST_AISLE = 0.7
# A line of shelves or narrow-aisle racks has its aisle's other side, and its back, this near.
_ACROSS_A_NARROW_AISLE, _DEEPEST_RACK = 4.0, 1.2
# Between the middles of two lines of locations.
_SURELY_BACK_TO_BACK = 1.75
_PERHAPS_BACK_TO_BACK = 2.6
_FARTHEST_NEIGHBOUR = 15.0
_STRAIGHT_ENOUGH = 0.03


@dataclass(eq=False)
class Face:
    """Locations in one line, which lies `across` to the left of the origin, seen along `heading`.

    `along`, `level` and `locations` go together. `ways` are the places along it where a truck
    could pass under or through it. Its aisle is on its `side`, and `deep` locations stand one
    behind another. `behind` and `opposite` are the faces at its back and over its aisle.
    `rise` is the height of its levels, if the table gives heights.
    """

    heading: complex
    across: float
    along: Floats
    level: Ints
    locations: Ints
    ways: list[tuple[float, float]] = field(default_factory=list)
    side: int = LEFT
    depth: float = 0.0
    deep: int = 1
    name: str = ""
    rise: float | None = None
    behind: "Face | None" = None
    opposite: "Face | None" = None

    def part(self, chosen: Ints) -> "Face":
        return replace(
            self,
            along=self.along[chosen],
            level=self.level[chosen],
            locations=self.locations[chosen],
        )


def fitted_heading(places: Complexes, heading: complex, tolerance: float) -> complex:
    """The heading that fits these lines best: a whole number of degrees if that is as good."""
    turned = places * heading.conjugate()
    line = clusters(turned.imag, tolerance)
    along, across = (part - means(line, part)[line] for part in (turned.real, turned.imag))
    spread = float(along @ along)
    slope = float(along @ across) / spread if spread else 0.0
    if np.abs(across).max() > 2 * tolerance:  # Lines of different blocks have run together.
        slope = 0.0
    degrees = np.degrees(np.angle(heading) + np.arctan(slope))
    error = 3 * np.std(across - slope * along) / np.sqrt(spread or 1) + 1e-9
    if abs(np.radians(degrees - round(degrees))) <= min(error, 0.002):
        degrees = round(degrees)
    # Rows point away from the front of the building, or else to the right.
    radians = np.radians((degrees + 10) % 180 - 10)
    return complex(round(np.cos(radians), 15), round(np.sin(radians), 15))


class Floor:
    """The locations on the lowest level, by their places along and across one heading."""

    def __init__(self, along: Floats, across: Floats, tolerance: float, step: float) -> None:
        self._places = scipy.spatial.KDTree(np.column_stack([along, across]))
        self._tolerance, self._step = tolerance, step

    def openings(self, along: Floats, across: float) -> list[tuple[float, float]]:
        """A line's gaps that are wide enough for a truck, with no rack on the floor just behind."""
        narrowest = float(np.clip(2.4 * self._step, *_NARROWEST_WAYS))
        at = np.sort(along)
        gaps = np.diff(at)
        is_step = gaps > self._tolerance
        own_step = np.median(gaps[is_step]) if is_step.sum() > 3 else self._step
        found = []
        for gap in np.flatnonzero(gaps - own_step >= _NARROWEST_WAYS[0]).tolist():
            middle, width = (at[gap] + gaps[gap] / 2, across), gaps[gap] - own_step
            if width < narrowest:
                is_open = self._crosses_narrow_aisles(middle, width)
            else:
                near = self._near(middle, _SURELY_BACK_TO_BACK)
                is_blocked = (np.abs(near[:, 0]) < narrowest / 2).any()
                is_open = bool(gaps[gap] > _LONGEST_HOLE or not is_blocked)
            if is_open:
                found.append((float(at[gap] + own_step / 2), float(at[gap + 1] - own_step / 2)))
        return found

    def _near(self, middle: tuple[float, float], reach: float) -> Floats:
        """The steps along and across from there to each location within reach."""
        near = self._places.query_ball_point(middle, reach, p=np.inf)
        steps: Floats = self._places.data[near] - middle
        return steps

    def _crosses_narrow_aisles(self, middle: tuple[float, float], width: float) -> bool:
        """A gap in line through all the rows nearby is a way, if it is as wide as their aisles."""
        along, across = self._near(middle, _ACROSS_A_NARROW_AISLE).T
        if not len(along) or (np.abs(along) < width / 2).any():
            return False
        apart = np.diff(means(clusters(across, self._tolerance), across))
        aisle = apart.max() - min(apart.min(), _DEEPEST_RACK) if len(apart) > 1 else 0.0
        return bool(_NARROWEST_AISLE <= aisle <= width)


def faces_along(
    places: Complexes, level: Ints, locations: Ints, heading: complex, tolerance: float, step: float
) -> Iterator[Face]:
    """The faces that these locations form. A face ends where nothing stands at any level."""
    turned = places * heading.conjugate()
    along, across = turned.real, turned.imag
    is_lowest = level == level.min()
    floor = Floor(along[is_lowest], across[is_lowest], tolerance, step)

    def openings(chosen: Ints) -> list[tuple[float, float]]:
        return floor.openings(along[chosen], across[chosen].mean())

    for line in members(clusters(across, tolerance)):
        usual = across[line].mean()
        cuts = [sum(gap) / 2 for gap in openings(line)]
        for stretch in members(np.searchsorted(cuts, along[line])):
            # Lines of two blocks may be nearly level with each other, and have passed for one.
            for own in members(clusters(across[line[stretch]], tolerance)):
                chosen = line[stretch][own]
                middle = across[chosen].mean()
                middle = usual if abs(middle - usual) < _STRAIGHT_ENOUGH else middle
                ways = openings(chosen[level[chosen] == level[chosen].min()])
                yield Face(
                    heading, float(middle), along[chosen], level[chosen], locations[chosen], ways
                )


class Neighbours:
    """For faces of one heading, the nearest face on each side and how far away it is."""

    def __init__(self, faces: list[Face]) -> None:
        self._nearest: dict[tuple[Face, int], Face] = {}
        faces = sorted(faces, key=lambda face: face.across)
        across = np.array([face.across for face in faces])
        low, high = np.array([(face.along.min(), face.along.max()) for face in faces]).T
        for at, face in enumerate(faces):
            first, last = np.searchsorted(across, face.across + _FARTHEST_NEIGHBOUR * np.r_[-1, 1])
            others = np.arange(first, last)
            overlap = np.minimum(high[others], high[at]) - np.maximum(low[others], low[at])
            for side in (LEFT, RIGHT):
                gaps = (across[others] - face.across) * side
                is_beside = (overlap > -0.3) & (gaps > 0.1)
                if is_beside.any():
                    # Of several in one line, the one that runs beside it furthest.
                    merit = np.where(is_beside, gaps - 1e-3 * overlap.clip(0, 100), np.inf)
                    self._nearest[face, side] = faces[others[merit.argmin()]]

    def of(self, face: Face, side: int) -> Face | None:
        return self._nearest.get((face, side))

    def gap(self, face: Face, side: int) -> float:
        other = self.of(face, side)
        return abs(other.across - face.across) if other else np.inf

    def touching(self, face: Face, side: int) -> Face | None:
        """The neighbour on that side, if there is no aisle between them."""
        if not (other := self.of(face, side)):
            return None
        gap = self.gap(face, side)
        beyond = min(self.gap(face, -side), self.gap(other, side))
        if gap < _SURELY_BACK_TO_BACK:
            return other if beyond > 0.7 * gap else None
        return other if gap < _PERHAPS_BACK_TO_BACK and 1.4 * gap < beyond < np.inf else None

    def in_a_bank(self, face: Face, side: int) -> list[Face]:
        """The faces on that side, up to the first aisle."""
        bank = []
        while other := self.touching(face, side):
            bank.append(face := other)
        return bank


def turned_to_aisles(faces: list[Face], usual_depth: float, is_deep: bool) -> list[Face]:
    """Gives each face of one heading its side and depth. Those behind a front one join it.

    `is_deep` says that the site's racks are more than one pallet deep.
    """
    near = Neighbours(faces)
    fronts: dict[Face, list[Face]] = {}
    for face in sorted(faces, key=lambda face: face.across):
        banks = {side: near.in_a_bank(face, side) for side in (LEFT, RIGHT)}
        ends = {side: (banks[side] or [face])[-1] for side in banks}
        room = {side: near.gap(ends[side], side) for side in banks}
        lines = len(banks[LEFT]) + len(banks[RIGHT]) + 1
        is_one_aisle = bool(face.name) and ends[LEFT].name == ends[RIGHT].name
        is_at_edge = min(room.values()) < max(room.values()) == np.inf
        if lines == 1:
            face.side = _side_of_single(face, near)
        elif is_at_edge and (is_one_aisle or (is_deep and not face.name and lines == 2)):
            face.side = min(room, key=room.__getitem__)
        else:
            face.side = LEFT if len(banks[LEFT]) <= len(banks[RIGHT]) else RIGHT
        face.behind = near.touching(face, -face.side)
        face.opposite = near.of(face, face.side)
        face.depth = min(usual_depth, near.gap(face, -face.side), 0.45 * room[face.side])
        fronts.setdefault(ends[face.side], []).append(face)
    return [_as_one(front, lines) for front, lines in fronts.items()]


def _side_of_single(face: Face, near: Neighbours) -> int:
    """Towards a face of the same aisle, or else the nearer, or else one that faces it."""

    def merit(side: int) -> tuple[bool, float, bool]:
        other = near.of(face, side)
        is_namesake = bool(other and face.name and other.name == face.name)
        is_faced = bool(other and other.opposite is face)
        return is_namesake, -round(min(near.gap(face, side), 99) * 2), is_faced

    return max((LEFT, RIGHT), key=merit)


def _as_one(front: Face, lines: list[Face]) -> Face:
    """A front face with the lines behind it, as one face of deep lanes."""
    if lines == [front]:
        return front
    across = np.array([line.across for line in lines])
    deep = int(clusters(across, 0.1).max()) + 1
    return replace(
        front,
        across=float(across.min() + across.max()) / 2,
        along=np.concatenate([line.along for line in lines]),
        level=np.concatenate([line.level for line in lines]),
        locations=np.concatenate([line.locations for line in lines]),
        depth=float(np.ptp(across)) + min(line.depth for line in lines),
        deep=deep,
        behind=None,
    )
