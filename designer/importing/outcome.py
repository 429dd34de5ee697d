"""An import's site, built and measured, with the counts that the user checks it by."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from designer.editing.taking_apart import fixed_in_place
from designer.importing.disagreement import disagreements
from designer.importing.found import Doubt, Found
from designer.importing.site import Imported, imported_into
from designer.model.geometry import Box, Point
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress, part_of
from designer.model.rack_rows import DRAFTING_NOISE
from designer.model.units import counted
from designer.patterns.site import site_aisles
from designer.plan.build import drawable_plan, unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.rows_in_plan import without_holes
from designer.work.measurement import Measurement

CAD_SUFFIXES = (".dxf", ".dwg")


@dataclass(frozen=True, eq=False)
class Outcome:
    """`doubts` are the import's own, and then the site's checks."""

    imported: Imported
    measured: Measurement
    doubts: tuple[Doubt, ...]

    @property
    def counts(self) -> dict[str, int]:
        """By their keys in the JSON. The rows are those imported, and the rest the whole site's."""
        plan = self.measured.plan
        return {
            "pallet_positions": plan.racks.positions,
            "rack_rows": len(self.imported.rows),
            "aisles": len(set(plan.aisles.number[plan.racks.aisle].tolist())),
            "unplaced": sum(doubt.unplaced for doubt in self.doubts),
        }


def outcome_of(
    site: Layout,
    found: Found,
    doors: Sequence[Point] = (),
    takes_building: bool = False,
    progress: Progress = ignore_progress,
    replaced: Layout | None = None,
) -> Outcome:
    """As `imported_into`. If the site was cleared of racks for this, `replaced` is how it was."""
    imported = imported_into(site, found, doors, takes_building)
    plan = drawable_plan(imported.layout, part_of(progress, 0, 2))
    measured = Measurement.of(imported.layout, plan, part_of(progress, 1, 2))
    doubts = _disagreements(replaced or site, imported, plan, found, bool(replaced))
    doubts += imported.doubts
    doubts += _lost_positions(imported, plan, found.locations)
    if (
        not found.locations
        and found.rows
        and all(site.racks_of(row).levels == 1 for row in found.rows)
    ):
        text = "After importing, set their number or import a location list."
        doubts.append(Doubt(f"A plan shows no levels, so the racks have one. {text}"))
    doubts += [
        Doubt(check.text, (check.place,) if check.place else ()) for check in measured.checks
    ]
    return Outcome(imported, measured, tuple(doubts))


def _disagreements(
    before: Layout, imported: Imported, plan: FloorPlan, found: Found, replaces: bool
) -> list[Doubt]:
    new = plan.racks_with_cut_off
    new = new[new.row >= len(imported.layout.rack_rows) - len(imported.rows)]
    old = unzoned_plan(fixed_in_place(before), draft=True).racks_with_cut_off
    return disagreements(before, old, new, found.locations is not None, replaces)


def _lost_positions(imported: Imported, plan: FloorPlan, listed: int | None) -> list[Doubt]:
    """What the new rows were drawn with, or `listed` with, and do not hold in the site."""
    count = len(imported.layout.rack_rows)
    new = np.arange(count - len(imported.rows), count)
    drawn = without_holes(site_aisles(plan.site)[1])[0]
    drawn, standing = (runs[np.isin(runs.row, new)] for runs in (drawn, plan.racks_with_cut_off))
    if (lost := (listed or drawn.positions) - standing.positions) <= 0:
        return []
    wanted, held = (
        np.bincount(runs.row, runs.positions_in_each, count) for runs in (drawn, standing)
    )
    places: list[Box] = []
    for row in np.flatnonzero(held < wanted).tolist():
        whole, left = (
            shapely.union_all(shapely.polygons(runs.corners[(runs.row == row) & ~runs.is_tunnel]))
            for runs in (drawn, standing)
        )
        bare = whole.difference(left.buffer(DRAFTING_NOISE / plan.site.scale.metres))
        places += [part.bounds for part in shapely.get_parts(bare) if not part.is_empty]
    text = (
        f"The site holds {counted(lost, 'location' if listed else 'pallet position')} fewer than "
        f"{'the table lists' if listed else 'the plan shows'}, because walls, columns, obstacles "
        "or aisles are in the way."
    )
    return [Doubt(text, tuple(places), lost)]
