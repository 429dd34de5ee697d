"""The commands that write drawings and reports. Only they load Qt, and with no display."""

from argparse import Namespace

from designer.cli.output import print_written, progress_bar
from designer.export.scales import parse_scale
from designer.files.layout_file import load
from designer.gui.preflight import library_problem
from designer.model.errors import InputError


def _check_qt() -> None:
    if problem := library_problem(for_x11=False):
        raise InputError(problem)


def export(options: Namespace) -> None:
    """Write a drawing as .pdf, .svg, .png or .dxf."""
    layout, scale = load(options.file), parse_scale(options.scale) if options.scale else None
    _check_qt()
    from designer.export.exporting import export_drawing
    from designer.export.sheet import DrawingOptions

    chosen = DrawingOptions(
        options.sheet,
        options.orientation,
        scale,
        options.heat,
        options.route,
        options.pixels,
        options.underlay,
    )
    with progress_bar("Drawing") as progress:
        export_drawing(layout, options.out, chosen, progress)
    print_written(options)


def report(options: Namespace) -> None:
    """Write a report on one design, or a comparison of several, as .pdf, .xlsx or .csv."""
    layouts = [load(file) for file in options.files]
    _check_qt()
    from designer.export.exporting import export_report

    with progress_bar("Reporting") as progress:
        export_report(layouts, options.out, progress)
    print_written(options)


def figures(options: Namespace) -> None:
    """Redraw the paper's Figures 4 to 8 as .pdf, .svg or .png."""
    _check_qt()
    from designer.export.exporting import export_figures

    export_figures(options.out)
    print_written(options)
