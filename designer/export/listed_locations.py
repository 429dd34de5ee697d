"""The workbook's locations, for a site that has codes of its own."""

from collections.abc import Iterator

import numpy as np

from designer.export.tables import Row
from designer.model.codes import CodeTable
from designer.model.geometry import dot_product
from designer.model.progress import Progress
from designer.patterns.names import aisle_label
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.pallet_places import (
    all_locations,
    at_racks,
    levels_within,
    nearest_locations,
)
from designer.travel.reach import door_distance

_OFF_ITS_MIDDLE = 0.75  # Of a position's width.


def listed_location_rows(plan: FloorPlan, table: CodeTable, progress: Progress) -> Iterator[Row]:
    """Code, aisle, level, note, x, y and distance. Racks that the table lacks come last."""
    points, level = np.array([table.x, table.y], dtype=float).T, np.array(table.level)
    places = nearest_locations(plan, points, level)[0]
    # The rack beside a lost bay is near, but is not its own.
    heading = plan.aisles.heading[plan.racks.aisle[places.run]]
    is_in_line = np.abs(dot_product(points - places.centres, heading)) < (
        _OFF_ITS_MIDDLE * plan.racks.bay_width[places.run]
    )
    stands = at_racks(plan, points) & is_in_line & (levels_within(places, level) == level)
    distance = door_distance(plan, places.spots, progress).tolist()
    aisles = {n: aisle_label(plan.site, n, -1) for n in np.unique(plan.aisles.number).tolist()}
    for at, code in enumerate(table.code):
        number, x, y = table.level[at] + plan.site.locations.first_level, table.x[at], table.y[at]
        if stands[at]:
            yield code, aisles[int(places.aisle[at])], number, "", x, y, distance[at]
        else:
            yield code, "", number, "No rack here in this design", x, y, ""
    every = all_locations(plan)
    first = np.cumsum(plan.racks.bays) - plan.racks.bays
    coded = (first[places.run] + places.bay_of_run)[stands]
    distance = door_distance(plan, every.spots, progress).tolist()
    centres = every.centres
    for at in np.setdiff1d(np.arange(len(every)), coded).tolist():
        x, y = centres[at].tolist()
        yield "", aisles[int(every.aisle[at])], "", "No code yet", x, y, distance[at]
