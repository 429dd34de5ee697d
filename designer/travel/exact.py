"""Exact expected travel on any network of straight aisles. docs/model.md derives it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from designer.model.geometry import Floats
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.distances import MOST_NODES_IN_A_TABLE, Distances
from designer.plan.elimination import Band
from designer.plan.floor_plan import FloorPlan
from designer.plan.intervals import layered
from designer.plan.network import Network, Stretches
from designer.plan.node_table import narrow_band, node_table
from designer.travel.cycle_time import cycle_seconds
from designer.travel.expectation import Travel

# Small enough that a block's arrays stay in the processor's cache.
_PAIRS_AT_ONCE = 8_000
_FEWEST_ROWS = 4
_ROWS_IN_A_STRIP = 128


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
    distances = Distances(network, node_table(network, holding_at(progress, 0.0)) if fits else None)
    step = max(_FEWEST_ROWS, _PAIRS_AT_ONCE // len(stretches))

    def from_doors(distances: Distances) -> tuple[Floats, Floats]:
        """(D,) mean drives to the storage, and (D, D) drives to the doors."""
        means = []
        to_doors = []
        at_once = 4 * step
        for start in range(0, len(doors.spots), at_once):
            progress(0.0)
            some = doors.spots[start : start + at_once]
            to_nodes = distances.to_nodes(some)
            table = distances.to_stretches(some, stretches, to_nodes)
            means.append(_mean_to_stretch(table[:, 0], table[:, 1], stretches.length) @ activity)
            to_doors.append(distances.matrix(some, doors.spots, to_nodes))
        return np.concatenate(means), np.concatenate(to_doors)

    # Each stop in a drive-in lane adds the way in and the way out, whatever the other stop is.
    lane = float(plan.activity @ np.abs(plan.stretches.aside))
    there, to_doors = from_doors(distances)
    back = from_doors(Distances(network.reversed()))[0] if network.has_one_way else there
    there, back = there + lane, back + lane
    if not (fits or network.has_one_way) and (band := narrow_band(network)):
        between = sum(_strip_by_strip(network, band, stretches, activity, step, progress))
    else:
        between = _travel_between(stretches, activity, len(stretches), distances, step, progress)
    between += 2 * lane
    empty = float(doors.outbound @ to_doors @ doors.inbound)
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


def _strip_by_strip(
    network: Network,
    band: Band,
    stretches: Stretches,
    activity: Floats,
    step: int,
    progress: Progress,
) -> Iterator[float]:
    """Parts of the travel between, on a two-way network whose whole table would be too large."""
    first, second = band.place[network.first], band.place[network.second]
    earlier = np.minimum(first, second)[stretches.edge]
    order = np.argsort(earlier, kind="stable")
    stretches, activity, earlier = stretches[order], activity[order], earlier[order]
    for low, high, strip in band.strips(_ROWS_IN_A_STRIP, progress):
        start, stop = np.searchsorted(earlier, [low, high]).tolist()
        distances = Distances(replace(network, first=first - low, second=second - low), strip)
        done = (1 - low / band.size) ** 2
        yield _travel_between(
            stretches[start:],
            activity[start:],
            stop - start,
            distances,
            max(step, _PAIRS_AT_ONCE // max(len(stretches) - start, 1)),
            holding_at(progress, done),
        )


def _travel_between(
    stretches: Stretches,
    activity: Floats,
    count: int,
    distances: Distances,
    step: int,
    progress: Progress,
) -> float:
    """What the pairs with one of the first `count` stretches add to it."""
    total = 0.0
    network = distances.network
    for start in range(0, count, step):
        # Where distances are the same both ways, a batch meets only itself and later stretches.
        first = 0 if network.has_one_way else start
        some = slice(start, min(start + step, count))
        progress(start / count if network.has_one_way else 1 - (1 - start / count) ** 2)
        batch, rest, weights = stretches[some], stretches[first:], activity[first:]
        table = distances.to_stretches(batch.ends(), rest).reshape(2, len(batch), 2, len(rest))
        each = np.arange(len(batch))
        itself = each + start - first
        within = batch.length / 3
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
        total += float(activity[some] @ means @ weights)
    return total


def _mean_between(table: Floats, own: Floats, other: Floats) -> Floats:
    """Mean distance between uniform points of two different stretches, `own` and `other` long.

    With f and g the distances from a point of the first to the two ends of the second, this is
    the mean of (f + g)/2 + other/4 - (f - g)²/(4 other). It is a cubic in the sums and differences
    of the four distances between their ends.
    """
    (f_start, g_start), (f_end, g_end) = table.transpose(0, 2, 1, 3)
    f_sum = f_start + f_end
    g_sum = g_start + g_end
    f_rise = f_end - f_start
    g_rise = g_end - g_start
    along_own, along_other, twist = f_rise + g_rise, f_sum - g_sum, f_rise - g_rise
    twist_squared = twist * twist
    means: Floats = twist_squared * np.abs(twist) * (1 / 3) + along_own * along_other * twist
    means -= (along_other * along_other + twist_squared) * own
    means *= 1 / other
    means -= along_own * along_own + twist_squared
    means *= 1 / (4 * own)
    means += f_sum + g_sum + own + other
    means *= 1 / 4
    return means
