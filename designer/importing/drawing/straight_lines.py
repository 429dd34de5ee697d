"""Loose segments sorted into clumps, then by direction, then joined into whole straight lines."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from designer.importing.drawing.sizes import Slack
from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import Complexes, Flags, Floats, Ints, counted_off

_MOST_SAMPLES = 3_000_000
_MOST_DIRECTIONS = 16
_BINS = 180  # In a quarter turn.


@dataclass(frozen=True, eq=False)
class Parallels(Columnar):
    """Lines in one direction, each `at` a distance from the axis. Sorted by that, in bands."""

    at: Floats
    start: Floats
    end: Floats

    @property
    def length(self) -> Floats:
        return self.end - self.start


@dataclass(frozen=True, eq=False)
class Grid:
    """The lines that run with a heading or square to it, measured from the origin."""

    heading: complex
    along: Parallels
    across: Parallels


def clumps(ends: Complexes, reach: float) -> list[Ints]:
    """Groups the (S, 2) segments. Those that touch, or come within about `reach`, go together."""
    if not len(ends):
        return []
    runs = ends[:, 1] - ends[:, 0]
    extent = max(np.ptp(ends.real), np.ptp(ends.imag))
    cell = max(reach, np.abs(runs).sum() / _MOST_SAMPLES, extent / 1e8)
    steps = (1.01 * np.abs(runs) / cell).astype(np.intp) + 1
    segment, step = counted_off(steps + 1)
    places = ends[segment, 0] + runs[segment] * (step / steps[segment])
    column = ((places.real - places.real.min()) / cell).astype(np.int64)
    row = ((places.imag - places.imag.min()) / cell).astype(np.int64)
    height = int(row.max()) + 2
    cells, cell_of_place = np.unique(column * height + row, return_inverse=True)

    # The samples of a segment lie in touching cells, so it is enough to join those.
    wanted = cells[:, None] + np.array([1, height - 1, height, height + 1])
    found = np.searchsorted(cells, wanted).clip(max=len(cells) - 1)
    own, side = np.nonzero(cells[found] == wanted)
    links = scipy.sparse.coo_array(
        (np.ones(len(own), dtype=bool), (own, found[own, side])), shape=(len(cells),) * 2
    )
    clump_of_cell = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    clump = clump_of_cell[cell_of_place[step == 0]]
    order = np.argsort(clump, kind="stable")
    return np.split(order, np.flatnonzero(run_starts(clump[order]))[1:])


def grids(ends: Complexes, slack: Slack, least_length: float) -> Iterator[Grid]:
    """One grid for each direction in which the (S, 2) segments have both kinds of line."""
    for heading, is_along, is_across in _directions(ends, slack, least_length):
        if min(is_along.sum(), is_across.sum()) >= 2:
            yield _grid(heading, ends[is_along], ends[is_across], slack)


def straightened(ends: Complexes, slack: Slack) -> Complexes:
    """The (S, 2) segments, with those that continue one another made into one."""
    is_joined = np.zeros(len(ends), dtype=bool)
    joined = []
    for heading, is_along, is_across in _directions(ends, slack, 2.0):
        is_along, is_across = is_along & ~is_joined, is_across & ~is_joined
        if not (is_along | is_across).any():
            continue
        is_joined |= is_along | is_across
        grid = _grid(heading, ends[is_along], ends[is_across], slack)
        for lines, ahead, aside in ((grid.along, 1, 1j), (grid.across, 1j, 1)):
            own = np.array([lines.start, lines.end]) * ahead + lines.at * aside
            joined.append(own.T * grid.heading)
    return np.concatenate([ends[~is_joined], *joined])


def _directions(
    ends: Complexes, slack: Slack, least_length: float
) -> Iterator[tuple[complex, Flags, Flags]]:
    """The main headings, most used first, with the segments along and across each."""
    runs = ends[:, 1] - ends[:, 0]
    lengths = np.abs(runs)
    quarter_turns = np.angle(runs) / (np.pi / 2) % 1
    bins = (quarter_turns * _BINS).astype(np.intp) % _BINS
    is_left = lengths > 0
    for _ in range(_MOST_DIRECTIONS):
        weights = np.bincount(bins[is_left], lengths[is_left], _BINS)
        weights = weights + np.roll(weights, 1) + np.roll(weights, -1)
        if weights.max() < least_length:
            return
        in_peak = is_left & ((bins - weights.argmax() + 1) % _BINS <= 2)
        # The fourth power is the same for all four ways round a rectangle.
        mean = ((runs[in_peak] / lengths[in_peak]) ** 4 * lengths[in_peak] ** 2).sum()
        heading = complex(np.exp(0.25j * np.angle(mean)))
        turned = runs * heading.conjugate()
        is_along, is_across = _is_level(turned, slack), _is_level(turned * 1j, slack)
        is_left &= ~(in_peak | is_along | is_across)
        yield heading, is_along, is_across


def _grid(heading: complex, along: Complexes, across: Complexes, slack: Slack) -> Grid:
    heading *= complex(np.exp(1j * _skew(along / heading, across * 1j / heading, slack)))
    along, across = along / heading, across / heading
    return Grid(
        heading, _joined(along.real, along.imag, slack), _joined(across.imag, across.real, slack)
    )


def bands(values: Floats, gap: float) -> Ints:
    """Numbers the values in rising order, with one number for those no more than `gap` apart."""
    order = np.argsort(values)
    band = np.empty(len(values), dtype=np.intp)
    band[order] = np.cumsum(np.diff(values[order], prepend=values[order][:1]) > gap)
    return band


def _is_level(runs: Complexes, slack: Slack) -> Flags:
    ahead, aside = np.abs(runs.real), np.abs(runs.imag)
    is_level: Flags = (aside <= 1.5 * slack.aside + 0.002 * ahead) & (aside < 0.25 * ahead)
    return is_level


def _skew(along: Complexes, across: Complexes, slack: Slack) -> float:
    """The slope left in nearly level segments, by least squares over the lines that they form.

    The angle of short segments alone is too rough to follow a rack 100 m long.
    """
    rise = spread = 0.0
    for ends in (along, across):
        band = bands(ends.imag.mean(axis=1), slack.aside).repeat(2)
        places, count = ends.ravel(), np.bincount(band)
        ahead = places.real - (np.bincount(band, places.real) / count)[band]
        aside = places.imag - (np.bincount(band, places.imag) / count)[band]
        rise, spread = rise + float(ahead @ aside), spread + float(ahead @ ahead)
    return rise / spread


def _joined(ahead: Floats, aside: Floats, slack: Slack) -> Parallels:
    """Whole lines from (S, 2) ends of level segments, which may overlap or leave small gaps."""
    at, start, end = aside.mean(axis=1), ahead.min(axis=1), ahead.max(axis=1)
    if not len(at):
        return Parallels(at, start, end)
    band = bands(at, slack.aside)
    order = np.lexsort((start, band))
    at, start, end, band = at[order], start[order], end[order], band[order]
    # With each band moved beyond the one before, one running maximum serves them all.
    shift = band * (end.max() - start.min() + 1 + slack.ahead)
    reached = np.maximum.accumulate(end + shift)
    first = np.flatnonzero(np.append(True, (start + shift)[1:] > reached[:-1] + slack.ahead))
    lengths = end - start
    middle = np.add.reduceat(at * lengths, first) / np.add.reduceat(lengths, first)
    return Parallels(middle, start[first], np.maximum.reduceat(end, first))
