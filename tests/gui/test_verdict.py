"""The window gives one verdict."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QAbstractButton, QLabel, QTabBar, QToolTip, QWidget

from designer import evaluate
from designer.gui.docks.section import Section
from designer.gui.panels.position import LivePlot
from designer.model import edits
from designer.work.objective import headline_figure
from tests.export.test_plain_words import PAPER_TERMS, site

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

    def tip_at_the_jump():
        """Aims afresh, since the plot may still be taking its size."""
        at = view.pixel_of(view.chart.remarks[0].start, view.chart.series[0].y.mean())
        for place in (at + QPoint(0, 5), at):
            user.hover(place, view.plot.viewport())
        return QToolTip.text()

    user.wait(lambda: "nearest to &lt;b&gt;Side" in tip_at_the_jump())
    QToolTip.hideText()


def words_in(window):
    found = [
        each.text() for kind in (QLabel, QAbstractButton) for each in window.findChildren(kind)
    ]
    found += [bar.tabText(n) for bar in window.findChildren(QTabBar) for n in range(bar.count())]
    return " | ".join(found)


def test_the_paper_s_terms_go_with_its_layouts_and_every_figure_has_a_sentence(user):
    results = user.window.results
    assert {"2v", "α", "length T", "Best count"} <= {*PAPER_TERMS.findall(words_in(user.window))}
    user.document.apply("Site", lambda _: site())
    user.wait(
        lambda: results.minimise.currentText() == "Time per move" and user.document.is_measured
    )
    for section in user.window.findChildren(Section):
        section.unfold(True)
    seen = [each for each in user.window.findChildren(QWidget) if each.isVisible()]
    seen = [each for each in seen if each.isEnabled()]  # Advice on Layout B is greyed out by now.
    shown = [each.text() for each in seen if isinstance(each, QLabel | QAbstractButton)]
    assert "Width" in shown and not PAPER_TERMS.findall(" | ".join(shown))
    assert "Best count" not in words_in(user.window)
    assert all(value.toolTip().endswith(".") for value in results.values.values())


def test_mark_plot_button_and_advice_agree_on_a_place_that_keeps_every_pallet(user):
    window = user.window
    user.wait(lambda: any("middle aisle from" in s.sentence for s in window.advice.suggestions))
    advised = next(s for s in window.advice.suggestions if "middle aisle from" in s.sentence)
    star = next(series for series in window.plot.view.chart.series if series.kind == "star")
    assert star.name == "Best: 162.6 m at 56.0%" and "to 56.0%" in advised.sentence
    user.command("to_best")
    user.wait(lambda: user.step == "Move Cross Aisles to Best")
    assert user.block.cross_aisles.positions == (window.guide.curve.best,) == (0.56,)
    assert (user.reads(), user.reads("pallet_positions")) == ("162.6 m", "2,000")
    assert not user.canvas.banner.isVisible()

    user.command("to_optimum")
    user.wait(lambda: user.step == "Move Cross Aisles to Exact Optimum")
    assert user.block.cross_aisles.positions == pytest.approx([0.5636], abs=1e-4)
    assert user.canvas.banner.label.text() == "The racks now hold 40 fewer pallets."
