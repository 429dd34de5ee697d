"""A page of a PDF, as a picture."""

import io
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
from PIL import Image
from pypdfium2 import raw

from designer.files.underlay.tracing import LONGEST_SIDE, Tracing, check_page
from designer.model.errors import InputError
from designer.model.progress import Progress

# PDFium is not thread-safe, even across documents. Whatever it opens is closed under the lock
# too, or the garbage collector would do so on any thread.
_PDFIUM = threading.Lock()
_SECONDS_BETWEEN_REPORTS = 0.05
_DAMAGED = "is a PDF file that is damaged: export it again, or ask for a new copy"


def read_pdf(content: bytes, page: int, progress: Progress) -> Tracing:
    with opened_page(content, page, progress) as (sheet, pages):
        size = sheet.get_size()  # Cropped and rotated.
        image = _rendered(sheet, progress)
    progress(0.8)
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=1)
    return Tracing(size, png=stream.getvalue(), pages=pages, is_pdf=True)


@contextmanager
def opened_page(
    content: bytes, page: int, progress: Progress
) -> Iterator[tuple[pdfium.PdfPage, int]]:
    """The page, and how many the file has. No other thread uses PDFium while it is open."""
    try:
        with _locked(progress), closing(pdfium.PdfDocument(content)) as document:
            check_page(page, len(document))
            with closing(document[page - 1]) as sheet:
                yield sheet, len(document)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise InputError(
                "is protected by a password: open it and save or print a copy without one"
            ) from None
        raise InputError(_DAMAGED) from None


@contextmanager
def _locked(progress: Progress) -> Iterator[None]:
    while not _PDFIUM.acquire(timeout=_SECONDS_BETWEEN_REPORTS):
        progress(0.0)
    try:
        yield
    finally:
        _PDFIUM.release()


def _rendered(sheet: pdfium.PdfPage, progress: Progress) -> Image.Image:
    """Drawn in steps, since `PdfPage.render` cannot be cancelled and a plan can take long."""
    size = sheet.get_size()
    if not min(size) > 0:
        raise InputError("has a page that is cropped to nothing: export it again")
    width, height = (max(1, round(side * LONGEST_SIDE / max(size))) for side in size)
    next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
    pause = raw.IFSDK_PAUSE(version=1)
    pause.NeedToPauseNow = type(pause.NeedToPauseNow)(lambda _: time.monotonic() > next_report)
    with closing(pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGR)) as bitmap:
        raw.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xFFFFFFFF)
        try:
            status = raw.FPDF_RenderPageBitmap_Start(
                bitmap, sheet, 0, 0, width, height, 0, raw.FPDF_ANNOT, pause
            )
            while status == raw.FPDF_RENDER_TOBECONTINUED:
                progress(0.3)
                next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
                status = raw.FPDF_RenderPage_Continue(sheet, pause)
        finally:
            raw.FPDF_RenderPage_Close(sheet)
        if status != raw.FPDF_RENDER_DONE:
            raise InputError(_DAMAGED)
        image: Image.Image = bitmap.to_pil().copy()
    return image
