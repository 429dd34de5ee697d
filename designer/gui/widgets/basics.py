"""Small widgets and dialogs. All of them show users' text as plain text."""

import html
from collections.abc import Callable, Mapping
from typing import Any, Literal

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from designer.drawing.reading_order import in_reading_order
from designer.gui.widgets.theme import icon, ui_font

APP_NAME = "Aisle Designer"
Tone = Literal["plain", "muted", "good", "bad"]
_TONES: dict[Tone, QPalette.ColorRole] = {
    "plain": QPalette.ColorRole.WindowText,
    "muted": QPalette.ColorRole.PlaceholderText,
    "good": QPalette.ColorRole.LinkVisited,
    "bad": QPalette.ColorRole.BrightText,
}


class Label(QLabel):
    def __init__(
        self,
        text: str = "",
        tone: Tone = "plain",
        size: int = 12,
        bold: bool = False,
        wrap: bool = False,
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setFont(ui_font(size, bold))
        self.setWordWrap(wrap)
        self.say(text, tone)

    def say(self, text: str, tone: Tone | None = None) -> None:
        self.setText(in_reading_order(text))
        if tone and self.foregroundRole() != _TONES[tone]:
            self.setForegroundRole(_TONES[tone])


class LabelSlot(QWidget):
    """Holds a label outside any layout, so that new text does not lay the whole dock out again."""

    def __init__(self, label: Label) -> None:
        super().__init__()
        self._label = label
        label.setParent(self)
        self.setFixedHeight(label.sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label.resize(event.size())


def plain_tip(text: str) -> str:
    """For a tool tip that wraps, and that shows users' text as text."""
    return f"<p>{html.escape(text)}</p>"


def as_sentence(reason: str) -> str:
    return f"{reason[:1].upper()}{reason[1:].rstrip('.')}."


class Choice(QComboBox):
    """A list of values and their names. It ignores the wheel until it has the focus."""

    def __init__(self, options: Mapping[Any, str], name: str = "") -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self._options: dict[Any, str] = {}
        self.offer(options)

    def offer(self, options: Mapping[Any, str]) -> None:
        if options != self._options:
            self._options = dict(options)
            self.clear()
            self.addItems(list(options.values()))

    @property
    def value(self) -> Any:
        return list(self._options)[self.currentIndex()] if self._options else None

    def choose(self, value: Any) -> None:
        self.setCurrentIndex(list(self._options).index(value) if value in self._options else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


def button(text: str, pressed: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tip)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: pressed())
    return made


def icon_button(name: str, tip: str, pressed: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setIcon(icon(name))
    made.setToolTip(tip)
    made.setAccessibleName(tip)
    made.clicked.connect(lambda: pressed())
    return made


Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def _fill(box: QHBoxLayout | QVBoxLayout, parts: tuple[Part, ...], margin: int, gap: int) -> None:
    """`None` is empty space that stretches. `(part, n)` gives a part n shares of the spare room."""
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(gap)
    for entry in parts:
        part, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, stretch)
        else:
            box.addWidget(part, stretch)


def row(*parts: Part, margin: int = 0, gap: int = 6) -> QHBoxLayout:
    _fill(box := QHBoxLayout(), parts, margin, gap)
    return box


def column(*parts: Part, margin: int = 0, gap: int = 6) -> QVBoxLayout:
    _fill(box := QVBoxLayout(), parts, margin, gap)
    return box


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class WrappingRow(QWidget):
    """A row of wrapped text. A form may lay it out for its hinted width, and so cut a line off."""

    def __init__(self, layout: QLayout) -> None:
        super().__init__()
        self._box = layout
        self.setLayout(layout)

    def event(self, event: QEvent) -> bool:
        is_due = event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest)
        if is_due and self.hasHeightForWidth():
            self.setMinimumHeight(self._box.heightForWidth(self.width()))
            self._box.setGeometry(self.rect())  # Qt sends no second resize from within the first.
        return super().event(event)


def scrolling(content: QWidget, least_width: int) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setMinimumWidth(least_width)
    return area


def ask(parent: QWidget | None, text: str, *answers: str, details: str = "") -> str:
    """Returns the answer pressed. The first is the default, and Escape gives the last."""
    box = QMessageBox(parent)
    box.setWindowTitle(APP_NAME)
    box.setIcon(QMessageBox.Icon.Question if answers else QMessageBox.Icon.Warning)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    answers = answers or ("OK",)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    pressed = box.clickedButton()
    box.deleteLater()
    return answers[buttons.index(pressed) if pressed in buttons else -1]


class StatusLabel(Label):
    """One line, shortened in the middle where it has no room, so that it never widens a window."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideMiddle, self.width() + 1
        )
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)


def rule(upright: bool = False) -> QFrame:
    """A thin line between two groups."""
    line = QFrame()
    line.setFrameShape(QFrame.Shape.VLine if upright else QFrame.Shape.HLine)
    line.setFrameShadow(QFrame.Shadow.Plain)
    line.setForegroundRole(QPalette.ColorRole.Midlight)
    return line


def height_wanted(widget: QWidget, width: int) -> int:
    """With every change within it laid out first, which Qt would do a level at a time."""
    for box in reversed(widget.findChildren(QLayout)):
        if (owner := box.parentWidget()) and (owner is widget or owner.isVisibleTo(widget)):
            box.activate()
    wrapped = widget.heightForWidth(width)
    return wrapped if wrapped >= 0 else widget.sizeHint().height()


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    """The allowance is for the frame, which would push the lowest buttons off a small screen."""
    room = window.screen().availableSize() - QSize(8, 32)
    window.resize(QSize(width, height).boundedTo(room))
