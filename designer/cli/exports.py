"""The commands that write drawings and reports. They load Qt, but need no display."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from designer.cli.output import print_written, progress_bar
from designer.export.scales import parse_scale
from designer.files.layout_file import load
from designer.gui.preflight import library_problem
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.layout import Layout

_VIEWS_OF_FLAG = {
    "turn": ["3d"],
    "tilt": ["3d"],
    "route": ["plan", "3d"],
    "heat": ["plan"],
    "underlay": ["plan"],
    "change_from": ["plan"],
    "scale": ["plan", "section"],
}
_ANGLES = {"turn": (-360, 360), "tilt": (0, 90)}


def _check_qt() -> None:
    if problem := library_problem(for_x11=False):
        raise InputError(problem)


def _warn_of_logo(layout: Layout) -> None:
    from designer.files.logo import read_logo

    if problem := read_logo(layout.project).problem:
        print(f"warning: {one_line(problem)}", file=sys.stderr)


def _check_flags_suit_view(options: Namespace) -> None:
    for flag, views in _VIEWS_OF_FLAG.items():
        value = getattr(options, flag)
        if value is not None and value is not False and options.view not in views:
            raise InputError(f"--{flag.replace('_', '-')} is for --view {' or '.join(views)}")
    if options.change_from is not None and options.heat:
        raise InputError("--heat and --change-from both colour the racks: give one of them")
    for flag, (least, most) in _ANGLES.items():
        if (angle := getattr(options, flag)) is not None and not least <= angle <= most:
            raise InputError(f"--{flag} must be from {least} to {most} degrees")


def _design_named(name: str, layout: Layout) -> Layout:
    """A pinned design, unless a file has that name."""
    pinned = next((design for design in layout.pinned if design.name == name), None)
    return pinned if pinned and not os.path.exists(name) else load(Path(name))  # noqa: PTH110


def export(options: Namespace) -> None:
    """Write a plan, a section or a 3D view as .pdf, .svg or .png, or a plan as .dxf."""
    _check_flags_suit_view(options)
    layout = load(options.file)
    scale = parse_scale(options.scale) if options.scale else None
    _check_qt()
    from designer.drawing.three_d import Camera
    from designer.export.exporting import export_drawing, export_section, export_three_d
    from designer.export.sheet import DrawingOptions

    chosen = DrawingOptions(
        options.sheet,
        options.orientation,
        scale,
        options.heat,
        options.route,
        options.pixels,
        options.underlay,
        None if options.change_from is None else _design_named(options.change_from, layout),
    )
    warnings = []
    with progress_bar("Drawing") as progress:
        if options.view == "section":
            export_section(layout, None, options.out, progress, chosen)
        elif options.view == "3d":
            given = {flag: a for flag in _ANGLES if (a := getattr(options, flag)) is not None}
            camera = Camera(**given)
            export_three_d(layout, camera, True, options.route, options.out, progress, chosen)
        else:
            warnings = export_drawing(layout, options.out, chosen, progress)
    _warn_of_logo(layout)
    print_written(options, warnings=warnings)


def report(options: Namespace) -> None:
    """Write a report on one design, or a comparison of several, as .pdf, .xlsx or .csv."""
    layouts = [load(file) for file in options.files]
    _check_qt()
    from designer.export.exporting import export_report

    with progress_bar("Reporting") as progress:
        export_report(layouts, options.out, progress)
    _warn_of_logo(layouts[0])
    print_written(options)


def figures(options: Namespace) -> None:
    """Redraw the paper's Figures 4 to 8 as .pdf, .svg or .png."""
    _check_qt()
    from designer.export.exporting import export_figures

    export_figures(options.out)
    print_written(options)
