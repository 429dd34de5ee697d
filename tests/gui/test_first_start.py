"""The offers at the first start, and files dropped on the window."""

import pytest
from PySide6.QtWidgets import QApplication

from designer.files.history.table_kind import table_kind
from designer.files.layout_file import save
from designer.gui.docks.steps import Step
from designer.gui.shell.app import create_window
from designer.gui.starting.feature import PRACTICE
from designer.model.presets import preset_of
from tests.editing.sites import site
from tests.gui.test_steps import gaps_shown
from tests.manual import practice_project
from tests.manual.practice_plan import write_plan

DRAWING, LOCATIONS, HISTORY = (PRACTICE / name for name in practice_project.NAMES)


@pytest.fixture
def offers(user):
    user.window.starting.strip.show()
    return user.window.starting.strip.buttons


def test_the_offers_are_beside_layout_b_and_not_beside_a_file(qtbot):
    for design, is_offered in [(None, True), (site(), False)]:
        qtbot.addWidget(window := create_window(design))
        assert window.starting.strip.isVisible() == is_offered


def test_the_shipped_tables_are_those_that_the_script_makes(tmp_path):
    practice_project.write_project(tmp_path)
    for shipped in (LOCATIONS, HISTORY):
        assert (tmp_path / shipped.name).read_text("utf-8") == shipped.read_text("utf-8")


def test_starting_from_a_list_leaves_layout_b_alone_until_it_is_imported(user, offers):
    user.will_answer(LOCATIONS)
    user.push(offers["My location list"])
    user.next_dialog().reject()
    assert preset_of(user.block) == "B" and offers["My drawing"].isVisible()
    user.will_answer(LOCATIONS)
    user.push(offers["My location list"])
    user.accept_import()
    assert (user.document.plan.racks.positions, user.window.step) == (5040, Step.BUILDING)
    assert user.document.is_modified and not offers["My drawing"].isVisible()


def test_an_example_is_chosen_by_its_picture(user, offers):
    user.push(offers["An example"])
    shown = user.next_dialog().list
    item = shown.item(4)
    pictures = {bytes(shown.item(n).icon().pixmap(190, 112).toImage().bits()) for n in range(5)}
    name = item.text()
    user.click(shown.visualItemRect(item).center(), widget=shown.viewport())
    assert (len(pictures), user.layout.name, user.document.path) == (5, name, None)


def test_a_recent_file_is_offered(user, offers, tmp_path):
    save(site(name="R&D"), tmp_path / "R&D.toml")
    user.window.files.open(tmp_path / "R&D.toml")
    user.command("new_B")
    user.window.starting.strip.show()
    user.push(offers["A recent file"])
    menu = QApplication.activePopupWidget()
    menu.actions()[0].trigger()
    menu.close()
    assert user.layout.name == "R&D"


def test_three_files_dropped_together_are_taken_in_the_order_that_they_need(user):
    user.drop(HISTORY, LOCATIONS, DRAWING)
    user.accept_import()
    notes = user.next_dialog().notes
    user.wait(notes.count)
    assert "the list's 1,260 floor positions count, and not the 840" in notes.item(1).text()
    for _ in range(2):
        user.accept_import()
    user.wait(lambda: user.layout.history)
    layout = user.layout
    # The list's racks took the place of the drawing's, in the drawing's building.
    assert (user.document.plan.racks.positions, len(layout.rack_rows)) == (5040, 15)
    assert max(layout.building.outline) == (82, 62) and layout.obstacles
    assert (layout.history.trips, layout.history.unmatched) == (2600, 0)


def test_a_dropped_drawing_asks_before_it_replaces_an_edited_layout(user):
    user.document.set_values("Rename", {"name": "Mine"})
    user.will_answer("Cancel")
    user.drop(DRAWING)
    user.wait(lambda: user.asked)
    assert user.asked == ['Save the changes to "Mine"?']
    assert user.layout.name == "Mine" and not QApplication.activeModalWidget()


def test_starting_the_practice_project_again_keeps_the_users_copies(user, tmp_path, monkeypatch):
    monkeypatch.setattr("designer.gui.starting.feature.practice_folder", lambda: tmp_path)
    (tmp_path / HISTORY.name).write_text("My own moves")
    with user.jobs_held():
        user.will_answer("Copy and Start")
        user.command("practice")
        user.next_dialog().reject()
    assert (tmp_path / HISTORY.name).read_text() == "My own moves"
    assert (tmp_path / LOCATIONS.name).read_bytes() == LOCATIONS.read_bytes()


def test_a_dropped_picture_or_drawing_can_be_traced(user, tmp_path):
    write_plan(tmp_path / "plan.PDF")
    user.drop(tmp_path / "plan.PDF")
    user.wait(lambda: user.layout.underlay)
    assert not user.layout.blocks and user.canvas.tool is user.canvas.calibrate_tool
    user.drop(DRAWING)
    user.push(user.next_dialog().trace_button)
    user.wait(lambda: user.layout.underlay.file == str(DRAWING))
    assert not user.layout.rack_rows


def test_a_table_of_no_clear_kind_is_asked_about_and_a_bad_file_is_refused(user, tmp_path):
    (tmp_path / "items.csv").write_text("SKU,Picks\nA1,70\nB2,9\nC3,4\n")
    user.will_answer("Demand by Item")
    user.drop(tmp_path / "items.csv")
    assert "Demand" in user.next_dialog().windowTitle()
    user.next_dialog().reject()
    before = user.layout
    for name in ("empty.xlsx", "notes.docx"):
        (tmp_path / name).write_bytes(b"PK\x03\x04")
        user.drop(tmp_path / name)
        user.wait(lambda name=name: name in user.asked[-1])
    assert user.layout == before


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Bin;Zone\nA-1;x\nA-2;x\nA-3;y", "locations"),
        ("Location,Last count date\nA-1,2026-01-02\nA-2,2026-01-02\nA-3,2026-01-05", "locations"),
        ("Order,Location\n7,A-1\n7,A-2\n8,A-3", "history"),
        ("Date,Location\n2026-01-02,A-1\n2026-01-02,A-2\n2026-01-03,A-1", "history"),
        ("From bin,To bin\nDOCK,A-1\nA-2,DOCK\nA-1,DOCK", "history"),
        ("Date,Location\n2026-01-02,A-1\n2026-01-02,A-2\n2026-01-03,A-3", None),
        ("Location,SKU\nA-1,p\nA-1,q\nA-2,r", None),
        ("Order,SKU\n7,p\n7,q\n8,p", None),
    ],
)
def test_a_tables_kind_is_told_only_when_it_is_clear(tmp_path, text, kind):
    (tmp_path / "table.csv").write_text(text)
    assert table_kind(tmp_path / "table.csv") == kind


def test_each_import_leads_to_the_next_file(user, offers):
    user.will_answer(DRAWING)
    user.push(offers["My drawing"])
    user.accept_import()
    user.will_answer(LOCATIONS)
    user.push(gaps_shown(user)["Next: your location list."])
    user.accept_import()
    assert "Next: your location list." not in gaps_shown(user)
    with user.jobs_held():
        user.will_answer(HISTORY)
        user.push(gaps_shown(user)["Next: your history of moves."])
        assert HISTORY.name in user.next_dialog().windowTitle()
        user.next_dialog().reject()
