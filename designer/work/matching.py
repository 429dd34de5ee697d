"""A history's codes, coordinates and doors, found on a site."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from designer.model.describe import listed, one_line
from designer.model.errors import InputError, quoted
from designer.model.geometry import Flags, Floats, Ints, point, size_of
from designer.model.quantities import MOST_ACTIVE_PLACES
from designer.model.units import counted, place_text
from designer.model.work import Activity
from designer.patterns.names import name_of, own_name
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import UNKNOWN, Addresses, CodeBook, loosely
from designer.plan.locations.pallet_places import (
    at_racks,
    levels_within,
    nearest_locations,
    spots_in_storage_aisles,
)
from designer.plan.network.graph import NetworkPoints
from designer.work.records import NONE, History, Lines

MOST_CODES_NAMED = 3


@dataclass(frozen=True, eq=False)
class Matched:
    """The lines that have a place on the site. `place` indexes `addresses`, `labels` and `spots`.

    A line's `door` indexes the plan's doors. `unmatched` counts the other lines by their code,
    commonest first. `spare` are the site's other positions, if the history goes by its codes.
    """

    history: History
    plan: FloorPlan
    lines: Lines
    addresses: Addresses
    labels: list[str]
    spots: NetworkPoints
    unmatched: dict[str, int]
    warnings: list[str]
    spare: tuple[Addresses, list[str]] | None = None

    @property
    def unmatched_lines(self) -> int:
        return sum(self.unmatched.values())

    @property
    def moves(self) -> Ints:
        """The number of lines at each place."""
        return np.bincount(self.lines.place, minlength=len(self.addresses))

    def unmatched_text(self, most: int = MOST_CODES_NAMED) -> str:
        if not self.unmatched:
            return ""
        codes = [quoted(one_line(code)) for code in list(self.unmatched)[:most]]
        if more := len(self.unmatched) - len(codes):
            codes.append(f"{more:,} more")
        return f"No location matches {counted(self.unmatched_lines, 'line')}: {listed(codes)}."


def spots_at(plan: FloorPlan, addresses: Addresses) -> NetworkPoints:
    locations = nearest_locations(plan, addresses.points, addresses.level)[0]
    height = levels_within(locations, addresses.level) * plan.racks.level_height[locations.run]
    spots = replace(locations.spots, height=height)
    surveyed = ~addresses.in_rack
    on_aisles = spots_in_storage_aisles(plan, addresses.points[surveyed])
    spots.edge[surveyed], spots.offset[surveyed] = on_aisles.edge, on_aisles.offset
    spots.aside[surveyed] = 0
    return spots


def has_level(plan: FloorPlan, addresses: Addresses) -> Flags:
    """Whether the rack nearest to each address has that level."""
    locations = nearest_locations(plan, addresses.points, addresses.level)[0]
    flags: Flags = levels_within(locations, addresses.level) == addresses.level
    return flags


def missing_levels_text(plan: FloorPlan, levels: Ints) -> str:
    """The start of a sentence that names these levels, by the site's numbers for them."""
    numbers = [str(each + plan.site.locations.first_level) for each in np.unique(levels).tolist()]
    named = numbers if len(numbers) <= 6 else [*numbers[:5], "others"]
    return f"The racks lack level{'s' * (len(numbers) > 1)} {listed(named)}"


def match(history: History, plan: FloorPlan, book: CodeBook | None = None) -> Matched:
    """Finds each place by its code if the site knows the code, and otherwise by coordinates.

    `book` is the plan's, if the caller has it already.
    """
    points = history.points * (history.metres / plan.site.scale.metres)
    addresses = Addresses(points, history.levels.clip(0), np.zeros(len(points), dtype=bool))
    entry = np.full(len(points), UNKNOWN)
    warnings = list(history.warnings)
    spare = None
    book = (book or CodeBook(plan)) if any(history.codes) else None
    if book:
        entry = book.find(history.codes)
        known = entry != UNKNOWN
        found = book.addresses[entry[entry != UNKNOWN]]
        points[known], addresses.in_rack[known] = found.points, found.in_rack
        addresses.level[known] = np.where(found.level, found.level, addresses.level[known])
        if found.in_rack.any() and (code := book.shared_code()):
            warnings.append(
                f"The scheme gives some codes, like {quoted(code)}, to two positions. The first "
                "is taken."
            )
    # A point a whole building away is a mistake. A missing point, NaN, fails this test too.
    size = max(size_of(plan.bounds))
    centre = np.reshape(plan.bounds, (2, 2)).mean(axis=0)
    is_found = (np.abs(points - centre) <= 1.5 * size).all(axis=1)
    labels = [
        code or ("(blank)" if np.isnan(place).any() else place_text(point(place)))
        for code, place in zip(history.codes, points, strict=True)
    ]
    moves = np.bincount(history.lines.place, minlength=len(points))
    unmatched: dict[str, int] = {}
    for place in np.flatnonzero(~is_found).tolist():
        unmatched[labels[place]] = unmatched.get(labels[place], 0) + int(moves[place])
    if book and (code := _code_of_missing_level(book, list(unmatched))):
        warnings.append(f"Some codes, like {quoted(code)}, name a level that the racks lack.")
    if book and is_found.any() and (entry[is_found] != UNKNOWN).all():
        others = np.setdiff1d(book.in_use, entry)
        if book.listed:  # A table may list places where the design has no rack, or no such level.
            others = others[at_racks(plan, book.addresses.points[others])]
            others = others[has_level(plan, book.addresses[others])]
        spare = book.addresses[others], [book.codes[each] for each in others.tolist()]

    # Two spellings of one code are one place.
    kept = np.flatnonzero(is_found)
    identity = np.where(entry == UNKNOWN, -1 - np.arange(len(entry)), entry) * 128
    _, first, alike = np.unique(
        (identity + addresses.level.clip(0, 127))[kept], return_index=True, return_inverse=True
    )
    renumbered = np.full(len(points), NONE)
    renumbered[kept] = alike
    kept = kept[first]
    lines = history.lines[is_found[history.lines.place]]
    doors = _doors_named(history, plan, warnings)
    lines = replace(lines, place=renumbered[lines.place], door=doors[lines.door])
    addresses = addresses[kept]
    labels = [labels[each] for each in kept.tolist()]
    spots = spots_at(plan, addresses)
    is_far = ~addresses.in_rack
    is_far[is_far] = ~at_racks(plan, addresses.points[is_far])
    if is_far.any():
        warnings.append(
            f"The coordinates of {counted(int(is_far[lines.place].sum()), 'line')} are not at a "
            f"rack, like {place_text(point(addresses.points[is_far.argmax()]))}. Each goes to the "
            "nearest storage aisle: check the units and the origin."
        )
    # A scheme's own code always has its level.
    is_missing = ~addresses.in_rack | (history.levels[kept] > 0)
    is_missing[is_missing] = ~has_level(plan, addresses[is_missing])
    if is_missing.any():
        warnings.append(
            f"{missing_levels_text(plan, addresses.level[is_missing])}, named in "
            f"{counted(int(is_missing[lines.place].sum()), 'line')}, like "
            f"{quoted(labels[is_missing.argmax()])}. Each counts at the nearest level there is."
        )
    unmatched = dict(sorted(unmatched.items(), key=lambda pair: -pair[1]))
    return Matched(history, plan, lines, addresses, labels, spots, unmatched, warnings, spare)


def _code_of_missing_level(book: CodeBook, unknown: list[str]) -> str | None:
    """One of these codes that the scheme would know without the number at its end."""
    numbered = [code for code in unknown[:200] if re.search(r"\d$", code)]
    found = book.find([re.sub(r"[\W_]*\d+$", "", code) for code in numbered])
    return next((c for c, entry in zip(numbered, found, strict=True) if entry >= book.listed), None)


def require_lines(matched: Matched) -> Matched:
    if not (len(matched.lines) or any(matched.history.codes)):
        raise InputError(
            f"{matched.unmatched_text()} Coordinates must lie in the building: check their units"
        )
    if not len(matched.lines):
        example = matched.plan.racks.bays.any() and CodeBook(matched.plan).codes[0]
        raise InputError(
            f"{matched.unmatched_text()} This site's codes look like {quoted(example)}: set its "
            "scheme, or give it a table of codes"
        )
    return matched


def doors_named(given: list[str], plan: FloorPlan) -> list[int]:
    """The plan's door for each name, or NONE."""
    indices = list(enumerate(plan.doors.index.tolist()))
    names = {door: name_of(plan.site, "doors", index) for door, index in indices}
    by_name = {loosely(name): door for door, name in names.items()}
    # "02" and "Dock 2" mean the door with a 2 in its name, or else the second door.
    numbers = {door: _door_number(name) for door, name in names.items()}
    # Once a door has been deleted, D3 may be second, and the order means nothing.
    is_in_order = all(
        names[door] == f"D{index + 1}"
        for door, index in indices
        if re.fullmatch(r"D\d+", names[door])
    )
    by_number = {str(index + 1): door for door, index in indices if is_in_order}
    by_number |= {n: d for d, n in numbers.items() if n and list(numbers.values()).count(n) == 1}
    return [by_name.get(loosely(name), by_number.get(_door_number(name), NONE)) for name in given]


def _doors_named(history: History, plan: FloorPlan, warnings: list[str]) -> Ints:
    """The plan's door for each of the history's, and a last NONE for lines that name none."""
    doors = doors_named(list(history.doors), plan)
    if unknown := [name for name, door in zip(history.doors, doors, strict=True) if door == NONE]:
        some = ", ".join(quoted(one_line(name)) for name in unknown[:5])
        some += ", ..." if len(unknown) > 5 else ""
        warnings.append(f"No door is named {some}. Those trips are shared among the doors.")
    if guesses := _guessed_doors(history.doors, doors, plan):
        warnings.append(
            f"Doors were matched only by their order: {', '.join(guesses[:3])}"
            f"{', ...' if guesses[3:] else '.'} Check that on the plan. If the docks are numbered "
            "another way, remove the history, name the doors and import it again."
        )
    return np.array([*doors, NONE])


def _guessed_doors(given: Sequence[str], doors: list[int], plan: FloorPlan) -> list[str]:
    """The matches that no door's own name bears out, in words."""
    guesses = []
    for name, door in zip(given, doors, strict=True):
        if door == NONE or len(plan.doors.index) == 1:
            continue
        index = int(plan.doors.index[door])
        own = own_name(plan.site, "doors", index)
        if (_door_number(own) or loosely(own)) != (_door_number(name) or loosely(name)):
            guesses.append(f"{quoted(one_line(name))} to {name_of(plan.site, 'doors', index)}")
    return guesses


def _door_number(name: str) -> str:
    words = r"(?:(?:d|dd|dr|dk|door|dock|gate|bay|tor|quai|muelle|no)-)*"
    found = re.fullmatch(rf"{words}(\d+)(?:-0)?", loosely(name))
    return found[1] if found else ""


def activity_of(matched: Matched) -> Activity:
    """The moves at each location, for the storage policy "today".

    If there are too many locations to save, neighbouring bays of a rack run are merged.
    """
    plan = matched.plan
    visited = matched.addresses[matched.moves > 0]
    moves = matched.moves[matched.moves > 0].astype(float)
    locations = nearest_locations(plan, visited.points, visited.level)[0]
    level = levels_within(locations, visited.level)
    bays = 1
    while True:
        keys = np.stack([locations.run, locations.bay_of_run // bays, level], axis=1)
        _, first, group = np.unique(keys, return_index=True, return_inverse=True, axis=0)
        if len(first) <= MOST_ACTIVE_PLACES:
            break
        if bays > plan.racks.bays.max():
            if not level.any():
                raise InputError(f"has moves in more than {MOST_ACTIVE_PLACES:,} rack runs")
            level = level // 2 * 2 if (level % 2).any() else 0 * level
        bays *= 2
    totals = np.bincount(group.ravel(), moves)

    def mean(values: Floats) -> tuple[float, ...]:
        return tuple((np.bincount(group.ravel(), values * moves) / totals).round(3).tolist())

    x, y = map(mean, locations.centres.T)
    return Activity(x=x, y=y, level=tuple(level[first].tolist()), moves=tuple(totals.tolist()))
