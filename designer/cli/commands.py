"""One function for each command. Its docstring is its help."""

import os
from argparse import Namespace
from dataclasses import asdict
from typing import Any

from designer.advice.search.spec import FAMILIES
from designer.cli.designs import flag
from designer.cli.output import print_json, print_table, print_written, progress_bar
from designer.files.layout_file import load, save
from designer.files.text import naming
from designer.model import block_edits, edits
from designer.model.describe import design_text, one_line
from designer.model.errors import InputError
from designer.model.format_1 import in_format_1_keys
from designer.model.patterns import FANS
from designer.model.presets import new_layout
from designer.model.quantities import QUANTITIES
from designer.model.units import SYMBOLS, size_text
from designer.plan.build import measurable_plan
from designer.plan.checks.site_checks import checks_of
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.simulation import run
from designer.simulation.verdict import judge
from designer.travel.exact import expected_travel
from designer.work.labour import left_out
from designer.work.measurement import measure
from designer.work.pick_tours import mean_tour
from designer.work.summary import figures_for
from designer.work.truck_table import truck_table
from designer.work.workload import basis_text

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
        measurable_plan(layout := block_edits.changed(layout, changes))
    if os.path.isfile(options.out) and options.out.stat().st_size and not options.force:  # noqa: PTH113
        raise InputError(f"{options.out}: already exists: add --force to replace it")
    save(layout, options.out)
    print_written(options, f": {design_text(layout)}.")


def evaluate(options: Namespace) -> None:
    """Print exact expected travel, capacity and labour."""
    layout = load(options.file)
    with naming(options.file), progress_bar("Evaluating") as progress:
        measured = measure(layout, progress)
        plan, result = measured.plan, measured.known_metrics
        picks = 1 if layout.history else layout.operations.picks_per_trip
        tour = mean_tour(plan, picks, progress) if picks > 1 else None
    materials = bill_of_materials(plan)
    if options.json:
        more = {"materials": [asdict(each) for each in materials]}
        print_json(asdict(result) | more | ({"pick_tour": asdict(tour)} if tour else {}))
        return
    size = " wide, ".join(size_text(side, layout.units) for side in (result.width, result.depth))
    print(f"{one_line(layout.name)}: {design_text(layout)}\n{size} deep\n")
    print_table(
        [(figure.label, figure.text(result, layout)) for figure in figures_for(result, layout)]
    )
    if result.labour.kinds:
        print()
        print_table(list(zip(*truck_table(result.labour, layout), strict=True)))
    print(f"\n{basis_text(layout)}")
    if tour:
        print(f"Tour of {picks} picks: {tour.text(layout)}. {tour.basis}")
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
        plan = measurable_plan(layout)
    with progress_bar("Simulating") as progress:
        exact = expected_travel(plan)
        result = run.simulate(plan, settings, progress)
    verdict = judge(result, exact)
    warnings = [check.text for check in checks_of(layout, plan)]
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
