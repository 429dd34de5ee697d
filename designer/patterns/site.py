"""All the aisles of a site: each block's in turn, and then the drawn ones."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from operator import attrgetter

import numpy as np

from designer.model.aisles import Block, RackRun
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.quantities import MOST_BLOCKS
from designer.model.rack_rows import DRAFTING_NOISE, RowRun
from designer.model.racks import Racks
from designer.model.reuse import SameObjects
from designer.patterns.aisles import (
    LEFT,
    NO_ROW,
    RIGHT,
    AisleKind,
    AisleLines,
    RackRuns,
    RowPlacing,
)
from designer.patterns.angled import angled_aisles
from designer.patterns.frame import Frame
from designer.patterns.parallel import parallel_aisles
from designer.patterns.rows.bay_numbers import bays_before_rows

_placing_of = attrgetter("row", "first_level", "setback", "slant")


@lru_cache(maxsize=2 * MOST_BLOCKS)
def block_aisles(block: Block, racks: Racks) -> tuple[AisleLines, RackRuns]:
    """Picking aisles first, and then cross aisles."""
    frame = Frame(block)
    fan = fan_of(block)
    lines, runs = angled_aisles(frame, fan, racks) if fan else parallel_aisles(frame, racks)
    if not block.aisle_numbers:
        return lines, runs
    given = np.zeros(len(lines), dtype=np.intp)
    given[: len(block.aisle_numbers)] = block.aisle_numbers[: len(lines)]
    return replace(lines, given_number=given), runs


def site_aisles(site: Layout) -> tuple[AisleLines, RackRuns]:
    parts = [block_aisles(block, site.racks_of(block.racks)) for block in site.blocks]
    if site.drawn_aisles or not parts:
        parts.append(_drawn_aisles(site))
    if len(parts) == 1:
        return parts[0]
    aisles = []
    racks = []
    count = 0
    for first_owner, (lines, runs) in enumerate(parts):
        aisles.append(replace(lines, owner=lines.owner + first_owner))
        racks.append(replace(runs, aisle=runs.aisle + count))
        count += len(lines)
    return AisleLines.joined(*aisles), RackRuns.joined(*racks)


def _drawn_aisles(site: Layout) -> tuple[AisleLines, RackRuns]:
    drawn = site.drawn_aisles
    lines = AisleLines(
        lines=np.array([(each.start, each.end) for each in drawn], dtype=float).reshape(-1, 2, 2),
        width=np.array([each.width for each in drawn], dtype=float),
        way=np.array([each.way for each in drawn], dtype=np.intp),
        kind=np.array(
            [AisleKind.PICKING if each.racks else AisleKind.CROSS for each in drawn], np.intp
        ),
        owner=np.arange(len(drawn)),
        given_number=np.array([each.number or 0 for each in drawn], dtype=np.intp),
    )
    runs = [run for each in drawn for run in each.racks]
    racks = [_racks_of(site, run) for run in runs]
    bays_before = bays_before_drawn_runs(site)
    return lines, RackRuns.beside(
        lines,
        aisle=np.repeat(lines.owner, [len(each.racks) for each in drawn]),
        side=np.array([LEFT if run.side == "left" else RIGHT for run in runs], dtype=np.intp),
        start=np.array([run.offset for run in runs], dtype=float),
        length=np.array([run.length for run in runs], dtype=float),
        depth=np.array([run.depth for run in runs], dtype=float),
        bays_before=np.array(bays_before, dtype=np.intp),
        racks=racks,
        is_tunnel=np.array([run.tunnel for run in runs], dtype=bool),
        placing=_placing(runs, bays_before),
    )


def _racks_of(site: Layout, run: RackRun) -> Racks:
    return run.spec if type(run) is RowRun else site.racks_of(run)


def bays_before_drawn_runs(site: Layout) -> list[int]:
    """How many bays location codes count before each run of each drawn aisle, in one list."""
    bays_before: list[int] = []
    # Aisles in line that share a number share its bays too.
    counted: dict[int | None, int] = {}
    by_beam = "{slot" in site.locations.code_pattern
    noise = DRAFTING_NOISE / site.scale.metres
    for each in site.drawn_aisles:
        if not (each.racks and isinstance(each.racks[-1], RowRun)):
            bays_before += bays_before_runs(each.racks, [*map(site.racks_of, each.racks)])
            continue
        own = (_racks_of(site, run) for run in each.racks)
        first = counted.get(each.number, 0)
        runs = SameObjects(each.racks), SameObjects(own)
        before, counted[each.number] = _row_bays(*runs, first, by_beam, noise)
        bays_before += before
    return bays_before


@lru_cache(maxsize=512)  # The runs of rows that a drag leaves alone are the same objects.
def _row_bays(
    runs: SameObjects[RackRun], racks: SameObjects[Racks], first: int, by_beam: bool, noise: float
) -> tuple[tuple[int, ...], int]:
    return bays_before_rows(runs.items, racks.items, first, by_beam, noise)


def _placing(runs: Sequence[RackRun], bays_before: Sequence[int]) -> RowPlacing | None:
    if RowRun not in map(type, runs):
        return None
    row, first_level, setback, slant = np.array(
        [_placing_of(run) if type(run) is RowRun else (NO_ROW, 0, 0, 0) for run in runs]
    ).T
    missing = np.full(len(runs), None)
    for index, run in enumerate(runs):
        if type(run) is RowRun and run.missing:
            missing[index] = [(bays_before[index] + bay, level) for bay, level in run.missing]
    return RowPlacing(row.astype(np.intp), first_level.astype(np.intp), setback, slant, missing)


def bays_before_runs(runs: Sequence[RackRun], racks: Sequence[Racks]) -> list[int]:
    """How many bays location codes count before each run of one aisle.

    Facing runs keep in step. As in a block, a gap on both sides takes no numbers.
    """
    before = [0] * len(runs)
    first = counted = 0
    start = end = 0.0
    for index in sorted(range(len(runs)), key=lambda index: runs[index].offset):
        run, own = runs[index], racks[index]
        if run.offset >= end - HAIR:
            first = max(counted, run.bays_before)
            start = run.offset
        width = own.bay / own.per_bay
        in_step = first + math.floor((run.offset - start) / width + 1e-6)
        before[index] = max(in_step, run.bays_before)
        bays = own.bays_in(run.length) * own.per_bay
        if run.tunnel:
            bays = math.floor(run.length / width + 1e-6)
        counted = max(counted, before[index] + bays)
        end = max(end, run.offset + run.length)
    return before
