"""A replay's results as tables, alike in the window, the terminal, the report and the workbook."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from designer.model.describe import one_line
from designer.model.history import Routing, SavedHistory
from designer.model.layout import Layout
from designer.model.units import SYMBOLS, counted, fixed, percent, signed
from designer.work.alternatives import Alternative
from designer.work.batching import MOST_WAITING, Batching
from designer.work.labour import currency_of, money_text
from designer.work.matching import Matched
from designer.work.records import NONE
from designer.work.replay import Replay, Totals
from designer.work.reslotting import Reslotting
from designer.work.routing import ROUTINGS
from designer.work.visits import Visits

Cell = str | float
Row = Sequence[Cell]


@dataclass(frozen=True)
class Column:
    """With no `digits` it holds text. A `share` is shown in percent, and a `change` with a sign."""

    heading: str
    digits: int | None = None
    share: bool = False
    change: bool = False

    def text(self, cell: Cell) -> str:
        if isinstance(cell, str):
            return one_line(cell)
        if self.change:
            return f"{signed(100 * cell)}%"
        return percent(cell) if self.share else fixed(cell, self.digits or 0)


@dataclass(frozen=True)
class Listing:
    """A table of `count` rows, which `row` makes on demand. A short row ends in a remark."""

    title: str
    columns: Sequence[Column]
    count: int
    row: Callable[[int], Row]
    note: str = ""

    @staticmethod
    def of(title: str, columns: Sequence[Column], rows: Sequence[Row], note: str = "") -> "Listing":
        return Listing(title, columns, len(rows), rows.__getitem__, note)

    def texts(self, most: int | None = None) -> Iterator[list[str]]:
        for number in range(min(self.count, most or self.count)):
            cells = zip(self.columns, self.row(number), strict=False)
            yield [column.text(cell) for column, cell in cells]


def _distance(layout: Layout, name: str = "Distance", digits: int = 0) -> Column:
    return Column(f"{name} ({SYMBOLS[layout.units]})", digits)


def _work_columns(layout: Layout) -> list[Column]:
    cost = Column(f"Cost ({currency_of(layout)})", 0)
    return [_distance(layout), Column("Hours", 1), cost]


# Hours include lifting and handling, so they can rise while the distance falls.
_CHANGES = [Column("Distance ±", 1, change=True), Column("Hours ±", 1, change=True)]


def _compared_with(totals: Totals | str, base: Totals) -> Row:
    if isinstance(totals, str):
        return [totals]
    farther = totals.distance / base.distance - 1 if base.distance else 0.0
    longer = totals.hours / base.hours - 1 if base.hours else 0.0
    return totals.distance, totals.hours, totals.cost, farther, longer


def headline(done: Replay) -> list[tuple[str, str]]:
    layout = done.matched.plan.site
    totals = done.totals
    unit = SYMBOLS[layout.units]
    return [
        ("Trips", f"{totals.trips:,}"),
        ("Lines", f"{totals.lines:,}"),
        ("Distance", f"{fixed(totals.distance)} {unit}"),
        ("Average trip", f"{fixed(totals.distance / totals.trips)} {unit}"),
        ("Hours", f"{fixed(totals.hours)} h"),
        ("Cost", money_text(totals.cost, layout)),
    ]


def days(done: Replay) -> Listing:
    columns = [Column("Day"), Column("Trips", 0), Column("Lines", 0)]
    rows = [
        (day.isoformat() if day else "No date", t.trips, t.lines, t.distance, t.hours, t.cost)
        for day, t in done.by_day.items()
    ]
    note = "" if rows else "The history has no dates."
    return Listing.of("Days", [*columns, *_work_columns(done.matched.plan.site)], rows, note)


def trips(done: Replay) -> Listing:
    routed = done.routed
    names = done.matched.history.trips

    def row(number: int) -> Row:
        day = int(done.trip_days[number])
        cells = (
            names[routed.trip[number]],
            "" if day == NONE else date.fromordinal(day).isoformat(),
            int(routed.lines[number]),
            float(routed.distance[number]),
            float(routed.seconds[number]) / 60,
            "Not proved shortest" if routed.is_unproved[number] else "",
        )
        return cells[: len(columns)]

    distance = _distance(done.matched.plan.site, digits=1)
    columns = [Column("Trip"), Column("Day"), Column("Lines", 0), distance, Column("Minutes", 1)]
    columns += [Column("Remark")] if routed.is_unproved.any() else []
    return Listing("Trips", columns, len(routed), row)


def _busiest(title: str, noun: str, counts: Sequence[tuple[str, int]], lines: int) -> Listing:
    columns = [Column(noun), Column("Lines", 0), Column("Share", 1, share=True)]
    return Listing.of(title, columns, [(name, count, count / lines) for name, count in counts])


def locations(done: Replay) -> Listing:
    return _busiest("Locations", "Location", done.busiest_places(), done.totals.lines)


def aisles(done: Replay) -> Listing:
    return _busiest("Aisles", "Aisle", done.busiest_aisles(), done.totals.lines)


def saved_locations(visits: Visits) -> Listing:
    codes, moves = visits.codes(), visits.moves
    counts = [(codes[place], int(moves[place])) for place in visits.busiest_first.tolist()]
    return _busiest("Locations", "Location", counts, int(moves.sum()))


def saved_aisles(visits: Visits) -> Listing:
    return _busiest("Aisles", "Aisle", visits.busiest_aisles(), int(visits.moves.sum()))


def saved_days(history: SavedHistory) -> Listing:
    """The one row that a design keeps, for all the days together."""
    counts = map(partial(Column, digits=0), ("Days", "Trips", "Picks", "Put-aways", "Unmatched"))
    row = (
        *(history.first_day or "No date", history.last_day, history.days, history.trips),
        *(history.lines - history.put_aways, history.put_aways, history.unmatched),
    )
    return Listing.of("Days", [Column("From"), Column("To"), *counts], [row])


def unmatched(matched: Matched) -> Listing:
    note = "These lines are in no figure." if matched.unmatched else "Every line has a location."
    columns = [Column("Code that matches nothing"), Column("Lines", 0)]
    return Listing.of("Unmatched", columns, list(matched.unmatched.items()), note)


def routings(done: Replay, results: Mapping[Routing, Totals | str]) -> Listing:
    shortest = results["shortest"]
    assert isinstance(shortest, Totals), "it applies to every site"
    work = _work_columns(done.matched.plan.site)
    columns = [Column("Routing"), *work, *_CHANGES]
    rows = [(ROUTINGS[key], *_compared_with(totals, shortest)) for key, totals in results.items()]
    note = f"Percentages are against the shortest tour. {done.proof_text}".strip()
    return Listing.of("Routing", columns, rows, note)


def batches(found: Batching) -> Listing:
    columns = [
        Column("Orders a trip", 0),
        Column("Distance saved, as they come", 1, share=True),
        Column("Saved, nearby ones together", 1, share=True),
    ]
    rows = [(each.orders, each.as_they_come, each.by_nearness) for each in found.sizes]
    sample = f"{found.sampled:,} of the " if found.sampled < found.orders else ""
    note = (
        f"For {sample}{counted(found.orders, 'order')}, grouped within one day and {MOST_WAITING} "
        "waiting orders. Leaves out sorting, and what a truck can carry."
    )
    return Listing.of("Batching", columns, rows, note if rows else "No trip has picks only.")


def designs(done: Replay, others: Sequence[Alternative]) -> Listing:
    work = _work_columns(done.matched.plan.site)
    columns = [Column("Design"), Column("Storage"), *work, *_CHANGES]
    rows = [("Today", "as recorded", *_compared_with(done.totals, done.totals))]
    for each in others:
        storage = "as recorded" if each.policy == "as it is today" else each.policy
        rows.append((each.name, storage, *_compared_with(each.totals, done.totals)))
    note = "The same trips, with stock placed by each row's storage. Percentages are against today."
    if any(each.policy in ("classes", "turnover") for each in others):
        note += (
            " Classes and turnover rank it by one half of the history, and test it on the other."
        )
    return Listing.of("Designs", columns, rows, note)


def moves(done: Replay, found: Reslotting) -> Listing:
    layout = done.matched.plan.site
    columns = [
        Column("No.", 0),
        *map(Column, ("SKU", "From", "To", "Swap with")),
        _distance(layout, "Saves, earlier"),
        _distance(layout, "Saves, later"),
        Column("Later (h)", 2),
    ]
    rows = []
    for number, move in enumerate(found.moves, 1):
        swap = move.sku, move.source, move.target, move.other_sku or "what is there"
        rows.append((number, *swap, move.earlier_distance, move.later_distance, move.later_hours))
    return Listing.of("Re-slotting", columns, rows, _saving_text(found, layout))


def _saving_text(found: Reslotting, layout: Layout) -> str:
    if not found.later.distance or not found.earlier.distance:
        return "The history is too short to choose moves on one part and test them on another."
    if not found.moves:
        return "No swap shortens the earlier trips."
    later = found.later_distance
    since = f", from {found.first_day}" if found.first_day else ""
    money = money_text(abs(found.later_hours) * layout.operations.cost_per_hour, layout)
    return (
        f"On the later {counted(found.later.trips, 'trip')}{since}, the "
        f"{counted(len(found.moves), 'move')} would {'save' if later >= 0 else 'add'} "
        f"{percent(abs(later) / found.later.distance)} of the distance, and "
        f"{'save' if found.later_hours >= 0 else 'add'} {fixed(abs(found.later_hours))} h and "
        f"{money}. They were chosen on the earlier {found.earlier.trips:,}, where they "
        f"save {percent(found.earlier_distance / found.earlier.distance)}."
    )
