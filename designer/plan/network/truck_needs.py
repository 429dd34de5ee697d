"""The room that trucks need to get along each aisle."""

from typing import NamedTuple

import numpy as np

from designer.model.geometry import Flags, Floats
from designer.model.layout import Layout
from designer.patterns.aisles import AisleLines, RackRuns


class TruckNeeds(NamedTuple):
    """For each aisle. `given_width` is 0 where the `width` is only assumed."""

    width: Floats
    given_width: Floats
    whole_aisle: Flags


def truck_needs(site: Layout, aisles: AisleLines, racks: RackRuns) -> TruckNeeds:
    """An aisle must suit the trucks of its racks. One with no racks must suit every truck."""
    trucks, working = site.all_trucks, site.working_trucks
    drives = np.zeros((len(aisles), len(trucks)), dtype=bool)
    drives[racks.aisle, racks.of_spec(site.kind_for).astype(np.intp)] = True
    drives[~drives.any(axis=1)] = [truck in working for truck in trucks]
    widths = np.array([site.width_of(truck) for truck in trucks])
    widest = (drives * widths).argmax(axis=1)
    return TruckNeeds(
        widths[widest],
        np.array([truck.width or 0.0 for truck in trucks])[widest],
        drives @ np.array([truck.needs_whole_aisle for truck in trucks]),
    )
