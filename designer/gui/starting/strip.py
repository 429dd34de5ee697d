"""The offers above the drawing when the window opens with no file."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from designer.gui.widgets.basics import Label, column, icon_button, row
from designer.gui.widgets.flat_buttons import FlatButton
from designer.gui.widgets.theme import colours, icon, ui_font

_ICON = 20
_ROOM_FOR_ABOUT = 150


class Offer(NamedTuple):
    name: str
    about: str
    icon: str
    run: Callable[[], object]


class OfferButton(FlatButton):
    """With room, it has a second line. Without, its picture goes above its name."""

    def __init__(self, offer: Offer) -> None:
        super().__init__(offer.name, offer.run, offer.about)
        self._about, self._icon = offer.about, icon(offer.icon)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(_ROOM_FOR_ABOUT, 46)

    def paint_face(self, painter: QPainter) -> None:
        shades, ink = colours(), painter.pen()
        painter.setPen(QColor(shades["grid"]))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
        painter.setPen(ink)
        mode = QIcon.Mode.Normal if self.isEnabled() else QIcon.Mode.Disabled
        if self.width() < _ROOM_FOR_ABOUT:
            spot = QRect((self.width() - _ICON) // 2, 5, _ICON, _ICON)
            painter.setFont(ui_font(11))
            painter.drawText(
                QRect(0, 26, self.width(), 16), Qt.AlignmentFlag.AlignCenter, self.text()
            )
        else:
            spot = QRect(9, 13, _ICON, _ICON)
            painter.setFont(ui_font(12, bold=True))
            painter.drawText(36, 20, self.text())
            painter.setFont(ui_font(11))
            painter.setPen(QColor(shades["muted"]))
            room, way = self.width() - 40, Qt.TextElideMode.ElideRight
            painter.drawText(36, 35, painter.fontMetrics().elidedText(self._about, way, room))
        self._icon.paint(painter, spot, mode=mode)


class StartStrip(QWidget):
    def __init__(self, offers: Sequence[Offer]) -> None:
        super().__init__()
        self.buttons = {offer.name: OfferButton(offer) for offer in offers}
        self.close_button = icon_button("close", "Hide the ways to start", self.hide)
        self.close_button.setAutoRaise(True)
        self.close_button.setIconSize(QSize(13, 13))
        self.close_button.setFixedSize(20, 20)
        words = Label("Drag the middle aisle below, drop your files here, or start from:")
        words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        buttons = row(*((each, 1) for each in self.buttons.values()), gap=4)
        self.setLayout(column(row((words, 1), self.close_button), buttons, gap=2))
        self.setContentsMargins(8, 3, 6, 7)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
