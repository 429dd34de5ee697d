"""A plan to trace over: a PDF, a CAD drawing or a picture."""

import codecs
import re
from pathlib import Path

from designer.files.text import naming, opened
from designer.files.underlay.dwg import dxf_from_dwg
from designer.files.underlay.tracing import ClosedShape, Tracing, check_page
from designer.model.errors import InputError
from designer.model.progress import Progress, ignore_progress

__all__ = ["ClosedShape", "Tracing", "plan_content", "read_tracing"]

MOST_MEGABYTES = 50
_SIGNATURES = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "DWG": rb"AC(10\d\d|[12]\.\d)",
    "ZIP": rb"PK\x03\x04",
    "DXF": rb"AutoCAD Binary DXF|([^\0]*?[\r\n])??[ \t]*0+[ \t]*[\r\n]+[ \t]*SECTION\s",
    "PDF": rb"(?s).{0,1024}?%PDF-",
}
_REFUSALS = {
    "ZIP": "is a ZIP archive or an office document: take the plan out of it, or save it as PDF",
    "unknown": "is not a PDF, DXF, PNG, JPEG or TIFF file: save the plan as one of these",
}


def read_tracing(path: Path, progress: Progress = ignore_progress, page: int = 1) -> Tracing:
    """`page` counts from 1. Each reader is imported when needed, as its libraries load slowly."""
    with naming(path):
        kind, content = plan_content(path, progress)
        if kind in _REFUSALS:
            raise InputError(_REFUSALS[kind])
        if kind == "DXF":
            from designer.files.underlay.dxf import read_dxf

            check_page(page, 1)
            return read_dxf(content, progress)
        if kind == "PDF":
            from designer.files.underlay.pdf import read_pdf

            return read_pdf(content, page, progress)
        from designer.files.underlay.picture import read_picture

        return read_picture(content, kind, page, progress)


def plan_content(
    path: Path, progress: Progress, most_megabytes: int = MOST_MEGABYTES
) -> tuple[str, bytes]:
    """The kind of file, by its content and not its name, and that content. A DWG becomes a DXF."""
    with opened(path, most_megabytes) as file:
        content = _as_plain_bytes(file.read())
    progress(0.0)
    if not content:
        raise InputError("is empty: ask for a new copy")
    kind = _kind_of(content)
    if kind == "DWG":
        return "DXF", dxf_from_dwg(content, most_megabytes, progress)
    return kind, content


def _kind_of(content: bytes) -> str:
    start = content[:20_000]
    return next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, start)), "unknown")


def _as_plain_bytes(content: bytes) -> bytes:
    """A DXF that went through a text editor may have gained a byte-order mark, or UTF-16."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)
