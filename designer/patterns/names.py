"""What things are called: the same on the plan, in Objects, in checks and in reports."""

from functools import lru_cache

from designer.model.code_pattern import Field, fields_of
from designer.model.describe import one_line
from designer.model.layout import Layout
from designer.model.rack_rows import OuterRow, is_gap
from designer.model.reuse import reused
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles

AISLE_FIELDS = ("aisle", "name")
_NOUNS = {
    "blocks": "Block ",
    "drawn_aisles": "Drawn cross aisle ",
    "rack_rows": "Row ",
    "doors": "D",
    "pd_points": "D",
    "obstacles": "Obstacle ",
    "staging": "Staging ",
    "notes": "Note ",
    "dimensions": "Dimension ",
}


def counted_name(table: str, number: int) -> str:
    """For a thing with no name of its own, like "Block 2"."""
    return f"{_NOUNS[table]}{number}"


def name_of(layout: Layout, table: str, index: int) -> str:
    """What an entry of a list is called: its own name, or its kind and number."""
    if table == "drawn_aisles":
        return _drawn_aisle_names(layout)[index]
    if table == "rack_rows" and isinstance(row := layout.rack_rows[index], OuterRow):
        block = [block.id for block in layout.blocks].index(row.block_id)
        return f"{name_of(layout, 'blocks', block)}'s outer row"
    if name := own_name(layout, table, index):
        return name
    return "Obstacle" if (table, index) == ("obstacles", 0) else counted_name(table, index + 1)


def own_name(layout: Layout, table: str, index: int) -> str:
    """Empty for a thing that has none. An obstacle with none is saved as "Obstacle"."""
    name = one_line(getattr(layout, table)[index].name)
    return "" if (table, name) == ("obstacles", "Obstacle") else name


@reused
def _drawn_aisle_names(site: Layout) -> list[str]:
    """One with racks goes by its label on the plan. Cross aisles are counted among themselves."""
    site = with_rows_served(site)
    numbers = site_aisles(site)[0].number[-len(site.drawn_aisles) :].tolist()
    names = []
    cross_aisles = 0
    for index, (aisle, number) in enumerate(zip(site.drawn_aisles, numbers, strict=True)):
        own = one_line(aisle.name)
        if not number and is_gap(aisle):
            names.append(f"the cross aisle by {name_of(site, 'rack_rows', aisle.at_row)}")
            continue
        if not number:
            cross_aisles += 1
            names.append(own or counted_name("drawn_aisles", cross_aisles))
            continue
        label = one_line(aisle_label(site, number, len(site.blocks) + index))
        names.append(own if own == label else f"{own} (aisle {label})" if own else f"Aisle {label}")
    return names


@lru_cache(maxsize=4)
def _unpadded_field(pattern: str) -> Field:
    first = next(field for field in fields_of(pattern)[0] if field.name in AISLE_FIELDS)
    return Field("", first.name, "A" if first.style == "A" else "")


def aisle_label(site: Layout, number: int, owner: int, field: Field | None = None) -> str:
    """What location codes call an aisle. Without their `field`, it has no padding."""
    scheme = site.locations
    field = field or _unpadded_field(scheme.code_pattern)
    drawn = owner - len(site.blocks)
    if field.name == "name" and drawn >= 0 and site.drawn_aisles[drawn].name:
        return site.drawn_aisles[drawn].name
    if 0 < number <= len(scheme.aisle_names):
        return scheme.aisle_names[number - 1]
    return field.text(scheme.first_aisle + scheme.aisle_step * (number - 1))
