"""Runs exports in the background, and shows their progress in the status bar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QImage
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from designer.drawing.chart_data import Chart
from designer.drawing.heat import HeatKind
from designer.export import exporting
from designer.export.sheet import DrawingOptions, Subject, drawing_sheet
from designer.export.writers import page_image
from designer.gui.document.file_keeper import choose_target, finish_typing
from designer.gui.document.state import Document
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import ask
from designer.gui.widgets.flat_buttons import Link
from designer.gui.workers import Worker
from designer.model.progress import Progress

FILE_KINDS = {
    ".pdf": "PDF",
    ".svg": "SVG",
    ".png": "PNG picture",
    ".dxf": "DXF for CAD",
    ".xlsx": "Excel workbook",
    ".csv": "CSV table",
    ".gif": "GIF animation",
}


class Exporter(Activity):
    reported = Signal(str)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__("Exporting", parent=window)
        self._document = document
        self._written = Path()
        self.open_link = Link("Open it", self._open_written, "In the program for that kind of file")

    def _open_written(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._written))

    def _announce(self, path: Path) -> None:
        self._written = path
        self.reported.emit(f"Wrote {path}")
        self.open_link.show()

    def export(
        self,
        title: str,
        suffix: str,
        write: Callable[[Path, Progress], None],
        parent: QWidget | None = None,
    ) -> bool:
        """Asks where, then starts writing. Returns False if the user backs out."""
        parent = parent or self.window()
        name = f"{self._document.committed.name} {title.lower()}"
        if not (path := choose_target(parent, f"Export {title}", name, FILE_KINDS[suffix], suffix)):
            return False
        worker = self.start(partial(write, path))
        worker.produced.connect(lambda: self._announce(path))
        return True

    def start(self, job: Callable[[Progress], object]) -> Worker:
        worker = Worker(self)
        worker.failed.connect(lambda text: ask(QApplication.activeWindow(), text))
        worker.finished.connect(worker.stop)
        self.watch(worker)
        worker.start(job)
        return worker

    def may_stop(self) -> bool:
        question = "An export is still being written. Stop it and quit?"
        return not self.busy or ask(self.window(), question, "&Quit", "Cancel") == "&Quit"

    def copy_drawing(self, heat: HeatKind | None) -> None:
        layout = self._document.committed
        options = DrawingOptions("A4", heat=heat)

        def draw(progress: Progress) -> QImage:
            return page_image(drawing_sheet(Subject.of(layout, options, progress), options), 2400)

        worker = self.start(draw)
        worker.produced.connect(lambda image: QApplication.clipboard().setImage(image))
        worker.produced.connect(lambda: self.reported.emit("Copied the drawing."))

    def export_report(self, suffix: str) -> None:
        finish_typing()
        self.export("Report", suffix, partial(exporting.export_report, [self._document.committed]))

    def export_chart(self, chart: Chart, suffix: str) -> None:
        self.export("Plot", suffix, partial(exporting.export_chart, chart))

    def show_chart_menu(self, chart: Chart, at: QPoint) -> None:
        menu = QMenu(self.window())
        for suffix in exporting.CHART_SUFFIXES:
            text = f"Export Plot as {suffix[1:].upper()}…"
            menu.addAction(text, partial(self.export_chart, chart, suffix))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(at)
