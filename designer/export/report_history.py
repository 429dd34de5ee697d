"""The report's pages on a full replay. Their totals are for the recorded period, not for a year."""

from dataclasses import replace

from designer.drawing.history import day_chart
from designer.export.flow import Flow
from designer.export.plot import add_chart
from designer.model.describe import one_line
from designer.model.units import fixed, travel_text
from designer.work.findings import Findings
from designer.work.labour import money_text
from designer.work.listings import Listing, unmatched
from designer.work.matching import MOST_CODES_NAMED
from designer.work.routing import ROUTINGS

_MOST_ROWS = 20


def add_history(flow: Flow, findings: Findings, is_too_short: bool) -> None:
    """Where the history is too short to advise from, nothing is compared with it."""
    done = findings.replay
    matched, totals, layout = done.matched, done.totals, done.matched.plan.site
    flow.heading("The recorded period, replayed in full", keep_with=110 if is_too_short else 320)
    flow.paragraph(
        f"Every trip in {one_line(matched.history.name)}, routed on the site as it stood then. "
        "These totals are for the recorded period, not for a year, and hours include handling. "
        f"Routing: {ROUTINGS[done.routing].lower()}. {done.proof_text}"
    )
    for warning in filter(None, [matched.unmatched_text(), *matched.warnings]):
        flow.paragraph(warning, 11, "worse")
    flow.tiles(
        [
            ("Distance in the period", travel_text(totals.distance, layout.units)),
            ("Hours in the period", f"{fixed(totals.hours)} h"),
            ("Labour cost in the period", money_text(totals.cost, layout)),
        ]
    )
    if not is_too_short and (chart := day_chart(done)):
        area = flow.take(170, 8)
        add_chart(flow.page, chart, area)
    if not is_too_short:
        if findings.designs.count > 1:
            _table(flow, "The recorded period on each design", _for_period(findings.designs))
        if totals.lines > totals.trips:  # A trip with one stop has one route.
            _table(flow, "The recorded period by each routing rule", _for_period(findings.routings))
        _table(flow, "Several orders a trip", findings.batches)
        if findings.do_moves_pay:
            _table(flow, "Stock to move", findings.moves)
        else:
            flow.section("Stock to move", [f"No swaps are advised. {findings.moves.note}"], 10.5)
    if len(matched.unmatched) > MOST_CODES_NAMED:  # Otherwise the warning above names them all.
        _table(flow, "Codes that match nothing", unmatched(matched))


def _for_period(listing: Listing) -> Listing:
    return replace(listing, note=f"Totals of a full replay, not of a year. {listing.note}")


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
