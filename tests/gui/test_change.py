"""The cost and the drawing of a change, in the window."""

from PySide6.QtWidgets import QMenu

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.suggestions.savings import Suggestion
from designer.model import edits
from designer.model.changes import Changes
from designer.plan.racks.change import RackChange
from tests.export.test_change_drawing import CHANGED, TODAY


def is_drawn_new(user, place):
    colour = user.canvas.grab().toImage().pixelColor(user.pixel(place))
    return colour.red() < 30 and colour.green() > 100  # Even under the tint of a selection.


def test_the_costs_show_once_the_racks_stand(user):
    user.document.open(edits.changed(TODAY, {"changes": {}}))
    section = next(each for each in user.window.parameters.sections if "change" in each.title)
    user.push(section.header)
    assert not section.controls["changes.move_cost"].isVisible()
    section.controls["changes.racks_standing"].setFocus()
    user.press("Space")
    user.type("changes.move_cost", "27.5")
    user.type("changes.payback_years", "4 years")
    user.type("changes.new_cost", "-3")
    assert "Cost of a new position must be from 0" in user.canvas.banner.label.text()
    assert user.layout.changes == Changes(racks_standing=True, move_cost=27.5, payback_years=4)
    user.type("changes.move_cost", "")
    assert user.layout.changes.move_cost is None


def test_a_preview_shows_the_change_only_where_racks_stand(user):
    for stands in (True, False):
        user.document.open(edits.changed(TODAY, {"changes.racks_standing": stands}))
        user.window.advice.previewed.emit(CHANGED)
        assert is_drawn_new(user, (31.8, 20)) == stands
        user.window.advice.previewed.emit(None)
        assert user.canvas.change is None


def test_the_change_from_a_pinned_design_follows_a_drag_and_reaches_the_export(user):
    user.document.open(edits.pin(CHANGED, TODAY, "Here & now"))
    menu = next(m for m in user.window.findChildren(QMenu) if "Change From" in m.title())
    menu.aboutToShow.emit()
    assert [each.isChecked() for each in menu.actions()] == [True, False]
    menu.actions()[1].trigger()
    assert user.canvas.change.counts == RackChange(624, 96, 192)
    at = user.hold((31.8, 20), (45.8, 20))
    assert is_drawn_new(user, (45.8, 26)) and not is_drawn_new(user, (31.8, 26))
    user.release(at)
    user.choose("units", "Feet")
    assert user.canvas.change.counts == RackChange(624, 96, 192)
    dialog = user.dialog("export")
    assert dialog.options.change_from.name == "Here & now"
    dialog.reject()
    user.document.apply("Unpin", lambda layout: edits.remove_entry(layout, "pinned", 0))
    assert user.canvas.change is None


def test_the_compare_panel_prices_the_change_to_each_pinned_design(user):
    layout = edits.changed(TODAY, {"operations.currency": "€"})
    user.document.open(edits.pin(layout, CHANGED, "More"))
    panel = user.window.panels.compare
    user.window.show_panel(panel)
    user.wait(lambda: panel.table.rowCount() == 2)
    last = panel.table.columnCount() - 1
    cells = [panel.table.item(1, column).text() for column in (last - 1, last)]
    assert cells == ["288\n624 kept", "€16,320\nNever"]


def test_a_highlighted_system_is_previewed_until_the_dialog_closes(user):
    user.document.open(TODAY)
    dialog = user.dialog("systems")
    user.wait(lambda: dialog.table.rowCount() > 1 and not dialog.worker.busy)
    names = [dialog.table.item(row, 0).text() for row in range(dialog.table.rowCount())]
    dialog.table.selectRow(next(row for row, name in enumerate(names) if "Drive-in" in name))
    assert user.canvas.change.counts.touched > 0
    size = dialog.size()
    user.push(dialog.plan_button)
    assert dialog.height() < 150 and dialog.apply_button.isVisible() and user.canvas.change
    user.push(dialog.plan_button)
    assert dialog.size() == size and dialog.table.isVisible()
    dialog.reject()
    assert user.canvas.proposal is None


def test_advice_says_the_most_that_an_unpriced_change_may_cost(user):
    design = edits.changed(TODAY, {"changes": {"racks_standing": True}})
    payback = payback_between(design, CHANGED, 70)
    long = "Lay the building out afresh, with the same racks: 14 aisles of 42.1 m, front to back."
    card = user.window.advice.cards[0]
    card.show_suggestion(Suggestion(None, long, "", None, CHANGED, None, payback=payback))
    assert card.sentence.text() == (
        "Lay the building out afresh, with the same racks. Pays only if the work costs under "
        f"${payback.break_even_cost:.2f} a position."
    )
