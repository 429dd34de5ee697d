"""Which sides of a rack are worked, judged by what stands opposite each."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.importing.drawing.lanes import Lane
from designer.importing.drawing.sizes import WIDEST_FLUE, DesignSizes
from designer.importing.drawing.stacks import Stack
from designer.model.geometry import Complexes, Floats, as_pairs
from designer.model.rack_rows import Faces

_LOOKOUTS = np.array([0.1, 0.5, 0.9])  # Shares of a side's length.
_FARTHEST = 2.5  # Working aisles.
_TOO_CLOSE_TO_CALL = 0.05


@dataclass(frozen=True)
class Facing:
    faces: Faces
    is_guess: bool = False


@dataclass(frozen=True)
class _View:
    """From one side: the clear floor, the gap to a parallel rack, and how deep that rack is."""

    clear: float = np.inf
    gap: float = np.inf
    opposite_deep: int = 0
    open_lookouts: int = len(_LOOKOUTS)

    @property
    def is_blocked(self) -> bool:
        return self.clear <= WIDEST_FLUE


def facings(stacks: list[Stack], walls: Complexes, sizes: DesignSizes) -> list[Facing]:
    """`walls` are (W, 2) segments."""
    if not stacks:
        return []
    corners = np.array([stack.corners for stack in stacks])
    views = _views(stacks, corners, walls, _FARTHEST * sizes.aisle)
    gaps = [view.gap for pair in views for view in pair if WIDEST_FLUE < view.gap < np.inf]
    aisle = float(np.median(gaps)) if gaps else sizes.aisle

    def is_between_aisles(pair: tuple[_View, _View]) -> bool:
        return all(WIDEST_FLUE < view.gap < 1.3 * aisle for view in pair)

    # A row at the edge is half as deep as those in the middle, whatever the design says.
    inner = [s.deep for s, pair in zip(stacks, views, strict=True) if is_between_aisles(pair)]
    usual = Counter(deep // 2 for deep in inner if deep > 1).most_common(1)
    one_face = usual[0][0] if usual else sizes.deep

    middle = corners.mean()
    found = []
    for stack, own_corners, (right, left) in zip(stacks, corners, views, strict=True):
        # One corner against a wall or another rack does not close a whole face.
        is_open = min(right.open_lookouts, left.open_lookouts) > len(_LOOKOUTS) / 2
        if stack.deep > one_face and is_open:
            found.append(Facing("both"))
            continue
        lean = _cost(right, aisle, one_face, sizes) - _cost(left, aisle, one_face, sizes)
        is_guess = abs(lean) < _TOO_CLOSE_TO_CALL
        if is_guess:
            lean = ((middle - own_corners.mean()) * stack.heading.conjugate()).imag + 0.01
        found.append(Facing("left" if lean > 0 else "right", is_guess))
    return found


def aisle_counts(stacks: list[Stack], sizes: DesignSizes) -> list[int]:
    """How many of each stack's two sides have a parallel rack an aisle away."""
    corners = np.array([stack.corners for stack in stacks])
    views = _views(stacks, corners, np.empty((0, 2), dtype=complex), _FARTHEST * sizes.aisle)
    return [sum(WIDEST_FLUE < view.gap < np.inf for view in pair) for pair in views]


def _cost(view: _View, aisle: float, one_face: int, sizes: DesignSizes) -> float:
    """How unlikely a side is to be the face. The likeliest has a rack one usual aisle away."""
    if view.is_blocked:
        return 10.0
    if view.gap < np.inf:
        misfit = abs(view.gap - aisle) / aisle + (view.gap < 0.8 * min(aisle, sizes.aisle))
        return min(misfit, 1.3) + 0.1 * (view.opposite_deep <= one_face)
    if view.clear < 0.9 * sizes.aisle:
        return 4.0 - view.clear / sizes.aisle
    return 1.5


def _views(
    stacks: list[Stack], corners: Complexes, walls: Complexes, reach: float
) -> list[tuple[_View, _View]]:
    """Each stack's view to the right and to the left. Those in one lane share their views."""
    headings = np.array([stack.heading for stack in stacks])
    sides = corners[:, [[0, 1], [3, 2]]]  # (N, 2, 2)
    lookouts = (sides[..., :1] + (sides[..., 1:] - sides[..., :1]) * _LOOKOUTS).ravel()
    outward = (headings[:, None] * np.array([-1j, 1j])).repeat(len(_LOOKOUTS))
    # Start inside, since racks that stand back to back may overlap by a little.
    rays = shapely.linestrings(as_pairs(lookouts[:, None] + outward[:, None] * [-0.1, reach]))
    edges = np.concatenate([corners[:, [[0, 1], [1, 2], [2, 3], [3, 0]]].reshape(-1, 2), walls])
    ray, edge = shapely.STRtree(shapely.linestrings(as_pairs(edges))).query(rays, "intersects")
    distances = _distances_ahead((edges[edge] - lookouts[ray, None]) / outward[ray, None])
    is_other = edge // 4 != ray // (2 * len(_LOOKOUTS))
    order = np.flatnonzero(is_other)[np.argsort(distances[is_other], kind="stable")]
    nearest = order[np.unique(ray[order], return_index=True)[1]]

    seen: dict[tuple[tuple[Lane, int], int], _View] = defaultdict(_View)
    is_close = nearest[distances[nearest] <= WIDEST_FLUE]
    closed = np.bincount(ray[is_close] // len(_LOOKOUTS), minlength=2 * len(stacks)).reshape(-1, 2)
    for hit in nearest.tolist():
        number, side = divmod(int(ray[hit]) // len(_LOOKOUTS), 2)
        stack, other, distance = stacks[number], int(edge[hit]) // 4, float(distances[hit])
        key = _group(stack), side
        view = seen[key]
        is_parallel = other < len(stacks) and abs((headings[other] / stack.heading).imag) < 0.05
        if is_parallel and distance < view.gap:
            view = _View(view.clear, distance, stacks[other].deep)
        seen[key] = _View(min(view.clear, distance), view.gap, view.opposite_deep)
    return [
        (
            replace(seen[_group(stack), 0], open_lookouts=right),
            replace(seen[_group(stack), 1], open_lookouts=left),
        )
        for stack, (right, left) in zip(stacks, (len(_LOOKOUTS) - closed).tolist(), strict=True)
    ]


def _group(stack: Stack) -> tuple[Lane, int]:
    return stack.bays.lane, stack.deep


def _distances_ahead(ends: Complexes) -> Floats:
    """Where (N, 2) segments cross the real axis."""
    rise = ends[:, 1].imag - ends[:, 0].imag
    share = np.divide(-ends[:, 0].imag, rise, out=np.zeros(len(ends)), where=np.abs(rise) > 1e-9)
    distances: Floats = ends[:, 0].real + share * (ends[:, 1] - ends[:, 0]).real
    return distances
