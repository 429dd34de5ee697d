"""Where aisles meet, and the network of centre lines that follows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import STRtree

from designer.model.columnar import Columnar
from designer.model.errors import LayoutError
from designer.model.geometry import (
    HAIR,
    Floats,
    Ints,
    as_complex,
    boxes_meet,
    boxes_round,
    cross_product,
    dot_product,
    left_of,
    nearest_on,
)
from designer.model.quantities import MOST_JUNCTIONS
from designer.patterns.aisles import LEFT, RIGHT, AisleKind, AisleLines
from designer.plan.network.graph import Network, component_labels
from designer.plan.network.intervals import distinct_places

# Up to here, comparing the boxes round all pairs is quicker than building a tree.
_FEW_AISLES = 150
_IS_FAR_END = np.array([[0], [1], [0], [1]])


@dataclass(frozen=True, eq=False)
class Meetings(Columnar):
    """An `aisle`, `along` its length, meets an `other`. Each is listed from both sides."""

    aisle: Ints
    along: Floats
    other: Ints
    other_along: Floats

    def at_ends(self, aisles: AisleLines) -> tuple["Meetings", Ints]:
        """The meetings at an end of their aisle, and which end: 0 is its start, 1 the other."""
        at_end = self.along >= aisles.length[self.aisle] - 2 * HAIR
        kept = at_end | (self.along <= 2 * HAIR)
        return self[kept], at_end[kept].astype(np.intp)


@dataclass(frozen=True, eq=False)
class JoinedAisles:
    aisles: AisleLines
    meetings: Meetings

    @cached_property
    def are_square(self) -> bool:
        """Whether all run along x or y, so that each one's footprint is its whole rectangle."""
        x, y = self.aisles.heading.T
        return not np.count_nonzero(x * y)

    @cached_property
    def floors(self) -> Floats:
        """The (A, 6, 2) footprints. A lone block on a clear floor seldom needs them."""
        return _footprints(self.aisles, self.meetings)


def joined_up(aisles: AisleLines) -> JoinedAisles:
    """Finds where aisles meet, and adds a joint from each loose end in another aisle's width."""
    meetings = _meetings(aisles)
    if not aisles.owner.any():
        return JoinedAisles(aisles, meetings)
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
        return JoinedAisles(aisles, meetings)
    starts, parents = places[which[needed]], aisles[aisle[needed]]
    lines = np.stack([starts, nearest_on(aisles.lines[other[needed]], starts)], axis=1)
    way, kind = np.zeros_like(parents.way), np.full_like(parents.kind, AisleKind.JOINT)
    joints = replace(parents, lines=lines, way=way, kind=kind)
    aisles = AisleLines.joined(aisles, joints)
    return JoinedAisles(aisles, _meetings(aisles))


def _may_meet(lines: Floats) -> tuple[Ints, Ints]:
    """Pairs of (A, 2, 2) lines that may meet, lower number first. None that meet is missed."""
    if len(lines) > _FEW_AISLES:
        shapes = np.asarray(shapely.linestrings(lines))
        one, other = STRtree(shapes).query(shapes, "dwithin", HAIR)
    else:
        boxes = boxes_round(lines) + np.array([0, 0, HAIR, HAIR])
        one, other = boxes_meet(boxes, boxes).nonzero()
    in_order = one < other
    return one[in_order], other[in_order]


def _meetings(aisles: AisleLines) -> Meetings:
    one, other = _may_meet(aisles.lines)
    start, heading = aisles.axes
    # (4, pair): the two ends of one and then of the other, each as seen from the opposite line.
    own, opposite = np.array([one, one, other, other]), np.array([other, other, one, one])
    ends = as_complex(aisles.lines).ravel()[2 * own + _IS_FAR_END]
    seen = (ends - start[opposite]) * heading.conj()[opposite]
    nearest = np.minimum(np.maximum(seen.real, 0), aisles.length[opposite])
    # Lines touch where an end of either lies on the other.
    touches = np.abs(seen - nearest) <= HAIR * 1.01
    # They cross where each has its ends on both sides of the other, and is not in line with it.
    aside = seen.imag
    straddles = aside[::2] * aside[1::2] < 0
    crosses = straddles[0] & straddles[1] & (np.abs(aside[0] - aside[1]) > HAIR)
    crossing = (crosses & ~touches.any(axis=0)).nonzero()[0]
    first, second = one[crossing], other[crossing]
    slant = (heading[first].conj() * heading[second]).imag
    end_along = aisles.length[own] * _IS_FAR_END
    aisle = np.concatenate([own[touches], first, opposite[touches], second])
    along = np.concatenate(
        [
            end_along[touches],
            aside[0, crossing] / slant,
            nearest[touches],
            aside[2, crossing] / -slant,
        ]
    )
    partner = np.arange(len(aisle)) - len(aisle) // 2
    return Meetings(aisle, along, aisle[partner], along[partner])


def _footprints(aisles: AisleLines, meetings: Meetings) -> Floats:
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
    start = np.zeros_like(length)
    along = [start, right_start, length - right_end, length, length - left_end, left_start]
    aside = np.outer(aisles.width / 2, [0, RIGHT, RIGHT, 0, LEFT, LEFT])
    return aisles.places(np.arange(len(aisles))[:, None], np.stack(along, axis=1), aside)


def centre_lines(joined: JoinedAisles) -> Network:
    """A node at every end and junction, and an edge from each to the next along its aisle."""
    aisles, meetings = joined.aisles, joined.meetings
    each = np.arange(len(aisles))
    met = len(meetings) // 2
    aisle = np.concatenate([meetings.aisle, each, each])
    along = np.concatenate([meetings.along, np.zeros(len(aisles)), aisles.length])
    stops, stop_of = distinct_places(aisle, along, HAIR)
    aisle, along = aisle[stops], along[stops]
    label = component_labels(len(aisle), stop_of[:met], stop_of[met : 2 * met])
    sample = (label == np.arange(len(aisle))).nonzero()[0]
    node = sample.searchsorted(label)
    head = (aisle[:-1] == aisle[1:]).nonzero()[0]
    tail = head + 1
    owner, start = aisle[head], along[head]
    return Network(
        nodes=aisles.places(aisle[sample], along[sample]),
        first=node[head],
        second=node[tail],
        length=along[tail] - start,
        way=aisles.way[owner],
        kind=aisles.kind[owner],
        aisle=owner,
        start=start,
    )
