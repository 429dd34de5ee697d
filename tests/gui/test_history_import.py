"""What the import dialogs show, and how their choices change it."""

from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from designer.files.history.roles import LOCATION, TRIP
from designer.files.layout_file import load
from designer.gui.history.import_dialogs import CodeTableDialog, HistoryDialog
from designer.gui.history.reading_controls import PartsDialog
from designer.model.history_reading import HistoryReading

FOLDER = Path(__file__).parents[1] / "files" / "histories"


@pytest.fixture
def opened(user, tmp_path):
    user.document.open(load(FOLDER / "store-a.toml"))

    def open_dialog(source, command="history", kind=HistoryDialog):
        if "\n" in source:
            (tmp_path / "h.csv").write_text(source)
        user.will_answer(tmp_path / "h.csv" if "\n" in source else FOLDER / source)
        user.window.commands[command].trigger()
        return settled(user, user.window.findChild(kind))

    return open_dialog


def settled(user, dialog):
    user.wait(lambda: not dialog.worker.busy)
    return dialog


def shown(user, dialog):
    return [label.text() for label in settled(user, dialog).figures.values()]


def test_it_shows_what_it_understood_and_fits_a_small_screen(user, opened):
    dialog = opened("clean-a.csv")
    assert shown(user, dialog) == ["7", "4", "3", "6", "1", "100%"]
    assert "From 3 March 2025 to 14 March 2025" in dialog.status.text()
    user.wait(dialog.caption.text)
    assert (dialog.caption.text(), len(dialog.picture.stops)) == ("Trip SO-501: 3 lines, 77.0 m", 3)
    user.push(dialog.next_button)
    user.wait(lambda: "SO-502" in dialog.caption.text())
    assert (dialog.width() <= 1024, dialog.height() <= 570) == (True, True)
    dialog.tabs.setCurrentIndex(1)
    user.choose(dialog.kinds.choices["Put-away"], "Left out")
    assert shown(user, dialog) == ["6", "3", "3", "6", "0", "100%"]
    user.push(dialog.again_button)
    assert shown(user, dialog)[0] == "7"


def test_nothing_is_imported_until_the_question_is_answered(user, opened):
    dialog = opened("Order,Bin,Date\n1,02-005-L-1,3/1/2025\n2,02-005-L-1,3/2/2025\n")
    assert ("month first" in dialog.question.text(), dialog.import_button.isEnabled()) == (1, 0)
    user.push(dialog.answers[1])
    assert "3 January 2025 to 3 February 2025" in settled(user, dialog).status.text()
    assert (dialog.reading.dates, dialog.answers) == ("dmy", [])
    user.push(dialog.import_button)
    user.wait(lambda: user.window.history.replayer.replay)
    assert min(user.window.history.replayer.replay.by_day).isoformat() == "2025-01-03"


def test_columns_can_be_joined_and_changed(user, opened):
    dialog = opened("Order,c,Qty,a,b\n1,L,9,2,5\n1,R,9,4,8\n")
    assert "looks like a location" in dialog.status.text()
    choice = dialog.columns.choices[LOCATION]
    QTest.keyClick(choice, Qt.Key.Key_End)
    parts = dialog.findChild(PartsDialog)
    for part, name in zip(parts.parts, "abc", strict=False):
        user.choose(part, name)
    user.push(parts.join_button)
    assert (shown(user, dialog)[-1], choice.currentText()) == ("100%", "a + b + c")
    user.choose(dialog.columns.choices[TRIP], "Each row is a trip")
    assert (shown(user, dialog)[1], dialog.reading.columns.location) == ("2", "a+b+c")


def test_it_starts_from_a_reading(user, opened):
    start = HistoryReading().changed({"columns.trip": "Date", "ignored": ["put-away"]})
    dialog = HistoryDialog(FOLDER / "clean-a.csv", user.document.plan, user.window, start)
    assert shown(user, dialog)[:2] == ["6", "3"]
    assert (dialog.columns.choices[TRIP].currentText(), len(dialog.matched.lines)) == ("Date", 6)


def test_a_table_in_the_wrong_units_waits_for_its_scale(user, opened):
    dialog = opened("Bin,x,y\nP1,2150,150\nP2,2550,250\n", "code_table", CodeTableDialog)
    assert ("far outside" in dialog.status.text(), dialog.import_button.isEnabled()) == (1, 0)
    assert len(dialog.picture.bad) == 2
    user.type(dialog.scale.fields["scale"], "0")
    assert "above zero" in dialog.status.text()
    user.type(dialog.scale.fields["scale"], "0,05")
    user.type(settled(user, dialog).scale.fields["offset_x"], "-100")
    assert (shown(user, dialog), len(dialog.picture.good)) == (["2", "2", "1"], 2)
    user.push(dialog.import_button)
    assert user.layout.locations.table.x == (7.5, 27.5)


def test_a_history_brings_its_location_table_into_the_design(user, opened):
    dialog = opened("picks-a.csv")
    assert shown(user, dialog)[-1] == "0%"
    dialog.tabs.setCurrentIndex(2)
    user.will_answer(FOLDER / "table-units-a.csv")
    user.push(dialog.table_buttons["choose"])
    user.push(settled(user, dialog.findChild(CodeTableDialog)).import_button)
    assert (shown(user, dialog)[-1], dialog.reading.locations.units) == ("100%", "mm")
    user.push(dialog.import_button)
    user.wait(lambda: user.window.history.replayer.replay)
    assert user.window.history.replayer.replay.totals.distance == 241
