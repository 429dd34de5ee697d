"""The fleet in a report: its page of the PDF, and its sheet of the workbook."""

from collections.abc import Iterator

import numpy as np

from designer.drawing import fleet_charts
from designer.drawing.heat import Heat
from designer.drawing.keys import HEAT_KEY_SIZE, heat_key
from designer.drawing.plan_view import View, describe
from designer.export.flow import Flow
from designer.export.plot import add_chart
from designer.export.saving_words import shows_hours
from designer.export.tables import Row
from designer.model.geometry import size_of
from designer.model.progress import Progress, holding_at
from designer.model.units import counted
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement
from designer.work.fleet import wording
from designer.work.fleet.model import FleetModel, TooMuchWork
from designer.work.fleet.study import FleetStudy, KindStudy, Trial, study_fleet
from designer.work.measurement import Measurement
from designer.work.workload import Work

FLEET_DIGITS = (0, 0, 1, 1, 3, 0, 0, 3, 0, 0, 0)
_CHART_HEIGHT = 175.0
_MAP_HEIGHT = 300.0
_TABLE_NOTE = (
    "Most an hour and Blocked are with work always waiting. Blocked is the share of the trucks' "
    "time spent waiting for an aisle. The other columns are over the day."
)


def fleet_study(now: Measurement, progress: Progress) -> FleetStudy | str:
    """The study, or the reason that there is none."""
    try:
        return study_fleet(FleetModel.of(now, holding_at(progress, 1.0)), holding_at(progress, 1.0))
    except TooMuchWork as reason:
        return f"The fleet was not simulated, because {reason}."


def peak_text(now: Measurement, study: FleetStudy | str) -> str:
    """For page one, whose table has only the average day's trucks."""
    if not shows_hours(now):
        return ""
    average = "The table's trucks are an average day's hours with no peak, and not a fleet to run."
    if isinstance(study, str):
        return average
    peak = study.whole.trucks_for_peak
    if study.whole.is_limited or not peak:
        return f"{wording.headline(study)} See The fleet. {average}"
    needs = f"At the peak this design needs {counted(peak, 'truck')}: see The fleet."
    return " ".join(filter(None, [needs, wording.batches_text(study.model), average]))


def add_fleet(flow: Flow, study: FleetStudy | str) -> None:
    if isinstance(study, str):
        flow.section("The fleet", [study], 11.5)
        return
    model, whole = study.model, study.whole
    flow.heading("The fleet", keep_with=0.7 * flow.page.height)
    flow.paragraph(wording.headline(study), 13, bold=True)
    about = wording.against_the_average(study), wording.day_text(model), wording.aisles_text(model)
    flow.paragraph(" ".join(about), 10.5)
    if remarks := wording.remarks(study):
        flow.paragraph(" ".join(remarks), 10.5)
    if "moves_per_day" in Work.of(model.layout).assumed:
        flow.paragraph(
            "The moves a day are a default, so this fleet is only an example.", 10.5, "worse"
        )
    charts = [
        fleet_charts.profile_chart(model.day),
        fleet_charts.throughput_chart(whole, whole.to_run),
        fleet_charts.queue_chart(model.day, whole.to_run),
        fleet_charts.busy_chart(model.day, whole.to_run),
    ]
    for chart, cell in zip(charts, flow.grid(2, _CHART_HEIGHT, 20, 6), strict=False):
        add_chart(flow.page, chart, cell)
    for kind in study.kinds:
        first = kind.name if study.kinds[1:] else "Trucks"
        rows = [[first, *list(wording.HEADINGS)[1:], "On target"]]
        rows += [
            [*wording.trial_row(t), wording.on_target_text(kind, t) or "no"] for t in kind.trials
        ]
        note = _TABLE_NOTE if kind is study.kinds[-1] else ""
        flow.table(rows, (1.3, 1.2, 1, 1, 1.2, 0.8, 1, 1), note=note)
    flow.heading("What the fleet's model leaves out", keep_with=150)
    for text in wording.LEFT_OUT:
        flow.item("•", text, size=10.5)
    if model.cycles.routed.narrow.count and np.any(whole.to_run.day.at_stretches):
        _waiting_map(flow, model.cycles.routed.plan, fleet_charts.peak_heat(study))


def _waiting_map(flow: Flow, plan: FloorPlan, heat: Heat) -> None:
    key_width, key_height = HEAT_KEY_SIZE
    width, depth = size_of(plan.bounds)
    height = min(_MAP_HEIGHT, flow.width * depth / width + 40)
    flow.heading("Where trucks wait", keep_with=height + key_height)
    area = flow.take(height, 4)
    placement = Placement.centred(plan.bounds, area.adjusted(20, 10, -20, -20))
    flow.page.add(describe(plan, View(placement.dot, dimensions=False, heat=heat)), placement, area)
    key = flow.take(key_height, 4)
    flow.page.add(heat_key(heat), Placement(key.center().x() - key_width / 2, key.bottom()))


def fleet_rows(study: FleetStudy | str) -> Iterator[Row]:
    if isinstance(study, str):
        yield from (("The fleet",), (study,))
        return
    yield (
        *("Kind of truck", "Trucks", "Most moves an hour", "If they never met"),
        *("Blocked, flat out (share of 1)", "Mean wait (s)", "95% start in (s)"),
        *("Busy (share of 1)", "Overtime (s)", "On target", "Fleet for the peak"),
    )
    for kind in study.kinds:
        for trial in kind.trials:
            most, day = trial.flat_out, trial.day
            yield (
                *(kind.name, trial.trucks),
                *(most.most_moves_per_hour, most.if_they_never_met, most.blocked_share),
                *(day.mean_wait, day.wait_95, day.busy_share, day.overtime),
                wording.on_target_text(kind, trial) or "no",
                _peak_mark(kind, trial),
            )


def _peak_mark(kind: KindStudy, trial: Trial) -> str:
    if kind.is_limited:
        return "more hardly help" if trial.trucks == kind.to_run.trucks else ""
    return "yes" if trial.trucks == kind.trucks_for_peak else ""
