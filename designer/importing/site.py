"""What an import found, made into a site or added to one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from designer.editing.taking_apart import fixed_in_place
from designer.importing.found import Doubt, Found
from designer.importing.usual_racks import has_only_drawn_sizes, with_usual_racks
from designer.model import edits
from designer.model.codes import CodeTable
from designer.model.errors import InputError
from designer.model.geometry import (
    Box,
    Floats,
    Point,
    box_round,
    nearest_on_outline,
    rectangles,
    strips,
    tidy_point,
)
from designer.model.guessed_door import has_guessed_door, middle_of_front
from designer.model.layout import Layout
from designer.model.quantities import (
    LONGEST_NAME,
    MOST_LISTED_CODES,
    MOST_OBSTACLES,
    MOST_RACK_ROWS,
)
from designer.model.rack_rows import RackRow
from designer.model.site import Door, Obstacle
from designer.model.units import Units, counted, place_text
from designer.model.validation import validated
from designer.patterns.names import aisle_label
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles
from designer.plan.solids import intrusions, solids_of

# Survey coordinates put a building hundreds of kilometres from the origin.
_FAR_METRES = 2000.0
_ORDINARY_AISLE_METRES = 3.0
_WIDEST_FLUE_METRES = 1.2
_SAME_DOOR_METRES = 1.5
# Floor this many working aisles wide is open floor, so a box of walls moves no aisle.
_AISLES_TO_THE_WALLS = 2.2


@dataclass(frozen=True)
class Imported:
    """`shift` was added to the source's coordinates. The doubts' places have it too."""

    layout: Layout
    rows: tuple[RackRow, ...]
    doubts: tuple[Doubt, ...]
    shift: Point = (0.0, 0.0)


def blank_site(units: Units = "m", name: str = "") -> Layout:
    """A site with nothing in it, not even walls."""
    return validated({"units": units} | ({"name": name[:LONGEST_NAME]} if name else {}))


def cleared(layout: Layout, name: str) -> Layout:
    """A blank site with this design's project, work, costs and pins. Pallets become metres."""
    layout = edits.converted(layout, "m" if layout.units == "pallet" else layout.units)
    keys = ("id", "project", "operations", "changes", "pinned")
    kept = {key: getattr(layout, key) for key in keys}
    return edits.changed(blank_site(layout.units, name), kept)


def without_racks(layout: Layout) -> Layout:
    """The building, its doors and its work, with no racks, aisles or location codes."""
    gone: dict[str, Any] = {key: [] for key in ("blocks", "drawn_aisles", "rack_rows")}
    if layout.units != "pallet":
        default = blank_site(layout.units).racks
        gone |= {"racks": default} if has_only_drawn_sizes(layout, default) else {}
    return edits.changed(fixed_in_place(layout), gone | {"locations": {}})


def door_at(place: Sequence[float], scale: float | None) -> Point:
    """A place in the source's units as one in the design's. Codes alone have no `scale`."""
    if not all(abs(each) < 1e14 for each in place):
        raise InputError("cannot have a door there: its x and y must be ordinary numbers")
    return tidy_point(np.multiply(place, scale or 1.0))


def imported_into(
    site: Layout, found: Found, doors: Sequence[Point] = (), takes_building: bool = False
) -> Imported:
    """Adds what was found to a site, as racks that stand.

    `doors` are further doors, at the source's coordinates.
    A site with walls keeps its building, unless it `takes_building` from the source. One with no
    walls or no doors gets a box or a door, and a doubt that says so.
    """
    if not (found.rows or found.walls):
        raise InputError(" ".join(["has no racks.", *(doubt.text for doubt in found.doubts[:3])]))
    site = fixed_in_place(site)
    if (total := len(site.rack_rows) + len(found.rows)) > MOST_RACK_ROWS:
        raise InputError(f"would make {total:,} rack rows: a site may have {MOST_RACK_ROWS:,}")
    keeps_walls = bool(site.building.outline) and not (takes_building and found.walls)
    shift = _shift_for(found, site, keeps_walls)
    found = _shifted(found, shift)
    doubts = list(found.doubts)
    if not found.rows:
        doubts.insert(0, Doubt("No racks were found, so only the building was imported."))
    if any(shift):
        text = f"The source is far from the origin, so it was moved by {place_text(shift)}."
        doubts.append(Doubt(text))
    doors = [tidy_point(np.add(door, shift)) for door in doors]

    changes: dict[str, Any] = {}
    if not keeps_walls or takes_building:
        changes |= _obstacles_and_columns(site, found, doubts)
    walls = site.building.outline if keeps_walls else found.walls
    guesses = []
    if not walls:
        walls = _box_of_walls(site, found, doors)
        guesses.append("the walls are a box round the racks")
    changes["building.outline"] = walls
    if not keeps_walls:
        changes["building.guessed"] = not found.walls
    if doors or found.doors:
        changes["doors"] = _with_doors(site, found, doors, walls)
    elif not site.doors:
        changes["doors"] = [_door_keys(middle_of_front(walls), walls, site)]
        guesses.append("one door stands in the middle of the front wall")
    if guesses:
        doubts.append(Doubt(f"As a guess, {' and '.join(guesses)}. Travel depends on that."))
    doubts += _rows_outside(found.rows, walls)

    if found.locations:
        found = replace(found, rows=_with_flues_for_columns(found.rows, site, walls))
    rows, names = _numbered_on(site, found)
    changes["rack_rows"] = [*site.rack_rows, *rows]
    if rows:
        changes["changes.racks_standing"] = True
    if found.has_guessed_places:
        changes["locations.guessed_places"] = True
    if names:
        changes["locations.aisle_names"] = names
    if found.codes:
        changes["locations.table"] = _with_codes(site.locations.table, found.codes)
    layout = edits.changed(site, changes)
    if not _has_racks_of_its_own(site):
        layout = with_usual_racks(layout)
        rows = layout.rack_rows
    return Imported(layout, rows, tuple(doubts), shift)


def _has_racks_of_its_own(site: Layout) -> bool:
    """In pallet widths, the site's racks give the unit itself."""
    if site.units == "pallet" or site.blocks or site.rack_rows or site.drawn_aisles:
        return True
    return site.racks != blank_site(site.units).racks


def footprints(rows: tuple[RackRow, ...]) -> Floats:
    """The (N, 4, 2) corners of the rows."""
    lines = np.array([(row.start, row.end) for row in rows], dtype=float).reshape(-1, 2, 2)
    return strips(lines, np.array([row.depth for row in rows]))


def _extent(found: Found) -> Box:
    walls = np.reshape(found.walls or (), (-1, 2))
    return box_round(np.concatenate([footprints(found.rows).reshape(-1, 2), walls]))


def _shift_for(found: Found, site: Layout, keeps_walls: bool) -> Point:
    """Nothing, unless the source is far both from the origin and from the site's own walls."""
    extent = shapely.box(*_extent(found))
    far = _FAR_METRES / site.scale.metres
    if keeps_walls and site.building.outline:
        walls = shapely.box(*box_round(site.building.outline))
        if extent.distance(walls) < far:
            return 0.0, 0.0
        step = np.subtract(walls.centroid.coords[0], extent.centroid.coords[0])
    elif extent.distance(shapely.Point(0, 0)) < far:
        return 0.0, 0.0
    else:
        step = (0 if found.walls else _margin(site)) - np.array(extent.bounds[:2])
    return tidy_point(np.ceil(step))


def _shifted(found: Found, shift: Point) -> Found:
    if not any(shift):
        return found
    east, north = shift

    def at(place: Point) -> Point:
        return round(place[0] + east, 6), round(place[1] + north, 6)

    def obstacle(own: Obstacle) -> Obstacle:
        if own.outline:
            return own.model_copy(update={"outline": tuple(map(at, own.outline))})
        x, y = at((own.x or 0.0, own.y or 0.0))
        return own.model_copy(update={"x": x, "y": y})

    if columns := found.columns:
        x, y = at((columns.x, columns.y))
        columns = columns.model_copy(
            update={"x": round(x % columns.spacing_x, 6), "y": round(y % columns.spacing_y, 6)}
        )
    if codes := found.codes:
        xs, ys = (np.array([codes.x, codes.y]).T + shift).round(6).T.tolist()
        codes = codes.model_copy(update={"x": tuple(xs), "y": tuple(ys)})
    return replace(
        found,
        rows=tuple(
            row.model_copy(update={"start": at(row.start), "end": at(row.end)})
            for row in found.rows
        ),
        walls=found.walls and tuple(map(at, found.walls)),
        obstacles=tuple(map(obstacle, found.obstacles)),
        columns=columns,
        doors=tuple(map(at, found.doors)),
        codes=codes,
        doubts=tuple(
            replace(doubt, places=tuple((*at(box[:2]), *at(box[2:])) for box in doubt.places))
            for doubt in found.doubts
        ),
    )


def _obstacles_and_columns(site: Layout, found: Found, doubts: list[Doubt]) -> dict[str, Any]:
    room = MOST_OBSTACLES - len(site.obstacles)
    if extra := found.obstacles[room:]:
        text = f"Left out {counted(len(extra), 'obstacle')}: a site may have {MOST_OBSTACLES:,}."
        doubts.append(Doubt(text, tuple(box_round(each.corners) for each in extra), len(extra)))
    return {
        "obstacles": [*site.obstacles, *found.obstacles[:room]],
        "columns": found.columns or site.columns,
    }


def _margin(site: Layout) -> float:
    truck = site.usual_truck
    aisle = truck.working_aisle or _ORDINARY_AISLE_METRES / site.scale.metres
    return max(_AISLES_TO_THE_WALLS * aisle, (truck.turning_aisle or 0) + aisle)


def _box_of_walls(site: Layout, found: Found, typed: Sequence[Point]) -> tuple[Point, ...]:
    """Round the new racks and whatever the site has already, and out to its doors."""
    aisles = site_aisles(with_rows_served(site))[0].lines.reshape(-1, 2)
    racks = np.reshape(box_round(np.concatenate([np.reshape(_extent(found), (2, 2)), aisles])), -1)
    margin = _margin(site)
    corners = [np.floor(racks[:2] - margin), np.ceil(racks[2:] + margin)]
    doors = [*(each.place for each in site.doors), *typed]
    return tuple(map(tidy_point, rectangles(box_round([*corners, *doors]))[0]))


def _with_doors(
    site: Layout, found: Found, typed: Sequence[Point], walls: tuple[Point, ...]
) -> list[Door | dict[str, Any]]:
    """Drawn doors take the place of a guessed one, and add none where there is one already."""
    kept = () if found.doors and has_guessed_door(site) else site.doors
    known = [*(door.place for door in kept), *typed]
    apart = _SAME_DOOR_METRES / site.scale.metres
    taken = {door.name for door in kept}
    drawn = [
        _door_keys(place, walls, site) | {"name": "" if name in taken else name}
        for place, name in zip(found.doors, found.door_names, strict=True)
        if all(math.dist(place, other) > apart for other in known)
    ]
    return [*kept, *drawn, *(_door_keys(place, walls, site) for place in typed)]


def _door_keys(place: Point, walls: tuple[Point, ...], site: Layout) -> dict[str, Any]:
    to_wall = math.dist(place, nearest_on_outline(walls, place)) * site.scale.metres
    is_inside = to_wall > 0.01 and bool(shapely.contains_xy(shapely.Polygon(walls), *place))
    return {"x": place[0], "y": place[1], "inside": is_inside}


def _rows_outside(rows: tuple[RackRow, ...], walls: tuple[Point, ...]) -> list[Doubt]:
    corners = footprints(rows)
    building = shapely.Polygon(walls).buffer(0.01)
    outside = corners[~shapely.covers(building, shapely.polygons(corners))] if rows else ()
    if not len(outside):
        return []
    text = (
        f"{counted(len(outside), 'rack row')} of {len(rows):,} would reach outside the walls, "
        "where racks hold nothing. Check the units, or move the walls."
    )
    return [Doubt(text, tuple(map(box_round, outside)))]


def _with_flues_for_columns(
    rows: tuple[RackRow, ...], site: Layout, walls: tuple[Point, ...]
) -> tuple[RackRow, ...]:
    """A table gives no depths, so whatever stands between two lines of locations is in a flue."""
    solids = solids_of(site.obstacles, site.columns, np.array(walls, dtype=float), False)
    depth = np.array([row.depth for row in rows])
    found = intrusions(np.array([row.line for row in rows]), depth, solids.shapes)
    across = 2 * np.maximum(found.high, -found.low)
    is_between = (found.low < 0) & (found.high > 0) & (across < depth[found.strip] / 2)
    flues = np.zeros(len(rows))
    np.maximum.at(flues, found.strip[is_between], across[is_between])
    flues = flues.clip(0, _WIDEST_FLUE_METRES / site.scale.metres).round(4)
    return tuple(
        row.model_copy(update={"flue": flue})
        if row.is_double and flue > site.racks_of(row).flue
        else row
        for row, flue in zip(rows, flues.tolist(), strict=True)
    )


def _numbered_on(site: Layout, found: Found) -> tuple[tuple[RackRow, ...], list[str]]:
    """The rows with their aisles numbered after the site's own, and the names of all the aisles."""
    before = int(site_aisles(with_rows_served(site))[0].number.max(initial=0))
    rows = tuple(
        row.model_copy(
            update={
                "left_aisle": row.left_aisle and row.left_aisle + before,
                "right_aisle": row.right_aisle and row.right_aisle + before,
            }
        )
        for row in found.rows
    )
    if not found.aisle_names:
        return rows, []
    wanted = [aisle_label(site, number + 1, -1) for number in range(before)]
    names: dict[str, None] = {}
    for name in (*wanted, *found.aisle_names):
        own, copy = name[:LONGEST_NAME], 1
        while own in names:
            copy += 1
            own = f"{name[: LONGEST_NAME - 10]} ({copy})"
        names[own] = None
    return rows, list(names)


def _with_codes(old: CodeTable | None, new: CodeTable) -> CodeTable | dict[str, Any]:
    """Both tables of codes. A code that is in both takes its new place."""
    if not old:
        return new
    known = set(new.code)
    kept = [number for number, code in enumerate(old.code) if code not in known]
    if (count := len(kept) + len(known)) > MOST_LISTED_CODES:
        raise InputError(f"would make {count:,} codes: a site may list {MOST_LISTED_CODES:,}")
    return {key: (*(getattr(old, key)[n] for n in kept), *values) for key, values in new}
