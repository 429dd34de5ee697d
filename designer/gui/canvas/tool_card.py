"""A card of controls at the foot of the canvas, which shows while one tool is in hand."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent

from designer.gui.canvas.canvas import Canvas
from designer.gui.canvas.popups import Card
from designer.gui.canvas.tools import Tool

_GAP = 6


class ToolCard(Card):
    def __init__(self, canvas: Canvas, tool: Tool) -> None:
        super().__init__(canvas)
        self._canvas: Canvas = canvas
        self._tool = tool
        canvas.tool_changed.connect(self.refresh)
        canvas.installEventFilter(self)

    def refresh(self) -> None:
        self.setVisible(self._canvas.tool is self._tool)
        self.lower()  # Under the box that a value is typed in.
        self.place()

    def accept(self) -> None:
        """Enter was pressed in one of its controls."""

    def place(self) -> None:
        room = self._canvas.size()
        self.resize(self.sizeHint().boundedTo(room))
        self.move((room.width() - self.width()) // 2, room.height() - self.height() - _GAP)
        if not self.isHidden():
            self._canvas.covered_at_foot = self.height() + _GAP

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.place()
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.place()
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys stop here, or what is typed in a field would also reach the canvas."""
        if event.key() == Qt.Key.Key_Escape:
            self._canvas.use_tool("select")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.accept()
