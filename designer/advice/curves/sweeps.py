"""Curves that show why a design is good: the paper's Figures 4 to 8 for any dimensions."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from designer.advice.search.capacity import resize_to_capacity
from designer.advice.search.spec import SearchSpec
from designer.cores.sharing import side_by_side
from designer.model import block_edits
from designer.model.errors import LayoutError
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.presets import PRESETS, Preset, as_preset, preset_of
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.quantities import MOST_AISLES
from designer.patterns.frame import Frame
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.study import with_needed_dock
from designer.travel import paper, shortcut
from designer.travel.exact import expected_distance
from designer.travel.expectation import METRIC_NAMES, Travel

NEAR_BEST = 1.05
_FLATTEST = 0.12
_DEEPEST = 2.5
_FEWEST_POINTS = 13
_MOST_POINTS = 70


@dataclass(frozen=True, eq=False)
class CountSweep:
    """Travel in one preset at one capacity, for each count. `shape` is depth over width."""

    counts: Floats
    shape: Floats
    dual_command: Floats


def travel_of(layout: Layout, progress: Progress) -> Travel[float]:
    """Distances only, by the quickest exact method."""
    progress(0.0)
    if shortcut.covers(layout):
        return shortcut.quick_travel(layout)
    return expected_distance(measurable_plan(layout), holding_at(progress, 0.0))


def resized(layout: Layout, preset: Preset, count: int) -> Layout:
    """A lone block as A, B or C with so many aisles, at its own capacity."""
    return _resized(*_at_its_capacity(layout), preset, count)


def _at_its_capacity(layout: Layout) -> tuple[Layout, SearchSpec]:
    return SearchSpec(total_length=measurable_plan(layout).total_length).for_block(layout)


def _resized(study: Layout, spec: SearchSpec, preset: Preset, count: int) -> Layout:
    # The design's own kind keeps its middle aisle, so that the design lies on that curve.
    is_own_kind = preset_of(study.blocks[0]) == preset
    if is_own_kind and count == study.blocks[0].aisles.count:
        return spec.placed(study)
    design = study if is_own_kind else with_needed_dock(as_preset(study, preset))
    design = resize_to_capacity(block_edits.with_count(design, count, keep_capacity=True), spec)
    if spec.setting and any(spec.overrun(design)):
        raise LayoutError("aisles", "would not fit between the walls")
    return spec.placed(design)


def count_sweeps(layout: Layout, progress: Progress = ignore_progress) -> dict[Preset, CountSweep]:
    """Travel against the number of aisles, at the layout's capacity and with its P&D points."""
    jobs = [partial(_count_sweep, layout, preset) for preset in PRESETS]
    return dict(zip(PRESETS, side_by_side(jobs, progress), strict=True))


def _count_sweep(layout: Layout, preset: Preset, progress: Progress) -> CountSweep:
    study, spec = _at_its_capacity(layout)
    rows = []
    for count in _counts_to_try(layout, study, spec, preset):
        progress(0.0)
        try:
            design = _resized(study, spec, preset, int(count))
            travel = travel_of(design, progress).dual_command
        except LayoutError:  # Past the limits, or the doors are then out of reach.
            continue
        frame = Frame(design.blocks[0])
        rows.append((count, frame.depth / frame.width, travel))
    return CountSweep(*np.array(rows).reshape(-1, 3).T)


def _counts_to_try(layout: Layout, study: Layout, spec: SearchSpec, preset: Preset) -> Floats:
    """Aisle counts from the flattest shape to the deepest, with the design's own among them."""
    block = layout.blocks[0]
    square = math.sqrt(block.total_length / block.aisles.pitch)
    ends = [square * shape ** (0.5 if preset == "C" else -0.5) for shape in (_FLATTEST, _DEEPEST)]
    fewest, most = np.clip([math.floor(min(ends)), math.ceil(max(ends)) + 1], 1, MOST_AISLES)
    if spec.setting:  # Between walls, few counts fit: they are the ones to try.
        across, along = Frame(as_preset(study, preset).blocks[0]).swap(*spec.limits(study))
        most = min(most, across / block.aisles.pitch + 1e-9) // 1
        fewest = min(max(fewest, block.total_length // along), most)
    points = _MOST_POINTS if shortcut.covers(layout) else _FEWEST_POINTS
    own = [block.aisles.count] if preset_of(study.blocks[0]) == preset else []
    return np.union1d(np.linspace(fewest, most, points).round(), own)


def best_count(preset: Preset, metric: str, total: float, pitch: float, cross_width: float) -> int:
    """The best whole number of aisles under the paper's assumptions."""
    v = cross_width / 2
    ideal = paper.best_count_single(preset, total, pitch)
    if metric == "dual_command":
        ideal = paper.best_count_dual(preset, total, pitch, v) or 1
    # Odd counts travel a little less, so look past the two neighbours of n*.
    near = {1, *range(max(1, math.floor(ideal) - 2), math.ceil(ideal) + 3)}
    return min(near, key=lambda n: getattr(paper.travel(preset, n, total / n, pitch, v), metric))


@dataclass(frozen=True, eq=False)
class CapacitySweep:
    """For each metric and preset: the best counts, and travel as a ratio to the best preset's."""

    totals: Floats
    counts: dict[str, dict[Preset, Floats]]
    ratios: dict[str, dict[Preset, Floats]]


def capacity_sweep(totals: Floats, pitch: float, cross_width: float) -> CapacitySweep:
    """By the paper's equations, at each of (N,) total picking lengths."""
    counts: dict[str, dict[Preset, Floats]] = {
        metric: {
            preset: np.array([best_count(preset, metric, t, pitch, cross_width) for t in totals])
            for preset in PRESETS
        }
        for metric in ("single_command", "dual_command")
    }
    travels = [
        [
            paper.travel(preset, int(n), total / n, pitch, cross_width / 2)
            for n, total in zip(counts["dual_command"][preset], totals, strict=True)
        ]
        for preset in PRESETS
    ]
    ratios = {}
    for metric in METRIC_NAMES:
        table = np.array([[getattr(travel, metric) for travel in row] for row in travels])
        ratios[metric] = dict(zip(PRESETS, table / table.min(axis=0), strict=True))
    return CapacitySweep(totals, counts, ratios)


def capacities_around(layout: Layout) -> Floats:
    """Picking lengths to plot. They span the paper's range, and reach twice this site's."""
    total = unzoned_plan(layout).total_length
    most = max(2 * total, 600 * layout.blocks[0].aisles.pitch)
    return np.linspace(min(most / 30, total), most, 88)


@dataclass(frozen=True, eq=False)
class MiddleSweep:
    """Layout B's best middle aisle, and its gain over the centre. NaN if the wall is best."""

    counts: Floats
    best: Floats
    gain: Floats


def middle_sweep(most_aisles: int, length: float, pitch: float, cross_width: float) -> MiddleSweep:
    rows = []
    v = cross_width / 2
    for n in range(2, most_aisles + 1):
        best = paper.best_position(n, length, v) or math.nan
        centred, moved = (paper.travel("B", n, length, pitch, v, alpha) for alpha in (0.5, best))
        rows.append((n, best, 1 - moved.dual_command / centred.dual_command))
    return MiddleSweep(*np.array(rows).T)
