"""One function for each command. Its docstring is its help."""

import math
import os
from argparse import Namespace
from dataclasses import asdict
from typing import Any

import numpy as np

from designer.advice.brief import FAMILIES
from designer.cli.designs import flag
from designer.cli.output import print_json, print_table, print_written, progress_bar
from designer.files import demand_table
from designer.files.layout_file import load, save
from designer.files.points import read_points
from designer.files.text import naming
from designer.model import block_edits, edits
from designer.model.demand import BUSIEST
from designer.model.describe import design_text, one_line
from designer.model.errors import InputError
from designer.model.format_1 import in_format_1_keys
from designer.model.geometry import point, size_of
from designer.model.patterns import FANS
from designer.model.presets import new_layout
from designer.model.quantities import (
    QUANTITIES,
)
from designer.model.units import (
    SYMBOLS,
    fixed,
    percent,
    place_text,
    size_text,
)
from designer.plan.build import build_plan
from designer.plan.checks import checks_of
from designer.plan.distances import Distances
from designer.plan.locations import moved_far
from designer.plan.steel import bill_of_materials
from designer.simulation import run
from designer.simulation.verdict import judge
from designer.travel import metrics
from designer.travel.exact import expected_travel
from designer.travel.labour import left_out
from designer.travel.summary import figures_for

NEW_FLAGS = {
    "aisles": ("aisles.count", "N", "number of picking aisles"),
    "length": ("aisles.length", "L", "picking length of one aisle"),
    "pitch": ("aisles.pitch", "A", "distance between aisles, centre to centre"),
    "aisle-width": ("aisles.width", "W", "clear width of a picking aisle"),
    "cross-width": ("cross_aisles.width", "W", "clear width of a cross aisle"),
}


def new(options: Namespace) -> None:
    """Write a layout file for the paper's Layout A, B or C, or for an angled pattern."""
    if options.preset in FANS:
        layout = block_edits.with_pattern(new_layout("A", options.units), options.preset)
    else:
        layout = new_layout(options.preset, options.units)
    layout = edits.changed(layout, {"name": options.name or FAMILIES[options.preset]})
    changes: dict[str, Any] = {}
    for name, (key, _, _) in NEW_FLAGS.items():
        if (text := getattr(options, name)) is not None:
            changes[key] = flag(name, text, QUANTITIES[key], layout)
    if options.positions is not None:
        key = "cross_aisles.positions"
        changes[key] = [flag("positions", t, QUANTITIES[key], layout) for t in options.positions]
    with in_format_1_keys():
        build_plan(layout := block_edits.changed(layout, changes))
    if os.path.isfile(options.out) and options.out.stat().st_size and not options.force:  # noqa: PTH113
        raise InputError(f"{options.out}: already exists: add --force to replace it")
    save(layout, options.out)
    print_written(options, f": {design_text(layout)}.")


def evaluate(options: Namespace) -> None:
    """Print exact expected travel, capacity and labour."""
    layout = load(options.file)
    with naming(options.file), progress_bar("Evaluating") as progress:
        plan = build_plan(layout)
        result = metrics.metrics_of(layout, plan, expected_travel(plan, progress))
    materials = bill_of_materials(plan)
    if options.json:
        print_json(asdict(result) | {"materials": [asdict(each) for each in materials]})
        return
    size = " wide, ".join(size_text(side, layout.units) for side in (result.width, result.depth))
    print(f"{one_line(layout.name)}: {design_text(layout)}\n{size} deep\n")
    print_table(
        [(figure.label, figure.text(result, layout)) for figure in figures_for(result, layout)]
    )
    if materials:
        rows = [(each.item, each.size_text(layout.units), f"{each.count:,}") for each in materials]
        print()
        print_table(rows, left=(0, 1))
    print(f"\nLabour: {left_out(layout)}", *result.warnings, sep="\n")


def simulate(options: Namespace) -> None:
    """Sample dual cycles and set their means beside the exact values."""
    layout = load(options.file)
    cycles = flag("cycles", options.cycles, run.CYCLES, layout)
    precision = flag("precision", options.precision, run.PRECISION, layout)
    settings = run.Settings(
        cycles=cycles or (run.MOST_CYCLES if precision else run.Settings.cycles),
        seed=options.seed,
        window=options.window,
        precision=precision and precision / 100,
    )
    with naming(options.file):
        plan = build_plan(layout)
    with progress_bar("Simulating") as progress:
        exact = expected_travel(plan)
        result = run.simulate(plan, settings, progress)
    verdict, warnings = judge(result, exact), [check.text for check in checks_of(layout, plan)]
    if options.json:
        estimates = {
            key: {"mean": estimate.mean, "ci95": estimate.ci95, "exact": getattr(exact, key)}
            for key, estimate in result.estimates.items()
        }
        print_json(
            estimates
            | {"cycles": result.cycles, "seed": settings.seed, "window": settings.window}
            | {"median": result.distribution.quantile(0.5)}
            | {"percentile_95": result.distribution.quantile(0.95)}
            | {"agrees": verdict.agrees, "units": layout.units, "warnings": warnings}
        )
        return
    print(f"{one_line(layout.name)}: {result.cycles:,} cycles, seed {settings.seed}\n")
    exact_heading = "Exact" if settings.window == 1 else "Exact, unpaired"
    rows = [(f"Travel ({SYMBOLS[layout.units]})", "Simulated", "95% interval", exact_heading)]
    print_table(rows + result.rows(exact))
    print(f"\n{verdict.text}", *warnings, sep="\n")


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
