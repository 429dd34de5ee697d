"""Location codes, spelt by the site's scheme."""

from collections.abc import Iterator
from operator import attrgetter

import numpy as np

from designer.model.code_pattern import Field, fields_of
from designer.model.geometry import Ints
from designer.patterns.aisles import LEFT
from designer.patterns.names import AISLE_FIELDS, aisle_label
from designer.plan.floor_plan import FloorPlan


def aisle_labels(plan: FloorPlan, aisles: Ints) -> list[str]:
    """What the codes call these aisles, with no padding."""
    numbers = plan.aisles.number[aisles].tolist()
    owners = plan.aisles.owner[aisles].tolist()
    return [aisle_label(plan.site, *each) for each in zip(numbers, owners, strict=True)]


def scheme_codes(plan: FloorPlan, run: Ints, bay: Ints, level: Ints | None = None) -> list[str]:
    """The code of each bay of a run, counted from 0. With no `level`, codes have no level."""
    ending = fields_of(plan.site.locations.code_pattern)[1]
    columns = [
        map([field.before + text for text in texts].__getitem__, which)
        for field, texts, which in _spelt_fields(plan, run, bay, level)
    ]
    return ["".join(parts) + ending for parts in zip(*columns, strict=True)]


def scheme_parts(plan: FloorPlan, run: Ints, bay: Ints) -> list[tuple[str, str]]:
    """The text and the field's name of each part of one bay's code, without its level."""
    return [(texts[0], field.name) for field, texts, _ in _spelt_fields(plan, run, bay, None)]


def _spelt_fields(
    plan: FloorPlan, run: Ints, bay: Ints, level: Ints | None
) -> Iterator[tuple[Field, list[str], list[int]]]:
    """Each field, its different texts, and which of those each bay has."""
    scheme = plan.site.locations
    racks = plan.racks
    aisles = plan.aisles
    fields = fields_of(scheme.code_pattern)[0]
    on_right = (racks.side[run] != LEFT).astype(np.intp)
    has_slots = any(field.name == "slot" for field in fields)
    bays, slots = _bays_and_slots(plan, run, bay, has_slots)
    if scheme.sides == "same":
        bays = scheme.first_bay + bays
    else:
        is_odd = on_right == (scheme.sides == "odd-right")
        bays = scheme.first_bay + 2 * bays + (is_odd != scheme.first_bay % 2)
    numbers = {"bay": bays, "slot": slots + 1, "side": on_right}
    numbers |= dict.fromkeys(AISLE_FIELDS, racks.aisle[run])
    if level is not None:
        numbers["level"] = scheme.first_level + level

    def spelt(field: Field, value: int) -> str:
        if field.name in AISLE_FIELDS:
            return aisle_label(
                plan.site, int(aisles.number[value]), int(aisles.owner[value]), field
            )
        return field.text(scheme.side_names[value] if field.name == "side" else value)

    for field in (field for field in fields if field.name in numbers):
        values, which = np.unique(numbers[field.name], return_inverse=True)
        yield field, [spelt(field, value) for value in values.tolist()], which.tolist()


def _bays_and_slots(plan: FloorPlan, run: Ints, bay: Ints, by_beam: bool) -> tuple[Ints, Ints]:
    """Bay and slot numbers, from 0 in the scheme's direction. `by_beam` makes a beam one bay."""
    racks = plan.racks
    direction = plan.site.locations.direction
    per_bay = racks.of_spec(attrgetter("per_bay")).astype(np.intp)[run] if by_beam else 1
    place = racks.bays_before[run] + bay
    aisle = racks.aisle[run]
    if direction != "from-start":
        count = np.zeros(len(plan.aisles), dtype=np.intp)
        np.maximum.at(count, racks.aisle, racks.bays_before + racks.bays)
        is_turned = (direction == "from-end") | (plan.aisles.number[aisle] % 2 == 0)
        place = np.where(is_turned, count[aisle] - 1 - place, place)
    return place // per_bay, place % per_bay
