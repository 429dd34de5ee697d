"""The command that makes a site from a drawing or a table of locations, and its flags."""

import math
from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, get_args

from designer.cli.history_flags import flags_for, table_changes
from designer.cli.output import print_json, print_table, progress_bar
from designer.cli.tables import table_flags
from designer.files.history.questions import Unreadable
from designer.files.history.roles import TABLE_ROLES
from designer.files.layout_file import load, save
from designer.files.safe_write import check_writable
from designer.files.text import naming
from designer.importing.drawing import DrawingChoices, read_drawing
from designer.importing.found import Doubt, Found
from designer.importing.outcome import CAD_SUFFIXES, outcome_of
from designer.importing.site import blank_site, door_at, without_racks
from designer.importing.table.code_parts import PartRole
from designer.importing.table.reading import TableChoices, read_table
from designer.importing.table.side_by_side import SIDES
from designer.model.errors import InputError, quoted
from designer.model.history_reading import TableReading, TableUnits
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.units import travel_text

_FLAGS_THAT_MEND = {"units": "--units, --scale", "parts": "--parts, --widths"}


def import_flags(sub: ArgumentParser) -> None:
    sub.add_argument("source", type=Path, metavar="SOURCE", help="a DXF, a DWG, or a table")
    sub.add_argument("out", type=Path, metavar="OUT", help="the layout file to write")
    sub.add_argument("--into", type=Path, metavar="SITE", help="add the racks to this design")
    sub.add_argument(
        "--replace-racks", action="store_true", help="with --into: remove that design's racks first"
    )
    sub.add_argument(
        "--design-units", choices=("m", "ft"), help="the new design's units (default: m)"
    )
    size = sub.add_mutually_exclusive_group()
    size.add_argument(
        "--units", type=str.lower, choices=get_args(TableUnits), help="the source's units"
    )
    size.add_argument(
        "--scale", type=float, metavar="S", help="the design's units in one unit of the source"
    )
    sub.add_argument("--layers", nargs="+", metavar="NAME", help="the layers that hold racks")
    sub.add_argument("--walls", nargs="+", metavar="NAME", help="the layers that hold walls")
    sub.add_argument(
        "--door-layers", nargs="*", metavar="NAME", help="the layers that mark doors, or no names"
    )
    sub.add_argument(
        "--door",
        type=float,
        nargs=2,
        action="append",
        default=[],
        metavar=("X", "Y"),
        help="a door, in the source's units: repeat it for more",
    )
    table_flags(sub)
    for role in TABLE_ROLES:
        text = f"the table's column of the {role.label}, or none (default: guessed)"
        sub.add_argument(f"--{role.key}", metavar="COLUMN", help=text)
    sub.add_argument(
        "--parts",
        type=str.lower,
        nargs="+",
        choices=get_args(PartRole),
        default=(),
        metavar="PART",
        help=f"what each part of a code is: {', '.join(get_args(PartRole))} (default: guessed)",
    )
    sub.add_argument(
        "--widths", type=int, nargs="+", default=(), metavar="N", help="each part's characters"
    )
    sub.add_argument(
        "--sides", choices=list(SIDES), default="odd-left", help="where codes name no side"
    )
    sub.add_argument(
        "--keep-floor-locations",
        action="store_true",
        help="take what look like staging lanes and docks as storage",
    )


def import_(options: Namespace) -> None:
    """Make a site from the racks in a CAD plan, or from a table of locations."""
    if options.scale is not None and not 0 < options.scale < math.inf:
        raise InputError(f"--scale must be above 0, not {options.scale:g}")
    if options.out.resolve() == options.source.resolve():
        raise InputError(f"{options.out}: is the source: choose another name for the layout")
    if options.replace_racks and not options.into:
        raise InputError("--replace-racks needs --into, the design whose racks to replace")
    if options.design_units and options.into:
        raise InputError("--design-units is for a new design: one given by --into keeps its own")
    check_writable(options.out)
    blank = blank_site(options.design_units or "m", name=options.source.stem)
    site = load(options.into) if options.into else blank
    replaced = site if options.replace_racks else None
    site = without_racks(site) if replaced else site
    is_drawing = options.source.suffix.lower() in CAD_SUFFIXES
    with progress_bar("Reading") as progress:
        found, how = (_from_drawing if is_drawing else _from_table)(options, site, progress)
    with naming(options.source), progress_bar("Evaluating") as progress:
        doors = [door_at(door, how["scale"]) for door in options.door]
        outcome = outcome_of(site, found, doors, bool(options.walls), progress, replaced)
    layout, metrics, counts = outcome.imported.layout, outcome.measured.metrics, outcome.counts
    save(layout, options.out)

    warnings = [doubt.text for doubt in outcome.doubts]
    if options.json:
        figures = asdict(metrics) if metrics else {}
        print_json(figures | counts | how | {"file": str(options.out), "warnings": warnings})
        return
    rows = [(key.replace("_", " ").capitalize(), f"{count:,}") for key, count in counts.items()]
    if metrics:
        rows.append(("Mean round trip", travel_text(metrics.single_command, layout.units)))
    print(f"Wrote {options.out}\n")
    print_table(rows)
    print("", *warnings, sep="\n")


def _from_drawing(
    options: Namespace, site: Layout, progress: Progress
) -> tuple[Found, dict[str, Any]]:
    """What the drawing holds, and the JSON keys that say how it was read."""
    choices = DrawingChoices(
        options.units,
        options.scale,
        rack_layers=options.layers and tuple(options.layers),
        wall_layers=options.walls and tuple(options.walls),
        door_layers=None if options.door_layers is None else tuple(options.door_layers),
    )
    reading = read_drawing(options.source, site, choices, progress)
    found, used = reading.found, reading.used
    guessed = [
        f"{what} from {', '.join(map(quoted, layers))}"
        for what, layers, is_guess in [
            ("racks", used.rack_layers, not options.layers),
            ("walls", used.wall_layers, not options.walls),
            ("columns", used.column_layers, True),
            ("doors", used.door_layers, not options.door_layers),
        ]
        if layers and is_guess
    ]
    if guessed and (found.rows or found.walls):
        found = replace(found, doubts=(Doubt(f"Took {'; '.join(guessed)}."), *found.doubts))
    return found, {
        "source_units": used.units,
        "stated_units": reading.file_units,
        "scale": used.scale,
        "rack_layers": used.rack_layers,
        "wall_layers": used.wall_layers,
        "column_layers": used.column_layers,
        "door_layers": used.door_layers,
    }


def _from_table(
    options: Namespace, site: Layout, progress: Progress
) -> tuple[Found, dict[str, Any]]:
    """What the table holds, and the JSON keys that say how it was read."""
    if options.layers or options.walls:
        raise InputError("--layers and --walls are for a drawing, which ends in .dxf or .dwg")
    if options.door_layers:
        raise InputError("--door-layers is for a drawing, which ends in .dxf or .dwg")
    reading = TableReading().changed(table_changes(options, "", TABLE_ROLES))
    choices = TableChoices(
        reading,
        tuple(options.parts),
        tuple(options.widths),
        options.sides,
        options.keep_floor_locations,
    )
    try:
        read = read_table(options.source, site, choices, progress)
    except Unreadable as error:
        flags = _FLAGS_THAT_MEND.get(error.key) or (error.key and flags_for(error.key))
        raise InputError(f"{error} (see {flags})" if flags else str(error)) from None
    return read.found, read.records.report(TABLE_ROLES) | {
        "source_units": read.reading.units,
        "scale": read.scale,
        "code_parts": read.codes.roles if read.codes else (),
    }
