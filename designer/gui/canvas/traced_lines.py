"""The lines and closed shapes of the underlay, where they lie in the site."""

import numpy as np
import shapely
from shapely import Polygon, STRtree

from designer.drawing.annotations import underlay_lines
from designer.editing.snapping import UNDERLAY_GUIDES, Guides
from designer.files.underlay.tracing import Tracing
from designer.model.annotations import Underlay
from designer.model.geometry import Floats, Ints, Point

# A sheet's lines are no more exact than this, and walls traced from them then have round numbers.
_SHEET_DECIMALS = 2


class TracedLines:
    """`guides` are for drawing over the underlay, and `exact_guides` for setting it right."""

    def __init__(self) -> None:
        self.follow(None, None)

    def follow(self, underlay: Underlay | None, tracing: Tracing | None) -> None:
        lines = underlay_lines(underlay, tracing) if underlay and tracing else np.empty((0, 2, 2))
        self.exact_guides = self.guides = Guides(lines, *UNDERLAY_GUIDES)
        if tracing and tracing.sheet_lines:
            self.guides = Guides(lines.round(_SHEET_DECIMALS), *UNDERLAY_GUIDES)
        self._underlay, self._tracing = underlay, tracing
        self._decimals = _SHEET_DECIMALS if tracing and tracing.sheet_lines else 6
        shapes = tracing.closed_shapes if underlay and tracing else ()
        self._shapes = [
            each.corners for each in shapes if underlay and each.layer not in underlay.hidden_layers
        ]
        self._tree: STRtree | None = None

    def by_layer(self) -> tuple[Ints, tuple[str, ...]]:
        """The layer or pen of each of `exact_guides`, and the names of the layers."""
        underlay, tracing = self._underlay, self._tracing
        if underlay and tracing and tracing.sheet_lines:
            return tracing.sheet_lines.pen, ()
        if not (underlay and tracing) or tracing.layer_of_segment is None:
            return np.empty(0, dtype=int), ()
        off = [n for n, name in enumerate(tracing.layers) if name in underlay.hidden_layers]
        return tracing.layer_of_segment[~np.isin(tracing.layer_of_segment, off)], tracing.layers

    def shape_at(self, place: Point, reach: float) -> Floats | None:
        """The corners of the closed shape whose edge is nearest, if one is within reach."""
        if not (self._underlay and self._shapes):
            return None
        if self._tree is None:
            self._tree = STRtree(
                [shapely.linearrings(self._underlay.to_site(each)) for each in self._shapes]
            )
        found = self._tree.query_nearest(shapely.Point(place), reach)
        if not len(found):
            return None
        ring = self._tree.geometries[found.min()]
        corners: Floats = shapely.get_coordinates(Polygon(ring).simplify(reach / 50).exterior)[:-1]
        return corners.round(self._decimals)
