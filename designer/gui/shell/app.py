"""Starting the window, and surviving errors that nobody expected."""

import contextlib
import gc
import signal
import sys
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from designer.gui.document import storage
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
        log = storage.home() / "errors.log"
        with contextlib.suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("a", encoding="utf-8", errors="replace") as file:
                file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")
        with contextlib.suppress(Exception):
            self._window.files.autosave.write()
        text = (
            "Something went wrong inside Aisle Designer. Your design is still open, and you can "
            f"save it as usual.\n\nThe details are in {log}"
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


def create_window(layout: Layout | None = None, path: Path | None = None) -> MainWindow:
    if not QApplication.instance():
        QApplication(["aisle-designer"])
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
    return leave_workers_behind(QApplication.exec())
