"""What the pointer does on the canvas. One tool is in hand at a time."""

from dataclasses import replace
from functools import partial

from designer.drawing.shapes import Polygons, Shape
from designer.gui.canvas.overlays import Note
from designer.gui.document import Document
from designer.gui.items import item_at
from designer.gui.items.base import Axis, Item, Move
from designer.gui.items.boxes import ObstacleBox, ObstacleCorner, UnderlayBox
from designer.gui.position_guide import PositionGuide
from designer.model.units import SYMBOLS, percent_change, signed, travel_text
from designer.plan.locations import location_near


class Tool:
    """Each event gives a `Move` from where the button went down, or from the pointer itself."""

    hint = ""
    axis: Axis | None = None

    def __init__(self, document: Document) -> None:
        self.document = document
        self.problem: str | None = None

    def hover(self, move: Move) -> None:
        pass

    def press(self, move: Move) -> bool:
        """Whether the tool has a use for a drag from here. If not, the drag pans."""
        return True

    def drag(self, move: Move) -> None:
        self.hover(move)

    def release(self, move: Move) -> bool:
        """Whether the tool's job is done."""
        return False

    def forget(self) -> None:
        """Let go of any item, because the layout has changed under it."""

    def leave(self) -> None:
        """The pointer has left the canvas."""
        self.problem = None
        self.forget()
        self.document.cancel()

    def reset(self) -> None:
        """The tool is put down."""
        self.leave()

    def shapes(self, dot: float) -> list[Shape]:
        return []

    def note(self) -> Note:
        return []

    def _outline(self, item: Item | None, dot: float, fill: str) -> list[Shape]:
        document = self.document
        if not item:
            return []
        outline = item.outlines(document.layout, document.plan, dot)[item.index : item.index + 1]
        return [
            Polygons(
                outline,
                None if isinstance(item, UnderlayBox) else fill,
                "accent",
                1.5 if fill == "selection" else 0.7,
            )
        ]

    def _change_note(self, item: Item) -> Note:
        document = self.document
        # A progress bar can force a repaint after an undo, before the tool has let go.
        if not item.exists(document.layout, document.plan):
            return []
        note = [(item.readout(document.layout), "muted")]
        if change := document.change_in(lambda metrics: metrics.dual_command):
            after, units = change[1], document.layout.units
            before = change[0] if document.is_previewing else after
            colour = (
                "ink" if abs(after / before - 1) < 1e-9 else "best" if after < before else "worse"
            )
            difference = f"{signed(after - before, 2)} {SYMBOLS[units]}"
            note.append((f"Dual command {travel_text(after, units)}", "ink"))
            note.append((f"{difference} ({percent_change(before, after)})", colour))
        return note + ([(self.problem, "worse")] if self.problem else [])


class SelectTool(Tool):
    _IDLE = "Drag a cross aisle, a P&D point or a blue grip. The wheel zooms, and dragging pans."

    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__(document)
        self._guide, self.hint = guide, self._IDLE
        self._hovered: Item | None = None
        self._held: Item | None = None
        self._moved = False

    def hover(self, move: Move) -> None:
        layout, plan = self.document.layout, self.document.plan
        self._hovered = item = item_at(layout, plan, move.now, move.dot)
        self.axis, self.hint = (item.axis(layout), item.hint) if item else (None, self._IDLE)
        if not self.axis and (location := location_near(plan, move.now, reach=0)):
            self._hovered, self.hint = None, f"Location {location.code(0)} (aisle, bay, side)"

    def press(self, move: Move) -> bool:
        self.hover(move)
        self.document.select(self._hovered and self._hovered.owner)
        self._held, self._moved = self._hovered if self.axis else None, False
        return bool(self._held)

    def drag(self, move: Move) -> None:
        if item := self._held:
            curve = self._guide.curve
            move = replace(move, best=curve.best if curve else None)
            self._moved = True
            self.problem = self.document.preview(partial(item.dragged, move=move))

    def release(self, move: Move) -> bool:
        if self._held:
            self.document.commit(self._held.step)
        self.reset()
        return False

    def forget(self) -> None:
        self._held = self._hovered = None

    def shapes(self, dot: float) -> list[Shape]:
        selection = self.document.selection
        hovered = self._hovered if self._hovered != selection else None
        shapes = self._outline(hovered, dot, "hover") + self._outline(selection, dot, "selection")
        if isinstance(selection, ObstacleBox):
            corners = ObstacleCorner.outlines(self.document.layout, self.document.plan, dot)
            shapes.append(Polygons(corners[4 * selection.index :][:4], "paper", "accent", 1.5))
        return shapes

    def note(self) -> Note:
        if self._held and self._moved:
            return self._change_note(self._held)
        return [(self.hint.split(".")[0], "muted")] if self._hovered and self.axis else []
