"""An import's site, built and measured, with the counts that the user checks it by."""

from dataclasses import dataclass

from designer.importing.found import Doubt, Found
from designer.importing.site import Imported, imported_into
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress, part_of
from designer.model.units import counted
from designer.plan.build import drawable_plan, unzoned_plan
from designer.plan.floor_plan import FloorPlan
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
    door: Point | None = None,
    takes_building: bool = False,
    progress: Progress = ignore_progress,
) -> Outcome:
    """The arguments are those of `imported_into`."""
    imported = imported_into(site, found, door, takes_building)
    plan = drawable_plan(imported.layout, part_of(progress, 0, 2))
    measured = Measurement.of(imported.layout, plan, part_of(progress, 1, 2))
    doubts = list(imported.doubts)
    if found.locations:
        gained = _standing(plan) - _standing(unzoned_plan(site, draft=True))
        if (lost := found.locations - gained) > 0:
            text = (
                f"The site holds {counted(lost, 'location')} fewer than it should, because walls, "
                "columns, obstacles or other racks are in the way."
            )
            doubts.append(Doubt(text, (), lost))
    elif found.rows and all(site.racks_of(row).levels == 1 for row in found.rows):
        doubts.append(Doubt("A plan shows no levels, so the racks have one. Set their number."))
    doubts += [
        Doubt(check.text, (check.place,) if check.place else ()) for check in measured.checks
    ]
    return Outcome(imported, measured, tuple(doubts))


def _standing(plan: FloorPlan) -> int:
    return plan.racks.positions + plan.cut_off.positions
