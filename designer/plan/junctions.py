"""Where aisles meet, and the network of centre lines that follows."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import STRtree

from designer.model.columnar import Columnar
from designer.model.errors import LayoutError
from designer.model.geometry import (
    HAIR,
    Floats,
    Ints,
    cross_product,
    dot_product,
    left_of,
    nearest_on,
)
from designer.model.quantities import MOST_JUNCTIONS
from designer.patterns.aisles import LEFT, RIGHT, AisleLines, Kind
from designer.plan.intervals import distinct
from designer.plan.network import Network

# Up to here, comparing the boxes round all pairs is quicker than building a tree.
_FEW_AISLES = 150


@dataclass(frozen=True, eq=False)
class Meetings(Columnar):
    """An `aisle`, `along` its length, meets an `other`. Each is listed from both sides."""

    aisle: Ints
    along: Floats
    other: Ints
    other_along: Floats

    def at_ends(self, aisles: AisleLines) -> tuple["Meetings", Ints]:
        """Those at an end of their aisle, and which end: 0 for its start."""
        at_end = self.along >= aisles.length[self.aisle] - 2 * HAIR
        kept = at_end | (self.along <= 2 * HAIR)
        return self[kept], at_end[kept].astype(np.intp)


def joined_up(aisles: AisleLines) -> tuple[AisleLines, Meetings]:
    """With a joint from each loose end that stops inside another aisle's width."""
    meetings = _meetings(aisles)
    if not aisles.owner.any():
        return aisles, meetings
    if len(meetings) > 2 * MOST_JUNCTIONS:
        raise LayoutError("aisles", f"may meet at {MOST_JUNCTIONS:,} junctions at most")
    is_loose = np.ones((len(aisles), 2), dtype=bool)
    met, end = meetings.at_ends(aisles)
    is_loose[met.aisle, end] = False
    loose = np.nonzero(is_loose)[0]
    places = aisles.lines[is_loose]
    floors = STRtree(shapely.polygons(aisles.corners()))
    which, other = floors.query(shapely.points(places), "dwithin", HAIR)
    aisle = loose[which]
    count = len(aisles)
    cross_anyway = np.isin(aisle * count + other, meetings.aisle * count + meetings.other)
    needed = (aisles.owner[aisle] != aisles.owner[other]) & ~cross_anyway
    if not needed.any():
        return aisles, meetings
    starts, parents = places[which[needed]], aisles[aisle[needed]]
    lines = np.stack([starts, nearest_on(aisles.lines[other[needed]], starts)], axis=1)
    joints = replace(parents, lines=lines, way=0 * parents.way, kind=0 * parents.kind + Kind.JOINT)
    aisles = AisleLines.joined(aisles, joints)
    return aisles, _meetings(aisles)


def _may_meet(lines: Floats) -> tuple[Ints, Ints]:
    """Pairs of (A, 2, 2) lines, the lower number first, that include all those within a hair."""
    if len(lines) > _FEW_AISLES:
        shapes = np.asarray(shapely.linestrings(lines))
        one, other = STRtree(shapes).query(shapes, "dwithin", HAIR)
    else:
        low = np.minimum(lines[:, 0], lines[:, 1])
        high = np.maximum(lines[:, 0], lines[:, 1]) + HAIR
        reaches = (low[:, :1] <= high[:, 0]) & (low[:, 1:] <= high[:, 1])
        one, other = np.nonzero(reaches & reaches.T)
    return one[one < other], other[one < other]


def _meetings(aisles: AisleLines) -> Meetings:
    one, other = _may_meet(aisles.lines)
    # Lines touch where an end of either lies on the other.
    ends = aisles.lines.take(np.array([one, other]).T, axis=0).reshape(-1, 4, 2)
    opposite = np.array([other, other, one, one]).T
    away = ends - aisles.lines[:, 0].take(opposite, 0)
    heading = aisles.heading.take(opposite, 0)
    ahead = dot_product(away, heading)
    beyond = np.maximum(np.maximum(-ahead, ahead - aisles.length[opposite]), 0)
    aside = cross_product(heading, away)
    touches = beyond**2 + aside**2 <= (HAIR * 1.01) ** 2
    # They cross where each has its ends on both sides of the other, and is not in line with it.
    straddles = (aside[:, 0] * aside[:, 1] < 0) & (aside[:, 2] * aside[:, 3] < 0)
    straddles &= np.abs(aside[:, 0]) + np.abs(aside[:, 1]) > HAIR
    touching = np.nonzero(touches)[0]
    crossing = np.flatnonzero(straddles & ~touches.any(axis=1))
    first, second = one[crossing], other[crossing]
    apart = aisles.lines[second, 0] - aisles.lines[first, 0]
    slant = cross_product(aisles.heading[first], aisles.heading[second])
    crossings = aisles.places(first, cross_product(apart, aisles.heading[second]) / slant)
    pair = np.concatenate([touching, crossing])
    places = np.concatenate([ends[touches], crossings])

    def along(aisle: Ints) -> Floats:
        offsets = dot_product(places - aisles.lines[aisle, 0], aisles.heading[aisle])
        return offsets.clip(0, aisles.length[aisle])

    here, there = (one[pair], along(one[pair])), (other[pair], along(other[pair]))
    return Meetings.joined(Meetings(*here, *there), Meetings(*there, *here))


def footprints(aisles: AisleLines, meetings: Meetings) -> Floats:
    """The (A, 6, 2) floor of each aisle, which stops at a centre line that it meets at a slant."""
    met, end = meetings.at_ends(aisles)
    inward = aisles.heading[met.aisle] * np.where(end, -1, 1)[:, None]
    other = aisles.heading[met.other]
    slant = cross_product(inward, other)
    slant = np.where(np.abs(slant) < 1e-9, np.inf, slant)
    pulled_back = np.zeros((len(aisles), 2, 2))  # aisle, end, side
    all_square = not dot_product(inward, other).any()
    for side, sign in enumerate(() if all_square else (RIGHT, LEFT)):
        corner = left_of(aisles.heading[met.aisle]) * (sign * aisles.width[met.aisle, None] / 2)
        pull = cross_product(other, corner) / slant
        on_other = met.other_along + cross_product(inward, corner) / slant
        reaches = (on_other >= 0) & (on_other <= aisles.length[met.other])
        np.maximum.at(pulled_back[..., side], (met.aisle, end), pull * reaches)
    pulled_back = np.minimum(pulled_back, aisles.length[:, None, None] / 2)
    (right_start, left_start), (right_end, left_end) = pulled_back.transpose(1, 2, 0)
    length = aisles.length
    along = [0 * length, right_start, length - right_end, length, length - left_end, left_start]
    aside = np.outer(aisles.width / 2, [0, RIGHT, RIGHT, 0, LEFT, LEFT])
    return aisles.places(np.arange(len(aisles))[:, None], np.stack(along, axis=1), aside)


def _leaders(count: int, one: Ints, other: Ints) -> Ints:
    """For each of `count` things, the first that these pairs join it to, however indirectly."""
    leader = np.arange(count)
    while ((first := leader[one]) != (second := leader[other])).any():
        lower = np.minimum(first, second)
        np.minimum.at(leader, one, lower)
        np.minimum.at(leader, other, lower)
    return leader


def centre_lines(aisles: AisleLines, meetings: Meetings) -> Network:
    """A node at every end and junction, and an edge from each to the next along its aisle."""
    each = np.arange(len(aisles))
    met = len(meetings) // 2
    aisle = np.concatenate([meetings.aisle, each, each])
    along = np.concatenate([meetings.along, 0 * aisles.length, aisles.length])
    order = np.lexsort((along, aisle))
    is_new = distinct(aisle[order], along[order], HAIR)
    stop_of = (np.cumsum(is_new) - 1)[np.argsort(order)]
    aisle, along = aisle[order][is_new], along[order][is_new]
    leader = _leaders(len(aisle), stop_of[:met], stop_of[met : 2 * met])
    sample = leader == np.arange(len(aisle))
    node = (sample.cumsum() - 1)[leader]
    edge = np.flatnonzero(np.diff(aisle) == 0)
    return Network(
        nodes=aisles.places(aisle[sample], along[sample]),
        first=node[edge],
        second=node[edge + 1],
        length=np.diff(along)[edge],
        way=aisles.way[aisle[edge]],
        kind=aisles.kind[aisle[edge]],
        aisle=aisle[edge],
        start=along[edge],
    )
