"""Drives the window with real mouse and key events."""

import threading
from contextlib import contextmanager
from unittest.mock import patch

from PySide6.QtCore import QEvent, QLibraryInfo, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QListView, QMessageBox

from designer.gui.workers import Worker

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SHIFT, ALT = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.AltModifier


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

    @property
    def block(self):
        return self.layout.blocks[0]

    @property
    def checks(self):
        return " ".join(row.text() for row in self.window.results.checks.rows if row.isVisible())

    @property
    def note(self):
        """The words beside the pointer."""
        return " | ".join(text for text, _ in self.canvas.tool.note())

    @property
    def step(self):
        return self.document.history.undoText()

    def reads(self, key="dual_command"):
        return self.window.results.values[key].text()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)

    def settle(self):
        """Lets the widgets be laid out. Each pass of the event loop does one level of them."""
        for _ in range(10):
            QApplication.processEvents()

    @contextmanager
    def jobs_held(self):
        """Background jobs started within it begin only when it ends, however slow the machine."""
        released, run = threading.Event(), Worker._run

        def run_when_released(*arguments):
            released.wait()
            run(*arguments)

        with patch.object(Worker, "_run", run_when_released):
            try:
                yield
            finally:
                released.set()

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

    def glide(self, place, modifiers, buttons=Qt.MouseButton.NoButton):
        """A move with keys held, which QTest cannot make."""
        at = QPointF(place if isinstance(place, QPoint) else self.pixel(place))
        move = QMouseEvent(
            QEvent.Type.MouseMove, at, at, Qt.MouseButton.NoButton, buttons, modifiers
        )
        QApplication.sendEvent(self.canvas, move)

    def hold(self, start, end, button=LEFT, modifiers=NONE):
        start, end = self.pixel(start), self.pixel(end)
        self.hover(start)
        self.mouse(QTest.mousePress, start, button, modifiers)
        for step in range(1, 5):
            at = start + (end - start) * (step / 4)
            self.hover(at) if modifiers == NONE else self.glide(at, modifiers, button)
        return end

    def drag(self, start, end, button=LEFT, modifiers=NONE):
        self.mouse(QTest.mouseRelease, self.hold(start, end, button, modifiers), button, modifiers)

    def release(self, at):
        self.mouse(QTest.mouseRelease, at, LEFT, NONE)

    def enter(self, *texts):
        """Types each text wherever the focus is, and presses Enter."""
        for text in texts:
            for letter in text:
                QTest.keyClick(QApplication.focusWindow(), letter)
            self.press("Return")

    def command(self, key):
        action = self.window.commands[key]
        assert action.isEnabled()
        action.trigger()

    def dialog(self, command):
        self.command(command)
        dialog = QApplication.activeModalWidget()
        dialog.activateWindow()
        self.wait(dialog.isActiveWindow)
        return dialog

    def next_dialog(self):
        """The one that is open, or about to be. Questions are answered meanwhile."""

        def opened():
            dialog = QApplication.activeModalWidget()
            return None if isinstance(dialog, QMessageBox | QFileDialog) else dialog

        self.wait(opened)
        return opened()

    def accept_import(self):
        dialog = self.next_dialog()
        self.wait(dialog.import_button.isEnabled)
        self.push(dialog.import_button)

    def drop(self, *paths):
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(path) for path in paths])
        # Qt changed the type of the place in 6.12.
        at = (QPointF if QLibraryInfo.version().minorVersion() >= 12 else QPoint)(500, 300)
        copy = Qt.DropAction.CopyAction
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(self.window, kind(at, copy, files, LEFT, NONE))

    def come_back(self):
        self.window.activateWindow()
        self.wait(self.window.isActiveWindow)
        self.canvas.setFocus()

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            QTest.keySequence(QApplication.focusWindow(), QKeySequence(shortcut))

    def push(self, button):
        QTest.mouseClick(button, LEFT)

    def go_to(self, step):
        self.push(self.window.toolbar.strip.steps[step])
        self.settle()

    def control(self, key):
        """Clicks the step and the heading that a parameter is under, unless it is in view."""
        parameters = self.window.parameters
        section = parameters.section_of(key)
        if section.isHidden() and (steps := parameters.steps_of(section)):
            self.go_to(steps[0])
        if not section.is_unfolded:
            self.push(section.header)
        return parameters.controls[key]

    def type(self, field, text):
        if isinstance(field, str):
            field = self.control(field)
            assert field.isVisible()
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def choose(self, choice, text):
        choice = self.control(choice) if isinstance(choice, str) else choice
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
                # As typing would. Otherwise the file that was proposed is taken, if it exists.
                dialog.findChild(QListView, "listView").clearSelection()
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
