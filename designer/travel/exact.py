"""Exact expected travel on any network of straight aisles. docs/model.md derives it."""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Floats
from designer.plan.distances import (
    MOST_NODES_IN_A_TABLE,
    Distances,
    Progress,
    ignore_progress,
    node_table,
)
from designer.plan.floor_plan import FloorPlan
from designer.plan.intervals import layered
from designer.plan.network import Stretches
from designer.travel.cycle_time import cycle_seconds
from designer.travel.expectation import Travel

# Small enough that a block's arrays stay in the processor's cache.
_PAIRS_AT_ONCE = 8_000
_FEWEST_ROWS = 8


def expected_travel(plan: FloorPlan, progress: Progress = ignore_progress) -> Travel[float]:
    """With the cycle times too, if the site has a truck to time."""
    travel = expected_distance(plan, progress)
    return (
        replace(travel, seconds=cycle_seconds(plan, travel, progress))
        if plan.site.truck.is_timed
        else travel
    )


def expected_distance(plan: FloorPlan, progress: Progress = ignore_progress) -> Travel[float]:
    network, doors = plan.network, plan.doors
    stretches, activity = _on_centre_lines(plan)
    fits = len(network.nodes) <= MOST_NODES_IN_A_TABLE
    distances = Distances(network, node_table(network, lambda _: progress(0.0)) if fits else None)
    step = max(_FEWEST_ROWS, _PAIRS_AT_ONCE // len(stretches))

    def to_storage(distances: Distances) -> Floats:
        means = []
        for start in range(0, len(doors.spots), step):
            progress(0.0)
            table = distances.to_stretches(doors.spots[start : start + step], stretches)
            means.append(_mean_to_stretch(table[:, 0], table[:, 1], stretches.length) @ activity)
        return np.concatenate(means)

    # Each stop in a drive-in lane adds the way in and the way out, whatever the other stop is.
    lane = float(plan.activity @ np.abs(plan.stretches.aside))
    there = to_storage(distances) + lane
    back = to_storage(Distances(network.reversed())) + lane if network.has_one_way else there
    between = _travel_between(stretches, activity, distances, step, progress) + 2 * lane
    empty = float(doors.outbound @ distances.matrix(doors.spots, doors.spots) @ doors.inbound)
    single = float((doors.inbound + doors.outbound) @ (there + back)) / 2
    loaded = float(doors.inbound @ there + doors.outbound @ back)
    return Travel(single, between, empty, loaded + between + empty)


def _on_centre_lines(plan: FloorPlan) -> tuple[Stretches, Floats]:
    """Stretches that lie apart, with the activity of all the rows behind each."""
    rows = plan.stretches
    if not rows.aside.any():
        return rows, plan.activity
    stretches, density = layered(
        Stretches(rows.edge, rows.start, rows.end), plan.activity / rows.length
    )
    activity = density * stretches.length
    return stretches, activity / activity.sum()


def _mean_to_stretch(to_start: Floats, to_end: Floats, length: Floats) -> Floats:
    """Mean distance from a place outside a stretch to a uniform point of it."""
    return (to_start + to_end) / 2 + length / 4 - (to_start - to_end) ** 2 / (4 * length)


def _travel_between(
    stretches: Stretches, activity: Floats, distances: Distances, step: int, progress: Progress
) -> float:
    total, count, network = 0.0, len(stretches), distances.network
    for start in range(0, count, step):
        # Where distances are the same both ways, a batch meets only itself and later stretches.
        first = 0 if network.has_one_way else start
        progress(start / count if network.has_one_way else 1 - (1 - start / count) ** 2)
        batch, rest, weights = stretches[start : start + step], stretches[first:], activity[first:]
        table = distances.to_stretches(batch.ends(), rest).reshape(2, len(batch), 2, len(rest))
        each = np.arange(len(batch))
        itself, within = each + start - first, batch.length / 3
        if network.has_one_way:
            way, length = network.way[batch.edge], batch.length[:, None, None]
            # Half of the picks in the same one-way stretch lie behind the truck, a lap away.
            to_entry = np.where(way > 0, table[1, each, 0, itself], table[0, each, 1, itself])
            within = np.where(way, (batch.length + to_entry) / 2, within)
            table[0, way > 0] = (table[1] + length)[way > 0]
            table[1, way < 0] = (table[0] + length)[way < 0]
        else:
            weights = np.concatenate([weights[: len(batch)], 2 * weights[len(batch) :]])
        means = _mean_between(table, batch.length[:, None], rest.length)
        means[each, itself] = within
        total += float(activity[start : start + step] @ means @ weights)
    return total


def _mean_between(table: Floats, own: Floats, other: Floats) -> Floats:
    """Mean distance between uniform points of two different stretches, `own` and `other` long.

    With f and g the distances from a point of the first to the two ends of the second, this is
    the mean of (f + g)/2 + other/4 - (f - g)²/(4 other).
    """
    (f_start, g_start), (f_end, g_end) = table.transpose(0, 2, 1, 3)
    # f - g is constant until the first of them peaks, and again after the second has.
    f_peak, g_peak = (own + f_end - f_start) / 2, (own + g_end - g_start) / 2
    early, late = np.minimum(f_peak, g_peak), np.maximum(f_peak, g_peak)
    before, after = f_start - g_start, f_end - g_end
    gap_squared = (
        before**2 * early
        + (before**2 + before * after + after**2) * (late - early) / 3
        + after**2 * (own - late)
    ) / own
    f_mean, g_mean = _mean_to_stretch(f_start, f_end, own), _mean_to_stretch(g_start, g_end, own)
    means: Floats = (f_mean + g_mean) / 2 + other / 4 - gap_squared / (4 * other)
    return means
