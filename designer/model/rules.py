"""What a layout's values must satisfy beyond their types. Each breach is a `LayoutError`."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from designer.model.aisles import Block, DrawnAisle
from designer.model.annotations import DimensionLine
from designer.model.code_pattern import check_scheme
from designer.model.codes import CodeScheme
from designer.model.errors import LayoutError, inside_key, quoted
from designer.model.geometry import HAIR, Point
from designer.model.history import SavedHistory, check_history
from designer.model.layout import Layout
from designer.model.part import Part
from designer.model.patterns import FANS
from designer.model.quantities import (
    MOST_DRAWN_AISLES,
    MOST_PINNED,
    MOST_SITE_AISLES,
    QUANTITIES,
    Scale,
    quantity_key,
)
from designer.model.rack_rows import RackRow
from designer.model.reuse import reused
from designer.model.site import FLOWS, Area, Building, Columns
from designer.model.truck_names import check_truck_names
from designer.model.units import counted, percent, place_text, plain, size_text
from designer.model.work import Operations, Storage

CLOSEST_POSITIONS = 1e-9
SHORTEST_AISLE = 0.01  # metres
# Thirds typed as 0.33 still add up.
_SUM_TOLERANCE = 0.0101
_LONG_LIST = 1000
_STUDY_KEYS = ("width", "depth", "staging_depth", "dock_aisle")


def check_layout(layout: Layout) -> None:
    scale = layout.scale
    # First, because every other range in pallets is divided by it.
    key = "racks.pallet_width"
    QUANTITIES[key].check(key, layout.racks.pallet_width, scale.of(key))
    if sum(b.aisles.count for b in layout.blocks) + len(layout.drawn_aisles) > MOST_SITE_AISLES:
        for number, block in enumerate(layout.blocks, 1):
            _check_entry("blocks", f"blocks[{number}]", block, scale)
        raise LayoutError(
            "blocks", f"and drawn aisles may have at most {MOST_SITE_AISLES:,} aisles in all"
        )
    for table, value in vars(layout).items():
        if isinstance(value, Part) and table != "as_built":
            _check_entry(table, table, value, scale)
        elif isinstance(value, tuple) and table != "pinned":
            for number, entry in enumerate(value, 1):
                _check_entry(table, f"{table}[{number}]", entry, scale)
    check_truck_names(layout)
    if layout.is_study:
        _check_study(layout)
    else:
        _check_site(layout)
    if bool(layout.history) != bool(layout.as_built):
        raise LayoutError("history", "and as_built go together: import the history again")
    if layout.as_built:
        with inside_key("as_built"):
            _check_as_built(layout.as_built)
    for number, design in enumerate(layout.pinned, 1):
        if design.pinned:
            raise LayoutError("pinned", "cannot hold pinned designs of their own")
        with inside_key(f"pinned[{number}]"):
            _check_pinned(design)


_check_pinned = lru_cache(maxsize=2 * MOST_PINNED)(check_layout)


@reused
def _check_as_built(site: Layout) -> None:
    if site.history or site.pinned:
        raise LayoutError("history", "and pinned designs do not belong here")
    check_layout(site)


def numbers_in(
    key: str, own_key: str, value: object, only_extremes: bool = False
) -> Iterator[tuple[str, str, float]]:
    """Each number under a key, as (its quantity's key, its own key, its value).

    With `only_extremes`, a long list of numbers gives just its least and its greatest.
    """
    if isinstance(value, int | float):
        if (known := quantity_key(key)) in QUANTITIES:
            yield known, own_key, value
    elif isinstance(value, tuple):
        places: Sequence[int] = range(len(value))
        if only_extremes and len(value) > _LONG_LIST and isinstance(value[0], int | float):
            places = sorted({int(np.argmin(value)), int(np.argmax(value))})  # NaN is both.
        for at in places:
            yield from numbers_in(key, f"{own_key}[{at + 1}]", value[at], only_extremes)
    elif isinstance(value, Part):
        for name, item in vars(value).items():
            yield from numbers_in(f"{key}.{name}", f"{own_key}.{name}", item, only_extremes)


def _check_entry(table: str, own_key: str, part: Part, scale: Scale) -> None:
    if fault := _fault_in(table, part, scale):
        raise LayoutError(own_key + fault.key, fault.problem)


@lru_cache(maxsize=4 * MOST_DRAWN_AISLES)
def _fault_in(table: str, part: Part, scale: Scale) -> LayoutError | None:
    """Remembered, because an edit changes one entry and a drag makes sixty edits a second."""
    try:
        if isinstance(part, Block):
            _check_positions(part.cross_aisles.positions)
        for key, own_key, value in numbers_in(table, "", part, only_extremes=True):
            QUANTITIES[key].check(own_key, value, scale.of(key))
        match part:
            case Block():
                _check_block(part, scale)
            case DrawnAisle():
                _check_drawn_aisle(part, scale)
            case RackRow():
                _check_row(part, scale)
            case DimensionLine() if math.dist(part.start, part.end) < HAIR:
                raise LayoutError("", "needs two different places")
            case Area():
                _check_area(part)
            case Building() if part.outline is not None:
                _check_outline(part.outline)
            case Storage():
                _check_storage(part)
            case Operations() if part.hourly and not any(part.hourly):
                raise LayoutError(".hourly", "needs a weight above 0 for at least one hour")
            case SavedHistory():
                check_history(part)
            case CodeScheme():
                check_scheme(part)
                _check_lists(".table", part.table)
            case Columns() if part.size >= min(part.spacing_x, part.spacing_y):
                raise LayoutError(".size", "must be less than the columns' spacing")
    except LayoutError as fault:
        return fault.with_traceback(None)
    return None


def _check_study(layout: Layout) -> None:
    block = layout.blocks[0] if len(layout.blocks) == 1 else None
    is_fixed = layout.building.outline or layout.doors or layout.drawn_aisles or layout.staging
    if (
        is_fixed
        or layout.has_rows
        or not block
        or any([block.x, block.y, block.rotation, block.mirrored])
    ):
        raise LayoutError(
            "pd_points", "are for one block at the origin whose walls follow it: use doors instead"
        )
    for role in FLOWS:
        if not any(point.weight(role) for point in layout.pd_points):
            raise LayoutError(
                "pd_points", f'need an {role} point: role "{role}" or "both", share above 0'
            )


def _check_site(layout: Layout) -> None:
    for key in _STUDY_KEYS:
        if getattr(layout.building, key):
            raise LayoutError(
                f"building.{key}",
                "goes with pd_points. A site with doors has building.outline, drawn_aisles "
                "and staging instead",
            )


def _check_positions(positions: Sequence[float]) -> None:
    key = ".cross_aisles.positions"
    for position in positions:
        if not CLOSEST_POSITIONS <= position <= 1 - CLOSEST_POSITIONS:
            raise LayoutError(
                key, f"must be above 0 and below 1 (a share of the length), not {position:g}"
            )
    for first, second in pairwise(positions):
        if second - first < CLOSEST_POSITIONS:
            raise LayoutError(key, f"{plain(first, 6)} is used twice: cross aisles coincide")


def _check_block(block: Block, scale: Scale) -> None:
    aisles = block.aisles
    fan = FANS.get(aisles.pattern)
    if aisles.pitch <= aisles.width * (1 + 1e-9):
        width, pitch = (size_text(size, scale.units) for size in (aisles.width, aisles.pitch))
        raise LayoutError(
            ".aisles.pitch",
            f"({pitch}) must be more than the aisle width ({width}), to leave room for racks",
        )
    pattern = f'with pattern "{aisles.pattern}"'
    for key, wrong, problem in [
        (".back_to_back", fan and block.back_to_back, "must be left out"),
        (".aisles.one_way", fan and aisles.one_way, "must be false"),
        (".aisles.direction", fan and aisles.direction != "front-to-back", "must be left out"),
        (".cross_aisles.positions", fan and block.cross_aisles.positions, "must be empty"),
        (".aisles.fan_angle", aisles.fan_angle and not (fan and fan.pair), "must be left out"),
        (".aisles.angles", aisles.angles and not fan, "must be left out"),
    ]:
        if wrong:
            raise LayoutError(key, f"{problem} {pattern}")
    if fan and aisles.angles and len(aisles.angles) != len(fan.angles):
        raise LayoutError(
            ".aisles.angles", f"must list {counted(len(fan.angles), 'angle')} {pattern}"
        )


def _check_drawn_aisle(aisle: DrawnAisle, scale: Scale) -> None:
    called = f"({quoted(aisle.name)}) " if aisle.name else ""
    if aisle.length * scale.metres < SHORTEST_AISLE:
        where = place_text(aisle.start)
        raise LayoutError("", f"{called}has no length: it starts and ends at {where}")
    for number, run in enumerate(aisle.racks, 1):
        if (excess := run.offset + run.length - aisle.length) > 10 * HAIR:
            raise LayoutError(
                f".racks[{number}]",
                f"runs {size_text(max(excess, 0.01), scale.units)} past the end of its aisle",
            )


def _check_row(row: RackRow, scale: Scale) -> None:
    if row.length * scale.metres < SHORTEST_AISLE:
        called = f"({quoted(row.name)}) " if row.name else ""
        where = place_text(row.start)
        raise LayoutError("", f"{called}has no length: it starts and ends at {where}")
    if row.levels and row.first_level >= row.levels:
        raise LayoutError(
            ".first_level",
            f"({row.first_level}) must be less than levels ({row.levels}), "
            "which counts from the floor",
        )


def _check_area(area: Area) -> None:
    for key in ("x", "y", "width", "depth"):
        if area.outline is None and getattr(area, key) is None:
            raise LayoutError(f".{key}", "is missing")
        if area.outline is not None and getattr(area, key) is not None:
            raise LayoutError(f".{key}", "must be left out where there is an outline")
    if area.outline is not None:
        _check_outline(area.outline)


def _check_outline(corners: Sequence[Point]) -> None:
    if len(corners) < 3:
        raise LayoutError(".outline", "needs at least three different corners")
    if shapely.convex_hull(shapely.multipoints(corners)).area < HAIR:
        raise LayoutError(".outline", "encloses nothing: its corners are in one line")
    if found := re.search(r"\[(\S+) (\S+)]", shapely.is_valid_reason(shapely.Polygon(corners))):
        where = place_text((float(found[1]), float(found[2])))
        raise LayoutError(".outline", f"crosses itself at {where}")


def _check_lists(key: str, columns: Part | None) -> None:
    if columns and len({len(values) for _, values in columns}) > 1:
        raise LayoutError(key, f"needs equally long lists: {', '.join(dict(columns))}")


def _check_storage(storage: Storage) -> None:
    _check_lists(".today", storage.today)
    if storage.today and not any(storage.today.moves):
        raise LayoutError(".today", "has no moves")
    for share in ("space", "activity"):
        total = sum(getattr(each, share) for each in storage.classes)
        if abs(total - 1) > _SUM_TOLERANCE:
            raise LayoutError(
                ".classes", f"must add up to 100% of the {share}, not {percent(total)}"
            )
    if storage.skew.activity <= storage.skew.space:
        raise LayoutError(".skew", "must give a share of the space a larger share of the moves")
