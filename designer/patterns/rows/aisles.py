"""Where the aisles of rack rows run, and which aisle serves each face."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from designer.model.columnar import Columnar
from designer.model.geometry import HAIR, Complexes, Flags, Floats, Ints
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE
from designer.patterns.aisles import AisleLines, RackRuns
from designer.patterns.rows.corridors import (
    PARALLEL,
    Corridors,
    Outlooks,
    Widths,
    corridors_of,
    groups_of,
    in_the_way,
    outlooks_of,
)
from designer.patterns.rows.footprints import Footprints, standing_round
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

# In metres. Without a truck's width, a gap is of use if somebody can walk down it.
ORDINARY_AISLE = 3.0
_NARROWEST_WALKWAY = 0.6
_FURTHEST_FACING = 12.0
# The sine of the least angle at which one aisle is carried on to meet another.
_ACROSS = 0.499


@dataclass(frozen=True, eq=False)
class Parts(Columnar):
    """The part of a `face` from `start` to `end` along it, and the `aisle` that runs along that."""

    face: Ints
    start: Floats
    end: Floats
    aisle: Ints


@dataclass(frozen=True, eq=False)
class Spans(Columnar):
    """Stretches of aisles."""

    aisle: Ints
    start: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class RowAisles:
    """The first `storage` of the `aisles` serve faces, and the rest are cross aisles.

    `served` numbers the site's drawn aisles and then these. `shut` has the stretches of these
    that no truck fits. Aisles of one `bank` are joined to each other.
    """

    faces: Outlooks
    row: Ints
    is_right: Flags
    aisles: Corridors
    storage: int
    is_open: Flags
    served: Parts
    shut: Spans
    bank: Ints
    row_at_crossing: Ints
    working_aisle: float


def row_aisles(site: Layout, rows: Footprints, lines: AisleLines, runs: RackRuns) -> RowAisles:
    """`lines` and `runs` are those of the site's blocks and drawn aisles."""
    noise = DRAFTING_NOISE / site.scale.metres
    ways = rows.ways(noise)
    turn = complex(ways[rows.length.argmax()])
    racks, edges = standing_round(site, rows, runs)
    given = Corridors(*lines.axes, lines.length, lines.width)
    around = Surroundings(Edges.joined(edges, given.end_edges()), turn, noise)
    fronts, row, is_right = rows.faces()
    widths = _widths(site, fronts, around)
    seen = in_the_way(fronts, around, widths.wide)
    faces = outlooks_of(fronts, seen, widths, rows.numbers[row, is_right.astype(np.intp)])

    drawn = given[lines.owner >= len(site.blocks)]
    on_drawn, rest = _along(faces, drawn, around, widths)
    storage, group = corridors_of(
        _cut_to(faces, rest), ways[row[rest.face]], around, widths, widths.wide
    )
    is_open = np.bincount(group, ~faces.is_shut[rest.face], len(storage)) > 0

    fronts, end_row = rows.ends()
    at_ends = in_the_way(fronts, around, widths.wide)
    ends = outlooks_of(fronts, at_ends, widths, np.zeros(len(fronts), dtype=np.intp))
    bare = _along(ends, Corridors.joined(given, storage[is_open]), around, widths)[1]
    bare = bare[~ends.is_shut[bare.face]]
    end_row = end_row[bare.face]
    # A cross aisle passes the mouths of two aisles where rows are too far apart to share one.
    span = 2 * widths.wide
    cross, crossing = corridors_of(_cut_to(ends, bare), -1j * ways[end_row], around, widths, span)

    cross, continues = _in_line_with(cross, given, around, widths)

    aisles = Corridors.joined(storage, cross)
    is_open = np.append(is_open, np.ones(len(cross), dtype=bool))
    aisles, one, other = _joined_up(aisles, len(storage), is_open, given, around, widths)
    # Round the end of a lone row, a cross aisle would lead nowhere.
    met = np.bincount(one, minlength=len(aisles))[len(storage) :]
    leads_on = (met + continues) * np.bincount(crossing, minlength=len(cross)) > 1
    kept = np.append(np.ones(len(storage), dtype=bool), leads_on)
    are_new = other < len(aisles)
    bank = groups_of(len(aisles), one[are_new], other[are_new])
    first_row = least_of(crossing, end_row.astype(float), len(cross)).astype(np.intp)
    aisles = aisles[kept]
    pinches = seen[(seen.gap < widths.least) & (seen.stuff <= Stuff.RACK)]
    shut = Spans.joined(
        _pinched(aisles, faces, replace(rest, aisle=group), pinches),
        _through_racks(aisles, racks, around),
    )
    return RowAisles(
        faces=faces,
        row=row,
        is_right=is_right,
        aisles=aisles,
        storage=len(storage),
        is_open=is_open[: len(storage)],
        served=Parts.joined(on_drawn, replace(rest, aisle=len(drawn) + group)),
        shut=shut,
        bank=bank[kept],
        row_at_crossing=first_row[leads_on],
        working_aisle=widths.working,
    )


def _widths(site: Layout, faces: Fronts, around: Surroundings) -> Widths:
    """Among several kinds of truck, a gap is of use if one fits, and wide if all find it so."""
    metres = site.scale.metres
    trucks = site.trucks_for([*site.rack_rows, *(b.racks for b in site.blocks if b.back_to_back)])
    least = min(truck.width or _NARROWEST_WALKWAY / metres for truck in trucks) - around.noise
    if not (working := max(truck.working_aisle or 0 for truck in trucks)):
        seen = around.before(faces, _FURTHEST_FACING / metres)
        nearest = least_of(seen.front, seen.gap, len(faces))
        facing = seen[(seen.stuff == Stuff.FACE) & (seen.gap == nearest[seen.front])]
        gaps = nearest[np.unique(facing.front[facing.gap >= least])]
        working = float(np.median(gaps)) if len(gaps) else ORDINARY_AISLE / metres
    return Widths(working, min(least, working - around.noise))


def _cut_to(fronts: Outlooks, parts: Parts) -> Outlooks:
    whole = fronts[parts.face]
    return replace(whole, start=whole.places(parts.start), length=parts.end - parts.start)


def _along(
    fronts: Outlooks, aisles: Corridors, around: Surroundings, widths: Widths
) -> tuple[Parts, Parts]:
    """The parts of the fronts that one of these aisles runs along, and the other parts."""
    each = np.arange(len(fronts))
    whole = Parts(each, np.zeros(len(each)), fronts.length, np.full(len(each), -1))
    if not len(aisles) or not len(fronts):
        return whole[:0], whole
    nearby = Nearby(aisles.floor(), around.turn)
    face, aisle = nearby.pairs(fronts.floor(widths.working))
    is_parallel = np.abs((aisles.heading[aisle] * fronts.heading[face].conj()).imag) <= PARALLEL
    face, aisle = face[is_parallel], aisle[is_parallel]
    own, lines = fronts[face], aisles[aisle]
    first, last = own.seen(lines.start), own.seen(lines.end)
    start = np.maximum(np.minimum(first.real, last.real), 0)
    end = np.minimum(np.maximum(first.real, last.real), own.length)
    out = first.imag + (last - first).imag / (last - first).real * ((start + end) / 2 - first.real)
    serves = (out > 0) & (out < own.gap) & (out - lines.width / 2 < widths.working)
    serves &= end - start > np.minimum(widths.wide, own.length / 2)
    found = Parts(face, start, end, aisle)[serves]
    if not len(found):
        return found, whole
    found = found[np.lexsort((out[serves], found.face))]
    taken, left = _shared_out(found, fronts.length, 2 * around.noise)
    return taken, Parts.joined(whole[~np.isin(each, found.face)], left)


def _shared_out(offers: Parts, lengths: Floats, noise: float) -> tuple[Parts, Parts]:
    """Each part of a face goes to the first aisle that offers. Also gives the parts left over."""
    taken, left = [], []
    listed = zip(*(column.tolist() for column in vars(offers).values()), strict=True)
    for face, own in groupby(listed, key=lambda offer: offer[0]):
        free = [(0.0, float(lengths[face]))]
        for _, start, end, aisle in own:
            taken += [(face, max(low, start), min(high, end), aisle) for low, high in free]
            sides = (((low, min(high, start)), (max(low, end), high)) for low, high in free)
            free = [(low, high) for pair in sides for low, high in pair if high - low > noise]
        left += [(face, low, high, -1) for low, high in free]

    def as_parts(parts: list[tuple[int, float, float, int]]) -> Parts:
        face, start, end, aisle = np.array(parts, dtype=float).reshape(-1, 4).T
        return Parts(face.astype(np.intp), start, end, aisle.astype(np.intp))[end - start > noise]

    return as_parts(taken), as_parts(left)


def _room_beyond(aisles: Corridors, around: Surroundings, widths: Widths) -> Floats:
    """(2, N): the clear floor straight on from each start, and from each end.

    It is below 0 for an end that reaches a little way into something.
    """
    width = np.tile(np.minimum(aisles.width, widths.least), 2)
    across: Complexes = np.concatenate([1j * aisles.heading, -1j * aisles.heading])
    middle = np.concatenate([aisles.start, aisles.end])
    gates = Fronts(middle - across * width / 2, across, width, width / 2)
    seen = in_the_way(gates, around, widths.wide)
    return least_of(seen.front, np.minimum(seen.gap, seen.most), len(gates)).reshape(2, -1)


def _in_line_with(
    cross: Corridors, given: Corridors, around: Surroundings, widths: Widths
) -> tuple[Corridors, Flags]:
    """The cross aisles, moved to carry on any of the `given` that ends near, and which did."""
    continues = np.zeros(len(cross), dtype=bool)
    if not len(given) or not len(cross):
        return cross, continues
    own, other = Nearby(given.floor(), around.turn).pairs(cross.floor(widths.wide))
    first, last = (cross[own].seen(ends[other]) for ends in (given.start, given.end))
    low, high = np.minimum(first.real, last.real), np.maximum(first.real, last.real)
    apart = np.array([-high, low - cross.length[own]])
    is_in_line = np.abs(last.imag - first.imag) <= around.noise
    is_in_line &= np.abs(first.imag) <= cross.width[own] / 2 - widths.least / 2 + HAIR
    room = np.minimum(_room_beyond(cross, around, widths), widths.wide)[:, own]
    is_in_line &= (apart <= room).all(axis=0) & (apart > -widths.least).any(axis=0)
    own, other, apart = own[is_in_line], other[is_in_line], apart[:, is_in_line]
    aside, width = np.zeros(len(cross)), cross.width.copy()
    aside[own], continues[own] = first.imag[is_in_line], True
    width[own] = np.minimum(width[own], given.width[other])
    before, after = (
        least_of(own[each > -widths.least], each[each > -widths.least], len(cross))
        for each in apart
    )
    before, after = np.nan_to_num([before, after], posinf=0).clip(0)
    start = cross.start + cross.heading * (1j * aside - before)
    return Corridors(start, cross.heading, cross.length + before + after, width), continues


def _joined_up(
    aisles: Corridors,
    storage: int,
    is_open: Flags,
    given: Corridors,
    around: Surroundings,
    widths: Widths,
) -> tuple[Corridors, Ints, Ints]:
    """The aisles carried on past their racks, and the pairs that then meet, from both sides.

    The second of a pair may be one of the `given` aisles, which count on from the others.
    """
    count = len(aisles)
    room = _room_beyond(aisles, around, widths)
    every = Corridors.joined(aisles, given)
    reach = np.concatenate([room.clip(0), np.zeros((2, len(given)))], axis=1)
    one, other = Nearby(every.floor(widths.wide), around.turn).among_themselves()
    is_open = np.append(is_open, np.ones(len(given), dtype=bool))
    sine = (every.heading[other] * every.heading[one].conj()).imag
    may = (one < count) & is_open[one] & is_open[other] & (np.abs(sine) >= _ACROSS)
    one, other = np.append(one[may], other[may]), np.append(other[may], one[may])
    own, theirs = every[one], every[other]
    turn = theirs.heading * own.heading.conj()
    origin = own.seen(theirs.start)
    along = origin.real - origin.imag * turn.real / turn.imag
    past = np.array([-along, along - own.length])
    furthest = np.minimum(reach[:, one], widths.working + theirs.width / 2 / np.abs(turn.imag))
    reaches = (past <= furthest + HAIR).all(axis=0)
    meets = reaches & np.roll(reaches, len(one) // 2) & (one < count)
    one, other, past = one[meets], other[meets], past[:, meets]

    to_last = np.array([greatest_of(one, each, count) for each in past])
    unmet = np.where(np.isinf(room), widths.working, room) / 2
    unmet *= (np.arange(count) < storage) & is_open[:count]
    # An end that is in a wall is drawn back, but past racks only by their drafting noise.
    back = np.where(np.arange(count) < storage, np.maximum(room, -around.noise), room)
    back = np.maximum(back, -aisles.length / 4)
    before, after = np.where(to_last > 0, to_last, np.where(room < 0, back, unmet))
    start, length = aisles.start - aisles.heading * before, aisles.length + before + after
    return replace(aisles, start=start, length=length), one, other


def _pinched(aisles: Corridors, faces: Outlooks, parts: Parts, pinches: Sightings) -> Spans:
    """The aisles of faces that are shut, and the stretches before racks that come too near."""
    whole = parts.aisle[faces.is_shut[parts.face]]
    aisle_of = np.full(len(faces), -1)
    aisle_of[parts.face] = parts.aisle
    pinches = pinches[aisle_of[pinches.front] >= 0]
    aisle, own = aisle_of[pinches.front], faces[pinches.front]
    ends = [aisles[aisle].seen(own.places(at)).real for at in (pinches.start, pinches.end)]
    start, end = np.sort(ends, axis=0).clip(0, aisles.length[aisle])
    shut = Spans(whole, np.zeros(len(whole)), aisles.length[whole])
    return Spans.joined(shut, Spans(aisle, start, end)[end > start])


def _through_racks(aisles: Corridors, racks: Complexes, around: Surroundings) -> Spans:
    """Where a centre line enters one of (N, 4) racks, as it may among rows at odd angles."""
    lines = Nearby(np.array([aisles.start, aisles.end]), around.turn)
    rack, aisle = lines.pairs(racks.T)
    own, corners = aisles[aisle], racks[rack]
    start, end = np.zeros(len(own)), own.length
    for side in (corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0]):
        size = np.abs(side)
        at = ((own.start - corners[:, 0]) * side.conj()).real / size
        rate = (own.heading * side.conj()).real / size
        rate = np.where(np.abs(rate) < 1e-12, 1e-12, rate)
        enters, leaves = np.sort([(-HAIR - at) / rate, (size + HAIR - at) / rate], axis=0)
        start, end = np.maximum(start, enters), np.minimum(end, leaves)
    return Spans(aisle, start, end)[end - start > around.noise]
