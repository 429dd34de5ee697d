"""Class-based and turnover storage: the nearest locations get the most moves.

A location's single-command distance is piecewise linear along a stretch, so the limit between
two classes can be solved for exactly, and the stretches cut there.
"""

from dataclasses import dataclass, replace

import numpy as np

from designer.model.demand import bender_shape, bender_share
from designer.model.geometry import Flags, Floats, Ints, counted_off
from designer.model.history import column
from designer.model.layout import Layout
from designer.model.work import Storage
from designer.plan.distances.between_spots import Distances
from designer.plan.distances.node_table import small_table
from designer.plan.floor_plan import FloorPlan, Zones
from designer.plan.network.graph import Stretches

_TURNOVER_STEPS = 32
_STEPS_A_ZONE = 8
_TIE = 1e-8


@dataclass(frozen=True, eq=False)
class _Slopes:
    """Parts of stretches over which distance runs straight from `first` to `last`."""

    stretch: Ints
    start: Floats
    end: Floats
    first: Floats
    last: Floats
    space: Floats


def steps_of(layout: Layout) -> tuple[Floats, Floats]:
    """Running shares of the space and of the moves, from 0 to 1, busiest first.

    With a history, the policy gives the shares of the space, and the history those of the moves.
    """
    space, moves = _entered_steps(layout.storage, as_listed=bool(layout.history))
    if layout.history:
        recorded = np.append(0, np.cumsum(column(layout.history.by_turnover)))
        moves = np.interp(space, np.linspace(0, 1, len(recorded)), recorded / recorded[-1])
    return space, moves


def _entered_steps(storage: Storage, as_listed: bool) -> tuple[Floats, Floats]:
    if storage.policy == "classes":
        classes = list(storage.classes)
        if not as_listed:
            classes.sort(key=lambda each: -each.activity / each.space)
        totals = np.cumsum([(0, 0), *((each.space, each.activity) for each in classes)], axis=0)
        return totals[:, 0] / totals[-1, 0], totals[:, 1] / totals[-1, 1]
    shape = bender_shape(storage.skew)
    space = np.geomspace(shape, 1 + shape, _TURNOVER_STEPS + 1) - shape
    space[[0, -1]] = 0, 1
    moves = bender_share(space, shape)
    # Chords lie under the curve. Lifting their ends makes the errors cancel, not add up.
    sag = bender_share((space[1:] + space[:-1]) / 2, shape) - (moves[1:] + moves[:-1]) / 2
    moves[1:-1] += (sag[1:] + sag[:-1]) / 3
    return space, moves


def steps_a_zone(storage: Storage) -> int:
    """Turnover's many steps are shown as a few zones."""
    return _STEPS_A_ZONE if storage.policy == "turnover" else 1


def with_zones(plan: FloorPlan) -> FloorPlan:
    plan = with_steps(plan, *steps_of(plan.site), steps_a_zone(plan.site.storage))
    if not plan.pick_levels:
        return plan
    shelves = plan.shelves
    activity = np.zeros(len(shelves))
    for tier, share in tiers_of(plan):
        activity[tier] = share * shelves.activity[tier] / shelves.activity[tier].sum().clip(1e-300)
    shelves = replace(shelves, activity=activity / activity.sum())
    by_stretch = np.bincount(shelves.stretch, shelves.activity, len(plan.stretches)).astype(float)
    return replace(plan, activity=by_stretch, ranked_shelves=shelves)


def tiers_of(plan: FloorPlan) -> list[tuple[Flags, float]]:
    """The shelves that stock may move among, with their share of the moves.

    That is all of them, unless the history keeps its pick levels apart from the reserve above.
    """
    is_low, history = plan.is_pick_shelf, plan.site.history
    if not (history and plan.pick_levels):
        return [(~is_low, 1.0)]
    places = history.places
    share = float(np.average(column(places.level) < plan.pick_levels, weights=column(places.moves)))
    return [(is_low, share), (~is_low, 1 - share)]


def with_steps(
    plan: FloorPlan, space_steps: Floats, move_steps: Floats, group: int = 1
) -> FloorPlan:
    """The nearest shares of the space get these shares of the moves. `group` steps make a zone."""
    slopes = _slopes(plan)
    levels, low, high = _levels(slopes)
    below, through = _space_nearer_than(levels, low, high, slopes.space)
    limits = np.interp(
        space_steps[1:-1], np.stack([below, through], 1).ravel(), np.repeat(levels, 2)
    )

    # Each slope is cut at the limits that it crosses. A level one is never cut.
    first_step = np.searchsorted(limits, levels[low], side="right")
    crossed = np.maximum(np.searchsorted(limits, levels[high]) - first_step, 0)
    slope, place = counted_off(crossed + 1)
    rising, level = (slopes.last > slopes.first)[slope], (low == high)[slope]
    step = first_step[slope] + np.where(rising, place, crossed[slope] - place)
    bounds = np.concatenate([[-np.inf], limits, [np.inf]])
    rise = np.where(level, 1, (slopes.last - slopes.first)[slope])
    shares = ((bounds[np.stack([step, step + 1])] - slopes.first[slope]) / rise).clip(0, 1)
    begin = np.where(place == 0, 0, shares.min(axis=0))
    finish = np.where(place == crossed[slope], 1, shares.max(axis=0))

    density = (np.diff(move_steps) / np.diff(space_steps))[step]
    # Equally near locations share alike, even where they straddle two classes.
    tied = np.stack([below, through])[:, low[slope[level]]]
    moves_below, moves_through = np.interp(tied, space_steps, move_steps)
    density[level] = (moves_through - moves_below) / np.diff(tied, axis=0)[0].clip(1e-300)
    step[level] = np.searchsorted(space_steps[1:-1], tied.mean(axis=0))

    start = slopes.start[slope]
    length = (slopes.end - slopes.start)[slope]
    stretch = slopes.stretch[slope]
    space = slopes.space[slope] * (finish - begin)
    alike = (np.diff(stretch) == 0) & (np.diff(density) == 0) & (np.diff(step) == 0)
    heads = np.flatnonzero(np.concatenate([[True], ~alike]))
    tails = np.append(heads[1:], len(stretch)) - 1
    pieces = Stretches(
        plan.stretches.edge[stretch[heads]],
        (start + begin * length)[heads],
        (start + finish * length)[tails],
        plan.stretches.aside[stretch[heads]],
    )
    kept = pieces.length > 1e-9
    activity = np.add.reduceat(space * density, heads)
    zones = Zones(
        step[heads][kept] // group, np.diff(space_steps[::group]), np.diff(move_steps[::group])
    )
    return replace(
        plan, stretches=pieces[kept], activity=activity[kept] / activity[kept].sum(), zones=zones
    )


def _slopes(plan: FloorPlan) -> _Slopes:
    stretches = plan.stretches
    doors = plan.doors
    length = stretches.length[:, None]
    weights = plan.door_weights
    table = Distances(plan.network, small_table(plan.network)).to_stretches(doors.spots, stretches)
    if plan.network.has_one_way:  # The way back differs, and counts as another door.
        back = Distances(plan.network.reversed()).to_stretches(doors.spots, stretches)
        table = np.concatenate([table, back])
        weights = np.tile(weights, 2) / 2
    to_start, to_end = table.transpose(1, 2, 0)
    # Distance from each door rises along the stretch to a peak, then falls.
    peaks = ((length + to_end - to_start) / 2).clip(0, length)
    order = np.argsort(peaks, axis=1)
    zeros = np.zeros_like(length)
    marks = np.hstack([zeros, np.take_along_axis(peaks, order, axis=1), length])
    slope = 1 - 2 * np.hstack([zeros, np.cumsum(weights[order], axis=1)])
    runs = np.diff(marks, axis=1)
    marks = marks + stretches.start[:, None]
    last = (to_start @ weights)[:, None] + np.cumsum(slope * runs, axis=1)
    which = stretch, _ = np.nonzero(runs > 1e-9)
    space = (plan.activity[:, None] * runs / length)[which]
    start, end, first = marks[:, :-1], marks[:, 1:], last - slope * runs
    return _Slopes(
        stretch, start[which], end[which], first[which], last[which], space / space.sum()
    )


def _levels(slopes: _Slopes) -> tuple[Floats, Ints, Ints]:
    """The distinct distances at the slopes' ends, and each slope's lower and higher one."""
    values = np.concatenate([slopes.first, slopes.last])
    order = np.argsort(values)
    is_new = np.concatenate([[True], np.diff(values[order]) > _TIE * values.max()])
    rank = np.empty(len(values), dtype=np.intp)
    rank[order] = np.cumsum(is_new) - 1
    return values[order][is_new], *np.sort(rank.reshape(2, -1), axis=0)


def _space_nearer_than(
    levels: Floats, low: Ints, high: Ints, space: Floats
) -> tuple[Floats, Floats]:
    """The share of the space below each level, and the share up to and including it."""
    level = low == high
    count = len(levels)
    rate = (space[~level] / (levels[high] - levels[low])[~level]).astype(float)
    rates = np.cumsum(
        np.bincount(low[~level], rate, count) - np.bincount(high[~level], rate, count)
    )
    tied = np.bincount(low[level], space[level].astype(float), count)
    through = np.cumsum(tied + np.concatenate([[0], rates[:-1].clip(0) * np.diff(levels)]))
    return through - tied, through
