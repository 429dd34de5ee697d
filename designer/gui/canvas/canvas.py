"""The canvas: mouse and keyboard turned into edits, through the tool in hand."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QKeyEvent, QMouseEvent

from designer.drawing.shapes import Polygons, Shape, regular, round_step
from designer.editing.refs import UNDERLAY, is_locked
from designer.editing.snapping import Guides, Snapper, guides_of
from designer.gui.canvas import add_tools, measuring_tools, outline_tools, overlays
from designer.gui.canvas.popups import Banner, ValuePopup
from designer.gui.canvas.rack_tool import RackTool
from designer.gui.canvas.route_tool import RouteTool
from designer.gui.canvas.select_tool import SelectTool
from designer.gui.canvas.tools import Tool
from designer.gui.canvas.traced_lines import TracedLines
from designer.gui.canvas.view import PlanView
from designer.gui.document import selection_commands
from designer.gui.document.position_guide import PositionGuide
from designer.gui.document.state import Document
from designer.gui.items.base import Move
from designer.gui.items.finding import grips_of, movable_items
from designer.gui.widgets.actions import ARROWS
from designer.model.errors import InputError
from designer.model.geometry import Box, Point, point
from designer.model.quantities import in_screen_words
from designer.render.painter import ShapePainter

_Key = Qt.Key
_Modifier = Qt.KeyboardModifier
_Cursor = Qt.CursorShape
_CURSORS = {"x": _Cursor.SplitHCursor, "y": _Cursor.SplitVCursor, "both": _Cursor.SizeAllCursor}
_NO_SNAP = _Modifier.AltModifier | _Modifier.ControlModifier
_LARGE_NUDGE = 5
# A click wobbles by a pixel or two, and must not move what it selects.
_LEAST_DRAG = 3
_SNAP_REACH = 7.0  # dots
_LEAST_SNAP_STEP = 4.0  # dots


class Canvas(PlanView):
    hinted = Signal(str)
    tool_changed = Signal(str)
    menu_wanted = Signal(object)

    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__(document)
        self._guide = guide
        self.traced = TracedLines()
        self.select_tool = SelectTool(document, guide)
        self.paste_tool = add_tools.PasteTool(document)
        self.calibrate_tool = measuring_tools.CalibrateTool(document, self._ask_later, self.fit)
        self.tools: dict[str, Tool] = {
            "select": self.select_tool,
            "wall": outline_tools.WallTool(document, self.traced.shape_at),
            "door": add_tools.DoorTool(document),
            "block": add_tools.BlockTool(document),
            "rack": RackTool(document),
            "aisle": add_tools.AisleTool(document),
            "cross": add_tools.CrossAisleTool(document),
            "obstacle": outline_tools.ObstacleTool(document, self.traced.shape_at),
            "staging": outline_tools.StagingTool(document, self.traced.shape_at),
            "measure": measuring_tools.MeasureTool(document),
            "dimension": measuring_tools.DimensionTool(document),
            "note": measuring_tools.NoteTool(document, self._ask_later),
            "route": RouteTool(document),
            "calibrate": self.calibrate_tool,
            "straighten": measuring_tools.StraightenTool(document),
            "paste": self.paste_tool,
        }
        self.tool: Tool = self.select_tool
        self.banner = Banner(self)
        self.popup = ValuePopup(self)
        self.covered_at_foot = 0  # By the tool's card, in pixels.
        self.spotlight: Box | None = None
        self.snapper: Snapper | None = None
        self._site_guides: tuple[object, list[Guides]] = (None, [])
        self._pointer = QPointF()
        self._pressed_at: Point | None = None
        self._dragging = self._panning = self._space_held = self._by_keyboard = False
        self.layers += [lambda dot: self.tool.shapes(dot), self._aids]
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Warehouse drawing")
        for signal in (document.measured, document.selected, guide.changed):
            signal.connect(self.update)
        document.refused.connect(self.banner.say)
        document.remarked.connect(partial(self.banner.say, tone="plain"))
        document.settled.connect(self._drop_gesture)
        document.opened.connect(partial(self.use_tool, "select"))

    def use_tool(self, name: str) -> None:
        self._pressed_at = self.snapper = None
        self.tool.reset()
        self.tool = self.tools[name]
        self.covered_at_foot = 0
        self.tool_changed.emit(name)
        self.setFocus()
        self._show_state()

    def follow_pointer(self) -> None:
        """As if the pointer had just moved to where it is."""
        self.tool.hover(self._move(_Modifier.NoModifier))
        self._show_state()

    def point_out(self, place: Box) -> None:
        self.spotlight = place
        self.show_place(place)

    def select_next(self, step: int) -> None:
        self.use_tool("select")
        if not (items := movable_items(self.document.layout)):
            return
        selection = self.document.selection
        number = items.index(selection) + step if selection in items else min(step, 0)
        item = items[number % len(items)]
        self.document.select(item)
        self.hinted.emit(f"{item.readout(self.document.layout)}. Arrow keys move it, Enter types.")

    def type_value(self) -> None:
        document = self.document
        layout, item = document.layout, document.selection
        if not item or is_locked(layout, item.ref) or not (entry := item.entry(layout)):
            return

        def accept(text: str) -> bool:
            edit = partial(item.typed, text=text, keep_capacity=document.keep_capacity)
            return document.apply(f"Change {item.noun}", edit)

        centre = item.outlines(layout, self.placement.dot)[0].mean(axis=0)
        self.popup.ask(*entry, self.placement.point(point(centre)), accept)

    def _type_for_tool(self, label: str, first_key: str) -> None:
        def accept(text: str) -> bool:
            try:
                done = self.tool.typed(text)
            except InputError as error:
                self.banner.say(in_screen_words(error))
                return False
            self._after_tool(done, _Modifier.NoModifier)
            return True

        self.popup.ask(label, first_key, self._pointer, accept, is_begun=True)

    def _ask_later(self, label: str, text: str, near: Point, accept: Callable[[str], bool]) -> None:
        """Asks for a value once the tool is put down, since that would take the focus away."""
        ask = partial(self.popup.ask, label, text, self.placement.point(near), accept)
        QTimer.singleShot(0, self, ask)

    def _drop_gesture(self) -> None:
        """Undo, or any other edit, ends a drag: what it held may be gone."""
        self._pressed_at = self.spotlight = self.snapper = None
        self.banner.hide()
        self.popup.hide()
        self.tool.forget()

    def _move(self, modifiers: Qt.KeyboardModifier) -> Move:
        now = self.placement.place(self._pointer)
        dot = self.placement.dot
        key = self.document.committed, self.document.committed_plan, tuple(self.tool.carried)
        if self._site_guides[0] != key:
            self._site_guides = key, guides_of(*key)
        traced = [] if UNDERLAY in self.tool.carried else [self.traced.guides]
        guides = [*self._site_guides[1], *traced]
        if isinstance(self.tool, measuring_tools.UnderlayTool):
            guides = [self.traced.exact_guides]
        snapper = Snapper(guides, _SNAP_REACH * dot, round_step(_LEAST_SNAP_STEP * dot))
        self.snapper = None if modifiers & _NO_SNAP else snapper
        shift_held = bool(modifiers & _Modifier.ShiftModifier)
        return Move(
            self._pressed_at or now, now, dot, self.snapper, self.document.keep_capacity, shift_held
        )

    def _show_state(self) -> None:
        if self._panning or self._space_held:
            cursor = _Cursor.ClosedHandCursor if self._panning else _Cursor.OpenHandCursor
        elif self.tool is self.select_tool:
            cursor = _CURSORS.get(self.tool.axis or "", _Cursor.ArrowCursor)
        else:
            cursor = _Cursor.CrossCursor
        if cursor != self.cursor().shape():
            self.setCursor(cursor)
        self.hinted.emit(self.tool.hint)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        self._by_keyboard = False
        self.spotlight = None
        if event.button() == Qt.MouseButton.MiddleButton or self._space_held:
            self._panning = self._pressed_at is None
        elif event.button() == Qt.MouseButton.LeftButton:
            move = self._move(event.modifiers())
            self._dragging = False
            self.tool.press(move)
            self._pressed_at = move.now
        self._show_state()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.popup.isVisible() and self.tool is not self.select_tool:
            return  # A typed length goes the way that the pointer was.
        step = event.position() - self._pointer
        self._pointer = event.position()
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
            move = self._move(event.modifiers())
            self._pressed_at = None
            self._after_tool(self.tool.release(move), event.modifiers())
        self._panning = False
        self._show_state()

    def _after_tool(self, done: bool, modifiers: Qt.KeyboardModifier) -> None:
        if done and not (self.tool.repeats and modifiers & _Modifier.ShiftModifier):
            self.use_tool("select")
        self._show_state()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() == Qt.MouseButton.LeftButton
        if self.tool is not self.select_tool or self._space_held or not is_left:
            self.mousePressEvent(event)
            return
        self._pointer = event.position()
        self._pressed_at = None
        if self.select_tool.double_click(self._move(event.modifiers())):
            self.type_value()

    def leaveEvent(self, event: QEvent) -> None:
        if not (self._pressed_at or self.popup.isVisible()):
            self.snapper = None
            self.tool.leave()
            self._show_state()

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
            self.select_tool.point_at(self._move(_Modifier.NoModifier))
        self.menu_wanted.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() != QEvent.Type.KeyRelease:
            is_the_tools = self.tool.takes_key(_Key(event.key()))
            is_shortcut = event.type() == QEvent.Type.ShortcutOverride
            if is_shortcut and (is_the_tools or self._starts_typing(event)):
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and is_the_tools:
                if event.key() == _Key.Key_Backspace:  # Letting go must not then add a point.
                    self._pressed_at = None
                self.tool.key(_Key(event.key()))
                self._show_state()
                return True
        return super().event(event)

    def _starts_typing(self, event: QKeyEvent) -> bool:
        is_number = bool(event.text()) and event.text() in "0123456789.-"
        is_busy = event.modifiers() & _NO_SNAP or self._pressed_at
        return is_number and not is_busy and bool(self.tool.typing_label())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = _Key(event.key())
        selecting = self.tool is self.select_tool
        if key == _Key.Key_Space:
            self._space_held = True
        elif key == _Key.Key_Escape:
            if selecting and not self._pressed_at:
                self.document.select()
            self.spotlight = None
            self.use_tool("select")
        elif self._pressed_at:
            return
        elif self._starts_typing(event):
            self._type_for_tool(self.tool.typing_label() or "", event.text())
        elif key in ARROWS:
            size: float = _LARGE_NUDGE if event.modifiers() & _Modifier.ShiftModifier else 1
            size /= 10 if selecting and event.modifiers() & _NO_SNAP else 1
            self._arrow((ARROWS[key][0] * size, ARROWS[key][1] * size), event.modifiers())
            return
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            if selecting:
                self.type_value()
            else:
                self._enter(event.modifiers())
        else:
            super().keyPressEvent(event)
            return
        self._show_state()

    def _enter(self, modifiers: Qt.KeyboardModifier) -> None:
        """Enter clicks where the arrow keys have put the pointer, or else finishes the tool."""
        move = self._move(modifiers)
        done = Tool.finish(self.tool, move) if self._by_keyboard else self.tool.finish(move)
        self._after_tool(done, modifiers)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == _Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
            self._show_state()

    def _arrow(self, steps: Point, modifiers: Qt.KeyboardModifier) -> None:
        """Moves the tool's pointer, or else the selection, or else the view."""
        document = self.document
        way = QPointF(steps[0], -steps[1])
        if self.tool is not self.select_tool:
            area = QRectF(self.rect())
            start = self._pointer if self._by_keyboard else area.center()
            if area.contains(moved := start + way * 8):
                self._pointer, self._by_keyboard = moved, True
            self.tool.hover(self._move(modifiers & ~_Modifier.ShiftModifier))
            self._show_state()
        elif not document.items:
            self.pan(way * -30)
        elif selection_commands.nudge(document, steps) and document.selection:
            self.hinted.emit(document.selection.readout(document.layout))

    def _aids(self, dot: float) -> list[Shape]:
        """Grips, the best place for a cross aisle, what snapped, and the keyboard's pointer."""
        layout = self.document.layout
        curve = self._guide.curve
        slider = self._guide.slider
        shapes: list[Shape] = []
        if self.tool is self.select_tool:
            if curve and slider and self._guide.is_current:
                shapes += overlays.best_position(slider.line(layout, curve.best), dot)
            shapes += overlays.grip_shapes(layout, grips_of(layout, self.document.items), dot)
        elif self._by_keyboard:
            ring = regular(self.placement.place(self._pointer), 6 * dot)
            shapes.append(Polygons(ring, None, "ink", 1.5))
        shapes += overlays.spotlight(self.spotlight, dot) if self.spotlight else []
        if self.snapper:
            right_edge = self.placement.place(QPointF(self.width(), 0))[0]
            shapes += overlays.snap_marks(self.snapper.marks, dot, right_edge)
        return shapes

    def paint_notes(self, painter: ShapePainter) -> None:
        note = [line for line in self.tool.note() if line[0]]
        if note and not (self._panning or self.popup.isVisible()):
            area = QRectF(self.rect()).adjusted(overlays.RULER + 2, overlays.RULER + 2, 0, 0)
            area.setBottom(area.bottom() - self.covered_at_foot)
            # A route's lengths keep to a corner, clear of the route itself.
            cornered = isinstance(self.tool, RouteTool) and len(note) > 1
            near = area.topRight() + QPointF(14, -18) if cornered else self._pointer
            painter.paint(*overlays.note_shapes(note, near, area))
