"""Charts of a simulated fleet, and the map of where it waits."""

import numpy as np

from designer.drawing.chart_data import Chart, Series, marker
from designer.drawing.heat import Heat, waiting_heat
from designer.work.fleet.day import WorkingDay
from designer.work.fleet.study import FleetStudy, KindStudy, Trial
from designer.work.fleet.wording import hours_label


def peak_heat(study: FleetStudy) -> Heat:
    return waiting_heat(study.model.cycles.routed, study.whole.to_run.day.at_stretches)


def profile_chart(day: WorkingDay) -> Chart:
    rates = day.moves_an_hour
    hours = day.profile.seconds / 3600 / len(rates)
    x = hours * (np.arange(len(rates)) + 0.5)
    bars = Series("", x, rates, "accent", "bars", base=np.zeros_like(x), bar_width=0.8 * hours)
    return _through_the_day("When the work arrives", day, "Moves an hour", [bars], rates.max())


def throughput_chart(kind: KindStudy, shown: Trial) -> Chart:
    trucks = np.array([0.0, *(trial.trucks for trial in kind.trials)])
    most = np.array([0.0, *(trial.flat_out.most_moves_per_hour for trial in kind.trials)])
    free = np.array([0.0, *(trial.flat_out.if_they_never_met for trial in kind.trials)])
    colour = "best" if shown.meets_target else "worse"
    series = [
        Series("Simulated", trucks, most, "accent"),
        Series("Never meeting", trucks, free, "muted", dash="dashed"),
        marker("", shown.trucks, shown.flat_out.most_moves_per_hour, colour),
    ]
    title, span = "Most moves an hour, against trucks", (0.0, 1.05 * float(free.max()))
    return Chart(title, "Trucks", "Moves an hour", series, y_range=span, whole_x=True)


def queue_chart(day: WorkingDay, trial: Trial) -> Chart:
    course = trial.day.course
    series = [Series("Moves waiting for a truck", course.seconds / 3600, course.queue, "worse")]
    top = max(float(course.queue.max()), 1.0)
    return _through_the_day("The queue through the day", day, "Queue", series, top)


def busy_chart(day: WorkingDay, trial: Trial) -> Chart:
    course = trial.day.course
    hours = course.seconds / 3600
    series = [
        Series("On a job", hours, course.busy, "accent"),
        Series("Fleet", hours[[0, -1]], np.full(2, float(trial.trucks)), "muted", dash="dashed"),
    ]
    return _through_the_day("Busy trucks through the day", day, "Trucks", series, trial.trucks)


def _through_the_day(
    title: str, day: WorkingDay, label: str, series: list[Series], top: float
) -> Chart:
    step = next((hours for hours in (1, 2, 4, 6) if series[0].x.max() <= 5 * hours), 12)
    return Chart(title, hours_label(day), label, series, y_range=(0.0, 1.08 * top), x_step=step)
