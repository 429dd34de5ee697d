"""The window gives one verdict."""

import pytest
from PySide6.QtWidgets import QToolTip

from designer import evaluate
from designer.gui.panels.position import LivePlot
from designer.model import edits
from designer.work.objective import headline_figure

GOOD, BAD = "LinkVisited", "BrightText"


def colours(user):
    changes = user.window.results.changes.values()
    return {each.foregroundRole().name for each in changes if each.text()} & {GOOD, BAD}


def test_a_drag_that_lengthens_the_trip_and_lowers_the_cost_gets_one_verdict(user):
    results, before = user.window.results, evaluate(user.layout)
    user.drag((50, 29.5), (50, 40.5))
    after = evaluate(user.layout)
    assert user.block.cross_aisles.positions == (0.72,)
    assert after.dual_command > before.dual_command
    assert after.total_cost_per_year < before.total_cost_per_year
    user.wait(lambda: colours(user) == {BAD})

    user.press("Ctrl+Z")
    user.choose(results.minimise, "Labour cost a year")
    assert (user.layout.operations.minimise, user.step) == ("cost", "Choose What to Minimise")
    user.drag((50, 29.5), (50, 40.5))
    user.wait(lambda: colours(user) == {GOOD})
    cost = user.reads(headline_figure(user.layout).key)
    assert cost == f"${evaluate(user.layout).total_cost_per_year:,.0f}"
    chart = user.window.findChild(LivePlot).view.chart
    assert chart.y_label == "Labour cost a year ($)"
    user.command("to_best")
    user.wait(lambda: user.step == "Move Cross Aisles to Best")
    star = next(series for series in chart.series if series.kind == "star")
    assert evaluate(user.layout).total_cost_per_year == pytest.approx(star.y[0])
    with user.jobs_held():
        assert user.dialog("best").objective.currentText() == "Labour cost a year"


def test_the_live_plot_says_why_it_jumps_where_it_is_pointed_at(user):
    points = [{"x": 0.5, "y": 0}, {"x": 0, "y": 0.3, "name": "<b>Side"}]
    user.document.apply("Doors", lambda layout: edits.changed(layout, {"pd_points": points}))
    view = user.window.findChild(LivePlot).view
    user.wait(lambda: view.chart and view.chart.remarks)
    at = view.pixel_of(view.chart.remarks[0].start, view.chart.series[0].y.mean())
    user.qtbot.mouseMove(view.plot.viewport(), at)
    user.wait(lambda: "nearest to &lt;b&gt;Side" in QToolTip.text())
    QToolTip.hideText()
