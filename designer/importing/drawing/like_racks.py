"""The racks of a plan that are like those which the user clicks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.importing.drawing.layer_names import hint_of
from designer.importing.drawing.racks import RackSurvey
from designer.importing.drawing.sizes import WIDEST_JOINT, DesignSizes
from designer.importing.drawing.stacks import Stack
from designer.importing.found import Found
from designer.model.geometry import Flags, Floats, Ints, Point, as_complex, as_pairs
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress

_LAYER_REACH = 2.0  # Metres from a click to the lines whose layers are tried.
_MOST_LAYERS = 4
# Racks that share more of their floor than this are the same rack.
_MOST_OVERLAP = 0.2


@dataclass(frozen=True, eq=False)
class Picked:
    """What some clicks come to. The last two are (N, 4, 2) corners, in the design's units.

    `missed` is whether the last click was on no rack. `built` are racks that the design has.
    """

    found: Found
    missed: bool
    dropped: Floats
    built: Floats


class RackPicker:
    """Works on (S, 2, 2) segments in the design's units, each with the number of its layer.

    A PDF's pens serve as layers, and need no names. Lines found in a picture are on layer -1.
    `taken` are the (N, 4, 2) corners of the design's own racks.

    Each layer is surveyed once, so later clicks are quick.
    """

    def __init__(
        self,
        segments: Floats,
        layer: Ints,
        layer_names: Sequence[str],
        layout: Layout,
        taken: Floats,
    ) -> None:
        self._layout, self._metres = layout, layout.scale.metres
        self._ends, self._layer = as_complex(segments) * self._metres, layer
        tunnels = [n for n, name in enumerate(layer_names) if hint_of(name) == "tunnels"]
        self._is_tunnel = np.isin(layer, tunnels)
        self._taken = taken * self._metres
        self._surveys: dict[int | None, list[Stack]] = {}

    def picked(self, clicks: Sequence[Point], progress: Progress = ignore_progress) -> Picked:
        """A click on a rack takes all of its kind. A later click drops one, or restores it."""
        stacks: list[Stack] = []
        built: list[Stack] = []
        dropped: set[Stack] = set()
        missed = False
        for click in clicks:
            place, missed = np.multiply(click, self._metres), False
            if clicked := _stack_at(stacks, place):
                dropped ^= {stack for stack in stacks if stack.bays.lane is clicked.bays.lane}
                continue
            alike = self._like(place, progress)
            missed = not alike
            is_new = ~_overlaps(_corners(alike), _corners(stacks + built))
            is_built = _overlaps(_corners(alike), self._taken)
            stacks += [alike[number] for number in np.flatnonzero(is_new & ~is_built)]
            built += [alike[number] for number in np.flatnonzero(is_new & is_built)]
        kept = [stack for stack in stacks if stack not in dropped]
        no_lines = self._ends[:0]
        found = RackSurvey(no_lines, kept, np.empty(0, bool)).found(self._layout, None, no_lines)
        left_out = [stack for stack in stacks if stack in dropped]
        return Picked(
            found, missed, _corners(left_out) / self._metres, _corners(built) / self._metres
        )

    def _like(self, place: Floats, progress: Progress) -> list[Stack]:
        """One layer is read by itself where it can be, as grid lines would cut up the racks."""
        is_blurred = bool((self._layer < 0).any())

        def alike(layer: int | None) -> list[Stack]:
            return _like(self._stacks(layer, progress), place, is_blurred)

        layers = self._layers_near(place)
        return (max(map(alike, layers), key=_floor_area) or alike(None)) if layers else []

    def _layers_near(self, place: Floats) -> list[int]:
        """The nearest first."""
        lines = as_pairs(self._ends)
        low, high = place - _LAYER_REACH, place + _LAYER_REACH
        is_near = ((lines.max(axis=1) >= low) & (lines.min(axis=1) <= high)).all(axis=1)
        gaps = shapely.distance(shapely.linestrings(lines[is_near]), shapely.Point(place))
        return list(dict.fromkeys(self._layer[is_near][np.argsort(gaps)].tolist()))[:_MOST_LAYERS]

    def _stacks(self, layer: int | None, progress: Progress) -> list[Stack]:
        """The racks on one layer, or on all together."""
        if layer is None and not np.ptp(self._layer):
            layer = int(self._layer[0])
        if layer not in self._surveys:
            is_on = self._is_tunnel | (layer is None or self._layer == layer)
            is_blurred = bool((self._layer[is_on] < 0).any())
            sizes = replace(DesignSizes.of(self._layout), is_blurred=is_blurred)
            survey = RackSurvey.of(self._ends[is_on], sizes, progress, self._is_tunnel[is_on])
            self._surveys[layer] = survey.stacks
        return self._surveys[layer]


def _corners(stacks: Sequence[Stack]) -> Floats:
    return as_pairs(np.array([stack.corners for stack in stacks], dtype=complex).reshape(-1, 4))


def _floor_area(stacks: Sequence[Stack]) -> float:
    return float(shapely.area(shapely.polygons(_corners(stacks))).sum())


def _stack_at(stacks: Sequence[Stack], place: Floats) -> Stack | None:
    gaps = shapely.distance(shapely.polygons(_corners(stacks)), shapely.Point(place))
    return stacks[int(gaps.argmin())] if stacks and gaps.min() <= WIDEST_JOINT else None


def _like(stacks: Sequence[Stack], place: Floats, is_blurred: bool) -> list[Stack]:
    """The rack at a place, and those with the same depth and bays."""
    if not (clicked := _stack_at(stacks, place)):
        return []
    in_lane = [stack for stack in stacks if stack.bays.lane is clicked.bays.lane]
    model = max(in_lane, key=lambda stack: stack.bays.count)
    # A rack that is alike brings its odd bays and its tunnels with it.
    lanes = {stack.bays.lane for stack in stacks if _are_alike(stack, model, is_blurred)}
    return [stack for stack in stacks if stack.bays.lane in lanes]


def _are_alike(stack: Stack, model: Stack, is_blurred: bool) -> bool:
    # One outline round a pair takes in the flue.
    leeway = 0.2 if is_blurred or stack.deep != model.deep else 0.06
    return (
        abs(stack.lane_depth / model.lane_depth - 1) <= leeway
        and abs(stack.bays.pitch / model.bays.pitch - 1) <= 0.03
        and bool(stack.bays.spare) <= bool(model.bays.spare)
    )


def _overlaps(corners: Floats, others: Floats) -> Flags:
    """Which of the (N, 4, 2) rectangles stand where others do."""
    shapes, other_shapes = shapely.polygons(corners), shapely.polygons(others)
    own, other = shapely.STRtree(other_shapes).query(shapes)
    shared = shapely.area(shapely.intersection(shapes[own], other_shapes[other]))
    overlaps: Flags = np.bincount(own, shared, len(shapes)) > _MOST_OVERLAP * shapely.area(shapes)
    return overlaps
