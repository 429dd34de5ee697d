"""A face cut into runs of evenly spaced positions, and those into bays. Lengths are in metres."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import scipy

from designer.importing.table.faces import Face
from designer.importing.table.groups import clusters, combined, means, members, ranks_within
from designer.model.geometry import Floats, Ints
from designer.model.quantities import MOST_MISSING_POSITIONS

# As shares of the step from one position to the next.
_OFF_ITS_PLACE = 0.3
_SAME_STEP = 0.8
_MOST_PER_BAY = 8
_THINNEST_UPRIGHT = 0.02
_CHANCE_OF_FALSE_BAYS = 1e-7


@dataclass(frozen=True)
class Bay:
    """`length` includes one upright. With no upright and one position, there is no beam."""

    length: float
    positions: int = 1
    upright: float = 0.0

    @property
    def step(self) -> float:
        return self.length / self.positions


@dataclass(frozen=True, eq=False)
class Run:
    """`places` positions side by side, whose middle is at `middle` along their face.

    `place`, `level` and `locations` go together.
    """

    face: Face
    middle: float
    places: int
    bay: Bay
    place: Ints
    level: Ints
    locations: Ints

    @property
    def length(self) -> float:
        return self.places * self.bay.step


def _step_of(along: Floats, tolerance: float) -> float | None:
    """The usual distance from a position to the next, where some may be missing."""
    gaps = np.diff(means(clusters(along, tolerance), along))
    if not len(gaps):
        return None
    shortest = np.sort(gaps)[len(gaps) // 5]
    return float(gaps[gaps < 1.5 * shortest].mean())


def spread_out(face: Face, tolerance: float, usual_step: float) -> tuple[Face, Ints]:
    """The face with a place for each location, and those that had to change their level for one.

    Where most places of a level hold several codes, the coordinates are a bay's, and the codes are
    its slots. A lone clash is a slip, and takes a free level.
    """
    stack = clusters(face.along, tolerance)
    cell = combined(stack, face.level)
    crowd = np.bincount(cell)[cell]
    if crowd.max() <= face.deep:
        return face, face.locations[:0]
    along, level = face.along.copy(), face.level.copy()
    turn = ranks_within(cell, face.locations) // face.deep
    for own in members(face.level):
        if (slots := int(np.median(crowd[own])) // face.deep) > 1:
            slots = max(slots, int(np.percentile(crowd[own], 90)) // face.deep)
            bay = _step_of(face.along[own], tolerance) or usual_step
            fitting = own[turn[own] < slots]
            along[fitting] += ((turn[fitting] + 0.5) / slots - 0.5) * bay
            turn[fitting] = 0
    clashing = np.flatnonzero(turn)
    for own in members(stack[clashing]):
        taken = face.level[stack == stack[clashing[own[0]]]]
        free = np.setdiff1d(np.arange(taken.min(), taken.max() + len(own) + 1), taken)
        level[clashing[own]] = free[: len(own)]
    return replace(face, along=along, level=level), face.locations[clashing]


def runs_of(face: Face, tolerance: float, usual_step: float) -> Iterator[Run]:
    """Every location of the face is in one run, and no two levels of a run differ in their step."""
    edges = np.ravel(face.ways)
    for tier in _tiers(face, tolerance, usual_step):
        step = _step_of(tier.along, tolerance) or usual_step
        runs: list[Run] = []
        for stretch in members(np.searchsorted(edges, tier.along)):
            runs += _evenly_spaced(tier.part(stretch), step, tolerance)
        runs.sort(key=lambda run: run.middle)
        for at, run in enumerate(runs):
            before = runs[at - 1].middle + runs[at - 1].length / 2 if at else -np.inf
            after = runs[at + 1].middle - runs[at + 1].length / 2 if at + 1 < len(runs) else np.inf
            slack = _OFF_ITS_PLACE * step
            whole = _in_bays(run, tier)
            half = whole.length / 2
            if before - slack <= whole.middle - half and whole.middle + half <= after + slack:
                runs[at] = whole
        yield from runs


def _even_step(along: Floats, tolerance: float) -> float | None:
    """The step of a level that is full enough to show one."""
    gaps = np.diff(means(clusters(along, tolerance), along))
    if len(gaps) < 3:
        return None
    is_one_step = gaps < 1.5 * gaps.min()
    return float(gaps[is_one_step].mean()) if is_one_step.mean() >= 0.7 else None


def _tiers(face: Face, tolerance: float, usual_step: float) -> Iterator[Face]:
    """The face's levels, in bands whose positions stand above one another."""
    band, *levels = members(face.level)
    for own in levels:
        both = np.append(band, own)
        below, above = (_even_step(face.along[each], tolerance) for each in (band, own))
        steps = [step for step in (below, above) if step]
        least = min(_step_of(face.along[each], tolerance) or np.inf for each in (band, own))
        joint = _step_of(face.along[both], tolerance) or np.inf
        # Positions that fall between one another are closer together than either level's.
        is_between = joint < _SAME_STEP * min(least, *steps or [usual_step])
        if is_between or (steps and min(steps) < _SAME_STEP * max(steps)):
            yield face.part(band)
            band = own
        else:
            band = both
    yield face.part(band)


def _evenly_spaced(face: Face, usual_step: float, tolerance: float) -> Iterator[Run]:
    """Splits at the oddest gap until every position is near its place in an even row."""
    stack = clusters(face.along, tolerance)
    at = means(stack, face.along)
    in_stack = members(stack)
    waiting = [(0, len(at))]
    while waiting:
        first, last = waiting.pop()
        own, gaps = at[first:last], np.diff(at[first:last])
        step = usual_step
        if len(gaps) > 2 and np.ptp(gaps) < _OFF_ITS_PLACE * gaps.min() and gaps.max() < 1.7 * step:
            step = float(gaps.mean())
        steps = np.maximum((gaps / step).round(), 1)
        place = np.append(0, steps.cumsum()).astype(np.intp)
        centred = place - place.mean()
        if len(gaps) > 2:
            step = float(centred @ own / (centred @ centred))
        oddness = np.abs(gaps - steps * step)
        chosen = np.concatenate(in_stack[first:last])
        cells = (place[-1] + 1) * (np.ptp(face.level[chosen]) + 1)
        is_even = np.abs(own - own.mean() - centred * step).max() <= _OFF_ITS_PLACE * step
        is_even &= oddness.max(initial=0) <= 1.5 * _OFF_ITS_PLACE * step
        # A back-to-back row lists the holes of both its faces.
        is_sparse = cells - len(chosen) // face.deep > MOST_MISSING_POSITIONS // 4
        if len(gaps) and (is_sparse or not is_even):
            cut = first + 1 + (len(gaps) // 2 if is_even else int(oddness.argmax()))
            waiting += [(first, cut), (cut, last)]
            continue
        middle = float(own.mean() + (place[-1] / 2 - place.mean()) * step)
        held = place[stack[chosen] - first], face.level[chosen], face.locations[chosen]
        yield Run(face, middle, int(place[-1]) + 1, Bay(step), *held)


def _in_bays(run: Run, face: Face) -> Run:
    """In whole bays, if every so many steps is longer by an upright."""
    order = face.locations.argsort()
    along = face.along[order[np.searchsorted(face.locations, run.locations, sorter=order)]]
    places, stack = np.unique(run.place, return_inverse=True)
    is_next = np.diff(places) == 1
    gaps, ahead = np.diff(means(stack, along))[is_next], places[1:][is_next]
    if len(gaps) < 4 or np.ptp(gaps) < _THINNEST_UPRIGHT:
        return run
    # By Student's t, since a short row has few gaps to show how noisy they are.
    best = -float(scipy.special.stdtrit(len(gaps) - 2, _CHANCE_OF_FALSE_BAYS)), 0, 0, 0.0
    for count in range(2, min(_MOST_PER_BAY, len(gaps) - 1) + 1):
        held = np.bincount(ahead % count, minlength=count)
        mean = np.bincount(ahead % count, gaps, count) / np.maximum(held, 1)
        is_upright = ahead % count == (phase := int(mean.argmax()))
        if is_upright.all():
            continue
        upright = float(mean[phase] - gaps[~is_upright].mean())
        noise = np.std(gaps - upright * is_upright, ddof=2) + 1e-4
        score = upright / noise / np.sqrt(1 / held[phase] + 1 / (len(gaps) - held[phase]))
        if upright >= _THINNEST_UPRIGHT and upright > 2.5 * noise and score > best[0]:
            best = score, count, phase, upright
    _, count, phase, upright = best
    if not count:
        return run
    place = run.place + -phase % count
    bay, slot = np.divmod(place, count)
    bays = int(bay.max()) + 1
    # Each location gives the middle of its bay, and those give the bays' length.
    width = run.bay.step - upright / count
    middles = along - (slot - (count - 1) / 2) * width
    length, first = np.polyfit(bay, middles, 1)
    middle = float(first + length * (bays - 1) / 2)
    size = Bay(float(length), count, upright)
    return replace(run, middle=middle, places=bays * count, bay=size, place=place)
