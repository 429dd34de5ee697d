"""The swaps of stock that save most, chosen on a history's first half and tested on its second."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from designer.model.geometry import HAIR, Flags, Floats, Ints
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import Addresses
from designer.plan.network.graph import NetworkPoints
from designer.work.matching import has_level, spots_at
from designer.work.pick_levels import pick_levels
from designer.work.records import NONE, Lines
from designer.work.replay import Replay, Totals
from designer.work.routing import TripRouter

LIST_LENGTHS = (20, 50, 200)
MOST_MOVES = 1000
_CANDIDATES = 1500


@dataclass(frozen=True, eq=False)
class Move:
    """`sku` goes from `source` to `target`, and what is there goes the other way.

    `points` has the (x, y) of both. Each saving assumes that the moves before it are made.
    """

    sku: str
    source: str
    target: str
    other_sku: str
    points: Floats
    earlier_distance: float
    later_distance: float
    later_hours: float


@dataclass(frozen=True)
class Reslotting:
    """`earlier` and `later` total the two halves before any move. `later` starts on `first_day`."""

    moves: list[Move]
    earlier: Totals
    later: Totals
    first_day: date | None

    def best(self, count: int) -> "Reslotting":
        return replace(self, moves=self.moves[:count])

    @property
    def later_distance(self) -> float:
        return sum(move.later_distance for move in self.moves)

    @property
    def earlier_distance(self) -> float:
        return sum(move.earlier_distance for move in self.moves)

    @property
    def later_hours(self) -> float:
        return sum(move.later_hours for move in self.moves)


def reslotting(done: Replay, count: int, progress: Progress = ignore_progress) -> Reslotting:
    """A swap is kept if routing the earlier trips again shows that it saves time."""
    matched, routed = done.matched, done.routed
    is_later, first_day = done.halves
    addresses, labels, spots = matched.addresses, matched.labels, matched.spots
    spare, spare_labels = matched.spare or (None, [])
    if spare:
        spots = NetworkPoints.joined(spots, spots_at(matched.plan, spare))
        addresses = Addresses.joined(addresses, spare)
        labels = labels + spare_labels
    lines = matched.lines
    row_of = np.searchsorted(routed.trip, lines.trip)
    early = lines[~is_later[row_of]]
    # A line counts as its share of a trip: a stop among many adds less than one alone.
    weight = np.bincount(early.place, 1 / routed.lines[row_of[~is_later[row_of]]], len(spots))
    seconds = _single_trip_seconds(matched.plan, spots, float(early.is_put_away.mean()), progress)

    router = TripRouter(matched.plan, spots, progress=progress)
    moves: list[Move] = []
    now = np.stack([routed.distance, routed.seconds])
    moved_to = np.arange(len(spots))
    # Both ends of a swap receive stock, so neither may be a level that the racks lack,
    # or that their truck cannot reach.
    is_taken = ~has_level(matched.plan, addresses) | _is_out_of_reach(matched.plan, spots)
    is_low = addresses.level < pick_levels(matched)
    swaps = _candidate_swaps(weight.astype(float), seconds, is_low, is_taken)
    for tried, pair in enumerate(swaps):
        if len(moves) == count or tried == 3 * count + 100:
            break
        is_touched = np.zeros(len(routed), dtype=bool)
        is_touched[row_of[(lines.place == pair[0]) | (lines.place == pair[1])]] = True
        some = lines[is_touched[row_of]]
        trial = moved_to.copy()
        trial[pair] = pair[::-1]
        carry_on = holding_at(progress, len(moves) / count)
        after = router.route(replace(some, place=trial[some.place]), done.routing, carry_on)
        figures = np.stack([after.distance, after.seconds])
        saved = now[:, is_touched] - figures
        earlier_distance, earlier_seconds = saved[:, ~is_later[is_touched]].sum(axis=1).tolist()
        later_distance, later_seconds = saved[:, is_later[is_touched]].sum(axis=1).tolist()
        if earlier_seconds <= 1e-6:
            continue
        moved_to, now[:, is_touched], is_taken[pair] = trial, figures, True
        sku, other = (_sku_at(done, early, place) for place in pair.tolist())
        savings = earlier_distance, later_distance, later_seconds / 3600
        source, target = (labels[place] for place in pair.tolist())
        moves.append(Move(sku, source, target, other, addresses.points[pair], *savings))
    earlier, later = done.totals_of(routed[~is_later]), done.totals_of(routed[is_later])
    return Reslotting(moves, earlier, later, first_day)


def _is_out_of_reach(plan: FloorPlan, spots: NetworkPoints) -> Flags:
    lifts = [np.inf if each.top_lift is None else each.top_lift for each in plan.site.all_trucks]
    flags: Flags = spots.height > np.array(lifts)[spots.truck] + HAIR
    return flags


def _single_trip_seconds(
    plan: FloorPlan, spots: NetworkPoints, put_away_share: float, progress: Progress
) -> Floats:
    """The time of a one-pallet trip to each spot, averaged over the doors."""
    router = TripRouter(plan, spots, progress=progress)
    each = np.arange(len(spots))
    seconds = np.zeros(len(spots))
    flows = (
        (True, put_away_share * plan.doors.inbound),
        (False, (1 - put_away_share) * plan.doors.outbound),
    )
    for is_put_away, shares in flows:
        for door in np.flatnonzero(shares):
            lines = replace(Lines.of_picks(each, each), door=np.full_like(each, door))
            lines.is_put_away[:] = is_put_away
            routed = router.route(lines, "listed", holding_at(progress, 0.0))
            seconds += shares[door] * routed.seconds
    return seconds


def _candidate_swaps(
    weight: Floats, seconds: Floats, is_low: Flags, is_taken: Flags
) -> Iterator[Ints]:
    """Candidate swaps of a busy location with a nearer, quieter one, sorted by estimated saving.

    Both are on the pick levels, which `is_low` marks, or neither is.
    The caller marks locations in `is_taken` as it goes, and later swaps leave those out.
    """
    sources = np.argsort(-weight * (seconds - seconds.min()), kind="stable")[:_CANDIDATES]
    # The quickest places, and the quickest of the quiet ones.
    order = np.lexsort((weight, seconds.round(6)))
    targets = np.empty(0, dtype=np.intp)
    for low in np.unique(is_low):
        quickest = order[is_low[order] == low]
        quiet = quickest[weight[quickest] <= np.median(weight[quickest])]
        targets = np.union1d(targets, np.append(quickest[:_CANDIDATES], quiet[:_CANDIDATES]))
    saving = (weight[sources, None] - weight[targets]).clip(0)
    saving *= seconds[sources, None] - seconds[targets]
    saving *= is_low[sources, None] == is_low[targets]
    best_saving = saving.max(axis=1)
    while best_saving[row := int(best_saving.argmax())] > 1e-6:
        still_possible = np.where(is_taken[targets] | is_taken[sources[row]], 0, saving[row])
        if still_possible.max() < best_saving[row]:
            best_saving[row] = still_possible.max()
            continue
        yield np.array([sources[row], targets[still_possible.argmax()]])
        best_saving[row] = 0


def _sku_at(done: Replay, early: Lines, place: int) -> str:
    """The SKU that moved most there, or "" if none is known."""
    for lines in (early, done.matched.lines):
        if len(skus := lines.sku[(lines.place == place) & (lines.sku != NONE)]):
            return done.matched.history.skus[int(np.bincount(skus).argmax())]
    return ""
