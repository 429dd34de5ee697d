"""Starting the window, and surviving errors that nobody expected."""

import contextlib
import gc
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from designer.gui.application import Application, application
from designer.gui.error_log import log_error
from designer.gui.shell.window import MainWindow
from designer.gui.widgets.basics import APP_NAME, ask
from designer.gui.widgets.theme import prepare_look
from designer.gui.workers import leave_workers_behind
from designer.model.layout import Layout


class ErrorReporter:
    """As `sys.excepthook`, it logs an error, autosaves, tells the user and carries on."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._told: set[str] = set()

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        # An error while painting comes back on every frame, and must not bury the window.
        if details in self._told:
            return
        self._told.add(details)
        whereabouts = log_error(details)
        with contextlib.suppress(Exception):
            self._window.files.autosave.write()
        text = (
            "Something went wrong inside Aisle Designer. Your design is still open, and you can "
            f"save it as usual.\n\n{whereabouts}"
        )
        QTimer.singleShot(0, self._window, lambda: ask(self._window, text, details=details))


def _collect_garbage_on_this_thread(window: MainWindow) -> None:
    """Qt crashes if a worker thread's collection happens to destroy a widget."""
    gc.freeze()
    gc.disable()

    def collect() -> None:
        if not QApplication.mouseButtons():
            gc.collect()

    timer = QTimer(window, interval=3000)
    timer.timeout.connect(collect)
    timer.start()


def _open_what_the_finder_sends(app: Application, window: MainWindow) -> None:
    timer = QTimer(window, singleShot=True, interval=100)

    def open_wanted() -> None:
        if QApplication.activeModalWidget():  # A dialog is about the design that is open now.
            timer.start()
            return
        path, app.wanted_design = app.wanted_design, None
        if path and path != window.document.path:
            window.files.open(path)

    timer.timeout.connect(open_wanted)
    app.design_wanted.connect(timer.start)
    timer.start()


def create_window(layout: Layout | None = None, path: Path | None = None) -> MainWindow:
    application()
    QApplication.setApplicationName(APP_NAME)
    QApplication.setDesktopFileName("aisle-designer")
    prepare_look()
    # By default, the window would wait 5 ms each time that a worker holds the interpreter.
    sys.setswitchinterval(0.0002)
    window = MainWindow(layout, path)
    window.show()
    return window


def run_window(window: MainWindow) -> int:
    sys.excepthook = ErrorReporter(window)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _collect_garbage_on_this_thread(window)
    QTimer.singleShot(0, window, window.files.offer_recovery)
    if isinstance(app := application(), Application):
        _open_what_the_finder_sends(app, window)
    return leave_workers_behind(QApplication.exec())
