"""What picking several orders on one trip would save."""

import math
from dataclasses import dataclass, replace

import numpy as np

from designer.model.columnar import run_starts
from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, holding_at, ignore_progress, part_of
from designer.tours.shortest import MOST_STOPS
from designer.work.records import Lines
from designer.work.replay import Replay
from designer.work.routing import TripRouter

SIZES = (2, 3, 4, 6, 8)
MOST_LINES = 6000
# Orders are batched within waves of at most this many, since no site would hold back more.
MOST_WAITING = 200


@dataclass(frozen=True)
class Batched:
    """The share of distance saved with `orders` orders on each trip, for two ways to group them."""

    orders: int
    as_they_come: float
    by_nearness: float


@dataclass(frozen=True)
class Batching:
    """The history has `orders` trips with picks only. The savings come from `sampled` of them."""

    orders: int
    sampled: int
    sizes: list[Batched]


def batching(done: Replay, progress: Progress = ignore_progress) -> Batching:
    """Orders share a trip only if they have the same day and door."""
    matched = done.matched
    lines = matched.lines
    is_order = np.bincount(lines.trip, lines.is_put_away)[done.routed.trip] == 0
    is_order &= done.routed.lines <= MOST_STOPS // max(SIZES)
    if not len(orders := np.flatnonzero(is_order)):
        return Batching(0, 0, [])
    door = np.full(lines.trip.max() + 1, -1)
    np.maximum.at(door, lines.trip, lines.door)
    keys = done.trip_days[orders], door[done.routed.trip[orders]]
    order = np.lexsort(keys[::-1])
    orders = orders[order]
    wave = _groups(np.cumsum(run_starts(*(key[order] for key in keys))), MOST_WAITING)
    # Sample whole waves, spread evenly through the history.
    every = math.ceil(done.routed.lines[orders].sum() / MOST_LINES)
    is_sampled = wave % every == 0
    trips = done.routed.trip[orders[is_sampled]]
    wave = wave[is_sampled]
    number = np.full(lines.trip.max() + 1, -1)
    number[trips] = np.arange(len(trips))
    lines = lines[number[lines.trip] >= 0]
    lines = replace(lines, trip=number[lines.trip])

    router = TripRouter(matched.plan, matched.spots, quick=True, progress=progress)
    alone = float(router.route(lines, done.routing, holding_at(progress, 0.0)).distance.sum())
    sequences = np.arange(len(trips)), np.lexsort((_nearness_keys(done, lines), wave))
    sizes = []
    for step, size in enumerate(SIZES):
        savings = []
        for way, sequence in enumerate(sequences):
            batch = np.empty_like(sequence)
            batch[sequence] = _groups(wave[sequence], size)
            together = replace(lines, trip=batch[lines.trip])
            together = together[np.argsort(lines.trip, kind="stable")]
            share = part_of(progress, 2 * step + way, 2 * len(SIZES))
            distance = float(router.route(together, done.routing, share).distance.sum())
            savings.append(1 - distance / alone if alone else 0.0)
        sizes.append(Batched(size, *savings))
    return Batching(len(orders), len(trips), sizes)


def _groups(owner: Ints, size: int) -> Ints:
    """Numbers groups of `size` consecutive rows from 0. A new `owner` starts a new group."""
    rows = np.arange(len(owner))
    place = rows - np.maximum.accumulate(np.where(run_starts(owner), rows, 0))
    groups: Ints = np.cumsum(place % size == 0) - 1
    return groups


def _nearness_keys(done: Replay, lines: Lines) -> Floats:
    """A sort key for each order: the aisle of its farthest pick, then the position along it."""
    network = done.matched.plan.network
    spots = done.matched.spots[lines.place]
    home = network.points(done.matched.plan.doors.spots).T @ done.matched.plan.doors.outbound
    farthest_last = np.argsort(np.abs(network.feet(spots) - home).sum(axis=1), kind="stable")
    along = network.start[spots.edge] + spots.offset
    keys_by_order = np.zeros(lines.trip.max() + 1)
    key = network.aisle[spots.edge] + along / (along.max() + 1)
    keys_by_order[lines.trip[farthest_last]] = key[farthest_last]
    return keys_by_order
