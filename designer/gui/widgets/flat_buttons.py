"""Buttons with no frame, painted in the theme's colours. A style sheet would slow every frame."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from designer.gui.widgets.theme import colours, ui_font

_CORNER = 5


class FlatButton(QAbstractButton):
    """Tinted under the pointer and while checked, and ringed while it has the focus."""

    def __init__(self, text: str, pressed: Callable[[], object], tip: str = "") -> None:
        super().__init__()
        self.setText(text)
        self.setToolTip(tip)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: pressed())

    def nextCheckState(self) -> None:
        """Its owner checks it, once what it stands for has happened."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance(self.text()) + 16, 22)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            shades = colours()
            is_pointed_at = self.underMouse() and self.isEnabled()
            if self.isChecked() or self.isDown() or is_pointed_at:
                is_strong = self.isChecked() or self.isDown()
                painter.setBrush(QColor(shades["interval" if is_strong else "hover"]))
            has_ring = self.hasFocus()
            painter.setPen(QPen(QColor(shades["accent"]), 1.5) if has_ring else Qt.PenStyle.NoPen)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), _CORNER, _CORNER)
            painter.setPen(QColor(shades[self.ink() if self.isEnabled() else "muted"]))
            self.paint_face(painter)

    def ink(self) -> str:
        return "ink"

    def paint_face(self, painter: QPainter) -> None:
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text())


class Pill(FlatButton):
    """One of a row of choices."""

    def __init__(self, text: str, pressed: Callable[[], object], tip: str = "") -> None:
        super().__init__(text, pressed, tip)
        self.setCheckable(True)

    def ink(self) -> str:
        return "ink" if self.isChecked() else "muted"


class Link(FlatButton):
    """A small action beside a sentence."""

    def __init__(self, text: str, pressed: Callable[[], object], tip: str = "") -> None:
        super().__init__(text, pressed, tip)
        self.setFont(ui_font(11, bold=True))
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return super().sizeHint() - QSize(6, 2)

    def ink(self) -> str:
        return "accent"
