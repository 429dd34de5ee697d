"""Fronts that share one straight stretch of clear floor, and where its middle is.

The same reasoning finds storage aisles from the rows' faces, and cross aisles from their ends.
"""

import math
from dataclasses import dataclass

import numpy as np

from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import HAIR, Complexes, Flags, Floats, Ints
from designer.patterns.rows.sight import (
    Edges,
    Fronts,
    Nearby,
    Sightings,
    Stuff,
    Surroundings,
    greatest_of,
    least_of,
)

# The sine of the angle within which two things run along each other.
PARALLEL = math.sin(math.radians(5))


@dataclass(frozen=True)
class Widths:
    """The `working` aisle, and the `least` gap that is any use."""

    working: float
    least: float

    @property
    def wide(self) -> float:
        """Floor that is wider than this is not one aisle."""
        return 2 * self.working + HAIR


@dataclass(frozen=True, eq=False)
class Outlooks(Fronts):
    """Fronts with the clear floor before them, which ends at `gap`, at the place `far`.

    The gap is infinite where the floor is wide. One that `is_shut` has no usable gap at all.
    `number` is that of the aisle that it asks for, or 0.
    """

    gap: Floats
    far: Complexes
    is_shut: Flags
    number: Ints


@dataclass(frozen=True, eq=False)
class Corridors(Columnar):
    """Centre lines, each as long as the fronts along it."""

    start: Complexes
    heading: Complexes
    length: Floats
    width: Floats

    @property
    def end(self) -> Complexes:
        return self.start + self.heading * self.length

    def seen(self, places: Complexes) -> Complexes:
        return (places - self.start) * self.heading.conj()

    def end_edges(self) -> Edges:
        ends = np.concatenate([self.start, self.end])
        half = 0.5j * np.concatenate([self.heading * self.width, -self.heading * self.width])
        return Edges(ends + half, ends - half, np.full(len(ends), Stuff.AISLE_END))

    def floor(self, beyond: float = 0.0, aside: float = 0.0) -> Complexes:
        """The (4, N) corners of each, made longer at both ends and wider on both sides."""
        half = 1j * (self.width / 2 + aside)
        ends = -beyond, self.length + beyond
        own: Complexes = np.array([end + side for end in ends for side in (half, -half)])
        return self.start + self.heading * own


def in_the_way(
    fronts: Fronts, around: Surroundings, reach: Floats | float, aisles: bool = False
) -> Sightings:
    """Without small obstacles, which stand in an aisle and do not say where it runs."""
    seen = around.before(fronts, reach, aisles)
    enough = np.minimum(fronts.length / 2, reach)[seen.front]
    return seen[(seen.stuff != Stuff.OBSTACLE) | (seen.end - seen.start >= enough)]


def outlooks_of(fronts: Fronts, seen: Sightings, widths: Widths, number: Ints) -> Outlooks:
    count = len(fronts)
    blocking = seen[seen.most < widths.least]
    blocked = np.bincount(blocking.front, blocking.end - blocking.start, count)
    is_shut = blocked > fronts.length - np.minimum(widths.least, fronts.length / 2)
    seen = seen[(seen.gap >= widths.least) != is_shut[seen.front]]
    seen = seen[np.lexsort((seen.gap, seen.front))]
    nearest = seen[run_starts(seen.front)]
    gap, far = np.full(count, np.inf), fronts.start.copy()
    gap[nearest.front] = nearest.gap
    far[nearest.front] = fronts[nearest.front].places(nearest.at, nearest.gap)
    own = fronts.start, fronts.heading, fronts.length, fronts.behind
    return Outlooks(*own, gap, far, is_shut, number)


def corridors_of(
    fronts: Outlooks, ways: Complexes, around: Surroundings, widths: Widths, span: float
) -> tuple[Corridors, Ints]:
    """The corridors, and each front's.

    `ways` is the heading of the racks that each is among. Fronts in line that are more than `span`
    apart get a corridor each.
    """
    group = groups_of(len(fronts), *_sharing(fronts, around, widths, span))
    corridors, suits = _fitted(fronts, group, ways, around.noise, widths)
    if suits.all():
        return corridors, group
    # Neighbours can each be nearly in line, and yet drift too far for one straight aisle.
    count = len(corridors)
    for crooked in np.flatnonzero(~suits).tolist():
        members = np.flatnonzero(group == crooked)
        stretch = _straight_stretches(fronts[members], corridors[[crooked]], around.noise, widths)
        group[members] = count + stretch
        count += int(stretch.max()) + 1
    group = np.unique(group, return_inverse=True)[1]
    return _fitted(fronts, group, ways, around.noise, widths)[0], group


def groups_of(count: int, one: Ints, other: Ints) -> Ints:
    """Numbers the groups that these pairs link, from 0, in the order of their first members."""
    label = np.arange(count)
    while (differ := label[one] != label[other]).any():
        first, second = label[one[differ]], label[other[differ]]
        np.minimum.at(label, np.maximum(first, second), np.minimum(first, second))
        while ((further := label[label]) != label).any():
            label = further
    group: Ints = (np.cumsum(label == np.arange(count)) - 1)[label]
    return group


def _sharing(
    fronts: Outlooks, around: Surroundings, widths: Widths, span: float
) -> tuple[Ints, Ints]:
    """Pairs of fronts that face each other, or stand in line, along the same clear floor."""
    wanted = np.where(np.isinf(fronts.gap), widths.working, fronts.gap)
    free = np.minimum(fronts.gap, widths.wide)
    nearby = Nearby(fronts.floor(wanted, span / 2), around.turn)
    one, other = nearby.among_themselves()
    turn = fronts.heading[other] * fronts.heading[one].conj()
    may = (np.abs(turn.imag) <= PARALLEL) & ~fronts.is_shut[one] & ~fronts.is_shut[other]
    one, other, turn = one[may], other[may], turn[may]
    own = fronts[one]
    first = own.seen(fronts.start[other])
    last = first + turn * fronts.length[other]
    low, high = np.minimum(first.real, last.real), np.maximum(first.real, last.real)
    apart = np.maximum(low - own.length, -high)
    # The other's distance out is taken where the two are side by side, and nearest.
    slope = turn.imag / turn.real
    ends = (np.clip(end, low, high) for end in (0.0, own.length))
    out = np.minimum(*(first.imag + slope * (end - first.real) for end in ends))

    def shared(width: Floats) -> tuple[Floats, Floats]:
        back = out + np.sign(turn.real) * width[other]
        near = np.maximum(np.minimum(out, back), 0)
        return near, np.minimum(np.maximum(out, back), width[one]) - near

    narrower = np.minimum(wanted[one], wanted[other])
    near, common = shared(wanted)
    shares = (apart <= span) & (common >= narrower / 2)
    shares &= shared(free)[1] >= np.minimum(narrower, widths.working) - 4 * around.noise
    numbers = own.number, fronts.number[other]
    is_renumbered = (numbers[0] != numbers[1]) & (numbers[0] * numbers[1] > 0)
    shares &= ~is_renumbered | (apart < -widths.least)

    # Nothing may stand between two that are in line, not even an aisle that is there already.
    gaps = np.flatnonzero(shares & (apart > 2 * around.noise))
    own, way = own[gaps], np.where(low[gaps] > 0, 1, -1)
    middle = own.places(own.length * (way > 0), (near + common / 2)[gaps])
    across = -1j * way * own.heading
    zeros = np.zeros(len(gaps))
    gates = Fronts(
        middle - across * widths.least / 2, across, zeros + widths.least, zeros + around.noise
    )
    shares[gaps[in_the_way(gates, around, apart[gaps], aisles=True).front]] = False
    return one[shares], other[shares]


def _bounds(fronts: Outlooks, heading: Complexes) -> tuple[Floats, Floats, Flags]:
    """To the left of the origin: where each one's floor starts and ends, and if it looks left."""
    looks_left = (fronts.heading * heading.conj()).real > 0
    first, last, far = (
        (places * heading.conj()).imag
        for places in (fronts.start, fronts.places(fronts.length), fronts.far)
    )
    far = np.where(np.isinf(fronts.gap), np.where(looks_left, np.inf, -np.inf), far)
    low = np.where(looks_left, np.maximum(first, last), far)
    return low, np.where(looks_left, far, np.minimum(first, last)), looks_left


def _fitted(
    fronts: Outlooks, group: Ints, ways: Complexes, noise: float, widths: Widths
) -> tuple[Corridors, Flags]:
    """Each group's corridor, and whether it suits all the group's fronts."""
    count = int(group.max(initial=-1)) + 1
    way = np.zeros(count, dtype=complex)
    way[group[::-1]] = ways[::-1]
    turn = fronts.heading * way[group].conj()
    slants = np.arctan(turn.imag / turn.real)
    total = np.bincount(group, fronts.length, count)
    slant = np.bincount(group, slants * fronts.length, count) / total
    # A slant that is only drafting noise is dropped, so that neighbouring aisles are parallel.
    is_noise = np.abs(slant) * greatest_of(group, fronts.length, count) <= 2 * noise
    heading = np.where(is_noise, way, way * np.exp(1j * slant))

    lows, highs, looks_left = _bounds(fronts, heading[group])
    low, high = greatest_of(group, lows, count), least_of(group, highs, count)
    is_wide = high - low > widths.wide + 4 * noise
    from_left = np.bincount(group, looks_left, count) > 0
    high = np.where(is_wide & from_left, low + widths.working, high)
    low = np.where(is_wide & ~from_left, high - widths.working, low)
    needed = np.minimum(least_of(group, fronts.gap, count), widths.working)
    setback = np.where(looks_left, low[group] - lows, highs - high[group])
    strays = np.isinf(fronts.gap) & (setback > widths.working / 2 + noise)
    suits = (high - low >= needed - 4 * noise) & (np.bincount(group, strays, count) == 0)

    ends = np.array([fronts.start, fronts.places(fronts.length)]) * heading[group].conj()
    start = least_of(group, ends.real.min(axis=0), count)
    length = greatest_of(group, ends.real.max(axis=0), count) - start
    width = np.maximum(high - low, noise)
    # One that falls short of the working aisle only by drafting noise is wide enough.
    width = np.where(width >= widths.working - 2 * noise, np.maximum(width, widths.working), width)
    return Corridors(heading * (start + 0.5j * (low + high)), heading, length, width), suits


def _straight_stretches(fronts: Outlooks, whole: Corridors, noise: float, widths: Widths) -> Ints:
    """Numbers the fronts of one crooked group by stretches, each as long as it can be."""
    lows, highs, looks_left = _bounds(fronts, whole.heading)
    slack = widths.working / 2
    is_wide = np.isinf(fronts.gap)
    # Before wide floor, an aisle may stand off a front by the slack at most.
    highs = np.where(is_wide & looks_left, lows + slack + widths.working, highs)
    lows = np.where(is_wide & ~looks_left, highs - slack - widths.working, lows)
    needs = np.minimum(highs - lows, widths.working)
    stretch = np.zeros(len(fronts), dtype=np.intp)
    number, low, high, needed = 0, -math.inf, math.inf, math.inf
    for each in np.argsort(whole.seen(fronts.places(fronts.length / 2)).real).tolist():
        low, high, needed = max(low, lows[each]), min(high, highs[each]), min(needed, needs[each])
        if high - low < needed - 4 * noise:
            number, low, high, needed = number + 1, lows[each], highs[each], needs[each]
        stretch[each] = number
    return stretch
