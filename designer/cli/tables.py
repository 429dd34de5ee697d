"""The commands that read tables, and their flags."""

import math
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

import numpy as np

from designer.cli.output import print_json, print_table, progress_bar
from designer.files import demand_table
from designer.files.layout_file import load
from designer.files.points import read_points
from designer.files.text import naming
from designer.model.demand import BUSIEST
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.geometry import point, size_of
from designer.model.units import (
    SYMBOLS,
    fixed,
    percent,
    place_text,
    size_text,
)
from designer.plan.build import build_plan
from designer.plan.distances import Distances
from designer.plan.locations import moved_far


def distances(options: Namespace) -> None:
    """Print the shortest distances between points, each taken to the nearest centre line."""
    layout = load(options.file)
    with naming(options.file):
        plan = build_plan(layout)
    lines, points = read_points(options.points)
    size, centre = np.array(size_of(plan.bounds)), np.reshape(plan.bounds, (2, 2)).mean(axis=0)
    # A point a whole building away is nearly always in the wrong units.
    for line, place in zip(lines, points, strict=True):
        if (np.abs(place - centre) > 1.5 * size.max()).any():
            sides = " by ".join(size_text(side, plan.units) for side in size)
            raise InputError(
                f"{options.points}: row {line}: ({place[0]:g}, {place[1]:g}) is far outside the "
                f"building, which is {sides}: check the units"
            )
    spots = plan.network.nearest(points)
    matrix, snapped = Distances(plan.network).matrix(spots, spots), plan.network.points(spots)
    warnings = [
        f"Row {lines[row]}: {place_text(point(points[row]))} was moved "
        f"{size_text(round(math.dist(points[row], snapped[row]), 1), plan.units)}, to "
        f"{place_text(point(snapped[row]))}, the nearest place that a truck can reach."
        for row in np.flatnonzero(moved_far(plan, points, spots))
    ]
    if options.json:
        print_json(
            {"matrix": matrix.tolist(), "points": snapped.tolist()}
            | {"units": plan.units, "warnings": warnings}
        )
        return
    numbers = [str(number) for number in range(1, len(points) + 1)]
    body = [[n, *(fixed(d, 2) for d in row)] for n, row in zip(numbers, matrix, strict=True)]
    print_table([[SYMBOLS[plan.units], *numbers], *body])
    for text in warnings:
        print(text)


def demand(options: Namespace) -> None:
    """Summarise order lines, or moves for each SKU, from a CSV or Excel table."""
    with naming(options.table), progress_bar("Reading") as progress:
        table = demand_table.open_demand(options.table, options.sku)
        columns = demand_table.chosen_columns(table, options.sku, options.moves, options.stock)
        found = demand_table.read_demand(table, columns, progress)
    names = {k: None if n is None else table.headings[n] for k, n in asdict(columns).items()}
    moves, skew = int(found.moves) if found.moves.is_integer() else found.moves, found.skew()
    if options.json:
        print_json(
            {"skus": found.skus, "moves": moves, "top20_share": found.share_of(BUSIEST)}
            | {"skew": dict(skew), "classes": [dict(each) for each in found.classes()]}
            | {"columns": names, "rows_left_out": +table.left_out}
        )
        return
    rows = [
        ("SKUs", f"{found.skus:,}", f"column {one_line(names['sku'] or '')}"),
        (
            "Moves",
            f"{moves:,}",
            f"column {one_line(names['moves'])}" if names["moves"] else "one a row",
        ),
        ("Busiest 20% make", percent(found.share_of(BUSIEST)), "of the moves"),
        ("Fitted skew", f"20/{fixed(100 * skew.activity)}", "space/moves, for turnover storage"),
    ]
    print_table(rows, left=(0, 2))
    print(f"\n{demand_table.left_out_text(table)}.")
    if columns.moves is None and found.moves == found.skus:
        print("Every SKU has one row. If a column counts their moves, name it with --moves.")


def demand_flags(sub: ArgumentParser) -> None:
    sub.add_argument("table", type=Path, metavar="TABLE", help="a CSV or Excel file")
    sub.add_argument("--sku", metavar="COLUMN", help="the SKU column (default: guessed)")
    sub.add_argument("--moves", metavar="COLUMN", help="a count of moves, or none for one a row")
    sub.add_argument("--stock", metavar="COLUMN", help="pallets held (default: equal for all SKUs)")


def distances_flags(sub: ArgumentParser) -> None:
    sub.add_argument("points", type=Path, metavar="POINTS", help="a table with columns x and y")
