"""Keeps the layout's underlay on the canvas. A file that cannot be read is only reported."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog

from designer.drawing.annotations import underlay_shape
from designer.files.underlay import read_tracing
from designer.files.underlay.tracing import Tracing
from designer.gui.canvas.calibrate_card import CalibrateCard
from designer.gui.canvas.canvas import Canvas
from designer.gui.canvas.find_racks import FindRacksCard, FindRacksTool
from designer.gui.canvas.measuring_tools import UnderlayTool
from designer.gui.document.file_keeper import choose_file
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import ask
from designer.gui.workers import Worker
from designer.model.annotations import Underlay
from designer.model.describe import one_line
from designer.model.progress import Progress
from designer.model.units import tidy

_SUFFIXES = ("pdf", "dxf", "dwg", "png", "jpg", "jpeg", "tif", "tiff")


def _with_lines(tracing: Tracing, file: str, page: int, progress: Progress) -> Tracing:
    from designer.files.underlay.sheet_lines import with_sheet_lines  # It is slow to load.

    return with_sheet_lines(tracing, Path(file), page, progress)


class UnderlayLayer(QObject):
    troubled = Signal(str)
    added = Signal()
    loaded = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._document = canvas.document
        self._shown: Underlay | None = None
        self._source: tuple[str, int] | None = None
        self.tracing: Tracing | None = None
        self._loader = Worker(self)
        self._adder = Worker(self)
        self._line_finder = Worker(self)
        self.calibrate_card = CalibrateCard(canvas, canvas.calibrate_tool)
        self.rack_finder = canvas.tools["find_racks"] = FindRacksTool(
            canvas, lambda: self.activity.busy
        )
        self.rack_card = FindRacksCard(canvas, self.rack_finder)
        self._loader.produced.connect(self._take_loaded)
        self._loader.failed.connect(
            lambda text: self.troubled.emit(f"The underlay is not shown. {text}")
        )
        self._adder.produced.connect(self._add)
        self._adder.failed.connect(lambda text: ask(canvas.window(), text))
        self._line_finder.produced.connect(self._take)
        for worker in (self._loader, self._line_finder):
            worker.finished.connect(self.rack_finder.look_again)
        self._line_finder.failed.connect(
            lambda text: self.troubled.emit(f"The underlay is not snapped to. {text}")
        )
        workers = self._loader, self._adder, self._line_finder
        self.activity = Activity("Loading underlay", *workers, parent=canvas)
        self.activity.cancelled.connect(self._note_cancelled)
        self._document.changed.connect(self._follow)
        self._document.settled.connect(self.rack_finder.look_again)
        self._document.opened.connect(self._adder.cancel)
        self._follow()

    def _note_cancelled(self) -> None:
        self.rack_finder.look_again()
        if self._source and not self.tracing:
            self.troubled.emit("The underlay is not shown. Loading was cancelled.")
        elif self.tracing and self.tracing.png and not self.tracing.sheet_lines:
            self.troubled.emit("The underlay is not snapped to. Finding its lines was cancelled.")

    def choose(self) -> None:
        kinds = " ".join(f"*.{suffix} *.{suffix.upper()}" for suffix in _SUFFIXES)
        if path := choose_file(self._canvas.window(), "Choose Underlay", f"Plans ({kinds})"):
            self.read(path)

    def show_page(self, page: int) -> None:
        if underlay := self._document.committed.underlay:
            self.read(Path(underlay.file), page)

    def read(self, path: Path, page: int | None = None) -> None:
        self._adder.start(lambda progress: (path, page, read_tracing(path, progress, page or 1)))

    def _add(self, read: tuple[Path, int | None, Tracing]) -> None:
        """Adds an underlay as wide as the building, or in the place of the one it replaces."""
        path, page, tracing = read
        if page is None and tracing.pages > 1:
            question = f"{one_line(path.name)} has {tracing.pages} pages. Which has the plan?"
            page, accepted = QInputDialog.getInt(
                self._canvas.window(), "Choose Page", question, 1, 1, tracing.pages
            )
            if accepted:
                self.read(path, page)
            return
        old = self._document.committed.underlay
        left, front, right, _ = self._document.plan.bounds
        width = old.width if old else right - left
        placed = dict(old) | {"hidden": False} if old else {"x": left, "y": front}
        depth = tidy(width * tracing.size[1] / tracing.size[0])
        if old and self.tracing and self.tracing.size == tracing.size and page:
            depth = old.depth  # Another page of the same size is stretched as this one is.
        sized = {"file": str(path), "page": page or 1, "width": width, "depth": depth}
        self._source = (str(path), page or 1)
        self._loader.cancel()
        self.tracing = tracing
        self._shown = None
        self.troubled.emit("")
        self._document.set_values("Add Underlay", {"underlay": placed | sized})
        self._follow()
        self._find_lines()
        self.added.emit()

    def _follow(self) -> None:
        underlay = self._document.layout.underlay
        if (source := (underlay.file, underlay.page) if underlay else None) != self._source:
            self._source = source
            self._loader.cancel()
            self._line_finder.cancel()
            self.troubled.emit("")
            self._take(None)
            if source:
                self._loader.start(partial(read_tracing, Path(source[0]), page=source[1]))
        elif underlay != self._shown:
            self._take(self.tracing)

    def _take_loaded(self, tracing: Tracing) -> None:
        self._take(tracing)
        self._find_lines()

    def _find_lines(self) -> None:
        """A PDF or a picture is shown at once, and is snapped to when this has finished."""
        self._line_finder.cancel()
        if self._source and self.tracing and self.tracing.png:
            self._line_finder.start(partial(_with_lines, self.tracing, *self._source))

    def _take(self, tracing: Tracing | None) -> None:
        self.tracing = tracing
        self._shown = self._document.layout.underlay
        visible = self._shown if self._shown and not self._shown.hidden else None
        self._canvas.traced.follow(visible, tracing)
        self._canvas.show_underlay(
            underlay_shape(visible, tracing) if tracing and visible else None
        )
        if tracing and tracing.warnings:
            self.troubled.emit(" ".join(tracing.warnings))
        self.calibrate_card.offer(tracing)
        if not visible and isinstance(self._canvas.tool, UnderlayTool | FindRacksTool):
            self._canvas.use_tool("select")
        self.loaded.emit()
