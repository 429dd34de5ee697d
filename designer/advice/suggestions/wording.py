"""What a change saves and what else it does, in words. A share is of the figure beside it."""

import numpy as np

from designer.advice.judge.caveats import missing_prices
from designer.advice.judge.instructions import ENTER_THE_PRICES, SET_THE_APRON
from designer.model.describe import listed
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.terms import Term
from designer.model.units import counted, fixed, percent, size_text, travel_text
from designer.patterns.names import name_of
from designer.plan.build import unzoned_plan
from designer.plan.checks.access_checks import floor_kept_at_doors
from designer.work.labour import money_text
from designer.work.metrics import Metrics
from designer.work.objective import Objective, has_other_costs, objective_of, yearly_objective
from designer.work.savings import Saving
from designer.work.workload import Work

# A suggestion that leaves less than this share of the floor before the doors says so.
_SHRUNK_APRON = 0.95
# Less than this, in lengths or in seconds, would be printed as nothing.
LEAST_CHANGE = 0.05
_SAME_WIDTH = 0.005
_WHOLES = {
    Objective.TIME: Term("truck hours", "truck hours"),
    Objective.DISTANCE: Term("driving", "driving"),
    Objective.DUAL: Term("dual-cycle travel", "driving on two-pallet trips"),
    Objective.SINGLE: Term("single-cycle travel", "driving on one-pallet trips"),
}


def of_block(layout: Layout, block: int, word: str = "of") -> str:
    """Like " of Block 2", or nothing where there is only one."""
    return "" if layout.lone_block else f" {word} {name_of(layout, 'blocks', block)}"


def share_text(share: float) -> str:
    return percent(abs(share), 2 if abs(share) < 0.001 else 1)


def minimised(layout: Layout) -> str:
    """What is minimised, to follow "the"."""
    objective = objective_of(layout)
    if objective is yearly_objective(layout):
        return "yearly cost"
    return objective.figure(layout).label.lower()


def whole_text(saving: Saving, layout: Layout) -> str:
    """What a saving's share is a share of, to follow "the"."""
    if saving.objective is Objective.COST:
        return "total cost" if has_other_costs(layout) else "labour cost"
    return _WHOLES[saving.objective].on(layout)


def is_in_money(saving: Saving, before: Metrics) -> bool:
    """Money means little while the volume or the rate is a default."""
    return saving.objective is Objective.COST and before.work.is_priced


def gain_text(saving: Saving, layout: Layout, before: Metrics) -> str:
    """Like "$900 a year", or "2.0% of the truck hours"."""
    if is_in_money(saving, before):
        return f"{money_text(saving.money, layout)} a year"
    return f"{share_text(saving.share)} of the {whole_text(saving, layout)}"


def saving_text(saving: Saving, layout: Layout, before: Metrics) -> str:
    """Like "Saves $900 and 30 truck hours a year (2.0%)." Unpriced work gets shares alone."""
    text, more = gain_text(saving, layout, before), ""
    hours, share = f"{fixed(abs(saving.hours), 0)} truck hours", share_text(saving.share)
    if saving.objective is not Objective.COST:
        if not saving.objective.counts_time:
            each = " a move" if saving.objective.is_of_work else ""
            text += f" ({travel_text(saving.amount, layout.units)}{each})"
        elif before.work.is_priced:
            text = f"{hours} a year ({share})"
        more = _side_effect_text(saving, layout, before)
    elif not has_other_costs(layout):  # The shares of the cost and of the hours are one.
        text = f"{money_text(saving.money, layout)} and {hours} a year ({share})"
        text = text if before.work.is_priced else f"{share} of the truck hours"
    else:
        if before.work.is_priced:
            text += f" ({share} of the total cost)"
            hours += f" ({share_text(saving.hours_share)} of the hours)"
        else:
            hours = f"{share_text(saving.hours_share)} of the truck hours"
        if abs(saving.hours) >= 0.5:
            text += f" and {hours}" if saving.hours > 0 else f", but adds {hours}"
    return " ".join(filter(None, [f"Saves {text}.", interval_text(saving, layout, before), more]))


def _side_effect_text(saving: Saving, layout: Layout, before: Metrics) -> str:
    """What a change that was chosen for another figure does to the yearly cost."""
    if yearly_objective(layout) is Objective.COST:
        way = "falls" if saving.money > 0 else "rises"
        amount = share_text(saving.money / before.total_cost_per_year)
        amount = money_text(abs(saving.money), layout) if before.work.is_priced else amount
        return f"The yearly cost {way} by {amount}." if abs(saving.money) >= 0.5 else ""
    if saving.objective is Objective.TIME or abs(saving.hours_share) < 5e-5:
        return ""
    way = "fall" if saving.hours > 0 else "rise"
    return f"With your mix of trips, truck hours {way} by {share_text(saving.hours_share)}."


def interval_text(saving: Saving, layout: Layout, before: Metrics) -> str:
    """A sentence for a saving that comes from a sample, and otherwise nothing."""
    if not saving.share_margin:
        return ""
    sides = (-1, 1)
    if is_in_money(saving, before):
        ends = [money_text(saving.money + side * saving.money_margin, layout) for side in sides]
    else:
        ends = [share_text(saving.share + side * saving.share_margin) for side in sides]
        ends[1] += " of the total cost" * (whole_text(saving, layout) == "total cost")
    return f"The 95% interval is {ends[0]} to {ends[1]}."


def checks_text(old: Metrics, new: Metrics) -> str:
    """A design's checks, or what has become of the open design's. Empty if neither has any."""
    if not old.warnings and not new.warnings:
        return ""
    if not new.warnings:
        return "It has no checks left."
    if new.warnings == old.warnings:
        return f"It keeps the open design's {counted(len(new.warnings), 'check')}."
    return f"It has {counted(len(new.warnings), 'check')}: {' '.join(new.warnings)}"


def prices_wanted_text(work: Work) -> str:
    return (
        f"Savings in hours and money need the site's own {missing_prices(work)}. {ENTER_THE_PRICES}"
    )


def trip_text(layout: Layout, old: Metrics, new: Metrics) -> str:
    """What happens to a kind of trip that the work has. Empty if nothing does."""
    if not old.work.is_sampled and old.work.dual_share:
        name, further = "A dual cycle", new.dual_command - old.dual_command
        slower = new.labour.dual_cycle_seconds - old.labour.dual_cycle_seconds
    else:
        name, further = "The average trip", new.labour.trip_distance - old.labour.trip_distance
        slower = new.labour.trip_seconds - old.labour.trip_seconds
    changes = []
    if abs(further) >= LEAST_CHANGE:
        way = "longer" if further > 0 else "shorter"
        changes.append(f"{travel_text(abs(further), layout.units)} {way}")
    if layout.is_timed and abs(slower) >= LEAST_CHANGE:
        changes.append(f"{fixed(abs(slower), 1)} s {'slower' if slower > 0 else 'quicker'}")
    return f"{name} is {listed(changes)}." if changes else ""


def building_text(before: Layout, after: Layout, old: Metrics, new: Metrics) -> str:
    """What happens to the capacity and the floor. Empty if nothing does."""
    units = before.units
    sentences = []
    if more := new.pallet_positions - old.pallet_positions:
        sentences.append(f"Holds {counted(more, 'more pallet')}.")
    if (freed := old.blocked_positions - new.blocked_positions) > 0:
        sentences.append(f"Has {counted(freed, 'blocked position')} fewer.")
    sentences += _new_widths(before, after)
    if before.is_study:  # Its building follows the design.
        if new.floor_area > 1.02 * old.floor_area:
            sentences.append(f"Takes {percent(new.floor_area / old.floor_area - 1, 0)} more floor.")
        if abs(new.width - old.width) + abs(new.depth - old.depth) > HAIR:
            size = f"{size_text(new.width, units)} by {size_text(new.depth, units)}"
            sentences.append(f"The walls and P&D points follow, to {size}.")
    elif (left := _apron(after)) < _SHRUNK_APRON * (had := _apron(before)):
        sizes = [size_text(round(each, 1), units) for each in (left, had)]
        sentences.append(
            f"Racks come within {sizes[0]} of a door, where they kept {sizes[1]} away. "
            f"{SET_THE_APRON}"
        )
    return " ".join(sentences)


def _new_widths(before: Layout, after: Layout) -> list[str]:
    """Widths that the open design's aisles do not have are never slipped in."""
    known = np.unique(unzoned_plan(before, draft=True).aisles.width)
    new = [block for block in after.blocks if block not in before.blocks]
    widths = {
        "Aisles": {block.aisles.width for block in new},
        "Cross aisles": {block.cross_aisles.width for block in new},
    }
    sentences = []
    for name, own in widths.items():
        if others := [each for each in sorted(own) if np.abs(known - each).min() > _SAME_WIDTH]:
            sentences.append(
                f"{name} are {listed([size_text(w, before.units) for w in others])} wide."
            )
    return sentences


def _apron(layout: Layout) -> float:
    """How near any rack stands to any door."""
    return float(floor_kept_at_doors(unzoned_plan(layout, draft=True)).min())
