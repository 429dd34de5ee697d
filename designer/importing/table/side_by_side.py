"""Faces for a table with codes alone: its aisles stand side by side. Lengths are in metres."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from designer.importing.table.code_parts import SIDE_NAMES, CodeParts
from designer.importing.table.faces import LEFT, RIGHT, Face, Floor
from designer.importing.table.groups import combined, in_natural_order, members, ranks_within
from designer.importing.table.levels import named_levels
from designer.importing.table.rows import site_bay
from designer.model.geometry import Flags, Floats, Ints, box_round
from designer.model.layout import Layout
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles
from designer.plan.study import as_site

Sides = Literal["odd-left", "odd-right", "up-and-back", "one-side"]
SIDES: dict[Sides, str] = {
    "odd-left": "Odd bays on the left",
    "odd-right": "Odd bays on the right",
    "up-and-back": "Up the left, back down the right",
    "one-side": "Each name is a single row",
}
_ORDINARY_AISLE, _ORDINARY_DEPTH, _ORDINARY_FLUE, _ORDINARY_UPRIGHT = 3.0, 1.2, 0.2, 0.1
_WIDEST_TUNNEL = 6.0
SAME_PLACE = 0.01


def rack_depth(site: Layout) -> float:
    """Of one pallet."""
    return (site.racks.load_depth or 0.0) * site.scale.metres or _ORDINARY_DEPTH


def aisle_width(site: Layout) -> float:
    return (site.usual_truck.working_aisle or 0.0) * site.scale.metres or _ORDINARY_AISLE


def are_usable(kind: CodeParts) -> Flags:
    """Whether each code's bay is like the others': DOCK-IN-1 is not like A-01-1."""
    is_number = np.array([bay[:1].isdecimal() for bay in kind.texts("bay")])
    return is_number if is_number.mean() >= 0.5 else ~is_number


def side_by_side(
    kinds: Sequence[CodeParts], level: Ints | None, sides: Sides, site: Layout
) -> list[Face]:
    """`level` is each location's, where the table has a column for it."""
    depth, aisle = rack_depth(site), aisle_width(site)
    flue = site.racks.flue * site.scale.metres or _ORDINARY_FLUE
    x, y = _free_corner(site)
    faces = []
    for kind in kinds:
        for pair in _aisles(kind, level, sides, site):
            # Seen along the heading, which is up the plan, `across` grows to the left.
            for face in pair:
                middle = x + depth / 2 + (depth + aisle) * (face.side == LEFT)
                face.across, face.depth, face.along = -middle, depth, face.along + y
            faces += pair
            x += 2 * depth + aisle + flue
    _find_tunnels(faces, site_bay(site).step)
    return faces


def _find_tunnels(faces: list[Face], step: float) -> None:
    """Where codes skip the lowest levels and go on above, on both sides of an aisle."""
    lowest = {face: face.along[face.level == face.level.min()] for face in faces}
    across = np.concatenate([np.full(len(lowest[face]), face.across) for face in faces])
    floor = Floor(np.concatenate(list(lowest.values())), across, SAME_PLACE, step)
    gaps = {face: floor.openings(lowest[face], face.across) for face in faces}
    for face in faces:
        face.ways = [
            (low, high)
            for low, high in gaps[face]
            if high - low <= _WIDEST_TUNNEL
            and ((face.along > low) & (face.along < high)).any()
            and any(low < (a + b) / 2 < high for a, b in gaps[face.opposite or face])
        ]


def _free_corner(site: Layout) -> tuple[float, float]:
    """To the right of any racks that the site has, or else in the front left of its walls."""
    margin, metres = 2.5 * aisle_width(site), site.scale.metres
    aisles, racks = site_aisles(with_rows_served(as_site(site)))
    if len(racks):
        _, front, right, _ = box_round(aisles.lines)
        return right * metres + margin, front * metres + aisle_width(site) / 2
    left, front, _, _ = box_round(site.building.outline or [(0, 0)])
    return left * metres + margin, front * metres + margin


def _aisles(
    kind: CodeParts, level: Ints | None, sides: Sides, site: Layout
) -> Iterator[list[Face]]:
    """The one or two faces of each aisle, in the order of their names."""
    usable = np.flatnonzero(are_usable(kind))
    locations = np.array(kind.rows)[usable]

    def texts(part: list[str]) -> list[str]:
        return [part[each] for each in usable.tolist()]

    name, names = in_natural_order(texts(kind.texts("zone", "aisle")))
    level = named_levels(texts(kind.texts("level"))) if level is None else level[locations]
    bay = _bay_numbers(texts(kind.texts("bay")))
    aisle = name
    if "side" in kind.roles:
        on_right = _on_right(texts(kind.texts("side")))
        # Bays may be odd on one side and even on the other as well.
        if len(set(zip(on_right.tolist(), (bay % 2).tolist(), strict=True))) == 2:
            bay = (bay + 1) // 2
    elif sides == "one-side":
        aisle, on_right = name // 2, name % 2 == 1
    elif sides == "up-and-back":
        bay = ranks_within(name, bay)
        last = np.zeros(len(names), dtype=np.intp)
        np.maximum.at(last, name, bay)
        on_right = bay > last[name] // 2
        bay = np.where(on_right, last[name] - bay, bay)
    else:
        on_right = bay % 2 == (sides == "odd-right")
        bay = (bay + 1) // 2
    # Numbers that no aisle of a zone uses take no room.
    bay = ranks_within(in_natural_order(texts(kind.texts("zone")))[0], bay)
    bay = _without_long_gaps(aisle, bay)
    along = _along(
        bay, combined(aisle, level), in_natural_order(texts(kind.texts("slot")))[0], site
    )
    for own in members(aisle):
        pair = []
        for chosen in (own[each] for each in members(on_right[own].astype(np.intp))):
            face = Face(1j, 0.0, along[chosen], level[chosen], locations[chosen])
            face.side = LEFT if on_right[chosen[0]] else RIGHT
            face.name = names[name[chosen[0]]]
            pair.append(face)
        if len(pair) == 2:
            pair[0].opposite, pair[1].opposite = pair[1], pair[0]
        yield pair


def _bay_numbers(texts: list[str]) -> Ints:
    """Bays that count in tens, or in letters, count in ones here."""
    rank, names = in_natural_order(texts)
    if not all(name.isdecimal() and len(name) < 10 for name in names):
        return rank + 1
    numbers = np.array(list(map(int, names)))
    step = int(np.gcd.reduce(numbers))
    counted: Ints = (numbers // step if step > 2 else numbers)[rank]
    return counted


def _on_right(texts: list[str]) -> Flags:
    rank, names = in_natural_order([text.upper() for text in texts])
    right = next((pair[1] for pair in SIDE_NAMES if set(names) <= set(pair)), None)
    flags: Flags = np.array([name == right for name in names])[rank] if right else rank % 2 == 1
    return flags


def _without_long_gaps(aisle: Ints, bay: Ints) -> Ints:
    """Where bays count on from aisle to aisle, each aisle still starts at the front."""
    own = ranks_within(aisle, bay)
    return own if own.max() < bay.max() / 2 else bay


def _along(bay: Ints, shelf: Ints, slot: Ints, site: Layout) -> Floats:
    """The middle of each location. A `shelf` is one level of one aisle, whose bays are alike."""
    size = site_bay(site)
    slot = ranks_within(shelf, slot)
    slots = np.zeros(shelf.max() + 1, dtype=np.intp)
    np.maximum.at(slots, shelf, slot + 1)
    if slots.max() == 1:
        return np.asarray((bay + 0.5) * size.step)
    upright = size.upright or _ORDINARY_UPRIGHT
    beam = slots.max() * (size.length - size.upright) / size.positions
    return np.asarray(bay * (beam + upright) + upright + (slot + 0.5) * beam / slots[shelf])
