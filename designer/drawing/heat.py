"""Heat maps: areas coloured in bands by a value."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from designer.drawing.palette import HEAT_BANDS
from designer.drawing.shapes import Polygons, Shape
from designer.model.geometry import Floats, counted_off
from designer.model.units import SYMBOLS
from designer.plan.distances import Progress, ignore_progress
from designer.plan.floor_plan import FloorPlan, Lanes
from designer.plan.network import Spots
from designer.simulation.traffic import traffic
from designer.travel.reach import door_distance

HeatKind = Literal["distance", "traffic"]
HEAT_NAMES: dict[HeatKind, str] = {"distance": "Distance from P&D", "traffic": "Traffic"}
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
    return _distance(plan, progress) if kind == "distance" else _traffic(plan, progress)


def _banded(values: Floats, least: float) -> tuple[Floats, np.ndarray]:
    limits = np.linspace(least, max(float(values.max()), least + 1e-6), HEAT_BANDS + 1)
    return limits, np.searchsorted(limits[1:-1], values)


def _distance(plan: FloorPlan, progress: Progress) -> Heat:
    racks, faces = plan.racks, plan.racks.faces
    size = racks.bay_width * np.ceil(faces.length.sum() / racks.bay_width / _MOST_PIECES)
    run, step = counted_off(np.ceil(faces.length / size - 1e-6).astype(np.intp).clip(1))
    start, end = step * size, np.minimum((step + 1) * size, faces.length[run])
    middles = Spots(faces.edge[run], faces.start[run] + (start + end) / 2)
    values = door_distance(plan, middles, progress)
    limits, band = _banded(values, float(values.min()))
    areas = racks.areas(run, start, end, band, HEAT_BANDS)
    return Heat(f"Distance from P&D ({SYMBOLS[plan.units]})", limits, areas)


def _traffic(plan: FloorPlan, progress: Progress) -> Heat:
    network, values = plan.network, 100 * traffic(plan, progress)
    ends = network.nodes[np.stack([network.first, network.second], axis=1)]
    corners = Lanes(ends, 0.7 * min(plan.picking_aisles.width, plan.cross_aisles.width)).corners()
    limits, band = _banded(values, 0.0)
    areas = [corners[(band == number) & (values > 0)] for number in range(HEAT_BANDS)]
    return Heat("Passes in 100 dual cycles", limits, areas)
