"""Widgets that float over the canvas."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from designer.gui.widgets.basics import Label, Tone, column

_SECONDS_SHOWN = 10


class Card(QFrame):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.setFrameShape(QFrame.Shape.Box)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()


class Banner(Card):
    """Says why an edit was refused, or what else it did, without stopping the user."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self.label = Label(tone="bad", bold=True, wrap=True)
        self.setLayout(column(self.label, margin=8))
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._timer = QTimer(self, singleShot=True, interval=1000 * _SECONDS_SHOWN)
        self._timer.timeout.connect(self.hide)

    def say(self, text: str, tone: Tone = "bad") -> None:
        self.label.say(text, tone)
        self.setForegroundRole(self.label.foregroundRole())
        width = min(
            self.label.fontMetrics().horizontalAdvance(text) + 24, self._canvas.width() - 60
        )
        self.setGeometry((self._canvas.width() - width) // 2, 24, width, self.heightForWidth(width))
        self.show()
        self._timer.start()


class ValuePopup(Card):
    """Takes one typed value. It stays open while the value is refused."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._label = Label(tone="muted")
        self.field = QLineEdit()
        self._accept: Callable[[str], bool] = lambda _text: True
        self.setLayout(column(self._label, self.field, margin=8, gap=4))
        self.field.installEventFilter(self)

    def ask(
        self,
        label: str,
        text: str,
        near: QPointF,
        accept: Callable[[str], bool],
        is_begun: bool = False,
    ) -> None:
        """Opens the box. If `is_begun`, typing continues `text` and does not replace it."""
        self._accept = accept
        self._label.say(label)
        self.field.setText(text)
        self.field.setModified(is_begun)
        self.field.setAccessibleName(label)
        if not is_begun:
            self.field.selectAll()
        self.adjustSize()
        room = self._canvas.size() - self.size()
        x, y = round(near.x()) - self.width() // 2, round(near.y()) + 14
        self.move(max(0, min(x, room.width())), max(0, min(y, room.height())))
        self.show()
        self.field.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.hide()
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        if event.key() not in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return False
        unchanged = event.key() == Qt.Key.Key_Escape or not self.field.isModified()
        if unchanged or self._accept(self.field.text()):
            self._canvas.setFocus()
            self.hide()
        return True
