"""References to the things in a site and to their parts, which hold good through edits."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple

from designer.model import edits
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.patterns.aisles import AisleLines, RackRuns
from designer.patterns.names import name_of
from designer.patterns.site import block_aisles


class Kind(StrEnum):
    """The value of a whole thing's kind is its key in the layout."""

    BLOCK = "blocks"
    AISLE = "drawn_aisles"
    ROW = "rack_rows"
    DOOR = "doors"  # A study's P&D points too, since they become its doors.
    STAGING = "staging"
    OBSTACLE = "obstacles"
    DIMENSION = "dimensions"
    NOTE = "notes"
    WALLS = "building"
    UNDERLAY = "underlay"
    RUN = "run"
    BLOCK_AISLE = "block_aisle"
    BLOCK_CROSS_AISLE = "block_cross_aisle"  # An inserted one.
    BLOCK_RUN = "block_run"

    def table(self, layout: Layout) -> str:
        return layout.door_table if self is Kind.DOOR else self


# The kinds of which a layout has a list.
LISTED = (
    *(Kind.BLOCK, Kind.AISLE, Kind.ROW, Kind.DOOR, Kind.STAGING),
    *(Kind.OBSTACLE, Kind.DIMENSION, Kind.NOTE),
)
BLOCK_PARTS = (Kind.BLOCK_AISLE, Kind.BLOCK_CROSS_AISLE, Kind.BLOCK_RUN)
_WHOLES = dict.fromkeys(BLOCK_PARTS, Kind.BLOCK) | {Kind.RUN: Kind.AISLE}


@dataclass(frozen=True)
class Ref:
    """A thing by its id, or a part of one.

    A drawn aisle's run has an id of its own. A block's parts are made by its pattern, so they go
    by their `number` among their kind, from 0.
    """

    kind: Kind
    id: str = ""
    number: int = 0
    run_id: str = ""
    # Where the thing last stood in its list, so that a large selection needs no searching.
    likely_index: int = field(default=0, compare=False)

    @property
    def whole(self) -> "Ref":
        if self.kind not in _WHOLES:
            return self
        return Ref(_WHOLES[self.kind], self.id, likely_index=self.likely_index)

    def part(self, kind: Kind, number: int) -> "Ref":
        """Of this block."""
        return replace(self, kind=kind, number=number)

    def index(self, layout: Layout) -> int:
        """Where the whole thing stands in its list. Raises `ValueError` if it is not there."""
        things = things_of(layout, _WHOLES.get(self.kind, self.kind))
        if self.likely_index < len(things) and things[self.likely_index].id == self.id:
            return self.likely_index
        return [thing.id for thing in things].index(self.id)

    def key(self, layout: Layout) -> str:
        """Its key for `edits.changed`. A block's parts have none until it is taken apart."""
        if self.kind in (Kind.WALLS, Kind.UNDERLAY):
            return self.kind.value
        index = self.index(layout)
        if self.kind is Kind.RUN:
            run = [run.id for run in layout.drawn_aisles[index].racks].index(self.run_id)
            return f"drawn_aisles.{index}.racks.{run}"
        return f"{self.kind.table(layout)}.{index}"

    def value(self, layout: Layout) -> Any:
        if self.kind in LISTED:
            return things_of(layout, self.kind)[self.index(layout)]
        return edits.value_of(layout, self.key(layout))


WALLS, UNDERLAY = Ref(Kind.WALLS), Ref(Kind.UNDERLAY)


class Edited(NamedTuple):
    """An edit's result, with what to select in it."""

    layout: Layout
    selection: Sequence[Ref]


def things_of(layout: Layout, kind: Kind) -> tuple[Any, ...]:
    things: tuple[Any, ...] = getattr(layout, layout.door_table if kind is Kind.DOOR else kind)
    return things


def ref_to(layout: Layout, kind: Kind, index: int = 0) -> Ref:
    return Ref(kind, things_of(layout, kind)[index].id, likely_index=index)


def refs_of(layout: Layout, *kinds: Kind) -> list[Ref]:
    return [ref_to(layout, kind, n) for kind in kinds for n in range(len(things_of(layout, kind)))]


def all_refs(layout: Layout) -> list[Ref]:
    """All but the underlay."""
    return ([WALLS] if layout.building.outline else []) + refs_of(layout, *LISTED)


def runs_of(layout: Layout, aisle: Ref) -> list[Ref]:
    return [replace(aisle, kind=Kind.RUN, run_id=run.id) for run in aisle.value(layout).racks]


def exists(layout: Layout, ref: Ref) -> bool:
    try:
        whole = ref.whole.value(layout)
    except ValueError:
        return False
    match ref.kind:
        case Kind.WALLS:
            return bool(whole.outline)
        case Kind.RUN:
            return any(run.id == ref.run_id for run in whole.racks)
        case Kind.BLOCK_CROSS_AISLE:
            return ref.number < len(whole.cross_aisles.positions)
        case Kind.BLOCK_AISLE:
            return ref.number < int((aisles_of_block(layout, ref)[0].number > 0).sum())
        case Kind.BLOCK_RUN:
            return ref.number < len(aisles_of_block(layout, ref)[1])
    return whole is not None


def aisles_of_block(layout: Layout, ref: Ref) -> tuple[AisleLines, RackRuns]:
    block = layout.blocks[ref.index(layout)]
    return block_aisles(block, layout.racks_of(block.racks))


def line_number(layout: Layout, ref: Ref) -> int:
    """Which of its block's lines a picking aisle or an inserted cross aisle is."""
    if ref.kind is Kind.BLOCK_AISLE:
        return ref.number
    return layout.blocks[ref.index(layout)].aisles.count + 1 + ref.number


def is_locked(layout: Layout, ref: Ref) -> bool:
    return bool(ref.whole.value(layout).locked)


def locked_error(layout: Layout, ref: Ref) -> InputError:
    return InputError(f"{label_of(layout, ref)[:40]} is locked. Unlock it in the Objects list.")


def check_unlocked(layout: Layout, *refs: Ref) -> None:
    for ref in refs:
        if is_locked(layout, ref):
            raise locked_error(layout, ref)


def is_hidden(layout: Layout, ref: Ref) -> bool:
    return bool(getattr(ref.whole.value(layout), "hidden", False))


def can_pick(layout: Layout, ref: Ref) -> bool:
    return not (is_locked(layout, ref) or is_hidden(layout, ref))


def label_of(layout: Layout, ref: Ref) -> str:
    """What the whole thing is called."""
    match ref.kind:
        case Kind.UNDERLAY:
            return "Underlay"
        case Kind.WALLS:
            return one_line(layout.building.name) or "Walls"
        case Kind.NOTE:
            return one_line(ref.value(layout).text)
    return name_of(layout, ref.whole.kind.table(layout), ref.index(layout))
