"""The report's pages on a replayed history."""

from designer.drawing.history import busiest, day_chart
from designer.drawing.keys import HEAT_KEY_SIZE, heat_key
from designer.drawing.plan_view import View, describe
from designer.export.flow import Flow
from designer.export.page import side_by_side
from designer.export.plot import add_chart
from designer.model.describe import one_line
from designer.render.painter import Placement
from designer.work.findings import Findings
from designer.work.listings import Listing, headline, unmatched
from designer.work.matching import MOST_CODES_NAMED
from designer.work.replay import Replay
from designer.work.routing import ROUTINGS

_MOST_ROWS = 20


def add_history(flow: Flow, findings: Findings) -> None:
    done = findings.replay
    matched = done.matched
    flow.heading("What is driven today", keep_with=640)
    days = [day for day in done.by_day if day]
    period = f", from {days[0]} to {days[-1]}" if days else ""
    flow.paragraph(
        f"Every trip in {one_line(matched.history.name)}{period}, routed on the site as it was "
        f"when that was imported. Routing: {ROUTINGS[done.routing].lower()}. "
        f"{done.proof_text} Hours include handling."
    )
    for warning in filter(None, [matched.unmatched_text(), *matched.warnings]):
        flow.paragraph(warning, 11, "worse")
    _tiles(flow, done)
    _busiest_locations(flow, done)
    if chart := day_chart(done):
        area = flow.take(170, 8)
        add_chart(flow.page, chart, area)
    _table(flow, "The same work on each design", findings.designs)
    _table(flow, "Routing rules", findings.routings)
    _table(flow, "Several orders a trip", findings.batches)
    _table(flow, "Stock to move", findings.moves)
    if len(matched.unmatched) > MOST_CODES_NAMED:  # Otherwise the warning above names them all.
        _table(flow, "Codes that match nothing", unmatched(matched))


def _tiles(flow: Flow, done: Replay) -> None:
    figures = headline(done)
    shares = [max(len(label), len(text) * 1.5) + 5 for label, text in figures]
    tiles = side_by_side(flow.take(50, 10), shares, gap=6)
    for (label, text), tile in zip(figures, tiles, strict=True):
        flow.page.box(tile, "floor", None)
        flow.page.write(label, tile.adjusted(8, 7, -4, -28), 10, "muted")
        flow.page.write(text, tile.adjusted(8, 23, -4, -5), 15, bold=True)


def _busiest_locations(flow: Flow, done: Replay) -> None:
    plan = done.matched.plan
    heat = busiest(done.matched, "locations")
    area = flow.take(380, 4)
    placement = Placement.centred(plan.bounds, area.adjusted(20, 10, -20, -20))
    flow.page.add(describe(plan, View(placement.dot, dimensions=False, heat=heat)), placement, area)
    key_width, key_height = HEAT_KEY_SIZE
    key = flow.take(key_height, 4)
    flow.page.add(heat_key(heat), Placement(key.center().x() - key_width / 2, key.bottom()))


def _table(flow: Flow, heading: str, listing: Listing) -> None:
    columns = listing.columns
    rows = list(listing.texts(_MOST_ROWS))
    flow.heading(heading, keep_with=70 + 21 * min(len(rows), 8))
    if listing.note:
        flow.paragraph(listing.note, 10.5, "muted")
    if whole := [row for row in rows if len(row) == len(columns)]:
        shares = [
            min(max(*map(len, column.heading.split()), *(len(row[n]) for row in whole)), 30) + 3
            for n, column in enumerate(columns)
        ]
        flow.table([[column.heading for column in columns], *whole], shares)
    for row in rows:
        if len(row) < len(columns):
            flow.paragraph(f"{row[0]}: {row[-1]}", 10.5)
    if listing.count > len(rows):
        flow.paragraph(f"The workbook lists all {listing.count:,}.", 10.5, "muted")
