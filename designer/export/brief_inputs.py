"""The report's inputs, with things counted by their kind. The workbook lists each one's place."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from designer.export.inputs import inputs_of, own_racks_text
from designer.model.describe import ROLE_NAMES, block_text, listed
from designer.model.geometry import box_round, size_of
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.units import plain, size_text
from designer.patterns.names import name_of
from designer.plan.study import as_site

Pair = tuple[str, str]
WHERE_PLACES_ARE = "The drawing shows where everything stands, and the workbook lists each place."
_MOST_NAMED = 4
_MOST_KINDS = 8
_PLACES = {QUANTITIES[key].label for key in ("blocks.x", "blocks.y", "columns.x", "columns.y")}


def brief_inputs(layout: Layout) -> dict[str, list[Pair]]:
    """Each group's labels and texts."""
    site = as_site(layout := layout.as_drawn)
    groups = groupby(inputs_of(layout), key=lambda each: each.group)
    tables = {
        group: [(each.label, each.text) for each in inputs if not each.is_of_one_thing]
        for group, inputs in groups
    }
    tables["Building"] += _obstacles(site)
    tables["Doors"] = list(_doors(site))
    tables["Aisles"] += _racks_and_aisles(layout, site)
    return {
        group: [pair for pair in pairs if pair[0] not in _PLACES] for group, pairs in tables.items()
    }


def _some(names: Sequence[str]) -> str:
    counts = Counter(names)
    parts = [name if count == 1 else f"{count:,} × {name}" for name, count in counts.items()]
    if len(parts) <= _MOST_NAMED:
        return listed(parts)
    return f"{parts[0]}, {parts[1]} and {sum(list(counts.values())[2:]):,} more"


def _by_kind(things: Iterable[Pair]) -> Iterator[Pair]:
    """Of things that each have a name and a description. The rarest kinds are only counted."""
    names = defaultdict[str, list[str]](list)
    for name, kind in things:
        names[kind].append(name)
    kinds = list(names)
    if len(kinds) > _MOST_KINDS:
        kinds.sort(key=lambda kind: -len(names[kind]))
    for kind in kinds[:_MOST_KINDS]:
        yield _some(names[kind]), kind
    if others := [name for kind in kinds[_MOST_KINDS:] for name in names[kind]]:
        yield _some(others), "of other sizes"


def _obstacles(site: Layout) -> Iterator[Pair]:
    def size(number: int) -> str:
        width, depth = size_of(box_round(site.obstacles[number].corners))
        return f"obstacle, {plain(width, 2)} by {size_text(depth, site.units)}"

    return _by_kind((name_of(site, "obstacles", n), size(n)) for n in range(len(site.obstacles)))


def _doors(site: Layout) -> Iterator[Pair]:
    are_alike = len({door.share for door in site.doors}) == 1
    return _by_kind(
        (
            name_of(site, "doors", number),
            ROLE_NAMES[door.role].lower() + f", traffic weight {door.share:g}" * (not are_alike),
        )
        for number, door in enumerate(site.doors)
    )


def _racks_and_aisles(layout: Layout, site: Layout) -> Iterator[Pair]:
    def size(value: float) -> str:
        return size_text(round(value, 2), site.units)

    yield from _by_kind(
        (
            name_of(site, "blocks", number),
            f"{block_text(block, site.units)}; aisles {size(block.aisles.width)} clear at "
            f"{size(block.aisles.pitch)} pitch; {own_racks_text(site, block.racks)}",
        )
        for number, block in enumerate(() if layout.lone_block else site.blocks)
    )
    aisles = []
    for number, aisle in enumerate(site.drawn_aisles):
        racks = dict.fromkeys(own_racks_text(site, run) for run in aisle.racks)
        width = f"{size(aisle.width)} clear{', one-way' * aisle.one_way}"
        aisles.append((name_of(site, "drawn_aisles", number), "; ".join([width, *racks])))
    yield from _by_kind(aisles)
    yield from _by_kind(
        (
            name_of(site, "rack_rows", number),
            f"{'back to back' if row.is_double else 'single'}; {own_racks_text(site, row)}",
        )
        for number, row in enumerate(site.rack_rows)
    )
