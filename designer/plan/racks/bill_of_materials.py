"""A bill of materials: the frames, beams, rails and shelves of racks that come in whole bays."""

import math
from collections import Counter
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from designer.model.columnar import run_starts
from designer.model.geometry import HAIR, Ints
from designer.model.rack_rows import DRAFTING_NOISE
from designer.model.racks import Racks
from designer.model.units import SYMBOLS, Units, plain
from designer.patterns.aisles import NO_ROW, RackRuns
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.rows_in_plan import holes_in, tracks_of, uprights_of

BEAM, TUNNEL_BEAM = "Beam", "Beam, tunnel"
_Item = tuple[str, float, float]


@dataclass(frozen=True)
class Material:
    """A frame is `length` high and `depth` deep. Sizes that the racks do not give are 0."""

    item: str
    length: float
    depth: float
    count: int

    def size_text(self, units: Units) -> str:
        sizes = " × ".join(plain(size) for size in (self.length, self.depth) if size)
        return f"{sizes} {SYMBOLS[units]}" if sizes else ""


def _least_frame_height(racks: Racks) -> float:
    """Uprights go on past the top beam by half a level, to hold the top load."""
    return (racks.levels - 0.5) * (racks.level_height or 0)


def frame_height(racks: Racks, units: Units) -> float:
    """Rounded up to a size that can be ordered: the next 3 inches, or else the next tenth."""
    step = 0.25 if units == "ft" else 0.1
    return round(math.ceil(_least_frame_height(racks) / step - 1e-6) * step, 9)


def bill_of_materials(plan: FloorPlan) -> tuple[Material, ...]:
    runs = plan.whole_racks
    runs = runs[runs.of_spec(lambda racks: racks.beam_length and racks.kind.has_steel) > 0]
    noise = DRAFTING_NOISE / plan.site.scale.metres
    counts = Counter[_Item]()
    for racks, frames in Counter(runs.spec[_frames(runs, noise)].tolist()).items():
        # Drive-in racks have a frame to every other pallet down each side of a lane.
        deep = math.ceil(racks.deep / 2) if racks.drive_in else racks.deep
        depth = racks.frame_depth or racks.pallet_depth or 0
        counts["Frame", frame_height(racks, plan.units), depth] += frames * deep
    sizes = runs.length.round(6) * runs.is_tunnel, runs.depth.round(6)
    columns = (each.tolist() for each in (runs.spec, _decks(runs), *sizes))
    for run, alike in Counter(zip(*columns, strict=True)).items():
        item, count = _steel_of(*run)
        counts[item] += alike * count
    frames_first = sorted(counts, key=lambda item: (item[0] != "Frame", item))
    return tuple(Material(*item, counts[item]) for item in frames_first if counts[item])


def _frames(runs: RackRuns, noise: float) -> Ints:
    """For each upright, the run whose frame it is.

    Rows that meet at an upright, end to end or one on the other, share the tallest one's frame.
    A tunnel hangs on the frames of its neighbours, and so does an upper row that ends near one.
    """
    framed = np.flatnonzero(~runs.is_tunnel)
    run, along = uprights_of(runs[framed])
    is_end = (along == 0) | (along > runs.length[framed[run]] - HAIR)
    run = framed[run]
    is_row = runs.row[run] != NO_ROW
    if not is_row.any():
        return run
    own, along, is_end = run[is_row], (runs.start[run] + along)[is_row], is_end[is_row]
    track = tracks_of(runs)[own]
    order = np.lexsort((along, track))
    own, along, is_end, track = own[order], along[order], is_end[order], track[order]
    is_apart = (np.diff(along) > 2 * noise) | (track[1:] != track[:-1])
    place = np.append(0, np.cumsum(is_apart))
    tallest_first = np.lexsort((-runs.of_spec(_least_frame_height)[own], place))
    tallest = tallest_first[run_starts(place[tallest_first])]
    stands = np.bincount(place, ~is_end | (runs.first_level[own] == 0)) > 0
    own, along, track = own[tallest], along[tallest], track[tallest]
    is_beside = (track[1:] == track[:-1]) & (own[1:] != own[:-1])
    gaps = np.where(is_beside, np.diff(along), np.inf)
    before, after = np.where(stands[:-1], gaps, np.inf), np.where(stands[1:], gaps, np.inf)
    nearest = np.minimum(np.append(np.inf, before), np.append(after, np.inf))
    hangs = ~stands & (nearest <= (runs.bay_width + runs.of_spec(attrgetter("upright")))[own])
    return np.concatenate([run[~is_row], own[~hangs]])


def _decks(runs: RackRuns) -> Ints:
    """How many levels of a bay each run has that need beams, rails or shelves.

    Pallets on the floor need none, and neither does a level whose positions are all missing.
    """
    on_the_floor = (runs.first_level == 0) & (runs.of_spec(attrgetter("kind.holds_pallets")) > 0)
    bays = np.where(runs.is_tunnel, 1, runs.bays // runs.per_beam)
    run, place, level = holes_in(runs)
    per_deck = np.where(runs.is_tunnel, runs.bays, runs.per_beam)
    (run, _, level), holes = np.unique(
        [run, place // per_deck[run], level], axis=1, return_counts=True
    )
    is_absent = (holes == per_deck[run]) & (level >= on_the_floor[run])
    decks: Ints = bays * (runs.levels - on_the_floor)
    return decks - np.bincount(run[is_absent], minlength=len(runs))


def _steel_of(racks: Racks, decks: int, tunnel: float, depth: float) -> tuple[_Item, int]:
    """What carries the pallets of one run, and how many. `tunnel` is its length, if it is one."""
    beam = racks.beam_length or 0
    if tunnel:
        return (TUNNEL_BEAM, tunnel, 0), 2 * racks.deep * decks
    if racks.drive_in:
        return ("Drive-in rail", depth, 0), 2 * racks.per_bay * decks
    if not racks.kind.holds_pallets:
        return ("Shelf", beam, racks.frame_depth or racks.pallet_depth or 0), racks.deep * decks
    return (BEAM, beam, 0), 2 * racks.deep * decks
