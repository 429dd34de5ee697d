"""Pages as PDF, PNG or SVG, or on a printer."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF, Qt
from PySide6.QtGui import QImage, QImageWriter, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from designer.export.page import DOTS_A_MILLIMETRE, Page
from designer.export.svg import svg_bytes
from designer.model.errors import InputError
from designer.version import name_and_version

LEAST_PIXELS = 200
MOST_PIXELS = 12_000
PAGE_SUFFIXES = (".pdf", ".svg", ".png")


def page_size(page: Page) -> QPageSize:
    size = QSizeF(page.width, page.height) / DOTS_A_MILLIMETRE
    return QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)


def paint_pages(pages: Sequence[Page], device: QPagedPaintDevice) -> None:
    with QPainter(device) as painter:
        for number, page in enumerate(pages):
            if number:
                device.newPage()
            page.paint(painter, device.logicalDpiX() / 96)


def pdf_bytes(pages: Sequence[Page]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(pages[0].title)
    writer.setCreator(name_and_version())
    writer.setResolution(1200)
    writer.setPageSize(page_size(pages[0]))
    writer.setPageMargins(QMarginsF())
    paint_pages(pages, writer)
    return bytes(buffer.data().data())


def page_image(page: Page, pixels: int) -> QImage:
    """The page as an image that is `pixels` wide."""
    if not LEAST_PIXELS <= pixels <= MOST_PIXELS:
        raise InputError(f"a picture must be {LEAST_PIXELS} to {MOST_PIXELS:,} pixels wide")
    scale = pixels / page.width
    image = QImage(pixels, round(page.height * scale), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        page.paint(painter, scale)
    image.setDotsPerMeterX(round(1000 * DOTS_A_MILLIMETRE * scale))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def page_bytes(page: Page, suffix: str, pixels: int) -> bytes:
    if suffix == ".png":
        return png_bytes(page_image(page, pixels))
    return pdf_bytes([page]) if suffix == ".pdf" else svg_bytes(page)
