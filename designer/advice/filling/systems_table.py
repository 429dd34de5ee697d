"""The comparison of storage systems in words: its headings, rows and notes."""

from collections.abc import Sequence

import numpy as np

from designer.advice.filling.rack_costs import guessed_costs_text
from designer.advice.filling.systems import PAIRS, SystemOption, pair_name, position_cost
from designer.advice.judge.caveats import caveats
from designer.advice.judge.cost_of_change import payback_cells, payback_headings
from designer.model.layout import Layout
from designer.model.units import counted, fixed, size_text
from designer.plan.build import standing_of, unzoned_plan
from designer.work.labour import DIGGING_OUT, money_text
from designer.work.measurement import is_too_small
from designer.work.metrics import Metrics
from designer.work.payback import Payback
from designer.work.routing import ROUTINGS
from designer.work.summary import AVERAGE_TRIP, TRIP_TIME
from designer.work.workload import Work

TYPICAL = "Racks and trucks are typical ones. This is no check of fire, rack or building rules."
_FULL_LANES = "With no lot size, deep lanes count as full, so they look better than they are."
_ON_PAYBACK = (
    "A payback leaves out the price of new trucks, and whatever they would save in today's racks. "
    "A system that holds fewer pallets has none."
)


def option_cells(option: SystemOption) -> list[str]:
    """In the order of `headings_for`."""
    size = f"{option.racks.levels} × {option.racks.deep}"
    aisle = size_text(option.layout.blocks[-1].aisles.width, option.layout.units)
    return [option.name, size, aisle, *_figures(option.layout, option.metrics, option.payback)]


def _figures(layout: Layout, metrics: Metrics, payback: Payback | None) -> list[str]:
    """A design that is too small has no figures for the work."""
    labour = metrics.labour
    if metrics.work.is_sampled:
        trips = [figure.text(metrics, layout) for figure in (AVERAGE_TRIP, TRIP_TIME)]
    else:
        cycles = labour.single_cycle_seconds, labour.dual_cycle_seconds
        trips = [f"{fixed(seconds, 0)} s" for seconds in cycles]
    costs = money_text(metrics.total_cost_per_year, layout), fixed(position_cost(metrics), 2)
    of_work = [*trips, str(labour.trucks_needed), *costs]
    if is_too_small(layout, metrics.pallet_positions):
        of_work = ["–", "–", "–", "Too small", "–"]
    change = payback_cells(payback, layout)
    return [f"{metrics.pallet_positions:,}", f"{metrics.usable_positions:,}", *of_work, *change]


def open_design_cells(layout: Layout, metrics: Metrics) -> list[str]:
    """Its row among the systems. Sizes are given where all of its racks have the same."""
    plan = unzoned_plan(layout, draft=True)
    sizes = {f"{racks.levels} × {racks.deep}" for racks in plan.racks.spec}
    widths = np.unique(plan.aisles.width[plan.racks.aisle].round(2)).tolist()
    aisle = size_text(widths[0], layout.units) if len(widths) == 1 else "Mixed"
    size = sizes.pop() if len(sizes) == 1 else "Mixed"
    return ["The open design", size, aisle, *_figures(layout, metrics, None)]


def headings_for(layout: Layout) -> tuple[str, ...]:
    is_sampled = Work.of(layout).is_sampled
    trips = (AVERAGE_TRIP.label, TRIP_TIME.label) if is_sampled else ("Single cycle", "Dual cycle")
    racks = "System", "High × deep", "Aisle", "Pallets", "Usable"
    return *racks, *trips, "Trucks", "Total cost a year", "Per pallet", *payback_headings(layout)


def work_notes(options: Sequence[SystemOption], open_design: Layout) -> list[str]:
    """What the options' hours and costs rest on, and which of them cannot be compared."""
    layout = options[0].layout
    notes = [*filter(None, [guessed_costs_text(open_design)]), *caveats(layout)]
    if any(each.racks.deep > 1 for each in options):
        notes.append(DIGGING_OUT if layout.racks.lot_size else f"{_FULL_LANES} {DIGGING_OUT}")
    if open_design.changes.racks_standing:
        notes.append(_ON_PAYBACK)
    found = {(each.system, each.truck) for each in options}
    if missing := [pair_name(*pair) for pair in PAIRS if pair not in found]:
        notes.append(f"No workable layout was found for: {'; '.join(missing)}.")
    if layout.history and layout.storage.policy == "today":
        notes.append("Stock takes the places of the same rank by nearness.")
    if any(each.is_too_small for each in options):
        today = counted(standing_of(layout).plan.racks.positions, "position")
        notes.append(f"A system that is too small cannot hold the stock of today's {today}.")
    if layout.history and (others := [each.name for each in options if each.has_other_routing]):
        which = "any of these" if len(others) == len(options) else "; ".join(others)
        notes.append(
            f"{ROUTINGS[layout.history.routing]} routing does not apply to {which}, so trips "
            "there take the shortest tour."
        )
    return notes
