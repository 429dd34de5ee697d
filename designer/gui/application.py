"""The Qt application, which hears of the files that the macOS Finder wants opened."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from designer.files.suffixes import is_design


class Application(QApplication):
    design_wanted = Signal()

    def __init__(self) -> None:
        # Kept, because the Finder may ask before there is a window.
        self.wanted_design: Path | None = None
        super().__init__(["aisle-designer"])

    def event(self, event: QEvent) -> bool:
        # macOS also sends each argument of the command line, such as Python's own script.
        if isinstance(event, QFileOpenEvent) and is_design(path := Path(event.file())):
            self.wanted_design = path
            self.design_wanted.emit()
            return True
        return super().event(event)


def application() -> QCoreApplication:
    return QApplication.instance() or Application()
