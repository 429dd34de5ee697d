"""Selecting by click or box, and dragging what is selected."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from designer.drawing.shapes import Dash, Lines, Polygons, Shape
from designer.editing.outlines import refs_in_box
from designer.editing.refs import Ref
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.tools import Tool
from designer.gui.document.position_guide import PositionGuide
from designer.gui.document.state import Document
from designer.gui.items.aisles import PickingAisle, Run
from designer.gui.items.base import Item, Move, step_name
from designer.gui.items.blocks import BlockGrip, CrossAisle
from designer.gui.items.doors import DoorItem, PDPointItem, dragged_with_doors
from designer.gui.items.finding import item_at, item_for
from designer.gui.items.grips import Corner, Grip, WallSide
from designer.gui.items.rows import AisleOfRows, Row
from designer.model.geometry import box_round, rectangles
from designer.plan.locations.code_book import label_of
from designer.plan.locations.pallet_places import location_near


class SelectTool(Tool):
    """A first click selects a whole block or aisle, and a second one the part under the pointer."""

    _IDLE = (
        "Drag a thing to move it, or drag a box to select. "
        "The wheel zooms. Space or the middle button pans."
    )

    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__(document)
        self._guide = guide
        self.hint = self._IDLE
        self._part: Item | None = None
        self._hovered: Item | None = None
        self._held: tuple[Item, ...] = ()
        self._on_click: tuple[Item, ...] | None = None
        self._box: Move | None = None
        self._moved = False

    @property
    def carried(self) -> Sequence[Ref]:
        return [item.ref for item in self._held]

    def _target(self, part: Item) -> Item:
        """What a click on a part selects: first its whole, and then the part itself."""
        if isinstance(part, AisleOfRows):
            return part
        items = self.document.items
        has_peer = any(
            item.ref.whole == part.ref.whole and item.ref != item.ref.whole for item in items
        )
        is_direct = part.is_grip or isinstance(part, CrossAisle) or self.document.layout.is_study
        whole = item_for(self.document.layout, part.ref.whole)
        if whole in items and len(items) > 1:
            return whole
        return part if is_direct or has_peer else whole

    def hover(self, move: Move) -> None:
        document = self.document
        self._part = part = item_at(
            document.layout, document.plan, document.items, move.now, move.dot
        )
        self._hovered = item = part and self._target(part)
        self.axis = None
        self.hint = item.hint if item else self._IDLE
        if item and self._can_drag(item):
            self.axis = item.axis(document.layout)
        if isinstance(part, Run | Row) and (
            location := location_near(document.plan, move.now, reach=0)
        ):
            self.hint = f"Location {label_of(location)}. {self.hint}"

    def _can_drag(self, item: Item) -> bool:
        """A stray drag must not take a block apart."""
        return item in self.document.items or not isinstance(item, PickingAisle | Run)

    def press(self, move: Move) -> None:
        self.hover(move)
        document, item, part = self.document, self._hovered, self._part
        self._moved = False
        self._held = ()
        self._on_click = None
        owner = item_for(document.layout, item.ref) if isinstance(item, Grip) else item
        if not (item and owner and part):
            self._on_click = document.items if move.shift_held else ()
        elif isinstance(item, AisleOfRows):
            self._press_rows(item.rows, move.shift_held)
        elif move.shift_held and not isinstance(item, BlockGrip):
            others = tuple(each for each in document.items if each != owner and not each.is_grip)
            self._on_click = others if owner in document.items else (*others, owner)
            if isinstance(item, Grip):
                self._held = (item,)
            else:
                self._held = document.items if owner in document.items else ()
        elif not self._can_drag(item):
            self._on_click = (item,)
        elif item in document.items and not item.is_grip:
            self._held = document.items
            self._on_click = (item,) if len(document.items) > 1 else (part,)
        else:
            is_second_click = isinstance(item, Corner) and document.selection in (owner, item)
            self._held = (item,)
            self._on_click = (item,) if is_second_click else None
            document.select(owner)

    def _press_rows(self, rows: tuple[Item, ...], adds: bool) -> None:
        """An aisle's rows are selected, dragged and let go as one."""
        items = self.document.items
        are_selected = set(rows) <= set(items)
        if adds:
            others = tuple(each for each in items if each not in rows and not each.is_grip)
            self._on_click = others if are_selected else (*others, *rows)
            self._held = items if are_selected else ()
        elif are_selected:
            self._held, self._on_click = items, rows
        else:
            self._held = rows
            self.document.select(*rows)

    def drag(self, move: Move) -> None:
        self._moved = True
        if not self._held:
            self._box = move
        elif len(self._held) > 1:
            edit = partial(dragged_with_doors, refs=self.carried, move=move)
            self.problem = self.document.preview(edit)
        else:
            curve = self._guide.curve
            move = replace(move, best=curve.best if curve else None)
            self.problem = self.document.preview(partial(self._held[0].dragged, move=move))

    def release(self, move: Move) -> bool:
        document, held = self.document, self._held
        if self._box:
            box = box_round([move.start, move.now])
            refs = refs_in_box(document.layout, box, touching=move.shift[0] < 0)
            kept = [item for item in document.items if move.shift_held and not item.is_grip]
            document.select(*kept, *refs)
        elif self._moved and held:
            document.commit(held[0].step if len(held) == 1 else step_name("Move", held))
        elif self._on_click is not None:
            document.select(*self._on_click)
        self.reset()
        return False

    def point_at(self, move: Move) -> None:
        """For a context menu: selects what is here, unless it is part of the selection."""
        self.hover(move)
        if not (item := self._hovered):
            self.document.select()
        elif isinstance(item, AisleOfRows):
            self._press_rows(item.rows, adds=False)
        elif item not in self.document.items:
            self.document.select(item.ref if isinstance(item, WallSide) else item)
        self.reset()

    def double_click(self, move: Move) -> bool:
        """Whether a value should now be typed for the selection."""
        self.press(move)
        item, part = self._hovered, self._part
        if isinstance(item, WallSide):
            self.document.apply("Add Corner", partial(item.with_corner_at, move=move))
        self.release(move)
        return bool(item) and item == part and not (isinstance(item, WallSide) or move.shift_held)

    def forget(self) -> None:
        self._hovered = self._part = self._box = self._on_click = None
        self._held = ()

    def leave(self) -> None:
        """Keeps any preview, which belongs to a dialog that the pointer is heading for."""
        self.forget()
        self.hint = self._IDLE

    def reset(self) -> None:
        super().leave()

    def shapes(self, dot: float) -> list[Shape]:
        items = self.document.items
        hovered = self._hovered
        is_lit = hovered not in items and not (self._held or self._box)
        shapes = self._highlight([hovered] if hovered and is_lit else [], dot, "hover")
        shapes += self._highlight(items, dot, "selection")
        if box := self._box:
            corners = rectangles(box_round([box.start, box.now]))
            shapes.append(Polygons(corners, "hover"))
            dash: Dash = "dashed" if box.shift[0] < 0 else "solid"
            shapes.append(Lines(corners[:, [0, 1, 2, 3, 0]], "accent", 1, dash))
        return shapes

    def note(self) -> Note:
        if self._held and self._moved:
            return self._change_note()
        if isinstance(self._hovered, CrossAisle | BlockGrip | PDPointItem | DoorItem):
            return [(self._hovered.hint.split(".")[0], "muted")]
        return []
