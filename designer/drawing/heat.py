"""Heat maps: areas coloured in bands by a value."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from designer.drawing.palette import HEAT_BANDS
from designer.drawing.shapes import Polygons, Shape
from designer.drawing.site import banded_areas
from designer.model.geometry import Floats, counted_off, strips
from designer.model.progress import Progress, ignore_progress
from designer.model.units import SYMBOLS
from designer.patterns.aisles import AisleKind
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.pallet_places import spots_in_racks
from designer.plan.network.graph import Stretches
from designer.plan.racks.standing import rows_of
from designer.simulation.fleet.jobs import RoutedJobs
from designer.simulation.traffic import traffic
from designer.travel.reach import door_distance

HeatKind = Literal["distance", "traffic", "waiting"]
HEAT_NAMES: dict[HeatKind, str] = {
    "distance": "Distance from the doors",
    "traffic": "Traffic",
    "waiting": "Where trucks wait",
}
_MOST_PIECES = 40_000


@dataclass(frozen=True, eq=False)
class Heat:
    """`limits` are the edges of the bands, and `areas` the polygons in each."""

    title: str
    limits: Floats
    areas: list[Floats]

    def shapes(self) -> list[Shape]:
        return [Polygons(a, f"heat{band}", layer="HEAT") for band, a in enumerate(self.areas)]


def heat_map(plan: FloorPlan, kind: HeatKind, progress: Progress = ignore_progress) -> Heat:
    """Of distance or traffic, which need only the plan. See also `waiting_heat`."""
    assert kind != "waiting"
    return _distance(plan, progress) if kind == "distance" else _traffic(plan, progress)


def _banded(values: Floats, least: float) -> tuple[Floats, np.ndarray]:
    """The colour bands' limits, and the band of each of (N,) values."""
    limits = np.linspace(least, max(float(values.max()), least + 1e-6), HEAT_BANDS + 1)
    return limits, np.searchsorted(limits[1:-1], values)


def _distance(plan: FloorPlan, progress: Progress) -> Heat:
    racks = plan.racks
    rows = rows_of(racks, plan.aisles)
    length, bay = racks.length[rows.run], racks.bay_width[rows.run]
    size = bay * np.ceil((length / bay).sum() / _MOST_PIECES)
    row, step = counted_off(np.ceil(length / size - 1e-6).astype(np.intp).clip(1))
    pieces = Stretches(row, step * size[row], np.minimum((step + 1) * size[row], length[row]))
    along = (pieces.start + pieces.end) / 2
    deep = (rows.near + rows.far)[row] / 2
    values = door_distance(plan, spots_in_racks(plan, rows.run[row], along, deep), progress)
    limits, band = _banded(values, float(values.min()))
    areas = banded_areas(racks, rows, pieces, band, HEAT_BANDS)
    start = "P&D" if plan.is_of_study else "the doors"
    return Heat(f"Distance from {start} ({SYMBOLS[plan.units]})", limits, areas)


def _traffic(plan: FloorPlan, progress: Progress) -> Heat:
    network = plan.network
    values = 100 * traffic(plan, progress)
    # Links over open floor are many and fan out, so they are drawn narrow.
    width = float(plan.aisles.width.min()) * np.where(
        network.kind == AisleKind.OPEN_FLOOR, 0.2, 0.7
    )
    corners = strips(network.lines, width)
    limits, band = _banded(values, 0.0)
    areas = [corners[(band == number) & (values > 0)] for number in range(HEAT_BANDS)]
    return Heat("Passes in 100 dual cycles", limits, areas)


def waiting_heat(routed: RoutedJobs, seconds: Floats) -> Heat:
    """Each narrow stretch, by the `seconds` a day that trucks wait to enter it."""
    plan, edges = routed.plan, routed.narrow.edges
    if not len(edges):
        return Heat("No waiting: trucks pass in every aisle", np.zeros(1), [])
    network = plan.network
    corners = strips(network.lines[edges], 0.8 * plan.aisles.width[network.aisle[edges]])
    limits, band = _banded(seconds[routed.narrow.of_edge[edges]] / 60, 0.0)
    areas = [corners[band == number] for number in range(HEAT_BANDS)]
    return Heat("Minutes a day spent waiting to enter", limits, areas)
