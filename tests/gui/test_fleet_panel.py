"""The Fleet panel, its rows in the results, its parameters and its heat map."""

from pathlib import Path

import numpy as np
import pytest
from PySide6.QtTest import QTest

from designer import load
from designer.model import edits
from designer.work.fleet.day import WorkingDay
from tests import histories
from tests.fleet.test_command import NIGHTS
from tests.gui.user import LEFT, NONE
from tests.truck_kinds import mixed_site

REFERENCE = Path(__file__).parents[1] / "fleet" / "reference.toml"


def opened(user, design=None):
    user.document.open(design or load(REFERENCE))
    user.press("Ctrl+F5")
    user.settle()
    return user.window.fleet_feature.panel


def study(user):
    sizer = user.window.fleet
    user.wait(lambda: sizer.study and sizer.study.whole.trials)
    return sizer.study


def test_nothing_is_simulated_until_something_shows_it(user):
    sizer, results = user.window.fleet, user.window.results
    user.document.open(load(REFERENCE))
    user.wait(lambda: user.document.is_measured)
    sizer.catch_up()
    assert not (sizer.worker.busy or sizer.study)
    user.push(results.sections[1].header)
    user.wait(lambda: sizer.study)
    assert (user.reads("labour.trucks_needed"), user.reads("labour.busy_share")) == ("3", "82.3%")
    assert (results.peak.trucks.text(), results.peak.busy.text()[:2]) == ("7", "42")
    assert not (sizer.worker.busy or sizer.study.whole.trials)


def test_the_panel_shows_the_peaks_fleet_and_any_other(user):
    panel, found = opened(user), study(user)
    assert panel.headline.whole == "7 trucks start 95% of moves within 5 min."
    assert user.window.panels.bar_size.width() <= user.window.panels.width()
    assert user.window.size().toTuple() == (1366, 730)
    simulated, never_meeting, shown = panel.views[0].chart.series
    assert never_meeting.y == pytest.approx(never_meeting.x * 3600 / 79)
    assert shown.y == pytest.approx(238, rel=0.04) and simulated.y[-1] < 0.7 * never_meeting.y[-1]
    queue_with_seven = panel.views[1].chart.series[0].y.max()
    user.settle()
    five = next(each for each in found.whole.trials if each.trucks == 5)
    user.click(
        panel.views[0].pixel_of(5, five.flat_out.most_moves_per_hour), widget=panel.views[0].plot
    )
    assert panel.size_shown.currentText().startswith("5 trucks")
    assert panel.size_shown.currentText().endswith("too late")
    assert panel.views[1].chart.series[0].y.max() > 3 * queue_with_seven
    assert panel.views[2].chart.series[0].y.max() == 5
    user.push(panel.watch_button)
    user.wait(lambda: user.window.watch.player.showing)
    assert len(user.window.watch.player.showing.playback.tracks) == 5


def test_dragging_the_bars_level_needs_fewer_trucks_and_is_one_undo_step(user):
    editor = opened(user).editor
    before = study(user).whole.trucks_for_peak
    start, end = (editor.pixel_of(bar, 150).toPoint() for bar in (0, 7))
    user.mouse(QTest.mousePress, start, LEFT, NONE, widget=editor)
    user.hover(end, editor)
    assert not user.step
    user.mouse(QTest.mouseRelease, end, LEFT, NONE, widget=editor)
    assert (user.layout.operations.hourly, user.step) == ((1,) * 8, "Shape the Day")
    assert user.window.fleet.study is None
    assert study(user).whole.trucks_for_peak <= before - 2
    user.press("Left", "Up", "Up")
    hourly = user.layout.operations.hourly
    assert hourly[6] > 1.2 * hourly[7] and user.document.history.count() == 2
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.layout == load(REFERENCE)


def test_presets_and_the_historys_own_hours(user):
    panel = opened(user, histories.working("even", lines=600, days=3)[0])
    assert panel.shape.currentText() == "From the history"
    user.choose(panel.shape, "Morning peak")
    day = WorkingDay.of(user.layout)
    assert (day.first_hour, day.moves_an_hour.argmax(), day.profile.moves) == (7, 1, 200)
    user.choose(panel.shape, "From the history")
    user.choose(panel.day, "Busiest day")
    assert user.layout.operations.hourly == ()
    assert study(user).model.day.profile.moves == user.layout.history.busiest_lines


def test_a_table_of_times_gives_the_day(user, tmp_path):
    (table := tmp_path / "times.csv").write_text(NIGHTS)
    user.will_answer(table)
    user.command("fleet_times")
    user.wait(lambda: user.step == "Take Day from Table")
    assert user.layout.operations.hourly == (4, 6, 0, 0.5)
    assert user.window.fleet_feature.panel.isVisible()


def test_cancel_stops_it_until_it_is_restarted(user):
    sizer = user.window.fleet
    with user.jobs_held():
        panel = opened(user)
        user.wait(lambda: sizer.worker.busy)
        user.push(panel.stop)
    sizer.catch_up()
    assert (panel.headline.whole, sizer.worker.busy, sizer.study) == ("Cancelled.", False, None)
    user.push(panel.stop)
    assert study(user).peak == (7,) and not panel.stop.isVisible()


def test_the_map_shows_where_trucks_wait_until_they_can_pass(user):
    """With classes, the fast movers crowd the aisles nearest to a door in the corner."""
    crowded = {"storage.policy": "classes", "pd_points.0.x": 0.0, "blocks.0.aisles.length": 15.0}
    panel = opened(user, edits.changed(load(REFERENCE), crowded))
    user.push(panel.map_button)
    user.wait(lambda: user.canvas.heat)
    worst, least = (user.canvas.heat.areas[band] for band in (-1, 0))
    assert worst[..., 0].max() < 10 < least[..., 0].min()
    assert "Trucks wait longest for aisle" in panel.remarks.whole
    user.type("truck.passing_width", "2.9")
    assert user.canvas.heat is None
    user.wait(lambda: user.canvas.heat)
    assert user.canvas.heat.areas == [] and not user.canvas.grab().isNull()
    user.command("heat_None")
    assert not (panel.map_button.isChecked() or user.canvas.heat)


def test_a_looser_target_needs_fewer_trucks_and_too_much_work_is_explained(user):
    panel = opened(user)
    user.type("operations.wait_target", "2000")
    assert study(user).peak == (5,)
    user.type("operations.moves_per_day", "900000")
    user.wait(lambda: "too many to simulate" in panel.headline.whole)
    assert [view.chart for view in panel.views] == [None] * 3


def test_each_kind_of_truck_can_be_shown(user):
    panel, found = opened(user, mixed_site()), study(user)
    assert f"{found.peak[2]} × VNA" in panel.headline.whole
    user.choose(panel.kind, "VNA")
    assert np.unique(panel.views[2].chart.series[1].y) == found.peak[2]


def test_the_results_say_where_the_aisles_limit_the_fleet(user):
    results = user.window.results
    user.window.resize(1024, 600)
    user.document.open(edits.changed(load(REFERENCE), {"blocks.0.aisles.count": 2}))
    user.push(results.sections[1].header)
    user.wait(lambda: user.window.fleet.study)
    user.settle()
    label, most = results.peak.trucks, user.window.fleet.study.whole.to_run.trucks
    assert label.text() == f"aisle limit: {most}" and 2 < most < 8
    assert label.sizeHint().width() <= label.width() and "These aisles manage" in label.toolTip()
