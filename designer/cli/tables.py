"""The commands that read tables, and their flags."""

import math
from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from designer.cli.output import print_json, print_table, progress_bar
from designer.files import demand_table
from designer.files import points as point_table
from designer.files.layout_file import load
from designer.files.table import Choices, Records, Role, chosen_columns, open_table, read_records
from designer.files.text import naming
from designer.model.demand import BUSIEST
from designer.model.errors import InputError
from designer.model.geometry import point, size_of
from designer.model.units import (
    SYMBOLS,
    fixed,
    percent,
    place_text,
    size_text,
)
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import Distances
from designer.plan.locations.pallet_places import moved_far


def distances(options: Namespace) -> None:
    """Print the shortest distances between points, each taken to the nearest centre line."""
    layout = load(options.file)
    with naming(options.file):
        plan = measurable_plan(layout)
    with naming(options.points):
        records = read_table(options.points, point_table.ROLES, options)
        lines = records.lines
        points = point_table.points_of(records, layout.scale)
    size = np.array(size_of(plan.bounds))
    centre = np.reshape(plan.bounds, (2, 2)).mean(axis=0)
    # A point a whole building away is nearly always in the wrong units.
    for line, place in zip(lines, points, strict=True):
        if (np.abs(place - centre) > 1.5 * size.max()).any():
            sides = " by ".join(size_text(side, plan.units) for side in size)
            raise InputError(
                f"{options.points}: row {line}: ({place[0]:g}, {place[1]:g}) is far outside the "
                f"building, which is {sides}: check the units"
            )
    spots = plan.network.nearest(points)
    matrix = Distances(plan.network).matrix(spots, spots)
    snapped = plan.network.points(spots)
    warnings = records.warnings + [
        f"Row {lines[row]}: {place_text(point(points[row]))} was moved "
        f"{size_text(round(math.dist(points[row], snapped[row]), 1), plan.units)}, to "
        f"{place_text(point(snapped[row]))}, the nearest place that a truck can reach."
        for row in np.flatnonzero(moved_far(plan, points, spots))
    ]
    if options.json:
        print_json(
            {"matrix": matrix.tolist(), "points": snapped.tolist()}
            | {"units": plan.units, "warnings": warnings}
            | records.report(point_table.ROLES)
        )
        return
    numbers = [str(number) for number in range(1, len(points) + 1)]
    body = [[n, *(fixed(d, 2) for d in row)] for n, row in zip(numbers, matrix, strict=True)]
    print_table([[SYMBOLS[plan.units], *numbers], *body])
    print("", records.source_text(), records.left_out_text(), *warnings, sep="\n")


def demand(options: Namespace) -> None:
    """Summarise order lines, or moves for each SKU, from a CSV or Excel table."""
    with naming(options.table):
        records = read_table(options.table, demand_table.ROLES, options)
        found = demand_table.demand_of(records)
        if options.moves is None and (counts := demand_table.unread_counts(records, found)):
            doubt = (
                f"has one row for each SKU: say which column counts its moves, {counts}, with "
                "--moves, or give --moves none"
            )
            if options.sku is None:
                raise InputError(doubt)
            # Whoever names one column has seen the others.
            records.warnings.append(f"The table {doubt}.")
    moves = int(found.moves) if found.moves.is_integer() else found.moves
    skew = found.skew()
    if options.json:
        print_json(
            {"skus": found.skus, "moves": moves, "top20_share": found.share_of(BUSIEST)}
            | {"skew": dict(skew), "classes": [dict(each) for each in found.classes()]}
            | records.report(demand_table.ROLES)
            | {"warnings": records.warnings}
        )
        return
    rows = [
        ("SKUs", f"{found.skus:,}", ""),
        ("Moves", f"{moves:,}", "" if demand_table.MOVES in records.columns else "one a row"),
        ("Busiest 20% make", percent(found.share_of(BUSIEST)), "of the moves"),
        ("Fitted skew", f"20/{fixed(100 * skew.activity)}", "space/moves, for turnover storage"),
    ]
    print_table(rows, left=(0, 2))
    print("", records.source_text(), records.left_out_text(), *records.warnings, sep="\n")


def read_table(path: Path, roles: tuple[Role, ...], options: Namespace) -> Records:
    """Reads a table as the flags say. The command needs `table_flags` and a flag for each role."""
    named = {r.key: name for r in roles if (name := getattr(options, r.key)) is not None}
    choices = Choices(options.sheet, options.header_row, options.encoding, named)
    with progress_bar("Reading") as progress:
        table = open_table(path, roles, choices, progress)
        columns = chosen_columns(table, roles, named)
        return read_records(table, columns, progress, options.keep_totals)


def table_flags(sub: ArgumentParser, prefix: str = "") -> None:
    """A `prefix` tells a second table's flags from the first's."""
    flag = f"--{prefix}"
    sub.add_argument(f"{flag}sheet", metavar="NAME", help="a workbook's sheet (default: guessed)")
    sub.add_argument(
        f"{flag}header-row", type=int, metavar="N", help="the header's row, or 0 (default: guessed)"
    )
    sub.add_argument(
        f"{flag}encoding", metavar="NAME", help="like cp1250 or big5 (default: guessed)"
    )
    sub.add_argument(
        f"{flag}keep-totals",
        action="store_true",
        help="keep rows that look like totals or headings",
    )


def demand_flags(sub: ArgumentParser) -> None:
    sub.add_argument("table", type=Path, metavar="TABLE", help="a CSV or Excel file")
    sub.add_argument("--sku", metavar="COLUMN", help="the SKU column (default: guessed)")
    sub.add_argument("--moves", metavar="COLUMN", help="a count of moves, or none for one a row")
    sub.add_argument("--stock", metavar="COLUMN", help="pallets held (default: equal for all SKUs)")
    table_flags(sub)


def distances_flags(sub: ArgumentParser) -> None:
    sub.add_argument("points", type=Path, metavar="POINTS", help="a table with columns x and y")
    for key in "xy":
        sub.add_argument(f"--{key}", metavar="COLUMN", help=f"the {key} column (default: guessed)")
    table_flags(sub)
