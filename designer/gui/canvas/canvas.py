"""The canvas: mouse and keyboard turned into edits, through the tool in hand."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QKeyEvent, QMouseEvent

from designer.drawing.shapes import Polygons, Shape, regular
from designer.export.painter import ShapePainter
from designer.gui.actions import ARROWS
from designer.gui.canvas import add_tools, overlays, tools
from designer.gui.canvas.measuring_tools import CalibrateTool, RouteTool
from designer.gui.canvas.popups import Banner, ValuePopup
from designer.gui.canvas.view import PlanView
from designer.gui.document import Document
from designer.gui.items import movable_items
from designer.gui.items.base import Move
from designer.gui.position_guide import PositionGuide
from designer.model.geometry import Point, point

_Key, _Modifier, _Cursor = Qt.Key, Qt.KeyboardModifier, Qt.CursorShape
_CURSORS = {"x": _Cursor.SplitHCursor, "y": _Cursor.SplitVCursor, "both": _Cursor.SizeAllCursor}
_NO_SNAP = _Modifier.AltModifier | _Modifier.ControlModifier
_LARGE_NUDGE = 5
# A click wobbles by a pixel or two, and must not move what it selects.
_LEAST_DRAG = 3


class Canvas(PlanView):
    hinted = Signal(str)
    tool_changed = Signal(str)
    menu_wanted = Signal(object)

    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__(document)
        self._guide = guide
        self.tools: dict[str, tools.Tool] = {
            "select": tools.SelectTool(document, guide),
            "aisle": add_tools.AddAisleTool(document),
            "cross": add_tools.AddCrossAisleTool(document),
            "door": add_tools.AddDoorTool(document),
            "obstacle": add_tools.AddObstacleTool(document),
            "route": RouteTool(document),
            "calibrate": CalibrateTool(document, self._ask_later),
        }
        self.tool = self.tools["select"]
        self.banner, self.popup = Banner(self), ValuePopup(self)
        self._pointer = QPointF()
        self._pressed_at: Point | None = None
        self._dragging = self._panning = self._space_held = self._by_keyboard = False
        self.layers += [self._guides, lambda dot: self.tool.shapes(dot)]
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Warehouse drawing")
        for signal in (document.measured, document.selected, guide.changed):
            signal.connect(self.update)
        document.refused.connect(self.banner.say)
        document.settled.connect(self._drop_gesture)

    def use_tool(self, name: str) -> None:
        self._pressed_at = None
        self.tool.reset()
        self.tool = self.tools[name]
        self.tool_changed.emit(name)
        self.setFocus()
        self._show_state()

    def select_next(self, step: int) -> None:
        self.use_tool("select")
        items, selection = (
            movable_items(self.document.layout, self.document.plan),
            self.document.selection,
        )
        index = items.index(selection) + step if selection in items else min(step, 0)
        item = items[index % len(items)]
        self.document.select(item)
        self.hinted.emit(f"{item.readout(self.document.layout)}. Arrow keys move it, Enter types.")

    def delete_selection(self) -> None:
        document, item = self.document, self.document.selection
        if item and item.removable:
            edit = partial(item.removed, keep_capacity=document.keep_capacity)
            if document.apply(f"Delete {item.noun}", edit):
                document.select(None)

    def type_value(self) -> None:
        document, item = self.document, self.document.selection
        if not item or not (entry := item.entry(document.layout)):
            return
        outline = item.outlines(document.layout, document.plan, self.placement.dot)[item.index]

        def accept(text: str) -> bool:
            edit = partial(item.typed, text=text, keep_capacity=document.keep_capacity)
            return document.apply(f"Change {item.noun}", edit)

        self.popup.ask(*entry, self.placement.point(point(outline.mean(axis=0))), accept)

    def _ask_later(self, label: str, text: str, near: Point, accept: Callable[[str], bool]) -> None:
        """After the tool has been put down, which takes the focus."""
        QTimer.singleShot(
            0, self, partial(self.popup.ask, label, text, self.placement.point(near), accept)
        )

    def _drop_gesture(self) -> None:
        """Undo, or any other edit, ends a drag: what it held may be gone."""
        self._pressed_at = None
        self.banner.hide()
        self.popup.hide()
        self.tool.forget()

    def _move(self, modifiers: Qt.KeyboardModifier) -> Move:
        now, snap = self.placement.place(self._pointer), not modifiers & _NO_SNAP
        return Move(
            self._pressed_at or now, now, self.placement.dot, snap, self.document.keep_capacity
        )

    def _show_state(self) -> None:
        if self._panning or self._space_held:
            self.setCursor(_Cursor.ClosedHandCursor if self._panning else _Cursor.OpenHandCursor)
        elif self.tool is self.tools["select"]:
            self.setCursor(_CURSORS.get(self.tool.axis or "", _Cursor.ArrowCursor))
        else:
            self.setCursor(_Cursor.CrossCursor)
        self.hinted.emit(self.tool.hint)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer, self._by_keyboard = event.position(), False
        if event.button() == Qt.MouseButton.MiddleButton or self._space_held:
            self._panning = self._pressed_at is None
        elif event.button() == Qt.MouseButton.LeftButton:
            move, self._dragging = self._move(event.modifiers()), False
            self._panning = not self.tool.press(move)
            self._pressed_at = None if self._panning else move.now
        self._show_state()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step, self._pointer = event.position() - self._pointer, event.position()
        self._by_keyboard = False
        if self._panning:
            self.pan(step)
        elif self._pressed_at:
            travelled = (self._pointer - self.placement.point(self._pressed_at)).manhattanLength()
            self._dragging |= travelled >= _LEAST_DRAG
            if self._dragging:
                self.tool.drag(self._move(event.modifiers()))
        else:
            self.tool.hover(self._move(event.modifiers()))
        self._show_state()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at and event.button() == Qt.MouseButton.LeftButton:
            self._release(event.modifiers())
        self._panning = False
        self._show_state()

    def _release(self, modifiers: Qt.KeyboardModifier) -> None:
        move, self._pressed_at = self._move(modifiers), None
        if self.tool.release(move) and not modifiers & _Modifier.ShiftModifier:
            self.use_tool("select")

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self.tool is self.tools["select"] and self._pressed_at:
            self._pressed_at = None
            self.tool.reset()
            self.type_value()

    def leaveEvent(self, event: QEvent) -> None:
        if not self._pressed_at:
            self.tool.leave()
            self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
        if self._pressed_at:
            self._pressed_at = None
            self.tool.reset()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._pressed_at:
            return
        self.use_tool("select")
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self._pointer = QPointF(event.pos())
            self.tool.press(self._move(event.modifiers()))
            self.tool.reset()
        self.menu_wanted.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, selecting = _Key(event.key()), self.tool is self.tools["select"]
        if key == _Key.Key_Space:
            self._space_held = True
        elif key == _Key.Key_Escape:
            if selecting and not self._pressed_at:
                self.document.select(None)
            self.use_tool("select")
        elif self._pressed_at:
            return
        elif key in ARROWS:
            size = _LARGE_NUDGE if event.modifiers() & _Modifier.ShiftModifier else 1
            self._arrow((ARROWS[key][0] * size, ARROWS[key][1] * size), event.modifiers())
            return
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self.type_value() if selecting else self._release(event.modifiers())
        else:
            super().keyPressEvent(event)
            return
        self._show_state()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == _Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
            self._show_state()

    def _arrow(self, steps: Point, modifiers: Qt.KeyboardModifier) -> None:
        """Moves the tool's pointer, or else the selection, or else the view."""
        document, item, way = self.document, self.document.selection, QPointF(steps[0], -steps[1])
        if self.tool is not self.tools["select"]:
            area = QRectF(self.rect())
            start = self._pointer if self._by_keyboard else area.center()
            if area.contains(moved := start + way * 8):
                self._pointer, self._by_keyboard = moved, True
            self.tool.hover(self._move(modifiers))
            self._show_state()
        elif item and item.axis(document.layout):
            edit = partial(item.nudged, steps=steps, keep_capacity=document.keep_capacity)
            if document.apply(item.step, edit, series=item):
                self.hinted.emit(item.readout(document.layout))
        else:
            self.pan(way * -30)

    def _guides(self, dot: float) -> list[Shape]:
        document, curve = self.document, self._guide.curve
        shapes = overlays.grips(document.layout, document.plan, dot)
        if curve and document.cross_aisle is not None and self.tool is self.tools["select"]:
            shapes += overlays.best_position(document.layout, document.cross_aisle, curve.best, dot)
        if self._by_keyboard and self.tool is not self.tools["select"]:
            ring = regular(self.placement.place(self._pointer), 6 * dot)
            shapes.append(Polygons(ring, None, "ink", 1.5))
        return shapes

    def paint_notes(self, painter: ShapePainter) -> None:
        if not self._panning and (note := self.tool.note()):
            area = QRectF(self.rect()).adjusted(overlays.RULER + 2, overlays.RULER + 2, 0, 0)
            # A route's lengths keep to a corner, clear of the route itself.
            cornered = isinstance(self.tool, RouteTool) and len(note) > 1
            near = area.topRight() + QPointF(14, -18) if cornered else self._pointer
            painter.paint(*overlays.note_shapes(note, near, area))
