"""Runs of locations as rack rows, in the design's units and in as few sizes of bay as fit."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from designer.importing.found import own_flue
from designer.importing.table.faces import LEFT, Face
from designer.importing.table.levels import is_same_rise
from designer.importing.table.runs import Bay, Run
from designer.model.geometry import Ints, Point
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.model.racks import OwnRacks

# A known size of bay is used if it moves no position by more than this share of a step.
_CLOSE_ENOUGH = 0.08
_SAME_PLACE, _ROUNDING = 0.1, 0.002  # metres


def site_bay(site: Layout) -> Bay:
    """The site's own bay, in metres."""
    racks, metres = site.racks_of(OwnRacks()), site.scale.metres
    return Bay(racks.bay * metres, racks.per_bay, racks.upright * metres)


def in_shared_sizes(runs: Sequence[Run], site: Layout) -> list[Run]:
    """Measured bays differ by a hair. Each takes the site's size, or a longer run's, if it fits."""
    known = [site_bay(site)]
    sized = {}
    for run in sorted(runs, key=lambda run: (run.bay.positions == 1, -run.places)):
        fitting = (bay for bay in known if _fits(run, bay))
        if not (bay := next(fitting, None)):
            digits = 3 if run.bay.positions > 1 else 4
            bay = Bay(round(run.bay.length, digits), run.bay.positions, round(run.bay.upright, 2))
            known.append(bay)
        sized[run] = replace(run, bay=bay)
    return [sized[run] for run in runs]


def _fits(run: Run, bay: Bay) -> bool:
    drift = abs(bay.step - run.bay.step) * max(run.places / 2, 1)
    is_whole = run.places % bay.positions == 0 and run.bay.positions in (1, bay.positions)
    return is_whole and drift <= _CLOSE_ENOUGH * bay.step


def kept_apart(runs: Sequence[Run]) -> list[Run]:
    """Where two runs of one line would overlap on a level, the shorter gets narrower positions."""
    apart = []
    for line in _by_line(runs).values():
        line.sort(key=lambda run: -run.places)
        levels = np.array([(run.level.min(), run.level.max()) for run in line])
        middle = np.array([run.middle for run in line])
        ends = middle[:, None] + np.array([(-run.length / 2, run.length / 2) for run in line])
        for at, run in enumerate(line):
            shares = (levels[:at, 0] <= levels[at, 1]) & (levels[:at, 1] >= levels[at, 0])
            low = ends[:at][shares & (middle[:at] < run.middle), 1].max(initial=ends[at, 0])
            high = ends[:at][shares & (middle[:at] > run.middle), 0].min(initial=ends[at, 1])
            step = math.floor((high - low) / run.places * 1e4) / 1e4
            if run.length - (high - low) > _ROUNDING and step > max(0.5 * run.bay.step, 0.1):
                ends[at] = low, high
                apart.append(replace(run, middle=float(low + high) / 2, bay=Bay(step)))
            else:
                apart.append(run)
    return sorted(apart, key=lambda run: (*_line_order(run), run.middle, run.level.min()))


def _line_order(run: Run) -> tuple[float, float]:
    """By direction, and then from the left or the front."""
    heading = run.face.heading
    return -cmath.phase(heading), run.face.across * (1 if heading.real > 0.7 else -1)


def _by_line(runs: Sequence[Run]) -> dict[tuple[complex, float], list[Run]]:
    lines: dict[tuple[complex, float], list[Run]] = {}
    for run in runs:
        lines.setdefault((run.face.heading, run.face.across), []).append(run)
    return lines


def incomplete_lanes(run: Run) -> Ints:
    """The locations whose lane is not as deep as the others, which a row cannot hold."""
    cell = run.place * (run.level.max() + 1) + run.level
    odd: Ints = run.locations[np.bincount(cell)[cell] != run.face.deep]
    return odd


def back_to_back(runs: Sequence[Run]) -> list[tuple[Run, ...]]:
    """Each run alone, or with its twin behind it. Of two, the left one comes first."""
    by_line = _by_line(runs)
    twins: dict[Run, Run] = {}
    taken: set[Run] = set()
    for run in runs:
        if run.face.side == LEFT and (behind := run.face.behind):
            others = by_line.get((behind.heading, behind.across), [])
            if twin := next((o for o in others if o not in taken and _are_twins(run, o)), None):
                twins[run] = twin
                taken.add(twin)
    return [(run, twins[run]) if run in twins else (run,) for run in runs if run not in taken]


def _are_twins(run: Run, other: Run) -> bool:
    return (
        (run.places, run.bay, run.face.deep) == (other.places, other.bay, other.face.deep)
        and run.face.rise == other.face.rise
        and other.face.side != run.face.side
        and abs(run.middle - other.middle) < _SAME_PLACE
        and (run.level.min(), run.level.max()) == (other.level.min(), other.level.max())
    )


def rack_row(runs: tuple[Run, ...], site: Layout, aisles: Mapping[str, int]) -> RackRow:
    """One run, or two back to back. `aisles` has the number for each aisle's name."""
    run, face, metres = runs[0], runs[0].face, site.scale.metres
    low = min(each.face.across - each.face.depth / 2 for each in runs)
    high = max(each.face.across + each.face.depth / 2 for each in runs)
    middle = sum(each.middle for each in runs) / len(runs) + 1j * (low + high) / 2
    bay = _bay_keys(run.bay, site)
    racks = site.racks_of(OwnRacks(**bay))
    length = run.places // run.bay.positions * racks.bay + racks.upright
    # The start is rounded and the end is not, so that the row is exactly as long as its bays.
    start = complex(np.round(middle * face.heading / metres - length / 2 * face.heading, 4))
    first, top = int(run.level.min()), int(run.level.max()) + 1
    keys: dict[str, Any] = {"levels": top, "deep": face.deep}
    if face.rise and not is_same_rise(face.rise / metres, racks.level_height or 0.0):
        keys["level_height"] = round(face.rise / metres, 2)
    keys = {key: value for key, value in keys.items() if value != getattr(site.racks, key)}
    if len(runs) > 1:
        keys["flue"] = own_flue(high - low - sum(each.face.depth for each in runs), site)
    for each in runs:
        keys[f"{_side_name(each.face)}_aisle"] = aisles.get(each.face.name)
    return RackRow(
        start=_point(start),
        end=_point(start + length * face.heading),
        depth=round((high - low) / metres, 3),
        faces="both" if len(runs) > 1 else _side_name(face),
        first_level=first,
        missing=tuple(
            (place + number * run.places, level)
            for number, each in enumerate(runs)
            for place, level in _holes(each, first, top)
        ),
        **bay | keys,
    )


def _side_name(face: Face) -> Any:
    return "left" if face.side == LEFT else "right"


def _point(place: complex) -> Point:
    return round(place.real, 9) + 0.0, round(place.imag, 9) + 0.0


def _holes(run: Run, first: int, top: int) -> list[list[int]]:
    held = np.zeros((run.places, top), dtype=np.intp)
    np.add.at(held, (run.place, run.level), 1)
    held[:, :first] = run.face.deep
    holes: list[list[int]] = np.argwhere(held != run.face.deep).tolist()
    return holes


def _bay_keys(bay: Bay, site: Layout) -> dict[str, Any]:
    """The keys of a row whose bays differ from the site's."""
    if bay == site_bay(site):
        return {}
    metres = site.scale.metres
    beam = bay.length - bay.upright
    width = max(beam / bay.positions, 0.1) / site.scale.of("racks.pallet_width").metres
    keys: dict[str, Any] = {"pallet_width": round(width, 4)}
    if bay.positions == 1:
        return keys | {"without": ("beam_length",) if site.racks.beam_length else ()}
    return keys | {
        "beam_length": round(beam / metres, 4),
        "upright_width": round(bay.upright / metres, 4),
        "pallets_per_bay": bay.positions,
    }
