"""Commands on a selection: turn, mirror, align, space, repeat, delete, lock and hide."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from designer.editing.clipping import clipping_of, pasted
from designer.editing.motion import Motion, moved, with_motions
from designer.editing.outlines import box_of, centre_of
from designer.editing.refs import LISTED, UNDERLAY, WALLS, Edited, Kind, Ref, is_locked, things_of
from designer.editing.taking_apart import loosened
from designer.model import edits
from designer.model.aisle_edits import with_gaps_closed
from designer.model.aisles import DrawnAisle
from designer.model.errors import InputError
from designer.model.geometry import Floats, Point
from designer.model.layout import Layout

MOST_COPIES = 200


def rotated(layout: Layout, refs: Sequence[Ref], degrees: float) -> Edited:
    return moved(layout, refs, Motion.turning(degrees, centre_of(layout, refs)))


def mirrored(layout: Layout, refs: Sequence[Ref], axis: int) -> Edited:
    return moved(layout, refs, Motion.mirroring(axis, centre_of(layout, refs)))


def _shifted_along(loose: Edited, axis: int, shifts: Floats) -> Edited:
    """Moves each of the N selected things by its own of the (N,) shifts."""
    way = np.eye(2)[axis]
    motions = {
        ref: Motion.shifting(way * by) for ref, by in zip(loose.selection, shifts, strict=True)
    }
    return loose._replace(layout=with_motions(loose.layout, motions))


def _spans(layout: Layout, refs: Sequence[Ref], axis: int) -> Floats:
    """(N, 2): where each thing starts and ends along an axis."""
    return np.array([box_of(layout, [ref])[axis::2] for ref in refs]).reshape(-1, 2)


def aligned(layout: Layout, refs: Sequence[Ref], axis: int, share: float) -> Edited:
    """Lines things up: a `share` of 0 by their near edges, 0.5 by middles and 1 by far edges."""
    loose = loosened(layout, refs)
    weights = np.array([1 - share, share])
    target = np.array(box_of(layout, refs)[axis::2]) @ weights
    return _shifted_along(loose, axis, target - _spans(*loose, axis) @ weights)


def spaced_evenly(layout: Layout, refs: Sequence[Ref], axis: int) -> Edited:
    """The outer two stay, and the gaps between neighbours become equal."""
    loose = loosened(layout, refs)
    if len(spans := _spans(*loose, axis)) < 3:
        raise InputError("Spacing evenly takes three things or more.")
    order = np.argsort(spans.sum(axis=1), kind="stable")
    sizes = np.diff(spans[order]).ravel()
    gap = (spans[order[-1], 1] - spans[order[0], 0] - sizes.sum()) / (len(sizes) - 1)
    starts = spans[order[0], 0] + np.cumsum(sizes + gap) - sizes - gap
    return _shifted_along(loose, axis, starts[np.argsort(order)] - spans[:, 0])


def deleted(layout: Layout, refs: Sequence[Ref]) -> Edited:
    """Deletes things. The walls are deleted only when nothing else is selected."""
    if layout.is_study and all(ref.kind is Kind.DOOR for ref in refs):
        gone = {ref for ref in refs if not is_locked(layout, ref)}
    else:
        layout, loose = loosened(layout, refs)
        gone = set(loose)
    if all(ref.kind is not Kind.RUN for ref in gone):
        for index in sorted(ref.index(layout) for ref in gone if ref.kind is Kind.AISLE):
            layout = with_gaps_closed(layout, index)

    def without_runs(aisle: DrawnAisle) -> DrawnAisle:
        runs = (run for run in aisle.racks if Ref(Kind.RUN, aisle.id, run_id=run.id) not in gone)
        return aisle.model_copy(update={"racks": tuple(runs)})

    changes: dict[str, Any] = {
        kind.table(layout): [
            without_runs(thing) if kind is Kind.AISLE else thing
            for thing in things_of(layout, kind)
            if Ref(kind, thing.id) not in gone
        ]
        for kind in LISTED
    }
    if changes.get("pd_points") == []:
        raise InputError(
            "The paper's layout needs a P&D point. Move this one, or add another first."
        )
    if gone == {WALLS}:
        changes["building.outline"] = None
    if UNDERLAY in gone:
        changes["underlay"] = None
    return Edited(edits.changed(layout, changes), ())


def flagged(layout: Layout, refs: Iterable[Ref], **flags: bool) -> Layout:
    """Locks, hides, unlocks or shows things. For a part, it applies to the whole."""
    changes = {
        f"{ref.whole.key(layout)}.{flag}": value
        for ref in refs
        for flag, value in flags.items()
        if hasattr(ref.whole.value(layout), flag)
    }
    return edits.changed(layout, changes)


def array_of(layout: Layout, refs: Sequence[Ref], counts: tuple[int, int], steps: Point) -> Edited:
    """Copies in rows and columns. `counts` include the original."""
    if not 1 < math.prod(counts) <= MOST_COPIES:
        raise InputError(f"An array has from 2 to {MOST_COPIES} places, the original included.")
    shifts = np.indices(counts).reshape(2, -1).T[1:] * steps
    return pasted(layout, clipping_of(layout, refs), shifts)
