"""More bays at the ends of rows. Rows that end in line grow together, so the end stays straight."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from designer.advice.suggestions.small_changes.addition import Addition
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model import block_edits, edits
from designer.model.aisles import DrawnAisle
from designer.model.geometry import (
    Complexes,
    Flags,
    Floats,
    Ints,
    as_complex,
    as_pairs,
    direction_of,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.rack_rows import RackRow
from designer.model.units import counted, tidy
from designer.patterns.aisles import NO_ROW
from designer.patterns.frame import Frame
from designer.plan.checks.naming import aisles_named

_MOST_BAYS = 12


@dataclass(frozen=True, eq=False)
class End:
    """Runs of one block, or of rows, or of drawn aisles, that end in line.

    `face` and `back` are the corners of their last uprights, and `outward` leads away from them.
    """

    runs: Ints
    face: Complexes
    back: Complexes
    outward: Complexes


def longer_rows(standing: StandingRuns, alike: Ints, wanted: int) -> Iterator[Addition]:
    """Each end by as few bays as hold what is wanted, or else by as many as there is room for."""
    runs = standing.runs
    per_bay = runs.per_beam * runs.rows * runs.levels
    options = []
    for end in ends_of(standing, alike):
        best: tuple[int, int, Flags] | None = None
        for bays in range(1, _MOST_BAYS + 1):
            if not (grows := _can_grow(standing, end, bays)).any():
                break
            gain = min(bays * int(per_bay[end.runs[grows]].sum()), wanted)
            best = (gain, bays, grows) if not best or gain > best[0] else best
            if gain == wanted:
                break
        if best:
            distance = float(np.abs(end.face - standing.middle_of_doors).mean())
            options.append((-best[0], distance, end, *best[1:]))
    for _, _, end, bays, grows in sorted(options, key=lambda option: option[:2]):
        own = End(end.runs[grows], end.face[grows], end.back[grows], end.outward[grows])
        is_near = ((standing.middle_of_doors - own.face[0]) / own.outward[0]).real > (
            -runs.length[own.runs[0]] / 2
        )
        where = f"{'near' if is_near else 'far'} end of"
        named = aisles_named(standing.plan, runs.aisle[own.runs])
        words = f"{counted(bays, 'more bay')} at the {where} {named}"
        words += " (which renumbers their bays)" if _renumbers(standing, own) else ""
        yield Addition(words, partial(_grown, standing, own, bays))


def _renumbers(standing: StandingRuns, end: End) -> bool:
    """Whether location codes count from this end. New rows take free numbers, but runs cannot."""
    runs = standing.runs[end.runs]
    at_start = (end.outward / standing.plan.aisles.axes[1][runs.aisle]).real < 0
    counts_from_here = {"from-start": at_start, "from-end": ~at_start}
    is_counted = counts_from_here.get(standing.site.locations.direction, True)
    return bool((is_counted & (runs.row == NO_ROW)).any())


def ends_of(standing: StandingRuns, alike: Ints) -> Iterator[End]:
    runs, site = standing.runs, standing.site
    is_angled = [t == "blocks" and bool(fan_of(site.blocks[n])) for t, n in standing.things]
    free = alike[(~standing.is_locked & (runs.first_level == 0) & ~np.array(is_angled))[alike]]
    corners = as_complex(runs.corners[free])
    heading = (corners[:, 1] - corners[:, 0]) / runs.length[free]
    run, outward = np.tile(free, 2), np.append(heading, -heading)
    beyond = outward * runs.of_spec(attrgetter("upright"))[run] / 2
    face = np.append(corners[:, 1], corners[:, 0]) + beyond
    back = np.append(corners[:, 2], corners[:, 3]) + beyond
    direction = direction_of(outward)
    along = (face / outward[direction]).real
    groups = defaultdict(list)
    for end, own in enumerate(run.tolist()):
        table, index = standing.things[own]
        groups[table, index * (table == "blocks"), direction[end]].append(end)
    for (table, *_), listed in groups.items():
        ends = np.array(listed)[np.argsort(along[listed])]
        # Ends within a bay of each other are in line. A block can grow only at its outermost.
        bay = (runs.bay_width * runs.per_beam)[run[ends]].min()
        lines = np.split(ends, np.flatnonzero(np.diff(along[ends]) > bay / 2) + 1)
        for own in lines[-1:] if table == "blocks" else lines:
            yield End(run[own], face[own], back[own], outward[own])


def _can_grow(standing: StandingRuns, end: End, bays: int) -> Flags:
    """Which runs have room for the bays, for a truck before them, and for it to turn beyond."""
    runs = standing.runs
    table, index = standing.things[end.runs[0]]
    turning = standing.turning_aisle[end.runs]
    if table == "blocks":
        turning = np.maximum(turning, standing.site.blocks[index].cross_aisles.width)
    length = bays * (runs.bay_width * runs.per_beam)[end.runs]
    before = (end.face - end.back) / runs.depth[end.runs] * standing.working_aisle[end.runs]

    def floors(near: Complexes, far: Complexes, lengths: Floats) -> Floats:
        step = end.outward * lengths
        return as_pairs(np.column_stack([near, near + step, far + step, far]))

    grows = standing.can_build_on(floors(end.face, end.back, length), in_aisles=True)
    grows &= standing.can_drive_on(floors(end.face + before, end.back, length + turning), True)
    if table == "blocks":
        return grows & grows.all()
    # Both faces of a row grow together, and so do both sides of a drawn aisle.
    things = np.array([standing.things[run][1] for run in end.runs.tolist()])
    return ~np.isin(things, things[~grows])


def _grown(standing: StandingRuns, end: End, bays: int) -> Layout:
    table, index = standing.things[end.runs[0]]
    if table == "blocks":
        return with_longer_block(standing.site, index, complex(end.outward[0]), bays)
    if standing.runs.row[end.runs[0]] != NO_ROW:
        return _with_longer_rows(standing, end, bays)
    return _with_longer_aisles(standing, end, bays)


def with_longer_block(site: Layout, index: int, outward: complex, bays: int) -> Layout:
    block = site.blocks[index]
    added = bays * site.bay_width(block.racks)
    start, ahead = as_complex(Frame(block).place(0.0, np.array([0.0, 1.0])))
    at_start = ((ahead - start) / outward).real < 0
    length = block.aisles.length + added
    places = (
        share * block.aisles.length + added * at_start for share in block.cross_aisles.positions
    )
    changes = {
        "aisles.length": tidy(length),
        "cross_aisles.positions": [tidy(place / length) for place in places],
    }
    longer = block_edits.changed(site, changes, index)
    # Whichever corner the block is placed by, its old racks must stay where they are.
    step = start - as_complex(Frame(longer.blocks[index]).place(0.0, np.array([added * at_start])))
    x, y = tidy_point(as_pairs(step)[0] + (block.x, block.y))
    return block_edits.changed(longer, {"x": x, "y": y}, index)


def _with_longer_rows(standing: StandingRuns, end: End, bays: int) -> Layout:
    """Each row gets a new one in line, which shares its last upright. Its own codes then stay."""
    site, added = standing.site, {}
    for run, face, outward in zip(end.runs.tolist(), end.face, end.outward, strict=True):
        row = site.rack_rows[standing.runs.row[run]]
        racks, heading = site.racks_of(row), complex(*row.heading)
        last = ((face - complex(*row.start)) / heading).real
        reach = last + np.array([-racks.upright, bays * racks.bay]) * (outward / heading).real
        ends = row.line[0] + np.sort(reach)[:, None] * row.heading
        keys = {key: getattr(row, key) for key in ("depth", "faces", "left_aisle", "right_aisle")}
        keys |= {"start": tidy_point(ends[0]), "end": tidy_point(ends[1])}
        added[row.id] = RackRow(**keys | standing.own_racks(run))
    return edits.add_entry(site, "rack_rows", *added.values())


def _with_longer_aisles(standing: StandingRuns, end: End, bays: int) -> Layout:
    """The aisles grow too where they must, and push the cross aisle at their ends before them."""
    site, runs = standing.site, standing.runs
    added = bays * float((runs.bay_width * runs.per_beam)[end.runs].max())
    changes: dict[str, Any] = {}
    pushed: dict[int, complex] = {}
    for run, face, outward in zip(end.runs.tolist(), end.face, end.outward, strict=True):
        index, key = standing.things[run][1], standing.key_of(run)
        aisle, own = site.drawn_aisles[index], edits.value_of(site, key)
        at_start = (outward / complex(*aisle.heading)).real < 0
        more = bays * site.bay_width(own)
        changes[f"{key}.length"] = round(own.length + more, 9)
        changes[f"{key}.offset"] = round(own.offset - more * at_start, 9)
        tip = complex(*(aisle.start if at_start else aisle.end))
        if ((tip - face) / outward).real < added + standing.turning_aisle[run]:
            pushed[index] = tip
    step = added * complex(end.outward[0])
    for index, tip in pushed.items():
        aisle, key = site.drawn_aisles[index], f"drawn_aisles.{index}"
        at_start = tip == complex(*aisle.start)
        moved = tip + added * complex(*aisle.heading) * (-1 if at_start else 1)
        changes[f"{key}.{'start' if at_start else 'end'}"] = tidy_point((moved.real, moved.imag))
        for number, own in enumerate(aisle.racks if at_start else ()):
            offset = f"{key}.racks.{number}.offset"
            changes[offset] = round(changes.get(offset, own.offset) + added, 9)
    for index, aisle in enumerate(site.drawn_aisles):
        if not aisle.racks and any(_crosses_at(aisle, tip, step) for tip in pushed.values()):
            ends = map(tidy_point, aisle.line + np.array([step.real, step.imag]))
            changes |= dict(
                zip((f"drawn_aisles.{index}.{k}" for k in ("start", "end")), ends, strict=True)
            )
    return edits.changed(site, changes)


def _crosses_at(aisle: DrawnAisle, tip: complex, step: complex) -> bool:
    heading, half = complex(*aisle.heading), aisle.width / 2
    seen = (tip - complex(*aisle.start)) / heading
    is_across = math.isclose(abs((step / heading).imag), abs(step), rel_tol=0.5)
    return is_across and abs(seen.imag) <= half and -half <= seen.real <= aisle.length + half
