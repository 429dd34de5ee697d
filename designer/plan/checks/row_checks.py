"""Rows that cannot be used as they are drawn."""

from collections.abc import Iterator

import numpy as np

from designer.model.geometry import box_round, strips
from designer.model.rack_rows import DRAFTING_NOISE, RowRun, is_gap
from designer.model.units import size_text
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import rows_named
from designer.plan.floor_plan import FloorPlan


def empty_rows(plan: FloorPlan) -> Iterator[Check]:
    site = plan.site
    if not site.rack_rows:
        return
    runs = (run for aisle in site.drawn_aisles for run in aisle.racks if isinstance(run, RowRun))
    levels = {run.row: run.spec.levels for run in runs}
    short = [index for index in range(len(site.rack_rows)) if index not in levels]
    high = [index for index, count in levels.items() if site.rack_rows[index].first_level >= count]
    for indices, problem in [
        (short, "too short for one bay"),
        (high, "set to start above the top level"),
    ]:
        if indices:
            rows = [site.rack_rows[index] for index in indices]
            lines, depths = np.array([row.line for row in rows]), [row.depth for row in rows]
            verb, holds = ("is", "holds") if len(rows) == 1 else ("are", "hold")
            text = f"{rows_named(plan, np.array(indices))} {verb} {problem}, and {holds} nothing."
            yield Check(CheckKind.EMPTY_ROW, text, box_round(strips(lines, np.array(depths))))


def why_rows_are_cut_off(plan: FloorPlan) -> str:
    """A sentence, after a space, if some face a gap that is too narrow to use."""
    site, racks = plan.site, plan.cut_off
    drawn = (plan.aisles.owner[racks.aisle] - len(site.blocks)).tolist()
    aisles = (site.drawn_aisles[index] if index >= 0 else None for index in drawn)
    is_shut = np.array([bool(a and is_gap(a) and a.shut) for a in aisles], dtype=bool)
    if not is_shut.any():
        return ""
    rows = np.unique(racks.row[is_shut])
    verb = "faces" if len(rows) == 1 else "face"
    gap = float(plan.aisles.width[racks.aisle[is_shut]].max())
    is_all_narrow = 2 * DRAFTING_NOISE / site.scale.metres < gap < site.truck_width
    size = f", {size_text(round(gap, 2), plan.units)}" if is_all_narrow else ""
    return f" {rows_named(plan, rows)} {verb} a gap that is too narrow for the truck{size}."
