"""Writing each kind of export to a file, for the window and the command line alike.

The larger writers are imported on first use, so that the window opens without them.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import IO

from designer.drawing.chart_data import Chart
from designer.drawing.elevation import Elevation
from designer.drawing.three_d import Camera, Model3D
from designer.export import tables
from designer.export.designs import compared_designs
from designer.export.plot import chart_page
from designer.export.sheet import DrawingOptions, Subject, blank_sheet, dot_at, drawing_sheet
from designer.export.slide import Slide, gif_bytes
from designer.export.views import section_page, three_d_page
from designer.export.writers import PAGE_SUFFIXES, page_bytes, pdf_bytes
from designer.files.safe_write import check_writable, write_atomically
from designer.files.text import naming
from designer.model import edits
from designer.model.errors import InputError
from designer.model.geometry import Ints
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.plan.build import drawable_plan, measurable_plan
from designer.training.wording import Wording

DRAWING_SUFFIXES = (*PAGE_SUFFIXES, ".dxf")
REPORT_SUFFIXES = (".pdf", ".xlsx", ".csv")
CHART_SUFFIXES = (".png", ".svg", ".csv")
_USUAL = DrawingOptions()


def _write(
    path: Path,
    known: Sequence[str],
    content: Callable[[str], bytes | IO[bytes]],
    progress: Progress,
) -> None:
    if path.suffix.lower() not in known:
        raise InputError(f"{path}: unknown kind of file: end its name in {' or '.join(known)}")
    check_writable(path)
    with naming(path):
        made = content(path.suffix.lower())
    progress(1.0)
    write_atomically(path, made)


def export_drawing(
    layout: Layout, path: Path, options: DrawingOptions, progress: Progress = ignore_progress
) -> list[str]:
    """Returns warnings of what the underlay lacks."""
    warnings: list[str] = []

    def content(suffix: str) -> bytes:
        if suffix != ".dxf":
            subject = Subject.of(layout, options, progress)
            warnings.extend(subject.underlay_warnings)
            return page_bytes(drawing_sheet(subject, options), suffix, options.pixels)
        from designer.export.dxf import dxf_bytes

        # CAD has no unit called a pallet.
        real = edits.converted(layout, "m") if layout.units == "pallet" else layout
        subject = Subject.of(real, options, progress)
        warnings.extend(subject.underlay_warnings)
        # Model space has no sheet to overrun: the scale only sizes the text.
        scale = options.scale or blank_sheet(subject, replace(options, scale=None)).scale
        return dxf_bytes(subject, dot_at(real, scale))

    _write(path, DRAWING_SUFFIXES, content, progress)
    return warnings


def export_section(
    layout: Layout,
    aisles: Ints | None,
    path: Path,
    progress: Progress = ignore_progress,
    options: DrawingOptions = _USUAL,
) -> None:
    """Writes the section through the fullest run on these aisles, or on the whole site."""

    def content(suffix: str) -> bytes:
        section = Elevation.through(drawable_plan(layout), aisles)
        return page_bytes(section_page(layout, section, options), suffix, options.pixels)

    _write(path, PAGE_SUFFIXES, content, progress)


def export_three_d(
    layout: Layout,
    camera: Camera,
    zoned: bool,
    with_route: bool,
    path: Path,
    progress: Progress = ignore_progress,
    options: DrawingOptions = _USUAL,
) -> None:
    def content(suffix: str) -> bytes:
        model = Model3D(measurable_plan(layout) if with_route else drawable_plan(layout), zoned)
        page = three_d_page(layout, model, camera, with_route, options)
        return page_bytes(page, suffix, options.pixels)

    _write(path, PAGE_SUFFIXES, content, progress)


def export_report(
    layouts: Sequence[Layout], path: Path, progress: Progress = ignore_progress
) -> None:
    """The first layout is the subject, and its pinned designs join the comparison."""
    from designer.export.report_pdf import report_pages
    from designer.export.workbook import workbook_file

    def content(suffix: str) -> bytes | IO[bytes]:
        designs = compared_designs(layouts, progress)
        if suffix == ".csv":
            return tables.csv_bytes(tables.metric_csv_rows(designs))
        if suffix == ".xlsx":
            return scratch.enter_context(workbook_file(designs, progress))
        return pdf_bytes(report_pages(designs, progress))

    with ExitStack() as scratch:
        _write(path, REPORT_SUFFIXES, content, progress)


def export_chart(chart: Chart, path: Path, progress: Progress = ignore_progress) -> None:
    def content(suffix: str) -> bytes:
        if suffix == ".csv":
            return tables.csv_bytes(tables.chart_rows(chart))
        return page_bytes(chart_page(chart), suffix, 2160)

    _write(path, CHART_SUFFIXES, content, progress)


def export_figures(path: Path) -> None:
    from designer.export.paper_figures import figures_page

    _write(path, PAGE_SUFFIXES, lambda s: page_bytes(figures_page(), s, 1740), ignore_progress)


def export_handout(
    layout: Layout, say: Wording, path: Path, progress: Progress = ignore_progress
) -> None:
    from designer.export.handout import handout_page

    _write(path, [".pdf"], lambda _: pdf_bytes([handout_page(layout, say, progress)]), progress)


def export_gif(slide: Slide, path: Path, progress: Progress = ignore_progress) -> None:
    _write(path, [".gif"], lambda _: gif_bytes(slide, progress), progress)
