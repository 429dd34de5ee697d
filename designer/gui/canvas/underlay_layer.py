"""Keeps the layout's underlay on the canvas. A file that cannot be read is only reported."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from designer.drawing.site import underlay_shape
from designer.files.underlay import Tracing, read_tracing
from designer.gui.canvas.view import PlanView
from designer.gui.file_keeper import choose_file
from designer.gui.widgets import ask
from designer.gui.workers import Worker
from designer.model import edits
from designer.model.parts import Underlay
from designer.model.units import tidy


class UnderlayLayer(QObject):
    troubled = Signal(str)
    added = Signal()

    def __init__(self, view: PlanView) -> None:
        super().__init__(view)
        self._view, self._document = view, view.document
        self._shown: Underlay | None = None
        self._file: str | None = None
        self._tracing: Tracing | None = None
        self._loader, self._adder = Worker(self), Worker(self)
        self._loader.produced.connect(self._take)
        self._loader.failed.connect(
            lambda text: self.troubled.emit(f"The underlay is not shown. {text}")
        )
        self._adder.produced.connect(self._add)
        self._adder.failed.connect(lambda text: ask(view.window(), text))
        self._document.changed.connect(self._follow)
        self._document.opened.connect(self._adder.cancel)
        self._follow()

    def choose(self) -> None:
        kinds = "Plans (*.png *.jpg *.jpeg *.dxf *.PNG *.JPG *.DXF)"
        if path := choose_file(self._view.window(), "Choose Underlay", kinds):
            self._adder.start(lambda progress: (path, read_tracing(path, progress)))

    def _add(self, read: tuple[Path, Tracing]) -> None:
        """As wide as the building to begin with. One that replaces a lost file takes its place."""
        path, tracing = read
        old, (left, front, right, _) = self._document.committed.underlay, self._document.plan.walls
        width = old.width if old else right - left
        placed = dict(old) if old else {"x": left, "y": front}
        sized = {
            "file": str(path),
            "width": width,
            "depth": tidy(width * tracing.size[1] / tracing.size[0]),
        }
        self._file, self._tracing, self._shown = str(path), tracing, None
        self.troubled.emit("")
        self._document.apply(
            "Add Underlay", partial(edits.changed, changes={"underlay": placed | sized})
        )
        self._follow()
        self.added.emit()

    def _follow(self) -> None:
        underlay = self._document.layout.underlay
        if (file := underlay.file if underlay else None) != self._file:
            self._file = file
            self._loader.cancel()
            self.troubled.emit("")
            self._take(None)
            if file is not None:
                self._loader.start(partial(read_tracing, Path(file)))
        elif underlay != self._shown:
            self._take(self._tracing)

    def _take(self, tracing: Tracing | None) -> None:
        self._tracing, self._shown = tracing, self._document.layout.underlay
        self._view.show_underlay(
            underlay_shape(self._shown, tracing) if tracing and self._shown else None
        )
