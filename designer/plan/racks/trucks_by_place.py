"""One design's trucks lent to another in the same building."""

from typing import Any

import numpy as np

from designer.model.geometry import Floats, left_of
from designer.model.layout import Layout
from designer.model.racks import OwnRacks
from designer.model.truck_kinds import choosing
from designer.model.truck_names import racks_tables
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.plan.locations.pallet_places import nearest_locations


def trucks_by_place(design: Layout, lender: Layout) -> dict[str, Any]:
    """The changes that give each of the design's racks the truck of the lender's nearest ones."""
    changes: dict[str, Any] = {"truck": lender.truck, "trucks": lender.trucks}
    changes["racks.truck"] = lender.racks.truck
    tables = [(key, own) for key, own in racks_tables(design) if isinstance(own, OwnRacks)]
    kinds: list[int | None] = [None] * len(tables)
    if lender.trucks and tables and (plan := unzoned_plan(lender, draft=True)).racks.bays.any():
        kinds = plan.truck_of_run[nearest_locations(plan, _middles(design))[0].run].tolist()
    for (key, own), kind in zip(tables, kinds, strict=True):
        keys = choosing(lender, own, kind).items()
        changes |= {f"{key}.{name}": value for name, value in keys if value != getattr(own, name)}
    return changes


def _middles(design: Layout) -> Floats:
    """Of each of the design's `own_racks`."""
    blocks = [Frame(block).corners.mean(axis=0) for block in design.blocks]
    runs = [
        aisle.line[0]
        + aisle.heading * (run.offset + run.length / 2)
        + left_of(aisle.heading) * (aisle.width + run.depth) / (2 if run.side == "left" else -2)
        for aisle in design.drawn_aisles
        for run in aisle.racks
    ]
    return np.array([*blocks, *runs, *(row.line.mean(axis=0) for row in design.rack_rows)])
