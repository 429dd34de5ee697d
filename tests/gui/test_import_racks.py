"""File > Import Racks, for tables and drawings."""

import ezdxf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from designer.export.inputs import inputs_of
from designer.files.history.roles import X
from tests.location_tables import grid_of_racks, written


def start(user, path):
    user.will_answer(path)
    user.press("Ctrl+I")
    dialog = QApplication.activeModalWidget()
    dialog.activateWindow()
    user.wait(dialog.isActiveWindow)
    return dialog


def figures(user, dialog):
    user.wait(lambda: not dialog.worker.busy)
    return [label.text() for label in dialog.figures.values()]


def notes(dialog):
    return [dialog.notes.item(number).text() for number in range(dialog.notes.count())]


def test_a_table_is_previewed_scaled_and_imported_as_one_step(user, tmp_path):
    before = user.layout
    rows = [(code, 20 * x, 20 * y, level) for code, x, y, level in grid_of_racks()]
    dialog = start(user, written(tmp_path / "store.csv", [*rows, ("<b>DOCK", 900, 40, 1)]))
    assert dialog.width() <= 1024 and dialog.height() <= 570
    user.type(dialog.scale, "0,05")
    user.type(dialog.door, "300, 100")
    shown = figures(user, dialog)
    assert shown[:4] == ["216", "4", "3", "1"]
    assert user.layout is before

    stray = next(number for number, text in enumerate(notes(dialog)) if '"<b>DOCK"' in text)
    spot = dialog.notes.visualItemRect(dialog.notes.item(stray)).center()
    user.click(spot, widget=dialog.notes.viewport())
    assert dialog.preview.chosen == ((44.5, 1.5, 45.5, 2.5),)
    assert not dialog.preview.grab().isNull()

    user.push(dialog.import_button)
    user.wait(lambda: user.document.is_measured)
    assert (user.layout.blocks, user.layout.doors[0].place) == ((), (15, 5))
    assert f"{user.document.metrics.single_command:.1f} m" == shown[4]
    assert (user.step, user.document.history.count()) == ("Import Racks", 1)
    user.come_back()
    user.press("Ctrl+Z")
    assert user.layout == before


def test_racks_go_into_an_open_site_and_bad_values_change_nothing(user, tmp_path):
    user.command("new_empty")
    walls = user.layout.building.outline
    dialog = start(user, written(tmp_path / "store.csv", grid_of_racks()))
    shown = figures(user, dialog)
    assert dialog.units.currentText() == "Metres"
    user.type(dialog.scale, "-2")
    user.type(dialog.door, "here")
    assert [text.split()[1] for text in notes(dialog)[-2:]] == ["scale", "door"]
    assert figures(user, dialog) == shown
    user.choose(dialog.units, "Millimetres")
    assert figures(user, dialog)[0] == "–"
    assert notes(dialog)[0].startswith("store.csv: has no racks in these units")
    assert not dialog.import_button.isEnabled()
    user.push(dialog.again_button)
    assert figures(user, dialog) == shown
    user.choose(dialog.source.columns.choices[X], "None")
    assert (figures(user, dialog)[:3], dialog.units.isEnabled()) == (["216", "6", "3"], False)
    user.push(dialog.import_button)
    assert (user.layout.building.outline, len(user.layout.rack_rows)) == (walls, 6)


def test_the_reading_of_codes_is_shown_and_can_be_corrected(user, tmp_path):
    listed = [f"{a}-{b:02}-{c}" for a in "ABCD" for b in range(1, 7) for c in "123"]
    dialog = start(user, written(tmp_path / "codes.csv", listed, "Location"))
    assert figures(user, dialog)[:3] == ["72", "8", "4"]
    parts = dialog.source.parts
    assert [part.currentText() for part in parts if part.isVisible()] == ["Aisle", "Bay", "Level"]
    user.choose(parts[0], "Level")
    user.choose(parts[2], "Aisle")
    assert figures(user, dialog)[:3] == ["72", "6", "3"]
    user.choose(parts[1], "Nothing")
    assert figures(user, dialog)[0] == "–"
    assert "show no bay" in notes(dialog)[0]
    user.choose(parts[1], "Bay")
    user.choose(dialog.source.sides, "Each name is a single row")
    assert figures(user, dialog)[:3] == ["72", "3", "2"]


def test_a_row_laid_out_from_codes_takes_them_along_when_dragged(user, tmp_path):
    listed = [f"{aisle}-{bay:02}" for aisle in "AB" for bay in range(1, 21)]
    dialog = start(user, written(tmp_path / "codes.csv", listed, "Location"))
    figures(user, dialog)
    user.push(dialog.import_button)
    user.come_back()
    before = user.layout
    x, y = max(row.line.mean(axis=0).tolist() for row in before.rack_rows)
    user.drag((x, y + 2), (x + 3, y + 2))
    old, new = before.locations.table, user.layout.locations.table
    moved = [code for code, a, b in zip(old.code, old.x, new.x, strict=True) if b > a + 2]
    assert moved == [f"B-{bay:02}" for bay in range(2, 21, 2)]


@pytest.fixture
def drawing(tmp_path):
    document = ezdxf.new(units=ezdxf.units.M)
    boxes = [("RACKS", 10 + 5.6 * n, 10, 2.6, 28) for n in range(4)]
    boxes += [("OLD", 50 + 5.6 * n, 10, 2.6, 14) for n in range(2)] + [("WALLS", 0, 0, 80, 50)]
    for layer, x, y, width, depth in boxes:
        corners = [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    document.saveas(tmp_path / "plan.dxf")
    return tmp_path / "plan.dxf"


def test_a_drawing_offers_its_layers(user, drawing):
    dialog = start(user, drawing)
    figures(user, dialog)
    layers, items = dialog.source.layers, dialog.source.items
    assert items["WALLS"].checkState(2) == items["RACKS"].checkState(1) == Qt.CheckState.Checked
    seen = []
    for _ in range(2):
        layers.setCurrentItem(items["OLD"], 1)
        QTest.keyClick(layers, Qt.Key.Key_Space)
        seen.append(figures(user, dialog)[1])
    assert sorted(seen) == ["4", "6"]
    user.push(dialog.import_button)
    assert max(user.layout.building.outline) == (80, 50)


def test_a_design_with_walls_keeps_them_until_a_layer_is_ticked(user, drawing):
    user.command("new_empty")
    dialog = start(user, drawing)
    figures(user, dialog)
    layers, walls = dialog.source.layers, dialog.source.items["WALLS"]
    assert walls.checkState(2) == Qt.CheckState.Unchecked
    assert "Left out the plan's outer walls" in " ".join(notes(dialog))
    layers.setCurrentItem(walls, 2)
    QTest.keyClick(layers, Qt.Key.Key_Space)
    figures(user, dialog)
    assert "Left out the plan's" not in " ".join(notes(dialog))
    user.push(dialog.import_button)
    assert max(user.layout.building.outline) == (80, 50)


def test_reading_can_be_stopped_and_the_dialog_cancelled(user, tmp_path):
    before = user.layout
    with user.jobs_held():
        dialog = start(user, written(tmp_path / "store.csv", grid_of_racks()))
        assert dialog.activity.isVisible()
        user.press("Return")
        user.push(dialog.activity.stop)
    assert notes(dialog) == ["Reading was stopped."]
    assert not dialog.import_button.isEnabled()
    user.push(dialog.cancel_button)
    assert (user.layout, user.document.history.count()) == (before, 0)


def test_a_file_with_no_racks_says_so(user, tmp_path):
    dialog = start(user, written(tmp_path / "staff.csv", ["Ann,3", "Bob,5"], "Name,Age"))
    assert figures(user, dialog)[0] == "–"
    assert notes(dialog)[0].startswith("staff.csv: has no racks")


def test_floor_locations_are_left_out_until_they_are_kept(user, tmp_path):
    lane = [(f"STG-{spot}", 10 + 1.3 * spot, 2, 1) for spot in range(8)]
    dialog = start(user, written(tmp_path / "store.csv", grid_of_racks() + lane))
    assert figures(user, dialog)[:4:3] == ["216", "8"]
    dialog.source.tabs.setCurrentIndex(1)
    QTest.keyClick(dialog.source.keep_floor, Qt.Key.Key_Space)
    assert figures(user, dialog)[:4:3] == ["224", "0"]
    user.push(dialog.again_button)
    assert (figures(user, dialog)[0], dialog.source.keep_floor.isChecked()) == ("216", False)


def test_a_list_of_whole_bays_takes_the_pallets_of_a_rack_system_chosen_later(user, tmp_path):
    """Its positions are a bay wide, and went on reading "2.83 m wide" on beams for three."""
    rows = [
        (f"A{aisle + 1}-{2 * bay + side + 1:02}", 10 + 5.6 * aisle + 4.2 * side, 10 + 2.83 * bay, 1)
        for aisle in range(3)
        for bay in range(10)
        for side in (0, 1)
    ]
    start(user, written(tmp_path / "bays.csv", rows))
    user.accept_import()
    user.come_back()
    assert "positions 2.83 m wide" in " ".join(each.text for each in inputs_of(user.layout))
    user.choose("racks.system", "Selective")
    text = " ".join(each.text for each in inputs_of(user.layout))
    assert "positions 0.93 m apart" in text and "2.83" not in text
    assert user.document.plan.racks.positions == 180
