"""A column of location codes, held against the codes that the site has."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from designer.model.errors import quoted
from designer.model.geometry import Flags
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import UNKNOWN, CodeBook
from designer.plan.locations.pallet_places import at_racks
from designer.work.matching import doors_named
from designer.work.records import NONE

_CODES_TRIED = 200
_DECIMAL = re.compile(r"(\d{1,9})(?:[.,](\d{1,9}))?")
_ISO_DATE = re.compile(r"\d\d(\d\d)-(\d\d)-(\d\d)(?: 00:00:00)?")
_LOCAL_DATE = re.compile(r"(\d\d?)[./-](\d\d?)[./-](?:19|20)(\d\d)")
# The orders in which a spreadsheet may have taken a code's parts, from year, month and day:
# for a code of three parts, and for one of two.
_DATE_ORDERS = ([(1, 2, 0), (2, 1, 0), (0, 1, 2)], [(1, 2), (2, 1)])
_SEPARATOR = re.compile(r"[\W_]+")
_AS_TEXT = "Export them again as text."


class SiteCodes:
    """The book of codes is made when it is first needed, since a large site's takes a while."""

    def __init__(self, plan: FloorPlan) -> None:
        self.plan = plan

    @cached_property
    def book(self) -> CodeBook:
        return CodeBook(self.plan)

    def known(self, codes: Sequence[str]) -> Flags:
        flags: Flags = self.book.find(codes) != UNKNOWN
        return flags

    def in_racks(self, codes: Sequence[str]) -> Flags:
        """A table of codes may list docks and staging lanes too. Those are known, but no racks."""
        entries = self.book.find(codes)
        flags: Flags = entries != UNKNOWN
        is_listed = flags & (entries < self.book.listed)
        flags[is_listed] = at_racks(self.plan, self.book.addresses.points[entries[is_listed]])
        return flags

    def are_doors(self, codes: Sequence[str], among: Flags) -> Flags:
        """Which of the marked codes name a door. A plain number is as likely a staging lane."""
        tried = [n for n in np.flatnonzero(among).tolist() if re.search(r"[^\W\d_]", codes[n])]
        flags = np.zeros(len(codes), dtype=np.bool_)
        flags[tried] = [door != NONE for door in doors_named([codes[n] for n in tried], self.plan)]
        return flags

    def share_known(self, cells: Sequence[str]) -> float:
        """The share of a sample's distinct values that are the site's codes."""
        codes = list(dict.fromkeys(filter(None, cells)))[:_CODES_TRIED]
        return float(self.known(self.restored(codes)[0]).mean()) if codes else 0.0

    def restored(self, codes: Sequence[str]) -> tuple[list[str], list[str]]:
        """The codes as they were before an export changed them, and warnings that say how."""
        codes, warnings = list(codes), list[str]()
        for restore in (self._from_decimals, self._from_dates, self._without_prefix):
            if changes := restore(codes, warnings):
                codes = [changes.get(code, code) for code in codes]
        return codes, warnings

    def _from_decimals(self, codes: list[str], warnings: list[str]) -> dict[str, str]:
        """As a number, 6.20 becomes 6.2, which would otherwise match 6.02."""
        own = [re.fullmatch(r"\d+\.(\d+)", code) for code in self.book.codes[:_CODES_TRIED]]
        if not own or not all(own):
            return {}
        widths = {len(found[1]) for found in own if found}
        width = max(widths)
        decimals = {c: found[2] or "" for c in codes if (found := _DECIMAL.fullmatch(c))}
        if width < 2 or any(len(d) == width and d[-1] == "0" for d in decimals.values()):
            return {}
        changed = [code for code, digits in decimals.items() if len(digits) != width]
        if changed and len(widths) > 1:
            warnings.append(
                "If a spreadsheet has turned the codes into numbers, then one like "
                f"{quoted(changed[0])} may have lost a zero at its end. {_AS_TEXT}"
            )
            return {}
        changes = {code: f"{float(code.replace(',', '.')):.{width}f}" for code in changed}
        if changes:
            warnings.append(
                f"A spreadsheet has turned the codes into numbers. {quoted(changed[0])} was read "
                f"as {quoted(changes[changed[0]])}."
            )
        return changes

    def _from_dates(self, codes: list[str], warnings: list[str]) -> dict[str, str]:
        """02-09-01 becomes a date. The order that gives the site's codes is the one it took."""
        dates = [c for c in codes if _ISO_DATE.fullmatch(c) or _LOCAL_DATE.fullmatch(c)]
        dates = [code for code, known in zip(dates, self.known(dates), strict=True) if not known]
        if not dates:
            return {}
        for orders in _DATE_ORDERS:
            readings = list(dict.fromkeys(_codes_behind(dates, orders)))
            counts = [int(self.known(reading).sum()) for reading in readings]
            if 2 * max(counts) > len(dates):
                break
        best = [each for each, count in zip(readings, counts, strict=True) if count == max(counts)]
        cause = f"A spreadsheet has turned codes into dates, like {quoted(dates[0])}."
        if len(best) > 1 or 2 * max(counts) <= len(dates):
            warnings.append(f"{cause} They cannot be told for certain. {_AS_TEXT}")
            return {}
        warnings.append(f"{cause} That was read as {quoted(best[0][0])}.")
        return dict(zip(dates, best[0], strict=True))

    def _without_prefix(self, codes: list[str], warnings: list[str]) -> dict[str, str]:
        """Some systems put the warehouse in front of every code, as in WH/Stock/02-005-L-1."""
        tried = list(filter(None, codes))[:_CODES_TRIED]
        if self.known(tried).any():
            return {}
        cuts = [(c[: at.end()], c[at.end() :]) for c in tried for at in _SEPARATOR.finditer(c[:60])]
        # A plain number at the end is as likely an order's.
        cuts = [cut for cut in cuts if not cut[1].isdecimal()]
        is_known = self.known([rest for _, rest in cuts])
        prefixes = Counter(cuts[each][0] for each in np.flatnonzero(is_known))
        if not prefixes:
            return {}
        prefix, count = prefixes.most_common(1)[0]
        # A shared number is more likely an aisle that the site does not have.
        if 2 * count < len(tried) or not re.search(r"[^\W\d_]{2}", prefix):
            return {}
        warnings.append(f"The codes match the site's without their {quoted(prefix)}.")
        return {code: code.removeprefix(prefix) for code in codes}


def _codes_behind(dates: list[str], orders: Sequence[tuple[int, ...]]) -> Iterator[tuple[str, ...]]:
    """For each order, the codes that would have become these dates."""

    def code(text: str, order: tuple[int, ...]) -> str:
        if found := _ISO_DATE.fullmatch(text):
            return "-".join(found.groups()[part] for part in order)
        # Saved as text again, the parts are still in their own order.
        return _LOCAL_DATE.sub(r"\1-\2-\3", text)

    for order in orders:
        yield tuple(code(text, order) for text in dates)
