"""S-shape, return, midpoint and largest gap, for many trips at once.

A *block* lies between two cross aisles, and a *visit* is one drive into one of its aisles. With
several blocks, a trip goes up its first pick aisle to the farthest block with a pick, and clears
the blocks from far to near.
"""

from dataclasses import dataclass

import numpy as np

from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import Flags, Floats, Ints
from designer.model.history import Rule
from designer.tours.ladder import DoesNotApply, Ladder


@dataclass(frozen=True, eq=False)
class Visits(Columnar):
    """One row for each stop, in driving order."""

    row: Ints  # The stop's index in the caller's arrays.
    aisle: Ints
    opens: Flags  # Whether it is the first stop of its visit.
    entry: Ints  # The cross aisle by which the visit enters the aisle.
    exit: Ints  # The cross aisle by which it leaves.


def visits_by(rule: Rule, ladder: Ladder, trip: Ints, door: Ints, places: Floats) -> Visits:
    """Orders stops by a rule. For each stop: its `trip`, that trip's `door`, and its (x, y)."""
    if ladder.dead_ends and rule != "return":
        raise DoesNotApply("needs a straight cross aisle at both ends that passes all the aisles")
    if ladder.inside[door].any():
        raise DoesNotApply("needs the door at one end of the aisles")
    along = np.append(ladder.along, np.inf) if ladder.dead_ends else ladder.along
    aisle = ladder.aisle_at(places)
    depth = places @ ladder.axes[1]
    parts = []
    for far_end in (False, True):
        if len(rows := np.flatnonzero(ladder.at_far_end[door] == far_end)):
            sign = -1 if far_end else 1
            start = ladder.door_across[door[rows]]
            stops = _Stops(rows, trip[rows], aisle[rows], sign * depth[rows])
            found = _in_blocks(rule, stops, ladder.across, (sign * along)[::sign], start)
            ends = (len(along) - 1 - end if far_end else end for end in (found.entry, found.exit))
            parts.append(Visits(found.row, found.aisle, found.opens, *ends))
    visits = Visits.joined(*parts)
    return visits[np.argsort(trip[visits.row], kind="stable")]


@dataclass(frozen=True, eq=False)
class _Stops(Columnar):
    """`depth` grows away from the door."""

    row: Ints
    trip: Ints
    aisle: Ints
    depth: Floats


def _in_blocks(rule: Rule, stops: _Stops, across: Floats, along: Floats, start: Floats) -> Visits:
    """Visits for all blocks. Each trip's are in order, but different trips are interleaved."""
    trip = stops.trip
    count = trip.max() + 1
    block = np.searchsorted(along[1:-1], stops.depth)
    farthest = np.zeros(count, dtype=np.intp)
    first_aisle = np.full(count, len(across))
    np.maximum.at(farthest, trip, block)
    np.minimum.at(first_aisle, trip, stops.aisle)
    here = np.zeros(count)
    here[trip] = np.where(farthest[trip] > 0, across[first_aisle[trip]], start)

    on_the_way = (stops.aisle == first_aisle[trip]) & (block < farthest[trip])
    early = stops[on_the_way]
    early = early[np.lexsort((early.depth, early.trip))]
    opens = run_starts(early.trip)
    parts = [Visits(early.row, early.aisle, opens, np.zeros_like(early.row), farthest[early.trip])]
    for number in np.unique(block)[::-1].tolist():
        if not len(in_block := stops[(block == number) & ~on_the_way]):
            continue
        ends = along[number], along[number + 1]
        visits, trips = _in_block(rule, in_block, across, ends, here, farthest > number)
        is_last = np.roll(run_starts(trips), -1)
        here[trips[is_last]] = across[visits.aisle[is_last]]
        entry, leaving = visits.entry + number, visits.exit + number
        parts.append(Visits(visits.row, visits.aisle, visits.opens, entry, leaving))
    return Visits.joined(*parts)


def _in_block(
    rule: Rule,
    stops: _Stops,
    across: Floats,
    ends: tuple[float, float],
    here: Floats,
    from_behind: Flags,
) -> tuple[Visits, Ints]:
    """The visits, with 0 for the block's front and 1 for its back, and each stop's trip.

    `here` and `from_behind` say where each trip comes from. All leave by the front.
    """
    stops = stops[np.lexsort((stops.depth, stops.aisle, stops.trip))]
    new_trip, new_aisle = run_starts(stops.trip), run_starts(stops.trip, stops.aisle)
    first_rows = np.flatnonzero(new_trip)
    trip_of_stop = np.cumsum(new_trip) - 1
    last_rows = np.append(first_rows[1:], len(stops)) - 1
    numbered = np.cumsum(new_aisle)
    place = across[stops.aisle]
    behind = from_behind[stops.trip]
    rank = numbered - numbered[first_rows][trip_of_stop]
    last = (numbered[last_rows] - numbered[first_rows])[trip_of_stop]
    # From behind, a trip starts at the nearer of its outer pick aisles.
    start = here[stops.trip]
    is_reversed = behind & (start > (place[first_rows] + place[last_rows])[trip_of_stop] / 2)
    rank = np.where(is_reversed, last - rank, rank)
    is_first = rank == 0
    is_last = rank == last
    step = rank

    if rule == "return":
        entry = behind & is_first
        leaving = np.zeros(len(stops), dtype=bool)
    elif rule == "s-shape":
        entry = (rank % 2 == 1) != behind
        leaving = ~entry & ~is_last
    else:
        is_far = (
            stops.depth > sum(ends) / 2 + 1e-9
            if rule == "midpoint"
            else _beyond_largest_gap(stops.depth, new_aisle, ends)
        )
        goes_up, comes_down = is_first & ~behind, is_last & (behind | ~is_first)
        is_split = ~goes_up & ~comes_down
        entry = comes_down | (is_split & is_far)
        leaving = (goes_up & ~is_last) | (is_split & is_far)
        # Near parts are picked while passing along the front: before the loop, or after it.
        passed_first = ~behind & (place <= start)
        step = np.where(is_split & ~is_far, np.where(passed_first, -rank, 2 * last - rank), rank)
    order = np.lexsort((np.where(entry, -stops.depth, stops.depth), step, stops.trip))
    stops, opens = stops[order], run_starts(stops.trip[order], step[order])
    sides = (side[order].astype(np.intp) for side in (entry, leaving))
    return Visits(stops.row, stops.aisle, opens, *sides), stops.trip


def _beyond_largest_gap(depth: Floats, new_aisle: Flags, ends: tuple[float, float]) -> Flags:
    """Which stops lie beyond their aisle's largest gap, counting the gaps to its two ends."""
    first_rows = np.flatnonzero(new_aisle)
    aisle = np.cumsum(new_aisle) - 1
    gap = depth - np.where(new_aisle, ends[0], np.roll(depth, 1))
    largest = np.maximum.reduceat(gap, first_rows)
    at_back = ends[1] - np.maximum.reduceat(depth, first_rows) >= largest
    split = np.minimum.reduceat(np.where(gap == largest[aisle], depth, np.inf), first_rows)
    is_beyond: Flags = (depth >= split[aisle]) & ~at_back[aisle]
    return is_beyond
