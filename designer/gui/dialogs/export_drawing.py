"""Export, copy or print the drawing, with a preview of the sheet."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMargins, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPageLayout, QPageSize, QPainter, QPaintEvent
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QApplication, QCheckBox, QDialog, QFormLayout, QSizePolicy, QWidget

from designer.drawing.heat import HEAT_NAMES
from designer.export.exporting import DRAWING_SUFFIXES, export_drawing
from designer.export.page import DOTS_A_MILLIMETRE, Page
from designer.export.scales import SHEETS, scale_text, standard_scales
from designer.export.sheet import DrawingOptions, Subject, blank_sheet, drawing_sheet, usual_sheet
from designer.export.writers import LEAST_PIXELS, MOST_PIXELS, page_image, paint_pages
from designer.gui.document import storage
from designer.gui.document.exporter import FILE_KINDS, Exporter
from designer.gui.widgets.basics import (
    Choice,
    Label,
    Tone,
    as_sentence,
    button,
    column,
    holder,
    resize_within_screen,
    row,
)
from designer.gui.widgets.fields import Field
from designer.gui.workers import Worker
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import Quantity

_PIXELS = Quantity("Picture width", "whole", LEAST_PIXELS, MOST_PIXELS, "pixels")
_PREVIEW_PIXELS = 1500
_KEEP_SHAPE = Qt.AspectRatioMode.KeepAspectRatio


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setMinimumSize(420, 320)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor("#8A939C"))
            if not self.image.isNull():
                ratio = self.devicePixelRatioF()
                room = self.size().shrunkBy(QMargins(12, 12, 12, 12)) * ratio
                shown = self.image.scaled(
                    room, _KEEP_SHAPE, Qt.TransformationMode.SmoothTransformation
                )
                area = QRectF(0, 0, shown.width() / ratio, shown.height() / ratio)
                area.moveCenter(QRectF(self.rect()).center())
                painter.drawImage(area.toRect(), shown)


class ExportDrawingDialog(QDialog):
    def __init__(
        self,
        layout: Layout,
        exporter: Exporter,
        printing: bool = False,
        change_from: Layout | None = None,
    ) -> None:
        super().__init__(exporter.window())
        self.setWindowTitle("Print Drawing" if printing else "Export Drawing")
        self._layout, self._exporter = layout, exporter
        self._subject: Subject | None = None
        self._pixels = DrawingOptions.pixels
        self.preview = Preview()
        self.status = Label(wrap=True)
        self.export_button = button("Export…", self._export)
        print_button = button("Print…", self._print)
        copy_button = button("Copy", self._copy, "Copy the sheet to the clipboard as a picture")
        self.buttons = [copy_button, print_button, self.export_button]
        (print_button if printing else self.export_button).setDefault(True)
        side = holder(column(self._form(), self.status, None, gap=12))
        side.setFixedWidth(270)
        closing = row(None, *self.buttons, button("Close", self.reject))
        body = row(side, (self.preview, 1), gap=12)
        self.setLayout(column((body, 1), closing, margin=12, gap=10))
        resize_within_screen(self, 1040, 620)
        self.worker = Worker(self)
        self.worker.produced.connect(self._show)
        self.worker.failed.connect(lambda reason: self._report(as_sentence(reason), "bad", False))
        if change_from in layout.pinned:
            self.change_from.choose(layout.pinned.index(change_from))
        self._recall()
        self._refresh()

    def _form(self) -> QFormLayout:
        units = self._layout.units
        scales = {
            scale: scale_text(scale, units) for scale in standard_scales(units) if scale < 13_000
        }
        self.choices = {
            "Format": Choice({suffix: FILE_KINDS[suffix] for suffix in DRAWING_SUFFIXES}),
            "Sheet": Choice({name: name for name in SHEETS}),
            "Orientation": Choice(
                {"auto": "Best fit", "landscape": "Landscape", "portrait": "Portrait"}
            ),
            "Scale": Choice({None: "Largest that fits", **scales}),
            "Heat map": Choice({None: "None", **HEAT_NAMES}),
        }
        self.choices["Sheet"].choose(usual_sheet(units))
        self.pixels = Field(_PIXELS.label, steps=False)
        self.route = QCheckBox("Show a sample route")
        self.pixels.typed.connect(self._take_pixels)
        self.underlay = QCheckBox("Show the underlay")
        self.underlay.setEnabled(self._layout.underlay is not None)
        for box in (self.route, self.underlay):
            box.clicked.connect(self._refresh)
        form = QFormLayout()
        for label, choice in self.choices.items():
            choice.setAccessibleName(label)
            choice.activated.connect(self._refresh)
            form.addRow(label, choice)
        names = {at: one_line(design.name) for at, design in enumerate(self._layout.pinned)}
        self.change_from = Choice({None: "None", **names}, "Change from")
        self.change_from.setToolTip("Show what stays, goes and is new, against a pinned design.")
        self.change_from.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.change_from.setEnabled(bool(names))
        self.change_from.activated.connect(self._refresh)
        form.addRow("Change from", self.change_from)
        form.addRow(_PIXELS.label, self.pixels)
        form.addRow("", self.route)
        form.addRow("", self.underlay)
        return form

    def _recall(self) -> None:
        settings = storage.settings()
        for label, choice in self.choices.items():
            choice.setCurrentText(str(settings.value(f"export/{label}")))
        self.route.setChecked(bool(settings.value("export/route", False, bool)))
        self._take_pixels(str(settings.value("export/pixels", self._pixels)))

    def _take_pixels(self, text: str) -> None:
        try:
            self._pixels = int(_PIXELS.read(_PIXELS.label, text, self._layout.scale))
            storage.settings().setValue("export/pixels", self._pixels)
        except InputError as error:
            self.status.say(f"{error}.", "bad")
        self.pixels.show_text(f"{self._pixels} pixels")

    @property
    def options(self) -> DrawingOptions:
        pinned = self.change_from.value
        return DrawingOptions(
            sheet=self.choices["Sheet"].value,
            orientation=self.choices["Orientation"].value,
            scale=self.choices["Scale"].value,
            heat=self.choices["Heat map"].value,
            route=self.route.isChecked(),
            pixels=self._pixels,
            underlay=self.underlay.isChecked(),
            change_from=None if pinned is None else self._layout.pinned[pinned],
        )

    def _refresh(self) -> None:
        settings = storage.settings()
        layout = self._layout
        options = self.options
        for label, choice in self.choices.items():
            settings.setValue(f"export/{label}", choice.currentText())
        settings.setValue("export/route", options.route)
        self.choices["Heat map"].setEnabled(not options.change_from)
        self.pixels.setEnabled(self.choices["Format"].value == ".png")

        def job(progress: Progress) -> tuple[Subject, QImage]:
            subject = Subject.of(layout, options, progress)
            return subject, page_image(drawing_sheet(subject, options), _PREVIEW_PIXELS)

        self._report("Drawing…", "muted", is_ready=False)
        self.worker.start(job)

    def _report(self, status: str, tone: Tone, is_ready: bool) -> None:
        self.status.say(status, tone)
        for pushed in self.buttons:
            pushed.setEnabled(is_ready)

    def _show(self, drawn: tuple[Subject, QImage]) -> None:
        self._subject, self.preview.image = drawn
        self.preview.update()
        scale = blank_sheet(self._subject, self.options).scale
        status = f"Scale {scale_text(scale, self._layout.units)}. Print at 100%."
        if self.choices["Format"].value == ".dxf":
            status = "DXF holds the plan alone, at full size."
        self._report(status, "muted", is_ready=True)

    def _export(self) -> None:
        self.pixels.finish()
        layout, options = self._layout, self.options

        def write(path: Path, progress: Progress) -> None:
            export_drawing(layout, path, options, progress)

        if self._exporter.export("Drawing", self.choices["Format"].value, write, self):
            self.accept()

    def _copy(self) -> None:
        QApplication.clipboard().setImage(self.preview.image)
        self.status.say("Copied to the clipboard.", "good")

    def _print(self) -> None:
        if subject := self._subject:
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            printer.setDocName(self._layout.name)
            dialog = QPrintPreviewDialog(printer, self)
            sheet = drawing_sheet(subject, self.options)
            dialog.paintRequested.connect(partial(print_sheet, sheet))
            dialog.resize(self.size())
            dialog.exec()
            dialog.deleteLater()


def print_sheet(page: Page, printer: QPrinter) -> None:
    """Prints on the chosen sheet size with no margins, so that the scale is true."""
    printer.setFullPage(True)
    upright = QSizeF(*sorted([page.width, page.height])) / DOTS_A_MILLIMETRE
    printer.setPageSize(QPageSize(upright, QPageSize.Unit.Millimeter))
    ways = QPageLayout.Orientation
    printer.setPageOrientation(ways.Landscape if page.width > page.height else ways.Portrait)
    paint_pages([page], printer)
