"""The closed shapes among a drawing's lines."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from designer.files.underlay.lines import Linework
from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress

MOST_CURVE_CORNERS = 200
# As shares of the drawing's longer side: in 100 m, ends 1 mm apart meet.
_GAP, _STRAIGHT = 1e-5, 1e-6
_SHARP_TURN = np.radians(30)


def closed_shapes(lines: Linework, progress: Progress) -> list[tuple[int, Floats]]:
    """Layers and (N, 2) anticlockwise corners, the largest shape first.

    `lines` starts at the origin, and its longer side is 1.
    """
    lines = lines[lines.is_outline]
    if not lines:
        return []
    found: dict[tuple[int, frozenset[complex]], tuple[float, int, Floats]] = {}
    for layer, ring in _rings(lines, progress):
        progress(0.9)
        polygon = _simple_polygon(ring)
        if polygon is None:
            continue
        outline = polygon.exterior
        corners = shapely.get_coordinates(outline)[:-1]
        places = frozenset((corners.round(6) @ (1, 1j)).tolist())
        anticlockwise = corners if outline.is_ccw else corners[::-1]
        found.setdefault((layer, places), (polygon.area, layer, anticlockwise))
    largest_first = sorted(found.values(), key=lambda shape: -shape[0])
    return [(layer, corners) for _, layer, corners in largest_first]


def _rings(lines: Linework, progress: Progress) -> Iterator[tuple[int, Floats]]:
    """Yields each closed stroke, then each loop that open strokes form, without a closing point."""
    ends = lines.ends[:, :, :2]
    is_first = lines.starts_stroke.copy()
    # Clipping takes pieces out of a stroke.
    is_first[1:] |= np.linalg.norm(ends[1:, 0] - ends[:-1, 1], axis=1) > _GAP
    is_first[0] = True
    first = np.flatnonzero(is_first)
    count = np.diff(first, append=len(ends))
    opening = np.linalg.norm(ends[first, 0] - ends[first + count - 1, 1], axis=1)
    is_closed = (count > 2) & (opening <= _GAP)
    for start, length in zip(first[is_closed], count[is_closed], strict=True):
        yield int(lines.layer[start]), ends[start : start + length, 0]

    is_open = np.repeat(~is_closed, count)
    for layer in np.unique(lines.layer[is_open]):
        progress(0.9)
        for ring in _loops(ends[is_open & (lines.layer == layer)], progress):
            yield int(layer), ring


def _loops(ends: Floats, progress: Progress) -> Iterator[Floats]:
    """The rooms that (S, 2, 2) segments enclose, and the outline of each group of rooms."""
    if len(ends) < 3:
        return
    points, point_of_end = _merged_points(ends.reshape(-1, 2))
    # A line drawn twice would stop polygonize.
    edges = np.unique(np.sort(point_of_end.reshape(-1, 2), axis=1), axis=0)
    edges = edges[edges[:, 0] != edges[:, 1]]
    progress(0.9)
    # With a frame round everything, each group's outline comes back as a hole in some face.
    frame = shapely.box(-1, -1, 2, 2).exterior
    faces = shapely.polygonize(np.append(shapely.linestrings(points[edges]), frame))
    for ring in shapely.get_rings(shapely.get_parts(faces)):
        corners = shapely.get_coordinates(ring)[:-1]
        if corners[0, 0] not in (-1, 2):
            yield corners


def _merged_points(points: Floats) -> tuple[Floats, Ints]:
    """One point for each cluster of the (P, 2) points, and the (P,) cluster of each."""
    # Snap to a grid first, or many points in one place would make millions of pairs.
    cells = np.round(points / (_GAP / 4)) @ (1, 1j)
    _, in_cell, cell_of_point = np.unique(cells, return_index=True, return_inverse=True)
    pairs = KDTree(points[in_cell]).query_pairs(_GAP, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(len(in_cell),) * 2)
    cluster_of_point = connected_components(links, directed=False)[1][cell_of_point]
    return points[np.unique(cluster_of_point, return_index=True)[1]], cluster_of_point


def _simple_polygon(ring: Floats) -> shapely.Polygon | None:
    """Douglas–Peucker on the (N, 2) ring. None if it crosses itself or has no area."""
    # The first point always stays, and the one farthest from any other is a true corner.
    start = np.square(ring - ring[0]).sum(axis=1).argmax()
    outline = shapely.linestrings(np.concatenate([ring[start:], ring[: start + 1]]))
    tolerance = _STRAIGHT
    points = shapely.get_coordinates(shapely.simplify(outline, tolerance, preserve_topology=False))
    if len(points) - 1 > MOST_CURVE_CORNERS:
        # A wall with hundreds of real corners keeps them.
        most = max(MOST_CURVE_CORNERS, _sharp_corners(points) + MOST_CURVE_CORNERS // 2)
        while len(points) - 1 > most and tolerance < 1:
            tolerance *= 1.5
            points = shapely.get_coordinates(shapely.simplify(outline, tolerance))
    if len(points) < 4:
        return None
    polygon = shapely.polygons(points)
    return polygon if polygon.is_valid else None


def _sharp_corners(points: Floats) -> int:
    """The number of sharp corners in a closed line, whose (P, 2) points end where they start."""
    sides = np.diff(points, axis=0) @ (1, 1j)
    turns = np.angle(sides * np.roll(sides, 1).conj())
    return int(np.count_nonzero(np.abs(turns) > _SHARP_TURN))
