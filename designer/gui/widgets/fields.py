"""A field for typed values. It reads any locale, and never writes a displayed value back."""

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QValidator, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox


class Field(QAbstractSpinBox):
    typed = Signal(str)
    stepped = Signal(int)

    def __init__(self, name: str, steps: bool = True, blank: str = "") -> None:
        super().__init__()
        self._shown, self._steps, self._blank = "", steps, blank
        self.setAccessibleName(name)
        self.lineEdit().setPlaceholderText(blank)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        if not steps:
            self.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
        self.editingFinished.connect(self.finish)

    def show_text(self, text: str | None) -> None:
        """None means that the selected things have different values."""
        self.lineEdit().setPlaceholderText("mixed" if text is None else self._blank)
        text = text or ""
        if text != self._shown:
            self._shown = text
            self._restore()

    def finish(self) -> None:
        """Hand over what was typed. If it is refused, the last good value comes back."""
        if (text := self.text()) != self._shown:
            self._restore()
            self.typed.emit(text)

    def _restore(self) -> None:
        self.lineEdit().setText(self._shown)
        if not self.hasFocus():
            self.lineEdit().setCursorPosition(0)

    def validate(self, input: str, pos: int) -> tuple[QValidator.State, str, int]:
        return QValidator.State.Acceptable, input, pos

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        flags = QAbstractSpinBox.StepEnabledFlag
        return flags.StepUpEnabled | flags.StepDownEnabled if self._steps else flags.StepNone

    def stepBy(self, steps: int) -> None:
        self.finish()
        self.stepped.emit(steps)

    def sizeHint(self) -> QSize:
        return QSize(96, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(60, super().minimumSizeHint().height())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            # With nothing half typed, Undo belongs to the design and not to this field.
            keys = QKeySequence.StandardKey
            if self.text() == self._shown and (
                event.matches(keys.Undo) or event.matches(keys.Redo)
            ):
                event.ignore()
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self._restore()
        else:
            super().keyPressEvent(event)
