"""A layout's inputs, listed for a report."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial

from designer.model.aisles import Block
from designer.model.describe import (
    ROLE_NAMES,
    block_text,
    design_text,
    listed,
    one_line,
    racks_text,
    storage_text,
    the_truck,
)
from designer.model.geometry import Floats, box_round, size_of
from designer.model.layout import Layout
from designer.model.part import Part
from designer.model.patterns import fan_of
from designer.model.quantities import QUANTITIES
from designer.model.racks import OwnRacks
from designer.model.rules import numbers_in
from designer.model.terms import DOOR
from designer.model.trucks import Truck
from designer.model.units import (
    SYMBOLS,
    Units,
    area_text,
    counted,
    fixed,
    percent,
    place_text,
    plain,
    size_text,
)
from designer.model.work import FLEET_KEYS, Operations
from designer.patterns.names import name_of
from designer.plan.build import unzoned_plan
from designer.plan.study import as_site
from designer.work.fleet.day import recorded_hours
from designer.work.labour import currency_of, money_text
from designer.work.routing import ROUTINGS
from designer.work.summary import MOVES_A_DAY
from designer.work.workload import Work, history_text, unused_keys

_PRICES = ("operations.cost_per_hour", "operations.floor_cost", "racks.cost")

# Beyond this many, rows are counted by their kind. The file and the drawing have each one.
_MOST_ROWS_LISTED = 40
_FACES = {"both": "back to back", "left": "facing left", "right": "facing right"}


@dataclass(frozen=True)
class Input:
    """`value` is unrounded, in `unit`. `text` is for reading."""

    label: str
    value: float | str
    unit: str
    text: str
    group: str = ""
    is_of_one_thing: bool = False


def _words(label: str, text: str) -> Input:
    return Input(label, text, "", text)


def _of_one_thing(label: str, text: str) -> Input:
    return Input(label, text, "", text, is_of_one_thing=True)


def own_racks_text(site: Layout, own: OwnRacks) -> str:
    racks = site.racks_of(own)
    # On beams, the bay sets a position's width, whatever width was entered.
    width = size_text(racks.bay / racks.per_bay, site.units)
    worked = f", worked by {the_truck(site.truck_for(own))}" * (len(site.working_trucks) > 1)
    size = f"{width} apart" if racks.upright else f"{width} wide"
    return f"{counted(racks.levels, 'level')}, {racks_text(racks)}, positions {size}{worked}"


def inputs_of(layout: Layout) -> list[Input]:
    """Group by group."""
    site = as_site(layout := layout.as_drawn)
    groups = {
        "Building": _building(layout, site),
        "Doors": _doors(site, DOOR.on(layout)),
        "Aisles": _aisles(layout, site),
        "Racks": _racks(layout),
        **_trucks(layout),
        "Work": _work(layout),
        "Fleet": _fleet(layout),
        "Cost of change": _changes(layout),
    }
    return [replace(each, group=group) for group, inputs in groups.items() for each in inputs]


def _racks(layout: Layout) -> Iterator[Input]:
    block = layout.lone_block
    racks = layout.racks.overridden_by(block.racks) if block else layout.racks
    yield _words("Racks", _kinds_of_rack(layout))
    if racks.system:
        yield _words("Rack system", racks.system.replace("-", " "))
    # Levels that every block and run sets for itself would only mislead.
    is_overridden = not block and all(own.levels for own in layout.own_racks)
    for each in _numbers(layout, "racks", racks):
        if each.value and not (is_overridden and each.label == QUANTITIES["racks.levels"].label):
            yield each


def _trucks(layout: Layout) -> dict[str, Iterator[Input]]:
    """A group for each kind that has racks to work."""
    trucks = layout.working_trucks
    return {
        f"Truck {number}" if len(trucks) > 1 else "Truck": _truck(layout, truck)
        for number, truck in enumerate(trucks, 1)
    }


def _truck(layout: Layout, truck: Truck) -> Iterator[Input]:
    if truck.name:
        yield _words("Truck", one_line(truck.name))
    if not layout.is_study or layout.obstacles or layout.columns:
        truck = truck.model_copy(update={"width": layout.width_of(truck)})
    yield from _numbers(layout, "truck", truck)
    if truck.can_lift:
        yield _words("Lifts while driving", "yes" if truck.lifts_while_driving else "no")
    if truck.needs_whole_aisle:
        yield _words("An aisle is closed by", "anything that reaches into it")
    if not (truck.speed_loaded or truck.speed_empty):
        yield from _operations(layout, ["speed"])


def _work(layout: Layout) -> Iterator[Input]:
    if history := layout.history:
        yield _words("Source", history_text(history))
        yield Input("Lines that matched nothing", history.unmatched, "", f"{history.unmatched:,}")
        yield _words("Routing", ROUTINGS[history.routing].lower())
        if history.days:
            moves = Work.of(layout).moves_per_day
            yield Input(MOVES_A_DAY.label, moves, "", f"{fixed(moves, 0)}, from the history")
    else:
        yield _words("Source", "as entered")
    yield _words("Storage policy", _policy_text(layout))
    if layout.storage.policy in ("classes", "turnover"):
        yield _words("Positions ranked by", layout.storage.rank)
    left_out = [
        "speed",
        *FLEET_KEYS,
        *unused_keys(layout),
        *([] if layout.operations.floor_cost else ["floor_cost"]),
    ]
    yield from _operations(layout, [k for k in Operations.model_fields if k not in left_out])
    yield _words("Currency", currency_of(layout))


def _fleet(layout: Layout) -> Iterator[Input]:
    entered = layout.operations
    shape = "from the history" if len(recorded_hours(layout)) else "even"
    yield _words("Hourly profile", ", ".join(map(plain, entered.hourly)) or shape)
    yield _words("Sized for", f"the {entered.fleet_day} day")
    raised = [key for key in ("arrive_together", "peak_factor") if getattr(entered, key) > 1]
    yield from _operations(layout, ["wait_target", *raised])


def _changes(layout: Layout) -> Iterator[Input]:
    if layout.changes.racks_standing:
        yield _words("The racks", "already stand")
        yield from _numbers(layout, "changes", layout.changes)


def _operations(layout: Layout, keys: Collection[str]) -> Iterator[Input]:
    """The numbers with these keys. The text of one that is still a default says so."""
    assumed = Work.of(layout).assumed
    key_of = {
        QUANTITIES[k].label: k.partition(".")[2] for k in QUANTITIES if k.startswith("operations.")
    }
    for each in _numbers(layout, "operations", layout.operations):
        if (key := key_of[each.label]) in keys:
            yield replace(each, text=f"{each.text} (default)") if key in assumed else each


def _policy_text(layout: Layout) -> str:
    """With a history, a policy's own shares of the moves are not used."""
    storage = layout.storage
    if layout.history and storage.policy == "classes":
        spaces = listed([percent(each.space) for each in storage.classes])
        return f"classes with {spaces} of the space, and the history's moves"
    if layout.history and storage.policy == "turnover":
        return "turnover, with the history's moves"
    return storage_text(layout)


def _kinds_of_rack(layout: Layout) -> str:
    """Those that stand: every block and run may differ from the site's own."""
    kinds = sorted(map(layout.racks.overridden_by, layout.own_racks), key=lambda racks: racks.deep)
    return "; ".join(dict.fromkeys(map(racks_text, kinds)))


def value_text(layout: Layout, key: str, value: float) -> str:
    """An input's value, written as the report writes its figures."""
    if key in _PRICES or (key.startswith("changes.") and key.endswith("_cost")):
        return money_text(value, layout, 2 if value % 1 else 0)
    if key == "operations.moves_per_day":
        return fixed(value, 0)
    return QUANTITIES[key].text(value, layout.scale.of(key)).replace(" %", "%")


def _numbers(layout: Layout, table: str, part: Part | None) -> Iterator[Input]:
    """A table's single numbers."""
    # An angled design's count and length only size its building, which is given above.
    skipped = ["aisles.count", "aisles.length"] if isinstance(part, Block) and fan_of(part) else []
    if layout.is_study:
        skipped += ["blocks.x", "blocks.y", "blocks.rotation"]
    else:
        skipped += ["building.staging_depth"]
    for key, own_key, value in numbers_in(table, table, part):
        if "[" not in own_key and key not in (*skipped, "racks.deep"):
            quantity = QUANTITIES[key]
            scale = layout.scale.of(key)
            shown = value * (100 if quantity.kind == "percent" else 1)
            text = value_text(layout, key, value)
            yield Input(quantity.label, shown, quantity.unit(scale), text)


def _area(corners: Floats, units: Units) -> str:
    """The size and place of a (P, 2) outline, in words."""
    box = box_round(corners)
    sides = " by ".join(size_text(side, units) for side in size_of(box))
    sides = sides if len(corners) == 4 else f"{len(corners)} corners within {sides}"
    return f"{sides}, at x {size_text(box[0], units)}, y {size_text(box[1], units)}"


def _building(layout: Layout, site: Layout) -> Iterator[Input]:
    plan = unzoned_plan(layout)
    units = layout.units
    floor = "trucks cross open floor" if site.building.open_floor else "trucks keep to aisles"
    yield _words("Walls", f"{_area(plan.walls, units)}; {floor}")
    area = plan.building_area
    yield Input("Building area", area, f"{SYMBOLS[units]}²", area_text(area, units))
    for table in ("building", "columns"):
        yield from _numbers(layout, table, getattr(layout, table))
    for number, obstacle in enumerate(site.obstacles):
        name = name_of(site, "obstacles", number)
        yield _of_one_thing(f"Obstacle: {name}", _area(obstacle.corners, units))


def _doors(site: Layout, noun: str) -> Iterator[Input]:
    for number, door in enumerate(site.doors):
        x, y = (size_text(each, site.units) for each in (door.x, door.y))
        text = f"{ROLE_NAMES[door.role].lower()}, weight {door.share:g}, at x {x}, y {y}"
        yield _of_one_thing(f"{noun} {name_of(site, 'doors', number)}", text)


def _aisles(layout: Layout, site: Layout) -> Iterator[Input]:
    def size(value: float) -> str:
        return size_text(value, layout.units)

    racks = partial(own_racks_text, site)
    yield _words("Design", design_text(layout))
    if block := layout.lone_block:
        yield from _numbers(layout, "blocks", block.model_copy(update={"racks": OwnRacks()}))
        for number, share in enumerate(block.cross_aisles.positions, 1):
            yield Input(f"Cross aisle {number}, position", 100 * share, "%", percent(share))
    for number, block in enumerate(() if layout.lone_block else site.blocks):
        yield _of_one_thing(
            name_of(site, "blocks", number),
            f"{block_text(block, site.units)}; aisles {size(block.aisles.width)} clear at "
            f"{size(block.aisles.pitch)} pitch; {racks(block.racks)}; "
            f"at {place_text((block.x, block.y))}",
        )
    for number, aisle in enumerate(site.drawn_aisles):
        start, end = place_text(aisle.start), place_text(aisle.end)
        parts = [f"{start} to {end}", f"{size(aisle.width)} clear"]
        if aisle.one_way:
            parts.append(f"one-way towards {start if aisle.backwards else end}")
        yield _of_one_thing(name := name_of(site, "drawn_aisles", number), ", ".join(parts))
        for run in aisle.racks:
            place = f"{size(run.length)} by {size(run.depth)}, from {size(run.offset)}"
            yield _of_one_thing(
                f"{name}, {one_line(run.name) or run.side}", f"{place}; {racks(run)}"
            )
    yield from _rows(site, size, racks)


def _rows(
    site: Layout, size: Callable[[float], str], racks: Callable[[OwnRacks], str]
) -> Iterator[Input]:
    is_listed = len(site.rack_rows) <= _MOST_ROWS_LISTED
    lengths = defaultdict[str, list[float]](list)
    for number, row in enumerate(site.rack_rows):
        faces = _FACES[row.faces] if is_listed or row.is_double else "single"
        kind = f"{size(round(row.depth, 1 + is_listed))} deep, {faces}; {racks(row)}"
        if row.first_level:
            kind += f", without the lowest {counted(row.first_level, 'level')}"
        lengths[kind].append(row.length)
        if is_listed:
            holes = f"; {counted(len(row.missing), 'position')} missing" if row.missing else ""
            place = f"{place_text(row.start)} to {place_text(row.end)}"
            yield _of_one_thing(name_of(site, "rack_rows", number), f"{place}, {kind}{holes}")
    for kind, own in () if is_listed else lengths.items():
        yield _of_one_thing(
            counted(len(own), "rack row"), f"{size(round(sum(own), 1))} in all, {kind}"
        )
