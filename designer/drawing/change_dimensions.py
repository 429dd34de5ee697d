"""The dimensions that an installer needs, to set out new rows and to find the bays that go.

Chains run across the rows and along them, from a wall or a line of columns. Rows that are not
square to the building get the coordinates of their corners instead.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from designer.drawing.change import ChangeDrawing, Fate, Pieces
from designer.drawing.label_space import LabelSpace
from designer.drawing.shapes import Dimension, Lines, Shape, Text
from designer.model.geometry import (
    HAIR,
    Complexes,
    Floats,
    as_complex,
    as_pairs,
    direction_of,
    merged_spans,
    point,
)
from designer.model.units import place_text, plain
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.change import SAME_PLACE

LAYER = "SETTING_OUT"
_SIZE = 8.0
_MOST_CHAINS = 60
_FEWEST_REPEATS = 4
# In dots: where a link goes if its figure has no room on the chain's own line.
_SIDESTEPS = (0, 11, -11, 22, -22, 33, -33)
# In metres. A standing rack this near to a new one is across an aisle from it.
_WIDEST_AISLE = 8.0


def change_dimensions(
    change: ChangeDrawing, plan: FloorPlan, space: LabelSpace, in_full: bool = False
) -> list[Shape]:
    """On paper, repeated rows share one figure. `in_full` gives every link, for CAD."""
    new, kept = change.pieces[Fate.NEW], change.pieces[Fate.STAYS]
    altered = change.pieces[Fate.ALTERED]
    opened = Pieces.joined(change.pieces[Fate.GOES], altered)
    gaps = _gaps(opened, kept, new, SAME_PLACE / plan.site.scale.metres)
    kept = Pieces.joined(kept, altered)
    work = Pieces.joined(new, gaps)
    heading = _headings(work)
    direction = direction_of(heading**2)
    shapes: list[Shape] = []
    named_corners: set[str] = set()
    for family in np.unique(direction).tolist():
        way = complex(heading[family])
        way = -way if round(way.real, 6) < 0 or round(way.imag, 6) == -1 else way
        is_new = np.arange(len(work)) < len(new)
        standing = kept[np.abs((_headings(kept) / way).imag) < 0.02]
        for chain_way, wanted in [(way * (-1j if way.imag > 0.7 else 1j), is_new), (way, True)]:
            chains = _Chains(plan, space, chain_way, in_full, named_corners)
            shapes += chains.through(work[(direction == family) & wanted], standing)
    return shapes


def _headings(pieces: Pieces) -> np.ndarray:
    along = as_complex(pieces.corners[:, 1] - pieces.corners[:, 0])
    return np.asarray(along / np.abs(along))


def _gaps(gone: Pieces, kept: Pieces, new: Pieces, same: float) -> Pieces:
    """Between the uprights where bays or levels leave a row, unless new racks stand there."""

    def tree(pieces: Pieces) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(pieces.corners))

    middles = (gone.corners[:, :2] + gone.corners[:, :1:-1]) / 2
    beside = tree(kept).query(shapely.multipoints(middles), "dwithin", same)[0]
    built_on = tree(new).query(shapely.linestrings(middles), "intersects")[0]
    gaps = gone[np.setdiff1d(beside, built_on)]
    return replace(gaps, upright=-gaps.upright)


@dataclass(frozen=True)
class _Chains:
    """Chains that run one `way`. A box is its start and end that way, then its two sides."""

    plan: FloorPlan
    space: LabelSpace
    way: complex
    in_full: bool
    named_corners: set[str]

    @property
    def _same(self) -> float:
        return SAME_PLACE / self.plan.site.scale.metres

    @property
    def _is_square(self) -> bool:
        return abs(self.way.real * self.way.imag) < 1e-3

    @property
    def _columns(self) -> Complexes:
        boxes = self.plan.solids.columns
        return as_complex((boxes[:, :2] + boxes[:, 2:]) / 2) / self.way

    def through(self, work: Pieces, standing: Pieces) -> Iterator[Shape]:
        """Each chain passes the most pieces that are left. Those in line with one are then done."""
        boxes, others = self._boxes(work), self._boxes(standing)
        is_left = np.ones(len(boxes), dtype=bool)
        for _ in range(_MOST_CHAINS):
            if not is_left.any():
                return
            low, high = boxes[is_left, 2:].T
            lines = np.unique((0.62 * low + 0.38 * high).round(6))
            aside = float(lines[((low < lines[:, None]) & (lines[:, None] < high)).sum(1).argmax()])
            passed = boxes[_passes(boxes, aside)]
            is_left &= (np.abs(boxes[:, None, :2] - passed[:, :2]).max(axis=2) > self._same).all(1)
            yield from self._chain(passed, others[_passes(others, aside)], aside)

    def _boxes(self, pieces: Pieces) -> Floats:
        """With the whole of their end uprights."""
        beyond = (_headings(pieces) * pieces.upright / 2)[:, None] * (-1, 1, 1, -1)
        seen = (as_complex(pieces.corners) + beyond) / self.way
        sides = seen.real.min(axis=1), seen.real.max(axis=1), seen.imag.min(1), seen.imag.max(1)
        return np.column_stack(sides)

    def _chain(self, passed: Floats, standing: Floats, aside: float) -> Iterator[Shape]:
        spans = merged_spans(passed[:, :2], self._same)
        stops = [*spans.ravel(), *self._faces_opposite(spans, standing)]
        if self._is_square:
            stops += (datums := self._datums(spans, aside))
            yield from self._line_of_columns(datums[-1], aside) if datums else ()
        else:
            yield from self._corners(passed[passed[:, 0].argmin()])
        ordered = np.sort(stops)
        ordered = ordered[np.append(True, np.diff(ordered) > self._same)]
        for start, end, text in self._links(ordered.tolist()):
            link = Dimension(self._place(start, aside), self._place(end, aside), 0, text, LAYER)
            link = replace(link, size=_SIZE, backing="paper")
            steps = (replace(link, offset=s * self.space.dot, reaches=bool(s)) for s in _SIDESTEPS)
            yield next(filter(self.space.claim, steps), link)

    def _corners(self, box: Floats) -> Iterator[Shape]:
        """The coordinates where a chain starts. Across a row, both its ends fix its direction."""
        is_across = box[1] - box[0] < box[3] - box[2]
        for side in box[2:] if is_across else box[2:3]:
            at = self._place(box[0], side)
            if (text := place_text(at)) not in self.named_corners:
                self.named_corners.add(text)
                yield from self.space.call_out(Text(at, text, _SIZE, layer=LAYER), self.plan.bounds)

    def _place(self, along: float, aside: float) -> tuple[float, float]:
        return point(as_pairs(np.array(self.way * complex(along, aside))))

    def _faces_opposite(self, spans: Floats, standing: Floats) -> Iterator[float]:
        """The edges of racks that stay, where an aisle lies between them and the new ones."""
        widest = _WIDEST_AISLE / self.plan.site.scale.metres
        every = merged_spans(np.vstack([spans, standing[:, :2]]), self._same)
        for end, start in zip(every[:-1, 1].tolist(), every[1:, 0].tolist(), strict=True):
            if start - end < widest and np.isin([end, start], spans).any():
                yield from (end, start)

    def _datums(self, spans: Floats, aside: float) -> list[float]:
        """The nearest wall or line of columns beyond the rows, and any wall among them."""
        plan, first, last = self.plan, spans[0, 0], spans[-1, 1]
        far = float(np.abs(plan.walls).sum()) + abs(first) + abs(last)
        line = shapely.LineString([self._place(-far, aside), self._place(far, aside)])
        outlines = [shapely.LinearRing(each) for each in (plan.walls, *plan.solids.obstacles)]
        met = shapely.get_coordinates(shapely.intersection(line, outlines))
        walls = (as_complex(met) / self.way).real
        among = walls[(walls > first) & (walls < last)].tolist()
        datums = np.append(walls, self._columns.real)
        gaps = np.maximum(first - datums, datums - last)
        outside = gaps > -self._same
        return [*among, datums[outside][gaps[outside].argmin()]] if outside.any() else among

    def _line_of_columns(self, datum: float, aside: float) -> Iterator[Shape]:
        """If that is the datum: from the chain's end, through the two nearest columns."""
        in_line = self._columns.imag[np.abs(self._columns.real - datum) < HAIR]
        if len(in_line):
            reach = np.append(in_line[np.abs(in_line - aside).argsort()[:2]], aside)
            ends = [self._place(datum, each) for each in (reach.min(), reach.max())]
            yield Lines(np.array([ends]), "ink", 0.6, "dashed", LAYER)

    def _links(self, stops: list[float]) -> Iterator[tuple[float, float, str]]:
        sizes = [plain(end - start, 2) for start, end in pairwise(stops)]
        at = 0
        while at < len(sizes):
            pairs = 1
            while sizes[at + 2 * pairs : at + 2 * pairs + 2] == sizes[at : at + 2]:
                pairs += 1
            yield stops[at], stops[at + 1], sizes[at]
            if pairs < _FEWEST_REPEATS or self.in_full:
                at += 1
                continue
            yield stops[at + 1], stops[at + 2], sizes[at + 1]
            pitch = plain(stops[at + 2] - stops[at], 2)
            yield stops[at + 2], stops[at + 2 * pairs], f"{pairs - 1} × {pitch}"
            at += 2 * pairs


def _passes(boxes: Floats, aside: float) -> np.ndarray:
    return (boxes[:, 2] < aside) & (aside < boxes[:, 3])
