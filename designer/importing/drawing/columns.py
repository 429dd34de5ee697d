"""A building's columns, and the grid that they stand on."""

import numpy as np
import scipy

from designer.importing.drawing.straight_lines import bands, clumps
from designer.model.geometry import Complexes, Floats, as_pairs, box_round
from designer.model.site import Columns

# In metres.
_THINNEST, _THICKEST = 0.09, 1.5
_CLOSEST = 3.0
_OFF_GRID = 0.06


def column_boxes_in(ends: Complexes) -> tuple[Floats, float]:
    """The (C, 4) boxes of the small, separate shapes, and their share of the (S, 2) segments.

    Long lines are passed over, since grid lines often share the columns' layer.
    """
    short = ends[np.abs(ends[:, 1] - ends[:, 0]) <= _THICKEST * 2**0.5]
    groups = [clump for clump in clumps(short, 0.08) if len(clump) >= 3]
    boxes = np.reshape([box_round(as_pairs(short[clump])) for clump in groups], (-1, 4))
    thin, thick = np.sort(boxes[:, 2:] - boxes[:, :2], axis=1).T
    is_column = (thin >= _THINNEST) & (thick <= _THICKEST) & (thick <= 3 * thin)
    lines = np.array([len(clump) for clump in groups])[is_column].sum()
    return boxes[is_column], float(lines / max(len(ends), 1))


def stand_like_columns(boxes: Floats) -> bool:
    """Whether most are well apart, and each at a corner of rows that cross at right angles."""
    if len(boxes) < 4:
        return False
    middles = (boxes[:, :2] + boxes[:, 2:]) / 2
    nearest = scipy.spatial.KDTree(middles).query(middles, 9)
    distances, neighbours = (np.asarray(each)[:, 1:] for each in nearest)
    places = np.append(middles @ (1, 1j), np.nan)
    with np.errstate(invalid="ignore"):
        headings = (places[neighbours] - places[:-1, None]) / distances
        has_corner = (np.abs((headings / headings[:, :1]).real) < 0.02).any(axis=1)
    return bool((has_corner & (distances[:, 0] >= _CLOSEST)).mean() >= 0.7)


def grid_of(boxes: Floats) -> Columns | None:
    """The even, upright grid that most of the columns stand on, in their own units: metres."""
    if len(boxes) < 4:
        return None
    middles = (boxes[:, :2] + boxes[:, 2:]) / 2
    lines = []
    for places in middles.T:
        band = bands(places, _OFF_GRID)
        count = np.bincount(band)
        rows = (np.bincount(band, places) / count)[count >= count.max() / 2]
        if len(rows) < 2 or (spacing := np.median(np.diff(rows))) < _CLOSEST / 2:
            return None
        spacing = (rows[-1] - rows[0]) / round((rows[-1] - rows[0]) / spacing)
        lines.append((float(spacing), float(rows[0] % spacing)))
    (spacing_x, x), (spacing_y, y) = lines
    size = float(np.median((boxes[:, 2:] - boxes[:, :2]).max(axis=1)))
    return Columns(spacing_x=spacing_x, spacing_y=spacing_y, size=size, x=x, y=y)
