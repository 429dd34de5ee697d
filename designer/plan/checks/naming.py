"""What checks call the parts of a floor plan."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from designer.model.describe import listed, one_line
from designer.model.geometry import Ints
from designer.model.patterns import fan_of
from designer.patterns.aisles import NO_ROW, AisleKind, RackRuns
from designer.patterns.frame import Frame
from designer.patterns.names import name_of
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_scheme import aisle_labels

_MOST_NAMED = 6


def culprit_name(plan: FloorPlan, solid: int) -> str:
    if solid < len(plan.solids.obstacles):
        return name_of(plan.site, "obstacles", solid)
    return "A wall" if solid == plan.solids.outside else "A column"


def aisles_named(plan: FloorPlan, aisles: Ints) -> str:
    """Like "aisles 1 to 4, 7 and the front cross aisle"."""
    each = np.unique(aisles)
    numbers = plan.aisles.number[each]
    label = dict(zip(numbers.tolist(), aisle_labels(plan, each), strict=True))
    others = dict.fromkeys(_rackless_name(plan, aisle) for aisle in each[numbers == 0].tolist())
    numbers = np.sort(numbers[numbers > 0])
    names = []
    for row in np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1):
        texts = [one_line(label[number]) for number in row.tolist()]
        # Aisles beyond the site's list of names have numbers, and "A to 11" is no range.
        for _, group in groupby(texts, str.isdigit):
            alike = list(group)
            names += [f"{alike[0]} to {alike[-1]}"] if len(alike) > 2 else alike
    if names:
        names[0] = f"{'aisle' if len(numbers) == 1 else 'aisles'} {names[0]}"
    return few_listed([*names, *others])


def rows_named(plan: FloorPlan, rows: Ints) -> str:
    """Like "Row 2 and Bulk"."""
    names = (name_of(plan.site, "rack_rows", row) for row in np.unique(rows).tolist())
    return few_listed(list(dict.fromkeys(names)))


def racks_named(plan: FloorPlan, racks: RackRuns) -> str:
    """To start a sentence: rows by their names, and other racks by their aisles."""
    if (racks.row == NO_ROW).any():
        return f"Racks of {aisles_named(plan, racks.aisle)}"
    return f"Racks of {rows_named(plan, racks.row)}"


def few_listed(names: Sequence[str]) -> str:
    return listed(names if len(names) <= _MOST_NAMED else [*names[: _MOST_NAMED - 1], "others"])


def _rackless_name(plan: FloorPlan, aisle: int) -> str:
    site, aisles = plan.site, plan.aisles
    owner = int(aisles.owner[aisle])
    if owner >= len(site.blocks):
        return name_of(site, "drawn_aisles", owner - len(site.blocks))
    block = site.blocks[owner]
    name = "a cross aisle"
    own = np.flatnonzero((aisles.owner == owner) & (aisles.kind == AisleKind.CROSS)).tolist()
    if aisle in own and not fan_of(block):
        first, last = ("left", "right") if Frame(block).turned else ("front", "back")
        ends = {own[0]: f"the {first} cross aisle", own[-1]: f"the {last} cross aisle"}
        inserted = "the middle aisle" if len(own) == 3 else f"cross aisle {own.index(aisle)}"
        name = ends.get(aisle, inserted)
    return name if len(site.blocks) == 1 else f"{name} of {name_of(site, 'blocks', owner)}"
