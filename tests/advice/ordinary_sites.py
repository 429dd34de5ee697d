"""Made-up but ordinary sites, each of which once got a proposal that nobody would sign."""

from functools import cache
from pathlib import Path

import numpy as np
import shapely

from designer import load
from designer.advice.suggestions.savings import advise
from designer.plan.build import unzoned_plan

FOLDER = Path(__file__).parent / "sites"
NAMES = ("mixed-systems", "old-mill", "parts-store", "two-halls", "us-cross-dock")


@cache
def ordinary(name):
    return load(FOLDER / f"{name}.toml")


@cache
def advice_for(name):
    return advise(ordinary(name))


def rack_shapes(design):
    return shapely.polygons(unzoned_plan(design, draft=True).racks.corners)


def least_apron(design):
    doors = shapely.multipoints([(door.x, door.y) for door in design.doors])
    return round(shapely.distance(rack_shapes(design), doors).min(), 6)


def columns_in_aisles(design):
    plan = unzoned_plan(design, draft=True)
    floor = shapely.union_all(shapely.polygons(plan.aisles.corners()[plan.aisles.number > 0]))
    return np.count_nonzero(
        shapely.intersects(shapely.box(*plan.solids.columns.T), floor.buffer(-1e-4))
    )
