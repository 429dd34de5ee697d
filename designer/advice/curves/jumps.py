"""Why the curve of a cross aisle's position jumps, or has a gap."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np
import shapely

from designer.advice.curves.sliders import Slider
from designer.model.describe import listed
from designer.model.errors import LayoutError
from designer.model.geometry import HAIR, Floats, Ints, left_of, norm, strips
from designer.model.layout import Layout
from designer.model.units import counted
from designer.patterns.aisles import AisleKind
from designer.patterns.names import name_of
from designer.plan.checks.finding import Check, Severity
from designer.plan.checks.naming import few_listed
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NO_AISLE, Network

# A step is a jump if it strays from the slope beside it by this share of the curve's height.
_ABRUPT = 0.06
_SLOPES_BESIDE = 2
# Links across open floor come and go by a few with every move, so only a larger change is told.
_MORE_SHORT_CUTS = 1.25


class Jump(NamedTuple):
    """A sentence on what happens between two positions."""

    start: float
    end: float
    reason: str


@dataclass(frozen=True)
class PlaceFacts:
    """What can change all at once as a cross aisle slides. Each of `meets` follows "the aisle"."""

    positions: int = 0
    faults: tuple[str, ...] = ()
    meets: frozenset[str] = frozenset()
    door_aisles: tuple[int, ...] = ()
    short_cuts: int = 0

    @staticmethod
    def refused(error: LayoutError) -> "PlaceFacts":
        return PlaceFacts(faults=(f"It is refused: {str(error).rstrip('.')}.",))

    @staticmethod
    def of(plan: FloorPlan, checks: Sequence[Check], line: Floats, width: float) -> "PlaceFacts":
        """With the cross aisle along this line."""
        network = plan.network
        door_aisles = np.full(len(plan.door_places), NO_AISLE)
        if plan.is_of_study:  # Only a study's doors go to the nearest cross aisle.
            door_aisles[plan.doors.index] = network.aisle[plan.doors.spots.edge]
        return PlaceFacts(
            plan.racks.positions,
            tuple(check.text for check in checks if check.severity >= Severity.FAULT),
            frozenset(_what_it_meets(plan, line, width)),
            tuple(door_aisles.tolist()),
            _short_cuts_to(network, line, width),
        )


def _short_cuts_to(network: Network, line: Floats, width: float) -> int:
    """How many links across open floor end on the aisle."""
    ends = network.lines[network.kind == AisleKind.OPEN_FLOOR]
    floor = shapely.LineString(line).buffer(width / 2 + HAIR)
    return int(shapely.contains_xy(floor, ends[..., 0], ends[..., 1]).any(axis=1).sum())


def _what_it_meets(plan: FloorPlan, line: Floats, width: float) -> Iterator[str]:
    normal = left_of((line[1] - line[0]) / norm(line[1] - line[0]))
    doors = np.flatnonzero(np.abs((plan.door_places - line[0]) @ normal) <= width / 2)
    if names := [name_of(plan.site, "doors", door) for door in doors.tolist()]:
        yield f"lines up with {few_listed(names)}"
    lines = plan.aisles.lines[plan.aisles.kind == AisleKind.CROSS] - line[0]
    if np.count_nonzero(np.abs(lines @ normal).max(axis=1) <= width / 2) > 1:  # One is itself.
        yield "lines up with another cross aisle"
    if len(plan.solids.obstacles):
        floor = shapely.Polygon(strips(line[None], width - 2 * HAIR)[0])
        is_in_it = shapely.intersects(floor, plan.solids.shapes[: len(plan.solids.obstacles)])
        for number in np.flatnonzero(is_in_it).tolist():
            yield f"runs into {name_of(plan.site, 'obstacles', number)}"


def jumps_between(
    layout: Layout,
    slider: Slider,
    places: Sequence[float],
    values: Floats,
    facts: Mapping[float, PlaceFacts],
) -> tuple[Jump, ...]:
    """`places` are those of the curve. The `facts` also cover the places that it leaves out."""
    is_abrupt = _abrupt_steps(np.array(places), values)
    jumps = []
    for number, (start, end) in enumerate(pairwise([-np.inf, *places, np.inf])):
        is_inside = 0 < number < len(places)
        left_out = [place for place in sorted(facts) if start < place < end]
        usual = min((facts[at].faults for at in (start, end) if at in facts), key=len)
        faults = [(at, each) for at in left_out for each in facts[at].faults if each not in usual]
        if faults:
            at, fault = faults[0]
            ends = (start if number else left_out[0]), (end if end < np.inf else left_out[-1])
            text = f"The curve leaves out {slider.text(layout, at)}, which fails a check. {fault}"
            jumps.append(Jump(*ends, text))
        elif is_inside and is_abrupt[number - 1]:
            sides = [(slider.text(layout, at), facts[at]) for at in (start, end)]
            reason = next(_reasons(layout, sides), "The shortest way to some racks changes here.")
            jumps.append(Jump(start, end, reason))
    return tuple(jumps)


def _abrupt_steps(places: Floats, values: Floats) -> list[bool]:
    widths = np.diff(places)
    slopes = np.diff(values) / widths
    found = []
    for at, slope in enumerate(slopes):
        usual = np.median(slopes[max(at - _SLOPES_BESIDE, 0) : at + _SLOPES_BESIDE + 1])
        is_at_an_end = at in (0, len(slopes) - 1)
        # A smooth curve is steepest at its ends, so a step must do more to stand out there.
        least = _ABRUPT * np.ptp(values) + is_at_an_end * abs(usual) * widths[at]
        found.append(bool(abs(slope - usual) * widths[at] > least + 1e-9 * values[at]))
    return found


def _reasons(layout: Layout, sides: Sequence[tuple[str, PlaceFacts]]) -> Iterator[str]:
    """The likeliest first. Each of the two `sides` of a jump has its position in words."""
    (_, before), (_, after) = sides
    both_ways = [(*one, *other) for one, other in permutations(sides)]
    if before.door_aisles != after.door_aisles:
        yield _doors_text(layout, np.not_equal(before.door_aisles, after.door_aisles).tolist())
    for place, own, _, other in both_ways:
        faults = [fault for fault in own.faults if fault not in other.faults]
        if faults and len(own.faults) > len(other.faults):
            yield f"At {place} it fails a check. {faults[0]}"
    for place, own, _, other in both_ways:
        if meets := sorted(own.meets - other.meets):
            yield f"At {place} the aisle {listed(meets)}."
    for place, own, other_place, other in both_ways:
        if (fewer := other.positions - own.positions) > 0:
            yield (
                f"At {place} the racks hold {counted(fewer, 'fewer pallet')} than at "
                f"{other_place}. A bay is lost wherever the aisle splits one, or "
                "something stands in one."
            )
    for place, own, other_place, other in both_ways:
        if own.short_cuts > _MORE_SHORT_CUTS * other.short_cuts:
            yield f"At {place} more short cuts across open floor reach it than at {other_place}."


def doors_changing_aisle(layout: Layout, places: Floats, aisles: Ints) -> tuple[Jump, ...]:
    """`aisles` has the cross aisle of each P&D point, at each of the places."""
    changes = np.diff(aisles, axis=0) != 0
    return tuple(
        Jump(places[at].item(), places[at + 1].item(), _doors_text(layout, changes[at].tolist()))
        for at in np.flatnonzero(changes.any(axis=1)).tolist()
    )


def _doors_text(layout: Layout, have_changed: Sequence[bool]) -> str:
    names = [name_of(layout, layout.door_table, n) for n, has in enumerate(have_changed) if has]
    doors = few_listed(names) if len(have_changed) > 1 else "the P&D point"
    return f"Here another cross aisle becomes the nearest to {doors}, so trips start on that one."
