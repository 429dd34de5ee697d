"""The commands that propose designs. Each docstring is that command's help."""

import re
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from designer.advice.filling.areas import ids_within
from designer.advice.filling.systems import comparing_systems, open_design_metrics
from designer.advice.filling.systems_table import (
    TYPICAL,
    headings_for,
    open_design_cells,
    option_cells,
    work_notes,
)
from designer.advice.judge.caveats import caveats
from designer.advice.search.best_designs import search, usual_families
from designer.advice.search.spec import (
    Candidate,
    Outcome,
    SearchSpec,
    families_for,
    family_named,
    holds_fewer,
)
from designer.advice.suggestions import savings
from designer.cli.output import print_json, print_table, progress_bar
from designer.editing.keeping import finished
from designer.files.layout_file import load, save
from designer.files.suffixes import is_design
from designer.files.text import naming
from designer.model import edits
from designer.model.describe import block_text, design_text
from designer.model.errors import InputError, quoted, suggestion
from designer.model.geometry import box_round
from designer.model.guesses import guesses
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.quantities import (
    BUILDING_SIZE,
    PALLET_POSITIONS,
    QUANTITIES,
    TOTAL_LENGTH,
    Quantity,
)
from designer.model.units import fixed, size_text
from designer.patterns.names import name_of
from designer.plan.build import unzoned_plan
from designer.work.measurement import evaluate
from designer.work.metrics import Metrics
from designer.work.objective import Objective, minimising, saved_objective
from designer.work.payback import Payback, payback_text
from designer.work.summary import AVERAGE_TRIP, FIGURES, TRIP_TIME


def flag(name: str, text: str | None, quantity: Quantity, layout: Layout) -> Any:
    return None if text is None else quantity.read(f"--{name}", text, layout.scale)


def _writer(options: Namespace, layout: Layout) -> Callable[[str, Layout], dict[str, str]]:
    """Saves a design into the folder of `--write`, if there is one, and gives its `file` key."""
    folder: Path | None = options.write
    if folder:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot be made as a folder: {error.strerror}") from None

    def write(label: str, design: Layout) -> dict[str, str]:
        if not folder:
            return {}
        stem = f"{options.file.stem[:80]}-{re.sub('[^a-z0-9]+', '-', label.lower())}"
        suffix = options.file.suffix.lower() if is_design(options.file) else ".toml"
        path = folder / (stem + suffix)
        save(finished(layout, design), path)
        return {"file": str(path)}

    return write


def _block_named(layout: Layout, name: str) -> int:
    names = [name_of(layout, "blocks", number) for number in range(len(layout.blocks))]
    for number, own in enumerate(names):
        if name.strip().lower() in (own.lower(), str(number + 1)):
            return number
    raise InputError(
        f"--block {quoted(name)} is not a block of this site"
        + (f": {suggestion(name, names)}" if names else "")
    )


def _area_within(layout: Layout, corners: list[str]) -> frozenset[str]:
    x, y, other_x, other_y = (flag("area", text, QUANTITIES["doors.x"], layout) for text in corners)
    plan = unzoned_plan(layout, draft=True)
    if not (ids := ids_within(plan, box_round([(x, y), (other_x, other_y)]))):
        raise InputError("--area holds most of no block, rack row or aisle with racks")
    return ids


def _payback_keys(payback: Payback | None) -> dict[str, float | None]:
    return payback.keys() if payback else {}


def optimize(options: Namespace) -> None:
    """Find the best design of each family for a capacity."""
    layout = load(options.file)
    write = _writer(options, layout)
    spec = _search_spec(options, layout)
    with naming(options.file), progress_bar("Searching") as progress:
        outcome = search(layout, spec, progress)
        present = evaluate(layout)
    infeasible = dict.fromkeys(each.text(layout.units) for each in outcome.infeasible)
    if not outcome.candidates:
        raise InputError(f"{options.file}: nothing fits. {' '.join(infeasible)}")
    files = [
        write(f"{n} {each.family}", each.layout) for n, each in enumerate(outcome.candidates, 1)
    ]
    if options.json:
        candidates = [
            _candidate_keys(outcome, each) | file
            for each, file in zip(outcome.candidates, files, strict=True)
        ]
        print_json(
            {
                "candidates": candidates,
                "misfits": [asdict(each) for each in outcome.infeasible],
                "open_design": asdict(present),
            }
        )
        return
    _print_candidates(outcome, layout, present, spec)
    warnings = [f"{c.family}: {text}" for c in outcome.different for text in c.metrics.warnings]
    warnings += [f"As it is: {text}" for text in present.warnings]
    costs = [
        f"{c.family}: {payback_text(c.payback, layout)}" for c in outcome.different if c.payback
    ]
    notes = caveats(layout) if present.work.is_sampled else guesses(layout)
    written = [f"Wrote {file['file']}" for file in files if file]
    for text in [*infeasible, *costs, *warnings, *notes, *written]:
        print(text)


def _search_spec(options: Namespace, layout: Layout) -> SearchSpec:
    families = usual_families(layout)
    if options.families == "all":
        families = families_for(layout)
    elif options.families is not None:
        families = tuple(dict.fromkeys(map(family_named, options.families.split(","))))
    elif options.pallets is not None and "add" in families_for(layout):
        families += ("add",)
    objective = options.objective or ("work" if layout.history else "dual")
    spec = SearchSpec(
        total_length=flag("total-length", options.total_length, TOTAL_LENGTH, layout),
        pallet_positions=flag("pallets", options.pallets, PALLET_POSITIONS, layout),
        dual_share=1.0 if objective == "dual" else 0.0,
        by_work=objective == "work",
        most_width=flag("max-width", options.max_width, BUILDING_SIZE, layout),
        most_depth=flag("max-depth", options.max_depth, BUILDING_SIZE, layout),
        families=families,
        block=None if options.block is None else _block_named(layout, options.block),
        area=None if options.area is None else _area_within(layout, options.area),
    )
    if options.objective in ("cost", "time", "distance"):
        return spec.minimising(saved_objective(minimising(layout, objective)) or Objective.TIME)
    saved = None if options.objective else saved_objective(layout)
    return spec.minimising(saved) if saved else spec


def _print_candidates(outcome: Outcome, layout: Layout, present: Metrics, spec: SearchSpec) -> None:
    trips = {"dual_command": "Dual", "single_command": "Single"}
    if spec.by_work:
        trips = {figure.key: figure.label for figure in (AVERAGE_TRIP, TRIP_TIME)}
    headings = trips | {
        "pallet_positions": "Pallets",
        "total_cost_per_year": "Total cost a year",
        "floor_area": "Floor area",
    }

    def figures(metrics: Metrics) -> list[str]:
        return [FIGURES[key].text(metrics, layout) for key in headings]

    rows = [["Family", *headings.values(), "n*", "Design"]]
    for each in outcome.different:
        ideal = fixed(each.ideal_count, 2) if each.ideal_count else ""
        if not each.is_one_block:
            about = design_text(each.layout)
        else:
            about = block_text(each.layout.blocks[each.block], layout.units)
        rows.append([each.family, *figures(each.metrics), ideal, about])
    found = [each.metrics for each in outcome.different]
    place = spec.place_of(present, found)
    rows.insert(1 + place, ["As it is", *figures(present), "", design_text(layout)])
    print_table(rows, left=(0, 7))
    if spec.objective:
        ranked_by = spec.objective.figure(layout).label
    else:
        cycle = "Dual command" if spec.dual_share else "Single command"
        ranked_by = TRIP_TIME.label if spec.by_work else cycle
    print(f"Ranked by {ranked_by.lower()}, lowest first.")
    if holds_fewer(present, found):
        print("The design as it is comes last, because it holds fewer pallets.")


def _candidate_keys(outcome: Outcome, candidate: Candidate) -> dict[str, Any]:
    twin = outcome.same_as(candidate)
    keys: dict[str, Any] = {"family": candidate.family} | _block_keys(candidate)
    keys |= {"same_as": twin.family if twin else None} | _payback_keys(candidate.payback)
    return keys | asdict(candidate.metrics)


def _block_keys(candidate: Candidate) -> dict[str, Any]:
    """Null where rows were added to, and there is no block."""
    block = candidate.layout.blocks[candidate.block] if candidate.layout.blocks else None
    fan = fan_of(block) if block else None
    return {
        "aisles": block and block.aisles.count,
        "length": block and block.aisles.length,
        "positions": block.cross_aisles.positions if block else (),
        "direction": block and block.aisles.direction,
        "ideal_aisles": candidate.ideal_count,
        "fan_angle": fan.pair if fan else None,
        "angles": fan.angles if fan else (),
    }


def advise(options: Namespace) -> None:
    """List changes that lower the yearly cost, or what FILE minimises, largest saving first."""
    layout = load(options.file)
    write = _writer(options, layout)
    with naming(options.file), progress_bar("Advising") as progress:
        advice = savings.advise(layout, options.move_doors, progress)
    files = [write(f"{n} {each.step}", each.layout) for n, each in enumerate(advice.suggestions, 1)]
    found = list(zip(advice.suggestions, files, strict=True))
    if options.json:
        rows = [_suggestion_keys(each) | file | asdict(each.metrics) for each, file in found]
        print_json({"suggestions": rows, "notes": advice.notes})
        return
    for number, (each, file) in enumerate(found, 1):
        print(
            f"{number}. {each.sentence}",
            *filter(None, (each.benefit, each.assumption)),
            *(f"Wrote {path}" for path in file.values()),
            sep="\n   ",
        )
    if not (found or advice.is_withheld):
        print(advice.none_found_text)
    for note in advice.notes:
        print(note if advice.is_withheld else f"\n{note}")
    if guessed := guesses(layout):
        print(f"\n{' '.join(guessed)}")


def _suggestion_keys(suggestion: savings.Suggestion) -> dict[str, Any]:
    saving = suggestion.saving
    return {
        "text": suggestion.text,
        "kind": suggestion.kind.subject,
        "saving_per_year": saving.money,
        "saving_margin": saving.money_margin,
        "hours_saved_per_year": saving.hours,
        "hours_saved_margin": saving.hours_margin,
        "hours_saved_with_waiting": suggestion.with_fleet and suggestion.with_fleet.kept,
        "assumption": suggestion.assumption,
        "file": None,
    } | _payback_keys(suggestion.payback)


def systems(options: Namespace) -> None:
    """Fill the building with each pair of rack and truck, and compare them."""
    layout = load(options.file)
    write = _writer(options, layout)
    key = "building.clear_height"
    if options.clear_height is not None:
        layout = edits.changed(
            layout, {key: flag("clear-height", options.clear_height, QUANTITIES[key], layout)}
        )
    with naming(options.file), progress_bar("Comparing") as progress:
        *_, found = comparing_systems(layout, options.pallet, progress=progress)
        present = open_design_metrics(layout)
    files = [write(f"{each.system} {each.truck}", each.layout) for each in found]
    if options.json:
        rows = [
            {"system": each.system, "truck": each.truck, "levels": each.racks.levels}
            | {"too_small": each.is_too_small}
            | file
            | _payback_keys(each.payback)
            | asdict(each.metrics)
            for each, file in zip(found, files, strict=True)
        ]
        print_json({"systems": rows, "open_design": present and asdict(present)})
        return
    table = [(option_cells(each), each.metrics) for each in found]
    table += [(open_design_cells(layout, present), present)] if present else []
    one_line_each = ([cell.replace("\n", ", ") for cell in cells] for cells, _ in table)
    print_table([headings_for(layout), *one_line_each])
    for cells, metrics in table:
        for text in metrics.warnings:
            print(f"{cells[0]}: {text}")
    roof = size_text(edits.value_of(found[0].layout, key), layout.units)
    print(f"\nUnder a clear height of {roof}. {TYPICAL}")
    for note in work_notes(found, layout):
        print(note)
