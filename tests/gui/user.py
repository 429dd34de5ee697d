"""Drives the window with real mouse and key events."""

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.document, self.canvas = window.document, window.canvas
        self.asked, self._answers = [], []
        self._watch = QTimer(window, interval=10)
        self._watch.timeout.connect(self._answer)
        self._watch.start()

    @property
    def layout(self):
        return self.document.layout

    def reads(self, key="dual_command"):
        return self.window.results.values[key].text()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)

    def pixel(self, place):
        return self.canvas.placement.point(place).toPoint()

    def mouse(self, act, at, *details, widget=None):
        """Through the window system, so that Qt does its own grabbing and focusing."""
        widget = widget or self.canvas
        spot = widget.mapTo(widget.window(), at if isinstance(at, QPoint) else self.pixel(at))
        act(widget.window().windowHandle(), *details, spot)

    def hover(self, place, widget=None):
        self.mouse(QTest.mouseMove, place, widget=widget)

    def click(self, place, modifiers=NONE, widget=None):
        self.hover(place, widget)
        self.mouse(QTest.mouseClick, place, LEFT, modifiers, widget=widget)

    def hold(self, start, end, button=LEFT):
        start, end = self.pixel(start), self.pixel(end)
        self.hover(start)
        self.mouse(QTest.mousePress, start, button, NONE)
        for step in range(1, 5):
            self.hover(start + (end - start) * (step / 4))
        return end

    def drag(self, start, end, button=LEFT):
        self.mouse(QTest.mouseRelease, self.hold(start, end, button), button, NONE)

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            QTest.keySequence(QApplication.focusWindow(), QKeySequence(shortcut))

    def push(self, button):
        QTest.mouseClick(button, LEFT)

    def type(self, field, text):
        if isinstance(field, str):
            for section in self.window.parameters.sections:
                if field in section.controls and not section.is_unfolded:
                    self.push(section.header)
            field = self.window.parameters.controls[field]
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def choose(self, choice, text):
        choice = self.window.parameters.controls[choice] if isinstance(choice, str) else choice
        for _ in range(choice.count()):
            if step := choice.findText(text) - choice.currentIndex():
                QTest.keyClick(choice, Qt.Key.Key_Down if step > 0 else Qt.Key.Key_Up)
        assert choice.currentText() == text

    def will_answer(self, *answers):
        """The buttons to press, or the paths to give, in the dialogs to come."""
        self._answers += answers

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            self.asked.append(dialog.text())
            wanted = self._answers.pop(0) if self._answers else None
            buttons = {button.text().replace("&", ""): button for button in dialog.buttons()}
            buttons.get(wanted, dialog.escapeButton()).click()
        elif isinstance(dialog, QFileDialog):
            if self._answers:
                dialog.findChild(QLineEdit).setText(str(self._answers.pop(0)))
                dialog.accept()
            else:
                dialog.reject()
        else:
            return
        QTimer.singleShot(0, self.window, lambda: self.window.activateWindow())

    def close(self):
        self._answers = ["Discard"]
        if dialog := QApplication.activeModalWidget():
            dialog.reject()
        assert self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
