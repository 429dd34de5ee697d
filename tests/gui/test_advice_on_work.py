"""The live plot, the advice and the dialogs, on a design whose work is sampled."""

import pytest

from designer.advice.curves.sliders import BlockSlider
from designer.gui.panels.position import LivePlot
from designer.model import block_edits
from tests.histories import store, working


def open_history(user, lines=600):
    site = block_edits.with_positions(store(), [0.25])
    user.document.open(working("many stops", site, lines=lines)[0])


def settled_curve(user):
    guide, document = user.window.guide, user.document
    user.wait(lambda: guide.curve and not guide.is_working and not document.is_measuring)
    return guide.curve


def test_the_plot_agrees_with_the_results_and_move_to_best_goes_to_its_star(user):
    open_history(user)
    slider = BlockSlider(0, 0)

    def trip():
        return user.document.metrics.total_cost_per_year

    assert settled_curve(user).at(0.25) == pytest.approx(trip())
    assert user.window.findChild(LivePlot).view.chart.y_label == "Labour cost a year ($)"
    start, end = ((20, slider.line(user.layout, place)[0, 1]) for place in (0.25, 0.83))
    user.drag(start, end)
    curve = settled_curve(user)
    assert slider.position(user.layout) > 0.75
    assert curve.at(slider.position(user.layout)) == pytest.approx(trip())
    user.command("to_best")
    user.wait(lambda: user.step == "Move Cross Aisles to Best")
    settled_curve(user)
    assert (slider.position(user.layout), trip()) == pytest.approx((curve.best, curve.least))


def test_best_design_minimises_the_work_and_shows_its_average_trip(user):
    open_history(user)
    with user.jobs_held():
        dialog = user.dialog("best")
        assert dialog.objective.currentText() == "Labour cost a year"
        for family, box in dialog.families.items():
            box.setChecked(family in ("A", "B"))
        user.push(dialog.search_button)
    user.wait(lambda: dialog.entries and not dialog.worker.busy)
    assert dialog.table.horizontalHeaderItem(2).text() == "Average trip"
    labours = [each.metrics.labour for each in dialog.entries[:3]]
    assert labours == sorted(labours, key=lambda each: each.hours_per_year)
    assert dialog.table.item(0, 2).text().startswith(f"{labours[0].trip_distance:.1f} m")


def test_the_dock_says_that_a_history_is_too_short(user):
    open_history(user, lines=95)
    advice = user.window.advice
    user.wait(lambda: "too short" in advice.notes.text())
    assert not any(card.isVisible() for card in advice.cards)


def test_a_card_shows_its_assumption(user):
    advice = user.window.advice
    user.wait(lambda: advice.worker.is_current and advice.suggestions)
    card = next(each for each in advice.cards if "20% of the space" in each.assumption.text())
    assert card.gain.text().startswith("May save") and card.details.isHidden()
    card.more.click()
    assert card.assumption.isVisibleTo(card)
    assert advice.cards[0].gain.text().startswith("Saves")
