"""Rack rows from any line segments, whether they come from a CAD file or a PDF."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import mode

import numpy as np
import shapely

from designer.importing.drawing.bays import Frames, bays_of, frames_of, likely_pitches
from designer.importing.drawing.facing import facings
from designer.importing.drawing.implied_frames import with_even_frames, with_frames_in_gaps
from designer.importing.drawing.lanes import lanes_in
from designer.importing.drawing.rack_rows import USUAL_HEADROOM, guessed_pallets, rows_of
from designer.importing.drawing.sizes import WIDEST_JOINT, WIDEST_TUNNEL, DesignSizes
from designer.importing.drawing.stacks import Stack, stacks_of
from designer.importing.drawing.straight_lines import clumps
from designer.importing.found import Doubt, Found
from designer.model.errors import InputError
from designer.model.geometry import (
    Box,
    Complexes,
    Flags,
    Floats,
    Point,
    as_complex,
    as_pairs,
    box_round,
    sides_of,
)
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress, part_of
from designer.model.quantities import MOST_RACK_ROWS
from designer.model.rack_rows import RackRow
from designer.model.units import counted, size_text

MOST_BAYS = 200_000
_LONGEST_LINE = 2000.0  # Metres.
_CLUMP = 0.5
_MOST_DEEP = 50  # Pallets. Anything deeper is a tiled floor or a ceiling.
# Where more of the racks than this have diagonals, that is only how racks are drawn.
_MOST_TUNNELS = 0.3


def rack_rows_in(
    segments: Floats,
    layout: Layout,
    progress: Progress = ignore_progress,
    walls: Iterable[Point] | None = None,
) -> Found:
    """The racks among (N, 2, 2) segments, which are in the design's units and all meant as racks.

    Lines that make no rack are counted in a doubt. No rack faces a wall close by: those are
    `walls`, or else the design's own.
    """
    ends = _in_metres(segments, layout)
    survey = RackSurvey.of(ends, DesignSizes.of(layout), progress)
    return survey.found(layout, walls, survey.ends[~survey.is_placed])


def _in_metres(segments: Floats, layout: Layout) -> Complexes:
    ends = as_complex(np.reshape(segments, (-1, 2, 2)))
    return ends[np.isfinite(ends).all(axis=1)] * layout.scale.metres


@dataclass(frozen=True, eq=False)
class RackSurvey:
    """The racks among (S, 2) segments in metres, and which of the segments lie in them."""

    ends: Complexes
    stacks: list[Stack]
    is_placed: Flags

    @classmethod
    def of(
        cls,
        ends: Complexes,
        sizes: DesignSizes,
        progress: Progress,
        on_tunnel_layer: Flags | None = None,
    ) -> "RackSurvey":
        is_tunnel = np.zeros(len(ends), dtype=bool) if on_tunnel_layer is None else on_tunnel_layer
        lengths = np.abs(ends[:, 1] - ends[:, 0])
        usable = np.flatnonzero((lengths > 0.01) & (lengths < _LONGEST_LINE))
        by_clump, done, bays = list[list[Frames]](), 0, 0
        for clump in clumps(ends[usable], _CLUMP):
            own = usable[clump]
            done += len(own)
            if len(own) < 4 or lengths[own].sum() < 2 * sizes.shortest_rack:
                continue
            progress(0.9 * done / len(usable))
            if lanes := _frames_in(ends[own], is_tunnel[own], sizes, progress, done / len(usable)):
                by_clump.append(lanes)
                bays += sum(len(frames.places) - 1 for frames in lanes)
                _check_size(len(by_clump), bays)
        stacks = _stacks(by_clump, sizes, part_of(progress, 9, 10))
        return cls(ends, stacks, lie_in(ends, stacks))

    def found(self, layout: Layout, walls: Iterable[Point] | None, left: Complexes) -> Found:
        """The rows, with a doubt for the (L, 2) segments that are `left` over."""
        found = _found(self.stacks, layout, walls)
        if not len(left):
            return found
        places = tuple(box_of(left[clump], layout) for clump in clumps(left, 0.1))
        text = (
            f"Left out {counted(len(places), 'shape')} ({counted(len(left), 'line')}) "
            "that could not be read as racks."
        )
        return Found(found.rows, doubts=(Doubt(text, places, len(places)), *found.doubts))


def _check_size(rows: int, bays: int) -> None:
    for count, most, what in ((rows, MOST_RACK_ROWS, "rack rows"), (bays, MOST_BAYS, "bays")):
        if count > most:
            raise InputError(f"has more than the limit of {most:,} {what}: choose fewer layers")


def _frames_in(
    ends: Complexes, is_tunnel: Flags, sizes: DesignSizes, progress: Progress, share: float
) -> list[Frames]:
    """The frames of each lane in one clump."""
    runs = ends[:, 1] - ends[:, 0]
    # A tunnel is drawn between its uprights, so its lines are carried on to the racks at its ends.
    carried = ends + (0.1 * is_tunnel * runs / np.abs(runs))[:, None] * (-1, 1)
    lanes = [
        with_even_frames(lane, sizes) if sizes.is_blurred else with_frames_in_gaps(lane)
        for lane in lanes_in(carried, sizes)
    ]
    # Only diagonals and the lines of tunnels can still tell us anything.
    is_telling = np.abs(runs) > 1
    for heading in {lane.heading for lane in lanes}:
        turned = runs * heading.conjugate()
        is_telling &= is_tunnel | (np.minimum(np.abs(turned.real), np.abs(turned.imag)) > 0.2)
    ends, is_tunnel = ends[is_telling], is_tunnel[is_telling]
    found = []
    for lane in lanes:
        progress(0.9 * share)
        if frames := frames_of(lane, ends, is_tunnel, sizes):
            found.append(frames)
    return found


def _stacks(by_clump: list[list[Frames]], sizes: DesignSizes, progress: Progress) -> list[Stack]:
    every = [frames for clump in by_clump for frames in clump]
    crossed = sum(np.diff(each.places)[each.has_diagonal].sum() for each in every)
    diagonals_mark_tunnels = crossed < _MOST_TUNNELS * sum(each.lane.length for each in every)
    pitches = likely_pitches(every, sizes)

    def tunnels(frames: Frames) -> Flags:
        widths = np.diff(frames.places)
        is_crossed = frames.has_diagonal & (widths > min(0.8 * sizes.aisle, 2.0))
        is_tunnel: Flags = frames.on_tunnel_layer | (is_crossed & diagonals_mark_tunnels)
        is_tunnel &= widths <= WIDEST_TUNNEL
        return is_tunnel

    stacks = []
    for number, clump in enumerate(by_clump):
        progress(number / len(by_clump))
        stacks += stacks_of([bays_of(each, tunnels(each), pitches, sizes) for each in clump], sizes)
    return [stack for stack in stacks if stack.deep <= _MOST_DEEP]


def lie_in(ends: Complexes, stacks: list[Stack]) -> Flags:
    """Which of the (S, 2) segments lie in the racks, or in the flues between them."""
    if not stacks:
        return np.zeros(len(ends), dtype=bool)
    lanes = [lane.corners(WIDEST_JOINT) for lane in dict.fromkeys(s.bays.lane for s in stacks)]
    shapes = [
        *shapely.polygons(as_pairs(np.array(lanes))),
        *shapely.buffer(
            shapely.polygons(as_pairs(np.array([stack.corners for stack in stacks]))),
            np.array([WIDEST_JOINT + stack.bays.spare / 2 for stack in stacks]),
            join_style="mitre",
        ),
    ]
    racks = shapely.union_all(shapes)
    shapely.prepare(racks)
    is_in = np.ones(len(ends), dtype=bool)
    for places in (ends.mean(axis=1), *ends.T):
        is_in[is_in] = shapely.contains_xy(racks, places.real[is_in], places.imag[is_in])
    return is_in


def box_of(places: Complexes, layout: Layout) -> Box:
    """The box round places in metres, in the design's units."""
    return box_round(as_pairs(places / layout.scale.metres))


def _found(stacks: list[Stack], layout: Layout, walls: Iterable[Point] | None) -> Found:
    _check_size(len(stacks), sum(stack.bays.count for stack in stacks))
    sizes, metres = DesignSizes.of(layout), layout.scale.metres
    outline = np.reshape(list(walls or layout.building.outline or ()), (-1, 2))
    sides = facings(stacks, as_complex(sides_of(outline)) * metres, sizes)
    rows: list[RackRow] = []
    guessed, deeper, tunnels, too_low = (list[Stack]() for _ in range(4))
    for stack, facing in sorted(zip(stacks, sides, strict=True), key=lambda pair: _order(pair[0])):
        own = rows_of(stack, facing.faces, layout, sizes)
        rows += own
        if any(row.deep for row in own):
            deeper.append(stack)
        if stack.bays.is_tunnel:
            (tunnels if own else too_low).append(stack)
        elif facing.is_guess:
            guessed.append(stack)

    def doubt(which: list[Stack], noun: str, text: str, is_left_out: bool = False) -> list[Doubt]:
        places = tuple(box_of(stack.corners, layout) for stack in which)
        said = text.format(counted(len(which), noun))
        return [Doubt(said, places, len(which) * is_left_out)] if which else []

    headroom = size_text(layout.racks.tunnel_height or USUAL_HEADROOM / metres, layout.units)
    uneven = [stack for stack in stacks if stack.bays.spare > sizes.bay / sizes.per_bay]
    inferred = [s for s in stacks if not s.bays.is_drawn and s.bays.pitch != sizes.bay]
    doubts = [
        *doubt(guessed, "single row", "Guessed the face of {} with the same room on both sides."),
        *doubt(deeper, "row", "Found {} with more or fewer pallets deep than the design has."),
        *doubt(tunnels, "marked bay", f"Took {{}} for tunnels, with {headroom} of headroom."),
        *doubt(too_low, "tunnel", f"Left out {{}} with no level above {headroom}.", True),
        *doubt(
            uneven,
            "outline",
            "The design's bays leave part of {} empty. Check the beam length and the units.",
        ),
        *doubt(inferred, "outline", "Gave {} another beam than the design's, which does not fit."),
        *_pallets_a_bay(stacks, layout, sizes),
    ]
    return Found(tuple(rows), doubts=tuple(doubts))


def _pallets_a_bay(stacks: list[Stack], layout: Layout, sizes: DesignSizes) -> list[Doubt]:
    """The same beam takes two wide pallets or three narrow ones, and the count hangs on which."""
    guesses = [(s.bays.pitch, n) for s in stacks if (n := guessed_pallets(s, layout, sizes))]
    if not guesses:
        return []
    pitch, pallets = mode(guesses)
    bay = size_text(pitch / layout.scale.metres, layout.units)
    text = (
        f"The plan shows no pallets, so a bay of {bay} was taken to hold {pallets}. If that is "
        "wrong, set the pallets per bay after importing, or import a location list."
    )
    return [Doubt(text)]


def _order(stack: Stack) -> tuple[int, float, float]:
    """By direction, then from left to right or front to back, whatever the order in the file."""
    degrees = round(float(np.angle(stack.heading, deg=True)))
    return degrees, round(stack.right if degrees < 45 else -stack.left, 1), stack.bays.start
