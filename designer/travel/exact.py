"""Exact expected travel on any network of straight aisles. docs/model.md derives it."""

import numpy as np

from designer.model.geometry import Floats
from designer.plan.distances import Distances, Progress, ignore_progress, node_table
from designer.plan.floor_plan import FloorPlan
from designer.plan.network import Spots
from designer.travel.expectation import Travel

# Small enough that a block's arrays stay in the processor's cache.
_PAIRS_AT_ONCE = 8_000
_FEWEST_ROWS = 8
# A table of all distances between this many nodes takes 72 MB.
_MOST_NODES_IN_A_TABLE = 3000


def expected_travel(plan: FloorPlan, progress: Progress = ignore_progress) -> Travel[float]:
    network, doors, stretches = plan.network, plan.doors, plan.stretches
    fits = len(network.nodes) <= _MOST_NODES_IN_A_TABLE
    distances = Distances(network, node_table(network, lambda _: progress(0.0)) if fits else None)
    if network.has_one_way:
        return _one_way_travel(plan, distances, progress)
    single = door_to_door = 0.0
    targets = doors.spots.joined(stretches.ends(), doors.spots)
    step = max(_FEWEST_ROWS, _PAIRS_AT_ONCE // len(stretches))
    for start in range(0, len(doors.spots), step):
        progress(0.0)
        rows = slice(start, start + step)
        to_starts, to_ends, to_doors = np.split(
            distances.matrix(doors.spots[rows], targets), [len(stretches), 2 * len(stretches)], 1
        )
        to_storage = _mean_to_stretch(to_starts, to_ends, stretches.length) @ plan.activity
        single += float((doors.inbound[rows] + doors.outbound[rows]) @ to_storage)
        door_to_door += float(doors.outbound[rows] @ to_doors @ doors.inbound)
    return Travel.two_way(single, _travel_between(plan, distances, step, progress), door_to_door)


def _one_way_travel(plan: FloorPlan, distances: Distances, progress: Progress) -> Travel[float]:
    """Every stretch has one entry and one exit, and a location is on average halfway."""
    network, stretches, activity, doors = plan.network, plan.stretches, plan.activity, plan.doors
    onward = network.way[stretches.edge] > 0
    entries = Spots(stretches.edge, np.where(onward, stretches.start, stretches.end))
    exits = Spots(stretches.edge, np.where(onward, stretches.end, stretches.start))
    length = float(activity @ stretches.length)
    there = distances.matrix(doors.spots, entries) @ activity + length / 2
    back = Distances(network.reversed()).matrix(doors.spots, exits) @ activity + length / 2
    between, step = length, max(_FEWEST_ROWS, 4 * _PAIRS_AT_ONCE // len(stretches))
    for start in range(0, len(stretches), step):
        progress(start / len(stretches))
        rows = slice(start, start + step)
        table = distances.matrix(exits[rows], entries)
        # Within one stretch, only the half of the picks that lie behind need the whole lap.
        laps = table.diagonal(start) + stretches.length[rows]
        between += float(activity[rows] @ table @ activity - activity[rows] ** 2 @ laps / 2)
    empty = float(doors.outbound @ distances.matrix(doors.spots, doors.spots) @ doors.inbound)
    single = float((doors.inbound + doors.outbound) @ (there + back)) / 2
    loaded = float(doors.inbound @ there + doors.outbound @ back)
    return Travel(single, between, empty, loaded + between + empty)


def _mean_to_stretch(to_start: Floats, to_end: Floats, length: Floats) -> Floats:
    """Mean distance from a place outside a stretch to a uniform point of it."""
    return (to_start + to_end) / 2 + length / 4 - (to_start - to_end) ** 2 / (4 * length)


def _travel_between(plan: FloorPlan, distances: Distances, step: int, progress: Progress) -> float:
    total, count = 0.0, len(plan.stretches)
    for start in range(0, count, step):
        progress(1 - (1 - start / count) ** 2)
        # Distances are the same both ways, so a block meets only itself and later stretches.
        block, rest = plan.stretches[start : start + step], plan.stretches[start:]
        table = distances.matrix(block.ends(), rest.ends()).reshape(2, len(block), 2, len(rest))
        means = _mean_between(table, block.length[:, None], rest.length)
        np.fill_diagonal(means, block.length / 3)
        weights = plan.activity[start:].copy()
        weights[len(block) :] *= 2
        total += float(plan.activity[start : start + step] @ means @ weights)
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
