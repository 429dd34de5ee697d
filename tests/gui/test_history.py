import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from designer.drawing.shapes import Text
from designer.editing.refs import Kind
from designer.plan.locations.code_book import CodeBook
from designer.plan.study import as_site
from tests.editing.sites import block_of

ROWS = [f"2024-03-0{1 + n // 4},T{n // 2},<b>{n % 2},0{1 + n % 2}-050-L" for n in range(8)]


def open_dialog(user, key, *answers):
    user.will_answer(*answers)
    user.window.commands[key].trigger()
    user.wait(QApplication.activeModalWidget)
    return QApplication.activeModalWidget()


def imported(user, tmp_path, rows):
    (tmp_path / "h.csv").write_text("\n".join(["Date,Order,SKU,Location", *rows]))
    dialog = open_dialog(user, "history", tmp_path / "h.csv")
    user.wait(dialog.import_button.isEnabled)
    user.push(dialog.import_button)
    user.window.activateWindow()
    feature = user.window.history
    user.wait(lambda: feature.replayer.replay or feature.recorder.unmatched)
    return feature.panel


def total(panel, name):
    return {label.text(): value.text() for label, value in panel.figures}.get(name)


def view(user, panel, name):
    tab = next(n for n in range(panel.tabs.count()) if panel.tabs.tabText(n) == name)
    user.click(panel.tabs.tabRect(tab).center(), widget=panel.tabs)
    user.wait(lambda: panel.table.listing.title == name)
    return list(panel.table.listing.texts())


def click_row(user, table, row):
    user.click(table.visualRect(table.model().index(row, 0)).center(), widget=table.viewport())


def test_import_look_round_and_export(user, tmp_path):
    panel, layer = (
        imported(user, tmp_path, [*ROWS, "2024-03-02,T9,C,Z9"]),
        user.window.history.layer,
    )
    assert total(panel, "Distance") == "828.0 m"
    assert panel.status.text().startswith("1 line unmatched")
    assert [row[:2] for row in view(user, panel, "Days")] == [
        ["2024-03-01", "2"],
        ["2024-03-02", "2"],
    ]
    assert view(user, panel, "Aisles")[0] == ["1", "4", "50.0%"]
    user.wait(lambda: user.canvas.heat)
    view(user, panel, "Trips")
    assert not user.canvas.heat
    user.type(panel.search, "t2")
    user.wait(lambda: layer.trip and layer.distance > 0)
    assert (layer.trip.drive.length, layer.trip.text) == (207, "Trip T2: 2 lines, 207.0 m")
    user.choose(panel.routing, "Return")
    user.wait(lambda: total(panel, "Distance") not in (None, "828.0 m"))
    assert len(view(user, panel, "Routing")) == 6
    assert view(user, panel, "Batching")[0][1] == "50.0%"
    assert view(user, panel, "Unmatched") == [["Z9", "1"]]
    assert view(user, panel, "Re-slotting")[0][1].startswith("<b>")
    click_row(user, panel.table, 0)
    user.will_answer(tmp_path / "moves.xlsx")
    user.window.commands["history_moves"].trigger()
    user.wait((tmp_path / "moves.xlsx").exists)
    assert openpyxl.load_workbook(tmp_path / "moves.xlsx").active["B3"].value.startswith("<b>")


def test_an_edit_is_set_against_today_until_it_is_taken_as_today(user, tmp_path):
    panel = imported(user, tmp_path, ROWS)
    user.wait(lambda: user.document.is_measured)
    assert user.reads("labour.trip_distance") == "207.0 m"
    assert view(user, panel, "Designs")[1][2] == "828"
    user.type("pd_points.x", "0")
    user.wait(lambda: panel.table.listing.count and panel.table.listing.row(1)[2] < 828)
    assert [row[2] for row in panel.table.listing.texts()] == ["828", "508"]
    user.window.commands["history_today"].trigger()
    user.wait(lambda: total(panel, "Distance") == "508.0 m")
    user.canvas.setFocus()
    assert (user.step, user.layout.as_built.pd_points[0].x) == ("Take Design as Today's", 0)
    user.press("Ctrl+Z")
    user.wait(lambda: total(panel, "Distance") == "828.0 m")
    assert user.window.commands["history_today"].isEnabled()


def test_the_scheme_is_previewed_and_then_matches_the_history(user, tmp_path):
    panel = imported(user, tmp_path, ["2024-03-01,1,A,B04"])
    assert panel.view == "Unmatched"
    dialog, codes = open_dialog(user, "codes"), user.window.history.codes
    QTest.keyClicks(dialog.pattern, "{aisle:A}{bay:2")
    assert "brace" in dialog.status.text()
    QTest.keyClicks(dialog.pattern, "}")
    assert "share" in dialog.status.text()
    user.choose(dialog.choices["sides"], "Odd on the left")
    assert (dialog.status.text(), "match 1 of 1" in dialog.sample.text()) == ("", True)
    assert "A01" in [s.text for s in codes.shapes(user.canvas.placement.dot) if isinstance(s, Text)]
    QTest.keyClick(dialog.pattern, Qt.Key.Key_Return)
    user.wait(lambda: total(panel, "Distance") == "91.0 m")
    assert codes.shapes(user.canvas.placement.dot) == []
    assert (user.layout.history.lines, user.document.history.count()) == (1, 1)


def test_typing_a_code_finds_it_in_the_scheme_or_an_imported_table(user, tmp_path):
    user.press("Ctrl+F")
    user.type(user.canvas.popup.field, "99-1-L")
    assert "No location" in user.canvas.banner.label.text()
    user.type(user.canvas.popup.field, "2-3-r")
    assert user.canvas.spotlight == pytest.approx((9, 5, 10, 6))
    (tmp_path / "codes.csv").write_text("Bin;X;Y\nCold 1;14,5;20\n")
    dialog = open_dialog(user, "code_table", tmp_path / "codes.csv")
    user.wait(dialog.import_button.isEnabled)
    user.push(dialog.import_button)
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)
    user.press("Ctrl+F")
    user.type(user.canvas.popup.field, "cold 1")
    assert user.canvas.spotlight == (14.5, 20, 14.5, 20)


def test_deleting_an_aisle_keeps_the_other_numbers(user):
    user.document.open(as_site(user.layout))
    user.document.select(block_of(user.layout).part(Kind.BLOCK_AISLE, 2))
    user.press("Delete")
    aisles = {code[:2] for code in CodeBook(user.document.plan).codes}
    assert aisles == {f"{number:02}" for number in range(1, 21) if number != 3}


def test_picks_a_trip_are_plotted_against_cross_aisles(user):
    user.window.commands["tours"].trigger()
    panel = user.window.history.tours
    user.type(panel.section.controls["operations.picks_per_trip"], "4")
    user.wait(lambda: "±" in panel.mean.text() and float(panel.mean.text().split()[0]) > 200)
    user.settle()
    line = panel.view.chart.series[0]
    user.click(panel.view.pixel_of(3, line.y[3]), widget=panel.view.plot.viewport())
    assert user.layout.blocks[0].cross_aisles.positions == (0.25, 0.5, 0.75)
