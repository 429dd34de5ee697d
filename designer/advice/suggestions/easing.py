"""What would ease the waiting, where trucks wait long for aisles. Each remedy is simulated."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from designer.advice.judge.promises import Appraisal
from designer.advice.search.capacity import resize_to_capacity
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions.wording import of_block
from designer.model import block_edits, edits
from designer.model.describe import listed
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.progress import Progress
from designer.model.truck_kinds import table_of
from designer.model.units import counted, fixed, percent, size_text
from designer.simulation.fleet.narrow import passing_width
from designer.work.fleet.cycles import Design
from designer.work.fleet.day import WorkingDay
from designer.work.fleet.waiting import Baseline
from designer.work.fleet.wording import MUCH_WAITING, duration_text
from designer.work.measurement import measure

# A remedy that saves a smaller share of the hours, and no truck, does not help.
_WORTH_SAYING = 0.005
_SMALL_CLASS = 0.4
# Where the target is missed, a remedy also helps if it leaves under this share of a move's wait.
_SHORTER = 0.75


def easing_notes(now: Appraisal, baseline: Baseline, progress: Progress) -> Iterator[str]:
    """One note, with the remedies that help most first. None where trucks seldom wait."""
    hours = now.metrics.labour.hours_per_year
    if (waiting := baseline.waiting_hours) <= MUCH_WAITING * hours:
        return
    helpful: list[tuple[float, str]] = []
    useless = []
    is_on_target, wait_now = baseline.meets_target(baseline.now), baseline.wait_95(baseline.now)
    for name, design, caveat in _remedies(now, baseline, progress):
        found = baseline.against(design)
        eased = found.waiting_before - found.waiting_after
        gained, gains = found.saved + eased, []
        if gained > max(found.margin, _WORTH_SAYING * hours):
            cut = f"cut the waiting by about {percent(eased / waiting, 0)}"
            gains.append(cut if found.is_capped else f"save {_hours_text(found.kept, now)}")
        if gained > -found.margin and baseline.meets_target(design):
            trucks = sum(baseline.fleet_for(design))
            if not is_on_target:
                gains.append(f"let {counted(trucks, 'truck')} meet the wait target")
            elif (fewer := sum(baseline.fleet_for(baseline.now)) - trucks) > 0:
                gains.append(f"need about {counted(fewer, 'truck')} fewer at the peak")
        elif not is_on_target and (wait := baseline.wait_95(design)) < _SHORTER * wait_now:
            sooner = f"{duration_text(wait)} in place of {duration_text(wait_now)}"
            gains.append(f"start 95% of moves within {sooner}")
        if gains:
            helpful.append((gained, f"{name[0].upper()}{name[1:]} would {listed(gains)}{caveat}."))
        else:
            useless.append(name)
    fleet = f"with a fleet of {counted(sum(baseline.trucks), 'truck')}"
    sentences = [
        f"Waiting: trucks wait for narrow aisles, which {fleet} adds {_hours_text(waiting, now)}."
    ]
    if not is_on_target:
        sentences.append("That fleet misses the wait target, and more trucks would hardly help.")
    sentences += [text for _, text in sorted(helpful, reverse=True)]
    if useless:
        sentences.append(f"Tried, and no help here: {listed(useless)}.")
    yield " ".join(sentences)


def _hours_text(hours: float, now: Appraisal) -> str:
    share = percent(hours / now.metrics.labour.hours_per_year)
    if "moves_per_day" in now.metrics.work.assumed:
        return f"about {share} of the truck hours"
    return f"about {fixed(hours, 0)} truck hours a year ({share})"


def _remedies(
    now: Appraisal, baseline: Baseline, progress: Progress
) -> Iterator[tuple[str, Design, str]]:
    """Each one's name, its design, and what its figure leaves out."""
    layout, today = now.layout, baseline.now
    if np.ptp(weights := WorkingDay.of(layout, "average").profile.weights):
        level = edits.changed(layout, {"operations.hourly": (1.0,) * len(weights)})
        yield "spreading the work evenly over the day", today._replace(layout=level), ""
    widths = listed(
        sorted({size_text(passing_width(layout, t), layout.units) for t in layout.working_trucks})
    )
    narrowest = max(float(today.plan.aisles.width.min()), 0.1 / layout.scale.metres)
    keys = (f"{table_of(kind)}.passing_width" for kind in range(len(layout.all_trucks)))
    passing = edits.changed(layout, dict.fromkeys(keys, narrowest))
    caveat = ", before the floor and the travel that wider aisles take"
    yield f"aisles wide enough to pass in ({widths})", today._replace(layout=passing), caveat
    for name, design in _changes(now, _worst_block(baseline)):
        with suppress(LayoutError):
            after = measure(design, progress)
            if Appraisal.from_measurement(after).may_replace(now):
                yield name, Design.of(after, progress), ""


def _changes(now: Appraisal, block: int | None) -> Iterator[tuple[str, Layout]]:
    """Changes to the design, which the judge has yet to pass."""
    layout = now.layout
    storage = layout.storage
    if storage.policy == "classes" and storage.classes[0].space < _SMALL_CLASS:
        space = 2 * storage.classes[0].space
        with suppress(LayoutError):
            wider = edits.with_class_share(layout, 0, "space", space)
            yield f"spreading the fast movers over {percent(space, 0)} of the space", wider
    elif storage.policy != "random":
        spread = edits.changed(layout, {"storage.policy": "random"})
        yield "spreading the fast movers over all the racks", spread
    if block is None or fan_of(own := layout.blocks[block]):
        return
    where = of_block(layout, block, "in")
    with suppress(LayoutError):
        way = "two-way" if own.aisles.one_way else "one-way"
        turned = block_edits.changed(layout, {"aisles.one_way": not own.aisles.one_way}, block)
        yield f"{way} aisles{where}", turned
    with suppress(LayoutError):
        split = block_edits.add_cross_aisle(layout, block=block)
        study, spec = SearchSpec(pallet_positions=now.metrics.pallet_positions).for_block(
            split, block
        )
        yield f"another cross aisle{where}", spec.placed(resize_to_capacity(study, spec))


def _worst_block(baseline: Baseline) -> int | None:
    """The block whose aisles trucks wait for most, unless those are in no block."""
    routed = baseline.model.cycles.routed
    seconds = baseline.model.fleet.over_the_day(baseline.trucks)[-1].at_stretches
    owner = routed.plan.aisles.owner[routed.narrow.aisles(routed.plan)]
    worst = int(np.bincount(owner, seconds).argmax())
    return worst if worst < len(baseline.now.layout.blocks) else None
