"""Names for the things in a site, and for their parts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from designer.model import edits
from designer.model.aisles import Block, DrawnAisle, RackRun
from designer.model.annotations import DimensionLine, Underlay
from designer.model.describe import name_of, one_line
from designer.model.errors import InputError
from designer.model.geometry import Box, Floats, box_round, left_of, strips
from designer.model.layout import Layout
from designer.model.site import Area, Building
from designer.patterns.aisles import AisleLines, RackRuns
from designer.patterns.frame import Frame
from designer.patterns.site import block_aisles
from designer.plan.study import as_site

TABLES = (
    "blocks",
    "drawn_aisles",
    "doors",
    "pd_points",
    "staging",
    "obstacles",
    "dimensions",
    "notes",
)
_WHOLES = {
    "run": "drawn_aisles",
    "block_aisle": "blocks",
    "block_cross": "blocks",
    "block_run": "blocks",
}


@dataclass(frozen=True, order=True)
class Ref:
    """`kind` is one of `TABLES`, "building" or "underlay", or else a part of its `parent`:

    a drawn aisle's "run", or a "block_aisle", an inserted "block_cross" or a "block_run".
    """

    kind: str
    index: int = 0
    parent: int = 0

    @property
    def whole(self) -> "Ref":
        return Ref(_WHOLES[self.kind], self.parent) if self.kind in _WHOLES else self

    @property
    def key(self) -> str:
        """Its key for `edits.changed`. A block's parts have none until it is taken apart."""
        if self.kind == "run":
            return f"drawn_aisles.{self.parent}.racks.{self.index}"
        return f"{self.kind}.{self.index}" if self.kind in TABLES else self.kind


class Edited(NamedTuple):
    """An edit's result, with what to select in it."""

    layout: Layout
    selection: Sequence[Ref]


def all_refs(layout: Layout) -> list[Ref]:
    walls = [Ref("building")] if layout.building.outline else []
    return walls + [Ref(table, n) for table in TABLES for n in range(len(getattr(layout, table)))]


def exists(layout: Layout, ref: Ref) -> bool:
    if ref.kind in ("building", "underlay"):
        return bool(layout.building.outline if ref.kind == "building" else layout.underlay)
    if ref.whole.index >= len(getattr(layout, ref.whole.kind)):
        return False
    if ref.kind == "run":
        return ref.index < len(layout.drawn_aisles[ref.parent].racks)
    if ref.kind == "block_cross":
        return ref.index < len(layout.blocks[ref.parent].cross_aisles.positions)
    if ref != ref.whole:
        aisles, runs = aisles_of_block(layout, ref.parent)
        return ref.index < (
            len(runs) if ref.kind == "block_run" else int((aisles.number > 0).sum())
        )
    return True


def aisles_of_block(layout: Layout, block: int) -> tuple[AisleLines, RackRuns]:
    return block_aisles(layout.blocks[block], layout.racks_of(layout.blocks[block].racks))


def line_number(layout: Layout, ref: Ref) -> int:
    """Which of its block's lines a picking aisle or an inserted cross aisle is."""
    is_cross = ref.kind == "block_cross"
    return ref.index + (layout.blocks[ref.parent].aisles.count + 1 if is_cross else 0)


def is_locked(layout: Layout, ref: Ref) -> bool:
    return bool(edits.value_of(layout, ref.whole.key).locked)


def check_unlocked(layout: Layout, ref: Ref) -> None:
    if is_locked(layout, ref):
        raise InputError(f"{label_of(layout, ref)[:40]} is locked. Unlock it in the Objects list.")


def is_hidden(layout: Layout, ref: Ref) -> bool:
    return bool(getattr(edits.value_of(layout, ref.whole.key), "hidden", False))


def can_pick(layout: Layout, ref: Ref) -> bool:
    return not (is_locked(layout, ref) or is_hidden(layout, ref))


def label_of(layout: Layout, ref: Ref) -> str:
    if ref.kind in ("building", "underlay"):
        return "Underlay" if ref.kind == "underlay" else one_line(layout.building.name) or "Walls"
    if ref.kind == "notes":
        return one_line(layout.notes[ref.index].text)
    return name_of(layout, ref.whole.kind, ref.whole.index)


def run_corners(aisle: DrawnAisle, run: RackRun) -> Floats:
    along = run.offset + np.array([0, run.length, run.length, 0])
    aside = (aisle.width / 2 + np.array([0, 0, run.depth, run.depth])) * (
        1 if run.side == "left" else -1
    )
    corners: Floats = (
        aisle.line[0] + np.outer(along, aisle.heading) + np.outer(aside, left_of(aisle.heading))
    )
    return corners


def outlines_of(layout: Layout, ref: Ref) -> list[Floats]:
    """The (N, 2) outlines that it covers. A door or a note is one place, and a dimension two."""
    if ref.kind == "pd_points":
        return outlines_of(as_site(layout), Ref("doors", ref.index))
    if ref.kind == "block_run":
        return [aisles_of_block(layout, ref.parent)[1].corners[ref.index]]
    if ref.kind in ("block_aisle", "block_cross"):
        return list(aisles_of_block(layout, ref.parent)[0][[line_number(layout, ref)]].corners())
    match part := edits.value_of(layout, ref.key):
        case Block():
            return [Frame(part).corners]
        case DrawnAisle():
            return [
                strips(part.line[None], part.width)[0],
                *(run_corners(part, run) for run in part.racks),
            ]
        case RackRun():
            return [run_corners(layout.drawn_aisles[ref.parent], part)]
        case Building():
            return [np.array(part.outline, dtype=float)]
        case DimensionLine():
            return [part.line]
        case Area() | Underlay():
            return [part.corners]
    return [np.array([[part.x, part.y]], dtype=float)]


def box_of(layout: Layout, refs: Iterable[Ref]) -> Box:
    return box_round(
        np.concatenate([outline for ref in refs for outline in outlines_of(layout, ref)])
    )


def refs_in_box(layout: Layout, box: Box, touching: bool) -> list[Ref]:
    """What lies wholly inside, or with `touching` all that the box reaches but the walls."""
    window = shapely.box(*box)
    found = []
    for ref in filter(partial(can_pick, layout), all_refs(layout)):
        shapes = [shapely.multipoints(each).convex_hull for each in outlines_of(layout, ref)]
        reaches = touching and ref.kind != "building" and shapely.intersects(window, shapes).any()
        if reaches or shapely.covers(window, shapes).all():
            found.append(ref)
        elif ref.kind == "blocks":
            aisles = aisles_of_block(layout, ref.index)[0]
            inside = shapely.covers(window, shapely.linestrings(aisles.lines)) & (aisles.number > 0)
            found += [Ref("block_aisle", n, ref.index) for n in np.flatnonzero(inside).tolist()]
    return found
