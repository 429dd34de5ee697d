"""Moving and stretching drawn aisles. Their racks, and the aisles that meet them, follow."""

import math
from itertools import permutations

import numpy as np

from designer.model import edits
from designer.model.aisles import DrawnAisle, RackRun
from designer.model.geometry import (
    HAIR,
    Floats,
    Point,
    cross_product,
    nearest_on,
    norm,
    point,
    tidy_point,
)
from designer.model.layout import Layout

# Typed places start from fields that show three decimals.
_FIELD_ROUNDING = 0.002


def with_ends(aisle: DrawnAisle, start: Point, end: Point) -> DrawnAisle:
    """The aisle with new ends. Its runs are measured from the unmoved end, and cut to fit."""
    length = math.dist(start, end)
    shift = length - aisle.length if math.dist(end, aisle.end) < HAIR else 0.0
    runs = []
    for run in aisle.racks:
        first = max(run.offset + shift, 0)
        last = min(run.offset + run.length + shift, length)
        if last - first > 10 * HAIR:
            runs.append(with_span(run, first, last))
    return aisle.model_copy(
        update={"start": tidy_point(start), "end": tidy_point(end), "racks": tuple(runs)}
    )


def with_span(run: RackRun, first: float, last: float) -> RackRun:
    return run.model_copy(update={"offset": round(first, 9), "length": round(last - first, 9)})


def slide_aisle(layout: Layout, index: int, shift: Point) -> Layout:
    """Moves a drawn aisle. Aisles that end on it stay joined, and its gaps in racks go with it."""
    if math.hypot(*shift) < 1e-9:
        return layout
    before = layout.drawn_aisles[index]
    start, end = map(tidy_point, before.line + shift)
    after = before.model_copy(update={"start": start, "end": end})
    aisles = [
        _following(each if before.racks else _healed(layout, each, before, after), before, after)
        for each in layout.drawn_aisles
    ]
    aisles[index] = after
    return edits.changed(layout, {"drawn_aisles": aisles})


def with_gaps_closed(layout: Layout, index: int) -> Layout:
    """Joins the runs on both sides of a cross aisle, so that they close up when it leaves."""
    if (cross := layout.drawn_aisles[index]).racks:
        return layout
    aisles = tuple(_healed(layout, each, cross) for each in layout.drawn_aisles)
    return layout.model_copy(update={"drawn_aisles": aisles})


def _crossing(aisle: DrawnAisle, other: DrawnAisle) -> Point | None:
    """How far along each of them their lines cross. None if they are nearly parallel."""
    slant = float(cross_product(aisle.heading, other.heading))
    if abs(slant) < 0.1:
        return None
    apart = np.subtract(other.start, aisle.start, dtype=float)
    return point([cross_product(apart, each.heading) / slant for each in (other, aisle)])


def _healed(
    layout: Layout, aisle: DrawnAisle, cross: DrawnAisle, moved: DrawnAisle | None = None
) -> DrawnAisle:
    """The aisle without the gaps that a cross aisle leaves, or with them where it has `moved`."""
    if aisle.locked or len(aisle.racks) < 2 or not (met := _crossing(aisle, cross)):
        return aisle
    if not -aisle.width <= met[1] <= cross.length + aisle.width:
        return aisle
    # A cross aisle that ends here did not make a gap on the far side.
    aside = cross_product(aisle.heading, cross.line - aisle.line[0])
    reach = {"left": aside.max(), "right": -aside.min()}
    runs = list(aisle.racks)
    for first, second in permutations([r for r in runs if reach[r.side] > aisle.width / 2], 2):
        gap_start = first.offset + first.length
        gap_end = second.offset
        widest = 1.5 * cross.width + 2 * layout.bay_width(first)
        is_the_gap = gap_start <= met[0] <= gap_end <= gap_start + widest
        if is_the_gap and _are_alike(first, second) and {first, second} <= set(runs):
            at = runs.index(first), runs.index(second)
            if moved and (parted := _parted(layout, aisle, first, second, moved)):
                runs[at[0]], runs[at[1]] = parted
            else:
                runs[at[0]] = with_span(first, first.offset, second.offset + second.length)
                del runs[at[1]]
    return aisle.model_copy(update={"racks": tuple(runs)})


def _parted(
    layout: Layout, aisle: DrawnAisle, first: RackRun, second: RackRun, cross: DrawnAisle
) -> tuple[RackRun, RackRun] | None:
    """Two runs grown or cut by whole bays to meet a cross aisle, if it passes square between."""
    racks, met = layout.racks_of(first), _crossing(aisle, cross)
    is_square = abs(aisle.heading @ cross.heading) < 1e-6
    if not (met and is_square and -aisle.width <= met[1] <= cross.length + aisle.width):
        return None
    end = second.offset + second.length
    bays = racks.bays_in(met[0] - cross.width / 2 - first.offset)
    start = second.offset + racks.bay * math.ceil(
        (met[0] + cross.width / 2 - second.offset) / racks.bay - 1e-6
    )
    if racks.tunnel_height or not (bays and racks.bays_in(end - start)):
        return None
    near = with_span(first, first.offset, first.offset + bays * racks.bay + racks.upright)
    return near, with_span(second, start, end).model_copy(update={"bays_before": 0})


def _are_alike(first: RackRun, second: RackRun) -> bool:
    """Whether two runs differ only in where they are along their aisle."""
    place = {"offset", "length", "bays_before", "id"}
    return first.model_dump(exclude=place) == second.model_dump(exclude=place)


def _following(aisle: DrawnAisle, before: DrawnAisle, after: DrawnAisle) -> DrawnAisle:
    """Extends or shortens an aisle that ended on the moved one, but never past its racks."""
    touches = norm(nearest_on(before.line, aisle.line) - aisle.line) <= HAIR
    if aisle.locked or not touches.any() or not (met := _crossing(aisle, after)):
        return aisle
    if touches[0]:
        along = min([met[0], aisle.length - aisle.width, *(run.offset for run in aisle.racks)])
        return with_ends(aisle, point(aisle.line[0] + along * aisle.heading), aisle.end)
    along = max([met[0], aisle.width, *(run.offset + run.length for run in aisle.racks)])
    return with_ends(aisle, aisle.start, point(aisle.line[0] + along * aisle.heading))


def stretched(layout: Layout, aisle: DrawnAisle, end: int, place: Point) -> DrawnAisle:
    """Moves an aisle's start (0) or end (1). Racks that reached that end grow or shrink too."""
    start, finish = (aisle.start, place) if end else (place, aisle.end)
    growth = math.dist(start, finish) - aisle.length
    is_turned = abs(cross_product(aisle.heading, np.subtract(finish, start))) > HAIR
    runs = []
    for run in aisle.racks:
        first = run.offset
        last = first + run.length
        bay = layout.bay_width(run)
        if (aisle.length - last if end else first) <= aisle.width + bay:
            # Turning an aisle and turning it back must not cost a bay.
            whole = (
                math.trunc(round(growth / bay, 6)) if is_turned else (growth + 1e-6 * bay) // bay
            )
            first, last = (first, last + whole * bay) if end else (first - whole * bay, last)
        runs += [with_span(run, first, last)] if last > first else []
    return with_ends(aisle.model_copy(update={"racks": tuple(runs)}), start, finish)


def with_line(layout: Layout, aisle: DrawnAisle, line: Floats) -> DrawnAisle:
    """Puts an aisle on a new (2, 2) centre line. If the length is the same, its racks move too."""
    start, end = map(tidy_point, line)
    length = math.dist(start, end)
    if abs(length - aisle.length) < _FIELD_ROUNDING and length:
        end = tidy_point(line[0] + (line[1] - line[0]) * aisle.length / length)
        return aisle.model_copy(update={"start": start, "end": end})
    for which, place in enumerate((start, end)):
        if math.dist(place, aisle.line[which]) > HAIR:
            aisle = stretched(layout, aisle, which, place)
    return aisle
