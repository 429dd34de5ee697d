"""The report's page on the work, from what a design keeps of its history."""

from designer.drawing.history import busiest, hour_chart
from designer.drawing.keys import HEAT_KEY_SIZE, heat_key
from designer.drawing.plan_view import View, describe
from designer.export.flow import Flow
from designer.export.plot import add_chart
from designer.export.recommendation import Recommendation
from designer.export.report_basis import work_text
from designer.export.saving_words import shows_money
from designer.model import edits
from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at
from designer.model.units import fixed, percent_change
from designer.model.work import Policy
from designer.render.painter import Placement
from designer.work.keeping_history import built_site
from designer.work.labour import money_text
from designer.work.measurement import Measurement, measure
from designer.work.routing import ROUTINGS
from designer.work.savings import saving_of
from designer.work.summary import AVERAGE_TRIP, FIGURES
from designer.work.visits import Visits
from designer.work.workload import too_short_text

_POLICIES: dict[Policy, str] = {
    "today": "As recorded",
    "random": "Anywhere",
    "classes": "In classes",
    "turnover": "By turnover",
}
_HOURS = FIGURES["labour.hours_per_year"]
# What the chart and the table of policies take, below the heat map.
_CHART_HEIGHT, _POLICIES_HEIGHT = 150.0, 235.0


def add_work(flow: Flow, now: Measurement, advice: Recommendation, progress: Progress) -> None:
    layout = now.layout
    if not (history := layout.history):
        return
    flow.new_page()
    flow.heading("The work")
    flow.paragraph(f"{work_text(layout)} Routing: {ROUTINGS[history.routing].lower()}.")
    counts = {
        "Trips recorded": history.trips,
        "Lines recorded": history.lines,
        "Picks": history.lines - history.put_aways,
        "Put-aways": history.put_aways,
        "Dates with a move": history.days,
    }
    flow.tiles([(label, f"{count:,}") for label, count in counts.items()])
    chart = hour_chart(history)
    _heat_map(flow, layout, flow.room - _POLICIES_HEIGHT - bool(chart) * _CHART_HEIGHT)
    if chart:
        area = flow.take(_CHART_HEIGHT)
        add_chart(flow.page, chart, area)
    flow.heading(
        "Where the stock could stand", keep_with=40 if now.known_metrics.work.is_too_short else 150
    )
    if now.known_metrics.work.is_too_short:
        flow.paragraph(too_short_text(history))
    else:
        _policies(flow, now, advice, holding_at(progress, 1.0))


def _heat_map(flow: Flow, layout: Layout, room: float) -> None:
    visits = Visits.saved_in(built_site(layout))
    plan, heat = visits.plan, busiest(visits, "locations")
    key_width, key_height = HEAT_KEY_SIZE
    flow.paragraph("Where the moves were, on the site as it stood then", 12, bold=True)
    width, depth = size_of(plan.bounds)
    area = flow.take(min(max(room - key_height - 32, 200), flow.width * depth / width + 40), 4)
    placement = Placement.centred(plan.bounds, area.adjusted(20, 10, -20, -20))
    flow.page.add(describe(plan, View(placement.dot, dimensions=False, heat=heat)), placement, area)
    key = flow.take(key_height, 4)
    flow.page.add(heat_key(heat), Placement(key.center().x() - key_width / 2, key.bottom()))


def _policies(flow: Flow, now: Measurement, advice: Recommendation, progress: Progress) -> None:
    layout = now.layout
    rank = "time" if layout.can_lift else layout.storage.rank
    # A policy that is advised is shown just as it is advised, so that both give one figure.
    advised = [each.layout for each in advice.suggestions if each.kind.subject == "storage"]
    rows = [["Stock stands", AVERAGE_TRIP.label, _HOURS.label, "Against this design"]]
    for policy in dict.fromkeys([layout.storage.policy, *_POLICIES]):
        name, then = f"{_POLICIES[policy]} (this design)", now
        if policy != layout.storage.policy:
            usual = edits.changed(layout, {"storage.policy": policy, "storage.rank": rank})
            design = next((each for each in advised if each.storage.policy == policy), usual)
            name, then = _POLICIES[policy], measure(design, progress)
        texts = [each.text(then.known_metrics, layout) for each in (AVERAGE_TRIP, _HOURS)]
        rows.append([name, *texts, "" if then is now else _verdict(now, then, bool(advised))])
    note = (
        "Classes and turnover rank the stock on one half of the history and are measured on the "
        "other, so they gain nothing from hindsight. Margins are 95% intervals. The work of "
        "moving the stock is not counted."
    )
    flow.table(rows, (1.6, 1, 1, 3), note=note)


def _verdict(now: Measurement, then: Measurement, is_change_advised: bool) -> str:
    saving = saving_of(now, then)
    if abs(saving.hours) <= saving.hours_margin:
        return "No difference that the sample can show"
    if saving.hours > 0 and saving.share > 0 and not is_change_advised:
        return "Too small a gain to rely on"
    before, after = (_HOURS.value(each.known_metrics) for each in (now, then))
    change = f"Hours {percent_change(before, after)}"
    if not shows_money(now):
        return f"{change}, ± {fixed(100 * saving.hours_margin / before)} points"
    money, margin = (money_text(abs(v), now.layout) for v in (saving.money, saving.money_margin))
    return f"{change}: {'saves' if saving.money > 0 else 'adds'} {money} ± {margin} a year"
