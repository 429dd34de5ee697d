"""Every position of a site by its code, from the site's table and then from its scheme."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designer.model.code_pattern import fields_of
from designer.model.codes import CodeScheme
from designer.model.columnar import Columnar
from designer.model.errors import InputError
from designer.model.geometry import Flags, Floats, Ints, counted_off
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_scheme import scheme_codes
from designer.plan.locations.pallet_places import Locations, all_locations

MOST_CODED_POSITIONS = 2_000_000
UNKNOWN = -1


@dataclass(frozen=True, eq=False)
class Addresses(Columnar):
    """(N, 2) `points` with their levels, from 0.

    One that is `in_rack` stands for the location there. Any other is a surveyed point, which a
    truck reaches from the nearest point of a storage aisle.
    """

    points: Floats
    level: Ints
    in_rack: Flags


class CodeBook:
    """`codes` and `addresses` go together. The table's entries come first."""

    def __init__(self, plan: FloorPlan) -> None:
        racks = plan.racks
        scheme = plan.site.locations
        if (count := int(racks.bays @ racks.levels)) > MOST_CODED_POSITIONS:
            raise InputError(
                f"has {count:,} locations and levels: codes work for {MOST_CODED_POSITIONS:,}"
            )
        self._locations = locations = all_locations(plan)
        has_level = any(field.name == "level" for field in fields_of(scheme.code_pattern)[0])
        levels = racks.levels[locations.run] if has_level else np.ones(len(locations), np.intp)
        self._location, above = counted_off(levels)
        run, bay = locations.run[self._location], locations.bay_of_run[self._location]
        level = racks.first_level[run] + above
        self._with_levels = scheme_codes(plan, run, bay, level)
        # With one level and the usual scheme, the label is the location's own.
        is_plain = scheme.code_pattern == CodeScheme().code_pattern and not level.any()
        self.codes = scheme_codes(plan, run, bay) if is_plain else self._with_levels
        self.addresses = Addresses(locations.centres[self._location], level, level >= 0)
        self._lowest = np.flatnonzero(above == 0)
        self.listed = 0
        if table := scheme.table:
            points = np.array([table.x, table.y], dtype=float).T
            listed = Addresses(points, np.array(table.level, np.intp), np.zeros(len(points), bool))
            self.addresses = Addresses.joined(listed, self.addresses)
            self.codes = [*table.code, *self.codes]
            self.listed = len(listed)

    @property
    def in_use(self) -> Ints:
        """The entries of the site's table of codes, or all entries if it has no table."""
        return np.arange(self.listed or len(self.codes))

    @cached_property
    def _spellings(self) -> list[tuple[Sequence[str], Ints]]:
        """Lists of codes with their entries. Where two lists share a code, the later one wins.

        A code written without its level stands for the lowest level.
        """
        bare = [self._locations.code(each) for each in range(len(self._locations))]
        own = self.listed + np.arange(len(self._with_levels))
        listed = self.codes[: self.listed], np.arange(self.listed)
        return [(bare, self.listed + self._lowest), (self._with_levels, own), listed]

    def _index(self, key: Callable[[str], str]) -> dict[str, int]:
        index: dict[str, int] = {}
        for codes, entries in self._spellings:
            index.update(zip(map(key, reversed(codes)), entries[::-1].tolist(), strict=True))
        return index

    @cached_property
    def _exact(self) -> dict[str, int]:
        return self._index(str.casefold)

    @cached_property
    def _loose(self) -> dict[str, int]:
        return self._index(loosely)

    @cached_property
    def _run_together(self) -> dict[str, int]:
        """Without separators, 1-11 and 11-1 are alike. Such a spelling stands for neither."""
        index: dict[str, int] = {}
        for codes, entries in self._spellings:
            own: dict[str, int] = {}
            for key, entry in zip(map(_run_together, codes), entries.tolist(), strict=True):
                own[key] = UNKNOWN if key in own else entry
            index |= own
        return index

    def find(self, codes: Sequence[str]) -> Ints:
        """Each code's entry, or UNKNOWN. Case, separators and leading zeros may differ."""
        found = [self._exact.get(code.strip().casefold(), UNKNOWN) for code in codes]
        for number, code in enumerate(codes):
            if found[number] == UNKNOWN and code:
                found[number] = self._loose.get(loosely(code), UNKNOWN)
            if found[number] == UNKNOWN and len(code) > 3 and code.isalnum():
                found[number] = self._run_together.get(_run_together(code), UNKNOWN)
        return np.array(found, dtype=np.intp)

    def shared_code(self) -> str | None:
        """A code that the scheme gives to two positions, if there is one."""
        seen: set[str] = set()
        for code in self._with_levels:
            if code in seen:
                return code
            seen.add(code)
        return None


def loosely(code: str) -> str:
    """One spelling for all that differ only in case, separators and leading zeros."""
    parts = re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", code).casefold())
    return "-".join([part.lstrip("0") or "0" for part in parts])


def _run_together(code: str) -> str:
    return re.sub(r"[\W_]+", "", code.casefold()).lstrip("0")


def label_of(location: Locations) -> str:
    """One location's code for a tooltip: the table's lowest there, or else the scheme's."""
    if table := location.plan.site.locations.table:
        points = np.array([table.x, table.y], dtype=float).T
        gaps = np.hypot(*(points - location.centres[0]).T).round(6)
        nearest = np.lexsort((table.level, gaps))[:1]
        if len(nearest) and gaps[nearest[0]] <= np.hypot(*np.ptp(location.corners[0], axis=0)):
            return table.code[int(nearest[0])]
    return location.code(0)
