"""A site's location codes for a lesson: what they call each aisle, and what each part means."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from designer.model import edits
from designer.model.describe import one_line
from designer.model.geometry import Ints
from designer.model.layout import Layout
from designer.model.quantities import MOST_SITE_AISLES
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_scheme import scheme_parts
from designer.plan.locations.pallet_places import Locations, nearest_locations

# A part of a code, and the key in the wording file of what it names.
Part = tuple[str, str]
_MOST_CODES_READ = 6000
_LONGEST_NAME = 24
# A list of locations has its slips, so a part need only follow something this often.
_NEARLY_ALWAYS = 0.9


def _split(code: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", code)


class ListedCodes:
    """The codes of a site's table, which has no pattern. Their parts are told by where they are."""

    def __init__(self, plan: FloorPlan) -> None:
        table = plan.site.locations.table
        assert table
        rows = np.arange(len(table.code))
        if len(rows) > _MOST_CODES_READ:
            rows = np.random.default_rng(1).choice(rows, _MOST_CODES_READ, replace=False)
        parts = [_split(table.code[row]) for row in rows.tolist()]
        self._length = Counter(map(len, parts)).most_common(1)[0][0]
        rows = rows[[len(each) == self._length for each in parts]]
        self._columns = list(zip(*(e for e in parts if len(e) == self._length), strict=True))
        self._level = np.array(table.level)[rows]
        points = np.array([table.x, table.y], dtype=float).T[rows]
        self._places, _ = nearest_locations(plan, points, self._level)

    @cached_property
    def meanings(self) -> list[str]:
        """For each part of a code, in order."""
        places = self._places
        found: list[str] = []
        for column in self._columns:
            if len(set(column)) == 1:
                found.append("area")
            elif _follows(column, self._level):
                found.append("level")
            elif _follows(column, places.aisle):
                found.append("aisle")
            elif _follows(column, 2 * places.aisle + places.on_left):
                found.append("side" if len(set(column)) == 2 else "rack")
            else:
                found.append("slot" if "bay" in found else "bay")
        # Of several parts that go with the aisle, the one with most values names it.
        aisles = [number for number, meaning in enumerate(found) if meaning == "aisle"]
        for number in sorted(aisles, key=lambda n: len(set(self._columns[n])))[:-1]:
            found[number] = "area"
        return found

    def parts_of(self, code: str) -> list[Part]:
        parts = _split(code)
        return list(zip(parts, self.meanings, strict=True)) if len(parts) == self._length else []

    def aisle_names(self) -> dict[int, str]:
        """By aisle number. One whose two racks have their own names gets both, like "L/M"."""
        naming = [n for n, meaning in enumerate(self.meanings) if meaning in ("aisle", "rack")]
        if not naming:
            return {}
        first = min(naming, key=lambda number: self.meanings[number])
        names = self._names_from([first])
        if len(set(names.values())) < len(names):  # Each area counts its own aisles.
            areas = [n for n in range(first) if self.meanings[n] == "area"]
            names = self._names_from([*areas, first])
        return names

    def _names_from(self, columns: Sequence[int]) -> dict[int, str]:
        texts = ["".join(each) for each in zip(*(self._columns[n] for n in columns), strict=True)]
        racks = _commonest(texts, 2 * self._places.aisle + ~self._places.on_left)
        names = defaultdict[int, dict[str, None]](dict)
        for rack, (text, _) in sorted(racks.items()):
            names[rack // 2][text] = None
        return {aisle: "/".join(own)[:_LONGEST_NAME] for aisle, own in names.items()}


def _commonest(texts: Sequence[str], groups: Ints) -> dict[int, tuple[str, int]]:
    """Each group's commonest text, and how often it has it."""
    found: dict[int, tuple[str, int]] = {}
    for (group, text), count in Counter(zip(groups.tolist(), texts, strict=True)).most_common():
        found.setdefault(group, (text, count))
    return found


def _follows(texts: Sequence[str], groups: Ints) -> bool:
    """Whether knowing the group tells the text, and not just because one text is usual."""
    told = sum(count for _, count in _commonest(texts, groups).values())
    guessed = Counter(texts).most_common(1)[0][1]
    return told - guessed >= _NEARLY_ALWAYS * (len(texts) - guessed)


def with_aisles_named_by_codes(layout: Layout) -> Layout:
    """With the aisles labelled as its table of codes has them, unless the user has named them."""
    scheme = layout.locations
    if scheme.aisle_names or not (scheme.table and scheme.table.code):
        return layout
    plan = unzoned_plan(layout, draft=True)
    count = int(plan.aisles.number.max(initial=0))
    if not plan.racks.bays.any() or count > MOST_SITE_AISLES:
        return layout
    if not (names := ListedCodes(plan).aisle_names()):
        return layout
    labels = _told_apart([names.get(number, "–") for number in range(1, count + 1)])
    return edits.changed(layout, {"locations.aisle_names": list(labels)})


def _told_apart(names: Sequence[str]) -> Iterator[str]:
    """Names must differ, and spaces at the end of one are not shown."""
    seen = Counter[str]()
    for name in names:
        yield name + " " * seen[name]
        seen[name] += 1


def explained(location: Locations, code: str) -> list[Part]:
    """The parts of one location's code, which is the scheme's or else one from the table."""
    if code == location.code(0):
        parts = scheme_parts(location.plan, location.run, location.bay_of_run)
        parts = [(text, "aisle" if name == "name" else name) for text, name in parts]
    else:
        parts = ListedCodes(location.plan).parts_of(code)
    side = "left" if location.on_left[0] else "right"
    return [(one_line(text), side if name == "side" else name) for text, name in parts]
