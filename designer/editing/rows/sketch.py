"""A quick picture of rows that are being dragged, for sites too large to rebuild in a frame."""

from dataclasses import replace
from operator import attrgetter

import numpy as np

from designer.editing.rows.shaping import NUMBERING, lines_of
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.patterns.aisles import RackRuns
from designer.plan.floor_plan import FloorPlan

_racks_of = attrgetter(*RackRow.model_fields.keys() - {"start", "end", *NUMBERING})


def sketch_of(layout: Layout, known: Layout, plan: FloorPlan) -> FloorPlan | None:
    """A draft of a layout's plan: that of a `known` layout, with its rows' racks slid along.

    The aisles stay where they were. None unless the layouts differ only in where rows stand.
    """
    rows, were = layout.rack_rows, known.rack_rows
    if len(rows) != len(were):
        return None
    if layout.model_copy(update={"rack_rows": were}).travel_key != known.travel_key:
        return None
    changed = [index for index, row in enumerate(rows) if row is not were[index]]
    new, old = [rows[index] for index in changed], [were[index] for index in changed]
    shifts = lines_of(new) - lines_of(old)
    is_slid = np.abs(np.diff(shifts, axis=1)).max(initial=0) < HAIR
    if not is_slid or list(map(_racks_of, new)) != list(map(_racks_of, old)):
        return None
    by_row = np.zeros((len(plan.site.rack_rows) + 1, 1, 2))  # The last is for runs of no row.
    by_row[changed] = shifts[:, :1]

    def slid(runs: RackRuns) -> RackRuns:
        return replace(runs, corners=runs.corners + by_row[runs.row])

    racks, whole_racks, cut_off = map(slid, (plan.racks, plan.whole_racks, plan.cut_off))
    return replace(plan, racks=racks, whole_racks=whole_racks, cut_off=cut_off, is_draft=True)
