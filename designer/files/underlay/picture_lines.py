"""The long straight lines in a picture, at any angle.

The picture is reduced to ink: thin strokes, and the edges of filled areas. For each direction that
the ink favours, unbroken runs of it are grouped into bands, and a line is fitted to each band.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from designer.files.underlay.segments import NO_SEGMENTS
from designer.model.geometry import Flags, Floats, Ints, cross_product, norm
from designer.model.progress import Progress

Grey = NDArray[np.uint8]

MOST_LINES = 50_000
_SHORTEST_SHARE, _SHORTEST_PIXELS = 1 / 300, 10  # Of the picture's longer side.
_FAINTEST = 40  # grey levels
_MOST_INK = 2_500_000  # pixels
_MOST_VOTERS = 40_000
# The main directions hide the others, so those are looked for in the ink that is left.
_DIRECTIONS_A_ROUND = (1, 3, 3)
_VOTING_LENGTH = 64  # pixels
_LEAST_SLENDERNESS = 2.2
_WIDEST_TURN = math.radians(5)
# As multiples of the shortest line: one with a loose end, and the longest side of a closed figure.
_LONE_LINE, _LARGEST_LETTER = 5, 1.6
_CORNER_REACH = 4.0  # pixels


@dataclass(frozen=True, eq=False)
class _Ink:
    x: Ints
    y: Ints
    strength: Floats


def picture_lines(grey: Grey, progress: Progress) -> Floats:
    """(S, 2, 2) segments, in pixels from the picture's lower left corner."""
    shortest = max(_SHORTEST_PIXELS, round(max(grey.shape) * _SHORTEST_SHARE))
    ink = _ink_of(grey[::-1], shortest, progress)
    is_used = np.zeros(len(ink.x), dtype=bool)
    found = [NO_SEGMENTS]
    tried: list[int] = []
    for number, count in enumerate(_DIRECTIONS_A_ROUND):
        for degrees in _favoured_directions(ink.x[~is_used], ink.y[~is_used], count, tried):
            # Lettering and the corners of other lines make short runs at every angle.
            least = shortest if number == 0 else shortest * 3 // 2
            # A short line shares much of its ink with those square to it, and is still new.
            was_used = is_used.copy()
            for turn in (0, 90):
                progress(0.3 + 0.7 * number / len(_DIRECTIONS_A_ROUND))
                lines, pixels = _lines_towards(degrees + turn, ink, was_used, least)
                found.append(lines)
                is_used[pixels] = True
            tried.append(degrees)
    lines = np.concatenate(found)
    longest_first = np.argsort(-norm(lines[:, 1] - lines[:, 0]), kind="stable")
    lines = _without_lettering(lines[longest_first[:MOST_LINES]], shortest)
    return _with_corners_met(lines) + 0.5


def _ink_of(grey: Grey, shortest: int, progress: Progress) -> _Ink:
    """A top-hat filter keeps the strokes, however unevenly the sheet is lit."""
    darkness = grey if np.median(grey[::8, ::8]) < 100 else 255 - grey
    widest_stroke = 2 * (shortest // 3) + 1
    fills = ndimage.grey_opening(darkness, size=(widest_stroke, widest_stroke))
    progress(0.15)
    strength = darkness - fills
    # The edge of a fill is marked on the pixel to each side of it.
    for near, far in [(np.s_[1:, :], np.s_[:-1, :]), (np.s_[:, 1:], np.s_[:, :-1])]:
        step = np.maximum(fills[near], fills[far]) - np.minimum(fills[near], fills[far])
        for side in (near, far):
            np.maximum(strength[side], step, out=strength[side])
    faintest = _FAINTEST
    while np.count_nonzero(strength >= faintest) > _MOST_INK:  # As in a photograph.
        faintest += 20
    y, x = np.nonzero(strength >= faintest)
    return _Ink(x, y, strength[y, x].astype(float))


def _favoured_directions(x: Ints, y: Ints, count: int, tried: list[int]) -> list[int]:
    """Whole degrees below 90 along which, or square to which, most pairs of pixels line up."""
    if not len(x):
        return []
    voters = np.random.default_rng(0).choice(len(x), min(len(x), _MOST_VOTERS), replace=False)
    places = x[voters] + 1j * y[voters]
    reach = math.ceil(np.abs(places).max()) + 1
    votes = np.zeros(90)
    for degrees in range(180):
        turned = places * np.exp(-1j * math.radians(degrees)) + complex(reach, reach + 0.5)
        cells = (turned.real / _VOTING_LENGTH).astype(int) * reach + (turned.imag / 2).astype(int)
        in_cell = np.bincount(cells)
        votes[degrees % 90] += in_cell @ in_cell
    chosen: list[int] = []
    for degrees in np.argsort(-votes, kind="stable").tolist():
        is_peak = votes[degrees] >= max(votes[degrees - 1], votes[(degrees + 1) % 90])
        if is_peak and all(abs((degrees - other + 45) % 90 - 45) > 2 for other in tried + chosen):
            chosen.append(degrees)
    return chosen[:count]


def _lines_towards(degrees: int, ink: _Ink, is_used: Flags, shortest: int) -> tuple[Floats, Ints]:
    """The lines within a few degrees of a direction whose ink is mostly unused, and that ink."""
    is_steep = 45 < degrees % 180 < 135
    along, across = (ink.y, ink.x) if is_steep else (ink.x, ink.y)
    slope = math.tan(math.radians(90 - degrees if is_steep else degrees))
    # A shear lays the direction along the rows, and unlike a rotation it loses no pixel.
    rows = across - np.round(along * slope).astype(int)
    pixels, band = _bands(along, rows - rows.min(), shortest / math.hypot(1, slope))
    if not len(pixels):
        return NO_SEGMENTS, pixels
    lines, is_line = _fitted(along[pixels], across[pixels], ink.strength[pixels], band)
    runs = lines[:, 1] - lines[:, 0]
    is_line &= np.abs(np.arctan2(runs[:, 1], runs[:, 0]) - math.atan(slope)) < _WIDEST_TURN
    is_line &= np.bincount(band, is_used[pixels]) < 0.7 * np.bincount(band)
    return lines[is_line, :, ::-1] if is_steep else lines[is_line], pixels[is_line[band]]


def _bands(along: Ints, rows: Ints, shortest: float) -> tuple[Ints, Ints]:
    """The pixels that lie in long runs, and for each the number of its band of touching runs."""
    # Each pixel also counts in the next row, or a thin line's jagged edge would break its runs.
    stride = int(along.max()) + 4
    own = rows * stride + along
    cells = np.sort(np.concatenate([own, own + stride]))
    breaks = np.flatnonzero(np.diff(cells) > 2)  # A scan may drop a pixel.
    first, last = cells[np.append(0, breaks + 1)], cells[np.append(breaks, -1)]
    is_long = last - first + 1 >= shortest
    first, last = first[is_long], last[is_long]
    if not len(first):
        return first, first
    length = last - first + 1

    # The runs in the next row that each run touches.
    start = np.searchsorted(last, first + stride)
    count = np.searchsorted(first, last + stride, side="right") - start
    lower = np.repeat(np.arange(len(first)), count)
    upper = np.arange(len(lower)) + np.repeat(start - (np.cumsum(count) - count), count)
    # A short run beside a much longer one is something that touches a line, and not part of it.
    is_stray = np.zeros(len(first), dtype=bool)
    is_stray[lower[4 * length[lower] < length[upper]]] = True
    is_stray[upper[4 * length[upper] < length[lower]]] = True
    joins = ~(is_stray[lower] | is_stray[upper])
    links = coo_array((joins[joins], (lower[joins], upper[joins])), shape=(len(first),) * 2)
    band_of_run = connected_components(links, directed=False)[1]

    band = np.full(len(own), -1)
    for cell in (own + stride, own):
        run = np.searchsorted(first, cell, side="right") - 1
        is_in_run = (run >= 0) & (cell <= last[run]) & ~is_stray[run]
        band[is_in_run] = band_of_run[run[is_in_run]]
    pixels = np.flatnonzero(band >= 0)
    return pixels, np.unique(band[pixels], return_inverse=True)[1]


def _fitted(along: Ints, across: Ints, weight: Floats, band: Ints) -> tuple[Floats, Flags]:
    """Each band's least-squares line as (along, across) ends, and whether the band is slender."""
    total = np.bincount(band, weight)

    def mean(values: Floats | Ints) -> Floats:
        return np.bincount(band, weight * values) / total

    middle_along, middle_across = mean(along), mean(across)
    out, up = along - middle_along[band], across - middle_across[band]
    slope = mean(out * up) / np.maximum(mean(out * out), 1e-9)
    thickness = np.sqrt(12 * mean(np.square(up - slope[band] * out)) + 1)
    ends = np.zeros((len(total), 2))
    np.minimum.at(ends[:, 0], band, out)
    np.maximum.at(ends[:, 1], band, out)
    length = ends[:, 1] - ends[:, 0] + 1
    is_solid = np.bincount(band) >= 0.6 * length * thickness
    is_line = is_solid & (length >= _LEAST_SLENDERNESS * thickness)
    lines = [middle_along[:, None] + ends, middle_across[:, None] + slope[:, None] * ends]
    return np.stack(lines, axis=-1), is_line


def _meetings(lines: Floats) -> tuple[Ints, Ints]:
    """Pairs of an end and a line that crosses its way nearby. Line n has ends 2n and 2n + 1."""
    headings = _headings(lines)
    tree = shapely.STRtree(shapely.linestrings(lines))
    end, other = tree.query(shapely.points(lines.reshape(-1, 2)), "dwithin", _CORNER_REACH)
    crosses = np.abs(cross_product(headings[end // 2], headings[other])) > 0.3
    return end[crosses], other[crosses]


def _headings(lines: Floats) -> Floats:
    runs = lines[:, 1] - lines[:, 0]
    headings: Floats = runs / norm(runs)[:, None]
    return headings


def _without_lettering(lines: Floats, shortest: int) -> Floats:
    """A short line stays only if both its ends meet lines that stay, as a bay's sides do."""
    end, other = _meetings(lines)
    length = norm(lines[:, 1] - lines[:, 0])
    links = coo_array((np.ones(len(end)), (end // 2, other)), shape=(len(lines),) * 2)
    figure = connected_components(links, directed=False)[1]
    stays = np.isin(figure, figure[length >= _LARGEST_LETTER * shortest])
    while True:
        is_met = np.bincount(end[stays[other]], minlength=2 * len(lines)) > 0
        still_stays = stays & (
            (length >= _LONE_LINE * shortest) | is_met.reshape(-1, 2).all(axis=1)
        )
        if (still_stays == stays).all():
            return lines[stays]
        stays = still_stays


def _with_corners_met(lines: Floats) -> Floats:
    """Moves each end onto the longest line that it nearly meets. `lines` has the longest first.

    A stroke's ink runs on past a corner by half its width, or stops just short of it.
    """
    ends, headings = lines.reshape(-1, 2).copy(), _headings(lines)
    end, other = _meetings(lines)
    longest_first = np.argsort(other, kind="stable")
    chosen = longest_first[np.unique(end[longest_first], return_index=True)[1]]
    end, other = end[chosen], other[chosen]
    slant = cross_product(headings[end // 2], headings[other])
    shift = cross_product(lines[other, 0] - ends[end], headings[other]) / slant
    ends[end] += shift[:, None] * headings[end // 2]
    return ends.reshape(-1, 2, 2)
