"""A progress bar and a cancel button, shown while any of some workers is busy."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from designer.gui.widgets.basics import Label, icon_button, row
from designer.gui.workers import Worker


class Activity(QWidget):
    cancelled = Signal()

    def __init__(self, text: str, *workers: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self._workers: list[Worker] = []
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(90, 8)
        self.stop = icon_button("stop", "Cancel", self.cancel)
        self.setLayout(row(Label(text), self.bar, self.stop))
        for worker in workers:
            self.watch(worker)
            worker.progressed.connect(self._show_progress)
        self._follow()

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self._workers)

    def watch(self, worker: Worker) -> None:
        self._workers.append(worker)
        worker.busy_changed.connect(self._follow)

    def _follow(self) -> None:
        self._show_progress(0.0)
        self.setVisible(self.busy)

    def _show_progress(self, share: float) -> None:
        # With no range the bar just moves, until the job can tell how far it is.
        self.bar.setMaximum(100 if share else 0)
        self.bar.setValue(round(100 * share))

    def cancel(self) -> None:
        for worker in self._workers:
            worker.cancel()
        self.cancelled.emit()
