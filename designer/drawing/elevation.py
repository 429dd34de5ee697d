"""A section across one aisle: its racks, their loads and the truck. y is height."""

import math
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from designer.drawing.shapes import (
    Dimension,
    Lines,
    Polygons,
    Shape,
    Text,
    line,
    regular,
    text_width,
)
from designer.model.describe import racks_text
from designer.model.errors import LayoutError
from designer.model.geometry import HAIR, Box, Floats, Ints, Point, rectangles
from designer.model.rack_sizes import top_of_loads
from designer.model.racks import Racks
from designer.model.trucks import Truck
from designer.model.units import Units, counted, size_text, tidy
from designer.patterns.aisles import RackRuns
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_scheme import aisle_labels
from designer.plan.racks.bill_of_materials import frame_height
from designer.plan.racks.rows_in_plan import tracks_of

# In metres.
NOMINAL_LEVEL = 1.5
_PALLET = 0.144
_LEAST_STEEL = 0.07
_BETWEEN_TEXTS = 8  # dots


def _with_upper_rows(cut: RackRuns, racks: RackRuns) -> RackRuns:
    """The runs, each as high as the rows that stand on its middle."""
    upper = racks[(racks.first_level > 0) & ~racks.is_tunnel]
    spec = cut.spec.copy()
    for run, (track, middle) in enumerate(
        zip(tracks_of(cut), cut.start + cut.length / 2, strict=True)
    ):
        is_over = (tracks_of(upper) == track) & (
            np.abs(upper.start + upper.length / 2 - middle) <= upper.length / 2
        )
        levels = (upper.first_level + upper.levels)[is_over].max(initial=spec[run].levels)
        spec[run] = spec[run].model_copy(update={"levels": int(levels)})
    return replace(cut, spec=spec)


@dataclass(frozen=True, eq=False)
class Elevation:
    """`runs` are the one or two that face each other where the section is cut."""

    plan: FloorPlan
    runs: RackRuns

    @staticmethod
    def through(plan: FloorPlan, aisles: Ints | None = None) -> "Elevation":
        """The section through the run that holds most pallets, on these aisles if any are given."""
        racks = plan.whole_racks.on_floor
        if aisles is not None and np.isin(racks.aisle, aisles).any():
            racks = racks[np.isin(racks.aisle, aisles)]
        if not len(racks):
            raise LayoutError("racks", "are needed: add a block, a rack row or an aisle")
        run = int((racks.length * racks.rows * racks.levels).argmax())
        facing = np.flatnonzero((racks.aisle == racks.aisle[run]) & (racks.side != racks.side[run]))
        gaps = np.abs(racks.start + racks.length / 2 - racks.start[run] - racks.length[run] / 2)
        cut = racks[[run, *facing[gaps[facing].argsort()[:1]]]]
        return Elevation(plan, _with_upper_rows(cut, plan.whole_racks))

    @property
    def title(self) -> str:
        title = f"Section through aisle {aisle_labels(self.plan, self.runs.aisle[:1])[0]}"
        return title if self.runs.level_height.all() else f"{title} (level heights not given)"

    @property
    def racks_text(self) -> str:
        racks = self.runs.spec[0]
        return f"{counted(racks.levels, 'level')}, {racks_text(racks)}"

    @property
    def truck(self) -> Truck:
        """The one that is drawn, which works the first of the runs."""
        return self.plan.site.truck_for(self.runs.spec[0])

    @property
    def _metre(self) -> float:
        return 1 / self.plan.site.scale.metres

    @property
    def _half(self) -> float:
        return float(self.plan.aisles.width[self.runs.aisle[0]]) / 2

    def _racks(self, run: int) -> Racks:
        return with_nominal_height(self.runs.spec[run], self._metre)

    @property
    def bounds(self) -> Box:
        reach = [-self._half, self._half, *(-self.runs.side * (self._half + self.runs.depth))]
        tops = [top_of_loads(self._racks(run)) for run in range(len(self.runs))]
        top = max(*tops, self.plan.site.building.clear_height or 0, 2.4 * self._metre)
        return min(reach), 0.0, max(reach), top

    def shapes(self, dot: float) -> list[Shape]:
        left, _, right, _ = self.bounds
        shapes: list[Shape] = []
        for run in range(len(self.runs)):
            shapes += self._rack(run)
        shapes += self._truck()
        left, right = left - 14 * dot, right + 14 * dot
        shapes.append(Lines(line((left, 0), (right, 0)), "wall", 2.5, layer="WALLS"))
        if roof := self.plan.site.building.clear_height:
            shapes.append(Lines(line((left, roof), (right, roof)), "wall", 1.2, "dashed", "WALLS"))
            shapes.append(Text((0, roof + 4 * dot), "Clear height", 10, "muted", (0.5, 0)))
        return shapes + self._dimensions(dot)

    def _rack(self, run: int) -> list[Shape]:
        racks = self._racks(run)
        way = -int(self.runs.side[run])
        depth = float(self.runs.depth[run])
        level = racks.level_height or 0.0
        steel = _LEAST_STEEL * self._metre
        row = min(
            (depth + racks.flue / 2) / racks.deep, (racks.load_depth or math.inf) + racks.flue
        )
        load = min(racks.load_depth or 0.92 * row, row)
        frame = min(racks.frame_depth or load, load)
        height = racks.load_height or 0.8 * level
        base = _PALLET * self._metre if racks.kind.holds_pallets else 0.0
        starts, floors = np.arange(racks.deep) * row, np.arange(racks.levels) * level

        def boxes(near: Floats, width: float, low: Floats, rise: float) -> Floats:
            """A rectangle for each pairing of a depth in `near` with a height in `low`."""
            x, y = (grid.ravel() for grid in np.meshgrid(way * (self._half + near), low))
            return rectangles(*np.stack([x, y, x + way * width, y + rise], axis=1).tolist())

        loads = boxes(starts, load, floors + base, height - base)
        shapes: list[Shape] = [
            Polygons(loads, "load", "load_edge", 0.7, "LOADS"),
            Polygons(boxes(starts, load, floors, base), "load_edge", layer="LOADS"),
        ]
        if not racks.kind.has_steel or (racks.drive_in and not racks.beam_length):
            return shapes
        posts = np.concatenate([starts + (load - frame) / 2, starts + (load + frame) / 2 - steel])
        beam = racks.beam_depth or steel
        if racks.drive_in:
            beams = boxes(starts[:1], depth, floors[1:] - beam, beam)
        else:
            beams = boxes(posts - steel / 2, 2 * steel, floors[1:] - beam, beam)
        rungs = np.arange(0.15 * self._metre, frame_height(racks, self.plan.units), frame)
        if len(rungs) > 1 and not racks.drive_in:
            sway = np.arange(len(rungs)) % 2 * (frame - steel) + (load - frame + steel) / 2
            zigzag = np.broadcast_arrays(way * (self._half + starts[:, None] + sway), rungs)
            shapes.append(Lines(np.stack(zigzag, axis=-1), "upright", 0.7, layer="RACKS"))
        uprights = boxes(posts, steel, floors[:1], frame_height(racks, self.plan.units))
        shapes.append(Polygons(uprights, "upright", layer="RACKS"))
        return [*shapes, Polygons(beams, "beam", layer="RACKS")]

    def _truck(self) -> list[Shape]:
        """The truck, facing the first run with its forks at the highest level that it reaches."""
        racks = self._racks(0)
        truck = self.truck
        metre = self._metre
        level = racks.level_height or 0.0
        way = -int(self.runs.side[0])
        reached = math.inf if truck.top_lift is None else (truck.top_lift + HAIR) // level
        forks = level * min(racks.levels - 1, reached)
        length = min(truck.working_aisle or 2.8 * metre, 2 * self._half) - 0.2 * metre
        load = min(racks.load_depth or 1.2 * metre, length - 0.25 * metre)
        # A narrow-aisle truck stands along the aisle, and holds its load over itself.
        is_end_on = length - load < 0.7 * metre
        mast = length / 2 - load - 0.15 * metre
        rear = -length / 2
        nose, cab = (length / 2, length / 2) if is_end_on else (mast + 0.7 * load, mast)
        forks += 0.1 * metre if forks or not is_end_on else 2.3 * metre
        top = 0.0 if truck.top_lift == 0 else max(forks + metre, truck.mast_height or 2.2 * metre)

        def part(box: Box, fill: str, stroke: str | None = None, weight: float = 1.0) -> Polygons:
            return Polygons(rectangles(box) * [way, 1], fill, stroke, weight, "TRUCK")

        back, seat, roof = rear + 0.1 * metre, metre, 2.15 * metre
        guard = [(back, seat), (back, roof), (cab, roof), (cab, seat)]
        cabin = rear, 0.12 * metre, cab, 1.1 * metre
        legs = cab, 0.08 * metre, nose, 0.3 * metre if top else 0
        radius = 0.17 * metre
        axles = np.array([(rear + 0.3 * metre, radius), (nose - 0.2 * metre, radius)])
        height = racks.load_height or 0.8 * level
        return [
            part((mast, 0.1 * metre, mast + 0.15 * metre, top), "muted"),
            Lines(line(*guard if top else guard[:1]) * [way, 1], "ink", 2, layer="TRUCK"),
            Polygons(rectangles(cabin, legs) * [way, 1], "pallet", "ink", layer="TRUCK"),
            Polygons(regular(axles * [way, 1], radius), "ink", layer="TRUCK"),
            part((length / 2 - load, forks, length / 2, forks + height), "load", "load_edge", 0.7),
            part((mast, forks - 0.05 * metre, length / 2, forks + 0.03 * metre), "ink"),
        ]

    def _dimensions(self, dot: float) -> list[Shape]:
        left, _, right, _ = self.bounds

        def chain(stops: list[Point], offset: float) -> list[Shape]:
            return _chain(stops, offset * dot, dot, self.plan.units)

        across = np.unique([left, -self._half, self._half, right]).tolist()
        shapes = chain([(x, 0) for x in across], -26)
        shapes += chain([(left, 0), (right, 0)], -48) if len(across) > 2 else []
        racks = self._racks(0)
        if self.runs.level_height[0]:
            levels = (np.arange(racks.levels) * (racks.level_height or 0)).tolist()
            top = top_of_loads(racks)
            shapes += chain([(left, y) for y in (*levels, top)], 24)
            shapes += chain([(left, 0), (left, top)], 46) if racks.levels > 1 else []
        if roof := self.plan.site.building.clear_height:
            shapes += chain([(right, 0), (right, roof)], -36)
        return shapes


def _chain(stops: list[Point], offset: float, dot: float, units: Units) -> list[Shape]:
    """A dimension from each stop to the next. Equal ones that are crowded read "5 × 0.45 m"."""
    shapes: list[Shape] = []
    for text, group in groupby(
        pairwise(stops), lambda ends: size_text(tidy(math.dist(*ends)), units)
    ):
        links = list(group)
        if len(links) > 1 and math.dist(*links[0]) < (text_width(text) + _BETWEEN_TEXTS) * dot:
            links, label = [(links[0][0], links[-1][1])], f"{len(links)} × {text}"
        else:
            label = text
        if math.dist(*links[0]) > (text_width(label) - 4) * dot:
            shapes += [Dimension(start, end, offset, label) for start, end in links]
    return shapes


def with_nominal_height(racks: Racks, metre: float) -> Racks:
    """Gives racks without a level height an ordinary one, so that they can be drawn."""
    if racks.level_height:
        return racks
    return racks.model_copy(update={"level_height": NOMINAL_LEVEL * metre})
