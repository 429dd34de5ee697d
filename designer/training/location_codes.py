"""A site's location codes for a lesson: what they call each aisle, and what each part means."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from designer.model import edits
from designer.model.describe import one_line
from designer.model.geometry import Ints
from designer.model.layout import Layout
from designer.model.quantities import MOST_SITE_AISLES
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import label_of, loosely
from designer.plan.locations.code_scheme import aisle_labels, scheme_parts
from designer.plan.locations.pallet_places import Locations, nearest_locations

# A part of a code, and the key in the wording file of what it names.
Part = tuple[str, str]
_MOST_CODES_READ = 6000
_LONGEST_NAME = 24
# A list of locations has its slips, so a part need only follow something this often.
_NEARLY_ALWAYS = 0.8
_MORE_THAN_STRAYS = 0.03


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
        length = Counter(map(len, parts)).most_common(1)[0][0]
        rows = rows[[len(each) == length for each in parts]]
        self._columns = list(zip(*(e for e in parts if len(e) == length), strict=True))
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
            elif _follows(column, places.run):  # Some aisles change their name at a cross aisle.
                found.append("rack")
            elif "bay" not in found:
                found.append("bay")
            else:  # Some sites run the level and the place together, as 23 for 2 and 3.
                levels = self._level.astype(str).tolist()
                _, texts = np.unique(column, return_inverse=True)
                has_level = len(set(levels)) > 1 and _follows(levels, texts)
                found.append("level_and_slot" if has_level and "level" not in found else "slot")
        # Of several parts that go with the aisle, the one with most values names it.
        aisles = [number for number, meaning in enumerate(found) if meaning == "aisle"]
        for number in sorted(aisles, key=lambda n: len(set(self._columns[n])))[:-1]:
            found[number] = "area"
        return found

    def parts_of(self, code: str) -> list[Part]:
        """None at all, unless the codes are understood. A wrong guess would mislead a class."""
        parts, meanings = _split(code), self.meanings
        is_understood = {"aisle", "rack"} & {*meanings} and meanings.count("slot") <= 1
        if not is_understood or len(parts) != len(meanings):
            return []
        return list(zip(parts, meanings, strict=True))

    def aisle_names(self) -> dict[int, str]:
        """By aisle number. One whose racks have different names gets them all, like "L/M"."""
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
        runs = _commonest(texts, self._places.run)
        aisle_of = dict(zip(self._places.run.tolist(), self._places.aisle.tolist(), strict=True))
        names = defaultdict[int, set[str]](set)
        in_aisle = np.bincount(self._places.aisle)
        for run, (text, count) in runs.items():
            if count >= _MORE_THAN_STRAYS * in_aisle[aisle_of[run]]:
                names[aisle_of[run]].add(text)
        return {aisle: "/".join(sorted(own))[:_LONGEST_NAME] for aisle, own in names.items()}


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
    return guessed < len(texts) and told - guessed >= _NEARLY_ALWAYS * (len(texts) - guessed)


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


def explained_codes(locations: Iterable[Locations]) -> Iterator[tuple[str, list[Part]]]:
    """Each single location's code, which is the scheme's or from the table, and its parts."""
    listed = None
    for location in locations:
        plan, code = location.plan, label_of(location)
        if code == location.code(0):
            parts = scheme_parts(plan, location.run, location.bay_of_run)
        else:
            listed = listed or ListedCodes(plan)
            parts = listed.parts_of(code)
        (label,) = aisle_labels(plan, plan.racks.aisle[location.run])
        renamed = {"name": "aisle", "side": "left" if location.on_left[0] else "right"}
        yield (
            code,
            [
                (
                    one_line(text),
                    "aisle" if (name, text) == ("rack", label) else renamed.get(name, name),
                )
                for text, name in parts
            ],
        )


def names_the_aisle(parts: Sequence[Part], label: str) -> bool:
    """Whether a code agrees with its aisle's label. Case and leading zeros may differ."""
    names = [loosely(name) for name in label.split("/")]
    return any(
        name.endswith(loosely(text))
        for text, kind in parts
        if kind in ("aisle", "rack")
        for name in names
    )
